//! Finds the dictionary for each constraint.
//!
//! A use asks for evidence and gets a number at once; the evidence is filled in when the types are known well enough.

use super::aliases::Aliases;
use super::derive::{Derivation, Template};
use crate::typing::UnitSource;
use crate::typing::expressions::record::anonymous_layout;
use crate::typing::prelude::*;

/// How many instances may be needed one for another, and for one use in all.
const MAX_DEPTH: u32 = 200;
const MAX_STEPS: u32 = 100_000;

/// Variables that the search makes are newer than any of the program's.
pub const SEARCH_LEVEL: u32 = GENERIC - 1;

#[derive(Clone)]
pub struct Wanted {
    pub predicate: Predicate,
    pub evidence: EvidenceId,
    /// The use that needs it.
    pub span: Span,
    /// How many instances had been declared there.
    pub instances: usize,
    /// The constraint whose instance needs this one.
    pub parent: Option<Rc<Wanted>>,
    pub depth: u32,
}

/// The outermost constructor of a type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    Declared(PathId),
    Tuple(usize),
    Arrow,
    /// Each field, and whether it is mutable.
    Record(Vec<(Symbol, bool)>),
    Object(Vec<Symbol>),
    /// Each tag, and whether it is constant.
    Tags(Vec<(Symbol, bool)>),
    Package(PathId),
}

/// What chooses an instance.
type Choice = (ClassId, Vec<Head>);

pub struct KnownInstance {
    pub id: VarId,
    pub unit: PathId,
    /// Its type is the tuple of the head's arguments.
    pub scheme: Value,
    pub class: ClassId,
    /// It is the library's, and one of the program's for the same types takes its place.
    pub gives_way: bool,
}

#[derive(Default)]
pub struct Solver {
    wanted: Vec<Wanted>,
    givens: Vec<(Predicate, EvidenceId)>,
    pub classes: Vec<Rc<ClassDecl>>,
    pub instances: Vec<KnownInstance>,
    pub by_head: FxHashMap<Choice, usize>,
    pub first_instance_of_unit: usize,
    pub unit: PathId,
    /// The units that each depends on, however indirectly. The library's are all seen.
    dependencies: FxHashMap<PathId, FxHashSet<PathId>>,
    library: FxHashSet<PathId>,
    pub structural: FxHashSet<ClassId>,
    pub numeric: Option<ClassId>,
    pub range: Option<PathId>,
    /// Whether the instances that are now declared give way.
    pub gives_way: bool,
    /// The program's first use of each that does.
    pub yielding_uses: Vec<(usize, Choice, Span)>,
    /// Each that has given way, and the instance that took its place.
    displaced: Vec<(Choice, usize, usize)>,
    pub derivations: Vec<Derivation>,
    pub by_template: FxHashMap<(ClassId, Template), usize>,
    /// The first use of each structural instance.
    pub structural_uses: Vec<(ClassId, Head, Span)>,
    pub aliases: Aliases,
    /// Counts what may have decided a variable.
    pub progress: u32,
    steps: u32,
    /// The deciding types of the dependencies that have been reported as broken.
    conflicts: FxHashSet<Vec<TypeId>>,
}

/// How much the solver knew between two units.
pub struct SolverMark {
    classes: usize,
    instances: usize,
    derivations: usize,
    structural_uses: usize,
    yielding_uses: usize,
}

impl Solver {
    pub fn mark_unit(&self) -> SolverMark {
        SolverMark {
            classes: self.classes.len(),
            instances: self.instances.len(),
            derivations: self.derivations.len(),
            structural_uses: self.structural_uses.len(),
            yielding_uses: self.yielding_uses.len(),
        }
    }

    pub fn has_grown_since(&self, mark: &SolverMark) -> bool {
        self.instances.len() > mark.instances
            || self.structural_uses.len() > mark.structural_uses
            || self.yielding_uses.len() > mark.yielding_uses
    }

    pub fn cut_back(&mut self, mark: SolverMark, is_old: impl Fn(&PathId) -> bool) {
        let is_known = |class: &ClassId| (class.0 as usize) < mark.classes;
        self.aliases = Aliases::default();
        self.classes.truncate(mark.classes);
        self.instances.truncate(mark.instances);
        self.derivations.truncate(mark.derivations);
        self.structural_uses.truncate(mark.structural_uses);
        self.yielding_uses.truncate(mark.yielding_uses);
        for (choice, old, _) in self.displaced.extract_if(.., |(.., new)| *new >= mark.instances) {
            self.by_head.insert(choice, old);
        }
        self.range = self.range.filter(&is_old);
        self.by_head.retain(|_, index| *index < mark.instances);
        self.by_template.retain(|_, index| *index < mark.derivations);
        self.dependencies.retain(|unit, _| is_old(unit));
        self.library.retain(is_old);
        self.structural.retain(is_known);
        self.numeric = self.numeric.filter(is_known);
        self.wanted.clear();
        self.givens.clear();
        self.conflicts.clear();
    }

    pub fn begin_unit(&mut self, unit: PathId, source: &UnitSource) {
        let mut seen = FxHashSet::from_iter([unit]);
        for (_, import) in source.imports {
            seen.extend(self.dependencies.get(&PathId(import.0)).into_iter().flatten());
        }
        self.dependencies.insert(unit, seen);
        self.library.extend(source.library.then_some(unit));
        (self.unit, self.first_instance_of_unit) = (unit, self.instances.len());
        self.gives_way = false;
    }

    /// Makes the instance the one for these types, unless there is one that stays. Gives the one that is.
    pub fn claim(&mut self, choice: Choice, index: usize) -> usize {
        let holder = self.by_head.entry(choice.clone()).or_insert(index);
        if *holder != index && self.instances[*holder].gives_way {
            self.displaced.push((choice, std::mem::replace(holder, index), index));
        }
        *holder
    }

    pub fn mark(&self) -> usize {
        self.wanted.len()
    }

    /// The evidence that has not been found yet.
    pub fn awaited(&self) -> impl Iterator<Item = EvidenceId> {
        self.wanted.iter().map(|wanted| wanted.evidence)
    }

    pub fn take_since(&mut self, mark: usize) -> Vec<Wanted> {
        self.wanted.split_off(mark)
    }

    pub fn restore(&mut self, wanted: Vec<Wanted>) {
        self.wanted.extend(wanted);
    }

    pub fn has_default(&self, requirement: Requirement) -> bool {
        let Requirement::Class(class) = requirement else { return false };
        self.structural.contains(&class) || self.numeric == Some(class)
    }

    fn sees(&self, index: usize, wanted: &Wanted) -> bool {
        let unit = self.instances[index].unit;
        index < wanted.instances && (self.library.contains(&unit) || self.dependencies[&self.unit].contains(&unit))
    }
}

impl Typer {
    pub fn add_evidence(&mut self, evidence: Evidence) -> EvidenceId {
        self.tables.evidence.push(evidence);
        EvidenceId(self.tables.evidence.len() as u32 - 1)
    }

    pub fn add_dictionaries(&mut self, evidence: Vec<EvidenceId>) -> Dictionaries {
        if evidence.is_empty() {
            return Dictionaries::default();
        }
        self.tables.dictionaries.push(evidence);
        Dictionaries(self.tables.dictionaries.len() as u32 - 1)
    }

    /// Lets the class choose the holes of the constructors that its arguments turn out to be.
    pub fn let_choose_holes(&mut self, predicate: &Predicate) {
        let Requirement::Class(class) = predicate.requirement else { return };
        let kinds = predicate.arguments.iter().zip(&self.solver.classes[class.0 as usize].kinds);
        let higher = kinds.filter(|(_, kind)| **kind == Kind::Higher);
        self.pool.holes.constrained.extend(higher.map(|(argument, _)| (*argument, class)));
    }

    pub fn want(&mut self, predicate: Predicate, span: Span) -> EvidenceId {
        self.let_choose_holes(&predicate);
        let evidence = self.add_evidence(Evidence::Parameter(VarId(0)));
        self.solver.wanted.push(Wanted {
            predicate,
            evidence,
            span,
            instances: self.solver.instances.len(),
            parent: None,
            depth: 0,
        });
        evidence
    }

    pub fn want_all(&mut self, predicates: Vec<Predicate>, span: Span) -> Dictionaries {
        let evidence = predicates.into_iter().map(|predicate| self.want(predicate, span)).collect();
        self.add_dictionaries(evidence)
    }

    pub fn subgoal(&mut self, parent: &Rc<Wanted>, predicate: Predicate) -> Wanted {
        let evidence = self.add_evidence(Evidence::Parameter(VarId(0)));
        Wanted { predicate, evidence, parent: Some(parent.clone()), depth: parent.depth + 1, ..**parent }
    }

    pub fn show_predicate(&mut self, predicate: &Predicate) -> String {
        Printer::new(&mut self.pool, &predicate.arguments).predicate(predicate)
    }

    /// The predicate and all its superclasses, each with the indices that lead to it.
    pub fn implied(&mut self, predicate: &Predicate) -> Vec<(Predicate, Vec<usize>)> {
        let mut found = vec![(predicate.clone(), Vec::new())];
        let mut next = 0;
        while let Some((predicate, way)) = found.get(next).cloned() {
            next += 1;
            let Requirement::Class(class) = predicate.requirement else { continue };
            for (index, superclass) in self.superclasses(class, &predicate.arguments).into_iter().enumerate() {
                let is_known = |(known, _): &(Predicate, _)| {
                    known.requirement == superclass.requirement
                        && self.pool.equal(&known.arguments, &superclass.arguments)
                };
                if !found.iter().any(is_known) {
                    found.push((superclass, [&way[..], &[index]].concat()));
                }
            }
        }
        found
    }

    pub fn superclasses(&mut self, class: ClassId, arguments: &[TypeId]) -> Vec<Predicate> {
        let class = self.solver.classes[class.0 as usize].clone();
        let mut copies = self.pool.bind_parameters(&class.parameters, arguments);
        self.pool.copy_predicates(&class.superclasses, &mut copies)
    }

    /// Pairs of the arguments that decide, and those that they decide.
    pub fn dependencies(&self, predicate: &Predicate) -> Vec<(Vec<TypeId>, Vec<TypeId>)> {
        let Requirement::Class(class) = predicate.requirement else { return Vec::new() };
        let pick = |indices: &Vec<usize>| indices.iter().map(|index| predicate.arguments[*index]).collect();
        self.solver.classes[class.0 as usize].dependencies.iter().map(|(from, to)| (pick(from), pick(to))).collect()
    }

    /// Runs `step` one level deeper with a dictionary for each predicate, and gives the variables that hold them.
    pub fn given<T>(&mut self, predicates: &[Predicate], step: impl FnOnce(&mut Typer) -> T) -> (Vec<VarId>, T) {
        let (givens, wanted) = (self.solver.givens.len(), self.solver.mark());
        let parameters = self.assume(predicates);
        let result = self.deepened(step);
        self.close_wanted(wanted);
        self.solver.givens.truncate(givens);
        (parameters, result)
    }

    fn assume(&mut self, predicates: &[Predicate]) -> Vec<VarId> {
        let assume = |predicate: &Predicate| {
            let name = match predicate.requirement {
                Requirement::Class(class) => self.pool.class_names[class.0 as usize],
                Requirement::Field(name) => name,
            };
            let parameter = self.binder(name, Span::default()).id;
            for (implied, way) in self.implied(predicate) {
                let own = self.add_evidence(Evidence::Parameter(parameter));
                let evidence =
                    way.into_iter().fold(own, |of, index| self.add_evidence(Evidence::Superclass(index, of)));
                self.solver.givens.push((implied, evidence));
            }
            parameter
        };
        predicates.iter().map(assume).collect()
    }

    /// Solves with these dictionaries and no others. Gives their variables, and what is left.
    pub fn solve_closed(&mut self, predicates: &[Predicate], wanted: Vec<Wanted>) -> (Vec<VarId>, Vec<Wanted>) {
        let outer = std::mem::take(&mut self.solver.givens);
        let parameters = self.assume(predicates);
        let left = self.reduce(wanted);
        self.solver.givens = outer;
        (parameters, left)
    }

    pub fn solve_since(&mut self, mark: usize) {
        if mark < self.solver.mark() {
            let wanted = self.solver.take_since(mark);
            let left = self.solve(wanted);
            self.solver.restore(left);
        }
    }

    /// Keeps the variables of what is still wanted from being generalised here.
    pub fn lower_wanted(&mut self, mark: usize) {
        for index in mark..self.solver.mark() {
            for argument in self.solver.wanted[index].predicate.arguments.clone() {
                self.pool.lower_variables(argument, self.pool.level);
            }
        }
    }

    pub fn keep_wanted_weak(&mut self, mark: usize) {
        self.solve_since(mark);
        self.lower_wanted(mark);
    }

    /// On leaving the scope of rigid variables: what is still wanted of them will never be given.
    pub fn close_wanted(&mut self, mark: usize) {
        self.solve_since(mark);
        for wanted in self.solver.take_since(mark) {
            let mut is_local = false;
            self.pool.walk(&wanted.predicate.arguments, |ty, node| {
                is_local |= matches!(node, Node::Rigid(_)) && self.pool.level_of(ty) > self.pool.level;
                true
            });
            if is_local { self.no_instance(&wanted, None) } else { self.solver.wanted.push(wanted) }
        }
        self.lower_wanted(mark);
    }

    /// Reports what is still wanted of variables above `level`, which are about to be generalised.
    pub fn reject_local(&mut self, mark: usize, level: u32) {
        for wanted in self.solver.take_since(mark) {
            if self.pool.variables_above(level, &wanted.predicate.arguments).is_empty() {
                self.solver.wanted.push(wanted);
            } else {
                let message = format!(
                    "ambiguous type: nothing in this definition's type decides `{}`",
                    self.show_predicate(&wanted.predicate)
                );
                self.error(wanted.span, message);
            }
        }
    }

    /// Gives back what cannot be decided yet.
    pub fn solve(&mut self, mut wanted: Vec<Wanted>) -> Vec<Wanted> {
        while !wanted.is_empty() {
            let before = self.solver.progress;
            wanted = self.reduce(wanted);
            self.improve(&wanted);
            if self.solver.progress == before {
                break;
            }
        }
        wanted
    }

    fn reduce(&mut self, wanted: Vec<Wanted>) -> Vec<Wanted> {
        let level = std::mem::replace(&mut self.pool.level, SEARCH_LEVEL);
        let mut stuck = Vec::new();
        let mut pending: Vec<_> = wanted.into_iter().rev().collect();
        while let Some(wanted) = pending.pop() {
            self.solver.steps = if wanted.depth == 0 { 0 } else { self.solver.steps + 1 };
            if wanted.depth > MAX_DEPTH || self.solver.steps > MAX_STEPS {
                let message =
                    format!("the search for an instance is over its limit: {MAX_DEPTH} deep, or {MAX_STEPS} instances");
                self.error(wanted.span, message);
                pending.retain(|other| other.span != wanted.span);
                continue;
            }
            let wanted = Rc::new(wanted);
            match self.step(&wanted) {
                Some(subgoals) => pending.extend(subgoals.into_iter().rev()),
                None => stuck.push(Rc::unwrap_or_clone(wanted)),
            }
        }
        self.pool.level = level;
        stuck
    }

    /// Two constraints that agree where a dependency starts agree where it ends.
    pub fn improve(&mut self, wanted: &[Wanted]) {
        let mut earlier = Vec::<Predicate>::new();
        for wanted in wanted {
            if matches!(wanted.predicate.requirement, Requirement::Field(_))
                || self.solver.has_default(wanted.predicate.requirement)
            {
                continue;
            }
            for (predicate, _) in self.implied(&wanted.predicate) {
                if !self.dependencies(&predicate).is_empty()
                    && !earlier.iter().any(|known| self.agree(known, &predicate, wanted.span))
                {
                    earlier.push(predicate);
                }
            }
        }
    }

    /// Whether the predicates are the same, once their dependencies are applied.
    fn agree(&mut self, known: &Predicate, wanted: &Predicate, span: Span) -> bool {
        if known.requirement != wanted.requirement {
            return false;
        }
        for ((known_from, known_to), (from, to)) in self.dependencies(known).into_iter().zip(self.dependencies(wanted))
        {
            if self.pool.equal(&known_from, &from) && !self.pool.equal(&known_to, &to) {
                if known_to.iter().zip(&to).all(|(known, wanted)| self.pool.try_unify(*wanted, *known).is_ok()) {
                    self.solver.progress += 1;
                    continue;
                }
                let mut printer = Printer::new(&mut self.pool, &[&known.arguments[..], &wanted.arguments].concat());
                let message = format!(
                    "`{}` is needed here, but `{}` has decided otherwise",
                    printer.predicate(wanted),
                    printer.predicate(known)
                );
                let error = Diagnostic::error(message).at(span, "");
                if self.solver.conflicts.insert(from.iter().map(|ty| self.pool.find(*ty)).collect()) {
                    self.report(error);
                }
                return true;
            }
        }
        self.pool.equal(&known.arguments, &wanted.arguments)
    }

    pub fn resolve(&mut self, wanted: &Wanted, evidence: Evidence) {
        self.tables.evidence[wanted.evidence.0 as usize] = evidence;
    }

    /// `None` if the type is not known well enough.
    pub fn head_of(&mut self, ty: TypeId) -> Option<Head> {
        Some(match self.pool.head_node(ty) {
            Node::Constr(path, _) => Head::Declared(self.pool.origin(path)),
            Node::Tuple(parts) => Head::Tuple(parts.len()),
            Node::Arrow(..) => Head::Arrow,
            Node::Record(row) if !row.open => {
                Head::Record(row.fields.iter().map(|field| (field.name, field.mutable)).collect())
            }
            Node::Object(row) if !row.open => Head::Object(row.fields.iter().map(|method| method.name).collect()),
            Node::Variant(row) if row.is_static() => {
                Head::Tags(row.tags.iter().map(|tag| (tag.name, tag.constant)).collect())
            }
            Node::Package(path, _) => Head::Package(self.pool.canonical_module_type(path)),
            _ => return None,
        })
    }

    pub fn heads_of(&mut self, class: ClassId, arguments: &[TypeId]) -> Option<Vec<Head>> {
        let class = self.solver.classes[class.0 as usize].clone();
        class.deciding().map(|index| self.head_of(arguments[index])).collect()
    }

    /// What else is needed, or `None` if nothing can be decided yet.
    fn step(&mut self, wanted: &Rc<Wanted>) -> Option<Vec<Wanted>> {
        let predicate = &wanted.predicate;
        if predicate.arguments.iter().any(|argument| self.pool.head(*argument) == ERROR) {
            for variable in self.pool.variables(&predicate.arguments) {
                self.expect(wanted.span, variable, Expected::bare(ERROR));
            }
            return Some(Vec::new());
        }
        for index in (0..self.solver.givens.len()).rev() {
            let (given, evidence) = self.solver.givens[index].clone();
            if self.agree(&given, predicate, wanted.span) {
                self.resolve(wanted, self.tables.evidence[evidence.0 as usize].clone());
                return Some(Vec::new());
            }
        }
        let class = match predicate.requirement {
            Requirement::Class(class) => class,
            Requirement::Field(name) => {
                let record = match self.pool.head_node(predicate.arguments[0]) {
                    Node::Record(row) if !row.open => anonymous_layout(row.fields),
                    Node::Constr(path, _)
                        if let Definition::Record(layout, _) = &self.pool.type_decl(path).definition =>
                    {
                        layout.clone()
                    }
                    _ => return None,
                };
                let index = record.fields.iter().position(|field| field.name == name)?;
                self.resolve(wanted, Evidence::Field(Field { record, index }));
                return Some(Vec::new());
            }
        };
        let heads = self.heads_of(class, &predicate.arguments)?;
        let own = self.solver.by_head.get(&(class, heads.clone())).copied();
        match own.filter(|index| self.solver.sees(*index, wanted)) {
            Some(index) => {
                let KnownInstance { id, scheme, gives_way, .. } = &self.solver.instances[index];
                let (id, scheme) = (*id, scheme.clone());
                if *gives_way && !self.in_library && self.solver.yielding_uses.iter().all(|used| used.0 != index) {
                    self.solver.yielding_uses.push((index, (class, heads), wanted.span));
                }
                Some(self.use_instance(wanted, &scheme, |arguments| Evidence::Instance(id, arguments)))
            }
            None => self.use_structural(wanted, class, &heads[0]).or_else(|| {
                let unseen = own.map(|index| {
                    (
                        self.solver.instances[index].scheme.span,
                        "this instance does not hold there: it comes later, or is in a file that is not used",
                    )
                });
                self.no_instance(wanted, unseen);
                Some(Vec::new())
            }),
        }
    }

    pub fn use_instance(
        &mut self,
        wanted: &Rc<Wanted>,
        scheme: &Value,
        evidence: impl FnOnce(Vec<EvidenceId>) -> Evidence,
    ) -> Vec<Wanted> {
        let mut copies = Copies::default();
        let head = self.pool.copy(scheme.ty, &mut copies);
        let arguments = self.pool.tuple(wanted.predicate.arguments.clone());
        self.solver.progress += 1;
        let snapshot = self.pool.snapshot();
        if self.pool.unify_by_origin(head, arguments).is_err() {
            self.pool.rollback(snapshot);
            self.no_instance(
                wanted,
                Some((scheme.span, "this is the instance for its outermost constructor, and it does not fit")),
            );
            return Vec::new();
        }
        self.pool.commit(snapshot);
        let context = self.pool.copy_predicates(&scheme.predicates, &mut copies);
        let subgoals: Vec<_> = context.into_iter().map(|predicate| self.subgoal(wanted, predicate)).collect();
        self.resolve(wanted, evidence(subgoals.iter().map(|subgoal| subgoal.evidence).collect()));
        subgoals
    }

    pub fn no_instance(&mut self, wanted: &Wanted, related: Option<(Span, &str)>) {
        let chain: Vec<_> = std::iter::successors(Some(wanted), |wanted| wanted.parent.as_deref())
            .map(|wanted| &wanted.predicate)
            .collect();
        let types: Vec<_> = chain.iter().flat_map(|predicate| predicate.arguments.clone()).collect();
        if self.pool.has_error(&types)
            || self
                .diagnostics
                .last()
                .is_some_and(|last| last.labels.first().is_some_and(|label| label.0 == wanted.span))
        {
            return;
        }
        let first = wanted.predicate.arguments.first().map_or(Node::Error, |first| self.pool.head_node(*first));
        let mut printer = Printer::new(&mut self.pool, &types);
        let mut shown: Vec<_> = chain.iter().take(8).map(|predicate| printer.predicate(predicate)).collect();
        shown.dedup();
        let mut error = match (wanted.predicate.requirement, first) {
            (Requirement::Field(name), _) => {
                Diagnostic::error(format!("the place of the field `{name}` in `{}` is not known here", shown[0]))
            }
            (_, Node::Rigid(rigid)) if rigid.kind != RigidKind::Existential => {
                Diagnostic::error(format!("this needs `{}`, which the declared type does not list", shown[0]))
                    .note(format!("add `when {}` to it", shown[0]))
            }
            _ => Diagnostic::error(format!("there is no instance `{}`", shown[0])),
        };
        error
            .labels
            .push((wanted.span, shown.last().map(|needed| format!("this needs `{needed}`")).unwrap_or_default()));
        error.labels.extend(related.map(|(span, text)| (span, text.to_string())));
        error.notes.extend(shown.windows(2).rev().map(|pair| format!("`{}` needs `{}`", pair[1], pair[0])));
        self.report(error);
    }
}

//! Structural instances. Each is made once for a class and a type constructor, with the context that its parts need.

use super::solve::{Head, SEARCH_LEVEL, Wanted};
use crate::types::{HOLE, Presence, RowField, Tag, hole_among, keep};
use crate::typing::expressions::record::anonymous_layout;
use crate::typing::prelude::*;

/// A recursive type's context is found by trying again; one that keeps growing has none.
const MAX_ROUNDS: usize = 12;
const MAX_SKELETON_DEPTH: u32 = 4;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Template {
    /// A record, a variant, or the name of a polymorphic variant, which may be recursive.
    Declared(Skeleton),
    Anonymous(Head),
}

/// A type constructor, with those that stand for its parameters of higher kind. The type may recur through them, and
/// then has no instance for all of them at once.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Skeleton {
    path: PathId,
    arguments: Vec<Option<Skeleton>>,
    /// The argument that it lacks.
    hole: Option<usize>,
}

pub struct Derivation {
    id: DerivedId,
    /// As an instance's.
    scheme: Value,
    /// Its parts have needed it while its context was still a guess.
    consulted: bool,
}

impl Typer {
    pub fn find_standard_classes(&mut self, prelude: PathId) {
        let mut class = |name| {
            let path = self.pool.intern(Path::Dot(prelude, Namespace::Class, Symbol::new(name)));
            self.pool.class_decl(path).map(|class| class.id)
        };
        self.solver.structural = ["Show", "Eq", "Ord", "Hash"].into_iter().filter_map(&mut class).collect();
        self.solver.numeric = class("Num");
        self.solver.range = Some(self.pool.intern(Path::Dot(prelude, Namespace::Type, Symbol::new("range"))));
    }

    /// A type has one instance in the whole program.
    pub fn check_replaced_instances(&mut self) {
        let structural = self.solver.structural_uses.clone().into_iter();
        let structural = structural.map(|(class, head, span)| ("structural", None, (class, vec![head]), span));
        let yielding = self.solver.yielding_uses.clone().into_iter();
        let yielding = yielding.map(|(index, choice, span)| ("library's", Some(index), choice, span));
        for (which, used, choice, span) in structural.chain(yielding) {
            if let Some(index) = self.solver.by_head.get(&choice).filter(|index| Some(**index) != used) {
                let (name, own) =
                    (self.pool.class_names[choice.0.0 as usize], self.solver.instances[*index].scheme.span);
                let error = Diagnostic::error(format!(
                    "this uses the {which} `{name}` of a type that has an instance of its own"
                ));
                let error = error.at(span, "the instance does not hold here").at(own, "it is declared here");
                self.report(error.note("declare the instance before this use, or in a file that this one depends on"));
            }
        }
    }

    /// `None` if the type has no structural instance.
    pub fn use_structural(&mut self, wanted: &Rc<Wanted>, class: ClassId, head: &Head) -> Option<Vec<Wanted>> {
        self.solver.structural.get(&class)?;
        let ty = wanted.predicate.arguments[0];
        let template = match (head, self.pool.node(ty), self.pool.head_node(ty)) {
            (Head::Tags(_), Node::Constr(path, arguments), _)
                if self.pool.type_decl(path).manifest.is_some_and(|body| !self.pool.is_var(body)) =>
            {
                Template::Declared(self.skeleton(path, arguments, MAX_SKELETON_DEPTH))
            }
            (Head::Tuple(_) | Head::Record(_) | Head::Tags(_), ..) => Template::Anonymous(head.clone()),
            (_, _, Node::Constr(path, arguments)) => {
                let has_parts =
                    matches!(self.pool.type_decl(path).definition, Definition::Record(..) | Definition::Variant(..));
                (has_parts || path == self.pool.predefined.array)
                    .then(|| Template::Declared(self.skeleton(path, arguments, MAX_SKELETON_DEPTH)))?
            }
            _ => return None,
        };
        let index = match self.solver.by_template.get(&(class, template.clone())) {
            Some(index) => {
                self.solver.derivations[*index].consulted = true;
                *index
            }
            None => {
                self.solver.structural_uses.push((class, head.clone(), wanted.span));
                deeper(|| self.derive(wanted, class, template))
            }
        };
        let Derivation { id, scheme, .. } = &self.solver.derivations[index];
        let (id, scheme) = (*id, scheme.clone());
        Some(self.use_instance(wanted, &scheme, |arguments| Evidence::Derived(id, arguments)))
    }

    fn skeleton(&mut self, path: PathId, arguments: &[TypeId], depth: u32) -> Skeleton {
        let part = |argument: &TypeId| match self.pool.head_node(*argument) {
            Node::Constr(path, inner) if depth > 0 && inner.contains(&HOLE) => {
                Some(self.skeleton(path, inner, depth - 1))
            }
            _ => None,
        };
        Skeleton { path, arguments: arguments.iter().map(part).collect(), hole: hole_among(arguments) }
    }

    fn skeleton_type(&mut self, skeleton: &Skeleton) -> TypeId {
        let parameters = self.pool.type_decl(skeleton.path).parameters.clone();
        let mut arguments = self.pool.copy_all(&parameters, &mut Copies::default());
        for (argument, known) in arguments.iter().zip(&skeleton.arguments) {
            if let Some(known) = known {
                let known = self.skeleton_type(known);
                let _ = self.pool.try_unify(*argument, known);
            }
        }
        if let Some(hole) = skeleton.hole {
            arguments[hole] = HOLE;
        }
        self.pool.constr(skeleton.path, arguments)
    }

    /// The type with new variables for its parameters or parts.
    fn template_type(&mut self, template: &Template) -> TypeId {
        match template {
            Template::Declared(skeleton) => self.skeleton_type(skeleton),
            Template::Anonymous(Head::Tuple(length)) => {
                let parts = self.pool.vars(*length);
                self.pool.tuple(parts)
            }
            Template::Anonymous(Head::Record(names)) => {
                let fields =
                    names.iter().map(|&(name, mutable)| RowField { name, mutable, ty: self.pool.var() }).collect();
                self.pool.record(fields, false)
            }
            Template::Anonymous(Head::Tags(tags)) => {
                let tag = |&(name, constant): &(Symbol, bool)| Tag {
                    name,
                    presence: Presence::Present,
                    constant,
                    types: keep(self.pool.vars(usize::from(!constant))),
                };
                let tags = tags.iter().map(tag).collect();
                self.pool.variant(tags, true)
            }
            Template::Anonymous(_) => ERROR,
        }
    }

    fn scheme_of(&mut self, ty: TypeId, predicates: Vec<Predicate>, span: Span) -> Value {
        let mut scheme = Value { ty: self.pool.tuple(vec![ty]), predicates, kind: ValueKind::Regular, span };
        self.pool.level = GENERIC;
        let mut copies = Copies::default();
        for ty in [&mut scheme.ty]
            .into_iter()
            .chain(scheme.predicates.iter_mut().flat_map(|predicate| &mut predicate.arguments))
        {
            *ty = self.pool.copy_from(SEARCH_LEVEL, *ty, &mut copies);
        }
        self.pool.level = SEARCH_LEVEL;
        scheme
    }

    fn derive(&mut self, wanted: &Rc<Wanted>, class: ClassId, template: Template) -> usize {
        let (index, id) = (self.solver.derivations.len(), DerivedId(self.tables.derived.len() as u32));
        let blank =
            Derived { class, parameters: Vec::new(), superclasses: Vec::new(), parts: Parts::Tuple(Vec::new()) };
        self.tables.derived.push(blank.clone());
        let ty = self.template_type(&template);
        let scheme = self.scheme_of(ty, Vec::new(), Span::default());
        self.solver.derivations.push(Derivation { id, scheme, consulted: false });
        self.solver.by_template.insert((class, template), index);
        let equations = self.pool.take_equations(0);
        let mut context = Vec::new();
        for round in 0.. {
            let mut subgoals = Vec::new();
            let mut want = |typer: &mut Typer, predicate| {
                subgoals.push(typer.subgoal(wanted, predicate));
                subgoals[subgoals.len() - 1].evidence
            };
            let parts = self.parts(ty, &mut |typer, part| {
                want(typer, Predicate { requirement: Requirement::Class(class), arguments: vec![part] })
            });
            let superclasses =
                self.superclasses(class, &[ty]).into_iter().map(|predicate| want(self, predicate)).collect();
            let (_, left) = self.solve_closed(&[], subgoals);
            let own = self.pool.variables(&[ty]);
            let is_context = |typer: &Typer, wanted: &Wanted| {
                let variables = typer.pool.variables(&wanted.predicate.arguments);
                !variables.is_empty() && variables.iter().all(|variable| own.contains(variable))
            };
            let needed = left.iter().filter(|wanted| is_context(self, wanted)).map(|wanted| wanted.predicate.clone());
            let grown = self.simplify(context.iter().cloned().chain(needed).collect());
            let same = |(a, b): (&Predicate, &Predicate)| a.requirement == b.requirement && a.arguments == b.arguments;
            let is_stable = grown.len() == context.len() && grown.iter().zip(&context).all(same);
            context = grown;
            self.solver.derivations[index].scheme = self.scheme_of(ty, context.clone(), Span::default());
            if is_stable || !std::mem::take(&mut self.solver.derivations[index].consulted) {
                let (parameters, left) = self.solve_closed(&context, left);
                for wanted in &left {
                    self.no_instance(wanted, None);
                }
                self.tables.derived[id.0 as usize] = Derived { parameters, superclasses, parts, ..blank };
                break;
            }
            if round == MAX_ROUNDS {
                self.no_instance(wanted, None);
                break;
            }
            // What was derived meanwhile relied on the old context.
            self.solver.derivations.truncate(index + 1);
            self.solver.by_template.retain(|_, other| *other <= index);
        }
        self.pool.add_equations(&equations);
        index
    }

    fn parts(&mut self, ty: TypeId, want: &mut dyn FnMut(&mut Typer, TypeId) -> EvidenceId) -> Parts {
        let (path, arguments) = match self.pool.head_node(ty) {
            Node::Record(row) => {
                let layout = anonymous_layout(row.fields);
                return Parts::Record(layout, row.fields.iter().map(|field| want(self, field.ty)).collect());
            }
            Node::Variant(row) => {
                return Parts::Tags(
                    row.tags.iter().map(|tag| (tag.name, tag.types.first().map(|ty| want(self, *ty)))).collect(),
                );
            }
            Node::Constr(path, [element]) if path == self.pool.predefined.list => {
                return Parts::List(want(self, *element));
            }
            Node::Constr(path, [element]) if path == self.pool.predefined.array => {
                return Parts::Array(want(self, *element));
            }
            Node::Constr(path, arguments) => (path, arguments),
            Node::Tuple(parts) => return Parts::Tuple(parts.iter().map(|part| want(self, *part)).collect()),
            _ => return Parts::Tuple(Vec::new()),
        };
        let declaration = self.pool.type_decl(path);
        let mut of_types = |typer: &mut Typer, parameters: &[TypeId], types: Vec<TypeId>| -> Vec<EvidenceId> {
            let mut copies = typer.pool.bind_parameters(parameters, arguments);
            // A variable that the type's arguments do not decide is hidden in each value.
            for hidden in typer
                .pool
                .variables(&types)
                .into_iter()
                .filter(|variable| !copies.contains_key(variable))
                .collect::<Vec<_>>()
            {
                copies.insert(hidden, typer.pool.rigid(None, RigidKind::Existential, SEARCH_LEVEL));
            }
            typer.pool.copy_all(&types, &mut copies).into_iter().map(|part| want(typer, part)).collect()
        };
        match &declaration.definition {
            Definition::Record(layout, fields) => Parts::Record(
                layout.clone(),
                of_types(self, &declaration.parameters, fields.iter().map(|field| field.ty).collect()),
            ),
            Definition::Variant(layout, constructors) => {
                let of_constructor = |constructor: &ConstructorDecl| {
                    let parameters = match constructor.result.map(|result| self.pool.node(result)) {
                        Some(Node::Constr(_, indices)) => {
                            indices.iter().map(|index| if self.pool.is_var(*index) { *index } else { ERROR }).collect()
                        }
                        _ => declaration.parameters.clone(),
                    };
                    let evidence = of_types(self, &parameters, constructor.parts().collect());
                    match constructor.inline.as_ref().map(|inline| &inline.definition) {
                        Some(Definition::Record(layout, _)) => Parts::Record(layout.clone(), evidence),
                        _ => Parts::Tuple(evidence),
                    }
                };
                Parts::Variant(layout.clone(), constructors.iter().map(of_constructor).collect())
            }
            Definition::Abstract | Definition::Open => Parts::Tuple(Vec::new()),
        }
    }
}

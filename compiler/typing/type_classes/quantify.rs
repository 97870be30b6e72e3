//! Decides which constraints a group of bindings quantifies, which wait for an enclosing one, and which are ambiguous.

use super::solve::Wanted;
use crate::typing::prelude::*;

/// One binding of a `let`.
#[derive(Default)]
pub struct Member {
    pub id: Option<PathId>,
    pub ty: TypeId,
    /// Of its definition.
    pub span: Span,
    /// It is a function or another name for a value, or lists constraints.
    pub quantifies: bool,
    pub wanted: Vec<Wanted>,
    /// The outcome: its constraints, and a variable for the dictionary of each.
    pub predicates: Vec<Predicate>,
    pub parameters: Vec<VarId>,
}

impl Typer {
    /// Room for the dictionaries of a use of a recursive binding within its group.
    pub fn recursive_use(&mut self, id: PathId, span: Span) -> Dictionaries {
        let dictionaries = Dictionaries(self.tables.dictionaries.len() as u32);
        self.tables.dictionaries.push(Vec::new());
        self.recursive_uses.push((id, dictionaries, span));
        dictionaries
    }

    fn local_variables(&self, types: &[TypeId]) -> Vec<TypeId> {
        self.pool.variables_above(self.pool.level, types)
    }

    pub fn constrains_own_variable(&mut self, member: &Member) -> bool {
        let own = self.local_variables(&[member.ty]);
        member.wanted.iter().any(|wanted| {
            wanted.predicate.arguments.iter().any(|ty| self.pool.is_var(*ty) && own.contains(&self.pool.find(*ty)))
        })
    }

    /// Adds to `known` what its members decide through the dependencies of the predicates. `unknowns` lists the
    /// members that some types have.
    fn close_over_dependencies(
        &mut self,
        known: &mut Vec<TypeId>,
        predicates: &[Predicate],
        unknowns: impl Fn(&Typer, &[TypeId]) -> Vec<TypeId>,
    ) {
        let implied: Vec<_> = predicates.iter().flat_map(|predicate| self.implied(predicate)).collect();
        let mut count = usize::MAX;
        while std::mem::replace(&mut count, known.len()) != known.len() {
            for (predicate, _) in &implied {
                for (from, to) in self.dependencies(predicate) {
                    if unknowns(self, &from).iter().all(|variable| known.contains(variable)) {
                        let decided: Vec<_> =
                            unknowns(self, &to).into_iter().filter(|variable| !known.contains(variable)).collect();
                        known.extend(decided);
                    }
                }
            }
        }
    }

    /// Checks that a use of a value with written constraints can decide all their variables.
    pub fn check_unambiguous(&mut self, value: &Value) {
        if value.predicates.is_empty() || self.pool.has_error(&[value.ty]) {
            return;
        }
        let unknowns = |typer: &Typer, types: &[TypeId]| {
            let mut found = Vec::new();
            typer.pool.walk(types, |ty, node| {
                found.extend(
                    (typer.pool.level_of(ty) > typer.pool.level && matches!(node, Node::Var(_) | Node::Rigid(_)))
                        .then_some(ty),
                );
                true
            });
            found
        };
        let mut known = unknowns(self, &[value.ty]);
        self.close_over_dependencies(&mut known, &value.predicates, unknowns);
        let is_ambiguous = |predicate: &&Predicate| {
            unknowns(self, &predicate.arguments).iter().any(|variable| !known.contains(variable))
        };
        if let Some(predicate) = value.predicates.iter().find(is_ambiguous) {
            let shown = self.show_predicate(predicate);
            self.error(value.span, format!("ambiguous type: no use of this could decide the constraint `{shown}`"));
        }
    }

    /// Runs at the level of the `let`. `uses` is where the group's recursive uses start.
    pub fn quantify(&mut self, group: &mut [Member], recursive: bool, uses: usize) {
        let mut own_uses = self.recursive_uses.split_off(uses);
        let ids: FxHashSet<_> = group.iter().filter_map(|member| member.id).collect();
        self.recursive_uses.extend(own_uses.extract_if(.., |(id, ..)| !ids.contains(id)));
        if group.iter().all(|member| member.wanted.is_empty()) {
            return;
        }
        let mark = self.solver.mark();
        // A member's constraints are those of the whole group, since it may call any other.
        let size = if recursive { group.len() } else { 1 };
        for members in group.chunks_mut(size) {
            let shared = self.shared_constraints(members);
            for member in members.iter_mut().filter(|member| member.quantifies) {
                let decided = self.decided_by(member.ty, &shared);
                let is_own = |predicate: &&Predicate| {
                    self.local_variables(&predicate.arguments).iter().all(|variable| decided.contains(variable))
                };
                member.predicates = shared.iter().filter(is_own).cloned().collect();
            }
        }
        let constrained: FxHashMap<_, _> = group
            .iter()
            .filter(|member| !member.predicates.is_empty())
            .map(|member| (member.id, member.predicates.clone()))
            .collect();
        for member in group {
            let (predicates, place) = (member.predicates.clone(), member.span);
            (member.parameters, ()) = self.given(&predicates, |typer| {
                typer.solver.restore(std::mem::take(&mut member.wanted));
                for (id, dictionaries, span) in
                    own_uses.iter().filter(|(.., span)| place.start <= span.start && span.end <= place.end)
                {
                    let evidence = constrained
                        .get(&Some(*id))
                        .into_iter()
                        .flatten()
                        .map(|predicate| typer.want(predicate.clone(), *span))
                        .collect();
                    typer.tables.dictionaries[dictionaries.0 as usize] = evidence;
                }
                typer.solve_since(mark);
                typer.reject_local(mark, typer.pool.level - 1);
            });
        }
    }

    pub fn decided_by(&mut self, ty: TypeId, predicates: &[Predicate]) -> Vec<TypeId> {
        let mut known = self.local_variables(&[ty]);
        self.close_over_dependencies(&mut known, predicates, Typer::local_variables);
        known
    }

    /// Solves what can be, keeps weak the variables that must be, defaults the ambiguous ones, and gives the rest.
    fn shared_constraints(&mut self, members: &mut [Member]) -> Vec<Predicate> {
        loop {
            let before = self.solver.progress;
            for member in members.iter_mut() {
                member.wanted = self.solve(std::mem::take(&mut member.wanted));
            }
            let all: Vec<_> =
                members.iter().flat_map(|member| &member.wanted).map(|wanted| wanted.predicate.clone()).collect();
            if members.len() > 1 {
                self.improve(&members.iter().flat_map(|member| member.wanted.clone()).collect::<Vec<_>>());
                if self.solver.progress != before {
                    continue;
                }
            }
            let mut weak = Vec::new();
            for member in members.iter().filter(|member| !member.quantifies) {
                let constrained =
                    member.wanted.iter().flat_map(|wanted| self.local_variables(&wanted.predicate.arguments));
                weak.extend(constrained);
                if members.len() > 1 {
                    weak.extend(
                        self.local_variables(&[member.ty]).into_iter().filter(|variable| {
                            all.iter().any(|p| self.local_variables(&p.arguments).contains(variable))
                        }),
                    );
                }
            }
            for variable in &weak {
                self.pool.lower_variables(*variable, self.pool.level);
            }
            weak.clear();
            self.close_over_dependencies(&mut weak, &all, Typer::local_variables);
            for variable in &weak {
                self.pool.lower_variables(*variable, self.pool.level);
            }
            let mut defaulted = false;
            for member in members.iter() {
                let decided = self.decided_by(member.ty, &all);
                let mut ambiguous: Vec<_> =
                    member.wanted.iter().flat_map(|wanted| self.local_variables(&wanted.predicate.arguments)).collect();
                ambiguous.retain(|variable| !decided.contains(variable));
                // The use that decides such a one may be still to come.
                let waits = |variable: &mut TypeId| self.solver.aliases.family_of(&self.pool, *variable).is_some();
                for variable in ambiguous.extract_if(.., waits).collect::<Vec<_>>() {
                    self.pool.lower_variables(variable, self.pool.level);
                }
                defaulted |= self.default_variables(&ambiguous, &member.wanted);
            }
            if !defaulted {
                let local = all
                    .into_iter()
                    .filter(|predicate| !self.local_variables(&predicate.arguments).is_empty())
                    .collect();
                return self.simplify(local);
            }
        }
    }

    /// Without repeats, and without those that are superclasses of others.
    pub fn simplify(&mut self, predicates: Vec<Predicate>) -> Vec<Predicate> {
        let mut kept = Vec::<Predicate>::new();
        for predicate in predicates {
            if !kept.iter().any(|known| self.implies(known, &predicate)) {
                kept.retain(|known| !self.implies(&predicate, known));
                kept.push(predicate);
            }
        }
        kept
    }

    fn implies(&mut self, known: &Predicate, other: &Predicate) -> bool {
        let implied = self.implied(known);
        implied.iter().any(|(known, _)| {
            known.requirement == other.requirement && self.pool.equal(&known.arguments, &other.arguments)
        })
    }

    /// Gives a type to each variable that nothing else will. Says whether there was any.
    pub fn default_variables(&mut self, variables: &[TypeId], wanted: &[Wanted]) -> bool {
        // Closing a row may show what its parts need, so rows go first.
        let mut rows = variables
            .iter()
            .filter(|variable| !self.pool.is_var(**variable) && self.pool.node(**variable).is_flexible());
        if rows.next().is_some() {
            for variable in variables {
                self.pool.close_row(*variable);
            }
            return true;
        }
        if variables.iter().any(|&variable| self.follow_other_use(variable)) {
            return true;
        }
        let mut blockers = FxHashMap::<TypeId, &Wanted>::default();
        for wanted in wanted.iter().filter(|wanted| !self.solver.has_default(wanted.predicate.requirement)) {
            for variable in self.pool.variables(&wanted.predicate.arguments) {
                blockers.entry(variable).or_insert(wanted);
            }
        }
        for variable in variables {
            let variable = self.pool.find(*variable);
            let ty = match blockers.get(&variable) {
                _ if !self.pool.is_var(variable) => continue,
                Some(wanted) if !self.pool.has_error(&wanted.predicate.arguments) => {
                    let message = format!(
                        "ambiguous type: nothing decides which instance of `{}` is meant",
                        self.show_predicate(&wanted.predicate)
                    );
                    self.report(Diagnostic::error(message).at(wanted.span, "").note("add a type annotation"));
                    ERROR
                }
                Some(_) => ERROR,
                None => self.pool.predefined.int,
            };
            self.pool.set_node(variable, Node::Link(ty));
        }
        !variables.is_empty()
    }

    /// At the end of a file, all that is left is ambiguous or has no instance.
    pub fn settle_constraints(&mut self) {
        let mut wanted = self.solver.take_since(0);
        loop {
            wanted = self.solve(wanted);
            let arguments: Vec<_> = wanted.iter().flat_map(|wanted| wanted.predicate.arguments.clone()).collect();
            if !self.default_variables(&self.pool.variables(&arguments), &wanted) {
                break;
            }
        }
        for wanted in &wanted {
            self.no_instance(wanted, None);
        }
        self.solver.aliases = Default::default();
    }
}

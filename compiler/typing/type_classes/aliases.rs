//! Decides the uses of another name for an overloaded value, where nothing else does: they take the type of the first use
//! that is decided. So a program that uses the name at one type means what it would if the name had only that type.

use crate::types::*;
use crate::typing::Typer;
use rustc_hash::FxHashMap;

/// Of the unit that is being checked.
#[derive(Default)]
pub struct Aliases {
    /// For a name, the family of each argument of its constraints. A function that passes one on is such a name too.
    names: FxHashMap<PathId, Vec<Option<usize>>>,
    /// The types that one argument has at each use.
    families: Vec<Vec<TypeId>>,
}

fn arguments(predicates: &[Predicate]) -> impl Iterator<Item = TypeId> {
    predicates.iter().flat_map(|predicate| predicate.arguments.iter().copied())
}

impl Aliases {
    pub fn family_of(&self, pool: &Pool, ty: TypeId) -> Option<usize> {
        self.families.iter().position(|family| family.iter().any(|&used| pool.find(used) == pool.find(ty)))
    }

    /// The constraints are those that were inferred for the name. Fields alone do not make it overloaded.
    pub fn define(&mut self, pool: &Pool, name: PathId, predicates: &[Predicate], is_alias: bool) {
        if predicates.iter().all(|predicate| matches!(predicate.requirement, Requirement::Field(_))) {
            return;
        }
        let mut families: Vec<Option<usize>> = arguments(predicates).map(|ty| self.family_of(pool, ty)).collect();
        for (family, ty) in families.iter_mut().zip(arguments(predicates)).filter(|_| is_alias) {
            *family = family.or_else(|| self.family_of(pool, ty)).or_else(|| {
                self.families.push(vec![ty]);
                Some(self.families.len() - 1)
            });
        }
        if families.iter().any(Option::is_some) {
            self.names.insert(name, families);
        }
    }

    pub fn note_use(&mut self, name: PathId, predicates: &[Predicate]) {
        for (family, ty) in self.names.get(&name).into_iter().flatten().zip(arguments(predicates)) {
            if let Some(family) = *family {
                self.families[family].push(ty);
            }
        }
    }
}

impl Typer {
    fn is_decided(&self, ty: TypeId) -> bool {
        let mut is_closed = true;
        self.pool.walk(&[ty], |_, node| {
            is_closed &= !matches!(node, Node::Var(_) | Node::Rigid(_));
            is_closed
        });
        is_closed
    }

    /// Whether the variable has been given the type of another use.
    pub fn follow_other_use(&mut self, variable: TypeId) -> bool {
        let aliases = &self.solver.aliases;
        let family = aliases.family_of(&self.pool, variable).filter(|_| self.pool.is_var(variable));
        let model = family.and_then(|family| aliases.families[family].iter().copied().find(|&ty| self.is_decided(ty)));
        model.is_some_and(|model| self.pool.unify(variable, model).is_ok())
    }
}

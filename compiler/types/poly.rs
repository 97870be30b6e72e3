//! Types that bind variables. Nothing looks inside one: it is first opened, with new variables in place of its own.

use super::unify::Outcome;
use super::*;
use crate::source::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

/// Above the level of every definition, so that no variable of the program can come to mention an opened one.
const OPENED_LEVEL: u32 = 1 << 30;

impl Pool {
    pub fn occurs_in(&self, part: TypeId, types: &[TypeId]) -> bool {
        let (part, mut found) = (self.find(part), false);
        self.walk(types, |ty, _| {
            found |= ty == part;
            !found
        });
        found
    }

    /// The nodes of the types from which a target can be reached, other than through a type that binds it.
    fn leading_to(&self, targets: &[TypeId], types: &[TypeId]) -> FxHashSet<TypeId> {
        let mut parents = FxHashMap::<TypeId, Vec<TypeId>>::default();
        self.walk(&[types, targets].concat(), |ty, node| {
            let binds = matches!(node, Node::Poly(own, _) if own.iter().any(|own| targets.contains(&self.find(*own))));
            if !binds {
                node.for_children(|child| parents.entry(self.find(child)).or_default().push(ty));
            }
            !binds
        });
        let (mut found, mut pending) = (FxHashSet::default(), targets.to_vec());
        while let Some(ty) = pending.pop() {
            if found.insert(ty) {
                pending.extend(parents.get(&ty).into_iter().flatten());
            }
        }
        found
    }

    /// Binds the flexible `variables` in `body`. A flexible row that mentions one cannot stay outside, and is bound too.
    pub fn quantify(&mut self, variables: &[TypeId], body: TypeId) -> TypeId {
        if variables.is_empty() {
            return body;
        }
        let mut variables: Vec<_> = variables.iter().map(|variable| self.find(*variable)).collect();
        let inside = self.leading_to(&variables, &[body]);
        for row in self.variables(&[body]) {
            if inside.contains(&row) && !variables.contains(&row) {
                variables.push(row);
            }
        }
        for variable in &variables {
            let node = keep_one(self.node(*variable));
            self.set_node(*variable, Node::Quantified(node));
        }
        let poly = self.add(Node::Poly(keep(variables), body));
        let _ = self.lower(poly, self.level);
        poly
    }

    /// The types with a new flexible node for each target, sharing all that does not lead to one.
    pub fn renew(&mut self, targets: &[TypeId], types: &[TypeId], copies: &mut Copies) -> Vec<TypeId> {
        let targets: Vec<_> = targets.iter().map(|target| self.find(*target)).collect();
        let affected = self.leading_to(&targets, types);
        types.iter().map(|ty| self.renewed(*ty, &targets, &affected, copies)).collect()
    }

    fn renewed(&mut self, ty: TypeId, targets: &[TypeId], affected: &FxHashSet<TypeId>, copies: &mut Copies) -> TypeId {
        let ty = self.find(ty);
        if let Some(copy) = copies.get(&ty).or(Some(&ty).filter(|_| !affected.contains(&ty))) {
            return *copy;
        }
        let node = match self.node(ty) {
            Node::Quantified(inner) if targets.contains(&ty) => *inner,
            node => node,
        };
        let placeholder = node.is_row().then(|| self.var());
        copies.extend(placeholder.map(|copy| (ty, copy)));
        let node = deeper(|| node.map_children(|child| self.renewed(child, targets, affected, copies)));
        let Some(copy) = placeholder else {
            let copy = self.add(node);
            copies.insert(ty, copy);
            return copy;
        };
        self.fill(copy, node);
        // A closed recursive type can be at the generic level, which must not make a row around it generic.
        let _ = self.lower(copy, self.level);
        copy
    }

    /// `body` with `argument` for the `Quantified` node.
    pub(super) fn replace(&mut self, parameter: TypeId, argument: TypeId, body: TypeId) -> TypeId {
        let mut copies = Copies::from_iter([(self.find(parameter), argument)]);
        self.renew(&[parameter], &[body], &mut copies)[0]
    }

    /// The type of a method at one use, and the variables made for it.
    pub fn open(&mut self, method: TypeId) -> (TypeId, Vec<TypeId>) {
        let Node::Poly(variables, body) = self.node(method) else { return (method, Vec::new()) };
        let mut types = self.renew(variables, &[variables, &[body]].concat(), &mut Copies::default());
        (types.remove(variables.len()), types)
    }

    pub(super) fn open_at(&mut self, level: u32, method: TypeId) -> (TypeId, Vec<TypeId>) {
        let outer = std::mem::replace(&mut self.level, level);
        let opened = self.open(method);
        self.level = outer;
        opened
    }

    /// Runs `relate` on an instance of `general`, and on `particular` with its variables rigid.
    pub(super) fn with_instances(
        &mut self,
        general: TypeId,
        particular: TypeId,
        relate: impl FnOnce(&mut Pool, TypeId, TypeId) -> Outcome,
    ) -> Outcome {
        self.unifier.opened += 1;
        let level = OPENED_LEVEL + self.unifier.opened;
        let ((general, _), (particular, variables)) = (self.open_at(level, general), self.open_at(level, particular));
        for variable in variables {
            self.rigidify(variable, RigidKind::Universal, None);
        }
        let outcome = relate(self, general, particular);
        self.unifier.opened -= 1;
        outcome
    }

    pub fn is_poly(&self, ty: TypeId) -> bool {
        matches!(self.node(ty), Node::Poly(..))
    }

    /// Unifies types of which either may bind variables: each must be as general as the other.
    pub(super) fn unify_schemes(&mut self, left: TypeId, right: TypeId) -> Outcome {
        if !self.is_poly(left) && !self.is_poly(right) || self.find(left) == self.find(right) {
            return self.unify_parts(left, right);
        }
        self.without_equations((left, right), |pool| {
            pool.with_instances(left, right, Pool::unify_parts)
                .and_then(|()| pool.with_instances(right, left, Pool::unify_parts))
                .map_err(|_| Clash { left, right, fault: Fault::Differ })
        })
    }
}

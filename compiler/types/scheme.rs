//! Generalisation, instantiation, and making variables rigid and flexible again.

use super::*;
use crate::source::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most nodes that one instance of a scheme may have.
pub const MAX_TYPE_SIZE: usize = 100_000;

/// The copy made of each node. Types copied with the same one share their variables.
pub type Copies = FxHashMap<TypeId, TypeId>;

impl Pool {
    pub fn instance(&mut self, scheme: TypeId) -> TypeId {
        self.copy(scheme, &mut Copies::default())
    }

    /// The same constructor, applied to new variables.
    pub fn most_general(&mut self, ty: TypeId) -> TypeId {
        let Node::Constr(path, _) = self.node(ty) else { return ty };
        let parameters = self.type_decl(path).parameters.clone();
        let arguments = self.copy_all(&parameters, &mut Copies::default());
        self.constr(path, arguments)
    }

    pub fn copy(&mut self, scheme: TypeId, copies: &mut Copies) -> TypeId {
        self.copy_from(GENERIC, scheme, copies)
    }

    pub fn copy_all(&mut self, schemes: &[TypeId], copies: &mut Copies) -> Vec<TypeId> {
        schemes.iter().map(|scheme| self.copy(*scheme, copies)).collect()
    }

    pub fn copy_predicates(&mut self, predicates: &[Predicate], copies: &mut Copies) -> Vec<Predicate> {
        let copy =
            |predicate: &Predicate| Predicate { arguments: self.copy_all(&predicate.arguments, copies), ..*predicate };
        predicates.iter().map(copy).collect()
    }

    /// Copies the nodes of `threshold` and above. Variables among them, rigid or not, become new flexible ones.
    pub fn copy_from(&mut self, threshold: u32, ty: TypeId, copies: &mut Copies) -> TypeId {
        let ty = self.find(ty);
        if self.level_of(ty) < threshold {
            return ty;
        }
        if let Some(copy) = copies.get(&ty) {
            return *copy;
        }
        if copies.len() > MAX_TYPE_SIZE {
            return ERROR;
        }
        let node = match self.node(ty) {
            Node::Rigid(rigid) => rigid.bound.unwrap_or(Node::Var(None)),
            node => node,
        };
        let copy = match node {
            Node::Var(_) => self.var(),
            Node::Quantified(Node::Var(_)) => ty,
            _ if self.may_close_cycle(ty, node) => {
                let copy = self.var();
                self.stand_for(ty, copy, copies);
                let node = deeper(|| node.map_children(|child| self.copy_from(threshold, child, copies)));
                self.fill(copy, node);
                copy
            }
            _ => {
                let node = deeper(|| node.map_children(|child| self.copy_from(threshold, child, copies)));
                self.add(node)
            }
        };
        copies.insert(ty, copy);
        self.overflowed |= copies.len() > MAX_TYPE_SIZE;
        copy
    }

    pub(super) fn may_close_cycle(&self, ty: TypeId, node: Node) -> bool {
        node.is_row() || self.knots.contains(&self.find(ty))
    }

    /// Makes a variable the copy of a node whose children are yet to be copied.
    fn stand_for(&mut self, ty: TypeId, copy: TypeId, copies: &mut Copies) {
        copies.insert(ty, copy);
        if self.knots.contains(&ty) {
            self.knots.insert(copy);
        }
    }

    /// Completes a row that was a variable while its children were made.
    pub(super) fn fill(&mut self, placeholder: TypeId, node: Node) {
        let floor = if node.is_flexible() { self.level_of(placeholder) } else { 0 };
        self.set_level(placeholder, self.content_level(node).max(floor));
        self.set_node(placeholder, node);
    }

    /// Quantifies the variables above the current level.
    pub fn generalize(&mut self, ty: TypeId) {
        let ty = self.find(ty);
        let level = self.level_of(ty);
        let node = self.node(ty);
        if level <= self.level || level == GENERIC || matches!(node, Node::Rigid(_)) {
            return;
        }
        self.set_level(ty, GENERIC);
        deeper(|| node.for_children(|child| self.generalize(child)));
        if !node.is_flexible() {
            self.set_level(ty, self.content_level(node));
        }
    }

    /// The relaxed value restriction: keeps from generalisation the variables that are not only covariant.
    pub fn restrict(&mut self, ty: TypeId) {
        self.restrict_in(ty, false, &mut FxHashSet::default());
    }

    fn restrict_in(&mut self, ty: TypeId, weak: bool, seen: &mut FxHashSet<(TypeId, bool)>) {
        let ty = self.find(ty);
        if self.level_of(ty) <= self.level || !seen.insert((ty, weak)) {
            return;
        }
        deeper(|| match self.node(ty) {
            node if weak && node.is_flexible() => self.lower_variables(ty, self.level),
            Node::Arrow(_, parameter, row, result) => {
                self.restrict_in(parameter, true, seen);
                self.restrict_in(row, weak, seen);
                self.restrict_in(result, weak, seen);
            }
            Node::Constr(path, arguments) => {
                let declaration = self.type_decl(path);
                for (argument, variance) in arguments.iter().zip(&declaration.variances) {
                    if variance.positive || variance.negative {
                        self.restrict_in(*argument, weak || variance.negative, seen);
                    }
                }
            }
            Node::Record(row) => {
                for field in row.fields {
                    self.restrict_in(field.ty, weak || field.mutable, seen);
                }
            }
            Node::Effect(performed, rest) => {
                for argument in performed.arguments {
                    self.restrict_in(*argument, true, seen);
                }
                self.restrict_in(rest, weak, seen);
            }
            node @ (Node::Package(..) | Node::Apply(..)) => {
                node.for_children(|child| self.restrict_in(child, true, seen))
            }
            node => node.for_children(|child| self.restrict_in(child, weak, seen)),
        });
    }

    /// Brings the variables of a type down to `level`, without asking whether its paths are in scope there.
    pub fn lower_variables(&mut self, ty: TypeId, level: u32) {
        for variable in self.variables_above(level, &[ty]) {
            if self.level_of(variable) != GENERIC {
                self.set_level(variable, level);
            }
        }
    }

    /// Visits each node of the types once, parents first, and goes inside it if `visit` says so.
    pub fn walk(&self, types: &[TypeId], mut visit: impl FnMut(TypeId, Node) -> bool) {
        let mut seen = FxHashSet::default();
        let mut pending: Vec<_> = types.iter().rev().copied().collect();
        while let Some(ty) = pending.pop() {
            let ty = self.find(ty);
            let node = self.node(ty);
            if seen.insert(ty) && visit(ty, node) {
                let first = pending.len();
                node.for_children(|child| pending.push(child));
                pending[first..].reverse();
            }
        }
    }

    /// The flexible nodes of the types, from left to right.
    pub fn variables(&self, types: &[TypeId]) -> Vec<TypeId> {
        let mut found = Vec::new();
        self.walk(types, |ty, node| {
            found.extend(node.is_flexible().then_some(ty));
            true
        });
        found
    }

    pub fn variables_above(&self, level: u32, types: &[TypeId]) -> Vec<TypeId> {
        let mut found = Vec::new();
        if types.iter().any(|ty| self.level_of(*ty) > level) {
            self.walk(types, |ty, node| {
                let above = self.level_of(ty) > level;
                found.extend((above && node.is_flexible()).then_some(ty));
                above
            });
        }
        found
    }

    /// The variables that end the effect rows of the types.
    pub fn row_variables(&self, types: &[TypeId]) -> Vec<TypeId> {
        let mut found = Vec::new();
        self.walk(types, |_, node| {
            if let Node::Arrow(_, _, row, _) | Node::Effect(_, row) = node
                && self.is_var(row)
            {
                found.push(self.find(row));
            }
            true
        });
        found
    }

    /// Makes empty the effect rows that are neither quantified nor decided.
    pub fn close_weak_rows(&mut self, types: &[TypeId]) {
        for row in self.row_variables(types) {
            if self.is_var(row) && self.level_of(row) != GENERIC {
                self.set_node(row, Node::Link(PURE));
            }
        }
    }

    pub fn has_error(&self, types: &[TypeId]) -> bool {
        let mut found = false;
        self.walk(types, |ty, _| {
            found |= ty == ERROR;
            !found
        });
        found
    }

    /// Makes a flexible node rigid, in place. Says whether it was flexible.
    pub fn rigidify(&mut self, ty: TypeId, kind: RigidKind, name: Option<crate::source::Symbol>) -> bool {
        let ty = self.find(ty);
        let rigid = match self.node(ty) {
            Node::Var(own) => Rigid { name: name.or(own), kind, bound: None },
            node if node.is_flexible() => Rigid { name, kind, bound: Some(node) },
            _ => return false,
        };
        self.set_node(ty, Node::Rigid(keep_one(rigid)));
        true
    }

    /// Undoes [`Pool::rigidify`].
    pub fn release(&mut self, ty: TypeId) {
        let ty = self.find(ty);
        if let Node::Rigid(rigid) = self.node(ty) {
            self.set_node(ty, rigid.bound.unwrap_or(Node::Var(rigid.name)));
        }
    }

    /// Rebuilds a type from the leaves up. `replace` may give the outcome for a node, instead of its children.
    pub fn rewrite(
        &mut self,
        ty: TypeId,
        copies: &mut Copies,
        replace: &mut dyn FnMut(&mut Pool, TypeId, &mut Copies) -> Option<TypeId>,
    ) -> TypeId {
        let ty = self.find(ty);
        if let Some(copy) = copies.get(&ty) {
            return *copy;
        }
        match replace(self, ty, copies) {
            Some(copy) => copy,
            None => self.rebuild(ty, self.node(ty), false, copies, &mut |pool, child, copies| {
                pool.rewrite(child, copies, replace)
            }),
        }
    }

    /// `node` with its children mapped, or `ty` itself if nothing `changed`. A weak row keeps its identity.
    pub(super) fn rebuild(
        &mut self,
        ty: TypeId,
        node: Node,
        mut changed: bool,
        copies: &mut Copies,
        map: &mut dyn FnMut(&mut Pool, TypeId, &mut Copies) -> TypeId,
    ) -> TypeId {
        let level = self.level_of(ty);
        let copy = match node {
            Node::Var(_) | Node::Rigid(_) | Node::Quantified(Node::Var(_)) => return ty,
            _ if node.is_flexible() && level != GENERIC => return ty,
            _ if self.may_close_cycle(ty, node) => {
                let copy = self.add_at(Node::Var(None), level);
                self.stand_for(ty, copy, copies);
                let node = deeper(|| node.map_children(|child| map(self, child, copies)));
                self.fill(copy, node);
                copy
            }
            _ => {
                let mut children = Vec::new();
                deeper(|| {
                    node.for_children(|child| {
                        let mapped = map(self, child, copies);
                        changed |= mapped != self.find(child);
                        children.push(mapped);
                    });
                });
                let mut children = children.into_iter();
                if changed { self.add(node.map_children(|child| children.next().unwrap_or(child))) } else { ty }
            }
        };
        copies.insert(ty, copy);
        copy
    }
}

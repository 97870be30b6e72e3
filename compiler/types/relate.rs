//! Questions about two types that change neither: are they equal, and could they be?

use super::*;
use crate::source::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
struct Comparison {
    /// Generic variables may differ, if they correspond one to one.
    rename: bool,
    /// The variables of opened types, which may differ too, each with the pair of types that it was made for.
    opened: FxHashMap<TypeId, (TypeId, TypeId)>,
    forward: FxHashMap<TypeId, TypeId>,
    backward: FxHashMap<TypeId, TypeId>,
    seen: FxHashSet<(TypeId, TypeId)>,
}

impl Pool {
    /// One constructor with the same arguments, which spares expanding it.
    pub(super) fn evidently_equal(&self, left: TypeId, right: TypeId) -> bool {
        let is_same = |(a, b): (&TypeId, &TypeId)| {
            self.find(*a) == self.find(*b)
                || matches!((self.node(*a), self.node(*b)), (Node::Constr(a, []), Node::Constr(b, [])) if a == b)
        };
        let (Node::Constr(a, ours), Node::Constr(b, theirs)) = (self.node(left), self.node(right)) else {
            return false;
        };
        a == b && ours.iter().zip(theirs).all(is_same)
    }

    pub fn equal(&mut self, left: &[TypeId], right: &[TypeId]) -> bool {
        self.equal_all(left, right, &mut Comparison::default())
    }

    /// Equal but for the choice of generic variables.
    pub fn equal_schemes(&mut self, left: &[TypeId], right: &[TypeId]) -> bool {
        self.equal_all(left, right, &mut Comparison { rename: true, ..Comparison::default() })
    }

    fn equal_all(&mut self, left: &[TypeId], right: &[TypeId], state: &mut Comparison) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(a, b)| deeper(|| self.equal_pair(*a, *b, state)))
    }

    /// `t & u` is `t` where the two are equal.
    fn equal_conjunctions(&mut self, left: Types, right: Types, state: &mut Comparison) -> bool {
        match (left, right) {
            ([one], [_, _, ..]) => right.iter().all(|other| self.equal_pair(*one, *other, state)),
            ([_, _, ..], [one]) => left.iter().all(|other| self.equal_pair(*other, *one, state)),
            _ => self.equal_all(left, right, state),
        }
    }

    fn equal_pair(&mut self, left: TypeId, right: TypeId, state: &mut Comparison) -> bool {
        if self.evidently_equal(left, right) && (!state.rename || self.level_of(left) != GENERIC) {
            return true;
        }
        let (left, right) = (self.head(left), self.head(right));
        let nodes = (self.node(left), self.node(right));
        if left == ERROR || right == ERROR || left == right && !state.rename || !state.seen.insert((left, right)) {
            return true;
        }
        if state.seen.len() > MAX_TYPE_SIZE {
            self.overflowed = true;
            return true;
        }
        if self.is_poly(left) || self.is_poly(right) {
            let [(ours, own), (theirs, other)] = [left, right].map(|ty| self.open_at(GENERIC, ty));
            state.opened.extend(own.into_iter().chain(other).map(|variable| (variable, (left, right))));
            return deeper(|| self.equal_pair(ours, theirs, state));
        }
        if nodes.0.is_flexible() || nodes.1.is_flexible() {
            let origin = state.opened.get(&left);
            let renamed = (state.rename || origin.is_some())
                && origin == state.opened.get(&right)
                && nodes.0.is_flexible() == nodes.1.is_flexible()
                && self.level_of(left) == GENERIC
                && self.level_of(right) == GENERIC;
            if !renamed {
                return left == right;
            }
            if *state.forward.entry(left).or_insert(right) != right
                || *state.backward.entry(right).or_insert(left) != left
            {
                return false;
            }
        }
        match nodes {
            (Node::Var(_), Node::Var(_)) | (Node::Pure | Node::Plain, Node::Pure | Node::Plain) => true,
            (Node::Arrow(l1, p1, e1, r1), Node::Arrow(l2, p2, e2, r2)) => {
                self.dialect.labels_agree(l1, l2) && self.equal_all(&[p1, e1, r1], &[p2, e2, r2], state)
            }
            (Node::Tuple(ours), Node::Tuple(theirs)) => self.equal_all(ours, theirs, state),
            (Node::Constr(a, ours), Node::Constr(b, theirs)) => a == b && self.equal_all(ours, theirs, state),
            (Node::Apply(f, x), Node::Apply(g, y)) => self.equal_all(&[f, x], &[g, y], state),
            (Node::Variant(ours), Node::Variant(theirs)) => {
                (ours.closed, ours.tags.len()) == (theirs.closed, theirs.tags.len())
                    && ours.tags.iter().zip(theirs.tags).all(|(a, b)| {
                        (a.name, a.presence, a.constant) == (b.name, b.presence, b.constant)
                            && self.equal_conjunctions(a.types, b.types, state)
                    })
            }
            (Node::Record(ours), Node::Record(theirs)) | (Node::Object(ours), Node::Object(theirs)) => {
                (ours.open, ours.fields.len()) == (theirs.open, theirs.fields.len())
                    && ours
                        .fields
                        .iter()
                        .zip(theirs.fields)
                        .all(|(a, b)| (a.name, a.mutable) == (b.name, b.mutable) && self.equal_pair(a.ty, b.ty, state))
            }
            (Node::Package(a, ours), Node::Package(b, theirs)) => {
                ours.len() == theirs.len()
                    && ours.iter().zip(theirs).all(|(a, b)| a.0 == b.0 && self.equal_pair(a.1, b.1, state))
                    && self.packages_agree(left, right, a, b)
            }
            (Node::Effect(..), Node::Effect(..)) => {
                let ((ours, our_tail), (theirs, their_tail)) = (self.effects(left), self.effects(right));
                ours.len() == theirs.len()
                    && ours.iter().all(|effect| {
                        let other = theirs.iter().find(|other| other.effect == effect.effect);
                        other.is_some_and(|other| self.equal_all(effect.arguments, other.arguments, state))
                    })
                    && self.equal_pair(our_tail, their_tail, state)
            }
            _ => left == right,
        }
    }

    /// False only if no abstraction could hide that the types are equal.
    pub(super) fn compatible(&mut self, left: TypeId, right: TypeId) -> bool {
        self.compatible_pair(left, right, &mut FxHashSet::default())
    }

    fn compatible_all(&mut self, left: &[TypeId], right: &[TypeId], seen: &mut FxHashSet<(TypeId, TypeId)>) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(a, b)| deeper(|| self.compatible_pair(*a, *b, seen)))
    }

    /// Private abbreviations are looked through: whoever defines one can prove it equal to its body.
    fn public_head(&mut self, ty: TypeId) -> Node {
        let mut head = self.head(ty);
        for _ in 0..100 {
            if let Some(bound) = self.bound(head) {
                return bound;
            }
            let Some(inner) = self.expand_private(head) else { break };
            head = self.head(inner);
        }
        self.node(head)
    }

    fn is_opaque(&mut self, node: Node) -> bool {
        match node {
            Node::Constr(path, _) => path >= self.predefined.end && self.type_decl(path).is_abstract(),
            Node::Var(_) | Node::Rigid(_) | Node::Apply(..) | Node::Poly(..) | Node::Error => true,
            _ => false,
        }
    }

    fn compatible_pair(&mut self, left: TypeId, right: TypeId, seen: &mut FxHashSet<(TypeId, TypeId)>) -> bool {
        let heads = (self.head(left), self.head(right));
        if heads.0 == heads.1 || seen.len() > 1000 || !seen.insert(heads) {
            return true;
        }
        match (self.public_head(left), self.public_head(right)) {
            (Node::Constr(a, ours), Node::Constr(b, theirs)) if a == b => {
                let declaration = self.type_decl(a);
                let mut arguments = ours.iter().zip(theirs).zip(&declaration.variances);
                arguments.all(|((a, b), variance)| !variance.injective || self.compatible_pair(*a, *b, seen))
            }
            (ours, theirs) if self.is_opaque(ours) || self.is_opaque(theirs) => true,
            (Node::Constr(a, ours), Node::Constr(b, theirs)) => {
                self.compatible_all(ours, theirs, seen) && self.compatible_definitions(a, b, seen)
            }
            (Node::Arrow(l1, p1, _, r1), Node::Arrow(l2, p2, _, r2)) => {
                let optional = |label| matches!(label, Label::Optional(_));
                (l1 == l2 || !optional(l1) && !optional(l2)) && self.compatible_all(&[p1, r1], &[p2, r2], seen)
            }
            (Node::Tuple(ours), Node::Tuple(theirs)) => self.compatible_all(ours, theirs, seen),
            (Node::Variant(ours), Node::Variant(theirs)) => {
                [(ours, theirs), (theirs, ours)].iter().all(|(ours, theirs)| {
                    ours.tags.iter().filter(|tag| tag.presence == Presence::Present).all(|tag| {
                        match theirs.find(tag.name) {
                            None => !theirs.closed,
                            Some(other) if tag.constant => other.types.is_empty(),
                            Some(other) => {
                                !other.constant
                                    && other.types.iter().all(|ty| self.compatible_pair(tag.types[0], *ty, seen))
                            }
                        }
                    })
                })
            }
            (Node::Object(ours), Node::Object(theirs)) => {
                [(ours, theirs), (theirs, ours)].iter().all(|(ours, theirs)| {
                    ours.fields.iter().all(|method| {
                        theirs
                            .find(method.name)
                            .map_or(theirs.open, |other| deeper(|| self.compatible_pair(method.ty, other.ty, seen)))
                    })
                })
            }
            (Node::Record(row), Node::Constr(..)) | (Node::Constr(..), Node::Record(row)) => row.open,
            (Node::Package(..), Node::Package(..)) | (Node::Record(_), Node::Record(_)) => true,
            _ => false,
        }
    }

    /// Two declarations that read alike may be one type, exported twice.
    fn compatible_definitions(&mut self, left: PathId, right: PathId, seen: &mut FxHashSet<(TypeId, TypeId)>) -> bool {
        let (ours, theirs) = (self.type_decl(left), self.type_decl(right));
        if !seen.insert((TypeId(u32::MAX - left.0), TypeId(u32::MAX - right.0))) {
            return true;
        }
        match (&ours.definition, &theirs.definition) {
            (Definition::Open, Definition::Open) => true,
            (Definition::Record(_, ours), Definition::Record(_, theirs)) => {
                ours.len() == theirs.len()
                    && ours.iter().zip(theirs).all(|(a, b)| {
                        (a.name, a.mutable) == (b.name, b.mutable) && self.compatible_pair(a.ty, b.ty, seen)
                    })
            }
            (Definition::Variant(_, ours), Definition::Variant(_, theirs)) => {
                ours.len() == theirs.len()
                    && ours.iter().zip(theirs).all(|(a, b)| {
                        let parts = |c: &ConstructorDecl| c.parts().chain(c.result).collect::<Vec<_>>();
                        a.name == b.name && self.compatible_all(&parts(a), &parts(b), seen)
                    })
            }
            _ => false,
        }
    }
}

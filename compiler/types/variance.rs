//! How a type depends on its parameters.

use super::*;
use crate::source::deeper;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Variance {
    /// It may occur covariantly.
    pub positive: bool,
    pub negative: bool,
    /// Equal types are sure to have equal arguments here.
    pub injective: bool,
}

impl Variance {
    pub const COVARIANT: Variance = Variance { positive: true, negative: false, injective: true };
    pub const INVARIANT: Variance = Variance { positive: true, negative: true, injective: false };
    /// Under a mutable field.
    pub const STRICT: Variance = Variance { positive: true, negative: true, injective: true };

    pub fn flip(self) -> Variance {
        Variance { positive: self.negative, negative: self.positive, ..self }
    }

    pub fn union(self, other: Variance) -> Variance {
        Variance {
            positive: self.positive || other.positive,
            negative: self.negative || other.negative,
            injective: self.injective || other.injective,
        }
    }

    /// Of a place `inner` within a place `self`.
    pub fn compose(self, inner: Variance) -> Variance {
        Variance {
            positive: self.positive && inner.positive || self.negative && inner.negative,
            negative: self.positive && inner.negative || self.negative && inner.positive,
            injective: self.injective && inner.injective,
        }
    }

    /// Whether it occurs only in ways that `allowed` does.
    pub fn within(self, allowed: Variance) -> bool {
        (allowed.positive || !self.positive) && (allowed.negative || !self.negative)
    }
}

impl Pool {
    /// How each node occurs in the types, which stand at the given variances.
    pub fn occurrences(&mut self, roots: &[(TypeId, Variance)]) -> FxHashMap<TypeId, Variance> {
        let mut seen = FxHashSet::default();
        for (ty, variance) in roots {
            self.occur(*ty, *variance, &mut seen);
        }
        let mut found = FxHashMap::<TypeId, Variance>::default();
        for (ty, variance) in seen {
            let known = found.entry(ty).or_default();
            *known = known.union(variance);
        }
        found
    }

    fn occur(&mut self, ty: TypeId, variance: Variance, seen: &mut FxHashSet<(TypeId, Variance)>) {
        let ty = self.find(ty);
        if !seen.insert((ty, variance)) {
            return;
        }
        let strict = variance.compose(Variance::STRICT);
        deeper(|| match self.node(ty) {
            Node::Arrow(_, parameter, row, result) => {
                self.occur(parameter, variance.flip(), seen);
                self.occur(row, variance, seen);
                self.occur(result, variance, seen);
            }
            Node::Constr(path, arguments) => {
                let declaration = self.type_decl(path);
                for (argument, inner) in arguments.iter().zip(&declaration.variances) {
                    self.occur(*argument, variance.compose(*inner), seen);
                }
            }
            Node::Record(row) => {
                for field in row.fields {
                    self.occur(field.ty, if field.mutable { strict } else { variance }, seen);
                }
            }
            Node::Variant(row) => {
                for tag in row.tags {
                    let injective = variance.injective && tag.presence == Presence::Present;
                    for ty in tag.types {
                        self.occur(*ty, Variance { injective, ..variance }, seen);
                    }
                }
            }
            Node::Effect(performed, rest) => {
                for argument in performed.arguments {
                    self.occur(*argument, strict, seen);
                }
                // The effect hides its namesakes in the rest, so the row does not tell what that is.
                self.occur(rest, Variance { injective: false, ..variance }, seen);
            }
            node @ Node::Apply(..) => {
                node.for_children(|child| self.occur(child, variance.compose(Variance::INVARIANT), seen))
            }
            node @ Node::Package(..) => node.for_children(|child| self.occur(child, strict, seen)),
            node => node.for_children(|child| self.occur(child, variance, seen)),
        });
    }

    /// For each variable that ends a row in the types, the effects that hide their namesakes in it, once for each such
    /// row. With `injective`, only in the parts that the types are sure to tell.
    pub fn hiding_effects(&mut self, types: &[TypeId], injective: bool) -> Vec<(TypeId, Vec<EffectId>)> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), types.to_vec());
        while let Some(ty) = pending.pop() {
            let head = self.head(ty);
            match self.node(head) {
                _ if seen.len() > MAX_TYPE_SIZE || !seen.insert(head) => {}
                Node::Var(_) | Node::Effect(..) => {
                    let (effects, tail) = self.effects(head);
                    pending.extend(effects.iter().flat_map(|effect| effect.arguments));
                    found.push((tail, effects.iter().map(|effect| effect.effect).collect()));
                }
                Node::Constr(path, arguments) if injective => {
                    let declaration = self.type_decl(path);
                    pending.extend(
                        arguments
                            .iter()
                            .zip(&declaration.variances)
                            .filter(|(_, variance)| variance.injective)
                            .map(|(ty, _)| ty),
                    );
                }
                Node::Apply(..) if injective => {}
                node => node.for_children(|child| pending.push(child)),
            }
        }
        found
    }
}

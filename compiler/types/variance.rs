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
                self.occur(rest, variance, seen);
            }
            node @ Node::Apply(..) => {
                node.for_children(|child| self.occur(child, variance.compose(Variance::INVARIANT), seen))
            }
            node @ Node::Package(..) => node.for_children(|child| self.occur(child, strict, seen)),
            node => node.for_children(|child| self.occur(child, variance, seen)),
        });
    }
}

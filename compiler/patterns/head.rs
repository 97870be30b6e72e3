//! What the outermost form of a pattern asks of a value.

use super::tag_hash;
use crate::source::Symbol;
use crate::typing::Checker;
use crate::typing::tree::*;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    /// Every value of the type has it: a tuple, a record, a lazy value.
    Only,
    Immediate(i64),
    /// A block with this tag.
    Block(i64),
    /// A polymorphic variant that has an argument.
    Tagged(i64),
    Length(i64),
    /// The bits of a float, or a boxed integer.
    Number(i64),
    String(Vec<u8>),
    /// The extension constructor of the first row.
    Extension,
}

impl Head {
    pub fn of_constant(constant: &Constant) -> Head {
        match *constant {
            Constant::Int(number) => Head::Immediate(number),
            Constant::Char(code) => Head::Immediate(code.into()),
            Constant::Int32(number) => Head::Number(number.into()),
            Constant::Int64(number) | Constant::Nativeint(number) => Head::Number(number),
            // Adding zero turns `-0.` into `0.`, which matches the same values.
            Constant::Float(number) => Head::Number((number + 0.0).to_bits() as i64),
            Constant::String(ref text) => Head::String(text.clone()),
        }
    }

    pub fn of_constructor(constructor: &ConstructorLayout) -> Head {
        match constructor.repr {
            ConstructorRepr::Constant(number) => Head::Immediate(number.into()),
            ConstructorRepr::Block(tag) | ConstructorRepr::Inline(tag) => Head::Block(tag.into()),
            ConstructorRepr::Unboxed => Head::Only,
        }
    }
}

/// Which part of a value a subpattern looks at.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Key {
    Index(usize),
    RowField(Symbol),
}

/// The heads of the values that a pattern may match. It is no variable, alias or or-pattern.
pub fn heads(pattern: &Pattern) -> Vec<Head> {
    vec![match &pattern.kind {
        PatternKind::Interval(low, high) => return (*low..=*high).map(|code| Head::Immediate(code.into())).collect(),
        PatternKind::Constant(constant) => Head::of_constant(constant),
        PatternKind::Construct(Constructor::Variant(layout, index), _) => {
            Head::of_constructor(&layout.constructors[*index])
        }
        PatternKind::Construct(Constructor::Extension { .. }, _) => Head::Extension,
        PatternKind::Variant(name, None) => Head::Immediate(tag_hash(*name)),
        PatternKind::Variant(name, Some(_)) => Head::Tagged(tag_hash(*name)),
        PatternKind::Array(elements) => Head::Length(elements.len() as i64),
        _ => Head::Only,
    }]
}

/// Whether the test that `first` calls for also tells if `other` has its head.
///
/// Under different GADT equations two patterns for one part may have different types. Two names for extension
/// constructors may stand for the same one.
pub fn decided_together(first: &Pattern, other: &Pattern) -> bool {
    use PatternKind as P;
    use std::mem::discriminant;
    match (&first.kind, &other.kind) {
        (P::Interval(..) | P::Constant(Constant::Char(_)), P::Interval(..) | P::Constant(Constant::Char(_))) => true,
        (P::Constant(a), P::Constant(b)) => discriminant(a) == discriminant(b),
        (P::Construct(Constructor::Variant(a, _), _), P::Construct(Constructor::Variant(b, _), _)) => {
            std::rc::Rc::ptr_eq(a, b) || a.constructors.iter().map(form).eq(b.constructors.iter().map(form))
        }
        (
            P::Construct(Constructor::Extension { slot: a, .. }, _),
            P::Construct(Constructor::Extension { slot: b, .. }, _),
        ) => a == b,
        (P::Construct(..), _) => false,
        (P::Tuple(a), P::Tuple(b)) => a.len() == b.len(),
        (P::Record(a, _), P::Record(b, _)) => a.repr == b.repr && a.fields.len() == b.fields.len(),
        (a, b) => discriminant(a) == discriminant(b),
    }
}

fn form(constructor: &ConstructorLayout) -> (ConstructorRepr, usize) {
    (constructor.repr, constructor.arity)
}

/// Whether every value of the pattern's type has one of these heads.
pub fn cover_type<A, B>(checker: &Checker, pattern: &Pattern, heads: &[(Head, A, B)]) -> bool {
    match &pattern.kind {
        PatternKind::Interval(..) | PatternKind::Constant(Constant::Char(_)) => heads.len() == 256,
        PatternKind::Construct(Constructor::Variant(layout, _), _) => heads.len() == layout.constructors.len(),
        PatternKind::Variant(..) => checker.tags(pattern.ty).is_some_and(|tags| {
            tags.len() <= heads.len()
                && tags.iter().all(|&(name, _)| {
                    let hash = tag_hash(name);
                    heads.iter().any(|found| matches!(found.0, Head::Immediate(n) | Head::Tagged(n) if n == hash))
                })
        }),
        _ => heads[0].0 == Head::Only,
    }
}

/// The subpatterns that look at something, from left to right. `lazy _` forces its value too.
pub fn parts(pattern: &Pattern) -> Vec<(Key, &Pattern)> {
    let mut all: Vec<(Key, &Pattern)> = match &pattern.kind {
        PatternKind::Lazy(inner) => return vec![(Key::Index(0), inner)],
        PatternKind::Record(_, fields) => fields.iter().map(|(index, inner)| (Key::Index(*index), inner)).collect(),
        PatternKind::RowRecord(fields) => fields.iter().map(|(name, _, inner)| (Key::RowField(*name), inner)).collect(),
        _ => pattern.subpatterns().into_iter().enumerate().map(|(index, inner)| (Key::Index(index), inner)).collect(),
    };
    all.retain(|(_, inner)| !matches!(inner.kind, PatternKind::Any));
    all
}

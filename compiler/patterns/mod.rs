//! Facts about typed patterns that both the warnings and the match compiler need.

pub mod head;

use crate::source::deeper;
pub use crate::types::tag_hash;
use crate::typing::tree::*;

fn contains(pattern: &Pattern, wanted: fn(&PatternKind) -> bool) -> bool {
    wanted(&pattern.kind) || pattern.subpatterns().into_iter().any(|inner| deeper(|| contains(inner, wanted)))
}

/// Whether matching it may teach the checker an equation between types.
pub fn refines_types(pattern: &Pattern) -> bool {
    contains(pattern, |kind| match kind {
        PatternKind::Construct(Constructor::Variant(layout, _), _) => layout.generalized,
        other => matches!(other, PatternKind::Construct(..)),
    })
}

pub fn names_constructor(pattern: &Pattern) -> bool {
    contains(pattern, |kind| matches!(kind, PatternKind::Construct(..)))
}

/// The variables that a pattern binds, with their types.
pub fn binders(pattern: &Pattern, found: &mut Vec<(Binder, TypeId)>) {
    if let PatternKind::Var(binder) | PatternKind::Alias(_, binder) = pattern.kind {
        found.push((binder, pattern.ty));
    }
    let limit = if matches!(pattern.kind, PatternKind::Or(_)) { 1 } else { usize::MAX };
    for inner in pattern.subpatterns().into_iter().take(limit) {
        deeper(|| binders(inner, found));
    }
}

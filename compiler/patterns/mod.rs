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

/// Whether it looks at a field or an element that may be assigned.
pub fn reads_mutable(pattern: &Pattern) -> bool {
    contains(pattern, |kind| match kind {
        PatternKind::Record(layout, fields) => fields.iter().any(|(index, _)| layout.fields[*index].mutable),
        PatternKind::Array(elements) => !elements.is_empty(),
        other => matches!(other, PatternKind::RowRecord(_)),
    })
}

pub fn forces(pattern: &Pattern) -> bool {
    contains(pattern, |kind| matches!(kind, PatternKind::Lazy(_)))
}

/// False only if no value matches both.
pub fn may_overlap(left: &Pattern, right: &Pattern) -> bool {
    deeper(|| match (&left.kind, &right.kind) {
        (PatternKind::Any | PatternKind::Var(_), _) => true,
        (PatternKind::Alias(inner, _), _) => may_overlap(inner, right),
        (PatternKind::Or(alternatives), _) => alternatives.iter().any(|alternative| may_overlap(alternative, right)),
        (_, PatternKind::Any | PatternKind::Var(_) | PatternKind::Alias(..) | PatternKind::Or(_)) => {
            may_overlap(right, left)
        }
        _ if !head::decided_together(left, right) => true,
        _ => {
            let (heads, parts) = (head::heads(right), head::parts(right));
            let agrees = |(key, ours)| parts.iter().all(|&(other, theirs)| other != key || may_overlap(ours, theirs));
            head::heads(left).iter().any(|head| heads.contains(head)) && head::parts(left).into_iter().all(agrees)
        }
    })
}

pub fn names_constructor(pattern: &Pattern) -> bool {
    contains(pattern, |kind| matches!(kind, PatternKind::Construct(..)))
}

pub fn names_out_of_memory(pattern: &Pattern) -> bool {
    contains(
        pattern,
        |kind| matches!(kind, PatternKind::Construct(Constructor::Extension { name, .. }, _) if name.as_str() == "Out_of_memory"),
    )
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

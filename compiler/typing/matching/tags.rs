//! Decides which polymorphic variant types a match closes.
//!
//! A row stays open, with the matched tags present, if the cases would be exhaustive whatever other tags it had.
//! Otherwise it is closed over the matched tags.

use crate::types::{Presence, Tag, VariantRow, keep};
use crate::typing::prelude::*;

/// The patterns still to match, the next one last. `None` is a wildcard.
pub type Row<'a> = Vec<Option<&'a Pattern>>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    /// The only form that values of its type have.
    Product,
    /// An index, out of so many.
    Constructor(usize, usize),
    Tag(Symbol),
    /// One of endlessly many.
    Other(String),
}

/// The rows whose next pattern has one head, with patterns for its parts in place of that.
struct Group<'a> {
    head: Head,
    arity: usize,
    rows: Vec<Row<'a>>,
}

pub fn split(pattern: &Pattern) -> (Head, Vec<Option<&Pattern>>) {
    let all = |parts| Vec::from_iter(<&[Pattern]>::into_iter(parts).map(Some));
    match &pattern.kind {
        PatternKind::Tuple(parts) => (Head::Product, all(parts)),
        PatternKind::Lazy(inner) => (Head::Product, vec![Some(inner)]),
        PatternKind::Record(layout, parts) => {
            let part = |index| parts.iter().find(|part| part.0 == index).map(|part| &part.1);
            (Head::Product, (0..layout.fields.len()).map(part).collect())
        }
        PatternKind::Construct(Constructor::Variant(layout, index), parts) => {
            (Head::Constructor(*index, layout.constructors.len()), all(parts))
        }
        PatternKind::Construct(Constructor::Extension { slot, .. }, parts) => {
            (Head::Other(format!("{slot:?}")), all(parts))
        }
        PatternKind::Variant(tag, argument) => (Head::Tag(*tag), argument.iter().map(|part| Some(&**part)).collect()),
        PatternKind::Array(parts) => (Head::Other(parts.len().to_string()), all(parts)),
        PatternKind::RowRecord(fields) => (Head::Product, fields.iter().map(|field| Some(&field.2)).collect()),
        other => (Head::Other(format!("{other:?}")), Vec::new()),
    }
}

/// The rows with or-patterns in first place multiplied out, and variables there made wildcards.
pub fn flatten(mut rows: Vec<Row>) -> Vec<Row> {
    let mut flat = Vec::new();
    while let Some(mut row) = rows.pop() {
        let firsts = match row.last().copied().flatten().map(|pattern| &pattern.kind) {
            Some(PatternKind::Any | PatternKind::Var(_)) => vec![None],
            Some(PatternKind::Alias(inner, _)) => vec![Some(&**inner)],
            Some(PatternKind::Or(alternatives)) => alternatives.iter().map(Some).collect(),
            _ => {
                flat.push(row);
                continue;
            }
        };
        row.pop();
        rows.extend(firsts.into_iter().map(|first| [&row[..], &[first]].concat()));
    }
    flat
}

impl Typer {
    /// The type to check patterns against: tags that are only possible are forgotten, so that each match states its own
    /// demands of them. It is unified with `matched` once its tags are settled.
    pub fn loosened(&mut self, matched: Expected) -> Expected {
        let is_uncertain =
            |node| matches!(node, Node::Variant(row) if row.tags.iter().any(|tag| tag.presence == Presence::Possible));
        let (mut uncertain, mut budget) = (false, 200);
        self.pool.walk(&[matched.ty], |_, node| {
            uncertain |= is_uncertain(node);
            budget -= 1;
            budget > 0 && matches!(node, Node::Tuple(_) | Node::Constr(..))
        });
        if !uncertain {
            return matched;
        }
        matched.part(self.pool.rewrite(matched.ty, &mut Copies::default(), &mut |pool, ty, _| match pool.node(ty) {
            node @ Node::Variant(row) if is_uncertain(node) => Some(
                pool.variant(row.tags.iter().filter(|tag| tag.presence == Presence::Present).copied().collect(), false),
            ),
            Node::Tuple(_) | Node::Constr(..) => None,
            _ => Some(ty),
        }))
    }

    pub fn settle_tags(&mut self, patterns: &[&Pattern]) {
        self.press(patterns.iter().map(|pattern| vec![Some(*pattern)]).collect(), true, &mut 200_000);
        let mut pending = patterns.to_vec();
        while let Some(pattern) = pending.pop() {
            if matches!(pattern.kind, PatternKind::Variant(..)) {
                let presence = |row: VariantRow| if row.closed { Presence::Possible } else { Presence::Present };
                self.change_row(pattern.ty, |row| {
                    let settle = |tag: &Tag| {
                        if tag.presence == Presence::Matched { Tag { presence: presence(row), ..*tag } } else { *tag }
                    };
                    row.tags
                        .iter()
                        .any(|tag| tag.presence == Presence::Matched)
                        .then(|| VariantRow { tags: keep(row.tags.iter().map(settle).collect()), ..row })
                });
            }
            match &pattern.kind {
                PatternKind::Alias(inner, _) => pending.push(inner),
                PatternKind::Or(alternatives) => pending.extend(alternatives),
                PatternKind::Any | PatternKind::Var(_) => {}
                _ => pending.extend(split(pattern).1.into_iter().flatten()),
            }
        }
    }

    fn change_row(&mut self, ty: TypeId, change: impl FnOnce(VariantRow) -> Option<VariantRow>) {
        let head = self.pool.head(ty);
        if let Node::Variant(row) = self.pool.node(head)
            && !row.is_static()
            && let Some(row) = change(row)
        {
            self.pool.set_node(head, Node::Variant(row));
        }
    }

    /// Whether the rows are exhaustive. With `closing`, closes the types that must be closed to make them so;
    /// without, supposes them closed.
    fn press(&mut self, rows: Vec<Row>, closing: bool, fuel: &mut usize) -> bool {
        *fuel = fuel.saturating_sub(rows.len());
        if rows.first().is_none_or(Vec::is_empty) || *fuel == 0 {
            return !rows.is_empty();
        }
        let mut groups = Vec::<Group>::new();
        let mut indices = FxHashMap::default();
        let mut default = Vec::new();
        let mut ty = ERROR;
        for mut row in flatten(rows) {
            let Some(pattern) = row.pop().flatten() else {
                default.push(row);
                continue;
            };
            ty = pattern.ty;
            let (head, mut parts) = split(pattern);
            let index = *indices.entry(head.clone()).or_insert(groups.len());
            if index == groups.len() {
                groups.push(Group { head, arity: parts.len(), rows: Vec::new() });
            }
            parts.resize(groups[index].arity, None);
            row.extend(parts.into_iter().rev());
            groups[index].rows.push(row);
        }
        let is_flexible = self.pool.head_node(ty).is_flexible();
        let covers = |row: Option<VariantRow>, suppose_closed: bool| match groups.first().map(|group| &group.head) {
            Some(Head::Product) => true,
            Some(Head::Constructor(_, count)) => groups.len() == *count,
            Some(Head::Tag(_)) => row.is_some_and(|row| {
                let free = suppose_closed && is_flexible;
                let is_covered = |tag: &Tag| {
                    free && tag.presence == Presence::Possible || indices.contains_key(&Head::Tag(tag.name))
                };
                (row.closed || free) && row.tags.iter().all(is_covered)
            }),
            _ => false,
        };
        let row = self.pool.variant_row(ty);
        let (complete, completable) = (covers(row, !closing), covers(row, true));
        if groups.is_empty() || !complete && !closing {
            return deeper(|| self.press(default, closing, fuel));
        }
        let mut exhaustive = true;
        for Group { arity, mut rows, .. } in groups {
            // Values that no head here matches need the default rows whatever the others do.
            if !completable {
                rows.clear();
            }
            rows.extend(default.iter().map(|row| [&row[..], &vec![None; arity]].concat()));
            exhaustive &= deeper(|| self.press(rows, closing, fuel));
            if !completable {
                break;
            }
        }
        if !complete && row.is_some() && is_flexible && !deeper(|| self.press(default, false, fuel)) {
            let kept =
                |row: VariantRow| row.tags.iter().filter(|tag| tag.presence != Presence::Possible).copied().collect();
            self.change_row(ty, |row| Some(VariantRow { tags: keep(kept(row)), closed: true }));
        }
        exhaustive
    }
}

//! Matches in which a guard, or forcing a lazy value, could change what is looked at later.
//!
//! When each mutable field is read then shows, so these follow `ocamlopt`. It takes the parts of the value from left
//! to right. For each it splits the rows into groups that one test decides, and tries the groups in turn. A part is
//! read when its group comes to it, and again by each later group.

use super::{Part, Row, Subject, Tree};
use crate::ir::{Atom, BlockId};
use crate::patterns::head::{self, Head, Key};
use crate::patterns::{forces, may_overlap, reads_mutable};
use crate::source::deeper;
use crate::typing::tree::*;

/// A part of the value that is still to come. One that no row looks at is not read, but may end a group all the same.
#[derive(Clone, Copy)]
struct Column<'t> {
    part: Part,
    key: Key,
    read: Option<Read<'t>>,
}

/// What `inner` looks at, within `pattern`, which has matched `parent`.
#[derive(Clone, Copy)]
struct Read<'t> {
    parent: Part,
    pattern: &'t Pattern,
    inner: &'t Pattern,
}

impl<'t> Row<'t> {
    fn pattern(&self, part: Part) -> Option<&'t Pattern> {
        self.position(part).map(|position| self.tests[position].1)
    }

    /// Whether one value might match both. They have made the same tests so far.
    fn may_overlap(&self, other: &Row) -> bool {
        self.tests.iter().all(|&(part, ours)| other.pattern(part).is_none_or(|theirs| may_overlap(ours, theirs)))
    }
}

/// Whether the test that a group's first row makes of a part also serves a row with the `other` pattern for it.
fn joins(first: Option<&Pattern>, other: Option<&Pattern>) -> bool {
    match (first, other) {
        (Some(Pattern { kind: PatternKind::Or(_), .. }), _) | (None, Some(_)) => false,
        (Some(first), Some(other)) => head::decided_together(first, other),
        (Some(first), None) => head::heads(first) == [Head::Only],
        (None, None) => true,
    }
}

impl<'t> Tree<'_, 't> {
    pub fn may_interfere(&self, rows: &[Row]) -> bool {
        let has = |row: &Row, test: fn(&Pattern) -> bool| row.tests.iter().any(|(_, pattern)| test(pattern));
        let Some(first) = rows.iter().position(|row| self.is_guarded(row) || has(row, forces)) else { return false };
        rows[first + usize::from(!has(&rows[first], forces))..].iter().any(|row| has(row, reads_mutable))
    }

    pub fn compile_in_order(&mut self, rows: Vec<Row<'t>>, unmatched: BlockId) {
        self.in_groups(rows, 0, &[], unmatched);
    }

    /// The next of the columns is the last.
    fn next_column(&mut self, rows: Vec<Row<'t>>, columns: &[Column<'t>], unmatched: BlockId) {
        let Some((column, later)) = columns.split_last() else { return self.compile(rows, unmatched) };
        if let Some(Read { parent, pattern, inner }) = column.read {
            self.subjects[column.part] = Subject::Value(self.load(parent, pattern, column.key, inner));
        }
        deeper(|| self.in_groups(rows, column.part, later, unmatched));
    }

    fn in_groups(&mut self, rows: Vec<Row<'t>>, part: Part, later: &[Column<'t>], unmatched: BlockId) {
        let mut waiting = Vec::new();
        for row in rows {
            self.expand(row, part, &mut waiting);
        }
        while !waiting.is_empty() {
            let mut rows = std::mem::take(&mut waiting).into_iter();
            let mut group = Vec::from_iter(rows.next());
            let first = group[0].pattern(part);
            let mut rows = rows.peekable();
            while let Some(row) = rows.next() {
                let is_last_resort = rows.peek().is_none() && row.tests.is_empty();
                let may_pass = !is_last_resort && waiting.iter().all(|earlier| !row.may_overlap(earlier));
                if may_pass && joins(first, row.pattern(part)) { group.push(row) } else { waiting.push(row) }
            }
            let next = self.lowerer.ir.block(&[]);
            match first {
                None => self.next_column(group, later, next),
                Some(Pattern { kind: PatternKind::Or(_), .. }) => {
                    self.choose_alternative(&mut group[0], next);
                    self.next_column(group, later, next);
                }
                Some(first) => self.test_group(&group, part, first, later, next),
            }
            self.lowerer.ir.enter(next);
        }
        self.lowerer.ir.jump(unmatched, &[]);
    }

    fn test_group(&mut self, rows: &[Row<'t>], part: Part, first: &'t Pattern, later: &[Column<'t>], next: BlockId) {
        let branches = self.sort(rows, part, first);
        let default = (!head::cover_type(self.lowerer.checker, first, &branches.heads)).then_some(next);
        // The characters of an interval have the same rows, and share a branch.
        let (mut targets, mut distinct) = (Vec::new(), Vec::<(BlockId, &[usize])>::new());
        for (head, pattern, own) in &branches.heads {
            let shared = distinct.iter().find(|(_, rows)| rows == own).map(|(block, _)| *block);
            let block = shared.unwrap_or_else(|| self.lowerer.ir.block(&[]));
            distinct.extend(shared.is_none().then_some((block, &own[..])));
            targets.push((head.clone(), *pattern, block));
        }
        self.switch(part, &targets, default);
        for (block, own) in distinct {
            self.lowerer.ir.enter(block);
            let mut indices = [own, &branches.others].concat();
            indices.sort_unstable();
            let mut columns = Vec::new();
            let opened = indices.iter().map(|&index| self.open(rows[index].clone(), part, &mut columns)).collect();
            columns.sort_by_key(|column| std::cmp::Reverse(column.key));
            self.next_column(opened, &[later, &columns].concat(), next);
        }
    }

    /// The row with its test of `parent` replaced by tests of that one's parts, which are added to the columns.
    fn open(&mut self, mut row: Row<'t>, parent: Part, columns: &mut Vec<Column<'t>>) -> Row<'t> {
        let Some(position) = row.position(parent) else { return row };
        let (_, pattern) = row.tests.remove(position);
        let width = match &pattern.kind {
            PatternKind::Record(layout, _) => layout.fields.len(),
            PatternKind::RowRecord(_) => 0,
            _ => pattern.subpatterns().len(),
        };
        for index in columns.len()..width {
            columns.push(Column { part: self.add_subject(Atom::UNIT), key: Key::Index(index), read: None });
        }
        for (key, inner) in head::parts(pattern) {
            let index = columns.iter().position(|column| column.key == key).unwrap_or_else(|| {
                columns.push(Column { part: self.add_subject(Atom::UNIT), key, read: None });
                columns.len() - 1
            });
            columns[index].read.get_or_insert(Read { parent, pattern, inner });
            row.add(position, columns[index].part, inner);
        }
        row
    }
}

//! Which values a match misses, and which of its cases nothing reaches.
//!
//! It splits the values by the heads that the patterns name, until one case matches all that are left, or none does.

use super::example::{self, Fact, Part, Parts};
use crate::patterns::head::{self, Head};
use crate::source::{Span, deeper};
use crate::typing::Checker;
use crate::typing::tree::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The question is NP-hard, so after handling this many rows it is left unanswered.
const FUEL: usize = 2_000_000;

pub struct Clause<'t> {
    pub pattern: &'t Pattern,
    pub is_guarded: bool,
    pub is_refutation: bool,
}

pub struct Coverage {
    /// A value that no clause matches, as a pattern.
    pub missing: Option<String>,
    pub unused_cases: Vec<Span>,
    pub unused_alternatives: Vec<Span>,
}

#[derive(Clone)]
struct Row<'t> {
    /// The next to make is the last.
    tests: Vec<(Part, &'t Pattern)>,
    /// The alternatives of or-patterns that this row stands for.
    chosen: Vec<*const Pattern>,
    clause: usize,
}

impl<'t> Row<'t> {
    fn add(&mut self, position: usize, part: Part, mut pattern: &'t Pattern) {
        while let PatternKind::Alias(inner, _) = &pattern.kind {
            pattern = inner;
        }
        if !matches!(pattern.kind, PatternKind::Any | PatternKind::Var(_)) {
            self.tests.insert(position, (part, pattern));
        }
    }

    fn test(&self, part: Part) -> Option<(usize, &'t Pattern)> {
        self.tests.iter().rposition(|test| test.0 == part).map(|position| (position, self.tests[position].1))
    }
}

struct Search<'a, 't> {
    checker: &'a Checker,
    clauses: &'a [Clause<'t>],
    parts: Parts,
    /// What is known of the values being looked at.
    facts: Vec<(Part, Fact<'t>)>,
    reached: FxHashSet<*const Pattern>,
    missing: Option<String>,
    fuel: usize,
}

pub fn check(checker: &Checker, clauses: &[Clause]) -> Option<Coverage> {
    let rows = clauses.iter().enumerate().map(|(index, clause)| {
        let mut row = Row { tests: Vec::new(), chosen: vec![clause.pattern], clause: index };
        row.add(0, 0, clause.pattern);
        row
    });
    let (parts, reached) = Default::default();
    let mut search = Search { checker, clauses, parts, facts: Vec::new(), reached, missing: None, fuel: FUEL };
    search.explore(rows.collect())?;
    let mut coverage = Coverage { missing: search.missing, unused_cases: Vec::new(), unused_alternatives: Vec::new() };
    for clause in clauses.iter().filter(|clause| !clause.is_refutation) {
        match search.reached.contains(&std::ptr::from_ref(clause.pattern)) {
            true => unused_alternatives(clause.pattern, &search.reached, &mut coverage.unused_alternatives),
            false => coverage.unused_cases.push(clause.pattern.span),
        }
    }
    Some(coverage)
}

fn unused_alternatives(pattern: &Pattern, reached: &FxHashSet<*const Pattern>, found: &mut Vec<Span>) {
    for inner in pattern.subpatterns() {
        if !matches!(pattern.kind, PatternKind::Or(_)) || reached.contains(&std::ptr::from_ref(inner)) {
            deeper(|| unused_alternatives(inner, reached, found));
        } else if inner.span != pattern.span {
            found.push(inner.span);
        }
    }
}

fn expand<'t>(mut row: Row<'t>, part: Part, rows: &mut Vec<Row<'t>>) {
    let Some((position, Pattern { kind: PatternKind::Or(alternatives), .. })) = row.test(part) else {
        return rows.push(row);
    };
    row.tests.remove(position);
    for alternative in alternatives {
        let mut copy = row.clone();
        copy.chosen.push(alternative);
        copy.add(position, part, alternative);
        deeper(|| expand(copy, part, rows));
    }
}

impl<'t> Search<'_, 't> {
    /// `None` when the fuel runs out.
    fn explore(&mut self, rows: Vec<Row<'t>>) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1 + rows.iter().map(|row| 1 + row.tests.len() / 8).sum::<usize>())?;
        let mut rows = rows.into_iter();
        while let Some(first) = rows.as_slice().first() {
            if let Some(&(part, _)) = first.tests.last() {
                let mut expanded = Vec::new();
                for row in rows {
                    expand(row, part, &mut expanded);
                }
                return deeper(|| self.split(expanded, part));
            }
            self.reached.extend(&first.chosen);
            if !self.clauses[first.clause].is_guarded {
                return Some(());
            }
            rows.next();
        }
        if self.missing.is_none() && self.facts.iter().all(|(_, fact)| !matches!(fact, Fact::Doubtful)) {
            self.missing = Some(example::text(&self.facts, &self.parts));
        }
        Some(())
    }

    fn split(&mut self, rows: Vec<Row<'t>>, part: Part) -> Option<()> {
        let Some((_, first)) = rows[0].test(part) else { return self.explore(rows) };
        let mut heads: Vec<(Head, &Pattern, Vec<usize>)> = Vec::new();
        let (mut known, mut others) = (FxHashMap::default(), Vec::new());
        for (index, row) in rows.iter().enumerate() {
            let Some((_, pattern)) = row.test(part).filter(|(_, pattern)| head::decided_together(first, pattern))
            else {
                others.push(index);
                continue;
            };
            for head in head::heads(pattern) {
                let slot = *known.entry(head.clone()).or_insert(heads.len());
                if slot == heads.len() {
                    heads.push((head, pattern, Vec::new()));
                }
                heads[slot].2.push(index);
            }
        }
        if !head::cover_type(self.checker, first, &heads) {
            let fact = example::absent(self.checker, first, |head| known.contains_key(head));
            self.assume(part, fact, others.iter().map(|&index| rows[index].clone()).collect())?;
        }
        others.retain(|&index| rows[index].test(part).is_none());
        for (head, pattern, mut own) in heads {
            own.extend(&others);
            own.sort_unstable();
            let remaining = own.into_iter().map(|index| self.take_apart(rows[index].clone(), part)).collect();
            self.assume(part, Fact::Has(head, pattern), remaining)?;
        }
        Some(())
    }

    fn assume(&mut self, part: Part, fact: Fact<'t>, rows: Vec<Row<'t>>) -> Option<()> {
        self.facts.push((part, fact));
        let finished = self.explore(rows);
        self.facts.pop();
        finished
    }

    fn take_apart(&mut self, mut row: Row<'t>, part: Part) -> Row<'t> {
        if let Some((position, pattern)) = row.test(part) {
            row.tests.remove(position);
            for (key, inner) in head::parts(pattern) {
                let fresh = self.parts.len() + 1;
                row.add(position, *self.parts.entry((part, key)).or_insert(fresh), inner);
            }
        }
        row
    }
}

//! Pattern matching, as decision trees.
//!
//! A row is what is left to test of one case. The first test of the first row is always made next, so tests go from
//! left to right, and none comes before the GADT constructor that justifies it. Each part of the value is loaded
//! once. Where a guard could change one, `in_order` decides when it is read.
//!
//! A tree copies rows into several branches, which could make it exponential. Copies draw on a budget in proportion
//! to the source; past that, rows are tried in groups, one after another, which may repeat a test but copies nothing.

mod in_order;
mod switch;

use super::Lowerer;
use crate::ir::{Atom, BlockId, ShapeId};
use crate::patterns::head::{self, Head};
use crate::patterns::{binders, refines_types};
use crate::source::{Span, deeper};
use crate::typing::tree::*;
use rustc_hash::FxHashMap;

const BUDGET: usize = 200;
const BUDGET_PER_CASE: usize = 8;
/// What copying a guard costs, in rows.
const GUARD_COST: usize = 10;

#[derive(Clone)]
pub enum Subject {
    Value(Atom),
    /// A tuple that has not been built.
    Parts(Vec<Atom>),
}

/// The right side of a case.
pub struct Arm<'t> {
    guard: Option<&'t Expr>,
    body: Option<&'t Expr>,
    /// Made when a row first reaches it: its block, and the variable that each parameter stands for.
    entry: Option<(BlockId, Vec<(VarId, Atom)>)>,
}

impl<'t> Arm<'t> {
    pub fn new(guard: Option<&'t Expr>, body: &'t Expr) -> Arm<'t> {
        Arm { guard, body: Some(body), entry: None }
    }

    /// What one of its variables will be bound to, once a row has reached it.
    pub fn variable(&self, wanted: VarId) -> Option<Atom> {
        let (_, variables) = self.entry.as_ref()?;
        variables.iter().find(|&&(variable, _)| variable == wanted).map(|&(_, value)| value)
    }

    fn bare() -> Arm<'t> {
        Arm { guard: None, body: None, entry: None }
    }
}

/// An index into [`Tree::subjects`].
type Part = usize;

#[derive(Clone, Default)]
struct Row<'t> {
    /// The next to make is the last. None is a variable, an alias or `_`.
    tests: Vec<(Part, &'t Pattern)>,
    bindings: Vec<(VarId, TypeId, Part)>,
    arm: usize,
}

impl<'t> Row<'t> {
    /// Adds a test at a position among the others. Variables are bound at once.
    fn add(&mut self, position: usize, part: Part, mut pattern: &'t Pattern) {
        while let PatternKind::Alias(inner, binder) = &pattern.kind {
            self.bindings.push((binder.id, pattern.ty, part));
            pattern = inner;
        }
        match &pattern.kind {
            PatternKind::Any => {}
            PatternKind::Var(binder) => self.bindings.push((binder.id, pattern.ty, part)),
            _ => self.tests.insert(position, (part, pattern)),
        }
    }

    fn position(&self, part: Part) -> Option<usize> {
        self.tests.iter().rposition(|test| test.0 == part)
    }
}

impl<'t> Lowerer<'t> {
    /// Jumps to the first arm whose pattern, if it has one, matches and whose guard holds. `failure` ends the block.
    pub fn dispatch(
        &mut self,
        subject: Subject,
        patterns: impl Iterator<Item = Option<&'t Pattern>>,
        arms: &mut [Arm<'t>],
        failure: impl FnOnce(&mut Self),
    ) {
        let (mut rows, mut types_are_sure) = (Vec::new(), true);
        for (arm, pattern) in patterns.enumerate().filter_map(|(arm, pattern)| Some((arm, pattern?))) {
            let mut row = Row { arm, ..Row::default() };
            row.add(0, 0, pattern);
            rows.push(row);
            types_are_sure &= !refines_types(pattern);
        }
        let (unmatched, budget) = (self.ir.block(&[]), BUDGET + BUDGET_PER_CASE * rows.len());
        let mut tree = Tree { lowerer: self, subjects: vec![subject], arms, budget, types_are_sure };
        if tree.may_interfere(&rows) {
            tree.compile_in_order(rows, unmatched);
        } else {
            tree.compile(rows, unmatched);
        }
        self.ir.enter(unmatched);
        failure(self);
    }

    /// Goes on in an arm with its variables bound, and gives its body, unless nothing reaches it.
    pub fn enter_arm(&mut self, arm: &Arm<'t>) -> Option<&'t Expr> {
        let (block, variables) = arm.entry.as_ref()?;
        self.ir.enter(*block);
        for &(variable, value) in variables.iter() {
            self.bind(variable, value);
        }
        arm.body
    }

    /// Goes on with the pattern's variables bound, or raises `Match_failure` with the place `span`.
    pub fn bind_pattern(&mut self, subject: Subject, pattern: &'t Pattern, span: Span) {
        match (&subject, &pattern.kind) {
            (_, PatternKind::Any) => {}
            (Subject::Value(value), PatternKind::Var(binder)) => self.bind(binder.id, *value),
            _ => {
                let mut arms = [Arm::bare()];
                self.dispatch(subject, [Some(pattern)].into_iter(), &mut arms, |this| {
                    this.raise_at("Match_failure", span)
                });
                self.enter_arm(&arms[0]);
            }
        }
    }
}

struct Tree<'a, 't> {
    lowerer: &'a mut Lowerer<'t>,
    subjects: Vec<Subject>,
    arms: &'a mut [Arm<'t>],
    budget: usize,
    /// No pattern refines a type, so a part has its pattern's type from the moment that it is loaded.
    types_are_sure: bool,
}

/// The rows of one test, sorted by what they need of the part tested.
#[derive(Default)]
struct Branches<'t> {
    /// Each head, with a pattern that has it and the indices of its rows.
    heads: Vec<(Head, &'t Pattern, Vec<usize>)>,
    /// The rows that this test decides nothing about, which go on in every branch.
    others: Vec<usize>,
}

impl<'t> Tree<'_, 't> {
    fn value(&mut self, part: Part) -> Atom {
        match &self.subjects[part] {
            Subject::Value(value) => *value,
            Subject::Parts(parts) => self.lowerer.block(0, parts, ShapeId::DATA),
        }
    }

    fn add_subject(&mut self, value: Atom) -> Part {
        self.subjects.push(Subject::Value(value));
        self.subjects.len() - 1
    }

    fn is_guarded(&self, row: &Row) -> bool {
        self.arms[row.arm].guard.is_some()
    }

    /// Ends the current block. Where no row matches, control goes to `unmatched`.
    fn compile(&mut self, mut rows: Vec<Row<'t>>, unmatched: BlockId) {
        if let Some(last) = rows.iter().position(|row| row.tests.is_empty() && !self.is_guarded(row)) {
            rows.truncate(last + 1);
        }
        let mut rows = rows.into_iter();
        while let Some(first) = rows.as_slice().first() {
            let next = match first.tests.last() {
                None => self.leaf(first),
                Some((_, Pattern { kind: PatternKind::Or(_), .. })) if !self.may_expand(first) => {
                    self.alone(first.clone())
                }
                Some(&(part, _)) => return deeper(|| self.test(rows.collect(), part, unmatched)),
            };
            self.lowerer.ir.enter(next);
            rows.next();
        }
        self.lowerer.ir.jump(unmatched, &[]);
    }

    /// Enters the row's arm. Gives the block for a guard that fails.
    fn leaf(&mut self, row: &Row<'t>) -> BlockId {
        let values: FxHashMap<VarId, Atom> =
            row.bindings.iter().map(|&(variable, _, part)| (variable, self.value(part))).collect();
        let (lowerer, arm) = (&mut *self.lowerer, &mut self.arms[row.arm]);
        let refused = lowerer.ir.block(&[]);
        if let Some(guard) = arm.guard {
            let accepted = lowerer.ir.block(&[]);
            for (&variable, &value) in values.iter() {
                lowerer.bind(variable, value);
            }
            lowerer.condition(guard, accepted, refused);
            lowerer.ir.enter(accepted);
        }
        let (block, variables) = arm.entry.get_or_insert_with(|| {
            let shapes: Vec<ShapeId> = row.bindings.iter().map(|binding| lowerer.shape(binding.1)).collect();
            let parameters = lowerer.variables(&shapes);
            let variables = row.bindings.iter().zip(&parameters).map(|(binding, &value)| (binding.0, value.into()));
            (lowerer.ir.block(&parameters), variables.collect())
        });
        let arguments: Vec<Atom> = variables.iter().map(|(variable, _)| values[variable]).collect();
        lowerer.ir.jump(*block, &arguments);
        refused
    }

    /// A guard runs once, with the first alternative that matches, so its row cannot become one row for each.
    fn may_expand(&self, row: &Row) -> bool {
        !self.is_guarded(row) && (self.budget > 0 || row.tests.len() == 1)
    }

    /// Tries a row whose next test is an or-pattern by itself. Gives the block for when it does not match.
    fn alone(&mut self, mut row: Row<'t>) -> BlockId {
        let refused = self.lowerer.ir.block(&[]);
        self.choose_alternative(&mut row, refused);
        deeper(|| self.compile(vec![row], refused));
        refused
    }

    /// Makes the row's next test, an or-pattern, and goes on with what its first matching alternative binds.
    fn choose_alternative(&mut self, row: &mut Row<'t>, refused: BlockId) {
        let Some((part, pattern)) = row.tests.pop() else { return };
        let (mut choice, mut arms) = (Row::default(), [Arm::bare()]);
        choice.add(0, 0, pattern);
        let (subjects, types_are_sure) = (vec![self.subjects[part].clone()], self.types_are_sure);
        let mut tree = Tree { lowerer: self.lowerer, subjects, arms: &mut arms, budget: self.budget, types_are_sure };
        tree.compile(vec![choice], refused);
        self.budget = tree.budget;
        self.lowerer.enter_arm(&arms[0]);
        let mut bound = Vec::new();
        binders(pattern, &mut bound);
        for (binder, ty) in bound {
            let value = self.lowerer.variable(binder.id);
            row.bindings.push((binder.id, ty, self.add_subject(value)));
        }
    }

    /// Replaces a row whose test of `part` is an or-pattern by one row for each alternative.
    fn expand(&mut self, mut row: Row<'t>, part: Part, expanded: &mut Vec<Row<'t>>) {
        let found = row.position(part).map(|position| (position, &row.tests[position].1.kind));
        let Some((position, PatternKind::Or(alternatives))) = found.filter(|_| self.may_expand(&row)) else {
            return expanded.push(row);
        };
        row.tests.remove(position);
        self.budget = self.budget.saturating_sub(alternatives.len() * row.tests.len());
        for alternative in alternatives {
            let mut copy = row.clone();
            copy.add(position, part, alternative);
            deeper(|| self.expand(copy, part, expanded));
        }
    }

    fn sort(&self, rows: &[Row<'t>], part: Part, first: &'t Pattern) -> Branches<'t> {
        let (mut branches, mut known) = (Branches::default(), FxHashMap::default());
        for (index, row) in rows.iter().enumerate() {
            let pattern = row.position(part).map(|position| row.tests[position].1);
            let Some(pattern) = pattern.filter(|pattern| head::decided_together(first, pattern)) else {
                branches.others.push(index);
                continue;
            };
            for head in head::heads(pattern) {
                let slot = *known.entry(head.clone()).or_insert_with(|| {
                    branches.heads.push((head, pattern, Vec::new()));
                    branches.heads.len() - 1
                });
                branches.heads[slot].2.push(index);
            }
        }
        branches
    }

    fn test(&mut self, unexpanded: Vec<Row<'t>>, part: Part, unmatched: BlockId) {
        let mut rows = Vec::with_capacity(unexpanded.len());
        for row in unexpanded {
            self.expand(row, part, &mut rows);
        }
        let first = match rows[0].tests.last() {
            Some(&(next, first)) if next == part && !matches!(first.kind, PatternKind::Or(_)) => first,
            _ => return self.compile(rows, unmatched),
        };
        let mut branches = self.sort(&rows, part, first);
        let is_complete = head::cover_type(self.lowerer.checker, first, &branches.heads);
        let weight = |row: &Row| row.tests.len().min(1) + GUARD_COST * usize::from(self.is_guarded(row));
        let copies = branches.heads.len() - usize::from(is_complete);
        let cost = copies * branches.others.iter().map(|&index| weight(&rows[index])).sum::<usize>();
        if cost > self.budget {
            return self.in_runs(rows, &branches.others, unmatched);
        }
        self.budget -= cost;

        // Heads that load nothing and leave the same rows share one branch.
        let (mut shared, mut targets, mut distinct) = (FxHashMap::default(), Vec::new(), Vec::new());
        for (head, pattern, own) in std::mem::take(&mut branches.heads) {
            let key: Option<Vec<_>> = own.iter().map(|&index| rest_without_loads(&rows[index], part)).collect();
            let block = key.as_ref().and_then(|key| shared.get(key).copied()).unwrap_or_else(|| {
                let block = self.lowerer.ir.block(&[]);
                shared.extend(key.map(|key| (key, block)));
                distinct.push((block, own));
                block
            });
            targets.push((head, pattern, block));
        }
        let default = (!is_complete).then(|| self.lowerer.ir.block(&[]));
        self.switch(part, &targets, default);
        for (block, own) in distinct {
            self.lowerer.ir.enter(block);
            let remaining = self.specialise(&rows, part, &own, &branches.others);
            self.compile(remaining, unmatched);
        }
        if let Some(default) = default {
            self.lowerer.ir.enter(default);
            let remaining = self.specialise(&rows, part, &[], &branches.others);
            drop(rows);
            self.compile(remaining, unmatched);
        }
    }

    /// Tries one run of rows after another. The rows of a run are all among `others`, or none is.
    fn in_runs(&mut self, rows: Vec<Row<'t>>, others: &[usize], unmatched: BlockId) {
        let mut runs: Vec<(bool, Vec<Row<'t>>)> = Vec::new();
        let mut others = others.iter().peekable();
        for (index, row) in rows.into_iter().enumerate() {
            let is_other = others.next_if_eq(&&index).is_some();
            match runs.last_mut() {
                Some((kind, run)) if *kind == is_other => run.push(row),
                _ => runs.push((is_other, vec![row])),
            }
        }
        for (_, run) in runs {
            let next = self.lowerer.ir.block(&[]);
            self.compile(run, next);
            self.lowerer.ir.enter(next);
        }
        self.lowerer.ir.jump(unmatched, &[]);
    }

    /// The rows of one branch, in order: `own` with their test of `part` replaced by tests of its parts, and `others`.
    fn specialise(&mut self, rows: &[Row<'t>], part: Part, own: &[usize], others: &[usize]) -> Vec<Row<'t>> {
        let mut order: Vec<(usize, bool)> =
            own.iter().map(|&i| (i, true)).chain(others.iter().map(|&i| (i, false))).collect();
        order.sort_unstable();
        let (mut remaining, mut loaded) = (Vec::new(), FxHashMap::default());
        for (index, is_own) in order {
            let mut row = rows[index].clone();
            if let Some(position) = row.position(part).filter(|_| is_own) {
                let (_, pattern) = row.tests.remove(position);
                for (key, inner) in head::parts(pattern).into_iter().rev() {
                    let inner_part = *loaded.entry(key).or_insert_with(|| {
                        let value = self.load(part, pattern, key, inner);
                        self.add_subject(value)
                    });
                    row.add(position + row.tests.len() + 1 - rows[index].tests.len(), inner_part, inner);
                }
            }
            let is_last = row.tests.is_empty() && !self.is_guarded(&row);
            remaining.push(row);
            if is_last {
                break;
            }
        }
        remaining
    }
}

type Rest = (usize, Vec<(Part, *const Pattern)>, Vec<(VarId, TypeId, Part)>);

/// What is left of a row after its test of `part`, if that test looks at none of the part's fields.
fn rest_without_loads(row: &Row, part: Part) -> Option<Rest> {
    let (tested, others): (Vec<&(Part, &Pattern)>, Vec<_>) = row.tests.iter().partition(|test| test.0 == part);
    let others = others.into_iter().map(|&(part, pattern)| (part, std::ptr::from_ref(pattern))).collect();
    tested.iter().all(|test| head::parts(test.1).is_empty()).then(|| (row.arm, others, row.bindings.clone()))
}

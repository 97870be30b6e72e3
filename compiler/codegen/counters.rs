//! Finds the loop parameters that count by a constant and cannot overflow. They are kept untagged,
//! so that LLVM sees their range and can drop bounds checks and vectorise.

use crate::ir::graph::{Dominators, Loops};
use crate::ir::*;
use rustc_hash::FxHashSet;

/// `left test right`, known to hold.
type Fact = (Atom, Test, Atom);

/// How many blocks above a jump are searched for the test that guards it.
const MOST_CLIMBED: usize = 200;

/// The counters, and the variables that hold their next values.
pub fn find(function: &Function, definitions: &[Option<&Stmt>], loops: &Loops) -> FxHashSet<VarId> {
    let mut found = FxHashSet::default();
    if !function.block_ids().any(|id| loops.is_head(id)) {
        return found;
    }
    let (dominators, sources) = (Dominators::new(function), graph::predecessors(function));
    let facts = |block| known_at(function, definitions, &dominators, block);
    for head in function.block_ids().filter(|&id| loops.is_head(id)) {
        let edges = sources[head.index()].iter().map(|&from| (from, function.blocks[from].end.operands(), facts(from)));
        let (entries, repeats): (Vec<_>, Vec<_>) = edges.partition(|edge| edge.0 < head);
        for (at, &param) in function.blocks[head].params.iter().enumerate() {
            let counter = Atom::Var(param);
            // From a small start, overflow is more steps away than any run can take.
            let starts_small = entries.iter().all(|entry| match entry.1[at] {
                Atom::Int(start) => start.abs() < 1 << 60,
                start => start.var().is_some_and(|var| {
                    definitions[var.index()].is_some_and(|made| matches!(made.op, Op::Length | Op::StringLength))
                }),
            });
            let is_safe = |facts: &[Fact], step: i64| {
                let (before, not_after) = if step > 0 { (Test::Lt, Test::Le) } else { (Test::Gt, Test::Ge) };
                let starts_before =
                    |end: Atom| entries.iter().all(|entry| entry.2.contains(&(entry.1[at], not_after, end)));
                let guards = |&(left, test, end): &Fact| {
                    left == counter
                        && (test == before || (test == Test::Ne && repeats.len() == 1 && starts_before(end)))
                };
                (starts_small && step.abs() <= 16) || (step.abs() == 1 && facts.iter().any(guards))
            };
            let steps: Option<Vec<VarId>> = (repeats.iter().filter(|repeat| repeat.1[at] != counter))
                .map(|(_, args, facts)| {
                    let next = definitions[args[at].var()?.index()]
                        .filter(|made| made.op == Op::Arith(Num::Int, Arith::Add))?;
                    matches!(*next.args, [base, Atom::Int(step)] if base == counter && is_safe(facts, step))
                        .then(|| next.results[0])
                })
                .collect();
            found.extend(
                steps.filter(|steps| !steps.is_empty()).into_iter().flat_map(|steps| steps.into_iter().chain([param])),
            );
        }
    }
    found
}

fn known_at(
    function: &Function,
    definitions: &[Option<&Stmt>],
    dominators: &Dominators,
    mut block: BlockId,
) -> Vec<Fact> {
    let mut facts = Vec::new();
    for _ in 0..MOST_CLIMBED {
        if block == BlockId::ENTRY {
            break;
        }
        let child = std::mem::replace(&mut block, BlockId::ENTRY);
        block = dominators.parent(child);
        let End::Switch { value, ref cases, default } = function.blocks[block].end else { continue };
        let (&[(constant, case)], true) =
            (cases.as_slice(), cases.iter().any(|case| case.1 == child) || default == child)
        else {
            continue;
        };
        match value.var().and_then(|var| definitions[var.index()]) {
            Some(Stmt { op: Op::Compare(Num::Int, test), args, .. }) if constant == 0 && *test != Test::Order => {
                let test = if child == case { test.negated() } else { *test };
                facts.extend([(args[0], test, args[1]), (args[1], test.mirrored(), args[0])]);
            }
            _ if child == default => facts.push((value, Test::Ne, Atom::Int(constant))),
            _ => {}
        }
    }
    facts
}

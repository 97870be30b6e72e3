//! Fibers for a target that cannot switch stacks.
//!
//! To yield is to raise a *suspension*. Each frame that it leaves adds a closure that does the rest of its work
//! (`frames.rs`), and whoever resumed the fiber keeps those, to run them one at a time (`primitives.rs`). So a switch
//! costs only the frames made since the last. Only a function that can run on a fiber, and can yield, is changed.

mod frames;
mod primitives;
mod writer;

use super::reach;
use crate::ir::*;
use primitives::Primitives;

/// The fields of a suspension, after its mark. The innermost holds what is yielded in place of a frame, and `()`.
const FRAME: u32 = 1;
const INNER: u32 = 2;

/// A frame is applied to one of these, and to the results of its call or the exception.
const RETURNED: i64 = 0;
const RAISED: i64 = 1;

pub fn run(program: &mut Program) {
    if !program.modes.saves_frames {
        return;
    }
    reach::finish(program);
    if program.externals.iter().all(|external| external.needs() != Some(Facility::Fibers)) {
        return;
    }
    let (ids, calls) = (program.function_ids(), calls(program));
    let unknown = program.functions.len();
    let on_fiber = reachable(&calls, vec![unknown]);
    let mut callers = vec![Vec::new(); calls.len()];
    for (caller, callees) in calls.iter().enumerate() {
        for &callee in callees {
            callers[callee].push(caller);
        }
    }
    let is_yield = |op| primitives::is_yield(op, &program.externals);
    let yielders = ids.iter().filter(|&&id| program.functions[id].operations().any(|(&op, _)| is_yield(op)));
    let may_yield = reachable(&callers, yielders.map(|id| id.index()).collect());
    let mut primitives = Primitives::new(program);
    let (mark, leaf) = (primitives.mark, primitives.yield_function);
    let yields = |op: Op| match op {
        Op::Call(callee, _) => callee == leaf || (callee.index() < unknown && may_yield[callee.index()]),
        _ => op == Op::Enter,
    };
    for id in ids {
        primitives.replace_in(program, id, on_fiber[id.index()]);
        if on_fiber[id.index()] && may_yield[id.index()] {
            frames::make_resumable(program, id, mark, yields);
        }
    }
}

/// The call graph, with one more node, the last, that stands for every closure.
fn calls(program: &Program) -> Vec<Vec<usize>> {
    let unknown = program.functions.len();
    let callee = |(&op, _): (&Op, _)| op.is_call().then(|| op.function().map_or(unknown, FuncId::index));
    let mut calls: Vec<Vec<usize>> =
        program.functions.iter().map(|function| function.operations().filter_map(callee).collect()).collect();
    let constants = reach::constants(program);
    let operands = program.functions.iter().flat_map(|function| &function.blocks).flat_map(Block::operands);
    let all = constants.iter().flat_map(|&id| program.constants[id].parts().iter().copied()).chain(operands);
    calls.push(all.filter_map(|atom| if let Atom::Code(id) = atom { Some(id.index()) } else { None }).collect());
    calls
}

fn reachable(edges: &[Vec<usize>], mut work: Vec<usize>) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    while let Some(node) = work.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            work.extend(&edges[node]);
        }
    }
    seen
}

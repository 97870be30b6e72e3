//! Fibers for a target that cannot switch stacks.
//!
//! To yield is to raise a *suspension*. Each frame that it leaves adds a closure that does the rest of its work
//! (`frames.rs`), and whoever resumed the fiber keeps those, to run them one at a time (`primitives.rs`). So a switch
//! costs only the frames made since the last. Only a function that can run on a fiber, and can yield, is changed.

mod frames;
mod primitives;
mod writer;

use super::call_graph::{self, CallGraph};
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
    let (ids, calls, unknown) = (program.function_ids(), CallGraph::new(program), program.functions.len());
    let on_fiber = calls.reachable(vec![unknown]);
    let may_yield = calls.reaching(call_graph::performers(program, |op| primitives::is_yield(op, &program.externals)));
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

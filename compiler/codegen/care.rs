//! Which functions are worth LLVM's time. It takes five times as long over one that it optimises.

use crate::ir::graph::{self, Loops};
use crate::ir::{FuncId, Function, Program, Stmt};
use crate::opt::call_graph::CallGraph;

/// A heavier function is never optimised.
const MOST_OPTIMISED: usize = 12_000;
/// At `-O1` the limits are these, for a function that loops or calls itself and for any other.
const MOST_LOOPING_AT_O1: usize = 150;
const MOST_STRAIGHT_AT_O1: usize = 24;

pub fn weight(function: &Function) -> usize {
    // Each operand of a long allocation is a store of its own.
    let of_stmt = |stmt: &Stmt| 1 + stmt.args.len().saturating_sub(8);
    function.blocks.iter().map(|block| 2 + block.stmts.iter().map(of_stmt).sum::<usize>()).sum()
}

/// For each function, whether a closure, a loop or a recursion can lead to it. The others run a bounded number of times.
fn find_repeated(program: &Program) -> Vec<bool> {
    let calls = CallGraph::new(program);
    let is_cycle = |group: &Vec<usize>| group.len() > 1 || calls.all[group[0]].contains(&group[0]);
    let mut starts: Vec<usize> = graph::components(&calls.all).into_iter().filter(is_cycle).flatten().collect();
    starts.push(program.functions.len());
    for function in program.function_ids().into_iter().map(|id| &program.functions[id]) {
        let loops = Loops::new(function);
        for id in function.block_ids().filter(|&id| loops.innermost(id).is_some()) {
            starts.extend(function.blocks[id].operations().filter_map(|(&op, _)| CallGraph::callee(program, op)));
        }
    }
    calls.reachable(starts)
}

/// For each function, whether it may run often, and is too heavy to be optimised at this level.
pub fn too_heavy(program: &Program, level: u8) -> Vec<bool> {
    classify(program, level).map(|(runs_often, is_heavy)| runs_often && is_heavy).collect()
}

pub fn left_unoptimised(program: &Program, level: u8) -> Vec<bool> {
    classify(program, level).map(|(runs_often, is_heavy)| !runs_often || is_heavy).collect()
}

/// Whether each function may run often, and whether it is heavy.
fn classify(program: &Program, level: u8) -> impl Iterator<Item = (bool, bool)> {
    (0..).map(FuncId).zip(&program.functions).zip(find_repeated(program)).map(move |((id, function), is_repeated)| {
        let has_loop = graph::has_loop(function);
        let limit = match level {
            1 if has_loop || function.operations().any(|(op, _)| op.function() == Some(id)) => MOST_LOOPING_AT_O1,
            1 => MOST_STRAIGHT_AT_O1,
            _ => MOST_OPTIMISED,
        };
        ((is_repeated && !function.once) || has_loop, weight(function) > limit)
    })
}

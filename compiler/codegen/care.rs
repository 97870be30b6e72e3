//! Which functions are worth LLVM's time. It takes five times as long over one that it optimises.

use crate::ir::graph::{self, Loops};
use crate::ir::{Atom, FuncId, Function, Op, Program, Stmt};
use crate::opt;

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
    let index = |op: &Op| op.function().map(FuncId::index);
    let code = |atom: Atom| if let Atom::Code(id) = atom { Some(id.index()) } else { None };
    let callees: Vec<Vec<usize>> = program
        .functions
        .iter()
        .map(|function| function.operations().filter_map(|(op, _)| index(op)).collect())
        .collect();
    let constants = opt::live_constants(program);
    let mut work: Vec<usize> =
        constants.iter().flat_map(|&id| program.constants[id].parts()).copied().filter_map(code).collect();
    work.extend(
        graph::components(&callees)
            .into_iter()
            .filter(|group| group.len() > 1 || callees[group[0]].contains(&group[0]))
            .flatten(),
    );
    for function in program.function_ids().into_iter().map(|id| &program.functions[id]) {
        let loops = Loops::new(function);
        for id in function.block_ids() {
            work.extend(function.blocks[id].operands().filter_map(code));
            if loops.innermost(id).is_some() {
                work.extend(function.blocks[id].operations().filter_map(|(op, _)| index(op)));
            }
        }
    }
    let mut repeated = vec![false; callees.len()];
    while let Some(at) = work.pop() {
        if !std::mem::replace(&mut repeated[at], true) {
            work.extend(&callees[at]);
        }
    }
    repeated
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

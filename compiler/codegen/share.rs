//! Shares the functions out among batches, each of which LLVM compiles by itself.

use super::{Options, data, traits};
use crate::ir::{FuncId, Function, Program, Stmt, graph};

/// Less than this many operations are not worth a thread, and more take LLVM too much memory at once.
const LEAST_PER_BATCH: usize = 400;
const MOST_PER_BATCH: usize = 30_000;
/// A heavier function is not optimised.
const MOST_OPTIMISED: usize = 12_000;
/// Only generated code has more functions than this, and LLVM's time then goes on their number.
const MANY_FUNCTIONS: usize = 30_000;

/// The batch that defines a function.
#[derive(Clone, Copy, Default)]
pub struct Home {
    pub batch: usize,
    /// Another batch refers to the function.
    pub is_shared: bool,
}

fn weight(function: &Function) -> usize {
    // Each operand of a long allocation is a store of its own.
    let of_stmt = |stmt: &Stmt| 1 + stmt.args.len().saturating_sub(8);
    function.blocks.iter().map(|block| 2 + block.stmts.iter().map(of_stmt).sum::<usize>()).sum()
}

/// For each function, whether it is not worth LLVM's time: it runs once, is enormous, or is one trifle among very many.
pub fn left_unoptimised(program: &Program) -> Vec<bool> {
    let are_many = program.function_ids().len() > MANY_FUNCTIONS;
    let is_left = |function: &Function| {
        let is_trifle = are_many && function.operations().all(|(op, _)| !op.is_call());
        ((function.once || is_trifle) && !graph::has_loop(function)) || weight(function) > MOST_OPTIMISED
    };
    program.functions.iter().map(is_left).collect()
}

/// Gives each function's home and each batch's level. Batch 0 also holds the data. If there is much code to be left
/// unoptimised, that gets batches of its own, at level 0.
pub fn share_out(
    program: &Program,
    options: &Options,
    data: &data::Layout,
    unoptimised: &[bool],
) -> (Vec<Home>, Vec<u8>) {
    let weight = |id: &FuncId| weight(&program.functions[*id]);
    let total = |ids: &[FuncId]| ids.iter().map(weight).sum::<usize>();
    let mut ids = program.function_ids();
    ids.sort_by_cached_key(|id| std::cmp::Reverse(weight(id)));
    let (unoptimised, others): (Vec<FuncId>, Vec<FuncId>) = ids.iter().partition(|id| unoptimised[id.index()]);
    let groups = match options.level > 0 && options.threads > 1 && total(&unoptimised) > LEAST_PER_BATCH {
        true => vec![(&others, options.level, options.threads), (&unoptimised, 0, 1)],
        false => vec![(&ids, options.level, options.threads)],
    };
    let (mut homes, mut levels) = (vec![Home::default(); program.functions.len()], Vec::new());
    for (members, level, threads) in groups {
        let needed = if options.threads > 1 { total(members) / MOST_PER_BATCH } else { 0 };
        let mut loads = vec![0; (total(members) / LEAST_PER_BATCH).clamp(1, threads).max(needed)];
        // The heaviest function goes to the lightest batch, and so on.
        for id in members {
            let batch = (0..loads.len()).min_by_key(|&batch| loads[batch]).unwrap_or(0);
            loads[batch] += weight(id);
            homes[id.index()].batch = levels.len() + batch;
        }
        levels.extend(loads.iter().map(|_| level));
    }
    let references =
        ids.iter().flat_map(|&id| traits::mentioned(&program.functions[id]).map(move |other| (Some(id), other)));
    for (from, to) in references.chain(data.code(program).chain([program.entry]).map(|to| (None, to))) {
        homes[to.index()].is_shared |= homes[to.index()].batch != from.map_or(0, |from| homes[from.index()].batch);
    }
    (homes, levels)
}

//! Writes out the first turn of a small loop that fetches the same array at every turn, as in `rows.(i).(j)`.
//!
//! LLVM cannot move such a load out of the loop, since a check that may fail comes before it. Once the first turn has
//! done the load and the check, it drops those of the later turns.

use super::{dead_code, ssa};
use crate::ir::graph::Loops;
use crate::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_STATEMENTS: usize = 60;

pub fn run(program: &mut Program) {
    for id in program.function_ids() {
        let function = &mut program.functions[id];
        if !graph::has_loop(function) {
            continue;
        }
        let mut bodies = Loops::new(function).innermost_bodies();
        bodies.retain(|body| would_gain(function, body));
        for body in &bodies {
            peel(function, body);
        }
        if !bodies.is_empty() {
            ssa::rebuild(function);
            dead_code::run(function, &program.externals);
        }
    }
}

/// Whether the loop checks an index of an array that it has loaded from a fixed place, and does nothing that would make
/// LLVM forget what is there.
fn would_gain(function: &Function, body: &[BlockId]) -> bool {
    let blocks = || body.iter().map(|&id| &function.blocks[id]);
    let stmts = || blocks().flat_map(|block| &block.stmts);
    let forgets = |op: Op| {
        let stores_pointer = matches!(op, Op::ArraySet(shape) if shape != ShapeId::IMMEDIATE);
        op.is_call() || op.allocates() || stores_pointer || matches!(op, Op::External(_) | Op::Poll | Op::Fence)
    };
    if stmts().count() > MOST_STATEMENTS
        || stmts().any(|stmt| forgets(stmt.op))
        || blocks().any(|block| matches!(block.end, End::Invoke { .. }))
    {
        return false;
    }
    let mut varying: FxHashSet<Atom> = blocks().flat_map(|block| atoms(&block.params)).collect();
    let (mut fetched, mut has_checked) = (FxHashSet::default(), false);
    for stmt in stmts() {
        match stmt.op {
            Op::CheckBound => has_checked = true,
            _ if stmt.args.iter().any(|arg| varying.contains(arg)) => varying.extend(atoms(&stmt.results)),
            Op::ArrayGet(_) | Op::Field(..) if has_checked => fetched.extend(atoms(&stmt.results)),
            Op::Length | Op::StringLength if fetched.contains(&stmt.args[0]) => return true,
            _ => {}
        }
    }
    false
}

/// The body starts with its head. Variables are left with several definitions.
fn peel(function: &mut Function, body: &[BlockId]) {
    let head = body[0];
    let copies: FxHashMap<BlockId, BlockId> =
        body.iter().map(|&id| (id, function.add_block(function.blocks[id].clone()))).collect();
    let first_copy = copies[&head];
    for id in function.block_ids().filter(|id| *id < head) {
        function.blocks[id].end.retarget(|target| if target == head { first_copy } else { target });
    }
    for &id in body {
        for from in [id, copies[&id]] {
            let mut end = std::mem::take(&mut function.blocks[from].end);
            let (is_switch, mut exits) = (matches!(end, End::Switch { .. }), FxHashMap::default());
            end.retarget(|target| match copies.get(&target) {
                Some(&copy) if from != id && target != head => copy,
                // Only a jump may merge control.
                None if is_switch => *exits
                    .entry(target)
                    .or_insert_with(|| function.add_block(Block::ending(End::Jump(target, Atoms::new())))),
                _ => target,
            });
            function.blocks[from].end = end;
        }
    }
}

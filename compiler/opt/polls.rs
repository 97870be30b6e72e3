//! Lets a signal handler, a finaliser or another thread interrupt whatever may take long.
//!
//! Each loop has a poll already, which `bounded_loops` may spare it. This adds one to every cycle of calls. A call under
//! a handler gets its own, under the same handler, so that an exception from it is one that the callee could have raised.
//! A function's other calls share one. If optimising has shown that nothing can interrupt after all, the polls go instead.

use super::{bounded_loops, modes, reach};
use crate::ir::*;
use smallvec::smallvec;

pub fn run(program: &mut Program) {
    if !program.modes.polls {
        return;
    }
    let (services, ids) = (reach::services(program), program.function_ids());
    if !program.modes.threads && !services.iter().any(|service| service.interrupts()) {
        program.modes.polls = false;
        for id in ids {
            modes::remove_polls(&mut program.functions[id]);
        }
        return;
    }
    if services.contains(&Service::HandlesSignals) {
        for external in &mut program.externals {
            external.make_interruptible();
        }
    }
    for &id in &ids {
        bounded_loops::remove_polls(&mut program.functions[id], &program.externals);
    }
    let callee = |(op, _): (&Op, &Atoms)| if let Op::Call(callee, _) = op { Some(callee.index()) } else { None };
    let callees: Vec<_> = program.functions.iter().map(|f| f.operations().filter_map(callee).collect()).collect();
    let mut group_of = vec![0; callees.len()];
    for (group, members) in graph::components(&callees).into_iter().enumerate() {
        for member in members {
            group_of[member] = group;
        }
    }
    for id in ids.into_iter().filter(|&id| id != program.entry) {
        // A cycle passes an unknown function, or has a call that does not go up in the order of numbers.
        let closes_cycle = |op: Op| match op {
            Op::Call(callee, _) => group_of[callee.index()] == group_of[id.index()] && callee <= id,
            _ => op.is_call(),
        };
        add_polls(&mut program.functions[id], closes_cycle);
    }
}

/// One poll, in the block that dominates them all, serves the calls that are under no handler and after no poll.
fn add_shared_poll(function: &mut Function, needs_poll: impl Fn(Op) -> bool) {
    let dominators = graph::Dominators::new(function);
    let first = |block: &Block| block.stmts.iter().position(|stmt| stmt.op == Op::Poll || needs_poll(stmt.op));
    let (mut has_polled, mut shared) = (vec![false; function.blocks.len()], None);
    for id in function.block_ids() {
        let (block, is_covered) = (&function.blocks[id], has_polled[dominators.parent(id).index()]);
        has_polled[id.index()] = is_covered || first(block).is_some();
        if let Some(call) = first(block).map(|at| &block.stmts[at]).filter(|stmt| !is_covered && stmt.op != Op::Poll) {
            shared = Some(shared.map_or((id, call.site), |(other, site)| (dominators.common(other, id), site)));
        }
    }
    if let Some((id, site)) = shared {
        let block = &mut function.blocks[id];
        let at = first(block).unwrap_or(block.stmts.len());
        block.stmts.insert(at, Stmt { results: Vars::new(), op: Op::Poll, args: Atoms::new(), site });
    }
}

fn add_polls(function: &mut Function, needs_poll: impl Fn(Op) -> bool) {
    add_shared_poll(function, &needs_poll);
    for at in function.block_ids() {
        match function.blocks[at].end.clone() {
            End::Invoke { op, args, site, next, handler } if needs_poll(op) => {
                let [early, late] = [(); 2].map(|()| {
                    let exception = function.add_var(Var::of(Rep::Value));
                    let end = End::Jump(handler, smallvec![exception.into()]);
                    function.add_block(Block { params: smallvec![exception], stmts: Vec::new(), end })
                });
                let call = function.add_block(Block::ending(End::Invoke { op, args, site, next, handler: late }));
                function.blocks[at].end =
                    End::Invoke { op: Op::Poll, args: Atoms::new(), site, next: call, handler: early };
            }
            _ => {}
        }
    }
    graph::sort_blocks(function);
}

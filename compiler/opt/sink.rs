//! Moves the allocation of an immutable block down to the branch that needs it.

use crate::ir::*;

pub fn run(program: &mut Program) {
    for id in program.function_ids() {
        sink(&mut program.functions[id]);
    }
}

fn sink(function: &mut Function) {
    let (dominators, loops) = (graph::Dominators::new(function), graph::Loops::new(function));
    let mut needed_in: Vec<Option<BlockId>> = vec![None; function.vars.len()];
    let mut arrivals: Vec<Vec<Stmt>> = vec![Vec::new(); function.blocks.len()];
    for id in function.block_ids().rev() {
        let note = |needed_in: &mut [Option<BlockId>], atoms: &[Atom], block: BlockId| {
            for var in atoms.iter().filter_map(|atom| atom.var()) {
                let place = &mut needed_in[var.index()];
                *place = Some(place.map_or(block, |other| dominators.common(other, block)));
            }
        };
        note(&mut needed_in, function.blocks[id].end.operands(), id);
        for stmt in std::mem::take(&mut function.blocks[id].stmts).into_iter().rev() {
            let movable = matches!(stmt.op, Op::Box(_) | Op::Closure(..) | Op::Alloc(_, Mutability::Immutable));
            let mut place = if movable { needed_in[stmt.results[0].index()].unwrap_or(id) } else { id };
            while loops.innermost(place).is_some_and(|head| !loops.contains(head, id)) {
                place = dominators.parent(place);
            }
            note(&mut needed_in, &stmt.args, place);
            arrivals[place.index()].push(stmt);
        }
    }
    for (block, mut stmts) in function.blocks.iter_mut().zip(arrivals) {
        stmts.reverse();
        block.stmts = stmts;
    }
}

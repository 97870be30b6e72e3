//! Takes the poll out of a loop that walks along an array, so that LLVM can vectorise it.
//!
//! Such a loop has no other inside it, calls nothing but mathematics, and at every turn reaches the next item of one
//! array or string. So it ends within that one's length, and delays an interrupt no more than `Array.fill` may.

use crate::ir::graph::{Dominators, Loops};
use crate::ir::*;
use rustc_hash::FxHashSet;

pub fn remove_polls(function: &mut Function, externals: &[External]) {
    if !graph::has_loop(function) {
        return;
    }
    let (mut bodies, dominators) = (Loops::new(function).innermost_bodies(), Dominators::new(function));
    let definitions = function.defining_stmts();
    bodies.retain(|blocks| {
        let varying = blocks.iter().flat_map(|&id| function.blocks[id].definitions()).collect();
        Loop { function, definitions: &definitions, head: blocks[0], blocks, varying }
            .is_bounded(&dominators, externals)
    });
    for id in bodies.concat() {
        function.blocks[id].stmts.retain(|stmt| stmt.op != Op::Poll);
    }
}

struct Loop<'a> {
    function: &'a Function,
    definitions: &'a [Option<&'a Stmt>],
    head: BlockId,
    blocks: &'a [BlockId],
    /// The variables that it defines.
    varying: FxHashSet<VarId>,
}

/// How many operations an index may be from the counter.
const MOST_STEPS: usize = 4;

impl Loop<'_> {
    fn is_bounded(&self, dominators: &Dominators, externals: &[External]) -> bool {
        let blocks = || self.blocks.iter().map(|&id| (id, &self.function.blocks[id]));
        let may_take_long = |(&op, _): (&Op, _)| match op {
            Op::External(id) => externals[id.index()].conduct() != Conduct::Pure,
            _ => op.is_call(),
        };
        if blocks().flat_map(|(_, block)| block.operations()).any(may_take_long) {
            return false;
        }
        let repeats: Vec<(BlockId, &Atoms)> = blocks()
            .filter_map(|(id, block)| match &block.end {
                End::Jump(target, args) if *target == self.head => Some((id, args)),
                _ => None,
            })
            .collect();
        let params = self.function.blocks[self.head].params.iter().enumerate();
        let counters: Vec<VarId> = params
            .filter(|&(at, &param)| {
                let step = |args: &Atoms| self.step(args[at], param);
                [1, -1].iter().any(|&way| repeats.iter().all(|(_, args)| step(args) == Some(way)))
            })
            .map(|(_, &param)| param)
            .collect();
        let every_turn = blocks().filter(|(id, _)| repeats.iter().all(|&(last, _)| dominators.dominates(*id, last)));
        every_turn.flat_map(|(_, block)| &block.stmts).any(|stmt| {
            let has_index = matches!(
                stmt.op,
                Op::ArrayGet(_)
                    | Op::ArraySet(_)
                    | Op::FloatArrayGet
                    | Op::FloatArraySet
                    | Op::Load(_)
                    | Op::Store(_)
                    | Op::LoadItem(_)
                    | Op::StoreItem(_)
            );
            has_index && counters.iter().any(|&counter| self.follows(stmt.args[1], counter, MOST_STEPS))
        })
    }

    fn made(&self, atom: Atom) -> Option<(Op, &[Atom])> {
        self.definitions[atom.var()?.index()].map(|stmt| (stmt.op, stmt.args.as_slice()))
    }

    /// The sign of the small constant by which `next` differs from the counter.
    fn step(&self, next: Atom, counter: VarId) -> Option<i64> {
        let (way, step) = match self.made(next)? {
            (Op::Arith(Num::Int, Arith::Add), &[base, Atom::Int(step)]) if base == counter.into() => (1, step),
            (Op::Arith(Num::Int, Arith::Sub), &[base, Atom::Int(step)]) if base == counter.into() => (-1, step),
            _ => return None,
        };
        (step.abs() < 1 << 20).then(|| way * step.signum())
    }

    fn is_fixed(&self, atom: Atom, steps: usize) -> bool {
        let of_fixed = |(op, args): (Op, &[Atom])| {
            matches!(op, Op::Arith(..)) && steps > 0 && args.iter().all(|&arg| self.is_fixed(arg, steps - 1))
        };
        atom.var().is_none_or(|var| !self.varying.contains(&var)) || self.made(atom).is_some_and(of_fixed)
    }

    /// Whether the index moves whenever the counter does, and always the same way.
    fn follows(&self, index: Atom, counter: VarId, steps: usize) -> bool {
        let moves = |atom| steps > 0 && self.follows(atom, counter, steps - 1);
        index == counter.into()
            || match self.made(index) {
                Some((Op::Arith(Num::Int, Arith::Add | Arith::Sub), &[a, b])) => {
                    (moves(a) && self.is_fixed(b, MOST_STEPS)) || (moves(b) && self.is_fixed(a, MOST_STEPS))
                }
                Some((Op::Arith(Num::Int, Arith::Mul), &[a, Atom::Int(1..=64)] | &[Atom::Int(1..=64), a])) => moves(a),
                Some((Op::Arith(Num::Int, Arith::ShiftLeft), &[a, Atom::Int(0..=6)])) => moves(a),
                _ => false,
            }
    }
}

//! Checks a loop's indexes before it starts, so that LLVM can vectorise it.
//!
//! It takes a loop that counts up by one, has no branch, and stores numbers. An index that is the counter plus
//! something fixed lies between its first and last values. If those are in bounds, a copy with no checks runs. Otherwise
//! the loop itself does, and raises at the same turn as ever.

use super::{dead_code, ssa};
use crate::ir::*;
use rustc_hash::FxHashMap;

/// A loop with fewer turns gains less than the early checks cost.
const LEAST_TURNS: i64 = 16;
const MOST_STATEMENTS: usize = 120;

pub fn run(program: &mut Program) {
    for id in program.function_ids() {
        let function = &mut program.functions[id];
        if !graph::has_loop(function) {
            continue;
        }
        let sources = graph::predecessors(function);
        let find = |head: BlockId| Loop::find(function, head, &sources[head.index()], program.modes);
        let loops: Vec<Loop> = function.block_ids().filter_map(find).collect();
        for found in &loops {
            found.add_unchecked_copy(function);
        }
        if !loops.is_empty() {
            ssa::rebuild(function);
            dead_code::run(function, &program.externals);
        }
    }
}

/// How a variable of the loop changes from turn to turn.
#[derive(Clone, Copy, PartialEq)]
enum Motion {
    Fixed,
    WithCounter,
    Other,
}

/// The head does the work, and goes on to the latch while the counter is less than `last`.
struct Loop {
    entry: BlockId,
    head: BlockId,
    latch: BlockId,
    exit: BlockId,
    /// Among the head's parameters.
    counter: usize,
    last: Atom,
    motions: FxHashMap<VarId, Motion>,
}

fn motion(motions: &FxHashMap<VarId, Motion>, atom: Atom) -> Motion {
    atom.var().and_then(|var| motions.get(&var).copied()).unwrap_or(Motion::Fixed)
}

impl Loop {
    fn find(function: &Function, head: BlockId, sources: &[BlockId], modes: Modes) -> Option<Loop> {
        let block = &function.blocks[head];
        let End::Switch { value, ref cases, default: latch } = block.end else { return None };
        let (&[(0, exit)], &[entry, repeat]) = (cases.as_slice(), sources) else { return None };
        let End::Jump(_, passed) = &function.blocks[latch].end else { return None };
        if repeat != latch || entry >= head || block.stmts.len() > MOST_STATEMENTS {
            return None;
        }
        let stmts = || block.stmts.iter().chain(&function.blocks[latch].stmts);
        let made = |atom: Atom, op: Op| stmts().find(|stmt| stmt.op == op && *atoms(&stmt.results) == [atom]);
        let [counted, last] = *made(value, Op::Compare(Num::Int, Test::Lt))?.args else { return None };
        let counter = block.params.iter().position(|&param| counted == param.into())?;
        if *made(passed[counter], Op::Arith(Num::Int, Arith::Add))?.args != [counted, Atom::Int(1)] {
            return None;
        }
        let mut motions: FxHashMap<VarId, Motion> = block.params.iter().map(|&param| (param, Motion::Other)).collect();
        motions.insert(block.params[counter], Motion::WithCounter);
        let (mut checks, mut stores) = (false, false);
        for stmt in &block.stmts {
            use Motion::{Fixed, Other, WithCounter};
            let args: Vec<Motion> = stmt.args.iter().map(|&arg| motion(&motions, arg)).collect();
            let result = match (stmt.op, args.as_slice()) {
                (Op::CheckBound, [Fixed | WithCounter, Fixed]) => {
                    checks = true;
                    continue;
                }
                // With threads, a store of a value is ordered, and so cannot be one of a vector.
                (Op::ArraySet(ShapeId::IMMEDIATE), _) if modes.threads => return None,
                (Op::FloatArraySet | Op::ArraySet(ShapeId::IMMEDIATE) | Op::Store(_), [Fixed, WithCounter, _]) => {
                    stores = true;
                    continue;
                }
                (Op::Length | Op::StringLength, [Fixed]) => Fixed,
                (Op::Arith(Num::Int, Arith::Add | Arith::Sub | Arith::Mul), [Fixed, Fixed]) => Fixed,
                (Op::Arith(Num::Int, Arith::Add | Arith::Sub), [WithCounter, Fixed])
                | (Op::Arith(Num::Int, Arith::Add), [Fixed, WithCounter]) => WithCounter,
                (Op::FloatArrayGet | Op::ArrayGet(ShapeId::IMMEDIATE) | Op::Load(_), _)
                | (Op::Arith(..) | Op::Float(_) | Op::Convert(..) | Op::Compare(..) | Op::Select(_), _) => Other,
                _ => return None,
            };
            motions.insert(stmt.results[0], result);
        }
        let only_counts = function.blocks[latch].stmts.iter().all(|stmt| matches!(stmt.op, Op::Arith(..)));
        (checks && stores && only_counts && motion(&motions, last) == Motion::Fixed).then_some(Loop {
            entry,
            head,
            latch,
            exit,
            counter,
            last,
            motions,
        })
    }

    /// Appends what gives the loop's lengths and indexes at one value of the counter, and gives their new names.
    fn rehearse(&self, function: &mut Function, stmts: &mut Vec<Stmt>, count: Atom) -> impl Fn(Atom) -> Atom + use<> {
        let head = function.blocks[self.head].clone();
        let mut names = FxHashMap::from_iter([(Atom::Var(head.params[self.counter]), count)]);
        for stmt in head.stmts.iter().filter(|stmt| stmt.results.iter().any(|var| self.motions[var] != Motion::Other)) {
            let args: Atoms = stmt.args.iter().map(|arg| *names.get(arg).unwrap_or(arg)).collect();
            names.insert(stmt.results[0].into(), function.compute(stmts, stmt.op, &args, Var::IMMEDIATE));
        }
        move |atom| names.get(&atom).copied().unwrap_or(atom)
    }

    /// Variables are left with several definitions.
    fn add_unchecked_copy(&self, function: &mut Function) {
        let start = function.blocks[self.entry].end.clone();
        let (first, mut before, mut checking) = (start.operands()[self.counter], Vec::new(), Vec::new());
        let at_first = self.rehearse(function, &mut before, first);
        let last = at_first(self.last);
        let at_last = self.rehearse(function, &mut checking, last);
        let mut tests = vec![(first, Test::Le, last)];
        for check in function.blocks[self.head].stmts.iter().filter(|stmt| stmt.op == Op::CheckBound) {
            let (low, high) = (at_first(check.args[0]), at_last(check.args[0]));
            tests.extend([
                (Atom::Int(0), Test::Le, low),
                (low, Test::Le, high),
                (high, Test::Lt, at_first(check.args[1])),
            ]);
        }
        let mut is_safe = Atom::bool(true);
        for (left, test, right) in tests {
            let holds = function.compute(&mut checking, Op::Compare(Num::Int, test), &[left, right], Var::IMMEDIATE);
            is_safe =
                function.compute(&mut checking, Op::Arith(Num::Int, Arith::And), &[is_safe, holds], Var::IMMEDIATE);
        }
        let turns = function.compute(&mut before, Op::Arith(Num::Int, Arith::Sub), &[last, first], Var::IMMEDIATE);
        let long = [turns, Atom::Int(LEAST_TURNS)];
        let is_long = function.compute(&mut before, Op::Compare(Num::Int, Test::Ge), &long, Var::IMMEDIATE);

        let [head, latch] = [self.head, self.latch].map(|id| function.add_block(function.blocks[id].clone()));
        function.blocks[head].stmts.retain(|stmt| stmt.op != Op::CheckBound);
        function.blocks[latch].end.retarget(|_| head);
        for (head, latch) in [(self.head, self.latch), (head, latch)] {
            let exit = function.add_block(Block::ending(End::Jump(self.exit, Atoms::new())));
            function.blocks[head].end.retarget(|target| if target == self.exit { exit } else { latch });
        }
        let unchecked = function.add_block(Block::ending(End::Jump(head, start.operands().into())));
        let checked = function.add_block(Block::ending(start));
        let [short, beyond] = [(); 2].map(|()| function.add_block(Block::ending(End::Jump(checked, Atoms::new()))));
        let end = End::branch(is_safe, unchecked, beyond);
        let checking = function.add_block(Block { params: Vars::new(), stmts: checking, end });
        function.blocks[self.entry].stmts.extend(before);
        function.blocks[self.entry].end = End::branch(is_long, checking, short);
    }
}

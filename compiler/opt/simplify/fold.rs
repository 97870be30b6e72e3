//! Simplifies an operation that is not a call.

use super::Content;
use super::body::{Memo, Rewriter};
use crate::ir::*;
use crate::opt::constant_fold::{evaluate, inspect, outcome, wrap};

/// How deep into a global's block its parts get globals of their own.
const GLOBAL_DEPTH: u32 = 4;

impl Rewriter<'_, '_> {
    /// An operation with a result, of no particular shape.
    pub fn compute(&mut self, op: Op, args: &[Atom]) -> Atom {
        let result = op.signature(&self.world.program.externals).result.map(Var::of);
        self.primitive(op, args, result).unwrap_or(Atom::UNIT)
    }

    pub fn primitive(&mut self, op: Op, args: &[Atom], result: Option<Var>) -> Option<Atom> {
        let Some(mut result) = result else {
            self.action(op, args);
            return None;
        };
        if let Some(simpler) = self.fold(op, args).or_else(|| self.typed(op, args, result)) {
            return Some(simpler);
        }
        let pure = op.signature(&self.world.program.externals).effect == Effect::Pure;
        let shared = pure && !op.allocates();
        if shared && let Some(earlier) = self.recall(Memo::Result(op), args) {
            return Some(earlier);
        }
        match op {
            _ if op.gives_immediate() => result = Var::IMMEDIATE,
            Op::Box(boxed) => result.shape = self.world.program.shapes.add(Shape::Boxed(boxed)),
            _ => {}
        }
        let atom = self.emit(op, args, &[result])[0];
        if let (Atom::Var(var), true) = (atom, pure || op.allocates()) {
            self.note_made(var, op, args.into());
        }
        if shared {
            self.remember(Memo::Result(op), args, atom);
        }
        Some(atom)
    }

    fn action(&mut self, op: Op, args: &[Atom]) {
        match (op, args) {
            (Op::SetGlobal(global), &[value]) => return self.set_global(global, value, GLOBAL_DEPTH),
            (Op::CheckBound, &[Atom::Int(index), Atom::Int(length)]) if (0..length).contains(&index) => return,
            (Op::CheckDivisor(_), &[Atom::Int(divisor) | Atom::Word(divisor)]) if divisor != 0 => return,
            (Op::CheckBound | Op::CheckDivisor(_), _) if self.recall(Memo::Result(op), args).is_some() => return,
            (Op::ArraySet(shape), &[array, index, value]) => return self.array_set(shape, array, index, value),
            _ => {}
        }
        self.emit(op, args, &[]);
        if matches!(op, Op::CheckBound | Op::CheckDivisor(_)) {
            self.remember(Memo::Result(op), args, Atom::UNIT);
        }
    }

    /// Sets a global and records what it holds. The parts of a module or a closure get globals too,
    /// so that other functions can name them.
    fn set_global(&mut self, global: GlobalId, value: Atom, depth: u32) {
        self.emit(Op::SetGlobal(global), &[value], &[]);
        let shape = self.shape(value);
        let program = &mut *self.world.program;
        if program.globals[global].shape == ShapeId::UNKNOWN && !program.shapes.has_variables(shape) {
            program.globals[global].shape = shape;
        }
        let content = match (value, self.made(value).map(|(op, parts)| (op, Atoms::from(parts)))) {
            (Atom::Var(_), Some((mut op @ (Op::Closure(..) | Op::Alloc(_, Mutability::Immutable)), mut parts)))
                if depth > 0 && self.holds_closure(value, GLOBAL_DEPTH) =>
            {
                if let Some(shape) = op.shape_mut() {
                    *shape = self.without_variables(*shape);
                }
                for part in parts.iter_mut().filter(|part| part.var().is_some()) {
                    *part = self.recall(Memo::Global, &[*part]).unwrap_or_else(|| {
                        let program = &mut *self.world.program;
                        let inner = program.add_global(program.globals[global].name, ShapeId::UNKNOWN);
                        self.set_global(inner, *part, depth - 1);
                        Atom::Global(inner)
                    });
                }
                Some(Content::Made(op, parts))
            }
            (Atom::Var(_), _) => None,
            _ => Some(Content::Same(value)),
        };
        self.remember(Memo::Global, &[value], Atom::Global(global));
        self.world.globals.extend(content.map(|content| (global, content)));
    }

    fn fold(&mut self, op: Op, args: &[Atom]) -> Option<Atom> {
        if let Some(result) = evaluate(&self.world.program.constants, op, args) {
            return Some(result);
        }
        if let &[block] = args
            && let Some(part) = self.made(block).and_then(|made| inspect(op, made))
        {
            return Some(part);
        }
        if op == Op::IsInt && self.shape(args[0]) == ShapeId::IMMEDIATE {
            return Some(Atom::bool(true));
        }
        let constant = args.iter().all(|arg| arg.is_constant());
        let constants = &mut self.world.program.constants;
        match (op, args) {
            (Op::GetGlobal(global), _) => Some(self.global(global)),
            (Op::Alloc(tag, Mutability::Immutable), _) if constant => {
                Some(constants.add(Constant::Block(tag, args.to_vec())))
            }
            (Op::Alloc(..) | Op::MakeArray(_), []) => Some(constants.add(Constant::Block(0, Vec::new()))),
            (Op::Closure(function, _), _) if constant => {
                Some(constants.add(Constant::Closure(function, args.to_vec())))
            }
            (Op::Box(boxed), &[Atom::Word(bits)]) => Some(constants.add(Constant::Boxed(boxed, bits))),
            (Op::Box(boxed), &[Atom::Float(bits)]) => Some(constants.add(Constant::Boxed(boxed, bits as i64))),
            (Op::Convert(from, to), &[number]) if from == to || (from, to) == (Num::Int32, Num::Int64) => Some(number),
            (Op::Arith(num, arith), &[a, b]) if num != Num::Float => self.arithmetic(num, arith, a, b),
            (Op::Unchanged, &[a, b]) if a == b => Some(Atom::bool(true)),
            (Op::Compare(num, test), &[a, b]) if num != Num::Float => self.comparison(num, test, a, b),
            _ => None,
        }
    }

    fn arithmetic(&mut self, num: Num, arith: Arith, a: Atom, b: Atom) -> Option<Atom> {
        use Arith::*;
        if a.is_constant() && !b.is_constant() && matches!(arith, Add | Mul | And | Or | Xor) {
            return Some(self.compute(Op::Arith(num, arith), &[b, a]));
        }
        let (Atom::Int(right) | Atom::Word(right)) = b else { return None };
        match (arith, right, self.made(a)) {
            (Add | Sub | Or | Xor | ShiftLeft | ShiftRight | ShiftRightUnsigned, 0, _) | (Mul | Div, 1, _) => Some(a),
            (Sub, ..) => Some(self.compute(Op::Arith(num, Add), &[a, wrap(num, right.wrapping_neg())])),
            (Add, _, Some((Op::Arith(inner, Add), &[base, Atom::Int(left) | Atom::Word(left)]))) if inner == num => {
                Some(self.compute(Op::Arith(num, Add), &[base, wrap(num, left.wrapping_add(right))]))
            }
            (Xor, 1, Some((maker, _))) if maker.gives_truth() => {
                Some(self.compute(Op::Compare(Num::Int, Test::Eq), &[a, Atom::Int(0)]))
            }
            _ => None,
        }
    }

    fn comparison(&mut self, num: Num, test: Test, a: Atom, b: Atom) -> Option<Atom> {
        let equality = matches!(test, Test::Eq | Test::Ne);
        if a == b {
            return Some(outcome(test, std::cmp::Ordering::Equal));
        }
        if equality && a.is_constant() && !b.is_constant() {
            return Some(self.compute(Op::Compare(num, test), &[b, a]));
        }
        match (self.made(a)?, b) {
            ((Op::Compare(inner, Test::Order), &[x, y]), Atom::Int(0)) if inner != Num::Float => {
                Some(self.compute(Op::Compare(inner, test), &[x, y]))
            }
            ((maker, _), Atom::Int(_)) if equality && maker.allocates() => Some(Atom::bool(test == Test::Ne)),
            _ => None,
        }
    }
}

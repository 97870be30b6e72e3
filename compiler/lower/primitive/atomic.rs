//! The atomic primitives. With one thread they are plain loads and stores, which the optimiser treats as any others.

use crate::ir::{Arith, Atom, Atomic, Op, ShapeId, Test};
use crate::lower::expression::apply::Operand;
use crate::lower::{Lowerer, Threads};

impl Lowerer<'_> {
    pub(super) fn atomic(&mut self, atomic: Atomic, operands: &[Operand], result: ShapeId) -> Atom {
        let values: Vec<Atom> = operands.iter().map(|operand| operand.0).collect();
        match atomic {
            _ if self.threads == Threads::Several => self.ir.shaped(Op::Atomic(atomic), &values, result),
            Atomic::Tag => self.immediate(Op::CurrentTag, &values),
            Atomic::Load => self.mutable_field(values[0], 0, result),
            Atomic::Exchange => self.update(values[0], result, |_, _| values[1]),
            Atomic::FetchAndAdd => {
                self.update(values[0], result, |this, old| this.arithmetic(Arith::Add, old, values[1]))
            }
            Atomic::CompareAndSet => {
                let old = self.mutable_field(values[0], 0, operands[1].1);
                let is_expected = self.compare(Test::Eq, old, values[1]);
                let store = |this: &mut Self| {
                    this.ir.op(Op::SetField(0), &[values[0], values[2]]);
                    Atom::bool(true)
                };
                self.choose(is_expected, ShapeId::IMMEDIATE, store, |_| Atom::bool(false))
            }
        }
    }

    /// The tag of a lazy value, which another thread may be forcing.
    pub fn current_tag(&mut self, block: Atom) -> Atom {
        self.atomic(Atomic::Tag, &[(block, ShapeId::UNKNOWN)], ShapeId::IMMEDIATE)
    }
}

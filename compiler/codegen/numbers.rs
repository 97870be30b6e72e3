//! Arithmetic, comparison and conversion. No instruction here can give poison.

use super::function::Generator;
use super::llvm::{Value, Word, built};
use super::target::Architecture;
use crate::ir::*;
use inkwell::values::FloatValue;
use inkwell::{FloatPredicate, IntPredicate};

impl<'c> Generator<'_, 'c> {
    /// Defines an integer from a word that fits in 63 bits.
    pub fn bind_untagged(&mut self, var: VarId, number: Word<'c>) {
        self.untagged.insert(var, number);
        self.bind(var, self.llvm.tag(number).into());
    }

    fn bind_condition(&mut self, var: VarId, truth: Word<'c>) {
        self.conditions.insert(var, truth);
        self.bind(var, self.llvm.select(truth, self.llvm.int(3), self.llvm.int(1)));
    }

    fn is_untagged(&self, atom: Atom) -> bool {
        atom.var().is_some_and(|var| self.untagged.contains_key(&var))
    }

    pub fn untag(&mut self, atom: Atom) -> Word<'c> {
        let known = atom.var().and_then(|var| self.untagged.get(&var).copied());
        known.unwrap_or_else(|| self.llvm.shift_right(self.word(atom), self.llvm.int(1), true))
    }

    /// As `untag`, for an index. A counter plus a constant need not wrap, since it would be out of
    /// bounds either way.
    pub fn index(&mut self, atom: Atom) -> Word<'c> {
        match atom.var().and_then(|var| self.definitions[var.index()]).map(|made| (made.op, made.args.as_slice())) {
            Some((Op::Arith(Num::Int, Arith::Add), &[base, Atom::Int(offset @ -0x4000_0000..0x4000_0000)]))
                if self.is_untagged(base) =>
            {
                built(self.llvm.builder.build_int_nsw_add(self.untag(base), self.llvm.int(offset), ""))
            }
            _ => self.untag(atom),
        }
    }

    fn float(&mut self, atom: Atom) -> FloatValue<'c> {
        self.value(atom).into_float_value()
    }

    pub fn number(&mut self, op: Op, args: &[Atom], result: VarId) {
        let (llvm, builder) = (self.llvm, &self.llvm.builder);
        let value: Value = match op {
            Op::Copy(_) => self.value(args[0]),
            Op::Opaque => self.opaque(args[0]),
            Op::IsInt => {
                let word = self.word(args[0]);
                return self.bind_condition(result, llvm.is_odd(word));
            }
            Op::Select(_) => {
                let known = args[0].var().and_then(|var| self.conditions.get(&var).copied());
                let truth = known.unwrap_or_else(|| llvm.compare(IntPredicate::NE, self.word(args[0]), llvm.int(1)));
                llvm.select(truth, self.value(args[1]), self.value(args[2]))
            }
            Op::Unchanged => return self.compare(Num::Int, Test::Eq, args, result),
            Op::Compare(num, test) => return self.compare(num, test, args, result),
            Op::Arith(Num::Int, arith) => return self.integer(arith, args[0], args[1], result),
            Op::Arith(Num::Float, arith) => {
                let (a, b) = (self.float(args[0]), self.float(args[1]));
                built(match arith {
                    Arith::Add => builder.build_float_add(a, b, ""),
                    Arith::Sub => builder.build_float_sub(a, b, ""),
                    Arith::Mul => builder.build_float_mul(a, b, ""),
                    _ => builder.build_float_div(a, b, ""),
                })
                .into()
            }
            Op::Arith(num, arith) => self.raw(num, arith, args).into(),
            Op::Float(FloatOp::Neg) => built(builder.build_float_neg(self.float(args[0]), "")).into(),
            Op::Float(FloatOp::Abs) => {
                llvm.intrinsic("llvm.fabs", &[llvm.double.into()], &[self.value(args[0]).into()])
            }
            Op::Float(FloatOp::Sqrt) => {
                llvm.intrinsic("llvm.sqrt", &[llvm.double.into()], &[self.value(args[0]).into()])
            }
            Op::FloatToBits | Op::BitsToFloat => {
                built(builder.build_bit_cast(self.value(args[0]), llvm.type_of(self.function.vars[result].rep), ""))
            }
            Op::Convert(from, to) => return self.convert(from, to, args[0], result),
            Op::SwapBytes(num) => {
                let (word, width) = match num {
                    Num::Int => (self.untag(args[0]), llvm.context.i16_type()),
                    Num::Int32 => (self.word(args[0]), llvm.context.i32_type()),
                    _ => (self.word(args[0]), llvm.word),
                };
                let swapped = llvm.intrinsic("llvm.bswap", &[width.into()], &[llvm.resize(word, width, false).into()]);
                let swapped = llvm.resize(swapped.into_int_value(), llvm.word, num != Num::Int);
                if num == Num::Int { llvm.tag(swapped) } else { swapped }.into()
            }
            _ => unreachable!("the optimiser leaves no {op:?}"),
        };
        self.bind(result, value);
    }

    /// Sends a value through memory that LLVM must not reason about.
    fn opaque(&mut self, atom: Atom) -> Value<'c> {
        let (llvm, slot) = (self.llvm, self.batch.spill_slot(0));
        let store = built(llvm.builder.build_store(slot, self.word(atom)));
        let value = built(llvm.builder.build_load(llvm.word, slot, ""));
        for access in inkwell::values::BasicValue::as_instruction_value(&value).into_iter().chain([store]) {
            access.set_volatile(true).expect("it is a load or a store");
        }
        value
    }

    fn convert(&mut self, from: Num, to: Num, atom: Atom, result: VarId) {
        let llvm = self.llvm;
        let number = match from {
            Num::Int => self.untag(atom),
            Num::Int32 | Num::Int64 => self.word(atom),
            Num::Float => self.truncate(atom),
        };
        let made = atom.var().and_then(|var| self.definitions[var.index()]).map(|made| made.op);
        let is_small =
            from == Num::Int32 || matches!(made, Some(Op::Load(width) | Op::LoadItem(width)) if width != Width::I64);
        let value = match to {
            Num::Int if is_small => return self.bind_untagged(result, number),
            Num::Int => llvm.tag(number).into(),
            Num::Int32 => self.narrow(number).into(),
            Num::Int64 => number.into(),
            Num::Float => built(llvm.builder.build_signed_int_to_float(number, llvm.double, "")).into(),
        };
        self.bind(result, value);
    }

    /// Out of range, every target gives what x86-64 does: the least word.
    fn truncate(&mut self, atom: Atom) -> Word<'c> {
        let (llvm, number) = (self.llvm, self.float(atom));
        if self.batch.plan.target.architecture == Architecture::X86 {
            let vector =
                llvm.builder.build_insert_element(llvm.double.vec_type(2).get_undef(), number, llvm.int(0), "");
            return llvm.intrinsic("llvm.x86.sse2.cvttsd2si64", &[], &[built(vector).into()]).into_int_value();
        }
        let size = llvm.intrinsic("llvm.fabs", &[llvm.double.into()], &[number.into()]).into_float_value();
        let fits = built(llvm.builder.build_float_compare(
            FloatPredicate::OLT,
            size,
            llvm.double.const_float(2f64.powi(63)),
            "",
        ));
        llvm.select(fits, built(llvm.builder.build_float_to_signed_int(number, llvm.word, "")), llvm.int(i64::MIN))
            .into_int_value()
    }

    fn narrow(&self, word: Word<'c>) -> Word<'c> {
        self.llvm.resize(self.llvm.resize(word, self.llvm.context.i32_type(), true), self.llvm.word, true)
    }

    fn integer(&mut self, arith: Arith, a: Atom, b: Atom, result: VarId) {
        let (llvm, builder, one) = (self.llvm, &self.llvm.builder, self.llvm.int(1));
        let count = |this: &mut Self| llvm.and(this.untag(b), llvm.int(63));
        let exact = match arith {
            Arith::Mod => Some(built(builder.build_int_signed_rem(self.untag(a), self.untag(b), ""))),
            Arith::Div if matches!(b, Atom::Int(1..)) => {
                Some(built(builder.build_int_signed_div(self.untag(a), self.untag(b), "")))
            }
            Arith::And if self.is_untagged(a) => Some(llvm.and(self.untag(a), self.untag(b))),
            Arith::ShiftRight if self.is_untagged(a) => Some(llvm.shift_right(self.untag(a), count(self), true)),
            _ => None,
        };
        if let Some(exact) = exact {
            return self.bind_untagged(result, exact);
        }
        if self.counters.contains(&result) {
            // The step may be taken before the test that guards it, so it is only exact at the jump.
            let next = built(builder.build_int_nsw_add(self.untag(a), self.untag(b), ""));
            self.steps.insert(result, next);
        }
        let (x, y) = (self.word(a), self.word(b));
        let value = match arith {
            Arith::Add => llvm.add(x, llvm.sub(y, one)),
            Arith::Sub => llvm.add(llvm.sub(x, y), one),
            Arith::Mul => {
                let (doubled, factor) = if b.is_constant() || self.is_untagged(b) { (x, b) } else { (y, a) };
                llvm.add(built(builder.build_int_mul(llvm.sub(doubled, one), self.untag(factor), "")), one)
            }
            Arith::Div | Arith::Mod => llvm.tag(built(builder.build_int_signed_div(self.untag(a), self.untag(b), ""))),
            Arith::And => llvm.and(x, y),
            Arith::Or => llvm.or(x, y),
            Arith::Xor => built(builder.build_xor(x, llvm.sub(y, one), "")),
            Arith::ShiftLeft => llvm.add(llvm.shift_left(llvm.sub(x, one), count(self)), one),
            Arith::ShiftRight | Arith::ShiftRightUnsigned => {
                llvm.or(llvm.shift_right(x, count(self), arith == Arith::ShiftRight), one)
            }
        };
        self.bind(result, value.into());
    }

    fn raw(&mut self, num: Num, arith: Arith, args: &[Atom]) -> Word<'c> {
        let (llvm, builder) = (self.llvm, &self.llvm.builder);
        let shifts = matches!(arith, Arith::ShiftLeft | Arith::ShiftRight | Arith::ShiftRightUnsigned);
        if num == Num::Int32 && shifts && !matches!(args[1], Atom::Int(0..32)) {
            // As `ocamlopt` does, shift the whole word, so that a count of 32 leaves nothing.
            let (word, count) = (self.word(args[0]), llvm.and(self.untag(args[1]), llvm.int(63)));
            return self.narrow(match arith {
                Arith::ShiftLeft => llvm.shift_left(word, count),
                Arith::ShiftRight => llvm.shift_right(word, count, true),
                _ => llvm.shift_right(llvm.and(word, llvm.int(u32::MAX.into())), count, false),
            });
        }
        let width = if num == Num::Int32 { llvm.context.i32_type() } else { llvm.word };
        let b = if shifts { llvm.and(self.untag(args[1]), llvm.int(63)) } else { self.word(args[1]) };
        let [a, b] = [self.word(args[0]), b].map(|word| llvm.resize(word, width, true));
        let value = match arith {
            Arith::Add => llvm.add(a, b),
            Arith::Sub => llvm.sub(a, b),
            Arith::Mul => built(builder.build_int_mul(a, b, "")),
            Arith::Div | Arith::Mod => {
                // The least number over -1 overflows, so divide its negation by 1 instead.
                let negates = llvm.compare(IntPredicate::EQ, b, width.const_all_ones());
                let b = llvm.select(negates, width.const_int(1, false), b).into_int_value();
                let a = llvm.select(negates, llvm.sub(width.const_zero(), a), a).into_int_value();
                built(if arith == Arith::Div {
                    builder.build_int_signed_div(a, b, "")
                } else {
                    builder.build_int_signed_rem(a, b, "")
                })
            }
            Arith::And => llvm.and(a, b),
            Arith::Or => llvm.or(a, b),
            Arith::Xor => built(builder.build_xor(a, b, "")),
            Arith::ShiftLeft => llvm.shift_left(a, b),
            Arith::ShiftRight | Arith::ShiftRightUnsigned => llvm.shift_right(a, b, arith == Arith::ShiftRight),
        };
        llvm.resize(value, llvm.word, true)
    }

    fn compare(&mut self, num: Num, test: Test, args: &[Atom], result: VarId) {
        let llvm = self.llvm;
        let is_integer = |atom: &Atom| self.function.shape(*atom) == ShapeId::IMMEDIATE;
        let untagged = args.iter().any(|&arg| self.is_untagged(arg))
            && (args.iter().all(is_integer) || !matches!(test, Test::Eq | Test::Ne));
        let [a, b] = [args[0], args[1]].map(|arg| if untagged { self.untag(arg).into() } else { self.value(arg) });
        let holds = |test: Test, a: Value<'c>, b: Value<'c>| {
            let (integers, floats) = match test {
                Test::Eq | Test::Order => (IntPredicate::EQ, FloatPredicate::OEQ),
                Test::Ne => (IntPredicate::NE, FloatPredicate::UNE),
                Test::Lt => (IntPredicate::SLT, FloatPredicate::OLT),
                Test::Le => (IntPredicate::SLE, FloatPredicate::OLE),
                Test::Gt => (IntPredicate::SGT, FloatPredicate::OGT),
                Test::Ge => (IntPredicate::SGE, FloatPredicate::OGE),
            };
            match (a, b) {
                (Value::FloatValue(a), Value::FloatValue(b)) => {
                    built(llvm.builder.build_float_compare(floats, a, b, ""))
                }
                _ => llvm.compare(integers, a.into_int_value(), b.into_int_value()),
            }
        };
        if test != Test::Order {
            return self.bind_condition(result, holds(test, a, b));
        }
        let count = |test, a, b| llvm.resize(holds(test, a, b), llvm.word, false);
        let mut order = llvm.sub(count(Test::Gt, a, b), count(Test::Lt, a, b));
        if num == Num::Float {
            // A `nan` equals itself and is less than any number.
            order = llvm.add(order, llvm.sub(count(Test::Eq, a, a), count(Test::Eq, b, b)));
        }
        self.bind_untagged(result, order);
    }
}

//! Allocation, loads and stores.

use super::data::header;
use super::function::Generator;
use super::llvm::{Memory, Odds, Value, Word, built, result};
use super::roots::MOST_UNTESTED_BYTES;
use super::runtime::State;
use crate::ir::*;
use inkwell::IntPredicate;
use inkwell::attributes::AttributeLoc;
use inkwell::types::BasicTypeEnum;
use inkwell::values::{BasicValue, PointerValue};

/// A longer block is allocated by the runtime.
const MOST_INLINE_WORDS: usize = 256;
/// LLVM's encoding of `memory(argmem: read, inaccessiblemem: readwrite)`.
const READS_ONLY_ITS_ARGUMENT: u64 = 0b1101;

impl<'c> Generator<'_, 'c> {
    pub fn memory(&mut self, op: Op, args: &[Atom], result: Option<VarId>) {
        let llvm = self.llvm;
        if op == Op::Fence {
            // Not LLVM's `fence`, which a target with no atomics drops before it schedules loads.
            let prototype = llvm.context.void_type().fn_type(&[], false);
            let nothing =
                llvm.context.create_inline_asm(prototype, String::new(), "~{memory}".into(), true, false, None, false);
            built(llvm.builder.build_indirect_call(prototype, nothing, &[], ""));
            return;
        }
        let Some(result) = result else { return self.store(op, args) };
        let value = match op {
            Op::Alloc(tag, _) => {
                let fields = self.values(args);
                return self.allocate(result, tag, &fields);
            }
            Op::Box(boxed) => {
                let operations = self.batch.custom_operations(boxed).map(|operations| llvm.to_word(operations).into());
                let fields: Vec<Value> = operations.into_iter().chain([self.value(args[0])]).collect();
                return self.allocate(result, if boxed == Boxed::Float { tag::DOUBLE } else { tag::CUSTOM }, &fields);
            }
            Op::Tag | Op::CurrentTag => {
                let tag = llvm.load(llvm.context.i8_type(), self.field(args[0], -1), Memory::Header);
                return self.bind_untagged(result, llvm.resize(tag.into_int_value(), llvm.word, false));
            }
            Op::Length => {
                let words = self.words(args[0]);
                return self.bind_untagged(result, words);
            }
            Op::StringLength => {
                let last = llvm.sub(llvm.shift_left(self.words(args[0]), llvm.int(3)), llvm.int(1));
                let byte = llvm.context.i8_type();
                let padding = llvm.load(byte, llvm.step(self.field(args[0], 0), byte, last), Memory::Header);
                let length = llvm.sub(last, llvm.resize(padding.into_int_value(), llvm.word, false));
                return self.bind_untagged(result, length);
            }
            Op::GetGlobal(global) => self.value(Atom::Global(global)),
            Op::Load(width) | Op::LoadItem(width) => {
                let item = llvm.load(self.item_type(width), self.byte(op, args), Memory::Bytes);
                match item {
                    Value::FloatValue(number) => built(llvm.builder.build_float_cast(number, llvm.double, "")).into(),
                    _ => llvm.resize(item.into_int_value(), llvm.word, width == Width::I32).into(),
                }
            }
            _ => match self.place(op, args) {
                Some((address, kind)) => self.fetch(op, self.function.vars[result].rep, address, kind),
                None => return self.number(op, args, result),
            },
        };
        self.bind(result, value);
    }

    fn field(&mut self, block: Atom, index: i64) -> PointerValue<'c> {
        self.llvm.words_on(self.llvm.to_pointer(self.word(block)), index)
    }

    fn words(&mut self, block: Atom) -> Word<'c> {
        self.llvm.shift_right(
            self.llvm.load_word(self.field(block, -1), Memory::Header),
            self.llvm.int(layout::SIZE_SHIFT),
            false,
        )
    }

    fn byte(&mut self, op: Op, args: &[Atom]) -> PointerValue<'c> {
        let llvm = self.llvm;
        let base = match op {
            Op::LoadItem(_) | Op::StoreItem(_) => {
                llvm.load(llvm.pointer, self.field(args[0], layout::BIGARRAY_DATA), Memory::Header).into_pointer_value()
            }
            _ => self.field(args[0], 0),
        };
        llvm.step(base, llvm.context.i8_type(), self.index(args[1]))
    }

    fn item_type(&self, width: Width) -> BasicTypeEnum<'c> {
        let context = self.llvm.context;
        match width {
            Width::U8 => context.i8_type().into(),
            Width::U16 => context.i16_type().into(),
            Width::I32 => context.i32_type().into(),
            Width::I64 => context.i64_type().into(),
            Width::F32 => context.f32_type().into(),
            Width::F64 => context.f64_type().into(),
        }
    }

    /// The word that an operation loads or stores.
    fn place(&mut self, op: Op, args: &[Atom]) -> Option<(PointerValue<'c>, Memory)> {
        let (index, kind) = match op {
            Op::Field(index, _) | Op::SetField(index) => (Some(index), Memory::Field(index)),
            Op::FloatField(index, _) | Op::SetFloatField(index) => (Some(index), Memory::FloatField(index)),
            Op::CustomWord(index) => (Some(index), Memory::Header),
            Op::Unbox(boxed) => (Some((boxed != Boxed::Float).into()), Memory::Header),
            Op::FloatArrayGet | Op::FloatArraySet => (None, Memory::FloatElement),
            Op::ArrayGet(shape) | Op::ArraySet(shape) => match self.program.shapes[shape] {
                Shape::Immediate => (None, Memory::IntElement),
                Shape::Array(_) | Shape::String | Shape::Tuple(_) | Shape::Arrow(..) => (None, Memory::Element),
                _ => (None, Memory::AnyValue),
            },
            _ => return None,
        };
        let address = match index {
            Some(index) => self.field(args[0], index.into()),
            None => self.llvm.step(self.field(args[0], 0), self.llvm.word, self.index(args[1])),
        };
        Some((address, kind))
    }

    fn store(&mut self, op: Op, args: &[Atom]) {
        let (llvm, stored) = (self.llvm, args[args.len() - 1]);
        match op {
            Op::SetTag => {
                let tag = llvm.resize(self.untag(stored), llvm.context.i8_type(), false);
                let header = self.field(args[0], -1);
                self.publish(header, tag, Memory::Header);
            }
            Op::Store(width) | Op::StoreItem(width) => {
                let item = match (self.value(stored), self.item_type(width)) {
                    (Value::FloatValue(number), kind) => {
                        built(llvm.builder.build_float_cast(number, kind.into_float_type(), "")).as_basic_value_enum()
                    }
                    (number, kind) => llvm.resize(number.into_int_value(), kind.into_int_type(), false).into(),
                };
                llvm.store(self.byte(op, args), item, Memory::Bytes);
            }
            _ => {
                let (place, block) = match op {
                    Op::SetGlobal(global) => (Some((self.batch.global(global), Memory::Global)), None),
                    _ => (self.place(op, args), args[0].var()),
                };
                let (address, kind) = place.expect("only stores have no result");
                let value = self.value(stored);
                let may_be_in_heap = match stored {
                    Atom::Var(var) => self.function.vars[var].may_be_pointer(),
                    _ => !stored.is_constant(),
                };
                let is_fresh = block.is_some_and(|var| self.roots.fresh.contains(&var));
                if may_be_in_heap && !is_fresh && op != Op::ArraySet(ShapeId::IMMEDIATE) {
                    self.barrier(address, value.into_int_value());
                }
                self.publish(address, value, kind);
            }
        }
    }

    pub fn barrier(&mut self, address: PointerValue<'c>, value: Word<'c>) {
        let llvm = self.llvm;
        let done = llvm.new_block();
        let is_within = |word, start, bytes| llvm.compare(IntPredicate::ULT, llvm.sub(word, start), bytes);
        if !address.is_const() {
            let reserve = llvm.int(self.batch.plan.target.nursery_reserve());
            llvm.leave_if(is_within(llvm.to_word(address), self.batch.read(State::Nursery), reserve), done, Odds::Even);
        }
        let is_watched = is_within(value, self.batch.read(State::Watched), self.batch.read(State::WatchedBytes));
        let remember = llvm.new_block();
        llvm.branch(is_watched, remember, done, Odds::Unlikely);
        llvm.enter(remember);
        let prototype = llvm.context.void_type().fn_type(&[llvm.pointer.into(), llvm.word.into()], false);
        let call = self.batch.call_c("mlc_remember", prototype, &[address.into(), value.into()], false);
        call.add_attribute(AttributeLoc::Function, llvm.attribute("memory", READS_ONLY_ITS_ARGUMENT));
        llvm.jump(done);
        llvm.enter(done);
    }

    fn allocate(&mut self, var: VarId, tag: u8, fields: &[Value<'c>]) {
        let (llvm, bytes) = (self.llvm, 8 * (fields.len() + 1));
        let (block, start) = if fields.len() <= MOST_INLINE_WORDS {
            let young = self.roots.young;
            llvm.store(llvm.to_pointer(young), llvm.int(header(fields.len(), tag)), Memory::Heap);
            self.roots.young = llvm.add(young, llvm.int(bytes as i64));
            self.roots.untested += bytes;
            (llvm.add(young, llvm.int(8)), llvm.words_on(llvm.to_pointer(young), 1))
        } else {
            let tag_type = llvm.context.i32_type();
            let args = [llvm.int(fields.len() as i64).into(), tag_type.const_int(tag.into(), false).into()];
            self.batch.write(State::Young, self.roots.young);
            let prototype = llvm.word.fn_type(&[llvm.word.into(), tag_type.into()], false);
            let block = result(self.batch.call_c("mlc_alloc", prototype, &args, self.traits.on_fiber)).into_int_value();
            (self.roots.young, self.roots.untested) = (self.batch.read(State::Young), self.roots.untested + 1);
            (block, llvm.to_pointer(block))
        };
        for (index, &field) in (0..).zip(fields) {
            llvm.store(llvm.words_on(start, index), field, Memory::Heap);
        }
        self.bind(var, block.into());
        self.roots.fresh.insert(var);
        if self.roots.untested > MOST_UNTESTED_BYTES {
            self.test_limit();
        }
    }
}

//! A thin layer over LLVM's builder, for code in which every value is a word or a double.

use crate::ir::Rep;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::basic_block::BasicBlock;
use inkwell::builder::{Builder, BuilderError};
use inkwell::context::Context;
use inkwell::intrinsics::Intrinsic;
use inkwell::llvm_sys::core::LLVMAddAlias2;
use inkwell::module::Module;
use inkwell::types::{AsTypeRef, BasicType, BasicTypeEnum, FloatType, IntType, PointerType};
use inkwell::values::*;
use inkwell::{AddressSpace, GlobalVisibility, IntPredicate};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

pub type Value<'c> = BasicValueEnum<'c>;
pub type Word<'c> = IntValue<'c>;

/// Kinds of memory. An access may alias only those of its own kind, above it or below it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Memory {
    Any,
    Root,
    State,
    Global,
    /// All of the following.
    Heap,
    /// Headers, and the last byte of a string, which tells its length.
    Header,
    Bytes,
    Field(u32),
    FloatField(u32),
    IntElement,
    FloatElement,
    /// An element of an array of a type that is never immediate or a float.
    Element,
    /// An element of any array, or any field.
    AnyValue,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Odds {
    Even,
    Unlikely,
    Never,
}

pub struct Llvm<'c> {
    pub context: &'c Context,
    pub module: Module<'c>,
    pub builder: Builder<'c>,
    pub word: IntType<'c>,
    pub double: FloatType<'c>,
    pub pointer: PointerType<'c>,
    kinds: RefCell<FxHashMap<Memory, (MetadataValue<'c>, MetadataValue<'c>)>>,
}

/// The builder fails only when it is misused.
pub fn built<T>(result: Result<T, BuilderError>) -> T {
    result.expect("the code generator builds valid instructions")
}

impl<'c> Llvm<'c> {
    pub fn new(context: &'c Context) -> Llvm<'c> {
        Llvm {
            context,
            module: context.create_module("program"),
            builder: context.create_builder(),
            word: context.i64_type(),
            double: context.f64_type(),
            pointer: context.ptr_type(AddressSpace::default()),
            kinds: RefCell::default(),
        }
    }

    pub fn type_of(&self, rep: Rep) -> BasicTypeEnum<'c> {
        if rep == Rep::Float { self.double.into() } else { self.word.into() }
    }

    pub fn int(&self, number: i64) -> Word<'c> {
        self.word.const_int(number as u64, true)
    }

    pub fn add(&self, a: Word<'c>, b: Word<'c>) -> Word<'c> {
        built(self.builder.build_int_add(a, b, ""))
    }

    pub fn sub(&self, a: Word<'c>, b: Word<'c>) -> Word<'c> {
        built(self.builder.build_int_sub(a, b, ""))
    }

    pub fn and(&self, a: Word<'c>, b: Word<'c>) -> Word<'c> {
        built(self.builder.build_and(a, b, ""))
    }

    pub fn or(&self, a: Word<'c>, b: Word<'c>) -> Word<'c> {
        built(self.builder.build_or(a, b, ""))
    }

    pub fn shift_left(&self, a: Word<'c>, count: Word<'c>) -> Word<'c> {
        built(self.builder.build_left_shift(a, count, ""))
    }

    pub fn shift_right(&self, a: Word<'c>, count: Word<'c>, signed: bool) -> Word<'c> {
        built(self.builder.build_right_shift(a, count, signed, ""))
    }

    pub fn tag(&self, number: Word<'c>) -> Word<'c> {
        self.or(self.shift_left(number, self.int(1)), self.int(1))
    }

    pub fn compare(&self, predicate: IntPredicate, a: Word<'c>, b: Word<'c>) -> Word<'c> {
        built(self.builder.build_int_compare(predicate, a, b, ""))
    }

    pub fn is_odd(&self, word: Word<'c>) -> Word<'c> {
        self.compare(IntPredicate::NE, self.and(word, self.int(1)), self.int(0))
    }

    pub fn resize(&self, word: Word<'c>, to: IntType<'c>, signed: bool) -> Word<'c> {
        built(self.builder.build_int_cast_sign_flag(word, to, signed, ""))
    }

    pub fn select<V: BasicValue<'c>>(&self, condition: Word<'c>, yes: V, no: V) -> Value<'c> {
        built(self.builder.build_select(condition, yes, no, ""))
    }

    pub fn to_pointer(&self, word: Word<'c>) -> PointerValue<'c> {
        built(self.builder.build_int_to_ptr(word, self.pointer, ""))
    }

    pub fn to_word(&self, pointer: PointerValue<'c>) -> Word<'c> {
        built(self.builder.build_ptr_to_int(pointer, self.word, ""))
    }

    /// The address `index` items of this type on.
    pub fn step(&self, base: PointerValue<'c>, item: IntType<'c>, index: Word<'c>) -> PointerValue<'c> {
        // SAFETY: one index always suits an integer type.
        built(unsafe { self.builder.build_gep(item, base, &[index], "") })
    }

    pub fn words_on(&self, base: PointerValue<'c>, count: i64) -> PointerValue<'c> {
        if count == 0 { base } else { self.step(base, self.word, self.int(count)) }
    }

    pub fn load(&self, item: impl BasicType<'c>, address: PointerValue<'c>, kind: Memory) -> Value<'c> {
        let value = built(self.builder.build_load(item, address, ""));
        if let Some(load) = value.as_instruction_value() {
            self.classify(load, kind);
        }
        value
    }

    pub fn load_word(&self, address: PointerValue<'c>, kind: Memory) -> Word<'c> {
        self.load(self.word, address, kind).into_int_value()
    }

    pub fn store(&self, address: PointerValue<'c>, value: impl BasicValue<'c>, kind: Memory) {
        self.classify(built(self.builder.build_store(address, value)), kind);
    }

    fn classify(&self, access: InstructionValue<'c>, kind: Memory) {
        let unaligned = if kind == Memory::Bytes { access.set_alignment(1).is_err() } else { false };
        debug_assert!(!unaligned);
        if kind != Memory::Any {
            self.annotate(access, "tbaa", self.nodes(kind).1);
        }
    }

    /// The type node and the access tag of a kind.
    fn nodes(&self, kind: Memory) -> (MetadataValue<'c>, MetadataValue<'c>) {
        if let Some(&nodes) = self.kinds.borrow().get(&kind) {
            return nodes;
        }
        let parent = match kind {
            Memory::Any => None,
            Memory::Root | Memory::State | Memory::Global | Memory::Heap => Some(Memory::Any),
            Memory::Field(_) | Memory::IntElement | Memory::Element => Some(Memory::AnyValue),
            _ => Some(Memory::Heap),
        };
        let parent = parent.map(|parent| self.nodes(parent).0);
        let name = self.context.metadata_string(&format!("kind {}", self.kinds.borrow().len()));
        let node = match parent {
            Some(parent) => self.context.metadata_node(&[name.into(), parent.into(), self.int(0).into()]),
            None => self.context.metadata_node(&[name.into()]),
        };
        let nodes = (node, self.context.metadata_node(&[node.into(), node.into(), self.int(0).into()]));
        self.kinds.borrow_mut().insert(kind, nodes);
        nodes
    }

    pub fn annotate(&self, instruction: InstructionValue<'c>, name: &str, node: MetadataValue<'c>) {
        instruction.set_metadata(node, self.context.get_kind_id(name)).expect("metadata is a node");
    }

    pub fn attribute(&self, name: &str, value: u64) -> Attribute {
        self.context.create_enum_attribute(Attribute::get_named_enum_kind_id(name), value)
    }

    pub fn mark(&self, function: FunctionValue<'c>, names: &[&str]) {
        for name in names.iter() {
            function.add_attribute(AttributeLoc::Function, self.attribute(name, 0));
        }
    }

    /// Gives an address in this module's data a symbol, for the program's other objects.
    pub fn alias(&self, name: &str, address: PointerValue<'c>) {
        let name = std::ffi::CString::new(name).expect("a symbol has no zero byte");
        let (module, empty) = (self.module.as_mut_ptr(), self.word.array_type(0).as_type_ref());
        // SAFETY: all that is passed belongs to this module, and LLVM copies the name.
        let alias = unsafe { GlobalValue::new(LLVMAddAlias2(module, empty, 0, address.as_value_ref(), name.as_ptr())) };
        alias.set_visibility(GlobalVisibility::Hidden);
    }

    pub fn here(&self) -> BasicBlock<'c> {
        self.builder.get_insert_block().expect("the builder is in a block")
    }

    pub fn new_block(&self) -> BasicBlock<'c> {
        self.context.append_basic_block(self.here().get_parent().expect("a block is in a function"), "")
    }

    pub fn enter(&self, block: BasicBlock<'c>) {
        self.builder.position_at_end(block);
    }

    pub fn jump(&self, target: BasicBlock<'c>) {
        built(self.builder.build_unconditional_branch(target));
    }

    /// `odds` are those of the condition's holding.
    pub fn branch(&self, condition: Word<'c>, yes: BasicBlock<'c>, no: BasicBlock<'c>, odds: Odds) {
        let branch = built(self.builder.build_conditional_branch(condition, yes, no));
        if odds != Odds::Even {
            let weight = |weight| self.context.i32_type().const_int(weight, false).into();
            let against = weight(if odds == Odds::Never { 1 << 20 } else { 16 });
            let weights = [self.context.metadata_string("branch_weights").into(), weight(1), against];
            self.annotate(branch, "prof", self.context.metadata_node(&weights));
        }
    }

    /// Goes to `target` if the condition holds, and otherwise carries on in a new block.
    pub fn leave_if(&self, condition: Word<'c>, target: BasicBlock<'c>, odds: Odds) {
        let next = self.new_block();
        self.branch(condition, target, next, odds);
        self.enter(next);
    }

    /// In a new block: the value that came from whichever predecessor.
    pub fn merge(&self, incoming: &[(Value<'c>, BasicBlock<'c>)]) -> Value<'c> {
        if incoming.iter().all(|edge| edge.0 == incoming[0].0) {
            return incoming[0].0;
        }
        let phi = built(self.builder.build_phi(incoming[0].0.get_type(), ""));
        for (value, from) in incoming.iter() {
            phi.add_incoming(&[(value, *from)]);
        }
        phi.as_basic_value()
    }

    pub fn intrinsic(&self, name: &str, types: &[BasicTypeEnum<'c>], args: &[BasicMetadataValueEnum<'c>]) -> Value<'c> {
        let function = Intrinsic::find(name).and_then(|found| found.get_declaration(&self.module, types));
        result(built(self.builder.build_call(function.expect("LLVM has the intrinsic"), args, "")))
    }
}

pub fn result(call: CallSiteValue<'_>) -> Value<'_> {
    call.try_as_basic_value().expect_basic("the callee gives a value")
}

//! What a program with threads does differently: each has its own state, and they share memory by OCaml's rules.
//!
//! docs/architecture.md says why these orderings give OCaml's memory model.

use super::batch::Batch;
use super::function::Generator;
use super::llvm::{Memory, Value, built, result};
use super::target::Architecture;
use crate::ir::*;
use inkwell::attributes::AttributeLoc;
use inkwell::values::{BasicValue, GlobalValue, InstructionValue, PointerValue};
use inkwell::{AtomicOrdering, AtomicRMWBinOp, GlobalVisibility, ThreadLocalMode};

/// LLVM's encoding of `memory(inaccessiblemem: readwrite)`.
const TOUCHES_NOTHING_SEEN: u64 = 0b1100;

impl<'c> Batch<'_, 'c> {
    pub fn give_to_each_thread(&self, variable: GlobalValue<'c>) {
        if self.plan.program.modes.threads {
            variable.set_thread_local_mode(Some(ThreadLocalMode::LocalExecTLSModel));
            // LLVM names a hidden symbol even once its last use has gone, and then does not say that it is thread-local.
            variable.set_visibility(GlobalVisibility::Default);
        }
    }

    /// A word of a variable that each thread has for itself.
    pub fn own_word(&self, name: &str, index: i64) -> PointerValue<'c> {
        let (llvm, variable) = (&self.llvm, self.variable(name));
        if !self.plan.program.modes.threads {
            return self.word_of(variable, index);
        }
        self.give_to_each_thread(llvm.module.get_global(name).expect("it was just declared"));
        if !self.plan.traits.uses_fibers {
            return self.word_of(variable, index);
        }
        // A call may return on another thread, if a fiber moves. LLVM would keep the address across it.
        let code = match self.plan.target.architecture {
            Architecture::X86 => "movq %fs:0, $0; leaq NAME@tpoff($0), $0",
            Architecture::Arm => "mrs $0, tpidr_el0; add $0, $0, :tprel_hi12:NAME; add $0, $0, :tprel_lo12_nc:NAME",
            _ => "lui $0, %tprel_hi(NAME); add $0, $0, tp, %tprel_add(NAME); addi $0, $0, %tprel_lo(NAME)",
        };
        let (prototype, code) = (llvm.pointer.fn_type(&[], false), code.replace("NAME", name));
        let find = llvm.context.create_inline_asm(prototype, code, "=r".into(), true, false, None, false);
        let call = built(llvm.builder.build_indirect_call(prototype, find, &[], ""));
        for (name, value) in [("memory", TOUCHES_NOTHING_SEEN), ("nounwind", 0), ("willreturn", 0)] {
            call.add_attribute(AttributeLoc::Function, llvm.attribute(name, value));
        }
        llvm.words_on(result(call).into_pointer_value(), index)
    }
}

fn order(access: Option<InstructionValue>, ordering: AtomicOrdering) {
    access.and_then(|access| access.set_atomic_ordering(ordering).ok()).expect("it is a load or a store of a word");
}

/// Whether any bits at all make a valid item of this kind.
fn is_raw(kind: Memory) -> bool {
    matches!(kind, Memory::Bytes | Memory::FloatField(_) | Memory::FloatElement)
}

impl<'c> Generator<'_, 'c> {
    fn tell_sanitiser(&self, event: &str, address: PointerValue<'c>) {
        if self.program.modes.sanitises_threads {
            let prototype = self.llvm.context.void_type().fn_type(&[self.llvm.pointer.into()], false);
            self.batch.call_c(&format!("__tsan_{event}"), prototype, &[address.into()], self.traits.on_fiber);
        }
    }

    /// Loads where another thread may be storing.
    pub fn fetch(&self, op: Op, rep: Rep, address: PointerValue<'c>, kind: Memory) -> Value<'c> {
        let value = self.llvm.load(self.llvm.type_of(rep), address, kind);
        let may_change = op.signature(&self.program.externals).effect == Effect::Observes;
        if self.program.modes.threads && may_change && !is_raw(kind) {
            order(value.as_instruction_value(), AtomicOrdering::Unordered);
            self.tell_sanitiser("acquire", address);
        }
        value
    }

    /// Stores where another thread may be loading.
    pub fn publish(&self, address: PointerValue<'c>, value: impl BasicValue<'c>, kind: Memory) {
        self.tell_sanitiser("release", address);
        self.llvm.store(address, value, kind);
        if self.program.modes.threads && !is_raw(kind) {
            order(self.llvm.here().get_last_instruction(), AtomicOrdering::Release);
        }
    }

    pub fn atomic(&mut self, atomic: Atomic, args: &[Atom], var: VarId) {
        const IN_ORDER: AtomicOrdering = AtomicOrdering::SequentiallyConsistent;
        let (llvm, stored) = (self.llvm, args[args.len() - 1]);
        let (cell, word) = (llvm.to_pointer(self.word(args[0])), self.word(stored));
        let is_pointer = stored.var().map_or(!stored.is_constant(), |var| self.function.vars[var].may_be_pointer());
        if matches!(atomic, Atomic::Exchange | Atomic::CompareAndSet) && is_pointer {
            self.barrier(cell, word);
        }
        if !matches!(atomic, Atomic::Load | Atomic::Tag) {
            self.tell_sanitiser("release", cell);
        }
        let update = |operation, word| built(llvm.builder.build_atomicrmw(operation, cell, word, IN_ORDER));
        let value = match atomic {
            Atomic::Tag => {
                let tag = llvm.load(llvm.context.i8_type(), llvm.words_on(cell, -1), Memory::Any);
                order(tag.as_instruction_value(), AtomicOrdering::Acquire);
                self.tell_sanitiser("acquire", llvm.words_on(cell, -1));
                return self.bind_untagged(var, llvm.resize(tag.into_int_value(), llvm.word, false));
            }
            Atomic::Load => {
                built(llvm.builder.build_fence(AtomicOrdering::Acquire, false, ""));
                let value = llvm.load_word(cell, Memory::Any);
                order(value.as_instruction_value(), IN_ORDER);
                value
            }
            Atomic::Exchange => update(AtomicRMWBinOp::Xchg, word),
            Atomic::FetchAndAdd => update(AtomicRMWBinOp::Add, llvm.sub(word, llvm.int(1))),
            Atomic::CompareAndSet => {
                built(llvm.builder.build_fence(AtomicOrdering::Acquire, false, ""));
                let both = built(llvm.builder.build_cmpxchg(cell, self.word(args[1]), word, IN_ORDER, IN_ORDER));
                let is_done = built(llvm.builder.build_extract_value(both, 1, "")).into_int_value();
                self.conditions.insert(var, is_done);
                llvm.tag(llvm.resize(is_done, llvm.word, false))
            }
        };
        self.tell_sanitiser("acquire", cell);
        self.bind(var, value.into());
    }
}

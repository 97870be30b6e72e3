//! The code generator's side of `runtime-c/state.h`: shared fields, entry points and small helpers.

use super::batch::Batch;
use super::calls::{Tail, give, invoke, receive, take_results};
use super::convention::Convention;
use super::llvm::{Memory, Word, built};
use super::traits::Traits;
use crate::ir::Rep;
use crate::ir::layout::{self, LINK};
use inkwell::GlobalVisibility;
use inkwell::types::FunctionType;
use inkwell::values::{BasicMetadataValueEnum, CallSiteValue, FunctionValue, PointerValue};

/// The words of `struct mlc_state`.
#[derive(Clone, Copy)]
#[repr(i64)]
pub enum State {
    Limit = layout::STATE_LIMIT,
    Young = layout::STATE_YOUNG,
    Nursery = layout::STATE_NURSERY,
    StackLimit = layout::STATE_STACK_LIMIT,
    Exception = layout::STATE_EXCEPTION,
    Roots = layout::STATE_ROOTS,
    Callee = layout::STATE_CALLEE,
}

impl<'c> Batch<'_, 'c> {
    fn state(&self, field: State) -> PointerValue<'c> {
        self.word_of(self.variable("mlc_state"), field as i64)
    }

    pub fn read(&self, field: State) -> Word<'c> {
        self.llvm.load_word(self.state(field), Memory::State)
    }

    pub fn write(&self, field: State, value: Word<'c>) {
        self.llvm.store(self.state(field), value, Memory::State);
    }

    pub fn spill_slot(&self, index: usize) -> PointerValue<'c> {
        self.word_of(self.variable("mlc_spill"), index as i64)
    }

    /// Calls C, through the trampoline that leaves a fiber's stack if `roomy`.
    pub fn call_c(
        &self,
        name: &str,
        prototype: FunctionType<'c>,
        args: &[BasicMetadataValueEnum<'c>],
        roomy: bool,
    ) -> CallSiteValue<'c> {
        let mut callee = self.foreign(name, prototype);
        if roomy {
            self.write(State::Callee, self.llvm.to_word(callee));
            callee = self.foreign("mlc_on_system_stack", self.llvm.context.void_type().fn_type(&[], false));
        }
        built(self.llvm.builder.build_indirect_call(prototype, callee, args, ""))
    }

    /// A function of this batch that may collect, written the first time that it is asked for.
    fn helper(&self, name: &str, convention: &Convention, write: impl FnOnce(Vec<Word<'c>>)) -> FunctionValue<'c> {
        self.llvm.module.get_function(name).unwrap_or_else(|| {
            let (function, builder) = (self.add_function(name, convention, false), &self.llvm.builder);
            self.llvm.mark(function, &["cold"]);
            let (caller, location) = (self.llvm.here(), builder.get_current_debug_location());
            builder.unset_current_debug_location();
            self.llvm.enter(self.llvm.context.append_basic_block(function, ""));
            let reps = vec![Rep::Word; convention.params.len()];
            write(receive(self, function, convention, &reps).into_iter().map(|param| param.into_int_value()).collect());
            self.llvm.enter(caller);
            if let Some(location) = location.filter(|_| self.debug.is_some()) {
                builder.set_current_debug_location(location);
            }
            function
        })
    }

    fn collecting(&self, values: &[Rep]) -> Convention {
        Convention::of(values, values, Traits { collects: true, ..Traits::default() }, &self.plan.target)
    }

    /// Collects, and gives the new allocation pointer.
    pub fn collect(&self, young: Word<'c>, roots: Word<'c>) -> Word<'c> {
        let convention = self.collecting(&[]);
        let helper = self.helper("mlc.collect", &convention, |params| {
            self.write(State::Young, params[0]);
            self.write(State::Roots, params[1]);
            self.call_c(
                "mlc_collect",
                self.llvm.context.void_type().fn_type(&[], false),
                &[],
                self.plan.traits.uses_fibers,
            );
            give(self, &convention, &[self.read(State::Young).into()]);
        });
        let call = invoke(self, address(helper), &convention, &[young.into(), roots.into()], Tail::No);
        take_results(self, call, &convention)[0].into_int_value()
    }

    /// Returns a value after a collection, so that a function needs no frame just for that.
    pub fn return_after_collecting(&self, young: Word<'c>, roots: Word<'c>, value: Word<'c>) {
        let (convention, llvm) = (self.collecting(&[Rep::Value]), &self.llvm);
        let helper = self.helper("mlc.collect_and_return", &convention, |params| {
            let frame = built(llvm.builder.build_alloca(llvm.word.array_type(2), ""));
            llvm.store(frame, params[2], Memory::Root);
            llvm.store(llvm.words_on(frame, 1), params[1], Memory::Root);
            let young = self.collect(params[0], llvm.add(llvm.to_word(frame), llvm.int(LINK)));
            give(self, &convention, &[young.into(), llvm.load_word(frame, Memory::Root).into()]);
        });
        invoke(self, address(helper), &convention, &[young.into(), roots.into(), value.into()], Tail::Hinted);
    }
}

pub fn address(function: FunctionValue<'_>) -> PointerValue<'_> {
    function.as_global_value().as_pointer_value()
}

/// What C calls: the program, and a fiber's body.
pub fn define_entry_points(batch: &Batch) {
    let (llvm, plan) = (&batch.llvm, batch.plan);
    let words = plan.traits.conventions.iter().map(Convention::spilled_words).max().unwrap_or(0);
    let spill_type = llvm.word.array_type(words as u32 + 2);
    let spill = llvm.module.add_global(spill_type, None, "mlc_spill");
    spill.set_initializer(&spill_type.const_zero());
    spill.set_visibility(GlobalVisibility::Hidden);

    let void = llvm.context.void_type();
    let begin = |name, prototype| {
        let function = llvm.module.add_function(name, prototype, None);
        llvm.mark(function, &["nounwind"]);
        llvm.enter(llvm.context.append_basic_block(function, ""));
        (function, vec![batch.read(State::Young).into(), llvm.int(LINK).into()])
    };
    let (_, args) = begin("mlc_program", void.fn_type(&[], false));
    let convention = &plan.traits.conventions[plan.program.entry.index()];
    invoke(batch, address(batch.function(plan.program.entry)), convention, &args[..convention.params.len()], Tail::No);
    built(llvm.builder.build_return(None));

    let (callback, mut args) = begin("mlc_callback", void.fn_type(&[llvm.word.into()], false));
    args.extend(callback.get_param_iter().chain([llvm.int(1).into()]));
    let code = llvm.load_word(llvm.to_pointer(args[2].into_int_value()), Memory::Any);
    invoke(batch, llvm.to_pointer(code), &plan.traits.closure, &args, Tail::No);
    built(llvm.builder.build_return(None));
}

//! The code generator's side of `runtime-c/state.h`: shared fields, entry points and small helpers.

use super::batch::Batch;
use super::calls::{Tail, give, invoke, receive, take_results};
use super::convention::Convention;
use super::llvm::{Memory, Value, Word, built, result};
use super::traits::Traits;
use crate::ir::layout::{self, LINK};
use crate::ir::{Conduct, External, Rep};
use inkwell::GlobalVisibility;
use inkwell::attributes::AttributeLoc;
use inkwell::module::Linkage;
use inkwell::types::{BasicTypeEnum, FunctionType};
use inkwell::values::{BasicMetadataValueEnum, CallSiteValue, FunctionValue, PointerValue};

/// With no more arguments than this, the trampoline copies all that are on the stack: each target passes six in registers.
const MOST_DIRECT_ARGUMENTS: usize = 6 + layout::COPIED_ARGUMENTS as usize;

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
    Interrupt = layout::STATE_INTERRUPT,
    Watched = layout::STATE_WATCHED,
    WatchedBytes = layout::STATE_WATCHED_BYTES,
    Thread = layout::STATE_THREAD,
}

impl<'c> Batch<'_, 'c> {
    fn state(&self, field: State) -> PointerValue<'c> {
        self.own_word("mlc_state", field as i64)
    }

    pub fn read(&self, field: State) -> Word<'c> {
        self.llvm.load_word(self.state(field), Memory::State)
    }

    /// A load that LLVM may neither move nor drop.
    pub fn read_afresh(&self, field: State) -> Word<'c> {
        let word = self.read(field);
        word.as_instruction().and_then(|load| load.set_volatile(true).ok()).expect("it is a load");
        word
    }

    pub fn write(&self, field: State, value: Word<'c>) {
        self.llvm.store(self.state(field), value, Memory::State);
    }

    pub fn spill_slot(&self, index: usize) -> PointerValue<'c> {
        self.own_word("mlc_spill", index as i64)
    }

    /// Calls C, through the trampoline that leaves a fiber's stack if `roomy`.
    pub fn call_c(
        &self,
        name: &str,
        prototype: FunctionType<'c>,
        args: &[BasicMetadataValueEnum<'c>],
        roomy: bool,
    ) -> CallSiteValue<'c> {
        let llvm = &self.llvm;
        let callee = self.foreign(name, prototype);
        let call = if roomy {
            self.call_on_system_stack(callee, prototype, args)
        } else {
            built(llvm.builder.build_indirect_call(prototype, callee, args, ""))
        };
        for (at, kind) in (0..).zip(prototype.get_param_types()) {
            if kind == llvm.context.i32_type().into() {
                call.add_attribute(AttributeLoc::Param(at), llvm.attribute("signext", 0));
            }
        }
        call
    }

    /// Calls the function of an `external`, and gives its result.
    pub fn call_external(
        &self,
        external: &External,
        prototype: FunctionType<'c>,
        args: &[BasicMetadataValueEnum<'c>],
        roomy: bool,
    ) -> Value<'c> {
        let (llvm, name) = (&self.llvm, external.name.as_str());
        if !(external.is_stub || roomy && args.len() > MOST_DIRECT_ARGUMENTS) {
            let call = self.call_c(name, prototype, args, roomy);
            // `memory(none)` leaves out `errno`, as C's `-fno-math-errno` does: nothing reads it across a call.
            for name in ["memory", "willreturn"].into_iter().filter(|_| external.conduct() == Conduct::Pure) {
                call.add_attribute(AttributeLoc::Function, llvm.attribute(name, 0));
            }
            return result(call);
        }
        for (at, &arg) in args.iter().enumerate() {
            llvm.store(self.spill_slot(at), Value::try_from(arg).expect("an argument is a value"), Memory::State);
        }
        let relay = self.relay(name, prototype);
        if external.is_stub {
            let shim = llvm.context.void_type().fn_type(&[llvm.pointer.into()], false);
            self.call_c("mlc_run_stub", shim, &[address(relay).into()], roomy);
        } else {
            self.call_on_system_stack(address(relay), relay.get_type(), &[]);
        }
        llvm.load(prototype.get_return_type().expect("an external has a result"), self.spill_slot(0), Memory::State)
    }

    fn call_on_system_stack(
        &self,
        callee: PointerValue<'c>,
        prototype: FunctionType<'c>,
        args: &[BasicMetadataValueEnum<'c>],
    ) -> CallSiteValue<'c> {
        self.write(State::Callee, self.llvm.to_word(callee));
        let trampoline = self.foreign("mlc_on_system_stack", self.llvm.context.void_type().fn_type(&[], false));
        self.mark_as_thunk("mlc_on_system_stack");
        built(self.llvm.builder.build_indirect_call(prototype, trampoline, args, ""))
    }

    /// Tells LLVM that a function takes and gives whatever the one that it goes on to does.
    pub fn mark_as_thunk(&self, name: &str) {
        if let Some(function) = self.llvm.module.get_function(name) {
            function.add_attribute(AttributeLoc::Function, self.llvm.context.create_string_attribute("thunk", ""));
        }
    }

    /// A function of C's kind that calls this one with the arguments in the spill area, and leaves its result there.
    fn relay(&self, name: &str, prototype: FunctionType<'c>) -> FunctionValue<'c> {
        let llvm = &self.llvm;
        let bare = llvm.context.void_type().fn_type(&[], false);
        let relay = llvm.module.add_function(&format!("mlc.relay.{name}"), bare, Some(Linkage::Internal));
        llvm.mark(relay, &["nounwind"]);
        self.write_aside(relay, || {
            let fetch = |(at, kind)| {
                let kind = BasicTypeEnum::try_from(kind).expect("a parameter is a value");
                llvm.load(kind, self.spill_slot(at), Memory::State).into()
            };
            let args: Vec<BasicMetadataValueEnum> =
                prototype.get_param_types().into_iter().enumerate().map(fetch).collect();
            llvm.store(self.spill_slot(0), result(self.call_c(name, prototype, &args, false)), Memory::State);
            built(llvm.builder.build_return(None));
        });
        relay
    }

    /// Writes the body of another function, in the middle of the present one.
    pub fn write_aside(&self, function: FunctionValue<'c>, write: impl FnOnce()) {
        let builder = &self.llvm.builder;
        let (caller, location) = (self.llvm.here(), builder.get_current_debug_location());
        builder.unset_current_debug_location();
        self.llvm.enter(self.llvm.context.append_basic_block(function, ""));
        write();
        self.llvm.enter(caller);
        if let Some(location) = location.filter(|_| self.debug.is_some()) {
            builder.set_current_debug_location(location);
        }
    }

    /// A function of this batch that may collect, written the first time that it is asked for.
    fn helper(&self, name: &str, convention: &Convention, write: impl FnOnce(Vec<Word<'c>>)) -> FunctionValue<'c> {
        self.llvm.module.get_function(name).unwrap_or_else(|| {
            let function = self.add_function(name, convention, false);
            self.llvm.mark(function, &["cold"]);
            self.write_aside(function, || {
                let reps = vec![Rep::Word; convention.params.len()];
                write(
                    receive(self, function, convention, &reps)
                        .into_iter()
                        .map(|param| param.into_int_value())
                        .collect(),
                );
            });
            function
        })
    }

    fn collecting(&self, values: &[Rep]) -> Convention {
        Convention::of(values, values, Traits { collects: true, ..Traits::default() }, &self.plan.target)
    }

    /// Collects, and gives the new allocation pointer. With `runs_out` that is a status, odd for `Out_of_memory`.
    pub fn collect(&self, young: Word<'c>, roots: Word<'c>, runs_out: bool) -> Word<'c> {
        self.call_collecting(if runs_out { "mlc_collect_or_raise" } else { "mlc_collect" }, young, roots)
    }

    /// Calls a function of the runtime that takes nothing and may collect. Gives what it leaves as the allocation pointer.
    pub fn call_collecting(&self, name: &str, young: Word<'c>, roots: Word<'c>) -> Word<'c> {
        let convention = self.collecting(&[]);
        let helper = self.helper(&name.replacen('_', ".", 1), &convention, |params| {
            self.write(State::Young, params[0]);
            self.write(State::Roots, params[1]);
            self.call_c(name, self.llvm.context.void_type().fn_type(&[], false), &[], self.plan.traits.uses_fibers);
            give(self, &convention, &[self.read(State::Young).into()]);
        });
        let call = invoke(self, address(helper), &convention, &[young.into(), roots.into()], Tail::No);
        take_results(self, call, &convention)[0].into_int_value()
    }

    /// Returns a value after a collection, so that a function needs no frame just for that.
    pub fn return_after_collecting(&self, young: Word<'c>, roots: Word<'c>, value: Word<'c>, runs_out: bool) {
        let name = if runs_out { "mlc.collect_and_return_or_raise" } else { "mlc.collect_and_return" };
        let (convention, llvm) = (self.collecting(&[Rep::Value]), &self.llvm);
        let helper = self.helper(name, &convention, |params| {
            let frame = built(llvm.builder.build_alloca(llvm.word.array_type(2), ""));
            llvm.store(frame, params[2], Memory::Root);
            llvm.store(llvm.words_on(frame, 1), params[1], Memory::Root);
            let young = self.collect(params[0], llvm.add(llvm.to_word(frame), llvm.int(LINK)), runs_out);
            give(self, &convention, &[young.into(), llvm.load_word(frame, Memory::Root).into()]);
        });
        invoke(self, address(helper), &convention, &[young.into(), roots.into(), value.into()], Tail::Hinted);
    }
}

pub fn address(function: FunctionValue<'_>) -> PointerValue<'_> {
    function.as_global_value().as_pointer_value()
}

/// What C calls: the program, and any closure.
pub fn define_entry_points(batch: &Batch) {
    let (llvm, plan) = (&batch.llvm, batch.plan);
    let words = plan.traits.conventions.iter().map(Convention::spilled_words).max().unwrap_or(0);
    let words = plan.program.externals.iter().map(|external| external.params.len()).fold(words, usize::max);
    let spill_type = llvm.word.array_type(words as u32 + 2);
    let spill = llvm.module.add_global(spill_type, None, "mlc_spill");
    spill.set_initializer(&spill_type.const_zero());
    spill.set_visibility(GlobalVisibility::Hidden);
    batch.give_to_each_thread(spill);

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

    let (enter, mut args) = begin("mlc_enter", llvm.word.fn_type(&[llvm.pointer.into()], false));
    let words = enter.get_params()[0].into_pointer_value();
    args[1] = batch.read(State::Roots).into();
    args.extend((0..=layout::MOST_ARGUMENTS).map(|at| llvm.load(llvm.word, llvm.words_on(words, at), Memory::Any)));
    let code = llvm.load_word(llvm.to_pointer(args[2].into_int_value()), Memory::Any);
    let call = invoke(batch, llvm.to_pointer(code), &plan.traits.closure, &args, Tail::No);
    let results = take_results(batch, call, &plan.traits.closure);
    batch.write(State::Young, llvm.and(results[0].into_int_value(), llvm.int(-2)));
    // Beside an exception the result is poison, which C must not be given.
    let result =
        built(llvm.builder.build_select(llvm.is_odd(results[0].into_int_value()), llvm.int(1).into(), results[1], ""));
    built(llvm.builder.build_return(Some(&result)));

    if plan.program.modes.backtraces {
        plan.sites.define(batch);
    }
}

//! Calls, returns and exceptions.

use super::batch::Batch;
use super::convention::{Convention, Returned, Route};
use super::frames::{self, SMALL_FRAME};
use super::function::Generator;
use super::llvm::{Memory, Odds, Value, built, result};
use super::runtime::{State, address};
use super::traits::Traits;
use crate::ir::*;
use inkwell::IntPredicate;
use inkwell::types::{BasicMetadataTypeEnum, BasicType, BasicTypeEnum};
use inkwell::values::{
    BasicMetadataValueEnum, BasicValue, CallSiteValue, FunctionValue, LLVMTailCallKind, PointerValue,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Tail {
    No,
    /// The callee's results are returned, by a jump if LLVM can.
    Hinted,
    Guaranteed,
}

fn poison(kind: BasicTypeEnum<'_>) -> Value<'_> {
    match kind {
        BasicTypeEnum::StructType(members) => members.get_poison().into(),
        BasicTypeEnum::FloatType(double) => double.get_poison().into(),
        _ => kind.into_int_type().get_poison().into(),
    }
}

enum Position {
    /// Among LLVM's parameters, or its results.
    Register(usize),
    Spill(usize),
}

fn position(route: Route, convention: &Convention) -> Position {
    match route {
        Route::Integer(at) | Route::Member(at) => Position::Register(at),
        Route::Float(at) => Position::Register(convention.integers + at),
        Route::Spilled(at) => Position::Spill(at),
    }
}

pub fn receive<'c>(
    batch: &Batch<'_, 'c>,
    code: FunctionValue<'c>,
    convention: &Convention,
    reps: &[Rep],
) -> Vec<Value<'c>> {
    let params = code.get_params();
    let fetch = |(&route, &rep): (&Route, &Rep)| match position(route, convention) {
        Position::Register(at) => params[at],
        Position::Spill(at) => batch.llvm.load(batch.llvm.type_of(rep), batch.spill_slot(at), Memory::State),
    };
    convention.params.iter().zip(reps).map(fetch).collect()
}

pub fn invoke<'c>(
    batch: &Batch<'_, 'c>,
    callee: PointerValue<'c>,
    convention: &Convention,
    args: &[Value<'c>],
    tail: Tail,
) -> CallSiteValue<'c> {
    let kinds = convention.prototype(&batch.llvm).get_param_types();
    let unused = |kind: &BasicMetadataTypeEnum| {
        poison(batch.llvm.type_of(if kind.is_float_type() { Rep::Float } else { Rep::Word })).into()
    };
    let mut registers: Vec<BasicMetadataValueEnum> = kinds.iter().map(unused).collect();
    for (&route, &arg) in convention.params.iter().zip(args) {
        match position(route, convention) {
            Position::Register(at) => registers[at] = arg.into(),
            Position::Spill(at) => batch.llvm.store(batch.spill_slot(at), arg, Memory::State),
        }
    }
    call_with(batch, callee, convention, &registers, tail)
}

fn call_with<'c>(
    batch: &Batch<'_, 'c>,
    callee: PointerValue<'c>,
    convention: &Convention,
    registers: &[BasicMetadataValueEnum<'c>],
    tail: Tail,
) -> CallSiteValue<'c> {
    let call = built(batch.llvm.builder.build_indirect_call(convention.prototype(&batch.llvm), callee, registers, ""));
    call.set_call_convention(batch.plan.target.calling_convention());
    if tail != Tail::No {
        let guaranteed = tail == Tail::Guaranteed;
        call.set_tail_call_kind(if guaranteed {
            LLVMTailCallKind::LLVMTailCallKindMustTail
        } else {
            LLVMTailCallKind::LLVMTailCallKindTail
        });
        built(batch.llvm.builder.build_return(Some(&result(call))));
    }
    call
}

pub fn take_results<'c>(batch: &Batch<'_, 'c>, call: CallSiteValue<'c>, convention: &Convention) -> Vec<Value<'c>> {
    let fetch = |&Returned { route, rep }: &Returned| match (position(route, convention), result(call)) {
        (Position::Register(at), Value::StructValue(all)) => {
            built(batch.llvm.builder.build_extract_value(all, at as u32, ""))
        }
        (Position::Register(_), only) => only,
        (Position::Spill(at), _) => batch.llvm.load(batch.llvm.type_of(rep), batch.spill_slot(at), Memory::State),
    };
    convention.results.iter().map(fetch).collect()
}

/// Returns these results; any that are missing are never read.
pub fn give<'c>(batch: &Batch<'_, 'c>, convention: &Convention, results: &[Value<'c>]) {
    let mut all = poison(convention.result_type(&batch.llvm));
    for (&Returned { route, .. }, &value) in convention.results.iter().zip(results) {
        match (position(route, convention), all) {
            (Position::Register(at), Value::StructValue(members)) => {
                all = built(batch.llvm.builder.build_insert_value(members, value, at as u32, "")).as_basic_value_enum()
            }
            (Position::Register(_), _) => all = value,
            (Position::Spill(at), _) => batch.llvm.store(batch.spill_slot(at), value, Memory::State),
        }
    }
    built(batch.llvm.builder.build_return(Some(&all)));
}

/// Starts a function, with its test of the stack, and gives the one in which its body goes. A large
/// frame is not touched until a small function in front of it has made room.
pub fn begin_function<'c>(batch: &Batch<'_, 'c>, id: FuncId) -> FunctionValue<'c> {
    let (llvm, traits, outer) = (&batch.llvm, &batch.plan.traits, batch.function(id));
    let (convention, frame) = (&traits.conventions[id.index()], traits.frame_bytes[id.index()]);
    let Traits { tests_stack, on_fiber, .. } = traits.functions[id.index()];
    let start = |code: FunctionValue<'c>| {
        llvm.enter(llvm.context.append_basic_block(code, ""));
        if let Some(debug) = &batch.debug {
            debug.describe(llvm, code, &batch.plan.program.functions[id]);
        }
    };
    start(outer);
    if tests_stack {
        test_stack(batch, outer, convention, if frame <= SMALL_FRAME { 0 } else { frame });
    }
    let mut body = outer;
    if frame > SMALL_FRAME {
        body = batch.add_function(&format!("{}.body", batch.plan.symbols[id]), convention, false);
        pass_on(batch, outer, address(body), convention);
        start(body);
    }
    if on_fiber {
        frames::allow(llvm, body, frame.max(SMALL_FRAME));
    }
    body
}

fn pass_on<'c>(batch: &Batch<'_, 'c>, code: FunctionValue<'c>, callee: PointerValue<'c>, convention: &Convention) {
    let registers: Vec<BasicMetadataValueEnum> = code.get_param_iter().map(Into::into).collect();
    call_with(batch, callee, convention, &registers, Tail::Guaranteed);
}

/// Without this much room above the limit, the function starts again on a new segment, or raises.
fn test_stack<'c>(batch: &Batch<'_, 'c>, code: FunctionValue<'c>, convention: &Convention, room: usize) {
    let (llvm, Some(register)) = (&batch.llvm, batch.plan.target.stack_pointer()) else { return };
    let name = llvm.context.metadata_node(&[llvm.context.metadata_string(register).into()]);
    let pointer = llvm.intrinsic("llvm.read_register", &[llvm.word.into()], &[name.into()]).into_int_value();
    let needed = llvm.sub(pointer, llvm.int(room as i64));
    let (short, enough) = (llvm.new_block(), llvm.new_block());
    llvm.branch(llvm.compare(IntPredicate::ULT, needed, batch.read(State::StackLimit)), short, enough, Odds::Never);
    llvm.enter(short);
    batch.write(State::Callee, llvm.to_word(address(code)));
    pass_on(batch, code, batch.trampoline("mlc_on_new_segment"), convention);
    llvm.enter(enough);
}

impl<'a, 'c> Generator<'a, 'c> {
    /// The code to call, its convention, and the values of its own arguments.
    fn callee(&mut self, op: Op, args: &[Atom]) -> (PointerValue<'c>, Vec<Value<'c>>) {
        match op.function() {
            Some(id) => (address(self.batch.function(id)), self.values(args)),
            None => (self.llvm.to_pointer(self.word(args[0])), self.values(&args[1..])),
        }
    }

    fn convention_of(&self, op: Op) -> &'a Convention {
        let traits = &self.batch.plan.traits;
        op.function().map_or(&traits.closure, |id| &traits.conventions[id.index()])
    }

    /// Tells whether it could be done. If not, the callee cannot lead back here by tail calls, so an
    /// ordinary call costs only one frame.
    pub fn tail_call(&mut self, op: Op, args: &[Atom]) -> bool {
        let convention = self.convention_of(op);
        if !self.convention.returns_as(convention) {
            return false;
        }
        self.test_limit();
        let (code, mut args) = self.callee(op, args);
        if convention.collects {
            args.splice(0..0, [self.roots.young.into(), self.caller_roots().into()]);
        }
        let alike = convention.prototype(self.llvm) == self.code.get_type();
        invoke(self.batch, code, convention, &args, if alike { Tail::Guaranteed } else { Tail::Hinted });
        true
    }

    pub fn call(&mut self, op: Op, args: &[Atom], dying: &[VarId], handler: Option<BlockId>) -> Vec<Value<'c>> {
        let (llvm, convention) = (self.llvm, self.convention_of(op));
        if convention.collects {
            self.test_limit_before_call(args, dying);
        }
        let (code, mut args) = self.callee(op, args);
        for &var in dying {
            self.roots.forget(var);
        }
        if convention.collects {
            args.splice(0..0, [self.roots.young.into(), self.publish_roots_for_call().into()]);
        }
        let mut results = take_results(self.batch, invoke(self.batch, code, convention, &args, Tail::No), convention);
        if convention.has_status() {
            let status = results.remove(0).into_int_value();
            if convention.collects {
                self.roots.after_collection(status);
            }
            if convention.raises {
                self.unless_raised(llvm.is_odd(status), handler, convention.collects);
            }
        }
        results
    }

    pub fn external(&mut self, id: ExternalId, args: &[Atom], dying: &[VarId], handler: Option<BlockId>) -> Value<'c> {
        let (llvm, batch, external) = (self.llvm, self.batch, &self.program.externals[id]);
        if external.gives_thread() {
            return batch.read(State::Thread).into();
        }
        let type_of = |kind: CType| match kind {
            CType::Bytes => llvm.pointer.into(),
            CType::Int32 => llvm.context.i32_type().into(),
            _ => llvm.type_of(kind.rep()),
        };
        let pass = |(value, kind): (Value<'c>, &CType)| match kind {
            CType::Bytes => llvm.to_pointer(value.into_int_value()).into(),
            CType::Int32 => llvm.resize(value.into_int_value(), llvm.context.i32_type(), true).into(),
            _ => value.into(),
        };
        let args: Vec<BasicMetadataValueEnum> = self.values(args).into_iter().zip(&external.params).map(pass).collect();
        let params: Vec<BasicMetadataTypeEnum> = external.params.iter().map(|&kind| type_of(kind).into()).collect();
        for &var in dying {
            self.roots.forget(var);
        }
        if external.collects() {
            batch.write(State::Roots, self.publish_roots_for_call());
        }
        if !external.noalloc {
            batch.write(State::Young, self.roots.young);
        }
        let roomy = self.traits.on_fiber && !matches!(external.conduct(), Conduct::Pure | Conduct::SwitchesFiber);
        let prototype = type_of(external.result).fn_type(&params, false);
        let value = match (external.result, batch.call_external(external, prototype, &args, roomy)) {
            (CType::Bytes, Value::PointerValue(pointer)) => llvm.to_word(pointer).into(),
            (CType::Int32, Value::IntValue(narrow)) => llvm.resize(narrow, llvm.word, true).into(),
            (_, value) => value,
        };
        if !external.noalloc {
            if external.collects() {
                self.roots.after_collection(self.roots.young);
            }
            (self.roots.young, self.roots.untested) = (batch.read(State::Young), self.roots.untested.max(1));
            if !matches!(external.conduct(), Conduct::Collects | Conduct::SwitchesFiber) {
                self.unless_raised(
                    llvm.compare(IntPredicate::NE, batch.read(State::Exception), llvm.int(0)),
                    handler,
                    true,
                );
            }
        }
        value
    }
}

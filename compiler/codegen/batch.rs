//! One LLVM module: its share of the functions, and the names of everything else.

use super::convention::Convention;
use super::debug::Debug;
use super::llvm::Llvm;
use super::share::{ROOT, Share};
use super::target::Architecture;
use super::{Plan, data, function, runtime};
use crate::ir::*;
use inkwell::GlobalVisibility;
use inkwell::context::Context;
use inkwell::module::{FlagBehavior, Linkage, Module};
use inkwell::targets::TargetMachine;
use inkwell::types::FunctionType;
use inkwell::values::{FunctionValue, GlobalValue, PointerValue};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

const DATA: &str = "mlc_data";

pub struct Batch<'a, 'c> {
    pub plan: &'a Plan<'a>,
    pub index: usize,
    pub llvm: Llvm<'c>,
    pub debug: Option<Debug<'a, 'c>>,
    pub pointer_bytes: usize,
    data: Cell<GlobalValue<'c>>,
    functions: RefCell<FxHashMap<FuncId, FunctionValue<'c>>>,
}

pub fn build<'c>(context: &'c Context, plan: &Plan, index: usize, machine: &TargetMachine) -> Module<'c> {
    let llvm = Llvm::new(context);
    llvm.module.set_triple(&machine.get_triple());
    llvm.module.set_data_layout(&machine.get_target_data().get_data_layout());
    if plan.target.architecture == Architecture::RiscV {
        llvm.module.add_metadata_flag("target-abi", FlagBehavior::Error, context.metadata_string("lp64d"));
    }
    let data = llvm.module.add_global(llvm.word.array_type(0), None, DATA);
    data.set_visibility(GlobalVisibility::Hidden);
    let batch = Batch {
        plan,
        index,
        debug: plan.options.debug.then(|| Debug::new(&llvm, plan.options.locate, plan)),
        llvm,
        pointer_bytes: machine.get_target_data().get_pointer_byte_size(None) as usize,
        data: Cell::new(data),
        functions: RefCell::default(),
    };
    if index == ROOT {
        data::define(&batch);
        runtime::define_entry_points(&batch);
    }
    for &id in &plan.shares[index].members {
        function::define(&batch, id);
    }
    if let Some(debug) = batch.debug {
        debug.finish();
    }
    batch.llvm.module
}

impl<'c> Batch<'_, 'c> {
    pub fn function(&self, id: FuncId) -> FunctionValue<'c> {
        *self.functions.borrow_mut().entry(id).or_insert_with(|| {
            let shared = self.plan.homes[id.index()].is_shared;
            self.add_function(&self.plan.symbols[id], &self.plan.traits.conventions[id.index()], shared)
        })
    }

    pub fn share(&self) -> &Share {
        &self.plan.shares[self.index]
    }

    pub fn add_function(&self, name: &str, convention: &Convention, shared: bool) -> FunctionValue<'c> {
        let linkage = if shared { Linkage::External } else { Linkage::Internal };
        let function = self.llvm.module.add_function(name, convention.prototype(&self.llvm), Some(linkage));
        function.set_call_conventions(self.plan.target.calling_convention());
        if shared {
            function.as_global_value().set_visibility(GlobalVisibility::Hidden);
        }
        // The optimiser has already inlined what pays.
        self.llvm.mark(function, &["nounwind", "noinline"]);
        function
    }

    /// A function of C.
    pub fn foreign(&self, name: &str, prototype: FunctionType<'c>) -> PointerValue<'c> {
        let function = self.llvm.module.get_function(name).unwrap_or_else(|| {
            let function = self.llvm.module.add_function(name, prototype, None);
            self.llvm.mark(function, &["nounwind", "nobuiltin"]);
            function
        });
        function.as_global_value().as_pointer_value()
    }

    /// A routine of `switch.c` that is called like a compiled function.
    pub fn trampoline(&self, name: &str) -> PointerValue<'c> {
        let function = self
            .llvm
            .module
            .get_function(name)
            .unwrap_or_else(|| self.add_function(name, &self.plan.traits.closure, true));
        self.mark_as_thunk(name);
        function.as_global_value().as_pointer_value()
    }

    /// A variable that the runtime or the root defines.
    pub fn variable(&self, name: &str) -> PointerValue<'c> {
        let variable = self.llvm.module.get_global(name).unwrap_or_else(|| {
            let variable = self.llvm.module.add_global(self.llvm.word.array_type(0), None, name);
            variable.set_visibility(GlobalVisibility::Hidden);
            variable
        });
        variable.as_pointer_value()
    }

    pub fn word_of(&self, base: PointerValue<'c>, index: i64) -> PointerValue<'c> {
        // SAFETY: one index always suits an integer type.
        unsafe { base.const_gep(self.llvm.word, &[self.llvm.int(index)]) }
    }

    pub fn static_word(&self, place: i64) -> PointerValue<'c> {
        if self.index == ROOT {
            return self.word_of(self.data.get().as_pointer_value(), place);
        }
        let index = self.share().statics.get_index_of(&place).expect("a batch lists the data that it names");
        self.variable(&self.share().symbol_of_static(index))
    }

    pub fn global(&self, global: GlobalId) -> PointerValue<'c> {
        self.static_word(self.plan.data.of_global(global))
    }

    pub fn constant(&self, id: ConstId) -> PointerValue<'c> {
        match &self.plan.program.constants[id] {
            Constant::Predefined(name) => self.word_of(self.variable(&format!("mlc_exn_{name}")), 1),
            _ => self.static_word(self.plan.data.constants[&id]),
        }
    }

    pub fn custom_operations(&self, boxed: Boxed) -> Option<PointerValue<'c>> {
        match boxed {
            Boxed::Float => None,
            Boxed::Int32 => Some(self.variable("mlc_int32_ops")),
            Boxed::Int64 => Some(self.variable("mlc_int64_ops")),
            Boxed::Nativeint => Some(self.variable("mlc_nativeint_ops")),
        }
    }

    /// The data's type is known only once its contents, which refer to it, are.
    pub fn replace_data(&self, defined: GlobalValue<'c>) {
        let declared = self.data.replace(defined);
        declared.as_pointer_value().replace_all_uses_with(defined.as_pointer_value());
        // SAFETY: nothing uses it any more.
        unsafe { declared.delete() };
        defined.set_name(DATA);
        defined.set_visibility(GlobalVisibility::Hidden);
        defined.set_alignment(16);
    }
}

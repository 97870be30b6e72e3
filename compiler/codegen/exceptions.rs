//! The ways by which an exception leaves an operation: to a handler, or out of the function.

use super::calls::give;
use super::function::Generator;
use super::llvm::{Odds, Word, built};
use super::runtime::State;
use crate::ir::*;
use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::values::PhiValue;

/// A way out that a function's operations share.
#[derive(Clone, Copy)]
pub struct Exit<'c> {
    block: BasicBlock<'c>,
    young: PhiValue<'c>,
    /// For `mlc_trace`, if the program has backtraces.
    event: Option<PhiValue<'c>>,
}

impl<'c> Generator<'_, 'c> {
    /// A shared block that raises a static exception, or passes on the one in flight, given the
    /// allocation pointer with or without its flag.
    pub fn exit(&mut self, exception: Option<&'static str>) -> BasicBlock<'c> {
        let (llvm, here) = (self.llvm, self.llvm.here());
        let exit = self.exits.get(&exception).copied().unwrap_or_else(|| {
            let block = llvm.new_block();
            llvm.enter(block);
            let phi = || built(llvm.builder.build_phi(llvm.word, ""));
            let (young, event) = (phi(), self.program.modes.backtraces.then(phi));
            if let Some(name) = exception {
                self.batch.write(State::Exception, self.static_exception(name));
            }
            if let Some(event) = event {
                self.batch.trace(self.batch.read(State::Exception), event.as_basic_value().into_int_value());
            }
            self.give_exception(young.as_basic_value().into_int_value());
            llvm.enter(here);
            Exit { block, young, event }
        });
        self.exits.insert(exception, exit);
        exit.young.add_incoming(&[(&self.roots.young, here)]);
        if let Some(event) = exit.event {
            event.add_incoming(&[(&llvm.int(self.event.unwrap_or(layout::TRACE_GOES_ON)), here)]);
        }
        exit.block
    }

    fn static_exception(&self, symbol: &str) -> Word<'c> {
        self.llvm.to_word(self.batch.word_of(self.batch.variable(symbol), 1))
    }

    /// The limit is not tested on the way out, but by the handler.
    pub fn give_exception(&self, young: Word<'c>) {
        give(self.batch, self.convention, &[self.llvm.or(young, self.llvm.int(1)).into()]);
    }

    /// Carries on where `raised` is false, and sends the exception on its way where it is true.
    pub fn unless_raised(&mut self, raised: Word<'c>, handler: Option<BlockId>, allocated: bool) {
        let llvm = self.llvm;
        let Some(handler) = handler else {
            let exit = self.exit(None);
            return llvm.leave_if(raised, exit, Odds::Never);
        };
        self.on_the_side(raised, |this| {
            if allocated {
                this.roots.young = llvm.and(this.roots.young, llvm.int(-2));
                this.roots.untested = 1;
                this.test_limit();
            }
            let exception = this.batch.read(State::Exception);
            this.batch.write(State::Exception, llvm.int(0));
            this.trace(exception);
            this.go_to(handler, vec![exception.into()]);
        });
    }

    fn on_the_side(&mut self, condition: Word<'c>, leave: impl FnOnce(&mut Self)) {
        let (side, next, roots) = (self.llvm.new_block(), self.llvm.new_block(), self.roots.clone());
        self.llvm.branch(condition, side, next, Odds::Unlikely);
        self.llvm.enter(side);
        leave(self);
        self.llvm.enter(next);
        self.roots = roots;
    }

    pub fn check(&mut self, op: Op, args: &[Atom], handler: Option<BlockId>) {
        let llvm = self.llvm;
        let (fails, exception) = match op {
            Op::CheckDivisor(num) => (
                llvm.compare(IntPredicate::EQ, self.word(args[0]), llvm.int((num == Num::Int).into())),
                "mlc_exn_Division_by_zero",
            ),
            _ => (llvm.compare(IntPredicate::UGE, self.index(args[0]), self.untag(args[1])), "mlc_out_of_bounds"),
        };
        match handler {
            Some(handler) => self.on_the_side(fails, |this| {
                this.trace(this.static_exception(exception));
                this.go_to(handler, vec![this.static_exception(exception).into()]);
            }),
            None => llvm.leave_if(fails, self.exit(Some(exception)), Odds::Never),
        }
    }

    /// Adds the present operation to the backtrace.
    pub fn trace(&self, exception: Word<'c>) {
        if let Some(event) = self.event {
            self.batch.trace(exception, self.llvm.int(event));
        }
    }

    /// The load is volatile, since a signal handler of C's sets the word at any time.
    pub fn poll(&mut self, handler: Option<BlockId>) {
        let is_interrupted =
            self.llvm.compare(IntPredicate::NE, self.batch.read_afresh(State::Interrupt), self.llvm.int(0));
        self.collect_if(is_interrupted, &[], |this| {
            let link = this.publish_roots_for_call();
            this.roots.after_collection(this.batch.call_collecting("mlc_poll", this.roots.young, link));
            this.unless_raised(this.llvm.is_odd(this.roots.young), handler, true);
        });
    }
}

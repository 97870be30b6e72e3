//! Effect handlers that run on the fibers of `CamlinternalEffect`: OCaml's, and the checked ones that need to.
//!
//! A checked operation travels as one of OCaml's effects would: a constructor that no program can name, with the index
//! of the operation and its argument. It leaves a fiber this way even for a handler that has none (`direct.rs`),
//! because the fiber may be resumed under another.

use super::direct::{Installed, handled_effects};
use crate::ir::{self, Atom, ShapeId, Test};
use crate::lower::Lowerer;
use crate::lower::expression::tail_mod_cons::Sink;
use crate::lower::matching::{Arm, Subject};
use crate::typing::tree::*;

const LIBRARY: &str = "CamlinternalEffect";

impl<'t> Lowerer<'t> {
    fn effect_constructor(&mut self, effect: EffectId) -> Atom {
        *self.effects.entry(effect).or_insert_with(|| self.ir.program.constants.extension("operation"))
    }

    /// Sends an operation to whoever resumed the fiber.
    fn send_operation(&mut self, effect: EffectId, index: Atom, argument: Atom) -> Atom {
        let constructor = self.effect_constructor(effect);
        let request = self.block(0, &[constructor, index, argument], ShapeId::DATA);
        self.call_library(LIBRARY, "perform", &[request])
    }

    fn perform(&mut self, effect: EffectId, index: Atom, argument: Atom) -> Atom {
        let Some(number) = self.number_of(effect) else { return self.send_operation(effect, index, argument) };
        let handler = self.innermost_handler(number);
        self.call(handler, &[index, argument])
    }

    /// The function that performs an operation.
    pub fn operation(&mut self, effect: EffectId, index: usize) -> Atom {
        self.closure("perform", &[ShapeId::UNKNOWN], |this, argument| {
            this.perform(effect, Atom::Int(index as i64), argument[0])
        })
    }

    /// For the time of a switch to another fiber, installs the handlers with which one starts.
    pub fn install_senders(&mut self) -> Installed {
        let senders: Vec<Atom> = self.direct.effects.clone().into_iter().map(|effect| self.sender(effect)).collect();
        self.install((0..).zip(senders))
    }

    fn sender(&mut self, effect: EffectId) -> Atom {
        let function = self.ir.declare(self.function_name("send"));
        self.define(function, &[ShapeId::IMMEDIATE, ShapeId::UNKNOWN], |this, both| {
            this.send_operation(effect, both[0], both[1])
        });
        self.constant(ir::Constant::Closure(function, Vec::new()))
    }

    pub fn handler(&mut self, whole: &'t Expr, matching: &'t Match) -> Atom {
        let body = self.closure("handled", &[ShapeId::IMMEDIATE], |this, _| this.expr(&matching.scrutinee));
        let shape = self.shape(matching.scrutinee.ty);
        let on_value = self.closure("on_value", &[shape], |this, value| {
            if !matching.is_try {
                this.return_outcome(
                    matching,
                    value[0],
                    |case| &case.value,
                    |this| this.raise_at("Match_failure", whole.span),
                );
            }
            value[0]
        });
        let on_exception = self.closure("on_exception", &[ShapeId::DATA], |this, exception| {
            this.return_outcome(matching, exception[0], |case| &case.exception, |this| this.ir.raise(exception[0]));
            Atom::UNIT
        });
        let on_effect = self.closure("on_effect", &[ShapeId::DATA; 2], |this, parameters| {
            let (request, continuation) = (parameters[0], parameters[1]);
            this.checked_cases(matching, request, continuation);
            for binder in matching.effects.iter().filter_map(|case| case.continuation) {
                this.bind(binder.id, continuation);
            }
            this.return_cases(request, matching.effects.iter().map(|case| &case.case), Sink::Value, |this| {
                let result = this.call_library(LIBRARY, "forward", parameters);
                this.ir.ret(result);
            });
            Atom::UNIT
        });
        self.call_library(LIBRARY, "handle", &[body, on_value, on_exception, on_effect])
    }

    fn return_outcome(
        &mut self,
        matching: &'t Match,
        outcome: Atom,
        pattern: fn(&MatchCase) -> &Option<Pattern>,
        failure: impl FnOnce(&mut Self),
    ) {
        let mut arms: Vec<Arm> = matching.cases.iter().map(|case| Arm::new(case.guard.as_ref(), &case.body)).collect();
        self.dispatch(
            Subject::Value(outcome),
            matching.cases.iter().map(|case| pattern(case).as_ref()),
            &mut arms,
            failure,
        );
        self.arm_bodies(&arms, Sink::Value, |this, value| this.ir.ret(value));
    }

    /// Goes on where the request is of this effect, and gives the other block, its index and its argument.
    fn if_request_of(&mut self, effect: EffectId, request: Atom) -> (ir::BlockId, Atom, Atom) {
        let (found, wanted) = (self.field(request, 0, ShapeId::DATA), self.effect_constructor(effect));
        let is_this = self.compare(Test::Eq, found, wanted);
        (self.fork(is_this), self.field(request, 1, ShapeId::IMMEDIATE), self.field(request, 2, ShapeId::UNKNOWN))
    }

    /// Returns if the request is an operation that it handles, or that a handler with no fiber might. Else goes on.
    fn checked_cases(&mut self, matching: &'t Match, request: Atom, continuation: Atom) {
        let handled = handled_effects(matching);
        for &effect in &handled {
            let (otherwise, index, argument) = self.if_request_of(effect, request);
            let cases = matching.operations.iter().filter(|case| case.effect == effect);
            let count = cases.clone().map(|case| case.operation + 1).max().unwrap_or(0);
            let operations: Vec<_> = (0..count as i64).map(|index| (index, self.ir.block(&[]))).collect();
            self.ir.switch(index, &operations, None);
            for (index, block) in operations {
                self.ir.enter(block);
                let own: Vec<_> = cases.clone().filter(|case| case.operation as i64 == index).collect();
                for case in &own {
                    self.bind_resumer(case.continuation, "continue", continuation);
                    self.bind_resumer(case.abort, "discontinue", continuation);
                }
                let failure = |this: &mut Self| this.raise_at("Match_failure", own[0].case.pattern.span);
                self.return_cases(argument, own.iter().map(|case| &case.case), Sink::Value, failure);
            }
            self.ir.enter(otherwise);
        }
        // No checked operation passes one of OCaml's own handlers.
        let others =
            self.direct.effects.clone().into_iter().filter(|effect| !handled.is_empty() && !handled.contains(effect));
        for effect in others {
            let (otherwise, index, argument) = self.if_request_of(effect, request);
            let perform = self.closure("relay", &[ShapeId::IMMEDIATE], |this, _| this.perform(effect, index, argument));
            let result = self.call_library(LIBRARY, "relay", &[perform, continuation]);
            self.ir.ret(result);
            self.ir.enter(otherwise);
        }
    }

    fn bind_resumer(&mut self, binder: Option<Binder>, way: &str, continuation: Atom) {
        let Some(binder) = binder else { return };
        let resume = self.closure("resume", &[ShapeId::UNKNOWN], |this, value| {
            this.call_library(LIBRARY, way, &[continuation, value[0]])
        });
        self.bind(binder.id, resume);
    }
}

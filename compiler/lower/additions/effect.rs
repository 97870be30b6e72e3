//! Effect handlers, OCaml's and checked ones. Both run on the fibers of `CamlinternalEffect`.
//!
//! A checked operation travels as one of OCaml's effects would: a constructor that no program can name, and its argument.

use crate::ir::{Atom, ShapeId, Test};
use crate::lower::Lowerer;
use crate::lower::expression::tail_mod_cons::Sink;
use crate::lower::matching::{Arm, Subject};
use crate::typing::tree::*;

const LIBRARY: &str = "CamlinternalEffect";

impl<'t> Lowerer<'t> {
    fn operation_constructor(&mut self, effect: EffectId, index: usize) -> Atom {
        *self.operations.entry((effect, index)).or_insert_with(|| self.ir.program.constants.extension("operation"))
    }

    /// The function that performs an operation.
    pub fn operation(&mut self, effect: EffectId, index: usize) -> Atom {
        let constructor = self.operation_constructor(effect, index);
        self.closure("perform", &[ShapeId::UNKNOWN], |this, argument| {
            let request = this.block(0, &[constructor, argument[0]], ShapeId::DATA);
            this.call_library(LIBRARY, "perform", &[request])
        })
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
            this.checked_cases(&matching.operations, request, continuation);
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

    /// Returns if the request is one of these operations, and otherwise goes on.
    fn checked_cases(&mut self, cases: &'t [OperationCase], request: Atom, continuation: Atom) {
        let mut done = Vec::new();
        for first in cases {
            let operation = (first.effect, first.operation);
            if done.contains(&operation) {
                continue;
            }
            done.push(operation);
            let (found, wanted) =
                (self.field(request, 0, ShapeId::DATA), self.operation_constructor(operation.0, operation.1));
            let is_this = self.compare(Test::Eq, found, wanted);
            let otherwise = self.fork(is_this);
            let own = cases.iter().filter(|case| (case.effect, case.operation) == operation);
            let resume = self.closure("resume", &[ShapeId::UNKNOWN], |this, value| {
                this.call_library(LIBRARY, "continue", &[continuation, value[0]])
            });
            for binder in own.clone().filter_map(|case| case.continuation) {
                self.bind(binder.id, resume);
            }
            let argument = self.field(request, 1, ShapeId::UNKNOWN);
            let failure = |this: &mut Self| this.raise_at("Match_failure", first.case.pattern.span);
            self.return_cases(argument, own.map(|case| &case.case), Sink::Value, failure);
            self.ir.enter(otherwise);
        }
    }
}

//! Checked handlers that need no fiber: each case resumes only as the last thing that it does, or never.
//!
//! Such a handler is a closure, which an operation finds with `Op::Handler` and applies to its index and its argument.
//! A case runs under the handlers that were there before its own. To resume is to return, or to raise. Anything else
//! that a case ends in belongs outside the `match`, and gets there by an *escape*: an exception that holds the rest of
//! the work, and that every other handler passes on, as if the continuation had been dropped.

use crate::ir::{self, Atom, BlockId, Mutability, Op, Raise, ShapeId, Test};
use crate::lower::expression::apply::flatten;
use crate::lower::expression::tail_mod_cons::Sink;
use crate::lower::matching::{Arm, Subject};
use crate::lower::{Lowerer, Threads};
use crate::source::deeper;
use crate::typing::tree::*;

pub struct Direct {
    /// The effects that have such a handler, in the order of their numbers. A first lowering finds them.
    pub effects: Vec<EffectId>,
    found: Vec<EffectId>,
    /// The first field of every escape.
    mark: Option<Atom>,
}

impl Direct {
    pub fn new(effects: Vec<EffectId>) -> Direct {
        Direct { effects, found: Vec::new(), mark: None }
    }
}

/// The ways in which a case ends. Each block takes one value.
#[derive(Clone, Copy, PartialEq)]
pub struct Endings {
    resume: Option<(VarId, BlockId)>,
    abort: Option<(VarId, BlockId)>,
    /// It takes the closure that gives the result of the `match`.
    escape: BlockId,
}

/// The handlers that are installed for a while: the number of each effect, its token, and the handler that it had.
pub struct Installed(Vec<(u32, Atom, Atom)>);

/// The variable and the argument, if the expression applies a variable to one.
fn application(expr: &Expr) -> Option<(VarId, &Expr)> {
    let (callee, arguments) = flatten(expr, Vec::new());
    match (&callee.kind, &arguments[..]) {
        (ExprKind::Var(access, _), [argument]) => Some((access.root, argument)),
        _ => None,
    }
}

/// How many of the expression's tail positions apply one of these variables.
fn tail_calls(expr: &Expr, of: [Option<VarId>; 2]) -> usize {
    deeper(|| match &expr.kind {
        ExprKind::Let(_, body) | ExprKind::LetMutable(_, _, body) | ExprKind::LetItem(_, body) => tail_calls(body, of),
        ExprKind::Sequence(steps) => steps.last().map_or(0, |last| tail_calls(last, of)),
        ExprKind::If(_, yes, no) => tail_calls(yes, of) + no.as_ref().map_or(0, |no| tail_calls(no, of)),
        ExprKind::Match(inner) if inner.effects.is_empty() && inner.operations.is_empty() => {
            inner.cases.iter().map(|case| tail_calls(&case.body, of)).sum()
        }
        _ => application(expr).is_some_and(|(callee, _)| of.contains(&Some(callee))).into(),
    })
}

fn resumers(case: &OperationCase) -> [Option<VarId>; 2] {
    [case.continuation, case.abort].map(|binder| binder.map(|binder| binder.id))
}

pub fn handled_effects(matching: &Match) -> Vec<EffectId> {
    let mut effects: Vec<_> = matching.operations.iter().map(|case| case.effect).collect();
    effects.sort();
    effects.dedup();
    effects
}

impl<'t> Lowerer<'t> {
    /// The effect's number for `Op::Handler`, if it has a handler that needs no fiber.
    pub fn number_of(&self, effect: EffectId) -> Option<u32> {
        self.direct.effects.iter().position(|&other| other == effect).map(|number| number as u32)
    }

    pub fn is_direct(&mut self, matching: &Match) -> bool {
        let is_last = |case: &OperationCase| tail_calls(&case.case.body, resumers(case)) == case.mentions;
        if matching.operations.is_empty() || !matching.operations.iter().all(is_last) {
            return false;
        }
        let effects = handled_effects(matching);
        self.direct.found.extend(&effects);
        effects.into_iter().all(|effect| self.number_of(effect).is_some())
    }

    /// Those for the next lowering. The innermost handlers are kept in static cells, which threads could not share.
    pub fn direct_effects(&mut self) -> Vec<EffectId> {
        let mut effects = std::mem::take(&mut self.direct.found);
        effects.sort();
        effects.dedup();
        effects.truncate(if self.threads == Threads::Several { 0 } else { ir::MOST_HANDLED_EFFECTS });
        effects
    }

    pub fn innermost_handler(&mut self, number: u32) -> Atom {
        self.ir.shaped(Op::Handler(number), &[], ShapeId::DATA)
    }

    pub fn install(&mut self, handlers: impl IntoIterator<Item = (u32, Atom)>) -> Installed {
        let install = |(number, handler)| {
            let old = self.innermost_handler(number);
            (number, self.ir.shaped(Op::Install(number), &[handler], ShapeId::DATA), old)
        };
        Installed(handlers.into_iter().map(install).collect())
    }

    pub fn reinstate(&mut self, installed: &Installed) {
        for &(number, token, old) in &installed.0 {
            self.ir.op(Op::Reinstate(number), &[token, old]);
        }
    }

    fn escape_mark(&mut self) -> Atom {
        *self.direct.mark.get_or_insert_with(|| self.ir.program.constants.extension("escape"))
    }

    /// Goes on where the exception is an escape, and gives the block for where it is not.
    fn if_escape(&mut self, exception: Atom) -> BlockId {
        let (first, mark) = (self.field(exception, 0, ShapeId::DATA), self.escape_mark());
        let is_escape = self.compare(Test::Eq, first, mark);
        self.fork(is_escape)
    }

    /// Keeps an escape from the cases of a handler of exceptions. No constructor matches one.
    pub fn pass_escape_on(&mut self, exception: Atom, cases: &[MatchCase]) {
        let mut patterns = cases.iter().filter_map(|case| case.exception.as_ref());
        if !self.direct.effects.is_empty()
            && !patterns.all(|pattern| matches!(pattern.kind, PatternKind::Construct(..)))
        {
            let ordinary = self.if_escape(exception);
            self.raise(exception, Raise::Unmatched);
            self.ir.enter(ordinary);
        }
    }

    pub fn direct_handler(&mut self, whole: &'t Expr, matching: &'t Match) -> Atom {
        let (shape, mark) = (self.shape(whole.ty), self.escape_mark());
        let escape = self.ir.shaped(Op::Alloc(0, Mutability::Mutable), &[mark, Atom::UNIT], ShapeId::DATA);
        let numbers = 0..self.direct.effects.len() as u32;
        let outer: Vec<_> = numbers.map(|number| (number, self.innermost_handler(number))).collect();
        let mut handlers = Vec::new();
        for effect in handled_effects(matching) {
            let cases: Vec<_> = matching.operations.iter().filter(|case| case.effect == effect).collect();
            let handler = self.handler_closure(&cases, &outer, escape);
            handlers.extend(self.number_of(effect).map(|number| (number, handler)));
        }
        let mut arms: Vec<Arm> = matching.cases.iter().map(|case| Arm::new(case.guard.as_ref(), &case.body)).collect();
        let ((catch, exception), (done, result)) = (self.join(ShapeId::DATA), self.join(shape));
        let installed = self.install(handlers);
        let around = self.ir.set_handler(Some(catch));
        let value = self.guarded_value(matching);
        self.ir.set_handler(around);
        self.reinstate(&installed);
        if matching.is_try {
            self.ir.jump(done, &[value]);
        } else {
            let patterns = matching.cases.iter().map(|case| case.value.as_ref());
            self.dispatch(Subject::Value(value), patterns, &mut arms, |this| {
                this.raise_at("Match_failure", whole.span)
            });
        }

        self.ir.enter(catch);
        self.reinstate(&installed);
        let ordinary = self.if_escape(exception);
        let is_own = self.compare(Test::Eq, exception, escape);
        let is_outer = self.fork(is_own);
        let rest = self.mutable_field(exception, 1, ShapeId::DATA);
        let value = self.apply_value(rest, &[(Atom::UNIT, ShapeId::IMMEDIATE)], shape);
        self.ir.jump(done, &[value]);
        let other = self.ir.block(&[]);
        for block in [is_outer, ordinary] {
            self.ir.enter(block);
            self.ir.jump(other, &[]);
        }
        self.ir.enter(other);
        self.pass_escape_on(exception, &matching.cases);
        self.exception_cases(matching, &mut arms, exception);

        self.arm_bodies(&arms, Sink::Value, |this, value| this.ir.jump(done, &[value]));
        self.ir.enter(done);
        result
    }

    /// `cases` are those of one effect.
    fn handler_closure(&mut self, cases: &[&'t OperationCase], outer: &[(u32, Atom)], escape: Atom) -> Atom {
        let function = self.ir.declare(self.function_name("handler"));
        self.ir.program.functions[function].inline = ir::Inline::Always;
        self.define(function, &[ShapeId::IMMEDIATE, ShapeId::UNKNOWN], |this, parameters| {
            let (resumed, answer) = this.join(ShapeId::UNKNOWN);
            let [(aborted, error), (escaping, rest), (catch, exception)] = [(); 3].map(|()| this.join(ShapeId::DATA));
            let installed = this.install(outer.iter().copied());
            let count = cases.iter().map(|case| case.operation + 1).max().unwrap_or(0);
            let operations: Vec<_> = (0..count as i64).map(|index| (index, this.ir.block(&[]))).collect();
            this.ir.switch(parameters[0], &operations, None);
            this.ir.set_handler(Some(catch));
            for (index, block) in operations {
                this.ir.enter(block);
                let own: Vec<_> = cases.iter().filter(|case| case.operation as i64 == index).collect();
                let mut arms: Vec<Arm> =
                    own.iter().map(|own| Arm::new(own.case.guard.as_ref(), &own.case.body)).collect();
                let failure = |this: &mut Self| this.raise_at("Match_failure", own[0].case.pattern.span);
                this.dispatch(
                    Subject::Value(parameters[1]),
                    own.iter().map(|own| Some(&own.case.pattern)),
                    &mut arms,
                    failure,
                );
                for (case, arm) in own.iter().zip(arms) {
                    let [resume, abort] = resumers(case);
                    let endings = Endings {
                        resume: resume.zip(Some(resumed)),
                        abort: abort.zip(Some(aborted)),
                        escape: escaping,
                    };
                    this.arm_bodies(&[arm], Sink::Case(endings), |this, _| this.ir.unreachable());
                }
            }
            this.ir.set_handler(None);

            this.ir.enter(catch);
            let ordinary = this.if_escape(exception);
            this.ir.jump(aborted, &[exception]);
            this.ir.enter(ordinary);
            let raising = this.closure("raise", &[ShapeId::IMMEDIATE], |this, _| {
                this.raise(exception, Raise::Unmatched);
                Atom::UNIT
            });
            this.ir.jump(escaping, &[raising]);
            this.ir.enter(escaping);
            this.ir.op(Op::SetField(1), &[escape, rest]);
            this.ir.jump(aborted, &[escape]);
            this.ir.enter(aborted);
            this.reinstate(&installed);
            this.ir.raise(error);
            this.ir.enter(resumed);
            this.reinstate(&installed);
            answer
        });
        self.close(function, ShapeId::DATA)
    }

    /// Ends a case with this expression, unless a tail position within it resumes.
    pub fn ends_case(&mut self, expr: &'t Expr, endings: Endings) -> bool {
        let ways = [endings.resume, endings.abort];
        if let Some((callee, argument)) = application(expr)
            && let Some((_, block)) = ways.into_iter().flatten().find(|&(variable, _)| variable == callee)
        {
            let value = self.expr(argument);
            self.ir.jump(block, &[value]);
            return true;
        }
        let escapes = tail_calls(expr, ways.map(|way| way.map(|(variable, _)| variable))) == 0;
        if escapes {
            self.escape_with(endings, |this| this.expr(expr));
        }
        escapes
    }

    pub fn escape_with(&mut self, endings: Endings, result: impl FnOnce(&mut Self) -> Atom) -> Atom {
        let rest = self.closure("escape", &[ShapeId::IMMEDIATE], |this, _| result(this));
        self.ir.jump(endings.escape, &[rest]);
        Atom::UNIT
    }
}

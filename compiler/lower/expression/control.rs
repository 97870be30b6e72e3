//! Conditionals, `let`, `match` and `try`.

use super::apply::{Connective, connective, flatten};
use super::function::is_function;
use super::tail_mod_cons::Sink;
use crate::ir::{Atom, BlockId, Raise, ShapeId};
use crate::lower::Lowerer;
use crate::lower::definition::Standing;
use crate::lower::matching::{Arm, Subject};
use crate::patterns::{names_constructor, names_out_of_memory};
use crate::source::{Span, deeper};
use crate::typing::tree::*;

fn catches_out_of_memory(matching: &Match) -> bool {
    matching.cases.iter().filter_map(|case| case.exception.as_ref()).any(names_out_of_memory)
}

impl<'t> Lowerer<'t> {
    /// Jumps to `yes` or `no`, with `&&`, `||` and `not` as jumps too.
    pub fn condition(&mut self, test: &'t Expr, yes: BlockId, no: BlockId) {
        let (callee, arguments) = flatten(test, Vec::new());
        let name = if let ExprKind::Primitive(primitive) = &callee.kind { primitive.name.as_str() } else { "" };
        deeper(|| match (&test.kind, &arguments[..]) {
            (_, [inner]) if name == "%boolnot" => self.condition(inner, no, yes),
            (ExprKind::Apply(callee, arguments), _)
                if let Some(Connective { is_and, left, right }) = connective(callee, arguments) =>
            {
                let next = self.ir.block(&[]);
                let (when_true, when_false) = if is_and { (next, no) } else { (yes, next) };
                self.condition(left, when_true, when_false);
                self.ir.enter(next);
                self.condition(right, yes, no);
            }
            _ => match self.expr(test) {
                Atom::Int(truth) => self.ir.jump(if truth == 0 { no } else { yes }, &[]),
                value => self.ir.branch(value, yes, no),
            },
        });
    }

    /// `&&` or `||` as a value. The right operand is in tail position.
    pub fn short_circuit(&mut self, Connective { is_and, left, right }: Connective<'t>) -> Atom {
        let (decided, undecided) = (self.ir.block(&[]), self.ir.block(&[]));
        let (done, result) = self.join(ShapeId::IMMEDIATE);
        let (yes, no) = if is_and { (undecided, decided) } else { (decided, undecided) };
        self.condition(left, yes, no);
        self.ir.enter(decided);
        self.ir.jump(done, &[Atom::bool(!is_and)]);
        self.ir.enter(undecided);
        let value = self.expr(right);
        self.ir.jump(done, &[value]);
        self.ir.enter(done);
        result
    }

    fn result_join(&mut self, whole: &Expr, sink: Sink) -> (BlockId, Atom) {
        let shape = if matches!(sink, Sink::Field(..)) { ShapeId::IMMEDIATE } else { self.shape(whole.ty) };
        self.join(shape)
    }

    /// A chain of `else if` has one join.
    pub fn conditional(
        &mut self,
        whole: &Expr,
        test: &'t Expr,
        yes: &'t Expr,
        no: Option<&'t Expr>,
        sink: Sink,
    ) -> Atom {
        let (done, result) = self.result_join(whole, sink);
        let mut link = (test, yes, no);
        let last = loop {
            let (test, yes, no) = link;
            let (when_true, when_false) = (self.ir.block(&[]), self.ir.block(&[]));
            self.condition(test, when_true, when_false);
            self.ir.enter(when_true);
            let value = self.expr_into(yes, sink);
            self.ir.jump(done, &[value]);
            self.ir.enter(when_false);
            match no {
                Some(Expr { kind: ExprKind::If(test, yes, no), .. }) => link = (test, yes, no.as_deref()),
                Some(no) => break self.expr_into(no, sink),
                None => break self.deliver(Atom::UNIT, sink),
            }
        };
        self.ir.jump(done, &[last]);
        self.ir.enter(done);
        result
    }

    /// OCaml reads a `let` of one pattern that names a constructor, and has no attribute, as a `match` at `whole`.
    pub fn local_bindings(&mut self, group: &'t Bindings, whole: Span) {
        match &group.bindings[..] {
            all if group.recursive => self.recursive_bindings(all, Standing::Expression),
            [only] if names_constructor(&only.pattern) && !only.has_attributes => {
                let subject = self.subject(&only.value);
                self.bind_pattern(subject, &only.pattern, whole);
            }
            all => {
                for binding in all.iter() {
                    self.binding(binding, Standing::Expression);
                }
            }
        }
    }

    pub fn binding(&mut self, binding: &'t Binding, site: Standing) {
        let subject =
            self.defining(self.name_of(binding, site), |this| match (&binding.pattern.kind, &binding.value.kind) {
                (PatternKind::Var(binder), _) if is_function(&binding.value) => {
                    this.ir.span = binding.span;
                    Subject::Value(this.function(binder.name.as_str(), &binding.value))
                }
                (PatternKind::Tuple(_), ExprKind::Tuple(parts)) => Subject::Parts(this.exprs(parts.iter())),
                _ => Subject::Value(this.expr(&binding.value)),
            });
        self.bind_pattern(subject, &binding.pattern, binding.pattern.span);
    }

    /// What `match` looks at. A tuple that is written out is evaluated from left to right, and is not built.
    fn subject(&mut self, scrutinee: &'t Expr) -> Subject {
        match &scrutinee.kind {
            ExprKind::Tuple(parts) => Subject::Parts(parts.iter().map(|part| self.expr(part)).collect()),
            _ => Subject::Value(self.expr(scrutinee)),
        }
    }

    pub fn match_expr(&mut self, whole: &'t Expr, matching: &'t Match, sink: Sink) -> Atom {
        if !matching.effects.is_empty() || !matching.operations.is_empty() {
            let value = if self.is_direct(matching) {
                self.direct_handler(whole, matching)
            } else {
                self.handler(whole, matching)
            };
            return self.deliver(value, sink);
        }
        let (done, result) = self.result_join(whole, sink);
        let mut arms: Vec<Arm> = matching.cases.iter().map(|case| Arm::new(case.guard.as_ref(), &case.body)).collect();
        let subject = if matching.is_try || matching.cases.iter().any(|case| case.exception.is_some()) {
            self.guarded_subject(matching, &mut arms)
        } else {
            self.subject(&matching.scrutinee)
        };
        match subject {
            Subject::Value(value) if matching.is_try => {
                let value = self.deliver(value, sink);
                self.ir.jump(done, &[value]);
            }
            _ => {
                let patterns = matching.cases.iter().map(|case| case.value.as_ref());
                self.dispatch(subject, patterns, &mut arms, |this| this.raise_at("Match_failure", whole.span));
            }
        }
        self.arm_bodies(&arms, sink, |this, value| this.ir.jump(done, &[value]));
        self.ir.enter(done);
        result
    }

    /// Evaluates the scrutinee, and sends what it raises to the arms of the `exception` cases.
    fn guarded_subject(&mut self, matching: &'t Match, arms: &mut [Arm<'t>]) -> Subject {
        let (handler, exception) = self.join(ShapeId::DATA);
        let outer = self.ir.set_handler(Some(handler));
        let subject = match &matching.scrutinee.kind {
            ExprKind::Tuple(parts) if !matching.is_try && !catches_out_of_memory(matching) => {
                Subject::Parts(self.exprs(parts.iter()))
            }
            _ => Subject::Value(self.guarded_value(matching)),
        };
        self.ir.set_handler(outer);
        let returned = self.ir.block(&[]);
        self.ir.jump(returned, &[]);
        self.ir.enter(handler);
        self.pass_escape_on(exception, &matching.cases);
        self.exception_cases(matching, arms, exception);
        self.ir.enter(returned);
        subject
    }

    /// Any allocation may raise `Out_of_memory`, but a handler survives only round a call.
    pub fn guarded_value(&mut self, matching: &'t Match) -> Atom {
        if catches_out_of_memory(matching) {
            self.out_of_line(&matching.scrutinee)
        } else {
            self.expr(&matching.scrutinee)
        }
    }

    pub fn exception_cases(&mut self, matching: &'t Match, arms: &mut [Arm<'t>], exception: Atom) {
        let patterns = matching.cases.iter().map(|case| case.exception.as_ref());
        self.dispatch(Subject::Value(exception), patterns, arms, |this| this.raise(exception, Raise::Unmatched));
        for (case, arm) in matching.cases.iter().zip(&*arms) {
            if let Some(Pattern { kind: PatternKind::Var(binder) | PatternKind::Alias(_, binder), .. }) =
                &case.exception
            {
                self.caught.extend(arm.variable(binder.id));
            }
        }
    }

    /// Matches `value`, and returns from the function with the body of the case.
    pub fn return_cases(
        &mut self,
        value: Atom,
        cases: impl Iterator<Item = &'t Case> + Clone,
        sink: Sink,
        failure: impl FnOnce(&mut Self),
    ) {
        let mut arms: Vec<Arm> = cases.clone().map(|case| Arm::new(case.guard.as_ref(), &case.body)).collect();
        self.dispatch(Subject::Value(value), cases.map(|case| Some(&case.pattern)), &mut arms, failure);
        self.arm_bodies(&arms, sink, |this, value| this.ir.ret(value));
    }

    pub fn arm_bodies(&mut self, arms: &[Arm<'t>], sink: Sink, finish: impl Fn(&mut Self, Atom)) {
        for arm in arms {
            if let Some(body) = self.enter_arm(arm) {
                let value = self.expr_into(body, sink);
                finish(self, value);
            }
        }
    }
}

//! `match`, `try` and `function`, and the scope that a pattern opens.
//!
//! Below the level `L` of the whole, existential types and the bodies are at `L + 1`, and the scrutinee and the
//! patterns at `L + 2`, so that what a pattern binds can be generalised.

use super::pattern::Bound;
use crate::types::Performed;
use crate::typing::prelude::*;

/// The patterns of one case.
enum Heads {
    Ordinary(Option<Pattern>, Option<Pattern>),
    Effect(Pattern, Option<Binder>),
    /// With what resumes, and what resumes by raising.
    Operation(EffectId, usize, Pattern, [Option<Binder>; 2]),
}

/// Whether an alternative of the pattern is `exception p`.
fn catches(pattern: &ast::Pattern) -> bool {
    deeper(|| match &pattern.kind {
        ast::PatternKind::Or(alternatives) => alternatives.iter().any(catches),
        ast::PatternKind::Open(_, inner) | ast::PatternKind::Constraint(inner, _) => catches(inner),
        kind => matches!(kind, ast::PatternKind::Exception(_)),
    })
}

/// A pattern that catches, taken apart. Each part is under the opens that were around it.
#[derive(Default)]
struct Alternatives {
    patterns: Vec<Alternative>,
    /// `(_ : t)` for each annotation around an `exception`, which is about the value matched.
    annotations: Vec<ast::Pattern>,
}

struct Alternative {
    pattern: ast::Pattern,
    is_exception: bool,
}

impl Alternatives {
    fn add(&mut self, pattern: &ast::Pattern) {
        let around = |kind| ast::Pattern { kind, span: pattern.span, attributes: Vec::new() };
        match &pattern.kind {
            ast::PatternKind::Exception(inner) => {
                self.patterns.push(Alternative { pattern: (**inner).clone(), is_exception: true })
            }
            ast::PatternKind::Or(alternatives) => {
                for alternative in alternatives {
                    deeper(|| self.add(alternative));
                }
            }
            ast::PatternKind::Constraint(inner, annotation) if catches(inner) => {
                self.annotations.push(around(ast::PatternKind::Constraint(
                    Box::new(around(ast::PatternKind::Any)),
                    annotation.clone(),
                )));
                deeper(|| self.add(inner));
            }
            ast::PatternKind::Open(module, inner) if catches(inner) => {
                let (patterns, annotations) = (self.patterns.len(), self.annotations.len());
                deeper(|| self.add(inner));
                let added = self.patterns[patterns..].iter_mut().map(|alternative| &mut alternative.pattern);
                for part in added.chain(&mut self.annotations[annotations..]) {
                    part.kind = ast::PatternKind::Open(module.clone(), Box::new(part.clone()));
                }
            }
            _ => self.patterns.push(Alternative { pattern: pattern.clone(), is_exception: false }),
        }
    }
}

fn join(mut patterns: Vec<Pattern>) -> Option<Pattern> {
    let (first, last) = (patterns.first()?, patterns.last()?);
    let (ty, span) = (first.ty, first.span.to(last.span));
    if patterns.len() == 1 { patterns.pop() } else { Some(Pattern { kind: PatternKind::Or(patterns), ty, span }) }
}

impl Typer {
    /// Runs `step` at the level of patterns. It is given the scope of their existential types.
    pub fn at_pattern_level<T>(&mut self, step: impl FnOnce(&mut Typer, u32) -> T) -> T {
        let scope = self.pool.level + 1;
        self.deepened(|typer| typer.deepened(|typer| step(typer, scope)))
    }

    /// Runs `step` with all that a pattern binds.
    pub fn under<T>(&mut self, bound: &Bound, step: impl FnOnce(&mut Typer) -> T) -> T {
        self.deepened(|typer| {
            typer.scoped(|typer| {
                let (equations, wanted) = (typer.pool.equation_count(), typer.solver.mark());
                typer.pool.add_equations(&bound.equations);
                for (name, ty) in &bound.types {
                    typer.bind_type_name(*name, *ty);
                }
                for variable in &bound.variables {
                    typer.pool.generalize(variable.ty);
                    if variable.is_module {
                        let module = typer.unpacked_type(variable.ty, variable.binder.span);
                        typer.bind(PathId(variable.binder.id.0), Entry::Module(module));
                    } else {
                        typer.bind_value(variable.binder, variable.ty, ValueKind::Regular);
                    }
                }
                let result = step(typer);
                if !bound.equations.is_empty() {
                    typer.solve_since(wanted);
                }
                typer.pool.take_equations(equations);
                result
            })
        })
    }

    /// Checks the only pattern for a value.
    pub fn lone_pattern(&mut self, written: &ast::Pattern, expected: Expected) -> (Pattern, Bound) {
        self.at_pattern_level(|typer, scope| {
            let mut bound = Bound::new(Some(scope));
            let loose =
                if matches!(written.kind, ast::PatternKind::Var(_)) { expected } else { typer.loosened(expected) };
            let pattern = typer.whole_pattern(written, loose, &mut bound);
            if bound.has_tags {
                typer.settle_tags(&[&pattern]);
            }
            typer.expect_pattern(written.span, loose.ty, expected);
            if !matches!(pattern.kind, PatternKind::Any | PatternKind::Var(_)) {
                typer.note_coverage(expected.ty, pattern.span, &[&pattern]);
            }
            (pattern, bound)
        })
    }

    /// Checks a value about to be matched, at the level of patterns, and keeps weak what may not be generalised.
    pub fn scrutinee(&mut self, written: &ast::Expr, expected: Option<Expected>) -> Expr {
        let wanted = self.solver.mark();
        let value = self.at_pattern_level(|typer, _| {
            let expected = expected.unwrap_or_else(|| Expected::bare(typer.pool.var()));
            typer.expr(written, expected)
        });
        self.keep_wanted_weak(wanted);
        if self.pool.level_of(value.ty) > self.pool.level && !self.is_value(&value) {
            self.pool.restrict(value.ty);
        }
        value
    }

    /// The expectation for the branches after `first`, which decided the type if nothing had before.
    pub fn after_branch(&self, expected: Expected, was_unknown: bool, first: Span) -> Expected {
        if was_unknown && !self.pool.is_var(expected.ty) {
            return Expected {
                ty: expected.ty,
                reason: Reason::At(first, "expected because this branch has that type"),
            };
        }
        expected
    }

    fn case_body(&mut self, written: &ast::Case, bound: &Bound, expected: &mut Expected) -> (Option<Expr>, Expr) {
        let (was_unknown, reported) = (self.pool.is_var(expected.ty), self.diagnostics.len());
        let checked = self.under(bound, |typer| {
            let condition = Expected::because(typer.pool.predefined.bool, "a guard must be a `bool`");
            let guard = written.guard.as_ref().map(|guard| typer.expr(guard, condition));
            match written.body.kind {
                ast::ExprKind::Unreachable => {
                    (guard, Expr { kind: ExprKind::Unreachable, ty: expected.ty, span: written.body.span })
                }
                _ => (guard, typer.expr(&written.body, *expected)),
            }
        });
        if let ast::ExprKind::Match(_, inner) | ast::ExprKind::Try(_, inner) = &written.body.kind
            && inner.last().is_some_and(|last| last.body.span.end == written.body.span.end)
            && let Some((place, _)) = self.diagnostics.get(reported).and_then(|error| error.labels.first())
            && inner[1..].iter().any(|case| case.pattern.span == *place)
        {
            self.advise(
                reported,
                "a `match` or `try` inside a case takes all the cases after it: put it in parentheses",
            );
        }
        *expected = self.after_branch(*expected, was_unknown, written.body.span);
        checked
    }

    pub fn function_cases(&mut self, written: &[ast::Case], argument: Expected, mut expected: Expected) -> Vec<Case> {
        let loose = self.at_pattern_level(|typer, _| typer.loosened(argument));
        let patterns: Vec<_> = self.at_pattern_level(|typer, scope| {
            let check = |case: &ast::Case| {
                let mut bound = Bound::new(Some(scope));
                (typer.whole_pattern(&case.pattern, loose, &mut bound), bound)
            };
            written.iter().map(check).collect()
        });
        if patterns.iter().any(|(_, bound)| bound.has_tags) {
            self.settle_tags(&patterns.iter().map(|(pattern, _)| pattern).collect::<Vec<_>>());
        }
        self.expect_pattern(written[0].pattern.span, loose.ty, argument);
        self.check_refutations(
            argument.ty,
            &patterns.iter().map(|(pattern, _)| pattern).zip(written).collect::<Vec<_>>(),
        );
        let case = |(written, (pattern, bound)): (&ast::Case, (Pattern, Bound))| {
            let (guard, body) = self.case_body(written, &bound, &mut expected);
            Case { pattern, guard, body }
        };
        written.iter().zip(patterns).map(case).collect()
    }

    pub fn match_expr(
        &mut self,
        scrutinee: &ast::Expr,
        cases: &[ast::Case],
        is_try: bool,
        span: Span,
        expected: Expected,
    ) -> Match {
        let unchecked = cases.iter().find(|case| matches!(case.pattern.kind, ast::PatternKind::Effect(..)));
        let checked = cases.iter().find(|case| matches!(case.pattern.kind, ast::PatternKind::Operation { .. }));
        if let (Some(unchecked), Some(_)) = (unchecked, checked) {
            self.error(
                unchecked.pattern.span,
                "one handler cannot have both checked operations and OCaml's own effects",
            );
        }
        if unchecked.or(checked).is_none() {
            return self.handler(scrutinee, cases, is_try, &[], expected);
        }
        let handled = self.handled_effects(cases, span);
        self.beyond_loops("a handler of effects", |typer| match unchecked {
            Some(_) => typer.purely("one of OCaml's own effect handlers", span, |typer| {
                typer.handler(scrutinee, cases, is_try, &handled, expected)
            }),
            None => typer.handler(scrutinee, cases, is_try, &handled, expected),
        })
    }

    fn handler(
        &mut self,
        scrutinee: &ast::Expr,
        cases: &[ast::Case],
        is_try: bool,
        handled: &[Performed],
        expected: Expected,
    ) -> Match {
        let (outer, was_unknown) = (self.ambient, self.pool.is_var(expected.ty));
        self.ambient.row = self.pool.effect_row(handled, outer.row);
        let scrutinee = if is_try { self.expr(scrutinee, expected) } else { self.scrutinee(scrutinee, None) };
        self.ambient = outer;
        let mut expected = self.after_branch(expected, was_unknown, scrutinee.span);
        let matched = Expected {
            ty: scrutinee.ty,
            reason: Reason::At(scrutinee.span, "expected because this is what is matched"),
        };
        let loose = self.at_pattern_level(|typer, _| typer.loosened(matched));
        let heads: Vec<_> = self.at_pattern_level(|typer, scope| {
            let check = |case: &ast::Case| {
                let mut bound = Bound::new(Some(scope));
                let matched = (!is_try).then_some(loose);
                (
                    typer.collecting(&mut bound, |typer, bound| {
                        typer.heads(&case.pattern, matched, handled, expected.ty, scope, bound)
                    }),
                    bound,
                )
            };
            cases.iter().map(check).collect()
        });
        let patterns = |of_values: bool| -> Vec<&Pattern> {
            let parts = heads.iter().map(|(heads, _)| match heads {
                Heads::Ordinary(value, exception) => {
                    if of_values {
                        value.as_ref()
                    } else {
                        exception.as_ref()
                    }
                }
                Heads::Effect(pattern, _) | Heads::Operation(_, _, pattern, _) => (!of_values).then_some(pattern),
            });
            parts.flatten().collect()
        };
        if heads.iter().any(|(_, bound)| bound.has_tags) {
            self.settle_tags(&patterns(true));
            for pattern in patterns(false) {
                self.settle_tags(&[pattern]);
            }
        }
        self.expect_pattern(cases[0].pattern.span, loose.ty, matched);
        if !is_try && patterns(true).is_empty() {
            self.error(scrutinee.span, "none of the cases of this `match` is for values");
        }
        for (ty, of_values) in [(scrutinee.ty, true), (self.pool.predefined.exn, false)] {
            let ordinary = heads.iter().zip(cases).filter_map(|((heads, _), case)| match heads {
                Heads::Ordinary(value, exception) => Some((if of_values { value } else { exception }.as_ref()?, case)),
                _ => None,
            });
            self.check_refutations(ty, &ordinary.collect::<Vec<_>>());
        }
        self.check_effect_cases(heads.iter().map(|(heads, _)| heads).zip(cases));
        let mut result = Match { scrutinee, is_try, cases: Vec::new(), effects: Vec::new(), operations: Vec::new() };
        for (written, (heads, bound)) in cases.iter().zip(heads) {
            let mut check = |typer: &mut Typer| typer.case_body(written, &bound, &mut expected);
            let ((guard, body), reached) =
                if matches!(heads, Heads::Operation(..)) { self.reaching(check) } else { (check(self), Vec::new()) };
            match heads {
                Heads::Ordinary(value, exception) => result.cases.push(MatchCase { value, exception, guard, body }),
                Heads::Effect(pattern, continuation) => {
                    result.effects.push(EffectCase { continuation, case: Case { pattern, guard, body } })
                }
                Heads::Operation(effect, operation, pattern, [continuation, abort]) => {
                    let resumes =
                        |path: &&PathId| continuation.iter().chain(&abort).any(|binder| binder.id.0 == path.0);
                    result.operations.push(OperationCase {
                        effect,
                        operation,
                        continuation,
                        abort,
                        mentions: reached.iter().filter(resumes).count(),
                        case: Case { pattern, guard, body },
                    });
                }
            }
        }
        result
    }

    /// The cases of each operation, and those of OCaml's own effects, are a match of their own.
    fn check_effect_cases<'a>(&mut self, cases: impl Iterator<Item = (&'a Heads, &'a ast::Case)>) {
        let mut matches = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (heads, case) in cases {
            match heads {
                Heads::Ordinary(..) => {}
                Heads::Effect(pattern, _) => matches.entry(None).or_default().push((pattern, case)),
                Heads::Operation(effect, index, pattern, _) => {
                    matches.entry(Some((*effect, *index))).or_default().push((pattern, case))
                }
            }
        }
        for own in matches.values() {
            self.at_pattern_level(|typer, _| typer.check_refutations(own[0].0.ty, own));
        }
    }

    /// `matched` is `None` in a `try`.
    fn heads(
        &mut self,
        written: &ast::Pattern,
        matched: Option<Expected>,
        handled: &[Performed],
        result: TypeId,
        scope: u32,
        bound: &mut Bound,
    ) -> Heads {
        let exception = Expected::because(self.pool.predefined.exn, "this pattern is for an exception");
        match (&written.kind, matched) {
            (ast::PatternKind::Effect(effect, continuation), _) => {
                let answer = self.pool.rigid(Some(Symbol::new("%eff")), RigidKind::Existential, scope);
                let ty = self.pool.constr(self.pool.predefined.effect, vec![answer]);
                let pattern = self.pattern(effect, Expected::bare(ty), bound);
                let ty = self.pool.constr(self.pool.predefined.continuation, vec![answer, result]);
                Heads::Effect(pattern, self.continuation(continuation, ty, bound))
            }
            (ast::PatternKind::Operation { operation, argument, continuation, abort }, _) => {
                let (effect, index, parameter, answer) = self.handled_operation(operation, handled, scope);
                let pattern = self.pattern(
                    argument,
                    Expected { ty: parameter, reason: Reason::At(operation.span, "expected by this operation") },
                    bound,
                );
                let ty = self.pool.arrow(Label::None, answer, self.ambient.row, result);
                let continuation = self.continuation(continuation, ty, bound);
                let ty = self.pool.arrow(Label::None, self.pool.predefined.exn, self.ambient.row, result);
                let abort = abort.as_ref().and_then(|abort| self.continuation(abort, ty, bound));
                Heads::Operation(effect, index, pattern, [continuation, abort])
            }
            (_, None) => Heads::Ordinary(None, Some(self.pattern(written, exception, bound))),
            (ast::PatternKind::Exception(inner), _) => {
                Heads::Ordinary(None, Some(self.pattern(inner, exception, bound)))
            }
            (_, Some(matched)) if catches(written) => {
                let mut parts = Alternatives::default();
                parts.add(written);
                for annotation in &parts.annotations {
                    self.pattern(annotation, matched, bound);
                }
                let check = |typer: &mut Typer, index: usize, bound: &mut Bound| {
                    let Alternative { pattern, is_exception } = &parts.patterns[index];
                    typer.pattern(pattern, if *is_exception { exception } else { matched }, bound)
                };
                let spans: Vec<_> = parts.patterns.iter().map(|alternative| alternative.pattern.span).collect();
                let patterns = if spans.len() == 1 {
                    vec![check(self, 0, bound)]
                } else {
                    self.alternatives(&spans, bound, check)
                };
                let mut raises = parts.patterns.iter().map(|alternative| alternative.is_exception);
                let (exceptions, values) = patterns.into_iter().partition(|_| raises.next() == Some(true));
                Heads::Ordinary(join(values), join(exceptions))
            }
            (_, Some(matched)) => Heads::Ordinary(Some(self.pattern(written, matched, bound)), None),
        }
    }

    fn continuation(&mut self, written: &ast::Pattern, ty: TypeId, bound: &mut Bound) -> Option<Binder> {
        match self.pattern(written, Expected::bare(ty), bound).kind {
            PatternKind::Var(binder) => return Some(binder),
            PatternKind::Any => {}
            _ => self.error(written.span, "a continuation can only be matched by a variable or `_`"),
        }
        None
    }
}

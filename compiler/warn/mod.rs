//! Warnings that are read off the typed tree, and the settings that decide which warnings are shown.

mod coverage;
mod example;
mod policy;

pub use policy::Policy;

use crate::diagnostic::Diagnostic;
use crate::patterns::binders;
use crate::source::{SourceMap, Span, deeper};
use crate::typing::Checker;
use crate::typing::tree::*;
use coverage::Clause;
use rustc_hash::FxHashSet;

const PARTIAL_MATCH: u8 = 8;
const REDUNDANT_CASE: u8 = 11;
const REDUNDANT_ALTERNATIVE: u8 = 12;
const UNUSED_LET: u8 = 26;
const UNUSED_PATTERN_VARIABLE: u8 = 27;
/// mlc's own, past OCaml's numbers.
pub const C_COMPILER: u8 = 80;

/// Whether the code that a warning marks could simply be removed.
pub fn is_about_unused_code(warning: u8) -> bool {
    matches!(warning, REDUNDANT_CASE | REDUNDANT_ALTERNATIVE | UNUSED_LET | UNUSED_PATTERN_VARIABLE)
}

/// The warnings of one unit, and an error for each checked handler that lets an argument through.
pub fn unit(unit: &Unit, checker: &Checker, sources: &SourceMap) -> Vec<Diagnostic> {
    let mut walker = Walker { checker, found: Vec::new(), used: FxHashSet::default(), groups: Vec::new() };
    walker.structure(&unit.structure);
    let Walker { mut found, used, groups, .. } = walker;
    for (variables, is_let) in groups {
        let number = if is_let && variables.iter().all(|binder| !used.contains(&binder.id)) {
            UNUSED_LET
        } else {
            UNUSED_PATTERN_VARIABLE
        };
        for Binder { name, span, .. } in variables.into_iter().filter(|binder| !used.contains(&binder.id)) {
            let is_written =
                sources.text(span.file).get(span.start as usize..span.end as usize) == Some(name.as_str().as_bytes());
            if is_written && name.as_str().starts_with(char::is_lowercase) {
                let warning = Diagnostic::warning(number, format!("the variable `{name}` is never used"));
                found.push(warning.at(span, format!("remove it, or name it `_{name}`")));
            }
        }
    }
    found
}

struct Walker<'a> {
    checker: &'a Checker,
    found: Vec<Diagnostic>,
    used: FxHashSet<VarId>,
    /// The local variables that are bound together, and whether by a `let`.
    groups: Vec<(Vec<Binder>, bool)>,
}

fn clause<'t>(pattern: &'t Pattern, guard: &Option<Expr>, body: &Expr) -> Clause<'t> {
    Clause { pattern, is_guarded: guard.is_some(), is_refutation: matches!(body.kind, ExprKind::Unreachable) }
}

impl Walker<'_> {
    fn structure(&mut self, structure: &Structure) {
        for item in &structure.items {
            self.item(item);
        }
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Eval(expr) => self.expr(expr),
            Item::Let(group) => self.bindings(group),
            Item::Module(_, module) | Item::Include(module, _) => self.module(module),
            Item::RecursiveModules(all) => {
                for one in all {
                    self.module(&one.module);
                }
            }
            Item::Instances(all) => self.exprs(all.iter().flat_map(|instance| &instance.methods)),
            Item::Extension(..) => {}
            Item::Classes(classes) => {
                for class in classes {
                    for item in &class.once {
                        self.item(item);
                    }
                    self.expr(&class.value);
                }
            }
        }
    }

    fn module(&mut self, module: &Module) {
        deeper(|| match &module.kind {
            ModuleKind::Access(_) => {}
            ModuleKind::Structure(structure) => self.structure(structure),
            ModuleKind::Functor(_, inner) | ModuleKind::Coerce(inner, _) => self.module(inner),
            ModuleKind::Apply(functor, argument) => {
                for part in [functor, argument] {
                    self.module(part);
                }
            }
            ModuleKind::Unpack(value) => self.expr(value),
        });
    }

    fn bindings(&mut self, group: &Bindings) {
        for binding in &group.bindings {
            self.irrefutable(&binding.pattern);
            self.expr(&binding.value);
        }
    }

    fn declare(&mut self, pattern: &Pattern, is_let: bool) {
        let mut bound = Vec::new();
        binders(pattern, &mut bound);
        self.groups.push((bound.into_iter().map(|(binder, _)| binder).collect(), is_let));
    }

    fn irrefutable(&mut self, pattern: &Pattern) {
        let only = Clause { pattern, is_guarded: false, is_refutation: false };
        if let Some(example) = self.missing(&[only]) {
            let warning = Diagnostic::warning(PARTIAL_MATCH, "this pattern does not match every value");
            self.found.push(warning.at(pattern.span, format!("it fails on `{example}`")));
        }
    }

    fn parameter(&mut self, pattern: &Pattern) {
        self.irrefutable(pattern);
        self.declare(pattern, false);
    }

    /// Reports the clauses that are never reached, and gives a value that none matches.
    fn missing(&mut self, clauses: &[Clause]) -> Option<String> {
        let coverage = coverage::check(self.checker, clauses)?;
        let unused = |number, what: &str, span| {
            Diagnostic::warning(number, format!("this {what} is never used"))
                .at(span, "what comes before it matches all that it would")
        };
        self.found.extend(coverage.unused_cases.into_iter().map(|span| unused(REDUNDANT_CASE, "case", span)));
        self.found.extend(
            coverage.unused_alternatives.into_iter().map(|span| unused(REDUNDANT_ALTERNATIVE, "alternative", span)),
        );
        // Where types rule values out, only the checker knows which.
        let typed = self.checker.missed_value(clauses.first()?.pattern);
        match typed {
            Some(None) => None,
            Some(Some(example)) => Some(example.into()),
            None => coverage.missing,
        }
    }

    fn exhaustive(&mut self, clauses: &[Clause], span: Span) {
        if let Some(example) = self.missing(clauses) {
            let warning = Diagnostic::warning(PARTIAL_MATCH, "this match does not cover every value");
            let warning = warning.at(span, format!("no case matches `{example}`"));
            let has_guards = clauses.iter().any(|clause| clause.is_guarded);
            self.found.push(if has_guards {
                warning.note("a case with a `when` does not count as covering anything")
            } else {
                warning
            });
        }
    }

    fn cases<'t>(&mut self, cases: impl Iterator<Item = &'t Case>) -> Vec<Clause<'t>> {
        cases
            .map(|case| {
                self.declare(&case.pattern, false);
                self.exprs(case.guard.iter().chain([&case.body]));
                clause(&case.pattern, &case.guard, &case.body)
            })
            .collect()
    }

    fn matching(&mut self, matching: &Match, span: Span) {
        self.expr(&matching.scrutinee);
        for case in &matching.cases {
            for pattern in case.value.iter().chain(&case.exception).take(1) {
                self.declare(pattern, false);
            }
            self.exprs(case.guard.iter().chain([&case.body]));
        }
        let clauses = |pattern: fn(&MatchCase) -> &Option<Pattern>| -> Vec<Clause> {
            matching
                .cases
                .iter()
                .filter_map(|case| Some(clause(pattern(case).as_ref()?, &case.guard, &case.body)))
                .collect()
        };
        if !matching.is_try {
            self.exhaustive(&clauses(|case| &case.value), span.to(matching.scrutinee.span));
        }
        self.missing(&clauses(|case| &case.exception));
        let effects = self.cases(matching.effects.iter().map(|effect| &effect.case));
        self.missing(&effects);
        let mut operations: Vec<&OperationCase> = matching.operations.iter().collect();
        operations.sort_by_key(|case| (case.effect, case.operation));
        for own in operations.chunk_by(|a, b| (a.effect, a.operation) == (b.effect, b.operation)) {
            let clauses = self.cases(own.iter().map(|operation| &operation.case));
            if let Some(example) = self.missing(&clauses) {
                let error = Diagnostic::error("a checked handler must cover every argument of its operations");
                self.found.push(
                    error
                        .at(own[0].case.pattern.span, format!("no case matches `{example}`"))
                        .at(span.to(matching.scrutinee.span), "in this handler"),
                );
            }
        }
    }

    fn function(&mut self, function: &Function) {
        for parameter in &function.parameters {
            self.parameter(&parameter.pattern);
            self.exprs(&parameter.default);
        }
        match &function.body {
            FunctionBody::Expr(body) => self.expr(body),
            FunctionBody::Cases(_, cases, span) => {
                let clauses = self.cases(cases.iter());
                self.exhaustive(&clauses, Span { end: span.end.min(span.start + "function".len() as u32), ..*span });
            }
        }
    }

    fn exprs<'t>(&mut self, all: impl IntoIterator<Item = &'t Expr>) {
        for one in all {
            self.expr(one);
        }
    }

    fn expr(&mut self, expr: &Expr) {
        use ExprKind::*;
        deeper(|| match &expr.kind {
            Primitive(_) | Method(..) | Operation(..) | Constant(_) | Format(_) | Break | Continue | Slot(_)
            | Unreachable => {}
            Var(Access { root: variable, .. }, _) | ReadMutable(variable) => _ = self.used.insert(*variable),
            Abstract(_, inner)
            | Assign(_, inner)
            | Field(inner, _)
            | RowField(inner, _)
            | Assert(inner)
            | Lazy(inner) => self.expr(inner),
            Let(group, body) => {
                for binding in &group.bindings {
                    self.declare(&binding.pattern, true);
                }
                self.bindings(group);
                self.expr(body);
            }
            LetMutable(binder, initial, body) => {
                self.groups.push((vec![*binder], true));
                self.exprs([&**initial, body]);
            }
            Function(function) => self.function(function),
            Apply(callee, arguments) => {
                self.expr(callee);
                self.exprs(
                    arguments
                        .iter()
                        .filter_map(|argument| if let Argument::Given(value) = argument { Some(value) } else { None }),
                );
            }
            Match(matching) => self.matching(matching, expr.span),
            Tuple(parts) | Construct(_, parts) | List(parts) | Array(parts) | Sequence(parts) => self.exprs(parts),
            Variant(_, argument) => self.exprs(argument.as_deref()),
            Record { fields, base, .. } => self.exprs(base.as_deref().into_iter().chain(fields.iter().flatten())),
            SetField(first, _, second) | RowSetField(first, _, second) | While(first, second) => {
                self.exprs([&**first, second])
            }
            RowUpdate(record, fields) => {
                self.exprs([&**record].into_iter().chain(fields.iter().map(|(_, value)| value)))
            }
            If(test, yes, no) => self.exprs([&**test, yes].into_iter().chain(no.as_deref())),
            For { from, to, accumulator, body, .. } => {
                if let Some((pattern, initial)) = accumulator.as_deref() {
                    self.parameter(pattern);
                    self.expr(initial);
                }
                self.exprs([&**from, to, body]);
            }
            ForIn(repeat) => {
                self.parameter(&repeat.element);
                if let Some((pattern, initial)) = &repeat.accumulator {
                    self.parameter(pattern);
                    self.expr(initial);
                }
                self.exprs([&repeat.collection, &repeat.body]);
            }
            LetItem(item, body) => {
                self.item(item);
                self.expr(body);
            }
            Pack(module) => self.module(module),
            Object(object) => self.exprs(object.parts()),
        });
    }
}

//! Saying what is wrong, and why it was expected otherwise.

use super::prelude::*;
use crate::diagnostic::Severity;
use crate::types::{Clash, Fault, MAX_TYPE_SIZE, Performed};

/// Where an expectation comes from.
#[derive(Clone, Copy)]
pub enum Reason {
    None,
    /// A place, and what to say at it.
    At(Span, &'static str),
    /// The function, and its name if it is a variable.
    Argument(Span, Option<Symbol>),
    Because(&'static str),
}

#[derive(Clone, Copy)]
pub struct Expected {
    pub ty: TypeId,
    pub reason: Reason,
}

impl Expected {
    pub fn plain(ty: TypeId) -> Expected {
        Expected { ty, reason: Reason::None }
    }

    pub fn because(ty: TypeId, reason: &'static str) -> Expected {
        Expected { ty, reason: Reason::Because(reason) }
    }

    pub fn annotated(ty: TypeId, span: Span) -> Expected {
        Expected { ty, reason: Reason::At(span, "expected because of this annotation") }
    }

    /// A part of the same expectation.
    pub fn part(self, ty: TypeId) -> Expected {
        Expected { ty, ..self }
    }
}

/// A note that offers the nearest of the names, if one is near.
pub fn suggestion(wrong: Symbol, names: impl IntoIterator<Item = Symbol>) -> Option<String> {
    nearest(wrong, names).map(|name| format!("did you mean `{name}`?"))
}

pub fn nearest(wrong: Symbol, names: impl IntoIterator<Item = Symbol>) -> Option<Symbol> {
    let length = wrong.as_str().len();
    let limit = match length {
        0..=2 => return None,
        3..=4 => 1,
        _ => 2,
    };
    let near = names.into_iter().filter(|name| name.as_str().len().abs_diff(length) <= limit);
    let (distance, name) = near.map(|name| (strsim::osa_distance(wrong.as_str(), name.as_str()), name)).min()?;
    (distance <= limit).then_some(name)
}

impl Typer {
    pub(super) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// Drops the labels that have no place, such as those of predefined things.
    pub(super) fn report(&mut self, mut diagnostic: Diagnostic) {
        diagnostic.labels.retain(|(span, _)| *span != Span::default());
        let repeats = |last: &Diagnostic| last.message == diagnostic.message && last.labels == diagnostic.labels;
        if !self.diagnostics.last().is_some_and(repeats) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub(super) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(message).at(span, ""));
    }

    /// Adds a hint to the first error since there were `reported` diagnostics, if there is one, in place of its own.
    pub(super) fn advise(&mut self, reported: usize, hint: &str) {
        if let Some(error) =
            self.diagnostics[reported..].iter_mut().find(|diagnostic| diagnostic.severity == Severity::Error)
        {
            error.notes.retain(|note| !note.ends_with("is missing"));
            error.notes.push(hint.into());
        }
    }

    pub(super) fn unsupported(&mut self, span: Span, what: ast::Unsupported) {
        self.error(span, format!("{} are not supported", what.0));
    }

    pub(super) fn show(&mut self, ty: TypeId) -> String {
        Printer::new(&mut self.pool, &[ty]).ty(ty)
    }

    /// Says whether a type has grown too large.
    pub(super) fn check_size(&mut self, span: Span) -> bool {
        let overflowed = std::mem::take(&mut self.pool.overflowed);
        if overflowed {
            self.error(span, format!("a type here is larger than the limit of {MAX_TYPE_SIZE} nodes"));
        }
        overflowed
    }

    /// Unifies the type of an expression with what is expected of it.
    pub(super) fn expect(&mut self, span: Span, actual: TypeId, expected: Expected) -> bool {
        self.expect_as("expression", span, actual, expected)
    }

    pub(super) fn expect_as(&mut self, what: &str, span: Span, actual: TypeId, expected: Expected) -> bool {
        let outcome = self.pool.unify(actual, expected.ty);
        outcome.map_err(|clash| self.mismatch(what, span, actual, expected, clash)).is_ok()
    }

    pub(super) fn mismatch(&mut self, what: &str, span: Span, actual: TypeId, expected: Expected, clash: Clash) {
        let hint = self.hint(actual, expected);
        let mut printer = Printer::new(&mut self.pool, &[actual, expected.ty]);
        printer.all_rows = matches!(clash.fault, Fault::Effect(_) | Fault::Rows);
        let shown = [printer.ty(actual), printer.ty(expected.ty)];
        let detail = explain(&mut printer, clash, &shown);
        let mut error = if shown[0].len() + shown[1].len() < 70 {
            Diagnostic::error(format!("this {what} has type `{}`, but `{}` is expected", shown[0], shown[1]))
                .at(span, "")
        } else {
            let types = format!("   found: {}\nexpected: {}", shown[0], shown[1]);
            Diagnostic::error(format!("this {what} does not have the expected type")).at(span, "").note(types)
        };
        error = with_reason(error, expected.reason);
        if let Fault::Effect(Performed { origin: Some(origin), .. }) = clash.fault {
            error = error.at(origin, "the effect is performed here");
        }
        error.notes.extend(detail);
        if let Fault::Field(_, field, "") = clash.fault
            && self.scope.lookup(Namespace::Field, field).next().is_none()
        {
            // A misspelt field is taken for one of an open record, so the mistake is far from here.
            error.labels.extend(
                self.open_accesses.get(&field).map(|access| (*access, "no declared type has this field".into())),
            );
            error.notes.extend(suggestion(field, self.scope.names(Namespace::Field)));
        }
        error.notes.extend(self.expansions(clash));
        error.notes.extend(hint);
        self.report(error);
    }

    /// What the abbreviations at a clash stand for.
    fn expansions(&mut self, clash: Clash) -> Vec<String> {
        let mut notes = Vec::new();
        for ty in [clash.left, clash.right] {
            let head = self.pool.head(ty);
            let mut printer = Printer::new(&mut self.pool, &[ty, head]);
            let (written, meant) = (printer.ty(ty), printer.ty(head));
            if written != meant && !meant.contains("Camlinternal") {
                notes.push(format!("`{written}` is `{meant}`"));
            }
        }
        notes
    }

    fn is_overloaded(&mut self, operator: &str) -> bool {
        let member = self.scope.lookup(Namespace::Value, Symbol::new(operator)).next();
        member.and_then(|member| self.pool.value(member.path)).is_some_and(|value| !value.predicates.is_empty())
    }

    fn hint(&mut self, actual: TypeId, expected: Expected) -> Option<String> {
        let known = &self.pool.predefined;
        let (int, float, string, char, unit) = (known.int, known.float, known.string, known.char, known.unit);
        let mut are = |a, b| self.pool.is(actual, a) && self.pool.is(expected.ty, b);
        let operator = if let Reason::Argument(_, Some(name)) = expected.reason { name.as_str() } else { "" };
        if are(float, int) {
            return Some(match operator {
                "+" | "-" | "*" | "/" if self.is_overloaded(operator) => {
                    "both operands must have one type: `float_of_int` converts an integer".into()
                }
                "+" | "-" | "*" | "/" => format!("`{operator}` is for integers; for floats write `{operator}.`"),
                "~-" => "`-` is for integers; for floats write `-.`".into(),
                _ => "`int_of_float` converts a float to an integer".into(),
            });
        }
        if are(int, float) {
            return Some("write a float with a point, as in `2.`, or convert an integer with `float_of_int`".into());
        }
        if are(string, int) && operator == "+" {
            return Some("`^` joins strings".into());
        }
        if are(int, string) {
            return Some("`string_of_int` converts an integer to a string".into());
        }
        if are(char, string) || are(string, char) {
            return Some("'a' is a character and \"a\" is a string".into());
        }
        if let Node::Constr(path, [content]) = self.pool.head_node(expected.ty)
            && operator == "="
            && self.pool.name(path).as_str() == "ref"
            && self.would_unify(actual, *content)
        {
            return Some("`=` compares: `:=` assigns a reference, and `!` reads it".into());
        }
        let mut missing = Vec::new();
        let mut result = actual;
        while let Node::Arrow(label, parameter, _, rest) = self.pool.head_node(result) {
            missing.extend((!matches!(label, Label::Optional(_))).then_some((label, parameter)));
            result = rest;
            if self.would_unify(result, expected.ty) {
                return Some(match missing[..] {
                    [(Label::None, only)] if self.pool.is(only, unit) => {
                        "this is a function: did you forget to apply it to `()`?".into()
                    }
                    [(Label::Labelled(name), _)] => format!("the argument `~{name}` is missing"),
                    [(_, only)] => format!("an argument of type `{}` is missing", self.show(only)),
                    _ => format!("{} more arguments are needed", missing.len()),
                });
            }
        }
        match self.pool.head_node(actual) {
            Node::Constr(path, [inner]) if self.would_unify(*inner, expected.ty) && !self.pool.is_var(expected.ty) => {
                match self.pool.name(path).as_str() {
                    "ref" => Some("this is a reference: `!` reads its value".into()),
                    "option" => Some("this is an option: `match` it to get at its value".into()),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    pub(super) fn would_unify(&mut self, left: TypeId, right: TypeId) -> bool {
        let snapshot = self.pool.snapshot();
        let unifies = self.pool.unify(left, right).is_ok();
        self.pool.rollback(snapshot);
        unifies
    }
}

pub fn with_reason(error: Diagnostic, reason: Reason) -> Diagnostic {
    match reason {
        Reason::None => error,
        Reason::At(span, text) => error.at(span, text),
        Reason::Argument(span, Some(name))
            if !name.as_str().ends_with(|c: char| c.is_alphanumeric() || c == '_' || c == '\'') =>
        {
            error.at(span, "expected by this operator")
        }
        Reason::Argument(span, _) => error.at(span, "expected by this function"),
        Reason::Because(text) => error.note(text),
    }
}

/// The part that differs, unless it is the whole of the types `shown`.
pub fn explain(printer: &mut Printer, clash: Clash, shown: &[String; 2]) -> Option<String> {
    Some(match clash.fault {
        Fault::Differ => {
            let parts = [printer.ty(clash.left), printer.ty(clash.right)];
            match parts.iter().find(|part| part.starts_with('\'') && !part.contains(' ')) {
                Some(rigid) => format!("`{rigid}` stands for any type, so it cannot be made a particular one"),
                None if parts == *shown => return None,
                None => format!("`{}` is not `{}`", parts[0], parts[1]),
            }
        }
        Fault::Occurs(variable) => format!("the type `{}` would have to contain itself", printer.ty(variable)),
        Fault::Escape(ty) => format!(
            "the type `{}` would escape its scope, into the type of something defined outside it",
            printer.ty(ty)
        ),
        Fault::Tag(ty, tag) => format!("`{}` does not allow the tag `{tag}", printer.ty(ty)),
        Fault::TagArgument(tag) => format!("the tag `{tag} has an argument in only one of them"),
        Fault::SameHash(a, b) => format!("the tags `{a} and `{b} have the same hash: rename one"),
        Fault::NoCommonTag => "they have no tag in common".into(),
        Fault::Field(ty, field, "") => format!("`{}` has no field `{field}`", printer.ty(ty)),
        Fault::Field(ty, field, why) => format!("the field `{field}` of `{}` will not do: {why}", printer.ty(ty)),
        Fault::Effect(effect) => format!("the effect `{}` is not allowed here", printer.effect(&effect)),
        Fault::Rows => "they allow different effects".into(),
    })
}

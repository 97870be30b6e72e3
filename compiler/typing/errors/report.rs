//! Saying what is wrong, and why it was expected otherwise.

use super::hint::suggest;
use crate::types::{Clash, Fault, FieldFault, MAX_TYPE_SIZE, Performed};
use crate::typing::prelude::*;

/// How many of the latest diagnostics a new one may turn out to repeat.
const MOST_COMPARED: usize = 20;

/// Where an expectation comes from.
#[derive(Clone, Copy)]
pub enum Reason {
    None,
    /// A place, and what to say at it.
    At(Span, &'static str),
    /// The declaration of a record's field.
    Field(Span),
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
    /// With no reason to show.
    pub fn bare(ty: TypeId) -> Expected {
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

impl Typer {
    pub fn has_errors(&self) -> bool {
        self.damage.is_spoilt || self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Drops the labels that have no place, such as those of predefined things.
    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        diagnostic.labels.retain(|(span, _)| *span != Span::default());
        let repeats = |last: &Diagnostic| last.message == diagnostic.message && last.labels == diagnostic.labels;
        if !self.diagnostics.last().is_some_and(repeats) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(message).at(span, ""));
    }

    /// Adds a hint to the first error since there were `reported` diagnostics, if there is one, in place of its own.
    pub fn advise(&mut self, reported: usize, hint: &str) {
        if let Some(error) = self.diagnostics[reported..].iter_mut().find(|diagnostic| diagnostic.is_error()) {
            error.hint = Some(hint.into());
        }
    }

    /// Shows where a function or a constructor is defined, in the errors since `reported` that its use gave rise to.
    pub fn show_definition(&mut self, reported: usize, used: Span, defined: Span) {
        let is_from_use = |error: &&mut Diagnostic| error.labels.get(1).is_some_and(|(place, _)| *place == used);
        for error in self.diagnostics[reported..].iter_mut().filter(is_from_use).filter(|_| defined != Span::default())
        {
            error.labels.push((defined, "because of this definition".into()));
        }
    }

    pub fn unsupported(&mut self, span: Span, what: ast::Unsupported) {
        if self.is_unexpanded() {
            self.damage.is_spoilt = true;
            return;
        }
        self.error(span, format!("{} are not supported", what.0));
    }

    pub fn show(&mut self, ty: TypeId) -> String {
        Printer::new(&mut self.pool, &[ty]).ty(ty)
    }

    /// Says whether a type has grown too large.
    pub fn check_size(&mut self, span: Span) -> bool {
        let overflowed = std::mem::take(&mut self.pool.overflowed);
        if overflowed {
            self.error(span, format!("a type here is larger than the limit of {MAX_TYPE_SIZE} nodes"));
        }
        overflowed
    }

    /// Unifies the type of an expression with what is expected of it.
    pub fn expect(&mut self, span: Span, actual: TypeId, expected: Expected) -> bool {
        self.expect_as("expression", span, actual, expected)
    }

    pub fn expect_as(&mut self, what: &str, span: Span, actual: TypeId, expected: Expected) -> bool {
        let outcome = self.pool.unify(actual, expected.ty);
        outcome.map_err(|clash| self.mismatch(what, span, actual, expected, clash)).is_ok()
    }

    pub fn mismatch(&mut self, what: &str, span: Span, actual: TypeId, expected: Expected, clash: Clash) {
        self.damage.mismatches += 1;
        let hint = if matches!(clash.fault, Fault::Occurs(_)) { None } else { self.hint(actual, expected) };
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
        if let Fault::Field(_, field, FieldFault::Absent) = clash.fault
            && self.scope.lookup(Namespace::Field, field).next().is_none()
        {
            // A misspelt field is taken for one of an open record, so the mistake is far from here.
            error.labels.extend(
                self.open_accesses.get(&field).map(|access| (*access, "no declared type has this field".into())),
            );
            suggest(&mut error, field, self.scope.names(Namespace::Field));
        }
        error.notes.extend(self.expansions(clash));
        error.hint = hint;
        // If several branches, elements or patterns disagree alike with one place, that place may be what is wrong.
        let shares_reason = matches!(expected.reason, Reason::At(..) | Reason::Argument(..));
        let is_alike = |earlier: &Diagnostic| {
            (&earlier.message, earlier.labels.get(1), &earlier.notes, &earlier.hint)
                == (&error.message, error.labels.get(1), &error.notes, &error.hint)
        };
        if !shares_reason || !self.diagnostics.iter().rev().take(MOST_COMPARED).any(is_alike) {
            self.report(error);
        }
    }

    /// What the abbreviations at a clash stand for.
    fn expansions(&mut self, clash: Clash) -> Vec<String> {
        let mut notes = Vec::new();
        for ty in [clash.left, clash.right] {
            let head = self.pool.head(ty);
            let mut printer = Printer::new(&mut self.pool, &[ty, head]);
            let (written, meant) = (printer.ty(ty), printer.ty(head));
            if written != meant && self.expected_format(head).is_none() {
                notes.push(format!("`{written}` is `{meant}`"));
            }
        }
        notes
    }

    pub fn would_unify(&mut self, left: TypeId, right: TypeId) -> bool {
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
        Reason::Field(span) => error.at(span, "expected by this field"),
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
            match [clash.left, clash.right].into_iter().zip(&parts).find(|(ty, _)| printer.is_variable(*ty)) {
                Some((_, rigid)) => format!("`{rigid}` stands for any type, so it cannot be made a particular one"),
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
        Fault::Field(ty, field, fault) => {
            let why = match fault {
                FieldFault::Absent => return Some(format!("`{}` has no field `{field}`", printer.ty(ty))),
                FieldFault::PrivateRecord => "the record is private",
                FieldFault::InlineRecord => "the record is inline",
                FieldFault::Polymorphic => "the field is polymorphic",
                FieldFault::Immutable => "the field is not mutable",
            };
            format!("the field `{field}` of `{}` will not do: {why}", printer.ty(ty))
        }
        Fault::Method(ty, method) => format!("`{}` has no method `{method}`", printer.ty(ty)),
        Fault::Effect(effect) => format!("the effect `{}` is not allowed here", printer.effect(&effect)),
        Fault::Rows => "they allow different effects".into(),
    })
}

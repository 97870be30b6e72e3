//! Errors and warnings as data.

mod render;

pub use render::{json, text};

use crate::source::{Span, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    /// Carries OCaml's number for the warning.
    Warning(u8),
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// Places with a word about each. The first is where the fault is.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    /// A guess at what was meant, shown after the notes. A better guess replaces it.
    pub hint: Option<String>,
    pub correction: Option<Box<Correction>>,
}

/// A name at one of the labels that seems to be misspelt.
#[derive(Clone, Copy, Debug)]
pub struct Correction {
    pub wrong: Symbol,
    pub right: Symbol,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            hint: None,
            correction: None,
        }
    }

    pub fn warning(number: u8, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning(number), ..Diagnostic::error(message) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Where the fault is.
    pub fn place(&self) -> Option<Span> {
        self.labels.first().map(|(span, _)| *span)
    }

    pub fn at(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.labels.push((span, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    /// What is written under the source.
    pub fn remarks(&self) -> Vec<String> {
        self.notes.iter().chain(&self.hint).cloned().collect()
    }
}

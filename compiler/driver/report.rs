//! Everything that mlc writes to standard error: diagnostics, progress and timings.

use super::options::{Colour, Input, MessageFormat};
use super::progress::Progress;
use crate::diagnostic::{self, Diagnostic};
use crate::source::SourceMap;
use crate::warn::Policy;
use std::io::IsTerminal;
use std::process::ExitCode;
use std::time::Instant;

/// Of errors, and of warnings.
const MOST_SHOWN: usize = 100;

pub enum Failed {
    Errors(Vec<Diagnostic>),
    /// The errors have been shown.
    Reported,
}

impl From<Diagnostic> for Failed {
    fn from(error: Diagnostic) -> Failed {
        Failed::Errors(vec![error])
    }
}

pub struct Session<'a> {
    pub input: &'a Input,
    pub sources: SourceMap,
    pub policy: Policy,
    errors: usize,
    warnings: usize,

    stage: Option<(&'static str, Instant)>,
    pub progress: Progress,
    pub first_error: Option<String>,
}

fn is_capable_terminal() -> bool {
    std::io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

impl<'a> Session<'a> {
    pub fn new(input: &'a Input) -> Session<'a> {
        let (sources, policy) = Default::default();
        let progress = Progress::new(input.reporting.message_format == MessageFormat::Text && is_capable_terminal());
        Session { input, sources, policy, errors: 0, warnings: 0, stage: None, progress, first_error: None }
    }

    pub fn write(&mut self, text: &[u8]) {
        self.progress.interrupt(text);
    }

    pub fn stage(&mut self, name: &'static str) {
        self.end_stages();
        self.stage = Some((name, Instant::now()));
        self.progress.set_stage(Some(name));
    }

    pub fn end_stages(&mut self) {
        self.progress.set_stage(None);
        let ended = self.stage.take().filter(|_| self.input.reporting.timings);
        let line = ended.map(|(name, since)| format!("{name:<16}{:>9.1} ms\n", since.elapsed().as_secs_f64() * 1000.0));
        self.write(line.unwrap_or_default().as_bytes());
    }

    pub fn has_failed(&self) -> bool {
        self.errors > 0
    }

    /// Shows diagnostics in the order of their places, less the warnings that are off.
    pub fn report(&mut self, mut diagnostics: Vec<Diagnostic>) {
        diagnostics.sort_by_key(|diagnostic| diagnostic.place().map(|span| (span.file, span.start)));
        for mut diagnostic in diagnostics {
            if !self.policy.apply(&mut diagnostic, self.input.deny_warnings) {
                continue;
            }
            if diagnostic.is_error() && self.first_error.is_none() {
                self.first_error = Some(diagnostic.message.clone());
            }
            let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
            *count += 1;
            if *count <= MOST_SHOWN {
                self.show(&diagnostic);
            }
        }
    }

    fn show(&mut self, diagnostic: &Diagnostic) {
        let diagnostic = &super::origin::at_origins(diagnostic, &mut self.sources);
        let colour = match self.input.reporting.color {
            Colour::Auto => {
                is_capable_terminal() && std::env::var_os("NO_COLOR").is_none_or(|setting| setting.is_empty())
            }
            choice => choice == Colour::Always,
        };
        let text = match self.input.reporting.message_format {
            MessageFormat::Text => diagnostic::text(diagnostic, &self.sources, colour),
            MessageFormat::Json => diagnostic::json(diagnostic, &self.sources),
        };
        self.write(&text);
    }

    pub fn finish(&mut self, outcome: Result<(), Failed>) -> ExitCode {
        self.end_stages();
        let status = if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
        if let Err(Failed::Errors(errors)) = outcome {
            self.report(errors);
        }
        for (count, what) in [(self.warnings, "warnings"), (self.errors, "errors")] {
            if count > MOST_SHOWN && self.input.reporting.message_format == MessageFormat::Text {
                self.write(format!("{} more {what} are not shown\n", count - MOST_SHOWN).as_bytes());
            }
        }
        status
    }
}

//! The pipeline. This is the only folder that touches files and processes.

mod embedded;
mod load;
pub mod options;
mod scan;

use crate::diagnostic::{self, Diagnostic, Severity};
use crate::source::SourceMap;
use crate::typing::{Checker, UnitSource};
use options::*;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

/// The system's words for an error, without its number.
fn reason(error: std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

fn io_error(action: &str, path: &Path, error: std::io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot {action} {}: {}", path.display(), reason(error)))
}

pub fn main(line: CommandLine) -> ExitCode {
    let input = match &line.command {
        Some(Command::Check { input }) => input,
        _ => &line.input,
    };
    let (mut sources, mut diagnostics) = (SourceMap::default(), Vec::new());
    let loaded = load::load(&input.files, &input.include, &mut sources, &mut diagnostics);
    let mut checker = Checker::new();
    let mut ids = vec![None; loaded.units.len()];
    for &index in &loaded.order {
        let unit = &loaded.units[index];
        if unit.faulty || unit.dependencies.iter().any(|&other| ids[other].is_none()) {
            continue;
        }
        let own = unit.dependencies.iter().filter(|&&other| !loaded.units[other].library);
        let imports: Vec<_> = own.filter_map(|&other| Some((loaded.units[other].name, ids[other]?))).collect();
        let (interface, implementation) = (unit.interface.as_ref(), unit.implementation.as_ref());
        let source =
            UnitSource { name: unit.name, interface, implementation, library: unit.library, imports: &imports };
        ids[index] = checker.check_unit(&source, &mut diagnostics).map(|typed| typed.id);
    }
    checker.finish(&mut diagnostics);
    for diagnostic in &diagnostics {
        let _ = std::io::stderr().write_all(&diagnostic::text(diagnostic, &sources, false));
    }
    if diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        return ExitCode::FAILURE;
    }
    if let (true, Some(id)) = (line.print_signature, ids[loaded.main]) {
        print!("{}", checker.print_signature(id));
    }
    ExitCode::SUCCESS
}

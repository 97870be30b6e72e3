//! The front half of the pipeline: files to typed units, with all their errors and warnings.

use super::load::{self, Loaded, Supply};
use super::report::{Failed, Session};
use super::typed::Typed;
use crate::diagnostic::Diagnostic;
use crate::syntax::visit::Visit;
use crate::typing::tree::VarId;
use crate::typing::{Checker, TypeOf};
use crate::{lower, warn};
use std::path::PathBuf;

/// A program with no error in it.
pub struct Checked {
    pub loaded: Loaded,
    pub checker: Checker,
    /// In the order in which they start.
    pub units: Vec<lower::Input>,
    pub main: VarId,
}

pub fn check(session: &mut Session, traces: bool) -> Result<Checked, Failed> {
    let input = session.input;
    session.policy = warn::Policy::new(&input.warnings).map_err(|list| {
        Diagnostic::error(format!("`{list}` is not a list of warnings"))
            .note("write, for example, `-w -a+8` or `-w -unused-var`")
    })?;
    let files = input.sources()?;
    if let Some(folder) = input.include.iter().find(|folder| !folder.is_dir()) {
        return Err(
            Diagnostic::error(format!("cannot look for modules in {}: it is not a folder", folder.display())).into()
        );
    }
    let supply = (!input.packages.is_empty()).then(|| super::project::packages(&input.packages)).transpose()?;
    check_units(session, &files, supply, traces)
}

/// The program of `files`, and of what `supply` has for them or links whatever they use.
pub fn check_units(
    session: &mut Session,
    files: &[PathBuf],
    supply: Option<Supply>,
    traces: bool,
) -> Result<Checked, Failed> {
    session.stage("parsing");
    let mut diagnostics = Vec::new();
    let loaded = load::load(files, session.input, supply, traces, &mut session.sources, &mut diagnostics);

    for unit in loaded.units.iter().filter(|unit| unit.is_own()) {
        if let Some(items) = &unit.interface {
            session.policy.signature(items);
        }
        if let Some(items) = &unit.implementation {
            session.policy.structure(items);
        }
    }

    session.stage("type checking");
    let mut typed = Typed::new(&loaded, &session.sources, TypeOf::AsOcaml);
    if typed.has_errors() && typed.checker.depends_on_type_of() {
        typed = Some(Typed::new(&loaded, &session.sources, TypeOf::Loose))
            .filter(|loose| !loose.has_errors())
            .unwrap_or(typed);
    }
    diagnostics.extend(typed.diagnostics);
    session.report(diagnostics.into_iter().map(|diagnostic| loaded.attribute(diagnostic)).collect());
    if let Some(index) = typed.unchecked.filter(|_| !session.has_failed()) {
        let name = loaded.units[index].name;
        return Err(
            Diagnostic::error(format!("cannot check the unit `{name}`: it is in a cycle, or has no source")).into()
        );
    }
    let main = typed.ids[loaded.main].filter(|_| !session.has_failed()).ok_or(Failed::Reported)?;
    Ok(Checked { loaded, checker: typed.checker, units: typed.units, main })
}

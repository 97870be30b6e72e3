//! Units that OCaml has compiled, and how their sources are got back.

pub mod artefact;
pub mod catalogue;
mod installed;
pub mod record;

use super::ocaml::Ocaml;
use crate::diagnostic::Diagnostic;
use std::path::Path;

/// The unit that a `.cmi` was compiled from, if that can be had.
pub fn interface(ocaml: &Ocaml, file: &Path) -> Result<Option<record::Unit>, Diagnostic> {
    let mut artefact = artefact::Artefact::read(file)?;
    if let Some(unit) = artefact.records.pop() {
        return Ok(Some(unit));
    }
    let name = &artefact.headers[0].name;
    let clues = installed::Clues { name, home: file, interface: Some(&artefact), code: None, wants_code: false };
    let found = installed::Recovery::default().recover(ocaml, &clues)?;
    Ok(found.lack.is_none().then_some(found.unit))
}

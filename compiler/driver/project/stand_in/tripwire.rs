//! Catches an OCaml compiler that the build has run by its full path, when it calls the C compiler or `ar`.
//!
//! Either call is that compiler's last step, so its whole command is done again by its stand-in. The compiler then ends
//! as it would have, and writes nothing but the same bytes again.

use super::scripts::{COMPILERS, TRIPWIRE};
use super::{Role, Settings};
use crate::diagnostic::Diagnostic;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::process::Command;

struct Process {
    program: PathBuf,
    arguments: Vec<OsString>,
    /// A stand-in takes the tripwire out of the environment of the compiler that it runs.
    has_tripwire: bool,
    parent: u32,
}

fn process(id: u32) -> Option<Process> {
    let read = |name: &str| fs::read(format!("/proc/{id}/{name}")).ok();
    let text = |name: &str| Some(String::from_utf8_lossy(&read(name)?).into_owned());
    let line = read("cmdline")?;
    let words = line.strip_suffix(&[0])?.split(|&byte| byte == 0);
    Some(Process {
        program: fs::read_link(format!("/proc/{id}/exe")).ok()?,
        arguments: words.skip(1).map(|word| OsStr::from_bytes(word).into()).collect(),
        has_tripwire: text("environ")?
            .split('\0')
            .any(|pair| pair.starts_with("OCAMLPARAM=") && pair.contains(TRIPWIRE)),
        parent: text("status")?.lines().find_map(|line| line.strip_prefix("PPid:"))?.trim().parse().ok()?,
    })
}

/// The command that stands in for the compiler that has started this process, if there is such a one.
pub fn replacement(settings: &Settings) -> Result<Option<Command>, Diagnostic> {
    // A shell may stand between.
    let callers = std::iter::successors(process(std::os::unix::process::parent_id()), |child| process(child.parent));
    for caller in callers.take(2).filter(|caller| caller.has_tripwire) {
        if let Some(role) = role_of(&caller) {
            let mut command = super::command(settings, role, &caller.program)?;
            command.args(caller.arguments);
            return Ok(Some(command));
        }
    }
    Ok(None)
}

fn role_of(caller: &Process) -> Option<Role> {
    COMPILERS.iter().find(|(name, _)| caller.program.ends_with(name)).map(|(_, role)| *role)
}

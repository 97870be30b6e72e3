//! Finding and running the programs of others.

use super::reason;
use crate::diagnostic::Diagnostic;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A folder that has this file holds mlc's stand-ins, and no real tool.
pub const STAND_IN_MARK: &str = ".mlc-stand-ins";

/// The folders of `PATH` that hold real tools.
pub fn real_folders() -> Vec<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).filter(|folder| !folder.join(STAND_IN_MARK).exists()).collect()
}

pub fn find(program: &str) -> Option<PathBuf> {
    let can_run =
        |path: &PathBuf| path.metadata().is_ok_and(|about| about.is_file() && about.permissions().mode() & 0o111 != 0);
    std::path::absolute(real_folders().iter().map(|folder| folder.join(program)).find(can_run)?).ok()
}

pub fn this_program() -> Result<PathBuf, Diagnostic> {
    std::env::current_exe().map_err(|error| Diagnostic::error(format!("mlc cannot find itself: {}", reason(error))))
}

pub fn cannot_run(command: &Command, error: std::io::Error) -> Diagnostic {
    super::io_error("run", Path::new(command.get_program()), error)
}

/// What the command prints, or else an error with its complaint.
pub fn answer(command: &mut Command) -> Result<String, Diagnostic> {
    let output = command.stdin(Stdio::null()).output().map_err(|error| cannot_run(command, error))?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }
    let name = Path::new(command.get_program()).file_name().unwrap_or_default();
    let said = String::from_utf8_lossy(if output.stderr.is_empty() { &output.stdout } else { &output.stderr });
    Err(Diagnostic::error(format!("`{}` failed", name.display())).note(said.trim_end()))
}

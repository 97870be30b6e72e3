//! Runs a build with the stand-ins first on its `PATH`.

use super::journal::{self, Outcome, say, shown};
use super::record;
use super::stand_in::{self, Linking, Role, Settings};
use crate::diagnostic::Diagnostic;
use crate::driver::output::Scratch;
use crate::driver::report::Failed;
use crate::driver::target::Target;
use crate::driver::{io_error, tools};
use std::os::fd::AsRawFd;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(25);

/// One build, which may take several commands.
pub struct Watched {
    scratch: Scratch,
    stand_ins: PathBuf,
    journal: journal::Reader,
}

/// As a shell reports it.
pub fn exit_code(status: ExitStatus) -> ExitCode {
    ExitCode::from(status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(1) as u8)
}

fn is_in_foreground() -> bool {
    // SAFETY: both calls only ask, and the descriptor is open.
    std::fs::File::open("/dev/tty")
        .is_ok_and(|terminal| unsafe { libc::tcgetpgrp(terminal.as_raw_fd()) == libc::getpgrp() })
}

impl Watched {
    /// The stand-ins go in `home`, or else in the user's cache.
    pub fn new(settings: &Settings, target: &Target, home: Option<&Path>) -> Result<Watched, Diagnostic> {
        let scratch = Scratch::new()?;
        let journal =
            journal::Reader::create(scratch.path()).map_err(|error| io_error("write in", scratch.path(), error))?;
        let stand_ins = stand_in::scripts::install(settings, target, home, scratch.path())?;
        Ok(Watched { scratch, stand_ins, journal })
    }

    /// A signal that would end mlc goes to the command, and ends mlc when this is dropped.
    pub fn run(&mut self, command: &mut Command) -> Result<ExitStatus, Diagnostic> {
        stand_in::scripts::direct(command, &self.stand_ins).env(journal::VARIABLE, self.scratch.path());
        let mut child = command.spawn().map_err(|error| tools::cannot_run(command, error))?;
        // The terminal interrupts the command by itself, and make does not clean up after a second interrupt.
        let mut is_told = false;
        loop {
            let status = child.try_wait().map_err(|error| tools::cannot_run(command, error))?;
            self.journal.follow();
            if let Some(status) = status {
                return Ok(status);
            }
            if let Some(signal) = self.scratch.pending_signal().filter(|_| !std::mem::replace(&mut is_told, true))
                && (signal != libc::SIGINT || !is_in_foreground())
            {
                // SAFETY: the child has not been waited for, so its number is still its own.
                unsafe { libc::kill(child.id() as libc::pid_t, signal) };
            }
            std::thread::sleep(POLL);
        }
    }

    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }
}

/// Has mlc link what `ocamlopt` linked in `folder` as `executable`. A process of its own does it, and reports.
pub fn link_again(
    executable: &Path,
    folder: &Path,
    output: &Path,
    settings: &Settings,
) -> Result<ExitStatus, Diagnostic> {
    let link = recorded_link(executable)?;
    let settings = Settings {
        linking: Linking::Again { executable: executable.into(), output: output.into() },
        ..settings.clone()
    };
    let mut command = stand_in::command(&settings, Role::Ocamlopt, &settings.ocaml.ocamlopt)?;
    command.args(link.arguments).current_dir(folder).status().map_err(|error| tools::cannot_run(&command, error))
}

pub fn recorded_link(executable: &Path) -> Result<record::Link, Diagnostic> {
    let bytes = std::fs::read(executable).map_err(|error| io_error("read", executable, error))?;
    record::find(executable, &bytes)?
        .ok_or_else(|| Diagnostic::error(format!("{} is not an executable that `ocamlopt` linked", shown(executable))))
}

/// For another target, the build goes on with executables for this machine. Those that it has not run are then
/// replaced.
pub fn command(command: &mut Command, settings: &Settings, target: &Target) -> Result<ExitCode, Failed> {
    let linking = if target.is_host { Linking::Now } else { Linking::AfterBuild };
    let mut watched = Watched::new(&Settings { linking, ..settings.clone() }, target, None)?;
    if !target.is_host {
        // An executable that came out of dune's cache would not be heard of.
        command.env("DUNE_CACHE", "disabled");
    }
    let mut status = watched.run(command)?;
    let mut outcomes = std::mem::take(&mut watched.journal.outcomes);
    let mut postponed = Vec::new();
    for (executable, outcome) in &mut outcomes {
        if let Outcome::Postponed { unused, folder } = outcome {
            postponed.extend((unused.exists() && executable.exists()).then(|| (executable.clone(), folder.clone())));
            *outcome = if unused.exists() { Outcome::Linked } else { Outcome::Tool };
        }
    }
    let withdrawal = Withdrawal::of(&postponed)?;
    drop(watched);
    for ((executable, folder), kept) in postponed.iter().zip(&withdrawal.0) {
        if status.success() {
            status = link_again(kept, folder, executable, settings)?;
        }
    }
    summarise(&outcomes, status);
    Ok(exit_code(status))
}

/// Executables for this machine, moved out of the way. Whatever then fails, none is taken for the target's.
struct Withdrawal(Vec<PathBuf>);

impl Withdrawal {
    fn of(postponed: &[(PathBuf, PathBuf)]) -> Result<Withdrawal, Diagnostic> {
        let mut withdrawal = Withdrawal(Vec::new());
        for (executable, _) in postponed {
            let kept = executable.with_added_extension("mlc-host");
            std::fs::rename(executable, &kept).map_err(|error| io_error("move", executable, error))?;
            withdrawal.0.push(kept);
        }
        Ok(withdrawal)
    }
}

impl Drop for Withdrawal {
    fn drop(&mut self) {
        for kept in &self.0 {
            let _ = std::fs::remove_file(kept);
        }
    }
}

fn summarise(outcomes: &[(PathBuf, Outcome)], status: ExitStatus) {
    let [mut tools, mut objects, mut refused] = [const { String::new() }; 3];
    for (path, outcome) in outcomes {
        match outcome {
            // dune makes a driver for each set of rewriters, in a folder that is named by a hash.
            Outcome::Tool
                if let Some(drivers) = path.ancestors().find(|folder| folder.file_name() == Some(".ppx".as_ref())) =>
            {
                let line = format!("\n  {}/*/ppx.exe", shown(drivers));
                tools = tools.replace(&line, "") + &line;
            }
            Outcome::Tool => tools += &format!("\n  {}", shown(path)),
            Outcome::NoExecutable => objects += &format!("\n  {}", shown(path)),
            Outcome::Fallback(reason) => refused += &format!("\n  {}\n    {reason}", shown(path)),
            Outcome::Linked | Outcome::Failed | Outcome::Postponed { .. } => {}
        }
    }
    let lists = [
        ("ocamlopt linked these, which only serve the build:", tools),
        ("ocamlopt made these objects for C programs, which are not executables:", objects),
        ("ocamlopt linked these, because mlc could not:", refused),
    ];
    for (heading, list) in lists.iter().filter(|(_, list)| !list.is_empty()) {
        say(&format!("{heading}{list}"));
    }
    if outcomes.is_empty() && status.success() {
        say("the build linked nothing; an executable that was up to date is as it was");
    }
}

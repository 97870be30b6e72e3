//! mlc in the place of `ocamlopt`, `ocamlc` or the C compiler. It runs the real one, and then does its own part.

mod linking;
mod recording;
pub mod scripts;
mod tripwire;

use super::arguments::{Arguments, Goal};
use super::c_objects;
use super::journal::{self, Event, Outcome};
use super::ocaml::Ocaml;
use super::run::exit_code;
use crate::diagnostic::Diagnostic;
use crate::driver::options::{Build, Input, Reporting, StandIn};
use crate::driver::report::Session;
use crate::driver::target::Target;
use crate::driver::tools;
use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus};

/// What `mlc build` tells its stand-ins.
#[derive(Clone, Serialize, Deserialize)]
pub struct Settings {
    pub ocaml: Ocaml,
    pub linking: Linking,
    pub build: Build,
    pub reporting: Reporting,
    pub falls_back: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Linking {
    Now,
    /// `ocamlopt` links, and the executable gets a record of how.
    OnRequest,
    /// The same, and the journal is told of the executable and of whether it runs.
    AfterBuild,
    /// This is the later link of such an executable.
    Again {
        executable: PathBuf,
        output: PathBuf,
    },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Role {
    Ocamlopt,
    Ocamlc,
    CCompiler,
    /// The C compiler of an OCaml compiler that the build has run by its full path.
    Tripwire,
    /// `ar`, which such a compiler may be calling.
    Archiver,
}

impl Settings {
    /// For a build that mlc links after. They hold only what that build needs, since a change to them makes it start
    /// over.
    pub fn postponed(&self, target: &Target) -> Settings {
        let Build { target: triple, sysroot, .. } = self.build.clone();
        let build =
            if target.is_host { Build::default() } else { Build { target: triple, sysroot, ..Build::default() } };
        let (ocaml, reporting) = (self.ocaml.clone(), Reporting::default());
        Settings { ocaml, linking: Linking::OnRequest, build, reporting, falls_back: false }
    }
}

/// The start of the command that stands in for the program `real`.
pub fn command(settings: &Settings, role: Role, real: &Path) -> Result<Command, Diagnostic> {
    let settings = serde_json::to_string(settings).map_err(|why| Diagnostic::error(format!("cannot build: {why}")))?;
    let mut command = Command::new(tools::this_program()?);
    command
        .args(["stand-in", &settings])
        .args(role.to_possible_value().iter().map(|name| name.get_name()))
        .arg(real)
        .arg("--");
    Ok(command)
}

/// One run of a compiler.
struct Call<'a> {
    settings: &'a Settings,
    real: &'a Path,
    words: &'a [OsString],
    arguments: Arguments,
    is_native: bool,
}

impl Call<'_> {
    /// Runs the real compiler, with more arguments.
    fn pass_on(&self, more: &[OsString]) -> Result<ExitStatus, Diagnostic> {
        let mut command = Command::new(self.real);
        command.args(self.words).args(more).status().map_err(|error| tools::cannot_run(&command, error))
    }
}

pub fn main(line: &StandIn) -> ExitCode {
    let settings: Result<Settings, _> = serde_json::from_str(&line.settings);
    let input = Input::without_files(settings.as_ref().map(|settings| settings.reporting.clone()).unwrap_or_default());
    let outdated = |_| Diagnostic::error("this stand-in was written by another mlc").note("run `mlc build` again");
    let outcome = settings.map_err(outdated).and_then(|settings| act(line, &settings, &input));
    outcome.unwrap_or_else(|error| Session::new(&input).finish(Err(error.into())))
}

/// The command takes this process's place, unless it cannot be run.
fn give_way(command: &mut Command) -> Diagnostic {
    let error = command.exec();
    tools::cannot_run(command, error)
}

fn act(line: &StandIn, settings: &Settings, input: &Input) -> Result<ExitCode, Diagnostic> {
    if matches!(line.role, Role::Tripwire | Role::Archiver) {
        return Err(match tripwire::replacement(settings)? {
            Some(mut command) => give_way(&mut command),
            None if line.role == Role::Archiver => give_way(Command::new(&line.real).args(&line.words)),
            None => Diagnostic::error("the build runs an OCaml compiler that mlc cannot stand in for")
                .note("have it run the `ocamlopt` that is on PATH"),
        });
    }
    let (real, words, is_native) = (&line.real, &line.words, line.role == Role::Ocamlopt);
    let call = Call { settings, real, words, arguments: Arguments::of_command(words), is_native };
    match call.arguments.goal {
        _ if line.role == Role::CCompiler => {
            let status = call.pass_on(&[])?;
            if status.success() {
                c_objects::record_object(words, &settings.build)?;
            }
            Ok(exit_code(status))
        }
        Goal::Answer => Err(give_way(Command::new(real).args(words))),
        Goal::Executable if is_native => linking::link(&call, input),
        goal => {
            let status = recording::compile(&call, &[])?;
            if goal == Goal::Library && is_native && status.success() && words.iter().all(|word| word != "-shared") {
                journal::write(call.arguments.executable(), Event::Ended(Outcome::NoExecutable));
            }
            Ok(exit_code(status))
        }
    }
}

//! `mlc build`: runs a project's own build, and stands in for the compiler in it.
//!
//! OCaml still compiles each unit, so generators, preprocessors and the build's own checks work as ever. The stand-in
//! adds a record of the unit's source to what was made, and at a link compiles those sources as one program.

pub mod arguments;
pub mod c_objects;
mod compiled;
pub mod dune;
mod journal;
mod ocaml;
mod run;
pub mod sexp;
pub mod stand_in;

pub use compiled::{catalogue, record};

use super::load::Supply;
use super::options::{Input, Project};
use super::report::{Failed, Session};
use super::target::Target;
use super::toolchain::Toolchain;
use super::tools;
use crate::diagnostic::Diagnostic;
use ocaml::Ocaml;
use stand_in::{Linking, Settings};
use std::path::PathBuf;
use std::process::{Command, ExitCode};

pub fn build(project: &Project) -> ExitCode {
    let input = Input::without_files(project.reporting.clone());
    let mut session = Session::new(&input);
    let outcome = settings(project).map_err(Failed::from).and_then(|(settings, target)| match &project.command[..] {
        [] => dune::build(&project.targets, &settings, &target),
        [program, arguments @ ..] => run::command(Command::new(program).args(arguments), &settings, &target),
    });
    outcome.unwrap_or_else(|failure| session.finish(Err(failure)))
}

/// Whatever is wrong with the options is said once, before the build starts.
fn settings(project: &Project) -> Result<(Settings, Target), Diagnostic> {
    let target = Target::new(&project.build)?;
    Toolchain::find(&target, &project.build)?;
    super::check_pass_names(&project.build)?;
    let mut build = project.build.clone();
    for path in build.library_folders.iter_mut().chain(&mut build.sysroot) {
        *path = std::path::absolute(&path).map_err(|error| super::io_error("find", path, error))?;
    }
    let settings = Settings {
        ocaml: Ocaml::find("`mlc build`")?,
        linking: Linking::Now,
        build,
        reporting: project.reporting.clone(),
        falls_back: project.fallback,
    };
    Ok((settings, target))
}

/// The units of findlib packages, and of those that they require.
pub fn packages(names: &[String]) -> Result<Supply, Diagnostic> {
    let ocaml = Ocaml::find("`-p`")?;
    let ocamlfind = tools::find("ocamlfind").ok_or_else(|| {
        Diagnostic::error("`-p` needs findlib, and there is no `ocamlfind` on PATH")
            .note("install it with `opam install ocamlfind`, or on Debian with `sudo apt-get install ocaml-findlib`")
    })?;
    let query = |format: &str| {
        let mut command = Command::new(&ocamlfind);
        command.args(["query", "-recursive", "-predicates", "native,mt,mt_posix", "-format", format]).args(names);
        let answer = tools::answer(&mut command).map_err(|error| Diagnostic {
            message: format!("cannot find the packages `{}`", names.join(",")),
            ..error.note("`ocamlfind list` shows those that are installed")
        })?;
        Ok::<Vec<PathBuf>, Diagnostic>(answer.lines().filter(|line| !line.is_empty()).map(PathBuf::from).collect())
    };
    Ok(Supply::of_packages(catalogue::Catalogue::new(&ocaml, &query("%+a")?, &query("%d")?)?))
}

//! Links an executable in the place of `ocamlopt`.

use super::recording::compile;
use super::{Call, Linking};
use crate::diagnostic::Diagnostic;
use crate::driver::check::check_units;
use crate::driver::load::Supply;
use crate::driver::options::{Build, Input};
use crate::driver::output::{Output, Scratch};
use crate::driver::project::arguments::InputKind;
use crate::driver::project::catalogue::Catalogue;
use crate::driver::project::journal::{self, Event, Outcome, say, shown};
use crate::driver::project::run::exit_code;
use crate::driver::project::{dune, record};
use crate::driver::report::{Failed, Session};
use crate::driver::target::Target;
use crate::driver::{self, fault, io_error, runtime};
use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::ExitCode;

/// Whether the executable is a preprocessor, a generator or a build script, whose own speed is not worth a long link.
fn is_tool(call: &Call) -> bool {
    let output = call.arguments.executable();
    output.iter().any(|part| part == ".ppx")
        || output.file_stem().is_some_and(|name| name == "myocamlbuild")
        || call.arguments.files.iter().any(|(_, file)| file.ends_with("ppxlib_runner.cmxa"))
        || dune::is_generator(output)
}

fn tell(output: &Path, outcome: Outcome, otherwise: &str) {
    if !journal::write(output, Event::Ended(outcome)) && !otherwise.is_empty() {
        say(&format!("ocamlopt linked {}, {otherwise}", shown(output)));
    }
}

pub fn link(call: &Call, input: &Input) -> Result<ExitCode, Diagnostic> {
    let output = call.arguments.executable();
    let status = match &call.settings.linking {
        Linking::Again { executable, output } => {
            let copy = || std::fs::read(executable).map_err(|error| io_error("read", executable, error));
            return link_or_fall_back(call, input, output, || Output::executable(output).write(&copy()?));
        }
        Linking::OnRequest => postpone(call, &[])?,
        _ if is_tool(call) => {
            tell(output, Outcome::Tool, "which only serves the build");
            compile(call, &[])?
        }
        Linking::AfterBuild => postpone_and_watch(call)?,
        Linking::Now => {
            // The real link checks that the units agree, and compiles any source that is named. What it makes is not
            // kept.
            let scratch = Scratch::new()?;
            let trial = ["-o".into(), scratch.path().join("trial").into()];
            let status = compile(call, &trial)?;
            drop(scratch);
            if status.success() {
                return link_or_fall_back(call, input, output, || match compile(call, &[])?.success() {
                    true => Ok(()),
                    false => Err(Diagnostic::error("`ocamlopt` failed")),
                });
            }
            status
        }
    };
    Ok(exit_code(status))
}

fn postpone(call: &Call, more: &[OsString]) -> Result<std::process::ExitStatus, Diagnostic> {
    let status = compile(call, more)?;
    if status.success() {
        record::append(call.arguments.executable(), &record::Link { arguments: call.words.into() })?;
    }
    Ok(status)
}

/// The executable removes an empty folder when it starts, which tells that the build has run it.
fn postpone_and_watch(call: &Call) -> Result<std::process::ExitStatus, Diagnostic> {
    let unreachable = || Diagnostic::error("this link is in a sandbox, where mlc cannot build for another target");
    let journal = journal::folder().ok_or_else(unreachable)?;
    let unused = tempfile::tempdir_in(&journal).map_err(|error| io_error("write in", &journal, error))?.keep();
    let escaped: String = unused.as_os_str().as_bytes().iter().map(|byte| format!("\\{byte:03o}")).collect();
    let source = format!(
        "#include <unistd.h>\n__attribute__((constructor)) static void tell(void) {{ rmdir(\"{escaped}\"); }}\n"
    );
    let source = runtime::write(unused.with_added_extension("c"), source.as_bytes())?;
    let status = postpone(call, &["-ccopt".into(), super::scripts::shell_text([source.as_os_str()])])?;
    let folder = std::env::current_dir().map_err(|error| io_error("find", Path::new("the current folder"), error))?;
    if status.success()
        && !journal::write(call.arguments.executable(), Event::Ended(Outcome::Postponed { unused, folder }))
    {
        return Err(unreachable());
    }
    Ok(status)
}

/// `fall_back` puts what `ocamlopt` makes at `output`.
fn link_or_fall_back(
    call: &Call,
    input: &Input,
    output: &Path,
    fall_back: impl FnOnce() -> Result<(), Diagnostic>,
) -> Result<ExitCode, Diagnostic> {
    let target = Target::new(&call.settings.build)?;
    let attempt = std::panic::AssertUnwindSafe(|| {
        let (mut session, watched) = (Session::new(input), output.to_path_buf());
        if journal::folder().is_some() {
            session.progress.divert(move |stage| _ = journal::write(&watched, Event::Stage(stage.into())));
        }
        if input.reporting.timings {
            session.write(format!("{}\n", shown(output)).as_bytes());
        }
        let outcome = compile_and_link(call, &mut session, &target, output);
        (session.finish(outcome), session.first_error.unwrap_or_default())
    });
    let (code, reason) =
        std::panic::catch_unwind(attempt).unwrap_or((ExitCode::from(fault::INTERNAL_ERROR), "internal error".into()));
    if code == ExitCode::SUCCESS {
        tell(output, Outcome::Linked, "");
    } else if call.settings.falls_back && target.is_host {
        fall_back()?;
        tell(output, Outcome::Fallback(reason), "because mlc could not");
        return Ok(ExitCode::SUCCESS);
    } else {
        // An earlier executable must not pass for this one.
        let _ = output.is_file().then(|| std::fs::remove_file(output));
        tell(output, Outcome::Failed, "");
        let advice = if target.is_host { "; with `mlc build --fallback`, ocamlopt would" } else { "" };
        say(&format!("cannot link {}{advice}", shown(output)));
    }
    Ok(code)
}

fn compile_and_link(call: &Call, session: &mut Session, target: &Target, output: &Path) -> Result<(), Failed> {
    let arguments = &call.arguments;
    session.stage("reading units");
    let mut files = call.compiled_files();
    files.retain(|file| file.extension().is_some_and(|kind| kind != "cmi"));
    let mut catalogue = Catalogue::new(&call.settings.ocaml, &files, &call.folders())?;
    if arguments.skips_autolink {
        catalogue.c_arguments.clear();
    }
    let objects = arguments.files.iter().filter_map(|(kind, file)| match kind {
        InputKind::C => Some(Path::new(file.file_name()?).with_extension("o")),
        InputKind::Native => Some(file.clone()),
        _ => None,
    });
    let objects = objects.map(|file| file.to_string_lossy().into_owned());
    catalogue.c_arguments.splice(..0, objects.chain(arguments.c_arguments.clone()));
    let is_static = catalogue.c_arguments.iter().any(|word| word == "-static");
    let build = Build { statically: is_static || call.settings.build.statically, ..call.settings.build.clone() };

    let checked = check_units(session, &[], Some(Supply::of_link(catalogue, arguments.links_all)), build.debug)?;
    let (_scratch, path) = driver::executable(session, &checked, &build, target)?;
    Output::executable(output).write(&std::fs::read(&path).map_err(|error| io_error("read", &path, error))?)?;
    // Freeing a large tree takes time, and the process is about to end.
    std::mem::forget(checked);
    Ok(())
}

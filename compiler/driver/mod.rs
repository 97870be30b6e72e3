//! The pipeline. This is the only folder that touches files and processes.

mod cache;
mod check;
mod embedded;
pub mod fault;
mod ignored_signals;
mod link;
mod load;
mod lsp;
pub mod options;
mod origin;
mod output;
mod progress;
mod project;
mod report;
mod runtime;
mod shortfall;
mod stubs;
mod target;
mod toolchain;
mod tools;
mod typed;
mod workspace;

use crate::diagnostic::Diagnostic;
use crate::lower::Layouts;
use crate::source::Span;
use crate::{codegen, ir, lower, opt};
use check::{Checked, check};
use clap::CommandFactory;
use options::*;
use output::{Output, Scratch};
use report::{Failed, Session};
use rustc_hash::FxHashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use target::Target;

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
        Some(Command::Build(project)) => return project::build(project),
        Some(Command::Lsp(editor)) => return lsp::serve(editor),
        Some(Command::StandIn(line)) => return project::stand_in::main(line),
        Some(Command::Check { input } | Command::Run { input, .. }) => input,
        _ => &line.input,
    };
    let mut session = Session::new(input);
    let outcome = match &line.command {
        None if line.print_signature => check(&mut session, false).and_then(|mut checked| {
            let signature = checked.checker.print_signature(checked.main);
            Ok(output::print(signature.as_bytes())?)
        }),
        None => build(&mut session, &line.build, line.output.as_deref(), line.emit),
        Some(Command::Check { .. }) => check(&mut session, false).map(std::mem::forget),
        Some(Command::Run { build, arguments, .. }) => run(&mut session, build, arguments),
        Some(Command::Targets) => output::print(toolchain::list_targets().as_bytes()).map_err(Failed::from),
        Some(Command::ClearCache) => cache::clear().map_err(Failed::from),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut CommandLine::command(), "mlc", &mut script);
            output::print(&script).map_err(Failed::from)
        }
        Some(Command::TryCpu { triple, cpu }) => {
            target::empty_program(triple, Some(cpu), false).map(drop).map_err(Failed::from)
        }
        Some(Command::Build(_) | Command::Lsp(_) | Command::StandIn(_)) => {
            unreachable!("these have sessions of their own")
        }
        Some(Command::Man) => output::print(&manual_page()).map_err(Failed::from),
    };
    session.finish(outcome)
}

fn manual_page() -> Vec<u8> {
    let mut page = Vec::new();
    clap_mangen::Man::new(CommandLine::command()).render(&mut page).expect("writing to memory cannot fail");
    page
}

fn check_pass_names(build: &Build) -> Result<(), Diagnostic> {
    let known = opt::pass_names();
    match build.skip.iter().chain(&build.dump_after).find(|name| !known.contains(&name.as_str())) {
        Some(unknown) => Err(Diagnostic::error(format!("there is no pass named `{unknown}`"))
            .note(format!("the passes are {}", known.join(", ")))),
        None => Ok(()),
    }
}

/// Refuses what is not supported, if the optimised program can still reach it.
fn refuse_reached(program: &ir::Program, obstacles: &lower::Obstacles, checked: &Checked) -> Result<(), Failed> {
    let called: FxHashSet<_> = program.externals.iter().map(|external| external.name).collect();
    let mut errors: Vec<Diagnostic> = Vec::new();
    for (_, error) in obstacles.refusals.iter().filter(|(name, _)| called.contains(name)) {
        if errors.iter().all(|earlier| earlier.message != error.message) {
            errors.push(checked.loaded.attribute(error.clone()));
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(Failed::Errors(errors)) }
}

/// `layouts` becomes exact once a lowering shows that the program can tell.
fn lower(
    session: &mut Session,
    checked: &Checked,
    threads: lower::Threads,
    layouts: &mut Layouts,
) -> (ir::Program, lower::Obstacles) {
    session.stage("lowering");
    loop {
        let lowered = lower::program(&checked.units, &checked.checker, &session.sources, threads, *layouts);
        if *layouts == Layouts::Exact || !opt::shows_layouts(&lowered.0) {
            return lowered;
        }
        *layouts = Layouts::Exact;
    }
}

/// A program that seems to start threads is lowered again for them. If optimising then shows that it starts none, the
/// first form serves after all.
fn optimise(session: &mut Session, checked: &Checked, build: &Build) -> Result<ir::Program, Failed> {
    check_pass_names(build)?;
    let mut layouts = Layouts::Own;
    let alone = lower(session, checked, lower::Threads::One, &mut layouts);
    if !opt::starts_threads(&alone.0) {
        return run_passes(session, checked, build, alone);
    }
    let lowered = lower(session, checked, lower::Threads::Several, &mut layouts);
    let threaded = run_passes(session, checked, build, lowered)?;
    if opt::starts_threads(&threaded) {
        return Ok(threaded);
    }
    let alone = run_passes(session, checked, build, alone)?;
    Ok(if opt::starts_threads(&alone) { threaded } else { alone })
}

fn run_passes(
    session: &mut Session,
    checked: &Checked,
    build: &Build,
    (mut program, obstacles): (ir::Program, lower::Obstacles),
) -> Result<ir::Program, Failed> {
    program.modes.reports_backtrace = build.debug;
    program.modes.saves_frames = build.target.as_deref().is_some_and(|triple| !Target::named(triple).switches_stacks());
    session.stage("optimising");
    let options = opt::Options {
        level: build.level,
        unchecked: build.unchecked,
        skip: build.skip.clone(),
        dump: build.dump_after.clone(),
        verify: match std::env::var("MLC_VERIFY_IR").as_deref() {
            Ok("1") => opt::Verify::Passes,
            Ok("2") => opt::Verify::Shapes,
            _ => opt::Verify::Nothing,
        },
    };
    let dumps = opt::run(&mut program, &options).unwrap_or_else(|fault| panic!("{fault}"));
    session.write(dumps.as_bytes());
    if session.input.reporting.timings && build.level > 0 {
        session.end_stages();
        session.write(shortfall::describe(&program, build.level).as_bytes());
    }
    refuse_reached(&program, &obstacles, checked)?;
    Ok(program)
}

fn generate(
    session: &mut Session,
    program: &ir::Program,
    build: &Build,
    target: &Target,
    emit: Option<Emit>,
) -> Result<Vec<Vec<u8>>, Failed> {
    session.stage("generating code");
    let locate = |span: Span| {
        let [start, end] = [span, Span { start: span.end, ..span }].map(|span| session.sources.position(span));
        let (file, width) = (start.file, session.sources.width(span));
        codegen::Extent {
            file,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            width,
        }
    };
    let objects = cache::Objects::open()?.filter(|_| emit.is_none());
    let options = codegen::Options {
        triple: target.triple.clone(),
        cpu: build.cpu.clone(),
        level: build.level,
        format: match emit {
            Some(Emit::Llvm) => codegen::Format::Llvm,
            Some(Emit::Asm) => codegen::Format::Asm,
            _ => codegen::Format::Object,
        },
        may_split: emit.is_none(),
        cache: objects.as_ref().map(|objects| objects as _),
        debug: build.debug,
        locate: &locate,
    };
    let code = codegen::emit(program, &options).map_err(Diagnostic::error)?;
    objects.inspect(cache::Objects::trim);
    Ok(code)
}

/// Builds an executable in a scratch folder, which goes when it is dropped.
fn executable(
    session: &mut Session,
    checked: &Checked,
    build: &Build,
    target: &Target,
) -> Result<(Scratch, PathBuf), Failed> {
    let toolchain = toolchain::Toolchain::find(target, build)?;
    let mut program = optimise(session, checked, build)?;
    target.refuse_unsupported(&program)?;
    let (input, loaded, threads) = (session.input, &checked.loaded, program.modes.threads);
    let mut job = link::Job { toolchain: &toolchain, target, input, build, loaded, threads };
    let mut natives = job.natives(&mut program, session)?;
    if job.lacks_threads(&natives) {
        let lowered = lower(session, checked, lower::Threads::Several, &mut Layouts::Own);
        program = run_passes(session, checked, build, lowered)?;
        job.threads = true;
        natives = job.natives(&mut program, session)?;
    }
    program.modes.sanitises_threads = job.threads && toolchain.sanitises_threads();
    let objects = generate(session, &program, build, target, None)?;
    session.stage("linking");
    let scratch = Scratch::new()?;
    let path = job.link(&objects, &natives, scratch.path())?;
    std::mem::forget(program);
    Ok((scratch, path))
}

fn build(session: &mut Session, build: &Build, output: Option<&Path>, emit: Option<Emit>) -> Result<(), Failed> {
    let target = Target::new(build)?;
    let checked = check(session, build.debug)?;
    let output = Output::new(output, emit, session.input, &checked.loaded.paths)?;
    match emit {
        None => {
            let (_scratch, path) = executable(session, &checked, build, &target)?;
            output.write(&std::fs::read(&path).map_err(|error| io_error("read", &path, error))?)?;
        }
        Some(Emit::Ir) => output.write(ir::print::program(&optimise(session, &checked, build)?).as_bytes())?,
        Some(_) => {
            let program = optimise(session, &checked, build)?;
            target.refuse_unsupported(&program)?;
            output.write(&generate(session, &program, build, &target, emit)?.concat())?;
        }
    }
    // Freeing a large tree takes time, and the process is about to end.
    std::mem::forget(checked);
    Ok(())
}

/// The program takes this process's place, so its signals and its exit status are its own.
fn run(session: &mut Session, build: &Build, arguments: &[OsString]) -> Result<(), Failed> {
    use std::os::fd::AsRawFd;
    use std::os::unix::process::CommandExt;
    let target = Target::new(build)?;
    if !target.is_host {
        let error = Diagnostic::error(format!("`mlc run` cannot run a program for {}", target.triple));
        return Err(error.note("build it with `mlc --target`, and run it under an emulator").into());
    }
    let checked = check(session, build.debug)?;
    let (scratch, path) = executable(session, &checked, build, &target)?;
    let file = std::fs::File::open(&path).map_err(|error| io_error("read", &path, error))?;
    drop(scratch);
    session.end_stages();
    let name = session.input.sources()?.pop().unwrap_or_default().with_extension("");
    let mut command = std::process::Command::new(format!("/dev/fd/{}", file.as_raw_fd()));
    let error = ignored_signals::pass_on(command.arg0(&name).args(arguments)).exec();
    Err(io_error("run", &name, error).into())
}

//! The programs in the folders of `tests/`, each beside what is recorded of it.
//!
//! | File | Holds |
//! |---|---|
//! | `NAME.ml` or `NAME/main.ml` | the program, with any `NAME/*.c` |
//! | `NAME.out` | its standard output |
//! | `NAME.in`, `NAME.code` | its standard input and its exit status, where it has them |
//! | `NAME.err` | instead of `NAME.out`, a line that the first error must show, or `any` |
//! | `NAME.cannot` | lines of `SETUP: reason`, for each target or other setup that cannot run it |
//!
//! A reason that reads `refuses WHAT` is checked: mlc must say that WHAT are not supported, unless it has optimised them
//! away, and the program then runs as any other.

use crate::support::*;
use std::fs;
use std::path::{Path, PathBuf};

/// How to build and run a program.
#[derive(Default)]
pub struct Setup<'a> {
    pub flags: &'a str,
    pub runner: Option<&'a Path>,
    /// For both mlc and the program.
    pub environment: &'a [(&'a str, &'a str)],
    /// What a `.cannot` file calls it.
    pub name: &'a str,
}

/// The folders whose programs need a deep stack and fibers, or count on the optimiser.
pub const NATIVE: &str = "native";
pub const UNBOXED: &str = "unboxed";

/// Every `.out` or every `.err` file, outside the folders `except`.
pub fn records(extension: &str, except: &[&str]) -> Vec<PathBuf> {
    let folders = entries(&root().join("tests"))
        .into_iter()
        .filter(|path| path.is_dir() && !except.iter().any(|name| path.ends_with(name)));
    folders.flat_map(|folder| entries(&folder)).filter(|path| has_extension(path, extension)).collect()
}

fn first_error_shows(messages: &str, line: &str) -> bool {
    let mut lines = messages.lines().skip_while(|text| !text.starts_with("error")).skip(1);
    let is_inside = |text: &&str| !text.starts_with("error") && !text.starts_with("warning");
    lines
        .by_ref()
        .take_while(is_inside)
        .filter_map(|text| text.trim_start().split_once(" │"))
        .any(|(shown, _)| shown == line || line == "any" && shown.parse::<u32>().is_ok())
}

pub fn check(record: &Path, setup: &Setup) -> Result<(), String> {
    let fault = |what: String| format!("{} {}: {what}", record.display(), setup.flags);
    let beside = |extension| fs::read(record.with_extension(extension)).ok();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_owned();
    let single = record.with_extension("ml");
    let source = if single.exists() { single } else { record.with_extension("").join("main.ml") };
    let (project, wanted) = (Project::new(), fs::read(record).map_err(|error| fault(error.to_string()))?);
    let objections = text(&beside("cannot").unwrap_or_default());
    let objection = objections.lines().find_map(|line| line.strip_prefix(setup.name)?.strip_prefix(": "));
    let refusal = match objection.map(|reason| reason.strip_prefix("refuses ")) {
        Some(None) => return Ok(()),
        refused => refused.flatten().map(|what| format!("{what} are not supported")),
    };
    let folder = record.with_extension("");
    let c_files = if folder.is_dir() { entries(&folder) } else { Vec::new() };

    let mut build = project.command(MLC);
    build
        .args(setup.flags.split_whitespace())
        .arg(source)
        .args(c_files.iter().filter(|path| has_extension(path, "c")))
        .args(["-o", "program"])
        .envs(setup.environment.iter().copied());
    let built = build.output().map_err(|error| fault(error.to_string()))?;
    let (status, messages) = (built.status.code(), text(&built.stderr));
    match (has_extension(record, "err"), status) {
        (true, Some(1)) if first_error_shows(&messages, &text(&wanted)) => return Ok(()),
        (false, Some(1)) if refusal.as_ref().is_some_and(|refusal| messages.contains(refusal)) => return Ok(()),
        (false, Some(0)) => {}
        _ => return Err(fault(format!("mlc ended with {status:?}:\n{messages}"))),
    }

    let program = project.path("program");
    let mut run = project.command(setup.runner.unwrap_or(&program));
    run.args(setup.runner.map(|_| &program)).envs(setup.environment.iter().copied());
    let ran = run.write_stdin(beside("in").unwrap_or_default()).output().map_err(|error| fault(error.to_string()))?;
    if ran.status.code() != beside("code").map_or(Some(0), |code| text(&code).parse().ok()) {
        return Err(fault(format!("the program ended with {}:\n{}", ran.status, text(&ran.stderr))));
    }
    let lines = |bytes: &[u8]| {
        bytes.split(|&byte| byte == b'\n').map(|line| line.escape_ascii().to_string()).collect::<Vec<_>>()
    };
    match lines(&ran.stdout).into_iter().zip(lines(&wanted)).enumerate().find(|(_, (got, wanted))| got != wanted) {
        Some((index, (got, wanted))) => Err(fault(format!("line {} is `{got}`, not `{wanted}`", index + 1))),
        None if ran.stdout != wanted => {
            Err(fault(format!("{} bytes of output, not {}", ran.stdout.len(), wanted.len())))
        }
        None => Ok(()),
    }
}

fn check_outputs(except: &[&str], setup: Setup) {
    check_all(records("out", except), |record| check(&record, &setup));
}

#[test]
fn give_their_output_unoptimised() {
    check_outputs(&[UNBOXED], Setup { flags: "-O0", environment: &[("MLC_VERIFY_IR", "2")], ..Setup::default() });
}

#[test]
fn give_their_output_optimised() {
    check_outputs(&[], Setup { flags: "-O2", ..Setup::default() });
}

#[test]
fn give_their_output_under_collector_stress() {
    check_outputs(
        &[NATIVE, UNBOXED],
        Setup {
            flags: "-O1",
            environment: &[("MLC_GC_STRESS", "1"), ("MLC_VERIFY_IR", "2")],
            name: "stress",
            ..Setup::default()
        },
    );
}

#[test]
fn give_their_output_with_a_sanitised_runtime() {
    let environment =
        &[("MLC_CC", "cc -fsanitize=address,undefined -fno-sanitize-recover=all"), ("ASAN_OPTIONS", "detect_leaks=0")];
    check_outputs(&[NATIVE, UNBOXED], Setup { flags: "-O3 -g", environment, name: "sanitiser", ..Setup::default() });
}

#[test]
fn faulty_ones_are_refused_at_their_line() {
    check_all(records("err", &[]), |record| check(&record, &Setup::default()));
}

//! Random programs must print the same at `-O0` and `-O2`, and under `ocamlopt` where one is on `PATH`.
//! The optimised program runs under `MLC_GC_STRESS`.
//!
//! `MLC_SEEDS=100..5000` chooses the seeds. A failing program is shrunk, unless `MLC_SHRINK=0`, and kept under
//! `target/tmp`.

mod generator;
mod program;
mod random;
mod types;

use assert_cmd::Command;
use program::Program;
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

const MLC: &str = env!("CARGO_BIN_EXE_mlc");

#[derive(Clone, Copy, Debug, PartialEq)]
enum Compiler {
    Mlc(&'static str),
    Reference,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    /// With this exit status.
    Refuses(Compiler, Option<i32>),
    Crashes(Compiler),
    /// From `-O0`.
    Differs(Compiler),
}

const BASELINE: Compiler = Compiler::Mlc("-O0");

fn output(source: &str, compiler: Compiler) -> Result<Vec<u8>, Fault> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    std::fs::write(folder.path().join("generated.ml"), source).expect("the source is written");
    let run = |program: &Path, arguments: &[&str]| {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&folder).env("MLC_VERIFY_IR", "1").timeout(Duration::from_secs(120));
        command.envs((compiler != BASELINE).then_some(("MLC_GC_STRESS", "1")));
        command.output().expect("the program starts")
    };
    let (program, level) = match compiler {
        Compiler::Mlc(level) => (MLC, level),
        Compiler::Reference => ("ocamlopt", "-Oclassic"),
    };
    let built = run(Path::new(program), &[level, "generated.ml", "-o", "generated"]);
    if !built.status.success() {
        return Err(Fault::Refuses(compiler, built.status.code()));
    }
    let ran = run(&folder.path().join("generated"), &[]);
    if ran.status.success() { Ok(ran.stdout) } else { Err(Fault::Crashes(compiler)) }
}

fn compare(program: &Program, others: &[Compiler]) -> Result<(), Fault> {
    let source = program.text();
    let expected = output(&source, BASELINE)?;
    for &compiler in others.iter().filter(|&&compiler| compiler != BASELINE) {
        if output(&source, compiler)? != expected {
            return Err(Fault::Differs(compiler));
        }
    }
    Ok(())
}

fn has_reference() -> bool {
    Command::new("ocamlopt").arg("-version").output().is_ok_and(|version| version.stdout.starts_with(b"5.3"))
}

fn seeds() -> std::ops::Range<u64> {
    let Ok(range) = std::env::var("MLC_SEEDS") else { return 0..24 };
    let bounds = range.split_once("..").and_then(|(low, high)| Some(low.parse().ok()?..high.parse().ok()?));
    bounds.expect("MLC_SEEDS is LOW..HIGH")
}

/// Whether the compilers agree on this seed's program. If not, it is kept.
fn agree(seed: u64, has_reference: bool) -> bool {
    let mut program = generator::generate(seed);
    let compilers = [Compiler::Mlc("-O2"), Compiler::Reference];
    let Err(fault) = compare(&program, &compilers[..1 + usize::from(has_reference && program.plain)]) else {
        return true;
    };
    let (Fault::Refuses(culprit, _) | Fault::Crashes(culprit) | Fault::Differs(culprit)) = fault;
    // An attempt may be ill-typed, so a plain refusal cannot guide the search.
    if !matches!(fault, Fault::Refuses(_, Some(1 | 2))) && std::env::var("MLC_SHRINK").as_deref() != Ok("0") {
        program.shrink(|attempt| compare(attempt, &[culprit]) == Err(fault));
    }
    let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("seed_{seed}.ml"));
    std::fs::write(&kept, program.text()).expect("the failing program is kept");
    eprintln!("{}: {fault:?}", kept.display());
    false
}

#[test]
fn compilers_agree_on_generated_programs() {
    let (has_reference, seeds, failures) = (has_reference(), Mutex::new(seeds()), Mutex::new(Vec::new()));
    let next = || seeds.lock().ok()?.next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                let failed: Vec<u64> = std::iter::from_fn(next).filter(|&seed| !agree(seed, has_reference)).collect();
                failures.lock().expect("no thread has panicked").extend(failed);
            });
        }
    });
    let failures = failures.into_inner().expect("no thread has panicked");
    assert!(failures.is_empty(), "these seeds fail: {failures:?}");
}

#[test]
fn shrinking_leaves_little_but_the_fault() {
    let has_fault = |program: &Program| program.text()[program.preamble.len()..].contains("Hashtbl.hash");
    let mut program = (0..).map(generator::generate).find(has_fault).expect("some program hashes");
    let size = |program: &Program| program.text().len() - program.preamble.len();
    let before = size(&program);
    program.shrink(has_fault);
    assert!(has_fault(&program) && program.items.len() == 1 && size(&program) < before / 10);
}

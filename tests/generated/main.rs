//! Random programs must print the same at `-O2`, under `MLC_GC_STRESS`, as under `ocamlopt`. Where that is not on
//! `PATH`, or a program uses the additions, `-O0` takes its place.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `MLC_SEEDS=100..5000` | the seeds |
//! | `MLC_BATCH=25` | how many programs share an executable; a batch that fails is split |
//! | `MLC_UNDER_TEST=PATH` | the mlc to test, in place of the one that was just built |
//! | `MLC_VERIFY_IR=2` | also test shapes as the optimised program runs, as `-O0` always does |
//! | `MLC_SHRINK=3` | how many failing programs are shrunk; all are kept under `target/tmp` |

mod generator;
mod program;
mod random;
mod types;

use assert_cmd::Command;
use program::Program;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Compiler {
    Mlc(&'static str),
    Reference,
}

const OPTIMISED: Compiler = Compiler::Mlc("-O2");

/// The exit status of the preamble's `kept`.
const LOST_IDENTITY: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    /// With this exit status.
    Refuses(Compiler, Option<i32>),
    Crashes(Compiler),
    LosesIdentity(Compiler),
    /// `-O2` from this one.
    Differs(Compiler),
}

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} is a number")))
}

fn output(source: &str, compiler: Compiler) -> Result<Vec<u8>, Fault> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    std::fs::write(folder.path().join("generated.ml"), source).expect("the source is written");
    let verify = std::env::var("MLC_VERIFY_IR").unwrap_or(if compiler == OPTIMISED { "1" } else { "2" }.into());
    let run = |program: &Path, arguments: &[&str]| {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&folder).env("MLC_VERIFY_IR", &verify).timeout(Duration::from_secs(600));
        command.envs((compiler == OPTIMISED).then_some(("MLC_GC_STRESS", "1")));
        command.output().expect("the program starts")
    };
    let mlc = std::env::var("MLC_UNDER_TEST").unwrap_or(env!("CARGO_BIN_EXE_mlc").into());
    let (program, flags) = match compiler {
        Compiler::Mlc(level) => (std::path::absolute(mlc).expect("a path"), vec![level]),
        Compiler::Reference => ("ocamlopt".into(), vec!["-Oclassic", "-linscan", "-w", "-a"]),
    };
    let built = run(&program, &[&flags[..], &["generated.ml", "-o", "generated"]].concat());
    if !built.status.success() {
        return Err(Fault::Refuses(compiler, built.status.code()));
    }
    let ran = run(&folder.path().join("generated"), &[]);
    match ran.status.code() {
        Some(0) => Ok(ran.stdout),
        Some(LOST_IDENTITY) => Err(Fault::LosesIdentity(compiler)),
        _ => Err(Fault::Crashes(compiler)),
    }
}

struct Run {
    has_reference: bool,
    failures: AtomicUsize,
}

impl Run {
    fn compare(&self, batch: &[Program]) -> Result<(), Fault> {
        let is_ocaml = batch.iter().all(|program| !program.features.additions);
        let baseline = if self.has_reference && is_ocaml { Compiler::Reference } else { Compiler::Mlc("-O0") };
        let source = program::source(batch);
        if output(&source, baseline)? == output(&source, OPTIMISED)? { Ok(()) } else { Err(Fault::Differs(baseline)) }
    }

    /// Keeps each smallest part of the batch that fails, and gives a line on it.
    fn check(&self, batch: &mut [Program]) -> Vec<String> {
        let Err(fault) = self.compare(batch) else { return Vec::new() };
        if batch.len() > 1 {
            let (first, second) = batch.split_at_mut(batch.len() / 2);
            let faults = [self.check(first), self.check(second)].concat();
            if !faults.is_empty() {
                return faults;
            }
        }
        // An attempt may be ill-typed, so a plain refusal cannot guide the search.
        if let [only] = batch
            && !matches!(fault, Fault::Refuses(_, Some(1 | 2)))
            && self.failures.fetch_add(1, Ordering::Relaxed) < setting("MLC_SHRINK", 3)
        {
            only.shrink(|attempt| self.compare(std::slice::from_ref(attempt)) == Err(fault));
        }
        let name = match &*batch {
            [first, .., last] => format!("seeds_{}_to_{}.ml", first.seed, last.seed),
            _ => format!("seed_{}.ml", batch[0].seed),
        };
        let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&kept, program::source(batch)).expect("the failing program is kept");
        let line = format!("{}: {fault:?}", kept.display());
        eprintln!("{line}");
        vec![line]
    }
}

fn has_reference() -> bool {
    Command::new("ocamlopt").arg("-version").output().is_ok_and(|version| version.stdout.starts_with(b"5.3"))
}

fn seeds() -> std::ops::Range<u64> {
    let Ok(range) = std::env::var("MLC_SEEDS") else { return 0..160 };
    let bounds = range.split_once("..").and_then(|(low, high)| Some(low.parse().ok()?..high.parse().ok()?));
    bounds.expect("MLC_SEEDS is LOW..HIGH")
}

/// The programs of a batch have the same features, since one program's `Obj.magic` or `==` may change how the
/// optimiser treats the library under all of them.
fn batches() -> Vec<Vec<u64>> {
    let mut seeds: Vec<u64> = seeds().collect();
    seeds.sort_by_key(|&seed| generator::features(seed));
    let alike = seeds.chunk_by(|&one, &other| generator::features(one) == generator::features(other));
    let mut batches: Vec<Vec<u64>> =
        alike.flat_map(|seeds| seeds.chunks(setting("MLC_BATCH", 25).max(1))).map(<[u64]>::to_vec).collect();
    batches.sort();
    batches
}

#[test]
fn compilers_agree_on_generated_programs() {
    let run = Run { has_reference: has_reference(), failures: AtomicUsize::new(0) };
    let (batches, failures) = (Mutex::new(batches().into_iter()), Mutex::new(Vec::new()));
    let next = || batches.lock().ok()?.next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(seeds) = next() {
                    let faults = run.check(&mut seeds.into_iter().map(generator::generate).collect::<Vec<_>>());
                    failures.lock().expect("no thread has panicked").extend(faults);
                }
            });
        }
    });
    let failures = failures.into_inner().expect("no thread has panicked");
    let of_ocaml = seeds().filter(|&seed| run.has_reference && !generator::features(seed).additions).count();
    eprintln!("{} programs, {of_ocaml} of them against ocamlopt: {} failed", seeds().count(), failures.len());
    assert!(failures.is_empty(), "these fail:\n{}", failures.join("\n"));
}

#[test]
fn shrinking_leaves_little_but_the_fault() {
    let has_fault = |program: &Program| program.text().contains("Hashtbl.hash");
    let mut program = (0..).map(generator::generate).find(has_fault).expect("some program hashes");
    let before = program.text().len();
    program.shrink(has_fault);
    assert!(has_fault(&program) && program.items.len() == 1 && program.text().len() < before / 4);
}

//! Other machines, and calling C. A toolchain that is missing fails the test; `make test` installs them all.

use crate::programs::{self, Setup};
use crate::support::*;
use predicates::prelude::*;
use predicates::str::contains;
use std::path::{Path, PathBuf};

fn cross_targets() -> [(&'static str, PathBuf); 3] {
    [
        ("--target aarch64-linux-gnu --static", "qemu-aarch64".into()),
        ("--target riscv64-linux-gnu --static", "qemu-riscv64".into()),
        ("--target wasm32-wasi", root().join("scripts/run-wasm")),
    ]
}

/// Follows from a program's name, so that adding one moves no other to another target.
fn lot(record: &Path) -> usize {
    record.file_stem().map_or(0, |name| name.as_encoded_bytes().iter().map(|&byte| usize::from(byte)).sum())
}

/// The folders that every target runs whole, at both levels.
const RUN_EVERYWHERE: [&str; 3] = ["faults", "slow", "system"];

/// Of the other programs, each target takes another third at `-O2` and another sixth at `-O0`. All take the tail calls
/// and the handlers at both.
fn check_share(index: usize) {
    let (target, runner) = &cross_targets()[index];
    let name = target.split(' ').nth(1).expect("the triple follows `--target`");
    let runs_everywhere = |record: &Path| {
        ["tail_calls.out", "frames.out", "without_fibers.out"].iter().any(|name| record.ends_with(name))
            || RUN_EVERYWHERE.iter().any(|folder| record.parent().is_some_and(|parent| parent.ends_with(folder)))
    };
    for (level, step, first) in [("-O2", 3, index), ("-O0", 6, (index + 1) % 3)] {
        let mut records = programs::records("out", &[programs::UNBOXED]);
        records.retain(|record| lot(record) % step == first || runs_everywhere(record));
        let setup = Setup { flags: &format!("{level} {target}"), runner: Some(runner), name, ..Setup::default() };
        check_all(records, |record| programs::check(&record, &setup));
    }
}

#[test]
fn programs_run_on_aarch64() {
    check_share(0);
}

#[test]
fn programs_run_on_riscv64() {
    check_share(1);
}

#[test]
fn programs_run_on_webassembly() {
    check_share(2);
}

const HELLO: &str = "let () = print_string \"hello\"";

#[test]
fn webassembly_refuses_only_what_the_program_reaches() {
    Project::of(format!("let f () = Sys.command \"true\"\n{HELLO}")).mlc("--target wasm32-wasip1 main.ml").success();
    let child = Project::of("let () = exit (Sys.command \"true\")");
    child.mlc("--target wasm32-wasi main.ml").code(1).stderr(contains("child processes"));
}

#[test]
fn webassembly_copies_only_the_functions_that_can_wait_on_a_fiber() {
    let emit = |case: &str| {
        let source = format!(
            "effect Ask = sig val ask : unit -> int end
let rec asking n = if n = 0 then 0 else ask () + asking (n - 1)
let rec silent n = if n = 0 then 0 else n * silent (n - 1)
let () = print_int (try asking (silent (read_int ())) with effect ask (), k -> {case})"
        );
        Project::of(source).mlc("--target wasm32-wasi --emit ir main.ml").success()
    };
    emit("1 + k 1").stdout(contains("asking.resumed").and(contains("silent.resumed").not()));
    emit("k 1").stdout(contains(".resumed").not());
}

#[test]
fn other_triples_emit_code_or_are_refused_with_the_reason() {
    let project = Project::of(HELLO);
    project.mlc("--target aarch64-unknown-linux-gnu --emit llvm main.ml").success().stdout(contains("aarch64"));
    project.mlc("--target powerpc64le-linux-gnu --emit obj main.ml").success();
    assert!(project.read("main.o").starts_with(b"\x7fELF"));
    project.mlc("--target i686-linux-gnu main.ml").code(1).stderr(contains("64-bit"));
    project.mlc("--target s390x-linux-gnu main.ml").code(1).stderr(contains("big-endian"));
    project.mlc("--target riscv64-linux-gnu --cpu native main.ml").code(1).stderr(contains("this machine"));
    project.mlc("--cpu abacus main.ml").code(1).stderr(contains("abacus"));
    project.mlc("run --cpu native main.ml").success().stdout("hello");
}

#[test]
fn a_missing_toolchain_gets_its_install_line() {
    let project = Project::of(HELLO);
    project.mlc("targets").success().stdout(contains("wasm32-wasi").and(contains("not ready").not()));
    let bare = |arguments: &[&str]| project.command(MLC).env("PATH", "").args(arguments).assert();
    bare(&["targets"]).success().stdout(contains("not ready: sudo apt-get install"));
    bare(&["--target", "riscv64-linux-gnu", "main.ml"])
        .code(1)
        .stderr(contains("apt-get install clang-19 lld-19 libc6-dev-riscv64-cross"));
}

#[test]
fn the_runtime_cache_survives_rivals_and_is_optional() {
    let project = Project::of(HELLO).with("not-a-folder", "");
    let build = |cache: &str, output: &str| {
        let mut command = project.command(MLC);
        command
            .env("XDG_CACHE_HOME", project.path(cache))
            .args(["--target", "wasm32-wasi", "main.ml", "-o", output])
            .assert()
            .success();
    };
    std::thread::scope(|scope| ["first", "second"].map(|output| scope.spawn(move || build("cache", output))).map(drop));
    assert_eq!(entries(&project.path("cache/mlc")).len(), 1);
    build("cache", "cached");
    build("not-a-folder", "uncached");
    assert!(["second", "cached", "uncached"].iter().all(|output| project.read(output) == project.read("first")));
}

#[test]
fn a_damaged_entry_of_the_runtime_cache_is_rebuilt() {
    let project = Project::of(HELLO);
    let build = || {
        let mut command = project.command(MLC);
        command
            .env("XDG_CACHE_HOME", project.path("cache"))
            .args(["--target", "wasm32-wasi", "main.ml"])
            .assert()
            .success();
        project.read("main")
    };
    let (executable, entry) = (build(), entries(&project.path("cache/mlc")).remove(0));
    let object = entries(&entry).into_iter().find(|path| has_extension(path, "o")).expect("the entry has objects");
    let whole = std::fs::read(&object).expect("the object is read");
    let mut damaged = whole.clone();
    damaged[whole.len() / 2] ^= 1;
    std::fs::write(&object, damaged).expect("the object is written");
    assert!(build() == executable && std::fs::read(&object).is_ok_and(|mended| mended == whole));
}

#[test]
fn a_static_executable_names_no_loader() {
    let project = Project::of(HELLO);
    project.mlc("--static main.ml").success();
    project.run("main").stdout("hello");
    project.command("readelf").args(["-l", "main"]).assert().success().stdout(contains("INTERP").not());
}

const C_FUNCTIONS: &str = "#include <stdint.h>
double weigh(int64_t count, double each, int32_t tare) { return count * each - tare; }
int64_t shout(char *text, int64_t length) { for (int64_t i = 0; i < length; i++) text[i] -= 32; return -length; }";

const C_CALLER: &str = r#"
external weigh : (int [@untagged]) -> (float [@unboxed]) -> (int32 [@unboxed]) -> (float [@unboxed]) = "-" "weigh" [@@noalloc]
external shout : bytes -> (int [@untagged]) -> (int [@untagged]) = "-" "shout" [@@noalloc]
let text = Bytes.of_string "quiet"
let count = shout text 3
let () = Printf.printf "%g %s %d" (weigh (-3) 1.5 (-10l)) (Bytes.to_string text) count"#;

#[test]
fn c_is_called_on_every_target() {
    let project = Project::of(C_CALLER).with("helper.c", C_FUNCTIONS);
    project.mlc("run main.ml helper.c").success().stdout("5.5 QUIet -3");
    for (target, runner) in cross_targets() {
        project.mlc(&format!("{target} main.ml helper.c")).success();
        project.command(Path::new(&runner)).arg("main").assert().success().stdout("5.5 QUIet -3");
    }
}

#[test]
fn objects_and_archives_are_linked() {
    let project = Project::of(C_CALLER).with("lib/helper.c", C_FUNCTIONS);
    project.command("cc").args(["-c", "lib/helper.c"]).assert().success();
    project.command("ar").args(["rc", "lib/libhelper.a", "helper.o"]).assert().success();
    for extra in ["helper.o", "lib/libhelper.a", "-L lib -lhelper"] {
        project.mlc(&format!("run main.ml {extra}")).success().stdout("5.5 QUIet -3");
    }
    project.mlc("main.ml -lhelper").code(1).stderr(contains("cannot find the C library `helper`"));
}

#[test]
fn faults_in_c_are_explained() {
    let project = Project::of(C_CALLER).with("broken.c", "int x = ;");
    for target in ["", "--target aarch64-linux-gnu", "--target wasm32-wasi"] {
        project
            .mlc(&format!("{target} main.ml"))
            .code(1)
            .stderr(contains("`shout` is not defined").and(contains("main.ml:3:1")));
    }
    project.mlc("main.ml broken.c").code(1).stderr(contains("broken.c:1"));
}

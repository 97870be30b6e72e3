//! The additions leave nothing behind at `-O2`.

use crate::support::*;
use predicates::prelude::*;
use predicates::str::contains;
use std::path::Path;

fn indirect_calls(source: &Path) -> usize {
    let emitted = command(MLC).args(["--emit", "ir"]).arg(source).assert().success();
    String::from_utf8_lossy(&emitted.get_output().stdout).lines().filter(|line| line.contains(" enter")).count()
}

/// Every program has a few, which run its exit actions.
#[test]
fn no_indirect_call_is_left() {
    let baseline = indirect_calls(&Project::of("let () = Printf.printf \"%d\" 1").path("main.ml"));
    let records = entries(&root().join("benchmarks/pairs")).into_iter().filter(|path| has_extension(path, "out"));
    check_all(records.collect(), |record: std::path::PathBuf| match indirect_calls(&record.with_extension("ml")) {
        count if count > baseline => Err(format!("{} has {count} indirect calls, not {baseline}", record.display())),
        _ => crate::programs::check(&record, &Default::default()),
    });
}

#[test]
fn a_constrained_function_becomes_one_for_each_type() {
    let source = "open Prelude
let rec power x n = if n <= 1 then x else x * power x (Stdlib.( - ) n 1) + x
let () = print_int (power 3 (read_int ())); print_float (power 1.5 (read_int ()))";
    let both = contains("arith.int.mul").and(contains("arith.float.mul"));
    Project::of(source).mlc("--emit ir main.ml").success().stdout(both.and(contains("&Prelude.Num").not()));
}

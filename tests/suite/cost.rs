//! The additions leave nothing behind at `-O2`.

use crate::support::*;
use predicates::prelude::*;
use predicates::str::contains;
use std::path::Path;

fn indirect_calls(source: &Path) -> usize {
    let emitted = command(MLC).args(["--emit", "ir"]).arg(source).assert().success();
    let text = String::from_utf8_lossy(&emitted.get_output().stdout);
    // A sequence is made of closures, and so are the exit actions.
    let is_exempt = |function: &str| {
        ["Stdlib.do_at_exit", "Stdlib.run_exit_actions", "CamlinternalExit.", "Queue.of_seq"]
            .iter()
            .any(|name| function.starts_with(name))
    };
    text.split("\nfun ")
        .filter(|function| !is_exempt(function))
        .map(|function| function.matches(" enter(").count())
        .sum()
}

#[test]
fn an_indirect_call_is_counted() {
    let project = Project::of("let () = print_int ((Sys.opaque_identity succ) 1)");
    assert_eq!(indirect_calls(&project.path("main.ml")), 1);
}

#[test]
fn a_call_of_the_only_method_of_a_name_is_direct() {
    let calls = |other: &str| {
        let project = Project::of(format!(
            "let make n = object method size = n method twice k = 2 * k + n end
let other = object method {other} = 0 end
let () = let o = Sys.opaque_identity (make (read_int ())) in print_int (o#twice o#size + other#{other})"
        ));
        indirect_calls(&project.path("main.ml"))
    };
    assert_eq!(calls("weight"), 0);
    assert!(calls("size") > 0);
}

#[test]
fn no_indirect_call_is_left() {
    let records = entries(&root().join("benchmarks/pairs")).into_iter().filter(|path| has_extension(path, "out"));
    check_all(records.collect(), |record: std::path::PathBuf| match indirect_calls(&record.with_extension("ml")) {
        count @ 1.. => Err(format!("{} has {count} indirect calls", record.display())),
        _ => crate::programs::check(&record, &Default::default()),
    });
}

#[test]
fn a_constrained_function_becomes_one_for_each_type() {
    let source = "open Prelude
let rec power x n = if n <= 1 then x else x * power x (Stdlib.( - ) n 1) + x
let () = print_int (power 3 (read_int ())); print_float (power 1.5 (read_int ()))";
    let both = contains("arith.int.mul").and(contains("arith.float.mul"));
    let (project, dictionary) = (Project::of(source), contains("code Prelude.Num_int"));
    project.mlc("-O0 --emit ir main.ml").success().stdout(dictionary.clone());
    project.mlc("--emit ir main.ml").success().stdout(both.and(dictionary.not()));
}

#[test]
fn a_handler_that_resumes_last_or_never_makes_no_fiber() {
    let emit = |case: &str| {
        let source = format!(
            "effect Ask = sig val ask : int -> int end
let () = print_int (try ask (read_int ()) with effect ask n, k, abort -> {case})"
        );
        Project::of(source).mlc("-O0 --emit ir main.ml").success()
    };
    emit("if n > 0 then k n else if n < 0 then abort Exit else 0").stdout(contains("mlc_fiber_create").not());
    emit("k n + 1").stdout(contains("mlc_fiber_create"));
}

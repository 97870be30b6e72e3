//! A cast, or a test of identity, costs only the values that it reaches; and code grows with the source.

use crate::support::*;
use std::path::{Path, PathBuf};

fn ir(level: &str, source: &Path) -> String {
    let emitted = command(MLC).args([level, "--emit", "ir"]).arg(source).assert().success();
    String::from_utf8_lossy(&emitted.get_output().stdout).into_owned()
}

/// How often each text occurs in the functions whose names have `within`.
fn counts<const N: usize>(source: &str, within: &str, texts: [&str; N]) -> [usize; N] {
    let code = ir("-O2", &Project::of(source).path("main.ml"));
    let is_within = |function: &&str| function.lines().next().is_some_and(|head| head.contains(within));
    texts.map(|text| code.split("\nfun ").filter(is_within).map(|function| function.matches(text).count()).sum())
}

#[test]
fn a_cast_leaves_other_values_specialised() {
    let program = |first: &str| {
        format!(
            "let[@inline never] largest a = Array.fold_left max a.(0) a
             let[@inline never] honest (x : float) = largest (Array.of_list (List.rev [ {first}; x ]))
             let[@inline never] other n = largest (Array.of_list (List.rev [ n; Obj.magic (read_line ()) ]))
             let () = print_float (honest (read_float ())); print_string (other (read_line ()))"
        )
    };
    let texts = ["compare.float", "mlc_greaterequal"];
    assert_eq!(counts(&program("1."), "largest", texts), [1, 1]);
    assert_eq!(counts(&program("Obj.magic (read_float ())"), "largest", texts), [1, 1]);
    assert_eq!(counts(&program("Obj.magic (read_line ())"), "largest", texts), [0, 1]);
}

#[test]
fn a_value_whose_identity_is_not_seen_is_unboxed() {
    let program = |looked_for: &str| {
        format!(
            "module M = Map.Make (Int)
             let[@inline never] mean a b = if a > 0. then (a +. b) /. 2. else b
             let () =
               let x = mean (read_float ()) (read_float ()) and y = read_float () in
               let table = M.add 1 (x +. 1.) (M.add 2 x M.empty) in
               print_int (M.cardinal table); print_int (Bool.to_int (List.memq {looked_for} (List.rev [ y; 2. ])))"
        )
    };
    assert_eq!(counts(&program("y"), "Main.mean", ["-> float", "-> value"]), [1, 0]);
    assert_eq!(counts(&program("x"), "Main.mean", ["-> float", "-> value"]), [0, 1]);
}

#[test]
fn a_false_shape_is_reported() {
    // This function of the runtime is trusted with its declared type, as one that only passes numbers.
    let project = Project::of(
        "external name : unit -> int = \"caml_sys_executable_name\"
         let () = print_int (Bool.to_int (name () = 0))",
    );
    project.command(MLC).args(["main.ml", "-o", "main"]).env("MLC_VERIFY_IR", "2").assert().success();
    project.run("main").failure().stderr(predicates::str::contains("a shape is false in Main."));
}

#[test]
fn optimising_does_not_multiply_costly_programs() {
    let sources = ["growth", "slow"].iter().flat_map(|folder| entries(&root().join("tests").join(folder)));
    check_all(sources.filter(|path| has_extension(path, "ml")).collect(), |source: PathBuf| {
        match ["-O0", "-O2"].map(|level| ir(level, &source).lines().count()) {
            [before, after] if after < 5 * before => Ok(()),
            [before, after] => Err(format!("{} grows from {before} lines to {after}", source.display())),
        }
    });
}

#[test]
fn only_a_program_that_can_start_a_thread_pays_for_them() {
    let program = |last: &str| {
        format!(
            "let key = Domain.DLS.new_key (fun () -> Atomic.make 0) and lock = Mutex.create ()
             let[@inline never] count () =
               while Mutex.protect lock (fun () -> Atomic.fetch_and_add (Domain.DLS.get key) 1) < read_int () do () done
             let run ~apart work = if apart then Domain.join (Domain.spawn work) else work ()
             let () = {last}"
        )
    };
    let costs = |last| counts(&program(last), "", ["poll(", "atomic.", "mlc_thread"]).map(|count| count > 0);
    assert_eq!(costs("count ()"), [false; 3]);
    assert_eq!(costs("run ~apart:false count"), [false; 3]);
    assert_eq!(costs("run ~apart:true count"), [true; 3]);
}

#[test]
fn a_loop_along_an_array_has_no_poll() {
    let polls = |body: &str| {
        let source = format!(
            "let[@inline never] walk a n = for i = 0 to n do {body} done
             let () = Thread.join (Thread.create (walk (Array.make 9 0)) (read_int ()))"
        );
        counts(&source, "Main.walk", ["poll("])
    };
    assert_eq!(polls("a.(n - i) <- i"), [0]);
    assert_eq!(polls("a.(i land 7) <- i"), [1]);
    assert_eq!(polls("a.(i - i) <- i"), [1]);
    assert_eq!(polls("if i < 9 then a.(i) <- i"), [1]);
}

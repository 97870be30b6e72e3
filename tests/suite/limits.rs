//! Programs that are long or deep, as generated code is. Each is built and run with 4 GB of data memory.

use crate::support::*;
use predicates::prelude::*;
use predicates::str::contains;

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

/// The program's `input` is 7, which the optimiser cannot know.
fn prints(source: &str, wanted: usize) {
    let project = Project::of(format!("let input = Sys.opaque_identity 7\n{source}"));
    let mut limited = project.command("sh");
    limited.args(["-c", "ulimit -d 4000000 && exec \"$0\" run -O2 main.ml", MLC]).env_remove("MLC_VERIFY_IR");
    limited.assert().success().stdout(wanted.to_string());
}

#[test]
fn long_lists_and_arrays() {
    let total = 100_000 * 99_999 / 2;
    let numbers = joined(100_000, "; ", |n| n.to_string());
    prints(&format!("let () = print_int (List.fold_left ( + ) 0 [{numbers}])"), total);
    prints(&format!("let () = print_int (Array.fold_left ( + ) 0 [|{numbers}|])"), total);
    prints(&format!("let () = print_int (List.length ({} :: []))", numbers.replace(';', " ::")), 100_000);
    let computed = joined(100_000, "; ", |n| format!("input + {n}"));
    prints(&format!("let () = print_int (List.fold_left ( + ) 0 [{computed}])"), total + 700_000);
    prints(&format!("let () = print_int (Array.fold_left ( + ) 0 [|{computed}|])"), total + 700_000);
}

#[test]
fn a_long_list_of_functions() {
    let functions = joined(100_000, "; ", |n| format!("(fun x -> x + {})", n % 10));
    prints(&format!("let () = print_int (List.fold_left ( |> ) input [{functions}])"), 450_007);
}

#[test]
fn a_long_sequence() {
    let steps = joined(100_000, ";\n", |n| format!("add {}", n % 10));
    prints(&format!("let sum = ref input\nlet add n = sum := !sum + n\nlet () = {steps}; print_int !sum"), 450_007);
}

#[test]
fn many_definitions() {
    let values = joined(20_000, "\n", |n| format!("let x{} = x{n} + 1", n + 1));
    prints(&format!("let x0 = input\n{values}\nlet () = print_int x20000"), 20_007);
    let functions = joined(20_000, "\n", |n| format!("let f{} x = f{n} x + 1", n + 1));
    prints(&format!("let f0 x = x\n{functions}\nlet () = print_int (f20000 input)"), 20_007);
}

#[test]
fn a_long_chain_of_lets() {
    let chain = joined(20_000, "\n", |n| format!("let x{} = x{n} + 1 in", n + 1));
    prints(&format!("let () = let x0 = input in\n{chain}\nprint_int x20000"), 20_007);
}

#[test]
fn wide_matches() {
    type Pattern = fn(usize) -> String;
    let forms: [(&str, Pattern); 4] = [
        ("n", |n| n.to_string()),
        ("string_of_int n", |n| format!("\"{n}\"")),
        ("n / 100, n mod 100", |n| format!("{}, {}", n / 100, n % 100)),
        ("n", |n| format!("m when m = {n}")),
    ];
    for (subject, pattern) in forms {
        let cases = joined(10_000, "\n", |n| format!("| {} -> {}", pattern(n), n * n));
        prints(
            &format!("let f n = match {subject} with\n{cases}\n| _ -> 0\nlet () = print_int (f (input * 1000))"),
            49_000_000,
        );
    }
}

#[test]
fn matches_whose_trees_would_be_exponential() {
    let row = |n: usize| joined(60, ", ", |column| if column / 2 == n { "true" } else { "_" }.into());
    let cases = joined(30, "\n", |n| format!("| {} -> {n}", row(n)));
    let subject = joined(60, ", ", |column| format!("{column} >= input"));
    let alternatives = joined(40, ", ", |_| "(Some 1 | Some 7 | None)".into());
    let options = joined(40, ", ", |_| "Some input".into());
    prints(
        &format!(
            "let () = print_int ((match {subject} with\n{cases}\n| _ -> 0) + match {options} with {alternatives} -> 10 | _ -> 0)"
        ),
        14,
    );
}

#[test]
fn a_long_chain_of_else_ifs() {
    let chain = joined(5000, " else\n", |n| format!("if n = {n} then {}", n * n));
    prints(&format!("let f n = {chain} else 0\nlet () = print_int (f (input * 700))"), 4900 * 4900);
}

#[test]
fn deep_parentheses() {
    prints(&format!("let () = print_int {}input{}", "(1 + ".repeat(1000), ")".repeat(1000)), 1007);
    let too_deep = format!("let x = {}1{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    Project::of(too_deep).mlc("main.ml").code(1).stderr(contains("limit of 10000"));
}

#[test]
fn a_program_that_outgrows_its_memory_gets_out_of_memory() {
    // Nothing reads the list, and yet it must be kept.
    let project =
        Project::of("let rec grow items = grow (Array.init (Sys.opaque_identity 100) succ :: items)\nlet () = grow []");
    project.mlc("main.ml").success();
    for limit in ["export MLC_MAX_HEAP=200M", "ulimit -d 1500000"] {
        run_limited(&project, limit).code(2).stderr(contains("Out_of_memory").or(contains("Out of memory")));
    }
}

#[test]
fn memory_comes_back_after_out_of_memory_is_caught() {
    let project = Project::of(
        "let rec grow items = grow (Array.make 1_000_000 0 :: items)
         let () = for _ = 1 to 3 do
           (try grow [] with Out_of_memory -> print_string \"caught \");
           print_int (Array.length (Sys.opaque_identity (Array.make 10_000_000 0)) / List.length (List.init 1_000_000 succ))
         done",
    );
    project.mlc("main.ml").success();
    for limit in ["export MLC_MAX_HEAP=200M", "ulimit -d 1500000"] {
        run_limited(&project, limit).success().stdout("caught 10".repeat(3));
    }
}

#[test]
fn domains_and_threads_run_out_of_memory_by_raising() {
    let project = Project::of(
        "let rec grow items = grow (Array.init (Sys.opaque_identity 100) succ :: items)
         let gate = Semaphore.Counting.make 0
         let wait () = Semaphore.Counting.acquire gate
         let () =
           (try Domain.join (Domain.spawn (fun () -> grow [])) with Out_of_memory -> print_string \"heap \");
           (try while true do ignore (Domain.spawn wait) done with Failure _ -> print_string \"domains \");
           try while true do ignore (Thread.create wait ()) done with Sys_error _ -> print_string \"threads\"",
    );
    project.mlc("main.ml").success();
    run_limited(&project, "ulimit -v 1500000").success().stdout("heap domains threads");
    run_limited(&project, "ulimit -d 1500000 && export MLC_MAX_HEAP=100M").success().stdout("heap domains threads");
}

fn run_limited(project: &Project, limit: &str) -> assert_cmd::assert::Assert {
    project.command("sh").args(["-c", &format!("{limit} && exec ./main")]).assert()
}

#[test]
fn out_of_memory_is_caught_for_blocks_of_any_size() {
    let project = Project::of(
        "let rec cells list = cells (1 :: list)
         let rec tree n = if n = 0 then Obj.repr 0 else let left = tree (n - 1) in Obj.repr (left, tree (n - 1))
         let kept = ref []
         let fill make = while true do kept := make () :: !kept done
         let named work = try work () with Out_of_memory -> kept := []; print_string \"caught \"
         let () =
           named (fun () -> ignore (Sys.opaque_identity (cells [])));
           named (fun () -> ignore (Sys.opaque_identity (tree 40)));
           named (fun () -> Fun.protect ~finally:(fun () -> print_string \"finally \") (fun () -> fill (fun () -> Obj.repr (Bytes.create 100))));
           (try while true do kept := Obj.repr (Array.make 1000 0.) :: !kept done with Out_of_memory -> kept := []);
           (try fill (fun () -> Obj.repr (ref 0)) with failure -> kept := []; print_string (Printexc.to_string failure));
           print_int (List.length (List.init 1_000_000 succ))",
    );
    for level in ["-O0", "-O2"] {
        project.mlc(&format!("{level} main.ml")).success();
        for limit in ["export MLC_MAX_HEAP=50M", "ulimit -v 160000"] {
            run_limited(&project, limit).success().stdout("caught caught finally caught Out of memory1000000");
        }
    }
}

#[test]
fn the_stack_gives_way_to_the_heap_under_a_cap() {
    let project = Project::of(
        "let rec depth n = if n = 0 then 0 else 1 + depth (n - 1)
         let () =
           print_int (depth 3_000_000);
           (try ignore (Sys.opaque_identity (Bytes.create (1 lsl 50))) with Out_of_memory -> print_int (depth 3_000_000));
           let large = List.init (int_of_string (Sys.getenv \"MEGABYTES\") / 10) (fun _ -> Bytes.create 10_000_000) in
           let small = List.init 2_000_000 succ in
           (try print_int (depth max_int) with Stack_overflow -> print_string \" overflow\");
           ignore (Sys.opaque_identity (large, small))",
    );
    project.mlc("main.ml").success();
    for (cap, megabytes) in [(500, 300), (1100, 900), (1200, 150), (2500, 2200)] {
        let limit = format!("export MEGABYTES={megabytes} && ulimit -v {cap}000");
        run_limited(&project, &limit).success().stdout("30000003000000 overflow");
    }
}

#[test]
fn the_stack_is_deeper_when_that_is_asked_for() {
    let project = Project::of(
        "let rec depth n = try 1 + depth (n + 1) with Stack_overflow -> 0
         let () =
           if Sys.getenv_opt \"SET\" <> None then Gc.set { (Gc.get ()) with stack_limit = 1 lsl 28 };
           Printf.printf \"%d %d\" (Gc.get ()).stack_limit (depth 0 / 1_000_000)",
    );
    project.mlc("main.ml").success();
    let run = |setting: &str| {
        let output = run_limited(&project, setting).success().get_output().stdout.clone();
        let number = |word: &str| word.parse::<u64>().expect("a number");
        String::from_utf8_lossy(&output).split(' ').map(number).collect::<Vec<_>>()
    };
    let usual = run("true");
    for setting in ["export SET=1", "export OCAMLRUNPARAM=l=256M"] {
        let deeper = run(setting);
        assert!(deeper[0] == 2 * usual[0] && deeper[1] >= 2 * usual[1], "{setting}: {deeper:?} beside {usual:?}");
    }
}

#[test]
fn run_leaves_ignored_signals_ignored() {
    let project = Project::of(
        "let show signal = print_string (if Sys.signal signal Signal_default == Signal_ignore then \"i\" else \"d\")
         let () = List.iter show Sys.[ sighup; sigint; sigterm; sigpipe; sigabrt ]",
    );
    let run = |ignored: &str| {
        let signals = ["--default-signal".into(), format!("--ignore-signal={ignored}")];
        project.command("env").args(signals).args([MLC, "run", "main.ml"]).assert().success()
    };
    run("HUP,PIPE").stdout("iddid");
    run("INT,TERM,ABRT").stdout("diidi");
}

#[test]
fn a_frame_larger_than_any_segment_runs_on_a_fiber() {
    // Unoptimised code gives each of these values a slot of its own.
    let steps = joined(6000, "\n", |n| format!("let x = if x land 1 = 0 then x + {n} else x + 1 in"));
    let project = Project::of(format!(
        "type _ Effect.t += Pause : unit Effect.t
         let large x = {steps} x
         let () = match Effect.perform Pause; large 0 with
           | x -> print_string (string_of_bool (x = large 0))
           | effect Pause, k -> Effect.Deep.continue k ()"
    ));
    project.mlc("run -O0 main.ml").success().stdout("true");
}

#[test]
fn a_closure_is_read_only_by_the_executable_that_wrote_it() {
    let source = |factor| {
        format!(
            "let () = match In_channel.with_open_bin \"saved\" input_value with
               | f -> print_int (f 2)
               | exception Failure reason -> print_string reason
               | exception Sys_error _ ->
                 let n = Array.length Sys.argv in
                 Out_channel.with_open_bin \"saved\" (fun out -> Marshal.to_channel out (fun x -> {factor} * x + n) [ Closures ])"
        )
    };
    let project = Project::of(source(3)).with("other.ml", source(7));
    project.mlc("main.ml").success();
    project.run("main").success().stdout("");
    project.run("main").success().stdout("7");
    project.mlc("run other.ml").success().stdout(contains("unknown code module"));
}

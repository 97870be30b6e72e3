//! Commands, options, and finding modules.

use crate::support::*;
use predicates::prelude::*;
use predicates::str::{contains, is_empty, starts_with};

const HELLO: &str = "let () = print_string \"hello\"";
const PARTIAL: &str = "let first = function x :: _ -> x\nlet () = let unused = 1 in ()\n";

#[test]
fn the_output_is_named_after_the_last_file() {
    let project = Project::of(HELLO).with("before.ml", "let () = print_string \"oh, \"");
    project.mlc("before.ml main.ml").success().stdout("").stderr("");
    project.run("main").success().stdout("oh, hello");
}

#[test]
fn run_passes_arguments_input_and_status() {
    let project = Project::of("let () = print_string (Sys.argv.(1) ^ read_line ()); exit 7");
    project.command(MLC).args(["run", "main.ml", "--", "-o"]).write_stdin("k\n").assert().code(7).stdout("-ok");
    assert_eq!(project.names(), ["main.ml"]);
}

#[test]
fn an_uncaught_exception_flushes_and_exits_with_2() {
    let project =
        Project::of("exception Odd of int * string\nlet () = print_string \"so far\"; raise (Odd (1, \"a\"))");
    project.mlc("run main.ml").code(2).stdout("so far").stderr("Fatal error: exception Main.Odd(1, \"a\")\n");
}

#[test]
fn the_signature_is_printed() {
    Project::of("let twice f x = f (f x)").mlc("-i main.ml").success().stdout("val twice : ('a -> 'a) -> 'a -> 'a\n");
}

#[test]
fn every_form_is_emitted() {
    let project = Project::of(
        "let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)\nlet () = print_int (fib (read_int ()))",
    );
    for form in ["ir", "llvm", "asm"] {
        project.mlc(&format!("--emit {form} main.ml")).success().stdout(contains("Main.fib"));
    }
    project.mlc("--emit obj main.ml").success();
    assert_eq!(project.names(), ["main.ml", "main.o"]);
}

#[test]
fn passes_are_dumped_and_skipped() {
    let project = Project::of(HELLO);
    project
        .mlc("run --dump-after lower --skip inline main.ml")
        .success()
        .stdout("hello")
        .stderr(contains("after lower"));
    project.mlc("--skip nothing main.ml").code(1).stderr(contains("the passes are"));
    project.mlc("--timings main.ml").success().stderr(contains("type checking").and(contains("linking")));
}

#[test]
fn timings_name_what_was_left_unoptimised() {
    let cases = |count| (0..count).map(|n| format!("| {n} -> x := step (!x * {n}) lxor !x\n")).collect::<String>();
    let calls: String = (0..40).map(|n| format!("let () = popular (fun x -> x + {n}) (ref (read_int ()))\n")).collect();
    let define = |name, count| format!("let[@inline never] {name} step x = match !x with {} | _ -> ()\n", cases(count));
    let (budget, size) = ("budget for specialising ran out", "LLVM leaves unoptimised");
    let timings = |source: String| Project::of(source).mlc("--timings --emit ir main.ml").success();
    timings(define("popular", 60) + &calls)
        .stderr(contains(budget).and(contains("Main.popular")).and(contains(size).not()));
    timings(define("huge", 2500) + "let () = for n = 1 to read_int () do huge succ (ref n) done")
        .stderr(contains(size).and(contains("Main.huge")));
    timings(HELLO.into()).stderr(contains(budget).or(contains(size)).not());
}

#[test]
fn bad_usage_exits_with_1() {
    let project = Project::of(HELLO);
    for arguments in [
        "-O9 main.ml",
        "--frobnicate main.ml",
        "check",
        "-w ?? main.ml",
        "-w -unused-vra main.ml",
        "-I nowhere main.ml",
    ] {
        project.mlc(arguments).code(1).stderr(starts_with("error"));
    }
}

#[test]
fn the_manual_page_and_completions_know_the_options() {
    Project::new().mlc("man").success().stdout(contains(".TH mlc").and(contains("sysroot")));
    Project::new().mlc("completions bash").success().stdout(contains("--deny-warnings"));
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let source = std::fs::read(root().join("tests/core/interpreter.ml")).expect("a test program");
    for arguments in ["main.ml", "-g -O0 main.ml"] {
        let [first, second] = [(); 2].map(|()| {
            let project = Project::of(&source);
            project.mlc(arguments).success();
            project.read("main")
        });
        assert!(first == second, "{arguments}");
    }
}

#[test]
fn modules_are_found_and_start_in_dependency_order() {
    let project = Project::of("let () = print_int (Zebra.z + Apple.a); ignore (Shapes.Dot : Shapes.t)")
        .with("zebra.ml", "let z = print_string \"z\"; 1")
        .with("lib/apple.ml", "let a = print_string \"a\"; Zebra.z")
        .with("lib/apple.mli", "val a : int")
        .with("shapes.mli", "type t = Dot")
        .with("unused.ml", "this is not even OCaml (");
    project.mlc("run -I lib main.ml").success().stdout("za2");
    project.mlc("check main.ml").code(1).stderr(contains("Apple"));
}

#[test]
fn a_file_hides_the_library_except_from_itself() {
    let project = Project::of("let () = print_int (List.length [ 1 ] + Stdlib.List.length [ 1 ])")
        .with("list.ml", "let length items = 10 * List.length items");
    project.mlc("run main.ml").success().stdout("11");
}

#[test]
fn a_submodule_is_not_mistaken_for_a_file() {
    let project = Project::of("open Outer\nlet () = print_int Inner.n")
        .with("outer.ml", "module Inner = struct let n = 1 end")
        .with("inner.ml", "let () = print_string \"wrong\"; ignore Main.x");
    project.mlc("run main.ml").success().stdout("1");
}

#[test]
fn a_cycle_is_shown() {
    let project = Project::of("let x = Egg.x").with("egg.ml", "let x = Hen.x").with("hen.ml", "let x = Egg.x");
    project.mlc("main.ml").code(1).stderr(contains("Egg -> Hen -> Egg").and(contains("hen.ml:1:9")));
}

#[test]
fn interfaces_do_not_excuse_a_cycle_of_values() {
    let project = Project::of("let x = Egg.x").with("egg.mli", "val x : int").with("hen.mli", "val x : int");
    let project = project.with("egg.ml", "let x = Hen.x").with("hen.ml", "let x = Egg.x");
    project.mlc("main.ml").code(1).stderr(contains("Hen -> Egg -> Hen").and(contains("egg.ml:1:9")));
}

#[test]
fn a_cycle_of_interfaces_is_shown() {
    let project = Project::of("type t = Egg.t").with("egg.mli", "type t = Hen.t").with("hen.mli", "type t = Egg.t");
    project.mlc("main.ml").code(1).stderr(contains("Egg -> Hen -> Egg").and(contains("hen.mli:1:10")));
}

#[test]
fn what_is_left_out_is_refused_by_name() {
    let cases = [
        ("let t = CamlinternalMod.init_mod", "`CamlinternalMod`"),
        ("let x = [%sexp_of: int]", "sexp_of"),
        ("let%test _ = true", "%test"),
        ("let stop = Gc.Memprof.stop", "`Gc.Memprof`"),
        ("external f : int -> int = \"%frobnicate\"\nlet _ = f 1", "%frobnicate"),
    ];
    for (source, name) in cases {
        Project::of(source).mlc("main.ml").code(1).stderr(contains("not supported").and(contains(name)));
    }
}

#[test]
fn warnings_obey_options() {
    let project = Project::of(PARTIAL);
    project.mlc("check main.ml").success().stderr(contains("warning[8]").and(contains("warning[26]")));
    project.mlc("check -w -a+26 main.ml").success().stderr(contains("warning[8]").not().and(contains("warning[26]")));
    project
        .mlc("check -w -partial-match -w -26..27 -w +unused-open --deny-warnings main.ml")
        .success()
        .stderr(is_empty());
    project.mlc("check -w @8 main.ml").code(1).stderr(starts_with("error"));
    project.mlc("--deny-warnings main.ml").code(1);
    assert_eq!(project.names(), ["main.ml"]);
}

#[test]
fn warnings_obey_attributes() {
    let quiet = "module M = struct [@@@warning \"-8\"] let f (Some x) = x end\nlet g (Some x) = x [@@ocaml.warning \"-8\"]\n\
                 let h y = (match y with Some x -> x) [@warning \"-8\"]\n";
    Project::of(quiet).mlc("check main.ml").success().stderr(is_empty());
    Project::of(format!("{quiet}let loud (Some x) = x")).mlc("check main.ml").stderr(contains("main.ml:4:"));
}

#[test]
fn json_has_one_object_a_line() {
    let project = Project::new().with("say \"é\".ml", format!("{PARTIAL}(* é *) let x : int = \"\""));
    let output = project.command(MLC).args(["check", "--message-format", "json", "say \"é\".ml"]).assert().code(1);
    let lines = String::from_utf8_lossy(&output.get_output().stderr).into_owned();
    let objects: Vec<serde_json::Value> = lines.lines().map(|line| serde_json::from_str(line).expect("JSON")).collect();
    let error = objects.iter().find(|object| object["severity"] == "error").expect("an error");
    assert_eq!(error["labels"][0]["file"], "say \"é\".ml");
    assert_eq!(error["labels"][0]["start"], serde_json::json!({ "line": 3, "column": 23 }));
}

#[test]
fn colour_follows_the_terminal() {
    let project = Project::of(PARTIAL);
    project.mlc("check main.ml").stderr(contains("\x1b[").not());
    project.mlc("check --color always main.ml").stderr(contains("\x1b["));
    let on_terminal = |no_color: &str| {
        let mut script = project.command("script");
        script
            .env("TERM", "xterm")
            .env("NO_COLOR", no_color)
            .args(["-qc", &format!("'{MLC}' check main.ml"), "/dev/null"])
            .assert()
    };
    on_terminal("").stdout(contains("\x1b[0m"));
    on_terminal("1").stdout(contains("warning").and(contains("\x1b[0m").not()));
}

#[test]
fn with_g_an_uncaught_exception_has_its_place() {
    let cases = [
        ("raise Exit", "Raised at Main.f in file \"main.ml\", line 2, characters 6-16\nCalled from Main in"),
        ("failwith \"no\"", "Called from Main.f in file \"main.ml\", line 2, characters 6-19"),
        ("[| 1 |].(n)", "Raised by primitive operation at Main.f in file \"main.ml\", line 2, characters 6-17"),
        ("(try 1 / (n - 1) with e -> print_newline (); raise e)", "Re-raised at Main.f in file \"main.ml\", line 2"),
        ("List.assoc n []", "in file \"stdlib/list.ml\""),
        ("List.find (fun m -> m > n) []", "Called from Main.f in file \"main.ml\", line 2"),
        ("Numbers.find n Numbers.empty", "Called from Main.f in file \"main.ml\", line 2"),
    ];
    for (body, place) in cases {
        let project = Project::of(format!(
            "module Numbers = Map.Make (Int) let f n =\n  1 + {body}\nlet () = print_int (f (Array.length Sys.argv))"
        ));
        project.mlc("run -g main.ml").code(2).stderr(starts_with("Fatal error: exception").and(contains(place)));
    }
}

#[test]
fn with_g_a_debugger_sees_names_and_lines() {
    let project =
        Project::of("let rec count n =\n  if n = 0 then 0 else 1 + count (n - 1)\nlet () = print_int (count 3)");
    project.mlc("-g -O0 main.ml").success();
    let mut gdb = project.command("gdb");
    gdb.args(["-batch", "-ex", "info line main.ml:2", "main"])
        .assert()
        .success()
        .stdout(contains("Line 2").and(contains("Main.count")));
}

#[test]
fn a_printed_signature_serves_as_the_interface() {
    let programs = ["rows/printed_types", "effects/printed_types", "classes/scoping", "classes/holes", "order/values"];
    check_all(programs.to_vec(), |name| {
        let project = Project::of(std::fs::read(root().join(format!("tests/{name}.ml"))).expect("the program"));
        let printed = project.mlc("-i main.ml").success().get_output().stdout.clone();
        project
            .with("main.mli", printed)
            .mlc("check main.ml")
            .try_success()
            .map(drop)
            .map_err(|error| error.to_string())
    });
}

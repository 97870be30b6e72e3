//! `mlc build`, installed packages, and lexers and parsers: all that needs OCaml itself.
//!
//! Each folder of `tests/projects` is a project. Its file `command` builds it, `executable` names the result, and
//! `expected` is what that prints when `ocamlopt` has linked it.

use crate::support::*;
use assert_cmd::assert::Assert;
use predicates::prelude::*;
use predicates::str::contains;
use std::fs;

const DUNE_PROJECT: &str = "(lang dune 3.17)";

/// The name has a space, and so has every path in the project.
const HOME: &str = "my project";

/// Needs a primitive that no runtime has, and a module that mlc's library lacks.
const LIBRARY: &str = r#"external absent : int -> int = "caml_ml_runtime_events_are_active"
let harmless () = "fine"
let primitive () = string_of_int (absent 0)
let events () = Runtime_events.pause (); "paused""#;

fn copy_of(name: &str) -> Project {
    let project = Project::new();
    project.command("cp").arg("-R").arg(root().join("tests/projects").join(name)).arg(HOME).assert().success();
    project
}

fn made_of(files: &[(&str, &str)]) -> Project {
    files.iter().fold(Project::new(), |project, (name, text)| project.with(&format!("{HOME}/{name}"), text))
}

/// A dune project whose executables each call one function of [`LIBRARY`].
fn with_library() -> Project {
    made_of(&[
        ("dune-project", DUNE_PROJECT),
        ("lib/dune", "(library (name awkward) (libraries runtime_events))"),
        ("lib/parts.ml", LIBRARY),
        ("dune", "(executables (names harmless primitive events) (libraries awkward))"),
        ("harmless.ml", "let () = print_string (Awkward.Parts.harmless ())"),
        ("primitive.ml", "let () = ignore (Awkward.Parts.primitive ()); print_string \"ran\""),
        ("events.ml", "let () = print_string (Awkward.Parts.events ())"),
    ])
}

impl Project {
    /// Runs shell text in the project, where there is OCaml. `mlc` is on the `PATH`.
    fn shell(&self, text: &str) -> Assert {
        let folder = std::path::Path::new(MLC).parent().expect("a folder");
        let mut command = self.command(root().join("scripts/with-ocaml"));
        command
            .current_dir(self.path(HOME))
            .env("DUNE_CACHE", "disabled")
            .env_remove("MAKEFLAGS")
            .env_remove("MAKELEVEL");
        command.args(["sh", "-ec", &format!("PATH=\"$0:$PATH\"; {text}")]).arg(folder).assert()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.read(&format!("{HOME}/{name}"))).into_owned()
    }

    fn has(&self, name: &str) -> bool {
        self.path(HOME).join(name).exists()
    }

    fn is_by_ocamlopt(&self, executable: &str) -> bool {
        self.text(executable).contains("camlStdlib")
    }

    fn on_aarch64(&self, executable: &str, arguments: &[&str]) -> Assert {
        self.command("qemu-aarch64").arg(self.path(HOME).join(executable)).args(arguments).assert()
    }
}

#[test]
fn build_by_their_own_commands() {
    check_all(entries(&root().join("tests/projects")), |folder| {
        let project = copy_of(&folder.file_name().expect("a name").to_string_lossy());
        let [command, executable] = ["command", "executable"].map(|file| project.text(file).trim().to_owned());
        let outcome = project.shell(&format!("mlc build -- {command} >&2; ./{executable}"));
        let fault = |what: String| format!("{}: {what}", folder.display());
        let ran = outcome.try_success().map_err(|why| fault(why.to_string()))?;
        ran.try_stdout(project.text("expected")).map_err(|why| fault(why.to_string()))?;
        if project.is_by_ocamlopt(&executable) { Err(fault("ocamlopt linked it".into())) } else { Ok(()) }
    });
}

#[test]
fn dune_tests_run_and_a_plain_build_gives_ocamlopt_back() {
    let (project, test) = (copy_of("calculator"), "_build/default/test/test_engine.exe");
    let tools = "only serve the build:\n  _build/default/generator/make_tables.exe\n";
    project.shell("mlc build -O0 -- dune test").success().stderr(contains(tools));
    assert!(!project.is_by_ocamlopt(test));
    project.shell("mlc build -O0 -- dune test").success().stderr(contains("the build linked nothing"));
    project.shell("dune test").success();
    assert!(project.is_by_ocamlopt(test));
}

#[test]
fn a_dune_project_is_built_aside_for_another_machine() {
    let project = copy_of("calculator");
    let results = "_mlc/aarch64-linux-gnu/bin/main.exe\n_mlc/aarch64-linux-gnu/test/test_engine.exe\n";
    let build = "git init -q; git add .; mlc build --target aarch64-linux-gnu --static -O1; git ls-files --others --exclude-standard --modified";
    project.shell(build).success().stdout(results);
    project.on_aarch64("_mlc/aarch64-linux-gnu/bin/main.exe", &[]).success().stdout(project.text("expected"));
    assert!(!project.has("_build"));
}

#[test]
fn the_c_of_a_project_is_compiled_for_both_machines() {
    let project = copy_of("with_c");
    project.shell("mlc build --target aarch64-linux-gnu --static main.exe").success();
    project.on_aarch64("_mlc/aarch64-linux-gnu/main.exe", &["machine"]).success().stdout("42 15\ntrue\n");
    project.shell("mlc build --target aarch64-linux-gnu --static -- dune build").success();
    project.on_aarch64("_build/default/main.exe", &["machine"]).success().stdout("42 15\ntrue\n");
}

#[test]
fn a_generator_of_a_makefile_stays_for_this_machine() {
    let rules = "main: maker.ml\n\tocamlopt -o maker maker.ml\n\t./maker >main.ml\n\tocamlopt -o main main.ml";
    let project = made_of(&[("Makefile", rules), ("maker.ml", r#"let () = print_string "let () = print_int 7""#)]);
    project
        .shell("mlc build --target aarch64-linux-gnu --static -- make")
        .success()
        .stderr(contains("build:\n  maker\n"));
    project.on_aarch64("main", &[]).success().stdout("7");
    project.shell("./maker").success();
}

#[test]
fn only_what_is_reached_is_refused_and_before_code_is_generated() {
    let project = with_library();
    project.shell("mlc build harmless.exe >&2; _mlc/*/harmless.exe").success().stdout("fine");
    let place =
        || contains("the unit `Awkward__Parts` of the library `awkward`").and(contains("generating code").not());
    let primitive = contains("`caml_ml_runtime_events_are_active` is not defined").and(contains("lib/parts.ml:1:1"));
    project.shell("mlc build --timings primitive.exe").code(1).stderr(primitive.and(place()));
    let module = contains("`Runtime_events.pause` is not supported").and(contains("lib/parts.ml:4:17"));
    project.shell("mlc build --timings -- dune build ./events.exe").code(1).stderr(module.and(place()));
    assert!(!project.has("_build/default/events.exe"));
}

#[test]
fn with_fallback_ocamlopt_links_what_mlc_cannot() {
    let project = with_library();
    let build = "mlc build --fallback -- dune build ./harmless.exe ./primitive.exe; _build/default/primitive.exe";
    project
        .shell(build)
        .success()
        .stdout("ran")
        .stderr(contains("because mlc could not:\n  _build/default/primitive.exe\n    the C function"));
    assert!(!project.is_by_ocamlopt("_build/default/harmless.exe"));
    project.shell("mlc build --fallback primitive.exe >&2; _mlc/*/primitive.exe").success().stdout("ran");
}

#[test]
fn a_stub_on_ocamls_own_headers_allocates_and_raises() {
    let stub = "#include <caml/alloc.h>\n#include <caml/fail.h>\n#include <caml/memory.h>
        value first(value pair) {
          CAMLparam1(pair);
          if (Int_val(Field(pair, 1))) caml_failwith(\"refused\");
          CAMLreturn(caml_alloc_some(Field(pair, 0)));
        }";
    let main = "external first : string * int -> string option = \"first\"
        let () = for n = 0 to 1 do print_string (try Option.get (first (\"given \", n)) with Failure why -> why) done";
    let project = made_of(&[("stub.c", stub), ("main.ml", main)]);
    project.shell("mlc build -- ocamlopt stub.c main.ml && ./a.out").success().stdout("given refused");
    assert!(!project.is_by_ocamlopt("a.out"));
}

#[test]
fn mlc_exits_as_the_build_does() {
    let project = made_of(&[("main.ml", "let () = 1")]);
    project.shell("mlc build -- sh -c 'exit 42'").code(42);
    project.shell("mlc build -- ocamlopt main.ml").code(2).stderr(contains("Error: The constant"));
    project.shell("mlc build -- no-such-tool").code(1).stderr(contains("cannot run no-such-tool"));
}

#[test]
fn what_is_missing_gets_one_message() {
    let project = made_of(&[
        ("dune-project", DUNE_PROJECT),
        ("old/ocamlopt", "#!/bin/sh\necho version: 4.14.1"),
        ("main.ml", ""),
    ]);
    project.shell("mkdir none some; ln -s /usr/bin/cc none; ln -s /usr/bin/ocamlopt some; chmod +x old/*").success();
    for (folders, message) in [
        ("none", "needs OCaml 5.3, and there is no `ocamlopt` on PATH"),
        ("none:old", "is OCaml 4.14.1"),
        ("none:some", "there is no `dune` on PATH"),
    ] {
        project
            .shell(&format!("PATH=\"$0:{folders}\" mlc build"))
            .code(1)
            .stderr(contains(message).and(contains("error").count(1)));
    }
    project.shell("rm dune-project; mlc build").code(1).stderr(contains("as in `mlc build -- make`"));
}

#[test]
fn a_unit_needs_a_record_of_this_version() {
    let project = made_of(&[("main.ml", "let () = print_int 1")]);
    project
        .shell("ocamlopt -c main.ml; mlc build -- ocamlopt main.cmx")
        .code(1)
        .stderr(contains("compiled outside `mlc build`"));
    let stale = "ocamlopt -bin-annot -c main.ml; echo 'let () = exit 0' >main.ml; ocamlopt -c main.ml";
    project.shell(&format!("{stale}; mlc build -- ocamlopt main.cmx")).code(1).stderr(contains("compiled outside"));
    project.shell("mlc build -- ocamlopt -c main.ml").success();
    let path = project.path(HOME).join("main.cmx");
    let mut bytes = fs::read(&path).expect("a compiled unit");
    let version = bytes.len() - 12;
    bytes[version] = 99;
    fs::write(&path, bytes).expect("a written file");
    project.shell("mlc build -- ocamlopt main.cmx").code(1).stderr(contains("main.cmx has a record of version 99"));
}

#[test]
fn builds_run_at_once_and_with_no_cache() {
    let project = made_of(&[
        ("dune-project", DUNE_PROJECT),
        ("dune", "(executable (name main))"),
        ("main.ml", "let () = print_int 1"),
    ]);
    let both = "mlc build >&2 & mlc build >&2; wait $!; _mlc/*/main.exe";
    project.shell(both).success().stdout("1");
    project.shell("XDG_CACHE_HOME=/dev/null mlc build -- dune build; _build/default/main.exe").success().stdout("1");
    assert!(!project.is_by_ocamlopt("_build/default/main.exe"));
}

#[test]
fn an_interrupted_build_leaves_nothing_and_can_go_on() {
    let rules = "main: main.cmx\n\t$(STOP)\n\tocamlopt -o main main.cmx\nmain.cmx:\n\tocamlopt -c main.ml";
    let project = made_of(&[("Makefile", rules), ("main.ml", "let () = print_int 1")]);
    let stop = "mkdir spare; TMPDIR=$PWD/spare sh -c 'exec mlc build -- make \"STOP=kill $$; exec sleep 600\"' || echo $?; ls -A spare";
    project.shell(stop).stdout(contains("143\n").and(contains("mlc-").not()));
    assert!(!project.has("main"));
    project.shell("mlc build -- make >&2; ./main").success().stdout("1");
}

#[test]
fn installed_packages_need_no_build_file() {
    let program = r#"let words = Re.split (Re.compile (Re.char ' ')) "one two"
let () = print_string (String.concat "," words); print_string (Seq.fold_left ( ^ ) "" Util.marks)"#;
    let project = made_of(&[("main.ml", program), ("util.ml", r#"let marks = List.to_seq [ "!" ]"#)]);
    project.shell("mlc run -O1 -p re,seq main.ml").success().stdout("one,two!");
    project.shell("mlc -p absent main.ml").code(1).stderr(contains("cannot find the packages `absent`"));
}

#[test]
fn a_library_with_no_source_is_named_with_its_cure() {
    let project = made_of(&[("main.ml", "let () = print_string (Cmdliner.Manpage.escape \"a\")")]);
    let advice = "mlc build --fallback -- apt-get source --compile libcmdliner-ocaml-dev";
    let message = contains("the library `cmdliner` is installed with neither")
        .and(contains(advice))
        .and(contains("error").count(1));
    project.shell("mlc -p cmdliner main.ml").code(1).stderr(message);
}

const LEXER: &str = "{ open Parser }\nrule token = parse\n  | ['0'-'9']+ as n { NUMBER (int_of_string n) }\n  | '+' { PLUS }\n  | eof { END }";

#[test]
fn lexers_and_parsers_are_generated() {
    let head = "%token <int> NUMBER\n%token PLUS END\n%start sum\n%type <int> sum\n%%\n";
    let yacc = "sum: terms END { $1 };\nterms: NUMBER { $1 } | terms PLUS NUMBER { $1 + $3 };";
    let menhir = "sum: all = separated_list(PLUS, term) END { Terms.total all }\nterm: n = NUMBER { Terms.Term n }";
    let terms = "type t = Term of int\nlet total = List.fold_left (fun sum (Term n) -> sum + n) 0";
    for (grammar, exception) in [(yacc, "Parsing.Parse_error"), (yacc, "Parser.Error"), (menhir, "Parser.Error")] {
        let main = format!(
            "let sum text = try Parser.sum Lexer.token (Lexing.from_string text) with {exception} -> -1
             let () = Printf.printf \"%d %d\" (sum \"1+2+39\") (sum \"1++\")"
        );
        let project = made_of(&[
            ("main.ml", &main),
            ("lexer.mll", LEXER),
            ("parser.mly", &(head.to_owned() + grammar)),
            ("terms.ml", terms),
        ]);
        project
            .shell("mlc run -O0 main.ml; echo; ls")
            .success()
            .stdout("42 -1\nlexer.mll\nmain.ml\nparser.mly\nterms.ml\n");
    }
}

#[test]
fn errors_point_into_lexers_and_grammars() {
    let grammar = "%token <int> NUMBER\n%token PLUS END\n%start sum\n%type <int> sum\n%%\n";
    let project =
        made_of(&[("main.ml", "let _ = Lexer.token"), ("lexer.mll", &LEXER.replace("int_of_string n", "n ^ n"))]);
    for (rule, place) in
        [("sum: NUMBER END { $1 + \"\" };", "parser.mly:6:24"), ("sum: n = NUMBER END { n + \"\" }", "parser.mly:6:27")]
    {
        fs::write(project.path(HOME).join("parser.mly"), grammar.to_owned() + rule).expect("a written file");
        project.shell("mlc check main.ml").code(1).stderr(contains(place));
    }
    fs::write(project.path(HOME).join("parser.mly"), grammar.to_owned() + "sum: NUMBER END { $1 };")
        .expect("a written file");
    project.shell("mlc check main.ml").code(1).stderr(contains("lexer.mll:3:30").and(contains("{ NUMBER (n ^ n) }")));
    project.shell("PATH=\"$0\" mlc check lexer.mll").code(1).stderr(contains("lexer.mll needs `ocamllex`"));
}

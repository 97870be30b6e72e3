//! dune projects.

use super::*;
use crate::support::root;

fn project() -> Project {
    Project::new()
        .with("dune-project", "(lang dune 3.7)")
        .with("geo/dune", "(include_subdirs unqualified)\n(library (name geo) (public_name app.geo) (libraries base unix))")
        .with("geo/util.ml", "let twice n = 2 * n + Plain.one\n")
        .with("geo/more/area.ml", "let square n = Util.twice n\n")
        .with("dune", "(subdir base (library (name base) (wrapped false)))")
        .with("base/plain.ml", "let one = 1\n")
        .with("text/dune", "(include_subdirs qualified)\n(library (name text))")
        .with("text/text.ml", "module Words = Parts.Words\n")
        .with("text/util.ml", "let space = ' '\n")
        .with("text/parts/words.ml", "let split = String.split_on_char Util.space\n")
        .with("bin/dune", "(executable (name main) (modules :standard \\ tool) (libraries app.geo text))\n(executable (name tool) (modules tool) (libraries geo) (flags (:standard -open Geo -w -26)))")
        .with("bin/tool.ml", "let n = let idle = 1 in Area.square 1\n")
        .with("bin/main.ml", "let n = Geo.Area.square (Geo.Util.twice Plain.one)\nlet w = Text.Words.split \"\"\n")
}

#[test]
fn modules_are_found_through_libraries() {
    let mut editor = Editor::start(project(), "");
    editor.open("bin/main.ml");
    editor.open("bin/tool.ml");
    editor.expect("bin/main.ml", &[]);
    editor.expect("bin/tool.ml", &[]);
    assert_eq!(editor.definition("bin/main.ml", "Util.^twice"), "geo/util.ml:1 twice");
    assert_eq!(editor.definition("bin/main.ml", "Geo.^Area"), "geo/more/area.ml:1 ");
    assert_eq!(editor.definition("bin/main.ml", "Words.^split"), "text/parts/words.ml:1 split");
    assert_eq!(editor.references("bin/main.ml", "Area.^square"), "bin/main.ml:1 bin/tool.ml:1 geo/more/area.ml:1");
    assert_eq!(editor.completions("bin/main.ml", "let _ = Geo.^"), ["Util", "Area"]);

    editor.replace("bin/main.ml", "let w", "let _ = Util.twice, Text.Util.space, Tool.n\nlet w");
    editor.expect("bin/main.ml", &["Util.twice", "Text.Util.space", "Tool.n"]);
    editor.open("geo/more/area.ml");
    editor.replace("geo/more/area.ml", "square", "cube");
    editor.expect("bin/tool.ml", &["Area.square"]);
}

#[test]
fn a_broken_module_of_a_library_silences_only_its_users() {
    let mut editor = Editor::start(project().with("geo/broken.ml", "type = \n"), "");
    editor.open_with("bin/main.ml", "let n = Geo.Util.twice 'c'");
    editor.expect("bin/main.ml", &["'c'"]);
    editor.replace("bin/main.ml", "Util.twice", "Broken.anything");
    editor.expect("bin/main.ml", &[]);
    editor.expect("geo/broken.ml", &["="]);
}

#[test]
fn a_virtual_library_needs_no_code() {
    let mut editor = Editor::with(&[
        ("dune-project", ""),
        ("clock/dune", "(library (name clock) (virtual_modules now))"),
        ("clock/units.ml", "let minute = 60"),
        ("clock/now.mli", "val seconds : int"),
        ("fixed/dune", "(library (name fixed) (implements clock))"),
        ("fixed/now.ml", "let seconds = Units.minute"),
    ]);
    editor.open("clock/now.mli");
    editor.expect("clock/now.mli", &[]);
    editor.expect("fixed/now.ml", &[]);
}

#[test]
fn a_change_to_a_dune_file_is_followed() {
    let mut editor = Editor::start(project(), "");
    editor.open("bin/tool.ml");
    editor.expect("bin/tool.ml", &[]);
    std::fs::write(editor.project.path("bin/dune"), "(executable (name tool))").unwrap();
    editor.notify("textDocument/didSave", json!({ "textDocument": { "uri": editor.uri("bin/dune") } }));
    editor.expect("bin/tool.ml", &["Area.square"]);
}

#[test]
fn what_the_build_makes_is_taken_from_it() {
    let rules = "(executable (name main) (preprocess (pps ppx_deriving.show)))\n(rule (with-stdout-to version.ml (echo \"let v = 1\")))";
    let main = "type t = A [@@deriving show]\nlet s = show A ^ [%show: int] 1\nlet n = Version.v + 1.5\n";
    let mut editor = Editor::with(&[("dune-project", ""), ("dune", rules), ("main.ml", main)]);
    assert!(string(&editor.expect("main.ml", &["Version.v"])[0]["message"]).contains("has not run"));
    std::fs::create_dir_all(editor.project.path("_build/default")).unwrap();
    std::fs::write(editor.project.path("_build/default/version.ml"), "let v = 1").unwrap();
    editor.replace("main.ml", "1.5", "2.5");
    editor.expect("main.ml", &["2.5"]);
}

#[test]
fn installed_libraries_lexers_and_parsers_are_read() {
    let project = Project::of("let text = Yojson.Safe.to_string (`Int (Lexer.count (Lexing.from_string \"\")))\n")
        .with("dune-project", "(lang dune 3.0)")
        .with(
            "dune",
            "(executable (name main) (libraries yojson absent base))\n(ocamllex lexer)\n(menhir (modules parser))",
        )
        .with("base/dune", "(library (name base))")
        .with("base/base.ml", "let one = 1")
        .with("parser.mly", "%token EOF\n%start <int> main\n%%\nmain: n = item EOF { n }\nitem: { Base.one }\n")
        .with("lexer.mll", "rule count = parse eof { 0 }\n");
    let mut command = Command::new(root().join("scripts/with-ocaml"));
    command.args([MLC, "lsp"]);
    let mut editor = Editor::spawn(project, command).initialised();
    editor.open("main.ml");
    editor.expect("main.ml", &[]);
    assert_eq!(editor.hover("main.ml", "^text"), "val text : string");
    assert!(editor.completions("main.ml", "let _ = Yojson.Safe.from_^").contains(&"from_string".into()));
    assert_eq!(editor.completions("main.ml", "let _ = Parser.m^"), ["main"]);
    editor.replace("main.ml", "`Int", "`String");
    editor.expect("main.ml", &["(Lexer.count (Lexing.from_string \"\"))"]);
}

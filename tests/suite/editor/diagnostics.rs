//! Errors and warnings, as the text changes.

use super::*;
use crate::support::{entries, has_extension, root};

#[test]
fn they_follow_unsaved_text() {
    let mut editor = Editor::with(&[("main.ml", "let f (x : int) = x\nlet y = f 1\n")]);
    editor.expect("main.ml", &[]);
    editor.replace("main.ml", "f 1", "f \"one\"");
    let error = editor.expect("main.ml", &["\"one\""]).remove(0);
    assert_eq!(error["severity"], 1);
    assert!(string(&error["message"]).starts_with("this expression has type `string`, but `int` is expected"));
    assert_eq!(editor.location(&error["relatedInformation"][0]["location"]), "main.ml:2 f");
    editor.replace("main.ml", "f \"one\"", "let idle = 1 in f 2");
    let warning = editor.expect("main.ml", &["idle"]).remove(0);
    assert_eq!((&warning["severity"], &warning["code"]), (&json!(2), &json!(26)));
    editor.replace("main.ml", "let y", "let[@warning \"-26\"] y");
    editor.expect("main.ml", &[]);
    editor.replace("main.ml", "= x", "= x)");
    editor.expect("main.ml", &[")"]);
    editor.close("main.ml");
    editor.expect("main.ml", &[]);
}

#[test]
fn an_edit_reaches_those_that_depend_on_it() {
    let mut editor = Editor::with(&[
        ("closed.ml", "let n = Middle.twice + 1\n"),
        ("middle.ml", "let twice = Base.size\n"),
        ("main.ml", "let () = print_int Base.size\n"),
        ("base.ml", "let size = 1\n"),
    ]);
    editor.open("main.ml");
    editor.expect("main.ml", &[]);
    editor.replace("base.ml", "1", "\"one\"");
    editor.expect("main.ml", &["Base.size"]);
    editor.expect("closed.ml", &["Middle.twice"]);
    editor.close("base.ml");
    editor.expect("main.ml", &[]);
    editor.expect("closed.ml", &[]);
}

#[test]
fn a_change_that_no_signature_prints_reaches_them_too() {
    let user = "effect Log = sig val log : unit -> unit end\nlet () = Base.run (fun () -> log ())\n";
    let mut editor = Editor::with(&[("user.ml", user), ("base.ml", "let run (f : unit -> unit) = ()\n")]);
    editor.open("user.ml");
    editor.expect("user.ml", &[]);
    editor.close("user.ml");
    editor.replace("base.ml", "= ()", "= f ()");
    while editor.published.get("user.ml").is_none_or(|latest| list(&latest["diagnostics"]).is_empty()) {
        editor.receive("error in user.ml");
    }
}

#[test]
fn an_interface_is_held_against_its_implementation() {
    let mut editor = Editor::with(&[("a.ml", "let size = 1\n"), ("a.mli", "val size : int\n")]);
    editor.replace("a.mli", "int", "bool");
    let error = editor.expect("a.ml", &["size"]).remove(0);
    assert_eq!(editor.name(&error["relatedInformation"][0]["location"]["uri"]), "a.mli");
    editor.replace("a.mli", "bool", "int");
    editor.expect("a.ml", &[]);
}

#[test]
fn files_come_and_go() {
    let mut editor = Editor::with(&[("main.ml", "let n = Extra.n + 1\n")]);
    editor.expect("main.ml", &["Extra.n"]);
    editor.open_with("extra.ml", "let n = 1\n");
    editor.expect("main.ml", &[]);
    editor.close("extra.ml");
    editor.expect("main.ml", &["Extra.n"]);
    let changed = json!({ "changes": [{ "uri": editor.uri("extra.ml"), "type": 2 }] });
    for (text, errors) in [("let n = 2\n", &[][..]), ("let n = ()\n", &["Extra.n"])] {
        std::fs::write(editor.project.path("extra.ml"), text).unwrap();
        editor.notify("workspace/didChangeWatchedFiles", changed.clone());
        editor.expect("main.ml", errors);
    }
}

#[test]
fn modules_are_found_as_on_the_command_line() {
    let project = Project::of("let n = Far.n + List.own + Stdlib.List.length []\nlet f = function Some x -> x\n")
        .with("lib/Far.ml", "let n = 1")
        .with("list.ml", "let own = List.length []");
    let mut editor = Editor::start(project, "-I lib -w -8");
    editor.open("main.ml");
    editor.expect("main.ml", &[]);
    assert_eq!(editor.definition("main.ml", "Far.^n"), "lib/Far.ml:1 n");
}

#[test]
fn both_readings_of_module_type_of_are_tried() {
    let mut editor =
        Editor::with(&[("main.ml", "module type S = module type of Buffer\nmodule type T = S with type t = int\n")]);
    editor.project.mlc("check main.ml").success();
    editor.expect("main.ml", &[]);
}

#[test]
fn a_cycle_is_shown_until_it_is_broken() {
    let mut editor = Editor::with(&[("b.ml", "let b = A.a\n"), ("a.ml", "let a = B.b\n")]);
    assert!(string(&editor.expect("a.ml", &["B.b"])[0]["message"]).contains("cycle"));
    editor.replace("a.ml", "B.b", "1");
    editor.expect("a.ml", &[]);
    editor.expect("b.ml", &[]);

    let declared = [("a.mli", "val a : int"), ("b.mli", "val b : int")];
    let mut editor = Editor::with(&[declared[0], declared[1], ("b.ml", "let b = A.a\n"), ("a.ml", "let a = B.b\n")]);
    assert!(string(&editor.expect("a.ml", &["B.b"])[0]["message"]).contains("cycle"));
    editor.replace("a.ml", "B.b", "1");
    editor.expect("a.ml", &[]);
}

#[test]
fn instances_clash_only_within_a_program() {
    let instance = "open Prelude\ninstance Show Shape.t = struct let show _ = \"shape\" end\n";
    let mut editor = Editor::with(&[("shape.ml", "type t = Dot\n"), ("two.ml", instance), ("one.ml", instance)]);
    editor.open("two.ml");
    editor.replace("one.ml", "shape\"", "form\"");
    editor.expect("one.ml", &[]);
    editor.expect("two.ml", &[]);
    editor.open_with("both.ml", "open One\nopen Two\n");
    while editor.published.values().all(|latest| list(&latest["diagnostics"]).is_empty()) {
        editor.receive("clash");
    }
}

#[test]
fn a_near_name_is_a_quick_fix() {
    let start = "type t = Circle | Square\ntype r = { width : int }\nlet f ~height () = height + 1\nlet o = object method area = 1 end\n";
    let mut editor = Editor::with(&[("main.ml", &format!("{start}let _ = 0"))]);
    let cases = [
        ("List.^lenght []", "List.length []"),
        ("^Lsit.length []", "List.length []"),
        ("^Cirlce", "Circle"),
        ("fun (r : r) -> r.^widht", "fun (r : r) -> r.width"),
        ("f ~^heigth:1 () + 1", "f ~height:1 () + 1"),
        ("o#^aera", "o#area"),
    ];
    for (wrong, right) in cases {
        editor.replace("main.ml", &editor.text("main.ml"), &format!("{start}let _ = {}", wrong.replace('^', "")));
        let mut params = editor.at("main.ml", wrong);
        params["range"] = json!({ "start": params["position"], "end": params["position"] });
        params["context"] = json!({ "diagnostics": [] });
        let actions = editor.request("textDocument/codeAction", params);
        assert_eq!(actions[0]["kind"], "quickfix", "{wrong}");
        assert_eq!(editor.edited(&actions[0]["edit"])["main.ml"], format!("{start}let _ = {right}"));
    }
}

/// One server sees them all in turn, so each is checked after the checker has been cut back past the last.
#[test]
fn they_are_those_of_the_command_line() {
    let mut editor = Editor::with(&[("main.ml", "")]);
    let mut files = entries(&root().join("tests/messages"));
    files.retain(|file| has_extension(file, "ml"));
    for text in files.iter().filter_map(|file| std::fs::read_to_string(file).ok()) {
        let output = Project::of(&text).mlc("check --message-format json main.ml").get_output().stderr.clone();
        let wanted = output.lines().map(|line| serde_json::from_str::<Value>(&line.unwrap()).unwrap());
        let mut wanted: Vec<_> = wanted.map(|one| string(&one["message"])).collect();
        editor.open_with("main.ml", &text);
        editor.request(
            "textDocument/hover",
            json!({ "textDocument": { "uri": editor.uri("main.ml") }, "position": position("", 0) }),
        );
        let found = list(&editor.published["main.ml"]["diagnostics"]).iter().map(|one| string(&one["message"]));
        let mut found: Vec<_> = found.filter_map(|message| message.lines().next().map(String::from)).collect();
        wanted.sort();
        found.sort();
        assert_eq!(found, wanted, "in:\n{text}");
    }
}

//! The life of the server, what must not end it, and a real editor.

use super::*;
use crate::support::root;

#[test]
fn it_starts_and_ends_as_the_protocol_says() {
    let mut editor = Editor::spawn(Project::new(), Editor::command("--stdio"));
    assert_eq!(editor.attempt("textDocument/hover", json!({}))["error"]["code"], -32002);
    let mut editor = editor.initialised();
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.attempt("textDocument/hover", json!({}))["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));

    let mut editor = Editor::start(Project::new(), "");
    assert_eq!(editor.server.wait().unwrap().code(), Some(1), "the input ended with no `shutdown`");
}

#[test]
fn positions_are_utf16_unless_agreed_otherwise() {
    let text = "\u{feff}let a = 1\r\nlet s = \"é😀\" ^ a\r\n";
    for (offered, agreed, column) in [
        (json!(null), "utf-16", 16),
        (json!(["utf-8", "utf-16"]), "utf-8", 19),
        (json!(["utf-7", "utf-32"]), "utf-32", 15),
    ] {
        let mut editor = Editor::spawn(Project::new(), Editor::command(""));
        let answer =
            editor.request("initialize", json!({ "capabilities": { "general": { "positionEncodings": offered } } }));
        assert_eq!(answer["capabilities"]["positionEncoding"], agreed);
        editor.open_with("main.ml", text);
        let range =
            json!({ "start": { "line": 1, "character": column }, "end": { "line": 1, "character": column + 1 } });
        let at = json!({ "textDocument": { "uri": editor.uri("main.ml"), "version": 2 }, "position": range["start"] });
        assert_eq!(editor.request("textDocument/hover", at.clone())["range"], range);
        assert_eq!(editor.published["main.ml"]["diagnostics"][0]["range"], range);
        let changes = json!([{ "range": range, "text": "\"\"" }]);
        editor
            .notify("textDocument/didChange", json!({ "textDocument": at["textDocument"], "contentChanges": changes }));
        editor.request("textDocument/hover", at);
        assert_eq!(editor.published["main.ml"]["diagnostics"], json!([]));
    }
}

#[test]
fn any_document_is_served() {
    let mut editor = Editor::start(Project::new().with("é x/near.ml", "let n = 1"), "");
    for (uri, text) in [
        (editor.uri("%C3%A9%20x/main.ml"), "let a = Near.n"),
        (editor.uri("script"), "let a = 1"),
        ("untitled:Untitled-1".into(), "let a = 1"),
    ] {
        editor.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": "", "version": 1, "text": text } }),
        );
        let at = json!({ "textDocument": { "uri": uri }, "position": position(text, 4) });
        assert!(editor.request("textDocument/hover", at.clone()).to_string().contains("val a : int"), "{uri}");
        assert_eq!(editor.request("textDocument/definition", at)[0]["uri"], uri);
    }
}

#[test]
fn malformed_messages_are_answered_or_dropped() {
    let mut editor = Editor::with(&[("main.ml", "let a = 1")]);
    let answered = [
        ("{not json", -32700),
        ("", -32700),
        ("[1, 2]", -32600),
        (r#"{"id": 1.5, "method": "shutdown"}"#, -32600),
        (r#"{"id": "x", "method": "no/such"}"#, -32601),
        (r#"{"id": "x", "method": "textDocument/hover", "params": {"position": 3}}"#, -32602),
    ];
    for (body, code) in answered {
        editor.write(Editor::frame(body).as_bytes());
        assert_eq!(editor.response()["error"]["code"], code, "{body}");
    }
    for bytes in [
        &b"\xff\xfe noise\n"[..],
        b"Content-Length: many\r\n\r\n{}",
        b"Content-Length: 99999999999999\r\n\r\n",
        b"Other: 1\r\n\r\n",
    ] {
        editor.write(bytes);
    }
    editor.notify("textDocument/didChange", json!({ "textDocument": 7 }));
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("never.ml") } }));
    editor.notify("$/cancelRequest", json!({ "id": 999 }));
    let far = json!({ "line": 99, "character": 99 });
    assert_eq!(
        editor.request(
            "textDocument/hover",
            json!({ "textDocument": { "uri": editor.uri("absent.ml") }, "position": far })
        ),
        Value::Null
    );
    assert_eq!(
        editor.request(
            "textDocument/hover",
            json!({ "textDocument": { "uri": editor.uri("main.ml") }, "position": far })
        ),
        Value::Null
    );
    assert_eq!(editor.hover("main.ml", "^a ="), "val a : int");
}

/// The server is kept waiting on a named pipe until the request and its cancellation have both been sent.
#[test]
fn a_cancelled_request_is_answered_as_such() {
    let project = Project::of("let a = 1").with("dune-project", "").with("dune", "(include pipe)");
    project.command("mkfifo").arg("pipe").assert().success();
    let mut editor = Editor::start(project, "");
    editor.open("main.ml");
    let request = json!({ "id": "late", "method": "textDocument/hover", "params": editor.at("main.ml", "^a =") });
    let cancellation = json!({ "method": "$/cancelRequest", "params": { "id": "late" } });
    // More than the pipe and the server's buffer hold, so all before it has been read when it is written.
    let padding = json!({ "method": "$/padding", "params": [" ".repeat(1 << 21)] });
    editor.write([request, cancellation, padding].map(Editor::frame).concat().as_bytes());
    drop(std::fs::File::create(editor.project.path("pipe")).unwrap());
    std::fs::remove_file(editor.project.path("pipe")).unwrap();
    assert_eq!(editor.response()["error"]["code"], -32800);
}

#[test]
fn a_fault_in_the_checker_costs_one_file() {
    let mut command = Editor::command("");
    command.env("MLC_LSP_FAULT", "poison");
    let mut editor = Editor::spawn(Project::of("let a = 1").with("other.ml", "let b = 'b'"), command).initialised();
    editor.open("other.ml");
    editor.open("main.ml");
    editor.replace("main.ml", "let a", "let poison");
    assert!(string(&editor.expect("main.ml", &[""])[0]["message"]).starts_with("internal error"));
    assert_eq!(editor.hover("other.ml", "^b ="), "val b : char");
    editor.replace("main.ml", "poison", "cured");
    editor.expect("main.ml", &[]);
    assert_eq!(editor.hover("main.ml", "^cured"), "val cured : int");
}

/// `benchmarks/editor.py` makes 10,000 edits to a large program.
#[test]
fn memory_stays_level() {
    let item =
        |n| format!("type t{n} = A{n} of int * string\nlet f{n} x = show (List.map (fun y -> A{n} (y, \"\")) x)\n");
    let text = format!("open Prelude\nlet v = 0\n{}", (0..10).map(item).collect::<String>());
    let mut editor = Editor::with(&[("main.ml", &text)]);
    let mut kilobytes_after = |edits| {
        for _ in 0..edits {
            for (old, new, errors) in [("v = 0", "v = nought", &["nought"][..]), ("v = nought", "v = 0", &[])] {
                editor.replace("main.ml", old, new);
                editor.expect("main.ml", errors);
            }
        }
        let status = std::fs::read_to_string(format!("/proc/{}/status", editor.server.id())).unwrap();
        let line = status.lines().find(|line| line.starts_with("RssAnon")).unwrap();
        line.split_whitespace().nth(1).unwrap().parse::<u64>().unwrap()
    };
    let (early, late) = (kilobytes_after(20), kilobytes_after(250));
    // The allocator takes memory in steps of some megabytes.
    assert!(late < early + 5000, "it grew from {early} KB to {late} KB");
}

/// The set-up is the manual's.
#[test]
fn neovim_uses_it() {
    let manual = std::fs::read_to_string(root().join("docs/editors.md")).unwrap();
    let set_up = manual.split("```lua\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let project = Project::of("let () = print_int (Sizes.doubel 2)\n")
        .with("sizes.ml", "(** Twice as much. *)\nlet double n = 2 * n\n")
        .with("init.lua", set_up);
    let folder = std::path::Path::new(MLC).parent().unwrap().display();
    let mut neovim = project.command("nvim");
    neovim.env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
    for folder in ["XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CONFIG_HOME"] {
        neovim.env(folder, project.path(".home"));
    }
    neovim
        .args(["--headless", "-n", "-u", "init.lua", "main.ml", "-S"])
        .arg(root().join("tests/suite/editor/neovim.lua"));
    neovim.assert().success();
    assert_eq!(project.read("main.ml"), b"let () = print_int (Sizes.twice 2)\n");
    assert_eq!(project.read("sizes.ml"), b"(** Twice as much. *)\nlet twice n = 2 * n\n");
}

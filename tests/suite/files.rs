//! Files as people save them, and outputs that are never lost.

use crate::support::*;
use predicates::prelude::*;
use predicates::str::contains;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;

const TWO_LINES: &str = "(* déjà vu *)\nlet () = print_string \"é\n\"; print_int __LINE__\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn marks_and_line_ends_change_nothing() {
    let windows = TWO_LINES.replace('\n', "\r\n");
    let variants = [
        format!("\u{feff}{TWO_LINES}").into_bytes(),
        utf16(&windows, u16::to_le_bytes),
        utf16(TWO_LINES, u16::to_be_bytes),
        TWO_LINES.replace("(* déjà vu *)", "#!/usr/bin/env -S mlc run").into_bytes(),
        windows.into_bytes(),
    ];
    for source in variants {
        Project::of(source).mlc("run -O0 main.ml").success().stdout("é\n3");
    }
}

#[test]
fn an_empty_file_is_a_program() {
    Project::of("").mlc("run main.ml").success().stdout("");
}

#[test]
fn bytes_that_are_not_utf8_stay_as_they_are() {
    Project::of(b"(* \xe9 *) let () = print_string \"\xff\xe9\"").mlc("run main.ml").success().stdout(&b"\xff\xe9"[..]);
    Project::of(b"(* \xe9 *) let x = y").mlc("check main.ml").code(1).stderr(contains("main.ml:1:17"));
}

#[test]
fn a_name_stays_text() {
    for name in ["my prog-é/día uno.ml", "-x.ml", "@args.ml", "$(touch hit) \"a\";`b`.ml"] {
        let project = Project::new()
            .with(name, "let f () = print_string __FILE__ [@@inline never]\nlet () = f ()")
            .with("@a b.c", "");
        project.command(MLC).args(["-g", "--", name, "@a b.c"]).assert().success();
        project.run(name.trim_end_matches(".ml")).success().stdout(name);
        assert!(!project.path("hit").exists());
    }
}

#[test]
fn what_is_not_source_gets_one_line() {
    let project =
        Project::new().with("folder.ml/x", "").with("binary.ml", b"\x7fELF\x02\x01\x01\0\0").with("notes.txt", "");
    let project = project.with("wide.ml", &utf16("let x = 1", u16::to_le_bytes)[2..]);
    let cases = [
        ("folder.ml", "folder"),
        ("binary.ml", "binary file"),
        ("absent.ml", "no such file"),
        ("notes.txt", ".ml"),
        ("wide.ml", "UTF-16"),
    ];
    for (name, reason) in cases {
        let is_one_line = predicate::function(|text: &str| text.trim_end().lines().count() == 1);
        project.mlc(name).code(1).stderr(contains(name).and(contains(reason)).and(is_one_line));
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let project = Project::of("let () = Helper.f ()").with("helper.ml", "let f () = ()").with("other.ml", "kept");
    symlink("main.ml", project.path("soft"))
        .and_then(|()| std::fs::hard_link(project.path("helper.ml"), project.path("hard")))
        .unwrap();
    for output in ["main.ml", "./helper.ml", "soft", "hard", "other.ml", ".", "absent/main"] {
        project.mlc(&format!("main.ml -o {output}")).code(1).stderr(contains("cannot write"));
    }
    assert_eq!([project.read("main.ml"), project.read("helper.ml")].concat(), b"let () = Helper.f ()let f () = ()");
    assert_eq!(project.read("other.ml"), b"kept");
}

#[test]
fn a_failed_or_interrupted_build_leaves_the_old_output() {
    let interrupter = "#!/bin/sh\ncase \"$*\" in *--gc-sections*) kill -TERM $PPID ;; esac\nexec cc \"$@\"\n";
    let project =
        Project::of("external f : unit -> unit = \"absent\"\nlet () = f ()").with("good.ml", "").with("main", "old");
    let project = project.with("tmp/interrupter", interrupter);
    std::fs::set_permissions(project.path("tmp/interrupter"), PermissionsExt::from_mode(0o755)).unwrap();
    let mlc = || {
        let mut command = project.command(MLC);
        command.env("TMPDIR", project.path("tmp"));
        command
    };
    mlc().arg("main.ml").assert().code(1);
    let interrupted =
        mlc().env("MLC_CC", project.path("tmp/interrupter")).args(["good.ml", "-o", "main"]).output().unwrap();
    assert_eq!(interrupted.status.signal(), Some(15));
    assert_eq!(project.read("main"), b"old");
    assert_eq!(project.names(), ["good.ml", "main", "main.ml", "tmp"]);
    assert_eq!(entries(&project.path("tmp")).len(), 1);
}

#[test]
fn an_abort_is_an_internal_error() {
    let project = Project::of("").with("aborter", "#!/bin/sh\nkill -ABRT $PPID\nexec sleep 1\n").with("tmp/kept", "");
    std::fs::set_permissions(project.path("aborter"), PermissionsExt::from_mode(0o755)).unwrap();
    let mut mlc = project.command(MLC);
    mlc.env("MLC_CC", project.path("aborter")).env("TMPDIR", project.path("tmp")).arg("main.ml");
    mlc.assert().code(70).stderr(contains("internal error").and(contains("report it")));
}

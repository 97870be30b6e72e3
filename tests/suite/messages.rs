//! Snapshots of diagnostics: `NAME.stderr` is what `mlc check NAME.ml` writes. `MLC_BLESS=1` records them afresh.
//!
//! `NAME.ocamlopt`, where there is one, is what OCaml 5.3 says of the same mistake, kept for comparison.

use crate::support::*;
use std::fs;

#[test]
fn match_their_snapshots() {
    let folder = root().join("tests/messages");
    check_all(entries(&folder).into_iter().filter(|path| has_extension(path, "ml")).collect(), |source| {
        let name = source.file_name().expect("a file");
        let output =
            command(MLC).current_dir(&folder).arg("check").arg(name).output().map_err(|error| error.to_string())?;
        let (snapshot, said) = (source.with_extension("stderr"), String::from_utf8_lossy(&output.stderr));
        if std::env::var_os("MLC_BLESS").is_some() {
            fs::write(&snapshot, &output.stderr).map_err(|error| error.to_string())?;
        }
        let status = i32::from(said.lines().any(|line| line.starts_with("error")));
        let is_right =
            fs::read(snapshot).is_ok_and(|wanted| wanted == output.stderr) && output.status.code() == Some(status);
        if is_right {
            Ok(())
        } else {
            Err(format!("{} ended with {} and said:\n{said}", source.display(), output.status))
        }
    });
}

#[test]
fn errors_in_several_files_come_in_one_run() {
    let project =
        Project::of("let () = print_int (Shapes.area 1 + Shapes.sides + Words.count)\nlet x = Shapes.name + 1")
            .with("shapes.ml", "let area r = r *\nlet name = \"square\" ;;\nlet name = \"cube\"\nlet sides = 4 + 1.")
            .with("words.mli", "val count : int\nval longest : string\nval broken : int ->")
            .with("words.ml", "let count = 1\nlet longest = 2\nlet broken = succ");
    let output = project.mlc("check --message-format json main.ml").code(1).get_output().stderr.clone();
    let place = |line: &str| {
        let label = &serde_json::from_str::<serde_json::Value>(line).expect("a line is JSON")["labels"][0];
        format!("{}:{}", label["file"].as_str().expect("a file has a name"), label["start"]["line"])
    };
    let mut places: Vec<String> = String::from_utf8_lossy(&output).lines().map(place).collect();
    places.sort();
    assert_eq!(places, ["main.ml:2", "shapes.ml:2", "shapes.ml:4", "words.ml:2", "words.mli:3"]);
}

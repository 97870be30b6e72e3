//! The examples in the README, the manual and `examples/`.
//!
//! A block fenced as `ocaml` is a whole program, and an `output` block right after it is what it prints. One fenced as
//! `ocaml error` must be refused, and one fenced as `ocaml interface` is a `.mli` file. A `c` block is linked with
//! the next program.

use crate::support::*;
use std::fs;

struct Example {
    place: String,
    fence: String,
    source: String,
    c: String,
    output: Option<String>,
}

fn examples(page: &std::path::Path) -> Vec<Example> {
    let text = fs::read_to_string(page).expect("a readable page");
    let (mut lines, mut found, mut c) = (text.lines().zip(1..), Vec::<Example>::new(), String::new());
    while let Some((fence, number)) =
        lines.find_map(|(line, number)| Some((line.trim_start().strip_prefix("```")?, number)))
    {
        let body =
            lines.by_ref().take_while(|(line, _)| line.trim() != "```").flat_map(|(line, _)| [line, "\n"]).collect();
        match (fence, found.last_mut()) {
            ("c", _) => c = body,
            ("output", Some(example)) => example.output = Some(body),
            _ if fence.starts_with("ocaml") => {
                let (place, c) = (format!("{}:{number}", page.display()), std::mem::take(&mut c));
                found.push(Example { place, fence: fence.into(), source: body, c, output: None });
            }
            _ => {}
        }
    }
    found
}

fn check(example: Example) -> Result<(), String> {
    let project = Project::of(&example.source).with("types.mli", &example.source).with("helper.c", &example.c);
    let outcome = match (example.fence.as_str(), example.output) {
        ("ocaml error", _) => project.mlc("check main.ml").try_code(1),
        ("ocaml interface", _) => project.mlc("check types.mli").try_success(),
        (_, Some(output)) => project.mlc("run main.ml helper.c").try_stdout(output),
        (_, None) => project.mlc("-O0 main.ml helper.c").try_success(),
    };
    outcome.map(drop).map_err(|fault| format!("{}: {fault}", example.place))
}

#[test]
fn every_example_in_the_manual_does_what_it_says() {
    let pages = entries(&root().join("docs")).into_iter().chain([root().join("README.md")]);
    check_all(pages.filter(|page| has_extension(page, "md")).flat_map(|page| examples(&page)).collect(), check);
}

#[test]
fn the_example_programs_give_their_output() {
    let sources = entries(&root().join("examples")).into_iter().filter(|path| has_extension(path, "ml")).collect();
    let setup = crate::programs::Setup { flags: "--deny-warnings", ..Default::default() };
    check_all(sources, |source: std::path::PathBuf| crate::programs::check(&source.with_extension("out"), &setup));
}

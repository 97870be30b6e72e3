//! The objects that are kept from one build to the next.

use crate::support::*;
use predicates::str::contains;
use std::fs;
use std::path::PathBuf;

const PARTS: usize = 40;

fn part(number: usize, word: &str) -> String {
    let function = |index| {
        format!(
            "let rec f{index} = function [] -> (incr calls; if !calls < 0 then raise Odd; \"{word}{number}\")
             | x :: rest -> if x mod {} = 0 then f{index} rest ^ \"a\" else String.uppercase_ascii (f{index} rest)\n",
            index + 2
        )
    };
    let (functions, names): (String, Vec<_>) = (0..6).map(|index| (function(index), format!("f{index}"))).unzip();
    format!("exception Odd let calls = ref 0\n{functions}let all = [{}]", names.join("; "))
}

/// It has backtraces, exceptions, globals and constants, all of which are numbered across the program.
fn project() -> Project {
    let all: Vec<String> = (0..PARTS).map(|number| format!("Part{number}.all")).collect();
    let main = format!(
        "let () = Printexc.record_backtrace true;
         List.iter (fun f -> print_endline (f [2; 3])) (List.concat [{}]);
         Part30.calls := -9;
         try ignore (Part30.f0 []) with _ -> Printexc.print_backtrace stdout",
        all.join("; ")
    );
    (0..PARTS).fold(Project::of(main), |project, number| project.with(&format!("part{number}.ml"), part(number, "w")))
}

fn mlc(project: &Project, size: &str) -> assert_cmd::Command {
    let mut command = project.command(MLC);
    command.env("XDG_CACHE_HOME", project.path("cache")).env("MLC_CACHE_SIZE", size);
    command
}

fn build(project: &Project, size: &str, output: &str) -> Vec<u8> {
    mlc(project, size).args(["main.ml", "-o", output]).assert().success();
    project.read(output)
}

fn objects(project: &Project) -> Vec<PathBuf> {
    entries(&project.path("cache/mlc")).iter().flat_map(|folder| entries(folder)).collect()
}

#[test]
fn an_edit_makes_few_objects_and_the_same_bytes_as_a_clean_build() {
    let project = project();
    build(&project, "", "main");
    let before = objects(&project).len();
    let edited = part(3, "other").replacen("incr calls", "if !calls > 9 then failwith \"worn\"; incr calls", 1);
    let project = project.with("part3.ml", format!("exception New\n\n{edited}"));
    let cached = build(&project, "", "main");
    let added = objects(&project).len() - before;
    assert!(before >= 6 && (1..=3).contains(&added), "{before} objects, and then {added} more");
    assert!(cached == build(&project, "0", "clean"));
    let ran = project.command(project.path("main")).assert().success();
    ran.stdout(contains("OTHER3a")).stdout(contains("Raised at Part30.f0 in file \"part30.ml\", line 2"));
}

#[test]
fn builds_at_once_damage_and_clearing_change_nothing() {
    let project = project();
    let [first, second] = std::thread::scope(|scope| {
        let project = &project;
        ["one", "two"].map(|name| scope.spawn(move || build(project, "", name))).map(|job| job.join().expect("a build"))
    });
    assert!(first == second);
    let files = objects(&project);
    let mut flipped = fs::read(&files[0]).expect("an entry");
    flipped[200] ^= 1;
    let another = fs::read(&files[3]).expect("an entry");
    for (file, contents) in files.iter().zip([flipped, Vec::new(), another]) {
        fs::write(file, contents).expect("a damaged entry");
    }
    assert!(first == build(&project, "60K", "main"));
    let bytes: u64 = objects(&project).iter().map(|file| fs::metadata(file).expect("an entry").len()).sum();
    assert!((1..=60 << 10).contains(&bytes) && objects(&project).len() < files.len(), "{bytes} bytes are kept");
    mlc(&project, "").arg("clear-cache").assert().success();
    assert!(objects(&project).is_empty());
    mlc(&project, "lots").arg("main.ml").assert().code(1).stderr(contains("MLC_CACHE_SIZE must be a size"));
}

//! `mlc build` in a dune project, and what can be told of such a project's executables.
//!
//! dune builds for this machine in a folder of mlc's, and mlc then links again only the executables that are wanted.

use super::journal::shown;
use super::run::{Watched, exit_code, link_again, recorded_link};
use super::sexp::{self, Sexp};
use super::stand_in::Settings;
use crate::diagnostic::Diagnostic;
use crate::driver::report::Failed;
use crate::driver::target::Target;
use crate::driver::{io_error, output, tools};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus};

/// dune ignores a folder whose name starts so.
const FOLDER: &str = "_mlc";

/// What a rule makes if the program that it runs is a generator.
const SOURCE_EXTENSIONS: [&str; 7] = ["ml", "mli", "mll", "mly", "sexp", "c", "h"];

/// The outermost workspace around this folder, or else the outermost project, as dune chooses.
pub fn root(here: &Path) -> Option<&Path> {
    ["dune-workspace", "dune-project"]
        .iter()
        .find_map(|file| here.ancestors().filter(|above| above.join(file).is_file()).last())
}

/// Where dune's own build and mlc's keep the files that rules make.
pub fn build_folders(root: &Path) -> Vec<PathBuf> {
    let own = fs::read_dir(root.join(FOLDER).join(".work")).into_iter().flatten().flatten().map(|entry| entry.path());
    [root.to_path_buf()].into_iter().chain(own).map(|folder| folder.join("_build/default")).collect()
}

/// The path with no `.`, and with no `..` that can be taken out.
pub fn normal(path: &Path) -> PathBuf {
    let mut parts = Vec::new();
    for part in path.components().filter(|part| *part != Component::CurDir) {
        match (part, parts.last()) {
            (Component::ParentDir, Some(Component::Normal(_))) => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.iter().collect()
}

struct Dune<'a> {
    program: PathBuf,
    root: &'a Path,
    /// Instead of `_build`.
    build_folder: PathBuf,
    watched: Watched,
}

pub fn build(targets: &[PathBuf], settings: &Settings, target: &Target) -> Result<ExitCode, Failed> {
    let here = std::env::current_dir().map_err(|error| io_error("find", Path::new("the current folder"), error))?;
    let root = root(&here).ok_or_else(|| {
        Diagnostic::error("this is not a dune project: there is no `dune-project` here or above")
            .note("give the command that builds it, as in `mlc build -- make`")
    })?;
    let program = tools::find("dune").ok_or_else(|| {
        Diagnostic::error("this project needs dune, and there is no `dune` on PATH")
            .note("install it with `opam install dune`, or on Debian with `sudo apt-get install ocaml-dune`")
    })?;
    let (results, work) =
        (root.join(FOLDER).join(&target.triple), root.join(FOLDER).join(".work").join(&target.triple));
    let _lock = prepare(&root.join(FOLDER), &work).map_err(|error| io_error("write in", &root.join(FOLDER), error))?;
    let watched = Watched::new(&settings.postponed(target), target, Some(&work))?;
    let mut dune = Dune { program, root, build_folder: work.join("_build"), watched };
    let executables = match dune.build(targets, &here)? {
        Ok(executables) => executables,
        Err(status) => return Ok(exit_code(status)),
    };
    let context = dune.build_folder.join("default");
    drop(dune);

    let mut code = ExitCode::SUCCESS;
    for executable in executables {
        let (built, result) = (context.join(&executable), results.join(&executable));
        recorded_link(&built)?;
        let folder = result.parent().unwrap_or(&results);
        fs::create_dir_all(folder).map_err(|error| io_error("make", folder, error))?;
        match link_again(&built, &context, &result, settings)? {
            status if status.success() => output::print(format!("{}\n", shown(&result)).as_bytes())?,
            status if status.code().is_none() => return Ok(exit_code(status)),
            status => code = exit_code(status),
        }
    }
    Ok(code)
}

/// Makes the folders, hides them from git, and waits for any other build for the same target.
fn prepare(folder: &Path, work: &Path) -> std::io::Result<fs::File> {
    fs::create_dir_all(work)?;
    fs::write(folder.join(".gitignore"), "*\n")?;
    let lock = fs::File::create(work.join("lock"))?;
    if lock.try_lock().is_err() {
        super::journal::say("waiting for another build of this project");
        lock.lock()?;
    }
    Ok(lock)
}

impl Dune<'_> {
    fn command(&self, verb: &str) -> Command {
        let mut command = Command::new(&self.program);
        command.current_dir(self.root).args([verb, "--root", ".", "--no-print-directory", "--profile", "release"]);
        // Promotion would write in the user's source.
        command.args(["--disable-promotion", "--build-dir"]).arg(&self.build_folder);
        command
    }

    /// The executables, by their paths from the root; or how dune failed.
    fn build(&mut self, targets: &[PathBuf], here: &Path) -> Result<Result<Vec<PathBuf>, ExitStatus>, Diagnostic> {
        let mut executables = Vec::new();
        for written in targets.iter().map(PathBuf::as_path).chain(targets.is_empty().then_some(Path::new("."))) {
            if written.as_os_str().as_encoded_bytes().starts_with(b"@") {
                let error =
                    Diagnostic::error(format!("`{}` is an alias, not an executable or a folder", written.display()));
                return Err(error.note(format!("build it with `mlc build -- dune build {}`", written.display())));
            }
            let whole = normal(&here.join(written));
            let outside = |_| Diagnostic::error(format!("{} is outside the project", written.display()));
            let path = whole.strip_prefix(self.root).map_err(outside)?;
            if !whole.is_dir() {
                executables.push(path.with_extension("exe"));
                continue;
            }
            match self.executables_under(path)? {
                Ok(found) if found.is_empty() => {
                    return Err(Diagnostic::error(format!("there is no executable to build in {}", whole.display())));
                }
                Ok(found) => executables.extend(found),
                Err(status) => return Ok(Err(status)),
            }
        }
        executables.sort();
        executables.dedup();
        let mut command = self.command("build");
        let status = self.watched.run(command.args(executables.iter().map(|path| Path::new(".").join(path))))?;
        Ok(if status.success() { Ok(executables) } else { Err(status) })
    }

    fn executables_under(&mut self, folder: &Path) -> Result<Result<Vec<PathBuf>, ExitStatus>, Diagnostic> {
        let (answer, mut command) = (self.watched.scratch().join("rules"), self.command("rules"));
        command.arg("--recursive").arg("-o").arg(&answer).arg(format!("@{}", folder.join("all").display()));
        let status = self.watched.run(&mut command)?;
        if !status.success() {
            return Ok(Err(status));
        }
        let rules = sexp::parse(&fs::read(&answer).map_err(|error| io_error("read", &answer, error))?);
        let context = self.build_folder.join("default");
        let inside = |file: &str| self.root.join(file).strip_prefix(&context).ok().map(Path::to_path_buf);
        let is_shown = |path: &PathBuf| {
            path.starts_with(folder) && !path.iter().any(|part| part.as_encoded_bytes().starts_with(b"."))
        };
        Ok(Ok(products(&rules).into_iter().filter_map(inside).filter(is_shown).collect()))
    }
}

/// The executables that the rules link, less those that only help to make the others.
fn products(rules: &[Sexp]) -> Vec<&str> {
    let makers: FxHashMap<&str, &Sexp> =
        rules.iter().flat_map(|rule| rule.field("targets").map(move |target| (target, rule))).collect();
    let links =
        |rule: &Sexp| rule.field("action").any(|word| word.ends_with("/ocamlopt") || word.ends_with("/ocamlopt.opt"));
    let mut executables: Vec<&str> =
        makers.keys().copied().filter(|file| file.ends_with(".exe") && links(makers[file])).collect();
    let (mut needed, mut pending) = (FxHashSet::default(), executables.clone());
    while let Some(file) = pending.pop() {
        pending.extend(
            makers.get(file).into_iter().flat_map(|rule| rule.field("deps")).filter(|input| needed.insert(*input)),
        );
    }
    let installed = makers.iter().filter(|(file, _)| file.contains("/install/default/"));
    let installed: FxHashSet<&str> = installed.flat_map(|(_, rule)| rule.field("deps")).collect();
    executables.retain(|file| !needed.contains(file) || installed.contains(file));
    executables
}

fn stanzas(folder: &Path) -> Vec<Sexp> {
    sexp::parse(&fs::read(folder.join("dune")).unwrap_or_default())
}

/// Whether a stanza of `folder` runs the executable to write or rewrite source. Both are paths from the root.
fn generates_with(stanza: &Sexp, folder: &Path, executable: &Path) -> bool {
    let is_executable = |word: &str| {
        let bare = word.strip_suffix('}').and_then(|word| word.split_once(':')).map_or(word, |(_, path)| path);
        normal(&folder.join(bare)) == executable
    };
    let is_source =
        |word: &str| word.rsplit_once('.').is_some_and(|(_, extension)| SOURCE_EXTENSIONS.contains(&extension));
    let writes_source = |part: &Sexp| match part.head() {
        Some("target" | "targets") => part.atoms().any(is_source),
        Some("with-stdout-to") => part.atoms().nth(1).is_some_and(is_source),
        _ => false,
    };
    let preprocesses = |part: &Sexp| part.head() == Some("preprocess") && part.atoms().any(is_executable);
    stanza.parts().any(preprocesses)
        || stanza.head() == Some("rule") && stanza.parts().any(writes_source) && stanza.atoms().any(is_executable)
}

/// Whether dune is linking a program that is not installed, and that one of the project's rules makes source with.
pub fn is_generator(executable: &Path) -> bool {
    let Some(root) = std::env::var_os("DUNE_SOURCEROOT").map(PathBuf::from) else { return false };
    let executable = normal(executable);
    let name = executable.file_stem().unwrap_or_default();
    let is_public = |stanza: &Sexp| {
        let mut names = stanza
            .field("name")
            .chain(stanza.field("names"))
            .zip(stanza.field("public_name").chain(stanza.field("public_names")));
        names.any(|(own, public)| name == own && public != "-")
            || stanza.field("public_name").any(|public| name == public)
    };
    let home = root.join(executable.parent().unwrap_or(Path::new("")));
    if stanzas(&home).iter().any(|stanza| stanza.head() == Some("install") || is_public(stanza)) {
        return false;
    }
    let mut pending = vec![PathBuf::new()];
    while let Some(folder) = pending.pop() {
        if stanzas(&root.join(&folder)).iter().any(|stanza| generates_with(stanza, &folder, &executable)) {
            return true;
        }
        let entries = fs::read_dir(root.join(&folder)).into_iter().flatten().flatten();
        let names =
            entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir())).map(|entry| entry.file_name());
        pending.extend(
            names.filter(|name| !matches!(name.as_encoded_bytes(), [b'.' | b'_', ..])).map(|name| folder.join(name)),
        );
    }
    false
}

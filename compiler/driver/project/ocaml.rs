//! The user's installation of OCaml.

use crate::diagnostic::Diagnostic;
use crate::driver::tools;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};
use std::process::Command;

/// What every version that mlc can stand in for starts with.
const VERSION: &str = "5.3.";

/// The folders of OCaml's own libraries, each of which holds an archive of its name. mlc has its own of each.
const OWN_LIBRARIES: [&str; 5] = ["unix", "str", "threads", "dynlink", "runtime_events"];

#[derive(Clone, Serialize, Deserialize)]
pub struct Ocaml {
    pub ocamlopt: PathBuf,
    /// The folder of its standard library.
    pub library: PathBuf,
    pub c_compiler: String,
}

/// The file of a unit, less its extension.
pub fn file_stem(unit: &str) -> String {
    unit.chars().take(1).flat_map(char::to_lowercase).chain(unit.chars().skip(1)).collect()
}

pub fn unit_name(file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.split('.').next().unwrap_or_default();
    stem.chars().take(1).flat_map(char::to_uppercase).chain(stem.chars().skip(1)).collect()
}

impl Ocaml {
    /// `purpose` is what needs it.
    pub fn find(purpose: &str) -> Result<Ocaml, Diagnostic> {
        let advice = "install it with `opam switch create 5.3.0` and `eval $(opam env)`, or on Debian 13 with \
                      `sudo apt-get install ocaml`";
        let Some(ocamlopt) = tools::find("ocamlopt") else {
            return Err(Diagnostic::error(format!("{purpose} needs OCaml 5.3, and there is no `ocamlopt` on PATH"))
                .note(advice));
        };
        let settings = tools::answer(Command::new(&ocamlopt).arg("-config"))?;
        let setting = |name: &str| {
            settings.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap_or_default()
        };
        let version = Some(setting("version")).filter(|version| !version.is_empty()).unwrap_or("of no known version");
        if !version.starts_with(VERSION) {
            let message = format!("{purpose} needs OCaml 5.3, and {} is OCaml {version}", ocamlopt.display());
            return Err(Diagnostic::error(message).note(advice));
        }
        let c_compiler = setting("c_compiler").split(' ').next().unwrap_or_default().into();
        Ok(Ocaml { ocamlopt, library: setting("standard_library").into(), c_compiler })
    }

    /// A folder as `-I` takes it.
    pub fn folder(&self, written: &Path) -> PathBuf {
        written.to_str().and_then(|text| text.strip_prefix('+')).map_or(written.into(), |rest| self.library.join(rest))
    }

    /// Where the compiler looks after the folders that it is given.
    pub fn own_folders(&self) -> Vec<PathBuf> {
        let mut folders = vec![self.library.clone()];
        folders.extend(OWN_LIBRARIES.map(|name| self.library.join(name)));
        folders
    }

    pub fn is_own_archive(&self, archive: &Path) -> bool {
        let mut own = self.own_folders().into_iter().zip(["stdlib"].iter().chain(&OWN_LIBRARIES));
        own.any(|(folder, name)| {
            let candidate = folder.join(format!("{name}.cmxa"));
            candidate.file_name() == archive.file_name() && candidate.canonicalize().ok() == archive.canonicalize().ok()
        })
    }

    /// The `.mli` of a unit of OCaml's own libraries.
    pub fn own_interface(&self, unit: &str) -> Option<PathBuf> {
        let file = format!("{}.mli", file_stem(unit));
        self.own_folders().into_iter().map(|folder| folder.join(&file)).find(|path| path.is_file())
    }

    /// Whether one of OCaml's own libraries has a unit of this name, such as `Stdlib__List` or `Unix`.
    pub fn has_unit(&self, unit: &str) -> bool {
        let file = format!("{}.cmi", file_stem(unit));
        self.own_folders().iter().any(|folder| folder.join(&file).is_file())
    }

    pub fn is_module_of_stdlib(&self, name: &str) -> bool {
        self.library.join(format!("stdlib__{name}.cmi")).is_file()
    }
}

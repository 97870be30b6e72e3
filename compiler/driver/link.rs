//! Links the program's objects with the runtime and the user's C.

use super::load::Loaded;
use super::options::{Build, FileKind, Input};
use super::report::{Failed, Session};
use super::toolchain::{Toolchain, as_argument};
use super::{io_error, runtime};
use crate::diagnostic::Diagnostic;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub struct Job<'a> {
    pub toolchain: &'a Toolchain,
    pub input: &'a Input,
    pub build: &'a Build,
    pub loaded: &'a Loaded,
    /// Where the intermediate files and the result go.
    pub folder: &'a Path,
}

/// The names that GNU ld, lld or wasm-ld say are undefined.
fn undefined_symbols(said: &str) -> BTreeSet<&str> {
    let named = said
        .lines()
        .filter_map(|line| line.split_once("undefined reference to `").or(line.split_once("undefined symbol: ")));
    named.map(|(_, name)| name.trim_end_matches('\'')).collect()
}

impl Job<'_> {
    pub fn link(&self, objects: &[Vec<u8>], session: &mut Session) -> Result<PathBuf, Failed> {
        let (result, mut command) = (self.folder.join("program"), self.toolchain.command());
        command
            .args(&self.toolchain.link_flags)
            .args(self.build.statically.then_some("-static"))
            .arg("-o")
            .arg(&result);
        for (index, object) in objects.iter().enumerate() {
            command.arg(runtime::write(self.folder.join(format!("unit{index}.o")), object)?);
        }
        for (index, file) in self.input.files.iter().enumerate() {
            match FileKind::of(file) {
                Some(FileKind::C) => command.arg(self.compile_c(file, index, session)?),
                Some(FileKind::Object) => command.arg(as_argument(file)),
                _ => &mut command,
            };
        }
        command.args(runtime::objects(self.toolchain, self.folder)?);
        for folder in &self.build.library_folders {
            command.arg("-L").arg(as_argument(folder));
        }
        command.args(self.build.libraries.iter().map(|name| format!("-l{name}"))).arg("-lm");
        match self.toolchain.run(&mut command)? {
            (true, said) if said.contains("function signature mismatch") => {
                let error = Diagnostic::error("an `external` does not have the type of its C function");
                Err(error.note(self.tidy(&said)).into())
            }
            (true, _) => Ok(result),
            (false, said) => Err(Failed::Errors(self.explain(&said))),
        }
    }

    fn compile_c(&self, file: &Path, index: usize, session: &mut Session) -> Result<PathBuf, Diagnostic> {
        let text = std::fs::read(file).map_err(|error| io_error("read", file, error))?;
        let is_stub = |line: &str| {
            line.trim_start().starts_with('#')
                && line.contains("include")
                && (line.contains("<caml/") || line.contains("\"caml/"))
        };
        if String::from_utf8_lossy(&text).lines().any(is_stub) {
            let error = Diagnostic::error(format!(
                "C stubs written against OCaml's headers are not supported, and {} is one",
                file.display()
            ));
            return Err(
                error.note("call plain C functions through an `external` with [@@noalloc], [@unboxed] and [@untagged]")
            );
        }
        let (object, mut command) = (self.folder.join(format!("c{index}.o")), self.toolchain.command());
        command.arg(format!("-O{}", self.build.level)).args(self.build.debug.then_some("-g")).args(["-fPIC", "-c"]);
        // As for OCaml source, the debugging information does not depend on where the build is run.
        command.args(std::env::current_dir().map(|here| format!("-fdebug-prefix-map={}=.", here.display())));
        for folder in &self.input.include {
            command.arg("-I").arg(as_argument(folder));
        }
        match self.toolchain.run(command.arg(as_argument(file)).arg("-o").arg(&object))? {
            (false, said) => Err(Diagnostic::error(format!("cannot compile {}", file.display())).note(said.trim_end())),
            (true, said) => {
                let warning = Diagnostic::warning(
                    crate::warn::C_COMPILER,
                    format!("the C compiler has remarks on {}", file.display()),
                );
                session.report((!said.is_empty()).then(|| warning.note(said.trim_end())).into_iter().collect());
                Ok(object)
            }
        }
    }

    fn tidy(&self, said: &str) -> String {
        said.replace(&format!("{}/", self.folder.display()), "").trim_end().into()
    }

    fn explain(&self, said: &str) -> Vec<Diagnostic> {
        let is_missing = |name: &&String| {
            said.contains(&format!("cannot find -l{name}"))
                || said.contains(&format!("unable to find library -l{name}"))
        };
        if let Some(name) = self.build.libraries.iter().find(is_missing) {
            return vec![
                Diagnostic::error(format!("cannot find the C library `{name}`")).note("give its folder with `-L`"),
            ];
        }
        let declared = self.loaded.units.iter().filter(|unit| !unit.library).flat_map(|unit| &unit.externals);
        let errors: Vec<Diagnostic> = (undefined_symbols(said).into_iter())
            .filter_map(|symbol| declared.clone().find(|(name, _)| name.as_str() == symbol))
            .map(|(name, span)| {
                let error =
                    Diagnostic::error(format!("the C function `{name}` is not defined")).at(*span, "declared here");
                error.note(match name.as_str().starts_with("caml_") {
                    true => "this function of OCaml's runtime is not supported",
                    false => "list the .c, .o or .a file that defines it, or its library with `-l`",
                })
            })
            .collect();
        if errors.is_empty() { vec![Diagnostic::error("linking failed").note(self.tidy(said))] } else { errors }
    }
}

//! Links the program's objects with the runtime and the user's C.
//!
//! Generating code takes long, so a trial link first shows that each C function which the program reaches is defined.

use super::load::{Loaded, Unit};
use super::options::{Build, FileKind, Input};
use super::output::Scratch;
use super::project::c_objects;
use super::report::{Failed, Session};
use super::target::{self, Target};
use super::toolchain::{Toolchain, as_argument};
use super::{io_error, runtime, stubs};
use crate::diagnostic::Diagnostic;
use crate::ir;
use crate::source::{Span, Symbol};
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub struct Job<'a> {
    pub toolchain: &'a Toolchain,
    pub target: &'a Target,
    pub input: &'a Input,
    pub build: &'a Build,
    pub loaded: &'a Loaded,
    /// The program needs the runtime that has threads.
    pub threads: bool,
}

/// Something for the linker beside the program's own code and the runtime.
pub enum Native {
    Argument(OsString),
    Object(Vec<u8>),
}

/// An `external` that the program reaches.
struct Reached<'a> {
    name: Symbol,
    span: Span,
    unit: &'a Unit,
}

/// The names that GNU ld, lld or wasm-ld say are undefined.
fn undefined_symbols(said: &str) -> BTreeSet<&str> {
    let named = said
        .lines()
        .filter_map(|line| line.split_once("undefined reference to `").or(line.split_once("undefined symbol: ")));
    named.map(|(_, name)| name.trim_end_matches('\'')).collect()
}

/// C that needs each of the functions, and is kept by the linker.
fn needing(functions: &[Reached]) -> String {
    let name =
        |function: &Reached| function.name.as_str().bytes().map(|byte| format!("\\{byte:03o}")).collect::<String>();
    let numbered = functions.iter().enumerate();
    let declarations: String =
        numbered.map(|(index, function)| format!("void f{index}(void) __asm__(\"{}\");\n", name(function))).collect();
    let uses: String = (0..functions.len()).map(|index| format!("kept = f{index};")).collect();
    format!(
        "{declarations}static void (*volatile kept)(void);\n__attribute__((constructor)) static void keep(void) {{ {uses} }}\n"
    )
}

impl Job<'_> {
    /// Compiles the user's C, and gives all that the program is to be linked with. Tells the program which of its
    /// externals are stubs.
    pub fn natives(&self, program: &mut ir::Program, session: &mut Session) -> Result<Vec<Native>, Failed> {
        let mut natives = Vec::new();
        for file in &self.input.files {
            match FileKind::of(file) {
                Some(FileKind::C) => {
                    let text = std::fs::read(file).map_err(|error| io_error("read", file, error))?;
                    let object = self.compile_c(file, session)?;
                    if stubs::includes_headers(&text) {
                        stubs::pass_strings_as_values(program, &object);
                    }
                    natives.push(Native::Object(object));
                }
                Some(FileKind::Object) => natives.push(Native::Argument(as_argument(file).into())),
                _ => {}
            }
        }
        let reached = self.reached(program);
        // The runtime has a stand-in for this one, which is for when OCaml's own archive is not there.
        let compresses = reached.iter().any(|function| function.name.as_str() == "caml_zstd_initialize");
        let Some(without) = self.try_link(&reached, &[], &[])?.or(compresses.then(String::new)) else {
            return Ok(natives);
        };
        if let Some(supply) = &self.loaded.supply {
            natives.extend(c_objects::natives(&supply.catalogue, self.target)?);
        }
        if self.lacks_threads(&natives) {
            return Ok(natives);
        }
        if let Some(said) = self.try_link(&reached, &natives, &self.build.libraries)? {
            return Err(Failed::Errors(self.explain(&said, &reached)));
        }
        if !self.build.libraries.is_empty() || natives.iter().any(stubs::may_use_runtime) {
            stubs::mark(program, &undefined_symbols(&without));
        }
        Ok(natives)
    }

    /// Whether the C may start threads that call back, so that the program must be made again for those.
    pub fn lacks_threads(&self, natives: &[Native]) -> bool {
        !self.threads && !self.target.is_wasm() && natives.iter().any(stubs::may_start_threads)
    }

    fn reached(&self, program: &ir::Program) -> Vec<Reached<'_>> {
        let mut names: BTreeSet<Symbol> = program.externals.iter().map(|external| external.name).collect();
        let units = self.loaded.units.iter().filter(|unit| !unit.library);
        let declared =
            units.flat_map(|unit| unit.externals.iter().map(move |&(name, span)| Reached { name, span, unit }));
        declared.filter(|function| names.remove(&function.name)).collect()
    }

    /// The linker's complaint, if an empty program that needs the functions cannot be linked.
    fn try_link(
        &self,
        functions: &[Reached],
        natives: &[Native],
        libraries: &[String],
    ) -> Result<Option<String>, Diagnostic> {
        if functions.is_empty() {
            return Ok(None);
        }
        let (empty, scratch) = (target::empty_program(&self.target.triple, None, self.threads)?, Scratch::new()?);
        let source = runtime::write(scratch.path().join("trial.c"), needing(functions).as_bytes())?;
        let (succeeded, said) = self.run_linker(&empty, Some(&source), natives, libraries, scratch.path())?;
        Ok((!succeeded).then_some(said))
    }

    fn run_linker(
        &self,
        objects: &[Vec<u8>],
        trial: Option<&Path>,
        natives: &[Native],
        libraries: &[String],
        folder: &Path,
    ) -> Result<(bool, String), Diagnostic> {
        let mut command = self.toolchain.command();
        command.args(&self.toolchain.link_flags).args(self.build.statically.then_some("-static"));
        command.arg("-o").arg(folder.join("program")).args(trial);
        for (index, object) in objects.iter().enumerate() {
            command.arg(runtime::write(folder.join(format!("unit{index}.o")), object)?);
        }
        for (index, native) in natives.iter().enumerate() {
            match native {
                Native::Argument(word) => command.arg(word),
                Native::Object(object) => command.arg(runtime::write(folder.join(format!("c{index}.o")), object)?),
            };
        }
        command.args(runtime::link_arguments(self.toolchain, self.threads, folder)?);
        for folder in &self.build.library_folders {
            command.arg("-L").arg(as_argument(folder));
        }
        command.args(libraries.iter().map(|name| format!("-l{name}"))).arg("-lm");
        command.args(self.threads.then_some("-pthread"));
        let exports = !self.build.statically && !self.target.is_wasm() && natives.iter().any(stubs::looks_up_symbols);
        command.args(exports.then_some("-Wl,--export-dynamic"));
        let (succeeded, said) = self.toolchain.run(&mut command)?;
        Ok((succeeded, said.replace(&format!("{}/", folder.display()), "").trim_end().into()))
    }

    /// The intermediate files and the result go in `folder`.
    pub fn link(&self, objects: &[Vec<u8>], natives: &[Native], folder: &Path) -> Result<PathBuf, Failed> {
        match self.run_linker(objects, None, natives, &self.build.libraries, folder)? {
            (true, said) if said.contains("function signature mismatch") => {
                Err(Diagnostic::error("an `external` does not have the type of its C function").note(said).into())
            }
            (true, _) => Ok(folder.join("program")),
            (false, said) => Err(Failed::Errors(self.explain(&said, &[]))),
        }
    }

    fn compile_c(&self, file: &Path, session: &mut Session) -> Result<Vec<u8>, Diagnostic> {
        let scratch = Scratch::new()?;
        let (object, mut command) = (scratch.path().join("c.o"), self.toolchain.command());
        command.arg(format!("-O{}", self.build.level)).args(self.build.debug.then_some("-g")).args(["-fPIC", "-c"]);
        // As for OCaml source, the debugging information does not depend on where the build is run.
        command.args(std::env::current_dir().map(|here| format!("-fdebug-prefix-map={}=.", here.display())));
        for folder in &self.input.include {
            command.arg("-I").arg(as_argument(folder));
        }
        command.arg("-I").arg(runtime::unpack(scratch.path())?.join("include"));
        match self.toolchain.run(command.arg(as_argument(file)).arg("-o").arg(&object))? {
            (false, said) => Err(Diagnostic::error(format!("cannot compile {}", file.display())).note(said.trim_end())),
            (true, said) => {
                let warning = Diagnostic::warning(
                    crate::warn::C_COMPILER,
                    format!("the C compiler has remarks on {}", file.display()),
                );
                session.report((!said.is_empty()).then(|| warning.note(said.trim_end())).into_iter().collect());
                std::fs::read(&object).map_err(|error| io_error("read", &object, error))
            }
        }
    }

    fn explain(&self, said: &str, reached: &[Reached]) -> Vec<Diagnostic> {
        let after = |words: &str| said.split_once(words)?.1.split([':', ' ', '\n']).next();
        if let Some(name) = after("cannot find -l").or_else(|| after("unable to find library -l")) {
            return vec![
                Diagnostic::error(format!("cannot find the C library `{name}`")).note("give its folder with `-L`"),
            ];
        }
        let undefined = undefined_symbols(said);
        let runtime_names: Vec<&str> =
            undefined.iter().copied().filter(|name| name.to_lowercase().starts_with("caml_")).collect();
        let explain = |function: &Reached| {
            let name = function.name.as_str();
            let error = if undefined.contains(name) {
                Diagnostic::error(format!("the C function `{name}` is not defined")).note(
                    match &function.unit.compiled {
                        _ if runtime_names.contains(&name) => "this function of OCaml's runtime is not supported",
                        Some(_) if !self.target.is_host => {
                            "the C of an installed library is there only for this machine"
                        }
                        _ => "list the .c, .o or .a file that defines it, or its library with `-l`",
                    },
                )
            } else if !runtime_names.is_empty()
                && [format!("`{name}':"), format!("({name})")].iter().any(|it| said.contains(it))
            {
                Diagnostic::error(format!("the C function `{name}` is not supported"))
                    .note(format!("its file needs {} from OCaml's runtime", runtime_names.join(", ")))
            } else {
                return None;
            };
            Some(self.loaded.attribute(error.at(function.span, "declared here")))
        };
        let errors: Vec<Diagnostic> = reached.iter().filter_map(explain).collect();
        if errors.is_empty() { vec![Diagnostic::error("linking failed").note(said)] } else { errors }
    }
}

//! Makes the source of a unit from a lexer's `.mll` or a parser's `.mly`, in a temporary folder.

use crate::diagnostic::Diagnostic;
use crate::driver::output::Scratch;
use crate::driver::toolchain::as_argument;
use crate::driver::{io_error, runtime, tools};
use std::ffi::OsString;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const EXTENSIONS: [&str; 2] = ["mll", "mly"];

/// Holds the grammars whose types are being inferred, by the mlc that started this one and by those before it.
const INFERRING: &str = "MLC_INFERRING";

pub struct Generated {
    pub interface: Option<Vec<u8>>,
    pub implementation: Vec<u8>,
}

fn tool(name: &str, file: &Path) -> Result<Command, Diagnostic> {
    tools::find(name).map(Command::new).ok_or_else(|| {
        let package = if name == "menhir" { name } else { "ocaml" };
        Diagnostic::error(format!("{} needs `{name}`, which is not on PATH", file.display())).note(format!(
            "install it with `opam install {package}`, or on Debian with `sudo apt-get install {package}`"
        ))
    })
}

fn replaced(text: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let (mut result, mut rest) = (Vec::new(), text);
    while let Some(at) = rest.windows(old.len()).position(|window| window == old) {
        result.extend([&rest[..at], new].concat());
        rest = &rest[at + old.len()..];
    }
    [&result, rest].concat()
}

/// `options` make another mlc find the modules that this one does. With `None`, no types are inferred for Menhir.
pub fn generate(file: &Path, options: Option<&[OsString]>) -> Result<Generated, Diagnostic> {
    let scratch = Scratch::new()?;
    let base = scratch.path().join(file.file_stem().unwrap_or_default());
    // A name that starts with a dash must not look like an option.
    let argument = if file.as_os_str().as_bytes().starts_with(b"-") { as_argument(file) } else { file.into() };
    if file.extension().is_some_and(|extension| extension == "mll") {
        let mut lexer = tool("ocamllex", file)?;
        tools::answer(lexer.arg("-q").arg("-o").arg(base.with_added_extension("ml")).arg(argument))?;
    } else {
        generate_parser(&argument, &base, options)?;
    }
    // The line directives name the temporary folder, which must not show in the program.
    let read = |extension: &str| {
        let (path, beside) = (base.with_added_extension(extension), file.with_extension(""));
        let text = fs::read(&path).map_err(|error| io_error("read", &path, error))?;
        Ok::<_, Diagnostic>(replaced(&text, base.as_os_str().as_bytes(), beside.as_os_str().as_bytes()))
    };
    Ok(Generated { interface: read("mli").ok(), implementation: read("ml")? })
}

/// The two differ where both take a grammar: Menhir raises the parser's own `Error`, and does not keep the state of
/// `Parsing`. So such a grammar is ocamlyacc's, unless a file beside it names that exception.
fn generate_parser(grammar: &Path, base: &Path, options: Option<&[OsString]>) -> Result<(), Diagnostic> {
    let mentions =
        |file: &Path, text: &str| fs::read(file).is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(text));
    let yacc = || {
        let mut command = tool("ocamlyacc", grammar)?;
        tools::answer(command.arg("-b").arg(base).arg(grammar)).map(drop)
    };
    if mentions(grammar, "Parsing.") && yacc().is_ok() {
        return Ok(());
    }
    let exception = format!("{}.Error", super::module_name(grammar));
    let beside = fs::read_dir(as_argument(grammar.parent().unwrap_or(Path::new("")))).into_iter().flatten().flatten();
    let is_source = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "ml" || extension == "mll");
    if beside.map(|entry| entry.path()).filter(is_source).any(|file| mentions(&file, &exception)) {
        return menhir(grammar, base, options);
    }
    match yacc() {
        Err(_) if tools::find("menhir").is_some() => menhir(grammar, base, options),
        Err(error) => Err(error.note("if the grammar is written for Menhir, install that: `menhir` is not on PATH")),
        done => done,
    }
}

/// Menhir needs the type of each symbol, and asks for them as a source file whose signature it then reads.
fn menhir(grammar: &Path, base: &Path, options: Option<&[OsString]>) -> Result<(), Diagnostic> {
    let Some(options) = options else {
        let mut command = tool("menhir", grammar)?;
        return tools::answer(command.arg(grammar).arg("--base").arg(base).arg("--code-ancient")).map(drop);
    };
    let step = |option: &str, file: &Path| {
        let mut command = tool("menhir", grammar)?;
        tools::answer(command.arg(grammar).arg("--base").arg(base).arg(option).arg(file))
    };
    let mut inferring: Vec<PathBuf> = std::env::var_os(INFERRING).iter().flat_map(std::env::split_paths).collect();
    let identity = grammar.canonicalize().map_err(|error| io_error("read", grammar, error))?;
    if inferring.contains(&identity) {
        return Err(Diagnostic::error(format!("the actions of {} depend on its own parser", grammar.display())));
    }
    inferring.push(identity);
    let query = base.with_added_extension("ml");
    step("--infer-write-query", &query)?;
    let mut infer = Command::new(tools::this_program()?);
    infer.args(["-i", "-w", "-a"]).args(options).arg(&query);
    let signature =
        tools::answer(infer.env(INFERRING, std::env::join_paths(inferring).unwrap_or_default())).map_err(|error| {
            Diagnostic { message: format!("the actions of {} have errors", grammar.display()), ..error }
        })?;
    step("--infer-read-reply", &runtime::write(base.with_added_extension("reply"), signature.as_bytes())?).map(drop)
}

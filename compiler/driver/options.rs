//! The command line.

use super::io_error;
use super::project::stand_in::Role;
use crate::diagnostic::Diagnostic;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Compile an OCaml program, with its library, to one optimised executable.
#[derive(Parser)]
#[command(name = "mlc", version, args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
#[command(arg_required_else_help = true, args_override_self = true, disable_help_subcommand = true)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub input: Input,
    /// Write the result here; `-` is standard output [default: the last source file, less `.ml`; text is printed]
    #[arg(short, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Print the inferred signature of the last source file, and build nothing
    #[arg(short = 'i', conflicts_with_all = ["output", "emit"])]
    pub print_signature: bool,
    /// Stop at this form instead of linking
    #[arg(long, value_name = "FORM")]
    pub emit: Option<Emit>,
    #[command(flatten)]
    pub build: Build,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build a project with its own build system, and link its executables with mlc
    Build(Project),
    /// Build a program and run it
    Run {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        build: Build,
        /// The program's own arguments
        #[arg(last = true, value_name = "ARGS")]
        arguments: Vec<OsString>,
    },
    /// Check types and report warnings, and build nothing
    Check {
        #[command(flatten)]
        input: Input,
    },
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp(Editor),
    /// List the targets, and whether the toolchain of each is installed
    Targets,
    /// Remove the objects and runtimes that earlier builds have cached
    ClearCache,
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
    /// Generate a little code for a processor
    #[command(hide = true)]
    TryCpu {
        triple: String,
        #[arg(allow_hyphen_values = true)]
        cpu: String,
    },
    /// Act as a compiler inside `mlc build`
    #[command(hide = true)]
    StandIn(StandIn),
}

#[derive(Args)]
pub struct Project {
    /// In a dune project, the executables to build, or folders of them [default: all]
    #[arg(value_name = "TARGET", value_hint = ValueHint::AnyPath, conflicts_with = "command")]
    pub targets: Vec<PathBuf>,
    /// Let ocamlopt link the executables that mlc cannot, and list them
    #[arg(long)]
    pub fallback: bool,
    #[command(flatten)]
    pub reporting: Reporting,
    #[command(flatten)]
    pub build: Build,
    /// The command that builds the project, such as `make` or `dune test`
    #[arg(last = true, value_name = "COMMAND", value_hint = ValueHint::CommandWithArguments)]
    pub command: Vec<OsString>,
}

#[derive(Args)]
pub struct Editor {
    /// Also look for modules in this folder
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub include: Vec<PathBuf>,
    /// Use these installed findlib packages, and those that they require
    #[arg(short, long = "package", value_name = "NAMES", value_delimiter = ',')]
    pub packages: Vec<String>,
    /// Turn warnings on (+), off (-) or into errors (@), by number or name
    #[arg(short, value_name = "LIST", allow_hyphen_values = true)]
    pub warnings: Vec<String>,
    /// Changes nothing; some editors always pass it
    #[arg(long)]
    pub stdio: bool,
}

#[derive(Args)]
pub struct StandIn {
    pub settings: String,
    pub role: Role,
    /// The program that it stands in for
    pub real: PathBuf,
    #[arg(last = true)]
    pub words: Vec<OsString>,
}

/// What to read, and how to report on it.
#[derive(Args, Default)]
pub struct Input {
    /// Source files (.ml, .mli, .mll, .mly), and C files, objects and archives to link with them (.c, .o, .a)
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Also look for modules and C headers in this folder
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub include: Vec<PathBuf>,
    /// Use these installed findlib packages, and those that they require
    #[arg(short, long = "package", value_name = "NAMES", value_delimiter = ',')]
    pub packages: Vec<String>,
    /// Turn warnings on (+), off (-) or into errors (@), by number or name: `-a+8`, `-unused-var`
    #[arg(short, value_name = "LIST", allow_hyphen_values = true)]
    pub warnings: Vec<String>,
    /// Fail if there is any warning
    #[arg(long)]
    pub deny_warnings: bool,
    #[command(flatten)]
    pub reporting: Reporting,
}

#[derive(Args, Clone, Default, Serialize, Deserialize)]
pub struct Reporting {
    /// How to write errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    pub message_format: MessageFormat,
    /// When to colour messages; `auto` follows the terminal and NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub color: Colour,
    /// Print how long each stage took
    #[arg(long)]
    pub timings: bool,
}

#[derive(PartialEq, Eq)]
pub enum FileKind {
    Source,
    C,
    /// Anything that goes to the linker as it is.
    Object,
}

impl FileKind {
    pub fn of(path: &Path) -> Option<FileKind> {
        match path.extension()?.to_str()? {
            "ml" | "mli" | "mll" | "mly" => Some(FileKind::Source),
            "c" => Some(FileKind::C),
            "o" | "a" | "so" => Some(FileKind::Object),
            _ => None,
        }
    }
}

impl Input {
    pub fn without_files(reporting: Reporting) -> Input {
        Input { reporting, ..Input::default() }
    }

    /// The `.ml` and `.mli` files, of which there is at least one, once every file is known to be there.
    pub fn sources(&self) -> Result<Vec<PathBuf>, Diagnostic> {
        for file in &self.files {
            let about = file.metadata().map_err(|error| io_error("read", file, error))?;
            let objection = match FileKind::of(file) {
                _ if about.is_dir() => "it is a folder; name the program's main .ml file",
                None => "its name does not end in .ml, .mli, .c, .o or .a",
                Some(_) => continue,
            };
            return Err(Diagnostic::error(format!("cannot compile {}: {objection}", file.display())));
        }
        let sources: Vec<PathBuf> =
            self.files.iter().filter(|file| FileKind::of(file) == Some(FileKind::Source)).cloned().collect();
        if sources.is_empty() { Err(Diagnostic::error("there is no .ml file to compile")) } else { Ok(sources) }
    }
}

/// How to make code.
#[derive(Args, Clone, Default, Serialize, Deserialize)]
pub struct Build {
    /// How hard to optimise, from 0 to 3
    #[arg(short = 'O', value_name = "LEVEL", default_value = "2", value_parser = clap::value_parser!(u8).range(0..=3))]
    pub level: u8,
    /// Give debuggers and profilers source names and lines, and an uncaught exception its place
    #[arg(short = 'g')]
    pub debug: bool,
    /// Leave out the bounds checks of arrays and strings
    #[arg(long = "unsafe")]
    pub unchecked: bool,
    /// Build for another machine, such as aarch64-linux-gnu or wasm32-wasi
    #[arg(long, value_name = "TRIPLE", help_heading = "Targets and linking")]
    pub target: Option<String>,
    /// Use the instructions of this processor, or of this machine's with `native`
    #[arg(long, value_name = "NAME", help_heading = "Targets and linking")]
    pub cpu: Option<String>,
    /// Make an executable that needs no shared library
    #[arg(long = "static", help_heading = "Targets and linking")]
    pub statically: bool,
    /// Take the target's C headers and libraries from this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Targets and linking")]
    pub sysroot: Option<PathBuf>,
    /// Link with this C library
    #[arg(short = 'l', value_name = "NAME", help_heading = "Targets and linking")]
    pub libraries: Vec<String>,
    /// Also look for C libraries in this folder
    #[arg(short = 'L', value_name = "DIR", value_hint = ValueHint::DirPath, help_heading = "Targets and linking")]
    pub library_folders: Vec<PathBuf>,
    /// Print the IR after this pass, on standard error
    #[arg(long, value_name = "PASS", value_delimiter = ',', help_heading = "Looking inside")]
    pub dump_after: Vec<String>,
    /// Leave out this pass
    #[arg(long, value_name = "PASS", value_delimiter = ',', help_heading = "Looking inside")]
    pub skip: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Emit {
    /// mlc's own optimised IR
    Ir,
    /// LLVM's IR, as text
    Llvm,
    /// Assembly
    Asm,
    /// An object file, without the runtime
    Obj,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
pub enum Colour {
    #[default]
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
pub enum MessageFormat {
    /// For people, with the source
    #[default]
    Text,
    /// One object a line, for editors
    Json,
}

//! What a command line of `ocamlopt` or `ocamlc` asks for.

use super::compiled::record::Flags;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// The options that take a value which mlc has no use for.
const WITH_OTHER_VALUE: &str = "-alert -cc -color -dflambda-let -dllib -dllpath -dump-dir -error-style -for-pack \
    -inline -inline-alloc-cost -inline-branch-cost -inline-branch-factor -inline-call-cost -inline-indirect-cost \
    -inline-lifting-benefit -inline-max-depth -inline-max-unroll -inline-prim-cost -inline-toplevel \
    -match-context-rows -plugin -rounds -runtime-variant -save-ir-after -unbox-closures-factor -use-prims -use-runtime \
    -w -warn-error";

/// The options after which the compiler writes no file.
const QUESTIONS: &str = "-config -config-var -depend -help --help -i -v -version --version -vnum -warn-help -where";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Goal {
    Answer,
    Compile,
    Archive,
    Pack,
    /// A plug-in, or an object for a C program.
    Library,
    #[default]
    Executable,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InputKind {
    Interface,
    Implementation,
    /// A compiled unit, a compiled interface or an archive of units.
    Compiled,
    C,
    /// An object or a library for the C linker.
    Native,
}

#[derive(Default)]
pub struct Arguments {
    pub goal: Goal,
    pub output: Option<PathBuf>,
    pub files: Vec<(InputKind, PathBuf)>,
    /// Those of `-I`, as they are written.
    pub folders: Vec<PathBuf>,
    /// Those of `-H`, whose units can be used and not named.
    pub hidden_folders: Vec<PathBuf>,
    pub flags: Flags,
    /// The tree that is compiled is not simply that of the file.
    pub is_rewritten: bool,
    pub interface_suffix: Option<String>,
    pub interface_file: Option<PathBuf>,
    pub links_all: bool,
    /// What `-cclib` and `-ccopt` give the C linker.
    pub c_arguments: Vec<String>,
    /// The C libraries that archives ask for are left out.
    pub skips_autolink: bool,
}

/// The same options that `OCAMLPARAM` sets.
fn inherited() -> Vec<OsString> {
    let mut words = Vec::new();
    let setting = std::env::var("OCAMLPARAM").unwrap_or_default();
    let separator = setting.chars().next().filter(|first| ":|; ".contains(*first)).unwrap_or(',');
    for (name, value) in setting.split(separator).filter_map(|pair| pair.split_once('=')) {
        match name {
            "open" => words.extend(value.split(',').flat_map(|module| ["-open".into(), module.into()])),
            "I" | "pp" | "ppx" | "cclib" | "ccopt" => words.extend([format!("-{name}").into(), value.into()]),
            "linkall" | "noassert" | "nolabels" | "rectypes" | "unsafe" if value == "1" => {
                words.push(format!("-{name}").into());
            }
            _ => {}
        }
    }
    words
}

impl Arguments {
    /// Of a command that is about to run.
    pub fn of_command(words: &[OsString]) -> Arguments {
        Arguments::parse(&[words, &inherited()].concat())
    }

    pub fn parse(words: &[OsString]) -> Arguments {
        let mut arguments = Arguments::default();
        arguments.take(words, true);
        if arguments.files.is_empty() {
            arguments.goal = Goal::Answer;
        }
        arguments
    }

    fn take(&mut self, words: &[OsString], may_expand: bool) {
        let mut words = words.iter().map(OsString::as_os_str);
        while let Some(word) = words.next() {
            if !word.as_bytes().starts_with(b"-") {
                self.add_file(word.as_ref());
                continue;
            }
            let written = word.to_string_lossy();
            let (option, joined) =
                written.split_once('=').map_or((&*written, None), |(name, value)| (name, Some(value)));
            let mut value = || joined.map(OsStr::new).or_else(|| words.next()).unwrap_or_default();
            let text = |value: &OsStr| value.to_string_lossy().into_owned();
            match option {
                "-" => self.add_file(value().as_ref()),
                "-args" | "-args0" => {
                    let end = if option == "-args" { b'\n' } else { 0 };
                    let listed = std::fs::read(value()).ok().filter(|_| may_expand).unwrap_or_default();
                    let listed = listed.strip_suffix(&[end]).unwrap_or(&listed).split(|&byte| byte == end);
                    self.take(&listed.map(|word| OsStr::from_bytes(word).into()).collect::<Vec<_>>(), false);
                }
                "-impl" => self.files.push((InputKind::Implementation, value().into())),
                "-intf" => self.files.push((InputKind::Interface, value().into())),
                "-o" => self.output = Some(value().into()),
                "-I" => self.folders.push(value().into()),
                "-H" => self.hidden_folders.push(value().into()),
                "-open" => self.flags.opened.push(text(value())),
                "-intf-suffix" | "-intf_suffix" => self.interface_suffix = Some(text(value())),
                "-cmi-file" => self.interface_file = Some(value().into()),
                "-cclib" => self.c_arguments.extend(text(value()).split_whitespace().map(String::from)),
                "-ccopt" => self.c_arguments.extend(shlex::split(&text(value())).unwrap_or_default()),
                "-keywords" | "-pp" | "-ppx" => (_, self.is_rewritten) = (value(), true),
                // It is the parser that turns `a.(i)` into `Array.unsafe_get a i`.
                "-unsafe" => self.is_rewritten = true,
                "-nolabels" => self.flags.ignores_labels = true,
                "-labels" | "-modern" => self.flags.ignores_labels = false,
                "-rectypes" => self.flags.has_recursive_types = true,
                "-noassert" => self.flags.skips_assertions = true,
                "-linkall" => self.links_all = true,
                "-noautolink" => self.skips_autolink = true,
                "-stop-after" => self.aim_at(if value() == "parsing" { Goal::Answer } else { Goal::Compile }),
                "-c" => self.aim_at(Goal::Compile),
                "-a" => self.aim_at(Goal::Archive),
                "-pack" => self.aim_at(Goal::Pack),
                "-shared" | "-output-obj" | "-output-complete-obj" => self.aim_at(Goal::Library),
                _ if QUESTIONS.split(' ').any(|known| known == option) => self.aim_at(Goal::Answer),
                _ if WITH_OTHER_VALUE.split(' ').any(|known| known == option) => _ = value(),
                _ => {}
            }
        }
    }

    fn aim_at(&mut self, goal: Goal) {
        if self.goal != Goal::Answer {
            self.goal = goal;
        }
    }

    fn add_file(&mut self, file: &Path) {
        let kind = match file.extension().and_then(OsStr::to_str) {
            Some("ml" | "mlt") => InputKind::Implementation,
            Some("cmx" | "cmxa" | "cmi" | "cmo" | "cma") => InputKind::Compiled,
            Some("c") => InputKind::C,
            _ if file.as_os_str().as_bytes().ends_with(self.suffix_of_interfaces().as_bytes()) => InputKind::Interface,
            _ => InputKind::Native,
        };
        self.files.push((kind, file.into()));
    }

    pub fn suffix_of_interfaces(&self) -> &str {
        self.interface_suffix.as_deref().unwrap_or(".mli")
    }

    pub fn sources(&self) -> impl Iterator<Item = &(InputKind, PathBuf)> {
        self.files.iter().filter(|(kind, _)| matches!(kind, InputKind::Interface | InputKind::Implementation))
    }

    /// The file of this extension that compiling a source writes.
    pub fn product(&self, source: &Path, extension: &str) -> PathBuf {
        self.output.as_deref().filter(|_| self.goal == Goal::Compile).unwrap_or(source).with_extension(extension)
    }

    pub fn executable(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("a.out"))
    }
}

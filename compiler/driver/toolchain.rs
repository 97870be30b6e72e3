//! The C compiler that links a target's programs and compiles their C.

use super::options::Build;
use super::reason;
use super::target::{KNOWN, Target};
use crate::diagnostic::Diagnostic;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const CLANG: &str = "clang-19";
pub const LLD: &str = "-fuse-ld=lld";

pub struct Toolchain {
    program: OsString,
    /// They select the target, and go with every use.
    flags: Vec<OsString>,
    /// They go only with the runtime's sources.
    pub runtime_flags: Vec<&'static str>,
    /// They go only with linking.
    pub link_flags: Vec<&'static str>,
    /// It is the host's own, for which the runtime is already built.
    pub is_default: bool,
}

fn is_on_path(program: &str) -> bool {
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).any(|folder| folder.join(program).is_file())
}

/// A path that no tool can take for an option or a response file.
pub fn as_argument(path: &Path) -> PathBuf {
    Path::new(".").join(path)
}

impl Toolchain {
    /// `MLC_CC` may hold flags after the program.
    fn choose(target: &Target, sysroot: Option<&Path>) -> (Toolchain, bool) {
        let setting = std::env::var("MLC_CC").unwrap_or_default();
        let mut words = setting.split_whitespace().map(OsString::from);
        let chosen = words.next();
        let (is_chosen, mut flags) = (chosen.is_some(), words.collect::<Vec<_>>());
        let program = chosen.unwrap_or_else(|| if target.is_host { "cc" } else { CLANG }.into());
        let mut link_flags = Vec::new();
        if !target.is_host && program.to_string_lossy().contains("clang") {
            flags.insert(0, format!("--target={}", target.triple).into());
            link_flags.extend(
                (!target.is_wasm() && !is_chosen).then_some([LLD, "-Wl,--error-limit=0"]).into_iter().flatten(),
            );
        }
        let sysroot_given = sysroot.is_some();
        if let Some(sysroot) = sysroot.or((target.is_wasm() && !is_chosen).then_some(Path::new("/usr"))) {
            flags.extend(["--sysroot".into(), sysroot.into()]);
        }
        link_flags.extend(match target.triple.as_str() {
            _ if target.is_wasm() => &["-Wl,--gc-sections,--stack-first,-z,stack-size=16777216"][..],
            triple if triple.contains("apple") => &["-Wl,-dead_strip"],
            // Constants share the code's pages, as they do by default off x86, which saves two pages of padding.
            _ => &["-Wl,--gc-sections,-z,now,-z,noseparate-code"],
        });
        let is_default = target.is_host && !is_chosen && !sysroot_given;
        // On WebAssembly, a stub that raises is left by the machine's own exceptions.
        let runtime_flags = if target.is_wasm() { vec!["-fno-PIC", "-mexception-handling"] } else { Vec::new() };
        (Toolchain { program, flags, link_flags, runtime_flags, is_default }, is_chosen || sysroot_given)
    }

    pub fn find(target: &Target, build: &Build) -> Result<Toolchain, Diagnostic> {
        if let Some(sysroot) = build.sysroot.as_ref().filter(|sysroot| !sysroot.is_dir()) {
            return Err(Diagnostic::error(format!(
                "cannot use {} as the sysroot: it is not a folder",
                sysroot.display()
            )));
        }
        let (toolchain, is_custom) = Toolchain::choose(target, build.sysroot.as_deref());
        if is_custom || toolchain.is_installed(target) {
            return Ok(toolchain);
        }
        let error = Diagnostic::error(format!("the C toolchain for {} is not installed", target.triple));
        Err(error.note(match install_line(target) {
            Some(line) => format!("on Debian: {line}"),
            None => "name yours with MLC_CC or `--sysroot`, or stop before linking with `--emit obj`".into(),
        }))
    }

    /// Asks the compiler where the C library's first object is, and its own support library.
    fn is_installed(&self, target: &Target) -> bool {
        if target.is_host {
            return is_on_path("cc");
        }
        // For a system that it has no files for, clang offers the host's.
        let is_tested = KNOWN.iter().any(|known| known.triple == target.triple);
        let finds = |question: &str| {
            let answer = self.run(self.command().arg(question));
            answer.is_ok_and(|(succeeded, path)| {
                succeeded
                    && path.starts_with('/')
                    && (is_tested || path.contains(&target.triple))
                    && Path::new(path.trim_end()).is_file()
            })
        };
        is_on_path("ld.lld-19") && finds("-print-file-name=crt1.o") && finds("-print-libgcc-file-name")
    }

    pub fn sanitises_threads(&self) -> bool {
        let kinds = self.flags.iter().filter_map(|flag| flag.to_str()?.strip_prefix("-fsanitize="));
        kinds.flat_map(|kinds| kinds.split(',')).any(|kind| kind == "thread")
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.flags).env("LC_ALL", "C").stdin(Stdio::null());
        command
    }

    /// Whether the command succeeded, and all that it wrote.
    pub fn run(&self, command: &mut Command) -> Result<(bool, String), Diagnostic> {
        let output = command.output().map_err(|error| {
            Diagnostic::error(format!("cannot run the C compiler {}: {}", self.program.display(), reason(error)))
        })?;
        Ok((output.status.success(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()))
    }

    /// Changes whenever the compiler or its flags do.
    pub fn identity(&self) -> Result<String, Diagnostic> {
        let (_, version) = self.run(self.command().arg("--version"))?;
        Ok(format!("{:?} {:?} {version}", self.program, self.flags))
    }
}

fn install_line(target: &Target) -> Option<String> {
    let known = KNOWN.iter().find(|known| known.triple == target.triple);
    let packages = if target.is_host { "gcc libc6-dev".into() } else { format!("{CLANG} lld-19 {}", known?.packages) };
    Some(format!("sudo apt-get install {packages}"))
}

pub fn list_targets() -> String {
    let line = |target: Target| {
        let state = match (Toolchain::choose(&target, None).0.is_installed(&target), target.is_host) {
            (true, true) => "ready (this machine)".into(),
            (true, false) => "ready".into(),
            (false, _) => format!("not ready: {}", install_line(&target).unwrap_or_default()),
        };
        format!("{:<20}{state}\n", target.triple)
    };
    KNOWN.iter().map(|known| line(Target::named(known.triple))).collect()
}

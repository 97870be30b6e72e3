//! The machines that mlc builds for, and what each cannot do.

use super::options::Build;
use super::toolchain::CLANG;
use crate::diagnostic::Diagnostic;
use crate::source::Symbol;
use crate::{codegen, ir, opt};

/// A tested target.
pub struct Known {
    pub triple: &'static str,
    /// The Debian packages that cross-building needs, beside clang and lld.
    pub packages: &'static str,
}

pub const KNOWN: [Known; 4] = [
    Known { triple: "x86_64-linux-gnu", packages: "libc6-dev-amd64-cross libgcc-12-dev-amd64-cross" },
    Known { triple: "aarch64-linux-gnu", packages: "libc6-dev-arm64-cross libgcc-12-dev-arm64-cross" },
    Known { triple: "riscv64-linux-gnu", packages: "libc6-dev-riscv64-cross libgcc-12-dev-riscv64-cross" },
    Known { triple: WASM, packages: "wasi-libc libclang-rt-19-dev-wasm32" },
];

const WASM: &str = "wasm32-wasi";

/// The other architectures of LLVM's whose words have 64 bits, least significant byte first.
const OTHER_ARCHITECTURES: [&str; 5] = ["powerpc64le", "ppc64le", "loongarch64", "mips64el", "ve"];

const BIG_ENDIAN_ARCHITECTURES: [&str; 8] =
    ["powerpc64", "ppc64", "s390x", "systemz", "sparcv9", "sparc64", "mips64", "aarch64_be"];

pub struct Target {
    pub triple: String,
    pub is_host: bool,
}

/// One spelling for each tested target. Any other triple stays as it is.
fn canonical(triple: &str) -> String {
    let mut words: Vec<&str> = triple.split('-').collect();
    words[0] = match words[0] {
        "amd64" | "x86_64" => "x86_64",
        "arm64" => "aarch64",
        "riscv64gc" => "riscv64",
        other => other,
    };
    match words[..] {
        [machine, "unknown" | "pc" | "none", "linux"]
        | [machine, "unknown" | "pc" | "none", "linux", "gnu"]
        | [machine, "linux"] => {
            format!("{machine}-linux-gnu")
        }
        ["wasm32", "wasi" | "wasip1"] | ["wasm32", "unknown", "wasi" | "wasip1"] => WASM.into(),
        _ => words.join("-"),
    }
}

/// Why a triple cannot work.
fn objection(triple: &str) -> Option<&'static str> {
    let machine = triple.split('-').next().unwrap_or_default();
    let is_known = KNOWN.iter().any(|known| known.triple.split('-').next() == Some(machine));
    if triple == WASM {
        None
    } else if machine.starts_with("wasm") {
        Some("of WebAssembly, mlc supports only wasm32-wasi")
    } else if BIG_ENDIAN_ARCHITECTURES.contains(&machine) {
        Some("it is big-endian, and mlc lays values out little-endian")
    } else if !is_known && !OTHER_ARCHITECTURES.contains(&machine) {
        Some("it is not a 64-bit architecture that LLVM knows")
    } else if triple.ends_with("x32") || triple.ends_with("ilp32") || triple.ends_with("n32") {
        Some("its pointers have 32 bits, and mlc needs 64")
    } else if !triple.contains('-') {
        Some("a triple also names a system, as in aarch64-linux-gnu")
    } else {
        None
    }
}

/// LLVM has no way to ask, and answers a wrong name by printing or aborting. So another mlc tries it first.
fn knows_cpu(triple: &str, cpu: &str) -> bool {
    let trial =
        std::env::current_exe().and_then(|mlc| std::process::Command::new(mlc).args(["try-cpu", triple, cpu]).output());
    trial.map_or(true, |trial| trial.status.success() && trial.stderr.is_empty())
}

/// The objects of a program that does nothing.
pub fn empty_program(triple: &str, cpu: Option<&str>, threads: bool) -> Result<Vec<Vec<u8>>, Diagnostic> {
    let mut builder = ir::Builder::default();
    let entry = builder.declare(Symbol::new("main"));
    builder.begin_function(entry, &[]);
    builder.end_function(ir::Atom::UNIT);
    let mut program = builder.finish(entry);
    program.modes.threads = threads;
    let (triple, cpu, format) = (triple.into(), cpu.map(String::from), codegen::Format::Object);
    let locate = &|_| unreachable!("an empty program has no places");
    let options =
        codegen::Options { triple, cpu, level: 0, format, may_split: false, cache: None, debug: false, locate };
    opt::run(&mut program, &opt::Options::default())
        .and_then(|_| codegen::emit(&program, &options))
        .map_err(Diagnostic::error)
}

impl Target {
    pub fn named(triple: &str) -> Target {
        let triple = canonical(triple);
        Target { is_host: triple == canonical(&codegen::host_triple()), triple }
    }

    pub fn new(build: &Build) -> Result<Target, Diagnostic> {
        let target = Target::named(&build.target.clone().unwrap_or_else(codegen::host_triple));
        if let Some(why) = objection(&target.triple) {
            let error = Diagnostic::error(format!("cannot build for `{}`: {why}", target.triple));
            return Err(error.note("`mlc targets` lists the tested targets"));
        }
        if !target.is_host && build.cpu.as_deref() == Some("native") {
            return Err(Diagnostic::error(format!(
                "`--cpu native` means this machine's processor, which is not {}",
                target.triple
            )));
        }
        match build.cpu.as_deref() {
            Some(cpu) if cpu != "native" && !knows_cpu(&target.triple, cpu) => {
                Err(Diagnostic::error(format!("LLVM knows no processor `{cpu}` for {}", target.triple))
                    .note(format!("`{CLANG} --target={} --print-supported-cpus` lists them", target.triple)))
            }
            _ => Ok(target),
        }
    }

    /// Whether the runtime has the assembly for it.
    pub fn switches_stacks(&self) -> bool {
        ["x86_64", "aarch64", "riscv64"].iter().any(|architecture| self.triple.starts_with(architecture))
    }

    pub fn is_wasm(&self) -> bool {
        self.triple == WASM
    }

    /// Looks only at what the optimised program can still reach.
    pub fn refuse_unsupported(&self, program: &ir::Program) -> Result<(), Diagnostic> {
        let needs = program.externals.iter().filter_map(ir::External::needs).filter(|_| self.is_wasm());
        let mut lacking = needs.filter_map(|facility| match facility {
            ir::Facility::Fibers => None,
            ir::Facility::Processes => Some("child processes"),
            ir::Facility::Threads => Some("threads and domains"),
        });
        let Some(what) = lacking.next() else { return Ok(()) };
        Err(Diagnostic::error(format!("{what} are not supported on {WASM}, and this program can reach them")))
    }
}

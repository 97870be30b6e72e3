//! What differs between machines.

use crate::ir::layout;
use inkwell::OptimizationLevel;
use inkwell::targets::{self, CodeModel, InitializationConfig, RelocMode, TargetMachine, TargetTriple};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Architecture {
    X86,
    Arm,
    RiscV,
    Wasm,
    Other,
}

pub struct Target {
    pub architecture: Architecture,
    triple: String,
    cpu: String,
    features: String,
}

/// How many words a call passes and gives back in registers. Past these counts LLVM would use the
/// stack, where a tail call can put nothing, so the rest go through the spill area.
pub struct Registers {
    pub integers: usize,
    pub floats: usize,
    pub integer_results: usize,
    pub float_results: usize,
    pub results: usize,
}

pub fn host_triple() -> String {
    TargetMachine::get_default_triple().as_str().to_string_lossy().into_owned()
}

impl Target {
    pub fn new(triple: &str, cpu: Option<&str>) -> Result<Target, String> {
        targets::Target::initialize_all(&InitializationConfig {
            disassembler: false,
            ..InitializationConfig::default()
        });
        let (architecture, baseline, features) = match triple.split('-').next() {
            Some("x86_64") => (Architecture::X86, "x86-64", ""),
            Some("aarch64" | "arm64") => (Architecture::Arm, "generic", "+neon"),
            Some("riscv64" | "riscv64gc") => (Architecture::RiscV, "generic-rv64", "+m,+a,+f,+d,+c"),
            Some("wasm32") => (Architecture::Wasm, "generic", "+tail-call,+bulk-memory,+nontrapping-fptoint"),
            _ => (Architecture::Other, "", ""),
        };
        let (cpu, features) = match cpu {
            Some("native") => {
                (TargetMachine::get_host_cpu_name().to_string(), TargetMachine::get_host_cpu_features().to_string())
            }
            _ => (cpu.unwrap_or(baseline).into(), features.into()),
        };
        let triple =
            TargetMachine::normalize_triple(&TargetTriple::create(triple)).as_str().to_string_lossy().into_owned();
        Ok(Target { architecture, triple, cpu, features })
    }

    pub fn description(&self) -> [&str; 3] {
        [&self.triple, &self.cpu, &self.features]
    }

    pub fn machine(&self, level: u8) -> Result<TargetMachine, String> {
        let triple = TargetTriple::create(&self.triple);
        let target = targets::Target::from_triple(&triple).map_err(|error| error.to_string())?;
        let level = match level {
            0 => OptimizationLevel::None,
            1 => OptimizationLevel::Less,
            2 => OptimizationLevel::Default,
            _ => OptimizationLevel::Aggressive,
        };
        let relocation = if self.architecture == Architecture::Wasm { RelocMode::Static } else { RelocMode::PIC };
        (target.create_target_machine(&triple, &self.cpu, &self.features, level, relocation, CodeModel::Default))
            .ok_or_else(|| format!("LLVM cannot generate code for {}", self.triple))
    }

    pub fn nursery_reserve(&self) -> i64 {
        if self.architecture == Architecture::Wasm {
            layout::WASM_NURSERY_RESERVE
        } else {
            layout::NATIVE_NURSERY_RESERVE
        }
    }

    /// LLVM's number for `preserve_none` or for `fastcc`. On AArch64, LLVM 19's unoptimised code
    /// passes the arguments of the first in other registers than its optimised code does.
    pub fn calling_convention(&self) -> u32 {
        if self.architecture == Architecture::X86 { 21 } else { 8 }
    }

    pub fn registers(&self) -> Registers {
        let (integers, floats, integer_results, float_results, results) = match self.architecture {
            Architecture::X86 => (11, 8, 3, 2, 5),
            Architecture::Arm => (8, 8, 5, 4, 8),
            Architecture::RiscV => (12, 8, 2, 2, 2),
            Architecture::Wasm => (12, 8, 1, 1, 1),
            Architecture::Other => (4, 0, 1, 1, 1),
        };
        Registers { integers, floats, integer_results, float_results, results }
    }

    /// The stack pointer's name, where the runtime manages the stack.
    pub fn stack_pointer(&self) -> Option<&'static str> {
        match self.architecture {
            _ if ["darwin", "macos", "windows"].iter().any(|system| self.triple.contains(system)) => None,
            Architecture::X86 => Some("rsp"),
            Architecture::Arm | Architecture::RiscV => Some("sp"),
            Architecture::Wasm | Architecture::Other => None,
        }
    }
}

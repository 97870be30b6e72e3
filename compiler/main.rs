//! The `mlc` command.

mod codegen;
mod diagnostic;
mod driver;
mod ir;
mod lower;
mod opt;
mod patterns;
mod source;
mod syntax;
mod types;
mod typing;
mod warn;

use clap::Parser;
use std::process::ExitCode;

/// Trees are dropped by recursion, which cannot grow the stack as it goes.
const STACK_BYTES: usize = 256 << 20;

/// It replaces C's `malloc` too, of which LLVM makes heavy use.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let line = match driver::options::CommandLine::try_parse() {
        Ok(line) => line,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(u8::from(error.use_stderr()));
        }
    };
    driver::fault::report_faults();
    let run = std::panic::AssertUnwindSafe(|| stacker::grow(STACK_BYTES, || driver::main(line)));
    std::panic::catch_unwind(run).unwrap_or(ExitCode::from(driver::fault::INTERNAL_ERROR))
}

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

/// `EX_SOFTWARE`: the fault is mlc's, not the program's.
const INTERNAL_ERROR: u8 = 70;

fn main() -> ExitCode {
    let line = match driver::options::CommandLine::try_parse() {
        Ok(line) => line,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(u8::from(error.use_stderr()));
        }
    };
    std::panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(|place| format!(" ({place})")).unwrap_or_default();
        eprintln!("error: internal error: {}{place}", panic.payload_as_str().unwrap_or("no message"));
        eprintln!(
            "This is a fault in mlc {}. Please report it, with the program that caused it.",
            env!("CARGO_PKG_VERSION")
        );
        if std::env::var_os("RUST_BACKTRACE").is_some() {
            eprintln!("{}", std::backtrace::Backtrace::force_capture());
        }
    }));
    let run = std::panic::AssertUnwindSafe(|| stacker::grow(STACK_BYTES, || driver::main(line)));
    std::panic::catch_unwind(run).unwrap_or(ExitCode::from(INTERNAL_ERROR))
}

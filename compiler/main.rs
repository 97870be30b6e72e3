//! The `mlc` command.

mod diagnostic;
mod ir;
mod source;
mod syntax;
mod types;
mod typing;

fn main() {}

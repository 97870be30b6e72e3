//! The `mlc` command.

mod diagnostic;
mod source;
mod syntax;

fn main() {}

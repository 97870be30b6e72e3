//! The `mlc` command.

mod diagnostic;
mod source;

fn main() {}

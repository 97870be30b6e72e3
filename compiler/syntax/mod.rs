//! Text to tokens to the syntax tree.

pub mod ast;

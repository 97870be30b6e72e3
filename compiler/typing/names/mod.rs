//! What is in scope, and what a name stands for.

pub mod left_out;
pub mod lookup;
pub mod scope;
mod stdlib;

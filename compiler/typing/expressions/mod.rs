//! Expressions and the bindings of values, a file for each kind of syntax.

pub mod apply;
pub mod binding;
pub mod expr;
pub mod format;
pub mod function;
pub mod loops;
pub mod record;
pub mod recursion;
pub mod value;

//! Patterns and the cases that they start.

pub mod cases;
pub mod pattern;
pub mod refute;
pub mod tags;

//! Wording an error, guessing what was meant, and going on after it.

pub mod faulty;
pub mod hint;
pub mod report;

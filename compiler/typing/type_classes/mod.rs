//! Type classes: their declarations and instances, and the dictionaries that each use needs.

pub mod aliases;
pub mod class;
pub mod derive;
pub mod instance;
pub mod quantify;
pub mod solve;

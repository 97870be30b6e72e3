//! Types, declarations and signatures, and the operations on them.

mod layout;

pub use layout::*;

//! Structures, signatures, functors and packages, and whether one meets another.

pub mod constrain;
pub mod include;
pub mod include_type;
pub mod module;
pub mod package;
pub mod recursive_module;
pub mod signature;
pub mod structure;

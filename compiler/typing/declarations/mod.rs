//! Written types, and the declarations of types, exceptions and externals.

pub mod annotation;
pub mod declare;
pub mod external;
pub mod wellformed;

//! What mlc adds to OCaml: type classes, open records, checked effects and loops. OCaml's own handlers and loops
//! share their code.

pub mod class;
pub mod derive;
pub mod direct;
pub mod effect;
pub mod loops;
pub mod row;

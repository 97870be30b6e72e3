//! The numbers that compiled code and the runtime must agree on, which `build.rs` takes from `runtime-c/layout.h`.
#![allow(dead_code, unused_parens, reason = "they are written for C, which uses them all")]

include!(concat!(env!("OUT_DIR"), "/layout.rs"));

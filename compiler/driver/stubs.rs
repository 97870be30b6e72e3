//! Tells C stubs, which are written on OCaml's headers, from plain C functions, which cost less to call.

use super::link::Native;
use crate::ir::{CType, Program};
use std::collections::BTreeSet;

fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

pub fn includes_headers(source: &[u8]) -> bool {
    let is_include = |line: &&[u8]| line.trim_ascii_start().starts_with(b"#") && contains(line, b"include");
    source.split(|&byte| byte == b'\n').filter(is_include).any(|line| contains(line, b"caml/"))
}

/// A stub takes a string as a `value`, which on WebAssembly is wider than the pointer that a plain function takes.
pub fn pass_strings_as_values(program: &mut Program, object: &[u8]) {
    let named = program.externals.iter_mut().filter(|external| contains(object, external.name.as_str().as_bytes()));
    for param in named.flat_map(|external| &mut external.params).filter(|param| **param == CType::Bytes) {
        *param = CType::Value;
    }
}

fn names(native: &Native, word: &[u8]) -> Option<bool> {
    match native {
        Native::Object(object) => Some(contains(object, word)),
        Native::Argument(path) => std::fs::read(path).ok().map(|file| contains(&file, word)),
    }
}

pub fn may_start_threads(native: &Native) -> bool {
    names(native, b"caml_c_thread_register") == Some(true)
}

/// Such C may look for the program's own symbols, which `ocamlopt` always exports.
pub fn looks_up_symbols(native: &Native) -> bool {
    [b"dlsym".as_slice(), b"dlopen"].iter().any(|word| names(native, word) == Some(true))
}

/// C that names nothing of OCaml's runtime can neither raise nor collect. A library that is given by name might.
pub fn may_use_runtime(native: &Native) -> bool {
    names(native, b"caml_") != Some(false)
}

/// `foreign` are the functions that neither the runtime nor the C library defines.
pub fn mark(program: &mut Program, foreign: &BTreeSet<&str>) {
    for external in program.externals.iter_mut().filter(|external| !external.noalloc) {
        if foreign.contains(external.name.as_str()) {
            (external.is_stub, external.calls_back) = (true, true);
        }
    }
}

//! Names in OCaml's library that mlc's leaves out. docs/library.md lists them.

use super::prelude::*;

const LEFT_OUT: [(&str, &str); 8] = [
    ("input_value", "marshalling"),
    ("output_value", "marshalling"),
    ("do_domain_local_at_exit", "parallel domains"),
    ("Format.make_synchronized_formatter", "parallel domains"),
    ("Format.synchronized_formatter_of_out_channel", "parallel domains"),
    ("Gc.Memprof", "memory profiling"),
    ("Obj.Ephemeron", "ephemerons"),
    ("Obj.add_offset", "pointers into a block"),
];

/// The error for an unbound name, if OCaml has it.
pub(super) fn refusal(name: &str, span: Span) -> Option<Diagnostic> {
    let (_, purpose) = LEFT_OUT.iter().find(|(known, _)| *known == name.trim_start_matches("Stdlib."))?;
    Some(Diagnostic::error(format!("`{name}` is not supported")).at(span, format!("mlc does not support {purpose}")))
}

/// What to add about an unbound name in a module that the library has only part of.
pub(super) fn note(name: &str) -> Option<String> {
    let note = "of `Unix`, all but the clock, files, folders, environment and child processes is not supported";
    name.starts_with("Unix.").then(|| note.into())
}

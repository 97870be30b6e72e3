//! Names in OCaml's library that mlc's leaves out. docs/library.md lists them.

use crate::typing::prelude::*;

/// A module, what is missing from it, and the names. A last `*` stands for any ending.
const LEFT_OUT: [(&str, &str, &str); 6] = [
    ("Gc", "memory profiling", "Memprof"),
    ("Runtime_events", "tracing", "start path pause resume cursor create_cursor free_cursor read_poll"),
    ("Runtime_events", "tracing", "Callbacks Timestamp lifecycle* runtime_* EV_*"),
    ("CamlinternalOO", "OCaml's own representation of classes", "*"),
    ("Obj", "pointers into a block", "add_offset"),
    ("CamlinternalFormat", "this part of OCaml's machinery for formats", "*"),
];

impl Typer {
    /// The error for an unbound name, if OCaml has it in a module that it was looked for in.
    pub fn refusal(&mut self, name: &ast::LongIdent, span: Span) -> Option<Diagnostic> {
        let last = name.last().as_str();
        let fits = |known: &str| known.strip_suffix('*').map_or(known == last, |start| last.starts_with(start));
        let prefix = match name {
            ast::LongIdent::Dot(prefix, _) => self.find_module(prefix, span).map(|path| self.pool.canonical(path)),
            _ => None,
        };
        let (_, purpose, _) =
            LEFT_OUT.iter().filter(|(.., names)| names.split(' ').any(fits)).find(|(module, ..)| {
                let Some(&unit) = self.library.get(&Symbol::new(module)) else { return false };
                prefix.map_or_else(
                    || self.pool.components(unit).is_some_and(|all| self.scope.has_opened(&all)),
                    |prefix| prefix == unit,
                )
            })?;
        Some(
            Diagnostic::error(format!("`{name}` is not supported")).at(span, format!("mlc does not support {purpose}")),
        )
    }
}

//! What OCaml's `.cmi`, `.cmx` and `.cmxa` files say of their units.

use super::record::{self, Import};
use crate::diagnostic::Diagnostic;
use crate::driver::io_error;
use crate::syntax::marshal::{self, Value};
use std::path::{Path, PathBuf};

/// Each is followed by three digits for the version.
const INTERFACE: &[u8] = b"Caml1999I";
const VERSION: &[u8] = b"035";

#[derive(Clone)]
pub struct Header {
    pub name: String,
    /// That of the `.cmx` or the `.cmi`.
    pub digest: Vec<u8>,
    /// All but the unit itself.
    pub imports: Vec<Import>,
    /// The units whose code it needs.
    pub requires: Vec<String>,
    pub is_always_linked: bool,
}

pub struct Artefact {
    pub path: PathBuf,
    pub is_archive: bool,
    pub headers: Vec<Header>,
    pub records: Vec<record::Unit>,
    /// What an archive asks of the C linker.
    pub c_arguments: Vec<String>,
}

pub fn imports(list: Value) -> Vec<Import> {
    let import = |pair: Value| Import {
        name: pair.field(0).text().into(),
        digest: pair.field(1).option().map(|digest| digest.bytes().into()),
        is_visible: true,
    };
    list.list().map(import).collect()
}

fn header(unit: Value, digest: &[u8]) -> Header {
    let name = unit.field(0).text().into_owned();
    Header {
        digest: digest.into(),
        imports: imports(unit.field(3)).into_iter().filter(|import| import.name != name).collect(),
        requires: imports(unit.field(4)).into_iter().map(|import| import.name).collect(),
        is_always_linked: unit.field(9).int() != 0,
        name,
    }
}

fn interface_header(contents: &[u8]) -> Option<Header> {
    let (graph, _) = marshal::read(marshal::skip(contents)?)?;
    let mut imports = imports(graph.root());
    let own = (!imports.is_empty()).then(|| imports.remove(0))?;
    imports.retain(|import| import.name != own.name);
    graph.vouch(Header { name: own.name, digest: own.digest?, imports, requires: Vec::new(), is_always_linked: false })
}

impl Artefact {
    pub fn read(path: &Path) -> Result<Artefact, Diagnostic> {
        let bytes = std::fs::read(path).map_err(|error| io_error("read", path, error))?;
        let (headers, c_arguments, records) = (Vec::new(), Vec::new(), record::find(path, &bytes)?.unwrap_or_default());
        let artefact = Artefact { path: path.into(), is_archive: false, headers, records, c_arguments };
        artefact.filled_from(&bytes).ok_or_else(|| {
            Diagnostic::error(format!("cannot read {}: OCaml 5.3 did not make it, or it is damaged", path.display()))
        })
    }

    fn filled_from(mut self, bytes: &[u8]) -> Option<Artefact> {
        let (kind, rest) = bytes.split_at_checked(INTERFACE.len())?;
        let contents = rest.strip_prefix(VERSION)?;
        if kind == INTERFACE {
            self.headers.push(interface_header(contents)?);
            return Some(self);
        }
        let (graph, rest) = marshal::read(contents)?;
        let root = graph.root();
        // The letter is in lower case under flambda.
        match kind.last()?.to_ascii_uppercase() {
            b'Y' => self.headers.push(header(root, rest.get(..16)?)),
            b'Z' => {
                self.is_archive = true;
                self.headers.extend(root.field(0).list().map(|pair| header(pair.field(0), pair.field(1).bytes())));
                let origin = self.path.parent().unwrap_or(Path::new(".")).to_string_lossy();
                // Both lists have the last first. The objects are words, and the options are shell text.
                let [objects, options] =
                    [1, 2].map(|field| root.field(field).list().map(Value::text).collect::<Vec<_>>());
                self.c_arguments.extend(objects.iter().rev().map(|word| word.to_string()));
                let options = options.iter().rev().flat_map(|text| shlex::split(text).unwrap_or_default());
                self.c_arguments.extend(options.map(|word| word.replace("$CAMLORIGIN", &origin)));
            }
            _ => return None,
        }
        graph.vouch(self)
    }
}

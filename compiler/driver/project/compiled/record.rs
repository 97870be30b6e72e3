//! What mlc leaves at the end of an artefact, where neither OCaml nor the system looks. A record therefore goes
//! wherever its artefact is cached, copied or installed.
//!
//! The file ends with the record, its length in eight bytes, [`VERSION`] in four, and [`MARK`].

use crate::diagnostic::Diagnostic;
use crate::driver::io_error;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Rises with every change to the types of this file. Installed libraries keep their records, so prefer to go on
/// reading the older ones.
const VERSION: u32 = 1;
const MARK: &[u8; 8] = b"mlc-unit";

/// The options that change what a source means.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Flags {
    pub opened: Vec<String>,
    pub ignores_labels: bool,
    pub has_recursive_types: bool,
    pub skips_assertions: bool,
}

/// A unit that a source was compiled against.
#[derive(Clone, Serialize, Deserialize)]
pub struct Import {
    pub name: String,
    /// That of its interface. It is `None` if the source only makes an alias of it.
    pub digest: Option<Vec<u8>>,
    /// False if the source would mean the module of `Stdlib` by this name.
    pub is_visible: bool,
}

/// A `.ml` or `.mli` as the compiler saw it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Source {
    pub file: String,
    /// Its text, or the tree that a preprocessor made of it.
    pub contents: Vec<u8>,
    pub flags: Flags,
    pub imports: Vec<Import>,
    /// Where the compiler looked for the imports.
    pub folders: Vec<PathBuf>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Body {
    Source(Source),
    /// The members of a pack, in order.
    Pack(Vec<Unit>),
}

/// A `.cmi`, a `.cmx` and a `.cmxa` each have a list of these.
#[derive(Clone, Serialize, Deserialize)]
pub struct Unit {
    pub name: String,
    pub interface: Option<Source>,
    pub body: Option<Body>,
}

/// The record of an executable that `ocamlopt` linked, and that mlc is to link again.
#[derive(Serialize, Deserialize)]
pub struct Link {
    pub arguments: Vec<OsString>,
}

/// The record of a C object: the same file compiled for the target, or why it cannot be.
pub type TargetObject = Result<Vec<u8>, String>;

pub fn append(artefact: &Path, record: &impl Serialize) -> Result<(), Diagnostic> {
    let written = postcard::to_stdvec(record).map_err(std::io::Error::other).and_then(|mut bytes| {
        bytes.extend([&(bytes.len() as u64).to_le_bytes()[..], &VERSION.to_le_bytes(), MARK].concat());
        std::fs::OpenOptions::new().append(true).open(artefact)?.write_all(&bytes)
    });
    written.map_err(|error| io_error("add a record to", artefact, error))
}

/// The record in the `bytes` of an artefact, if it has one.
pub fn find<T: DeserializeOwned>(artefact: &Path, bytes: &[u8]) -> Result<Option<T>, Diagnostic> {
    let Some((rest, version)) = bytes.strip_suffix(MARK).and_then(<[u8]>::split_last_chunk) else { return Ok(None) };
    let (name, version) = (artefact.display(), u32::from_le_bytes(*version));
    let advice = "build it again under this mlc: clean the project, or install its library again with `mlc build --`";
    if version != VERSION {
        let message = format!("{name} has a record of version {version}, and this mlc reads version {VERSION}");
        return Err(Diagnostic::error(message).note(advice));
    }
    let record = rest.split_last_chunk().and_then(|(rest, length)| {
        postcard::from_bytes(&rest[rest.len().checked_sub(u64::from_le_bytes(*length).try_into().ok()?)?..]).ok()
    });
    record.map(Some).ok_or_else(|| Diagnostic::error(format!("{name} has a damaged record")).note(advice))
}

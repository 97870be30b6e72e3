//! What is known of the editor: what it can take, which documents it has open, and how it names their places.

use super::analysis::Analysis;
use super::docs::markdown;
use super::text::{Encoding, Lines, path_of, uri_of};
use crate::driver::{cache, origin};
use crate::source::stable_hash;
use crate::source::{FileId, Span};
use lsp_types::{ClientCapabilities, Location, MarkupContent, MarkupKind, Range, Uri};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// Under mlc's cache, the copies of sources that have no file. The number changes if their layout does.
const COPIES: &str = "sources-1";

pub struct Document {
    pub uri: Uri,
    pub version: i32,
}

#[derive(Default)]
pub struct Client {
    pub encoding: Encoding,
    pub lacks_markdown: bool,
    pub has_nested_symbols: bool,
    pub documents: BTreeMap<PathBuf, Document>,
}

/// The file that a document stands for. One that is no `.ml` or `.mli`, such as a script or a buffer that was never
/// saved, is taken for a `.ml`. A lexer, a parser or one of dune's files stands for none.
pub fn file_of(uri: &Uri) -> Option<PathBuf> {
    let path = path_of(uri).filter(|path| path.file_name().is_some()).unwrap_or_else(|| {
        let extension = if uri.as_str().ends_with(".mli") { "mli" } else { "ml" };
        format!("/dev/null/{:x}/untitled.{extension}", stable_hash(uri.as_str())).into()
    });
    match path.extension().or(path.file_name())?.to_str() {
        Some("ml" | "mli") => Some(path),
        Some("mll" | "mly" | "dune" | "dune-project" | "dune-workspace" | "opam") => None,
        _ => Some(path.with_added_extension("ml")),
    }
}

pub fn is_copy(file: &Path) -> bool {
    cache::folder().is_some_and(|cache| file.starts_with(cache.join(COPIES)))
}

/// A file that the editor can open to read this text.
fn copy(name: &Path, text: &[u8]) -> Option<PathBuf> {
    let folder = cache::folder()?.join(COPIES).join(format!("{:016x}", stable_hash(text)));
    let path = folder.join(name.file_name()?);
    if !path.is_file() {
        std::fs::create_dir_all(&folder).ok()?;
        let file = tempfile::NamedTempFile::new_in(&folder).ok()?;
        std::fs::write(file.path(), text).ok()?;
        std::fs::set_permissions(file.path(), std::fs::Permissions::from_mode(0o444)).ok()?;
        file.persist(&path).ok()?;
    }
    Some(path)
}

impl Client {
    pub fn new(capabilities: &ClientCapabilities) -> Client {
        let encodings = capabilities.general.as_ref().and_then(|general| general.position_encodings.as_deref());
        let text = capabilities.text_document.as_ref();
        let formats = text.and_then(|text| text.hover.as_ref()?.content_format.as_ref());
        let nests = text.and_then(|text| text.document_symbol.as_ref()?.hierarchical_document_symbol_support);
        Client {
            encoding: Encoding::agree(encodings.unwrap_or_default()),
            lacks_markdown: formats.is_some_and(|formats| !formats.contains(&MarkupKind::Markdown)),
            has_nested_symbols: nests == Some(true),
            documents: BTreeMap::new(),
        }
    }

    pub fn uri(&self, file: &Path) -> Option<Uri> {
        self.documents.get(file).map(|document| document.uri.clone()).or_else(|| uri_of(file))
    }

    pub fn lines<'a>(&self, analysis: &'a Analysis, file: FileId) -> Lines<'a> {
        let unsaved = analysis.workspace.disk.unsaved(analysis.path(file));
        Lines::new(unsaved.map_or(analysis.sources.text(file), str::as_bytes), self.encoding)
    }

    pub fn range(&self, analysis: &Analysis, span: Span) -> Range {
        self.lines(analysis, span.file).range(span.start, span.end)
    }

    /// A place in generated code is moved to what it was generated from. One that no text can be found for is left out.
    pub fn locations(&self, analysis: &mut Analysis, spans: impl IntoIterator<Item = Span>) -> Vec<Location> {
        let mut moved = |span: Span| match analysis.owner(span.file) {
            Some(index) if !analysis.own(index).is_generated => Some(span),
            _ => origin::original(span, &mut analysis.sources).or(analysis.sources.has_text(span.file).then_some(span)),
        };
        let spans: Vec<_> = spans.into_iter().filter_map(&mut moved).collect();
        let mut files = FxHashMap::default();
        let locate = |span: Span| {
            let (uri, lines) = files.entry(span.file).or_insert_with(|| {
                let path = analysis.path(span.file);
                let is_there = path.is_absolute() && (self.documents.contains_key(path) || path.is_file());
                let path = if is_there { Some(path.into()) } else { copy(path, analysis.sources.text(span.file)) };
                (path.and_then(|path| self.uri(&path)), self.lines(analysis, span.file))
            });
            Some(Location::new(uri.clone()?, lines.range(span.start, span.end)))
        };
        spans.into_iter().filter_map(locate).collect()
    }

    /// Pieces of source, and then a doc comment.
    pub fn markup(&self, code: &[String], doc: Option<String>) -> MarkupContent {
        let (kind, parts): (_, Vec<_>) = if self.lacks_markdown {
            (MarkupKind::PlainText, code.iter().cloned().chain(doc).collect())
        } else {
            let blocks = code.iter().map(|code| format!("```ocaml\n{code}\n```"));
            (MarkupKind::Markdown, blocks.chain(doc.as_deref().map(markdown)).collect())
        };
        MarkupContent { kind, value: parts.join("\n\n") }
    }
}

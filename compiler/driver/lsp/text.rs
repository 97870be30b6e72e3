//! The protocol's ways of naming a place: lines and characters for offsets, and URIs for paths.

use lsp_types::{Position, PositionEncodingKind, Range, TextDocumentContentChangeEvent, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// What the characters of a position count.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The client's first choice.
    pub fn agree(offered: &[PositionEncodingKind]) -> Encoding {
        let all = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];
        offered.iter().find_map(|kind| all.into_iter().find(|known| known.kind() == *kind)).unwrap_or_default()
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
            Encoding::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    /// The bytes and the units of each character. A byte that is not UTF-8 is one.
    fn widths(self, text: &[u8]) -> impl Iterator<Item = (usize, usize)> {
        let units = move |letter: char| match self {
            Encoding::Utf8 => letter.len_utf8(),
            Encoding::Utf16 => letter.len_utf16(),
            Encoding::Utf32 => 1,
        };
        text.utf8_chunks().flat_map(move |chunk| {
            let letters = chunk.valid().chars().map(move |letter| (letter.len_utf8(), units(letter)));
            letters.chain(chunk.invalid().iter().map(|_| (1, 1)))
        })
    }
}

/// A text, and where its lines start. A line ends with LF, CRLF or CR.
pub struct Lines<'a> {
    text: &'a [u8],
    starts: Vec<usize>,
    encoding: Encoding,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a [u8], encoding: Encoding) -> Lines<'a> {
        let mut starts = vec![0];
        for (at, byte) in text.iter().enumerate() {
            if *byte == b'\n' || *byte == b'\r' && text.get(at + 1) != Some(&b'\n') {
                starts.push(at + 1);
            }
        }
        Lines { text, starts, encoding }
    }

    /// A position past the end of its line, or of the text, is at that end. One inside a character is at its start.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return self.text.len() };
        let line = self.text[start..].split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        let (mut offset, mut left) = (start, position.character as usize);
        for (bytes, units) in self.encoding.widths(line) {
            let Some(rest) = left.checked_sub(units) else { break };
            (offset, left) = (offset + bytes, rest);
        }
        offset
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = self.text.len().min(offset as usize);
        let line = self.starts.partition_point(|start| *start <= offset) - 1;
        let units: usize = self.encoding.widths(&self.text[self.starts[line]..offset]).map(|(_, units)| units).sum();
        Position::new(line as u32, units as u32)
    }

    pub fn range(&self, start: u32, end: u32) -> Range {
        Range::new(self.position(start), self.position(end.max(start)))
    }
}

pub fn apply(text: &mut String, change: TextDocumentContentChangeEvent, encoding: Encoding) {
    let Some(range) = change.range else { return *text = change.text };
    let lines = Lines::new(text.as_bytes(), encoding);
    let [start, end] = [range.start, range.end].map(|position| lines.offset(position));
    text.replace_range(start.min(end)..start.max(end), &change.text);
}

/// `None` unless it names a file.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.as_str().eq_ignore_ascii_case("file"))?;
    let path = PathBuf::from(OsString::from_vec(percent_decode_str(uri.path().as_str()).collect()));
    Some(crate::driver::project::dune::normal(&path))
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    format!("file://{}", percent_encode(path.as_os_str().as_bytes(), ESCAPED)).parse().ok()
}

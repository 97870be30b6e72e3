//! The text of the files of one program, and the line and column of a place in them.

use super::{FileId, Span, Symbol};
use std::sync::OnceLock;

/// `# 12 "file.mll"`: the line that starts at `offset` claims to be that one.
#[derive(Clone, Copy, Debug)]
pub struct LineDirective {
    pub offset: u32,
    pub line: u32,
    pub file: Symbol,
}

/// A place as a program sees it, in `__LOC__` or `Assert_failure`. Lines count from 1, and columns, in bytes, from 0.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub file: Symbol,
    pub line: u32,
    pub column: u32,
}

/// One end of a place in a tree that a preprocessor wrote.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub position: Position,
    /// In the text that the preprocessor read.
    pub offset: u32,
}

struct File {
    name: Symbol,
    text: Vec<u8>,
    line_starts: OnceLock<Vec<u32>>,
    directives: Vec<LineDirective>,
    /// Not empty if the file is a tree. It then has no text, and its spans hold indices into this.
    points: Vec<Point>,
}

#[derive(Default)]
pub struct SourceMap {
    files: Vec<File>,
}

impl SourceMap {
    pub fn add(&mut self, name: &str, text: Vec<u8>) -> FileId {
        let (line_starts, directives, points) = Default::default();
        self.files.push(File { name: Symbol::new(name), text, line_starts, directives, points });
        FileId(self.files.len() as u32 - 1)
    }

    /// Places in the old text mean nothing afterwards.
    pub fn replace(&mut self, file: FileId, text: Vec<u8>) {
        let (file, (line_starts, directives, points)) = (&mut self.files[file.0 as usize], Default::default());
        *file = File { name: file.name, text, line_starts, directives, points };
    }

    pub fn set_directives(&mut self, file: FileId, directives: Vec<LineDirective>) {
        self.files[file.0 as usize].directives = directives;
    }

    pub fn set_points(&mut self, file: FileId, points: Vec<Point>) {
        self.files[file.0 as usize].points = points;
    }

    pub fn has_text(&self, file: FileId) -> bool {
        self.files[file.0 as usize].points.is_empty()
    }

    /// The latest file of this name that is as its author wrote it.
    pub fn find_text(&self, name: Symbol) -> Option<FileId> {
        let is_original = |file: &File| file.name == name && file.points.is_empty() && file.directives.is_empty();
        self.files.iter().rposition(is_original).map(|index| FileId(index as u32))
    }

    fn point(&self, file: FileId, index: u32) -> Option<&Point> {
        let points = &self.files[file.0 as usize].points;
        points.get(index as usize).or(points.last())
    }

    /// How many bytes of text a span stands for.
    pub fn width(&self, span: Span) -> u32 {
        let [start, end] =
            [span.start, span.end].map(|end| self.point(span.file, end).map_or(end, |point| point.offset));
        end.saturating_sub(start)
    }

    pub fn name(&self, file: FileId) -> Symbol {
        self.files[file.0 as usize].name
    }

    pub fn text(&self, file: FileId) -> &[u8] {
        &self.files[file.0 as usize].text
    }

    /// The offset at which each line starts.
    pub fn line_starts(&self, file: FileId) -> &[u32] {
        self.files[file.0 as usize].line_starts.get_or_init(|| {
            let breaks = self.text(file).iter().zip(1..).filter(|(byte, _)| **byte == b'\n');
            std::iter::once(0).chain(breaks.map(|(_, next)| next)).collect()
        })
    }

    /// The line that holds an offset, counted from 0.
    pub fn line_index(&self, file: FileId, offset: u32) -> usize {
        self.line_starts(file).partition_point(|&start| start <= offset) - 1
    }

    /// Where a span starts, with line directives obeyed.
    pub fn position(&self, span: Span) -> Position {
        if let Some(point) = self.point(span.file, span.start) {
            return point.position;
        }
        let index = self.line_index(span.file, span.start);
        let column = span.start - self.line_starts(span.file)[index];
        let directives = &self.files[span.file.0 as usize].directives;
        match directives[..directives.partition_point(|directive| directive.offset <= span.start)].last() {
            Some(directive) => {
                let below = (index - self.line_index(span.file, directive.offset)) as u32;
                Position { file: directive.file, line: directive.line.saturating_add(below), column }
            }
            None => Position { file: self.name(span.file), line: index as u32 + 1, column },
        }
    }
}

/// A file's bytes without their byte-order mark, and UTF-16 turned into UTF-8; or why they are not source text.
pub fn decode(bytes: Vec<u8>) -> Result<Vec<u8>, &'static str> {
    let utf16 = |units: &[u8], unit: fn([u8; 2]) -> u16| match units.as_chunks() {
        (pairs, []) => char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>().ok(),
        _ => None,
    };
    let text = match bytes.as_slice() {
        [0xEF, 0xBB, 0xBF, rest @ ..] => Some(rest.to_vec()),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes).map(String::into_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes).map(String::into_bytes),
        _ => Some(bytes),
    };
    let text = text.ok_or("it starts like UTF-16 but is not; save it as UTF-8")?;
    // A literal may hold a zero byte, but only after its opening delimiter.
    let before_literals = text.iter().take_while(|byte| !b"\"'*|".contains(byte));
    match text.as_slice() {
        [1..=255, 0, _, 0, ..] | [0, 1..=255, 0, ..] => {
            Err("it looks like UTF-16 with no byte-order mark; save it as UTF-8")
        }
        _ if { before_literals }.any(|&byte| byte == 0) => Err("it is a binary file, not source text"),
        _ if text.len() >= 1 << 31 => Err("it is larger than the limit of 2 GB"),
        _ => Ok(text),
    }
}

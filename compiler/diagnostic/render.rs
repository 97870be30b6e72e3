//! Draws diagnostics: for people through codespan-reporting, and for editors as JSON.

use super::{Diagnostic, Severity};
use crate::source::{FileId, SourceMap, Span};
use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::files::{Error, Files, Location};
use codespan_reporting::term::{self, termcolor::Buffer};
use serde_json::json;
use std::collections::BTreeMap;
use std::ops::Range;

/// A longer line is shown only around its labels.
const WIDEST_LINE: usize = 400;
const KEPT_AROUND_LABEL: usize = 60;

/// Text that is safe to print and keeps its offsets: `?` stands for each control character and stray byte.
fn printable(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for letter in chunk.valid().chars() {
            match letter.is_control() && !"\n\r\t".contains(letter) {
                true => text.extend(std::iter::repeat_n('?', letter.len_utf8())),
                false => text.push(letter),
            }
        }
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text
}

/// The line and the column, in characters, both from 1.
fn line_and_column(sources: &SourceMap, file: FileId, offset: u32) -> (usize, usize) {
    let line = sources.line_index(file, offset);
    let before = &sources.text(file)[sources.line_starts(file)[line] as usize..offset as usize];
    (line + 1, printable(before).chars().count() + 1)
}

/// The lines of a file that one diagnostic shows, with the long ones cut down.
struct Excerpt {
    file: FileId,
    first_line: usize,
    text: String,
    line_starts: Vec<usize>,
    /// Each end of a label: its offset in the file, and in `text`.
    ends: BTreeMap<u32, usize>,
}

impl Excerpt {
    fn new(sources: &SourceMap, file: FileId, mut offsets: Vec<u32>) -> Excerpt {
        offsets.sort_unstable();
        let line_of = |offset: Option<&u32>| sources.line_index(file, offset.copied().unwrap_or(0));
        let (first_line, last_line) = (line_of(offsets.first()), line_of(offsets.last()));
        let (bytes, starts) = (sources.text(file), sources.line_starts(file));
        let mut excerpt =
            Excerpt { file, first_line, text: String::new(), line_starts: Vec::new(), ends: BTreeMap::new() };
        for line in first_line..=last_line {
            let (start, end) =
                (starts[line] as usize, starts.get(line + 1).map_or(bytes.len(), |&next| next as usize - 1));
            let is_long = end - start > WIDEST_LINE;
            let mut done = start;
            excerpt.line_starts.push(excerpt.text.len());
            for &offset in offsets.iter().filter(|&&offset| (start..=end).contains(&(offset as usize))) {
                excerpt.append(&bytes[done..offset as usize], is_long);
                excerpt.ends.insert(offset, excerpt.text.len());
                done = offset as usize;
            }
            excerpt.append(&bytes[done..end], is_long);
            excerpt.text.push('\n');
        }
        excerpt.line_starts.push(excerpt.text.len());
        excerpt
    }

    fn append(&mut self, bytes: &[u8], shorten: bool) {
        let text = printable(bytes);
        if !shorten || text.len() <= 3 * KEPT_AROUND_LABEL {
            return self.text.push_str(&text);
        }
        let head = &text[..text.floor_char_boundary(KEPT_AROUND_LABEL)];
        let tail = &text[text.floor_char_boundary(text.len() - KEPT_AROUND_LABEL)..];
        self.text.extend([head, " … ", tail]);
    }
}

struct Excerpts<'a> {
    sources: &'a SourceMap,
    files: BTreeMap<FileId, Excerpt>,
}

impl Excerpts<'_> {
    fn get(&self, file: FileId) -> Result<&Excerpt, Error> {
        self.files.get(&file).ok_or(Error::FileMissing)
    }
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = FileId;
    type Name = String;
    type Source = &'a str;

    fn name(&self, file: FileId) -> Result<String, Error> {
        Ok(self.sources.name(file).as_str().replace(char::is_control, "?"))
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, Error> {
        Ok(&self.get(file)?.text)
    }

    fn line_index(&self, file: FileId, offset: usize) -> Result<usize, Error> {
        Ok(self.get(file)?.line_starts.partition_point(|&start| start <= offset) - 1)
    }

    fn line_number(&self, file: FileId, index: usize) -> Result<usize, Error> {
        Ok(self.get(file)?.first_line + index + 1)
    }

    fn location(&self, file: FileId, offset: usize) -> Result<Location, Error> {
        let excerpt = self.get(file)?;
        let original = excerpt.ends.iter().find(|(_, shown)| **shown == offset).map_or(0, |(original, _)| *original);
        let (line_number, column_number) = line_and_column(self.sources, excerpt.file, original);
        Ok(Location { line_number, column_number })
    }

    fn line_range(&self, file: FileId, index: usize) -> Result<Range<usize>, Error> {
        match self.get(file)?.line_starts.get(index..index + 2) {
            Some(&[start, end]) => Ok(start..end),
            _ => Err(Error::LineTooLarge { given: index, max: index }),
        }
    }
}

fn ends(span: Span) -> [u32; 2] {
    [span.start, span.end.max(span.start)]
}

/// The diagnostic with its source lines, for a terminal.
pub fn text(diagnostic: &Diagnostic, sources: &SourceMap, colour: bool) -> Vec<u8> {
    let mut offsets: BTreeMap<FileId, Vec<u32>> = BTreeMap::new();
    for (span, _) in &diagnostic.labels {
        offsets.entry(span.file).or_default().extend(ends(*span));
    }
    let files = offsets.into_iter().map(|(file, offsets)| (file, Excerpt::new(sources, file, offsets))).collect();
    let excerpts = Excerpts { sources, files };
    let labels = diagnostic.labels.iter().enumerate().map(|(index, (span, message))| {
        let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
        let [start, end] = ends(*span).map(|offset| excerpts.files[&span.file].ends[&offset]);
        Label::new(style, span.file, start..end).with_message(message)
    });
    let drawn = match diagnostic.severity {
        Severity::Error => codespan::Diagnostic::error(),
        Severity::Warning(number) => codespan::Diagnostic::warning().with_code(number),
    };
    let drawn = drawn.with_message(&diagnostic.message).with_labels(labels.collect()).with_notes(diagnostic.remarks());
    let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpts, &drawn) {
        Ok(()) => buffer.into_inner(),
        Err(_) => format!("error: {}\n", diagnostic.message).into_bytes(),
    }
}

/// The diagnostic as one line of JSON.
pub fn json(diagnostic: &Diagnostic, sources: &SourceMap) -> Vec<u8> {
    let labels = diagnostic.labels.iter().map(|(span, message)| {
        let [start, end] = ends(*span).map(|offset| {
            let (line, column) = line_and_column(sources, span.file, offset);
            json!({ "line": line, "column": column })
        });
        json!({ "file": sources.name(span.file).as_str(), "start": start, "end": end, "message": message })
    });
    let (severity, number) = match diagnostic.severity {
        Severity::Error => ("error", None),
        Severity::Warning(number) => ("warning", Some(number)),
    };
    let object = json!({
        "severity": severity,
        "number": number,
        "message": diagnostic.message,
        "labels": labels.collect::<Vec<_>>(),
        "notes": diagnostic.remarks(),
    });
    format!("{object}\n").into_bytes()
}

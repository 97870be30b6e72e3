//! Moves the labels of a diagnostic from generated code to the files that it came from, such as a `.mll`.

use crate::diagnostic::Diagnostic;
use crate::source::{self, FileId, Position, SourceMap, Span};

/// The file that a place names, if it is there to be shown.
fn open(position: Position, sources: &mut SourceMap) -> Option<FileId> {
    sources.find_text(position.file).or_else(|| {
        let path = std::path::Path::new(position.file.as_str());
        let text = source::decode(path.is_file().then(|| std::fs::read(path))?.ok()?).ok()?;
        Some(sources.add(position.file.as_str(), text))
    })
}

fn offset(position: Position, file: FileId, sources: &SourceMap) -> Option<u32> {
    let (starts, line) = (sources.line_starts(file), (position.line as usize).checked_sub(1)?);
    let end = starts.get(line + 1).map_or(sources.text(file).len() as u32, |next| next - 1);
    Some(starts.get(line)?.saturating_add(position.column).min(end))
}

pub fn original(span: Span, sources: &mut SourceMap) -> Option<Span> {
    let (first, last) = (sources.position(span), sources.position(Span { start: span.end, ..span }));
    if sources.has_text(span.file) && first.file == sources.name(span.file) {
        return Some(span);
    }
    let file = open(first, sources)?;
    let start = offset(first, file, sources)?;
    let end = offset(last, file, sources).filter(|&end| last.file == first.file && end >= start);
    Some(Span { file, start, end: end.unwrap_or(start) })
}

/// A label that no text can be found for becomes a note.
pub fn at_origins(diagnostic: &Diagnostic, sources: &mut SourceMap) -> Diagnostic {
    let mut moved = Diagnostic { labels: Vec::new(), notes: Vec::new(), ..diagnostic.clone() };
    for (span, label) in &diagnostic.labels {
        match original(*span, sources).or(sources.has_text(span.file).then_some(*span)) {
            Some(span) => moved.labels.push((span, label.clone())),
            None => {
                let Position { file, line, column } = sources.position(*span);
                let separator = if label.is_empty() { "" } else { ": " };
                moved.notes.push(format!("at {file}:{line}:{}{separator}{label}", column + 1));
            }
        }
    }
    moved.notes.extend(diagnostic.notes.iter().cloned());
    moved
}

//! A diagnostic as the protocol has it, and the edit that takes up its correction.

use super::analysis::Analysis;
use super::client::{Client, is_copy};
use crate::diagnostic::{Correction, Diagnostic, Severity};
use crate::source::{FileId, Span};
use crate::typing::editor::find_name;
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString, TextEdit};
use std::path::PathBuf;

/// The diagnostic, with the file that it is shown in: one of the unit's own.
pub fn convert(
    found: &Diagnostic,
    index: usize,
    analysis: &mut Analysis,
    client: &Client,
) -> Option<(PathBuf, lsp_types::Diagnostic)> {
    let own = analysis.own(index);
    let (mut labels, is_generated) = (found.labels.clone(), own.is_generated);
    let first = labels.iter().position(|(span, _)| own.files.contains(&Some(span.file))).map(|at| labels.remove(at));
    let (file, range) = match &first {
        Some((span, _)) if is_generated => {
            let location = client.locations(analysis, [*span]).pop()?;
            (super::text::path_of(&location.uri).filter(|file| !is_copy(file))?, location.range)
        }
        Some((span, _)) => (analysis.path(span.file).into(), client.range(analysis, *span)),
        None => {
            let files = ["ml", "mli", "mll", "mly"].map(|extension| own.path.with_added_extension(extension));
            (files.into_iter().find(|file| analysis.workspace.disk.has(file))?, Default::default())
        }
    };
    let remark = first.as_ref().map(|(_, text)| text.clone()).filter(|text| !found.message.contains(text.as_str()));
    let lines: Vec<_> = [found.message.clone()].into_iter().chain(remark).chain(found.remarks()).collect();
    let relate = |(span, message): (Span, String)| {
        let message = if message.is_empty() { found.message.clone() } else { message };
        Some(DiagnosticRelatedInformation { location: client.locations(analysis, [span]).pop()?, message })
    };
    let related: Vec<_> = labels.into_iter().filter_map(relate).collect();
    let (severity, number) = match found.severity {
        Severity::Error => (DiagnosticSeverity::ERROR, None),
        Severity::Warning(number) => (DiagnosticSeverity::WARNING, Some(number)),
    };
    let diagnostic = lsp_types::Diagnostic {
        range,
        severity: Some(severity),
        code: number.map(|number| NumberOrString::Number(number.into())),
        source: Some("mlc".into()),
        message: lines.join("\n"),
        related_information: (!related.is_empty()).then_some(related),
        tags: number
            .filter(|number| crate::warn::is_about_unused_code(*number))
            .map(|_| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    };
    Some((file, diagnostic))
}

/// Where the misspelt name is: at the end of a label's place, or as the label of an argument just before it.
fn misspelling(found: &Diagnostic, correction: &Correction, analysis: &Analysis) -> Option<Span> {
    let last = |span: Span| find_name(&analysis.sources, span, correction.wrong).next_back();
    let first = found.place()?;
    let mut places = found.labels.iter().map(|(span, _)| *span).filter(|span| span.file == first.file);
    let before = Span { start: 0, end: first.start, ..first };
    let is_label =
        |name: &Span| analysis.sources.text(first.file)[name.end as usize..first.start as usize].trim_ascii() == b":";
    let is_marked = |name: &Span| {
        name.start.checked_sub(1).is_some_and(|at| b"~?".contains(&analysis.sources.text(first.file)[at as usize]))
    };
    (last(before).filter(|name| is_label(name) && is_marked(name)))
        .or_else(|| places.find_map(|span| last(span).filter(|name| name.end == span.end)))
        .or_else(|| find_name(&analysis.sources, first, correction.wrong).next())
}

/// The corrections that a checked unit's diagnostics offer in one file, each with its diagnostic.
pub fn fixes(
    index: usize,
    file: FileId,
    analysis: &mut Analysis,
    client: &Client,
) -> Vec<(lsp_types::Diagnostic, TextEdit)> {
    let mut fixes = Vec::new();
    for found in analysis.diagnostics(index) {
        if let Some(correction) = &found.correction
            && let Some(span) = misspelling(&found, correction, analysis).filter(|span| span.file == file)
            && let Some((_, diagnostic)) = convert(&found, index, analysis, client)
        {
            fixes.push((diagnostic, TextEdit::new(client.range(analysis, span), correction.right.to_string())));
        }
    }
    fixes
}

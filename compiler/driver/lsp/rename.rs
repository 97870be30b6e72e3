//! Renaming. The new text is checked before it is offered: it must have no new error, and the new name must be mentioned
//! exactly where the old one was.

use super::analysis::Analysis;
use super::queries::{Answer, Query, Refusal, mention_at};
use super::references::{Family, Reach};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span, Symbol};
use crate::syntax;
use crate::typing::editor::{Mention, Thing, is_name_byte};
use lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

struct Edit {
    span: Span,
    text: String,
    /// Where the new name is in the text.
    name_at: usize,
}

/// What a name can be exchanged for without changing how its uses parse.
#[derive(PartialEq)]
enum Spelling<'a> {
    Lower,
    Capitalised,
    /// What its precedence goes by.
    Operator(&'a str),
}

fn spelling(name: &str) -> Option<Spelling<'_>> {
    let first = name.chars().next()?;
    let lead =
        ["**", "let", "and"].iter().find(|lead| name.starts_with(**lead)).map_or(first.len_utf8(), |lead| lead.len());
    match name.bytes().all(is_name_byte) {
        true if first.is_uppercase() => Some(Spelling::Capitalised),
        true => (first.is_lowercase() || first == '_' && name != "_").then_some(Spelling::Lower),
        false => (!name.contains(char::is_whitespace)).then(|| Spelling::Operator(&name[..lead])),
    }
}

fn objection(mention: Mention, analysis: &Analysis) -> Option<Refusal> {
    let name = mention.name;
    match mention.thing {
        Thing::Unit(_) => {
            Some(Refusal::because(format!("the module `{name}` is a file or a library, which mlc does not rename")))
        }
        Thing::Declared(declared)
            if declared.span == Span::default() || analysis.owner(declared.span.file).is_none() =>
        {
            Some(Refusal::because(format!("`{name}` is declared in a library, so it cannot be renamed")))
        }
        _ => None,
    }
}

/// A pun is written out, so that only one of its meanings is renamed.
fn edit(mention: Mention, is_punned: bool, new: &str, text: &[u8]) -> Edit {
    let (span, old) = (mention.span, mention.name);
    let before = &text[..span.start as usize];
    let ending = |span, text: String| Edit { span, name_at: text.len() - new.len(), text };
    let is_mark = |text: &[u8]| match text {
        [earlier @ .., b'~' | b'?'] => earlier.last().is_none_or(|byte| !b"!$%&*+-./<=>?@^|~".contains(byte)),
        _ => false,
    };
    let is_value = mention.namespace() == Some(crate::types::Namespace::Value);
    match before.trim_ascii_end() {
        _ if is_punned && mention.is_field() => Edit { span, text: format!("{new} = {old}"), name_at: 0 },
        _ if is_punned => ending(span, format!("{old} = {new}")),
        marked if is_value && is_mark(marked) => ending(span, format!("{old}:{new}")),
        [marked @ .., b'('] if is_value && is_mark(marked) => {
            ending(Span { start: marked.len() as u32, ..span }, format!("{old}:({new}"))
        }
        _ => ending(span, new.into()),
    }
}

fn place(analysis: &Analysis, span: Span) -> String {
    let name = analysis.path(span.file).file_name().unwrap_or_default().display();
    format!("{name}:{}", analysis.sources.line_index(span.file, span.start) + 1)
}

impl Query<'_> {
    pub fn prepare_rename(&mut self, asked: &TextDocumentPositionParams) -> Answer<Option<PrepareRenameResponse>> {
        let Some((_, mention)) = self.named(asked)? else { return Ok(None) };
        let range = PrepareRenameResponse::Range(self.client.range(self.analysis, mention.span));
        objection(mention, self.analysis).map_or(Ok(Some(range)), Err)
    }

    pub fn rename(&mut self, asked: &RenameParams) -> Answer<Option<WorkspaceEdit>> {
        let (at, new) = (&asked.text_document_position, asked.new_name.trim());
        self.survey(&at.text_document.uri)?;
        let (index, start) = self.named(at)?.ok_or_else(|| Refusal::because("there is no name here to rename"))?;
        objection(start, self.analysis).map_or(Ok(()), Err)?;
        let old = start.name;
        if spelling(new) != spelling(old.as_str()) || syntax::is_keyword(new) {
            return Err(Refusal::because(match spelling(old.as_str()) {
                _ if syntax::is_keyword(new) => format!("`{new}` is a keyword, so it cannot be a name"),
                Some(Spelling::Capitalised) => {
                    format!("`{new}` cannot replace `{old}`: write one name that starts with a capital")
                }
                Some(Spelling::Operator(lead)) => {
                    format!("`{new}` cannot replace `{old}`: write an operator that starts with `{lead}`")
                }
                _ => format!("`{new}` cannot replace `{old}`: write one name that starts in lower case"),
            }));
        }
        let edits = match self.edits(index, start, new, Reach::Ties) {
            Err(Refusal(lsp_server::ErrorCode::RequestFailed, why)) if start.is_field() => {
                let (index, start) = self.named(at)?.ok_or_else(|| Refusal::because(&why))?;
                self.edits(index, start, new, Reach::Fields).map_err(|_| Refusal::because(why))?
            }
            outcome => outcome?,
        };
        let in_file = |edits: &[Edit]| {
            let (file, lines) = (edits[0].span.file, self.client.lines(self.analysis, edits[0].span.file));
            let edits =
                edits.iter().map(|edit| TextEdit::new(lines.range(edit.span.start, edit.span.end), edit.text.clone()));
            Some((self.client.uri(self.analysis.path(file))?, edits.collect()))
        };
        Ok(Some(WorkspaceEdit::new(edits.chunk_by(|a, b| a.span.file == b.span.file).filter_map(in_file).collect())))
    }

    fn errors(&mut self, units: &BTreeSet<usize>) -> Answer<Vec<Vec<Diagnostic>>> {
        let mut all = Vec::new();
        for &index in units {
            self.analysis.load(&self.analysis.own(index).path.clone());
            self.check(index)?;
            all.push(self.analysis.diagnostics(index).into_iter().filter(Diagnostic::is_error).collect());
        }
        Ok(all)
    }

    /// Refuses if some mention is out of reach: in a library, in generated code, or in text that the checker passed over.
    fn vouch_for(&mut self, family: &Family, name: Symbol) -> Answer<()> {
        let refuse = |why: String| Err(Refusal::because(format!("`{name}` cannot be renamed: {why}")));
        if family.declarations.iter().any(|declared| self.analysis.owner(declared.span.file).is_none()) {
            return refuse("a signature in a library asks for it by that name".into());
        }
        for &index in &family.units {
            let own = self.analysis.own(index);
            if own.is_generated && family.mentions.iter().any(|(_, unit, _)| *unit == index) {
                return refuse(format!(
                    "it is in the generated module `{}`",
                    self.analysis.live.loaded.units[index].name
                ));
            }
            if own.faults.is_empty() && !own.scope.is_preprocessed || !self.analysis.has_word(index, name) {
                continue;
            }
            self.check(index)?;
            let known: FxHashSet<_> = self.analysis.mentions(index).iter().map(|(mention, _)| mention.span).collect();
            for file in self.analysis.files_of(index) {
                let text = self.analysis.sources.text(file);
                let is_unknown = |token: &Span| {
                    text[token.start as usize..token.end as usize] == *name.as_str().as_bytes()
                        && !known.contains(token)
                };
                if let Some(token) = syntax::tokens_and_comments(file, text).0.into_iter().find(is_unknown) {
                    return refuse(format!(
                        "the text at {} has a syntax error or needs a preprocessor",
                        place(self.analysis, token)
                    ));
                }
            }
        }
        Ok(())
    }

    /// In order.
    fn edits(&mut self, index: usize, start: Mention, new: &str, reach: Reach) -> Answer<Vec<Edit>> {
        let family = self.family(index, start, reach)?;
        if new == start.name.as_str() {
            return Ok(Vec::new());
        }
        self.vouch_for(&family, start.name)?;
        let errors = self.errors(&family.units)?;
        let text = |file: FileId| self.analysis.sources.text(file);
        let edits: Vec<_> = family
            .mentions
            .iter()
            .map(|(mention, _, is_punned)| edit(*mention, *is_punned, new, text(mention.span.file)))
            .collect();
        let (mut texts, mut expected) = (Vec::new(), Vec::new());
        for edits in edits.chunk_by(|a, b| a.span.file == b.span.file) {
            let (file, mut changed, mut done) = (edits[0].span.file, Vec::new(), 0);
            for edit in edits {
                changed.extend(&text(file)[done..edit.span.start as usize]);
                let start = (changed.len() + edit.name_at) as u32;
                expected.push(Span { file, start, end: start + new.len() as u32 });
                changed.extend(edit.text.as_bytes());
                done = edit.span.end as usize;
            }
            changed.extend(&text(file)[done..]);
            // Offsets must stay as they are, and such a byte can only be in a comment or a string.
            let chunks =
                changed.utf8_chunks().map(|chunk| chunk.valid().to_string() + &"?".repeat(chunk.invalid().len()));
            texts.push((self.analysis.path(file).to_path_buf(), chunks.collect()));
        }
        let first = family.mentions.iter().position(|(mention, ..)| mention.span == start.span).map(|at| expected[at]);
        let (client, is_cancelled) = (self.client, &mut *self.is_cancelled);
        let verdict = self.analysis.supposing(texts, |analysis| {
            let mut query = Query { analysis, client, is_cancelled };
            for (before, after) in errors.iter().zip(query.errors(&family.units)?) {
                let is_new = |error: &&Diagnostic| before.iter().all(|old| old.message != error.message);
                if let Some(error) = after.iter().find(is_new).or(after.first()).filter(|_| after.len() > before.len())
                {
                    let place =
                        error.place().map(|span| format!(" at {}", place(query.analysis, span))).unwrap_or_default();
                    return Ok(Some(format!("it would cause an error{place}: {}", error.message)));
                }
            }
            query.check(index)?;
            let renamed =
                first.and_then(|first| mention_at(&query.analysis.mentions(index), first).map(|(mention, _)| mention));
            let Some(renamed) = renamed else { return Ok(Some("it would no longer be found".into())) };
            let found: BTreeSet<_> =
                query.family(index, renamed, reach)?.mentions.iter().map(|(mention, ..)| mention.span).collect();
            let differing = found.symmetric_difference(&expected.iter().copied().collect()).next().copied();
            Ok(differing
                .map(|span| format!("it would be confused with another `{new}` at {}", place(query.analysis, span))))
        });
        // The edits are in terms of the real text, which is read again here.
        for &unit in &family.units {
            self.analysis.load(&self.analysis.own(unit).path.clone());
        }
        verdict?.map_or(Ok(edits), |why| {
            Err(Refusal::because(format!("`{}` cannot be renamed `{new}`: {why}", start.name)))
        })
    }
}

//! The questions that one unit answers: hover, definition, highlights, the outline, inlay types and quick fixes.

use super::analysis::Analysis;
use super::client::{Client, file_of};
use super::diagnostics;
use super::docs::Docs;
use super::outline::{self, Heading};
use super::text::Lines;
use crate::driver::workspace::unit_of;
use crate::source::{FileId, Span, deeper};
use crate::typing::editor::{Declaration, Mention, Notes, Shared, Thing};
use lsp_server::ErrorCode;
use lsp_types::*;
use rustc_hash::FxHashSet;

/// Of a declaration in a hover.
const MOST_LINES: usize = 40;

pub struct Refusal(pub ErrorCode, pub String);

pub type Answer<T> = Result<T, Refusal>;

impl Refusal {
    pub fn cancelled() -> Refusal {
        Refusal(ErrorCode::RequestCanceled, "the request was cancelled".into())
    }

    pub fn because(reason: impl Into<String>) -> Refusal {
        Refusal(ErrorCode::RequestFailed, reason.into())
    }
}

pub struct Query<'a> {
    pub analysis: &'a mut Analysis,
    pub client: &'a Client,
    pub is_cancelled: &'a mut dyn FnMut() -> bool,
}

/// The name at a place, or else the one that ends there. Of a pun, the variable.
pub fn mention_at<'a>(mentions: &[(Mention, Option<&'a Notes>)], place: Span) -> Option<(Mention, Option<&'a Notes>)> {
    let mut near =
        mentions.iter().filter(|(mention, _)| mention.span.file == place.file && mention.span.start <= place.start);
    let inside = near.clone().find(|(mention, _)| place.start < mention.span.end);
    inside.or_else(|| near.find(|(mention, _)| mention.span.end == place.start)).copied()
}

fn shortened(text: String) -> String {
    let lines: Vec<_> = text.lines().collect();
    if lines.len() <= MOST_LINES { text } else { format!("{}\n  ...", lines[..MOST_LINES].join("\n")) }
}

impl Query<'_> {
    /// Checks a loaded unit, unless the request is cancelled meanwhile.
    pub fn check(&mut self, index: usize) -> Answer<()> {
        while self.analysis.advance(index) {
            if (self.is_cancelled)() {
                return Err(Refusal::cancelled());
            }
        }
        Ok(())
    }

    /// The loaded unit and the file of a document, if it has any text.
    pub fn document(&mut self, uri: &Uri) -> Option<(usize, FileId)> {
        let path = file_of(uri)?;
        let index = self.analysis.load(&unit_of(&path));
        let mut files = self.analysis.own(index).files.into_iter().flatten();
        Some((index, files.find(|file| self.analysis.path(*file) == path)?))
    }

    /// The checked unit of a document, and the empty span at a position in it.
    pub fn place(&mut self, asked: &TextDocumentPositionParams) -> Answer<Option<(usize, Span)>> {
        let Some((index, file)) = self.document(&asked.text_document.uri) else { return Ok(None) };
        self.check(index)?;
        let offset = self.client.lines(self.analysis, file).offset(asked.position) as u32;
        Ok(Some((index, Span { file, start: offset, end: offset })))
    }

    /// The checked unit of a document, and the name at a position in it.
    pub fn named(&mut self, asked: &TextDocumentPositionParams) -> Answer<Option<(usize, Mention)>> {
        let place = self.place(asked)?;
        Ok(place.and_then(|(index, place)| Some((index, mention_at(&self.analysis.mentions(index), place)?.0))))
    }

    /// A declaration's counterparts in its own unit: with `downwards` the definitions that it stands for, and otherwise
    /// the signatures that it is given.
    fn counterparts(&self, declared: Declaration, downwards: bool) -> Vec<Declaration> {
        let owner = self.analysis.owner(declared.span.file);
        let links = owner.map(|owner| self.analysis.links(owner)).unwrap_or_default();
        let pairs = links.iter().filter(|link| link.defines).map(|link| match downwards {
            true => (link.specified, link.actual),
            false => (link.actual, link.specified),
        });
        let mut seen = FxHashSet::default();
        pairs
            .filter(|(from, to)| *from == declared && to.span != Span::default() && seen.insert(*to))
            .map(|(_, to)| to)
            .collect()
    }

    /// The declarations of a name that none owns, in a unit and those that it depends on; or else its first mention.
    fn shared_declarations(&self, index: usize, wanted: Mention) -> Vec<Span> {
        let analysis = &*self.analysis;
        let closure = analysis.live.closure([index]).into_iter().rev();
        let units = closure
            .filter(|other| analysis.live.owned.units.contains_key(other) && analysis.has_word(*other, wanted.name));
        let is_field = wanted.thing == Thing::Shared(Shared::RowField, wanted.name);
        let is_alike =
            |other: &Mention| other.thing == wanted.thing || is_field && other.is_field() && other.name == wanted.name;
        let alike = |other| {
            analysis.mentions(other).into_iter().map(|(mention, _)| mention).filter(is_alike).collect::<Vec<_>>()
        };
        let by_unit: Vec<_> = units.map(alike).collect();
        let declared: Vec<_> =
            by_unit.iter().flatten().filter(|other| other.is_declaration).map(|other| other.span).collect();
        let first = by_unit.iter().rev().flatten().next().map(|other| other.span);
        if declared.is_empty() { Vec::from_iter(first) } else { declared }
    }

    fn documentation(&self, index: usize, mention: Mention) -> Option<String> {
        let mut docs = Docs::new(self.analysis);
        match mention.thing {
            Thing::Declared(declared) => docs.of_name(declared.span).or_else(|| {
                let others = [false, true]
                    .into_iter()
                    .flat_map(|downwards| self.counterparts(declared, downwards).into_iter().take(1));
                others.into_iter().find_map(|other| docs.of_name(other.span))
            }),
            Thing::Unit(unit) => {
                self.analysis.files_of(self.analysis.stack.index(unit)?).into_iter().find_map(|file| docs.of_file(file))
            }
            Thing::Shared(..) if mention.is_declaration => docs.of_name(mention.span),
            Thing::Shared(..) => {
                self.shared_declarations(index, mention).into_iter().find_map(|span| docs.of_name(span))
            }
        }
    }

    pub fn hover(&mut self, asked: &TextDocumentPositionParams) -> Answer<Option<Hover>> {
        let Some((index, place)) = self.place(asked)? else { return Ok(None) };
        let (analysis, checker) = (&*self.analysis, self.analysis.stack.checker());
        let named = mention_at(&analysis.mentions(index), place).and_then(|(mention, notes)| {
            let (declared, instance) = checker.describe(notes?, &mention)?;
            let code = [shortened(declared)].into_iter().chain(instance.map(|ty| format!("(* here *) {ty}")));
            Some((mention.span, code.collect(), self.documentation(index, mention)))
        });
        let typed = || {
            let (tokens, _) = crate::syntax::tokens_and_comments(place.file, analysis.sources.text(place.file));
            tokens.iter().find(|token| (token.start..token.end).contains(&place.start))?;
            let (span, ty) = analysis.stack.layers_of(index).find_map(|layer| checker.type_at(&layer.notes, place))?;
            Some((span, vec![ty], None))
        };
        Ok(named.or_else(typed).map(|(span, code, doc): (_, Vec<_>, _)| Hover {
            contents: HoverContents::Markup(self.client.markup(&code, doc)),
            range: Some(self.client.range(analysis, span)),
        }))
    }

    /// With `downwards`, goes through signatures to the code. Otherwise stops at the outermost signature.
    pub fn definition(
        &mut self,
        asked: &TextDocumentPositionParams,
        downwards: bool,
    ) -> Answer<Option<GotoDefinitionResponse>> {
        let Some((index, mention)) = self.named(asked)? else { return Ok(None) };
        let spans = match mention.thing {
            Thing::Declared(mut declared) => {
                let mut seen = FxHashSet::default();
                while let [only] = self.counterparts(declared, downwards)[..]
                    && seen.insert(only)
                {
                    declared = only;
                }
                Vec::from_iter((declared.span != Span::default()).then_some(declared.span))
            }
            Thing::Unit(unit) => {
                let files =
                    self.analysis.stack.index(unit).map(|index| self.analysis.files_of(index)).unwrap_or_default();
                let is_own = files.first().is_some_and(|file| self.analysis.owner(*file).is_some());
                let file = if downwards && is_own { files.last() } else { files.first() };
                Vec::from_iter(file.map(|&file| Span { file, start: 0, end: 0 }))
            }
            Thing::Shared(..) => self.shared_declarations(index, mention),
        };
        let locations = self.client.locations(self.analysis, spans);
        Ok((!locations.is_empty()).then_some(GotoDefinitionResponse::Array(locations)))
    }

    pub fn highlights(&mut self, asked: &TextDocumentPositionParams) -> Answer<Option<Vec<DocumentHighlight>>> {
        let Some((index, wanted)) = self.named(asked)? else { return Ok(None) };
        let lines = self.client.lines(self.analysis, wanted.span.file);
        let mentions = self.analysis.mentions(index).into_iter().map(|(mention, _)| mention);
        let highlight = |mention: Mention| DocumentHighlight {
            range: lines.range(mention.span.start, mention.span.end),
            kind: Some(if mention.is_declaration { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
        };
        Ok(Some(
            mentions
                .filter(|other| other.thing == wanted.thing && other.span.file == wanted.span.file)
                .map(highlight)
                .collect(),
        ))
    }

    pub fn symbols(&mut self, uri: &Uri) -> Answer<Option<DocumentSymbolResponse>> {
        let Some((index, file)) = self.document(uri) else { return Ok(None) };
        let (lines, text) = (self.client.lines(self.analysis, file), self.analysis.sources.text(file));
        let nested = nested_symbols(&outline::of(&self.analysis.live.loaded.units[index], file), &lines, text);
        if self.client.has_nested_symbols {
            return Ok(Some(nested.into()));
        }
        let (mut flat, mut pending) =
            (Vec::new(), Vec::from_iter(nested.into_iter().rev().map(|symbol| (symbol, None))));
        while let Some((DocumentSymbol { name, kind, range, children, .. }, container_name)) = pending.pop() {
            pending.extend(children.into_iter().flatten().rev().map(|child| (child, Some(name.clone()))));
            let location = Location::new(uri.clone(), range);
            #[expect(deprecated, reason = "the field must be given, though the protocol has replaced it")]
            flat.push(SymbolInformation { name, kind, tags: None, deprecated: None, location, container_name });
        }
        Ok(Some(flat.into()))
    }

    pub fn inlay_hints(&mut self, asked: &InlayHintParams) -> Answer<Option<Vec<InlayHint>>> {
        let Some((index, file)) = self.document(&asked.text_document.uri) else { return Ok(None) };
        self.check(index)?;
        let lines = self.client.lines(self.analysis, file);
        let shown = lines.offset(asked.range.start) as u32..=lines.offset(asked.range.end) as u32;
        let mut wanted = self.analysis.syntax_facts(index).unannotated;
        wanted.retain(|span| span.file == file && shown.contains(&span.end));
        wanted.sort();
        let mentions = self.analysis.mentions(index);
        let hint = |name: &Span| {
            let later = &mentions[mentions.partition_point(|(mention, _)| mention.span < Span { end: 0, ..*name })..];
            let (mention, notes) = later.first().filter(|(mention, _)| mention.span.end <= name.end)?;
            Some(InlayHint {
                position: lines.position(name.end),
                label: format!(": {}", self.analysis.stack.checker().scheme_of((*notes)?, mention)?).into(),
                kind: Some(InlayHintKind::TYPE),
                padding_left: Some(true),
                padding_right: None,
                text_edits: None,
                tooltip: None,
                data: None,
            })
        };
        Ok(Some(wanted.iter().filter_map(hint).collect()))
    }

    pub fn quick_fixes(&mut self, asked: &CodeActionParams) -> Answer<Option<CodeActionResponse>> {
        let uri = &asked.text_document.uri;
        let is_wanted = asked.context.only.as_ref().is_none_or(|kinds| kinds.contains(&CodeActionKind::QUICKFIX));
        let Some((index, file)) = self.document(uri).filter(|_| is_wanted) else { return Ok(Some(Vec::new())) };
        self.check(index)?;
        let mut fixes = diagnostics::fixes(index, file, self.analysis, self.client);
        let overlaps = |range: Range| range.start <= asked.range.end && asked.range.start <= range.end;
        fixes.retain(|(diagnostic, edit)| {
            overlaps(diagnostic.range)
                || overlaps(edit.range)
                || asked.context.diagnostics.iter().any(|given| given.range == diagnostic.range)
        });
        let action = |(diagnostic, edit): (Diagnostic, TextEdit)| CodeAction {
            title: format!("Change to `{}`", edit.new_text),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostic]),
            edit: Some(WorkspaceEdit::new([(uri.clone(), vec![edit])].into())),
            is_preferred: Some(true),
            ..Default::default()
        };
        Ok(Some(fixes.into_iter().map(|fix| action(fix).into()).collect()))
    }
}

#[expect(deprecated, reason = "the field must be given, though the protocol has replaced it")]
fn nested_symbols(headings: &[Heading], lines: &Lines, text: &[u8]) -> Vec<DocumentSymbol> {
    let symbol = |Heading { name, kind, span, inner }: &Heading| DocumentSymbol {
        name: match name.text.as_str() {
            "" => String::from_utf8_lossy(&text[name.span.start as usize..name.span.end as usize]).into(),
            name => name.into(),
        },
        kind: *kind,
        range: lines.range(span.start, span.end),
        selection_range: lines.range(name.span.start, name.span.end),
        children: (!inner.is_empty()).then(|| deeper(|| nested_symbols(inner, lines, text))),
        detail: None,
        tags: None,
        deprecated: None,
    };
    headings.iter().map(symbol).collect()
}

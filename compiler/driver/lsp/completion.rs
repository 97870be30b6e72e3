//! Completion. A name of the server's own is written at the cursor, the definition around it is made to parse, and the
//! checker says what it had in sight there.

use super::analysis::Analysis;
use super::client::file_of;
use super::docs::Docs;
use super::queries::{Answer, Query};
use super::text::Lines;
use crate::driver::embedded::library_file_names;
use crate::driver::load::module_name;
use crate::driver::workspace::unit_of;
use crate::source::{FileId, SourceMap, Span, Symbol};
use crate::syntax;
use crate::typing::editor::{Offer, OfferKind, is_name_byte};
use lsp_types::*;
use std::collections::BTreeSet;
use std::path::Path;

/// What may end an unfinished construct. The first that the parser takes is used, so those that it takes after any
/// expression or type come last.
const ENDINGS: [&str; 19] = [
    ")",
    "]",
    "|]",
    "}",
    ">}",
    "end",
    "done",
    "in ()",
    "then ()",
    "with _ -> ()",
    "-> ()",
    "do () done",
    "to 0",
    "= struct end",
    "= object end",
    ">",
    "= ()",
    ": _",
    "-> _",
];

const MOST_ENDINGS: usize = 64;

/// With more offers than this, their doc comments are left out.
const MOST_DOCUMENTED: usize = 300;

/// An offer, and its doc comment.
type Documented = (Offer, Option<String>);

/// Where the first syntax error of some items is.
fn first_error(text: &str, in_signature: bool) -> Option<usize> {
    let mut sources = SourceMap::default();
    let file = sources.add("", text.into());
    let errors = if in_signature {
        syntax::interface(&mut sources, file).1
    } else {
        syntax::implementation(&mut sources, file).1
    };
    errors.iter().filter_map(|error| error.place()).map(|place| place.start as usize).min()
}

/// The start of an item, with what it takes to finish it. `None` if it has an error before its end.
fn finished(start: &str, in_signature: bool) -> Option<String> {
    let mut text = start.to_string();
    for _ in 0..MOST_ENDINGS {
        match first_error(&text, in_signature) {
            None => return Some(text),
            Some(at) if at < text.len() => return None,
            Some(_) => {}
        }
        let mut longer = ENDINGS.iter().map(|ending| format!("{text} {ending}"));
        text = longer.find(|longer| first_error(longer, in_signature).is_none_or(|at| at >= longer.len()))?;
    }
    None
}

/// A text with the cursor's name in it.
struct Marked<'a> {
    file: &'a Path,
    text: String,
    name: std::ops::Range<usize>,
}

impl Marked<'_> {
    /// The text, with the item around the cursor made to parse. With `gives_up`, by dropping all of it but the name.
    fn mended(&self, analysis: &mut Analysis, gives_up: bool) -> Option<String> {
        let (text, end) = (&self.text, self.name.end);
        let faulty = analysis.supposing(vec![(self.file.into(), text.clone())], |analysis| {
            let index = analysis.load(&unit_of(self.file));
            let is_around = |span: &Span| {
                analysis.path(span.file) == self.file
                    && span.start as usize <= self.name.start
                    && end <= span.end as usize
            };
            analysis.syntax_facts(index).faulty.into_iter().find(|(span, _)| is_around(span))
        });
        let Some((item, in_signature)) = faulty else { return (!gives_up).then(|| text.clone()) };
        let (before, after) = (text.get(..item.start as usize)?, text.get(item.end as usize..)?);
        let item = if gives_up {
            let path = text[..end].bytes().rev().take_while(|byte| is_name_byte(*byte) || b".#".contains(byte)).count();
            format!("{} {}", if in_signature { "val x :" } else { "let _ =" }, text.get(end - path..end)?)
        } else {
            let start = finished(&text[before.len()..end], in_signature)?;
            // The later definitions of a recursive group are in scope too.
            let rest = text.get(end..item.end as usize)?;
            let later = rest.match_indices("and ").filter(|(at, _)| rest[..*at].trim_end_matches(' ').ends_with('\n'));
            let mut whole = later.map(|(at, _)| format!("{start}\n{}", &rest[at..])).take(MOST_ENDINGS);
            whole.find(|whole| first_error(whole, in_signature).is_none()).unwrap_or(start)
        };
        Some(format!("{before}{item} ;;{after}"))
    }
}

fn kind(offer: OfferKind) -> CompletionItemKind {
    match offer {
        OfferKind::Value => CompletionItemKind::VARIABLE,
        OfferKind::Function => CompletionItemKind::FUNCTION,
        OfferKind::Constructor => CompletionItemKind::CONSTRUCTOR,
        OfferKind::Field => CompletionItemKind::FIELD,
        OfferKind::Method => CompletionItemKind::METHOD,
        OfferKind::Label | OfferKind::OptionalLabel => CompletionItemKind::PROPERTY,
        OfferKind::Type => CompletionItemKind::TYPE_PARAMETER,
        OfferKind::Module => CompletionItemKind::MODULE,
        OfferKind::ModuleType => CompletionItemKind::INTERFACE,
        OfferKind::Class => CompletionItemKind::CLASS,
    }
}

/// The modules that are files, which are in scope only once they are named.
fn unit_names(analysis: &Analysis, index: usize) -> BTreeSet<Symbol> {
    let (own, loaded) = (analysis.own(index), &analysis.live.loaded);
    let library = library_file_names().into_iter().map(|file| module_name(Path::new(&file)));
    let installed =
        loaded.supply.iter().filter(|_| own.scope.has_packages).flat_map(|supply| &supply.catalogue.entries);
    let installed = installed.map(|entry| Symbol::new(&entry.header.name));
    let beside = own.scope.module_names().filter(|name| *name != loaded.units[index].name);
    let is_public = |name: &Symbol| !name.as_str().starts_with("Camlinternal") && !name.as_str().contains("__");
    beside.chain(library.chain(installed).filter(is_public)).collect()
}

impl Query<'_> {
    /// `None` if the checker never meets the cursor in this text.
    fn offers(&mut self, file: &Path, text: String, cursor: &str, typed: &str) -> Answer<Option<Vec<Documented>>> {
        let (client, is_cancelled, typed) = (self.client, &mut *self.is_cancelled, typed.to_lowercase());
        let is_wanted =
            |name: Symbol| name.as_str().bytes().all(is_name_byte) && name.as_str().to_lowercase().starts_with(&typed);
        self.analysis.supposing(vec![(file.into(), text)], |analysis| {
            let index = analysis.load(&unit_of(file));
            analysis.cursor = Some(Symbol::new(cursor));
            let checked = Query { analysis, client, is_cancelled }.check(index);
            analysis.cursor = None;
            checked?;
            let mut layers = analysis.stack.layers_of(index);
            let found =
                layers.find_map(|layer| analysis.stack.checker().offers(&layer.notes, &analysis.sources, &is_wanted));
            let Some((mut offers, takes_units)) = found else { return Ok(None) };
            for name in unit_names(analysis, index).into_iter().filter(|name| takes_units && is_wanted(*name)) {
                if !offers.iter().any(|offer| offer.name == name && offer.kind == OfferKind::Module) {
                    offers.push(Offer { name, kind: OfferKind::Module, detail: String::new(), declaration: None });
                }
            }
            let (mut docs, are_few) = (Docs::new(analysis), offers.len() <= MOST_DOCUMENTED);
            let documented = |offer: Offer| {
                let doc = offer.declaration.filter(|_| are_few).and_then(|declared| docs.of_name(declared.span));
                (offer, doc)
            };
            Ok(Some(offers.into_iter().map(documented).collect()))
        })
    }

    pub fn complete(&mut self, asked: &TextDocumentPositionParams) -> Answer<Option<CompletionResponse>> {
        let Some(file) = file_of(&asked.text_document.uri) else { return Ok(None) };
        let disk = &mut self.analysis.workspace.disk;
        let text = disk.unsaved(&file).map(String::from).or_else(|| String::from_utf8(disk.read(&file).ok()?).ok());
        let Some(text) = text else { return Ok(None) };
        let lines = Lines::new(text.as_bytes(), self.client.encoding);
        let at = lines.offset(asked.position);
        let is_letter = |letter: char| letter.is_alphanumeric() || "_'".contains(letter);
        let (start, end) =
            (text[..at].trim_end_matches(is_letter).len(), text.len() - text[at..].trim_start_matches(is_letter).len());
        let typed = &text[start..at];
        let mut cursors = ["mlc_cursor'", "Mlc_cursor'"];
        if typed.starts_with(char::is_uppercase) {
            cursors.reverse();
        }
        // `instance` is a keyword only before a whole head.
        let line = text[..start].rsplit('\n').next().unwrap_or_default();
        let is_bare = text[end..].lines().next().is_none_or(|rest| rest.trim().is_empty());
        let head = if line.trim() == "instance" && is_bare { " _ = struct end" } else { "" };
        let marked = cursors.map(|cursor| Marked {
            file: &file,
            text: format!("{}{cursor}{head}{}", &text[..start], &text[end..]),
            name: start..start + cursor.len(),
        });
        // Nothing is offered in a comment, a string or a number.
        let (tokens, _) = syntax::tokens_and_comments(FileId::default(), marked[0].text.as_bytes());
        let is_name = tokens.iter().any(|token| {
            (start.saturating_sub(1)..=start).contains(&(token.start as usize))
                && (marked[0].name.end..=marked[0].name.end + 1).contains(&(token.end as usize))
        });
        let word_before = text[..start].strip_suffix('.').map(|text| &text[text.trim_end_matches(is_letter).len()..]);
        let is_number = [Some(typed), word_before]
            .iter()
            .flatten()
            .any(|word| word.starts_with(|first: char| first.is_ascii_digit() || first == '\''));
        let mut offers = None;
        for (gives_up, attempt) in
            [(false, 0), (false, 1), (true, 0), (true, 1)].into_iter().filter(|_| is_name && !is_number)
        {
            if let Some(mended) = marked[attempt].mended(self.analysis, gives_up) {
                offers = self.offers(&file, mended, cursors[attempt], typed)?;
            }
            if offers.is_some() {
                break;
            }
        }
        let mark = text[..start].chars().next_back().filter(|mark| "~?".contains(*mark));
        let item = |(index, (offer, doc)): (usize, Documented)| {
            let (name, is_label) = (offer.name, matches!(offer.kind, OfferKind::Label | OfferKind::OptionalLabel));
            let colon = if text[end..].starts_with(':') { "" } else { ":" };
            let (label, written) = match (is_label, mark) {
                (true, Some(_)) => (name.to_string(), format!("{name}{colon}")),
                (true, None) => (format!("~{name}"), format!("~{name}{colon}")),
                (false, _) => (name.to_string(), name.to_string()),
            };
            CompletionItem {
                label,
                kind: Some(kind(offer.kind)),
                detail: (!offer.detail.is_empty()).then_some(offer.detail),
                documentation: doc.map(|doc| Documentation::MarkupContent(self.client.markup(&[], Some(doc)))),
                sort_text: Some(format!("{index:05}")),
                filter_text: Some(name.to_string()),
                text_edit: Some(TextEdit::new(lines.range(start as u32, at as u32), written).into()),
                ..Default::default()
            }
        };
        let mut offers = offers.unwrap_or_default();
        offers.retain(|(offer, _)| mark != Some('?') || offer.kind != OfferKind::Label);
        let items = offers.into_iter().enumerate().map(item).collect();
        Ok(Some(CompletionList { is_incomplete: !typed.is_empty(), items }.into()))
    }
}

//! The doc comment of a declaration.
//!
//! A comment belongs to the code that it touches with no blank line between. One that touches on both sides goes the way
//! that most of the file's others do.

use super::analysis::Analysis;
use super::outline::{self, Heading};
use crate::source::{FileId, Span};
use crate::syntax;
use rustc_hash::FxHashMap;

/// The words that may stand between a comment and the declaration after it.
const LEADING_WORDS: [&str; 14] = [
    "|",
    "and",
    "class",
    "exception",
    "external",
    "let",
    "method",
    "module",
    "mutable",
    "private",
    "rec",
    "type",
    "val",
    "virtual",
];

#[derive(Clone, Copy, PartialEq)]
enum Side {
    /// It comes before what it is about.
    Before,
    After,
    Either,
    Neither,
}

struct Comments {
    all: Vec<(Span, Side)>,
    first_token: u32,
    headings: Vec<Heading>,
    /// mlc's library has one comment for a run of declarations.
    is_grouped: bool,
}

pub struct Docs<'a> {
    analysis: &'a Analysis,
    files: FxHashMap<FileId, Comments>,
}

fn has_blank_line(gap: &[u8]) -> bool {
    let lines: Vec<_> = gap.split(|byte| *byte == b'\n').collect();
    lines.len() > 2 && lines[1..lines.len() - 1].iter().any(|line| line.trim_ascii().is_empty())
}

impl Comments {
    fn of(analysis: &Analysis, file: FileId) -> Comments {
        let text = analysis.sources.text(file);
        let (tokens, comments) = syntax::tokens_and_comments(file, text);
        let between = |start: u32, end: u32| text.get(start as usize..end as usize).unwrap_or_default();
        let side = |comment: &Span| {
            let next = tokens.partition_point(|token| token.start < comment.start);
            let is_one_of = |token: &&Span, words: &str| {
                words.split(' ').any(|word| word.as_bytes() == between(token.start, token.end))
            };
            let before = tokens[..next].last().filter(|token| !is_one_of(token, "sig struct object { ="));
            let before = before.map(|token| between(token.end, comment.start)).filter(|gap| !has_blank_line(gap));
            let after = tokens.get(next).filter(|token| !is_one_of(token, "end }"));
            match (before, after.is_some_and(|token| !has_blank_line(between(comment.end, token.start)))) {
                (Some(gap), true) if gap.contains(&b'\n') => Side::Either,
                (Some(_), _) => Side::After,
                (None, true) => Side::Before,
                (None, false) => Side::Neither,
            }
        };
        let mut all: Vec<_> = comments.iter().map(|comment| (*comment, side(comment))).collect();
        let starts_line = |comment: &Span| {
            between(0, comment.start).iter().rfind(|byte| !b" \t".contains(byte)).is_none_or(|byte| *byte == b'\n')
        };
        let count = |wanted| all.iter().filter(|(comment, side)| *side == wanted && starts_line(comment)).count();
        let habit = if count(Side::After) > count(Side::Before) { Side::After } else { Side::Before };
        for (_, side) in all.iter_mut().filter(|(_, side)| *side == Side::Either) {
            *side = habit;
        }
        let holder = analysis.unit_with(file).map(|index| &analysis.live.loaded.units[index]);
        Comments {
            all,
            first_token: tokens.first().map_or(u32::MAX, |token| token.start),
            headings: holder.map(|unit| outline::of(unit, file)).unwrap_or_default(),
            is_grouped: holder.is_some_and(|unit| unit.library),
        }
    }
}

impl<'a> Docs<'a> {
    pub fn new(analysis: &'a Analysis) -> Docs<'a> {
        Docs { analysis, files: FxHashMap::default() }
    }

    fn comments(&mut self, file: FileId) -> (&Comments, &'a [u8]) {
        (self.files.entry(file).or_insert_with(|| Comments::of(self.analysis, file)), self.analysis.sources.text(file))
    }

    /// For the declaration whose name is here.
    pub fn of_name(&mut self, name: Span) -> Option<String> {
        if name == Span::default() {
            return None;
        }
        let (comments, text) = self.comments(name.file);
        let heading = outline::find(&comments.headings, name);
        let extent = heading.map_or(name, |heading| heading.span);
        let next = comments.all.partition_point(|(comment, _)| comment.start < extent.start);
        let before = comments.all[..next].last().filter(|(comment, side)| {
            let gap = text.get(comment.end as usize..extent.start as usize).unwrap_or_default();
            let is_next = String::from_utf8_lossy(gap).split_whitespace().all(|word| LEADING_WORDS.contains(&word));
            let is_item = comments.headings.iter().any(|item| item.span == extent);
            *side == Side::Before && !has_blank_line(gap) && (is_next || comments.is_grouped && is_item)
        });
        let after = comments.all.iter().find(|(comment, _)| comment.start >= extent.end).filter(|(comment, side)| {
            let gap = &text[extent.end as usize..comment.start as usize];
            *side == Side::After
                && heading.is_some()
                && gap.iter().all(|byte| byte.is_ascii_whitespace() || *byte == b';')
        });
        before.or(after).map(|(comment, _)| contents(text, *comment))
    }

    /// The comment that opens a file, and stands apart from its first item.
    pub fn of_file(&mut self, file: FileId) -> Option<String> {
        let (comments, text) = self.comments(file);
        let first = comments
            .all
            .first()
            .filter(|(comment, side)| *side == Side::Neither && comment.start < comments.first_token);
        first.map(|(comment, _)| contents(text, *comment))
    }
}

/// What is inside a comment, less the indentation that its later lines share.
fn contents(text: &[u8], comment: Span) -> String {
    let inside = String::from_utf8_lossy(&text[comment.start as usize + 3..comment.end as usize - 2]);
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = inside.lines().skip(1).filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    let lines: Vec<_> = inside.lines().map(|line| line[indent(line).min(shared)..].trim_end()).collect();
    lines.join("\n").trim().into()
}

/// odoc's marks for code, as Markdown's. Other marks stay as they are.
pub fn markdown(mut doc: &str) -> String {
    let mut result = String::new();
    while let Some(at) = doc.find('[') {
        let (before, rest) = (&doc[..at], &doc[at + 1..]);
        let mut depth = 1;
        let closes = |letter| {
            depth += i32::from(letter == '[') - i32::from(letter == ']');
            depth == 0
        };
        let block = before.strip_suffix('{').zip(rest.split_once("]}"));
        if let Some((before, (code, after))) = block {
            result += &format!("{before}\n```ocaml\n{}\n```\n", code.trim_matches('\n').trim_end());
            doc = after;
        } else if let Some(end) = rest.find(closes) {
            let code = &rest[..end];
            result += &if code.contains('`') { format!("{before}`` {code} ``") } else { format!("{before}`{code}`") };
            doc = &rest[end + 1..];
        } else {
            break;
        }
    }
    result + doc
}

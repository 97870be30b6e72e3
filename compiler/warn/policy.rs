//! What to do about each warning, as `-w` and `[@warning]` say. Numbers, letters and names are OCaml's.

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::visit::{self, Visit};
use std::ops::RangeInclusive;

const LAST: u8 = 80;

const OFF_BY_DEFAULT: [RangeInclusive<u8>; 10] =
    [4..=4, 7..=7, 9..=9, 27..=27, 29..=30, 32..=42, 44..=45, 48..=50, 60..=60, 66..=70];

const NAMES: [(&str, u8); 7] = [
    ("ignored-partial-application", 5),
    ("partial-match", 8),
    ("non-unit-statement", 10),
    ("redundant-case", 11),
    ("redundant-subpat", 12),
    ("unused-var", 26),
    ("unused-var-strict", 27),
];

/// OCaml's other warnings. mlc gives none of them, but a list may name them.
const OTHER_NAMES: &str = "\
    comment-start comment-not-end fragile-match labels-omitted method-override missing-record-field-pattern \
    instance-variable-override illegal-backslash implicit-public-methods unerasable-optional-argument \
    undeclared-virtual-method not-principal non-principal-labels ignored-extra-argument nonreturning-statement \
    preprocessor useless-record-with bad-module-name wildcard-arg-to-constant-constr eol-in-string \
    duplicate-definitions module-linked-twice unused-value-declaration unused-open unused-type-declaration \
    unused-for-index unused-ancestor unused-constructor unused-extension unused-rec-flag name-out-of-scope \
    ambiguous-name disambiguated-name nonoptional-label open-shadow-identifier open-shadow-label-constructor \
    bad-env-variable attribute-payload eliminated-optional-arguments no-cmi-file unexpected-docstring \
    wrong-tailcall-expectation fragile-literal-pattern misplaced-attribute duplicated-attribute inlining-impossible \
    unreachable-case ambiguous-var-in-pattern-guard no-cmx-file flambda-assignment-to-non-mutable-value \
    unused-module unboxable-type-in-prim-decl constraint-on-gadt erroneous-printed-signature \
    unsafe-array-syntax-without-parsing redefining-unit unused-open-bang unused-functor-parameter \
    match-on-mutable-state-prevent-uncurry unused-field missing-mli unused-tmc-attribute tmc-breaks-tailcall \
    generative-application-expects-unit degraded-to-partial-match";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Hide,
    Show,
    Fail,
}

type Change = (RangeInclusive<u8>, Action);

#[derive(Default)]
pub struct Policy {
    everywhere: Vec<Change>,
    /// From attributes, each with the text that it governs. An inner one comes after those around it.
    local: Vec<(Span, Change)>,
}

/// The warnings that a letter stands for, among those that mlc gives.
fn letter(letter: char) -> Vec<RangeInclusive<u8>> {
    match letter.to_ascii_lowercase() {
        'a' => vec![1..=LAST],
        'f' => vec![5..=5],
        'p' => vec![8..=8],
        's' => vec![10..=10],
        'u' => vec![11..=12],
        'x' => vec![14..=24, 30..=30],
        'y' => vec![26..=26],
        'z' => vec![27..=27],
        _ => Vec::new(),
    }
}

fn number(text: &str) -> Option<(u8, &str)> {
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    Some((digits.parse().ok()?, rest))
}

/// `+a-4-9..11@8`, or one name with or without a sign.
fn parse(mut text: &str) -> Option<Vec<Change>> {
    let mut changes = Vec::new();
    while !text.is_empty() {
        let sign = [('+', Action::Show), ('-', Action::Hide), ('@', Action::Fail)]
            .into_iter()
            .find_map(|(sign, action)| Some((action, text.strip_prefix(sign)?)));
        text = sign.map_or(text, |(_, rest)| rest);
        let action = sign.map(|(action, _)| action);
        let is_name = text.len() > 3 && text.bytes().take(3).all(|byte| byte.is_ascii_lowercase());
        if changes.is_empty() && OTHER_NAMES.split(' ').any(|name| name == text) {
            return Some(changes);
        } else if is_name && changes.is_empty() {
            let (_, known) = NAMES.iter().find(|(name, _)| *name == text)?;
            return Some(vec![(*known..=*known, action.unwrap_or(Action::Show))]);
        } else if let Some((low, rest)) = number(text) {
            let high;
            (high, text) = rest.strip_prefix("..").map_or(Some((low, rest)), number)?;
            changes.push((low..=high, action?));
        } else {
            let first = text.chars().next().filter(char::is_ascii_alphabetic)?;
            let action = action.unwrap_or(if first.is_uppercase() { Action::Show } else { Action::Hide });
            changes.extend(letter(first).into_iter().map(|range| (range, action)));
            text = &text[1..];
        }
    }
    Some(changes)
}

impl Policy {
    /// Takes the lists given to `-w`, and gives back the first that is malformed.
    pub fn new(lists: &[String]) -> Result<Policy, &str> {
        let mut everywhere: Vec<Change> = OFF_BY_DEFAULT.into_iter().map(|range| (range, Action::Hide)).collect();
        for list in lists {
            everywhere.extend(parse(list).ok_or(list.as_str())?);
        }
        Ok(Policy { everywhere, local: Vec::new() })
    }

    /// Says whether the diagnostic is shown, and makes an error of a warning that counts as one.
    pub fn apply(&self, diagnostic: &mut Diagnostic, denies_all: bool) -> bool {
        let Severity::Warning(number) = diagnostic.severity else { return true };
        match self.action(number, diagnostic.place()) {
            Action::Hide => return false,
            Action::Show if !denies_all => {}
            Action::Show | Action::Fail => {
                diagnostic.severity = Severity::Error;
                diagnostic.notes.push(format!("warning {number} counts as an error here"));
            }
        }
        true
    }

    fn action(&self, warning: u8, place: Option<Span>) -> Action {
        let governs = |scope: &Span| {
            place.is_some_and(|place| place.file == scope.file && (scope.start..scope.end).contains(&place.start))
        };
        let local = self.local.iter().filter(|(scope, _)| governs(scope)).map(|(_, change)| change);
        let last = self.everywhere.iter().chain(local).rfind(|(range, _)| range.contains(&warning));
        last.map_or(Action::Show, |(_, action)| *action)
    }

    /// `[@@@warning]` governs from its place to the end of the last item beside it.
    fn floating(&mut self, attribute: &Attribute, last: Option<Span>) {
        self.attributes(std::slice::from_ref(attribute), attribute.span.to(last.unwrap_or(attribute.span)));
    }
}

/// Visiting a file records its attributes.
impl Visit for Policy {
    fn attributes(&mut self, attributes: &[Attribute], span: Span) {
        for attribute in attributes.iter().filter(|attribute| attribute.name.text.as_str() == "warning") {
            if let Some(Expr { kind: ExprKind::Constant(Constant::String(list)), .. }) = attribute.payload.as_deref() {
                let changes = parse(&String::from_utf8_lossy(list)).unwrap_or_default();
                self.local.extend(changes.into_iter().map(|change| (span, change)));
            }
        }
    }

    fn structure(&mut self, items: &[StructureItem]) {
        for item in items {
            match &item.kind {
                StructureItemKind::Attribute(attribute) => self.floating(attribute, items.last().map(|last| last.span)),
                _ => visit::walk_structure_item(self, item),
            }
        }
    }

    fn signature(&mut self, items: &[SignatureItem]) {
        for item in items {
            match &item.kind {
                SignatureItemKind::Attribute(attribute) => self.floating(attribute, items.last().map(|last| last.span)),
                _ => visit::walk_signature_item(self, item),
            }
        }
    }
}

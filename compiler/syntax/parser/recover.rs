//! Lists of items, and going on after an error in one of them.
//!
//! Layout decides where the faulty text starts and ends: an item starts a line, and is indented no further than the
//! items before it. That guess is only made after an error, so it never changes what a valid program means.

use super::input::*;
use super::names::try_value_name;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{Faulty, Name};
use crate::syntax::token::Token;

pub trait Item: Sized {
    /// What to say was expected.
    const WANTED: &str;

    /// Fails softly if no item starts here. `is_first` also holds after `;;`.
    fn parse(input: Input, is_first: bool) -> Parsed<Self>;

    fn faulty(faulty: Faulty, span: Span) -> Self;
}

/// The items up to the `end` of `opener`, or with no opener up to the end of the file. The latter never fails.
pub fn items<'a, T: Item>(mut input: Input<'a>, opener: Option<Input<'a>>) -> Parsed<'a, Vec<T>> {
    let (mut items, mut starts, mut margin) = (Vec::new(), Vec::new(), None);
    let mut is_first = true;
    loop {
        if input.peek() == Token::DoubleSemicolon {
            (input, is_first) = (input.next(), true);
            continue;
        }
        if is_first || is_item_keyword(input.peek()) {
            margin = input.indent().into_iter().chain(margin).min();
        }
        let error = match (T::parse(input, is_first), opener, input.peek()) {
            (Ok((rest, item)), ..) => {
                items.push(item);
                starts.push(input);
                (input, is_first) = (rest, false);
                continue;
            }
            (Err(nom::Err::Failure(Fault::Reported(error))), ..) => *error,
            (_, None, Token::EndOfFile) | (_, Some(_), Token::End) => return Ok((input, items)),
            (_, Some(opener), Token::EndOfFile) => input.unclosed(Token::End, opener),
            (_, Some(opener), _) => {
                input.unexpected(&format!("{} or `end`", T::WANTED)).at(opener.span(), "inside this")
            }
            (_, None, closer) if closer.nesting() < 0 => {
                Diagnostic::error(format!("syntax error: this {closer} closes nothing")).at(input.span(), "")
            }
            (_, None, _) => input.unexpected(T::WANTED),
        };
        if let Some(opener) = opener
            && let Some(after) = lost_end(opener, starts.iter().copied().chain([input]))
        {
            return fail(after.unclosed(Token::End, opener));
        }
        let layout = Layout { margin: margin.unwrap_or(0), is_nested: opener.is_some() };
        // What stands before a stray token may be only the start of a definition.
        let mut start = input;
        while !layout.starts_item(start)
            && let Some(earlier) = starts.pop()
        {
            start = earlier;
        }
        items.truncate(starts.len());
        let place = input.at_place(error.place().unwrap_or(input.span()));
        let next = layout.next_item(start, place.index().max(input.index() + 1));
        let Some(next) = next.filter(|_| input.recovers && margin.is_some() || opener.is_none()) else {
            return fail(error);
        };
        let line_end = place.next().up_to(next).find(|token| token.indent().is_some()).unwrap_or(next);
        if start.up_to(line_end).all(|token| token.peek() != Token::Faulty) {
            input.report(layout.blame_unfinished(error, input));
        }
        items.push(T::faulty(layout.definitions(start, next), next.since(start)));
        starts.push(start);
        (input, is_first) = (next, true);
    }
}

fn is_item_keyword(token: Token) -> bool {
    use Token::*;
    matches!(token, Let | Val | External | Type | Exception | Module | Open | Include | Class | Instance | Effect)
}

fn needs_end(token: Token) -> bool {
    matches!(token, Token::Begin | Token::Struct | Token::Sig | Token::Object)
}

/// If `opener` has no `end` left for it, the first of its items that is indented as if it had.
fn lost_end<'a>(opener: Input<'a>, items: impl Iterator<Item = Input<'a>>) -> Option<Input<'a>> {
    let own = opener.first().up_to(opener.next()).rev().find_map(Input::indent)?;
    let mut items = items.map(|item| (item, item.indent().is_some_and(|indent| indent <= own)));
    items.next().filter(|(_, is_outside)| !is_outside)?;
    let (after, _) = items.find(|(_, is_outside)| *is_outside)?;
    let mut depth = 0;
    let is_closed = opener.up_to(opener.last()).any(|input| {
        depth += i32::from(needs_end(input.peek())) - i32::from(input.peek() == Token::End);
        depth == 0
    });
    (!is_closed).then_some(after)
}

struct Layout {
    /// The least indentation of the list's items.
    margin: u32,
    is_nested: bool,
}

impl Layout {
    fn is_at_margin(&self, input: Input) -> bool {
        input.indent().is_some_and(|indent| indent <= self.margin)
    }

    fn starts_item(&self, input: Input) -> bool {
        let is_definition = || is_item_keyword(input.peek()) && self.is_at_margin(input) && !self.has_in(input);
        input.previous() == Some(Token::DoubleSemicolon) || is_definition()
    }

    /// Whether this is a `let` whose `in` comes before the next line at the margin, or starts that line.
    fn has_in(&self, start: Input) -> bool {
        let (mut input, mut open) = (start.next(), 1);
        while start.peek() == Token::Let && open > 0 && input.peek() != Token::EndOfFile {
            match input.peek() {
                Token::In => open -= 1,
                Token::And => {}
                _ if self.is_at_margin(input) => break,
                Token::Let | Token::LetOperator(_) => open += 1,
                Token::For if input.ahead(2) == Token::In => open += 1,
                _ => {}
            }
            input = input.next();
        }
        open == 0
    }

    /// An unfinished definition makes the next a local one, and the error is then about its missing `in`.
    fn blame_unfinished(&self, error: Diagnostic, item: Input) -> Diagnostic {
        let Some(opener) = error.labels.get(1).map(|(place, _)| item.at_place(*place)) else { return error };
        let last = item.up_to(opener).last().filter(|_| opener.peek() == Token::Let);
        match last.map(|last| (last.peek(), last.span())) {
            Some((Token::Semicolon, place)) if opener.indent().is_none_or(|indent| indent <= self.margin) => {
                error.at(place, "if that `let` starts a new definition, remove this `;`")
            }
            Some((token, place)) if self.is_at_margin(opener) => error.at(
                place,
                format!("if that `let` starts a new definition, an expression is missing after this {token}"),
            ),
            _ => error,
        }
    }

    /// Where to go on, no earlier than the token `least`. `None` if a nested list seems to have ended by then.
    fn next_item<'a>(&self, mut input: Input<'a>, least: usize) -> Option<Input<'a>> {
        let mut open = Vec::new();
        while input.peek() != Token::EndOfFile {
            let in_module = open.iter().any(|&opener| opener != Token::Begin);
            let is_outside = input.indent().is_some_and(|indent| indent < self.margin);
            let is_far_enough = input.index() >= least;
            match input.peek() {
                Token::End if self.is_nested && (open.is_empty() || is_outside) => {
                    return (input.indent().is_some() && input.index() + 1 >= least).then_some(input);
                }
                _ if self.is_nested && is_outside && is_item_keyword(input.peek()) => return None,
                _ if is_far_enough && !in_module && self.starts_item(input) => return Some(input),
                Token::End => _ = open.pop(),
                opener if needs_end(opener) => open.push(opener),
                _ => {}
            }
            input = input.next();
        }
        (!self.is_nested).then_some(input)
    }

    /// What the text was meant to define, judged by its lines at the margin.
    fn definitions(&self, start: Input, end: Input) -> Faulty {
        let (mut values, mut is_at_margin) = (Vec::new(), true);
        for input in start.up_to(end) {
            is_at_margin = input.indent().map_or(is_at_margin, |indent| indent <= self.margin);
            let is_inner = matches!(input.previous(), Some(Token::LeftParen | Token::Let | Token::Bar | Token::Colon));
            match input.peek() {
                Token::And => bound_names(input.next(), &mut values),
                Token::Let | Token::Val | Token::External if is_at_margin => bound_names(input.next(), &mut values),
                keyword if is_at_margin && is_item_keyword(keyword) && !is_inner => return Faulty::Anything,
                // An unclosed comment or string hides the rest of the file.
                Token::Faulty if input.ahead(1) == Token::EndOfFile => return Faulty::Anything,
                // A definition whose keyword is lost.
                Token::Lower(_) | Token::Upper(_) if self.is_at_margin(input) => return Faulty::Anything,
                _ => {}
            }
        }
        Faulty::Values(values)
    }
}

/// The name of the function that is defined here, or every name in the pattern.
fn bound_names(mut input: Input, names: &mut Vec<Name>) {
    if input.peek() == Token::Rec {
        input = input.next();
    }
    if let Ok((rest, name)) = try_value_name(input)
        && !matches!(rest.peek(), Token::Comma | Token::Cons | Token::As)
    {
        return names.push(name);
    }
    while !matches!(input.peek(), Token::Equal | Token::And | Token::EndOfFile) && !is_item_keyword(input.peek()) {
        names.extend(try_value_name(input).ok().map(|(_, name)| name));
        input = input.next();
    }
}

//! The parser's input, its errors, and the parsers of single tokens.
//!
//! Only [`token`] and its kin fail softly, having read nothing. Every other failure is final, so `opt` and `many0`
//! never parse the same text twice.

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::Constant;
use crate::syntax::token::{Lexed, Token};
use nom::error::{ErrorKind, ParseError};
use nom::multi::separated_list1;
use nom::{IResult, Needed, Parser};

#[derive(Clone, Copy)]
pub struct Input<'a> {
    lexed: &'a Lexed,
    at: u32,
    end: u32,
    /// Whether an error is reported and passed over. Not so in text that need not parse.
    pub recovers: bool,
}

pub enum Fault {
    /// Another token stands here.
    Mismatch,
    Reported(Box<Diagnostic>),
}

pub type Parsed<'a, T> = IResult<Input<'a>, T, Fault>;

/// A parser of tokens that gives a `T`.
pub trait Rule<'a, T>: Parser<Input<'a>, Output = T, Error = Fault> {}
impl<'a, T, P: Parser<Input<'a>, Output = T, Error = Fault>> Rule<'a, T> for P {}

impl<'a> Input<'a> {
    pub fn new(lexed: &'a Lexed) -> Input<'a> {
        Input { lexed, at: 0, end: lexed.tokens.len() as u32 - 1, recovers: true }
    }

    pub fn without_recovery(self) -> Input<'a> {
        Input { recovers: false, ..self }
    }

    pub fn peek(self) -> Token {
        self.ahead(0)
    }

    pub fn ahead(self, count: u32) -> Token {
        self.lexed.tokens[self.skip(count).at as usize].0
    }

    pub fn previous(self) -> Option<Token> {
        Some(self.lexed.tokens[self.at.checked_sub(1)? as usize].0)
    }

    pub fn next(self) -> Input<'a> {
        self.skip(1)
    }

    pub fn skip(self, count: u32) -> Input<'a> {
        Input { at: (self.at + count).min(self.end), ..self }
    }

    pub fn index(self) -> usize {
        self.at as usize
    }

    pub fn first(self) -> Input<'a> {
        Input { at: 0, ..self }
    }

    pub fn last(self) -> Input<'a> {
        Input { at: self.end, ..self }
    }

    /// At each token from here to just before `end`.
    pub fn up_to(self, end: Input) -> impl DoubleEndedIterator<Item = Input<'a>> + use<'a> {
        (self.at..end.at).map(move |at| Input { at, ..self })
    }

    /// At the token where a place starts.
    pub fn at_place(self, place: Span) -> Input<'a> {
        self.first().skip(self.lexed.tokens.partition_point(|token| token.1.start < place.start) as u32)
    }

    /// How far the line is indented, if the next token starts it.
    pub fn indent(self) -> Option<u32> {
        self.lexed.indents[self.at as usize]
    }

    pub fn report(self, error: Diagnostic) {
        self.lexed.errors.borrow_mut().push(error);
    }

    /// The place of the next token.
    pub fn span(self) -> Span {
        self.lexed.tokens[self.at as usize].1
    }

    /// The place of what was read since `start`.
    pub fn since(self, start: Input) -> Span {
        start.span().to(self.lexed.tokens[self.at.saturating_sub(1).max(start.at) as usize].1)
    }

    pub fn constant(self) -> Option<&'a Constant> {
        match self.peek() {
            Token::Literal(index) => Some(&self.lexed.constants[index as usize]),
            _ => None,
        }
    }

    /// Past the next token, and if that opens a bracket, past the one that closes it.
    pub fn past_group(mut self) -> Input<'a> {
        let mut depth = 0;
        loop {
            depth += self.peek().nesting();
            self = self.next();
            if depth <= 0 || self.peek() == Token::EndOfFile {
                return self;
            }
        }
    }

    /// The error for a token that is not `wanted`.
    pub fn unexpected(self, wanted: &str) -> Diagnostic {
        let found = self.peek();
        let error = Diagnostic::error(format!("syntax error: expected {wanted}, found {found}"))
            .at(self.span(), format!("expected {wanted}"));
        let is_keyword = found.spelling().is_some_and(|text| text.starts_with(char::is_alphabetic));
        match found {
            Token::Else if self.follows_statements() => {
                Diagnostic::error("syntax error: this `else` belongs to no `if`")
                    .at(self.span(), "")
                    .note("a `;` ends the `then` branch before its `else`; put the branch in `begin ... end`")
            }
            Token::Infix(name) if name.as_str() == "==" && wanted == "`=`" => error.note("write a single `=`"),
            Token::Infix(name) if name.as_str() == "=>" => error.note("the arrow is written `->`"),
            Token::Quote if matches!(self.ahead(1), Token::Lower(_) | Token::Upper(_) | Token::Quote) => {
                error.note("a string takes double quotes; single ones hold one character")
            }
            Token::Upper(_) if wanted == "a lower-case name" => {
                error.note("only the names of constructors and modules start with a capital")
            }
            Token::Lower(_) if wanted == "a capitalised name" => {
                error.note("the names of constructors and modules start with a capital")
            }
            Token::Then => error.note("this `then` has no `if`; a further test is written `else if`"),
            Token::LeftBrace | Token::Colon if wanted == "`then`" => error.note("write `if test then a else b`"),
            _ if is_keyword && (wanted.ends_with("name") || wanted == "a pattern") => {
                error.note(format!("{found} is a keyword, so it cannot be a name"))
            }
            _ => error,
        }
    }

    /// Whether there is a `;` between the last `then` and here.
    fn follows_statements(self) -> bool {
        let mut earlier = self.first().up_to(self).rev().map(Input::peek);
        earlier.find(|token| matches!(token, Token::Semicolon | Token::Then | Token::If)) == Some(Token::Semicolon)
    }

    /// The error for a token that is not the one to close `opener`.
    pub fn unclosed(self, wanted: Token, opener: Input) -> Diagnostic {
        self.unexpected(&wanted.to_string()).at(opener.span(), format!("this {} has no {wanted}", opener.peek()))
    }

    pub fn expected<T>(self, wanted: &str) -> Parsed<'a, T> {
        fail(self.unexpected(wanted))
    }
}

pub fn fail<'a, T>(diagnostic: Diagnostic) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Fault::Reported(Box::new(diagnostic))))
}

pub fn mismatch<'a, T>() -> Parsed<'a, T> {
    Err(nom::Err::Error(Fault::Mismatch))
}

/// `wanted`, or a soft failure.
pub fn token<'a>(wanted: Token) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| if input.peek() == wanted { Ok((input.next(), ())) } else { mismatch() }
}

/// Whether `wanted` stands here.
pub fn flag<'a>(wanted: Token) -> impl Fn(Input<'a>) -> Parsed<'a, bool> {
    move |input| Ok(if input.peek() == wanted { (input.next(), true) } else { (input, false) })
}

/// `wanted`, or an error.
pub fn expect<'a>(wanted: Token) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| if input.peek() == wanted { Ok((input.next(), ())) } else { input.expected(&wanted.to_string()) }
}

/// `wanted`, or an error that also shows the construct that starts at `opener`.
pub fn closing<'a>(wanted: Token, opener: Input<'a>) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| if input.peek() == wanted { Ok((input.next(), ())) } else { fail(input.unclosed(wanted, opener)) }
}

/// `rule`, if the next token satisfies `starts`; else a soft failure.
pub fn when<'a, T>(starts: impl Fn(Token) -> bool, mut rule: impl Rule<'a, T>) -> impl Rule<'a, T> {
    move |input: Input<'a>| if starts(input.peek()) { rule.parse(input) } else { mismatch() }
}

pub fn separated<'a, T>(separator: Token, item: impl Rule<'a, T>) -> impl Rule<'a, Vec<T>> {
    separated_list1(token(separator), item)
}

/// Items with `;` between them and perhaps after them, and then `closer`.
pub fn semicolon_list<'a, T>(opener: Input<'a>, closer: Token, mut item: impl Rule<'a, T>) -> impl Rule<'a, Vec<T>> {
    move |mut input: Input<'a>| {
        let (mut items, mut more) = (Vec::new(), true);
        while more && input.peek() != closer {
            let (rest, parsed) = item.parse(input)?;
            items.push(parsed);
            (input, more) = flag(Token::Semicolon)(rest)?;
        }
        let (input, ()) = closing(closer, opener)(input)?;
        Ok((input, items))
    }
}

impl ParseError<Input<'_>> for Fault {
    fn from_error_kind(_: Input, _: ErrorKind) -> Fault {
        Fault::Mismatch
    }

    fn append(_: Input, _: ErrorKind, other: Fault) -> Fault {
        other
    }
}

impl<'a> nom::Input for Input<'a> {
    type Item = &'a (Token, Span);
    type Iter = std::slice::Iter<'a, (Token, Span)>;
    type IterIndices = std::iter::Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        (self.end - self.at) as usize
    }

    fn take(&self, count: usize) -> Self {
        Input { end: self.at + count as u32, ..*self }
    }

    fn take_from(&self, count: usize) -> Self {
        self.skip(count as u32)
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, wanted: P) -> Option<usize> {
        self.iter_elements().position(wanted)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.lexed.tokens[self.at as usize..self.end as usize].iter()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.input_len() { Ok(count) } else { Err(Needed::Unknown) }
    }
}

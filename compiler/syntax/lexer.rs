//! Bytes to tokens. Bytes that are not UTF-8 pass through comments and strings as they are.

use super::ast::Constant;
use super::literal;
use super::token::{Lexed, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, LineDirective, Span, Symbol};
use nom::Parser;
use nom::bytes::complete::take_till;
use nom::character::complete::{char, space0, u32 as decimal};
use nom::sequence::delimited;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;

/// After so many errors the rest of the file is not read.
const MOST_ERRORS: usize = 200;

/// How deep brackets, `begin`, `struct`, `sig` and `do` may nest.
const NESTING_LIMIT: i32 = 10_000;

/// Text that is no token is reported, and stands as [`Token::Faulty`].
pub fn lex(file: FileId, text: &[u8]) -> Lexed {
    let mut lexer = Lexer { file, text, at: 0, lexed: Lexed::default(), depth: 0, runaway: None };
    if text.starts_with(b"#!") {
        lexer.take_while(|byte| byte != b'\n');
    }
    loop {
        let blanks = lexer.skip_blanks();
        let start = lexer.at;
        if blanks.is_ok() && start == text.len() {
            let end = lexer.lexed.tokens.last().map_or(0, |(_, span)| span.end);
            lexer.push(Token::EndOfFile, Span { file, start: end, end });
            return lexer.lexed;
        }
        match blanks.and_then(|()| lexer.token()).and_then(|token| lexer.nested(token, start)) {
            Ok(token) => lexer.push(token, lexer.span(start)),
            Err(error) => lexer.recover(error),
        }
    }
}

/// The extension that a quoted string names, if any, and its bytes.
type Quoted = (Option<Symbol>, Vec<u8>);

struct Lexer<'a> {
    file: FileId,
    text: &'a [u8],
    at: usize,
    lexed: Lexed,
    depth: i32,
    /// The first string that seems to have lost its closing quote, and to end where the next was to start.
    runaway: Option<Span>,
}

fn is_symbol(byte: u8) -> bool {
    b"!$%&*+-./:<=>?@^|~".contains(&byte)
}

fn first_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// The letters of Latin-9, which OCaml allows in names.
fn is_accented(letter: char) -> bool {
    matches!(letter, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ' | 'Š' | 'š' | 'Ž' | 'ž' | 'Œ' | 'œ' | 'Ÿ' | 'ẞ')
}

/// The length of the name that `text` starts with, or 0.
fn name_length(text: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += match text.get(length) {
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'_') => 1,
            Some(b'0'..=b'9' | b'\'') if length > 0 => 1,
            Some(128..) => match first_character(&text[length..]) {
                Some(letter) if is_accented(letter) => letter.len_utf8(),
                Some(mark) if length > 0 && compose(text[length - 1].into(), mark).is_some_and(is_accented) => {
                    mark.len_utf8()
                }
                _ => return length,
            },
            _ => return length,
        };
    }
}

/// A letter followed by its accent is the same as the accented letter.
fn symbol(text: &[u8]) -> Symbol {
    let text = String::from_utf8_lossy(text);
    if text.is_ascii() { Symbol::new(&text) } else { Symbol::new(&text.nfc().collect::<String>()) }
}

fn is_capitalised(name: &[u8]) -> bool {
    first_character(name).is_some_and(char::is_uppercase)
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    fn resume_at(&mut self, rest: &[u8]) {
        self.at = self.text.len() - rest.len();
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        self.take(self.rest().iter().take_while(|&&byte| wanted(byte)).count())
    }

    fn span(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.at as u32 }
    }

    fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span(start), "")
    }

    fn unclosed(&self, start: usize, length: usize, what: &str, closer: &str) -> Diagnostic {
        let span = Span { file: self.file, start: start as u32, end: (start + length) as u32 };
        Diagnostic::error(format!("this {what} is never closed"))
            .at(span, format!("expected `{closer}` before the end of the file"))
    }

    fn push(&mut self, token: Token, span: Span) {
        let previous = self.lexed.tokens.last().map(|(_, span)| span.end as usize);
        let gap = &self.text[previous.unwrap_or(0)..span.start as usize];
        let line = gap.iter().rposition(|&byte| byte == b'\n').map(|at| at + 1).or(previous.is_none().then_some(0));
        let indent = line.map(|line| gap[line..].iter().take_while(|byte| byte.is_ascii_whitespace()).count() as u32);
        self.lexed.indents.push(indent);
        self.lexed.tokens.push((token, span));
    }

    fn nested(&mut self, token: Token, start: usize) -> Result<Token, Diagnostic> {
        self.depth = (self.depth + token.nesting()).max(0);
        if self.depth <= NESTING_LIMIT {
            return Ok(token);
        }
        let error = self.error(start, format!("this is nested deeper than the limit of {NESTING_LIMIT} levels"));
        (self.at, self.runaway) = (self.text.len(), None);
        Err(error)
    }

    /// Reports an error, unless its line has one already.
    fn recover(&mut self, error: Diagnostic) {
        let error = self.runaway.take().map_or(error, |string| self.end_at_its_line(string));
        let place = error.place().unwrap_or(self.span(self.at));
        let errors = self.lexed.errors.get_mut();
        let last = errors.last().and_then(Diagnostic::place);
        if last.is_none_or(|last| self.text[last.start as usize..place.start as usize].contains(&b'\n')) {
            errors.push(error);
        }
        if errors.len() >= MOST_ERRORS {
            self.at = self.text.len();
        }
        self.push(Token::Faulty, place);
    }

    /// A lost quote turns all the strings after it inside out. This forgets them, and goes on at the next line.
    fn end_at_its_line(&mut self, string: Span) -> Diagnostic {
        let kept = self.lexed.tokens.partition_point(|(_, span)| span.start < string.start);
        self.lexed.tokens.truncate(kept);
        self.lexed.indents.truncate(kept);
        self.lexed.doc_comments.retain(|comment| comment.start < string.start);
        self.lexed.directives.retain(|directive| directive.offset <= string.start);
        self.at = string.start as usize;
        self.take_while(|byte| byte != b'\n');
        Diagnostic::error("this string is never closed")
            .at(Span { end: string.start + 1, ..string }, "expected a `\"` to close it")
            .at(Span { start: string.end - 1, ..string }, "this one seems to start another string")
    }

    /// Whether the string just read spans lines, and its last quote stands where an opening one would.
    fn has_run_away(&self, start: usize) -> bool {
        let inside = &self.text[start..self.at - 1];
        let Some(first) = inside.iter().position(|&byte| byte == b'\n') else { return false };
        let last_line = inside.rsplit(|&byte| byte == b'\n').next().unwrap_or_default().trim_ascii_start();
        let looks_open = last_line.last().is_some_and(|byte| b" ([=".contains(byte))
            || self.rest().first().is_some_and(|byte| byte.is_ascii_alphanumeric() || b"%\\".contains(byte));
        looks_open && !inside[..first].trim_ascii_end().ends_with(b"\\")
    }

    fn constant(&mut self, constant: Constant) -> Token {
        self.lexed.constants.push(constant);
        Token::Literal(self.lexed.constants.len() as u32 - 1)
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            match self.rest() {
                [b' ' | b'\t' | b'\x0c' | b'\r' | b'\n', ..] => self.at += 1,
                [b'(', b'*', b'*', next, ..] if !b"*)".contains(next) => {
                    let start = self.at;
                    self.comment()?;
                    self.lexed.doc_comments.push(self.span(start));
                }
                [b'(', b'*', ..] => self.comment()?,
                [b'#', ..] if self.line_directive() => {}
                _ => return Ok(()),
            }
        }
    }

    /// Reads `# 12 "file.mll"` at the start of a line.
    fn line_directive(&mut self) -> bool {
        if self.at > 0 && self.text[self.at - 1] != b'\n' {
            return false;
        }
        let name = delimited(char::<_, ()>('"'), take_till(|byte| b"\"\r\n".contains(&byte)), char('"'));
        let Ok((rest, (_, _, line, _, name))) = (char('#'), space0, decimal, space0, name).parse(self.rest()) else {
            return false;
        };
        self.resume_at(rest);
        self.take_while(|byte| byte != b'\n');
        self.lexed.directives.push(LineDirective { offset: self.at as u32 + 1, line, file: symbol(name) });
        true
    }

    fn comment(&mut self) -> Result<(), Diagnostic> {
        let mut open = Vec::new();
        loop {
            let start = self.at;
            let inside = |error: Diagnostic| error.note("quotes must be balanced inside a comment too");
            match self.rest() {
                [] => return Err(self.unclosed(open.pop().unwrap_or(start), 2, "comment", "*)")),
                [b'(', b'*', ..] => {
                    open.push(start);
                    self.at += 2;
                }
                [b'*', b')', ..] => {
                    self.at += 2;
                    open.pop();
                    if open.is_empty() {
                        return Ok(());
                    }
                }
                [b'"', ..] => drop(self.string(true).map_err(inside)?),
                [b'{', ..] if self.quoted_string().map_err(inside)?.is_some() => {}
                [b'\'', b'\'', ..] => self.at += 2,
                [b'\'', ..] if self.character().is_some() => {}
                rest => self.at += name_length(rest).max(1),
            }
        }
    }

    /// A character literal's code, which may exceed 255. Reads nothing if there is none.
    fn character(&mut self) -> Option<u32> {
        let (rest, code) = match &self.rest()[1..] {
            [b'\\', rest @ ..] => literal::escape(rest).ok()?,
            [b'\r', b'\n', rest @ ..] => (rest, 10),
            [byte, rest @ ..] if *byte != b'\'' => (rest, u32::from(*byte)),
            _ => return None,
        };
        self.resume_at(rest.strip_prefix(b"'")?);
        Some(code)
    }

    fn string(&mut self, in_comment: bool) -> Result<Vec<u8>, Diagnostic> {
        let opening = self.at;
        self.at += 1;
        let (mut bytes, mut fault) = (Vec::new(), None);
        loop {
            let start = self.at;
            match self.rest() {
                [] => return Err(self.unclosed(opening, 1, "string", "\"")),
                [b'"', ..] => {
                    self.at += 1;
                    return fault.map_or(Ok(bytes), Err);
                }
                [b'\\', b'\n', ..] | [b'\\', b'\r', b'\n', ..] => {
                    self.take_while(|byte| byte != b'\n');
                    self.at += 1;
                    self.take_while(|byte| byte == b' ' || byte == b'\t');
                }
                [b'\\', _, ..] if in_comment => self.at += 2,
                [b'\\', escaped @ ..] => {
                    if let Ok((rest, code)) = literal::escape(escaped) {
                        self.resume_at(rest);
                        match self.byte(start, code) {
                            Ok(byte) => bytes.push(byte),
                            Err(error) => _ = fault.get_or_insert(error),
                        }
                    } else if let Ok((rest, letter)) = literal::unicode_escape(escaped) {
                        self.resume_at(rest);
                        bytes.extend(letter.encode_utf8(&mut [0; 4]).bytes());
                    } else if matches!(escaped, [b'u', b'{', digit, ..] if digit.is_ascii_hexdigit()) {
                        self.at += 2;
                        fault.get_or_insert(self.error(start, "this escape is not a Unicode scalar value"));
                    } else {
                        bytes.extend(self.take(1));
                    }
                }
                [b'\r', b'\n', ..] => self.at += 1,
                _ => bytes.extend(self.take(1)),
            }
        }
    }

    fn byte(&self, start: usize, code: u32) -> Result<u8, Diagnostic> {
        u8::try_from(code).map_err(|_| self.error(start, format!("the character code {code} is outside 0 to 255")))
    }

    /// `{id|...|id}` or `{%name id|...|id}`. Reads nothing if there is none.
    fn quoted_string(&mut self) -> Result<Option<Quoted>, Diagnostic> {
        let start = self.at;
        self.at += 1;
        let extension = (!self.take_while(|byte| byte == b'%').is_empty()).then(|| {
            let name = self.take_while(|byte| byte.is_ascii_alphanumeric() || b"_.'".contains(&byte));
            self.take_while(|byte| byte == b' ' || byte == b'\t');
            symbol(name)
        });
        let delimiter = self.take_while(|byte| byte.is_ascii_lowercase() || byte == b'_' || byte >= 128);
        if !self.rest().starts_with(b"|") {
            self.at = start;
            return Ok(None);
        }
        self.at += 1;
        let (opening_length, closer) = (self.at - start, [b"|", delimiter, b"}"].concat());
        let mut bytes = Vec::new();
        while !self.rest().starts_with(&closer) {
            match self.rest() {
                [] => return Err(self.unclosed(start, opening_length, "string", &String::from_utf8_lossy(&closer))),
                [b'\r', b'\n', ..] => self.at += 1,
                _ => bytes.extend(self.take(1)),
            }
        }
        self.at += closer.len();
        Ok(Some((extension, bytes)))
    }

    fn token(&mut self) -> Result<Token, Diagnostic> {
        let start = self.at;
        match self.rest() {
            [b'0'..=b'9', ..] => {
                let (rest, value) = literal::number(self.rest()).map_err(|_| self.illegal_character())?;
                self.resume_at(rest);
                let value = value.map_err(|message| self.error(start, message))?;
                Ok(self.constant(value))
            }
            [b'"', ..] => {
                let bytes = self.string(false)?;
                if self.runaway.is_none() && self.has_run_away(start) {
                    self.runaway = Some(self.span(start));
                }
                Ok(self.constant(Constant::String(bytes)))
            }
            [b'\'', after @ ..] => match self.character() {
                Some(code) => {
                    let byte = self.byte(start, code)?;
                    Ok(self.constant(Constant::Char(byte)))
                }
                None => self.quote(after),
            },
            [b'{', ..] => Ok(match self.quoted_string()? {
                Some((Some(extension), _)) => Token::QuotedExtension(extension),
                Some((None, bytes)) => self.constant(Constant::String(bytes)),
                None => self.punctuation()?,
            }),
            [b'\\', b'#', name @ ..] if name_length(name) > 0 => {
                Ok(Token::Lower(symbol(&self.take(2 + name_length(name))[2..])))
            }
            [b'~' | b'?', ..] => self.label().map_or_else(|| self.punctuation(), Ok),
            rest => match name_length(rest) {
                0 => self.punctuation(),
                length => Ok(self.word(length)),
            },
        }
    }

    /// A quote that starts no character literal.
    fn quote(&mut self, after: &[u8]) -> Result<Token, Diagnostic> {
        let start = self.at;
        self.at += 1;
        let width = first_character(after).map_or(0, char::len_utf8);
        match after {
            [b'\\', next, ..] if *next != b'#' => {
                self.at += 1;
                Err(self.error(start, "this is not a valid escape in a character literal"))
            }
            _ if width > 1 && after.get(width) == Some(&b'\'') => {
                self.at += width + 1;
                Err(self.error(start, "a `char` holds one byte, and this character takes several").note("use a string"))
            }
            _ => Ok(Token::Quote),
        }
    }

    fn label(&mut self) -> Option<Token> {
        let (&sign, rest) = self.rest().split_first()?;
        let raw = rest.strip_prefix(b"\\#");
        let rest = raw.unwrap_or(rest);
        let (name, rest) = rest.split_at(name_length(rest));
        let is_keyword = raw.is_none() && name != b"_" && Token::fixed(name).is_some();
        if name.is_empty() || is_capitalised(name) || is_keyword {
            return None;
        }
        self.resume_at(rest.strip_prefix(b":")?);
        Some(if sign == b'~' { Token::Label(symbol(name)) } else { Token::OptionalLabel(symbol(name)) })
    }

    fn word(&mut self, length: usize) -> Token {
        let start = self.at;
        let word = self.take(length);
        if matches!(word, b"let" | b"and") && self.rest().first().is_some_and(|byte| b"$&*+-/<=>@^|".contains(byte)) {
            self.take_while(|byte| is_symbol(byte) && !b".~".contains(&byte));
            let name = symbol(&self.text[start..self.at]);
            return if word == b"let" { Token::LetOperator(name) } else { Token::AndOperator(name) };
        }
        match word {
            b"mod" | b"land" | b"lor" | b"lxor" | b"lsl" | b"lsr" | b"asr" => Token::Infix(symbol(word)),
            _ if is_capitalised(word) => Token::Upper(symbol(word)),
            _ => Token::fixed(word).unwrap_or_else(|| Token::Lower(symbol(word))),
        }
    }

    /// The longest operator or piece of punctuation.
    fn punctuation(&mut self) -> Result<Token, Diagnostic> {
        let rest = self.rest();
        let run = |also_hash: bool| {
            1 + rest[1..].iter().take_while(|&&byte| is_symbol(byte) || also_hash && byte == b'#').count()
        };
        let length = match rest {
            [b'!' | b'~' | b'?' | b'#', ..] => run(true),
            [b'.', second, ..] if b"!$%&*+-/:=>?@^|".contains(second) => run(false),
            [first, ..] if b"=<>|&$@^+-*/%".contains(first) => run(false),
            _ => 0,
        };
        let fixed = (length.max(1)..=rest.len().min(4)).rev().find_map(|n| Some((n, Token::fixed(&rest[..n])?)));
        if let Some((length, token)) = fixed {
            self.at += length;
            return Ok(token);
        }
        Ok(match self.take(length) {
            [] => return Err(self.illegal_character()),
            text @ b"!=" => Token::Infix(symbol(text)),
            text @ [b'!' | b'~' | b'?', ..] => Token::Prefix(symbol(text)),
            text @ [b'#', ..] => Token::HashOperator(symbol(text)),
            [b'.', text @ ..] => Token::DotOperator(symbol(text)),
            text => Token::Infix(symbol(text)),
        })
    }

    fn illegal_character(&mut self) -> Diagnostic {
        let start = self.at;
        let letter = first_character(self.rest());
        let byte = self.take(letter.map_or(1, char::len_utf8))[0];
        let Some(letter) = letter else {
            return self
                .error(start, format!("the byte 0x{byte:02X} may stand only in a comment or a string"))
                .note("save the file as UTF-8");
        };
        let error = self.error(start, format!("the character {letter:?} may stand only in a comment or a string"));
        match letter {
            '“' | '”' | '„' => {
                error.note("this is a curly quote, as word processors write; type a straight `\"`")
            }
            '‘' | '’' => error.note("this is a curly quote, as word processors write; type a straight `'`"),
            '–' | '—' | '−' => error.note("type a plain `-`"),
            '\u{a0}' => error.note("this is a no-break space; type a plain one"),
            _ => error,
        }
    }
}

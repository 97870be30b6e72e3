//! Tokens, and how each is spelled.

use super::ast::Constant;
use crate::diagnostic::Diagnostic;
use crate::source::{Span, Symbol};
use std::cell::RefCell;
use std::fmt;

macro_rules! tokens {
    ($($name:ident $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Token {
            Lower(Symbol),
            Upper(Symbol),
            /// An index into [`Lexed::constants`].
            Literal(u32),
            /// `~name:`
            Label(Symbol),
            /// `?name:`
            OptionalLabel(Symbol),
            Prefix(Symbol),
            /// An infix operator that has no other use in the grammar.
            Infix(Symbol),
            /// `#!` and the like.
            HashOperator(Symbol),
            /// The `%` of `a.%(i)`.
            DotOperator(Symbol),
            LetOperator(Symbol),
            AndOperator(Symbol),
            /// `{%name|...|}`
            QuotedExtension(Symbol),
            /// The word `instance`, where the head of an instance follows.
            Instance,
            /// Text that is no token. The lexer has reported it.
            Faulty,
            EndOfFile,
            $($name),*
        }

        impl Token {
            /// The keyword or punctuation that is spelled so.
            pub fn fixed(text: &[u8]) -> Option<Token> {
                match std::str::from_utf8(text).ok()? {
                    $($text => Some(Token::$name),)*
                    _ => None,
                }
            }

            pub fn spelling(self) -> Option<&'static str> {
                match self {
                    $(Token::$name => Some($text),)*
                    _ => None,
                }
            }
        }
    };
}

tokens! {
    And "and" As "as" Assert "assert" Begin "begin" Class "class" Constraint "constraint" Do "do" Done "done"
    Downto "downto" Effect "effect" Else "else" End "end" Exception "exception" External "external" False "false"
    For "for" Fun "fun" Function "function" Functor "functor" If "if" In "in" Include "include" Inherit "inherit"
    Initializer "initializer" Lazy "lazy" Let "let" Match "match" Method "method" Module "module" Mutable "mutable"
    New "new" Nonrec "nonrec" Object "object" Of "of" Open "open" Or "or" Private "private" Rec "rec" Sig "sig"
    Struct "struct" Then "then" To "to" True "true" Try "try" Type "type" Val "val" Virtual "virtual" When "when"
    While "while" With "with" Underscore "_"
    Ampersand "&" AndAlso "&&" Backquote "`" Quote "'" LeftParen "(" RightParen ")" Star "*" Comma "," Arrow "->"
    Dot "." DotDot ".." Colon ":" Cons "::" ColonEqual ":=" Coerce ":>" Semicolon ";" DoubleSemicolon ";;" Less "<"
    LeftArrow "<-" Equal "=" LeftBracket "[" LeftArray "[|" LeftBracketLess "[<" LeftBracketGreater "[>"
    RightBracket "]" LeftBrace "{" LeftBraceLess "{<" Bar "|" OrElse "||" RightArray "|]" Greater ">"
    GreaterRightBrace ">}" RightBrace "}" Attribute "[@" ItemAttribute "[@@" FloatingAttribute "[@@@"
    Extension "[%" ItemExtension "[%%" Bang "!" Plus "+" PlusDot "+." PlusEqual "+=" Minus "-" MinusDot "-."
    Question "?" Tilde "~" Hash "#" Percent "%"
}

impl Token {
    /// 1 for a token that opens a bracketed construct, -1 for one that closes it.
    pub fn nesting(self) -> i32 {
        use Token::*;
        match self {
            LeftParen | LeftBracket | LeftArray | LeftBracketLess | LeftBracketGreater | LeftBrace | LeftBraceLess
            | Attribute | ItemAttribute | FloatingAttribute | Extension | ItemExtension | Begin | Struct | Sig
            | Object | Do => 1,
            RightParen | RightBracket | RightArray | RightBrace | GreaterRightBrace | End | Done => -1,
            _ => 0,
        }
    }
}

impl fmt::Display for Token {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        use Token::*;
        match self {
            Lower(text) | Upper(text) | Prefix(text) | Infix(text) | HashOperator(text) | LetOperator(text)
            | AndOperator(text) => write!(out, "`{text}`"),
            DotOperator(text) => write!(out, "`.{text}`"),
            Label(name) => write!(out, "`~{name}:`"),
            OptionalLabel(name) => write!(out, "`?{name}:`"),
            Literal(_) => write!(out, "a literal"),
            QuotedExtension(_) => write!(out, "an extension node"),
            Instance => write!(out, "`instance`"),
            Faulty => write!(out, "faulty text"),
            EndOfFile => write!(out, "the end of the file"),
            fixed => write!(out, "`{}`", fixed.spelling().unwrap_or_default()),
        }
    }
}

/// A file's tokens. The last is [`Token::EndOfFile`].
#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<(Token, Span)>,
    /// For each token that starts a line, how far that line is indented.
    pub indents: Vec<Option<u32>>,
    pub constants: Vec<Constant>,
    pub errors: RefCell<Vec<Diagnostic>>,
    /// The comments that start with exactly two stars.
    pub doc_comments: Vec<Span>,
    pub directives: Vec<crate::source::LineDirective>,
}

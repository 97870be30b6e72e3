//! Names, paths, operators in parentheses, attributes and extension nodes.

use super::expression::sequence;
use super::input::*;
use crate::source::{Span, Symbol};
use crate::syntax::ast::{Attribute, Attributes, LongIdent, LongName, Name, Unsupported};
use crate::syntax::token::Token;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0;
use nom::sequence::preceded;

/// How many dots and functor applications a path may have.
const PATH_LIMIT: usize = 1000;

pub fn unqualified(name: Name) -> LongName {
    LongName { ident: LongIdent::Ident(name.text), span: name.span }
}

/// The path `a.b.c`, as if written at `span`.
pub fn spelled(first: &str, rest: &[&str], span: Span) -> LongName {
    let root = LongIdent::Ident(Symbol::new(first));
    LongName { ident: rest.iter().fold(root, |path, name| LongIdent::Dot(Box::new(path), Symbol::new(name))), span }
}

pub fn qualified(prefix: Option<LongName>, name: Name) -> LongName {
    match prefix {
        Some(prefix) => {
            LongName { ident: LongIdent::Dot(Box::new(prefix.ident), name.text), span: prefix.span.to(name.span) }
        }
        None => unqualified(name),
    }
}

pub fn last_name(path: &LongName) -> Name {
    Name { text: path.ident.last(), span: path.span }
}

pub fn lower(input: Input) -> Parsed<Name> {
    match input.peek() {
        Token::Lower(text) => Ok((input.next(), Name { text, span: input.span() })),
        _ => input.expected("a lower-case name"),
    }
}

pub fn upper(input: Input) -> Parsed<Name> {
    match input.peek() {
        Token::Upper(text) => Ok((input.next(), Name { text, span: input.span() })),
        _ => input.expected("a capitalised name"),
    }
}

pub fn any_name(input: Input) -> Parsed<Name> {
    match input.peek() {
        Token::Lower(text) | Token::Upper(text) => Ok((input.next(), Name { text, span: input.span() })),
        _ => input.expected("a name"),
    }
}

pub fn is_lower(token: Token) -> bool {
    matches!(token, Token::Lower(_))
}

pub fn is_upper(token: Token) -> bool {
    matches!(token, Token::Upper(_))
}

/// `'a`; fails softly.
pub fn type_variable(input: Input) -> Parsed<Name> {
    let (rest, name) = preceded(token(Token::Quote), any_name).parse(input)?;
    Ok((rest, Name { span: rest.since(input), ..name }))
}

/// `M` or `_`.
pub fn module_name(input: Input) -> Parsed<Option<Name>> {
    if input.peek() == Token::Underscore { Ok((input.next(), None)) } else { upper.map(Some).parse(input) }
}

/// The name of an infix operator.
pub fn infix_name(token: Token) -> Option<Symbol> {
    use Token::*;
    match token {
        Infix(name) => Some(name),
        Plus | PlusDot | PlusEqual | Minus | MinusDot | Star | Percent | Equal | Less | Greater | Or | OrElse
        | Ampersand | AndAlso | ColonEqual => token.spelling().map(Symbol::new),
        _ => None,
    }
}

/// The token that closes an index, and the pair as text.
pub fn index_brackets(opener: Token) -> Option<(Token, [char; 2])> {
    match opener {
        Token::LeftParen => Some((Token::RightParen, ['(', ')'])),
        Token::LeftBracket => Some((Token::RightBracket, ['[', ']'])),
        Token::LeftBrace => Some((Token::RightBrace, ['{', '}'])),
        _ => None,
    }
}

pub fn index_operator_name(operator: Symbol, [open, close]: [char; 2], several: bool, assigns: bool) -> Symbol {
    let (dots, arrow) = (if several { ";.." } else { "" }, if assigns { "<-" } else { "" });
    Symbol::new(&format!(".{operator}{open}{dots}{close}{arrow}"))
}

/// `( + )`; fails softly.
pub fn operator_name(input: Input) -> Parsed<Name> {
    let (inside, ()) = token(Token::LeftParen)(input)?;
    let (rest, text) = match inside.peek() {
        Token::Prefix(name) | Token::HashOperator(name) | Token::LetOperator(name) | Token::AndOperator(name) => {
            (inside.next(), name)
        }
        Token::Bang => (inside.next(), Symbol::new("!")),
        Token::DotOperator(operator) => {
            let Some((closer, pair)) = index_brackets(inside.ahead(1)) else { return mismatch() };
            let several = opt((token(Token::Semicolon), expect(Token::DotDot)));
            let (rest, (several, (), assigns)) =
                (several, expect(closer), flag(Token::LeftArrow)).parse(inside.skip(2))?;
            (rest, index_operator_name(operator, pair, several.is_some(), assigns))
        }
        other => match infix_name(other) {
            Some(name) => (inside.next(), name),
            None => return mismatch(),
        },
    };
    let (rest, ()) = token(Token::RightParen)(rest)?;
    Ok((rest, Name { text, span: rest.since(input) }))
}

/// `x` or `( + )`; fails softly.
pub fn try_value_name(input: Input) -> Parsed<Name> {
    if is_lower(input.peek()) { lower(input) } else { operator_name(input) }
}

pub fn value_name(input: Input) -> Parsed<Name> {
    try_value_name.or(lower).parse(input)
}

/// `[]`, `()`, `(::)`, `true` or `false`; fails softly.
pub fn special_constructor(input: Input) -> Parsed<Name> {
    let (length, text) = match (input.peek(), input.ahead(1), input.ahead(2)) {
        (Token::True, ..) => (1, "true"),
        (Token::False, ..) => (1, "false"),
        (Token::LeftBracket, Token::RightBracket, _) => (2, "[]"),
        (Token::LeftParen, Token::RightParen, _) => (2, "()"),
        (Token::LeftParen, Token::Cons, Token::RightParen) => (3, "::"),
        _ => return mismatch(),
    };
    let rest = input.skip(length);
    Ok((rest, Name { text: Symbol::new(text), span: rest.since(input) }))
}

pub fn constructor_name(input: Input) -> Parsed<Name> {
    special_constructor.or(upper).parse(input)
}

/// `A.B.C`
pub fn module_path(input: Input) -> Parsed<LongName> {
    path(input, false)
}

/// `A.F(B).C`
pub fn applied_module_path(input: Input) -> Parsed<LongName> {
    path(input, true)
}

fn path(input: Input, applications: bool) -> Parsed<LongName> {
    let (mut rest, first) = upper(input)?;
    let mut ident = LongIdent::Ident(first.text);
    for _ in 0..PATH_LIMIT {
        match (rest.peek(), rest.ahead(1)) {
            (Token::Dot, Token::Upper(name)) => (rest, ident) = (rest.skip(2), LongIdent::Dot(Box::new(ident), name)),
            (Token::LeftParen, Token::Upper(_)) if applications => {
                let (after, (argument, ())) =
                    (applied_module_path, closing(Token::RightParen, rest)).parse(rest.next())?;
                (rest, ident) = (after, LongIdent::Apply(Box::new(ident), Box::new(argument.ident)));
            }
            _ => return Ok((rest, LongName { ident, span: rest.since(input) })),
        }
    }
    rest.expected(&format!("the end of a path within the limit of {PATH_LIMIT} names"))
}

fn ending_in_lower(input: Input, applications: bool) -> Parsed<LongName> {
    let prefix = when(is_upper, (|input| path(input, applications), expect(Token::Dot))).map(|(path, ())| path);
    (opt(prefix), lower).map(|(prefix, name)| qualified(prefix, name)).parse(input)
}

/// `M.field`
pub fn field_path(input: Input) -> Parsed<LongName> {
    ending_in_lower(input, false)
}

/// `F(M).t`
pub fn type_path(input: Input) -> Parsed<LongName> {
    ending_in_lower(input, true)
}

/// `F(M).S` or `M.s`
pub fn module_type_path(input: Input) -> Parsed<LongName> {
    if is_lower(input.peek()) {
        return lower.map(unqualified).parse(input);
    }
    let (rest, (path, last)) = (applied_module_path, opt(preceded(token(Token::Dot), lower))).parse(input)?;
    match (last, &path.ident) {
        (Some(name), _) => Ok((rest, qualified(Some(path), name))),
        (None, LongIdent::Apply(..)) => rest.expected("`.` and the name of a module type"),
        (None, _) => Ok((rest, path)),
    }
}

/// `M.C`, `M.(::)`, `[]` and so on.
pub fn constructor_path(input: Input) -> Parsed<LongName> {
    if !is_upper(input.peek()) {
        return constructor_name.map(unqualified).parse(input);
    }
    let (rest, path) = module_path(input)?;
    if (rest.peek(), rest.ahead(1), rest.ahead(2)) != (Token::Dot, Token::LeftParen, Token::Cons) {
        return Ok((rest, path));
    }
    let (rest, name) = constructor_name(rest.next())?;
    Ok((rest, qualified(Some(path), name)))
}

/// `a.b.c`, where keywords count as names.
fn attribute_name(input: Input) -> Parsed<Name> {
    fn word(input: Input<'_>) -> Parsed<'_, &'static str> {
        match (input.peek(), input.peek().spelling()) {
            (Token::Lower(text) | Token::Upper(text), _) => Ok((input.next(), text.as_str())),
            (_, Some(text)) if text.starts_with(char::is_alphabetic) => Ok((input.next(), text)),
            _ => input.expected("the name of an attribute"),
        }
    }
    let (rest, words) = separated(Token::Dot, word).parse(input)?;
    let text = words.join(".");
    Ok((rest, Name { text: Symbol::new(text.strip_prefix("ocaml.").unwrap_or(&text)), span: rest.since(input) }))
}

/// Past the bracketed group that opens at `opener`, which must end with `closer`.
pub fn skip_group(opener: Input, closer: Token) -> Parsed<()> {
    let rest = opener.past_group();
    if rest.previous() == Some(closer) { Ok((rest, ())) } else { closing(closer, opener)(rest) }
}

/// The attribute that opens here.
pub fn attribute(input: Input) -> Parsed<Attribute> {
    let (inside, name) = attribute_name(input.next())?;
    let (rest, ()) = skip_group(input, Token::RightBracket)?;
    let payload = match sequence(inside.without_recovery()) {
        Ok((end, payload)) if end.index() + 1 == rest.index() => Some(Box::new(payload)),
        _ => None,
    };
    Ok((rest, Attribute { name, payload, span: rest.since(input) }))
}

/// `[@a] [@b]`
pub fn attributes(input: Input) -> Parsed<Attributes> {
    many0(when(|token| token == Token::Attribute, attribute)).parse(input)
}

/// `[@@a] [@@b]`
pub fn item_attributes(input: Input) -> Parsed<Attributes> {
    many0(when(|token| token == Token::ItemAttribute, attribute)).parse(input)
}

pub fn unsupported(what: &str) -> Unsupported {
    Unsupported(Symbol::new(what))
}

fn extension_named(name: Symbol) -> Unsupported {
    unsupported(&format!("extension nodes (`%{name}`)"))
}

/// The extension node that opens here.
pub fn extension(input: Input) -> Parsed<Unsupported> {
    if let Token::QuotedExtension(name) = input.peek() {
        return Ok((input.next(), extension_named(name)));
    }
    let (_, name) = attribute_name(input.next())?;
    let (rest, ()) = skip_group(input, Token::RightBracket)?;
    Ok((rest, extension_named(name.text)))
}

/// The `%extension` that may follow the keyword here.
pub fn keyword_extension(input: Input) -> Option<Unsupported> {
    let (_, name) = preceded(token(Token::Percent), attribute_name).parse(input.next()).ok()?;
    Some(extension_named(name.text))
}

/// Reads a keyword and what may follow it, as in `let%extension[@attribute]`. See [`keyword_extension`].
pub fn keyword(input: Input) -> Parsed<Attributes> {
    preceded(opt((token(Token::Percent), attribute_name)), attributes).parse(input.next())
}

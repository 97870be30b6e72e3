//! Patterns.

use super::input::*;
use super::names::*;
use super::types::{annotation, package_type, tag};
use crate::source::deeper;
use crate::syntax::ast::*;
use crate::syntax::token::Token;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many1;
use nom::sequence::{delimited, preceded, terminated};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Alias,
    Or,
    Tuple,
    Cons,
    Application,
}

fn node<'a>(start: Input, rest: Input<'a>, kind: PatternKind) -> Parsed<'a, Pattern> {
    Ok((rest, Pattern { kind, span: rest.since(start), attributes: Vec::new() }))
}

pub fn variable(name: Name) -> Pattern {
    Pattern { kind: PatternKind::Var(name), span: name.span, attributes: Vec::new() }
}

pub fn constrained(pattern: Pattern, annotation: Option<Type>) -> Pattern {
    let Some(annotation) = annotation else { return pattern };
    let span = pattern.span.to(annotation.span);
    Pattern { kind: PatternKind::Constraint(Box::new(pattern), Box::new(annotation)), span, attributes: Vec::new() }
}

pub fn pattern(input: Input) -> Parsed<Pattern> {
    at_level(input, Level::Alias)
}

fn at_level(input: Input, level: Level) -> Parsed<Pattern> {
    let (mut rest, mut left) = deeper(|| operand(input))?;
    loop {
        let operator = rest;
        let more = |separator, level| many1(preceded(token(separator), move |input| at_level(input, level)));
        let (after, kind) = match operator.peek() {
            Token::As if level <= Level::Alias => {
                let (after, name) = value_name(rest.next())?;
                (after, PatternKind::Alias(Box::new(left), name))
            }
            Token::Bar if level <= Level::Or => {
                let (after, others) = more(Token::Bar, Level::Tuple).parse(rest)?;
                (after, PatternKind::Or(std::iter::once(left).chain(others).collect()))
            }
            Token::Comma if level <= Level::Tuple => {
                let (after, others) = more(Token::Comma, Level::Cons).parse(rest)?;
                (after, PatternKind::Tuple(std::iter::once(left).chain(others).collect()))
            }
            Token::Cons if level <= Level::Cons => {
                let (after, tail) = deeper(|| at_level(rest.next(), Level::Cons))?;
                let (_, pair) = node(input, after, PatternKind::Tuple(vec![left, tail]))?;
                (after, construct(spelled("::", &[], operator.span()), Some(pair)))
            }
            Token::Attribute if level <= Level::Cons => {
                let (after, trailing) = attributes(rest)?;
                left.attributes.extend(trailing);
                rest = after;
                continue;
            }
            _ => return Ok((rest, left)),
        };
        (rest, left) = node(input, after, kind)?;
    }
}

fn construct(name: LongName, argument: Option<Pattern>) -> PatternKind {
    PatternKind::Construct { name, existentials: Vec::new(), argument: argument.map(Box::new) }
}

pub fn starts_simple_pattern(token: Token) -> bool {
    use Token::*;
    matches!(token, Lower(_) | Upper(_) | Literal(_) | QuotedExtension(_))
        || [
            Underscore,
            LeftParen,
            LeftBracket,
            LeftArray,
            LeftBrace,
            Backquote,
            Hash,
            True,
            False,
            Minus,
            Plus,
            Extension,
        ]
        .contains(&token)
}

fn argument(input: Input) -> Parsed<Pattern> {
    at_level(input, Level::Application)
}

fn operand(input: Input) -> Parsed<Pattern> {
    let (rest, kind) = match input.peek() {
        Token::Exception => preceded(keyword, argument).map(|p| PatternKind::Exception(Box::new(p))).parse(input)?,
        Token::Lazy => preceded(keyword, simple_pattern).map(|p| PatternKind::Lazy(Box::new(p))).parse(input)?,
        Token::Effect => handler(input.next())?,
        _ => return application(input),
    };
    node(input, rest, keyword_extension(input).map_or(kind, PatternKind::Unsupported))
}

fn application(input: Input) -> Parsed<Pattern> {
    let (rest, head) = simple_pattern(input)?;
    let is_bracketed = input.peek() == Token::LeftParen && special_constructor(input).is_err();
    let has_argument = starts_simple_pattern(rest.peek()) || matches!(rest.peek(), Token::Lazy | Token::Exception);
    if is_bracketed || !has_argument {
        return Ok((rest, head));
    }
    let (rest, kind) = match head.kind {
        PatternKind::Construct { name, .. } => {
            let (rest, (existentials, argument)) = (opt(new_types), argument).parse(rest)?;
            let (existentials, argument) = (existentials.unwrap_or_default(), Some(Box::new(argument)));
            (rest, PatternKind::Construct { name, existentials, argument })
        }
        PatternKind::Variant(name, _) => argument.map(|p| PatternKind::Variant(name, Some(Box::new(p)))).parse(rest)?,
        _ => return Ok((rest, head)),
    };
    node(input, rest, kind)
}

/// `(type a b)`; fails softly.
pub fn new_types(input: Input) -> Parsed<Vec<Name>> {
    delimited((token(Token::LeftParen), token(Token::Type)), type_names, closing(Token::RightParen, input)).parse(input)
}

/// One or more lower-case names.
pub fn type_names(input: Input) -> Parsed<Vec<Name>> {
    lower(input)?;
    many1(when(is_lower, lower)).parse(input)
}

/// What follows `effect`.
fn handler(input: Input) -> Parsed<PatternKind> {
    let prefix = opt(terminated(when(is_upper, module_path), token(Token::Dot)));
    let (rest, operation) = match opt((prefix, try_value_name)).parse(input)? {
        (rest, Some((prefix, name))) if rest.peek() != Token::Comma => (rest, Some(qualified(prefix, name))),
        _ => (input, None),
    };
    let (rest, (first, (), continuation)) = (argument, expect(Token::Comma), simple_pattern).parse(rest)?;
    let (argument, continuation) = (Box::new(first), Box::new(continuation));
    let Some(operation) = operation else { return Ok((rest, PatternKind::Effect(argument, continuation))) };
    let (rest, abort) = opt(preceded(token(Token::Comma), simple_pattern.map(Box::new))).parse(rest)?;
    Ok((rest, PatternKind::Operation { operation, argument, continuation, abort }))
}

/// The number with the opposite sign, wrapping.
pub fn negated(constant: &Constant) -> Option<Constant> {
    Some(match *constant {
        Constant::Int(n) => Constant::Int(n.wrapping_neg() << 1 >> 1),
        Constant::Int32(n) => Constant::Int32(n.wrapping_neg()),
        Constant::Int64(n) => Constant::Int64(n.wrapping_neg()),
        Constant::Nativeint(n) => Constant::Nativeint(n.wrapping_neg()),
        Constant::Float(x) => Constant::Float(-x),
        Constant::Char(_) | Constant::String(_) => return None,
    })
}

fn signed_constant(input: Input) -> Parsed<Constant> {
    if let Some(constant) = input.constant() {
        return Ok((input.next(), constant.clone()));
    }
    let number = input.next().constant();
    match (input.peek(), number, number.and_then(negated)) {
        (Token::Minus, _, Some(negative)) => Ok((input.skip(2), negative)),
        (Token::Plus, Some(positive), Some(_)) => Ok((input.skip(2), positive.clone())),
        (Token::Minus | Token::Plus, ..) => input.next().expected("a number"),
        _ => input.expected("a literal"),
    }
}

pub fn simple_pattern(input: Input) -> Parsed<Pattern> {
    if let (rest, Some(name)) = opt(try_value_name).parse(input)? {
        return Ok((rest, variable(name)));
    }
    if let (rest, Some(name)) = opt(special_constructor).parse(input)? {
        return node(input, rest, construct(unqualified(name), None));
    }
    let (rest, kind) = match input.peek() {
        Token::Underscore => (input.next(), PatternKind::Any),
        Token::Literal(_) | Token::Minus | Token::Plus => {
            match (signed_constant, opt(preceded(token(Token::DotDot), signed_constant))).parse(input)? {
                (rest, (low, Some(high))) => (rest, PatternKind::Interval(low, high)),
                (rest, (constant, None)) => (rest, PatternKind::Constant(constant)),
            }
        }
        Token::Upper(_) => match constructor_path(input)? {
            (rest, module) if rest.peek() == Token::Dot => {
                let inside = rest.next();
                if !matches!(inside.peek(), Token::LeftParen | Token::LeftBracket | Token::LeftArray | Token::LeftBrace)
                {
                    return inside.expected("a constructor");
                }
                let (rest, inner) = deeper(|| simple_pattern(inside))?;
                (rest, PatternKind::Open(module, Box::new(inner)))
            }
            (rest, name) => (rest, construct(name, None)),
        },
        Token::Backquote => tag.map(|name| PatternKind::Variant(name.text, None)).parse(input)?,
        Token::Hash => type_path.map(PatternKind::Type).parse(input.next())?,
        Token::LeftBracket => {
            semicolon_list(input, Token::RightBracket, pattern).map(PatternKind::List).parse(input.next())?
        }
        Token::LeftArray => {
            semicolon_list(input, Token::RightArray, pattern).map(PatternKind::Array).parse(input.next())?
        }
        Token::LeftBrace => record(input)?,
        Token::LeftParen => return parenthesised(input),
        Token::Extension | Token::QuotedExtension(_) => extension.map(PatternKind::Unsupported).parse(input)?,
        _ => return input.expected("a pattern"),
    };
    node(input, rest, kind)
}

fn parenthesised(input: Input) -> Parsed<Pattern> {
    let (rest, (inner, annotation)) = if input.ahead(1) == Token::Module {
        let (rest, name) = preceded(keyword, module_name).parse(input.next())?;
        let (rest, unpack) = node(input, rest, PatternKind::Unpack(name))?;
        let (rest, package) = opt(preceded(token(Token::Colon), package_type)).parse(rest)?;
        (rest, (unpack, package))
    } else {
        (pattern, annotation).parse(input.next())?
    };
    let (rest, ()) = closing(Token::RightParen, input)(rest)?;
    Ok((rest, Pattern { span: rest.since(input), ..constrained(inner, annotation) }))
}

fn record(input: Input) -> Parsed<PatternKind> {
    fn field(input: Input) -> Parsed<Option<(LongName, Pattern)>> {
        let ends = |input: Input| input.peek() == Token::RightBrace;
        if input.peek() == Token::Underscore
            && input.previous() == Some(Token::Semicolon)
            && (ends(input.next()) || input.ahead(1) == Token::Semicolon && ends(input.skip(2)))
        {
            return Ok((input.next(), None));
        }
        let (rest, (name, annotation, value)) =
            (field_path, annotation, opt(preceded(token(Token::Equal), pattern))).parse(input)?;
        let value = value.unwrap_or_else(|| variable(last_name(&name)));
        Ok((rest, Some((name, Pattern { span: value.span, ..constrained(value, annotation) }))))
    }
    field_path(input.next())?;
    let (rest, fields) = semicolon_list(input, Token::RightBrace, field).parse(input.next())?;

    Ok((rest, PatternKind::Record { fields: fields.into_iter().flatten().collect() }))
}

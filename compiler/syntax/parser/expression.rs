//! Expressions made of operators, by precedence climbing, and those that start with a keyword.

use super::binding::*;
use super::declaration::extension_constructor;
use super::input::*;
use super::module::{module_binding, open};
use super::names::*;
use super::pattern::{negated, pattern};
use super::simple::{application, simple, starts_simple};
use super::types::annotation;
use crate::diagnostic::Diagnostic;
use crate::source::{Span, Symbol, deeper};
use crate::syntax::ast::*;
use crate::syntax::token::Token;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::{many0, many1};
use nom::sequence::{delimited, preceded, terminated};

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Assign,
    Tuple,
    Or,
    And,
    Compare,
    Append,
    Attribute,
    Cons,
    Add,
    Multiply,
    Power,
    Unary,
}

/// An operator's level, and the level of its right operand.
fn precedence(name: &str) -> (Level, Level) {
    match name.as_bytes() {
        b":=" => (Level::Assign, Level::Assign),
        b"or" | b"||" => (Level::Or, Level::Or),
        b"&" | b"&&" => (Level::And, Level::And),
        b"lsl" | b"lsr" | b"asr" | [b'*', b'*', ..] => (Level::Power, Level::Power),
        b"mod" | b"land" | b"lor" | b"lxor" | [b'*' | b'/' | b'%', ..] => (Level::Multiply, Level::Power),
        [b'+' | b'-', ..] => (Level::Add, Level::Multiply),
        [b'@' | b'^', ..] => (Level::Append, Level::Append),
        _ => (Level::Compare, Level::Append),
    }
}

pub fn expr_at(kind: ExprKind, span: Span) -> Expr {
    Expr { kind, span, attributes: Vec::new() }
}

pub fn node<'a>(start: Input, rest: Input<'a>, kind: ExprKind) -> Parsed<'a, Expr> {
    Ok((rest, expr_at(kind, rest.since(start))))
}

pub fn identifier(name: LongName) -> Expr {
    let span = name.span;
    expr_at(ExprKind::Ident(name), span)
}

pub fn apply(function: LongName, arguments: impl IntoIterator<Item = Expr>) -> ExprKind {
    let arguments = arguments.into_iter().map(|argument| (Label::None, argument)).collect();
    ExprKind::Apply(Box::new(identifier(function)), arguments)
}

pub fn constrained(value: Expr, constraint: Option<TypeConstraint>) -> Expr {
    let span = value.span;
    match constraint {
        None => value,
        Some(TypeConstraint::Type(to)) => expr_at(ExprKind::Constraint(Box::new(value), Box::new(to)), span),
        Some(TypeConstraint::Coerce(from, to)) => {
            expr_at(ExprKind::Coerce(Box::new(value), from.map(Box::new), Box::new(to)), span)
        }
    }
}

pub fn starts_expression(token: Token) -> bool {
    use Token::*;
    starts_simple(token)
        || matches!(token, LetOperator(_) | Let | Fun | Function | Match | Try | If | While | For | Assert | Lazy)
        || matches!(token, Minus | MinusDot | Plus | PlusDot)
}

/// `a; b; c`, perhaps with a last `;`.
pub fn sequence(input: Input) -> Parsed<Expr> {
    let (mut rest, first) = expression(input)?;
    let mut items = vec![first];
    while rest.peek() == Token::Semicolon {
        if let Some(extension) = keyword_extension(rest) {
            let (rest, _) = (keyword, sequence).parse(rest)?;
            return node(input, rest, ExprKind::Unsupported(extension));
        }
        rest = rest.next();
        if !starts_expression(rest.peek()) {
            break;
        }
        let (after, item) = expression(rest)?;
        items.push(item);
        rest = after;
    }
    if items.len() == 1 { Ok((rest, items.remove(0))) } else { node(input, rest, ExprKind::Sequence(items)) }
}

/// An expression with no `;` at its top.
pub fn expression(input: Input) -> Parsed<Expr> {
    at_level(input, Level::Assign)
}

fn at_level(input: Input, level: Level) -> Parsed<Expr> {
    deeper(|| {
        let (mut rest, mut left) = operand(input)?;
        loop {
            let operator = rest;
            let (after, kind) = match operator.peek() {
                Token::Comma if level <= Level::Tuple => {
                    let part = preceded(token(Token::Comma), |input| at_level(input, Level::Or));
                    let (after, others) = many1(part).parse(rest)?;
                    (after, ExprKind::Tuple(std::iter::once(left).chain(others).collect()))
                }
                Token::Cons if level <= Level::Cons => {
                    let (after, tail) = at_level(rest.next(), Level::Cons)?;
                    let pair = expr_at(ExprKind::Tuple(vec![left, tail]), after.since(input));
                    (after, ExprKind::Construct(spelled("::", &[], operator.span()), Some(Box::new(pair))))
                }
                Token::Attribute if level <= Level::Attribute => {
                    let (after, trailing) = attributes(rest)?;
                    left.attributes.extend(trailing);
                    rest = after;
                    continue;
                }
                other => match infix_name(other).map(|text| (text, precedence(text.as_str()))) {
                    Some((text, (own, right))) if level <= own => {
                        let (after, right) = at_level(rest.next(), right)?;
                        (after, apply(unqualified(Name { text, span: operator.span() }), [left, right]))
                    }
                    _ => return Ok((rest, left)),
                },
            };
            (rest, left) = node(input, after, kind)?;
        }
    })
}

fn operand(input: Input) -> Parsed<Expr> {
    type AfterKeyword = for<'a> fn(Input<'a>, Input<'a>) -> Parsed<'a, ExprKind>;
    let form: AfterKeyword = match input.peek() {
        Token::Minus | Token::MinusDot | Token::Plus | Token::PlusDot => return signed(input),
        Token::LetOperator(_) => return let_operator(input),
        Token::Let if matches!(input.ahead(1), Token::Module | Token::Exception | Token::Open | Token::Mutable) => {
            special_let
        }
        Token::Let => return local_let(input),
        Token::Fun => |_, rest| anonymous_function(rest),
        Token::Function => |start, rest| {
            let (rest, cases) = cases(rest)?;
            let body = FunctionBody::Cases(cases, rest.since(start));
            Ok((rest, ExprKind::Function(Box::new(Function { parameters: Vec::new(), result: None, body }))))
        },
        Token::Match | Token::Try => matching,
        Token::If => conditional,
        Token::While => |start, rest| {
            (sequence, loop_body(start)).map(|(test, body)| ExprKind::While(Box::new(test), Box::new(body))).parse(rest)
        },
        Token::For => for_loop,
        Token::Assert => |_, rest| simple.map(|test| ExprKind::Assert(Box::new(test))).parse(rest),
        Token::Lazy => |_, rest| simple.map(|body| ExprKind::Lazy(Box::new(body))).parse(rest),
        _ => return application(input),
    };
    let (rest, attributes) = keyword(input)?;
    let (rest, kind) = form(input, rest)?;
    let kind = keyword_extension(input).map_or(kind, ExprKind::Unsupported);
    Ok((rest, Expr { kind, span: rest.since(input), attributes }))
}

/// `-e`. A sign before a number is part of it.
fn signed(input: Input) -> Parsed<Expr> {
    let sign = input.peek();
    let (rest, value) = at_level(input.next(), Level::Unary)?;
    if let ExprKind::Constant(constant) = &value.kind
        && let Some(negative) = negated(constant)
        && (matches!(sign, Token::Minus | Token::Plus) || matches!(constant, Constant::Float(_)))
    {
        let is_minus = matches!(sign, Token::Minus | Token::MinusDot);
        return node(input, rest, if is_minus { ExprKind::Constant(negative) } else { value.kind });
    }
    let text = Symbol::new(&format!("~{}", sign.spelling().unwrap_or_default()));
    node(input, rest, apply(unqualified(Name { text, span: input.span() }), [value]))
}

/// `in body`, for the `let` at `start`.
fn let_body<'a>(start: Input<'a>) -> impl Rule<'a, Box<Expr>> {
    preceded(closing(Token::In, start), sequence).map(Box::new)
}

fn local_let(input: Input) -> Parsed<Expr> {
    let (rest, group) = let_bindings(input)?;
    finish_let(input, rest, group)
}

/// The rest of a `let` whose bindings have been read.
pub fn finish_let<'a>(
    start: Input<'a>,
    rest: Input<'a>,
    (recursive, bindings): (bool, Vec<Binding>),
) -> Parsed<'a, Expr> {
    let (rest, body) = let_body(start).parse(rest)?;
    node(
        start,
        rest,
        keyword_extension(start).map_or(ExprKind::Let { recursive, bindings, body }, ExprKind::Unsupported),
    )
}

fn special_let<'a>(start: Input<'a>, input: Input<'a>) -> Parsed<'a, ExprKind> {
    let body = let_body(start);
    let (rest, kind) = match input.peek() {
        Token::Module => (preceded(keyword, module_binding), body)
            .map(|(binding, body)| ExprKind::LetModule(binding.name, Box::new(binding.module), body))
            .parse(input)?,
        Token::Exception => (preceded(keyword, extension_constructor), body)
            .map(|(constructor, body)| ExprKind::LetException(Box::new(constructor), body))
            .parse(input)?,
        Token::Open => (open, body).map(|(open, body)| ExprKind::Open(Box::new(open), body)).parse(input)?,
        _ => (lower, annotation, preceded(expect(Token::Equal), sequence), body)
            .map(|(name, annotation, value, body)| ExprKind::LetMutable {
                name,
                annotation: annotation.map(Box::new),
                value: Box::new(value),
                body,
            })
            .parse(input.next())?,
    };
    Ok((rest, keyword_extension(input).map_or(kind, ExprKind::Unsupported)))
}

fn let_operator(input: Input) -> Parsed<Expr> {
    let others = many0(when(|token| matches!(token, Token::AndOperator(_)), operator_binding));
    let (rest, (first, mut bindings, body)) = (operator_binding, others, let_body(input)).parse(input)?;
    bindings.insert(0, first);
    node(input, rest, ExprKind::LetOperator(bindings, body))
}

pub fn cases(input: Input) -> Parsed<Vec<Case>> {
    fn case(input: Input) -> Parsed<Case> {
        let guard = opt(preceded(token(Token::When), sequence));
        let (rest, (pattern, guard, ())) = (pattern, guard, expect(Token::Arrow)).parse(input)?;
        let (rest, body) = match rest.peek() {
            Token::Dot if guard.is_none() => node(rest, rest.next(), ExprKind::Unreachable)?,
            _ => sequence(rest)?,
        };
        Ok((rest, Case { pattern, guard, body }))
    }
    preceded(flag(Token::Bar), separated(Token::Bar, case)).parse(input)
}

fn matching<'a>(start: Input<'a>, input: Input<'a>) -> Parsed<'a, ExprKind> {
    let make = if start.peek() == Token::Match { ExprKind::Match } else { ExprKind::Try };
    (sequence, closing(Token::With, start), cases).map(|(value, (), cases)| make(Box::new(value), cases)).parse(input)
}

fn conditional<'a>(start: Input<'a>, input: Input<'a>) -> Parsed<'a, ExprKind> {
    let (rest, (test, (), yes)) = (sequence, closing(Token::Then, start), expression).parse(input)?;
    if (rest.peek(), rest.ahead(1)) == (Token::Semicolon, Token::Else) {
        let error = Diagnostic::error("syntax error: a `;` stands before `else`");
        return fail(error.at(rest.span(), "remove this `;`").at(start.span(), "it ends this `if`"));
    }
    let (rest, no) = opt(preceded(token(Token::Else), expression)).parse(rest)?;
    Ok((rest, ExprKind::If(Box::new(test), Box::new(yes), no.map(Box::new))))
}

fn loop_body<'a>(start: Input<'a>) -> impl Rule<'a, Expr> {
    delimited(closing(Token::Do, start), sequence, closing(Token::Done, start))
}

fn for_loop<'a>(start: Input<'a>, input: Input<'a>) -> Parsed<'a, ExprKind> {
    let (rest, index) = pattern(input)?;
    let accumulator = opt(preceded(token(Token::With), (terminated(pattern, expect(Token::Equal)), sequence)));
    if rest.peek() == Token::In {
        let (rest, (collection, accumulator, body)) = (sequence, accumulator, loop_body(start)).parse(rest.next())?;
        return Ok((rest, ExprKind::ForIn(Box::new(ForIn { element: index, collection, accumulator, body }))));
    }
    let (rest, from) = preceded(expect(Token::Equal), sequence).parse(rest)?;
    let upward = match rest.peek() {
        Token::To => true,
        Token::Downto => false,
        _ => return rest.expected("`to` or `downto`"),
    };
    let (rest, (to, accumulator, body)) = (sequence, accumulator, loop_body(start)).parse(rest.next())?;
    let (index, from, to, body) = (Box::new(index), Box::new(from), Box::new(to), Box::new(body));
    Ok((rest, ExprKind::For { index, from, to, upward, accumulator: accumulator.map(Box::new), body }))
}

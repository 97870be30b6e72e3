//! Objects, their classes, and class types.

use super::binding::{defined_function, let_bindings, parameters, starts_parameter};
use super::declaration::type_parameter;
use super::expression::{constrained, expression, identifier, sequence};
use super::input::*;
use super::module::open_keyword;
use super::names::*;
use super::pattern::{self, pattern, type_names};
use super::simple::{argument, starts_argument};
use super::types::{annotation, arrow_parameter, core_type, poly_type, type_constraint};
use crate::source::deeper;
use crate::syntax::ast::*;
use crate::syntax::token::Token;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0;
use nom::sequence::{preceded, terminated};

/// What follows `class` or `class type`, where `definition` reads what follows each name.
fn group<'a, T>(input: Input<'a>, definition: fn(Input<'a>) -> Parsed<'a, T>) -> Parsed<'a, Vec<ObjectClass<T>>> {
    let one = |start: Input<'a>| {
        let (rest, (_, is_virtual)) = (attributes, flag(Token::Virtual)).parse(start)?;
        let (rest, (parameters, name, definition)) = (bracketed(type_parameter), lower, definition).parse(rest)?;
        let class = ObjectClass { name, is_virtual, parameters, definition, span: rest.since(start) };
        Ok((item_attributes(rest)?.0, class))
    };
    preceded(keyword, separated(Token::And, one)).parse(input)
}

/// `[a, b]`, or nothing.
fn bracketed<'a, T>(item: fn(Input<'a>) -> Parsed<'a, T>) -> impl Rule<'a, Vec<T>> {
    move |input: Input<'a>| match input.peek() {
        Token::LeftBracket => {
            terminated(separated(Token::Comma, item), closing(Token::RightBracket, input)).parse(input.next())
        }
        _ => Ok((input, Vec::new())),
    }
}

pub fn class_definitions(input: Input) -> Parsed<Vec<ObjectClass<ClassExpr>>> {
    group(input, |start| {
        let stated = opt(preceded(token(Token::Colon), class_type));
        let (rest, (parameters, stated, (), mut class)) =
            (parameters, stated, expect(Token::Equal), class_expr).parse(start)?;
        if let Some(stated) = stated {
            class = ClassExpr { span: class.span, kind: ClassExprKind::Constraint(Box::new(class), Box::new(stated)) };
        }
        if !parameters.is_empty() {
            class = ClassExpr { kind: ClassExprKind::Function(parameters, Box::new(class)), span: rest.since(start) };
        }
        Ok((rest, class))
    })
}

pub fn class_descriptions(input: Input) -> Parsed<Vec<ObjectClass<ClassType>>> {
    group(input, |start| preceded(expect(Token::Colon), class_type).parse(start))
}

pub fn class_type_definitions(input: Input) -> Parsed<Vec<ObjectClass<ClassType>>> {
    group(input.next(), |start| preceded(expect(Token::Equal), class_signature).parse(start))
}

/// `let open M in`
fn local_open(input: Input) -> Parsed<LongName> {
    terminated(preceded(open_keyword, module_path), closing(Token::In, input)).parse(input.next())
}

fn class_expr(input: Input) -> Parsed<ClassExpr> {
    let inner = |input| deeper(|| class_expr.map(Box::new).parse(input));
    let (rest, kind) = match input.peek() {
        Token::Fun => (
            keyword,
            when(starts_parameter, parameters).or(|at: Input<'_>| fail(at.unexpected("a parameter"))),
            expect(Token::Arrow),
            inner,
        )
            .map(|(_, parameters, (), body)| ClassExprKind::Function(parameters, body))
            .parse(input)?,
        Token::Let if input.ahead(1) == Token::Open => {
            (local_open, inner).map(|(module, body)| ClassExprKind::Open(module, body)).parse(input)?
        }
        Token::Let => (let_bindings, closing(Token::In, input), inner)
            .map(|((recursive, bindings), (), body)| ClassExprKind::Let { recursive, bindings, body })
            .parse(input)?,
        Token::Extension | Token::QuotedExtension(_) => extension.map(ClassExprKind::Unsupported).parse(input)?,
        _ => (simple_class, many0(when(starts_argument, argument)))
            .map(
                |(class, arguments)| {
                    if arguments.is_empty() { class.kind } else { ClassExprKind::Apply(Box::new(class), arguments) }
                },
            )
            .parse(input)?,
    };
    Ok((attributes(rest)?.0, ClassExpr { kind, span: rest.since(input) }))
}

fn simple_class(input: Input) -> Parsed<ClassExpr> {
    let (rest, kind) = match input.peek() {
        Token::Object => class_body.map(ClassExprKind::Body).parse(input)?,
        Token::LeftParen => {
            let stated = opt(preceded(token(Token::Colon), class_type));
            (|inside| deeper(|| class_expr(inside)), stated, closing(Token::RightParen, input))
                .map(|(class, stated, ())| match stated {
                    Some(stated) => ClassExprKind::Constraint(Box::new(class), Box::new(stated)),
                    None => class.kind,
                })
                .parse(input.next())?
        }
        Token::LeftBracket | Token::Lower(_) | Token::Upper(_) => (bracketed(core_type), field_path)
            .map(|(arguments, name)| ClassExprKind::Named(name, arguments))
            .parse(input)?,
        _ => return input.expected("a class"),
    };
    Ok((rest, ClassExpr { kind, span: rest.since(input) }))
}

/// The items of the `object` at `opener`, and its `end`. `item` fails softly where none starts.
fn members<'a, T>(opener: Input<'a>, item: fn(Input<'a>) -> Parsed<'a, T>) -> impl Rule<'a, Vec<T>> {
    let floating = || many0(when(|token| token == Token::FloatingAttribute, attribute));
    terminated(preceded(floating(), many0(terminated(item, floating()))), closing(Token::End, opener))
}

/// `object (this) ... end`
pub fn class_body(input: Input) -> Parsed<ClassBody> {
    let (rest, _) = keyword(input)?;
    let this = preceded(token(Token::LeftParen), (pattern, annotation, closing(Token::RightParen, rest)))
        .map(|(this, annotation, ())| pattern::constrained(this, annotation));
    (opt(this), members(input, class_field)).map(|(this, fields)| ClassBody { this, fields }).parse(rest)
}

/// What may follow `val` or `method`.
struct Modifiers {
    overrides: bool,
    is_virtual: bool,
    /// `mutable` or `private`.
    has_word: bool,
    attributes: Attributes,
}

fn modifiers(input: Input, word: Token) -> Parsed<Modifiers> {
    let (rest, (overrides, attributes, before, is_virtual)) =
        (flag(Token::Bang), attributes, flag(word), flag(Token::Virtual)).parse(input.next())?;
    let (rest, has_word) = if before { (rest, true) } else { flag(word)(rest)? };
    Ok((rest, Modifiers { overrides, is_virtual, has_word, attributes }))
}

/// `constraint t = u`
fn equation(input: Input) -> Parsed<(Type, Type)> {
    preceded(keyword, (terminated(core_type, expect(Token::Equal)), core_type)).parse(input)
}

fn class_field(input: Input) -> Parsed<ClassField> {
    let mut leading = Vec::new();
    let (rest, kind) = match input.peek() {
        Token::Inherit => (flag(Token::Bang), attributes, class_expr, opt(preceded(token(Token::As), lower)))
            .map(|(_, _, class, name)| ClassFieldKind::Inherit(class, name))
            .parse(input.next())?,
        word @ (Token::Val | Token::Method) => {
            let is_method = word == Token::Method;
            let (rest, modifiers) = modifiers(input, if is_method { Token::Private } else { Token::Mutable })?;
            let (rest, name) = lower(rest)?;
            let (rest, definition) = member_definition(rest, is_method, &modifiers)?;
            leading = modifiers.attributes;
            (
                rest,
                match is_method {
                    true => ClassFieldKind::Method { name, private: modifiers.has_word, definition },
                    false => ClassFieldKind::Variable { name, mutable: modifiers.has_word, definition },
                },
            )
        }
        Token::Constraint => equation.map(|(left, right)| ClassFieldKind::Constraint(left, right)).parse(input)?,
        Token::Initializer => preceded(keyword, sequence).map(ClassFieldKind::Initializer).parse(input)?,
        Token::ItemExtension | Token::QuotedExtension(_) => extension.map(ClassFieldKind::Unsupported).parse(input)?,
        _ => return mismatch(),
    };
    let (after, trailing) = item_attributes(rest)?;
    leading.extend(trailing);
    Ok((after, ClassField { kind, span: rest.since(input), attributes: leading }))
}

fn member_definition<'a>(input: Input<'a>, is_method: bool, modifiers: &Modifiers) -> Parsed<'a, MemberDefinition> {
    let concrete = |abstract_types, annotation, value| MemberDefinition::Concrete {
        overrides: modifiers.overrides,
        abstract_types,
        annotation,
        value: Box::new(value),
    };
    let body = || preceded(expect(Token::Equal), sequence);
    match (input.peek(), input.ahead(1)) {
        _ if modifiers.is_virtual => {
            preceded(expect(Token::Colon), poly_type(core_type)).map(MemberDefinition::Virtual).parse(input)
        }
        _ if !is_method => (type_constraint, body())
            .map(|(stated, value)| concrete(Vec::new(), None, constrained(value, stated)))
            .parse(input),
        (Token::Colon, Token::Type) => (terminated(type_names, expect(Token::Dot)), core_type, body())
            .map(|(names, stated, value)| concrete(names, Some(stated), value))
            .parse(input.skip(2)),
        (Token::Colon, _) => (poly_type(core_type), body())
            .map(|(stated, value)| concrete(Vec::new(), Some(stated), value))
            .parse(input.next()),
        (next, _) if starts_parameter(next) => match defined_function(input)? {
            (rest, (value, predicates)) if predicates.is_empty() => Ok((rest, concrete(Vec::new(), None, value))),
            (_, (_, predicates)) => input.at_place(predicates[0].span).expected("a method with no `when`"),
        },
        _ => body().map(|value| concrete(Vec::new(), None, value)).parse(input),
    }
}

/// `{< x = e; y >}`
pub fn overriding(input: Input) -> Parsed<ExprKind> {
    let field = (lower, opt(preceded(token(Token::Equal), expression)))
        .map(|(name, value)| (name, value.unwrap_or_else(|| identifier(unqualified(name)))));
    semicolon_list(input, Token::GreaterRightBrace, field).map(ExprKind::Override).parse(input.next())
}

/// Only the arrow tells a parameter's type from the name of a class type.
fn class_type(input: Input) -> Parsed<ClassType> {
    match arrow_parameter(input) {
        Ok((rest, (label, parameter))) if rest.peek() == Token::Arrow => {
            let (rest, result) = deeper(|| class_type(rest.next()))?;
            Ok((
                rest,
                ClassType { kind: ClassTypeKind::Arrow(label, parameter, Box::new(result)), span: rest.since(input) },
            ))
        }
        _ => class_signature(input),
    }
}

fn class_signature(input: Input) -> Parsed<ClassType> {
    let (rest, kind) = match input.peek() {
        Token::Object => {
            let (rest, _) = keyword(input)?;
            let this = preceded(token(Token::LeftParen), terminated(core_type, closing(Token::RightParen, rest)));
            (opt(this), members(input, specification))
                .map(|(this, items)| ClassTypeKind::Signature(this, items))
                .parse(rest)?
        }
        Token::Let if input.ahead(1) == Token::Open => (local_open, |inner| deeper(|| class_signature(inner)))
            .map(|(module, inner)| ClassTypeKind::Open(module, Box::new(inner)))
            .parse(input)?,
        Token::Extension | Token::QuotedExtension(_) => extension.map(ClassTypeKind::Unsupported).parse(input)?,
        Token::LeftBracket | Token::Lower(_) | Token::Upper(_) => (bracketed(core_type), type_path)
            .map(|(arguments, name)| ClassTypeKind::Named(name, arguments))
            .parse(input)?,
        _ => return input.expected("a class type"),
    };
    Ok((attributes(rest)?.0, ClassType { kind, span: rest.since(input) }))
}

fn specification(input: Input) -> Parsed<ClassSpecification> {
    let typed = || (lower, preceded(expect(Token::Colon), poly_type(core_type)));
    let (rest, item) = match input.peek() {
        Token::Inherit => preceded(keyword, |inner| deeper(|| class_signature(inner)))
            .map(ClassSpecification::Inherit)
            .parse(input)?,
        Token::Val => (|start| modifiers(start, Token::Mutable), typed())
            .map(|(Modifiers { has_word, is_virtual, .. }, (name, annotation))| ClassSpecification::Variable {
                name,
                mutable: has_word,
                is_virtual,
                annotation,
            })
            .parse(input)?,
        Token::Method => (|start| modifiers(start, Token::Private), typed())
            .map(|(Modifiers { has_word, is_virtual, .. }, (name, annotation))| ClassSpecification::Method {
                name,
                private: has_word,
                is_virtual,
                annotation,
            })
            .parse(input)?,
        Token::Constraint => equation.map(|(left, right)| ClassSpecification::Constraint(left, right)).parse(input)?,
        Token::ItemExtension | Token::QuotedExtension(_) => extension
            .map(|what| {
                ClassSpecification::Inherit(ClassType { kind: ClassTypeKind::Unsupported(what), span: input.span() })
            })
            .parse(input)?,
        _ => return mismatch(),
    };
    Ok((item_attributes(rest)?.0, item))
}

//! Type expressions.

use super::input::*;
use super::names::*;
use crate::source::{Symbol, deeper};
use crate::syntax::ast::*;
use crate::syntax::token::Token;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::{many0, many1};
use nom::sequence::{preceded, terminated};

fn node<'a>(start: Input, rest: Input<'a>, kind: TypeKind) -> Parsed<'a, Type> {
    Ok((rest, Type { kind, span: rest.since(start), attributes: Vec::new() }))
}

/// A type with its trailing attributes.
pub fn core_type(input: Input) -> Parsed<Type> {
    let (rest, (mut parsed, trailing)) = (alias_type, attributes).parse(input)?;
    parsed.attributes.extend(trailing);
    Ok((rest, parsed))
}

/// `: t`, if there is a colon.
pub fn annotation(input: Input) -> Parsed<Option<Type>> {
    opt(preceded(token(Token::Colon), core_type)).parse(input)
}

/// `'a 'b.`; fails softly.
pub fn quantifier(input: Input) -> Parsed<Vec<Name>> {
    terminated(many1(type_variable), token(Token::Dot)).parse(input)
}

/// `'a. t` or `t`, where `body` reads the `t`.
pub fn poly_type<'a>(body: fn(Input<'a>) -> Parsed<'a, Type>) -> impl Rule<'a, Type> {
    move |input: Input<'a>| match (opt(quantifier), body).parse(input)? {
        (rest, (Some(variables), body)) => node(input, rest, TypeKind::Poly(variables, Box::new(body))),
        (rest, (None, body)) => Ok((rest, body)),
    }
}

pub fn alias_type(input: Input) -> Parsed<Type> {
    let (mut rest, mut parsed) = arrow_type(input)?;
    while rest.peek() == Token::As {
        let (after, name) =
            type_variable.or(|input: Input<'_>| fail(input.unexpected("a type variable"))).parse(rest.next())?;
        (rest, parsed) = node(input, after, TypeKind::Alias(Box::new(parsed), name))?;
    }
    Ok((rest, parsed))
}

fn starts_arrow(input: Input) -> bool {
    input.peek() == Token::Arrow || (input.peek(), input.ahead(1)) == (Token::Minus, Token::LeftBracket)
}

/// `label:t`, as before an arrow.
pub fn arrow_parameter(input: Input) -> Parsed<(Label, Type)> {
    let (rest, label) = match (input.peek(), input.ahead(1), input.ahead(2)) {
        (Token::Lower(name), Token::Colon, _) => (input.skip(2), Label::Labelled(name)),
        (Token::OptionalLabel(name), ..) => (input.next(), Label::Optional(name)),
        (Token::Question, Token::Lower(name), Token::Colon) => (input.skip(3), Label::Optional(name)),
        _ => (input, Label::None),
    };
    deeper(|| tuple_type.map(|parameter| (label, parameter)).parse(rest))
}

fn arrow_type(input: Input) -> Parsed<Type> {
    let (rest, (label, parameter)) = arrow_parameter(input)?;
    if label == Label::None && !starts_arrow(rest) {
        return Ok((rest, parameter));
    }
    let (rest, (row, ())) = (opt(effect_row), expect(Token::Arrow)).parse(rest)?;
    let (rest, result) = deeper(|| arrow_type(rest))?;
    node(input, rest, TypeKind::Arrow { label, parameter: Box::new(parameter), row, result: Box::new(result) })
}

/// `-[A, B | 'e]`; fails softly.
fn effect_row(input: Input) -> Parsed<EffectRow> {
    preceded(token(Token::Minus), bracketed_row).parse(input)
}

/// Whether the `[` here starts a row of effects. A polymorphic variant is never empty, and has a type after any module.
fn starts_row(input: Input) -> bool {
    let inside = input.next();
    inside.peek() == Token::RightBracket
        || is_upper(inside.peek()) && !applied_module_path(inside).is_ok_and(|(rest, _)| rest.peek() == Token::Dot)
}

fn bracketed_row(input: Input) -> Parsed<EffectRow> {
    let (rest, _) = token(Token::LeftBracket).parse(input)?;
    let (rest, effects) = opt(when(is_upper, separated(Token::Comma, predicate))).parse(rest)?;
    let (rest, bar) = flag(Token::Bar)(rest)?;
    let (rest, tail) = match rest.peek() {
        Token::Underscore => (rest.next(), Some(Name { text: Symbol::new("_"), span: rest.span() })),
        Token::Quote => type_variable.map(Some).parse(rest)?,
        _ if bar => return rest.expected("a row variable"),
        _ => (rest, None),
    };
    let (rest, ()) = closing(Token::RightBracket, input)(rest)?;
    Ok((rest, EffectRow { effects: effects.unwrap_or_default(), tail }))
}

/// `Show 'a`: each type is a name, a variable or in brackets.
pub fn predicate(input: Input) -> Parsed<Predicate> {
    let starts = |token| {
        matches!(token, Token::Lower(_) | Token::Upper(_) | Token::Quote | Token::Underscore | Token::LeftParen)
    };
    let (rest, (name, arguments)) = (module_path, many0(when(starts, primary_type))).parse(input)?;
    Ok((rest, Predicate { name, arguments, span: rest.since(input) }))
}

/// `when Show 'a, Eq 'a`, or nothing.
pub fn predicates(input: Input) -> Parsed<Vec<Predicate>> {
    opt(preceded(token(Token::When), separated(Token::Comma, predicate))).map(Option::unwrap_or_default).parse(input)
}

fn tuple_type(input: Input) -> Parsed<Type> {
    let (rest, mut parts) = separated(Token::Star, atomic_type).parse(input)?;
    if parts.len() == 1 { Ok((rest, parts.remove(0))) } else { node(input, rest, TypeKind::Tuple(parts)) }
}

fn starts_type_constructor(token: Token) -> bool {
    matches!(token, Token::Lower(_) | Token::Upper(_) | Token::Quote | Token::Hash)
}

/// Whether the `{` here starts an anonymous record type, in a place where OCaml's own record may stand.
pub fn starts_anonymous_record(input: Input, arrow_continues: bool) -> bool {
    let after = input.past_group();
    let is_open =
        after.index() >= input.index() + 2 && input.ahead((after.index() - input.index() - 2) as u32) == Token::DotDot;
    is_open
        || starts_type_constructor(after.peek())
        || after.peek() == Token::Star
        || arrow_continues && (starts_arrow(after) || after.peek() == Token::As)
}

/// A type with the constructors applied to it: `int list array`.
pub fn atomic_type(input: Input) -> Parsed<Type> {
    let (mut rest, mut parsed) = primary_type(input)?;
    while starts_type_constructor(rest.peek()) {
        (rest, parsed) = applied(input, rest, vec![parsed])?;
    }
    Ok((rest, parsed))
}

fn applied<'a>(start: Input, input: Input<'a>, arguments: Vec<Type>) -> Parsed<'a, Type> {
    let (rest, kind) = match input.peek() {
        Token::Quote => type_variable(input).map(|(rest, name)| (rest, TypeKind::VarApply(name, arguments)))?,
        Token::Hash => type_path(input.next()).map(|(rest, name)| (rest, TypeKind::Class(name, arguments)))?,
        _ => type_path(input).map(|(rest, name)| (rest, TypeKind::Constructor(name, arguments)))?,
    };
    node(start, rest, kind)
}

fn primary_type(input: Input) -> Parsed<Type> {
    let (rest, kind) = match input.peek() {
        Token::Quote => type_variable.map(|name| TypeKind::Var(name.text)).parse(input)?,
        Token::Underscore => (input.next(), TypeKind::Any),
        Token::Lower(_) | Token::Hash => return applied(input, input, Vec::new()),
        Token::Upper(_) => match applied_module_path(input)? {
            (rest, module) if rest.peek() == Token::Dot && !is_lower(rest.ahead(1)) => {
                let (rest, inner) = deeper(|| primary_type(rest.next()))?;
                (rest, TypeKind::Open(module, Box::new(inner)))
            }
            _ => return applied(input, input, Vec::new()),
        },
        Token::LeftParen if input.ahead(1) == Token::Module => {
            let (rest, (_, package, ())) =
                (keyword, package_type, closing(Token::RightParen, input)).parse(input.next())?;
            (rest, package.kind)
        }
        Token::LeftParen => {
            let (rest, mut parts) = terminated(separated(Token::Comma, core_type), closing(Token::RightParen, input))
                .parse(input.next())?;
            return if parts.len() == 1 { Ok((rest, parts.remove(0))) } else { applied(input, rest, parts) };
        }
        Token::LeftBracket if starts_row(input) => bracketed_row.map(TypeKind::Effects).parse(input)?,
        Token::LeftBracket | Token::LeftBracketLess | Token::LeftBracketGreater => variant_type(input)?,
        Token::LeftBrace => record_type(input)?,
        Token::Less => object_type(input)?,
        Token::Extension | Token::QuotedExtension(_) => extension.map(TypeKind::Unsupported).parse(input)?,
        _ => return input.expected("a type"),
    };
    node(input, rest, kind)
}

/// `S with type t = u and type v = w`
pub fn package_type(input: Input) -> Parsed<Type> {
    if input.peek() == Token::LeftParen {
        return deeper(|| terminated(package_type, closing(Token::RightParen, input)).parse(input.next()));
    }
    let equation = (preceded(expect(Token::Type), field_path), preceded(expect(Token::Equal), alias_type));
    let constraints = opt(preceded(token(Token::With), separated(Token::And, equation)));
    let (rest, (name, constraints, _)) = (module_type_path, constraints, attributes).parse(input)?;
    node(input, rest, TypeKind::Package(PackageType { name, constraints: constraints.unwrap_or_default() }))
}

/// `` `A ``; fails softly.
pub fn tag(input: Input) -> Parsed<Name> {
    let (rest, name) = preceded(token(Token::Backquote), any_name).parse(input)?;
    Ok((rest, Name { span: rest.since(input), ..name }))
}

fn row_field(input: Input) -> Parsed<RowField> {
    let (rest, Some(name)) = opt(tag).parse(input)? else { return core_type.map(RowField::Inherit).parse(input) };
    let types = preceded(token(Token::Of), (flag(Token::Ampersand), separated(Token::Ampersand, alias_type)));
    let (rest, types) = terminated(opt(types), attributes).parse(rest)?;
    let (constant, types) = types.unwrap_or((true, Vec::new()));
    Ok((rest, RowField::Tag { name, constant, types }))
}

fn variant_type(input: Input) -> Parsed<TypeKind> {
    let opener = input.peek();
    let (rest, bar) = flag(Token::Bar)(input.next())?;
    let (rest, fields) = match (opener, rest.peek()) {
        (Token::LeftBracketGreater, Token::RightBracket) if !bar => (rest, Vec::new()),
        _ => separated(Token::Bar, row_field).parse(rest)?,
    };
    if opener == Token::LeftBracket && !bar && matches!(fields[..], [RowField::Inherit(_)]) {
        return rest.expected("`|`");
    }
    let (rest, present) = match opener {
        Token::LeftBracketLess => {
            opt(preceded(token(Token::Greater), many1(tag))).map(|tags| Some(tags.unwrap_or_default())).parse(rest)?
        }
        _ => (rest, None),
    };
    let (rest, ()) = closing(Token::RightBracket, input)(rest)?;
    Ok((rest, TypeKind::Variant { fields, closed: opener != Token::LeftBracketGreater, present }))
}

/// `{ a : t; mutable b : u; .. }`, and whether it has the `..`.
pub fn record_fields(input: Input) -> Parsed<(Vec<FieldDeclaration>, bool)> {
    let (mut rest, mut fields, mut more) = (input.next(), Vec::new(), true);
    while more && rest.peek() != Token::DotDot && (fields.is_empty() || rest.peek() != Token::RightBrace) {
        let (after, (mutable, name, (), annotation, _)) =
            (flag(Token::Mutable), lower, expect(Token::Colon), poly_type(alias_type), attributes).parse(rest)?;
        let span = after.since(rest);
        (rest, more) = terminated(flag(Token::Semicolon), attributes).parse(after)?;
        fields.push(FieldDeclaration { name, mutable, annotation, span });
    }
    let (rest, open) = terminated(flag(Token::DotDot), closing(Token::RightBrace, input)).parse(rest)?;
    Ok((rest, (fields, open)))
}

fn record_type(input: Input) -> Parsed<TypeKind> {
    record_fields.map(|(fields, open)| TypeKind::Record { fields, open }).parse(input)
}

fn object_type(input: Input) -> Parsed<TypeKind> {
    let (mut rest, mut fields, mut more) = (input.next(), Vec::new(), true);
    while more && !matches!(rest.peek(), Token::Greater | Token::DotDot) {
        let (after, field) = match (rest.peek(), rest.ahead(1)) {
            (Token::Lower(_), Token::Colon) => (lower, token(Token::Colon), poly_type(core_type))
                .map(|(name, (), ty)| ObjectField::Method(name, ty))
                .parse(rest)?,
            _ => atomic_type.map(ObjectField::Inherit).parse(rest)?,
        };
        fields.push(field);
        (rest, more) = terminated(flag(Token::Semicolon), attributes).parse(after)?;
    }
    let (rest, open) =
        terminated(opt(when(|_| more, token(Token::DotDot))), closing(Token::Greater, input)).parse(rest)?;
    Ok((rest, TypeKind::Object { fields, open: open.is_some() }))
}

/// `: t`, `: t :> u` or `:> u`, if any stands here.
pub fn type_constraint(input: Input) -> Parsed<Option<TypeConstraint>> {
    (annotation, opt(preceded(token(Token::Coerce), core_type)))
        .map(|parts| match parts {
            (from, Some(to)) => Some(TypeConstraint::Coerce(from, to)),
            (only, None) => only.map(TypeConstraint::Type),
        })
        .parse(input)
}

//! Declarations of types, exceptions and values.

use super::input::*;
use super::names::*;
use super::types::*;
use crate::source::Symbol;
use crate::syntax::ast::*;
use crate::syntax::token::Token;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::{many0, many1};
use nom::sequence::{preceded, terminated};

/// What follows `type`.
pub enum TypeItem {
    Declarations { recursive: bool, declarations: Vec<TypeDeclaration> },
    Substitutions(Vec<TypeDeclaration>),
    Extension(TypeExtension),
}

/// `val x : t` or `external x : t = "name"`.
pub fn value_description(input: Input) -> Parsed<ValueDescription> {
    fn primitive_name(input: Input) -> Parsed<Symbol> {
        match input.constant() {
            Some(Constant::String(name)) => Ok((input.next(), Symbol::new(&String::from_utf8_lossy(name)))),
            _ => input.expected("the name of a primitive, as a string"),
        }
    }
    let (rest, (mut attributes, name, (), annotation, predicates)) =
        (keyword, value_name, expect(Token::Colon), poly_type(core_type), predicates).parse(input)?;
    let (rest, primitive) = if input.peek() == Token::External {
        let (rest, _) = (expect(Token::Equal), nom::combinator::peek(primitive_name)).parse(rest)?;
        many1(when(|token| matches!(token, Token::Literal(_)), primitive_name)).parse(rest)?
    } else {
        (rest, Vec::new())
    };
    let (rest, trailing) = item_attributes(rest)?;
    attributes.extend(trailing);
    Ok((rest, ValueDescription { name, annotation, predicates, primitive, span: rest.since(input), attributes }))
}

pub fn type_parameter(input: Input) -> Parsed<TypeParameter> {
    let mut rest = input;
    let mut marks = String::new();
    while let Some(mark) = match rest.peek() {
        Token::Plus | Token::Minus | Token::Bang => rest.peek().spelling(),
        Token::Infix(text) | Token::Prefix(text) => Some(text.as_str()),
        _ => None,
    } {
        marks.push_str(mark);
        rest = rest.next();
    }
    let variance = match marks.as_str() {
        "" | "!" => Variance::Unstated,
        "+" | "+!" | "!+" => Variance::Covariant,
        "-" | "-!" | "!-" => Variance::Contravariant,
        _ => return input.expected("a type parameter"),
    };
    let (rest, name) = match rest.peek() {
        Token::Underscore => (rest.next(), None),
        Token::Quote => type_variable.map(|name| Some(name.text)).parse(rest)?,
        _ => return rest.expected("a type parameter"),
    };
    Ok((rest, TypeParameter { name, variance, injective: marks.contains('!'), span: rest.since(input) }))
}

pub fn type_parameters(input: Input) -> Parsed<Vec<TypeParameter>> {
    match input.peek() {
        Token::LeftParen => {
            terminated(separated(Token::Comma, type_parameter), closing(Token::RightParen, input)).parse(input.next())
        }
        Token::Quote
        | Token::Underscore
        | Token::Plus
        | Token::Minus
        | Token::Bang
        | Token::Infix(_)
        | Token::Prefix(_) => type_parameter.map(|one| vec![one]).parse(input),
        _ => Ok((input, Vec::new())),
    }
}

/// `constraint 'a = t ...`
pub fn type_equations(input: Input) -> Parsed<Vec<(Type, Type)>> {
    many0(preceded(token(Token::Constraint), (terminated(core_type, expect(Token::Equal)), core_type))).parse(input)
}

pub fn type_item(input: Input) -> Parsed<TypeItem> {
    let (start, (leading, nonrec)) = (keyword, flag(Token::Nonrec)).parse(input)?;
    let (rest, parameters) = type_parameters(start)?;
    let after_name = type_path(rest).map_or(Token::EndOfFile, |(after, _)| after.peek());
    if after_name == Token::PlusEqual {
        let constructors = preceded(flag(Token::Bar), separated(Token::Bar, extension_constructor));
        return (type_path, token(Token::PlusEqual), flag(Token::Private), constructors, item_attributes)
            .parse(rest)
            .map(|(rest, (name, (), private, constructors, _))| {
                (rest, TypeItem::Extension(TypeExtension { name, parameters, private, constructors }))
            });
    }
    let sign = if after_name == Token::ColonEqual { Token::ColonEqual } else { Token::Equal };
    let (rest, mut declarations) = separated(Token::And, |input| type_declaration(input, sign)).parse(start)?;
    declarations[0].attributes.extend(leading);
    let item = match sign {
        Token::Equal => TypeItem::Declarations { recursive: !nonrec, declarations },
        _ => TypeItem::Substitutions(declarations),
    };
    Ok((rest, item))
}

fn starts_representation(input: Input) -> bool {
    match input.peek() {
        Token::Bar | Token::DotDot => true,
        Token::LeftBrace => !starts_anonymous_record(input, true),
        Token::Upper(_) => !matches!(input.ahead(1), Token::Dot | Token::LeftParen),
        _ => special_constructor(input).is_ok(),
    }
}

fn type_declaration(input: Input, sign: Token) -> Parsed<TypeDeclaration> {
    let (mut rest, (mut own, parameters, name, mut more)) =
        (attributes, type_parameters, lower, flag(sign)).parse(input)?;
    let (mut private, mut manifest, mut representation) = (false, None, Representation::Abstract);
    while more {
        (rest, private) = flag(Token::Private)(rest)?;
        if manifest.is_some() || starts_representation(rest) {
            (rest, representation) = type_representation(rest)?;
            break;
        }
        if is_lower(rest.peek()) && matches!(rest.ahead(1), Token::Bar | Token::Of) {
            upper(rest)?;
        }
        (rest, (manifest, more)) = (core_type.map(Some), flag(Token::Equal)).parse(rest)?;
    }
    let (rest, (constraints, trailing)) = (type_equations, item_attributes).parse(rest)?;
    own.extend(trailing);
    let span = rest.since(input);
    Ok((
        rest,
        TypeDeclaration { name, parameters, constraints, representation, private, manifest, span, attributes: own },
    ))
}

fn declared_fields(input: Input) -> Parsed<Vec<FieldDeclaration>> {
    match record_fields(input)? {
        (_, (_, true)) => input.expected("a record with no `..`"),
        (rest, (fields, false)) => Ok((rest, fields)),
    }
}

fn type_representation(input: Input) -> Parsed<Representation> {
    match input.peek() {
        Token::DotDot => Ok((input.next(), Representation::Open)),
        Token::LeftBrace => declared_fields.map(Representation::Record).parse(input),
        Token::Bar if constructor_name(input.next()).is_err() && !is_lower(input.ahead(1)) => {
            Ok((input.next(), Representation::Variant(Vec::new())))
        }
        _ => preceded(flag(Token::Bar), separated(Token::Bar, constructor)).map(Representation::Variant).parse(input),
    }
}

fn constructor_arguments(input: Input) -> Parsed<ConstructorArguments> {
    if input.peek() == Token::LeftBrace && !starts_anonymous_record(input, false) {
        return declared_fields.map(ConstructorArguments::Record).parse(input);
    }
    separated(Token::Star, atomic_type).map(ConstructorArguments::Tuple).parse(input)
}

fn constructor(input: Input) -> Parsed<ConstructorDeclaration> {
    let (rest, name) = constructor_name(input)?;
    let none = || ConstructorArguments::Tuple(Vec::new());
    let (rest, variables, arguments, result) = match rest.peek() {
        Token::Of => constructor_arguments(rest.next()).map(|(rest, arguments)| (rest, None, arguments, None))?,
        Token::Colon => {
            let result = opt(preceded(token(Token::Arrow), atomic_type));
            match (opt(quantifier), constructor_arguments, result).parse(rest.next())? {
                (rest, (variables, arguments, Some(result))) => (rest, variables, arguments, Some(result)),
                (rest, (variables, ConstructorArguments::Tuple(mut only), None)) if only.len() == 1 => {
                    (rest, variables, none(), only.pop())
                }
                (rest, _) => return rest.expected("`->`"),
            }
        }
        _ => (rest, None, none(), None),
    };
    if rest.peek() == Token::Arrow {
        return fail(rest.unexpected("the end of the constructor").note("put a function type in parentheses here"));
    }
    let (span, variables) = (rest.since(input), variables.unwrap_or_default());
    let (rest, _) = attributes(rest)?;
    Ok((rest, ConstructorDeclaration { name, variables, arguments, result, span }))
}

pub fn extension_constructor(input: Input) -> Parsed<ExtensionConstructor> {
    let rebind = (terminated(constructor_name, token(Token::Equal)), constructor_path, attributes);
    rebind
        .map(|(name, target, _)| ExtensionConstructor::Rebind(name, target))
        .or(constructor.map(ExtensionConstructor::Declare))
        .parse(input)
}

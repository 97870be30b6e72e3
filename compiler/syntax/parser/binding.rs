//! The bindings of a `let`, and functions with their parameters.

use super::expression::{cases, expr_at, identifier, sequence};
use super::input::*;
use super::names::*;
use super::pattern::*;
use super::types::{annotation, atomic_type, core_type, poly_type, predicates, quantifier, type_constraint};
use crate::source::Symbol;
use crate::syntax::ast::*;
use crate::syntax::token::Token;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0;
use nom::sequence::{preceded, terminated};

/// `let rec a = b and c = d`, and whether it has the `rec`.
pub fn let_bindings(input: Input) -> Parsed<(bool, Vec<Binding>)> {
    let (rest, (leading, recursive, mut bindings)) =
        (keyword, flag(Token::Rec), separated(Token::And, binding)).parse(input)?;
    bindings[0].attributes.extend(leading);
    Ok((rest, (recursive, bindings)))
}

pub fn starts_parameter(token: Token) -> bool {
    starts_simple_pattern(token)
        || matches!(token, Token::Label(_) | Token::OptionalLabel(_) | Token::Tilde | Token::Question)
}

/// The name of the function that is defined here; fails softly.
fn function_name(input: Input) -> Parsed<Name> {
    let (rest, name) = try_value_name(input)?;
    if starts_parameter(rest.peek()) { Ok((rest, name)) } else { mismatch() }
}

fn binding(input: Input) -> Parsed<Binding> {
    let (start, mut own) = attributes(input)?;
    let (rest, (pattern, constraint, predicates, value)) = match opt(function_name).parse(start)? {
        (rest, Some(name)) => {
            let (rest, (value, predicates)) = defined_function(rest)?;
            (rest, (variable(name), None, predicates, value))
        }
        _ => {
            let (rest, (pattern, constraint)) = (pattern, binding_constraint).parse(start)?;
            let (rest, predicates) = if constraint.is_some() { predicates(rest)? } else { (rest, Vec::new()) };
            let (rest, value) = preceded(expect(Token::Equal), sequence).parse(rest)?;
            (rest, (pattern, constraint, predicates, value))
        }
    };
    let span = rest.since(start);
    let (rest, trailing) = item_attributes(rest)?;
    own.extend(trailing);
    Ok((rest, Binding { pattern, constraint, predicates, value, span, attributes: own }))
}

fn binding_constraint(input: Input) -> Parsed<Option<BindingConstraint>> {
    let typed = |annotation| BindingConstraint::Type { abstract_types: Vec::new(), annotation };
    match (input.peek(), input.ahead(1)) {
        (Token::Colon, Token::Type) => (terminated(type_names, expect(Token::Dot)), core_type)
            .map(|(abstract_types, annotation)| Some(BindingConstraint::Type { abstract_types, annotation }))
            .parse(input.skip(2)),
        (Token::Colon, _) if quantifier(input.next()).is_ok() => {
            poly_type(core_type).map(typed).map(Some).parse(input.next())
        }
        _ => type_constraint
            .map(|constraint| match constraint? {
                TypeConstraint::Type(annotation) => Some(typed(annotation)),
                TypeConstraint::Coerce(from, to) => Some(BindingConstraint::Coerce(from, to)),
            })
            .parse(input),
    }
}

/// `x y : t = body`, after a function's name.
pub fn defined_function(input: Input) -> Parsed<(Expr, Vec<Predicate>)> {
    let (rest, (parameters, result)) = (parameters, type_constraint).parse(input)?;
    let (rest, predicates) = if result.is_some() { predicates(rest)? } else { (rest, Vec::new()) };
    let (rest, body) = preceded(expect(Token::Equal), function_body).parse(rest)?;
    let function = ExprKind::Function(Box::new(Function { parameters, result, body }));
    Ok((rest, (expr_at(function, rest.since(input)), predicates)))
}

/// What follows `fun`.
pub fn anonymous_function(input: Input) -> Parsed<ExprKind> {
    if !starts_parameter(input.peek()) {
        return input.expected("a parameter");
    }
    let result = opt(preceded(token(Token::Colon), atomic_type).map(TypeConstraint::Type));
    (parameters, result, preceded(expect(Token::Arrow), function_body))
        .map(|(parameters, result, body)| ExprKind::Function(Box::new(Function { parameters, result, body })))
        .parse(input)
}

fn function_body(input: Input) -> Parsed<FunctionBody> {
    if input.peek() != Token::Function || keyword_extension(input).is_some() {
        return sequence.map(FunctionBody::Expr).parse(input);
    }
    let (rest, cases) = preceded(keyword, cases).parse(input)?;
    Ok((rest, FunctionBody::Cases(cases, rest.since(input))))
}

pub fn parameters(input: Input) -> Parsed<Vec<Parameter>> {
    let types = new_types.map(|names| names.into_iter().map(Parameter::NewType).collect());
    many0(types.or(when(starts_parameter, parameter).map(|one| vec![one])))
        .map(|groups: Vec<Vec<Parameter>>| groups.into_iter().flatten().collect())
        .parse(input)
}

fn parameter(input: Input) -> Parsed<Parameter> {
    let default = || opt(preceded(token(Token::Equal), sequence).map(Box::new));
    let close = closing(Token::RightParen, input.next());
    let (rest, (label, pattern, default)) = match (input.peek(), input.ahead(1)) {
        (Token::Label(name), _) => simple_pattern.map(|p| (Label::Labelled(name), p, None)).parse(input.next())?,
        (Token::OptionalLabel(name), Token::LeftParen)
            if !matches!(input.ahead(2), Token::Module | Token::RightParen) =>
        {
            (pattern, annotation, default(), close)
                .map(|(p, annotation, default, ())| (Label::Optional(name), constrained(p, annotation), default))
                .parse(input.skip(2))?
        }
        (Token::OptionalLabel(name), _) => {
            simple_pattern.map(|p| (Label::Optional(name), p, None)).parse(input.next())?
        }
        (sign @ (Token::Tilde | Token::Question), next) => {
            let label: fn(Symbol) -> Label = if sign == Token::Tilde { Label::Labelled } else { Label::Optional };
            let (rest, (name, annotation, default, ())) = match (sign, next) {
                (Token::Question, Token::LeftParen) => (lower, annotation, default(), close).parse(input.skip(2))?,
                (_, Token::LeftParen) => {
                    (lower, annotation, close).map(|(name, t, ())| (name, t, None, ())).parse(input.skip(2))?
                }
                _ => lower.map(|name| (name, None, None, ())).parse(input.next())?,
            };
            (rest, (label(name.text), constrained(variable(name), annotation), default))
        }
        _ => simple_pattern.map(|p| (Label::None, p, None)).parse(input)?,
    };
    Ok((rest, Parameter::Value { label, default, pattern, span: rest.since(input) }))
}

/// `let* p = e` or `and* p = e`.
pub fn operator_binding(input: Input) -> Parsed<OperatorBinding> {
    let (Token::LetOperator(text) | Token::AndOperator(text)) = input.peek() else { return mismatch() };
    let operator = Name { text, span: input.span() };
    if let (rest, Some(name)) = opt(function_name).parse(input.next())? {
        let (rest, (value, _)) = defined_function(rest)?;
        return Ok((rest, OperatorBinding { operator, pattern: variable(name), value }));
    }
    let (rest, (pattern, annotation)) = (pattern, annotation).parse(input.next())?;
    let (rest, value) = match pattern.kind {
        PatternKind::Var(name) if rest.peek() != Token::Equal && annotation.is_none() => {
            (rest, identifier(unqualified(name)))
        }
        _ => preceded(expect(Token::Equal), sequence).parse(rest)?,
    };
    Ok((rest, OperatorBinding { operator, pattern: constrained(pattern, annotation), value }))
}

//! Type classes, instances and effects.

use super::binding::let_bindings;
use super::declaration::value_description;
use super::input::*;
use super::names::*;
use super::types::{predicate, predicates};
use crate::syntax::ast::*;
use crate::syntax::token::{Lexed, Token};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::multi::{many0, many1};
use nom::sequence::{preceded, terminated};

/// Makes a keyword of each `instance` that a whole head follows. No valid OCaml has such text.
pub fn mark_instances(lexed: &mut Lexed) {
    for index in 0..lexed.tokens.len() {
        let input = Input::new(lexed).skip(index as u32);
        if matches!(input.peek(), Token::Lower(word) if word.as_str() == "instance")
            && (predicate, predicates, token(Token::Equal), token(Token::Struct)).parse(input.next()).is_ok()
        {
            lexed.tokens[index].0 = Token::Instance;
        }
    }
}

/// `= sig ... end` or `= struct ... end`: the `val`s, and the bindings of the `let`s.
fn body(input: Input, opener: Token, values: bool, lets: bool) -> Parsed<(Vec<ValueDescription>, Vec<Binding>)> {
    let (mut rest, _) = (expect(Token::Equal), expect(opener)).parse(input)?;
    let (mut descriptions, mut bindings) = (Vec::new(), Vec::new());
    loop {
        rest = match rest.peek() {
            Token::Val if values => value_description.map(|value| descriptions.push(value)).parse(rest)?.0,
            Token::Let if lets => let_bindings.map(|(_, group)| bindings.extend(group)).parse(rest)?.0,
            Token::DoubleSemicolon => rest.next(),
            Token::FloatingAttribute => attribute(rest)?.0,
            Token::End => return Ok((item_attributes(rest.next())?.0, (descriptions, bindings))),
            _ => {
                let (wanted, holds) = match (values, lets) {
                    (true, true) => ("`val`, `let` or `end`", "a class holds only methods and their defaults"),
                    (true, false) => ("`val` or `end`", "an effect holds only operations"),
                    _ => ("`let` or `end`", "an instance defines only methods"),
                };
                return fail(rest.unexpected(wanted).at(input.next().span(), holds));
            }
        };
    }
}

pub fn class_declaration(input: Input) -> Parsed<ClassDeclaration> {
    let (rest, (name, parameters)) = (upper, many0(type_variable)).parse(input.next())?;
    if parameters.is_empty() {
        return rest.expected("a type variable");
    }
    let variables = || many1(type_variable);
    let dependency = (terminated(variables(), expect(Token::Arrow)), variables());
    let condition = alt((dependency.map(|d| (None, Some(d))), predicate.map(|p| (Some(p), None))));
    let (rest, conditions) = opt(preceded(token(Token::When), separated(Token::Comma, condition))).parse(rest)?;
    let (superclasses, dependencies): (Vec<_>, Vec<_>) = conditions.into_iter().flatten().unzip();
    let superclasses = superclasses.into_iter().flatten().collect();
    let dependencies = dependencies.into_iter().flatten().collect();
    let (rest, (methods, defaults)) = body(rest, Token::Sig, true, true)?;
    Ok((rest, ClassDeclaration { name, parameters, superclasses, dependencies, methods, defaults }))
}

pub fn instance_declarations(input: Input) -> Parsed<Vec<InstanceDeclaration>> {
    fn instance(input: Input) -> Parsed<InstanceDeclaration> {
        let (rest, (head, context)) = (predicate, predicates).parse(input)?;
        let (rest, (_, methods)) = body(rest, Token::Struct, false, true)?;
        Ok((rest, InstanceDeclaration { head, context, methods }))
    }
    separated(Token::And, instance).parse(input.next())
}

pub fn effect_declaration(input: Input) -> Parsed<EffectDeclaration> {
    let (rest, (name, parameters)) = (upper, many0(type_variable)).parse(input.next())?;
    let (rest, (operations, _)) = body(rest, Token::Sig, true, false)?;
    Ok((rest, EffectDeclaration { name, parameters, operations }))
}

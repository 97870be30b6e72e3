//! Module expressions and module types.

use super::declaration::{type_equations, type_parameters};
use super::expression::{constrained, expression};
use super::input::*;
use super::names::*;
use super::recover::{Item, items};
use super::types::{alias_type, package_type};
use crate::source::deeper;
use crate::syntax::ast::*;
use crate::syntax::token::Token;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};

fn functor_parameter(input: Input) -> Parsed<FunctorParameter> {
    if input.ahead(1) == Token::RightParen {
        return Ok((input.skip(2), FunctorParameter::Generative));
    }
    (module_name, expect(Token::Colon), module_type, closing(Token::RightParen, input))
        .map(|(name, (), module_type, ())| FunctorParameter::Named(name, Box::new(module_type)))
        .parse(input.next())
}

fn functor_parameters(input: Input) -> Parsed<Vec<FunctorParameter>> {
    many0(when(|token| token == Token::LeftParen, functor_parameter)).parse(input)
}

/// `(X : S) () ->`
fn functor_head(input: Input) -> Parsed<Vec<FunctorParameter>> {
    expect(Token::LeftParen)(input)?;
    terminated(functor_parameters, expect(Token::Arrow)).parse(input)
}

fn functor(parameters: Vec<FunctorParameter>, body: ModuleExpr) -> ModuleExpr {
    parameters.into_iter().rfold(body, |body, parameter| ModuleExpr {
        span: body.span,
        kind: ModuleExprKind::Functor(parameter, Box::new(body)),
    })
}

fn functor_type(parameters: Vec<FunctorParameter>, result: ModuleType) -> ModuleType {
    parameters.into_iter().rfold(result, |result, parameter| ModuleType {
        span: result.span,
        kind: ModuleTypeKind::Functor(parameter, Box::new(result)),
    })
}

fn sealed(module: ModuleExpr, constraint: Option<ModuleType>) -> ModuleExpr {
    let Some(constraint) = constraint else { return module };
    ModuleExpr { span: module.span, kind: ModuleExprKind::Constraint(Box::new(module), Box::new(constraint)) }
}

fn module_constraint(input: Input) -> Parsed<Option<ModuleType>> {
    opt(preceded(token(Token::Colon), module_type)).parse(input)
}

pub fn module_expr(input: Input) -> Parsed<ModuleExpr> {
    attributed_module_expr.map(|(module, _)| module).parse(input)
}

fn attributed_module_expr(input: Input) -> Parsed<(ModuleExpr, Attributes)> {
    let mut trailing = Vec::new();
    let (mut rest, mut module) = deeper(|| module_atom(input))?;
    loop {
        let (after, argument) = match (rest.peek(), rest.ahead(1)) {
            (Token::Attribute, _) => {
                (rest, trailing) = attributes(rest)?;
                continue;
            }
            (Token::LeftParen, Token::RightParen) => (rest.skip(2), None),
            (Token::LeftParen, _) => parenthesised(rest).map(|(after, argument)| (after, Some(Box::new(argument))))?,
            _ => return Ok((rest, (module, trailing))),
        };
        rest = after;
        module = ModuleExpr { kind: ModuleExprKind::Apply(Box::new(module), argument), span: rest.since(input) };
    }
}

/// `struct ... end` or `sig ... end`.
fn body<T: Item>(input: Input) -> Parsed<Vec<T>> {
    delimited(keyword, |inside| items(inside, Some(input)), expect(Token::End)).parse(input)
}

fn module_atom(input: Input) -> Parsed<ModuleExpr> {
    let (rest, kind) = match input.peek() {
        Token::Upper(_) => module_path.map(ModuleExprKind::Ident).parse(input)?,
        Token::Struct => body.map(ModuleExprKind::Structure).parse(input)?,
        Token::Functor => (keyword, functor_head, module_expr)
            .map(|(_, parameters, body)| functor(parameters, body).kind)
            .parse(input)?,
        Token::LeftParen => return parenthesised(input),
        Token::Extension | Token::QuotedExtension(_) => extension.map(ModuleExprKind::Unsupported).parse(input)?,
        _ => return input.expected("a module"),
    };
    Ok((rest, ModuleExpr { kind, span: rest.since(input) }))
}

fn parenthesised(input: Input) -> Parsed<ModuleExpr> {
    let (rest, kind) = if input.ahead(1) == Token::Val {
        let package = |sign| opt(preceded(token(sign), package_type));
        let (rest, (_, value, from, to)) =
            (keyword, expression, package(Token::Colon), package(Token::Coerce)).parse(input.next())?;
        let constraint = match to {
            Some(to) => Some(TypeConstraint::Coerce(from, to)),
            None => from.map(TypeConstraint::Type),
        };
        (rest, ModuleExprKind::Unpack(Box::new(constrained(value, constraint))))
    } else {
        (module_expr, module_constraint)
            .map(|(module, constraint)| sealed(module, constraint).kind)
            .parse(input.next())?
    };
    let (rest, ()) = closing(Token::RightParen, input)(rest)?;
    Ok((rest, ModuleExpr { kind, span: rest.since(input) }))
}

/// `M (X : S) : T = body`
pub fn module_binding(input: Input) -> Parsed<ModuleBinding> {
    let (rest, (_, name, parameters, constraint, (), body, attributes)) = (
        attributes,
        module_name,
        functor_parameters,
        module_constraint,
        expect(Token::Equal),
        module_expr,
        item_attributes,
    )
        .parse(input)?;
    let module = functor(parameters, sealed(body, constraint));
    Ok((rest, ModuleBinding { name, module, span: rest.since(input), attributes }))
}

/// `M (X : S) : T` or `M = N`.
pub fn module_declaration(input: Input) -> Parsed<ModuleDeclaration> {
    let (rest, (_, name)) = (attributes, module_name).parse(input)?;
    let alias = preceded(token(Token::Equal), module_path)
        .map(|target| ModuleType { span: target.span, kind: ModuleTypeKind::Alias(target) });
    let declared = (functor_parameters, expect(Token::Colon), module_type)
        .map(|(parameters, (), result)| functor_type(parameters, result));
    let (rest, module_type) = terminated(alias.or(declared), item_attributes).parse(rest)?;
    Ok((rest, ModuleDeclaration { name, module_type }))
}

/// Reads `open` or `open!`, and what may follow it.
pub fn open_keyword(input: Input) -> Parsed<Attributes> {
    keyword(if input.ahead(1) == Token::Bang { input.next() } else { input })
}

pub fn open(input: Input) -> Parsed<Open> {
    preceded(open_keyword, module_expr).map(|module| Open { module }).parse(input)
}

pub fn module_type(input: Input) -> Parsed<ModuleType> {
    module_type_with(input, true)
}

/// The right side of `with module type S = T` takes no `with` of its own.
fn module_type_with(input: Input, constraints_allowed: bool) -> Parsed<ModuleType> {
    let (mut rest, mut left) = deeper(|| module_type_atom(input))?;
    loop {
        let (after, kind) = match rest.peek() {
            Token::Attribute => (attributes(rest)?.0, left.kind),
            Token::With if constraints_allowed => {
                let (after, constraints) = with_constraints(rest.next())?;
                (after, ModuleTypeKind::With(Box::new(left), constraints))
            }
            Token::Arrow => {
                let (after, result) = deeper(|| module_type(rest.next()))?;
                (after, ModuleTypeKind::Functor(FunctorParameter::Named(None, Box::new(left)), Box::new(result)))
            }
            _ => return Ok((rest, left)),
        };
        rest = after;
        left = ModuleType { kind, span: rest.since(input) };
    }
}

fn module_type_atom(input: Input) -> Parsed<ModuleType> {
    let mut functor = (functor_head, module_type).map(|(parameters, result)| functor_type(parameters, result).kind);
    let (rest, kind) = match input.peek() {
        Token::Upper(_) | Token::Lower(_) => module_type_path.map(ModuleTypeKind::Ident).parse(input)?,
        Token::Sig => body.map(ModuleTypeKind::Signature).parse(input)?,
        Token::Functor => preceded(keyword, functor).parse(input)?,
        Token::LeftParen if input.ahead(1) == Token::RightParen || input.ahead(2) == Token::Colon => {
            functor.parse(input)?
        }
        Token::LeftParen => return terminated(module_type, closing(Token::RightParen, input)).parse(input.next()),
        Token::Module => preceded((expect(Token::Type), expect(Token::Of), attributes), attributed_module_expr)
            .map(|(module, trailing)| match find_attribute(&trailing, "remove_aliases") {
                Some(_) => ModuleTypeKind::TypeOfWithoutAliases(Box::new(module)),
                None => ModuleTypeKind::TypeOf(Box::new(module)),
            })
            .parse(input.next())?,
        Token::Extension | Token::QuotedExtension(_) => extension.map(ModuleTypeKind::Unsupported).parse(input)?,
        _ => return input.expected("a module type"),
    };
    Ok((rest, ModuleType { kind, span: rest.since(input) }))
}

/// An `and` that no constraint follows belongs to `module rec`.
fn with_constraints(input: Input) -> Parsed<Vec<WithConstraint>> {
    let another = when(|token| matches!(token, Token::Type | Token::Module), with_constraint);
    let (rest, (first, mut all)) = (with_constraint, many0(preceded(token(Token::And), another))).parse(input)?;
    all.insert(0, first);
    Ok((rest, all))
}

fn with_constraint(input: Input) -> Parsed<WithConstraint> {
    let sign = || token(Token::ColonEqual).map(|()| true).or(expect(Token::Equal).map(|()| false));
    match (input.peek(), input.ahead(1)) {
        (Token::Type, _) => {
            let (rest, (parameters, name, destructive, private, manifest, constraints)) =
                (type_parameters, field_path, sign(), flag(Token::Private), alias_type, type_equations)
                    .parse(input.next())?;
            let declaration = Box::new(TypeDeclaration {
                name: last_name(&name),
                parameters,
                constraints,
                representation: Representation::Abstract,
                private,
                manifest: Some(manifest),
                span: rest.since(input),
                attributes: Vec::new(),
            });
            Ok((rest, WithConstraint::Type { name, declaration, destructive }))
        }
        (Token::Module, Token::Type) => (module_type_path, sign(), |input| module_type_with(input, false))
            .map(|(name, destructive, target)| WithConstraint::ModuleType { name, target, destructive })
            .parse(input.skip(2)),
        (Token::Module, _) => (module_path, sign(), applied_module_path)
            .map(|(name, destructive, target)| WithConstraint::Module { name, target, destructive })
            .parse(input.next()),
        _ => input.expected("`type` or `module`"),
    }
}

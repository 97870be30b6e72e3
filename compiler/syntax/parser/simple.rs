//! Applications, and the expressions that may be their arguments.

use super::expression::*;
use super::input::*;
use super::module::module_expr;
use super::names::*;
use super::object::{class_body, overriding};
use super::types::{package_type, tag, type_constraint};
use crate::diagnostic::Diagnostic;
use crate::source::{Span, Symbol, deeper};
use crate::syntax::ast::*;
use crate::syntax::token::Token;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::many1;
use nom::sequence::{preceded, terminated};

pub fn starts_simple(token: Token) -> bool {
    use Token::*;
    matches!(token, Lower(_) | Upper(_) | Literal(_) | Prefix(_) | QuotedExtension(_) | Bang | True | False)
        || matches!(token, LeftParen | LeftBracket | LeftArray | LeftBrace | LeftBraceLess | Begin | Backquote)
        || matches!(token, New | Object | Extension)
}

pub fn starts_argument(token: Token) -> bool {
    starts_simple(token) || matches!(token, Token::Label(_) | Token::OptionalLabel(_) | Token::Tilde | Token::Question)
}

/// A simple expression with its arguments, or an assignment with `<-`.
pub fn application(input: Input) -> Parsed<Expr> {
    if let (Token::Lower(text), Token::LeftArrow) = (input.peek(), input.ahead(1)) {
        let (rest, value) = expression(input.skip(2))?;
        return node(input, rest, ExprKind::Assign(Name { text, span: input.span() }, Box::new(value)));
    }
    let (rest, head) = postfix(input, true)?;
    if !starts_argument(rest.peek()) {
        return Ok((rest, head));
    }
    let is_bare = !matches!(input.peek(), Token::LeftParen | Token::Begin) || special_constructor(input).is_ok();
    let (rest, kind) = match head.kind {
        ExprKind::Construct(name, None) if is_bare && starts_simple(rest.peek()) => {
            let (rest, argument) = sole_argument(rest, &name.ident.to_string())?;
            (rest, ExprKind::Construct(name, Some(argument)))
        }
        ExprKind::Variant(name, None) if is_bare && starts_simple(rest.peek()) => {
            let (rest, argument) = sole_argument(rest, &format!("`{name}"))?;
            (rest, ExprKind::Variant(name, Some(argument)))
        }
        _ => {
            let (rest, arguments) = many1(when(starts_argument, argument)).parse(rest)?;
            (rest, ExprKind::Apply(Box::new(head), arguments))
        }
    };
    node(input, rest, kind)
}

fn sole_argument<'a>(input: Input<'a>, constructor: &str) -> Parsed<'a, Box<Expr>> {
    let (rest, argument) = simple(input)?;
    if starts_argument(rest.peek()) {
        return fail(
            Diagnostic::error("syntax error: a constructor is not applied like a function")
                .at(rest.span(), "this is one argument too many")
                .note(format!(
                    "write `{constructor} (a, b)` for several arguments, or `{constructor} (f x)` for a call"
                )),
        );
    }
    Ok((rest, Box::new(argument)))
}

pub fn argument(input: Input) -> Parsed<(Label, Expr)> {
    let make = match input.peek() {
        Token::Label(name) => return simple.map(|value| (Label::Labelled(name), value)).parse(input.next()),
        Token::OptionalLabel(name) => return simple.map(|value| (Label::Optional(name), value)).parse(input.next()),
        Token::Tilde => Label::Labelled,
        Token::Question => Label::Optional,
        _ => return simple.map(|value| (Label::None, value)).parse(input),
    };
    let (rest, (name, constraint)) = match input.ahead(1) {
        Token::LeftParen => {
            terminated((lower, type_constraint), closing(Token::RightParen, input.next())).parse(input.skip(2))?
        }
        _ => lower.map(|name| (name, None)).parse(input.next())?,
    };
    Ok((rest, (make(name.text), constrained(identifier(unqualified(name)), constraint))))
}

pub fn simple(input: Input) -> Parsed<Expr> {
    postfix(input, false)
}

/// A simple expression, and if `assignable` also `<- e` after its last field or index.
fn postfix(input: Input, assignable: bool) -> Parsed<Expr> {
    let (mut rest, mut left) = selections(input, assignable)?;
    loop {
        let (after, kind) = match rest.peek() {
            Token::Hash => {
                let (after, name) = lower(rest.next())?;
                (after, ExprKind::Send(Box::new(left), name))
            }
            Token::HashOperator(text) => {
                let (after, right) = selections(rest.next(), false)?;
                (after, apply(unqualified(Name { text, span: rest.span() }), [left, right]))
            }
            Token::Dot | Token::DotOperator(_) => selection(left, rest, assignable)?,
            _ => return Ok((rest, left)),
        };
        (rest, left) = node(input, after, kind)?;
    }
}

fn selections(input: Input, assignable: bool) -> Parsed<Expr> {
    let (mut rest, mut left) = deeper(|| atom(input))?;
    while matches!(rest.peek(), Token::Dot | Token::DotOperator(_)) {
        let (after, kind) = selection(left, rest, assignable)?;
        (rest, left) = node(input, after, kind)?;
    }
    Ok((rest, left))
}

fn assigned(input: Input, assignable: bool) -> Parsed<Option<Expr>> {
    opt(preceded(when(|_| assignable, token(Token::LeftArrow)), expression)).parse(input)
}

/// `.f`, `.(i)`, `.[i]`, `.{i}` or `.%(i)` after `subject`.
fn selection(subject: Expr, input: Input, assignable: bool) -> Parsed<ExprKind> {
    if let Token::DotOperator(operator) = input.peek() {
        return index_operator(subject, None, operator, input, assignable);
    }
    let opener = input.next();
    if is_upper(opener.peek())
        && let (rest, module) = module_path(opener)?
        && let Token::DotOperator(operator) = rest.peek()
    {
        return index_operator(subject, Some(module), operator, rest, assignable);
    }
    let Some((closer, _)) = index_brackets(opener.peek()) else {
        let (rest, field) = field_path(opener)?;
        return Ok(match assigned(rest, assignable)? {
            (rest, Some(value)) => (rest, ExprKind::SetField(Box::new(subject), field, Box::new(value))),
            (rest, None) => (rest, ExprKind::Field(Box::new(subject), field)),
        });
    };
    let (rest, index) = terminated(sequence, closing(closer, opener)).parse(opener.next())?;
    let span = rest.since(input);
    let (rest, value) = assigned(rest, assignable)?;
    let access = if value.is_some() { "set" } else { "get" };
    let bigarray = |module| spelled("Bigarray", &[module, access], span);
    let (function, indices) = match (closer, index.kind) {
        (Token::RightBrace, ExprKind::Tuple(parts)) => match parts.len() {
            2 => (bigarray("Array2"), parts),
            3 => (bigarray("Array3"), parts),
            _ => (bigarray("Genarray"), vec![expr_at(ExprKind::Array(parts), span)]),
        },
        (Token::RightBrace, kind) => (bigarray("Array1"), vec![Expr { kind, ..index }]),
        (Token::RightBracket, kind) => (spelled("String", &[access], span), vec![Expr { kind, ..index }]),
        (_, kind) => (spelled("Array", &[access], span), vec![Expr { kind, ..index }]),
    };
    Ok((rest, apply(function, std::iter::once(subject).chain(indices).chain(value))))
}

fn index_operator(
    subject: Expr,
    module: Option<LongName>,
    operator: Symbol,
    input: Input,
    assignable: bool,
) -> Parsed<ExprKind> {
    let opener = input.next();
    let Some((closer, pair)) = index_brackets(opener.peek()) else { return opener.expected("`(`, `[` or `{`") };
    let (rest, mut indices) = semicolon_list(opener, closer, expression).parse(opener.next())?;
    let (span, several) = (rest.since(input), indices.len() != 1);
    let index = if several { expr_at(ExprKind::Array(indices), span) } else { indices.remove(0) };
    let (rest, value) = assigned(rest, assignable)?;
    let text = index_operator_name(operator, pair, several, value.is_some());
    Ok((rest, apply(qualified(module, Name { text, span }), [subject, index].into_iter().chain(value))))
}

fn atom(input: Input) -> Parsed<Expr> {
    if let Some(constant) = input.constant() {
        return node(input, input.next(), ExprKind::Constant(constant.clone()));
    }
    if let (rest, Some(name)) = opt(try_value_name).parse(input)? {
        return Ok((rest, identifier(unqualified(name))));
    }
    if let (rest, Some(name)) = opt(special_constructor).parse(input)? {
        return node(input, rest, ExprKind::Construct(unqualified(name), None));
    }

    let (rest, kind) = match input.peek() {
        Token::Upper(_) => qualified_atom(input)?,
        Token::Bang => prefixed(Symbol::new("!"), input)?,
        Token::Prefix(operator) => prefixed(operator, input)?,
        Token::Backquote => tag.map(|name| ExprKind::Variant(name.text, None)).parse(input)?,
        Token::LeftParen => return parenthesised(input),
        Token::Begin => return block(input),
        Token::LeftBracket => {
            semicolon_list(input, Token::RightBracket, expression).map(ExprKind::List).parse(input.next())?
        }
        Token::LeftArray => {
            semicolon_list(input, Token::RightArray, expression).map(ExprKind::Array).parse(input.next())?
        }
        Token::LeftBrace => record(input)?,
        Token::New | Token::Object => {
            let new = preceded((nom::combinator::peek(token(Token::New)), keyword), field_path).map(ExprKind::New);
            let (rest, kind) = new.or(class_body.map(|body| ExprKind::Object(Box::new(body)))).parse(input)?;
            (rest, keyword_extension(input).map_or(kind, ExprKind::Unsupported))
        }
        Token::LeftBraceLess => overriding(input)?,
        Token::Extension | Token::QuotedExtension(_) => extension_node(input)?,
        _ => return input.expected("an expression"),
    };
    node(input, rest, kind)
}

fn prefixed(text: Symbol, input: Input) -> Parsed<ExprKind> {
    let (rest, operand) = deeper(|| atom(input.next()))?;
    Ok((rest, apply(unqualified(Name { text, span: input.span() }), [operand])))
}

fn extension_node(input: Input) -> Parsed<ExprKind> {
    let word = |text| token(Token::Lower(Symbol::new(text)));
    let name = (token(Token::Extension), opt((word("ocaml"), token(Token::Dot))), word("extension_constructor"));
    let builtin = preceded(name, terminated(constructor_path, closing(Token::RightBracket, input)));
    builtin.map(ExprKind::ExtensionConstructor).or(extension.map(ExprKind::Unsupported)).parse(input)
}

/// `M.x`, `M.C` or `M.(e)`.
fn qualified_atom(input: Input) -> Parsed<ExprKind> {
    let (rest, path) = constructor_path(input)?;
    if rest.peek() != Token::Dot {
        return Ok((rest, ExprKind::Construct(path, None)));
    }
    let inside = rest.next();
    if let (rest, Some(name)) = opt(try_value_name).parse(inside)? {
        return Ok((rest, ExprKind::Ident(qualified(Some(path), name))));
    }
    if !matches!(
        inside.peek(),
        Token::LeftParen | Token::LeftBracket | Token::LeftArray | Token::LeftBrace | Token::LeftBraceLess
    ) {
        return inside.expected("a name");
    }
    let (rest, body) = atom(inside)?;
    let module = ModuleExpr { span: path.span, kind: ModuleExprKind::Ident(path) };
    Ok((rest, ExprKind::Open(Box::new(Open { module }), Box::new(body))))
}

fn parenthesised(input: Input) -> Parsed<Expr> {
    let (rest, (inner, constraint)) = if input.ahead(1) == Token::Module {
        let (rest, module) = preceded(keyword, module_expr).parse(input.next())?;
        let (rest, pack) = node(input, rest, ExprKind::Pack(Box::new(module)))?;
        let (rest, package) = opt(preceded(token(Token::Colon), package_type)).parse(rest)?;
        (rest, (pack, package.map(TypeConstraint::Type)))
    } else {
        (sequence, type_constraint).parse(input.next())?
    };
    let (rest, ()) = closing(Token::RightParen, input)(rest)?;
    Ok((rest, bracketed(constrained(inner, constraint), rest.since(input))))
}

/// The place of an expression takes in its brackets, but `Assert_failure` names the keyword.
fn bracketed(inner: Expr, span: Span) -> Expr {
    if matches!(inner.kind, ExprKind::Assert(_)) { inner } else { Expr { span, ..inner } }
}

/// `begin ... end`
fn block(input: Input) -> Parsed<Expr> {
    let inside = opt(when(|token| token != Token::End, sequence));
    let (rest, (attributes, inner, ())) = (keyword, inside, closing(Token::End, input)).parse(input)?;
    let span = rest.since(input);
    let mut inner = inner.unwrap_or_else(|| expr_at(ExprKind::Construct(spelled("()", &[], span), None), span));
    inner.attributes.extend(attributes);
    let kind = keyword_extension(input).map_or(inner.kind, ExprKind::Unsupported);
    Ok((rest, bracketed(Expr { kind, ..inner }, span)))
}

fn record(input: Input) -> Parsed<ExprKind> {
    fn field(input: Input) -> Parsed<(LongName, Expr)> {
        let (rest, (name, constraint, value)) =
            (field_path, type_constraint, opt(preceded(token(Token::Equal), expression))).parse(input)?;
        let value = value.unwrap_or_else(|| identifier(unqualified(last_name(&name))));
        Ok((rest, (name, constrained(value, constraint))))
    }
    let inside = input.next();
    let starts_with_field = field_path(inside).is_ok_and(|(after, _)| {
        matches!(after.peek(), Token::Equal | Token::Semicolon | Token::RightBrace | Token::Colon | Token::Coerce)
    });
    let base = terminated(simple, expect(Token::With)).map(Box::new);
    let (rest, base) = opt(when(|token| !starts_with_field && starts_simple(token), base)).parse(inside)?;
    preceded(flag(Token::Mutable), field_path).parse(rest)?;
    let (rest, fields) = semicolon_list(input, Token::RightBrace, (flag(Token::Mutable), field)).parse(rest)?;
    let marked = || fields.iter().filter(|(is_mutable, _)| *is_mutable).map(|(_, (name, _))| name);
    if let Some(name) = marked().next().filter(|_| base.is_some()) {
        let error = Diagnostic::error("syntax error: `with` keeps the type of a record, so it takes no `mutable`");
        return fail(error.at(name.span, ""));
    }
    let mutable = marked().map(|name| name.ident.last()).collect();
    Ok((rest, ExprKind::Record { fields: fields.into_iter().map(|(_, field)| field).collect(), base, mutable }))
}

//! The items of structures and signatures.

use super::binding::let_bindings;
use super::class::*;
use super::declaration::{TypeItem, extension_constructor, type_item, value_description};
use super::expression::{finish_let, sequence, starts_expression};
use super::input::*;
use super::module::*;
use super::names::*;
use super::object::{class_definitions, class_descriptions, class_type_definitions};
use super::recover::Item;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::token::Token;
use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, terminated};

impl Item for StructureItem {
    const WANTED: &str = "a definition";

    fn parse(input: Input, is_first: bool) -> Parsed<StructureItem> {
        let (rest, kind) = structure_item(input, is_first)?;
        let kind = keyword_extension(input)
            .filter(|_| !matches!(kind, StructureItemKind::Eval(_)))
            .map_or(kind, StructureItemKind::Unsupported);
        Ok((rest, StructureItem { kind, span: rest.since(input) }))
    }

    fn faulty(faulty: Faulty, span: Span) -> StructureItem {
        StructureItem { kind: StructureItemKind::Faulty(faulty), span }
    }
}

fn structure_item(input: Input, expression_allowed: bool) -> Parsed<StructureItemKind> {
    use StructureItemKind as Item;
    let is_expression = matches!(input.ahead(1), Token::Module | Token::Exception | Token::Open | Token::Mutable);
    match input.peek() {
        Token::Let if !is_expression => match let_bindings(input)? {
            (rest, group) if rest.peek() == Token::In && expression_allowed => {
                let (rest, value) = finish_let(input, rest, group)?;
                Ok((item_attributes(rest)?.0, Item::Eval(value)))
            }
            (rest, _) if rest.peek() == Token::In => fail(misplaced_expression(rest, input)),
            (rest, (recursive, bindings)) => Ok((rest, Item::Let { recursive, bindings })),
        },
        Token::External => value_description.map(Item::External).parse(input),
        Token::Type => match type_item(input)? {
            (rest, TypeItem::Declarations { recursive, declarations }) => {
                Ok((rest, Item::Type { recursive, declarations }))
            }
            (rest, TypeItem::Extension(extension)) => Ok((rest, Item::TypeExtension(extension))),
            (rest, TypeItem::Substitutions(_)) => fail(
                Diagnostic::error("syntax error: `:=` defines a type only in a signature").at(rest.since(input), ""),
            ),
        },
        Token::Exception => exception.map(Item::Exception).parse(input),
        Token::Module if input.ahead(1) == Token::Type => {
            module_type_item.map(|(name, definition)| Item::ModuleType(name, definition)).parse(input)
        }
        Token::Module => {
            let recursive = preceded(token(Token::Rec), separated(Token::And, module_binding));
            preceded(keyword, recursive.map(Item::RecursiveModules).or(module_binding.map(Item::Module))).parse(input)
        }
        Token::Open => terminated(open, item_attributes).map(Item::Open).parse(input),
        Token::Include => delimited(keyword, module_expr, item_attributes).map(Item::Include).parse(input),
        Token::FloatingAttribute => attribute.map(Item::Attribute).parse(input),
        Token::Class if is_upper(input.ahead(1)) => class_declaration.map(Item::Class).parse(input),
        Token::Class if input.ahead(1) == Token::Type => class_type_definitions.map(Item::ClassTypes).parse(input),
        Token::Class => class_definitions.map(Item::ObjectClasses).parse(input),
        Token::Instance => instance_declarations.map(Item::Instances).parse(input),
        Token::Effect => effect_declaration.map(Item::Effect).parse(input),
        Token::ItemExtension | Token::QuotedExtension(_) => {
            terminated(extension, item_attributes).map(Item::Unsupported).parse(input)
        }
        first if starts_expression(first) && expression_allowed => {
            terminated(sequence, item_attributes).map(Item::Eval).parse(input)
        }
        Token::Let if input.ahead(1) == Token::Mutable => fail(
            Diagnostic::error("syntax error: `let mutable` makes a local variable, so it needs `in`")
                .at(input.skip(2).since(input), "")
                .note("at the top of a module, use a `ref`"),
        ),
        first if starts_expression(first) => fail(misplaced_expression(input, input)),
        _ => mismatch(),
    }
}

fn misplaced_expression(input: Input, start: Input) -> Diagnostic {
    let error = input.unexpected("a definition");
    let error =
        if start.index() == input.index() { error } else { error.at(start.span(), "this `let` is at the top level") };
    error.note("to run an expression here, write `let () = ...`, or put `;;` before it")
}

fn exception(input: Input) -> Parsed<ExtensionConstructor> {
    delimited(keyword, extension_constructor, item_attributes).parse(input)
}

fn module_type_item(input: Input) -> Parsed<(Name, Option<ModuleType>)> {
    delimited(keyword, (any_name, opt(preceded(token(Token::Equal), module_type))), item_attributes).parse(input.next())
}

impl Item for SignatureItem {
    const WANTED: &str = "a declaration such as `val` or `type`";

    fn parse(input: Input, _: bool) -> Parsed<SignatureItem> {
        let (rest, kind) = signature_item(input)?;
        let kind = keyword_extension(input).map_or(kind, SignatureItemKind::Unsupported);
        Ok((rest, SignatureItem { kind, span: rest.since(input) }))
    }

    fn faulty(faulty: Faulty, span: Span) -> SignatureItem {
        SignatureItem { kind: SignatureItemKind::Faulty(faulty), span }
    }
}

fn signature_item(input: Input) -> Parsed<SignatureItemKind> {
    use SignatureItemKind as Item;
    match input.peek() {
        Token::Val | Token::External => value_description.map(Item::Value).parse(input),
        Token::Type => type_item
            .map(|item| match item {
                TypeItem::Declarations { recursive, declarations } => Item::Type { recursive, declarations },
                TypeItem::Substitutions(declarations) => Item::TypeSubstitution(declarations),
                TypeItem::Extension(extension) => Item::TypeExtension(extension),
            })
            .parse(input),
        Token::Exception => exception.map(Item::Exception).parse(input),
        Token::Module if input.ahead(1) == Token::Type => {
            let substitution = (keyword, any_name, token(Token::ColonEqual), module_type, item_attributes);
            preceded(token(Token::Module), substitution)
                .map(|(_, name, (), target, _)| Item::ModuleTypeSubstitution(name, target))
                .or(module_type_item.map(|(name, definition)| Item::ModuleType(name, definition)))
                .parse(input)
        }
        Token::Module => {
            let recursive = preceded(token(Token::Rec), separated(Token::And, module_declaration));
            let substitution = (when(is_upper, upper), token(Token::ColonEqual), applied_module_path, item_attributes)
                .map(|(name, (), target, _)| Item::ModuleSubstitution(name, target));
            let forms = recursive.map(Item::RecursiveModules).or(substitution).or(module_declaration.map(Item::Module));
            preceded(keyword, forms).parse(input)
        }
        Token::Open => (open_keyword, applied_module_path, item_attributes)
            .map(|(_, path, _)| {
                Item::Open(Open { module: ModuleExpr { span: path.span, kind: ModuleExprKind::Ident(path) } })
            })
            .parse(input),
        Token::Include => delimited(keyword, module_type, item_attributes).map(Item::Include).parse(input),
        Token::FloatingAttribute => attribute.map(Item::Attribute).parse(input),
        Token::Class if is_upper(input.ahead(1)) => class_declaration.map(Item::Class).parse(input),
        Token::Class if input.ahead(1) == Token::Type => class_type_definitions.map(Item::ClassTypes).parse(input),
        Token::Class => class_descriptions.map(Item::ObjectClasses).parse(input),
        Token::Effect => effect_declaration.map(Item::Effect).parse(input),
        Token::Instance => fail(
            Diagnostic::error("a signature lists no instances")
                .at(input.span(), "")
                .note("an instance holds in every file that depends on its file"),
        ),
        Token::ItemExtension | Token::QuotedExtension(_) => {
            terminated(extension, item_attributes).map(Item::Unsupported).parse(input)
        }
        _ => mismatch(),
    }
}

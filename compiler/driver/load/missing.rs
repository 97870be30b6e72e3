//! Gives mlc's library what OCaml's has and it lacks, as primitives that are refused only if the program reaches them.
//!
//! Other people's libraries mention many such things in functions that a program never calls. Their types come from the
//! `.mli` files of the user's own OCaml.

use crate::lower::UNSUPPORTED_PRIMITIVE;
use crate::source::Symbol;
use crate::syntax::ast::*;
use rustc_hash::FxHashSet;

#[derive(PartialEq, Eq, Hash)]
enum Declared {
    Value(Symbol),
    Type(Symbol),
    Exception(Symbol),
    Module(Symbol),
    ModuleType(Symbol),
}

fn declared(item: &SignatureItem) -> Vec<Declared> {
    use SignatureItemKind as Item;
    match &item.kind {
        Item::Value(value) => vec![Declared::Value(value.name.text)],
        Item::Type { declarations, .. } => declarations.iter().map(|one| Declared::Type(one.name.text)).collect(),
        Item::Exception(ExtensionConstructor::Declare(one)) => vec![Declared::Exception(one.name.text)],
        Item::Module(module) => module.name.iter().map(|name| Declared::Module(name.text)).collect(),
        Item::ModuleType(name, _) => vec![Declared::ModuleType(name.text)],
        _ => Vec::new(),
    }
}

/// An item with its values made into primitives, and a definition that matches it. A functor has none.
fn stand_in(path: &str, mut item: SignatureItem) -> Option<(SignatureItem, StructureItem)> {
    use {SignatureItemKind as Item, StructureItemKind as Definition};
    let kind = match &mut item.kind {
        Item::Value(value) => {
            value.primitive =
                vec![Symbol::new(UNSUPPORTED_PRIMITIVE), Symbol::new(&format!("{path}.{}", value.name.text))];
            Definition::External(value.clone())
        }
        Item::Type { recursive, declarations } => {
            Definition::Type { recursive: *recursive, declarations: declarations.clone() }
        }
        Item::TypeExtension(extension) => Definition::TypeExtension(extension.clone()),
        Item::Exception(constructor) => Definition::Exception(constructor.clone()),
        Item::ModuleType(name, definition) => Definition::ModuleType(*name, definition.clone()),
        Item::Open(open) => Definition::Open(open.clone()),
        Item::Module(ModuleDeclaration {
            name,
            module_type: ModuleType { kind: ModuleTypeKind::Signature(items), span },
        }) => {
            let path = format!("{path}.{}", name.as_ref()?.text);
            let (declarations, definitions) = items.drain(..).filter_map(|item| stand_in(&path, item)).unzip();
            *items = declarations;
            let module = ModuleExpr { kind: ModuleExprKind::Structure(definitions), span: *span };
            Definition::Module(ModuleBinding { name: *name, module, span: *span, attributes: Vec::new() })
        }
        _ => return None,
    };
    let span = item.span;
    Some((item, StructureItem { kind, span }))
}

/// Adds to a library unit, which may be empty, what only `wanted` declares.
pub fn complete(unit: Symbol, wanted: Signature, interface: &mut Signature, implementation: &mut Structure) {
    // What an `include` brings cannot be told from the text.
    if interface.iter().any(|item| matches!(item.kind, SignatureItemKind::Include(_))) {
        return;
    }
    let (present, is_new): (FxHashSet<Declared>, _) =
        (interface.iter().flat_map(declared).collect(), interface.is_empty());
    let is_lacking = |item: &SignatureItem| {
        let names = declared(item);
        is_new || !names.is_empty() && !names.iter().any(|name| present.contains(name))
    };
    for (item, definition) in wanted.into_iter().filter(is_lacking).filter_map(|item| stand_in(unit.as_str(), item)) {
        interface.push(item);
        implementation.push(definition);
    }
}

//! What a file declares, as a tree.

use crate::driver::load::Unit;
use crate::source::{FileId, Span, deeper};
use crate::syntax::ast::*;
use crate::syntax::visit::{self, Visit};
use lsp_types::SymbolKind as Kind;

pub struct Heading {
    /// If it has no text, the source at its place is the title.
    pub name: Name,
    pub kind: Kind,
    /// Of the whole declaration.
    pub span: Span,
    pub inner: Vec<Heading>,
}

fn heading(name: Name, kind: Kind, span: Span, inner: Vec<Heading>) -> Heading {
    let span = Span { start: span.start.min(name.span.start), end: span.end.max(name.span.end), ..span };
    Heading { name, kind, span, inner }
}

/// The outline of whichever file of the unit this is.
pub fn of(unit: &Unit, file: FileId) -> Vec<Heading> {
    let mut headings = signature(unit.interface.as_deref().unwrap_or_default());
    headings.extend(structure(unit.implementation.as_deref().unwrap_or_default()));
    headings.retain(|heading| heading.span.file == file);
    headings
}

/// The heading whose name has this place in it.
pub fn find(headings: &[Heading], name: Span) -> Option<&Heading> {
    let holds = |span: Span| span.start <= name.start && name.end <= span.end;
    let mut around = headings.iter().filter(|heading| holds(heading.span));
    around.find_map(|heading| deeper(|| find(&heading.inner, name)).or(holds(heading.name.span).then_some(heading)))
}

struct Variables(Vec<Name>);

impl Visit for Variables {
    fn pattern(&mut self, pattern: &Pattern) {
        visit::walk_pattern(self, pattern);
        if let PatternKind::Var(name) | PatternKind::Alias(_, name) = pattern.kind {
            self.0.push(name);
        }
    }
}

fn bindings(all: &[Binding]) -> Vec<Heading> {
    let mut headings = Vec::new();
    for binding in all {
        let mut variables = Variables(Vec::new());
        variables.pattern(&binding.pattern);
        let kind = if matches!(binding.value.kind, ExprKind::Function(_)) { Kind::FUNCTION } else { Kind::VARIABLE };
        headings.extend(variables.0.into_iter().map(|name| heading(name, kind, binding.span, Vec::new())));
    }
    headings
}

fn value(written: &ValueDescription) -> Heading {
    let kind = if matches!(written.annotation.kind, TypeKind::Arrow { .. }) { Kind::FUNCTION } else { Kind::VARIABLE };
    heading(written.name, kind, written.span, Vec::new())
}

fn fields(all: &[FieldDeclaration]) -> Vec<Heading> {
    all.iter().map(|field| heading(field.name, Kind::FIELD, field.span, Vec::new())).collect()
}

fn constructor(written: &ConstructorDeclaration) -> Heading {
    let inner = if let ConstructorArguments::Record(all) = &written.arguments { fields(all) } else { Vec::new() };
    heading(written.name, Kind::ENUM_MEMBER, written.span, inner)
}

fn extension(written: &ExtensionConstructor) -> Heading {
    match written {
        ExtensionConstructor::Declare(declared) => Heading { kind: Kind::CONSTRUCTOR, ..constructor(declared) },
        ExtensionConstructor::Rebind(name, old) => heading(*name, Kind::CONSTRUCTOR, old.span, Vec::new()),
    }
}

fn type_declaration(written: &TypeDeclaration) -> Heading {
    let (kind, inner) = match &written.representation {
        Representation::Variant(all) => (Kind::ENUM, all.iter().map(constructor).collect()),
        Representation::Record(all) => (Kind::STRUCT, fields(all)),
        Representation::Abstract | Representation::Open => (Kind::TYPE_PARAMETER, Vec::new()),
    };
    heading(written.name, kind, written.span, inner)
}

fn methods(all: impl IntoIterator<Item = Heading>) -> Vec<Heading> {
    all.into_iter().map(|method| Heading { kind: Kind::METHOD, ..method }).collect()
}

fn type_class(class: &ClassDeclaration, span: Span) -> Heading {
    heading(class.name, Kind::INTERFACE, span, methods(class.methods.iter().map(value)))
}

fn effect(effect: &EffectDeclaration, span: Span) -> Heading {
    heading(effect.name, Kind::EVENT, span, effect.operations.iter().map(value).collect())
}

fn class_members(class: &ClassExpr) -> Vec<Heading> {
    let member = |field: &ClassField| match field.kind {
        ClassFieldKind::Method { name, .. } => Some(heading(name, Kind::METHOD, field.span, Vec::new())),
        ClassFieldKind::Variable { name, .. } => Some(heading(name, Kind::FIELD, field.span, Vec::new())),
        _ => None,
    };
    match &class.kind {
        ClassExprKind::Body(body) => body.fields.iter().filter_map(member).collect(),
        ClassExprKind::Function(_, inner)
        | ClassExprKind::Let { body: inner, .. }
        | ClassExprKind::Constraint(inner, _)
        | ClassExprKind::Open(_, inner) => deeper(|| class_members(inner)),
        _ => Vec::new(),
    }
}

fn class_type(class: &ObjectClass<ClassType>) -> Heading {
    let member = |specification: &ClassSpecification| match specification {
        ClassSpecification::Method { name, annotation, .. } => {
            Some(heading(*name, Kind::METHOD, annotation.span, Vec::new()))
        }
        ClassSpecification::Variable { name, annotation, .. } => {
            Some(heading(*name, Kind::FIELD, annotation.span, Vec::new()))
        }
        _ => None,
    };
    let mut body = &class.definition;
    while let ClassTypeKind::Arrow(_, _, inner) | ClassTypeKind::Open(_, inner) = &body.kind {
        body = inner;
    }
    let members = if let ClassTypeKind::Signature(_, all) = &body.kind { &all[..] } else { &[] };
    heading(class.name, Kind::CLASS, class.span, members.iter().filter_map(member).collect())
}

fn module_items(module: &ModuleExpr) -> Vec<Heading> {
    deeper(|| match &module.kind {
        ModuleExprKind::Structure(items) => structure(items),
        ModuleExprKind::Functor(_, inner) | ModuleExprKind::Constraint(inner, _) => module_items(inner),
        _ => Vec::new(),
    })
}

fn specified_items(module: &ModuleType) -> Vec<Heading> {
    deeper(|| match &module.kind {
        ModuleTypeKind::Signature(items) => signature(items),
        ModuleTypeKind::Functor(_, inner) | ModuleTypeKind::With(inner, _) => specified_items(inner),
        _ => Vec::new(),
    })
}

fn module(binding: &ModuleBinding) -> Option<Heading> {
    Some(heading(binding.name?, Kind::MODULE, binding.span, module_items(&binding.module)))
}

fn declared_module(module: &ModuleDeclaration) -> Option<Heading> {
    Some(heading(module.name?, Kind::MODULE, module.module_type.span, specified_items(&module.module_type)))
}

fn module_type(name: Name, definition: Option<&ModuleType>, span: Span) -> Heading {
    heading(name, Kind::INTERFACE, span, definition.map(specified_items).unwrap_or_default())
}

fn instance(instance: &InstanceDeclaration) -> Heading {
    let head = instance.head.span;
    let name = Name { text: crate::source::Symbol::new(""), span: head };
    let span = instance.methods.last().map_or(head, |last| head.to(last.span));
    heading(name, Kind::OBJECT, span, methods(bindings(&instance.methods)))
}

fn faulty(faulty: &Faulty, span: Span) -> Vec<Heading> {
    let names = if let Faulty::Values(names) = faulty { &names[..] } else { &[] };
    names.iter().map(|name| heading(*name, Kind::VARIABLE, span, Vec::new())).collect()
}

/// The only heading of an item takes in its keywords and attributes.
fn widened(mut headings: Vec<Heading>, item: Span) -> Vec<Heading> {
    if let [only] = &mut headings[..] {
        only.span = item;
    }
    headings
}

fn structure(items: &[StructureItem]) -> Vec<Heading> {
    use StructureItemKind::*;
    let headings = |item: &StructureItem| match &item.kind {
        Let { bindings: all, .. } => bindings(all),
        External(written) => vec![value(written)],
        Type { declarations, .. } => declarations.iter().map(type_declaration).collect(),
        TypeExtension(written) => written.constructors.iter().map(extension).collect(),
        Exception(written) => vec![extension(written)],
        Module(binding) => module(binding).into_iter().collect(),
        RecursiveModules(all) => all.iter().filter_map(module).collect(),
        ModuleType(name, definition) => vec![module_type(*name, definition.as_ref(), item.span)],
        Include(inner) => module_items(inner),
        ObjectClasses(all) => {
            all.iter().map(|one| heading(one.name, Kind::CLASS, one.span, class_members(&one.definition))).collect()
        }
        ClassTypes(all) => all.iter().map(class_type).collect(),
        Class(class) => vec![type_class(class, item.span)],
        Instances(all) => all.iter().map(instance).collect(),
        Effect(written) => vec![effect(written, item.span)],
        Faulty(written) => faulty(written, item.span),
        Eval(_) | Open(_) | Attribute(_) | Unsupported(_) => Vec::new(),
    };
    items.iter().flat_map(|item| widened(headings(item), item.span)).collect()
}

fn signature(items: &[SignatureItem]) -> Vec<Heading> {
    use SignatureItemKind::*;
    let headings = |item: &SignatureItem| match &item.kind {
        Value(written) => vec![value(written)],
        Type { declarations, .. } | TypeSubstitution(declarations) => {
            declarations.iter().map(type_declaration).collect()
        }
        TypeExtension(written) => written.constructors.iter().map(extension).collect(),
        Exception(written) => vec![extension(written)],
        Module(written) => declared_module(written).into_iter().collect(),
        RecursiveModules(all) => all.iter().filter_map(declared_module).collect(),
        ModuleType(name, definition) => vec![module_type(*name, definition.as_ref(), item.span)],
        Include(inner) => specified_items(inner),
        ObjectClasses(all) | ClassTypes(all) => all.iter().map(class_type).collect(),
        Class(class) => vec![type_class(class, item.span)],
        Effect(written) => vec![effect(written, item.span)],
        Faulty(written) => faulty(written, item.span),
        ModuleSubstitution(..) | ModuleTypeSubstitution(..) | Open(_) | Attribute(_) | Unsupported(_) => Vec::new(),
    };
    items.iter().flat_map(|item| widened(headings(item), item.span)).collect()
}

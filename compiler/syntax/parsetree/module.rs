//! Modules, module types, structures and signatures.

use super::*;

impl Reader {
    pub fn boxed_module(&mut self, written: Value) -> Box<ModuleExpr> {
        Box::new(self.module_expr(written))
    }

    pub fn module_expr(&mut self, written: Value) -> ModuleExpr {
        let [kind, location] = written.fields();
        let (span, part) = (self.span(location), |index| kind.field(index));
        let kind = deeper(|| match kind.tag() {
            Some(0) => ModuleExprKind::Ident(self.long_name(part(0))),
            Some(1) => ModuleExprKind::Structure(self.structure(part(0))),
            Some(2) => ModuleExprKind::Functor(self.functor_parameter(part(0)), self.boxed_module(part(1))),
            Some(3) => ModuleExprKind::Apply(self.boxed_module(part(0)), Some(self.boxed_module(part(1)))),
            Some(4) => ModuleExprKind::Apply(self.boxed_module(part(0)), None),
            Some(5) => ModuleExprKind::Constraint(self.boxed_module(part(0)), Box::new(self.module_type(part(1)))),
            Some(6) => ModuleExprKind::Unpack(self.boxed_expr(part(0))),
            _ => ModuleExprKind::Unsupported(extension(part(0))),
        });
        ModuleExpr { kind, span }
    }

    fn functor_parameter(&mut self, written: Value) -> FunctorParameter {
        match written.tag() {
            None => FunctorParameter::Generative,
            Some(_) => FunctorParameter::Named(
                self.module_name(written.field(0)),
                Box::new(self.module_type(written.field(1))),
            ),
        }
    }

    fn module_type(&mut self, written: Value) -> ModuleType {
        let [kind, location] = written.fields();
        let (span, part) = (self.span(location), |index| kind.field(index));
        let kind = deeper(|| match kind.tag() {
            Some(0) => ModuleTypeKind::Ident(self.long_name(part(0))),
            Some(1) => ModuleTypeKind::Signature(self.signature(part(0))),
            Some(2) => ModuleTypeKind::Functor(self.functor_parameter(part(0)), Box::new(self.module_type(part(1)))),
            Some(3) => ModuleTypeKind::With(Box::new(self.module_type(part(0))), self.all(part(1), Reader::with)),
            Some(4) if find_attribute(&self.attributes(part(0).field(2)), "remove_aliases").is_some() => {
                ModuleTypeKind::TypeOfWithoutAliases(self.boxed_module(part(0)))
            }
            Some(4) => ModuleTypeKind::TypeOf(self.boxed_module(part(0))),
            Some(6) => ModuleTypeKind::Alias(self.long_name(part(0))),
            _ => ModuleTypeKind::Unsupported(extension(part(0))),
        });
        ModuleType { kind, span }
    }

    fn with(&mut self, written: Value) -> WithConstraint {
        let (name, target) = (self.long_name(written.field(0)), written.field(1));
        let destructive = written.tag() >= Some(3);
        match written.tag() {
            Some(0 | 4) => {
                WithConstraint::Type { name, declaration: Box::new(self.type_declaration(target)), destructive }
            }
            Some(1 | 5) => WithConstraint::Module { name, target: self.long_name(target), destructive },
            _ => WithConstraint::ModuleType { name, target: self.module_type(target), destructive },
        }
    }

    fn module_binding(&mut self, written: Value) -> ModuleBinding {
        let [name, module, attributes, location] = written.fields();
        let (name, span) = (self.module_name(name), self.span(location));
        ModuleBinding { name, module: self.module_expr(module), span, attributes: self.attributes(attributes) }
    }

    fn module_declaration(&mut self, written: Value) -> ModuleDeclaration {
        ModuleDeclaration { name: self.module_name(written.field(0)), module_type: self.module_type(written.field(1)) }
    }

    /// The `open M` of a signature or a class.
    pub fn open_description(&mut self, written: Value) -> Open {
        let name = self.long_name(written.field(0));
        Open { module: ModuleExpr { span: name.span, kind: ModuleExprKind::Ident(name) } }
    }

    pub fn structure(&mut self, items: Value) -> Structure {
        self.all(items, |this, item| {
            let span = this.span(item.field(1));
            StructureItem { kind: this.structure_item(item.field(0)), span }
        })
    }

    fn structure_item(&mut self, kind: Value) -> StructureItemKind {
        use StructureItemKind as Item;
        let first = kind.field(0);
        match kind.tag() {
            Some(0) => Item::Eval(self.expr(first)),
            Some(1) => Item::Let { recursive: first.int() == 1, bindings: self.all(kind.field(1), Reader::binding) },
            Some(2) => Item::External(self.value_description(first)),
            Some(3) => Item::Type {
                recursive: first.int() == 1,
                declarations: self.all(kind.field(1), Reader::type_declaration),
            },
            Some(4) => Item::TypeExtension(self.type_extension(first)),
            Some(5) => Item::Exception(self.extension_constructor(first.field(0))),
            Some(6) => Item::Module(self.module_binding(first)),
            Some(7) => Item::RecursiveModules(self.all(first, Reader::module_binding)),
            Some(8) => Item::ModuleType(self.name(first.field(0)), self.maybe(first.field(1), Reader::module_type)),
            Some(9) => Item::Open(Open { module: self.module_expr(first.field(0)) }),
            Some(10) => Item::ObjectClasses(self.object_classes(first, Reader::class_expr)),
            Some(11) => Item::ClassTypes(self.object_classes(first, Reader::class_type)),
            Some(12) => Item::Include(self.module_expr(first.field(0))),
            Some(13) => Item::Attribute(self.attribute(first)),
            _ => Item::Unsupported(extension(first)),
        }
    }

    pub fn signature(&mut self, items: Value) -> Signature {
        self.all(items, |this, item| {
            let span = this.span(item.field(1));
            SignatureItem { kind: this.signature_item(item.field(0)), span }
        })
    }

    fn signature_item(&mut self, kind: Value) -> SignatureItemKind {
        use SignatureItemKind as Item;
        let first = kind.field(0);
        match kind.tag() {
            Some(0) => Item::Value(self.value_description(first)),
            Some(1) => Item::Type {
                recursive: first.int() == 1,
                declarations: self.all(kind.field(1), Reader::type_declaration),
            },
            Some(2) => Item::TypeSubstitution(self.all(first, Reader::type_declaration)),
            Some(3) => Item::TypeExtension(self.type_extension(first)),
            Some(4) => Item::Exception(self.extension_constructor(first.field(0))),
            Some(5) => Item::Module(self.module_declaration(first)),
            Some(6) => Item::ModuleSubstitution(self.name(first.field(0)), self.long_name(first.field(1))),
            Some(7) => Item::RecursiveModules(self.all(first, Reader::module_declaration)),
            Some(8) => Item::ModuleType(self.name(first.field(0)), self.maybe(first.field(1), Reader::module_type)),
            Some(9) => {
                Item::ModuleTypeSubstitution(self.name(first.field(0)), self.module_type(first.field(1).field(0)))
            }
            Some(10) => Item::Open(self.open_description(first)),
            Some(11) => Item::Include(self.module_type(first.field(0))),
            Some(12) => Item::ObjectClasses(self.object_classes(first, Reader::class_type)),
            Some(13) => Item::ClassTypes(self.object_classes(first, Reader::class_type)),
            Some(14) => Item::Attribute(self.attribute(first)),
            _ => Item::Unsupported(extension(first)),
        }
    }
}

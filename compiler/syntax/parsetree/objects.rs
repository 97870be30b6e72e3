//! Objects, their classes, and class types.

use super::*;

/// Of `Private`, `Virtual` and `Override`, each the first of its two constructors.
fn is_set(flag: Value) -> bool {
    flag.int() == 0
}

impl Reader {
    pub fn object_field(&mut self, field: Value) -> ObjectField {
        let kind = field.field(0);
        match kind.tag() {
            Some(0) => ObjectField::Method(self.name(kind.field(0)), self.core_type(kind.field(1))),
            _ => ObjectField::Inherit(self.core_type(kind.field(0))),
        }
    }

    pub fn object_classes<T>(&mut self, group: Value, definition: fn(&mut Reader, Value) -> T) -> Vec<ObjectClass<T>> {
        self.all(group, |this, class| {
            let [is_virtual, parameters, name, written, location] = class.fields();
            ObjectClass {
                name: this.name(name),
                is_virtual: is_set(is_virtual),
                parameters: this.all(parameters, Reader::type_parameter),
                definition: definition(this, written),
                span: this.span(location),
            }
        })
    }

    pub fn class_expr(&mut self, written: Value) -> ClassExpr {
        let [kind, location] = written.fields();
        let (part, span) = (|index| kind.field(index), self.span(location));
        let kind = deeper(|| match kind.tag() {
            Some(0) => ClassExprKind::Named(self.long_name(part(0)), self.all(part(1), Reader::core_type)),
            Some(1) => ClassExprKind::Body(self.class_body(part(0))),
            Some(2) => {
                let (default, pattern) = (self.maybe(part(1), Reader::boxed_expr), self.pattern(part(2)));
                let first = Parameter::Value { label: label(part(0)), default, span: pattern.span, pattern };
                match self.class_expr(part(3)) {
                    ClassExpr { kind: ClassExprKind::Function(others, body), .. } => {
                        ClassExprKind::Function([vec![first], others].concat(), body)
                    }
                    body => ClassExprKind::Function(vec![first], Box::new(body)),
                }
            }
            Some(3) => ClassExprKind::Apply(Box::new(self.class_expr(part(0))), self.all(part(1), Reader::argument)),
            Some(4) => ClassExprKind::Let {
                recursive: part(0).int() == 1,
                bindings: self.all(part(1), Reader::binding),
                body: Box::new(self.class_expr(part(2))),
            },
            Some(5) => {
                ClassExprKind::Constraint(Box::new(self.class_expr(part(0))), Box::new(self.class_type(part(1))))
            }
            Some(6) => ClassExprKind::Unsupported(extension(part(0))),
            _ => ClassExprKind::Open(self.long_name(part(0).field(0)), Box::new(self.class_expr(part(1)))),
        });
        ClassExpr { kind, span }
    }

    pub fn class_body(&mut self, written: Value) -> ClassBody {
        let this = Some(self.pattern(written.field(0)));
        ClassBody { this, fields: self.all(written.field(1), Reader::class_field).into_iter().flatten().collect() }
    }

    /// `None` for an attribute.
    fn class_field(&mut self, written: Value) -> Option<ClassField> {
        let [kind, location, attributes] = written.fields();
        let (first, span) = (kind.field(0), self.span(location));
        let kind = match kind.tag() {
            Some(0) => ClassFieldKind::Inherit(self.class_expr(kind.field(1)), self.maybe(kind.field(2), Reader::name)),
            Some(1) => {
                let [name, mutable, definition] = first.fields();
                ClassFieldKind::Variable {
                    name: self.name(name),
                    mutable: mutable.int() == 1,
                    definition: self.member_definition(definition),
                }
            }
            Some(2) => {
                let [name, private, definition] = first.fields();
                ClassFieldKind::Method {
                    name: self.name(name),
                    private: is_set(private),
                    definition: self.member_definition(definition),
                }
            }
            Some(3) => ClassFieldKind::Constraint(self.core_type(first.field(0)), self.core_type(first.field(1))),
            Some(4) => ClassFieldKind::Initializer(self.expr(first)),
            Some(5) => return None,
            _ => ClassFieldKind::Unsupported(extension(first)),
        };
        Some(ClassField { kind, span, attributes: self.attributes(attributes) })
    }

    fn member_definition(&mut self, written: Value) -> MemberDefinition {
        const POLY: Option<u8> = Some(28);
        if written.tag() == Some(0) {
            return MemberDefinition::Virtual(self.core_type(written.field(0)));
        }
        let [overrides, mut value] = written.fields();
        let mut annotation = None;
        if value.field(0).tag() == POLY {
            annotation = self.maybe(value.field(0).field(1), Reader::core_type);
            value = value.field(0).field(0);
        }
        MemberDefinition::Concrete {
            overrides: is_set(overrides),
            abstract_types: Vec::new(),
            annotation,
            value: self.boxed_expr(value),
        }
    }

    pub fn class_type(&mut self, written: Value) -> ClassType {
        let [kind, location] = written.fields();
        let (part, span) = (|index| kind.field(index), self.span(location));
        let kind = deeper(|| match kind.tag() {
            Some(0) => ClassTypeKind::Named(self.long_name(part(0)), self.all(part(1), Reader::core_type)),
            Some(1) => {
                let this = Some(self.core_type(part(0).field(0)));
                ClassTypeKind::Signature(
                    this,
                    self.all(part(0).field(1), Reader::specification).into_iter().flatten().collect(),
                )
            }
            Some(2) => {
                ClassTypeKind::Arrow(label(part(0)), self.core_type(part(1)), Box::new(self.class_type(part(2))))
            }
            Some(3) => ClassTypeKind::Unsupported(extension(part(0))),
            _ => ClassTypeKind::Open(self.long_name(part(0).field(0)), Box::new(self.class_type(part(1)))),
        });
        ClassType { kind, span }
    }

    /// `None` for an attribute.
    fn specification(&mut self, written: Value) -> Option<ClassSpecification> {
        let [kind, location] = written.fields();
        let first = kind.field(0);
        Some(match kind.tag() {
            Some(0) => ClassSpecification::Inherit(self.class_type(first)),
            Some(tag @ (1 | 2)) => {
                let [name, flag, is_virtual, annotation] = first.fields();
                let (name, is_virtual, annotation) = (self.name(name), is_set(is_virtual), self.core_type(annotation));
                match tag {
                    1 => ClassSpecification::Variable { name, mutable: flag.int() == 1, is_virtual, annotation },
                    _ => ClassSpecification::Method { name, private: is_set(flag), is_virtual, annotation },
                }
            }
            Some(3) => ClassSpecification::Constraint(self.core_type(first.field(0)), self.core_type(first.field(1))),
            Some(4) => return None,
            _ => ClassSpecification::Inherit(ClassType {
                kind: ClassTypeKind::Unsupported(extension(first)),
                span: self.span(location),
            }),
        })
    }
}

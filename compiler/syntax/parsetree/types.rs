//! Type expressions.

use super::*;

impl Reader {
    pub fn boxed_type(&mut self, written: Value) -> Box<Type> {
        Box::new(self.core_type(written))
    }

    pub fn core_type(&mut self, written: Value) -> Type {
        let [kind, location, _, attributes] = written.fields();
        let part = |index| kind.field(index);
        // A field or a binding has a quantifier even when it has no variables.
        if kind.tag() == Some(8) && part(0).option().is_none() {
            return self.core_type(part(1));
        }
        let span = self.span(location);
        let kind = deeper(|| match kind.tag() {
            None => TypeKind::Any,
            Some(0) => TypeKind::Var(symbol(part(0))),
            Some(1) => TypeKind::Arrow {
                label: label(part(0)),
                parameter: self.boxed_type(part(1)),
                row: None,
                result: self.boxed_type(part(2)),
            },
            Some(2) => TypeKind::Tuple(self.all(part(0), Reader::core_type)),
            Some(3) => TypeKind::Constructor(self.long_name(part(0)), self.all(part(1), Reader::core_type)),
            Some(4) => TypeKind::Object { fields: self.all(part(0), Reader::object_field), open: part(1).int() == 1 },
            Some(5) => TypeKind::Class(self.long_name(part(0)), self.all(part(1), Reader::core_type)),
            Some(6) => TypeKind::Alias(self.boxed_type(part(0)), self.name(part(1))),
            Some(7) => TypeKind::Variant {
                fields: self.all(part(0), Reader::row_field),
                closed: part(1).int() == 0,
                present: part(2).option().map(|tags| tags.list().map(|tag| Name { text: symbol(tag), span }).collect()),
            },
            Some(8) => TypeKind::Poly(self.all(part(0), Reader::name), self.boxed_type(part(1))),
            Some(9) => TypeKind::Package(PackageType {
                name: self.long_name(part(0).field(0)),
                constraints: self
                    .all(part(0).field(1), |this, pair| (this.long_name(pair.field(0)), this.core_type(pair.field(1)))),
            }),
            Some(10) => TypeKind::Open(self.long_name(part(0)), self.boxed_type(part(1))),
            Some(_) => TypeKind::Unsupported(extension(part(0))),
        });
        Type { kind, span, attributes: self.attributes(attributes) }
    }

    fn row_field(&mut self, field: Value) -> RowField {
        let kind = field.field(0);
        if kind.tag() == Some(1) {
            return RowField::Inherit(self.core_type(kind.field(0)));
        }
        let [name, constant, types] = kind.fields();
        RowField::Tag {
            name: self.name(name),
            constant: constant.int() != 0,
            types: self.all(types, Reader::core_type),
        }
    }
}

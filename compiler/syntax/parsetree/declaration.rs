//! Declarations of types, exceptions and values.

use super::*;

impl Reader {
    pub fn value_description(&mut self, written: Value) -> ValueDescription {
        let [name, annotation, primitive, attributes, location] = written.fields();
        ValueDescription {
            name: self.name(name),
            annotation: self.core_type(annotation),
            predicates: Vec::new(),
            primitive: primitive.list().map(symbol).collect(),
            span: self.span(location),
            attributes: self.attributes(attributes),
        }
    }

    pub fn type_parameter(&mut self, written: Value) -> TypeParameter {
        let (variable, [variance, injectivity]) = (self.core_type(written.field(0)), written.field(1).fields());
        TypeParameter {
            name: if let TypeKind::Var(name) = variable.kind { Some(name) } else { None },
            variance: match variance.int() {
                0 => Variance::Covariant,
                1 => Variance::Contravariant,
                _ => Variance::Unstated,
            },
            injective: injectivity.int() == 0,
            span: variable.span,
        }
    }

    pub fn type_declaration(&mut self, written: Value) -> TypeDeclaration {
        let [name, parameters, constraints, kind, privacy, manifest, attributes, location] = written.fields();
        TypeDeclaration {
            name: self.name(name),
            parameters: self.all(parameters, Reader::type_parameter),
            constraints: self
                .all(constraints, |this, pair| (this.core_type(pair.field(0)), this.core_type(pair.field(1)))),
            representation: match kind.tag() {
                None if kind.int() == 0 => Representation::Abstract,
                None => Representation::Open,
                Some(0) => Representation::Variant(self.all(kind.field(0), |this, constructor| {
                    let [name, variables, arguments, result, location] = constructor.fields();
                    this.constructor(name, [variables, arguments, result], location)
                })),
                Some(_) => Representation::Record(self.all(kind.field(0), Reader::field_declaration)),
            },
            private: privacy.int() == 0,
            manifest: self.maybe(manifest, Reader::core_type),
            span: self.span(location),
            attributes: self.attributes(attributes),
        }
    }

    fn field_declaration(&mut self, written: Value) -> FieldDeclaration {
        let [name, mutability, annotation, location] = written.fields();
        let (name, annotation) = (self.name(name), self.core_type(annotation));
        FieldDeclaration { name, mutable: mutability.int() == 1, annotation, span: self.span(location) }
    }

    fn constructor(&mut self, name: Value, parts: [Value; 3], location: Value) -> ConstructorDeclaration {
        let [variables, arguments, result] = parts;
        ConstructorDeclaration {
            name: self.name(name),
            variables: self.all(variables, Reader::name),
            arguments: match arguments.tag() {
                Some(0) => ConstructorArguments::Tuple(self.all(arguments.field(0), Reader::core_type)),
                _ => ConstructorArguments::Record(self.all(arguments.field(0), Reader::field_declaration)),
            },
            result: self.maybe(result, Reader::core_type),
            span: self.span(location),
        }
    }

    pub fn extension_constructor(&mut self, written: Value) -> ExtensionConstructor {
        let [name, kind, location] = written.fields();
        match kind.tag() {
            Some(0) => ExtensionConstructor::Declare(self.constructor(name, kind.fields(), location)),
            _ => ExtensionConstructor::Rebind(self.name(name), self.long_name(kind.field(0))),
        }
    }

    pub fn type_extension(&mut self, written: Value) -> TypeExtension {
        let [name, parameters, constructors, privacy] = written.fields();
        TypeExtension {
            name: self.long_name(name),
            parameters: self.all(parameters, Reader::type_parameter),
            private: privacy.int() == 0,
            constructors: self.all(constructors, Reader::extension_constructor),
        }
    }
}

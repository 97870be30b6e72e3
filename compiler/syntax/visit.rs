//! A walk over the syntax tree. A visitor overrides what it cares about, and calls `walk_*` for the rest.

use super::ast::*;
use crate::source::{Span, deeper};

pub trait Visit: Sized {
    /// The name of a value, type, constructor, field, class or module type.
    fn path(&mut self, _path: &LongName) {}

    fn module_path(&mut self, _path: &LongName) {}

    /// Attributes, with the text that they apply to.
    fn attributes(&mut self, _attributes: &[Attribute], _span: Span) {}

    fn core_type(&mut self, annotation: &Type) {
        walk_type(self, annotation);
    }

    fn pattern(&mut self, pattern: &Pattern) {
        walk_pattern(self, pattern);
    }

    fn expr(&mut self, expr: &Expr) {
        walk_expr(self, expr);
    }

    fn case(&mut self, case: &Case) {
        walk_case(self, case);
    }

    fn class_expr(&mut self, class: &ClassExpr) {
        walk_class_expr(self, class);
    }

    fn class_type(&mut self, class: &ClassType) {
        walk_class_type(self, class);
    }

    fn module_expr(&mut self, module: &ModuleExpr) {
        walk_module_expr(self, module);
    }

    fn module_type(&mut self, module_type: &ModuleType) {
        walk_module_type(self, module_type);
    }

    fn structure(&mut self, items: &[StructureItem]) {
        for item in items {
            walk_structure_item(self, item);
        }
    }

    fn signature(&mut self, items: &[SignatureItem]) {
        for item in items {
            walk_signature_item(self, item);
        }
    }
}

fn types<'a>(visitor: &mut impl Visit, all: impl IntoIterator<Item = &'a Type>) {
    for one in all {
        visitor.core_type(one);
    }
}

fn exprs<'a>(visitor: &mut impl Visit, all: impl IntoIterator<Item = &'a Expr>) {
    for one in all {
        visitor.expr(one);
    }
}

fn predicates<'a>(visitor: &mut impl Visit, all: impl IntoIterator<Item = &'a Predicate>) {
    for predicate in all {
        visitor.path(&predicate.name);
        types(visitor, &predicate.arguments);
    }
}

fn fields(visitor: &mut impl Visit, all: &[FieldDeclaration]) {
    types(visitor, all.iter().map(|field| &field.annotation));
}

pub fn walk_type(visitor: &mut impl Visit, annotation: &Type) {
    deeper(|| match &annotation.kind {
        TypeKind::Any | TypeKind::Var(_) | TypeKind::Unsupported(_) => {}
        TypeKind::Arrow { parameter, row, result, .. } => {
            predicates(visitor, row.iter().flat_map(|row| &row.effects));
            types(visitor, [&**parameter, result]);
        }
        TypeKind::Effects(row) => predicates(visitor, &row.effects),
        TypeKind::Tuple(parts) | TypeKind::VarApply(_, parts) => types(visitor, parts),
        TypeKind::Constructor(name, arguments) | TypeKind::Class(name, arguments) => {
            visitor.path(name);
            types(visitor, arguments);
        }
        TypeKind::Alias(inner, _) | TypeKind::Poly(_, inner) => visitor.core_type(inner),
        TypeKind::Variant { fields, .. } => {
            for field in fields {
                match field {
                    RowField::Tag { types: arguments, .. } => types(visitor, arguments),
                    RowField::Inherit(inner) => visitor.core_type(inner),
                }
            }
        }
        TypeKind::Package(package) => {
            visitor.path(&package.name);
            types(visitor, package.constraints.iter().map(|(_, manifest)| manifest));
        }
        TypeKind::Open(module, inner) => {
            visitor.module_path(module);
            visitor.core_type(inner);
        }
        TypeKind::Record { fields: all, .. } => fields(visitor, all),
        TypeKind::Object { fields, .. } => {
            for ObjectField::Method(_, inner) | ObjectField::Inherit(inner) in fields {
                visitor.core_type(inner);
            }
        }
    });
}

pub fn walk_pattern(visitor: &mut impl Visit, pattern: &Pattern) {
    use PatternKind::*;
    visitor.attributes(&pattern.attributes, pattern.span);
    deeper(|| match &pattern.kind {
        Any | Var(_) | Constant(_) | Interval(..) | Unpack(_) | Unsupported(_) | Variant(_, None) => {}
        Alias(inner, _) | Lazy(inner) | Exception(inner) | Variant(_, Some(inner)) => visitor.pattern(inner),
        Tuple(parts) | List(parts) | Array(parts) | Or(parts) => {
            for part in parts {
                visitor.pattern(part);
            }
        }
        Construct { name, argument, .. } => {
            visitor.path(name);
            if let Some(inner) = argument {
                visitor.pattern(inner);
            }
        }
        Record { fields } => {
            for (name, inner) in fields {
                visitor.path(name);
                visitor.pattern(inner);
            }
        }
        Constraint(inner, annotation) => {
            visitor.core_type(annotation);
            visitor.pattern(inner);
        }
        Type(name) => visitor.path(name),
        Effect(argument, continuation) => {
            for part in [argument, continuation] {
                visitor.pattern(part);
            }
        }
        Operation { operation, argument, continuation, abort } => {
            visitor.path(operation);
            for part in [argument, continuation].into_iter().chain(abort) {
                visitor.pattern(part);
            }
        }
        Open(module, inner) => {
            visitor.module_path(module);
            visitor.pattern(inner);
        }
    });
}

pub fn walk_case(visitor: &mut impl Visit, case: &Case) {
    visitor.pattern(&case.pattern);
    exprs(visitor, case.guard.iter().chain([&case.body]));
}

/// The values come before the patterns, whose names they cannot see.
fn bindings(visitor: &mut impl Visit, all: &[Binding]) {
    for binding in all {
        visitor.attributes(&binding.attributes, binding.span);
        match &binding.constraint {
            Some(BindingConstraint::Type { annotation, .. }) => visitor.core_type(annotation),
            Some(BindingConstraint::Coerce(from, to)) => types(visitor, from.iter().chain([to])),
            None => {}
        }
        predicates(visitor, &binding.predicates);
        visitor.expr(&binding.value);
    }
    for binding in all {
        visitor.pattern(&binding.pattern);
    }
}

fn parameters(visitor: &mut impl Visit, all: &[Parameter]) {
    for parameter in all {
        if let Parameter::Value { default, pattern, .. } = parameter {
            exprs(visitor, default.as_deref());
            visitor.pattern(pattern);
        }
    }
}

fn function(visitor: &mut impl Visit, function: &Function) {
    parameters(visitor, &function.parameters);
    match &function.result {
        Some(TypeConstraint::Type(annotation)) => visitor.core_type(annotation),
        Some(TypeConstraint::Coerce(from, to)) => types(visitor, from.iter().chain([to])),
        None => {}
    }
    match &function.body {
        FunctionBody::Expr(body) => visitor.expr(body),
        FunctionBody::Cases(cases, _) => {
            for case in cases {
                visitor.case(case);
            }
        }
    }
}

pub fn walk_expr(visitor: &mut impl Visit, expr: &Expr) {
    use ExprKind::*;
    visitor.attributes(&expr.attributes, expr.span);
    deeper(|| match &expr.kind {
        Constant(_) | Unreachable | Unsupported(_) | Variant(_, None) => {}
        Ident(name) | ExtensionConstructor(name) | New(name) => visitor.path(name),
        Send(object, _) => visitor.expr(object),
        Object(body) => class_body(visitor, body),
        Override(fields) => exprs(visitor, fields.iter().map(|(_, value)| value)),
        Let { bindings: all, body, .. } => {
            bindings(visitor, all);
            visitor.expr(body);
        }
        LetMutable { annotation, value, body, .. } => {
            types(visitor, annotation.as_deref());
            exprs(visitor, [&**value, body]);
        }
        Assign(_, inner) | Variant(_, Some(inner)) | Assert(inner) | Lazy(inner) => visitor.expr(inner),
        Function(definition) => function(visitor, definition),
        Apply(callee, arguments) => {
            visitor.expr(callee);
            exprs(visitor, arguments.iter().map(|(_, argument)| argument));
        }
        Match(scrutinee, cases) | Try(scrutinee, cases) => {
            visitor.expr(scrutinee);
            for case in cases {
                visitor.case(case);
            }
        }
        Tuple(parts) | List(parts) | Array(parts) | Sequence(parts) => exprs(visitor, parts),
        Construct(name, argument) => {
            visitor.path(name);
            exprs(visitor, argument.as_deref());
        }
        Record { fields, base, .. } => {
            for (name, _) in fields {
                visitor.path(name);
            }
            exprs(visitor, base.as_deref().into_iter().chain(fields.iter().map(|(_, value)| value)));
        }
        Field(record, name) => {
            visitor.expr(record);
            visitor.path(name);
        }
        SetField(record, name, value) => {
            visitor.path(name);
            exprs(visitor, [&**record, value]);
        }
        If(test, yes, no) => exprs(visitor, [&**test, yes].into_iter().chain(no.as_deref())),
        While(test, body) => exprs(visitor, [&**test, body]),
        For { from, to, accumulator, body, .. } => {
            exprs(visitor, [&**from, to]);
            if let Some((pattern, initial)) = accumulator.as_deref() {
                visitor.expr(initial);
                visitor.pattern(pattern);
            }
            visitor.expr(body);
        }
        ForIn(repeat) => {
            visitor.expr(&repeat.collection);
            if let Some((pattern, initial)) = &repeat.accumulator {
                visitor.expr(initial);
                visitor.pattern(pattern);
            }
            visitor.pattern(&repeat.element);
            visitor.expr(&repeat.body);
        }
        Constraint(inner, annotation) => {
            visitor.expr(inner);
            visitor.core_type(annotation);
        }
        Coerce(inner, from, to) => {
            visitor.expr(inner);
            types(visitor, from.as_deref().into_iter().chain([&**to]));
        }
        LetModule(_, module, body) => {
            visitor.module_expr(module);
            visitor.expr(body);
        }
        LetException(constructor, body) => {
            extension_constructor(visitor, constructor);
            visitor.expr(body);
        }
        Open(open, body) => {
            visitor.module_expr(&open.module);
            visitor.expr(body);
        }
        Pack(module) => visitor.module_expr(module),
        LetOperator(all, body) => {
            exprs(visitor, all.iter().map(|binding| &binding.value));
            for binding in all {
                visitor.pattern(&binding.pattern);
            }
            visitor.expr(body);
        }
    });
}

fn constructor(visitor: &mut impl Visit, declaration: &ConstructorDeclaration) {
    match &declaration.arguments {
        ConstructorArguments::Tuple(parts) => types(visitor, parts),
        ConstructorArguments::Record(all) => fields(visitor, all),
    }
    types(visitor, &declaration.result);
}

fn extension_constructor(visitor: &mut impl Visit, extension: &ExtensionConstructor) {
    match extension {
        ExtensionConstructor::Declare(declaration) => constructor(visitor, declaration),
        ExtensionConstructor::Rebind(_, target) => visitor.path(target),
    }
}

fn type_extension(visitor: &mut impl Visit, extension: &TypeExtension) {
    visitor.path(&extension.name);
    for one in &extension.constructors {
        extension_constructor(visitor, one);
    }
}

fn type_declarations(visitor: &mut impl Visit, all: &[TypeDeclaration]) {
    for declaration in all {
        types(visitor, declaration.constraints.iter().flat_map(|(a, b)| [a, b]).chain(&declaration.manifest));
        match &declaration.representation {
            Representation::Variant(all) => {
                for one in all {
                    constructor(visitor, one);
                }
            }
            Representation::Record(all) => fields(visitor, all),
            Representation::Abstract | Representation::Open => {}
        }
    }
}

fn values(visitor: &mut impl Visit, all: &[ValueDescription]) {
    for value in all {
        visitor.core_type(&value.annotation);
        predicates(visitor, &value.predicates);
    }
}

fn class(visitor: &mut impl Visit, class: &ClassDeclaration) {
    predicates(visitor, &class.superclasses);
    values(visitor, &class.methods);
    bindings(visitor, &class.defaults);
}

fn class_body(visitor: &mut impl Visit, body: &ClassBody) {
    if let Some(this) = &body.this {
        visitor.pattern(this);
    }
    for field in &body.fields {
        visitor.attributes(&field.attributes, field.span);
        match &field.kind {
            ClassFieldKind::Inherit(class, _) => visitor.class_expr(class),
            ClassFieldKind::Variable { definition, .. } | ClassFieldKind::Method { definition, .. } => match definition
            {
                MemberDefinition::Virtual(annotation) => visitor.core_type(annotation),
                MemberDefinition::Concrete { annotation, value, .. } => {
                    types(visitor, annotation);
                    visitor.expr(value);
                }
            },
            ClassFieldKind::Constraint(left, right) => types(visitor, [left, right]),
            ClassFieldKind::Initializer(action) => visitor.expr(action),
            ClassFieldKind::Unsupported(_) => {}
        }
    }
}

pub fn walk_class_expr(visitor: &mut impl Visit, class: &ClassExpr) {
    deeper(|| match &class.kind {
        ClassExprKind::Named(name, arguments) => {
            visitor.path(name);
            types(visitor, arguments);
        }
        ClassExprKind::Body(body) => class_body(visitor, body),
        ClassExprKind::Function(all, body) => {
            parameters(visitor, all);
            visitor.class_expr(body);
        }
        ClassExprKind::Apply(inner, arguments) => {
            visitor.class_expr(inner);
            exprs(visitor, arguments.iter().map(|(_, argument)| argument));
        }
        ClassExprKind::Let { bindings: all, body, .. } => {
            bindings(visitor, all);
            visitor.class_expr(body);
        }
        ClassExprKind::Constraint(inner, stated) => {
            visitor.class_expr(inner);
            visitor.class_type(stated);
        }
        ClassExprKind::Open(module, inner) => {
            visitor.module_path(module);
            visitor.class_expr(inner);
        }
        ClassExprKind::Unsupported(_) => {}
    });
}

pub fn walk_class_type(visitor: &mut impl Visit, class: &ClassType) {
    deeper(|| match &class.kind {
        ClassTypeKind::Named(name, arguments) => {
            visitor.path(name);
            types(visitor, arguments);
        }
        ClassTypeKind::Signature(this, items) => {
            types(visitor, this);
            for item in items {
                match item {
                    ClassSpecification::Inherit(parent) => visitor.class_type(parent),
                    ClassSpecification::Variable { annotation, .. } | ClassSpecification::Method { annotation, .. } => {
                        visitor.core_type(annotation)
                    }
                    ClassSpecification::Constraint(left, right) => types(visitor, [left, right]),
                }
            }
        }
        ClassTypeKind::Arrow(_, parameter, result) => {
            visitor.core_type(parameter);
            visitor.class_type(result);
        }
        ClassTypeKind::Open(module, inner) => {
            visitor.module_path(module);
            visitor.class_type(inner);
        }
        ClassTypeKind::Unsupported(_) => {}
    });
}

fn functor_parameter(visitor: &mut impl Visit, parameter: &FunctorParameter) {
    if let FunctorParameter::Named(_, module_type) = parameter {
        visitor.module_type(module_type);
    }
}

pub fn walk_module_expr(visitor: &mut impl Visit, module: &ModuleExpr) {
    deeper(|| match &module.kind {
        ModuleExprKind::Ident(path) => visitor.module_path(path),
        ModuleExprKind::Structure(items) => visitor.structure(items),
        ModuleExprKind::Functor(parameter, body) => {
            functor_parameter(visitor, parameter);
            visitor.module_expr(body);
        }
        ModuleExprKind::Apply(functor, argument) => {
            for part in [functor].into_iter().chain(argument) {
                visitor.module_expr(part);
            }
        }
        ModuleExprKind::Constraint(inner, module_type) => {
            visitor.module_expr(inner);
            visitor.module_type(module_type);
        }
        ModuleExprKind::Unpack(value) => visitor.expr(value),
        ModuleExprKind::Unsupported(_) => {}
    });
}

pub fn walk_with_constraint(visitor: &mut impl Visit, constraint: &WithConstraint) {
    match constraint {
        WithConstraint::Type { declaration, .. } => type_declarations(visitor, std::slice::from_ref(declaration)),
        WithConstraint::Module { target, .. } => visitor.module_path(target),
        WithConstraint::ModuleType { target, .. } => visitor.module_type(target),
    }
}

pub fn walk_module_type(visitor: &mut impl Visit, module_type: &ModuleType) {
    deeper(|| match &module_type.kind {
        ModuleTypeKind::Ident(path) => visitor.path(path),
        ModuleTypeKind::Alias(path) => visitor.module_path(path),
        ModuleTypeKind::Signature(items) => visitor.signature(items),
        ModuleTypeKind::Functor(parameter, result) => {
            functor_parameter(visitor, parameter);
            visitor.module_type(result);
        }
        ModuleTypeKind::With(inner, constraints) => {
            visitor.module_type(inner);
            for constraint in constraints {
                walk_with_constraint(visitor, constraint);
            }
        }
        ModuleTypeKind::TypeOf(module) | ModuleTypeKind::TypeOfWithoutAliases(module) => visitor.module_expr(module),
        ModuleTypeKind::Unsupported(_) => {}
    });
}

fn module_bindings(visitor: &mut impl Visit, all: &[ModuleBinding]) {
    for binding in all {
        visitor.attributes(&binding.attributes, binding.span);
        visitor.module_expr(&binding.module);
    }
}

pub fn walk_structure_item(visitor: &mut impl Visit, item: &StructureItem) {
    use StructureItemKind::*;
    match &item.kind {
        Eval(expr) => visitor.expr(expr),
        Let { bindings: all, .. } => bindings(visitor, all),
        External(value) => values(visitor, std::slice::from_ref(value)),
        Type { declarations, .. } => type_declarations(visitor, declarations),
        TypeExtension(extension) => type_extension(visitor, extension),
        Exception(exception) => extension_constructor(visitor, exception),
        Module(binding) => module_bindings(visitor, std::slice::from_ref(binding)),
        RecursiveModules(all) => module_bindings(visitor, all),
        ModuleType(_, definition) => {
            if let Some(definition) = definition {
                visitor.module_type(definition);
            }
        }
        Open(open) => visitor.module_expr(&open.module),
        Include(module) => visitor.module_expr(module),
        Class(declaration) => class(visitor, declaration),
        ObjectClasses(all) => {
            for class in all {
                visitor.class_expr(&class.definition);
            }
        }
        ClassTypes(all) => {
            for class in all {
                visitor.class_type(&class.definition);
            }
        }
        Instances(all) => {
            for instance in all {
                predicates(visitor, instance.context.iter().chain([&instance.head]));
                bindings(visitor, &instance.methods);
            }
        }
        Effect(effect) => values(visitor, &effect.operations),
        Attribute(_) | Unsupported(_) | Faulty(_) => {}
    }
}

pub fn walk_signature_item(visitor: &mut impl Visit, item: &SignatureItem) {
    use SignatureItemKind::*;
    match &item.kind {
        Value(value) => values(visitor, std::slice::from_ref(value)),
        Type { declarations, .. } | TypeSubstitution(declarations) => type_declarations(visitor, declarations),
        TypeExtension(extension) => type_extension(visitor, extension),
        Exception(exception) => extension_constructor(visitor, exception),
        Module(declaration) => visitor.module_type(&declaration.module_type),
        ModuleSubstitution(_, target) => visitor.module_path(target),
        RecursiveModules(all) => {
            for declaration in all {
                visitor.module_type(&declaration.module_type);
            }
        }
        ModuleType(_, Some(inner)) | ModuleTypeSubstitution(_, inner) | Include(inner) => visitor.module_type(inner),
        Open(open) => visitor.module_expr(&open.module),
        Class(declaration) => class(visitor, declaration),
        Effect(effect) => values(visitor, &effect.operations),
        ObjectClasses(all) | ClassTypes(all) => {
            for class in all {
                visitor.class_type(&class.definition);
            }
        }
        ModuleType(_, None) | Attribute(_) | Unsupported(_) | Faulty(_) => {}
    }
}

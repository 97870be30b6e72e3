//! `object ... end`, in a class or as an expression.

use super::{OpenBody, Parent, object_expr};
use crate::types::{ClassType, InstanceVariable, MethodDecl, ObjectName};
use crate::typing::expressions::function::apply_attributes;
use crate::typing::matching::pattern::Bound;
use crate::typing::prelude::*;
use ast::{ClassFieldKind, MemberDefinition};

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Nothing inherits from it, so the type of self is closed.
    Immediate,
    Concrete,
    Virtual,
}

/// What the first pass leaves of a field for the second.
enum Declared<'w> {
    Parent { class: Expr, ty: ClassType, name: Option<ast::Name> },
    Variable { name: ast::Name, value: Option<Expr> },
    Method(Method<'w>),
    Initializer(&'w ast::Expr),
}

struct Method<'w> {
    name: ast::Name,
    ty: TypeId,
    abstract_types: &'w [ast::Name],
    value: &'w ast::Expr,
    attributes: &'w [ast::Attribute],
}

impl Typer {
    pub fn immediate_object(&mut self, written: &ast::ClassBody, span: Span, expected: Expected) -> Expr {
        let locals = std::mem::take(&mut self.objects.locals);
        let checked = self.beyond_loops("an object", |typer| {
            typer.purely("an object", span, |typer| typer.class_body(written, Purpose::Immediate, span))
        });
        self.objects.locals = locals;
        let Some((body, class)) = checked else { return self.faulty(span, expected) };
        let public = class.public_methods().map(|(name, _)| name).collect();
        self.found(object_expr(ObjectExpr::Immediate(body, public)), class.self_type, span, expected)
    }

    /// `None` if an error leaves its members unknown.
    pub fn class_body(
        &mut self,
        written: &ast::ClassBody,
        purpose: Purpose,
        span: Span,
    ) -> Option<(ClassBody, ClassType)> {
        let (mut class, mut bound) = (self.empty_class(), Bound::new(None));
        if let Some(this) = &written.this {
            self.whole_pattern(this, Expected::because(class.self_type, "that is the type of self"), &mut bound);
            self.align_self_type(&mut class, this.span);
        }
        let names: Vec<_> = bound.variables.iter().map(|variable| variable.binder).collect();
        let declared = self.scoped(|typer| {
            for binder in &names {
                typer.bind_member(binder.name, binder.span, ERROR, ObjectName::Unavailable);
            }
            let mut declared = Vec::new();
            for field in &written.fields {
                declared.extend(typer.declare_field(field, &mut class)?);
            }
            Some(declared)
        })?;
        self.check_defined_once(written);
        self.align_self_type(&mut class, span);
        // A private method becomes public if self is used where it is needed, so until then the type must stay open.
        if purpose == Purpose::Immediate && class.methods.values().all(|method| !method.private) {
            self.pool.close_row(class.self_type);
        }
        let object = self.binder(Symbol::new("self"), span).id;
        let self_type = class.self_type;
        self.objects.bodies.push(OpenBody { object, class, purpose, parents: FxHashMap::default() });
        let mut members = self.scoped(|typer| {
            for binder in &names {
                typer.bind_member(binder.name, binder.span, self_type, ObjectName::This(object));
            }
            let mut members = Vec::new();
            for field in declared {
                members.extend(typer.define_field(field, object, members.len()));
            }
            members
        });
        let OpenBody { mut class, mut parents, .. } = self.objects.bodies.pop()?;
        if self.objects.bodies.is_empty() {
            self.objects.mentioned.clear();
        }
        for (index, member) in members.iter_mut().enumerate() {
            if let (ClassMember::Parent(inherited), Some(parent)) = (member, parents.remove(&index)) {
                inherited.called = parent.called;
            }
        }
        self.align_self_type(&mut class, span);
        if purpose == Purpose::Immediate {
            self.check_concrete(&class, "this object", "only a virtual class can leave members undefined", span);
            self.pool.close_row(class.self_type);
        }
        let variables = class
            .variables
            .iter()
            .map(|(name, variable)| FieldLayout { name: *name, mutable: variable.mutable })
            .collect();
        let private = class.methods.iter().filter(|(_, method)| method.private).map(|(name, _)| *name).collect();
        Some((ClassBody { object, variables, private, members }, class))
    }

    fn check_defined_once(&mut self, written: &ast::ClassBody) {
        let (mut methods, mut variables) = (Vec::new(), Vec::new());
        for field in &written.fields {
            match &field.kind {
                ClassFieldKind::Method { name, definition: MemberDefinition::Concrete { .. }, .. } => {
                    methods.push(*name)
                }
                ClassFieldKind::Variable { name, definition: MemberDefinition::Concrete { .. }, .. } => {
                    variables.push(*name)
                }
                _ => {}
            }
        }
        self.check_distinct("method", methods.into_iter());
        self.check_distinct("instance variable", variables.into_iter());
    }

    fn bind_member(&mut self, name: Symbol, span: Span, ty: TypeId, meaning: ObjectName) {
        let binder = self.binder(name, span);
        self.bind_value(binder, ty, ValueKind::Object(meaning));
    }

    fn check_override(&mut self, definition: &MemberDefinition, name: ast::Name, is_defined: bool) {
        if matches!(definition, MemberDefinition::Concrete { overrides: true, .. }) && !is_defined {
            self.error(name.span, format!("`{}` has no earlier definition to override", name.text));
        }
    }

    /// The outer `None` is for an error that leaves the members unknown.
    fn declare_field<'w>(&mut self, field: &'w ast::ClassField, class: &mut ClassType) -> Option<Option<Declared<'w>>> {
        Some(match &field.kind {
            ClassFieldKind::Inherit(written, name) => {
                let (parent, ty) = self.class_expr(written, Purpose::Virtual)?;
                self.inherit(class, &ty, written.span).then_some(())?;
                for name in ty.variables.keys().copied().chain(name.map(|name| name.text)) {
                    self.bind_member(name, written.span, ERROR, ObjectName::Unavailable);
                }
                Some(Declared::Parent { class: parent, ty, name: *name })
            }
            &ClassFieldKind::Variable { name, mutable, ref definition } => {
                let old = class.variables.get(&name.text).copied();
                self.check_override(definition, name, old.is_some_and(|old| !old.is_virtual));
                let (ty, value) = match definition {
                    MemberDefinition::Virtual(annotation) => (self.annotation(annotation), None),
                    MemberDefinition::Concrete { value, .. } => {
                        let ty = old.map_or_else(|| self.pool.var(), |old| old.ty);
                        (ty, Some(self.expr(value, Expected::because(ty, "an instance variable keeps its type"))))
                    }
                };
                self.add_variable(
                    class,
                    name.text,
                    InstanceVariable { ty, mutable, is_virtual: value.is_none() },
                    name.span,
                );
                self.bind_member(name.text, name.span, ERROR, ObjectName::Unavailable);
                Some(Declared::Variable { name, value })
            }
            &ClassFieldKind::Method { name, private, ref definition } => {
                let old = class.methods.get(&name.text).copied();
                self.check_override(definition, name, old.is_some_and(|old| !old.is_virtual));
                let ty = match definition {
                    MemberDefinition::Concrete { abstract_types: names, annotation: Some(stated), .. }
                        if !names.is_empty() =>
                    {
                        self.polymorphic_type(names, names, stated)
                    }
                    MemberDefinition::Virtual(stated) | MemberDefinition::Concrete { annotation: Some(stated), .. } => {
                        self.method_type(stated, Typer::annotation)
                    }
                    MemberDefinition::Concrete { value, .. } => {
                        old.map_or_else(|| self.approximate(value), |old| old.ty)
                    }
                };
                let is_virtual = matches!(definition, MemberDefinition::Virtual(_));
                self.add_method(class, name.text, MethodDecl { ty, private, is_virtual }, name.span);
                self.note_method(name, ty);
                let MemberDefinition::Concrete { abstract_types, value, .. } = definition else { return Some(None) };
                Some(Declared::Method(Method { name, ty, abstract_types, value, attributes: &field.attributes }))
            }
            ClassFieldKind::Constraint(left, right) => {
                self.equate(left, right);
                self.align_self_type(class, field.span);
                None
            }
            ClassFieldKind::Initializer(action) => Some(Declared::Initializer(action)),
            ClassFieldKind::Unsupported(what) => {
                self.unsupported(field.span, *what);
                return None;
            }
        })
    }

    fn bind_variable(&mut self, object: VarId, name: Symbol, span: Span) {
        let InstanceVariable { ty, mutable, .. } = self.objects.body(object).class.variables[&name];
        self.bind_member(name, span, ty, ObjectName::Variable { object, mutable });
    }

    /// `index` is the one that it will have among the members.
    fn define_field(&mut self, field: Declared, object: VarId, index: usize) -> Option<ClassMember> {
        Some(match field {
            Declared::Parent { class, ty, name } => {
                for variable in ty.variables.keys() {
                    self.bind_variable(object, *variable, class.span);
                }
                if let Some(name) = name {
                    self.bind_member(name.text, name.span, ERROR, ObjectName::Ancestor { object, field: index });
                }
                let (methods, variables) =
                    (ty.methods.keys().copied().collect(), ty.variables.keys().copied().collect());
                self.objects.body(object).parents.insert(index, Parent { class: ty, called: Vec::new() });
                ClassMember::Parent(Inherited { class, methods, variables, called: Vec::new() })
            }
            Declared::Variable { name, value } => {
                self.bind_variable(object, name.text, name.span);
                ClassMember::Variable(name.text, value?)
            }
            Declared::Method(method) => ClassMember::Method(
                method.name.text,
                self.method_code(object, method.name.span, |typer| typer.method_body(&method)),
            ),
            Declared::Initializer(action) => {
                let unit = Expected::because(self.pool.predefined.unit, "an initializer must give `unit`");
                ClassMember::Initializer(self.method_code(object, action.span, |typer| typer.expr(action, unit)))
            }
        })
    }

    /// Runs `check` on code that runs once there is an object.
    fn method_code(&mut self, object: VarId, span: Span, check: impl FnOnce(&mut Typer) -> Expr) -> MethodCode {
        let &mut OpenBody { class: ClassType { self_type, .. }, purpose, .. } = self.objects.body(object);
        let (was_open, first) = (self.pool.node(self_type).is_flexible(), self.objects.mentioned.len());
        let body = self.purely("a method", span, check);
        if purpose != Purpose::Immediate && was_open && !self.pool.node(self_type).is_flexible() {
            self.self_is_closed(span);
        }
        let mentioned: FxHashSet<_> = self.objects.mentioned[first..].iter().collect();
        MethodCode {
            body,
            kept: self.objects.locals.iter().filter(|local| mentioned.contains(local)).copied().collect(),
        }
    }

    pub fn self_is_closed(&mut self, span: Span) {
        let error = Diagnostic::error("this makes the type of self a closed object type").at(span, "");
        self.report(error.note("a subclass may add methods, so coerce self, as in `(self :> c)`"));
    }

    fn method_body(&mut self, method: &Method) -> Expr {
        let reason = Reason::At(method.name.span, "expected because of this method's type");
        let mut body = if self.pool.is_poly(method.ty) {
            let wanted = self.solver.mark();
            let body = self.deepened(|typer| {
                typer.scoped(|typer| {
                    let (ty, variables) = typer.pool.open(method.ty);
                    for (index, variable) in variables.into_iter().enumerate() {
                        let name = method.abstract_types.get(index);
                        let kind = if name.is_some() { RigidKind::Abstract } else { RigidKind::Universal };
                        typer.pool.rigidify(variable, kind, name.map(|name| name.text));
                        if let Some(name) = name {
                            typer.bind_type_name(*name, variable);
                        }
                    }
                    typer.with_own_variables(|typer| typer.expr(method.value, Expected { ty, reason }))
                })
            });
            self.close_wanted(wanted);
            body
        } else {
            self.argument(method.value, Expected { ty: method.ty, reason })
        };
        if let ExprKind::Function(function) = &mut body.kind {
            apply_attributes(function, method.attributes);
        }
        body
    }
}

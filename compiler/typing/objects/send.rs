//! The expressions that use objects: method calls, `new`, instance variables and `{< >}`.

use super::body::Purpose;
use super::{SelfCoercion, object_expr};
use crate::types::{ClassType, MethodDecl, ObjectName};
use crate::typing::errors::hint::suggest;
use crate::typing::prelude::*;

fn methods_of(class: &ClassType) -> Vec<(Symbol, TypeId)> {
    class.methods.iter().map(|(name, method)| (*name, method.ty)).collect()
}

impl Typer {
    /// `object#name`, with its own type.
    pub fn send(&mut self, object: &ast::Expr, name: ast::Name, span: Span) -> Expr {
        let sent = match self.object_name(object) {
            Some(ObjectName::This(object)) => self.send_to_self(object, name),
            Some(ObjectName::Ancestor { object, field }) => self.send_to_parent(object, field, name),
            _ => {
                let object = self.infer(object);
                self.method_of(&object, name).map(|ty| (ObjectExpr::Send(object, name.text), ty))
            }
        };
        match sent.inspect(|(_, ty)| self.note_method(name, *ty)) {
            Some((kind, ty)) => Expr { kind: object_expr(kind), ty: self.pool.open(ty).0, span },
            None => Expr { kind: ExprKind::Unreachable, ty: ERROR, span },
        }
    }

    fn object_name(&mut self, written: &ast::Expr) -> Option<ObjectName> {
        let ast::ExprKind::Ident(ast::LongName { ident: ast::LongIdent::Ident(name), .. }) = written.kind else {
            return None;
        };
        let path = self.scope.lookup(Namespace::Value, name).next()?.path;
        self.note_use(Namespace::Value, &ast::LongIdent::Ident(name), written.span, path, 0);
        if let ValueKind::Object(meaning) = self.pool.value(path)?.kind { Some(meaning) } else { None }
    }

    fn no_method(&mut self, owner: &str, name: ast::Name, known: impl Iterator<Item = Symbol>) {
        let mut error = Diagnostic::error(format!("{owner} has no method `{}`", name.text)).at(name.span, "");
        suggest(&mut error, name.text, known);
        error.hint = error.notes.pop();
        self.report(error);
    }

    fn method_of(&mut self, object: &Expr, name: ast::Name) -> Option<TypeId> {
        let row = self.pool.object_row(object.ty);
        self.sight_methods(name.text, |_| {
            row.iter().flat_map(|row| row.fields).map(|one| (one.name, one.ty)).collect()
        });
        if let Some(method) = row.and_then(|row| row.find(name.text)) {
            return Some(method.ty);
        }
        let ty = self.pool.var();
        let wanted = self.pool.object([(name.text, ty)], true);
        if self.pool.unify(object.ty, wanted).is_ok() {
            return Some(ty);
        }
        let shown = self.show(object.ty);
        match row {
            Some(row) => {
                self.no_method(&format!("the type `{shown}`"), name, row.fields.iter().map(|method| method.name))
            }
            None => self.error(object.span, format!("this has type `{shown}`, and is not an object")),
        }
        None
    }

    /// In a virtual class, this may declare a private method.
    fn send_to_self(&mut self, object: VarId, name: ast::Name) -> Option<(ObjectExpr, TypeId)> {
        self.sight_methods(name.text, |typer| methods_of(&typer.objects.body(object).class));
        let (body, ty) = (self.objects.body(object), self.pool.var());
        if body.purpose == Purpose::Virtual {
            body.class.methods.entry(name.text).or_insert(MethodDecl { ty, private: true, is_virtual: true });
        }
        let Some(method) = body.class.methods.get(&name.text) else {
            let known: Vec<_> = body.class.methods.keys().copied().collect();
            self.no_method("this object", name, known.into_iter());
            return None;
        };
        Some((ObjectExpr::SendToSelf(object, name.text), method.ty))
    }

    fn send_to_parent(&mut self, object: VarId, field: usize, name: ast::Name) -> Option<(ObjectExpr, TypeId)> {
        self.sight_methods(name.text, |typer| {
            typer.objects.body(object).parents.get(&field).map(|parent| methods_of(&parent.class)).unwrap_or_default()
        });
        let fresh = self.binder(name.text, name.span).id;
        let parent = self.objects.body(object).parents.get_mut(&field)?;
        let concrete = |class: &ClassType| {
            class.methods.iter().filter(|(_, method)| !method.is_virtual).map(|(name, _)| *name).collect::<Vec<_>>()
        };
        let Some(method) = parent.class.methods.get(&name.text).filter(|method| !method.is_virtual) else {
            let known = concrete(&parent.class);
            self.no_method("this parent class", name, known.into_iter());
            return None;
        };
        let known = parent.called.iter().find(|(called, _)| *called == name.text).map(|(_, variable)| *variable);
        parent.called.extend(known.is_none().then_some((name.text, fresh)));
        Some((ObjectExpr::SendToParent(object, name.text, known.unwrap_or(fresh)), method.ty))
    }

    /// `new name`, with its own type.
    pub fn new_object(&mut self, name: &ast::LongName, span: Span) -> Expr {
        let faulty = Expr { kind: ExprKind::Unreachable, ty: ERROR, span };
        let Some(path) = self.find(Namespace::ObjectClass, name) else { return faulty };
        let Some(constructor) = self.pool.object_class(path).and_then(|class| class.constructor) else {
            self.error(span, format!("the class `{}` is virtual, so it has no objects of its own", name.ident));
            return faulty;
        };
        Expr { kind: object_expr(ObjectExpr::New(self.access(path))), ty: self.pool.instance(constructor), span }
    }

    /// The use as a value of a name that the body of a class binds.
    pub fn object_name_use(&mut self, name: Symbol, meaning: ObjectName, span: Span) -> ExprKind {
        let fault = match meaning {
            ObjectName::This(object) => {
                return ExprKind::Var(Access { root: object, steps: Vec::new() }, Dictionaries::default());
            }
            ObjectName::Variable { object, .. } => return object_expr(ObjectExpr::Variable(object, name)),
            ObjectName::Ancestor { .. } => {
                format!("`{name}` stands for a parent class, so it can only be used as in `{name}#m`")
            }
            ObjectName::Unavailable => {
                format!("`{name}` belongs to the object, so only methods and initializers can use it")
            }
        };
        self.error(span, fault);
        ExprKind::Unreachable
    }

    /// `{< x = e >}`
    pub fn overridden(&mut self, fields: &[(ast::Name, ast::Expr)], span: Span, expected: Expected) -> Expr {
        let Some(body) = self.objects.bodies.last() else {
            self.error(span, "`{< ... >}` copies self, so it can only stand in a method");
            return self.faulty(span, expected);
        };
        let (object, self_type) = (body.object, body.class.self_type);
        self.check_distinct("instance variable", fields.iter().map(|(name, _)| *name));
        let mut checked = Vec::new();
        for (name, value) in fields {
            let variable = self.objects.body(object).class.variables.get(&name.text).map(|variable| variable.ty);
            if variable.is_none() {
                self.error(name.span, format!("unbound instance variable `{}`", name.text));
            }
            let reason = Reason::At(name.span, "expected by this instance variable");
            checked.push((name.text, self.expr(value, Expected { ty: variable.unwrap_or(ERROR), reason })));
        }
        self.found(object_expr(ObjectExpr::Copy(object, checked)), self_type, span, expected)
    }

    /// A coercion of self to a class that is still being defined waits for the end of that. Says whether this is one.
    pub fn defers_coercion(&mut self, source: TypeId, target: TypeId, span: Span) -> bool {
        let (self_type, head) = (self.pool.find(source), self.pool.head(target));
        let waits = self.objects.bodies.iter().any(|body| self.pool.find(body.class.self_type) == self_type)
            && self
                .objects
                .unfinished
                .iter()
                .any(|class| self.pool.find(class.object) == head && self.pool.node(head).is_flexible());
        self.objects.coercions.extend(waits.then_some(SelfCoercion { self_type, target, span }));
        waits
    }
}

//! Adding methods and instance variables to the type of a class, and keeping the type of self in step with them.

use crate::types::{ClassType, InstanceVariable, MethodDecl, ObjectClassDecl};
use crate::typing::prelude::*;

/// Why a class is named.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// As `#name`, within a type.
    Subclass,
    Members,
}

impl Typer {
    pub fn empty_class(&mut self) -> ClassType {
        ClassType::of(self.pool.object([], true))
    }

    /// An instance of the class or class type of this name.
    pub fn class_at(
        &mut self,
        namespace: Namespace,
        name: &ast::LongName,
        arguments: &[ast::Type],
        span: Span,
        reading: Reading,
    ) -> Option<(PathId, ObjectClassDecl)> {
        let path = self.find(namespace, name)?;
        let declaration = self.pool.object_class(path)?;
        let guessed = self
            .objects
            .unfinished
            .iter()
            .find(|class| class.class_type == path)
            .filter(|_| reading == Reading::Subclass);
        let instance =
            guessed.map(|class| class.guessed.clone()).unwrap_or_else(|| self.pool.class_instance(&declaration));
        let (arity, given) = (instance.parameters.len(), arguments.len());
        if matches!(arguments, [ast::Type { kind: ast::TypeKind::Any, .. }]) && arity > 0 {
            return Some((path, instance));
        }
        if arity != given {
            let plural = if arity == 1 { "" } else { "s" };
            self.error(span, format!("the class `{}` takes {arity} type{plural}, but is given {given}", name.ident));
            return None;
        }
        let reason = Reason::At(declaration.span, "expected by this class");
        for (written, ty) in arguments.iter().zip(&instance.parameters) {
            let argument =
                if reading == Reading::Subclass { self.written_type(written) } else { self.annotation(written) };
            self.expect_as("type argument", written.span, argument, Expected { ty: *ty, reason });
        }
        Some((path, instance))
    }

    /// As [`Typer::class_at`], where the members of the class are needed.
    pub fn complete_class_at(
        &mut self,
        namespace: Namespace,
        name: &ast::LongName,
        arguments: &[ast::Type],
        span: Span,
    ) -> Option<(PathId, ClassType)> {
        let (path, instance) = self.class_at(namespace, name, arguments, span, Reading::Members)?;
        if !instance.is_complete {
            let error = Diagnostic::error(format!("the class `{}` is not yet completely defined", name.ident));
            self.report(error.at(span, "").note("a class can build only on those that come before it"));
            return None;
        }
        (instance.class.self_type != ERROR).then_some((path, instance.class))
    }

    pub fn expect_method(&mut self, name: Symbol, span: Span, actual: TypeId, expected: TypeId) {
        if let Err(clash) = self.pool.unify_methods(actual, expected) {
            self.mismatch(&format!("method `{name}`"), span, actual, Expected::bare(expected), clash);
        }
    }

    /// A method that is public or concrete anywhere is so in the whole class.
    pub fn add_method(&mut self, class: &mut ClassType, name: Symbol, added: MethodDecl, span: Span) {
        let Some(old) = class.methods.get_mut(&name) else {
            class.methods.insert(name, added);
            return;
        };
        old.private &= added.private;
        old.is_virtual &= added.is_virtual;
        self.expect_method(name, span, added.ty, old.ty);
    }

    pub fn add_variable(&mut self, class: &mut ClassType, name: Symbol, added: InstanceVariable, span: Span) {
        let Some(old) = class.variables.get_mut(&name) else {
            class.variables.insert(name, added);
            return;
        };
        old.is_virtual &= added.is_virtual;
        if old.mutable != added.mutable {
            self.error(span, format!("the instance variable `{name}` is mutable in only one of its declarations"));
        }
        self.expect_as(&format!("instance variable `{name}`"), span, added.ty, Expected::bare(old.ty));
    }

    /// Says whether the parent has all its arguments.
    pub fn inherit(&mut self, class: &mut ClassType, parent: &ClassType, span: Span) -> bool {
        if matches!(self.pool.node(parent.ty), Node::Arrow(..)) {
            let parameters = self.pool.with_result(parent.ty, ERROR);
            let label = format!("it is still a function, of type `{}`", self.show(parameters));
            self.report(
                Diagnostic::error("this class lacks arguments, so nothing can inherit from it").at(span, label),
            );
            return false;
        }
        let reported = self.diagnostics.len();
        for (name, variable) in &parent.variables {
            self.add_variable(class, *name, *variable, span);
        }
        // The methods of the two can agree only once they have one type of self.
        let outcome = self.pool.unify(parent.self_type, class.self_type);
        for (name, method) in &parent.methods {
            self.add_method(class, *name, *method, span);
        }
        if let (Err(clash), true) = (outcome, self.diagnostics.len() == reported) {
            self.mismatch("class's self", span, parent.self_type, Expected::bare(class.self_type), clash);
        }
        true
    }

    /// Gives the type of self the public methods. Any other that it has come to have is public too, and virtual unless
    /// the class defines it.
    pub fn align_self_type(&mut self, class: &mut ClassType, span: Span) {
        let Some(row) = self.pool.object_row(class.self_type) else { return };
        for method in row.fields {
            self.add_method(class, method.name, MethodDecl { ty: method.ty, private: false, is_virtual: true }, span);
        }
        let added: Vec<_> = class.public_methods().filter(|(name, _)| row.find(*name).is_none()).collect();
        if !added.is_empty() {
            let wider = self.pool.object(added, true);
            self.expect_as("object", span, wider, Expected::because(class.self_type, "that is the type of self"));
        }
    }

    pub fn equate(&mut self, left: &ast::Type, right: &ast::Type) {
        let types = (self.annotation(left), self.annotation(right));
        self.expect_as("constraint", right.span, types.1, Expected::annotated(types.0, left.span));
    }

    /// `what` is a noun phrase for something that must have no virtual member.
    pub fn check_concrete(&mut self, class: &ClassType, what: &str, advice: &str, span: Span) {
        let methods = class
            .methods
            .iter()
            .filter(|(_, method)| method.is_virtual)
            .map(|(name, _)| format!("the method `{name}`"));
        let variables = class
            .variables
            .iter()
            .filter(|(_, variable)| variable.is_virtual)
            .map(|(name, _)| format!("the instance variable `{name}`"));
        let undefined: Vec<_> = methods.chain(variables).collect();
        if !undefined.is_empty() {
            self.report(
                Diagnostic::error(format!("{what} does not define {}", undefined.join(", "))).at(span, "").note(advice),
            );
        }
    }
}

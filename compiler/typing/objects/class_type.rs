//! Written class types.

use crate::types::{ClassType, InstanceVariable, MethodDecl};
use crate::typing::declarations::annotation::Arrows;
use crate::typing::prelude::*;
use ast::{ClassSpecification, ClassTypeKind};

/// In a class type, a variable replaces any earlier one of its name.
fn specify_variable(class: &mut ClassType, name: Symbol, mut variable: InstanceVariable) {
    variable.is_virtual &= class.variables.get(&name).is_none_or(|old| old.is_virtual);
    class.variables.insert(name, variable);
}

impl Typer {
    /// `None` after an error.
    pub fn class_type(&mut self, written: &ast::ClassType) -> Option<ClassType> {
        deeper(|| {
            self.with_arrows(Arrows::Pure, |typer| match &written.kind {
                ClassTypeKind::Named(name, arguments) => {
                    Some(typer.complete_class_at(Namespace::ClassType, name, arguments, written.span)?.1)
                }
                ClassTypeKind::Signature(this, items) => typer.class_signature(this.as_ref(), items, written.span),
                ClassTypeKind::Arrow(label, parameter, result) => {
                    let mut parameter = typer.annotation(parameter);
                    if matches!(label, Label::Optional(_)) {
                        parameter = typer.pool.option_of(parameter);
                    }
                    let result = typer.class_type(result)?;
                    Some(ClassType { ty: typer.pool.arrow(*label, parameter, PURE, result.ty), ..result })
                }
                ClassTypeKind::Open(module, inner) => typer.scoped(|typer| {
                    typer.open_name(module);
                    typer.class_type(inner)
                }),
                ClassTypeKind::Unsupported(what) => {
                    typer.unsupported(written.span, *what);
                    None
                }
            })
        })
    }

    fn class_signature(
        &mut self,
        this: Option<&ast::Type>,
        items: &[ClassSpecification],
        span: Span,
    ) -> Option<ClassType> {
        let mut class = self.empty_class();
        if let Some(this) = this {
            let stated = self.annotation(this);
            self.expect_as(
                "annotation",
                this.span,
                stated,
                Expected::because(class.self_type, "that is the type of self"),
            );
        }
        // Which variables a method binds by itself is known only once the rest has been seen.
        let mut implicit = Vec::new();
        for item in items {
            match item {
                ClassSpecification::Inherit(parent) => {
                    let mut inherited = self.class_type(parent)?;
                    for (name, variable) in std::mem::take(&mut inherited.variables) {
                        specify_variable(&mut class, name, variable);
                    }
                    self.inherit(&mut class, &inherited, parent.span).then_some(())?;
                }
                &ClassSpecification::Variable { name, mutable, is_virtual, ref annotation } => {
                    let ty = self.annotation(annotation);
                    specify_variable(&mut class, name.text, InstanceVariable { ty, mutable, is_virtual });
                }
                &ClassSpecification::Method { name, private, is_virtual, ref annotation } => {
                    if private || matches!(annotation.kind, ast::TypeKind::Poly(..)) {
                        let ty = self.method_type(annotation, Typer::annotation);
                        self.add_method(&mut class, name.text, MethodDecl { ty, private, is_virtual }, name.span);
                    } else {
                        implicit.push((name, is_virtual, annotation));
                    }
                }
                ClassSpecification::Constraint(left, right) => self.equate(left, right),
            }
        }
        for (name, is_virtual, annotation) in implicit {
            let ty = self.specified_method_type(annotation);
            self.add_method(&mut class, name.text, MethodDecl { ty, private: false, is_virtual }, name.span);
        }
        self.align_self_type(&mut class, span);
        Some(class)
    }
}

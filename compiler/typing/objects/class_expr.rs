//! Class expressions. Each becomes the expression that makes an object, in which the class's parameters are those of a
//! function.

use super::body::Purpose;
use super::object_expr;
use crate::types::ClassType;
use crate::typing::matching::pattern::Bound;
use crate::typing::prelude::*;
use ast::ClassExprKind;

impl Typer {
    /// The `let`s that a class starts with are evaluated once, so they are taken out, and what they make is not
    /// generalised with the class. `None` after an error.
    pub fn whole_class(
        &mut self,
        written: &ast::ClassExpr,
        purpose: Purpose,
        once: &mut Vec<Item>,
    ) -> Option<(Expr, ClassType)> {
        deeper(|| {
            self.scoped(|typer| match &written.kind {
                ClassExprKind::Let { recursive, bindings, body } => {
                    let (bindings, _) = typer.bindings(*recursive, bindings, None);
                    for binding in &bindings.bindings {
                        if !typer.is_value(&binding.value) {
                            typer.pool.lower_variables(binding.pattern.ty, typer.pool.level - 1);
                        }
                    }
                    once.push(Item::Let(bindings));
                    typer.whole_class(body, purpose, once)
                }
                ClassExprKind::Open(module, inner) => {
                    typer.open_name(module);
                    typer.whole_class(inner, purpose, once)
                }
                _ => typer.class_expr(written, purpose),
            })
        })
    }

    pub fn class_expr(&mut self, written: &ast::ClassExpr, purpose: Purpose) -> Option<(Expr, ClassType)> {
        let locals = self.objects.locals.len();
        let checked = deeper(|| self.scoped(|typer| typer.class_expr_here(written, purpose)));
        self.objects.locals.truncate(locals);
        checked
    }

    fn class_expr_here(&mut self, written: &ast::ClassExpr, purpose: Purpose) -> Option<(Expr, ClassType)> {
        let span = written.span;
        let (kind, class) = match &written.kind {
            ClassExprKind::Named(name, arguments) => {
                let (path, class) = self.complete_class_at(Namespace::ObjectClass, name, arguments, span)?;
                (object_expr(ObjectExpr::Named(self.access(path))), class)
            }
            ClassExprKind::Body(body) => {
                let (body, class) = self.class_body(body, purpose, span)?;
                (object_expr(ObjectExpr::Body(body)), class)
            }
            ClassExprKind::Function(parameters, body) => {
                let (labels, parameters): (Vec<_>, Vec<_>) =
                    parameters.iter().filter_map(|parameter| self.class_parameter(parameter)).unzip();
                let (body, mut class) = self.class_expr(body, purpose)?;
                for (label, parameter) in labels.into_iter().zip(&parameters).rev() {
                    class.ty = self.pool.arrow(label, parameter.ty, PURE, class.ty);
                }
                let function = Function {
                    parameters,
                    body: FunctionBody::Expr(body),
                    inline: Inline::Unstated,
                    tail_mod_cons: false,
                };
                (ExprKind::Function(Box::new(function)), class)
            }
            ClassExprKind::Apply(inner, arguments) => {
                let (callee, class) = self.class_expr(inner, purpose)?;
                let arguments = arguments.iter().map(|(label, argument)| (*label, argument)).collect();
                let applied = self.applied(callee, None, arguments, span);
                (applied.ty != ERROR).then_some((applied.kind, ClassType { ty: applied.ty, ..class }))?
            }
            ClassExprKind::Let { recursive, bindings, body } => {
                let (bindings, items) = self.bindings(*recursive, bindings, None);
                self.objects.locals.extend(items.iter().map(|item| VarId(item.id.0)));
                let (body, class) = self.class_expr(body, purpose)?;
                (ExprKind::Let(bindings, Box::new(body)), class)
            }
            ClassExprKind::Constraint(inner, stated) => {
                let (checked, wanted) = (self.class_expr(inner, purpose), self.class_type(stated));
                let ((inner, mut actual), wanted) = checked.zip(wanted)?;
                self.align_self_type(&mut actual, inner.span);
                if let Err(why) = self.match_class(&actual, &wanted) {
                    let error = Diagnostic::error("this class does not match its class type").at(inner.span, "");
                    self.report(error.at(stated.span, "it is asked for here").note(why));
                }
                (inner.kind, wanted)
            }
            ClassExprKind::Open(module, inner) => {
                self.open_name(module);
                return self.class_expr(inner, purpose);
            }
            ClassExprKind::Unsupported(what) => {
                self.unsupported(span, *what);
                return None;
            }
        };
        Some((Expr { kind, ty: class.ty, span }, class))
    }

    /// Binds its variables.
    fn class_parameter(&mut self, written: &ast::Parameter) -> Option<(Label, Parameter)> {
        let (label, default, pattern, span) = match written {
            ast::Parameter::Value { label, default, pattern, span } => (*label, default, pattern, *span),
            ast::Parameter::NewType(name) => {
                self.error(name.span, "a class cannot have a locally abstract type as a parameter");
                return None;
            }
        };
        let matched = Expected::bare(self.pool.var());
        let mut ty = matched.ty;
        if matches!(label, Label::Optional(_)) {
            let content = if default.is_some() { matched.ty } else { self.pool.var() };
            ty = self.pool.option_of(content);
        }
        let matched = if default.is_some() { matched } else { Expected::bare(ty) };
        let mut bound = Bound::new(None);
        let pattern = self.whole_pattern(pattern, matched, &mut bound);
        if bound.has_tags {
            self.settle_tags(&[&pattern]);
        }
        let default = default.as_ref().map(|default| self.expr(default, matched));
        for variable in bound.variables {
            self.bind_value(variable.binder, variable.ty, ValueKind::Regular);
            self.objects.locals.push(variable.binder.id);
        }
        Some((label, Parameter { pattern, default, ty, span }))
    }
}

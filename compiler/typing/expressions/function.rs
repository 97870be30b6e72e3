//! Functions, with their syntactic arity.

use crate::typing::errors::report::with_reason;
use crate::typing::prelude::*;

/// A function whose parameters are being checked.
struct Progress<'a> {
    written: &'a ast::Function,
    span: Span,
    /// What is expected of the whole.
    expected: Expected,
    parameters: Vec<Parameter>,
    /// The effects of the defaults, which are evaluated once all arguments are there.
    deferred: Vec<(TypeId, Span)>,
    /// The row of the last arrow so far.
    row: Option<TypeId>,
    /// The labels so far, and whether a pattern among them has given an equation.
    labels: Vec<Label>,
    refined: bool,
}

/// How many arguments the expression takes before it does anything.
pub fn syntactic_arity(written: &ast::Expr) -> usize {
    match &written.kind {
        ast::ExprKind::Constraint(inner, _) => syntactic_arity(inner),
        ast::ExprKind::Function(function) => {
            let own = function
                .parameters
                .iter()
                .filter(|parameter| matches!(parameter, ast::Parameter::Value { .. }))
                .count();
            match &function.body {
                ast::FunctionBody::Cases(..) => own + 1,
                ast::FunctionBody::Expr(body) if own == 0 => syntactic_arity(body),
                ast::FunctionBody::Expr(_) => own,
            }
        }
        _ => 0,
    }
}

pub fn apply_attributes(function: &mut Function, attributes: &[ast::Attribute]) {
    function.tail_mod_cons |= ast::find_attribute(attributes, "tail_mod_cons").is_some();
    if let Some(inline) = ast::find_attribute(attributes, "inline") {
        function.inline = match inline.payload.as_ref().map(|payload| &payload.kind) {
            Some(ast::ExprKind::Ident(word)) if word.ident.last().as_str() == "never" => Inline::Never,
            Some(ast::ExprKind::Ident(word)) if word.ident.last().as_str() != "always" => Inline::Unstated,
            _ => Inline::Always,
        };
    }
}

pub fn describe_label(label: Label) -> String {
    match label {
        Label::None => "no label".into(),
        Label::Labelled(name) => format!("the label `~{name}`"),
        Label::Optional(name) => format!("the label `?{name}`"),
    }
}

impl Typer {
    pub fn function(
        &mut self,
        written: &ast::Function,
        attributes: &[ast::Attribute],
        span: Span,
        expected: Expected,
    ) -> Expr {
        let mut progress = Progress {
            written,
            span,
            expected,
            parameters: Vec::new(),
            deferred: Vec::new(),
            row: None,
            labels: Vec::new(),
            refined: false,
        };
        let body = self.after_parameters(&mut progress, 0, expected);
        if progress.refined {
            // No pattern is matched before the last argument, so the arrows cannot rest on what one proves.
            let result = self.pool.var();
            let arrows = self.approximate_arrows(&progress.labels, result);
            if self.pool.try_unify(arrows, expected.ty).is_err() {
                let message = format!(
                    "this function takes {} arguments at once, but its type `{}` does not show so many",
                    progress.labels.len(),
                    self.show(expected.ty)
                );
                self.report(Diagnostic::error(message).at(span, "").note("split it: `fun Refl -> fun x -> ...`"));
            }
        }
        let kind = match body {
            FunctionBody::Expr(body) if progress.parameters.is_empty() => body.kind,
            body => {
                let mut function =
                    Function { parameters: progress.parameters, body, inline: Inline::Unstated, tail_mod_cons: false };
                apply_attributes(&mut function, attributes);
                ExprKind::Function(Box::new(function))
            }
        };
        Expr { kind, ty: expected.ty, span }
    }

    /// Checks the function from its parameter `index` on.
    fn after_parameters(&mut self, progress: &mut Progress, index: usize, expected: Expected) -> FunctionBody {
        let written = progress.written;
        deeper(|| match written.parameters.get(index) {
            Some(ast::Parameter::NewType(name)) => {
                let wanted = self.solver.mark();
                let (body, ty, rigid) = self.deepened(|typer| {
                    let rigid = typer.pool.rigid(Some(name.text), RigidKind::Abstract, typer.pool.level);
                    let ty = typer.pool.var();
                    let body = typer.scoped(|typer| {
                        typer.bind_type_name(*name, rigid);
                        typer.after_parameters(progress, index + 1, Expected::bare(ty))
                    });
                    (body, ty, rigid)
                });
                self.pool.release(rigid);
                self.pool.set_level(rigid, self.pool.level);
                self.pool.lower_variables(ty, self.pool.level);
                self.lower_wanted(wanted);
                self.expect(progress.span, ty, expected);
                body
            }
            Some(ast::Parameter::Value { label, default, pattern, span }) => {
                let (ty, result) = self.next_arrow(progress, *label, expected);
                let mut matched = expected.part(ty);
                let default = default.as_ref().map(|default| {
                    matched = self.expect_applied("parameter", self.pool.predefined.option, *span, matched);
                    if let ast::PatternKind::Constraint(_, annotation) = &pattern.kind {
                        let stated = self.annotation(annotation);
                        let _ = self.pool.try_unify(stated, matched.ty);
                    }
                    let row = self.pool.var();
                    progress.deferred.push((row, default.span));
                    self.in_function(row, progress.span, |typer| typer.expr(default, matched))
                });
                let (pattern, bound) = self.lone_pattern(pattern, matched);
                progress.refined |= !bound.equations.is_empty();
                progress.parameters.push(Parameter { pattern, default, ty, span: *span });
                self.under(&bound, |typer| typer.after_parameters(progress, index + 1, expected.part(result)))
            }
            None => match &written.result {
                None => self.function_body(progress, expected),
                Some(ast::TypeConstraint::Type(annotation)) => {
                    let ty = self.annotation(annotation);
                    let body = self.function_body(progress, Expected::annotated(ty, annotation.span));
                    self.expect_as("annotation", annotation.span, ty, expected);
                    body
                }
                Some(ast::TypeConstraint::Coerce(from, to)) => {
                    let (body, ty) =
                        self.coerced(from.as_ref(), to, to.span, |typer, source| typer.function_body(progress, source));
                    self.expect_as("annotation", to.span, ty, expected);
                    body
                }
            },
        })
    }

    fn function_body(&mut self, progress: &mut Progress, expected: Expected) -> FunctionBody {
        let written = progress.written;
        let (argument, result) = match &written.body {
            ast::FunctionBody::Cases(..) => self.next_arrow(progress, Label::None, expected),
            ast::FunctionBody::Expr(_) => (ERROR, expected.ty),
        };
        let check = |typer: &mut Typer| match &written.body {
            ast::FunctionBody::Cases(cases, span) => FunctionBody::Cases(
                argument,
                typer.function_cases(cases, expected.part(argument), expected.part(result)),
                *span,
            ),
            ast::FunctionBody::Expr(body) if written.result.is_some() => {
                FunctionBody::Expr(typer.argument(body, expected))
            }
            ast::FunctionBody::Expr(body) => FunctionBody::Expr(typer.expr(body, expected)),
        };
        let Some(row) = progress.row else { return check(self) };
        self.in_function(row, progress.span, |typer| {
            for (row, span) in &progress.deferred {
                typer.perform(*row, *span);
            }
            check(typer)
        })
    }

    pub fn in_function<T>(&mut self, row: TypeId, span: Span, step: impl FnOnce(&mut Typer) -> T) -> T {
        let outer = std::mem::replace(&mut self.ambient, Ambient { row, owner: "the type of this function", span });
        let result = self.beyond_loops("a function", step);
        self.ambient = outer;
        result
    }

    /// The parameter and the result of the expected type, which is made an arrow if it is unknown.
    fn next_arrow(&mut self, progress: &mut Progress, label: Label, expected: Expected) -> (TypeId, TypeId) {
        progress.labels.push(label);
        let head = self.pool.head(expected.ty);
        let fault = match self.pool.node(head) {
            Node::Arrow(own, parameter, row, result) if self.pool.dialect.labels_agree(own, label) => {
                progress.row = Some(row);
                return (parameter, result);
            }
            Node::Var(_) => {
                let [mut parameter, row, result] = [(); 3].map(|()| self.pool.var());
                if matches!(label, Label::Optional(_)) {
                    parameter = self.pool.option_of(parameter);
                }
                let arrow = self.pool.arrow(label, parameter, row, result);
                self.expect(progress.span, arrow, expected);
                progress.row = Some(row);
                return (parameter, result);
            }
            Node::Error => None,
            Node::Arrow(own, ..) => Some(format!(
                "has a parameter with {} where {} is expected",
                describe_label(label),
                describe_label(own)
            )),
            _ if progress.row.is_none() => Some("is not expected here".into()),
            _ => Some("takes too many arguments".into()),
        };
        if let Some(fault) = fault {
            let label = format!("it should have type `{}`", self.show(progress.expected.ty));
            self.report(with_reason(
                Diagnostic::error(format!("this function {fault}")).at(progress.span, label),
                expected.reason,
            ));
        }
        progress.row = Some(ERROR);
        (ERROR, ERROR)
    }

    /// As much of the type of a recursive definition as shows without checking it, so that its labels are known.
    pub fn approximate(&mut self, written: &ast::Expr) -> TypeId {
        deeper(|| match &written.kind {
            ast::ExprKind::Function(function) => {
                let names_no_type =
                    function.parameters.iter().all(|parameter| matches!(parameter, ast::Parameter::Value { .. }));
                let mut result = match (&function.result, &function.body) {
                    _ if !names_no_type => self.pool.var(),
                    (Some(ast::TypeConstraint::Type(ty) | ast::TypeConstraint::Coerce(_, ty)), _) => {
                        self.approximate_type(ty)
                    }
                    (_, ast::FunctionBody::Expr(body)) => self.approximate(body),
                    (_, ast::FunctionBody::Cases(cases, _)) => {
                        let result = match cases.first() {
                            Some(case) => self.approximate(&case.body),
                            None => self.pool.var(),
                        };
                        self.approximate_arrows(&[Label::None], result)
                    }
                };
                for parameter in function.parameters.iter().rev() {
                    let ast::Parameter::Value { label, pattern, default, .. } = parameter else { continue };
                    result = self.approximate_arrows(&[*label], result);
                    if let (ast::PatternKind::Constraint(_, annotation), Node::Arrow(_, ty, ..), true) =
                        (&pattern.kind, self.pool.node(result), names_no_type)
                    {
                        let stated = self.approximate_type(annotation);
                        let stated = if default.is_some() { self.pool.option_of(stated) } else { stated };
                        let _ = self.pool.try_unify(ty, stated);
                    }
                }
                result
            }
            ast::ExprKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.approximate(part)).collect();
                self.pool.tuple(parts)
            }
            ast::ExprKind::Let { body, .. } | ast::ExprKind::If(_, body, Some(_)) | ast::ExprKind::Try(body, _) => {
                self.approximate(body)
            }
            ast::ExprKind::Match(_, cases) if let [first, ..] = &cases[..] => self.approximate(&first.body),
            ast::ExprKind::Sequence(steps) if let [.., last] = &steps[..] => self.approximate(last),
            ast::ExprKind::Constraint(_, ty) | ast::ExprKind::Coerce(_, _, ty) => self.approximate_type(ty),
            _ => self.pool.var(),
        })
    }

    pub fn approximate_arrows(&mut self, labels: &[Label], result: TypeId) -> TypeId {
        labels.iter().rfold(result, |result, label| {
            let [mut parameter, row] = [(); 2].map(|()| self.pool.var());
            if matches!(label, Label::Optional(_)) {
                parameter = self.pool.option_of(parameter);
            }
            self.pool.arrow(*label, parameter, row, result)
        })
    }

    fn approximate_type(&mut self, written: &ast::Type) -> TypeId {
        deeper(|| match &written.kind {
            ast::TypeKind::Arrow { label, result, .. } => {
                let result = self.approximate_type(result);
                self.approximate_arrows(&[*label], result)
            }
            ast::TypeKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.approximate_type(part)).collect();
                self.pool.tuple(parts)
            }
            ast::TypeKind::Constructor(name, written) => {
                let reported = self.diagnostics.len();
                let path = self.find(Namespace::Type, name);
                self.diagnostics.truncate(reported);
                let Some(path) = path else { return self.pool.var() };
                let declaration = self.pool.type_decl(path);
                match declaration.abbreviation() {
                    Some(named)
                        if declaration.parameters.is_empty() && matches!(self.pool.node(named), Node::Rigid(_)) =>
                    {
                        named
                    }
                    _ => {
                        let arguments = self.pool.copy_all(&declaration.parameters, &mut Copies::default());
                        for ((argument, written), _) in arguments
                            .iter()
                            .zip(written)
                            .zip(&declaration.kinds)
                            .filter(|(_, kind)| **kind != Kind::Higher)
                        {
                            let stated = self.approximate_type(written);
                            let _ = self.pool.try_unify(*argument, stated);
                        }
                        self.pool.constr(path, arguments)
                    }
                }
            }
            _ => self.pool.var(),
        })
    }
}

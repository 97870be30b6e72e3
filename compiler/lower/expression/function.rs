//! Functions, with their syntactic arity. The dictionaries of a constrained function are its first parameters.

use super::tail_mod_cons::{Role, Sink};
use crate::ir::{self, Atom, FuncId, Op, ShapeId};
use crate::lower::Lowerer;
use crate::lower::matching::Subject;
use crate::patterns::refines_types;
use crate::typing::tree::*;

/// The dictionaries that an expression abstracts over, and the rest of it.
pub fn split_dictionaries(expr: &Expr) -> (Vec<VarId>, &Expr) {
    let (mut dictionaries, mut body) = (Vec::new(), expr);
    while let ExprKind::Abstract(more, inner) = &body.kind {
        dictionaries.extend(more);
        body = inner;
    }
    (dictionaries, body)
}

pub fn is_function(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Function(_) | ExprKind::Abstract(..))
}

/// How many arguments, dictionaries included, a function takes before it does anything.
pub fn arity(expr: &Expr) -> usize {
    let (dictionaries, body) = split_dictionaries(expr);
    let ExprKind::Function(function) = &body.kind else { return dictionaries.len() };
    dictionaries.len() + function.parameters.len() + usize::from(matches!(function.body, FunctionBody::Cases(..)))
}

impl<'t> Lowerer<'t> {
    pub fn function(&mut self, name: &str, definition: &'t Expr) -> Atom {
        let function = self.ir.declare(self.function_name(name));
        self.define_function(function, definition, Role::Ordinary);
        self.close_function(function, definition)
    }

    pub fn closure_shape(&mut self, definition: &Expr) -> ShapeId {
        if matches!(definition.kind, ExprKind::Function(_)) { self.shape(definition.ty) } else { ShapeId::DATA }
    }

    fn close_function(&mut self, function: FuncId, definition: &Expr) -> Atom {
        let shape = self.closure_shape(definition);
        self.close(function, shape)
    }

    /// Notes the function's wish to be inlined, and gives the shapes of its parameters. The type of one that follows a GADT
    /// pattern holds only once that pattern has matched.
    pub fn declare_parameters(&mut self, id: FuncId, function: &Function) -> Vec<ShapeId> {
        self.ir.program.functions[id].inline = match function.inline {
            Inline::Unstated => ir::Inline::Auto,
            Inline::Always => ir::Inline::Always,
            Inline::Never => ir::Inline::Never,
        };
        let mut shapes = Vec::new();
        let mut is_sure = true;
        for parameter in &function.parameters {
            shapes.push(if is_sure { self.shape(parameter.ty) } else { ShapeId::UNKNOWN });
            is_sure &= !refines_types(&parameter.pattern);
        }
        if let FunctionBody::Cases(ty, ..) = function.body {
            shapes.push(if is_sure { self.shape(ty) } else { ShapeId::UNKNOWN });
        }
        shapes
    }

    pub fn define_function(&mut self, id: FuncId, definition: &'t Expr, role: Role) {
        let (dictionaries, body) = split_dictionaries(definition);
        let hidden = usize::from(matches!(role, Role::Writer(_)));
        let mut shapes = vec![ShapeId::DATA; hidden + dictionaries.len()];
        if let ExprKind::Function(function) = &body.kind {
            shapes.extend(self.declare_parameters(id, function));
        }
        let outer = self.scope.function.replace(self.ir.program.functions[id].name);
        self.define(id, &shapes, |this, arguments| {
            let sink = match role {
                Role::Ordinary => Sink::Value,
                Role::Direct => Sink::Result,
                Role::Writer(offset) => Sink::Field(arguments[0], offset),
            };
            for (&variable, &value) in dictionaries.iter().zip(&arguments[hidden..]) {
                this.bind(variable, value);
            }
            match &body.kind {
                ExprKind::Function(function) => this.body(function, &arguments[hidden + dictionaries.len()..], sink),
                _ => this.expr(body),
            }
        });
        self.scope.function = outer;
    }

    pub fn body(&mut self, function: &'t Function, arguments: &[Atom], sink: Sink) -> Atom {
        for (parameter, &argument) in function.parameters.iter().zip(arguments) {
            let value = match &parameter.default {
                Some(default) => {
                    let (is_absent, shape) = (self.immediate(Op::IsInt, &[argument]), self.shape(default.ty));
                    self.choose(is_absent, shape, |this| this.expr(default), |this| this.field(argument, 0, shape))
                }
                None => argument,
            };
            self.bind_pattern(Subject::Value(value), &parameter.pattern, parameter.span);
        }
        match &function.body {
            FunctionBody::Expr(body) => self.expr_into(body, sink),
            FunctionBody::Cases(_, cases, span) => {
                let failure = |this: &mut Self| this.raise_at("Match_failure", *span);
                self.return_cases(arguments[function.parameters.len()], cases.iter(), sink, failure);
                Atom::UNIT
            }
        }
    }
}

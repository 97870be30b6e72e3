//! Expressions. Each gives the atom that holds its value.

pub mod apply;
pub mod control;
pub mod data;
pub mod function;
pub mod long;
pub mod recursive;
pub mod tail_mod_cons;

use crate::ir::{self, Atom, Boxed, Mutability, Op, ShapeId, tag};
use crate::lower::Lowerer;
use crate::lower::definition::Part;
use crate::lower::module::Level;
use crate::lower::primitive::format;
use crate::patterns::tag_hash;
use crate::source::deeper;
use crate::typing::tree::*;
use tail_mod_cons::Sink;

impl<'t> Lowerer<'t> {
    pub fn expr(&mut self, expr: &'t Expr) -> Atom {
        self.expr_into(expr, Sink::Value)
    }

    /// Evaluates from the last to the first.
    pub fn exprs(&mut self, exprs: impl DoubleEndedIterator<Item = &'t Expr>) -> Vec<Atom> {
        let mut values: Vec<Atom> = exprs.rev().map(|expr| self.expr(expr)).collect();
        values.reverse();
        values
    }

    /// The forms that have tail positions hand the sink on to them.
    pub fn expr_into(&mut self, expr: &'t Expr, sink: Sink) -> Atom {
        let outer = (self.ir.span, self.ir.definition);
        (self.ir.span, self.ir.definition) = (expr.span, Some(self.scope.definition.name()));
        let has_ended = matches!(sink, Sink::Case(endings) if self.ends_case(expr, endings));
        let value = deeper(|| match &expr.kind {
            _ if has_ended => Atom::UNIT,
            ExprKind::Let(bindings, body) => {
                self.local_bindings(bindings, expr.span);
                self.expr_into(body, sink)
            }
            ExprKind::LetMutable(binder, initial, body) => {
                let initial = self.expr(initial);
                let cell = self.cell(initial);
                self.bind(binder.id, cell);
                self.expr_into(body, sink)
            }
            ExprKind::LetItem(item, body) => {
                self.within(crate::lower::Scope { public_path: None, ..self.scope.clone() }, |this| {
                    this.item(item, Level::Local)
                });
                self.expr_into(body, sink)
            }
            ExprKind::Sequence(steps) => {
                let last = steps.len() - 1;
                self.statements(&steps[..last]);
                self.expr_into(&steps[last], sink)
            }
            ExprKind::If(test, yes, no) => self.conditional(expr, test, yes, no.as_deref(), sink),
            ExprKind::Match(matching) => self.match_expr(expr, matching, sink),
            _ if sink == Sink::Value => self.value(expr),
            _ => self.tail_mod_cons(expr, sink),
        });
        (self.ir.span, self.ir.definition) = outer;
        value
    }

    pub fn literal(&mut self, constant: &Constant) -> Atom {
        self.constant(match *constant {
            Constant::Int(number) => return Atom::Int(number),
            Constant::Char(code) => return Atom::Int(code.into()),
            Constant::Int32(number) => ir::Constant::Boxed(Boxed::Int32, number.into()),
            Constant::Int64(number) => ir::Constant::Boxed(Boxed::Int64, number),
            Constant::Nativeint(number) => ir::Constant::Boxed(Boxed::Nativeint, number),
            Constant::Float(number) => ir::Constant::Boxed(Boxed::Float, number.to_bits() as i64),
            Constant::String(ref text) => ir::Constant::String(text.clone()),
        })
    }

    fn value(&mut self, expr: &'t Expr) -> Atom {
        let shape = self.shape(expr.ty);
        match &expr.kind {
            ExprKind::Let(..)
            | ExprKind::LetMutable(..)
            | ExprKind::LetItem(..)
            | ExprKind::Sequence(_)
            | ExprKind::If(..)
            | ExprKind::Match(_) => self.expr(expr),
            ExprKind::Var(..) | ExprKind::Method(..) | ExprKind::Primitive(_) | ExprKind::Operation(..) => {
                self.apply(expr, Vec::new(), shape)
            }
            ExprKind::Apply(callee, arguments) => self.application(callee, arguments, shape),
            ExprKind::Constant(constant) => self.literal(constant),
            ExprKind::Format(text) => format::constant(&mut self.ir.program.constants, text),
            ExprKind::Function(_) | ExprKind::Abstract(..) => {
                self.defining(Some(Part::Anonymous), |this| this.function("fun", expr))
            }
            ExprKind::ReadMutable(variable) => {
                let cell = self.variable(*variable);
                self.mutable_field(cell, 0, shape)
            }
            ExprKind::Assign(variable, value) => {
                let (value, cell) = (self.expr(value), self.variable(*variable));
                self.ir.op(Op::SetField(0), &[cell, value])
            }
            ExprKind::Tuple(parts) => {
                let parts = self.exprs(parts.iter());
                self.block(0, &parts, shape)
            }
            ExprKind::Construct(constructor, arguments) => self.construct(constructor, arguments, shape),
            ExprKind::List(elements) => self.list(elements, shape),
            ExprKind::Variant(name, None) => Atom::Int(tag_hash(*name)),
            ExprKind::Variant(name, Some(argument)) => {
                let argument = self.expr(argument);
                self.block(0, &[Atom::Int(tag_hash(*name)), argument], shape)
            }
            ExprKind::Record { layout, fields, base } => self.record(layout, fields, base.as_deref(), None, shape),
            ExprKind::Field(record, field) => {
                let record = self.expr(record);
                self.get_field(record, &field.record, field.index, shape)
            }
            ExprKind::SetField(record, field, value) => {
                let (value, record) = (self.expr(value), self.expr(record));
                self.set_field(record, &field.record, field.index, value)
            }
            ExprKind::RowField(record, evidence) => {
                let record = self.expr(record);
                self.get_row_field(record, *evidence, shape)
            }
            ExprKind::RowSetField(record, evidence, value) => {
                let (value, record) = (self.expr(value), self.expr(record));
                self.set_row_field(record, *evidence, value)
            }
            ExprKind::RowUpdate(record, fields) => self.update_row_fields(record, fields),
            ExprKind::Array(elements) => self.array(elements, shape),
            ExprKind::While(test, body) => self.while_loop(test, body),
            ExprKind::For { index, from, to, upward, accumulator, body } => {
                self.for_loop(index, [from, to], *upward, accumulator.as_deref(), body, shape)
            }
            ExprKind::ForIn(repeat) => self.for_in(repeat, shape),
            ExprKind::Break => self.leave_body(|exits| exits.stop),
            ExprKind::Continue => self.leave_body(|exits| exits.next),
            ExprKind::Assert(test) => {
                let (holds, fails) = (self.ir.block(&[]), self.ir.block(&[]));
                self.condition(test, holds, fails);
                self.ir.enter(fails);
                self.raise_at("Assert_failure", expr.span);
                self.ir.enter(holds);
                Atom::UNIT
            }
            ExprKind::Lazy(body) => {
                let tag = lazy_tag(body);
                let content = match tag {
                    tag::FORWARD => self.expr(body),
                    _ => self.closure("lazy", &[ShapeId::IMMEDIATE], |this, _| this.expr(body)),
                };
                self.ir.op(Op::Alloc(tag, Mutability::Mutable), &[content])
            }
            ExprKind::Pack(module) => {
                let scope = crate::lower::Scope { public_path: None, ..self.scope.clone() };
                let place = self.within(scope, |this| this.module(module, Level::Local));
                self.read(&place, ShapeId::DATA)
            }
            ExprKind::Object(object) => self.object_expr(object, shape, &[], shape),
            ExprKind::Slot(slot) => self.slot(slot),
            ExprKind::Unreachable => {
                self.raise_at("Match_failure", expr.span);
                Atom::UNIT
            }
        }
    }

    pub fn force(&mut self, suspension: Atom, shape: ShapeId) -> Atom {
        if self.layouts == super::Layouts::Exact {
            return self.call_library("CamlinternalLazy", "force", &[suspension]);
        }
        let state = self.current_tag(suspension);
        let is_forced = self.compare(ir::Test::Eq, state, Atom::Int(tag::FORWARD.into()));
        self.choose(
            is_forced,
            shape,
            |this| this.mutable_field(suspension, 0, shape),
            |this| this.call_library("CamlinternalLazy", "force", &[suspension]),
        )
    }
}

/// As in OCaml, `lazy` of a constant, a function or a variable is forced from the start.
pub fn lazy_tag(body: &Expr) -> u8 {
    match &body.kind {
        ExprKind::Constant(_) | ExprKind::Function(_) => tag::FORWARD,
        ExprKind::Var(_, dictionaries) if *dictionaries == Dictionaries::default() => tag::FORWARD,
        ExprKind::Construct(_, arguments) if arguments.is_empty() => tag::FORWARD,
        _ => tag::LAZY,
    }
}

//! Sequences, lists and arrays, which generated code makes very long.
//!
//! Code generation takes more than linear time in the size of a function, so a long run of computed items is cut
//! into functions of its own.

use crate::ir::{self, Atom, Boxed, Op, ShapeId, tag};
use crate::lower::Lowerer;
use crate::source::deeper;
use crate::typing::tree::*;

const MOST_IN_PLACE: usize = 1000;
const PIECE: usize = 100;

/// A longer array of constants is copied from a static one.
const LONGEST_BUILT_ARRAY: usize = 8;

pub fn is_literal(expr: &Expr) -> bool {
    deeper(|| match &expr.kind {
        ExprKind::Constant(_) => true,
        ExprKind::Variant(_, argument) => argument.as_deref().is_none_or(is_literal),
        ExprKind::Tuple(parts) | ExprKind::List(parts) | ExprKind::Construct(_, parts) => parts.iter().all(is_literal),
        ExprKind::Record { layout, fields, base: None } => {
            layout.fields.iter().all(|field| !field.mutable) && fields.iter().flatten().all(is_literal)
        }
        _ => false,
    })
}

impl<'t> Lowerer<'t> {
    /// Inside a loop an item might be a `break`, which cannot leave a function.
    fn is_long(&self, items: &[Expr]) -> bool {
        items.len() > MOST_IN_PLACE && self.loops.is_empty() && !items.iter().all(is_literal)
    }

    /// Folds `step` over the pieces, from `[]`, each in a function of its own.
    fn in_pieces(
        &mut self,
        pieces: impl Iterator<Item = &'t [Expr]>,
        step: impl Fn(&mut Self, &'t [Expr], Atom) -> Atom,
    ) -> Atom {
        pieces.fold(Atom::UNIT, |state, piece| {
            let function = self.ir.declare(self.function_name("<piece>"));
            self.ir.program.functions[function].inline = ir::Inline::Never;
            self.ir.program.functions[function].once = self.runs_once;
            self.define(function, &[ShapeId::DATA], |this, state| step(this, piece, state[0]));
            let closure = self.close(function, ShapeId::DATA);
            self.call(closure, &[state])
        })
    }

    /// Evaluates in order, for the effects alone.
    pub fn statements(&mut self, steps: &'t [Expr]) {
        let run = |this: &mut Self, steps: &'t [Expr], unit| {
            for step in steps.iter() {
                this.expr(step);
            }
            unit
        };
        _ = if self.is_long(steps) { self.in_pieces(steps.chunks(PIECE), run) } else { run(self, steps, Atom::UNIT) };
    }

    pub fn list(&mut self, elements: &'t [Expr], shape: ShapeId) -> Atom {
        let prepend = |this: &mut Self, elements: &'t [Expr], tail| {
            elements.iter().rfold(tail, |tail, element| {
                let head = this.expr(element);
                this.block(0, &[head, tail], shape)
            })
        };
        if self.is_long(elements) {
            self.in_pieces(elements.rchunks(PIECE), prepend)
        } else {
            prepend(self, elements, Atom::UNIT)
        }
    }

    pub fn array(&mut self, elements: &'t [Expr], shape: ShapeId) -> Atom {
        if self.is_long(elements) {
            let pieces = self.in_pieces(elements.rchunks(PIECE), |this, piece, later| {
                let piece = this.array(piece, shape);
                this.block(0, &[piece, later], ShapeId::DATA)
            });
            return self.runtime("caml_array_concat", &[pieces]);
        }
        let mut values = self.exprs(elements.iter());
        if values.is_empty() {
            return self.block(0, &[], shape);
        }
        if values.len() <= LONGEST_BUILT_ARRAY || values.iter().any(|value| value.var().is_some()) {
            return self.ir.shaped(Op::MakeArray(self.element_shape(shape)), &values, shape);
        }
        let constants = &self.ir.program.constants;
        let is_flat =
            matches!(values[0], Atom::Const(id) if matches!(constants[id], ir::Constant::Boxed(Boxed::Float, _)));
        if is_flat {
            for value in values.iter_mut() {
                *value = self.unbox(Boxed::Float, *value);
            }
        }
        let original = self.block(if is_flat { tag::DOUBLE_ARRAY } else { 0 }, &values, shape);
        let copy = self.ir.program.runtime_function("caml_obj_dup", 1, false);
        self.ir.shaped(copy, &[original], shape)
    }
}

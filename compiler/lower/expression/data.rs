//! Constructors, records and arrays, laid out as OCaml lays them out.

use crate::ir::{Atom, Boxed, Mutability, Op, ShapeId, tag};
use crate::lower::{FORMAT_UNIT, Lowerer};
use crate::typing::tree::*;

/// `{ r with ... }` copies the block, and then stores into it, if it keeps more fields than this.
const MOST_KEPT_FIELDS: usize = 32;
/// OCaml does so for a record of this many fields, before it evaluates the new ones.
const COPIED_FIRST: usize = 256;

/// The position in its block of a record's field.
pub fn field_offset(layout: &RecordLayout, index: usize) -> u32 {
    index as u32 + u32::from(layout.repr == RecordRepr::Extension)
}

impl<'t> Lowerer<'t> {
    pub fn construct(&mut self, constructor: &'t Constructor, arguments: &'t [Expr], shape: ShapeId) -> Atom {
        match constructor {
            Constructor::Variant(layout, index) => match layout.constructors[*index].repr {
                ConstructorRepr::Constant(number) => Atom::Int(number.into()),
                ConstructorRepr::Inline(_) | ConstructorRepr::Unboxed => self.expr(&arguments[0]),
                ConstructorRepr::Block(tag) => {
                    let mut fields = self.exprs(arguments.iter());
                    if layout.is_format {
                        fields[0] = self.call_library(FORMAT_UNIT, "to_directives", &fields[..1]);
                    }
                    self.block(tag as u8, &fields, shape)
                }
            },
            Constructor::Extension { slot, inline: true, .. } => match &arguments[0].kind {
                ExprKind::Record { layout, fields, base } => {
                    let slot = self.slot(slot);
                    self.record(layout, fields, base.as_deref(), Some(slot), shape)
                }
                _ => self.expr(&arguments[0]),
            },
            Constructor::Extension { slot, .. } => {
                let mut fields = self.exprs(arguments.iter());
                fields.insert(0, self.slot(slot));
                if arguments.is_empty() { fields[0] } else { self.block(0, &fields, shape) }
            }
        }
    }

    /// `slot` is there for the inline record of an extension constructor.
    pub fn record(
        &mut self,
        layout: &RecordLayout,
        fields: &'t [Option<Expr>],
        base: Option<&'t Expr>,
        slot: Option<Atom>,
        shape: ShapeId,
    ) -> Atom {
        let is_wide = fields.iter().filter(|field| field.is_none()).count() > MOST_KEPT_FIELDS;
        if let Some(base) = base.filter(|_| is_wide && slot.is_none()) {
            return self.update_wide_record(layout, fields, base, shape);
        }
        let base = base.map_or(Atom::UNIT, |base| self.expr(base));
        let mut values = vec![Atom::UNIT; fields.len()];
        for (index, field) in fields.iter().enumerate().rev() {
            values[index] = match field {
                Some(value) => self.expr(value),
                None => self.get_field(base, layout, index, ShapeId::UNKNOWN),
            };
        }
        if layout.repr == RecordRepr::Extension {
            values.insert(0, slot.unwrap_or_else(|| self.field(base, 0, ShapeId::DATA)));
        }
        self.make_record(layout, values, shape)
    }

    /// The code is in proportion to the fields that are written, not to those that are kept.
    fn update_wide_record(
        &mut self,
        layout: &RecordLayout,
        fields: &'t [Option<Expr>],
        base: &'t Expr,
        shape: ShapeId,
    ) -> Atom {
        let (base, duplicate) = (self.expr(base), self.ir.program.runtime_function("caml_obj_dup", 1, false));
        let early = (fields.len() >= COPIED_FIRST).then(|| self.ir.shaped(duplicate, &[base], shape));
        let may_store = |field: &Option<Expr>| {
            field.as_ref().is_some_and(|value| !matches!(value.kind, ExprKind::Constant(_) | ExprKind::Var(..)))
        };
        let last_to_store = fields.iter().position(may_store).filter(|_| early.is_none()).unwrap_or(fields.len());
        let mut values = Vec::new();
        for (index, field) in fields.iter().enumerate().rev() {
            match field {
                Some(value) => values.push((index, self.expr(value))),
                // It is read in its turn, since a field that is evaluated later may change it.
                None if layout.fields[index].mutable && index > last_to_store => {
                    values.push((index, self.get_field(base, layout, index, ShapeId::UNKNOWN)))
                }
                None => {}
            }
        }
        let copy = early.unwrap_or_else(|| self.ir.shaped(duplicate, &[base], shape));
        for (index, value) in values {
            self.set_field(copy, layout, index, value);
        }
        copy
    }

    pub fn make_record(&mut self, layout: &RecordLayout, mut values: Vec<Atom>, shape: ShapeId) -> Atom {
        let tag = match layout.repr {
            RecordRepr::Unboxed => return values[0],
            RecordRepr::Block(tag) => tag as u8,
            RecordRepr::Extension => 0,
            RecordRepr::Float => {
                for value in values.iter_mut() {
                    *value = self.unbox(Boxed::Float, *value);
                }
                tag::DOUBLE_ARRAY
            }
        };
        if layout.fields.iter().any(|field| field.mutable) {
            return self.ir.shaped(Op::Alloc(tag, Mutability::Mutable), &values, shape);
        }
        self.block(tag, &values, shape)
    }

    pub fn get_field(&mut self, record: Atom, layout: &RecordLayout, index: usize, shape: ShapeId) -> Atom {
        let mutability = if layout.fields[index].mutable { Mutability::Mutable } else { Mutability::Immutable };
        let offset = field_offset(layout, index);
        match layout.repr {
            RecordRepr::Unboxed => record,
            RecordRepr::Float => {
                let raw = self.ir.op(Op::FloatField(offset, mutability), &[record]);
                self.rebox(Boxed::Float, raw)
            }
            RecordRepr::Block(_) | RecordRepr::Extension => {
                self.ir.shaped(Op::Field(offset, mutability), &[record], shape)
            }
        }
    }

    pub fn set_field(&mut self, record: Atom, layout: &RecordLayout, index: usize, value: Atom) -> Atom {
        let offset = field_offset(layout, index);
        if layout.repr == RecordRepr::Float {
            let raw = self.unbox(Boxed::Float, value);
            return self.ir.op(Op::SetFloatField(offset), &[record, raw]);
        }
        self.ir.op(Op::SetField(offset), &[record, value])
    }
}

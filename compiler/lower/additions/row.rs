//! Fields of open record types. The dictionary of a field is a static block of three functions, which read it,
//! copy the record with a new value for it, and set it.

use crate::ir::{self, Atom, ShapeId};
use crate::lower::Lowerer;
use crate::source::Symbol;
use crate::typing::tree::*;
use std::rc::Rc;

#[derive(Clone, Copy)]
enum Use {
    Get,
    Update,
    Set,
}

impl<'t> Lowerer<'t> {
    /// `operands` are the record and, except to read, the new value.
    fn use_field(&mut self, how: Use, field: &Field, operands: &[Atom], shape: ShapeId) -> Atom {
        let (record, layout) = (operands[0], &field.record);
        match how {
            Use::Get => self.get_field(record, layout, field.index, shape),
            Use::Set => self.set_field(record, &field.record, field.index, operands[1]),
            Use::Update => {
                let values = (0..layout.fields.len())
                    .map(|index| {
                        if index == field.index {
                            operands[1]
                        } else {
                            self.get_field(record, layout, index, ShapeId::UNKNOWN)
                        }
                    })
                    .collect();
                self.make_record(layout, values, shape)
            }
        }
    }

    pub fn field_dictionary(&mut self, field: &Field) -> Atom {
        let key = (Rc::as_ptr(&field.record), field.index);
        if let Some(&known) = self.dictionaries.fields.get(&key) {
            return known;
        }
        let layout = field.record.fields[field.index];
        let uses = [(Use::Get, "get", 1), (Use::Update, "with", 2), (Use::Set, "set", 2)];
        let functions: Vec<Atom> = (uses.into_iter().take(2 + usize::from(layout.mutable)))
            .map(|(how, verb, arity)| {
                let function = self.ir.declare(Symbol::new(&format!("{verb}_{}", layout.name)));
                let shapes = vec![ShapeId::UNKNOWN; arity];
                self.define(function, &shapes, |this, operands| this.use_field(how, field, operands, ShapeId::UNKNOWN));
                self.constant(ir::Constant::Closure(function, Vec::new()))
            })
            .collect();
        let dictionary = self.block(0, &functions, ShapeId::DATA);
        self.dictionaries.fields.insert(key, dictionary);
        dictionary
    }

    fn use_row_field(&mut self, how: Use, evidence: EvidenceId, operands: &[Atom], shape: ShapeId) -> Atom {
        if let Evidence::Field(field) = self.checker.evidence(evidence) {
            return self.use_field(how, field, operands, shape);
        }
        let dictionary = self.dictionary(evidence);
        let function = self.field(dictionary, how as usize, ShapeId::DATA);
        let operands: Vec<_> = operands.iter().map(|&operand| (operand, ShapeId::UNKNOWN)).collect();
        self.apply_value(function, &operands, shape)
    }

    pub fn get_row_field(&mut self, record: Atom, evidence: EvidenceId, shape: ShapeId) -> Atom {
        self.use_row_field(Use::Get, evidence, &[record], shape)
    }

    pub fn set_row_field(&mut self, record: Atom, evidence: EvidenceId, value: Atom) -> Atom {
        self.use_row_field(Use::Set, evidence, &[record, value], ShapeId::IMMEDIATE)
    }

    pub fn update_row_fields(&mut self, record: &'t Expr, fields: &'t [(EvidenceId, Expr)]) -> Atom {
        let (shape, record) = (self.shape(record.ty), self.expr(record));
        let values = self.exprs(fields.iter().map(|(_, value)| value));
        (fields.iter().zip(values)).fold(record, |record, ((evidence, _), value)| {
            self.use_row_field(Use::Update, *evidence, &[record, value], shape)
        })
    }
}

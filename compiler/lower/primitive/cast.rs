//! Which uses of an `external` can give a value a type that it does not have. Those go through `Op::Cast`.

use super::table::{Elements, Meaning};
use crate::ir::{Atom, Op, Passage, Shape, ShapeId};
use crate::lower::Lowerer;
use crate::lower::expression::apply::Operand;
use crate::typing::tree::Primitive;

impl Lowerer<'_> {
    /// For a primitive that the compiler knows. The library's own uses are trusted, and so are its declarations, but
    /// for those of `Obj`. Any other declaration is trusted if it has the type that the library would give it.
    pub(super) fn is_cast(
        &mut self,
        primitive: &Primitive,
        meaning: Meaning,
        operands: &[Operand],
        to: ShapeId,
    ) -> bool {
        if self.scope.unit.library && primitive.declared.in_library {
            return false;
        }
        let (parameters, result) = self.declared_shapes(primitive);
        let (shapes, first) = (&self.ir.program.shapes, parameters.first().copied().unwrap_or(ShapeId::UNKNOWN));
        let item = match meaning {
            Meaning::SetField(_) | Meaning::ArraySet { .. } => parameters[parameters.len() - 1],
            _ => result,
        };
        match meaning {
            Meaning::Identity | Meaning::Opaque => {
                let from = operands[0].1.of_value();
                let is_same_number =
                    from == to && matches!(shapes[to], Shape::Immediate | Shape::Boxed(_) | Shape::String);
                let keeps_type = match shapes[result] {
                    Shape::Var(_) => first == result,
                    _ => primitive.declared.in_library,
                };
                !is_same_number && !keeps_type
            }
            Meaning::ArraySet { elements: Elements::Unknown, .. } | Meaning::SetTag => true,
            _ if primitive.declared.in_library => false,
            Meaning::Field(index) if let Shape::Tuple(parts) = &shapes[first] => {
                parts.get(index as usize) != Some(&item)
            }
            Meaning::Field(0) | Meaning::SetField(0) | Meaning::AtomicLoad => {
                !primitive.declared.takes_cell || *shapes[first].parts() != [item]
            }
            Meaning::OffsetReference(_) => {
                !primitive.declared.takes_cell || *shapes[first].parts() != [ShapeId::IMMEDIATE]
            }
            Meaning::MakeReference => !matches!(&shapes[result], Shape::Data(_, parts) if *parts == [first]),
            Meaning::ArrayGet { elements, .. } | Meaning::ArraySet { elements, .. } => match (&shapes[first], elements)
            {
                (&Shape::Array(element), Elements::Typed) => element != item || item == ShapeId::UNKNOWN,
                (&Shape::Array(ShapeId::FLOAT) | Shape::Data(..), Elements::Float) => item != ShapeId::FLOAT,
                _ => true,
            },
            Meaning::Load { .. } | Meaning::Store { .. } => first != ShapeId::STRING,
            Meaning::Field(_)
            | Meaning::SetField(_)
            | Meaning::MakeBlock
            | Meaning::Exchange
            | Meaning::CompareAndSet
            | Meaning::FetchAndAdd => true,
            _ => false,
        }
    }

    /// For a C function. One of the runtime keeps to its type if that is all data; one of the user's, only if that is
    /// all numbers and strings.
    pub(super) fn passage(&mut self, primitive: &Primitive) -> Passage {
        let (parameters, result) = self.declared_shapes(primitive);
        let only_reads = match primitive.declared.in_library {
            true => primitive.declared.passes_only_data,
            false => parameters.into_iter().chain([result]).all(|shape| self.holds_no_pointer(shape)),
        };
        Passage::of(primitive.native_name).unwrap_or(if only_reads { Passage::Reads } else { Passage::Anything })
    }

    /// Runs a primitive that may see its operands, and give its result, at other types than theirs.
    pub(super) fn casting(
        &mut self,
        operands: &[Operand],
        result: ShapeId,
        primitive: impl FnOnce(&mut Self, &[Operand]) -> Atom,
    ) -> Atom {
        let cast: Vec<Operand> =
            operands.iter().map(|&(value, shape)| (self.ir.op(Op::Cast, &[value]), shape)).collect();
        let value = primitive(self, &cast);
        self.ir.shaped(Op::Cast, &[value], result)
    }

    fn declared_shapes(&mut self, primitive: &Primitive) -> (Vec<ShapeId>, ShapeId) {
        let whole = self.intern_shape(&primitive.declared.shape);
        self.split_arrows(whole, primitive.parameters.len())
    }

    fn holds_no_pointer(&self, shape: ShapeId) -> bool {
        match self.ir.program.shapes[shape.of_value()] {
            Shape::Array(element) => matches!(element.of_value(), ShapeId::IMMEDIATE | ShapeId::FLOAT),
            ref other => matches!(other, Shape::Immediate | Shape::Boxed(_) | Shape::String),
        }
    }
}

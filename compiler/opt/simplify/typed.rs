//! Turns the generic operations into direct ones where their type is known.

use super::body::Rewriter;
use super::types::{self, Unbound};
use crate::ir::*;

impl Rewriter<'_, '_> {
    pub fn without_variables(&mut self, shape: ShapeId) -> ShapeId {
        types::substitute(&mut self.world.program.shapes, shape, &Vec::new(), Unbound::Forget)
    }

    pub fn typed(&mut self, op: Op, args: &[Atom], result: Var) -> Option<Atom> {
        match op {
            Op::ArrayGet(ShapeId::FLOAT) => {
                let element = self.compute(Op::FloatArrayGet, args);
                Some(self.compute(Op::Box(Boxed::Float), &[element]))
            }
            Op::ArrayGet(ShapeId::IMMEDIATE) if result.may_be_pointer() => {
                self.primitive(op, args, Some(Var::IMMEDIATE))
            }
            Op::MakeArray(ShapeId::FLOAT) => {
                let elements: Atoms = args.iter().map(|&arg| self.compute(Op::Unbox(Boxed::Float), &[arg])).collect();
                self.primitive(Op::Alloc(tag::DOUBLE_ARRAY, Mutability::Mutable), &elements, Some(result))
            }
            Op::MakeArray(shape) if !self.world.program.shapes.may_be_float(shape) => {
                self.primitive(Op::Alloc(0, Mutability::Mutable), args, Some(result))
            }
            Op::Structural(test, shape) => self.structural(test, shape, args[0], args[1]),
            _ => None,
        }
    }

    pub fn array_set(&mut self, shape: ShapeId, array: Atom, index: Atom, value: Atom) {
        if shape == ShapeId::FLOAT {
            let element = self.compute(Op::Unbox(Boxed::Float), &[value]);
            self.emit(Op::FloatArraySet, &[array, index, element], &[]);
        } else {
            self.emit(Op::ArraySet(shape), &[array, index, value], &[]);
        }
    }

    fn structural(&mut self, test: Test, shape: ShapeId, a: Atom, b: Atom) -> Option<Atom> {
        let equality = matches!(test, Test::Eq | Test::Ne);
        let immediate = [a, b].map(|atom| self.shape(atom) == ShapeId::IMMEDIATE);
        match self.world.program.shapes[shape].clone() {
            _ if shape == ShapeId::IMMEDIATE || immediate == [true; 2] || (equality && immediate.contains(&true)) => {
                Some(self.compute(Op::Compare(Num::Int, test), &[a, b]))
            }
            Shape::Boxed(boxed) => {
                let numbers = [a, b].map(|atom| self.compute(Op::Unbox(boxed), &[atom]));
                Some(self.compute(Op::Compare(boxed.num(), test), &numbers))
            }
            Shape::String => {
                let name = if equality { "mlc_string_equal" } else { "mlc_string_compare" };
                let op = self.world.program.runtime_function(name, 2, true);
                let answer = self.primitive(op, &[a, b], Some(Var::IMMEDIATE))?;
                Some(match test {
                    Test::Eq | Test::Order => answer,
                    Test::Ne => self.compute(Op::Compare(Num::Int, Test::Eq), &[answer, Atom::Int(0)]),
                    _ => self.compute(Op::Compare(Num::Int, test), &[answer, Atom::Int(0)]),
                })
            }
            Shape::Tuple(parts) if parts.len() <= 4 => self.tuples(test, &parts, a, b),
            _ => None,
        }
    }

    /// Tuples of numbers are compared without a branch.
    fn tuples(&mut self, test: Test, parts: &[ShapeId], a: Atom, b: Atom) -> Option<Atom> {
        let equality = matches!(test, Test::Eq | Test::Ne);
        // A `nan` makes tuples unordered, except for `compare`.
        let simple = |&part: &ShapeId| {
            part == ShapeId::IMMEDIATE || (part == ShapeId::FLOAT && (equality || test == Test::Order))
        };
        if !parts.iter().all(simple) {
            return None;
        }
        let mut so_far = None;
        for (index, &part) in parts.iter().enumerate().rev() {
            let load = Op::Field(index as u32, Mutability::Immutable);
            let x = self.primitive(load, &[a], Some(Var::value(part)))?;
            let y = self.primitive(load, &[b], Some(Var::value(part)))?;
            let answer = self.structural(if equality { Test::Eq } else { Test::Order }, part, x, y)?;
            so_far = Some(match so_far {
                None => answer,
                Some(rest) if equality => self.compute(Op::Arith(Num::Int, Arith::And), &[answer, rest]),
                Some(rest) => self.primitive(Op::Select(Rep::Value), &[answer, answer, rest], Some(Var::IMMEDIATE))?,
            });
        }
        Some(match test {
            Test::Eq | Test::Order => so_far?,
            Test::Ne => self.compute(Op::Compare(Num::Int, Test::Eq), &[so_far?, Atom::Int(0)]),
            _ => self.compute(Op::Compare(Num::Int, test), &[so_far?, Atom::Int(0)]),
        })
    }
}

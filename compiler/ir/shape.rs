//! What the IR keeps of types. Roots, barriers and early loads rest on shapes, so each must be true.
//!
//! **On a variable**, a shape is true if every value that the variable is given has it, from that moment on. `Unknown`
//! is always true. It speaks of the value itself, of a tuple's parts, and of whether an array is flat. So it may rest on
//! a GADT equation only where the program has matched the witness, and code under an equation that cannot hold may
//! contradict any shape, since it never runs.
//!
//! **On a call**, a shape says more: it is that of the argument's *type*, never of the value at hand. Matching it with
//! the parameter's tells the specialiser what the callee's type variables stand for, whatever signatures lie between.
//!
//! Where a value changes type, this is kept in one of two ways:
//!
//! | Place | What keeps shapes true |
//! |---|---|
//! | `:>`, a signature, an unpacked module | A type and its supertypes have one shape; see `types/shape.rs` |
//! | A cast, `Marshal`, a C stub | `Op::Cast`, whose reach `opt/casts.rs` finds and makes `Unknown` |
//! | A GADT match | `Op::Equation`, which is a cast of the whole function if a cast can reach the witness |
//!
//! The library's own casts give each value back at the type that it had, and are no `Op::Cast`.

use super::Boxed;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ShapeId(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Unknown,
    /// A type variable or an abstract type, which is one type throughout a call of the function.
    Var(u32),
    Immediate,
    Boxed(Boxed),
    /// `string` or `bytes`.
    String,
    Array(ShapeId),
    Tuple(Vec<ShapeId>),
    /// A flat record of so many floats.
    Floats(u32),
    Arrow(ShapeId, ShapeId),
    /// A type that is never a float, with its arguments.
    Data(DataName, Vec<ShapeId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DataName {
    /// A declared type, by a number that no other has.
    Declared(u32),
    /// Those of `ShapeId::DATA` and `ShapeId::CONSTANTS`.
    Any,
    Constants,
}

impl ShapeId {
    pub const UNKNOWN: ShapeId = ShapeId(0);
    pub const IMMEDIATE: ShapeId = ShapeId(1);
    pub const FLOAT: ShapeId = ShapeId(2);
    pub const STRING: ShapeId = ShapeId(3);
    /// Anything but a float.
    pub const DATA: ShapeId = ShapeId(4);
    /// A type whose values are all immediate, but which may stand for one that has blocks too. Only lowering makes use
    /// of the difference from `DATA`.
    pub const CONSTANTS: ShapeId = ShapeId(5);

    /// The shape of a value of this type, which may say more than the type's own.
    pub fn of_value(self) -> ShapeId {
        if self == ShapeId::CONSTANTS { ShapeId::IMMEDIATE } else { self }
    }
}

pub struct Shapes {
    /// Each shape, and whether it has a variable.
    items: Vec<(Shape, bool)>,
    ids: FxHashMap<Shape, ShapeId>,
}

impl Default for Shapes {
    fn default() -> Shapes {
        let mut shapes = Shapes { items: Vec::new(), ids: FxHashMap::default() };
        let [data, constants] = [DataName::Any, DataName::Constants].map(|name| Shape::Data(name, Vec::new()));
        for shape in [Shape::Unknown, Shape::Immediate, Shape::Boxed(Boxed::Float), Shape::String, data, constants] {
            shapes.add(shape);
        }
        shapes
    }
}

impl std::ops::Index<ShapeId> for Shapes {
    type Output = Shape;
    fn index(&self, id: ShapeId) -> &Shape {
        &self.items[id.0 as usize].0
    }
}

impl Shape {
    pub fn parts(&self) -> smallvec::SmallVec<[ShapeId; 4]> {
        match self {
            Shape::Array(element) => smallvec::smallvec![*element],
            Shape::Arrow(from, to) => smallvec::smallvec![*from, *to],
            Shape::Tuple(parts) | Shape::Data(_, parts) => parts.as_slice().into(),
            _ => smallvec::SmallVec::new(),
        }
    }
}

impl Shapes {
    pub fn add(&mut self, shape: Shape) -> ShapeId {
        if let Some(&id) = self.ids.get(&shape) {
            return id;
        }
        let open = matches!(shape, Shape::Var(_)) || shape.parts().iter().any(|&part| self.has_variables(part));
        let id = ShapeId(self.items.len() as u32);
        self.items.push((shape.clone(), open));
        self.ids.insert(shape, id);
        id
    }

    pub fn has_variables(&self, id: ShapeId) -> bool {
        self.items[id.0 as usize].1
    }

    /// The shapes of a call's `count` arguments.
    pub fn arguments(&self, id: ShapeId, count: usize) -> Vec<ShapeId> {
        match &self[id] {
            Shape::Tuple(parts) if parts.len() == count => parts.clone(),
            _ => vec![ShapeId::UNKNOWN; count],
        }
    }

    pub fn may_be_float(&self, id: ShapeId) -> bool {
        matches!(self[id], Shape::Unknown | Shape::Var(_) | Shape::Boxed(Boxed::Float))
    }

    /// The shape with `change` applied to each of its parts.
    pub fn map_parts(&mut self, id: ShapeId, mut change: impl FnMut(&mut Shapes, ShapeId) -> ShapeId) -> ShapeId {
        let shape = match self[id].clone() {
            Shape::Array(element) => Shape::Array(change(self, element)),
            Shape::Arrow(from, to) => Shape::Arrow(change(self, from), change(self, to)),
            Shape::Tuple(parts) => Shape::Tuple(parts.into_iter().map(|part| change(self, part)).collect()),
            Shape::Data(name, parts) => Shape::Data(name, parts.into_iter().map(|part| change(self, part)).collect()),
            _ => return id,
        };
        self.add(shape)
    }
}

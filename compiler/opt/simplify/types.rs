//! Works out what a callee's type variables stand for at a call.

use crate::ir::*;

pub type Substitution = Vec<Binding>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Binding {
    pub variable: u32,
    pub shape: ShapeId,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unbound {
    Keep,
    /// In another function the same variable may stand for another type.
    Forget,
}

/// How much of a type a function's code depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// Whether it is a float, an immediate or neither: enough for arrays.
    Layout,
    /// Enough to compare and to hash.
    Structure,
}

pub fn variables(shapes: &Shapes, shape: ShapeId, found: &mut Vec<u32>) {
    match shapes[shape] {
        Shape::Var(variable) if !found.contains(&variable) => found.push(variable),
        _ if shapes.has_variables(shape) => {
            for &part in shapes[shape].parts().iter() {
                variables(shapes, part, found);
            }
        }
        _ => {}
    }
}

pub fn bind(shapes: &Shapes, params: &[ShapeId], args: &[ShapeId]) -> Substitution {
    let mut found = Substitution::new();
    for (&param, &arg) in params.iter().zip(args) {
        unify(shapes, param, arg, &mut found);
    }
    found.sort_unstable();
    found
}

fn unify(shapes: &Shapes, param: ShapeId, arg: ShapeId, found: &mut Substitution) {
    if !shapes.has_variables(param) || arg == ShapeId::UNKNOWN {
        return;
    }
    let alike = match (&shapes[param], &shapes[arg]) {
        (&Shape::Var(variable), _) => {
            match found.iter_mut().find(|entry| entry.variable == variable) {
                Some(entry) if detail(shapes, arg) > detail(shapes, entry.shape) => entry.shape = arg,
                Some(_) => {}
                None => found.push(Binding { variable, shape: arg }),
            }
            false
        }
        (Shape::Array(_), Shape::Array(_)) | (Shape::Arrow(..), Shape::Arrow(..)) => true,
        (Shape::Tuple(a), Shape::Tuple(b)) => a.len() == b.len(),
        (Shape::Data(a, _), Shape::Data(b, _)) => a == b,
        _ => false,
    };
    if alike {
        for (&param, arg) in shapes[param].parts().iter().zip(shapes[arg].parts()) {
            unify(shapes, param, arg, found);
        }
    }
}

/// Ranks shapes of the same type by how much they say.
fn detail(shapes: &Shapes, shape: ShapeId) -> usize {
    let rank = |shape: ShapeId| match shapes[shape] {
        Shape::Unknown => 0,
        Shape::Var(_) => 1,
        _ => 2,
    };
    rank(shape) + shapes[shape].parts().into_iter().map(rank).sum::<usize>()
}

pub fn substitute(shapes: &mut Shapes, shape: ShapeId, types: &Substitution, unbound: Unbound) -> ShapeId {
    match shapes[shape] {
        _ if !shapes.has_variables(shape) => shape,
        Shape::Var(variable) => match types.iter().find(|entry| entry.variable == variable) {
            Some(entry) => entry.shape,
            None if unbound == Unbound::Keep => shape,
            None => ShapeId::UNKNOWN,
        },
        _ => shapes.map_parts(shape, |shapes, part| substitute(shapes, part, types, unbound)),
    }
}

/// The shape cut off at a depth, so that substituting again and again cannot make it grow.
pub fn trim(shapes: &mut Shapes, shape: ShapeId, depth: u32) -> ShapeId {
    shapes.map_parts(shape, |shapes, part| if depth == 0 { ShapeId::UNKNOWN } else { trim(shapes, part, depth - 1) })
}

/// As much of a shape as is needed, without variables, so that few different clones are made.
pub fn essence(shapes: &mut Shapes, shape: ShapeId, need: Need) -> ShapeId {
    match shapes[shape] {
        Shape::Unknown | Shape::Var(_) => ShapeId::UNKNOWN,
        Shape::Immediate | Shape::Boxed(Boxed::Float) => shape,
        Shape::Boxed(_) | Shape::String if need == Need::Structure => shape,
        Shape::Tuple(_) if need == Need::Structure => shapes.map_parts(shape, |shapes, part| match shapes[part] {
            Shape::Immediate | Shape::Boxed(_) | Shape::String => part,
            _ => ShapeId::UNKNOWN,
        }),
        _ => ShapeId::DATA,
    }
}

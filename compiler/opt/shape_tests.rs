//! With `MLC_VERIFY_IR=2`, makes the program test each variable against its shape, where it is defined.

use super::simplify::types;
use crate::ir::*;
use smallvec::smallvec;

/// How many levels of a tuple or an array are tested.
const DEPTH: u32 = 2;

pub fn run(program: &mut Program) {
    let test = program.runtime_function("mlc_test_shape", 3, true);
    for id in program.function_ids() {
        let Program { functions, constants, shapes, .. } = &mut *program;
        let function = &mut functions[id];
        let name = constants.string(function.name.as_str().as_bytes());
        for at in function.block_ids() {
            let tail_call =
                function.blocks[at].tail_call().is_some().then(|| function.blocks[at].stmts.pop()).flatten();
            let Block { params, stmts: old, .. } = &mut function.blocks[at];
            let steps = std::mem::take(old).into_iter().map(|stmt| (stmt.results.clone(), Some(stmt)));
            let mut stmts = Vec::new();
            for (defined, stmt) in [(params.clone(), None)].into_iter().chain(steps) {
                // These get their shapes from the operation itself.
                let is_evident =
                    stmt.as_ref().is_some_and(|stmt| stmt.op.gives_immediate() || matches!(stmt.op, Op::Box(_)));
                stmts.extend(stmt);
                for var in defined.into_iter().filter(|_| !is_evident) {
                    let shape = types::trim(shapes, function.vars[var].shape, DEPTH);
                    if let Some(wanted) = describe(shapes, shape, constants) {
                        let args: Atoms = smallvec![var.into(), wanted, name];
                        function.compute(&mut stmts, test, &args, Var::IMMEDIATE);
                    }
                }
            }
            stmts.extend(tail_call);
            function.blocks[at].stmts = stmts;
        }
    }
}

/// A shape as `runtime-c/values/shape.c` reads it, unless every value has it.
fn describe(shapes: &Shapes, shape: ShapeId, constants: &mut Constants) -> Option<Atom> {
    let (kind, number) = match &shapes[shape] {
        Shape::Unknown | Shape::Var(_) => return None,
        Shape::Immediate => (layout::SHAPE_IMMEDIATE, 0),
        Shape::Boxed(Boxed::Float) => (layout::SHAPE_TAGGED, tag::DOUBLE.into()),
        Shape::Boxed(_) => (layout::SHAPE_TAGGED, tag::CUSTOM.into()),
        Shape::String => (layout::SHAPE_TAGGED, tag::STRING.into()),
        Shape::Arrow(..) => (layout::SHAPE_TAGGED, tag::CLOSURE.into()),
        Shape::Floats(count) => (layout::SHAPE_FLOATS, *count),
        Shape::Array(_) => (layout::SHAPE_ARRAY, 0),
        Shape::Tuple(_) => (layout::SHAPE_TUPLE, 0),
        Shape::Data(..) => (layout::SHAPE_DATA, 0),
    };
    let mut fields = vec![Atom::Int(number.into())];
    if let Shape::Array(_) | Shape::Tuple(_) = shapes[shape] {
        fields
            .extend(shapes[shape].parts().iter().map(|&part| describe(shapes, part, constants).unwrap_or(Atom::UNIT)));
    }
    Some(constants.add(Constant::Block(kind as u8, fields)))
}

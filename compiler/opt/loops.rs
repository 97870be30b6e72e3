//! Turns a function's tail calls of itself into a loop.

use super::simplify::types;
use crate::ir::*;

pub fn run(function: &mut Function, id: FuncId, program: &mut Program) -> bool {
    let shapes = &mut program.shapes;
    let head = BlockId(function.blocks.len() as u32);
    let params: Vec<ShapeId> = function.params().iter().map(|&var| function.vars[var].shape).collect();
    let mut variables = Vec::new();
    for &shape in params.iter() {
        types::variables(shapes, shape, &mut variables);
    }
    let (mut found, mut changing) = (false, types::Substitution::new());
    for block in &mut function.blocks {
        let Some(&Stmt { op: Op::Call(callee, shape), ref args, .. }) = block.tail_call() else { continue };
        if callee != id {
            continue;
        }
        // Under polymorphic recursion a type variable stands for another type each time round.
        let passed = types::bind(shapes, &params, &shapes.arguments(shape, args.len()));
        let stays =
            |variable: u32| passed.iter().any(|to| to.variable == variable && shapes[to.shape] == Shape::Var(variable));
        changing.extend(
            variables
                .iter()
                .filter(|&&variable| !stays(variable))
                .map(|&variable| types::Binding { variable, shape: ShapeId::UNKNOWN }),
        );
        block.end = End::Jump(head, args.clone());
        block.stmts.pop();
        found = true;
    }
    if !found {
        return false;
    }
    let outer: Vars = function.params().to_vec().iter().map(|&var| function.add_var(function.vars[var])).collect();
    let entry = Block { end: End::Jump(head, atoms(&outer)), params: outer, stmts: Vec::new() };
    let mut body = std::mem::replace(&mut function.blocks[0], entry);
    if program.modes.polls {
        body.stmts.insert(0, Stmt { results: Vars::new(), op: Op::Poll, args: Atoms::new(), site: function.site() });
    }
    function.add_block(body);
    if !changing.is_empty() {
        let mut forget =
            |shape: &mut ShapeId| *shape = types::substitute(shapes, *shape, &changing, types::Unbound::Keep);
        for var in &mut function.vars {
            forget(&mut var.shape);
        }
        for shape in function.blocks.iter_mut().flat_map(Block::operations_mut).filter_map(|(op, _)| op.shape_mut()) {
            forget(shape);
        }
    }
    true
}

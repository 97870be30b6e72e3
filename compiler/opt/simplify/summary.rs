//! What a caller wants to know of a function before inlining or cloning it.

use super::types::{self, Need};
use crate::ir::*;
use std::rc::Rc;

#[derive(Default)]
pub struct Summary {
    pub size: usize,
    /// It calls itself.
    pub recursive: bool,
    pub loops: bool,
    pub returns: bool,
    /// It returns a block that it makes, which a caller might take apart at once.
    pub builds: bool,
    pub params: Vec<ParamUse>,
    pub types: Vec<(u32, Need)>,
}

#[derive(Clone, Copy, Default)]
pub struct ParamUse {
    /// It is loaded from, stored into or tested.
    pub inspected: bool,
    /// It, or something in it, is applied or may be, and it is the same in every recursive call.
    pub called: bool,
}

pub fn size(function: &Function) -> usize {
    let cost = |(op, args): (&Op, &Atoms)| match op {
        Op::Copy(_)
        | Op::Box(_)
        | Op::Unbox(_)
        | Op::Compare(..)
        | Op::Unchanged
        | Op::Fence
        | Op::Poll
        | Op::Raising(_)
        | Op::IsInt
        | Op::Length => 0,
        Op::Apply(_) | Op::Call(..) | Op::External(_) | Op::Structural(..) | Op::Hash(_) => 3 + args.len() / 2,
        Op::Alloc(..) | Op::Closure(..) | Op::MakeArray(_) => 2 + args.len() / 2,
        Op::SetField(_) | Op::ArraySet(_) => 2,
        _ => 1,
    };
    let branches = |block: &Block| {
        if let End::Switch { cases, .. } = &block.end { cases.len().min(2 + cases.len() / 2) } else { 0 }
    };
    function.operations().map(cost).sum::<usize>() + function.blocks.iter().map(branches).sum::<usize>()
}

/// `functions` and `known` describe its callees, as far as they have been looked at.
pub fn of(id: FuncId, functions: &[Rc<Function>], known: &[Option<Rc<Summary>>], shapes: &Shapes) -> Summary {
    let function = &*functions[id.index()];
    let mut summary = Summary { size: size(function), ..Summary::default() };
    let definitions = function.defining_stmts();
    for at in function.block_ids() {
        let block = &function.blocks[at];
        match &block.end {
            End::Jump(target, _) => summary.loops |= *target <= at,
            End::Return(results) => {
                summary.returns |= match block.tail_call().map(|call| call.op) {
                    Some(Op::Call(callee, _)) => {
                        callee != id && known[callee.index()].as_ref().is_none_or(|s| s.returns)
                    }
                    _ => true,
                };
                let mut made = results.iter().filter_map(|atom| definitions[atom.var()?.index()]);
                summary.builds |= made.any(|stmt| stmt.op.allocates());
            }
            _ => {}
        }
    }
    summary.recursive = function.operations().any(|(op, _)| matches!(op, Op::Call(callee, _) if *callee == id));
    summary.params = param_uses(id, function, known);
    for (op, args) in function.operations() {
        let mut note = |shape, need| {
            let mut found = Vec::new();
            types::variables(shapes, shape, &mut found);
            summary.types.extend(found.into_iter().map(|variable| (variable, need)));
        };
        match *op {
            Op::Structural(_, shape) | Op::Hash(shape) if !matches!(shapes[shape], Shape::Data(..)) => {
                note(shape, Need::Structure)
            }
            Op::ArrayGet(shape) | Op::ArraySet(shape) | Op::MakeArray(shape) if shapes.may_be_float(shape) => {
                note(shape, Need::Layout)
            }
            Op::Call(callee, shape) if shapes.has_variables(shape) => {
                let Some(inner) = known[callee.index()].as_ref().filter(|inner| !inner.types.is_empty()) else {
                    continue;
                };
                let passed = types::bind(
                    shapes,
                    &param_shapes(&functions[callee.index()]),
                    &shapes.arguments(shape, args.len()),
                );
                for &(variable, need) in &inner.types {
                    for entry in passed.iter().filter(|entry| entry.variable == variable) {
                        note(entry.shape, need);
                    }
                }
            }
            _ => {}
        }
    }
    summary.types.sort_unstable_by_key(|&(variable, need)| (variable, std::cmp::Reverse(need)));
    summary.types.dedup_by_key(|entry| entry.0);
    summary
}

pub fn param_shapes(function: &Function) -> Vec<ShapeId> {
    function.params().iter().map(|&var| function.vars[var].shape).collect()
}

fn param_uses(id: FuncId, function: &Function, known: &[Option<Rc<Summary>>]) -> Vec<ParamUse> {
    let params = function.params();
    // The parameter that each variable is, or was loaded from.
    let mut origin: Vec<Option<usize>> = vec![None; function.vars.len()];
    for (at, var) in params.iter().enumerate() {
        origin[var.index()] = Some(at);
    }
    let (mut uses, mut varies) = (vec![ParamUse::default(); params.len()], vec![false; params.len()]);
    for block in &function.blocks {
        for stmt in
            block.stmts.iter().filter(|stmt| matches!(stmt.op, Op::Field(_, Mutability::Immutable) | Op::Captured(..)))
        {
            origin[stmt.results[0].index()] = stmt.args[0].var().and_then(|var| origin[var.index()]);
        }
        let origin = |atom: Atom| atom.var().and_then(|var| origin[var.index()]);
        if let End::Switch { value, .. } = block.end
            && let Some(param) = origin(value)
        {
            uses[param].inspected = true;
        }
        for (&op, args) in block.operations() {
            for (at, &arg) in args.iter().enumerate() {
                if op.function() == Some(id) {
                    varies[at] |= op.is_call() && arg != params[at].into();
                    continue;
                }
                let Some(used) = origin(arg).map(|param| &mut uses[param]) else { continue };
                match op {
                    Op::Apply(_) => used.called |= at == 0,
                    Op::Call(callee, _) | Op::Closure(callee, _) => {
                        used.called |= known[callee.index()].as_ref().is_none_or(|inner| inner.params[at].called);
                    }
                    Op::Alloc(..) | Op::External(_) | Op::MakeArray(_) => {}
                    Op::SetField(_) | Op::ArraySet(_) if at > 0 => {}
                    _ => used.inspected = true,
                }
            }
        }
    }
    for (used, varies) in uses.iter_mut().zip(varies) {
        used.called &= !varies;
    }
    uses
}

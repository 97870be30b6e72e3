//! Changes how functions take their arguments: drops those that are unused or always the same, and
//! passes numbers, tuples and closures as the parts that are read.
//!
//! The body moves to a worker. The function stays as a wrapper, for closures, and the next
//! simplification inlines it at every call.

use super::packing::{self, filler};
use super::reach;
use crate::ir::*;
use smallvec::smallvec;

const MOST_LOADS: usize = 6;

#[derive(Clone, Default, PartialEq)]
struct Usage {
    /// What the function, and those that it passes the argument to, load from it.
    loads: Vec<Op>,
    /// It is needed as it is.
    whole: bool,
    /// Some caller allocates it.
    fresh: bool,
    passed: Passed,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Passed {
    #[default]
    Never,
    Always(Atom),
    Various,
}

#[derive(Clone, Copy)]
struct Param {
    function: usize,
    position: usize,
}

pub fn run(program: &mut Program) {
    let ids = program.function_ids();
    let mut usages: Vec<Vec<Usage>> = vec![Vec::new(); program.functions.len()];
    for (&id, uses) in ids.iter().zip(std::iter::repeat(&reach::uses(program))) {
        let passed = if uses[id.index()].closures > 0 { Passed::Various } else { Passed::Never };
        usages[id.index()] = vec![Usage { passed, ..Usage::default() }; program.functions[id].params().len()];
    }
    let mut links = Vec::new();
    for &id in &ids {
        survey(program, id, &mut usages, &mut links);
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &id in &ids {
            for (at, usage) in usages[id.index()].iter_mut().enumerate() {
                usage.whole = usage.whole || !can_load_early(program, &program.functions[id], at, &usage.loads);
            }
        }
        for &(from, to) in links.iter().chain(links.iter().rev()) {
            let (mut outer, mut inner) =
                (usages[from.function][from.position].clone(), usages[to.function][to.position].clone());
            outer.whole |= inner.whole;
            for &load in &inner.loads {
                add(&mut outer.loads, load);
            }
            inner.fresh |= outer.fresh && !outer.whole;
            for (param, usage) in [(from, outer), (to, inner)] {
                changed |= std::mem::replace(&mut usages[param.function][param.position], usage.clone()) != usage;
            }
        }
    }
    for id in ids {
        split(program, id, &usages[id.index()]);
    }
}

fn add(loads: &mut Vec<Op>, load: Op) {
    if !loads.contains(&load) && loads.len() <= MOST_LOADS {
        loads.push(load);
    }
}

/// The block that a load is from, as the operation that would make it, and the index.
fn source(load: Op) -> Option<(Op, u32)> {
    match load {
        Op::Field(index, Mutability::Immutable) => Some((Op::Alloc(0, Mutability::Immutable), index)),
        Op::FloatField(index, Mutability::Immutable) => {
            Some((Op::Alloc(tag::DOUBLE_ARRAY, Mutability::Immutable), index))
        }
        Op::Captured(function, index) => Some((Op::Closure(function, ShapeId::UNKNOWN), index)),
        Op::Unbox(boxed) => Some((Op::Box(boxed), 0)),
        _ => None,
    }
}

fn survey(program: &Program, id: FuncId, usages: &mut [Vec<Usage>], links: &mut Vec<(Param, Param)>) {
    let function = &program.functions[id];
    let definitions = function.defining_stmts();
    let mut positions = vec![None; function.vars.len()];
    for (at, var) in function.params().iter().enumerate() {
        positions[var.index()] = Some(at);
    }
    let param = |function: FuncId, position| Param { function: function.index(), position };
    let position = |atom: Atom| positions[atom.var()?.index()];
    for block in &function.blocks {
        for (&op, args) in block.operations() {
            for (at, &arg) in args.iter().enumerate() {
                match (op, position(arg)) {
                    (Op::Call(callee, _), Some(own)) if (callee, at) == (id, own) => {}
                    (Op::Call(callee, _), own) => {
                        links.extend(own.map(|own| (param(id, own), param(callee, at))));
                        let usage = &mut usages[callee.index()][at];
                        usage.fresh |=
                            arg.var().and_then(|var| definitions[var.index()]).is_some_and(|made| made.op.allocates());
                        let same = arg.var().is_none() && [Passed::Never, Passed::Always(arg)].contains(&usage.passed);
                        usage.passed = if same { Passed::Always(arg) } else { Passed::Various };
                    }
                    (_, Some(own)) if source(op).is_some() => add(&mut usages[id.index()][own].loads, op),
                    (_, Some(own)) => usages[id.index()][own].whole = true,
                    (_, None) => {}
                }
            }
        }
        if !matches!(block.end, End::Invoke { .. }) {
            for own in block.end.operands().iter().filter_map(|&atom| position(atom)) {
                usages[id.index()][own].whole = true;
            }
        }
    }
}

/// Whether a caller may do the loads, though the function might not have got as far as them.
fn can_load_early(program: &Program, function: &Function, at: usize, loads: &[Op]) -> bool {
    let sources: Vec<(Op, u32)> = loads.iter().filter_map(|&load| source(load)).collect();
    let Some(&(maker, last)) = sources.iter().max_by_key(|source| source.1) else { return true };
    if loads.len() > MOST_LOADS || last > 32 || sources.iter().any(|source| source.0 != maker) {
        return false;
    }
    let param = function.params()[at];
    match (maker, &program.shapes[function.vars[param].shape]) {
        (Op::Closure(..), _) => true,
        // A load that the shape does not allow for is under a GADT equation that cannot hold.
        (Op::Box(wanted), &Shape::Boxed(boxed)) => wanted == boxed,
        (Op::Alloc(0, _), Shape::Tuple(parts)) => (last as usize) < parts.len(),
        (Op::Alloc(tag::DOUBLE_ARRAY, _), &Shape::Floats(count)) => last < count,
        _ => first_steps(function, &program.externals)
            .any(|stmt| source(stmt.op) == Some((maker, last)) && stmt.args[0] == param.into()),
    }
}

/// The statements that run whenever the function is called.
fn first_steps<'f>(function: &'f Function, externals: &'f [External]) -> impl Iterator<Item = &'f Stmt> {
    function.blocks[0].stmts.iter().take_while(|stmt| stmt.op.signature(externals).effect < Effect::Raises)
}

fn split(program: &mut Program, id: FuncId, usages: &[Usage]) {
    let opened = |usage: &Usage| !usage.whole && (usage.fresh || usage.loads.is_empty());
    if !usages.iter().any(|usage| opened(usage) || matches!(usage.passed, Passed::Always(_))) {
        return;
    }
    let worker_id = FuncId(program.functions.len() as u32);
    let mut wrapper = Function::wrapper_of(&program.functions[id]);
    let worker = &mut program.functions[id];
    let (mut params, mut prologue) = (Vars::new(), Vec::new());
    let (mut args, mut stmts) = (Atoms::new(), Vec::new());
    for ((param, outer), usage) in worker.params().to_vec().into_iter().zip(atoms(wrapper.params())).zip(usages) {
        let whole @ Var { rep, .. } = worker.vars[param];
        let (op, parts) = match usage.passed {
            Passed::Always(atom) => (Op::Copy(rep), smallvec![atom]),
            _ if opened(usage) => {
                let (mut maker, mut parts): (Op, Atoms) = (Op::Copy(rep), smallvec![filler(rep)]);
                for (count, &load) in usage.loads.iter().enumerate() {
                    let Some((source, index)) = source(load) else { continue };
                    let part = loaded(worker, &program.externals, param, load).unwrap_or(packing::part(
                        load,
                        whole,
                        &program.shapes,
                    ));
                    args.push(wrapper.compute(&mut stmts, load, &[outer], part));
                    params.push(worker.add_var(part));
                    parts.truncate(if count == 0 { 0 } else { parts.len() });
                    parts.resize(parts.len().max(index as usize + 1), filler(part.rep));
                    (maker, parts[index as usize]) = (source, params[params.len() - 1].into());
                }
                (maker, parts)
            }
            _ => {
                params.push(param);
                args.push(outer);
                continue;
            }
        };
        prologue.push(Stmt { results: smallvec![param], op, args: parts, site: worker.site() });
    }
    worker.blocks[0].params = params;
    worker.blocks[0].stmts.splice(0..0, prologue);
    let results = wrapper.forward(&mut stmts, worker_id, args, &worker.results, &mut program.shapes);
    (wrapper.blocks[0].stmts, wrapper.blocks[0].end) = (stmts, End::Return(results));
    let worker = std::mem::replace(worker, wrapper);
    program.add_function(worker);
}

/// The variable of a load that the function always does, whose shape so holds from the start.
fn loaded(function: &Function, externals: &[External], param: VarId, load: Op) -> Option<Var> {
    let stmt = first_steps(function, externals).find(|stmt| stmt.op == load && stmt.args[0] == param.into())?;
    Some(function.vars[stmt.results[0]]).filter(|var| var.shape != ShapeId::UNKNOWN)
}

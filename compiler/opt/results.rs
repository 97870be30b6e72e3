//! Returns numbers, tuples and options as their parts.
//!
//! As in `arguments`, the body moves to a worker and the function stays as a wrapper. A function is
//! changed only if those that it tail-calls are changed alike, so a loop of tail calls stays one.

use super::packing::{self, Packing, filler};
use crate::ir::*;
use smallvec::smallvec;

const MOST_RESULTS: u32 = 4;
/// An option is returned as its constant, or as this and its fields.
const IS_BLOCK: i64 = -1;

/// The one result of a function that is taken apart.
#[derive(Clone, Copy, PartialEq)]
struct Plan {
    position: usize,
    packing: Packing,
}

pub fn run(program: &mut Program) {
    let plans = choose(program);
    let mut workers = vec![None; plans.len()];
    let chosen: Vec<(FuncId, Plan)> =
        program.function_ids().into_iter().filter_map(|id| Some((id, plans[id.index()]?))).collect();
    for (count, (id, _)) in chosen.iter().enumerate() {
        workers[id.index()] = Some(FuncId((plans.len() + count) as u32));
    }
    let blank = program.constants.blank(packing::MOST_PARTS);
    for (id, plan) in chosen {
        let mut wrapper = Function::wrapper_of(&program.functions[id]);
        let worker = &mut program.functions[id];
        open_returns(worker, plan, blank, |callee| {
            workers[callee.index()].filter(|_| plans[callee.index()] == Some(plan))
        });
        rebuild(&mut wrapper, workers[id.index()].unwrap_or(id), &worker.results, plan, &mut program.shapes);
        let worker = std::mem::replace(worker, wrapper);
        program.add_function(worker);
    }
}

/// Each call of a known function that is not a tail call, with the variables for its results.
fn calls(function: &Function) -> impl Iterator<Item = (FuncId, &Vars)> {
    function.blocks.iter().flat_map(|block| {
        let stmts = &block.stmts[..block.stmts.len() - usize::from(block.tail_call().is_some())];
        let invoked =
            if let End::Invoke { op, next, .. } = block.end { Some((op, &function.blocks[next].params)) } else { None };
        let all = stmts.iter().map(|stmt| (stmt.op, &stmt.results)).chain(invoked);
        all.filter_map(|(op, results)| if let Op::Call(callee, _) = op { Some((callee, results)) } else { None })
    })
}

/// One result of one function.
#[derive(Clone, Copy)]
struct Outlet {
    function: usize,
    position: usize,
}

#[derive(Clone, Copy, PartialEq)]
struct Returned {
    packing: Packing,
    fresh: bool,
    /// Some caller looks inside, and some caller needs the block itself.
    opened: bool,
    kept: bool,
}

fn choose(program: &Program) -> Vec<Option<Plan>> {
    let nothing = Returned { packing: Packing::Nothing, fresh: false, opened: false, kept: false };
    let mut all: Vec<Vec<Returned>> = program.functions.iter().map(|f| vec![nothing; f.results.len()]).collect();
    let outlet = |function: FuncId, position| Outlet { function: function.index(), position };
    // From a caller's result to the callee's that it returns.
    let (mut links, mut tail_calls) = (Vec::new(), Vec::new());
    for id in program.function_ids() {
        let function = &program.functions[id];
        let definitions = function.defining_stmts();
        let mut origin = vec![None; function.vars.len()];
        for (callee, results) in calls(function) {
            for (at, var) in results.iter().enumerate() {
                origin[var.index()] = Some(outlet(callee, at));
            }
        }
        let origin = |atom: &Atom| origin[atom.var()?.index()];
        for block in &function.blocks {
            for (&op, args) in block.operations() {
                for Outlet { function: callee, position: at } in args.iter().filter_map(origin) {
                    let returned = &mut all[callee][at];
                    *(if packing::inspects(op, args) { &mut returned.opened } else { &mut returned.kept }) = true;
                }
            }
            match (&block.end, block.tail_call().map(|call| call.op)) {
                (_, Some(Op::Call(callee, _))) => {
                    tail_calls.push((id.index(), callee.index()));
                    links.extend((0..function.results.len()).map(|at| (outlet(id, at), outlet(callee, at))));
                }
                (_, Some(_)) => all[id.index()][0].packing = Packing::Anything,
                (End::Return(results), None) => {
                    for (at, result) in results.iter().enumerate() {
                        let (packing, fresh) = Packing::of(*result, function, &definitions, program);
                        match origin(result).filter(|_| packing == Packing::Anything) {
                            Some(source) => links.push((outlet(id, at), source)),
                            None => {
                                let own = &mut all[id.index()][at];
                                // Remaking a block that already exists would cost.
                                let old = !fresh && !result.is_constant() && matches!(packing, Packing::Block { .. });
                                (own.packing, own.fresh) = (
                                    if old { Packing::Anything } else { own.packing.merge(packing) },
                                    own.fresh || fresh,
                                );
                            }
                        }
                    }
                }
                (End::Jump(_, args), _) => {
                    for Outlet { function: callee, position: at } in args.iter().filter_map(origin) {
                        all[callee][at].kept = true;
                    }
                }
                _ => {}
            }
        }
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &(caller, callee) in links.iter().chain(links.iter().rev()) {
            let (outer, inner) = (all[caller.function][caller.position], all[callee.function][callee.position]);
            all[caller.function][caller.position] =
                Returned { packing: outer.packing.merge(inner.packing), fresh: outer.fresh || inner.fresh, ..outer };
            all[callee.function][callee.position].opened |= outer.opened;
            changed |= all[caller.function][caller.position] != outer || all[callee.function][callee.position] != inner;
        }
    }
    let plan = |(results, function): (&Vec<Returned>, &Function)| {
        let position = results.iter().enumerate().position(|(at, result)| match result.packing {
            _ if !result.fresh || !may_copy(function, at, result.packing) => false,
            Packing::Boxed(_) => result.opened || !result.kept || results.len() == 1,
            Packing::Block { size, .. } => {
                result.opened && !result.kept && size + results.len() as u32 <= MOST_RESULTS + 1
            }
            _ => false,
        })?;
        Some(Plan { position, packing: results[position].packing })
    };
    let mut plans: Vec<Option<Plan>> = all.iter().zip(&program.functions).map(plan).collect();
    keep_loops_alike(&mut plans, &tail_calls);
    plans
}

/// Whether the callers may be given a copy of the result at this position.
fn may_copy(function: &Function, position: usize, packing: Packing) -> bool {
    function.blocks.iter().all(|block| match &block.end {
        End::Return(results) if let Atom::Var(var) = results[position] => {
            !function.vars[var].may_be_pointer() || function.vars[var].identity.may_copy(packing.maker())
        }
        _ => true,
    })
}

fn keep_loops_alike(plans: &mut [Option<Plan>], tail_calls: &[(usize, usize)]) {
    let mut edges = vec![Vec::new(); plans.len()];
    for &(caller, callee) in tail_calls.iter() {
        edges[caller].push(callee);
    }
    for members in graph::components(&edges) {
        if members.iter().any(|&member| plans[member] != plans[members[0]]) {
            for &member in members.iter() {
                plans[member] = None;
            }
        }
    }
}

fn is_optional(packing: Packing) -> bool {
    matches!(packing, Packing::Block { optional: true, .. })
}

fn part_reps(packing: Packing) -> Vec<Rep> {
    let loaded = packing.loads().into_iter().filter_map(|load| load.signature(&[]).result);
    is_optional(packing).then_some(Rep::Value).into_iter().chain(loaded).collect()
}

fn replaced<T: Copy>(items: &[T], position: usize, parts: &[T]) -> smallvec::SmallVec<[T; 2]> {
    items[..position].iter().chain(parts).chain(&items[position + 1..]).copied().collect()
}

fn open_returns(
    function: &mut Function,
    Plan { position, packing }: Plan,
    blank: Atom,
    worker_of: impl Fn(FuncId) -> Option<FuncId>,
) {
    let reps = part_reps(packing);
    function.results = replaced(&function.results, position, &reps);
    for id in function.block_ids() {
        let End::Return(results) = function.blocks[id].end.clone() else { continue };
        if let Some(&Stmt { op: Op::Call(callee, shape), site, ref args, .. }) = function.blocks[id].tail_call()
            && let Some(worker) = worker_of(callee)
        {
            let args = args.clone();
            let results: Vars =
                function.results.clone().into_iter().map(|rep| function.add_var(Var::of(rep))).collect();
            let block = &mut function.blocks[id];
            block.end = End::Return(atoms(&results));
            block.stmts.pop();
            block.stmts.push(Stmt { results, op: Op::Call(worker, shape), args, site });
            continue;
        }
        let (whole, mut stmts) = (results[position], Vec::new());
        let mut parts: Vec<Atom> = is_optional(packing).then_some(Atom::Int(IS_BLOCK)).into_iter().collect();
        for (load, &rep) in packing.loads().into_iter().zip(&reps[parts.len()..]) {
            parts.push(function.compute(&mut stmts, load, &[whole], Var::of(rep)));
        }
        let mut end = End::Return(replaced(&results, position, &parts));
        if is_optional(packing) {
            let block = function.add_block(Block { params: Vars::new(), stmts: std::mem::take(&mut stmts), end });
            let constant: Vec<Atom> = [whole]
                .into_iter()
                .chain(reps[1..].iter().map(|&rep| if rep == Rep::Value { blank } else { filler(rep) }))
                .collect();
            let constant = function.add_block(Block::ending(End::Return(replaced(&results, position, &constant))));
            end = End::branch(function.compute(&mut stmts, Op::IsInt, &[whole], Var::IMMEDIATE), constant, block);
        }
        function.blocks[id].stmts.extend(stmts);
        function.blocks[id].end = end;
    }
    graph::sort_blocks(function);
}

fn rebuild(
    wrapper: &mut Function,
    worker: FuncId,
    reps: &[Rep],
    Plan { position, packing }: Plan,
    shapes: &mut Shapes,
) {
    let mut stmts = Vec::new();
    let given = wrapper.forward(&mut stmts, worker, atoms(wrapper.params()), reps, shapes);
    let parts = &given[position..position + part_reps(packing).len()];
    let with = |whole| {
        End::Return(given[..position].iter().chain([&whole]).chain(&given[position + parts.len()..]).copied().collect())
    };
    let mut making = Vec::new();
    let whole =
        wrapper.compute(&mut making, packing.maker(), &parts[usize::from(is_optional(packing))..], Var::of(Rep::Value));
    wrapper.blocks[0].end = if is_optional(packing) {
        if let Some(var) = parts[0].var() {
            wrapper.vars[var] = Var::IMMEDIATE;
        }
        let block = wrapper.add_block(Block { params: smallvec![], stmts: making, end: with(whole) });
        End::Switch {
            value: parts[0],
            cases: vec![(IS_BLOCK, block)],
            default: wrapper.add_block(Block::ending(with(parts[0]))),
        }
    } else {
        stmts.extend(making);
        with(whole)
    };
    wrapper.blocks[0].stmts = stmts;
}

//! Passes the handlers of checked effects as arguments, so that functions are specialised to them as to any closure.
//!
//! **Outside its own `Install`s, a function sees one handler of each effect from its start to its end.** Each `Install`
//! is undone on every way out, and a fiber starts with handlers that only pass operations to whoever resumes it. So
//! what a caller knows of a handler is true in its callee. A closure cannot be given it, and looks it up in a cell.

use super::simplify::{self, Effort};
use super::{dead_code, reach, ssa};
use crate::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

/// A bit for each effect.
type Effects = u32;

fn members(effects: Effects) -> impl Iterator<Item = u32> + Clone {
    (0..Effects::BITS).filter(move |effect| effects >> effect & 1 == 1)
}

fn effect_of(op: Op) -> Option<u32> {
    match op {
        Op::Handler(effect) | Op::Install(effect) | Op::Reinstate(effect) => Some(effect),
        _ => None,
    }
}

/// For each node of a graph, its own effects and those of all that it leads to.
fn spread(edges: &[Vec<usize>], mut effects: Vec<Effects>) -> Vec<Effects> {
    for group in graph::components(edges) {
        let all = group.iter().flat_map(|node| edges[*node].iter().chain([node])).fold(0, |all, &at| all | effects[at]);
        for node in group {
            effects[node] = all;
        }
    }
    effects
}

/// Where the program has one handler of an effect, each operation calls its code directly.
pub fn call_only_ones(program: &mut Program) {
    if !program.modes.direct_handlers {
        return;
    }
    let mut codes = FxHashMap::<u32, Option<FuncId>>::default();
    for function in
        program.functions.iter().filter(|function| function.operations().any(|(op, _)| matches!(op, Op::Install(_))))
    {
        let made = function.defining_stmts();
        for (&op, args) in function.operations() {
            let Op::Install(effect) = op else { continue };
            // Any other argument is a handler that was there before.
            let code = match args[0] {
                Atom::Const(id) if let Constant::Closure(code, _) = program.constants[id] => code,
                Atom::Var(var) if let Some(Op::Closure(code, _)) = made[var.index()].map(|stmt| stmt.op) => code,
                _ => continue,
            };
            codes.entry(effect).and_modify(|known| *known = known.filter(|&known| known == code)).or_insert(Some(code));
        }
    }
    for id in program.function_ids() {
        let [Block { stmts, .. }] = &program.functions[id].blocks[..] else { continue };
        let [Stmt { op: Op::Handler(effect), results, .. }, call @ Stmt { op: Op::Apply(_), .. }] = &stmts[..] else {
            continue;
        };
        let (handler, mut call) = (Atom::Var(results[0]), call.clone());
        let Some(&Some(code)) = codes.get(effect).filter(|_| call.args[0] == handler) else { continue };
        let captures = program.functions[code].params().len() + 1 - call.args.len();
        let (mut stmts, function) = (stmts[..1].to_vec(), &mut program.functions[id]);
        let load = |index| function.compute(&mut stmts, Op::Captured(code, index), &[handler], Var::of(Rep::Value));
        call.args = (0..captures as u32).map(load).chain(call.args[1..].iter().copied()).collect();
        stmts.push(Stmt { op: Op::Call(code, ShapeId::UNKNOWN), ..call });
        function.blocks[0].stmts = stmts;
    }
    trim(program);
}

pub fn pass_down(program: &mut Program) {
    if !program.modes.direct_handlers {
        return;
    }
    trim(program);
    let looked_up = |(&op, _): (&Op, _)| if let Op::Handler(effect) = op { 1 << effect } else { 0 };
    let own = program.functions.iter().map(|function| function.operations().fold(0, |all, op| all | looked_up(op)));
    let callees = |function: &Function| {
        let callee = |(&op, _): (&Op, _)| if let Op::Call(callee, _) = op { Some(callee) } else { None };
        function.operations().filter_map(callee).filter(|&id| !program.functions[id].once).map(FuncId::index).collect()
    };
    let needs = spread(&program.functions.iter().map(callees).collect::<Vec<_>>(), own.collect());
    let needy: Vec<FuncId> = program.function_ids().into_iter().filter(|id| needs[id.index()] != 0).collect();
    let mut workers = FxHashMap::default();
    for &id in &needy {
        if !program.functions[id].once {
            workers.insert(id, (split(program, id, needs[id.index()]), needs[id.index()]));
        }
    }
    for id in needy {
        let home = workers.get(&id).map_or(id, |&(worker, _)| worker);
        use_variables(&mut program.functions[home], needs[id.index()], &workers, &mut program.shapes);
        dead_code::run(&mut program.functions[home], &program.externals);
    }
    simplify::run(program, Effort::Full);
    trim(program);
}

/// Moves the body to a worker, and leaves a wrapper that looks the handlers up for it.
fn split(program: &mut Program, id: FuncId, needs: Effects) -> FuncId {
    let mut wrapper = Function::wrapper_of(&program.functions[id]);
    let (mut stmts, mut args) = (Vec::new(), atoms(wrapper.params()));
    for effect in members(needs) {
        args.push(wrapper.compute(&mut stmts, Op::Handler(effect), &[], Var::value(ShapeId::DATA)));
    }
    let (worker, gives) = (FuncId(program.functions.len() as u32), wrapper.results.clone());
    wrapper.blocks[0].end = End::Return(wrapper.forward(&mut stmts, worker, args, &gives, &mut program.shapes));
    wrapper.blocks[0].stmts = stmts;
    let body = std::mem::replace(&mut program.functions[id], wrapper);
    program.add_function(body)
}

/// Keeps each handler that the function needs in a variable, which starts as a new parameter unless it runs once.
fn use_variables(
    function: &mut Function,
    needs: Effects,
    workers: &FxHashMap<FuncId, (FuncId, Effects)>,
    shapes: &mut Shapes,
) {
    let variables: FxHashMap<u32, VarId> =
        members(needs).map(|effect| (effect, function.add_var(Var::value(ShapeId::DATA)))).collect();
    let site = function.site();
    for block in &mut function.blocks {
        for (op, args) in block.operations_mut() {
            let Op::Call(callee, shape) = op else { continue };
            let Some(&(worker, wanted)) = workers.get(callee) else { continue };
            let mut parts = shapes.arguments(*shape, args.len());
            args.extend(members(wanted).map(|effect| Atom::Var(variables[&effect])));
            parts.resize(args.len(), ShapeId::DATA);
            (*callee, *shape) = (worker, shapes.add(Shape::Tuple(parts)));
        }
        for mut stmt in std::mem::take(&mut block.stmts) {
            let variable = effect_of(stmt.op).and_then(|effect| variables.get(&effect).copied());
            let assigned = match (stmt.op, variable) {
                (Op::Handler(_), Some(variable)) => {
                    (stmt.op, stmt.args) = (Op::Copy(Rep::Value), smallvec![variable.into()]);
                    None
                }
                (Op::Install(_), _) => Some(stmt.args[0]),
                (Op::Reinstate(_), _) => Some(std::mem::replace(&mut stmt.args[1], Atom::UNIT)),
                _ => None,
            };
            block.stmts.push(stmt);
            if let Some((variable, value)) = variable.zip(assigned) {
                let op = Op::Copy(Rep::Value);
                block.stmts.push(Stmt { results: smallvec![variable], op, args: smallvec![value], site });
            }
        }
    }
    let entry = &mut function.blocks[0];
    for effect in members(needs) {
        let results = smallvec![variables[&effect]];
        if function.once {
            entry.stmts.insert(0, Stmt { results, op: Op::Handler(effect), args: Atoms::new(), site });
        } else {
            entry.params.extend(results);
        }
    }
    ssa::rebuild(function);
}

/// The handlers that each function may look up, and last those that any closure may.
struct Lookups(Vec<Effects>);

impl Lookups {
    fn new(program: &Program) -> Lookups {
        let unknown = program.functions.len();
        let mut lookups = Lookups(vec![0; unknown + 1]);
        let mut edges = vec![Vec::new(); unknown + 1];
        edges[unknown] =
            (0..).zip(reach::uses(program)).filter(|(_, uses)| uses.closures > 0).map(|(at, _)| at).collect();
        for (at, function) in program.functions.iter().enumerate() {
            for (&op, _) in function.operations() {
                if op.is_call() {
                    edges[at].push(op.function().map_or(unknown, FuncId::index));
                } else {
                    lookups.0[at] |= lookups.of(op, &program.externals);
                }
            }
        }
        Lookups(spread(&edges, lookups.0))
    }

    fn of(&self, op: Op, externals: &[External]) -> Effects {
        match op {
            Op::Handler(effect) => 1 << effect,
            Op::External(id) if externals[id.index()].conduct() == Conduct::SwitchesFiber => Effects::MAX,
            _ if op.is_call() => self.0[op.function().map_or(self.0.len() - 1, FuncId::index)],
            _ => 0,
        }
    }
}

/// Removes what a handler has only in case its cases perform operations, or do not resume.
fn trim(program: &mut Program) {
    drop_unseen_scopes(program);
    drop_unused_captures(program);
    for function in &mut program.functions {
        drop_unused_escapes(function);
    }
}

/// Puts `()` for a block that a closure's code never mentions, such as the handler that was there before.
fn drop_unused_captures(program: &mut Program) {
    let unused = |function: &Function| -> Vec<bool> {
        let used: FxHashSet<Atom> = function.blocks.iter().flat_map(Block::operands).collect();
        let params = function.blocks.iter().take(1).flat_map(|entry| &entry.params);
        params.map(|&param| function.vars[param].shape == ShapeId::DATA && !used.contains(&param.into())).collect()
    };
    let unused: Vec<_> = program.functions.iter().map(unused).collect();
    for (op, args) in
        program.functions.iter_mut().flat_map(|function| &mut function.blocks).flat_map(Block::operations_mut)
    {
        if let Op::Closure(code, _) = *op {
            for (arg, _) in args.iter_mut().zip(&unused[code.index()]).filter(|(_, is_unused)| **is_unused) {
                *arg = Atom::UNIT;
            }
        }
    }
}

/// Removes each `Install` whose handler nothing can look up before it is undone.
fn drop_unseen_scopes(program: &mut Program) {
    let (lookups, Program { functions, externals, .. }) = (Lookups::new(program), program);
    for function in functions {
        let mut unseen = FxHashSet::default();
        for id in function.block_ids() {
            for (at, stmt) in function.blocks[id].stmts.iter().enumerate() {
                if let Op::Install(effect) = stmt.op
                    && is_unseen(function, id, at, |op| lookups.of(op, externals) >> effect & 1 == 1)
                {
                    unseen.insert(Atom::Var(stmt.results[0]));
                }
            }
        }
        // A token that goes anywhere else has met another, as when a block has been copied.
        for block in function.blocks.iter().filter(|_| !unseen.is_empty()).collect::<Vec<_>>() {
            let others = block.stmts.iter().filter(|stmt| !matches!(stmt.op, Op::Reinstate(_)));
            for operand in others.flat_map(|stmt| &stmt.args).chain(block.end.operands()) {
                unseen.remove(operand);
            }
        }
        if unseen.is_empty() {
            continue;
        }
        for block in &mut function.blocks {
            block.stmts.retain(|stmt| match stmt.op {
                Op::Install(_) => !unseen.contains(&stmt.results[0].into()),
                Op::Reinstate(_) => !unseen.contains(&stmt.args[0]),
                _ => true,
            });
        }
        dead_code::run(function, externals);
    }
}

/// Whether no way from this `Install` to its `Reinstate` has an operation that `looks_up`.
fn is_unseen(function: &Function, start: BlockId, at: usize, looks_up: impl Fn(Op) -> bool) -> bool {
    let token = Atom::Var(function.blocks[start].stmts[at].results[0]);
    let (mut work, mut visited) = (vec![(start, at)], FxHashSet::default());
    while let Some((id, from)) = work.pop() {
        let block = &function.blocks[id];
        let undoes = |&(op, args): &(&Op, &Atoms)| matches!(op, Op::Reinstate(_)) && args[0] == token;
        match block.operations().skip(from).find(|step| undoes(step) || looks_up(*step.0)) {
            Some(step) if undoes(&step) => {}
            Some(_) => return false,
            None => work
                .extend(block.end.successors().into_iter().filter(|&next| visited.insert(next)).map(|next| (next, 0))),
        }
    }
    true
}

/// A new block that is only ever compared is no other value. Such is the escape of a handler whose cases all resume.
fn drop_unused_escapes(function: &mut Function) {
    let is_comparison = |stmt: &Stmt| stmt.op == Op::Compare(Num::Int, Test::Eq) && stmt.args[0] != stmt.args[1];
    let stmts = || function.blocks.iter().flat_map(|block| &block.stmts);
    let made = stmts().filter(|stmt| stmt.op == Op::Alloc(0, Mutability::Mutable));
    let mut unused: FxHashSet<Atom> = made.map(|stmt| stmt.results[0].into()).collect();
    let uses = stmts().filter(|stmt| !is_comparison(stmt)).flat_map(|stmt| &stmt.args);
    for operand in uses.chain(function.blocks.iter().flat_map(|block| block.end.operands())) {
        unused.remove(operand);
    }
    for stmt in function.blocks.iter_mut().flat_map(|block| &mut block.stmts) {
        if is_comparison(stmt) && stmt.args.iter().any(|arg| unused.contains(arg)) {
            (stmt.op, stmt.args) = (Op::Copy(Rep::Value), smallvec![Atom::bool(false)]);
        }
    }
}

/// Gives each effect a static cell for its innermost handler.
pub fn keep_in_cells(program: &mut Program) {
    if !program.modes.direct_handlers {
        return;
    }
    trim(program);
    let mut cells = FxHashMap::default();
    for block in program.functions.iter_mut().flat_map(|function| &mut function.blocks) {
        for stmt in std::mem::take(&mut block.stmts) {
            let Some(effect) = effect_of(stmt.op) else {
                block.stmts.push(stmt);
                continue;
            };
            let cell = *cells.entry(effect).or_insert_with(|| program.constants.cell(0, vec![Atom::UNIT]));
            let Stmt { results, args, site, .. } = stmt;
            if !results.is_empty() {
                block.stmts.push(Stmt { results, op: Op::Field(0, Mutability::Mutable), args: smallvec![cell], site });
            }
            if let Some(&value) = args.first() {
                block.stmts.push(Stmt {
                    results: Vars::new(),
                    op: Op::SetField(0),
                    args: smallvec![cell, value],
                    site,
                });
            }
        }
    }
}

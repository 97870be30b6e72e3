//! Removes from a function what nothing needs: statements, and parameters of join points.
//!
//! Also finds the parameters that only ever hold one atom, and those that only hold immediates.

use crate::ir::*;

/// Leaves the blocks sorted. Tells whether a parameter was found to hold one atom.
pub fn run(function: &mut Function, externals: &[External]) -> bool {
    graph::tidy(function);
    let replaced = replace_constant_params(function);
    let needed = find_needed(function, externals);
    let kept: Vec<Vec<bool>> =
        function.blocks.iter().map(|block| block.params.iter().map(|var| needed[var.index()]).collect()).collect();
    let mut is_join = vec![false; kept.len()];
    for block in &mut function.blocks {
        block.stmts.retain(|stmt| matters(stmt, externals) || stmt.results.iter().any(|var| needed[var.index()]));
        if let End::Jump(target, args) = &mut block.end {
            let mut keep = kept[target.index()].iter();
            args.retain(|_| keep.next() == Some(&true));
            is_join[target.index()] = true;
        }
    }
    for (block, _) in function.blocks.iter_mut().zip(is_join).filter(|&(_, is_join)| is_join) {
        block.params.retain(|var| needed[var.index()]);
    }
    graph::tidy(function);
    find_immediates(function);
    replaced
}

pub fn matters(stmt: &Stmt, externals: &[External]) -> bool {
    stmt.op.signature(externals).effect >= Effect::Writes
}

/// An atom that a jump passes to a parameter of a join point.
#[derive(Clone, Copy)]
pub struct Passed {
    pub param: VarId,
    pub source: Atom,
}

pub fn flows(function: &Function) -> Vec<Passed> {
    let mut all = Vec::new();
    for block in &function.blocks {
        if let End::Jump(target, args) = &block.end {
            all.extend(
                function.blocks[*target].params.iter().zip(args).map(|(&param, &source)| Passed { param, source }),
            );
        }
    }
    all
}

fn replace_constant_params(function: &mut Function) -> bool {
    let mut flows = flows(function);
    let mut position = vec![0; function.vars.len()];
    for (at, var) in function.blocks.iter().flat_map(|block| &block.params).enumerate() {
        position[var.index()] = at;
    }
    flows.sort_by_key(|flow| position[flow.param.index()]);
    // A parameter starts unknown, and ends as another atom or as itself.
    let mut value: Vec<Option<Atom>> = (0..function.vars.len() as u32).map(|var| Some(VarId(var).into())).collect();
    for flow in flows.iter() {
        value[flow.param.index()] = None;
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for group in flows.chunk_by(|a, b| a.param == b.param) {
            let param = group[0].param;
            if value[param.index()] == Some(param.into()) {
                continue;
            }
            let others = group.iter().filter(|flow| flow.source != param.into());
            let mut sources =
                others.filter_map(|flow| flow.source.var().map_or(Some(flow.source), |var| value[var.index()]));
            let merged =
                sources.next().map(|first| if sources.all(|other| other == first) { first } else { param.into() });
            changed |= std::mem::replace(&mut value[param.index()], merged) != merged;
        }
    }
    let mut replaced = false;
    for atom in function.blocks.iter_mut().flat_map(Block::operands_mut) {
        if let Some(known) = atom.var().and_then(|var| value[var.index()]) {
            replaced |= std::mem::replace(atom, known) != known;
        }
    }
    replaced
}

fn find_needed(function: &Function, externals: &[External]) -> Vec<bool> {
    let mut flows = flows(function);
    flows.sort_unstable_by_key(|flow| flow.param);
    let definitions = function.defining_stmts();
    let mut work: Vec<Atom> = Vec::new();
    for block in &function.blocks {
        work.extend(block.stmts.iter().filter(|stmt| matters(stmt, externals)).flat_map(|stmt| &stmt.args));
        if !matches!(block.end, End::Jump(..)) {
            work.extend(block.end.operands());
        }
    }
    work.extend(endless_loops(function).into_iter().flat_map(|head| atoms(&function.blocks[head].params)));
    let mut needed = vec![false; function.vars.len()];
    while let Some(atom) = work.pop() {
        let Some(var) = atom.var().filter(|var| !std::mem::replace(&mut needed[var.index()], true)) else { continue };
        match definitions[var.index()] {
            Some(stmt) => work.extend(&stmt.args),
            None => {
                let passed = flows[flows.partition_point(|flow| flow.param < var)..].iter();
                work.extend(passed.take_while(|flow| flow.param == var).map(|flow| flow.source));
            }
        }
    }
    needed
}

/// The heads of loops that only an exception can end. What they carry is kept even if nothing reads
/// it, since running out of memory may be that exception.
fn endless_loops(function: &Function) -> Vec<BlockId> {
    if !graph::has_loop(function) {
        return Vec::new();
    }
    let loops = graph::Loops::new(function);
    let raises = graph::doomed(function);
    let mut endless: Vec<bool> = function.block_ids().map(|id| loops.is_head(id)).collect();
    for id in function.block_ids().filter(|&id| matches!(function.blocks[id].end, End::Switch { .. })) {
        for next in function.blocks[id].end.successors().into_iter().filter(|next| !raises[next.index()]) {
            for head in loops.around(id).take_while(|&head| !loops.contains(head, next)) {
                endless[head.index()] = false;
            }
        }
    }
    function.block_ids().filter(|id| endless[id.index()]).collect()
}

fn find_immediates(function: &mut Function) {
    let mut flows = flows(function);
    flows.retain(|flow| function.vars[flow.param].may_be_pointer());
    let mut immediate: Vec<bool> = function.vars.iter().map(|var| !var.may_be_pointer()).collect();
    for flow in flows.iter() {
        immediate[flow.param.index()] = true;
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &Passed { param, source } in &flows {
            if !source.var().map_or(matches!(source, Atom::Int(_)), |var| immediate[var.index()]) {
                changed |= std::mem::take(&mut immediate[param.index()]);
            }
        }
    }
    for Passed { param, .. } in flows.into_iter().filter(|flow| immediate[flow.param.index()]) {
        function.vars[param] = Var::IMMEDIATE;
    }
}

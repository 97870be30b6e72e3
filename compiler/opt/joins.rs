//! Passes numbers and small blocks to a join point as their parts, so loops keep them in registers.
//!
//! The block is made again at the join point. The simplifier cancels that against the loads, and
//! `sink` moves what is left to where it is needed.

use super::dead_code::{Passed, flows};
use super::packing::{self, Packing};
use crate::ir::*;
use smallvec::smallvec;

pub fn run(function: &mut Function, program: &Program) -> bool {
    let packings = choose(function, program);
    if packings.iter().all(Option::is_none) {
        return false;
    }
    let mut blocks = std::mem::take(&mut function.blocks);
    let params: Vec<Vars> = blocks.iter().map(|block| block.params.clone()).collect();
    for block in &mut blocks {
        let mut remade = Vec::new();
        for param in std::mem::take(&mut block.params) {
            let Some(packing) = packings[param.index()] else {
                block.params.push(param);
                continue;
            };
            let whole = function.vars[param];
            let parts: Vars = packing
                .loads()
                .into_iter()
                .map(|load| function.add_var(packing::part(load, whole, &program.shapes)))
                .collect();
            remade.push(Stmt {
                results: smallvec![param],
                op: packing.maker(),
                args: atoms(&parts),
                site: function.site(),
            });
            block.params.extend(parts);
        }
        block.stmts.splice(0..0, remade);
        let End::Jump(target, args) = &mut block.end else { continue };
        for (param, arg) in params[target.index()].iter().zip(std::mem::take(args)) {
            let Some(packing) = packings[param.index()] else {
                args.push(arg);
                continue;
            };
            for load in packing.loads() {
                let part = packing::part(load, Var::value(function.shape(arg)), &program.shapes);
                args.push(function.compute(&mut block.stmts, load, &[arg], part));
            }
        }
    }
    function.blocks = blocks;
    true
}

fn choose(function: &Function, program: &Program) -> Vec<Option<Packing>> {
    let mut flows = flows(function);
    flows.retain(|flow| function.vars[flow.param].may_be_pointer());
    let definitions = function.defining_stmts();
    // For each parameter: its packing, and whether any value that reaches it is newly allocated.
    let mut found: Vec<Option<(Packing, bool)>> = vec![None; function.vars.len()];
    for flow in flows.iter() {
        found[flow.param.index()] = Some((Packing::Nothing, false));
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &Passed { param, source } in &flows {
            let (packing, fresh) = match source.var().and_then(|var| found[var.index()]) {
                Some(known) if known.0 != Packing::Anything => known,
                _ => Packing::of(source, function, &definitions, program),
            };
            // Where the type is a number, a jump that passes anything else is under an impossible GADT case.
            let packing = match program.shapes[function.vars[param].shape] {
                Shape::Boxed(boxed) => Packing::Boxed(boxed),
                _ => packing,
            };
            let merged = found[param.index()].map(|old| (old.0.merge(packing), old.1 || fresh));
            changed |= std::mem::replace(&mut found[param.index()], merged) != merged;
        }
    }
    let mut chosen: Vec<Option<Packing>> = (found.into_iter().zip(&function.vars))
        .map(|(found, param)| match found {
            Some((packing, _)) if !param.identity.may_copy(packing.maker()) => None,
            Some((packing @ (Packing::Boxed(_) | Packing::Block { optional: false, .. }), true)) => Some(packing),
            _ => None,
        })
        .collect();
    if chosen.iter().any(Option::is_some) {
        drop_escaping(function, &mut chosen);
    }
    chosen
}

/// A block is not worth taking apart if it is needed whole as often as the join point is reached.
/// Nor is a number that nothing unboxes.
fn drop_escaping(function: &Function, chosen: &mut [Option<Packing>]) {
    let loops = graph::Loops::new(function);
    let mut home = vec![None; function.vars.len()];
    for id in function.block_ids() {
        for param in &function.blocks[id].params {
            home[param.index()] = loops.innermost(id);
        }
    }
    let mut opened = vec![false; function.vars.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for id in function.block_ids() {
            let block = &function.blocks[id];
            let mut whole: Vec<Atom> = Vec::new();
            let mut open = |atom: Atom| {
                if let Some(var) = atom.var() {
                    opened[var.index()] = true;
                }
            };
            for stmt in &block.stmts {
                if packing::inspects(stmt.op, &stmt.args) { open(stmt.args[0]) } else { whole.extend(&stmt.args) }
            }
            match &block.end {
                End::Jump(target, args) => {
                    for (param, &arg) in function.blocks[*target].params.iter().zip(args) {
                        if chosen[param.index()].is_some() { open(arg) } else { whole.push(arg) }
                    }
                }
                end => whole.extend(end.operands()),
            }
            for var in whole.into_iter().filter_map(Atom::var) {
                let as_often = home[var.index()].is_none_or(|head| loops.contains(head, id));
                if as_often && matches!(chosen[var.index()], Some(Packing::Block { .. })) {
                    chosen[var.index()] = None;
                    changed = true;
                }
            }
        }
    }
    for (at, packing) in chosen.iter_mut().enumerate() {
        *packing = packing.filter(|_| opened[at] || home[at].is_some());
    }
}

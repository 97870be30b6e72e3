//! Restores single assignment after a pass has given some variables several definitions.

use crate::ir::*;
use rustc_hash::FxHashMap;

/// Each join point gets a parameter for every such variable that is live there. `dead_code` then
/// removes those that turn out to be the same on all paths.
pub fn rebuild(function: &mut Function) {
    graph::sort_blocks(function);
    let mut definitions = vec![0u32; function.vars.len()];
    for var in function.blocks.iter().flat_map(Block::definitions) {
        definitions[var.index()] += 1;
    }
    let repeated = |var: VarId| definitions[var.index()] > 1;
    let live = graph::live_on_entry(function, repeated);
    let sources = graph::predecessors(function);
    let mut inherited: Vec<FxHashMap<VarId, VarId>> = vec![FxHashMap::default(); live.len()];
    let mut blocks = std::mem::take(&mut function.blocks);
    for (at, block) in blocks.iter_mut().enumerate() {
        let mut names = std::mem::take(&mut inherited[at]);
        if sources[at].len() > 1 {
            block.params.extend(live[at].iter().copied());
        }
        let mut define = |vars: &mut Vars, names: &mut FxHashMap<VarId, VarId>| {
            for var in vars.iter_mut().filter(|var| repeated(**var)) {
                let fresh = function.add_var(function.vars[*var]);
                names.insert(std::mem::replace(var, fresh), fresh);
            }
        };
        let rename = |atoms: &mut [Atom], names: &FxHashMap<VarId, VarId>| {
            for atom in atoms {
                *atom = atom.var().and_then(|var| names.get(&var)).map_or(*atom, |&name| name.into());
            }
        };
        define(&mut block.params, &mut names);
        for stmt in &mut block.stmts {
            rename(&mut stmt.args, &names);
            define(&mut stmt.results, &mut names);
        }
        for next in block.end.successors() {
            let live = &live[next.index()];
            match &mut block.end {
                End::Jump(_, args) if sources[next.index()].len() > 1 => args.extend(atoms(live)),
                _ => inherited[next.index()] = live.iter().map(|var| (*var, names[var])).collect(),
            }
        }
        rename(block.end.operands_mut(), &names);
    }
    function.blocks = blocks;
}

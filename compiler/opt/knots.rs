//! Keeps the identity of a recursive closure where the program could see it.
//!
//! Inside its own group a closure is made anew from the captures at each use, which lets the simplifier see through it.
//! Where such a copy could be told from the original, the group gets a block that holds its closures, and reads them.

use super::flow::{self, Facts, Trust, View};
use crate::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

/// A function's place in a recursive group.
#[derive(Clone, Copy)]
struct Member {
    group: usize,
    index: u32,
}

pub fn run(program: &mut Program) {
    let groups = std::mem::take(&mut program.recursive_groups);
    let mut members: FxHashMap<FuncId, Member> = FxHashMap::default();
    for (group, functions) in groups.iter().enumerate() {
        members.extend(functions.iter().zip(0..).map(|(&id, index)| (id, Member { group, index })));
    }
    let escaping: FxHashMap<FuncId, FxHashSet<VarId>> = (members.iter())
        .map(|(&id, member)| (id, escaping_copies(&program.functions[id], &groups[member.group])))
        .collect();
    if escaping.values().all(FxHashSet::is_empty) {
        return;
    }
    let flow = flow::analyse(program, Trust::Nothing);
    let is_seen = |id: &FuncId| {
        escaping[id].iter().any(|&var| flow.of(View::Whole, *id, var).intersects(Facts::TELLS_CLOSURES_APART))
    };
    let tied: Vec<bool> = groups.iter().map(|functions| functions.iter().any(is_seen)).collect();
    members.retain(|_, member| tied[member.group]);
    for id in program.function_ids().into_iter().filter(|_| !members.is_empty()) {
        let function = &mut program.functions[id];
        // Each group's block: the function's own comes as its first parameter.
        let mut knots: FxHashMap<usize, Atom> = FxHashMap::default();
        if let Some(own) = members.get(&id) {
            let knot = function.add_var(Var::value(ShapeId::DATA));
            function.blocks[0].params.insert(0, knot);
            knots.insert(own.group, knot.into());
        }
        for at in function.block_ids() {
            let mut stmts = Vec::new();
            for mut stmt in std::mem::take(&mut function.blocks[at].stmts) {
                let (Op::Closure(target, shape), Some(&Member { group, index })) =
                    (stmt.op, stmt.op.function().and_then(|target| members.get(&target)))
                else {
                    stmts.push(stmt);
                    continue;
                };
                let knot = *knots.entry(group).or_insert_with(|| {
                    let empty = vec![Atom::UNIT; groups[group].len()];
                    function.compute(&mut stmts, Op::Alloc(0, Mutability::Mutable), &empty, Var::value(ShapeId::DATA))
                });
                let (closure, is_copy) = (stmt.results[0], members.get(&id).is_some_and(|own| own.group == group));
                if is_copy && escaping[&id].contains(&closure) {
                    stmts.push(Stmt { op: Op::Field(index, Mutability::Mutable), args: smallvec![knot], ..stmt });
                    continue;
                }
                let captured = [vec![ShapeId::DATA], program.shapes.arguments(shape, stmt.args.len())].concat();
                stmt.op = Op::Closure(target, program.shapes.add(Shape::Tuple(captured)));
                stmt.args.insert(0, knot);
                let (args, site) = (smallvec![knot, closure.into()], stmt.site);
                stmts.push(stmt);
                if !is_copy {
                    stmts.push(Stmt { results: Vars::new(), op: Op::SetField(index), args, site });
                }
            }
            function.blocks[at].stmts = stmts;
        }
    }
}

/// The closures of its own group that a function makes, and does more with than apply.
fn escaping_copies(function: &Function, group: &[FuncId]) -> FxHashSet<VarId> {
    let made = function.blocks.iter().flat_map(|block| &block.stmts);
    let made = made.filter(|stmt| matches!(stmt.op, Op::Closure(target, _) if group.contains(&target)));
    let mut copies: FxHashSet<VarId> = made.map(|stmt| stmt.results[0]).collect();
    // Each use has a copy of its own.
    for (_, args) in function.operations().filter(|(op, _)| matches!(op, Op::Apply(_))) {
        if let Atom::Var(applied) = args[0] {
            copies.remove(&applied);
        }
    }
    copies
}

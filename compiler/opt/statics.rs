//! Gives a fixed address to a mutable block that is made once and kept in a global, such as a
//! top-level `ref`. Reading it is then one load.

use super::packing::filler;
use crate::ir::*;
use rustc_hash::FxHashSet;
use smallvec::smallvec;

pub fn run(program: &mut Program) {
    let Program { functions, constants, .. } = program;
    for function in functions.iter_mut().filter(|function| function.once && !function.blocks.is_empty()) {
        let stored = function.operations().filter(|(op, _)| matches!(op, Op::SetGlobal(_)));
        let kept: FxHashSet<Atom> = stored.map(|(_, args)| args[0]).collect();
        let loops = graph::Loops::new(function);
        for id in function.block_ids().filter(|&id| loops.innermost(id).is_none()) {
            for stmt in std::mem::take(&mut function.blocks[id].stmts) {
                let (Op::Alloc(tag, Mutability::Mutable), true) =
                    (stmt.op, stmt.results.iter().any(|&var| kept.contains(&var.into())))
                else {
                    function.blocks[id].stmts.push(stmt);
                    continue;
                };
                let first =
                    stmt.args.iter().map(|&arg| if arg.is_constant() { arg } else { filler(function.rep(arg)) });
                let cell = constants.cell(tag, first.collect());
                let stmts = &mut function.blocks[id].stmts;
                for (index, &arg) in (0..).zip(&stmt.args).filter(|field| !field.1.is_constant()) {
                    let op = if tag == tag::DOUBLE_ARRAY { Op::SetFloatField(index) } else { Op::SetField(index) };
                    stmts.push(Stmt { results: Vars::new(), op, args: smallvec![cell, arg], site: stmt.site });
                }
                stmts.push(Stmt { op: Op::Copy(Rep::Value), args: smallvec![cell], ..stmt });
            }
        }
    }
}

//! Asks only whether two strings are equal where their order is tested for nothing but zero, as in `Hashtbl` and `List.mem`.

use crate::ir::*;
use smallvec::smallvec;

pub fn run(program: &mut Program) {
    let orders = |external: &External| external.name.as_str() == "mlc_string_compare";
    let is_order: Vec<bool> = program.externals.iter().map(orders).collect();
    let is_order = |op: Op| matches!(op, Op::External(id) if is_order.get(id.index()) == Some(&true));
    for id in program.function_ids() {
        if !program.functions[id].operations().any(|(&op, _)| is_order(op)) {
            continue;
        }
        let equal = program.runtime_function("mlc_string_equal", 2, true);
        let function = &mut program.functions[id];
        let needs_sign = find_signs_needed(function);
        for at in function.block_ids() {
            let mut stmts = Vec::new();
            for mut stmt in std::mem::take(&mut function.blocks[at].stmts) {
                if is_order(stmt.op) && !needs_sign[stmt.results[0].index()] {
                    let is_equal = function.compute(&mut stmts, equal, &stmt.args, Var::IMMEDIATE);
                    (stmt.op, stmt.args) = (Op::Compare(Num::Int, Test::Eq), smallvec![is_equal, Atom::Int(0)]);
                }
                stmts.push(stmt);
            }
            function.blocks[at].stmts = stmts;
        }
    }
}

/// For each variable, whether it has a use that could tell one number from another, neither being zero.
fn find_signs_needed(function: &Function) -> Vec<bool> {
    let mut needed = vec![false; function.vars.len()];
    for block in &function.blocks {
        let tests_zero = |stmt: &&Stmt| {
            matches!((stmt.op, &*stmt.args), (Op::Compare(Num::Int, Test::Eq | Test::Ne), [_, Atom::Int(0)]))
        };
        let ending = match &block.end {
            End::Switch { cases, .. } if matches!(**cases, [(0, _)]) => &[],
            end => end.operands(),
        };
        let operands = block.stmts.iter().filter(|stmt| !tests_zero(stmt)).flat_map(|stmt| &stmt.args).chain(ending);
        for var in operands.filter_map(|atom| atom.var()) {
            needed[var.index()] = true;
        }
    }
    needed
}

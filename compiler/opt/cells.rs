//! Turns a mutable block that never escapes, such as a local `ref`, into variables.

use super::ssa;
use crate::ir::*;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

const MOST_FIELDS: usize = 16;

/// The field that an operation reads or writes in its first argument.
fn field(op: Op) -> Option<(usize, Rep)> {
    match op {
        Op::Field(index, _) | Op::SetField(index) => Some((index as usize, Rep::Value)),
        Op::FloatField(index, _) | Op::SetFloatField(index) => Some((index as usize, Rep::Float)),
        _ => None,
    }
}

pub fn run(function: &mut Function) -> bool {
    let stmts = || function.blocks.iter().flat_map(|block| &block.stmts);
    // For each field, a variable that can hold it. `dead_code` finds those that only hold immediates.
    let mut cells: FxHashMap<VarId, Vec<Var>> = stmts()
        .filter(|stmt| matches!(stmt.op, Op::Alloc(_, Mutability::Mutable)) && stmt.args.len() <= MOST_FIELDS)
        .map(|stmt| (stmt.results[0], stmt.args.iter().map(|&arg| Var::of(function.rep(arg))).collect()))
        .collect();
    if cells.is_empty() {
        return false;
    }
    for stmt in stmts() {
        for (at, var) in stmt.args.iter().enumerate().filter_map(|(at, arg)| Some((at, arg.var()?))) {
            let Some(fields) = cells.get_mut(&var) else { continue };
            match field(stmt.op).filter(|&(index, rep)| at == 0 && fields.get(index).is_some_and(|f| f.rep == rep)) {
                Some((index, _)) => {
                    if let Some(&loaded) = stmt.results.first() {
                        fields[index].identity = function.vars[loaded].identity;
                    }
                }
                None => _ = cells.remove(&var),
            }
        }
    }
    for var in function.blocks.iter().flat_map(|block| block.end.operands()).filter_map(|atom| atom.var()) {
        cells.remove(&var);
    }
    if cells.is_empty() {
        return false;
    }
    let mut variable = |&var: &Var| (function.add_var(var), var.rep);
    let cells: FxHashMap<VarId, Vec<(VarId, Rep)>> =
        cells.iter().map(|(&cell, fields)| (cell, fields.iter().map(&mut variable).collect())).collect();
    for block in &mut function.blocks {
        for stmt in std::mem::take(&mut block.stmts) {
            let copy = |to, rep, from| Stmt {
                results: smallvec![to],
                op: Op::Copy(rep),
                args: smallvec![from],
                site: stmt.site,
            };
            let accessed = field(stmt.op).and_then(|(index, _)| Some(cells.get(&stmt.args[0].var()?)?[index]));
            match (accessed, stmt.results.first()) {
                (Some((var, rep)), Some(&result)) => block.stmts.push(copy(result, rep, var.into())),
                (Some((var, rep)), None) => block.stmts.push(copy(var, rep, stmt.args[1])),
                (None, Some(result)) if cells.contains_key(result) => {
                    block
                        .stmts
                        .extend(cells[result].iter().zip(&stmt.args).map(|(&(var, rep), &arg)| copy(var, rep, arg)));
                }
                (None, _) => block.stmts.push(stmt),
            }
        }
    }
    ssa::rebuild(function);
    true
}

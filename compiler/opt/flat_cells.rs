//! Keeps the number of a top-level `ref` in the cell itself, so that storing one allocates nothing.

use super::reach;
use crate::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

pub fn run(program: &mut Program) {
    let cells = choose(program);
    let Program { functions, constants, .. } = program;
    let mut flatten = |id: ConstId| {
        let first = constants[id].parts()[0];
        let bits = if let Atom::Const(first) = first
            && let Constant::Boxed(_, bits) = constants[first]
        {
            bits
        } else {
            0
        };
        constants.cell(tag::DOUBLE_ARRAY, vec![Atom::Float(bits as u64)])
    };
    let flat: FxHashMap<Atom, (Atom, Boxed)> =
        cells.into_iter().map(|(id, boxed)| (Atom::Const(id), (flatten(id), boxed))).collect();
    for function in functions.iter_mut().filter(|_| !flat.is_empty()) {
        for id in function.block_ids() {
            let mut stmts = Vec::new();
            for mut stmt in std::mem::take(&mut function.blocks[id].stmts) {
                if let Some(&(cell, boxed)) = stmt.args.first().and_then(|arg| flat.get(arg)) {
                    let mut compute = |op, arg, rep| function.compute(&mut stmts, op, &[arg], Var::of(rep));
                    let is_float = boxed == Boxed::Float;
                    (stmt.op, stmt.args) = if let Some(&stored) = stmt.args.get(1) {
                        let number = compute(Op::Unbox(boxed), stored, boxed.num().rep());
                        let bits = if is_float { number } else { compute(Op::BitsToFloat, number, Rep::Float) };
                        (Op::SetFloatField(0), smallvec![cell, bits])
                    } else {
                        let bits = compute(Op::FloatField(0, Mutability::Mutable), cell, Rep::Float);
                        (
                            Op::Box(boxed),
                            smallvec![if is_float { bits } else { compute(Op::FloatToBits, bits, Rep::Word) }],
                        )
                    };
                }
                stmts.push(stmt);
            }
            function.blocks[id].stmts = stmts;
        }
    }
}

/// The cells of one field that nothing holds or passes on, and that are only ever given numbers of one kind.
fn choose(program: &Program) -> Vec<(ConstId, Boxed)> {
    let number = |atom: Atom, function: &Function| match (atom, &program.shapes[function.shape(atom)]) {
        (Atom::Const(id), _) => {
            if let Constant::Boxed(boxed, _) = program.constants[id] {
                Some(boxed)
            } else {
                None
            }
        }
        (_, &Shape::Boxed(boxed)) => Some(boxed),
        _ => None,
    };
    let live = reach::constants(program);
    let is_cell = |&&id: &&ConstId| matches!(&program.constants[id], Constant::Cell(_, 0, fields) if fields.len() == 1);
    // Until it is set, a cell that is made at run time holds `()`.
    let first_kind = |cell: Atom| match cell {
        Atom::Const(id)
            if let &[first] = program.constants[id].parts()
                && first != Atom::UNIT =>
        {
            Some(Some(number(first, &program.functions[program.entry])?))
        }
        _ => Some(None),
    };
    let mut kinds: FxHashMap<Atom, Option<Boxed>> =
        live.iter().filter(is_cell).filter_map(|&id| Some((Atom::Const(id), first_kind(Atom::Const(id))?))).collect();
    let (mut loads, mut stored_into) = (Vec::new(), FxHashSet::default());
    let mut others: Vec<Atom> = live.iter().flat_map(|&id| program.constants[id].parts()).copied().collect();
    for function in &program.functions {
        for block in &function.blocks {
            others.extend(block.end.operands());
            for stmt in &block.stmts {
                let stored = stmt.args.get(1).and_then(|&stored| number(stored, function));
                match (stmt.op, stmt.args.first().and_then(|cell| kinds.get_mut(cell))) {
                    (Op::Field(0, _), Some(_)) => loads.push((stmt.args[0], function.vars[stmt.results[0]])),
                    (Op::SetField(0), Some(kind)) if stored.is_some() && kind.or(stored) == stored => {
                        *kind = stored;
                        stored_into.insert(stmt.args[0]);
                    }
                    _ => others.extend(stmt.args.iter().filter(|arg| arg.is_constant())),
                }
            }
        }
    }
    for (cell, loaded) in loads {
        // Where the `()` is a value of the program's, a load has no number's shape.
        let is_number = |boxed| program.shapes[loaded.shape] == Shape::Boxed(boxed) || first_kind(cell) != Some(None);
        if kinds[&cell].is_some_and(|boxed| !is_number(boxed) || !loaded.identity.may_copy(Op::Box(boxed))) {
            others.push(cell);
        }
    }
    for atom in others {
        kinds.remove(&atom);
    }
    kinds.retain(|cell, _| stored_into.contains(cell));
    live.into_iter().filter_map(|id| Some((id, (*kinds.get(&Atom::Const(id))?)?))).collect()
}

//! Sends a jump straight to the case that its arguments will choose.
//!
//! This is "case of known constructor" across a join point: it is what removes the `Some` that an
//! inlined function returns and its caller matches.

use super::constant_fold::{evaluate, inspect};
use super::ssa;
use crate::ir::*;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// How many statements one jump may copy, and how many blocks it may pass.
const MOST_COPIED: usize = 10;
const MOST_BLOCKS: usize = 12;

struct Shortcut {
    from: BlockId,
    stmts: Vec<Stmt>,
    to: BlockId,
}

pub fn run(function: &mut Function, program: &Program) -> bool {
    let mut is_head = vec![false; function.blocks.len()];
    for id in function.block_ids() {
        for next in function.blocks[id].end.successors().iter() {
            is_head[next.index()] |= *next <= id;
        }
    }
    let walker = Walker { function, program, definitions: function.defining_stmts(), is_head };
    let shortcuts: Vec<Shortcut> = function.block_ids().filter_map(|from| walker.shortcut(from)).collect();
    if shortcuts.is_empty() {
        return false;
    }
    for Shortcut { from, stmts, to } in &shortcuts {
        function.blocks[*from].stmts.extend_from_slice(stmts);
        function.blocks[*from].end = End::Jump(*to, Atoms::new());
    }
    // Each case that is now jumped to becomes a join point, so its switch needs an edge of its own.
    let mut edges = FxHashMap::default();
    for Shortcut { to, .. } in shortcuts {
        edges.entry(to).or_insert_with(|| function.add_block(Block::ending(End::Jump(to, Atoms::new()))));
    }
    for block in function.blocks.iter_mut().filter(|block| matches!(block.end, End::Switch { .. })) {
        block.end.retarget(|target| edges.get(&target).copied().unwrap_or(target));
    }
    ssa::rebuild(function);
    true
}

struct Walker<'a> {
    function: &'a Function,
    program: &'a Program,
    definitions: Vec<Option<&'a Stmt>>,
    /// Passing the head of a loop would give the loop a second entry.
    is_head: Vec<bool>,
}

impl Walker<'_> {
    fn shortcut(&self, from: BlockId) -> Option<Shortcut> {
        let mut end = &self.function.blocks[from].end;
        if !matches!(end, End::Jump(_, args) if !args.is_empty()) {
            return None;
        }
        let (mut known, mut stmts, mut copied, mut best) = (Vec::new(), Vec::new(), 0, None);
        let look_up = |known: &[(VarId, Atom)], atom: Atom| {
            known.iter().rfind(|entry| atom == entry.0.into()).map_or(atom, |entry| entry.1)
        };
        for _ in 0..MOST_BLOCKS {
            let next = match end {
                End::Jump(target, args) if !self.is_head[target.index()] => {
                    for (&param, &arg) in self.function.blocks[*target].params.iter().zip(args) {
                        known.push((param, look_up(&known, arg)));
                        let op = Op::Copy(self.function.vars[param].rep);
                        stmts.push(Stmt {
                            results: smallvec![param],
                            op,
                            args: smallvec![arg],
                            site: self.function.site(),
                        });
                    }
                    *target
                }
                End::Switch { value, cases, default } => {
                    let chosen = match look_up(&known, *value) {
                        Atom::Int(value) => cases.iter().find(|case| case.0 == value).map_or(*default, |case| case.1),
                        other if self.is_block(other) => *default,
                        _ => break,
                    };
                    best = Some((stmts.len(), chosen));
                    chosen
                }
                _ => break,
            };
            let block = &self.function.blocks[next];
            copied += block.stmts.len();
            if copied > MOST_COPIED || block.stmts.iter().any(|stmt| stmt.op.is_call()) {
                break;
            }
            for stmt in &block.stmts {
                let args: Atoms = stmt.args.iter().map(|&arg| look_up(&known, arg)).collect();
                known.extend(self.result(stmt.op, &args).map(|result| (stmt.results[0], result)));
                stmts.push(stmt.clone());
            }
            end = &block.end;
        }
        let (count, to) = best?;
        stmts.truncate(count);
        Some(Shortcut { from, stmts, to })
    }

    fn is_block(&self, atom: Atom) -> bool {
        self.result(Op::IsInt, &[atom]) == Some(Atom::bool(false))
    }

    fn result(&self, op: Op, args: &[Atom]) -> Option<Atom> {
        evaluate(&self.program.constants, op, args).or_else(|| match (op, args) {
            (Op::Compare(Num::Int, test @ (Test::Eq | Test::Ne)), &[block, Atom::Int(_)]) => {
                self.is_block(block).then(|| Atom::bool(test == Test::Ne))
            }
            (Op::IsInt, &[atom]) if self.function.shape(atom) == ShapeId::IMMEDIATE => Some(Atom::bool(true)),
            (_, [Atom::Var(var)]) => self.definitions[var.index()].and_then(|made| inspect(op, (made.op, &made.args))),
            _ => None,
        })
    }
}

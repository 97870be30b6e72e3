//! Checks the IR's rules: scopes, representations, and the form of edges.

use super::graph::{self, Dominators};
use super::*;

/// The first fault, with the function that has it.
pub fn program(program: &Program) -> Result<(), String> {
    for id in program.function_ids() {
        let mut function = program.functions[id].clone();
        graph::sort_blocks(&mut function);
        Checker { program, function: &function }
            .run()
            .map_err(|fault| format!("{fault}, in\n{}", print::function(program, id, &function)))?;
    }
    Ok(())
}

struct Checker<'a> {
    program: &'a Program,
    function: &'a Function,
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

impl Checker<'_> {
    fn run(&self) -> Result<(), String> {
        let function = self.function;
        let (dominators, sources) = (Dominators::new(function), graph::predecessors(function));
        ensure(sources[0].is_empty(), || "the entry is a target".into())?;
        let mut home: Vec<Option<BlockId>> = vec![None; function.vars.len()];
        for id in function.block_ids() {
            let block = &function.blocks[id];
            let mut step = |used: &[Atom], defined: &[VarId]| {
                for var in used.iter().filter_map(|atom| atom.var()) {
                    let visible = home[var.index()].is_some_and(|home| dominators.dominates(home, id));
                    ensure(visible, || format!("v{} is not in scope in b{}", var.0, id.0))?;
                }
                defined.iter().try_for_each(|var| {
                    ensure(home[var.index()].replace(id).is_none(), || format!("v{} is defined twice", var.0))
                })
            };
            step(&[], &block.params)?;
            for stmt in &block.stmts {
                step(&stmt.args, &stmt.results)?;
                self.operation(stmt.op, &stmt.args, &stmt.results)?;
            }
            step(block.end.operands(), &[])?;
            for next in block.end.successors() {
                let sound = match block.end {
                    End::Jump(..) => next > id || dominators.dominates(next, id),
                    _ => sources[next.index()].len() == 1,
                };
                ensure(sound, || format!("the edge from b{} to b{} is malformed", id.0, next.0))?;
            }
            ensure(self.end(&block.end)?, || format!("the end of b{} has the wrong operands", id.0))?;
        }
        Ok(())
    }

    fn reps(&self, atoms: &[Atom]) -> Vec<Rep> {
        atoms.iter().map(|&atom| self.function.rep(atom)).collect()
    }

    fn end(&self, end: &End) -> Result<bool, String> {
        let takes = |block: BlockId| self.reps(&atoms(&self.function.blocks[block].params));
        let given = self.reps(end.operands());
        Ok(match end {
            End::Return(_) => given == *self.function.results,
            End::Raise(_) => given == [Rep::Value],
            End::Jump(target, _) => given == takes(*target),
            End::Switch { .. } => given == [Rep::Value] && end.successors().iter().all(|&next| takes(next).is_empty()),
            End::Invoke { op, args, next, handler, .. } => {
                self.operation(*op, args, &self.function.blocks[*next].params)?;
                takes(*handler) == [Rep::Value]
            }
            End::Unreachable => true,
        })
    }

    fn operation(&self, op: Op, args: &[Atom], results: &[VarId]) -> Result<(), String> {
        let signature = op.signature(&self.program.externals);
        let given = self.reps(args);
        let mut gives: Vec<Rep> = signature.result.into_iter().collect();
        let params = |callee: &Function| callee.params().iter().map(|&var| callee.vars[var].rep).collect::<Vec<_>>();
        let fits = match op {
            Op::Call(callee, _) => {
                gives = self.program.functions[callee].results.to_vec();
                given == params(&self.program.functions[callee])
            }
            Op::Closure(callee, _) => {
                let params = params(&self.program.functions[callee]);
                given.len() < params.len() && params.iter().chain(&given).all(|&rep| rep == Rep::Value)
            }
            Op::External(id) => self.program.externals[id].params.iter().map(|param| param.rep()).eq(given),
            Op::Alloc(tag::DOUBLE_ARRAY, _) => given.iter().all(|&rep| rep == Rep::Float),
            Op::Apply(_) => given.len() > 1 && given.iter().all(|&rep| rep == Rep::Value),
            Op::Enter | Op::Alloc(tag::CLOSURE, _) => {
                given[0] == Rep::Word && given[1..].iter().all(|&rep| rep == Rep::Value)
            }
            Op::Alloc(..) | Op::MakeArray(_) => given.iter().all(|&rep| rep == Rep::Value),
            Op::Load(_) | Op::LoadItem(_) => given[1..] == [Rep::Value],
            Op::Store(width) | Op::StoreItem(width) => given[1..] == [Rep::Value, width.rep()],
            Op::Select(rep) => given == [Rep::Value, rep, rep],
            _ => signature.params == Some(&given),
        };
        ensure(fits && gives == self.reps(&atoms(results)), || format!("{op:?} has the wrong operands {args:?}"))
    }
}

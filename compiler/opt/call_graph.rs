//! Which function calls which, once closures have been converted.

use super::reach;
use crate::ir::*;

/// A node is a function's index. One more, the last, stands for every closure.
pub struct CallGraph {
    pub all: Vec<Vec<usize>>,
    pub tail: Vec<Vec<usize>>,
    pub nested: Vec<Vec<usize>>,
}

impl CallGraph {
    pub fn new(program: &Program) -> CallGraph {
        let unknown = program.functions.len();
        let (mut tail, mut nested) = (vec![Vec::new(); unknown + 1], vec![Vec::new(); unknown + 1]);
        let constants = reach::constants(program);
        let operands = program.functions.iter().flat_map(|function| &function.blocks).flat_map(Block::operands);
        for atom in constants.iter().flat_map(|&id| program.constants[id].parts().iter().copied()).chain(operands) {
            if let Atom::Code(id) = atom {
                tail[unknown].push(id.index());
            }
        }
        for (at, function) in program.functions.iter().enumerate() {
            for block in &function.blocks {
                let mut callees: Vec<usize> =
                    block.operations().filter_map(|(&op, _)| CallGraph::callee(program, op)).collect();
                tail[at].extend(block.tail_call().and_then(|_| callees.pop()));
                nested[at].extend(callees);
            }
        }
        CallGraph { all: tail.iter().zip(&nested).map(|(a, b)| [a.as_slice(), b].concat()).collect(), tail, nested }
    }

    /// A stub may call any closure.
    pub fn callee(program: &Program, op: Op) -> Option<usize> {
        let is_stub = matches!(op, Op::External(id) if program.externals[id].is_stub);
        (op.is_call() || is_stub).then(|| op.function().map_or(program.functions.len(), FuncId::index))
    }

    /// For each node, whether one of these leads to it.
    pub fn reachable(&self, from: Vec<usize>) -> Vec<bool> {
        search(&self.all, from)
    }

    /// For each node, whether it leads to one of these.
    pub fn reaching(&self, to: Vec<usize>) -> Vec<bool> {
        let mut callers = vec![Vec::new(); self.all.len()];
        for (caller, callees) in self.all.iter().enumerate() {
            for &callee in callees {
                callers[callee].push(caller);
            }
        }
        search(&callers, to)
    }
}

/// The nodes of the functions that have such an operation.
pub fn performers(program: &Program, is_wanted: impl Fn(Op) -> bool) -> Vec<usize> {
    let performs = |&at: &usize| program.functions[at].operations().any(|(&op, _)| is_wanted(op));
    (0..program.functions.len()).filter(performs).collect()
}

fn search(edges: &[Vec<usize>], mut work: Vec<usize>) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    while let Some(node) = work.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            work.extend(&edges[node]);
        }
    }
    seen
}

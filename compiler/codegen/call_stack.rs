//! Lets `Printexc.get_callstack` see the calls that are under way.
//!
//! During a call from which the stack may be read, the caller's root frame holds a mark with the call's site. The
//! runtime finds the marks by walking the frames as the collector does, so nothing unwinds.

use super::function::Generator;
use crate::ir::*;
use crate::opt::call_graph::{self, CallGraph};

/// Stands for the mark among a function's roots.
const MARK: VarId = VarId(u32::MAX);

/// For each node of the call graph, whether the stack may be read while it runs. Empty if it never is.
#[derive(Default)]
pub struct Observers(Vec<bool>);

fn reads(program: &Program, op: Op) -> bool {
    matches!(op, Op::External(id) if program.externals[id].service() == Some(Service::ReadsCalls))
}

/// Whether other code may run meanwhile, which the call graph does not show: a handler, a callback or another fiber.
fn gives_way(program: &Program, op: Op) -> bool {
    let conduct = if let Op::External(id) = op { Some(program.externals[id].conduct()) } else { None };
    op == Op::Poll || matches!(conduct, Some(Conduct::CallsBack | Conduct::SwitchesFiber))
}

impl Observers {
    pub fn new(program: &Program, calls: &CallGraph) -> Observers {
        let readers = call_graph::performers(program, |op| reads(program, op));
        if readers.is_empty() {
            return Observers::default();
        }
        let observers = calls.reaching(readers.clone());
        match observers[program.functions.len()] {
            false if !program.externals.iter().any(|external| external.needs() == Some(Facility::Fibers)) => {
                Observers(observers)
            }
            _ => Observers(
                calls.reaching([readers, call_graph::performers(program, |op| gives_way(program, op))].concat()),
            ),
        }
    }

    pub fn watch(&self, program: &Program, op: Op) -> bool {
        let observes = |node: usize| self.0.get(node).is_some_and(|&observes| observes);
        reads(program, op)
            || CallGraph::callee(program, op).is_some_and(observes)
            || (gives_way(program, op) && !self.0.is_empty())
    }
}

impl<'c> Generator<'_, 'c> {
    /// Publishes the roots for the present operation, with its mark if it needs one.
    pub fn publish_roots_for_call(&mut self) -> super::llvm::Word<'c> {
        if let Some(number) = self.call_site {
            self.roots.registers.insert(MARK, self.batch.call_mark(number));
        }
        let link = self.publish_roots();
        self.roots.forget(MARK);
        link
    }
}

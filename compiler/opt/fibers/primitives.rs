//! What `runtime-c/control/fiber.c` does elsewhere. A fiber is a cell that holds a list of frames, the innermost first.

use super::writer::Writer;
use super::{FRAME, INNER, RAISED, RETURNED};
use crate::ir::*;
use crate::source::{Span, Symbol};
use rustc_hash::FxHashMap;

pub struct Primitives {
    /// The first field of a suspension, and of no exception.
    pub mark: Atom,
    pub yield_function: FuncId,
    /// A cell that tells whether a fiber is running.
    on_fiber: Atom,
    /// The function that stands for each operation.
    replacements: FxHashMap<Op, FuncId>,
}

const YIELD: &str = "mlc_fiber_yield";

pub fn is_yield(op: Op, externals: &[External]) -> bool {
    matches!(op, Op::External(id) if externals[id.index()].name.as_str() == YIELD)
}

fn define(program: &mut Program, name: &str, params: &[Rep], body: impl FnOnce(&mut Writer, &[Atom])) -> FuncId {
    let mut function = Function::new(Symbol::new(name), Span::default());
    let (mut writer, params) = Writer::begin(&mut function, params.iter().map(|&rep| Var::of(rep)));
    body(&mut writer, &params);
    graph::sort_blocks(&mut function);
    program.add_function(function)
}

impl Primitives {
    pub fn new(program: &mut Program) -> Primitives {
        let [mark, on_fiber] = [(); 2].map(|()| program.constants.cell(0, vec![Atom::bool(false)]));
        let yield_function = define(program, "fiber_yield", &[Rep::Value; 2], |out, params| {
            let is_on_fiber = out.value(Op::Field(0, Mutability::Mutable), &[on_fiber]);
            let outside = out.if_same(is_on_fiber, Atom::bool(true));
            let suspension = out.tuple(&[mark, params[0], Atom::UNIT]);
            out.end(End::Raise(suspension));
            out.at = outside;
            out.give(params[1]);
        });
        Primitives { mark, yield_function, on_fiber, replacements: FxHashMap::default() }
    }

    pub fn replace_in(&mut self, program: &mut Program, id: FuncId, is_on_fiber: bool) {
        let has_stubs = program.externals.iter().any(|external| external.name.as_str() == "mlc_set_applier");
        let mut blocks = std::mem::take(&mut program.functions[id].blocks);
        for (op, _) in blocks.iter_mut().flat_map(Block::operations_mut) {
            let external = if let Op::External(id) = *op { Some(program.externals[id].clone()) } else { None };
            let is_own = external.as_ref().is_some_and(|external| external.needs() == Some(Facility::Fibers));
            let may_call_back = |external: &External| external.calls_back || (has_stubs && !external.noalloc);
            if !is_own && !(is_on_fiber && (*op == Op::Poll || external.as_ref().is_some_and(may_call_back))) {
                continue;
            }
            let replacement = self.replacements.get(op).copied().unwrap_or_else(|| {
                match external.as_ref().map(|external| external.name.as_str()) {
                    Some(YIELD) => self.yield_function,
                    Some("mlc_fiber_create") => create(program),
                    Some("mlc_fiber_resume") => self.resume(program),
                    Some("mlc_fiber_release") => {
                        define(program, "fiber_release", &[Rep::Value], |out, _| out.give(Atom::UNIT))
                    }
                    Some("mlc_fiber_calls") => {
                        let none = program.constants.add(Constant::Block(0, Vec::new()));
                        define(program, "fiber_calls", &[Rep::Value; 2], |out, _| out.give(none))
                    }
                    _ => self.outside(program, *op, external.as_ref()),
                }
            });
            self.replacements.insert(*op, replacement);
            *op = Op::Call(replacement, ShapeId::UNKNOWN);
        }
        program.functions[id].blocks = blocks;
    }

    fn resume(&self, program: &mut Program) -> FuncId {
        define(program, "fiber_resume", &[Rep::Value; 2], |out, params| {
            let (fiber, passed) = (params[0], params[1]);
            let ((run, state), (gather, saving)) = (out.block(&[Rep::Value; 3]), out.block(&[Rep::Value; 2]));
            let was_on_fiber = out.exchange(self.on_fiber, Atom::bool(true));
            let frames = out.exchange(fiber, Atom::UNIT);
            out.jump(run, &[frames, Atom::Int(RETURNED), passed]);

            // The body ends by yielding, so the frames run out only if it had no room for its last answer.
            out.at = run;
            let has_frames = out.if_same(state[0], Atom::UNIT);
            out.store(self.on_fiber, was_on_fiber);
            out.end(End::Raise(state[2]));
            out.at = has_frames;
            let (frame, rest) = (out.field(state[0], 0), out.field(state[0], 1));
            let operands = out.entering(frame, &state[1..]);
            let (results, handler, exception) = out.invoke(Op::Enter, &operands, &[Rep::Value]);
            out.jump(run, &[rest, Atom::Int(RETURNED), results[0]]);
            out.at = handler;
            let first = out.field(exception, 0);
            let is_exception = out.if_same(first, self.mark);
            out.jump(gather, &[exception, rest]);
            out.at = is_exception;
            out.jump(run, &[rest, Atom::Int(RAISED), exception]);

            out.at = gather;
            let (held, inner) = (out.field(saving[0], FRAME), out.field(saving[0], INNER));
            let has_more = out.if_same(inner, Atom::UNIT);
            out.store(fiber, saving[1]);
            out.store(self.on_fiber, was_on_fiber);
            out.give(held);
            out.at = has_more;
            let frames = out.tuple(&[held, saving[1]]);
            out.jump(gather, &[inner, frames]);
        })
    }

    /// Performs an operation that may run closures, which then see no fiber.
    fn outside(&self, program: &mut Program, op: Op, external: Option<&External>) -> FuncId {
        let params: Vec<Rep> = external.iter().flat_map(|external| &external.params).map(|kind| kind.rep()).collect();
        let gives: Vec<Rep> = external.iter().map(|external| external.result.rep()).collect();
        define(program, "fiber_outside", &params, |out, args| {
            out.function.results = gives.as_slice().into();
            let was_on_fiber = out.exchange(self.on_fiber, Atom::bool(false));
            let (results, handler, exception) = out.invoke(op, args, &gives);
            out.store(self.on_fiber, was_on_fiber);
            out.end(End::Return(results));
            out.at = handler;
            out.store(self.on_fiber, was_on_fiber);
            out.end(End::Raise(exception));
        })
    }
}

fn create(program: &mut Program) -> FuncId {
    let start = define(program, "fiber_start", &[Rep::Value; 3], |out, params| {
        let body = out.captured(params[0], 0, Rep::Value);
        let operands = out.entering(body, &[Atom::UNIT]);
        let result = out.value(Op::Enter, &operands);
        out.give(result);
    });
    define(program, "fiber_create", &[Rep::Value], |out, body| {
        let frame = out.frame(start, body);
        let frames = out.tuple(&[frame, Atom::UNIT]);
        let fiber = out.value(Op::Alloc(0, Mutability::Mutable), &[frames]);
        out.give(fiber);
    })
}

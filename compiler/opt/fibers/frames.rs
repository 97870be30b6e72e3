//! Makes a function save its frame when a suspension passes, and makes the code that takes such a frame up again.
//!
//! That code is a second copy of the function, cut into *parts* that tail-call one another. A part starts after a call
//! that may yield, at the head of a loop round such a call, or where two parts meet. So no block is copied twice.

use super::RETURNED;
use super::writer::Writer;
use crate::ir::*;
use crate::source::Symbol;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A call that may yield.
struct Pause {
    /// Where a suspension is caught.
    saving: BlockId,
    suspension: Atom,
    /// Where the results go, and where an exception does if it stays in the function.
    returned: BlockId,
    raised: Option<BlockId>,
}

pub fn make_resumable(program: &mut Program, id: FuncId, mark: Atom, yields: impl Fn(Op) -> bool) {
    let mut function = program.functions[id].clone();
    let mut pauses = Vec::new();
    for block in function.block_ids() {
        split_at_calls(&mut function, block, mark, &yields, &mut pauses);
    }
    if pauses.is_empty() {
        return;
    }
    let order = graph::reverse_postorder(&function);
    let position: FxHashMap<BlockId, BlockId> = order.into_iter().zip((0..).map(BlockId)).collect();
    graph::sort_blocks(&mut function);
    pauses.retain(|pause| position.contains_key(&pause.saving));
    for pause in &mut pauses {
        for block in [&mut pause.saving, &mut pause.returned].into_iter().chain(&mut pause.raised) {
            *block = position[block];
        }
    }
    let (live, owners) = (graph::live_on_entry(&function, |_| true), owners(&function, &pauses));
    let mut owned = BTreeMap::<BlockId, Vec<BlockId>>::new();
    for (block, owner) in function.block_ids().zip(owners) {
        if let Some(owner) = owner {
            owned.entry(owner).or_default().push(block);
        }
    }
    let parts = owned.keys().map(|&head| (head, program.add_function(blank(&function)))).collect();
    let cut = Cut { live, parts };
    for pause in &pauses {
        let heads = [pause.returned].into_iter().chain(pause.raised);
        let mut saved: Vec<VarId> = heads.flat_map(|head| &cut.live[head.index()]).copied().collect();
        saved.sort_unstable();
        saved.dedup();
        let code = program.add_function(cut.frame_code(&function, pause, &saved));
        let mut out = Writer { function: &mut function, at: pause.saving };
        let frame = out.frame(code, &atoms(&saved));
        let longer = out.tuple(&[mark, frame, pause.suspension]);
        out.end(End::Raise(longer));
    }
    for (head, blocks) in &owned {
        program.functions[cut.parts[head]] = cut.part(&function, blocks);
    }
    program.functions[id] = function;
}

fn blank(original: &Function) -> Function {
    let name = Symbol::new(&format!("{}.resumed", original.name));
    Function {
        results: original.results.clone(),
        is_exit_code: original.is_exit_code,
        ..Function::new(name, original.span)
    }
}

/// Puts each call of the block that may yield under a handler for suspensions. A tail call needs no frame.
fn split_at_calls(
    function: &mut Function,
    id: BlockId,
    mark: Atom,
    yields: impl Fn(Op) -> bool,
    pauses: &mut Vec<Pause>,
) {
    if let End::Invoke { op, args, site, next, handler } = function.blocks[id].end.clone()
        && yields(op)
    {
        pauses.push(pause(function, id, mark, (op, args, site), next, Some(handler)));
    }
    let block = &function.blocks[id];
    let ordinary = block.stmts.len() - usize::from(block.tail_call().is_some());
    for at in (0..ordinary).rev() {
        if yields(function.blocks[id].stmts[at].op) {
            let block = &mut function.blocks[id];
            let (stmts, end) = (block.stmts.split_off(at + 1), std::mem::take(&mut block.end));
            let Stmt { results, op, args, site } = block.stmts.remove(at);
            let rest = function.add_block(Block { params: results, stmts, end });
            pauses.push(pause(function, id, mark, (op, args, site), rest, None));
        }
    }
}

/// Ends the block with the call.
fn pause(
    function: &mut Function,
    at: BlockId,
    mark: Atom,
    (op, args, site): (Op, Atoms, Site),
    returned: BlockId,
    raised: Option<BlockId>,
) -> Pause {
    let gives: Vec<Rep> = function.blocks[returned].params.iter().map(|&var| function.vars[var].rep).collect();
    let mut out = Writer { function, at };
    let ((next, results), (handler, caught)) = (out.block(&gives), out.block(&[Rep::Value]));
    out.end(End::Invoke { op, args, site, next, handler });
    out.at = next;
    out.jump(returned, &results);
    out.at = handler;
    let first = out.field(caught[0], 0);
    let is_exception = out.if_same(first, mark);
    let saving = std::mem::replace(&mut out.at, is_exception);
    out.end(raised.map_or(End::Raise(caught[0]), |raised| End::Jump(raised, caught.clone())));
    Pause { saving, suspension: caught[0], returned, raised }
}

/// For each block that can run after a pause, the first block of its part.
fn owners(function: &Function, pauses: &[Pause]) -> Vec<Option<BlockId>> {
    let (loops, sources) = (graph::Loops::new(function), graph::predecessors(function));
    let mut owners = vec![None; function.blocks.len()];
    for start in pauses.iter().flat_map(|pause| [pause.returned].into_iter().chain(pause.raised)) {
        for head in loops.around(start).chain([start]) {
            owners[head.index()] = Some(head);
        }
    }
    for id in function.block_ids() {
        let earlier = sources[id.index()].iter().filter(|&&source| source < id);
        let inherited = earlier.filter_map(|source| owners[source.index()]).reduce(|a, b| if a == b { a } else { id });
        owners[id.index()] = owners[id.index()].or(inherited);
    }
    owners
}

struct Cut {
    live: Vec<Vec<VarId>>,
    /// By their first blocks. Each takes what is live there, and then that block's parameters.
    parts: FxHashMap<BlockId, FuncId>,
}

impl Cut {
    /// `blocks` are in order, so its head is the first.
    fn part(&self, whole: &Function, blocks: &[BlockId]) -> Function {
        let mut part = blank(whole);
        let position: FxHashMap<BlockId, BlockId> = blocks.iter().copied().zip((0..).map(BlockId)).collect();
        part.blocks = blocks.iter().map(|&id| whole.blocks[id].clone()).collect();
        part.blocks[0].params.insert_from_slice(0, &self.live[blocks[0].index()]);
        let mut leaving = Vec::new();
        for (block, id) in part.blocks.iter_mut().zip((0..).map(BlockId)) {
            match &mut block.end {
                End::Jump(target, args) if let Some(&callee) = self.parts.get(target) => {
                    args.insert_from_slice(0, &atoms(&self.live[target.index()]));
                    leaving.push((id, callee));
                }
                end => end.retarget(|target| position[&target]),
            }
        }
        let mut names = FxHashMap::default();
        let mut rename = |var: &mut VarId| {
            *var = *names.entry(*var).or_insert_with(|| {
                part.vars.push(whole.vars[*var]);
                VarId(part.vars.len() as u32 - 1)
            })
        };
        for block in &mut part.blocks {
            for var in block.params.iter_mut().chain(block.stmts.iter_mut().flat_map(|stmt| &mut stmt.results)) {
                rename(var);
            }
            for operand in block.operands_mut() {
                if let Atom::Var(var) = operand {
                    rename(var);
                }
            }
        }
        for (at, callee) in leaving {
            let args: Atoms = part.blocks[at].end.operands().into();
            let mut out = Writer { function: &mut part, at };
            let results =
                out.emit(Op::Call(callee, ShapeId::UNKNOWN), &args, whole.results.iter().map(|&rep| Var::of(rep)));
            out.end(End::Return(results));
        }
        graph::sort_blocks(&mut part);
        part
    }

    /// The code of a frame. Results go from frame to frame as one value, so a suspension need not stop here.
    fn frame_code(&self, whole: &Function, pause: &Pause, saved: &[VarId]) -> Function {
        let mut code = Function { results: [Rep::Value][..].into(), ..blank(whole) };
        let (mut out, params) = Writer::begin(&mut code, [Var::of(Rep::Value); 3]);
        let (frame, outcome, passed) = (params[0], params[1], params[2]);
        let go_on = |out: &mut Writer, head: BlockId, given: &[Atom]| {
            let load = |var: &VarId| {
                out.captured(frame, saved.partition_point(|other| other < var) as u32, whole.vars[*var].rep)
            };
            let args: Atoms = self.live[head.index()].iter().map(load).chain(given.iter().copied()).collect();
            let gives = whole.results.iter().map(|&rep| Var::of(rep));
            let results = out.emit(Op::Call(self.parts[&head], ShapeId::UNKNOWN), &args, gives);
            let results: Atoms = results.into_iter().map(|result| out.boxed(result)).collect();
            let packed = match results[..] {
                [] => Atom::UNIT,
                [only] => only,
                _ => out.tuple(&results),
            };
            out.give(packed);
        };
        let has_raised = out.if_same(outcome, Atom::Int(RETURNED));
        let wanted = &whole.blocks[pause.returned].params;
        let unpack = |(index, &var): (u32, &VarId)| {
            let value = if wanted.len() == 1 { passed } else { out.field(passed, index) };
            out.unboxed(value, whole.vars[var].rep)
        };
        let results: Atoms = (0..).zip(wanted).map(unpack).collect();
        go_on(&mut out, pause.returned, &results);
        out.at = has_raised;
        match pause.raised {
            Some(handler) => go_on(&mut out, handler, &[passed]),
            None => out.end(End::Raise(passed)),
        }
        code
    }
}

//! Makes the shapes true, as `ir/shape.rs` defines that, by forgetting the type of every value that a cast can reach.
//!
//! Such a block may also be stored into under another type, so its stores are fenced off from the loads around them,
//! and its fields are no longer immutable. A function that only some callers give such values is copied for the others.
//! The casts themselves then go.

use super::flow::{self, Facts, Flow, Trust, View};
use crate::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The fields that are stored into, of any block that a cast reaches.
#[derive(Default)]
struct Written {
    all: bool,
    fields: FxHashSet<u32>,
}

struct Settler<'a> {
    program: &'a mut Program,
    flow: Flow,
    written: Written,
    /// For a function that some caller's cast reaches, its body as lowered, and its copy for the other callers.
    exposed: FxHashMap<FuncId, Function>,
    copies: FxHashMap<FuncId, FuncId>,
    work: Vec<(FuncId, View)>,
}

pub fn run(program: &mut Program) {
    if program.functions.iter().flat_map(Function::operations).any(|(op, _)| *op == Op::Cast) {
        settle(program);
    }
    for function in &mut program.functions {
        remove_markers(function);
    }
}

fn settle(program: &mut Program) {
    let (flow, ids) = (flow::analyse(program, Trust::Nothing), program.function_ids());
    for (global, id) in program.globals.iter_mut().zip((0..).map(GlobalId)) {
        global.shape = weakened(&mut program.shapes, global.shape, flow.of_global(id));
    }
    let is_exposed = |&id: &FuncId| {
        let added = |var| flow.of(View::Whole, id, var) - flow.of(View::Own, id, var);
        (0..program.functions[id].vars.len() as u32).any(|var| added(VarId(var)).intersects(REACHED))
    };
    let exposed = ids.iter().copied().filter(is_exposed).map(|id| (id, program.functions[id].clone())).collect();
    let (written, work) = (Written::find(program, &flow), ids.into_iter().map(|id| (id, View::Whole)).collect());
    let mut settler = Settler { program, flow, written, exposed, copies: FxHashMap::default(), work };
    while let Some((id, view)) = settler.work.pop() {
        let (home, mut function) = match view {
            View::Whole => (id, settler.program.functions[id].clone()),
            View::Own => (settler.copies[&id], settler.exposed[&id].clone()),
        };
        settler.choose_callees(id, view, &mut function);
        settler.weaken(id, view, &mut function);
        settler.program.functions[home] = function;
    }
}

const REACHED: Facts = Facts::CAST.union(Facts::HOLDS_CAST);

fn weakened(shapes: &mut Shapes, shape: ShapeId, facts: Facts) -> ShapeId {
    if facts.contains(Facts::CAST) {
        ShapeId::UNKNOWN
    } else if facts.contains(Facts::HOLDS_CAST) {
        shapes.map_parts(shape, |_, _| ShapeId::UNKNOWN)
    } else {
        shape
    }
}

impl Written {
    fn find(program: &Program, flow: &Flow) -> Written {
        let mut written = Written::default();
        for id in program.function_ids() {
            let is_cast =
                |atom: &Atom| atom.var().is_some_and(|var| flow.of(View::Whole, id, var).contains(Facts::CAST));
            for (&op, args) in program.functions[id].operations() {
                match op {
                    Op::SetField(index) | Op::SetFloatField(index) if is_cast(&args[0]) => {
                        written.fields.insert(index);
                    }
                    // C may store too, as `Array.blit` does.
                    Op::External(external) if program.externals[external].passage != Passage::Reads => {
                        written.all |= args.iter().any(is_cast);
                    }
                    _ => written.all |= op.stores() && is_cast(&args[0]),
                }
            }
        }
        written
    }

    fn has(&self, index: u32) -> bool {
        self.all || self.fields.contains(&index)
    }
}

impl Settler<'_> {
    /// Sends each use that brings no cast with it to the copy of the callee that expects none.
    fn choose_callees(&mut self, id: FuncId, view: View, function: &mut Function) {
        let mut operations: Vec<_> = function.blocks.iter_mut().flat_map(Block::operations_mut).collect();
        for mention in self.flow.mentions(id) {
            let Some(callee) = self.exposed.get(&mention.callee) else { continue };
            if !self.flow.is_clean(view, mention) {
                continue;
            }
            let copy = *self.copies.entry(mention.callee).or_insert_with(|| {
                self.work.push((mention.callee, View::Own));
                self.program.add_function(Function::new(callee.name, callee.span))
            });
            match (&mut operations[mention.operation], mention.operand) {
                ((_, args), Some((at, _))) => {
                    args[at] = self.program.constants.add(Constant::Closure(copy, Vec::new()))
                }
                ((Op::Call(callee, _) | Op::Closure(callee, _), _), None) => *callee = copy,
                _ => unreachable!("no other operation names a function"),
            }
        }
    }

    fn weaken(&mut self, id: FuncId, view: View, function: &mut Function) {
        let facts = |atom: &Atom| atom.var().map_or(Facts::empty(), |var| self.flow.of(view, id, var));
        let shapes = &mut self.program.shapes;
        for (var, number) in function.vars.iter_mut().zip((0..).map(VarId)) {
            var.shape = weakened(shapes, var.shape, facts(&number.into()));
        }
        for block in &mut function.blocks {
            if let End::Invoke { op, args, .. } = &mut block.end {
                *op = distrusting(*op, args.iter().map(facts).collect(), shapes);
            }
            for mut stmt in std::mem::take(&mut block.stmts) {
                let made = atoms(&stmt.results);
                stmt.op = distrusting(stmt.op, stmt.args.iter().chain(&made).map(facts).collect(), shapes);
                let subject = if stmt.op.allocates() { made.first() } else { stmt.args.first() };
                let is_cast = subject.is_some_and(|subject| facts(subject).contains(Facts::CAST));
                match &mut stmt.op {
                    Op::Field(index, mutability) | Op::FloatField(index, mutability)
                        if is_cast && self.written.has(*index) =>
                    {
                        *mutability = Mutability::Mutable
                    }
                    Op::Alloc(_, mutability)
                        if is_cast && (0..stmt.args.len() as u32).any(|at| self.written.has(at)) =>
                    {
                        *mutability = Mutability::Mutable
                    }
                    _ => {}
                }
                if is_cast && stmt.op.stores() {
                    let fence = Stmt { results: Vars::new(), op: Op::Fence, args: Atoms::new(), site: stmt.site };
                    block.stmts.extend([fence.clone(), stmt, fence]);
                } else {
                    block.stmts.push(stmt);
                }
            }
        }
    }
}

/// An operation whose operands and result have these facts. It keeps what `ocamlopt` too would take from the type.
fn distrusting(mut op: Op, facts: Facts, shapes: &Shapes) -> Op {
    match &mut op {
        _ if !facts.intersects(REACHED) => {}
        Op::MakeArray(shape) | Op::ArrayGet(shape) | Op::ArraySet(shape) if *shape != ShapeId::FLOAT => {
            *shape = if shapes.may_be_float(*shape) { ShapeId::UNKNOWN } else { ShapeId::DATA }
        }
        Op::Structural(_, shape) if matches!(shapes[*shape], Shape::Immediate | Shape::Boxed(_) | Shape::String) => {}
        Op::Structural(_, shape) | Op::Hash(shape) => *shape = ShapeId::UNKNOWN,
        _ => {}
    }
    op
}

/// Leaves no copy behind, so that a cast of a call is a tail call where the call alone would be.
fn remove_markers(function: &mut Function) {
    if !function.operations().any(|(op, _)| matches!(op, Op::Cast | Op::Equation)) {
        return;
    }
    let mut originals: FxHashMap<Atom, Atom> = FxHashMap::default();
    for block in &mut function.blocks {
        let rename = |originals: &FxHashMap<Atom, Atom>, atoms: &mut [Atom]| {
            for atom in atoms {
                *atom = originals.get(atom).copied().unwrap_or(*atom);
            }
        };
        block.stmts.retain_mut(|stmt| {
            rename(&originals, &mut stmt.args);
            if stmt.op == Op::Cast {
                originals.insert(stmt.results[0].into(), stmt.args[0]);
            }
            !matches!(stmt.op, Op::Cast | Op::Equation)
        });
        rename(&originals, block.end.operands_mut());
    }
    graph::tidy(function);
}

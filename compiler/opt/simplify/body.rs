//! Writes a function anew, block by block, knowing how each value so far was made.

use super::specialise::Key;
use super::types::{self, Substitution, Unbound};
use super::{Content, Simplifier};
use crate::ir::graph::{Dominators, Loops};
use crate::ir::*;
use crate::opt::constant_fold::{Made, made_as};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

pub struct Rewriter<'a, 'p> {
    pub world: &'a mut Simplifier<'p>,
    pub id: FuncId,
    pub out: Function,
    /// None where nothing can reach.
    pub current: Option<BlockId>,
    pub site: Site,
    pub in_loop: bool,
    /// The functions whose bodies are being copied in.
    pub inlining: Vec<FuncId>,
    /// Whether this is the function's first rewriting, and how much more inlining may add to it.
    pub first: bool,
    pub room: &'a mut usize,
    made: Vec<Option<(Op, Atoms)>>,
    available: FxHashMap<(Memo, Atoms), Sightings>,
    dominators: Dominators,
    joins: Vec<Join>,
    handler: Option<usize>,
}

/// What is remembered of some atoms.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Memo {
    /// The result of a pure operation on them, or that a check of them has passed.
    Result(Op),
    /// The constant that a switch has shown the atom to be.
    Constant,
    /// A global that holds the atom.
    Global,
}

/// Each holds in the blocks that its own dominates.
type Sightings = SmallVec<[(BlockId, Atom); 1]>;

/// A block of the source, before it is reached.
#[derive(Default)]
struct Join {
    /// Blocks that are left open, with what they pass.
    incoming: Vec<(BlockId, Atoms)>,
    /// For the head of a loop that has been entered.
    head: Option<BlockId>,
}

/// One copy of a function's body.
struct Frame<'f> {
    source: &'f Function,
    types: &'f Substitution,
    unbound: Unbound,
    values: Vec<Atom>,
    first_join: usize,
    exit: Option<usize>,
    /// Whether to return from it is to return from the function being written.
    tail: bool,
    /// The call that it stands for, if backtraces are to show that.
    call: Option<Site>,
}

pub fn rewrite(
    world: &mut Simplifier,
    id: FuncId,
    source: &Function,
    key: &Key,
    first: bool,
    room: &mut usize,
) -> Function {
    let mut rewriter = Rewriter {
        world,
        id,
        out: Function { vars: Vec::new(), blocks: vec![Block::default()], results: source.results.clone(), ..*source },
        current: Some(BlockId::ENTRY),
        site: source.site(),
        in_loop: false,
        inlining: Vec::new(),
        first,
        room,
        made: Vec::new(),
        available: FxHashMap::default(),
        dominators: Dominators::default(),
        joins: Vec::new(),
        handler: None,
    };
    let mut frame = rewriter.frame(source, &key.types, Unbound::Keep, None, true);
    let params: Vars = rewriter.vars_like(&frame, source.params()).into_iter().map(|var| rewriter.var(var)).collect();
    rewriter.out.blocks[0].params = params.clone();
    let args: Atoms = params.iter().enumerate().map(|(at, &param)| rewriter.assume(param, key.args.get(at))).collect();
    rewriter.copy(&mut frame, args);
    rewriter.out
}

impl Rewriter<'_, '_> {
    pub fn var(&mut self, var: Var) -> VarId {
        self.made.push(None);
        self.out.add_var(var)
    }

    pub fn shape(&self, atom: Atom) -> ShapeId {
        match atom {
            Atom::Global(global) => self.world.program.globals[global].shape,
            Atom::Const(id) => match self.world.program.constants[id] {
                Constant::Boxed(Boxed::Float, _) => ShapeId::FLOAT,
                Constant::String(_) => ShapeId::STRING,
                _ => ShapeId::DATA,
            },
            _ => self.out.shape(atom),
        }
    }

    pub fn made(&self, atom: Atom) -> Option<Made<'_>> {
        match atom {
            Atom::Var(var) => self.made[var.index()].as_ref().map(|(op, args)| (*op, args.as_slice())),
            Atom::Const(id) => made_as(&self.world.program.constants, id),
            Atom::Global(global) => match self.world.globals.get(&global)? {
                Content::Made(op, args) => Some((*op, args)),
                Content::Same(_) => None,
            },
            _ => None,
        }
    }

    pub fn note_made(&mut self, var: VarId, op: Op, args: Atoms) {
        self.made[var.index()] = Some((op, args));
    }

    pub fn recall(&self, memo: Memo, args: &[Atom]) -> Option<Atom> {
        let (entries, here) = (self.available.get(&(memo, args.into()))?, self.current?);
        entries.iter().rev().take(4).find(|&&(block, _)| self.dominators.dominates(block, here)).map(|&(_, atom)| atom)
    }

    pub fn remember(&mut self, memo: Memo, args: &[Atom], result: Atom) {
        self.available.entry((memo, args.into())).or_default().extend(self.current.map(|here| (here, result)));
    }

    /// Writes an operation as it is.
    pub fn emit(&mut self, op: Op, args: &[Atom], results: &[Var]) -> Atoms {
        let results: Vars = results.iter().map(|&var| self.var(var)).collect();
        let (given, site) = (atoms(&results), self.site);
        let Some(here) = self.current else { return given };
        match self.handler.filter(|_| op.signature(&self.world.program.externals).effect == Effect::Raises) {
            Some(catch) => {
                let exception = self.var(Var::of(Rep::Value));
                let (next, handler) = (self.block(here, results), self.block(here, smallvec![exception]));
                self.out.blocks[here].end = End::Invoke { op, args: args.into(), site, next, handler };
                self.current = Some(handler);
                self.go_to(catch, smallvec![exception.into()]);
                self.current = Some(next);
            }
            None => self.out.blocks[here].stmts.push(Stmt { results, op, args: args.into(), site }),
        }
        given
    }

    /// Copies a callee in. Gives its results, or None if it does not return.
    pub fn inline(
        &mut self,
        callee: &Function,
        types: &Substitution,
        args: Atoms,
        results: &[Var],
        tail: bool,
    ) -> Option<Atoms> {
        let exit = self.joins.len();
        self.joins.push(Join::default());
        let mut frame = self.frame(callee, types, Unbound::Forget, Some(exit), tail);
        let outside = (self.in_loop, self.site);
        self.copy(&mut frame, args);
        (self.in_loop, self.site) = outside;
        // What the caller knows of the results holds of the values that were computed just to be them.
        for (from, given) in &self.joins[exit].incoming {
            for var in self.out.blocks[*from].stmts.last().into_iter().flat_map(|stmt| &stmt.results) {
                let known = given.iter().position(|&atom| atom == (*var).into()).map(|at| results[at]);
                self.out.vars[*var] =
                    known.filter(|_| self.out.vars[*var].shape == ShapeId::UNKNOWN).unwrap_or(self.out.vars[*var]);
            }
        }
        self.arrive(exit, results, false)
    }

    fn frame<'f>(
        &mut self,
        source: &'f Function,
        types: &'f Substitution,
        unbound: Unbound,
        exit: Option<usize>,
        tail: bool,
    ) -> Frame<'f> {
        let first_join = self.joins.len();
        self.joins.resize_with(first_join + source.blocks.len(), Join::default);
        let call = exit.filter(|_| self.world.program.modes.backtraces).map(|_| self.site);
        Frame { source, types, unbound, call, values: vec![Atom::UNIT; source.vars.len()], first_join, exit, tail }
    }

    fn copy(&mut self, frame: &mut Frame, args: Atoms) {
        let source = frame.source;
        let (loops, in_loop) = (Loops::new(source), self.in_loop);
        self.go_to(frame.first_join, args);
        for id in source.block_ids() {
            let block = &source.blocks[id];
            let params = self.vars_like(frame, &block.params);
            let Some(args) = self.arrive(frame.first_join + id.index(), &params, loops.is_head(id)) else { continue };
            frame.bind(&block.params, args);
            self.in_loop = in_loop || loops.innermost(id).is_some();
            let tail_call = block.tail_call().map(|_| block.stmts.len() - 1);
            for (at, stmt) in block.stmts.iter().enumerate() {
                let tail = frame.tail && tail_call == Some(at);
                let Some(results) = self.step(frame, stmt.op, &stmt.args, &stmt.results, stmt.site, tail) else {
                    break;
                };
                frame.bind(&stmt.results, results);
            }
            self.end(frame, &block.end);
        }
    }

    fn step(
        &mut self,
        frame: &Frame,
        mut op: Op,
        args: &[Atom],
        results: &[VarId],
        site: Site,
        tail: bool,
    ) -> Option<Atoms> {
        self.site = frame.call.map_or(site, |call| self.world.program.callers.inlined(site, call));
        if let Some(shape) = op.shape_mut() {
            *shape = types::substitute(&mut self.world.program.shapes, *shape, frame.types, frame.unbound);
        }
        let (args, results) = (self.atoms(frame, args), self.vars_like(frame, results));
        let given = match op {
            Op::Apply(shape) => self.apply(&args, shape, results[0], tail).map(|result| smallvec![result]),
            Op::Call(callee, shape) => self.call(callee, args, shape, &results, tail),
            _ => Some(self.primitive(op, &args, results.first().copied()).into_iter().collect()),
        };
        self.current.and(given)
    }

    fn end(&mut self, frame: &Frame, end: &End) {
        let Some(here) = self.current else { return };
        let join = |block: BlockId| frame.first_join + block.index();
        let operands = self.atoms(frame, end.operands());
        match (end, frame.exit, self.handler) {
            (End::Return(_), Some(exit), _) | (End::Raise(_), _, Some(exit)) => self.go_to(exit, operands),
            (End::Return(_), ..) => self.out.blocks[here].end = End::Return(operands),
            (End::Raise(_), ..) => self.out.blocks[here].end = End::Raise(operands[0]),
            (End::Jump(target, _), ..) => self.go_to(join(*target), operands),
            (End::Switch { cases, default, .. }, ..) => {
                let cases = cases.iter().map(|&(value, target)| (value, join(target))).collect();
                self.switch(here, operands[0], cases, join(*default));
            }
            (End::Invoke { op, args, site, next, handler }, _, outer) => {
                self.handler = Some(join(*handler));
                let results = self.step(frame, *op, args, &frame.source.blocks[*next].params, *site, false);
                self.handler = outer;
                if let Some(results) = results {
                    self.go_to(join(*next), results);
                }
            }
            (End::Unreachable, ..) => {}
        }
        self.current = None;
    }

    fn switch(&mut self, here: BlockId, value: Atom, mut cases: Vec<(i64, usize)>, default: usize) {
        let value = self.recall(Memo::Constant, &[value]).unwrap_or(value);
        if let Atom::Int(value) = value {
            return self.go_to(cases.iter().find(|case| case.0 == value).map_or(default, |case| case.1), Atoms::new());
        }
        let is_block = self.made(value).is_some_and(|made| made.0.allocates());
        cases.retain(|case| {
            !is_block
                && self.recall(Memo::Result(Op::Compare(Num::Int, Test::Eq)), &[value, Atom::Int(case.0)])
                    != Some(Atom::Int(0))
        });
        match (cases.as_slice(), self.made(value)) {
            ([], _) => return self.go_to(default, Atoms::new()),
            (
                &[(0, no)],
                Some((Op::Compare(Num::Int, test @ (Test::Eq | Test::Ne)), &[tested, Atom::Int(constant)])),
            ) => {
                let (equal, other) = if test == Test::Eq { (default, no) } else { (no, default) };
                return self.switch(here, tested, vec![(constant, equal)], other);
            }
            _ => {}
        }
        let is_truth = self.made(value).is_some_and(|made| made.0.gives_truth());
        let mut targets: FxHashMap<usize, (BlockId, usize)> = FxHashMap::default();
        for join in cases.iter().map(|case| case.1).chain([default]) {
            let target = targets.entry(join).or_insert_with(|| {
                let block = self.block(here, Vars::new());
                self.current = Some(block);
                self.go_to(join, Atoms::new());
                (block, 0)
            });
            target.1 += 1;
        }
        for &(constant, join) in cases.iter().filter(|case| targets[&case.1].1 == 1) {
            self.current = Some(targets[&join].0);
            self.remember(Memo::Constant, &[value], Atom::Int(constant));
        }
        if let [(constant, _)] = *cases {
            self.current = Some(targets[&default].0);
            self.remember(
                Memo::Result(Op::Compare(Num::Int, Test::Eq)),
                &[value, Atom::Int(constant)],
                Atom::bool(false),
            );
            if is_truth && constant == 0 {
                self.remember(Memo::Constant, &[value], Atom::bool(true));
            }
        }
        let cases = cases.iter().map(|case| (case.0, targets[&case.1].0)).collect();
        self.out.blocks[here].end = End::Switch { value, cases, default: targets[&default].0 };
    }

    fn block(&mut self, dominator: BlockId, params: Vars) -> BlockId {
        let block = self.out.add_block(Block { params, ..Block::default() });
        self.dominators.attach(block, dominator);
        block
    }

    fn go_to(&mut self, join: usize, args: Atoms) {
        let Some(here) = self.current.take() else { return };
        match self.joins[join].head {
            Some(head) => self.out.blocks[here].end = End::Jump(head, args),
            None => self.joins[join].incoming.push((here, args)),
        }
    }

    /// Continues at a join point, and gives what its parameters hold. One that is reached from a
    /// single place just continues there.
    fn arrive(&mut self, join: usize, params: &[Var], is_head: bool) -> Option<Atoms> {
        let mut incoming = std::mem::take(&mut self.joins[join].incoming);
        let dominator = incoming.iter().map(|edge| edge.0).reduce(|a, b| self.dominators.common(a, b))?;
        if incoming.len() == 1 && !is_head {
            self.current = Some(dominator);
            return incoming.pop().map(|edge| edge.1);
        }
        let first = &incoming[0].1;
        let varies: Vec<bool> =
            (0..params.len()).map(|at| is_head || incoming.iter().any(|edge| edge.1[at] != first[at])).collect();
        let (mut values, mut kept) = (first.clone(), Vars::new());
        for at in (0..params.len()).filter(|&at| varies[at]) {
            let param = self.var(params[at]);
            kept.push(param);
            values[at] = param.into();
        }
        let block = self.block(dominator, kept);
        for (from, args) in incoming {
            let args = args.into_iter().zip(&varies).filter_map(|(arg, &varies)| varies.then_some(arg));
            self.out.blocks[from].end = End::Jump(block, args.collect());
        }
        self.joins[join].head = is_head.then_some(block);
        self.current = Some(block);
        Some(values)
    }

    fn atoms(&self, frame: &Frame, atoms: &[Atom]) -> Atoms {
        let translate = |&atom: &Atom| match atom {
            Atom::Var(var) => frame.values[var.index()],
            Atom::Global(global) => self.global(global),
            _ => atom,
        };
        atoms.iter().map(translate).collect()
    }

    pub fn global(&self, global: GlobalId) -> Atom {
        match self.world.globals.get(&global) {
            Some(Content::Same(atom)) => *atom,
            _ => Atom::Global(global),
        }
    }

    fn vars_like(&mut self, frame: &Frame, vars: &[VarId]) -> SmallVec<[Var; 2]> {
        let shapes = &mut self.world.program.shapes;
        let like = |&var: &VarId| {
            let var = frame.source.vars[var];
            Var { shape: types::substitute(shapes, var.shape, frame.types, frame.unbound), ..var }
        };
        vars.iter().map(like).collect()
    }
}

impl Frame<'_> {
    fn bind(&mut self, vars: &[VarId], values: Atoms) {
        for (var, value) in vars.iter().zip(values) {
            self.values[var.index()] = value;
        }
    }
}

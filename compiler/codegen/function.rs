//! Generates one function: its blocks, its loops and its variables.

use super::batch::Batch;
use super::calls::{give, receive};
use super::convention::Convention;
use super::counters;
use super::data::tagged;
use super::exceptions::Exit;
use super::llvm::{Llvm, Memory, Odds, Value, Word, built};
use super::roots::{Edge, Roots};
use super::runtime::{State, address};
use super::traits::{self, Traits};
use crate::ir::graph::Loops;
use crate::ir::*;
use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::values::{BasicValue, FunctionValue, PhiValue, PointerValue};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Generator<'a, 'c> {
    pub batch: &'a Batch<'a, 'c>,
    pub llvm: &'a Llvm<'c>,
    pub program: &'a Program,
    pub function: &'a Function,
    pub code: FunctionValue<'c>,
    pub traits: Traits,
    pub convention: &'a Convention,
    pub definitions: Vec<Option<&'a Stmt>>,

    /// Variables that are not pointers; those are in `roots`.
    unrooted: Vec<Option<Value<'c>>>,
    /// Integers that are also at hand untagged, and truths that are also at hand as bits.
    pub untagged: FxHashMap<VarId, Word<'c>>,
    pub conditions: FxHashMap<VarId, Word<'c>>,
    pub counters: FxHashSet<VarId>,
    /// Counters' next values, untagged.
    pub steps: FxHashMap<VarId, Word<'c>>,

    pub roots: Roots<'c>,
    pub received_roots: Word<'c>,
    /// The last word of the root frame, and how many slots the frame needs.
    pub link: PointerValue<'c>,
    pub frame_slots: usize,
    /// By the exception that a failed check raises, or for one already raised.
    pub exits: FxHashMap<Option<&'static str>, Exit<'c>>,
    /// What an exception from the present operation adds to the backtrace.
    pub event: Option<i64>,
    /// The number of its site, if the call stack may be read while it runs.
    pub call_site: Option<i64>,

    live: Vec<Vec<VarId>>,
    edges: Vec<Vec<Edge<'c>>>,
    loops: FxHashMap<BlockId, Loop<'c>>,
    /// Blocks from which the function can only raise.
    doomed: Vec<bool>,
}

#[derive(Default)]
struct Loop<'c> {
    /// It may collect, and may do so inside a call.
    collects: bool,
    calls: bool,
    used: Vec<VarId>,
    /// Once it has been entered: its head, with its parameters and then the allocation pointer.
    head: Option<(BasicBlock<'c>, Vec<PhiValue<'c>>)>,
}

pub fn define(batch: &Batch, id: FuncId) {
    let (llvm, plan, function) = (&batch.llvm, batch.plan, &batch.plan.program.functions[id]);
    let (convention, loops) = (&plan.traits.conventions[id.index()], Loops::new(function));
    let code = super::calls::begin_function(batch, id);
    if batch.plan.unoptimised[id.index()] {
        llvm.mark(code, &["optnone"]);
    }
    // Vectors pay for numbers. Elsewhere, their wide loads stall on fields just stored one by one.
    let is_numeric = |op| {
        matches!(
            op,
            Op::Arith(Num::Float, _)
                | Op::ArraySet(ShapeId::IMMEDIATE)
                | Op::FloatArraySet
                | Op::Store(_)
                | Op::StoreItem(_)
        )
    };
    if !function.operations().any(|(&op, _)| is_numeric(op) || op == Op::ArrayGet(ShapeId::IMMEDIATE)) {
        llvm.mark(code, &["noimplicitfloat"]);
    }
    let hidden = if convention.collects { 2 } else { 0 };
    let reps =
        std::iter::repeat_n(Rep::Word, hidden).chain(function.params().iter().map(|&var| function.vars[var].rep));
    let mut args = receive(batch, code, convention, &reps.collect::<Vec<_>>());
    let [young, received_roots] =
        [0, 1].map(|at| if convention.collects { args[at].into_int_value() } else { llvm.int(0) });
    let definitions = function.defining_stmts();
    let mut generator = Generator {
        batch,
        llvm,
        program: plan.program,
        function,
        code,
        traits: plan.traits.functions[id.index()],
        convention,
        unrooted: vec![None; function.vars.len()],
        untagged: FxHashMap::default(),
        conditions: FxHashMap::default(),
        counters: if plan.options.level > 0 {
            counters::find(function, &definitions, &loops)
        } else {
            FxHashSet::default()
        },
        steps: FxHashMap::default(),
        definitions,
        roots: Roots::new(young),
        received_roots,
        link: built(llvm.builder.build_alloca(llvm.word, "")),
        frame_slots: 0,
        exits: FxHashMap::default(),
        event: None,
        call_site: None,
        live: graph::live_on_entry(function, |var| function.vars[var].may_be_pointer()),
        edges: function.blocks.iter().map(|_| Vec::new()).collect(),
        loops: FxHashMap::default(),
        doomed: graph::doomed(function),
    };
    generator.survey_loops(&loops);
    generator.go_to(BlockId::ENTRY, args.split_off(hidden));
    for block in function.block_ids() {
        generator.block(block);
    }
    generator.make_frame();
}

impl<'c> Generator<'_, 'c> {
    fn survey_loops(&mut self, loops: &Loops) {
        for id in self.function.block_ids() {
            let block = &self.function.blocks[id];
            for head in loops.around(id) {
                let found = self.loops.entry(head).or_default();
                let collects = |op: Op| self.batch.plan.traits.of(self.program, op).collects;
                found.calls |= block.operations().any(|(&op, _)| op != Op::Poll && collects(op));
                found.collects |=
                    block.operations().any(|(&op, _)| collects(op) || traits::allocates(self.program, op));
                found.used.extend(
                    block
                        .operands()
                        .filter_map(Atom::var)
                        .filter(|var| self.live[head.index()].binary_search(var).is_ok()),
                );
            }
        }
    }

    /// Replaces the stand-in for the link, now that the frame's size is known.
    fn make_frame(&self) {
        let (llvm, stand_in) = (self.llvm, self.link.as_instruction_value().expect("the stand-in is an instruction"));
        if self.link.get_first_use().is_some() {
            // Anywhere but in the first block, its size would count as unknown.
            let first = self.code.get_first_basic_block().and_then(|entry| entry.get_first_instruction());
            llvm.builder.position_before(&first.unwrap_or(stand_in));
            let frame = built(llvm.builder.build_alloca(llvm.word.array_type(self.frame_slots as u32 + 1), ""));
            self.link.replace_all_uses_with(llvm.words_on(frame, self.frame_slots as i64));
        }
        stand_in.erase_from_basic_block();
    }

    pub fn value(&mut self, atom: Atom) -> Value<'c> {
        let (llvm, batch) = (self.llvm, self.batch);
        match atom {
            Atom::Var(var) => self.unrooted[var.index()].unwrap_or_else(|| self.pointer(var).into()),
            Atom::Int(number) => llvm.int(tagged(number)).into(),
            Atom::Word(number) => llvm.int(number).into(),
            Atom::Float(bits) => built(llvm.builder.build_bit_cast(llvm.int(bits as i64), llvm.double, "")),
            Atom::Const(id) => llvm.to_word(batch.constant(id)).into(),
            Atom::Code(id) => llvm.to_word(address(batch.function(id))).into(),
            Atom::Global(global) => llvm.load(llvm.word, batch.global(global), Memory::Global),
        }
    }

    pub fn word(&mut self, atom: Atom) -> Word<'c> {
        self.value(atom).into_int_value()
    }

    pub fn values(&mut self, atoms: &[Atom]) -> Vec<Value<'c>> {
        atoms.iter().map(|&atom| self.value(atom)).collect()
    }

    pub fn bind(&mut self, var: VarId, value: Value<'c>) {
        if self.function.vars[var].may_be_pointer() {
            self.roots.registers.insert(var, value.into_int_value());
        } else {
            self.unrooted[var.index()] = Some(value);
        }
    }

    /// For each statement, the pointers that are not needed after it. The last list is for the parameters.
    fn deaths(&self, block: &Block) -> Vec<Vec<VarId>> {
        let mut live: FxHashSet<VarId> = block.end.operands().iter().filter_map(|atom| atom.var()).collect();
        let successors = block.end.successors();
        let mut dying = |var: &VarId| {
            let needed_later = successors.iter().any(|next| self.live[next.index()].binary_search(var).is_ok());
            self.function.vars[*var].may_be_pointer() && !needed_later && live.insert(*var)
        };
        let mut all = vec![Vec::new(); block.stmts.len() + 1];
        for (at, stmt) in block.stmts.iter().enumerate().rev() {
            all[at] = stmt
                .args
                .iter()
                .filter_map(|arg| arg.var())
                .chain(stmt.results.iter().copied())
                .filter(&mut dying)
                .collect();
        }
        all[block.stmts.len()] = block.params.iter().copied().filter(dying).collect();
        all
    }

    fn block(&mut self, id: BlockId) {
        let (block, edges) = (&self.function.blocks[id], std::mem::take(&mut self.edges[id.index()]));
        if edges.is_empty() {
            return;
        }
        let live = self.live[id.index()].clone();
        let mut args = self.join(edges, &live);
        if self.loops.contains_key(&id) {
            args = self.enter_loop(id, args);
        }
        for (&param, arg) in block.params.iter().zip(args) {
            if self.counters.contains(&param) {
                self.bind_untagged(param, arg.into_int_value())
            } else {
                self.bind(param, arg)
            }
        }
        let deaths = self.deaths(block);
        for &var in deaths[block.stmts.len()].iter() {
            self.roots.forget(var);
        }
        for (at, stmt) in block.stmts.iter().enumerate() {
            self.locate(stmt.op, stmt.site);
            // Top-level code stays in a backtrace, even at its last call.
            let is_shown = self.function.once && self.event.is_some();
            if at + 1 == block.stmts.len()
                && block.tail_call().is_some()
                && !is_shown
                && self.tail_call(stmt.op, &stmt.args)
            {
                return;
            }
            self.operation(stmt.op, &stmt.args, &stmt.results, &deaths[at], None);
            for &var in deaths[at].iter() {
                self.roots.forget(var);
            }
        }
        self.end(id, &block.end);
    }

    fn locate(&mut self, op: Op, site: Site) {
        let (plan, batch) = (self.batch.plan, self.batch.index);
        self.event = plan.sites.event(batch, self.program, op, site);
        let is_watched = plan.traits.observers.watch(self.program, op);
        self.call_site = is_watched.then(|| plan.sites.call(batch, self.program, op, site)).flatten();
        if let Some(debug) = &self.batch.debug {
            debug.locate(self.llvm, self.code, self.function, site.span);
        }
    }

    fn operation(&mut self, op: Op, args: &[Atom], results: &[VarId], dying: &[VarId], handler: Option<BlockId>) {
        let given = match op {
            Op::Call(..) | Op::Enter => self.call(op, args, dying, handler),
            Op::External(id) => vec![self.external(id, args, dying, handler)],
            Op::Poll => return self.poll(handler),
            Op::Atomic(atomic) => return self.atomic(atomic, args, results[0]),
            Op::Raising(_) => {
                let exception = self.word(args[0]);
                return self.trace(exception);
            }
            Op::CheckBound | Op::CheckDivisor(_) => return self.check(op, args, handler),
            _ => return self.memory(op, args, results.first().copied()),
        };
        for (&var, value) in results.iter().zip(given) {
            self.bind(var, value);
        }
    }

    fn enter_loop(&mut self, id: BlockId, mut args: Vec<Value<'c>>) -> Vec<Value<'c>> {
        if self.loops[&id].collects {
            self.settle_in_frame(self.loops[&id].calls);
            args.push(self.roots.young.into());
        } else {
            for var in self.loops[&id].used.clone() {
                self.pointer(var);
            }
        }
        let (from, head) = (self.llvm.here(), self.llvm.new_block());
        self.llvm.jump(head);
        self.llvm.enter(head);
        let phis: Vec<PhiValue> =
            args.iter().map(|arg| built(self.llvm.builder.build_phi(arg.get_type(), ""))).collect();
        for (phi, arg) in phis.iter().zip(&args) {
            phi.add_incoming(&[(arg, from)]);
        }
        let values: Vec<Value> = phis.iter().map(|phi| phi.as_basic_value()).collect();
        if let Some(young) = values.get(self.function.blocks[id].params.len()) {
            self.roots.young = young.into_int_value();
        }
        self.loops.entry(id).or_default().head = Some((head, phis));
        values
    }

    pub fn go_to(&mut self, target: BlockId, args: Vec<Value<'c>>) {
        self.edges[target.index()].push(Edge { from: self.llvm.here(), roots: self.roots.clone(), args });
    }

    fn jump(&mut self, target: BlockId, args: &[Atom]) {
        if self.loops.get(&target).is_some_and(|found| found.collects) {
            self.test_limit();
        }
        let params = &self.function.blocks[target].params;
        let pass = |(param, &arg): (&VarId, &Atom)| match arg.var().and_then(|var| self.steps.get(&var)) {
            _ if !self.counters.contains(param) => self.value(arg),
            Some(&next) if self.loops[&target].head.is_some() => next.into(),
            _ => self.untag(arg).into(),
        };
        let mut args: Vec<Value> = params.iter().zip(args).map(pass).collect();
        let Some((head, phis)) = self.loops.get(&target).and_then(|found| found.head.as_ref()) else {
            return self.go_to(target, args);
        };
        args.push(self.roots.young.into());
        for (phi, arg) in phis.iter().zip(&args) {
            phi.add_incoming(&[(arg, self.llvm.here())]);
        }
        self.llvm.jump(*head);
    }

    fn end(&mut self, id: BlockId, end: &End) {
        self.event = None;
        match end {
            End::Return(results) => self.ret(results),
            End::Raise(exception) => {
                let exception = self.word(*exception);
                self.batch.write(State::Exception, exception);
                self.give_exception(self.roots.young);
            }
            End::Jump(target, args) => self.jump(*target, args),
            End::Switch { value, cases, default } => self.switch(id, *value, cases, *default),
            End::Invoke { op, args, site, next, handler } => {
                self.locate(*op, *site);
                let is_live = |var: &VarId| {
                    [next, handler].iter().any(|block| self.live[block.index()].binary_search(var).is_ok())
                };
                let dying: Vec<VarId> = args.iter().filter_map(|arg| arg.var()).filter(|var| !is_live(var)).collect();
                let results = &self.function.blocks[*next].params;
                self.operation(*op, args, results, &dying, Some(*handler));
                let results = self.values(&atoms(results));
                self.go_to(*next, results);
            }
            End::Unreachable => _ = built(self.llvm.builder.build_unreachable()),
        }
    }

    fn ret(&mut self, results: &[Atom]) {
        if self.roots.untested > 0 && *self.function.results == [Rep::Value] {
            let (value, cold, hot) = (self.word(results[0]), self.llvm.new_block(), self.llvm.new_block());
            self.llvm.branch(self.is_past_limit(), cold, hot, Odds::Never);
            self.llvm.enter(cold);
            self.batch.return_after_collecting(self.roots.young, self.caller_roots(), value, self.traits.runs_out);
            self.llvm.enter(hot);
            self.roots.untested = 0;
        }
        self.test_limit();
        let mut values: Vec<Value> =
            self.convention.has_status().then_some(self.roots.young.into()).into_iter().collect();
        values.extend(self.values(results));
        give(self.batch, self.convention, &values);
    }

    fn switch(&mut self, id: BlockId, value: Atom, cases: &[(i64, BlockId)], default: BlockId) {
        let llvm = self.llvm;
        let successors = self.function.blocks[id].end.successors();
        let targets: FxHashMap<BlockId, BasicBlock> = successors.iter().map(|&next| (next, llvm.new_block())).collect();
        let untagged = value.var().and_then(|var| self.untagged.get(&var).copied());
        let constant = |number: i64| llvm.int(if untagged.is_some() { number } else { tagged(number) });
        let word = untagged.unwrap_or_else(|| self.word(value));
        if let [(number, case)] = *cases {
            let equal = match value.var().and_then(|var| self.conditions.get(&var)) {
                Some(&truth) if number == 0 => built(llvm.builder.build_not(truth, "")),
                _ => llvm.compare(IntPredicate::EQ, word, constant(number)),
            };
            match [case, default].map(|block| self.doomed[block.index()]) {
                [false, true] => llvm.branch(
                    built(llvm.builder.build_not(equal, "")),
                    targets[&default],
                    targets[&case],
                    Odds::Unlikely,
                ),
                [doomed, both] => llvm.branch(
                    equal,
                    targets[&case],
                    targets[&default],
                    if doomed && !both { Odds::Unlikely } else { Odds::Even },
                ),
            }
        } else {
            let cases: Vec<_> = cases.iter().map(|&(number, case)| (constant(number), targets[&case])).collect();
            built(llvm.builder.build_switch(word, targets[&default], &cases));
        }
        for next in successors {
            llvm.enter(targets[&next]);
            self.go_to(next, Vec::new());
        }
    }
}

//! The simplifier, which is also the one specialiser.
//!
//! It starts at the entry and rewrites each function when that is first needed, so a callee is in
//! its final form before a caller decides what to do with it, and globals are known before they are
//! read. A call is inlined, or sent to a clone of the callee made for what is known of its
//! arguments: closures, blocks of closures (modules and dictionaries), and types.

mod body;
mod call;
mod fold;
mod inline;
mod specialise;
mod summary;
mod typed;
pub mod types;

use super::{cells, dead_code, joins, loops, reach, thread};
use crate::ir::*;
use crate::source::{Span, deeper};
use rustc_hash::FxHashMap;
use specialise::Key;
use std::rc::Rc;
use summary::Summary;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// One pass that folds constants and finds direct calls.
    Tidy,
    /// Everything within a function.
    Local,
    /// Inlining and cloning too.
    Full,
    /// And inlining functions that have one caller.
    Counted,
    /// Inlining wrappers and a little else, and no cloning.
    Unwrapping,
    /// And inlining a small recursive function into itself once, to halve its calls.
    Unrolling,
}

/// How often a function is rewritten while the other passes keep finding things in it.
const MOST_ROUNDS: usize = 6;
/// Inlining may make a function this large, or add this much to one that already is.
const LARGE: usize = 800;
const LEAST_ROOM: usize = 200;
/// Clones may add this much code and half the program's size, and those of one function a share of the first.
const FREE_BUDGET: usize = 20_000;
const MOST_FOR_ONE_FUNCTION: usize = FREE_BUDGET / 5;
/// Functions that call one another and together are larger, such as a generated parser's states, are not specialised to
/// the closures that they pass round. That would copy them all to spare a few indirect calls.
const LARGE_GROUP: usize = 1500;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Running,
    Done,
}

/// What a global was set to.
#[derive(Clone)]
enum Content {
    Same(Atom),
    /// No argument is a variable.
    Made(Op, Atoms),
}

struct Simplifier<'a> {
    /// Its functions are in `functions` meanwhile.
    program: &'a mut Program,
    effort: Effort,
    functions: Vec<Rc<Function>>,
    states: Vec<State>,
    summaries: Vec<Option<Rc<Summary>>>,
    /// Each wrapper as it was written, before anything is inlined into it.
    wrappers: FxHashMap<FuncId, Rc<Function>>,
    called_once: Vec<bool>,
    in_large_group: Vec<bool>,
    /// For each function of the source, the size of its clones and of theirs.
    cloned: FxHashMap<(Span, &'static str), usize>,
    globals: FxHashMap<GlobalId, Content>,
    clones: FxHashMap<(FuncId, Key), FuncId>,
    holds_closure: FxHashMap<ConstId, bool>,
    /// How much more code cloning may make, and how many clones are being made, one for another.
    budget: usize,
    cloning: usize,
}

pub fn run(program: &mut Program, effort: Effort) {
    let called_once = match effort {
        Effort::Counted => reach::uses(program).iter().map(|uses| uses.calls == 1 && uses.closures == 0).collect(),
        _ => vec![false; program.functions.len()],
    };
    let groups = if effort >= Effort::Full { recursive_groups(program) } else { Vec::new() };
    let mut in_large_group = vec![false; program.functions.len()];
    for members in groups.iter().filter(|members| members.len() > 1) {
        let size: usize = members.iter().map(|&id| summary::size(&program.functions[id])).sum();
        for id in members {
            in_large_group[id.index()] = size > LARGE_GROUP;
        }
    }
    let functions: Vec<Rc<Function>> = std::mem::take(&mut program.functions).into_iter().map(Rc::new).collect();
    let mut search = reach::Search::new(program.entry);
    let mut simplifier = Simplifier {
        program,
        effort,
        states: vec![State::Waiting; functions.len()],
        summaries: vec![None; functions.len()],
        wrappers: (0..)
            .map(FuncId)
            .zip(functions.iter().cloned())
            .filter(|pair| pair.1.inline == Inline::Wrapper)
            .collect(),
        called_once,
        in_large_group,
        cloned: FxHashMap::default(),
        globals: FxHashMap::default(),
        clones: FxHashMap::default(),
        holds_closure: FxHashMap::default(),
        budget: if effort >= Effort::Unwrapping {
            0
        } else {
            FREE_BUDGET + functions.iter().map(|function| summary::size(function)).sum::<usize>() / 2
        },
        cloning: 0,
        functions,
    };
    // Before the first full round, too few calls are direct to learn from.
    for members in groups.into_iter().filter(|_| effort > Effort::Full) {
        for id in members.repeat(members.len().min(2)) {
            simplifier.summarise(id);
        }
    }
    while let Some(id) = search.next(&simplifier.program.constants) {
        simplifier.force(id);
        search.read(id, &simplifier.functions[id.index()], &simplifier.program.externals);
    }
    program.functions = simplifier.functions.into_iter().map(Rc::unwrap_or_clone).collect();
    search.remove_the_rest(program);
}

/// The live functions, in groups that call one another, each after its callees.
fn recursive_groups(program: &Program) -> Vec<Vec<FuncId>> {
    let callee = |(op, args): (&Op, &Atoms)| match (op, args.first()) {
        (Op::Apply(_), Some(&Atom::Const(id))) if let Constant::Closure(function, _) = program.constants[id] => {
            Some(function.index())
        }
        _ => Some(op.function()?.index()),
    };
    let callees: Vec<_> =
        program.functions.iter().map(|caller| caller.operations().filter_map(callee).collect()).collect();
    let live = |members: Vec<usize>| {
        members.into_iter().map(|at| FuncId(at as u32)).filter(|&id| !program.functions[id].blocks.is_empty()).collect()
    };
    graph::components(&callees).into_iter().map(live).collect()
}

impl Simplifier<'_> {
    fn function(&self, id: FuncId) -> Rc<Function> {
        self.functions[id.index()].clone()
    }

    fn summarise(&mut self, id: FuncId) {
        let mut summary = summary::of(id, &self.functions, &self.summaries, &self.program.shapes);
        for used in summary.params.iter_mut().filter(|_| self.in_large_group[id.index()]) {
            used.called = false;
        }
        self.summaries[id.index()] = Some(Rc::new(summary));
    }

    /// Brings a function to its final form, unless that is under way.
    fn force(&mut self, id: FuncId) {
        if self.states[id.index()] == State::Waiting {
            let cloning = std::mem::take(&mut self.cloning);
            deeper(|| self.optimise(id, &Key::default()));
            self.cloning = cloning;
        }
    }

    fn optimise(&mut self, id: FuncId, key: &Key) {
        self.states[id.index()] = State::Running;
        let large = if self.effort >= Effort::Unwrapping { 0 } else { LARGE };
        let mut room = large.saturating_sub(summary::size(&self.function(id))).max(LEAST_ROOM);
        let mut function = body::rewrite(self, id, &self.function(id), key, true, &mut room);
        let mut changed = dead_code::run(&mut function, &self.program.externals);
        for _ in 0..if self.effort == Effort::Tidy { 0 } else { MOST_ROUNDS } {
            changed |= self.restructure(id, &mut function);
            if !changed {
                break;
            }
            function = body::rewrite(self, id, &function, &Key::default(), false, &mut room);
            changed = dead_code::run(&mut function, &self.program.externals);
        }
        if function.inline == Inline::Wrapper {
            function.inline = Inline::Auto;
        }
        self.functions[id.index()] = Rc::new(function);
        self.states[id.index()] = State::Done;
        if self.effort >= Effort::Full {
            self.summarise(id);
        }
    }

    /// Runs the passes that change a function's blocks. Each needs them sorted and free of dead code.
    fn restructure(&mut self, id: FuncId, function: &mut Function) -> bool {
        type Pass = fn(&mut Function, FuncId, &mut Program) -> bool;
        const PASSES: [Pass; 3] = [
            |function, id, program| loops::run(function, id, program),
            |function, _, program| thread::run(function, program),
            |function, _, _| cells::run(function),
        ];
        let mut changed = false;
        for pass in PASSES {
            if pass(function, id, self.program) {
                dead_code::run(function, &self.program.externals);
                changed = true;
            }
        }
        // Unboxing has to see the values themselves, not the copies that the others leave.
        changed || joins::run(function, self.program)
    }
}

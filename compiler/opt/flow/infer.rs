//! Finds the class of every variable, as a type checker would find its type.
//!
//! Functions and constants are taken after those that they mention. Each mention gets a copy of their classes, as of a
//! polymorphic type, so that `List.map` merges nothing. Those that mention one another, or that would cost too much to
//! copy, have one set of classes for all their uses.

use super::Facts;
use super::classes::{Class, Classes, Part};
use crate::ir::*;
use crate::opt::reach;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// So many classes are always copied. More are if all their copies come to no more than `MOST_COPIED`, and while the
/// copies of the whole program stay in proportion to its variables.
const ALWAYS_COPIED: usize = 40;
const MOST_COPIED: usize = 20_000;
const CLASSES_PER_VARIABLE: usize = 12;
const FREE_CLASSES: usize = 200_000;
/// The fields of a longer block are not told apart.
const MOST_FIELDS: usize = 1024;

/// Whether a variable of the shape `Immediate` surely holds no block, so that it needs no class.
#[derive(Clone, Copy, PartialEq)]
pub enum Trust {
    Nothing,
    Shapes,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Definition {
    Function(FuncId),
    Const(ConstId),
}

#[derive(Clone, Copy)]
pub struct Copied {
    pub original: Class,
    pub copy: Class,
}

/// A use of a function by an operation.
pub struct Mention {
    /// A position among `Function::operations`.
    pub operation: usize,
    /// The operand that is the function's constant closure, unless the operation names the function itself.
    pub operand: Option<(usize, Class)>,
    pub callee: FuncId,
    /// Among `Inferred::copies`.
    pub copies: Range<usize>,
}

#[derive(Default)]
pub struct Inferred {
    pub classes: Classes,
    /// For each function, the class of its first variable, which the others follow.
    pub first_variable: Vec<u32>,
    pub results: Vec<Class>,
    pub globals: Vec<Class>,
    pub copies: Vec<Copied>,
    pub mentions: Vec<Vec<Mention>>,
    /// What the operations themselves say.
    pub marks: Vec<(Class, Facts)>,
    /// The witness of each `Op::Equation`.
    pub equations: Vec<(FuncId, Class)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Sharing {
    Undecided,
    Copied,
    Merged,
}

struct Scheme {
    root: Class,
    /// Definitions that mention one another are of one group.
    group: usize,
    sharing: Sharing,
}

struct Inference<'a> {
    program: &'a Program,
    trust: Trust,
    found: Inferred,
    schemes: FxHashMap<Definition, Scheme>,
    /// For each group, how often other groups mention it.
    group_mentions: Vec<usize>,
    group: usize,
    most_classes: usize,
    /// Functions into whose closures some operation looks.
    opened: FxHashSet<FuncId>,
    exceptions: Class,
    /// What the runtime holds weakly, and what it hands from one fiber to another.
    watched: Class,
    carried: Class,
    /// The handlers of each checked effect.
    handlers: FxHashMap<u32, Class>,
}

pub fn run(program: &Program, trust: Trust) -> Inferred {
    let mut found = Inferred::default();
    for function in &program.functions {
        found.first_variable.push(found.classes.count() as u32);
        for _ in &function.vars {
            found.classes.fresh();
        }
        found.results.push(found.classes.fresh());
        found.mentions.push(Vec::new());
    }
    found.globals = program.globals.iter().map(|_| found.classes.fresh_shared()).collect();
    let [exceptions, watched, carried] = [(); 3].map(|()| found.classes.fresh_shared());
    for held in [watched, carried] {
        for part in [Part::Element, Part::Argument, Part::Result] {
            let inner = found.classes.part(held, part);
            found.classes.unify(held, inner);
        }
    }
    found.marks.push((watched, Facts::EXPOSED));
    let opened = program.functions.iter().flat_map(Function::operations).filter_map(|(op, _)| match op {
        Op::Captured(function, _) => Some(*function),
        _ => None,
    });
    let mut inference = Inference {
        program,
        trust,
        most_classes: FREE_CLASSES + CLASSES_PER_VARIABLE * found.classes.count(),
        found,
        schemes: FxHashMap::default(),
        group_mentions: Vec::new(),
        group: 0,
        opened: opened.collect(),
        exceptions,
        watched,
        carried,
        handlers: FxHashMap::default(),
    };
    for (group, members) in inference.plan().into_iter().enumerate() {
        inference.group = group;
        for member in members {
            match member {
                Definition::Function(id) => inference.function(id),
                Definition::Const(id) => inference.constant(id),
            }
        }
    }
    inference.found
}

impl Inferred {
    pub fn variable(&self, function: FuncId, var: VarId) -> Class {
        Class(self.first_variable[function.index()] + var.0)
    }
}

impl Inference<'_> {
    /// Gives each definition its scheme, and the groups in the order in which to take them. A constant that holds
    /// nothing but constant data is no definition: nothing can flow into it.
    fn plan(&mut self) -> Vec<Vec<Definition>> {
        let program = self.program;
        let mut all: Vec<Definition> = program.function_ids().into_iter().map(Definition::Function).collect();
        let mut numbers: FxHashMap<Definition, usize> = all.iter().copied().zip(0..).collect();
        for id in reach::constants(program) {
            let is_defined = match &program.constants[id] {
                Constant::Closure(_, captured) => !captured.is_empty(),
                Constant::Cell(..) => true,
                other => other.parts().iter().any(|&part| {
                    matches!(part, Atom::Global(_)) || self.definition(part).is_some_and(|of| numbers.contains_key(&of))
                }),
            };
            if is_defined {
                numbers.insert(Definition::Const(id), all.len());
                all.push(Definition::Const(id));
            }
        }
        let mentioned = |&definition: &Definition| -> Vec<usize> {
            let (functions, atoms): (Vec<FuncId>, Vec<Atom>) = match definition {
                Definition::Function(id) => (
                    program.functions[id].operations().filter_map(|(op, _)| op.function()).collect(),
                    program.functions[id].blocks.iter().flat_map(Block::operands).collect(),
                ),
                Definition::Const(id) => match &program.constants[id] {
                    Constant::Closure(function, captured) => (vec![*function], captured.clone()),
                    other => (Vec::new(), other.parts().to_vec()),
                },
            };
            let constants = atoms.into_iter().filter_map(|atom| self.definition(atom));
            functions
                .into_iter()
                .map(Definition::Function)
                .chain(constants)
                .filter_map(|of| numbers.get(&of))
                .copied()
                .collect()
        };
        let edges: Vec<Vec<usize>> = all.iter().map(mentioned).collect();
        let groups = graph::components(&edges);
        let mut group_of = vec![0; all.len()];
        for (group, members) in groups.iter().enumerate() {
            for &member in members {
                group_of[member] = group;
                let root = self.found.classes.fresh();
                self.schemes.insert(all[member], Scheme { root, group, sharing: Sharing::Undecided });
            }
        }
        self.group_mentions = vec![0; groups.len()];
        for (from, targets) in edges.iter().enumerate() {
            for &target in targets.iter().filter(|&&target| group_of[target] != group_of[from]) {
                self.group_mentions[group_of[target]] += 1;
            }
        }
        groups.into_iter().map(|members| members.into_iter().map(|member| all[member]).collect()).collect()
    }

    fn definition(&self, atom: Atom) -> Option<Definition> {
        let Atom::Const(id) = atom else { return None };
        Some(match &self.program.constants[id] {
            Constant::Closure(function, captured) if captured.is_empty() => Definition::Function(*function),
            _ => Definition::Const(id),
        })
    }

    /// The class of a definition at one mention of it.
    fn instance(&mut self, definition: Definition) -> Option<Class> {
        let (scheme, Inferred { classes, copies, .. }) = (self.schemes.get_mut(&definition)?, &mut self.found);
        let mentions = self.group_mentions[scheme.group];
        if scheme.group == self.group || mentions == 1 {
            return Some(scheme.root);
        }
        if scheme.sharing == Sharing::Undecided {
            let room = MOST_COPIED.min(self.most_classes.saturating_sub(classes.count()));
            scheme.sharing = Sharing::Copied;
            if classes.is_larger_than(scheme.root, ALWAYS_COPIED.max(room / mentions)) {
                scheme.sharing = Sharing::Merged;
                classes.share(scheme.root);
            }
        }
        Some(classes.copy(scheme.root, |original, copy| copies.push(Copied { original, copy })))
    }

    /// None for what is no block, and for constant data.
    fn class(&mut self, owner: Option<FuncId>, atom: Atom) -> Option<Class> {
        match (atom, owner) {
            (Atom::Var(var), Some(owner)) => {
                let Var { rep, shape, .. } = self.program.functions[owner].vars[var];
                let is_number = rep != Rep::Value || (self.trust == Trust::Shapes && shape == ShapeId::IMMEDIATE);
                (!is_number).then(|| self.found.variable(owner, var))
            }
            (Atom::Global(global), _) => Some(self.found.globals[global.index()]),
            _ => self.instance(self.definition(atom)?),
        }
    }

    fn unify(&mut self, a: Option<Class>, b: Option<Class>) {
        if let (Some(a), Some(b)) = (a, b) {
            self.found.classes.unify(a, b);
        }
    }

    /// Says that `inner` is this part of `whole`.
    fn holds(&mut self, whole: Option<Class>, part: Part, inner: Option<Class>) {
        if let (Some(whole), Some(inner)) = (whole, inner) {
            let part = self.found.classes.part(whole, part);
            self.found.classes.unify(part, inner);
        }
    }

    fn mark(&mut self, class: Option<Class>, facts: Facts) {
        self.found.marks.extend(class.map(|class| (class, facts)));
    }

    fn block(&mut self, whole: Option<Class>, fields: &[Option<Class>]) {
        for (index, &field) in (0..).zip(fields) {
            self.holds(whole, if fields.len() > MOST_FIELDS { Part::Element } else { Part::Field(index) }, field);
        }
    }

    /// The class of what a function gives for these arguments.
    fn applied(&mut self, function: Option<Class>, args: &[Option<Class>]) -> Option<Class> {
        args.iter().try_fold(function?, |function, &arg| {
            self.holds(Some(function), Part::Argument, arg);
            Some(self.found.classes.part(function, Part::Result))
        })
    }

    fn mention(&mut self, owner: FuncId, operation: usize, operand: Option<usize>, callee: FuncId) -> Option<Class> {
        let first_copy = self.found.copies.len();
        let class = self.instance(Definition::Function(callee));
        let (operand, copies) = (operand.zip(class), first_copy..self.found.copies.len());
        self.found.mentions[owner.index()].push(Mention { operation, operand, callee, copies });
        class
    }

    /// `whole` is the class of the function.
    fn closure(&mut self, function: FuncId, whole: Option<Class>, captured: &[Option<Class>]) -> Option<Class> {
        let closure = self.applied(whole, captured);
        if self.opened.contains(&function) {
            for (index, &value) in (0..).zip(captured) {
                self.holds(closure, Part::Captured(function, index), value);
            }
        }
        closure
    }

    /// Several results are taken as the fields of one.
    fn results(&mut self, whole: Option<Class>, results: &[Option<Class>]) {
        match results {
            &[only] => self.unify(whole, only),
            _ => self.block(whole, results),
        }
    }

    fn classes(&mut self, owner: Option<FuncId>, atoms: &[Atom]) -> smallvec::SmallVec<[Option<Class>; 4]> {
        atoms.iter().map(|&atom| self.class(owner, atom)).collect()
    }

    fn constant(&mut self, id: ConstId) {
        let (constant, root) = (&self.program.constants[id], self.schemes[&Definition::Const(id)].root);
        let parts = self.classes(None, constant.parts());
        match constant {
            Constant::Closure(function, _) => {
                let whole = self.instance(Definition::Function(*function));
                let closure = self.closure(*function, whole, &parts);
                self.unify(Some(root), closure);
            }
            _ => self.block(Some(root), &parts),
        }
        if let Constant::Cell(..) = constant {
            self.found.classes.share(root);
        }
    }

    fn function(&mut self, id: FuncId) {
        let (function, owner) = (&self.program.functions[id], Some(id));
        let (root, result) = (self.schemes[&Definition::Function(id)].root, Some(self.found.results[id.index()]));
        let params = self.classes(owner, &atoms(function.params()));
        let given = self.applied(Some(root), &params);
        self.unify(given, result);
        let mut count = 0..;
        for block in &function.blocks {
            for (stmt, position) in block.stmts.iter().zip(&mut count) {
                self.operation(id, position, stmt.op, &stmt.args, &stmt.results);
            }
            match &block.end {
                End::Return(results) => {
                    let results = self.classes(owner, results);
                    self.results(result, &results);
                }
                End::Raise(exception) => self.flows(id, *exception, Some(self.exceptions)),
                End::Jump(target, args) => {
                    for (&param, &arg) in function.blocks[*target].params.iter().zip(args) {
                        let param = self.class(owner, param.into());
                        self.flows(id, arg, param);
                    }
                }
                End::Invoke { op, args, next, handler, .. } => {
                    self.operation(id, count.next().unwrap_or(0), *op, args, &function.blocks[*next].params);
                    self.flows(id, function.blocks[*handler].params[0].into(), Some(self.exceptions));
                }
                End::Switch { .. } | End::Unreachable => {}
            }
        }
    }

    fn flows(&mut self, owner: FuncId, atom: Atom, into: Option<Class>) {
        let class = self.class(Some(owner), atom);
        self.unify(class, into);
    }

    fn operation(&mut self, owner: FuncId, position: usize, op: Op, operands: &[Atom], results: &[VarId]) {
        let results = self.classes(Some(owner), &atoms(results));
        let result = results.first().copied().flatten();
        let mut args = smallvec::SmallVec::<[Option<Class>; 4]>::new();
        for (at, &operand) in operands.iter().enumerate() {
            args.push(match self.definition(operand) {
                Some(Definition::Function(callee)) => self.mention(owner, position, Some(at), callee),
                _ => self.class(Some(owner), operand),
            });
        }
        match op {
            Op::Apply(_) => {
                let given = self.applied(args[0], &args[1..]);
                self.results(given, &results);
            }
            Op::Call(callee, _) => {
                let function = self.mention(owner, position, None, callee);
                let given = self.applied(function, &args);
                self.results(given, &results);
            }
            Op::Closure(callee, _) => {
                let function = self.mention(owner, position, None, callee);
                let closure = self.closure(callee, function, &args);
                self.unify(closure, result);
            }
            Op::Captured(function, index) => self.holds(args[0], Part::Captured(function, index), result),
            Op::External(id) => self.external(owner, id, operands, &args, result),
            Op::GetGlobal(global) => self.flows(owner, Atom::Global(global), result),
            Op::SetGlobal(global) => self.flows(owner, Atom::Global(global), args[0]),
            Op::Handler(effect) | Op::Install(effect) | Op::Reinstate(effect) => {
                let handlers = *self.handlers.entry(effect).or_insert_with(|| self.found.classes.fresh_shared());
                for class in args.into_iter().chain([result]) {
                    self.unify(class, Some(handlers));
                }
            }
            Op::Opaque | Op::Copy(_) => self.unify(args[0], result),
            Op::Select(_) => {
                self.unify(args[1], result);
                self.unify(args[2], result);
            }
            Op::Cast => {
                // Nothing can be done to a number under its new type that its old name would show.
                let shape = self.program.functions[owner].shape(operands[0]);
                if !matches!(self.program.shapes[shape], Shape::Immediate | Shape::Boxed(_)) {
                    self.unify(args[0], result);
                }
                self.mark(result, Facts::CAST);
            }
            Op::Equation => self.found.equations.extend(args[0].map(|witness| (owner, witness))),
            Op::Alloc(..) => self.block(result, &args),
            Op::Field(index, _) => self.holds(args[0], Part::Field(index), result),
            Op::SetField(index) => self.holds(args[0], Part::Field(index), args[1]),
            Op::Atomic(Atomic::FetchAndAdd | Atomic::Tag) => {}
            Op::Atomic(atomic) => {
                for &value in args[1..].iter().chain((atomic != Atomic::CompareAndSet).then_some(&result)) {
                    self.holds(args[0], Part::Field(0), value);
                }
                if atomic == Atomic::CompareAndSet {
                    let held = args[0].map(|cell| self.found.classes.part(cell, Part::Field(0)));
                    self.mark(held, self.tells_apart(owner, operands[1]));
                }
            }
            Op::MakeArray(_) => {
                for &element in &args {
                    self.holds(result, Part::Element, element);
                }
            }
            Op::ArrayGet(_) => self.holds(args[0], Part::Element, result),
            Op::ArraySet(_) => self.holds(args[0], Part::Element, args[2]),
            Op::Compare(Num::Int, Test::Eq | Test::Ne) => {
                let facts = self.tells_apart(owner, operands[0]) & self.tells_apart(owner, operands[1]);
                for &arg in args.iter().filter(|_| !facts.is_empty()) {
                    self.mark(arg, facts);
                }
            }
            Op::Unchanged => {
                self.unify(args[0], args[1]);
                self.mark(args[0].or(args[1]), Facts::REUSED);
            }
            Op::Structural(Test::Order, _) => {
                self.mark(args[0], Facts::ORDERED);
                self.mark(args[1], Facts::ORDERED);
            }
            Op::Enter => unreachable!("closures get their run-time form after the last analysis"),
            Op::FloatField(..)
            | Op::SetFloatField(_)
            | Op::IsInt
            | Op::Tag
            | Op::CurrentTag
            | Op::SetTag
            | Op::Length
            | Op::FloatArrayGet
            | Op::FloatArraySet
            | Op::StringLength
            | Op::Load(_)
            | Op::Store(_)
            | Op::LoadItem(_)
            | Op::StoreItem(_)
            | Op::CustomWord(_)
            | Op::Fence
            | Op::Poll
            | Op::Raising(_)
            | Op::CheckBound
            | Op::CheckDivisor(_)
            | Op::Arith(..)
            | Op::Compare(..)
            | Op::Float(_)
            | Op::Convert(..)
            | Op::FloatToBits
            | Op::BitsToFloat
            | Op::SwapBytes(_)
            | Op::Box(_)
            | Op::Unbox(_)
            | Op::Structural(..)
            | Op::Hash(_) => {}
        }
    }

    /// Which blocks `==` with this operand could tell from a copy. What is never copied tells none.
    fn tells_apart(&self, owner: FuncId, operand: Atom) -> Facts {
        let shape = match operand {
            Atom::Const(id) => match self.program.constants[id] {
                Constant::Cell(..) | Constant::Predefined(_) | Constant::Block(tag::OBJECT, _) => ShapeId::IMMEDIATE,
                Constant::Boxed(Boxed::Float, _) => ShapeId::FLOAT,
                _ => ShapeId::DATA,
            },
            _ => self.program.functions[owner].shape(operand),
        };
        match shape {
            ShapeId::IMMEDIATE => Facts::empty(),
            _ if self.program.shapes.may_be_float(shape) => Facts::SEEN,
            _ => Facts::SEEN_BLOCK,
        }
    }

    fn external(
        &mut self,
        owner: FuncId,
        id: ExternalId,
        atoms: &[Atom],
        args: &[Option<Class>],
        result: Option<Class>,
    ) {
        let function = &self.program.functions[owner];
        let blocks = atoms.iter().zip(args).filter(|&(&atom, _)| function.shape(atom) != ShapeId::IMMEDIATE);
        let blocks: Vec<Option<Class>> = blocks.map(|(_, &class)| class).chain([result]).collect();
        let mut merge = |into: Class| {
            for class in blocks.iter().flatten() {
                self.found.classes.unify(*class, into);
            }
        };
        match self.program.externals[id].passage {
            Passage::Reads => {}
            Passage::Copies => {
                if let Some(&first) = blocks.iter().flatten().next() {
                    merge(first);
                }
            }
            Passage::Watches => merge(self.watched),
            Passage::Carries => merge(self.carried),
            Passage::Creates => self.holds(result, Part::Element, args[args.len() - 1]),
            Passage::Fills => self.holds(args[0], Part::Element, args[args.len() - 1]),
            Passage::Concatenates => {
                self.holds(args[0], Part::Field(0), result);
                self.holds(args[0], Part::Field(1), args[0]);
            }
            Passage::Anything => {
                for class in blocks {
                    self.mark(class, Facts::EXPOSED);
                }
            }
        }
    }
}

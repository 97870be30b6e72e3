//! Clones a function for what a call knows of its arguments.
//!
//! A clone keeps every parameter, so a closure keeps its identity; `arguments` drops what is unused.

use super::body::Rewriter;
use super::summary::{self, Summary};
use super::types::{self, Binding, Need, Substitution};
use super::{Simplifier, State};
use crate::ir::*;
use crate::opt::constant_fold::made_as;
use crate::source::{Span, Symbol, deeper};
use std::rc::Rc;

/// How deep a description of an argument goes, and how many clones may wait on one another.
const KNOWN_DEPTH: u32 = 3;
const MOST_NESTED_CLONES: usize = 32;
/// A clone up to this size, such as that of `List.iter`, is little more than the closure that it is made for.
const ALWAYS_CLONED: usize = 40;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Key {
    pub args: Vec<Known>,
    pub types: Substitution,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Known {
    Nothing,
    /// Not a variable.
    Exactly(Atom),
    /// An immutable block or a closure.
    Made(Op, Vec<Known>),
}

/// What a function has in common with its clones.
fn origin(function: &Function) -> (Span, &'static str) {
    (function.span, function.name.as_str().split('<').next().unwrap_or_default())
}

impl Simplifier<'_> {
    pub fn spend(&mut self, size: usize) -> bool {
        self.budget.checked_sub(size).map(|rest| self.budget = rest).is_some()
    }

    /// Whether a constant is a closure or has one near its top.
    fn constant_holds_closure(&mut self, id: ConstId) -> bool {
        fn search(constants: &Constants, id: ConstId, depth: u32) -> bool {
            match made_as(constants, id) {
                Some((Op::Closure(..), _)) => true,
                Some((Op::Alloc(_, Mutability::Immutable), parts)) if depth > 0 => {
                    parts.iter().any(|part| matches!(*part, Atom::Const(part) if search(constants, part, depth - 1)))
                }
                _ => false,
            }
        }
        *self.holds_closure.entry(id).or_insert_with(|| search(&self.program.constants, id, KNOWN_DEPTH))
    }

    fn clone_for(&mut self, original: FuncId, key: Key) -> FuncId {
        let id = FuncId(self.functions.len() as u32);
        let mut function = Function::clone(&self.functions[original.index()]);
        function.name = self.clone_name(function.name, &key.types);
        self.functions.push(Rc::new(function));
        self.states.push(State::Running);
        self.summaries.push(None);
        self.called_once.push(false);
        self.in_large_group.push(self.in_large_group[original.index()]);
        self.clones.insert((original, key.clone()), id);
        // It is charged at once, since it may ask for more clones of its kind before it is finished.
        let (origin, guess) = (origin(&self.functions[id.index()]), summary::size(&self.functions[id.index()]));
        *self.cloned.entry(origin).or_default() += guess;
        self.cloning += 1;
        deeper(|| self.optimise(id, &key));
        self.cloning -= 1;
        let size = summary::size(&self.functions[id.index()]);
        self.cloned.entry(origin).and_modify(|total| *total = *total + size - guess);
        id
    }

    /// Such as `List.sort<int>`, so that dumps and profiles tell clones apart.
    pub fn clone_name(&self, original: Symbol, types: &Substitution) -> Symbol {
        let types: Vec<String> = types.iter().map(|entry| print::shape(&self.program.shapes, entry.shape)).collect();
        if types.is_empty() { original } else { Symbol::new(&format!("{original}<{}>", types.join(", "))) }
    }
}

impl Rewriter<'_, '_> {
    pub fn holds_closure(&mut self, atom: Atom, depth: u32) -> bool {
        if let Atom::Const(id) = atom {
            return self.world.constant_holds_closure(id);
        }
        match self.made(atom) {
            Some((Op::Closure(..), _)) => true,
            Some((Op::Alloc(_, Mutability::Immutable), parts)) if depth > 0 => {
                Atoms::from(parts).into_iter().any(|part| self.holds_closure(part, depth - 1))
            }
            _ => false,
        }
    }

    fn describe(&mut self, atom: Atom, depth: u32) -> Known {
        if !self.holds_closure(atom, depth) {
            return Known::Nothing;
        }
        let Some((mut op, parts)) = atom.var().and(self.made(atom)).map(|(op, parts)| (op, Atoms::from(parts))) else {
            return Known::Exactly(atom);
        };
        if let Some(shape) = op.shape_mut() {
            *shape = self.without_variables(*shape);
        }
        let describe = |part| if depth == 0 { Known::Nothing } else { self.describe(part, depth - 1) };
        Known::Made(op, parts.into_iter().map(describe).collect())
    }

    /// In a clone, what to use for a variable of which this is known.
    pub fn assume(&mut self, var: VarId, known: Option<&Known>) -> Atom {
        match known {
            Some(Known::Exactly(atom)) => return *atom,
            Some(Known::Made(op, parts)) => {
                let mut loaded = Atoms::new();
                for (index, part) in parts.iter().enumerate() {
                    let (load, shape) = match *op {
                        Op::Closure(function, _) => {
                            let shape = self.world.functions[function.index()]
                                .shape(self.world.functions[function.index()].params()[index].into());
                            (Op::Captured(function, index as u32), self.without_variables(shape))
                        }
                        _ => (Op::Field(index as u32, Mutability::Immutable), ShapeId::UNKNOWN),
                    };
                    let atom = self.emit(load, &[var.into()], &[Var::value(shape)])[0];
                    loaded.push(atom.var().map_or(atom, |inner| self.assume(inner, Some(part))));
                }
                self.note_made(var, *op, loaded);
            }
            Some(Known::Nothing) | None => {}
        }
        var.into()
    }

    /// The clone that this call should go to, if it knows anything that the callee can use.
    pub fn specialise(&mut self, callee: FuncId, summary: &Summary, args: &[Atom], shape: ShapeId) -> Option<FuncId> {
        let function = self.world.function(callee);
        if !summary.returns && !summary.loops {
            return None;
        }
        let describe = |(used, &arg): (&super::summary::ParamUse, &Atom)| {
            if used.called { self.describe(arg, KNOWN_DEPTH) } else { Known::Nothing }
        };
        let args: Vec<Known> = summary.params.iter().zip(args).map(describe).collect();
        let has_closure = args.iter().any(|known| *known != Known::Nothing);
        let mut key = Key { args, types: Substitution::new() };
        for Binding { variable, shape } in self.instance(&function, shape) {
            // A closure may bring in code that depends on any of the types.
            let needed = summary.types.iter().find(|&&(own, _)| own == variable).map(|&(_, need)| need);
            let Some(need) = has_closure.then_some(Need::Structure).or(needed) else { continue };
            let shape = types::essence(&mut self.world.program.shapes, shape, need);
            key.types.extend((shape != ShapeId::UNKNOWN).then_some(Binding { variable, shape }));
        }
        if !has_closure && key.types.is_empty() {
            return None;
        }
        let entry = (callee, key);
        if let Some(&clone) = self.world.clones.get(&entry) {
            return Some(clone);
        }
        let has_had_its_share = summary.size > ALWAYS_CLONED
            && self.world.cloned.get(&origin(&function)).is_some_and(|&size| size > super::MOST_FOR_ONE_FUNCTION);
        let affordable =
            !has_had_its_share && self.world.cloning < MOST_NESTED_CLONES && self.world.spend(summary.size + 10);
        if !affordable && self.world.effort < super::Effort::Unwrapping {
            self.world.program.left_generic.insert(self.world.function(callee).name);
        }
        affordable.then(|| self.world.clone_for(callee, entry.1))
    }
}

//! Makes calls direct, and decides which to inline.

use super::body::Rewriter;
use super::summary::{Summary, param_shapes};
use super::types::{self, Substitution};
use super::{Effort, State};
use crate::ir::*;
use crate::source::deeper;
use std::rc::Rc;

/// Sizes up to which a callee is inlined: anywhere; where that pays; when it takes a known closure;
/// when it has no other caller; and when it builds a module or a dictionary that will be constant.
const TINY: usize = 8;
const SMALL: usize = 20;
const HELPED: usize = 45;
const HIGHER_ORDER: usize = 70;
const ONLY_CALL: usize = 600;
const FUNCTOR: usize = 5000;
const UNROLLED: usize = 24;

const MOST_NESTED: usize = 24;

impl Rewriter<'_, '_> {
    /// Gives None if the call does not return.
    pub fn apply(&mut self, operands: &[Atom], shape: ShapeId, result: Var, tail: bool) -> Option<Atom> {
        let Some((Op::Closure(callee, captured_shape), captured)) = self.made(operands[0]) else {
            return Some(self.emit(Op::Apply(shape), operands, &[result])[0]);
        };
        let known = &self.world.program.shapes;
        let mut shapes = known.arguments(captured_shape, captured.len());
        shapes.extend(known.arguments(shape, operands.len() - 1));
        let args: Atoms = captured.iter().chain(&operands[1..]).copied().collect();
        let arity = self.world.functions[callee.index()].params().len();
        let taken = arity.min(args.len());
        let [first, rest] =
            [&shapes[..taken], &shapes[taken..]].map(|part| self.world.program.shapes.add(Shape::Tuple(part.to_vec())));
        if args.len() < arity {
            return self.primitive(Op::Closure(callee, first), &args, Some(result));
        }
        if args.len() == arity {
            return Some(self.call(callee, args, first, &[result], tail)?[0]);
        }
        let mut operands = self.call(callee, args[..arity].into(), first, &[Var::of(Rep::Value)], false)?;
        operands.extend_from_slice(&args[arity..]);
        self.apply(&operands, rest, result, tail)
    }

    pub fn call(
        &mut self,
        mut callee: FuncId,
        args: Atoms,
        shape: ShapeId,
        results: &[Var],
        tail: bool,
    ) -> Option<Atoms> {
        self.current?;
        // A wrapper is inlined as it stands, since its worker may be what is being rewritten.
        let is_wrapper = self.world.effort >= Effort::Full && self.world.wrappers.contains_key(&callee);
        if !is_wrapper {
            self.world.force(callee);
        }
        if self.world.effort < Effort::Full {
            return Some(self.emit(Op::Call(callee, shape), &args, results));
        }
        if is_wrapper {
            return self.copy_in(callee, args, shape, results, tail);
        }
        if callee == self.id && self.worth_unrolling() {
            return self.copy_in(callee, args, shape, results, tail);
        }
        let mut returns = true;
        for may_clone in [true, false] {
            let done = self.world.states[callee.index()] == State::Done;
            let Some(summary) = self.world.summaries[callee.index()].clone().filter(|_| done) else { break };
            if self.worth_inlining(callee, &summary, &args, tail) {
                return self.copy_in(callee, args, shape, results, tail);
            }
            returns = summary.returns;
            match if may_clone { self.specialise(callee, &summary, &args, shape) } else { None } {
                Some(clone) => callee = clone,
                None => break,
            }
        }
        let given = self.emit(Op::Call(callee, shape), &args, results);
        if !returns && !tail {
            self.current = None;
        }
        self.current.map(|_| given)
    }

    /// What the callee's type variables stand for.
    pub fn instance(&mut self, callee: &Function, shape: ShapeId) -> Substitution {
        let shapes = &mut self.world.program.shapes;
        let mut types = types::bind(shapes, &param_shapes(callee), &shapes.arguments(shape, callee.params().len()));
        types.iter_mut().for_each(|entry| entry.1 = types::trim(shapes, entry.1, 2));
        types
    }

    fn copy_in(&mut self, callee: FuncId, args: Atoms, shape: ShapeId, results: &[Var], tail: bool) -> Option<Atoms> {
        let body = self.world.wrappers.get(&callee).cloned().unwrap_or_else(|| self.world.function(callee));
        let types = self.instance(&body, shape);
        let takes_dictionary = param_shapes(&body).first() == Some(&ShapeId::DATA) && args[0].var().is_none();
        if takes_dictionary && types.iter().all(|entry| !self.world.program.shapes.has_variables(entry.1)) {
            let name = self.world.clone_name(body.name, &types);
            self.world.program.inlined_instances.extend(name.as_str().ends_with('>').then_some(name));
        }
        self.inlining.push(callee);
        let given = deeper(|| self.inline(&body, &types, args, results, tail));
        self.inlining.pop();
        given
    }

    fn worth_unrolling(&self) -> bool {
        let is_small = |summary: &Rc<Summary>| summary.size <= UNROLLED && summary.returns;
        self.world.effort == Effort::Unrolling
            && self.first
            && self.world.cloning == 0
            && !self.inlining.contains(&self.id)
            && self.out.inline != Inline::Never
            && self.world.summaries[self.id.index()].as_ref().is_some_and(is_small)
    }

    fn worth_inlining(&mut self, callee: FuncId, summary: &Summary, args: &[Atom], tail: bool) -> bool {
        let function = self.world.function(callee);
        // The same function may be inlined within itself for another closure, as in nested `List.iter`s.
        let nested = self.inlining.iter().filter(|&&outer| outer == callee).count();
        let applies = summary.params.iter().zip(args).any(|(used, &arg)| used.called && self.holds_closure(arg, 2));
        if function.inline == Inline::Never || function.once || summary.recursive {
            return false;
        }
        if self.inlining.len() >= MOST_NESTED || nested > if applies { 3 } else { 0 } {
            return false;
        }
        let runs_once = self.out.once && !self.in_loop;
        // A functor or an instance: straight code that makes closures, and that will fold to a constant.
        let makes_closures =
            summary.builds && !summary.loops && function.operations().any(|(op, _)| matches!(op, Op::Closure(..)));
        let will_fold = function.blocks.len() == 1 && args.iter().all(|arg| arg.is_constant());
        if makes_closures && summary.size <= FUNCTOR && (runs_once || will_fold) && self.world.spend(summary.size / 8) {
            return true;
        }
        let calls = function.operations().filter(|(op, _)| op.is_call()).count();
        let is_tiny = summary.size <= TINY && !summary.loops;
        if is_tiny && calls <= 1 && (function.blocks.len() == 1 || (calls == 0 && !runs_once)) {
            return true;
        }
        if summary.size > *self.room || (!summary.returns && !is_tiny) {
            return false;
        }
        let is_fresh = |arg: Atom| arg.var().is_some() && self.made(arg).is_some_and(|made| made.0.allocates());
        let opens =
            summary.params.iter().zip(args).any(|(used, &arg)| (used.inspected || used.called) && is_fresh(arg));
        let alone = self.first && self.inlining.is_empty() && self.world.cloning == 0;
        if alone && std::mem::take(&mut self.world.called_once[callee.index()]) {
            let pays = opens || (!runs_once && (self.in_loop || tail || summary.size <= HIGHER_ORDER));
            if pays && summary.size <= ONLY_CALL {
                *self.room -= summary.size;
                return true;
            }
        }
        // What an earlier rewriting left is tried again only if something new is known.
        let limit = match () {
            _ if applies && (opens || !runs_once) => HIGHER_ORDER,
            _ if runs_once => 0,
            _ if is_tiny => TINY,
            _ if function.inline == Inline::Always => ONLY_CALL,
            _ if !opens && (!self.first || !self.inlining.is_empty()) && summary.size > SMALL => 0,
            _ if opens || (self.in_loop && !summary.loops) => HELPED,
            _ if summary.loops => TINY + TINY / 2,
            _ => SMALL,
        };
        *self.room -= if summary.size <= limit { summary.size } else { 0 };
        summary.size <= limit
    }
}

//! Makes calls direct, and then inlines them or sends them to a clone.

use super::body::Rewriter;
use super::summary::param_shapes;
use super::types::{self, Substitution};
use super::{Effort, State};
use crate::ir::*;
use crate::source::deeper;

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
        for entry in types.iter_mut() {
            entry.shape = types::trim(shapes, entry.shape, 2);
        }
        types
    }

    fn copy_in(&mut self, callee: FuncId, args: Atoms, shape: ShapeId, results: &[Var], tail: bool) -> Option<Atoms> {
        let body = self.world.wrappers.get(&callee).cloned().unwrap_or_else(|| self.world.function(callee));
        let types = self.instance(&body, shape);
        let takes_dictionary = param_shapes(&body).first() == Some(&ShapeId::DATA) && args[0].var().is_none();
        if takes_dictionary && types.iter().all(|entry| !self.world.program.shapes.has_variables(entry.shape)) {
            let name = self.world.clone_name(body.name, &types);
            self.world.program.inlined_instances.extend(name.as_str().ends_with('>').then_some(name));
        }
        self.inlining.push(callee);
        let given = deeper(|| self.inline(&body, &types, args, results, tail));
        self.inlining.pop();
        given
    }
}

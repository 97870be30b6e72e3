//! Decides which calls to inline. Each reason to has its own limit on the callee's size.

use super::Effort;
use super::body::Rewriter;
use super::summary::Summary;
use crate::ir::*;
use std::rc::Rc;

/// Smaller than the call that it replaces.
const TINY: usize = 8;
/// A function is inlined within itself so often, and only for another closure, as in nested `List.iter`s.
const MOST_REPEATED: usize = 3;
const MOST_NESTED: usize = 24;
const MOST_NESTED_FOR_CONSTANTS: usize = 1;
/// A recursive function up to this size is inlined into itself once.
const UNROLLED: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Reason {
    /// A functor or an instance: straight code that makes closures, and that will fold to a constant.
    Folds,
    /// Tiny, and with no more branches or calls than pay for themselves.
    Trivial,
    /// This is its only call, so no code is copied.
    OnlyCall,
    /// It applies a closure that the caller knows.
    KnownClosure,
    /// It is marked `[@inline]`.
    Requested,
    /// It looks into a block that the caller has just made.
    OpensBlock,
    /// The call is in a loop, and it has none.
    InLoop,
    Small,
    SmallLoop,
    Tiny,
}

impl Reason {
    fn limit(self) -> usize {
        match self {
            Reason::Folds => 5000,
            Reason::OnlyCall | Reason::Requested => 600,
            Reason::KnownClosure => 70,
            Reason::OpensBlock | Reason::InLoop => 45,
            Reason::Small => 20,
            Reason::SmallLoop => 12,
            Reason::Trivial | Reason::Tiny => TINY,
        }
    }
}

/// A call, and what its arguments tell the callee.
struct Call<'a> {
    callee: FuncId,
    summary: &'a Summary,
    args: &'a [Atom],
    is_tail: bool,
    runs_once: bool,
    applies_known: bool,
    opens_fresh: bool,
    tests_constant: bool,
}

impl Rewriter<'_, '_> {
    pub fn worth_unrolling(&self) -> bool {
        let is_small = |summary: &Rc<Summary>| summary.size <= UNROLLED && summary.returns;
        self.world.effort == Effort::Unrolling
            && self.first
            && self.world.cloning == 0
            && !self.inlining.contains(&self.id)
            && self.out.inline != Inline::Never
            && self.world.summaries[self.id.index()].as_ref().is_some_and(is_small)
    }

    /// If so, takes the room that the callee needs.
    pub fn worth_inlining(&mut self, callee: FuncId, summary: &Summary, args: &[Atom], is_tail: bool) -> bool {
        let uses = || summary.params.iter().zip(args);
        let is_fresh = |arg: Atom| arg.var().is_some() && self.made(arg).is_some_and(|made| made.0.allocates());
        let opens_fresh = uses().any(|(used, &arg)| (used.inspected || used.called) && is_fresh(arg));
        let known: Vec<Atom> =
            uses().filter(|&(used, &arg)| used.called && self.holds_closure(arg, 2)).map(|(_, &arg)| arg).collect();
        let applies_known = !known.is_empty();
        // Each inlining shows more calls, so going on could copy a whole tree of closures into every caller. Where the
        // closures are fixed, a clone does as well, and is made once.
        let is_for_a_clone = applies_known && known.iter().all(|arg| arg.var().is_none()) && !opens_fresh;
        if is_for_a_clone && summary.size > TINY && self.inlining.len() >= MOST_NESTED_FOR_CONSTANTS && !summary.builds
        {
            return false;
        }
        let tests_constant = uses().any(|(used, arg)| used.inspected && matches!(arg, Atom::Int(_)));
        let runs_once = self.out.once && !self.in_loop;
        let call = Call { callee, summary, args, is_tail, runs_once, applies_known, opens_fresh, tests_constant };
        match self.reason(&call).filter(|reason| summary.size <= reason.limit()) {
            None => false,
            Some(Reason::Folds | Reason::Trivial) => true,
            Some(_) => {
                *self.room -= summary.size;
                true
            }
        }
    }

    /// The first reason that holds decides, whether or not the callee is within its limit.
    fn reason(&mut self, call: &Call) -> Option<Reason> {
        let (function, summary) = (self.world.function(call.callee), call.summary);
        let repeats = self.inlining.iter().filter(|&&outer| outer == call.callee).count();
        let is_barred = function.inline == Inline::Never
            || function.once
            || summary.recursive
            || self.inlining.len() >= MOST_NESTED
            || repeats > if call.applies_known { MOST_REPEATED } else { 0 };
        if is_barred {
            return None;
        }
        if will_fold(&function, call) && self.world.spend(summary.size / 8) {
            return Some(Reason::Folds);
        }
        let calls = function.operations().filter(|(op, _)| op.is_call()).count();
        let is_tiny = summary.size <= TINY && !summary.loops;
        if is_tiny && calls <= 1 && (function.blocks.len() == 1 || (calls == 0 && !call.runs_once)) {
            return Some(Reason::Trivial);
        }
        if summary.size > *self.room || (!summary.returns && !is_tiny) {
            return None;
        }
        if self.is_only_call(call) {
            return Some(Reason::OnlyCall);
        }
        // What an earlier rewriting or inlining left is tried again only if something new is known.
        let is_new = call.opens_fresh || (self.first && self.inlining.is_empty());
        if call.applies_known && (call.opens_fresh || !call.runs_once) {
            Some(Reason::KnownClosure)
        } else if call.runs_once && !(function.inline == Inline::Always && call.tests_constant) {
            None
        } else if is_tiny {
            Some(Reason::Tiny)
        } else if function.inline == Inline::Always {
            Some(Reason::Requested)
        } else if call.opens_fresh {
            Some(Reason::OpensBlock)
        } else if summary.loops {
            Some(Reason::SmallLoop)
        } else if self.in_loop && is_new {
            Some(Reason::InLoop)
        } else {
            Some(Reason::Small)
        }
    }

    /// A large function that runs now and then is better left to itself.
    fn is_only_call(&mut self, call: &Call) -> bool {
        let size = call.summary.size;
        let is_own = self.first && self.inlining.is_empty() && self.world.cloning == 0;
        let is_hot = self.in_loop || call.is_tail || size <= Reason::KnownClosure.limit();
        is_own
            && std::mem::take(&mut self.world.called_once[call.callee.index()])
            && size <= Reason::OnlyCall.limit()
            && (call.opens_fresh || (!call.runs_once && is_hot))
    }
}

fn will_fold(function: &Function, call: &Call) -> bool {
    let has_constant_arguments = function.blocks.len() == 1 && call.args.iter().all(|arg| arg.is_constant());
    call.summary.builds
        && !call.summary.loops
        && call.summary.size <= Reason::Folds.limit()
        && (call.runs_once || has_constant_arguments)
        && function.operations().any(|(op, _)| matches!(op, Op::Closure(..)))
}

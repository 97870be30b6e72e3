//! Keeps track of where each pointer is: in a register, in the function's root frame, or both.
//!
//! A pointer is stored only when it is live across something that may collect, and loaded again only
//! when it is next used. The frame is an array whose last word links to the caller's; slot 0 is next
//! to the link, and the collector is shown as many slots as are in use.

use super::function::Generator;
use super::llvm::{Memory, Odds, Value, Word};
use super::runtime::State;
use crate::ir::layout::{self, LINK};
use crate::ir::{Atom, VarId};
use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::values::PointerValue;
use std::collections::{BTreeMap, BTreeSet};

/// Allocation may run this far ahead of the test of the limit. The rest of the slack is for the block that passes
/// this, and for what a callee allocates before its own test.
pub const MOST_UNTESTED_BYTES: usize = layout::NURSERY_SLACK as usize / 4;

#[derive(Clone)]
pub struct Roots<'c> {
    pub registers: BTreeMap<VarId, Word<'c>>,
    slots: BTreeMap<VarId, usize>,
    /// Slots below `top` that hold no variable, and whether each still needs overwriting.
    free: BTreeMap<usize, bool>,
    top: usize,
    linked: bool,
    /// The allocation pointer, and how far it may have moved since it was last tested.
    pub young: Word<'c>,
    pub untested: usize,
    /// Blocks allocated since the last chance to collect, which need no write barrier.
    pub fresh: BTreeSet<VarId>,
}

/// A jump that has not been written yet.
pub struct Edge<'c> {
    pub from: BasicBlock<'c>,
    pub roots: Roots<'c>,
    pub args: Vec<Value<'c>>,
}

impl<'c> Roots<'c> {
    pub fn new(young: Word<'c>) -> Roots<'c> {
        let (registers, slots, free, fresh) = Default::default();
        Roots { registers, slots, free, top: 0, linked: false, young, untested: 0, fresh }
    }

    pub fn forget(&mut self, var: VarId) {
        self.registers.remove(&var);
        self.fresh.remove(&var);
        self.free.extend(self.slots.remove(&var).map(|slot| (slot, true)));
    }

    pub fn keep_only(&mut self, live: &[VarId]) {
        let dead = self.registers.keys().chain(self.slots.keys()).filter(|var| live.binary_search(var).is_err());
        for var in dead.copied().collect::<Vec<_>>() {
            self.forget(var);
        }
    }

    /// After paths have met, nothing is known of the free slots.
    fn distrust_free_slots(&mut self) {
        let held: BTreeSet<usize> = self.slots.values().copied().collect();
        self.top = held.last().map_or(0, |last| last + 1);
        self.free = (0..self.top).filter(|slot| !held.contains(slot)).map(|slot| (slot, true)).collect();
    }

    pub fn after_collection(&mut self, young: Word<'c>) {
        self.registers.clear();
        self.fresh.clear();
        (self.young, self.untested) = (young, 0);
    }
}

impl<'c> Generator<'_, 'c> {
    fn slot(&self, slot: usize) -> PointerValue<'c> {
        self.llvm.words_on(self.link, -1 - slot as i64)
    }

    pub fn pointer(&mut self, var: VarId) -> Word<'c> {
        if let Some(&value) = self.roots.registers.get(&var) {
            return value;
        }
        let value = self.llvm.load_word(self.slot(self.roots.slots[&var]), Memory::Root);
        self.roots.registers.insert(var, value);
        value
    }

    /// Stores every live pointer that has no slot yet, but for those `spared`.
    fn store_pointers(&mut self, spared: &[VarId]) {
        for (var, value) in self.roots.registers.clone() {
            if !self.roots.slots.contains_key(&var) && !spared.contains(&var) {
                let slot = self.roots.free.pop_first().map_or(self.roots.top, |free| free.0);
                self.roots.top = self.roots.top.max(slot + 1);
                self.roots.slots.insert(var, slot);
                self.llvm.store(self.slot(slot), value, Memory::Root);
            }
        }
        self.frame_slots = self.frame_slots.max(self.roots.top);
        if !self.roots.slots.is_empty() {
            self.link_frame();
        }
    }

    fn link_frame(&mut self) {
        if !std::mem::replace(&mut self.roots.linked, true) {
            self.llvm.store(self.link, self.received_roots, Memory::Root);
        }
    }

    /// Once the frame holds this, no register need. The collector may have marked it clean there,
    /// which stays true until this function returns.
    pub fn caller_roots(&self) -> Word<'c> {
        if self.roots.linked { self.llvm.load_word(self.link, Memory::Root) } else { self.received_roots }
    }

    /// Makes the frame ready for a collection, and gives the link to pass.
    pub fn publish_roots(&mut self) -> Word<'c> {
        self.store_pointers(&[]);
        while self.roots.top > 0 && self.roots.free.remove(&(self.roots.top - 1)).is_some() {
            self.roots.top -= 1;
        }
        let stale: Vec<usize> =
            self.roots.free.iter_mut().filter_map(|(&slot, stale)| std::mem::take(stale).then_some(slot)).collect();
        for slot in stale {
            self.llvm.store(self.slot(slot), self.llvm.int(1), Memory::Root);
        }
        match self.roots.top {
            0 => self.caller_roots(),
            top => self.llvm.add(self.llvm.to_word(self.slot(top - 1)), self.llvm.int(LINK)),
        }
    }

    pub fn is_past_limit(&self) -> Word<'c> {
        self.llvm.compare(IntPredicate::UGT, self.roots.young, self.batch.read(State::Limit))
    }

    /// Collects if allocation has passed the limit.
    pub fn test_limit(&mut self) {
        self.test_limit_keeping(&[]);
    }

    /// What outlives the call must be stored anyway, and the path that collects is shorter if it already is.
    pub fn test_limit_before_call(&mut self, args: &[Atom], dying: &[VarId]) {
        self.store_pointers(dying);
        self.test_limit_keeping(args);
    }

    fn test_limit_keeping(&mut self, kept: &[Atom]) {
        if std::mem::take(&mut self.roots.untested) == 0 {
            return;
        }
        self.collect_if(self.is_past_limit(), kept, |this| {
            let link = this.publish_roots();
            this.roots.after_collection(this.batch.collect(this.roots.young, link, this.traits.runs_out));
            if this.traits.runs_out {
                let exit = this.exit(None);
                this.llvm.leave_if(this.llvm.is_odd(this.roots.young), exit, Odds::Never);
            }
        });
    }

    /// Where a rare condition holds, has `collect` publish the roots and do something that may collect. Afterwards a
    /// pointer that has a slot is in a register too only if it is among those `kept`.
    pub fn collect_if(&mut self, condition: Word<'c>, kept: &[Atom], collect: impl FnOnce(&mut Self)) {
        let (hot, cold, next) = (self.llvm.here(), self.llvm.new_block(), self.llvm.new_block());
        self.llvm.branch(condition, cold, next, Odds::Never);
        let mut before = self.roots.clone();
        before.registers.retain(|var, _| !before.slots.contains_key(var) || kept.contains(&Atom::Var(*var)));
        self.llvm.enter(cold);
        collect(self);
        let cold = self.llvm.here();
        let moved: Vec<Word> = before.registers.keys().map(|&var| self.pointer(var)).collect();
        self.llvm.jump(next);
        self.llvm.enter(next);
        let merge =
            |old: Word<'c>, new: Word<'c>| self.llvm.merge(&[(old.into(), hot), (new.into(), cold)]).into_int_value();
        for (value, moved) in before.registers.values_mut().zip(moved) {
            *value = merge(*value, moved);
        }
        before.young = merge(before.young, self.roots.young);
        before.fresh.clear();
        for stale in before.free.values_mut() {
            *stale = true;
        }
        self.roots = before;
    }

    /// Continues where several edges meet, and gives the arguments that they pass.
    pub fn join(&mut self, mut edges: Vec<Edge<'c>>, live: &[VarId]) -> Vec<Value<'c>> {
        for edge in edges.iter_mut() {
            edge.roots.keep_only(live);
        }
        if edges.len() == 1 {
            let Edge { from, roots, args } = edges.swap_remove(0);
            self.llvm.enter(from);
            self.roots = roots;
            return args;
        }
        let mut merged = edges[0].roots.clone();
        merged.slots.retain(|var, slot| edges.iter().all(|edge| edge.roots.slots.get(var) == Some(slot)));
        merged.distrust_free_slots();
        merged.fresh.retain(|var| edges.iter().all(|edge| edge.roots.fresh.contains(var)));
        merged.linked = edges.iter().all(|edge| edge.roots.linked);
        merged.untested = edges.iter().map(|edge| edge.roots.untested).max().unwrap_or(0);
        let in_register = |var: &&VarId| {
            !merged.slots.contains_key(var) || edges.iter().all(|edge| edge.roots.registers.contains_key(var))
        };
        let carried: Vec<VarId> = live.iter().filter(in_register).copied().collect();
        let (target, count) = (self.llvm.new_block(), edges[0].args.len());
        let mut columns = vec![Vec::with_capacity(edges.len()); count + carried.len() + 1];
        for Edge { from, roots, mut args } in edges {
            self.llvm.enter(from);
            self.roots = roots;
            args.extend(carried.iter().map(|&var| Value::from(self.pointer(var))));
            args.push(self.roots.young.into());
            for (column, value) in columns.iter_mut().zip(args) {
                column.push((value, from));
            }
            self.llvm.jump(target);
        }
        self.llvm.enter(target);
        let mut values: Vec<Value> = columns.iter().map(|column| self.llvm.merge(column)).collect();
        let mut rest = values.split_off(count).into_iter().map(Value::into_int_value);
        merged.registers = carried.into_iter().zip(rest.by_ref()).collect();
        merged.young = rest.next().unwrap_or(merged.young);
        self.roots = merged;
        values
    }

    /// Before a loop that may collect: what lives through it stays in the frame.
    pub fn settle_in_frame(&mut self, calls: bool) {
        self.store_pointers(&[]);
        if calls {
            self.link_frame();
        }
        self.roots.after_collection(self.roots.young);
        self.roots.distrust_free_slots();
    }
}

//! Checks units for an editor. They lie on a stack in the order of their checking, each above those that it depends on.
//!
//! An edit cuts the checker back to just below its unit. All that the unit depends on is still there, so it alone is
//! checked again, and then stays on top. What lay above it is checked again when it is next wanted.

use super::{Part, Schedule, Standing};
use crate::diagnostic::Diagnostic;
use crate::driver::load::{Live, Owned, cycle_error};
use crate::source::{SourceMap, Symbol};
use crate::typing::editor::{Mark, Notes};
use crate::typing::tree::VarId;
use crate::typing::{Checker, Dialect, TypeOf};
use rustc_hash::{FxHashMap, FxHashSet};

/// The checking of a unit, or of its interface alone.
pub struct Layer {
    pub unit: usize,
    mark: Mark,
    pub notes: Notes,
    pub diagnostics: Vec<Diagnostic>,
    /// All that it needs had a signature. Otherwise its diagnostics may only repeat another unit's fault.
    pub is_reliable: bool,
    /// It declares instances, or uses structural ones.
    pub has_instances: bool,
    /// The editor has not been told of it.
    is_news: bool,
}

/// What a schedule keeps for an editor.
pub(super) struct Journal<'a> {
    owned: &'a Owned,
    cursor: Option<Symbol>,
    layers: &'a mut Vec<Layer>,
}

pub struct Stack {
    /// `None` only while a schedule has it, or after a fault there.
    checker: Option<Checker>,
    standings: Vec<Standing>,
    indices: FxHashMap<VarId, usize>,
    pub layers: Vec<Layer>,
}

impl Schedule<'_> {
    pub(super) fn own_dialect(&self, index: usize) -> Option<Dialect> {
        let flags = &self.journal.as_ref()?.owned.units.get(&index)?.scope.flags;
        let (ignores_labels, has_recursive_types) = (flags.ignores_labels, flags.has_recursive_types);
        Some(Dialect { ignores_labels, has_recursive_types, ..Dialect::default() })
    }

    pub(super) fn begin_layer(&mut self, index: usize) -> Option<(Mark, usize)> {
        let Journal { owned, cursor, .. } = self.journal.as_ref()?;
        let mark = self.checker.mark();
        if let Some(own) = owned.units.get(&index) {
            let mut notes = Notes::with_cursor(*cursor);
            let unexpanded = owned.units.iter().filter(|(_, other)| other.scope.is_preprocessed);
            notes.unexpanded = unexpanded.filter_map(|(other, _)| self.standings[*other].id).collect();
            (notes.is_unexpanded, notes.is_virtual) = (own.scope.is_preprocessed, own.scope.is_virtual);
            self.checker.begin_notes(notes);
        }
        Some((mark, self.diagnostics.len()))
    }

    pub(super) fn end_layer(
        &mut self,
        index: usize,
        part: Part,
        mut is_reliable: bool,
        (mark, reported): (Mark, usize),
    ) {
        let Some(journal) = &mut self.journal else { return };
        let (notes, mut diagnostics) = (self.checker.take_notes(), self.diagnostics.split_off(reported));
        if let Some(own) = journal.owned.units.get(&index) {
            // A fault in one module of a library matters only to those that go through its alias.
            let is_whole = |unit: &VarId| {
                self.indices.get(unit).is_none_or(|other| {
                    self.standings[*other].has_signature || !journal.owned.units.contains_key(other)
                })
            };
            is_reliable = own.is_wrapper || is_reliable && self.checker.units_named(&notes).iter().all(is_whole);
            // Those that depend on it are checked against as much of it as there is.
            self.standings[index].id = notes.unit;
            self.standings[index].has_signature &= is_reliable;
            self.indices.extend(notes.unit.map(|id| (id, index)));
            let mut whole = Vec::new();
            if part == Part::Whole {
                self.checker.finish(&mut whole);
            }
            let is_here =
                |error: &Diagnostic| error.labels.iter().any(|(span, _)| own.files.contains(&Some(span.file)));
            diagnostics.extend(whole.into_iter().filter(is_here));
        }
        self.standings[index].tree = None;
        let has_instances = self.checker.has_instances_since(&mark);
        journal.layers.push(Layer { unit: index, mark, notes, diagnostics, is_reliable, has_instances, is_news: true });
    }
}

impl Stack {
    /// A thread has one stack at a time, and no other checker: it calls [`Stack::clear`] before it makes another.
    pub fn new() -> Stack {
        let checker = Some(Checker::new(TypeOf::AsOcaml));
        Stack { checker, standings: Vec::new(), indices: FxHashMap::default(), layers: Vec::new() }
    }

    pub fn checker(&self) -> &Checker {
        self.checker.as_ref().expect("a stack is not used after a fault")
    }

    pub fn clear(&mut self) {
        self.forget(|_| true);
    }

    pub fn is_checked(&self, index: usize) -> bool {
        self.standings.get(index).is_some_and(|standing| standing.is_begun)
    }

    pub fn id(&self, index: usize) -> Option<VarId> {
        self.standings.get(index)?.id
    }

    pub fn has_signature(&self, index: usize) -> bool {
        self.standings.get(index).is_some_and(|standing| standing.has_signature)
    }

    pub fn index(&self, unit: VarId) -> Option<usize> {
        self.indices.get(&unit).copied()
    }

    pub fn layers_of(&self, index: usize) -> impl Iterator<Item = &Layer> {
        self.layers.iter().filter(move |layer| layer.unit == index)
    }

    /// The units that have been checked since their news was cleared.
    pub fn news(&self) -> FxHashSet<usize> {
        self.layers.iter().filter(|layer| layer.is_news).map(|layer| layer.unit).collect()
    }

    pub fn clear_news(&mut self, index: usize) {
        for layer in self.layers.iter_mut().filter(|layer| layer.unit == index) {
            layer.is_news = false;
        }
    }

    /// Takes off these units, and all that lie above them.
    pub fn forget(&mut self, is_stale: impl Fn(usize) -> bool) {
        let Some(checker) = &mut self.checker else { return };
        let lowest = |is_wanted: &dyn Fn(usize) -> bool| self.layers.iter().position(|layer| is_wanted(layer.unit));
        let Some(mut first) = lowest(&is_stale) else { return };
        // A unit goes with its interface, which may lie lower.
        let mut is_gone = vec![false; self.standings.len()];
        loop {
            for layer in &self.layers[first..] {
                is_gone[layer.unit] = true;
            }
            match lowest(&|unit| is_gone[unit]) {
                Some(lower) if lower < first => first = lower,
                _ => break,
            }
        }
        if let Some(layer) = self.layers.drain(first..).next() {
            // SAFETY: the later marks go with their layers, and this is the thread's only checker.
            unsafe { checker.cut_back(layer.mark) };
        }
        for (standing, is_gone) in self.standings.iter_mut().zip(is_gone) {
            if is_gone || !standing.has_signature && !standing.is_begun && !standing.is_declared {
                *standing = Standing { id: standing.id.filter(|id| checker.is_reserved(*id)), ..Standing::default() };
            }
            standing.is_exposed = false;
        }
        self.indices.retain(|id, index| self.standings[*index].id == Some(*id));
    }

    /// Checks one unit of the workspace, with what it needs of libraries. `cursor` is as for [`Notes::with_cursor`].
    pub fn push(&mut self, index: usize, live: &Live, sources: &SourceMap, cursor: Option<Symbol>) {
        // As on the command line, the loose reading counts only if it is the one without errors.
        for (type_of, is_last) in [(TypeOf::AsOcaml, false), (TypeOf::Loose, false), (TypeOf::AsOcaml, true)] {
            let below = self.layers.len();
            self.push_as(index, live, sources, cursor, type_of);
            // Cutting it off must leave all that it depends on.
            let is_on_top = self.layers[..below].iter().all(|layer| layer.unit != index);
            let has_errors = self.layers_of(index).flat_map(|layer| &layer.diagnostics).any(Diagnostic::is_error);
            if is_last || !has_errors || !is_on_top || !self.checker().depends_on_type_of() {
                return;
            }
            self.forget(|other| other == index);
        }
    }

    fn push_as(&mut self, index: usize, live: &Live, sources: &SourceMap, cursor: Option<Symbol>, type_of: TypeOf) {
        let Some(mut checker) = self.checker.take() else { return };
        checker.set_type_of(type_of);
        self.standings.resize_with(live.loaded.units.len(), Standing::default);
        let mut schedule = Schedule {
            loaded: &live.loaded,
            sources,
            checker,
            standings: std::mem::take(&mut self.standings),
            indices: std::mem::take(&mut self.indices),
            unchecked: None,
            diagnostics: Vec::new(),
            journal: Some(Journal { owned: &live.owned, cursor, layers: &mut self.layers }),
        };
        schedule.reserve_compiled();
        schedule.check(index);
        let Schedule { checker, standings, indices, diagnostics, .. } = schedule;
        (self.checker, self.standings, self.indices) = (Some(checker), standings, indices);
        let cycle = self.cycle_through(index, live);
        if let Some(layer) = self.layers.last_mut() {
            layer.diagnostics.extend(diagnostics.into_iter().chain(cycle));
        }
    }

    /// Interfaces let units name each other, but one of them must be able to start first.
    fn cycle_through(&self, first: usize, live: &Live) -> Option<Diagnostic> {
        let (mut users, mut pending) = (FxHashMap::default(), vec![first]);
        while let Some(user) = pending.pop() {
            for used in self.standings[user].uses.iter().filter_map(|id| self.index(*id)) {
                pending.extend((!users.contains_key(&used)).then_some(used));
                users.entry(used).or_insert(user);
            }
        }
        let (mut members, mut used) = (Vec::new(), first);
        while members.is_empty() || used != first {
            let user = *users.get(&used)?;
            let unit = &live.loaded.units[user];
            members.insert(0, (unit.name, unit.mentions.get(&used).copied()));
            used = user;
        }
        Some(cycle_error(&members))
    }
}

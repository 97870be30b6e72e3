//! Type-checks the units of a program, each once the signatures that it needs are known, and orders their start.

mod stack;

pub use stack::{Layer, Stack};

use super::load::{Loaded, Start, cycle_error};
use crate::diagnostic::Diagnostic;
use crate::source::{SourceMap, deeper};
use crate::typing::tree::{self, VarId};
use crate::typing::{Checker, TypeOf, UnitSource, Verdict};
use crate::{lower, warn};
use rustc_hash::FxHashMap;

/// What the checker makes of the units that can be checked.
pub struct Typed {
    pub checker: Checker,
    /// In the order in which they start.
    pub units: Vec<lower::Input>,
    /// By index into [`Loaded::units`].
    pub ids: Vec<Option<VarId>>,
    /// A unit that starts and is missing from `units`, which an error should explain.
    pub unchecked: Option<usize>,
    pub diagnostics: Vec<Diagnostic>,
}

/// How far the checking of one unit has come.
#[derive(Default)]
struct Standing {
    id: Option<VarId>,
    /// Its interface has been taken up alone.
    is_declared: bool,
    /// Its implementation has been taken up.
    is_begun: bool,
    /// Other units can be checked against its signature.
    has_signature: bool,
    tree: Option<tree::Unit>,
    uses: Vec<VarId>,
    starts: bool,
    /// Every signature that can be reached through its own is known.
    is_exposed: bool,
    /// It has its place in the order of starting.
    is_placed: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Interface,
    Whole,
}

struct Schedule<'a> {
    loaded: &'a Loaded,
    sources: &'a SourceMap,
    checker: Checker,
    standings: Vec<Standing>,
    indices: FxHashMap<VarId, usize>,
    /// The first unit that starts and has no typed tree.
    unchecked: Option<usize>,
    diagnostics: Vec<Diagnostic>,
    journal: Option<stack::Journal<'a>>,
}

impl Typed {
    pub fn new(loaded: &Loaded, sources: &SourceMap, type_of: TypeOf) -> Typed {
        let standings = loaded.units.iter().map(|_| Standing::default()).collect();
        let (checker, indices, diagnostics) = (Checker::new(type_of), FxHashMap::default(), Vec::new());
        let mut schedule =
            Schedule { loaded, sources, checker, standings, indices, unchecked: None, diagnostics, journal: None };
        schedule.reserve_compiled();
        for &index in loaded.order.iter().filter(|&&index| loaded.units[index].start == Start::Always) {
            schedule.start(index);
        }
        let mut units = Vec::new();
        for &index in &loaded.order {
            schedule.place(index, &mut Vec::new(), &mut units);
        }
        let Schedule { mut checker, standings, mut diagnostics, unchecked, .. } = schedule;
        checker.finish(&mut diagnostics);
        let ids = standings.iter().map(|standing| standing.id.filter(|_| standing.has_signature)).collect();
        Typed { checker, units, ids, unchecked, diagnostics }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Schedule<'_> {
    fn reserve_compiled(&mut self) {
        for (index, unit) in self.loaded.units.iter().enumerate().filter(|(_, unit)| unit.compiled.is_some()) {
            let id = *self.standings[index].id.get_or_insert_with(|| self.checker.reserve_unit(unit.name));
            self.indices.insert(id, index);
        }
    }

    /// Checks a unit whose code runs, and those that it takes out of archives.
    fn start(&mut self, index: usize) {
        let (units, unit) = (&self.loaded.units, &self.loaded.units[index]);
        if std::mem::replace(&mut self.standings[index].starts, true) {
            return;
        }
        if let Some(lack) = unit.lack() {
            return self.refuse(lack);
        }
        self.check(index);
        let used = match &unit.compiled {
            Some(compiled) => compiled.requires.clone(),
            None => self.used(index),
        };
        for other in used.into_iter().filter(|&other| units[other].start == Start::IfUsed) {
            deeper(|| self.start(other));
        }
    }

    fn used(&self, index: usize) -> Vec<usize> {
        self.standings[index].uses.iter().filter_map(|id| self.indices.get(id).copied()).collect()
    }

    /// One unit of a library is enough to say that it has no source.
    fn refuse(&mut self, lack: &Diagnostic) {
        if self.diagnostics.iter().all(|earlier| earlier.notes != lack.notes) {
            self.diagnostics.push(lack.clone());
        }
    }

    /// Makes the unit's signature known, if it can be.
    fn provide(&mut self, index: usize) -> bool {
        let unit = &self.loaded.units[index];
        if !unit.has_source() && unit.compiled.is_some() {
            // The compiler notes more imports than it needs. The checker objects if it needs one that was not found.
            let Some(lack) = unit.lack() else { return !unit.faulty };
            self.refuse(lack);
        } else if unit.library || unit.interface.is_none() || unit.implementation.is_none() && unit.is_own() {
            deeper(|| self.check(index));
        } else if !self.standings[index].has_signature && !self.standings[index].is_declared {
            self.standings[index].is_declared = true;
            self.standings[index].id.get_or_insert_with(|| self.checker.reserve_unit(unit.name));
            deeper(|| self.submit(index, Part::Interface));
        }
        self.standings[index].has_signature
    }

    /// Provides what a program that OCaml has not compiled can reach through a compiled unit's signature.
    fn expose(&mut self, index: usize) -> bool {
        let unit = &self.loaded.units[index];
        let Some(compiled) = &unit.compiled else { return true };
        let count = if unit.interface.is_some() { compiled.interface_imports } else { compiled.imports.len() };
        std::mem::replace(&mut self.standings[index].is_exposed, true)
            || compiled.imports[..count]
                .iter()
                .all(|import| self.provide(import.unit) && deeper(|| self.expose(import.unit)))
    }

    fn check(&mut self, index: usize) {
        if !std::mem::replace(&mut self.standings[index].is_begun, true) {
            self.submit(index, Part::Whole);
            if !self.standings[index].has_signature {
                self.standings[index].is_declared = true;
            }
        }
    }

    fn submit(&mut self, index: usize, part: Part) {
        let (units, unit) = (&self.loaded.units, &self.loaded.units[index]);
        let (mut needs, mut imported) = (&unit.dependencies[..], &[][..]);
        if let Some(compiled) = &unit.compiled {
            imported = &compiled.imports
                [..if part == Part::Whole { compiled.imports.len() } else { compiled.interface_imports }];
        }
        if part == Part::Interface {
            needs = &needs[..unit.interface_dependencies];
        }
        let is_ready = !unit.faulty
            && needs.iter().all(|&other| self.provide(other) && self.expose(other))
            && imported.iter().all(|import| !import.is_consulted || self.provide(import.unit));
        if !is_ready {
            // An editor still asks about the unit.
            if self.journal.is_none() || !unit.is_own() {
                return;
            }
            for &other in needs {
                let _ = self.provide(other) && self.expose(other);
            }
        }
        let visible = imported.iter().filter(|import| import.is_visible).map(|import| import.unit);
        let named = needs.iter().copied().filter(|&other| !units[other].library).chain(visible);
        let imports: Vec<_> = named.filter_map(|other| Some((units[other].name, self.standings[other].id?))).collect();
        let source = UnitSource {
            name: unit.name,
            interface: unit.interface.as_ref(),
            implementation: unit.implementation.as_ref(),
            library: unit.library,
            imports: &imports,
            dialect: unit
                .compiled
                .as_ref()
                .map(|compiled| compiled.dialect)
                .or(self.own_dialect(index))
                .unwrap_or_default(),
            reserved: self.standings[index].id,
        };
        let layer = self.begin_layer(index);
        let Verdict { id, unit: tree, uses, diagnostics } = match part {
            Part::Interface => self.checker.declare_unit(&source),
            Part::Whole => self.checker.check_unit(&source),
        };
        self.diagnostics.extend(diagnostics.into_iter().filter(|found| found.is_error() || unit.is_own()));
        if let Some(tree) = tree.as_ref().filter(|_| unit.is_own()) {
            self.diagnostics.extend(warn::unit(tree, &self.checker, self.sources));
        }
        self.indices.extend(id.map(|id| (id, index)));
        let standing = &mut self.standings[index];
        standing.id = standing.id.or(id);
        (standing.has_signature, standing.tree, standing.uses) = (id.is_some(), tree, uses);
        if let Some(layer) = layer {
            self.end_layer(index, part, is_ready, layer);
        }
    }

    /// Adds the unit to `order`, after the units that its code reads. `waiting` are those that wait for it.
    fn place(&mut self, index: usize, waiting: &mut Vec<usize>, order: &mut Vec<lower::Input>) {
        let units = &self.loaded.units;
        if let Some(first) = waiting.iter().position(|&other| other == index) {
            let used = waiting[first + 1..].iter().chain([&index]);
            let members = waiting[first..].iter().zip(used);
            let members = members.map(|(&user, used)| (units[user].name, units[user].mentions.get(used).copied()));
            return self.diagnostics.push(cycle_error(&members.collect::<Vec<_>>()));
        }
        if !self.standings[index].starts || std::mem::replace(&mut self.standings[index].is_placed, true) {
            return;
        }
        // Compiled units are in the order of their link already.
        let mut used = if units[index].compiled.is_some() { Vec::new() } else { self.used(index) };
        used.sort_by_key(|&other| units[other].name);
        waiting.push(index);
        for other in used {
            deeper(|| self.place(other, waiting, order));
        }
        waiting.pop();
        let public_path = units[index].compiled.as_ref().and_then(|compiled| compiled.public_path);
        match self.standings[index].tree.take() {
            Some(unit) => order.push(lower::Input { unit, library: units[index].library, public_path }),
            None => self.unchecked = self.unchecked.or(Some(index)),
        }
    }
}

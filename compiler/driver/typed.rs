//! Type-checks the units of a program, each once the signatures that it needs are known, and orders their start.

use super::load::{Loaded, cycle_error};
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
    /// It has its place in the order of starting.
    is_placed: bool,
}

struct Schedule<'a> {
    loaded: &'a Loaded,
    sources: &'a SourceMap,
    checker: Checker,
    standings: Vec<Standing>,
    indices: FxHashMap<VarId, usize>,
    diagnostics: Vec<Diagnostic>,
}

impl Typed {
    pub fn new(loaded: &Loaded, sources: &SourceMap, type_of: TypeOf) -> Typed {
        let standings = loaded.units.iter().map(|_| Standing::default()).collect();
        let (checker, indices, diagnostics) = (Checker::new(type_of), FxHashMap::default(), Vec::new());
        let mut schedule = Schedule { loaded, sources, checker, standings, indices, diagnostics };
        for &index in &loaded.order {
            schedule.check(index);
        }
        let mut units = Vec::new();
        for &index in &loaded.order {
            schedule.place(index, &mut Vec::new(), &mut units);
        }
        let Schedule { mut checker, standings, mut diagnostics, .. } = schedule;
        checker.finish(&mut diagnostics);
        let ids = standings.iter().map(|standing| standing.id.filter(|_| standing.has_signature)).collect();
        Typed { checker, units, ids, diagnostics }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl Schedule<'_> {
    /// Makes the unit's signature known, if it can be.
    fn provide(&mut self, index: usize) -> bool {
        let unit = &self.loaded.units[index];
        if unit.library || unit.interface.is_none() || unit.implementation.is_none() {
            deeper(|| self.check(index));
        } else if !self.standings[index].has_signature && !self.standings[index].is_declared {
            self.standings[index].is_declared = true;
            self.standings[index].id.get_or_insert_with(|| self.checker.reserve_unit(unit.name));
            deeper(|| self.submit(index, &unit.dependencies[..unit.interface_dependencies], Checker::declare_unit));
        }
        self.standings[index].has_signature
    }

    fn check(&mut self, index: usize) {
        if !std::mem::replace(&mut self.standings[index].is_begun, true) {
            self.submit(index, &self.loaded.units[index].dependencies, Checker::check_unit);
            if !self.standings[index].has_signature {
                self.standings[index].is_declared = true;
            }
        }
    }

    fn submit(&mut self, index: usize, needs: &[usize], judge: fn(&mut Checker, &UnitSource) -> Verdict) {
        let (units, unit) = (&self.loaded.units, &self.loaded.units[index]);
        if unit.faulty || !needs.iter().all(|&other| self.provide(other)) {
            return;
        }
        let own = needs.iter().filter(|&&other| !units[other].library);
        let imports: Vec<_> = own.filter_map(|&other| Some((units[other].name, self.standings[other].id?))).collect();
        let source = UnitSource {
            name: unit.name,
            interface: unit.interface.as_ref(),
            implementation: unit.implementation.as_ref(),
            library: unit.library,
            imports: &imports,
            reserved: self.standings[index].id,
        };
        let Verdict { id, unit: tree, uses, diagnostics } = judge(&mut self.checker, &source);
        self.diagnostics.extend(diagnostics.into_iter().filter(|found| found.is_error() || !unit.library));
        if let Some(tree) = tree.as_ref().filter(|_| !unit.library) {
            self.diagnostics.extend(warn::unit(tree, &self.checker, self.sources));
        }
        self.indices.extend(id.map(|id| (id, index)));
        let standing = &mut self.standings[index];
        standing.id = standing.id.or(id);
        (standing.has_signature, standing.tree, standing.uses) = (id.is_some(), tree, uses);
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
        if std::mem::replace(&mut self.standings[index].is_placed, true) {
            return;
        }
        let mut used: Vec<usize> =
            self.standings[index].uses.iter().filter_map(|id| self.indices.get(id).copied()).collect();
        used.sort_by_key(|&other| units[other].name);
        waiting.push(index);
        for other in used {
            deeper(|| self.place(other, waiting, order));
        }
        waiting.pop();
        let input = |unit| lower::Input { unit, library: units[index].library, public_path: None };
        order.extend(self.standings[index].tree.take().map(input));
    }
}

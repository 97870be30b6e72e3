//! Taking the checker back to the start of a unit.

use crate::types::PoolMark;
use crate::typing::Checker;
use crate::typing::prelude::*;
use crate::typing::type_classes::solve::SolverMark;

/// A state of the checker, between two units.
pub struct Mark {
    pool: PoolMark,
    solver: SolverMark,
    spoilt_units: FxHashSet<VarId>,
    /// The lengths of the tables of evidence, dictionaries, derived instances and classes.
    tables: [usize; 4],
    effects: usize,
}

impl Checker {
    pub fn mark(&mut self) -> Mark {
        let (typer, tables) = (self.typer.get_mut(), &self.tables);
        Mark {
            pool: typer.pool.mark(),
            solver: typer.solver.mark_unit(),
            spoilt_units: typer.spoilt_units.clone(),
            tables: [tables.evidence.len(), tables.dictionaries.len(), tables.derived.len(), tables.classes.len()],
            effects: typer.operations.len(),
        }
    }

    /// Forgets all that was checked since the mark. What is left cannot be lowered: the tables that go by places are
    /// emptied.
    ///
    /// # Safety
    /// The mark is this checker's, no earlier one has been cut back to, and the thread has used no other checker since.
    pub unsafe fn cut_back(&mut self, mark: Mark) {
        let (typer, tables) = (self.typer.get_mut(), &mut self.tables);
        let is_old = |path: &PathId| !mark.pool.precedes(*path);
        tables.evidence.truncate(mark.tables[0]);
        tables.dictionaries.truncate(mark.tables[1]);
        tables.derived.truncate(mark.tables[2]);
        tables.classes.truncate(mark.tables[3]);
        tables.coverage.clear();
        tables.tail_calls.clear();
        typer.solver.cut_back(mark.solver, is_old);
        typer.spoilt_units = mark.spoilt_units;
        typer.roster.all.retain(is_old);
        typer.roster.reserved.retain(is_old);
        typer.library.retain(|_, unit| is_old(unit));
        typer.unaliasable.retain(is_old);
        typer.latent_effects.retain(|path, _| is_old(path));
        typer.operations.truncate(mark.effects);
        typer.scope = Default::default();
        typer.recursive_uses.clear();
        typer.last_structure.clear();
        typer.computed_uses.clear();
        typer.deciding_uses.clear();
        typer.open_accesses.clear();
        // SAFETY: outside the pool, and between units, types are held only by their numbers.
        unsafe { typer.pool.cut_back(mark.pool) };
    }

    pub fn is_reserved(&self, unit: VarId) -> bool {
        self.typer.borrow().roster.reserved.contains(&PathId(unit.0))
    }

    /// Whether what was checked since the mark bears on units that do not depend on it, through instances.
    pub fn has_instances_since(&self, mark: &Mark) -> bool {
        self.typer.borrow().solver.has_grown_since(&mark.solver)
    }
}

//! Cutting the pool back to an earlier state, so that a unit can be checked again in no more memory.
//!
//! What is newer than a mark is dropped. What is older is logged before it changes, and put back, so afterwards nothing
//! in the pool mentions what was dropped. A pool that is never marked logs nothing.

use super::path::Slot;
use super::pool::Cell;
use super::{PathId, Pool, TypeId, kept};

#[derive(Default)]
pub(super) struct History {
    /// How many cells and paths there were at the latest mark.
    pub cell_floor: u32,
    pub path_floor: u32,
    pub cells: Vec<(TypeId, Cell)>,
    pub slots: Vec<(PathId, Slot)>,
}

#[derive(Clone, Copy)]
pub struct PoolMark {
    cells: u32,
    paths: u32,
    floors: (u32, u32),
    logged: (usize, usize),
    kept: usize,
    level: u32,
    classes: usize,
    effects: usize,
    holes: usize,
}

impl PoolMark {
    pub fn precedes(&self, path: PathId) -> bool {
        path.0 >= self.paths
    }
}

impl Pool {
    /// Only between units, when no snapshot is open.
    pub fn mark(&mut self) -> PoolMark {
        let (cells, paths, history) = (self.cells.len() as u32, self.path_count(), &mut self.history);
        let floors = (history.cell_floor, history.path_floor);
        (history.cell_floor, history.path_floor) = (cells, paths);
        PoolMark {
            cells,
            paths,
            floors,
            logged: (history.cells.len(), history.slots.len()),
            kept: kept::mark(),
            level: self.level,
            classes: self.class_names.len(),
            effects: self.effect_names.len(),
            holes: self.holes.mark(),
        }
    }

    /// Spends the mark, and every later one.
    ///
    /// # Safety
    /// This is the only pool that the thread has used since the mark, and no [`super::Node`] that was read from it since
    /// then is used again.
    pub unsafe fn cut_back(&mut self, mark: PoolMark) {
        for (ty, cell) in self.history.cells.drain(mark.logged.0..).rev() {
            self.cells[ty.0 as usize] = cell;
        }
        self.cells.truncate(mark.cells as usize);
        self.paths.cut_back(self.history.slots.drain(mark.logged.1..).rev(), mark.paths);
        (self.history.cell_floor, self.history.path_floor) = mark.floors;
        self.unifier = Default::default();
        self.knots.retain(|knot| knot.0 < mark.cells);
        self.copied_rows.clear();
        self.holes.cut_back(mark.holes);
        self.class_names.truncate(mark.classes);
        self.effect_names.truncate(mark.effects);
        (self.level, self.overflowed) = (mark.level, false);
        // SAFETY: only cells point to what is kept, and each is now as it was at the mark.
        unsafe { kept::release(mark.kept) };
    }
}

//! The text of files, places in them, and interned names.

mod components;
mod map;
mod symbol;

pub use components::components;
pub use map::{LineDirective, Point, Position, SourceMap, decode};
pub use symbol::Symbol;

use std::hash::{DefaultHasher, Hash, Hasher};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in one file, or of [`Point`]s in a file that has no text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of `self` to the end of `other`.
    pub fn to(self, other: Span) -> Span {
        Span { end: other.end, ..self }
    }
}

/// Runs `step` with room on the stack. Every recursion whose depth follows the program's goes through it.
pub fn deeper<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 16 << 20, step)
}

/// The same in every run of one build of mlc.
pub fn stable_hash(item: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    item.hash(&mut hasher);
    hasher.finish()
}

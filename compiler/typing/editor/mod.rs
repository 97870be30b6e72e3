//! What the checker offers an editor: notes taken as it goes, answers drawn from them, and a way back.
//!
//! Notes are taken whether or not the unit has errors, and only when they are asked for.

mod completion;
mod history;
mod mentions;
mod notes;
mod show;

pub use completion::{Offer, OfferKind};
pub use history::Mark;
pub use mentions::{Declaration, Link, Mention, Shared, Thing, find_name, is_name_byte};
pub use notes::Notes;

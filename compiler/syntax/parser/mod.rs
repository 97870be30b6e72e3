//! Tokens to the syntax tree. An item with an error becomes a faulty one, and parsing goes on with the next.

mod binding;
mod class;
mod declaration;
mod expression;
mod input;
mod item;
mod module;
mod names;
mod object;
mod pattern;
mod recover;
mod simple;
mod types;

pub use pattern::negated;

use super::token::Lexed;
use input::Input;
pub use recover::Item;

/// The items of a file. Errors are added to those in `lexed`.
pub fn file<T: Item>(lexed: &mut Lexed) -> Vec<T> {
    class::mark_instances(lexed);
    recover::items(Input::new(lexed), None).map(|(_, items)| items).unwrap_or_default()
}

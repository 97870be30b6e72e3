//! Types, declarations and signatures, and the operations on them.
//!
//! Everything lives in one [`Pool`]. A path names one declaration for the whole run, so no operation here takes an
//! environment; only the equations of GADT patterns come and go.

mod declaration;
mod expand;
mod history;
mod holes;
mod kept;
mod layout;
mod object_class;
mod path;
mod poly;
mod pool;
mod predefined;
mod print;
mod print_names;
mod print_signature;
mod relate;
mod rows;
mod scheme;
mod shape;
mod signature;
mod substitute;
mod subtype;
#[cfg(test)]
mod tests;
mod unify;
mod variance;

pub use declaration::*;
pub use history::PoolMark;
pub use holes::{hole_among, replaced};
pub use kept::{keep, keep_one};
pub use layout::*;
pub use object_class::*;
pub use path::{Components, Member, Namespace, Path, PathId};
pub use pool::*;
pub use print::Printer;
pub use scheme::{Copies, MAX_TYPE_SIZE};
pub use substitute::Substitution;
pub use unify::{Clash, Equation, Fault, FieldFault};
pub use variance::Variance;

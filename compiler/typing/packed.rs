//! What the type of a bigarray tells of its storage.

use super::Checker;
use super::prelude::*;

impl Checker {
    /// The names of the element and layout types of a bigarray type, when both are `Bigarray`'s own.
    pub fn bigarray_storage(&self, ty: TypeId) -> Option<[Symbol; 2]> {
        let typer = &mut *self.typer.borrow_mut();
        let library = *typer.library.get(&Symbol::new("Bigarray"))?;
        let Node::Constr(_, &[_, element, layout]) = typer.pool.head_node(ty) else { return None };
        let mut name = |ty| match typer.pool.head_node(ty) {
            Node::Constr(path, []) if let Path::Dot(unit, _, name) = typer.pool.path(path) => {
                (unit == library).then_some(name)
            }
            _ => None,
        };
        Some([name(element)?, name(layout)?])
    }
}

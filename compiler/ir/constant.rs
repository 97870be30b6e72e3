//! Blocks that exist before the program starts. Equal constants are one constant, unless their owners differ.

use super::{Atom, Boxed, FuncId};
use crate::source::Symbol;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// Immutable. No field is a variable; with `tag::DOUBLE_ARRAY` all are raw floats.
    Block(u8, Vec<Atom>),
    String(Vec<u8>),
    /// The bits of a float, or an integer sign-extended.
    Boxed(Boxed, i64),
    /// A function applied to these constants, which are fewer than it takes.
    Closure(FuncId, Vec<Atom>),
    /// A predefined exception's constructor, such as `Not_found`.
    Predefined(Symbol),
    /// A mutable block with its first contents. The number makes it unlike any other.
    Cell(u32, u8, Vec<Atom>),
}

#[derive(Default)]
pub struct Constants {
    items: Vec<Arc<Constant>>,
    ids: FxHashMap<(Option<Symbol>, Arc<Constant>), ConstId>,
    /// The unit whose strings and blocks are being added. OCaml shares none between units, which `Marshal` shows.
    pub owner: Option<Symbol>,
    blank: Option<Atom>,
}

impl Constants {
    pub fn add(&mut self, constant: Constant) -> Atom {
        let owner = self.owner.filter(|_| matches!(constant, Constant::String(_) | Constant::Block(..)));
        let constant = Arc::new(constant);
        Atom::Const(*self.ids.entry((owner, constant.clone())).or_insert_with(|| {
            self.items.push(constant);
            ConstId(self.items.len() as u32 - 1)
        }))
    }

    pub fn string(&mut self, text: &[u8]) -> Atom {
        self.add(Constant::String(text.to_vec()))
    }

    /// A new extension constructor, for a declaration that is evaluated once.
    pub fn extension(&mut self, name: &str) -> Atom {
        let fields = vec![self.string(name.as_bytes()), Atom::Int(self.count() as i64)];
        self.add(Constant::Block(super::tag::OBJECT, fields))
    }

    pub fn cell(&mut self, tag: u8, fields: Vec<Atom>) -> Atom {
        self.add(Constant::Cell(self.count() as u32, tag, fields))
    }

    /// A value that is never used, but that can safely be taken apart as any small block.
    pub fn blank(&mut self, fields: usize) -> Atom {
        let blank = self.blank.unwrap_or_else(|| self.cell(0, vec![Atom::UNIT; fields]));
        *self.blank.insert(blank)
    }

    pub fn is_blank(&self, atom: Atom) -> bool {
        self.blank == Some(atom)
    }

    pub fn count(&self) -> usize {
        self.items.len()
    }
}

impl std::ops::Index<ConstId> for Constants {
    type Output = Constant;
    fn index(&self, id: ConstId) -> &Constant {
        &self.items[id.0 as usize]
    }
}

impl Constant {
    /// The atoms that it holds. A constant only holds older constants.
    pub fn parts(&self) -> &[Atom] {
        match self {
            Constant::Block(_, parts) | Constant::Closure(_, parts) | Constant::Cell(_, _, parts) => parts,
            Constant::String(_) | Constant::Boxed(..) | Constant::Predefined(_) => &[],
        }
    }
}

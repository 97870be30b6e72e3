//! Rebuilds the constants that hold closures, for the passes that change what a closure is.

use super::reach;
use crate::ir::*;
use rustc_hash::FxHashMap;

/// What each live constant has become.
#[derive(Default)]
pub struct Renewed(FxHashMap<ConstId, Atom>);

impl Renewed {
    /// `closure` gives the new form of a function with these captures, which have been renewed already.
    pub fn new<Pass: AsMut<Program>>(
        pass: &mut Pass,
        closure: impl Fn(&mut Pass, FuncId, Vec<Atom>) -> Constant,
    ) -> Renewed {
        let mut renewed = Renewed::default();
        for id in reach::constants(pass.as_mut()) {
            let old = &pass.as_mut().constants[id];
            let parts = old.parts().iter().map(|&part| renewed.atom(part)).collect();
            let new = match *old {
                Constant::Closure(function, _) => closure(pass, function, parts),
                Constant::Block(tag, _) => Constant::Block(tag, parts),
                Constant::Cell(number, tag, _) => Constant::Cell(number, tag, parts),
                Constant::String(_) | Constant::Boxed(..) | Constant::Predefined(_) => continue,
            };
            // Adding it again would lose its owner.
            if new != pass.as_mut().constants[id] {
                renewed.0.insert(id, pass.as_mut().constants.add(new));
            }
        }
        renewed
    }

    pub fn atom(&self, atom: Atom) -> Atom {
        if let Atom::Const(id) = atom { self.0.get(&id).copied().unwrap_or(atom) } else { atom }
    }
}

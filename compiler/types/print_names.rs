//! The names by which a printed signature can reach what it mentions. Types know classes and effects only by number.

use super::*;
use crate::source::Symbol;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Declared {
    Class(ClassId),
    Effect(EffectId),
}

#[derive(Default)]
pub(super) struct Homes {
    /// The modules that lead to each, from outside the signature or from its top.
    paths: FxHashMap<Declared, Vec<Symbol>>,
    /// The modules that the printer is in.
    pub within: Vec<Symbol>,
    /// Those that the signatures around it have declared so far.
    pub in_scope: Vec<(Symbol, Declared)>,
    pub needs_prelude: bool,
    /// The units that are also modules of `Stdlib`.
    pub in_stdlib: Vec<PathId>,
    /// The names of the types and modules that those signatures have declared, which hide any of `Stdlib`.
    pub taken: Vec<(Namespace, Symbol)>,
}

impl Declared {
    pub fn of(entry: &Entry) -> Option<Declared> {
        match entry {
            Entry::Class(class) => Some(Declared::Class(class.id)),
            Entry::Effect(effect) => Some(Declared::Effect(effect.id)),
            _ => None,
        }
    }
}

impl Homes {
    pub fn declare(&mut self, name: Symbol, declared: Declared) {
        self.paths.entry(declared).or_insert_with(|| self.within.clone());
        self.in_scope.push((name, declared));
    }

    pub fn name(&mut self, name: Symbol, declared: Declared) -> String {
        let is_alike = |other: &Declared| std::mem::discriminant(other) == std::mem::discriminant(&declared);
        let meant = self.in_scope.iter().rfind(|(own, other)| *own == name && is_alike(other)).map(|(_, other)| *other);
        let Some(path) = self.paths.get(&declared).filter(|_| meant != Some(declared)) else { return name.to_string() };
        if meant.is_none() && matches!(path[..], [only] if only.as_str() == "Prelude") {
            self.needs_prelude = true;
            return name.to_string();
        }
        let common = path.iter().zip(&self.within).take_while(|(a, b)| a == b).count();
        path[common..].iter().map(|module| format!("{module}.")).chain([name.to_string()]).collect()
    }
}

impl Printer<'_> {
    /// A unit's signature as the text of an interface. `others` are the units that it may mention.
    pub fn interface(&mut self, items: &[SignatureItem], others: &[PathId], in_stdlib: Vec<PathId>) -> String {
        self.homes.in_stdlib = in_stdlib;
        for unit in others {
            let module = self.pool.module(*unit);
            self.find_homes(self.pool.name(*unit), &module);
        }
        self.homes.in_scope.clear();
        let lines = self.items(items);
        let opening = self.homes.needs_prelude.then(|| "open Prelude".to_string());
        opening.into_iter().chain(lines).map(|line| line + "\n").collect()
    }

    fn find_homes(&mut self, name: Symbol, module: &ModuleType) {
        let ModuleType::Signature(signature) = module else { return };
        self.homes.within.push(name);
        for item in &signature.items {
            let name = self.pool.name(item.id);
            if let Some(declared) = Declared::of(&item.entry) {
                self.homes.declare(name, declared);
            } else if let Entry::Module(inner) = &item.entry {
                self.find_homes(name, inner);
            }
        }
        self.homes.within.pop();
    }
}

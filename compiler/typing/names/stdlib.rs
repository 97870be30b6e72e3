//! The modules of `Stdlib`. Here each is a unit of its own, loaded only if it is named, and no item of `Stdlib`. It
//! counts as an item of any module that has all of `Stdlib`.

use crate::typing::is_module_of_stdlib;
use crate::typing::prelude::*;

/// No module is likely to hand on this value otherwise.
const WITNESS: &str = "do_at_exit";

impl Typer {
    fn witness_in(&mut self, module: PathId) -> Option<Span> {
        let member = self.pool.components(module)?.lookup(Namespace::Value, Symbol::new(WITNESS)).next()?;
        self.pool.value(member.path).map(|value| value.span)
    }

    fn is_witness(&mut self, declared_at: Span) -> bool {
        let stdlib = self.library.get(&Symbol::new("Stdlib")).copied();
        stdlib.and_then(|stdlib| self.witness_in(stdlib)) == Some(declared_at)
    }

    pub fn includes_stdlib(&mut self, module: PathId) -> bool {
        self.witness_in(module).is_some_and(|place| self.is_witness(place))
    }

    fn units_but(&self, is_own: impl Fn(Symbol) -> bool) -> Vec<Member> {
        let units = self.library.iter().filter(|(name, _)| is_module_of_stdlib(**name) && !is_own(**name));
        let mut members: Vec<Member> =
            units.map(|(&name, &path)| Member { namespace: Namespace::Module, name, path, index: 0 }).collect();
        members.sort_by_key(|member| member.path);
        members
    }

    /// The units that come into scope with a module that is opened.
    pub fn units_in(&mut self, module: PathId) -> Vec<Member> {
        let components = self.pool.components(module).filter(|_| self.includes_stdlib(module));
        components.map_or(Vec::new(), |all| self.units_but(|name| all.lookup(Namespace::Module, name).next().is_some()))
    }

    /// The same for items that are included.
    pub fn units_among(&mut self, items: &[SignatureItem]) -> Vec<Member> {
        let witness = items.iter().find_map(|item| match &item.entry {
            Entry::Value(value) if self.pool.name(item.id).as_str() == WITNESS => Some(value.span),
            _ => None,
        });
        if !witness.is_some_and(|place| self.is_witness(place)) {
            return Vec::new();
        }
        let is_module = |item: &SignatureItem| matches!(item.entry, Entry::Module(_));
        self.units_but(|name| items.iter().any(|item| is_module(item) && self.pool.name(item.id) == name))
    }

    /// If these items have `name` only as a unit, makes an item of each such unit, so that one can be changed or taken out.
    /// They then no longer count as all of `Stdlib`. The loader has provided every unit.
    pub fn spell_out_units(&mut self, items: &mut Vec<SignatureItem>, name: Symbol, span: Span) {
        let units = self.units_among(items);
        if units.iter().all(|unit| unit.name != name) {
            return;
        }
        for item in items.iter_mut().filter(|item| self.pool.name(item.id).as_str() == WITNESS) {
            if let Entry::Value(value) = &mut item.entry {
                Rc::make_mut(value).span = span;
            }
        }
        for unit in units {
            let (id, entry) = (self.pool.ident(unit.name, 0), Entry::Module(ModuleType::Alias(unit.path)));
            self.pool.define(id, entry.clone());
            items.push(SignatureItem::new(id, entry));
        }
    }

    /// Hides the modules in scope that have the names of these units. The others are found anyway.
    pub fn bind_units(&mut self, units: Vec<Member>) {
        for unit in units {
            if self.scope.lookup(Namespace::Module, unit.name).next().is_some() {
                self.scope.push(unit);
            }
        }
    }
}

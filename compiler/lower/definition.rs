//! The name that OCaml gives to the definition around some code, which `__FUNCTION__` and backtraces show.

use super::Lowerer;
use super::expression::function::is_function;
use crate::patterns::binders;
use crate::source::Symbol;
use crate::typing::tree::Binding;
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// A unit, a module or a value.
    Named(Symbol),
    Class(Symbol),
    Method(Symbol),
    Anonymous,
}

/// Where a `let` stands. In an expression, only a function is named after its variable.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Structure,
    Expression,
}

/// The innermost of the definitions.
pub struct Definition {
    part: Part,
    outer: Option<Rc<Definition>>,
    name: OnceCell<Symbol>,
}

impl Definition {
    pub fn of_unit(name: Symbol) -> Rc<Definition> {
        Rc::new(Definition { part: Part::Named(name), outer: None, name: OnceCell::new() })
    }

    pub fn inner(self: &Rc<Definition>, part: Part) -> Rc<Definition> {
        if (self.part, part) == (Part::Anonymous, Part::Anonymous) {
            return self.clone();
        }
        Rc::new(Definition { part, outer: Some(self.clone()), name: OnceCell::new() })
    }

    pub fn name(&self) -> Symbol {
        *self.name.get_or_init(|| Symbol::new(&self.text()))
    }

    pub fn text(&self) -> String {
        let mut parts: Vec<Part> =
            std::iter::successors(Some(self), |inner| inner.outer.as_deref()).map(|one| one.part).collect();
        let mut text = String::new();
        let mut outer = None;
        while let Some(part) = parts.pop() {
            match (outer.replace(part), part) {
                (None, _) => {}
                (Some(Part::Class(_)), Part::Method(_)) => text.push('#'),
                _ => text.push('.'),
            }
            text += &match part {
                Part::Anonymous => "(fun)".into(),
                Part::Class(name) | Part::Method(name) => name.to_string(),
                Part::Named(name)
                    if name.as_str().starts_with(|first: char| first.is_alphanumeric() || first == '_') =>
                {
                    name.to_string()
                }
                Part::Named(operator) => format!("({operator})"),
            };
        }
        text
    }
}

impl Lowerer<'_> {
    /// What a binding adds to the name of the definition. A class's own `let`s count as those of an expression.
    pub fn name_of(&self, binding: &Binding, site: Standing) -> Option<Part> {
        let mut bound = Vec::new();
        let is_item = site == Standing::Structure && !matches!(self.scope.definition.part, Part::Class(_));
        if is_item || is_function(&binding.value) {
            binders(&binding.pattern, &mut bound);
        }
        bound.first().map(|(binder, _)| Part::Named(binder.name))
    }

    pub fn defining<T>(&mut self, part: Option<Part>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.definition.clone();
        if let Some(part) = part {
            self.scope.definition = outer.inner(part);
        }
        let result = work(self);
        self.scope.definition = outer;
        result
    }
}

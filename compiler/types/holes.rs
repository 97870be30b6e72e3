//! Which argument a constructor lacks when it stands for a variable of higher kind.
//!
//! Where nothing is written, the instances say: `'a 'f` meets `(string, int) Either.t` through the parameter that the
//! instance of a class wanted of `'f` leaves out.

use super::*;

/// What an instance leaves out of a constructor.
struct Choice {
    constructor: PathId,
    class: ClassId,
    position: usize,
    in_library: bool,
    /// The other parameters of which it needs a class, as a monad transformer does of its monad.
    needs: Vec<(usize, ClassId)>,
}

#[derive(Default)]
pub struct Holes {
    /// In the order of the instances. Each has the origin of its constructor.
    choices: Vec<Choice>,
    /// The types of higher kind of which the current unit has wanted a class.
    pub constrained: Vec<(TypeId, ClassId)>,
}

impl Holes {
    pub(super) fn mark(&self) -> usize {
        self.choices.len()
    }

    pub(super) fn cut_back(&mut self, mark: usize) {
        self.choices.truncate(mark);
        self.constrained.clear();
    }
}

pub fn hole_among(arguments: &[TypeId]) -> Option<usize> {
    arguments.iter().position(|argument| *argument == HOLE)
}

pub fn replaced(arguments: &[TypeId], position: usize, argument: TypeId) -> Vec<TypeId> {
    [&arguments[..position], &[argument], &arguments[position + 1..]].concat()
}

impl Pool {
    /// `argument` is in the head of an instance, and is expanded.
    pub fn note_hole(&mut self, argument: TypeId, class: ClassId, context: &[Predicate], in_library: bool) {
        if let Node::Constr(path, arguments) = self.node(argument)
            && let Some(position) = hole_among(arguments)
        {
            let constructor = self.origin(path);
            let need = |predicate: &Predicate| {
                let Requirement::Class(class) = predicate.requirement else { return None };
                let is_constrained =
                    |own: &TypeId| predicate.arguments.iter().any(|ty| self.find(*ty) == self.find(*own));
                Some((arguments.iter().position(is_constrained)?, class))
            };
            let needs = context.iter().filter_map(need).collect();
            self.holes.choices.push(Choice { constructor, class, position, in_library, needs });
        }
    }

    /// For a value that is built or taken apart: the classes that the instances of its type need count as wanted.
    pub fn expect_instances(&mut self, ty: TypeId) {
        let Node::Constr(path, arguments @ [_, _, ..]) = self.node(ty) else { return };
        let origin = self.origin(path);
        let Holes { choices, constrained } = &mut self.holes;
        let needs = choices.iter().filter(|choice| choice.constructor == origin).flat_map(|choice| &choice.needs);
        constrained.extend(needs.map(|&(position, class)| (arguments[position], class)));
    }

    /// The constructor that `variable` would be, and its argument, were its application this type.
    pub(super) fn split_application(&mut self, variable: TypeId, path: PathId, arguments: Types) -> (TypeId, TypeId) {
        let position = if arguments.len() == 1 { 0 } else { self.hole_for(self.find(variable), path) };
        (self.constr(path, replaced(arguments, position, HOLE)), arguments[position])
    }

    /// With no class to go by, only the program's own instances count, so that the library may gain more.
    fn hole_for(&mut self, variable: TypeId, path: PathId) -> usize {
        let first = self.type_decl(path).kinds.iter().position(|kind| matches!(kind, Kind::Type | Kind::Unknown));
        let (first, origin) = (first.unwrap_or(0), self.origin(path));
        let choices: Vec<_> = self.holes.choices.iter().filter(|choice| choice.constructor == origin).collect();
        if choices.iter().all(|choice| choice.position == first) {
            return first;
        }
        let mut classes = self.holes.constrained.iter().rev().filter(|(ty, _)| self.find(*ty) == variable);
        let wanted = classes.find_map(|(_, class)| choices.iter().rfind(|choice| choice.class == *class));
        wanted.or_else(|| choices.iter().find(|choice| !choice.in_library)).map_or(first, |choice| choice.position)
    }
}

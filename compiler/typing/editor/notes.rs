//! Taking notes. Each of these does nothing unless an editor has asked for them.

use super::completion::Sighting;
use crate::typing::names::lookup::FoundConstructor;
use crate::typing::prelude::*;
use crate::typing::{Checker, TypeOf};
use ast::LongIdent;
use std::ops::Range;

/// What a name was found to stand for.
#[derive(Clone, Copy)]
pub(super) enum Referent {
    Member(Member),
    /// A field of this anonymous or open record.
    RowField(TypeId),
    /// A method of this type.
    Method(TypeId),
}

pub(super) struct Use {
    /// Of the whole path, which may go on past the name.
    pub span: Span,
    pub name: Symbol,
    pub referent: Referent,
    /// How many names come before it in the path.
    pub depth: usize,
}

/// What was seen while one unit was checked. It holds only until the checker is cut back past that unit.
#[derive(Default)]
pub struct Notes {
    pub(super) uses: Vec<Use>,
    /// Of expressions and patterns.
    pub(super) types: Vec<(Span, TypeId)>,
    /// An item of a signature, the component that matches it, and whether that took on the signature.
    pub(super) matches: Vec<(PathId, PathId, bool)>,
    /// The paths that were made.
    pub(super) paths: Range<u32>,
    /// The name that stands where completion is wanted.
    pub(super) cursor: Option<Symbol>,
    pub(super) sighting: Sighting,
    /// The unit, even if errors leave it incomplete.
    pub unit: Option<VarId>,
    /// A preprocessor, which has not run, may add names to the unit and expand its extension nodes.
    pub is_unexpanded: bool,
    /// The units of which that holds.
    pub unexpanded: Vec<VarId>,
    /// If it is only an interface, another library implements it.
    pub is_virtual: bool,
}

impl Notes {
    pub fn with_cursor(cursor: Option<Symbol>) -> Notes {
        Notes { cursor, ..Notes::default() }
    }
}

impl Checker {
    /// Notes are taken until [`Checker::take_notes`].
    pub fn begin_notes(&mut self, mut notes: Notes) {
        let typer = self.typer.get_mut();
        notes.paths.start = typer.pool.path_count();
        typer.notes = Some(notes);
    }

    /// The units that the noted one names, directly or through aliases.
    pub fn units_named(&self, notes: &Notes) -> FxHashSet<VarId> {
        let typer = &mut *self.typer.borrow_mut();
        let modules = notes.uses.iter().filter_map(|used| match used.referent {
            Referent::Member(member) if member.namespace == Namespace::Module => {
                Some(typer.pool.canonical(member.path))
            }
            _ => None,
        });
        modules.filter(|module| typer.roster.all.contains(module)).map(|unit| VarId(unit.0)).collect()
    }

    /// For the units to come. [`Checker::depends_on_type_of`] is then about those alone.
    pub fn set_type_of(&mut self, type_of: TypeOf) {
        let typer = self.typer.get_mut();
        (typer.type_of, typer.depends_on_type_of) = (type_of, false);
    }

    pub fn take_notes(&mut self) -> Notes {
        let typer = self.typer.get_mut();
        let mut notes = typer.notes.take().unwrap_or_default();
        (notes.paths.end, notes.unit) = (typer.pool.path_count(), Some(VarId(typer.solver.unit.0)));
        notes
    }
}

fn length(path: &LongIdent) -> usize {
    match path {
        LongIdent::Ident(_) => 1,
        LongIdent::Dot(prefix, _) => length(prefix) + 1,
        LongIdent::Apply(functor, argument) => length(functor) + length(argument),
    }
}

impl Typer {
    fn note(&mut self, name: &LongIdent, span: Span, referent: Referent) {
        if let Some(notes) = &mut self.notes {
            notes.uses.push(Use { span, name: name.last(), referent, depth: length(name) - 1 });
        }
    }

    /// A constructor or a field is its type and an index.
    pub fn note_use(&mut self, namespace: Namespace, name: &LongIdent, span: Span, path: PathId, index: usize) {
        self.note(name, span, Referent::Member(Member { namespace, name: name.last(), path, index: index as u32 }));
    }

    pub fn note_constructor(&mut self, name: &ast::LongName, found: &FoundConstructor) {
        let (path, index) = match found {
            FoundConstructor::Variant(path, _, index) => (*path, *index),
            FoundConstructor::Extension(path, _) => (*path, 0),
        };
        self.note_use(Namespace::Constructor, &name.ident, name.span, path, index);
    }

    pub fn note_row_field(&mut self, name: &ast::LongName, record: TypeId) {
        self.note(&name.ident, name.span, Referent::RowField(record));
    }

    pub fn note_method(&mut self, name: ast::Name, ty: TypeId) {
        self.note(&LongIdent::Ident(name.text), name.span, Referent::Method(ty));
    }

    /// The name at this depth of a path that is not looked up in the scope.
    pub fn note_segment(&mut self, span: Span, depth: usize, member: Member) {
        if let Some(notes) = &mut self.notes {
            notes.uses.push(Use { span, name: member.name, referent: Referent::Member(member), depth });
        }
    }

    /// The type that a constraint of a package type names.
    pub fn note_constraint(&mut self, module_type: PathId, name: &ast::LongName) {
        let (Some(_), LongIdent::Ident(text)) = (&self.notes, &name.ident) else { return };
        let ModuleType::Signature(signature) = self.pool.scrape(&ModuleType::Named(module_type)) else { return };
        let is_named = |item: &&SignatureItem| matches!(item.entry, Entry::Type(_)) && self.pool.name(item.id) == *text;
        if let Some(item) = signature.items.iter().find(is_named) {
            self.note_use(Namespace::Type, &name.ident, name.span, item.id, 0);
        }
    }

    /// A name that stands for a declaration which has no path here, such as the method that an instance defines.
    pub fn note_value(&mut self, name: ast::Name, value: &Value) {
        if self.notes.is_some() {
            let id = self.pool.ident(name.text, 0);
            self.pool.define(id, Entry::Value(Rc::new(value.clone())));
            self.note_use(Namespace::Value, &LongIdent::Ident(name.text), name.span, id, 0);
        }
    }

    pub fn note_type(&mut self, span: Span, ty: TypeId) {
        if let Some(notes) = &mut self.notes {
            notes.types.push((span, ty));
        }
    }

    pub fn note_match(&mut self, specified: PathId, component: PathId, seals: bool) {
        if let Some(notes) = &mut self.notes {
            notes.matches.push((specified, component, seals));
        }
    }

    /// As [`Typer::scoped_ident`], for a module or a module type, whose declarations have no place of their own.
    pub fn module_ident(&mut self, name: Option<ast::Name>) -> PathId {
        let id = self.scoped_ident(name.map_or(Symbol::new("_"), |name| name.text));
        self.pool.set_place(id, name.map(|name| name.span).unwrap_or_default());
        id
    }

    /// Whether a preprocessor that has not run would have dealt with an extension node here.
    pub fn is_unexpanded(&self) -> bool {
        self.notes.as_ref().is_some_and(|notes| notes.is_unexpanded)
    }

    /// Whether such a preprocessor might have defined the name.
    pub fn may_be_generated(&mut self, name: &LongIdent, span: Span) -> bool {
        let (LongIdent::Dot(prefix, _), Some([_, ..])) = (name, self.notes.as_ref().map(|notes| &notes.unexpanded[..]))
        else {
            return matches!(name, LongIdent::Ident(_)) && self.is_unexpanded();
        };
        let Some(module) = self.find_module(prefix, span).map(|module| self.pool.canonical(module)) else {
            return false;
        };
        let Some(notes) = &self.notes else { return false };
        self.pool.path_mentions(module, &|part| {
            let is_own =
                notes.is_unexpanded && part.0 >= notes.paths.start && matches!(self.pool.path(part), Path::Ident(_));
            is_own || notes.unexpanded.contains(&VarId(part.0))
        })
    }
}

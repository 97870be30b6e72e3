//! What could stand at the cursor. The editor writes a name of its own there, and the checker notes where it meets it.

use super::mentions::{Declaration, declaration};
use super::notes::Notes;
use super::show::declared;
use crate::source::SourceMap;
use crate::types::Pool;
use crate::typing::Checker;
use crate::typing::prelude::*;
use ast::LongIdent;

/// The surroundings of the cursor.
#[derive(Default)]
pub(super) struct Sighting {
    /// What the name was first looked up as.
    namespace: Option<Namespace>,
    /// All that is in scope, or in the module before the name. The innermost comes first.
    members: Vec<Member>,
    is_qualified: bool,
    /// The type that is expected there, or the record whose field it is.
    subject: Option<TypeId>,
    /// The other fields or labels of the same record or call.
    siblings: Vec<Symbol>,
    /// The function that it is an argument of, and whether it is the label.
    callee: Option<(TypeId, bool)>,
    /// If it is a method's name, those that there are.
    methods: Option<Vec<(Symbol, TypeId)>>,
    is_tag: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum OfferKind {
    Value,
    Function,
    Constructor,
    Field,
    Method,
    Label,
    OptionalLabel,
    Type,
    Module,
    ModuleType,
    Class,
}

pub struct Offer {
    pub name: Symbol,
    pub kind: OfferKind,
    /// Its type or its declaration.
    pub detail: String,
    pub declaration: Option<Declaration>,
}

impl Typer {
    fn sighting(&mut self, name: Symbol) -> Option<&mut Sighting> {
        self.notes.as_mut().filter(|notes| notes.cursor == Some(name)).map(|notes| &mut notes.sighting)
    }

    pub fn sight_name(&mut self, namespace: Namespace, name: &LongIdent, span: Span) {
        if self.sighting(name.last()).is_none_or(|sighting| sighting.namespace.is_some()) {
            return;
        }
        let members = match name {
            LongIdent::Dot(prefix, _) => {
                let components = self.find_module(prefix, span).and_then(|module| self.pool.components(module));
                components.iter().flat_map(|components| components.members.iter().rev()).copied().collect()
            }
            _ => self.scope.members(),
        };
        if let Some(sighting) = self.sighting(name.last()) {
            (sighting.namespace, sighting.members) = (Some(namespace), members);
            sighting.is_qualified = matches!(name, LongIdent::Dot(..));
        }
    }

    /// A name, or with `is_tag` a tag, that is to have this type.
    pub fn sight_expected(&mut self, name: Symbol, ty: TypeId, is_tag: bool) {
        if let Some(sighting) = self.sighting(name).filter(|sighting| sighting.subject.is_none()) {
            (sighting.subject, sighting.is_tag) = (Some(ty), is_tag);
        }
    }

    pub fn sight_fields(&mut self, names: &[&ast::LongName], record: TypeId) {
        for name in names {
            let Some(sighting) = self.sighting(name.ident.last()) else { continue };
            sighting.siblings = names.iter().map(|name| name.ident.last()).collect();
            self.sight_expected(name.ident.last(), record, false);
            self.sight_name(Namespace::Field, &name.ident, name.span);
        }
    }

    pub fn sight_arguments(&mut self, callee: TypeId, arguments: &[(Label, &ast::Expr)]) {
        let label_of =
            |label: Label| if let Label::Labelled(name) | Label::Optional(name) = label { Some(name) } else { None };
        for (label, argument) in arguments {
            let name = match &argument.kind {
                ast::ExprKind::Ident(ast::LongName { ident: LongIdent::Ident(name), .. }) => Some(*name),
                _ => None,
            };
            if let Some(sighting) = label_of(*label).or(name).and_then(|name| self.sighting(name)) {
                sighting.callee = Some((callee, *label != Label::None));
                sighting.siblings = arguments.iter().filter_map(|(label, _)| label_of(*label)).collect();
            }
        }
    }

    pub fn sight_methods(&mut self, name: Symbol, methods: impl FnOnce(&mut Typer) -> Vec<(Symbol, TypeId)>) {
        let methods = self.sighting(name).is_some().then(|| methods(self));
        if let Some(sighting) = self.sighting(name) {
            sighting.methods = methods;
        }
    }
}

struct Offers<'a> {
    pool: &'a mut Pool,
    sources: &'a SourceMap,
    is_wanted: &'a dyn Fn(Symbol) -> bool,
    seen: FxHashSet<(Namespace, Symbol)>,
    found: Vec<Offer>,
}

impl Offers<'_> {
    fn typed(&mut self, name: Symbol, kind: OfferKind, ty: Option<TypeId>) {
        if (self.is_wanted)(name) {
            let detail = ty.map(|ty| Printer::new(self.pool, &[ty]).ty(ty)).unwrap_or_default();
            self.found.push(Offer { name, kind, detail, declaration: None });
        }
    }

    fn member(&mut self, member: Member) {
        if !(self.is_wanted)(member.name) || !self.seen.insert((member.namespace, member.name)) {
            return;
        }
        let value = self.pool.value(member.path);
        let kind = match member.namespace {
            Namespace::Value => match value.as_ref().map(|value| (&value.kind, self.pool.node(value.ty))) {
                Some((ValueKind::Method(..), _)) => OfferKind::Method,
                Some((_, Node::Arrow(..))) => OfferKind::Function,
                _ => OfferKind::Value,
            },
            Namespace::Constructor => OfferKind::Constructor,
            Namespace::Field => OfferKind::Field,
            Namespace::Type => OfferKind::Type,
            Namespace::Module => OfferKind::Module,
            Namespace::ModuleType | Namespace::ClassType => OfferKind::ModuleType,
            Namespace::Class | Namespace::Effect | Namespace::ObjectClass => OfferKind::Class,
        };
        let detail = match (value, kind) {
            (Some(value), _) => Printer::new(self.pool, &[]).scheme(&value, None),
            (_, OfferKind::Module | OfferKind::ModuleType | OfferKind::Class) => String::new(),
            _ => declared(self.pool, member).unwrap_or_default(),
        };
        let declaration = Some(declaration(self.pool, member, self.sources));
        self.found.push(Offer { name: member.name, kind, detail, declaration });
    }

    fn members(&mut self, members: &[Member], namespace: Namespace) {
        for member in members.iter().filter(|member| member.namespace == namespace) {
            self.member(*member);
        }
    }

    /// The constructors or fields of a type, whether or not they are in scope.
    fn parts(&mut self, ty: Option<TypeId>) -> Vec<Member> {
        let mut members = Vec::new();
        if let Some((path, declaration)) = ty.and_then(|ty| self.pool.concrete(ty)) {
            self.pool.members_of(&Entry::Type(declaration), path, &mut members);
        }
        members
    }

    fn labels(&mut self, mut function: TypeId, given: &[Symbol]) {
        let mut seen = FxHashSet::default();
        while let Node::Arrow(label, parameter, _, rest) = self.pool.head_node(function)
            && seen.insert(self.pool.find(function))
        {
            match label {
                Label::Labelled(name) if !given.contains(&name) => self.typed(name, OfferKind::Label, Some(parameter)),
                Label::Optional(name) if !given.contains(&name) => {
                    self.typed(name, OfferKind::OptionalLabel, Some(parameter))
                }
                _ => {}
            }
            function = rest;
        }
    }

    /// Says whether the record's type left no doubt.
    fn fields(&mut self, sighting: &Sighting, cursor: Option<Symbol>) -> bool {
        let others: Vec<_> = sighting.siblings.iter().copied().filter(|name| Some(*name) != cursor).collect();
        self.seen.extend(others.iter().map(|name| (Namespace::Field, *name)));
        let own = self.parts(sighting.subject.filter(|_| !sighting.is_qualified));
        if own.iter().any(|member| member.namespace == Namespace::Field) {
            self.members(&own, Namespace::Field);
            return true;
        }
        let head = self.pool.head(sighting.subject.unwrap_or(ERROR));
        if let Node::Record(row) = self.pool.bound(head).unwrap_or(self.pool.node(head)) {
            for field in row.fields {
                if self.seen.insert((Namespace::Field, field.name)) {
                    self.typed(field.name, OfferKind::Field, Some(field.ty));
                }
            }
            // A literal that has the cursor for a field is taken for an anonymous record.
            if !row.open && cursor.is_none_or(|cursor| row.find(cursor).is_none()) {
                return true;
            }
        }
        let fields = || sighting.members.iter().filter(|member| member.namespace == Namespace::Field);
        let owners: Vec<_> = fields().filter(|field| others.contains(&field.name)).map(|field| field.path).collect();
        for field in fields().filter(|field| owners.is_empty() || owners.contains(&field.path)) {
            self.member(*field);
        }
        !owners.is_empty()
    }
}

impl Checker {
    /// The likeliest come first. Also says whether the name of any unit could stand there. `None` if the checker never
    /// met the cursor.
    pub fn offers(
        &self,
        notes: &Notes,
        sources: &SourceMap,
        is_wanted: &dyn Fn(Symbol) -> bool,
    ) -> Option<(Vec<Offer>, bool)> {
        let (sighting, pool) = (&notes.sighting, &mut self.typer.borrow_mut().pool);
        let is_wanted = &|name: Symbol| Some(name) != notes.cursor && is_wanted(name);
        let mut offers = Offers { pool, sources, is_wanted, seen: FxHashSet::default(), found: Vec::new() };
        if let Some(methods) = &sighting.methods {
            for (name, ty) in methods {
                offers.typed(*name, OfferKind::Method, Some(*ty));
            }
            return Some((offers.found, false));
        }
        if sighting.is_tag {
            for tag in sighting.subject.and_then(|ty| offers.pool.variant_row(ty)).map_or(&[][..], |row| row.tags) {
                offers.typed(tag.name, OfferKind::Constructor, tag.types.first().copied());
            }
            return Some((offers.found, false));
        }
        if let Some((callee, is_label)) = sighting.callee {
            offers.labels(callee, &sighting.siblings);
            if is_label {
                return Some((offers.found, false));
            }
        }
        let (namespace, members) = (sighting.namespace?, &sighting.members);
        match namespace {
            Namespace::Field if offers.fields(sighting, notes.cursor) => return Some((offers.found, false)),
            Namespace::Field => {}
            Namespace::Value | Namespace::Constructor => {
                let expected = offers.parts(sighting.subject.filter(|_| !sighting.is_qualified));
                offers.members(&expected, Namespace::Constructor);
                offers.members(members, namespace);
                offers.members(members, Namespace::Constructor);
            }
            _ => offers.members(members, namespace),
        }
        offers.members(members, Namespace::Module);
        Some((offers.found, !sighting.is_qualified))
    }
}

//! The graph of type nodes.
//!
//! A node's level is at least that of every variable, and the scope of every path, inside it, so walks stop at
//! nodes that are too old to matter. Every cycle passes through a row: see [`Node::is_row`].

use super::history::History;
use super::holes::Holes;
use super::path::Paths;
use super::predefined::Predefined;
use super::unify::Unifier;
use super::{EffectId, PathId, TypeId, keep, keep_one};
use crate::source::{Span, Symbol};
pub use crate::syntax::ast::Label;
use rustc_hash::{FxHashMap, FxHashSet};

/// The level of what a scheme quantifies.
pub const GENERIC: u32 = u32::MAX;

pub type Types = &'static [TypeId];

#[derive(Clone, Copy, Debug)]
pub enum Node {
    Link(TypeId),
    Var(Option<Symbol>),
    /// Equal only to itself. Its level is its scope.
    Rigid(&'static Rigid),
    /// Label, parameter, effect row, result.
    Arrow(Label, TypeId, TypeId, TypeId),
    Tuple(Types),
    Constr(PathId, Types),
    /// A variable of higher kind, and its argument.
    Apply(TypeId, TypeId),
    /// The missing argument of a constructor that stands for a variable of higher kind.
    Hole,
    /// Unless its row is static, the node is its own row variable.
    Variant(VariantRow),
    /// If it is open, the node is its own row variable.
    Record(RecordRow),
    /// Its fields are its methods. If it is open, the node is its own row variable.
    Object(RecordRow),
    /// The `Quantified` nodes, and the type that has them. It is the type of a polymorphic method, or else stands for a
    /// variable of higher kind, whose argument is the one node.
    Poly(Types, TypeId),
    /// A variable that a `Poly` binds, with the flexible node that each instance has in its place.
    Quantified(&'static Node),
    Package(PathId, &'static [(&'static [Symbol], TypeId)]),
    /// The empty effect row.
    Pure,
    /// The row of a plain arrow in a `val`: empty, until sealing replaces it with the implementation's.
    Plain,
    /// An effect, and the rest of the row, in which it hides its namesakes.
    Effect(&'static Performed, TypeId),
    /// Stands for a fault already reported, and unifies with anything.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RigidKind {
    /// From `'a.` or a signature.
    Universal,
    /// From `(type a)`.
    Abstract,
    Existential,
}

#[derive(Debug)]
pub struct Rigid {
    pub name: Option<Symbol>,
    pub kind: RigidKind,
    /// The `Variant` or `Record` that this was before it was made rigid.
    pub bound: Option<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Present,
    Possible,
    /// Possible, and named by a pattern that is still being checked.
    Matched,
}

#[derive(Clone, Copy, Debug)]
pub struct Tag {
    pub name: Symbol,
    pub presence: Presence,
    pub constant: bool,
    /// The argument must have all of these types. A present tag has one unless it is constant.
    pub types: Types,
}

#[derive(Clone, Copy, Debug)]
pub struct VariantRow {
    /// Sorted by name.
    pub tags: &'static [Tag],
    pub closed: bool,
}

impl VariantRow {
    pub fn is_static(self) -> bool {
        self.closed && self.tags.iter().all(|tag| tag.presence == Presence::Present)
    }

    pub fn find(self, name: Symbol) -> Option<Tag> {
        self.tags.binary_search_by(|tag| tag.name.cmp(&name)).ok().map(|index| self.tags[index])
    }
}

#[derive(Clone, Copy, Debug)]
pub struct RowField {
    pub name: Symbol,
    pub mutable: bool,
    pub ty: TypeId,
}

#[derive(Clone, Copy, Debug)]
pub struct RecordRow {
    /// Sorted by name.
    pub fields: &'static [RowField],
    pub open: bool,
}

impl RecordRow {
    pub fn find(self, name: Symbol) -> Option<RowField> {
        self.fields.binary_search_by(|field| field.name.cmp(&name)).ok().map(|index| self.fields[index])
    }

    pub fn map(self, mut map: impl FnMut(TypeId) -> TypeId) -> RecordRow {
        RecordRow {
            fields: keep(self.fields.iter().map(|field| RowField { ty: map(field.ty), ..*field }).collect()),
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Performed {
    pub effect: EffectId,
    pub arguments: Types,
    /// The use of an operation that put the effect in this row.
    pub origin: Option<Span>,
}

impl Node {
    /// Whether unification may still refine the node itself.
    pub fn is_flexible(self) -> bool {
        match self {
            Node::Var(_) => true,
            Node::Variant(row) => !row.is_static(),
            Node::Record(row) | Node::Object(row) => row.open,
            _ => false,
        }
    }

    /// Whether a cycle may pass through it.
    pub fn is_row(self) -> bool {
        match self {
            Node::Quantified(inner) => inner.is_row(),
            _ => matches!(self, Node::Variant(_) | Node::Record(_) | Node::Object(_)),
        }
    }

    pub fn for_children(self, mut visit: impl FnMut(TypeId)) {
        match self {
            Node::Link(target) => visit(target),
            Node::Quantified(inner) => inner.for_children(visit),
            Node::Poly(variables, body) => {
                for child in variables.iter().copied().chain([body]) {
                    visit(child);
                }
            }
            Node::Var(_) | Node::Rigid(_) | Node::Hole | Node::Pure | Node::Plain | Node::Error => {}
            Node::Arrow(_, parameter, row, result) => {
                for child in [parameter, row, result] {
                    visit(child);
                }
            }
            Node::Tuple(types) | Node::Constr(_, types) => {
                for child in types.iter().copied() {
                    visit(child);
                }
            }
            Node::Apply(function, argument) => {
                for child in [function, argument] {
                    visit(child);
                }
            }
            Node::Variant(row) => {
                for child in row.tags.iter().flat_map(|tag| tag.types).copied() {
                    visit(child);
                }
            }
            Node::Record(row) | Node::Object(row) => {
                for field in row.fields {
                    visit(field.ty);
                }
            }
            Node::Package(_, fields) => {
                for field in fields {
                    visit(field.1);
                }
            }
            Node::Effect(performed, rest) => {
                for child in performed.arguments.iter().copied().chain([rest]) {
                    visit(child);
                }
            }
        }
    }

    /// Visits the children in order until one fails.
    pub fn try_children<E>(self, mut visit: impl FnMut(TypeId) -> Result<(), E>) -> Result<(), E> {
        let mut result = Ok(());
        self.for_children(|child| {
            if result.is_ok() {
                result = visit(child);
            }
        });
        result
    }

    pub fn map_children(self, mut map: impl FnMut(TypeId) -> TypeId) -> Node {
        let mut all = |types: Types| keep(types.iter().map(|ty| map(*ty)).collect());
        match self {
            Node::Var(_) | Node::Rigid(_) | Node::Hole | Node::Pure | Node::Plain | Node::Error => self,
            Node::Link(target) => Node::Link(map(target)),
            Node::Arrow(label, parameter, row, result) => Node::Arrow(label, map(parameter), map(row), map(result)),
            Node::Tuple(types) => Node::Tuple(all(types)),
            Node::Constr(path, types) => Node::Constr(path, all(types)),
            Node::Apply(function, argument) => Node::Apply(map(function), map(argument)),
            Node::Variant(row) => {
                let tags = row.tags.iter().map(|tag| Tag { types: all(tag.types), ..*tag }).collect();
                Node::Variant(VariantRow { tags: keep(tags), ..row })
            }
            Node::Record(row) => Node::Record(row.map(map)),
            Node::Object(row) => Node::Object(row.map(map)),
            Node::Poly(variables, body) => Node::Poly(all(variables), map(body)),
            Node::Quantified(inner) => Node::Quantified(keep_one(inner.map_children(map))),
            Node::Package(path, fields) => {
                Node::Package(path, keep(fields.iter().map(|(name, ty)| (*name, map(*ty))).collect()))
            }
            Node::Effect(performed, rest) => {
                let performed = Performed { arguments: all(performed.arguments), ..*performed };
                Node::Effect(keep_one(performed), map(rest))
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    node: Node,
    level: u32,
}

/// A state of the pool to come back to. Each is given to [`Pool::rollback`] or [`Pool::commit`], innermost first.
pub struct Snapshot {
    changes: usize,
    equations: usize,
    packages: usize,
}

pub struct Pool {
    pub(super) cells: Vec<Cell>,
    pub(super) history: History,
    trail: Vec<(TypeId, Cell)>,
    snapshots: u32,
    /// The level of new variables.
    pub level: u32,
    pub(super) paths: Paths,
    pub unifier: Unifier,
    pub holes: Holes,
    pub predefined: Predefined,
    /// That of the unit being checked.
    pub dialect: Dialect,
    /// Every cycle of nodes goes through a row, or through one of these, which only `-rectypes` makes.
    pub(super) knots: FxHashSet<TypeId>,
    /// The copies made of functors' own rows since [`Pool::settle_copied_rows`].
    pub(super) copied_rows: Vec<TypeId>,
    pub class_names: Vec<Symbol>,
    pub effect_names: Vec<Symbol>,
    /// Set when a type grew past [`super::MAX_TYPE_SIZE`] and was cut short.
    pub overflowed: bool,
    /// The first tag seen with each hash, and the pairs of tags that share one.
    tag_hashes: FxHashMap<i64, Symbol>,
    collisions: Vec<(Symbol, Symbol)>,
}

/// The options of OCaml's compiler that change what a unit means.
#[derive(Clone, Copy, Default)]
pub struct Dialect {
    /// `-nolabels`
    pub ignores_labels: bool,
    /// `-rectypes`
    pub has_recursive_types: bool,
    /// `-noassert`
    pub skips_assertions: bool,
    /// OCaml has compiled the unit, so an `external` that it asks of the library is the one that OCaml's library has.
    pub is_accepted: bool,
}

impl Dialect {
    pub fn labels_agree(self, left: Label, right: Label) -> bool {
        left == right
            || self.ignores_labels && !matches!((left, right), (Label::Optional(_), _) | (_, Label::Optional(_)))
    }
}

pub const ERROR: TypeId = TypeId(0);
pub const PURE: TypeId = TypeId(1);
pub const PLAIN: TypeId = TypeId(2);
pub const HOLE: TypeId = TypeId(3);

impl Pool {
    pub fn new() -> Pool {
        let cells = [Node::Error, Node::Pure, Node::Plain, Node::Hole].map(|node| Cell { node, level: 0 });
        let mut pool = Pool {
            cells: cells.to_vec(),
            history: History::default(),
            trail: Vec::new(),
            snapshots: 0,
            level: 0,
            paths: Paths::default(),
            unifier: Unifier::default(),
            holes: Holes::default(),
            predefined: Predefined::default(),
            dialect: Dialect::default(),
            knots: FxHashSet::default(),
            copied_rows: Vec::new(),
            class_names: Vec::new(),
            effect_names: Vec::new(),
            overflowed: false,
            tag_hashes: FxHashMap::default(),
            collisions: Vec::new(),
        };
        pool.define_predefined();
        pool
    }

    /// The node that `ty` has been unified with.
    pub fn find(&self, mut ty: TypeId) -> TypeId {
        while let Node::Link(target) = self.cells[ty.0 as usize].node {
            ty = target;
        }
        ty
    }

    pub fn node(&self, ty: TypeId) -> Node {
        self.cells[self.find(ty).0 as usize].node
    }

    pub fn level_of(&self, ty: TypeId) -> u32 {
        self.cells[self.find(ty).0 as usize].level
    }

    pub fn is_var(&self, ty: TypeId) -> bool {
        matches!(self.node(ty), Node::Var(_))
    }

    /// Whether this very node, which was once its own representative, is a variable or has been unified since.
    pub fn began_as_variable(&self, ty: TypeId) -> bool {
        matches!(self.cells[ty.0 as usize].node, Node::Var(_) | Node::Link(_))
    }

    fn change(&mut self, ty: TypeId) -> &mut Cell {
        let cell = &mut self.cells[ty.0 as usize];
        if self.snapshots > 0 {
            self.trail.push((ty, *cell));
        }
        if ty.0 < self.history.cell_floor {
            self.history.cells.push((ty, *cell));
        }
        cell
    }

    /// `ty` must be its own representative.
    pub fn set_node(&mut self, ty: TypeId, node: Node) {
        self.change(ty).node = node;
    }

    pub fn set_level(&mut self, ty: TypeId, level: u32) {
        let ty = self.find(ty);
        self.change(ty).level = level;
    }

    pub fn add_at(&mut self, node: Node, level: u32) -> TypeId {
        self.cells.push(Cell { node, level });
        TypeId(self.cells.len() as u32 - 1)
    }

    /// The least level that covers what is inside the node.
    pub(super) fn content_level(&self, node: Node) -> u32 {
        let mut level = match node {
            Node::Constr(path, _) | Node::Package(path, _) => self.scope(path),
            _ => 0,
        };
        node.for_children(|child| level = level.max(self.level_of(child)));
        level
    }

    pub fn add(&mut self, node: Node) -> TypeId {
        let floor = if node.is_flexible() { self.level } else { 0 };
        self.add_at(node, self.content_level(node).max(floor))
    }

    pub fn var(&mut self) -> TypeId {
        self.add_at(Node::Var(None), self.level)
    }

    pub fn vars(&mut self, count: usize) -> Vec<TypeId> {
        (0..count).map(|_| self.var()).collect()
    }

    pub fn generic_var(&mut self) -> TypeId {
        self.add_at(Node::Var(None), GENERIC)
    }

    pub fn rigid(&mut self, name: Option<Symbol>, kind: RigidKind, scope: u32) -> TypeId {
        self.add_at(Node::Rigid(keep_one(Rigid { name, kind, bound: None })), scope)
    }

    pub fn constr(&mut self, path: PathId, arguments: Vec<TypeId>) -> TypeId {
        self.add(Node::Constr(path, keep(arguments)))
    }

    pub fn tuple(&mut self, parts: Vec<TypeId>) -> TypeId {
        self.add(Node::Tuple(keep(parts)))
    }

    pub fn arrow(&mut self, label: Label, parameter: TypeId, row: TypeId, result: TypeId) -> TypeId {
        self.add(Node::Arrow(label, parameter, row, result))
    }

    pub fn variant(&mut self, mut tags: Vec<Tag>, closed: bool) -> TypeId {
        for tag in &tags {
            let first = *self.tag_hashes.entry(super::tag_hash(tag.name)).or_insert(tag.name);
            if first != tag.name && !self.collisions.contains(&(first, tag.name)) {
                self.collisions.push((first, tag.name));
            }
        }
        tags.sort_by_key(|tag| tag.name);
        self.add(Node::Variant(VariantRow { tags: keep(tags), closed }))
    }

    /// Two tags of the row that could not be told apart at run time.
    pub fn collision(&self, row: VariantRow) -> Option<(Symbol, Symbol)> {
        self.collisions.iter().copied().find(|(a, b)| row.find(*a).and(row.find(*b)).is_some())
    }

    pub fn record(&mut self, mut fields: Vec<RowField>, open: bool) -> TypeId {
        fields.sort_by_key(|field| field.name);
        self.add(Node::Record(RecordRow { fields: keep(fields), open }))
    }

    pub fn object(&mut self, methods: impl IntoIterator<Item = (Symbol, TypeId)>, open: bool) -> TypeId {
        let mut fields: Vec<_> = methods.into_iter().map(|(name, ty)| RowField { name, mutable: false, ty }).collect();
        fields.sort_by_key(|field| field.name);
        self.add(Node::Object(RecordRow { fields: keep(fields), open }))
    }

    pub fn effect_row(&mut self, effects: &[Performed], tail: TypeId) -> TypeId {
        effects.iter().rev().fold(tail, |rest, effect| self.add(Node::Effect(keep_one(*effect), rest)))
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.snapshots += 1;
        Snapshot { changes: self.trail.len(), equations: self.equation_count(), packages: self.unifier.packages.len() }
    }

    /// Makes types that are kept beyond any snapshot that is open, so that a rollback leaves them whole.
    pub(super) fn lastingly<T>(&mut self, make: impl FnOnce(&mut Pool) -> T) -> T {
        let open = (std::mem::take(&mut self.trail), std::mem::take(&mut self.snapshots));
        let made = make(self);
        (self.trail, self.snapshots) = open;
        made
    }

    pub fn rollback(&mut self, snapshot: Snapshot) {
        for (ty, cell) in self.trail.drain(snapshot.changes..).rev() {
            self.cells[ty.0 as usize] = cell;
        }
        self.take_equations(snapshot.equations);
        self.unifier.packages.truncate(snapshot.packages);
        self.commit(snapshot);
    }

    pub fn commit(&mut self, _: Snapshot) {
        self.snapshots -= 1;
        if self.snapshots == 0 {
            self.trail.clear();
        }
    }
}

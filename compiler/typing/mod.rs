//! Syntax tree -> typed tree.
//!
//! Checking goes on after an error: what is faulty gets the error type, which agrees with everything.

mod declarations;
pub mod editor;
mod effect;
mod errors;
mod expressions;
mod matching;
mod modules;
mod names;
mod objects;
mod order;
mod packed;
pub mod tree;
mod type_classes;
mod unit;

use crate::diagnostic::Diagnostic;
use crate::source::{Span, Symbol};
use crate::syntax::ast;
use crate::types::{Namespace, Node, PURE, PathId, Pool, Presence};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use tree::*;

pub use crate::types::Dialect;
pub use modules::signature::TypeOf;

/// What every file here needs.
mod prelude {
    pub(super) use super::errors::report::{Expected, Reason};
    pub(super) use super::tree::*;
    pub(super) use super::{Ambient, Loop, Typer};
    pub(super) use crate::diagnostic::Diagnostic;
    pub(super) use crate::source::{Span, Symbol, deeper};
    pub(super) use crate::syntax::ast;
    pub(super) use crate::types::{
        ClassDecl, ConstructorDecl, Copies, Definition, ERROR, Entry, FieldDecl, GENERIC, Kind, Label, Member,
        ModuleType, Namespace, Node, PLAIN, PURE, Path, PathId, Predicate, Printer, Requirement, RigidKind,
        SignatureItem, Substitution, TypeDecl, Value, ValueKind, constrained_types,
    };
    pub(super) use rustc_hash::{FxHashMap, FxHashSet};
    pub(super) use std::rc::Rc;
}

/// A unit to check. At least one of its two files is there.
pub struct UnitSource<'a> {
    pub name: Symbol,
    pub interface: Option<&'a ast::Signature>,
    pub implementation: Option<&'a ast::Structure>,
    pub library: bool,
    /// The user's units that it may name. Any other name means the library unit checked under that name, if any.
    pub imports: &'a [(Symbol, VarId)],
    pub dialect: Dialect,
    /// What [`Checker::reserve_unit`] gave for it, if anything.
    pub reserved: Option<VarId>,
}

const MODULES_OF_STDLIB: &str = "Arg Array ArrayLabels Atomic Bigarray Bool Buffer Bytes BytesLabels Callback Char Complex \
    Condition Digest Domain Dynarray Effect Either Ephemeron Filename Float Format Fun Gc Hashtbl \
    In_channel Int Int32 Int64 Lazy Lexing List ListLabels Map Marshal MoreLabels Mutex Nativeint Obj \
    Oo Option Out_channel Parsing Printexc Printf Queue Random Result Scanf Semaphore Seq Set Stack \
    StdLabels String StringLabels Sys Type Uchar Unit Weak";

pub fn modules_of_stdlib() -> impl Iterator<Item = &'static str> {
    MODULES_OF_STDLIB.split(' ')
}

/// Whether the library unit of this name is, in OCaml, a module of `Stdlib`.
pub fn is_module_of_stdlib(unit: Symbol) -> bool {
    modules_of_stdlib().any(|name| name == unit.as_str())
}

/// The same, or mlc's own `Prelude`, which is shown as one, but hides no module of the user's when `Stdlib` is opened.
pub fn is_in_stdlib(unit: Symbol) -> bool {
    is_module_of_stdlib(unit) || unit.as_str() == "Prelude"
}

/// The library unit that a name stands for. OCaml also knows `List` as `Stdlib__List`, and prints it so at times.
pub fn library_name(written: Symbol) -> Symbol {
    written.as_str().strip_prefix("Stdlib__").map_or(written, Symbol::new)
}

/// What checking a unit finds.
pub struct Verdict {
    /// `None` if errors leave it unclear what the unit holds, so that those that depend on it cannot be checked.
    pub id: Option<VarId>,
    /// `None` after an error in it or in a unit that it depends on, which may have left parts of the tree out.
    pub unit: Option<Unit>,
    /// The units that its code reads, so that they must start before it.
    pub uses: Vec<VarId>,
    pub diagnostics: Vec<Diagnostic>,
}

/// What the typed tree refers to by number.
#[derive(Default)]
struct Tables {
    evidence: Vec<Evidence>,
    dictionaries: Vec<Vec<EvidenceId>>,
    derived: Vec<Derived>,
    classes: Vec<ClassLayout>,
    /// By the place of a match's first pattern.
    coverage: FxHashMap<Span, Option<String>>,
    /// What `[@tailcall]` says, by the place of the function that it marks.
    tail_calls: FxHashMap<Span, bool>,
}

/// The effects that the expression being checked may perform.
#[derive(Clone, Copy)]
struct Ambient {
    row: TypeId,
    /// What the row belongs to, as a noun phrase.
    owner: &'static str,
    span: Span,
}

/// What `break` would act on.
#[derive(Clone, Copy, PartialEq)]
enum Loop {
    Outside,
    Inside {
        broken: bool,
    },
    /// The loop is beyond one of these.
    Beyond(&'static str),
}

/// Where the structure being checked stands.
#[derive(Clone, Copy, PartialEq)]
enum Enclosure {
    /// Outside any functor or expression: it is evaluated once.
    Static,
    /// In the body of an applicative functor, whose types must be the same at each application.
    Applicative,
    Dynamic,
}

struct Typer {
    pool: Pool,
    tables: Tables,
    diagnostics: Vec<Diagnostic>,
    damage: errors::faulty::Damage,
    /// The units that have errors, or depend on one that has.
    spoilt_units: FxHashSet<VarId>,
    roster: unit::Roster,
    scope: names::scope::Scope,
    variables: declarations::annotation::Variables,
    solver: type_classes::solve::Solver,
    library: FxHashMap<Symbol, PathId>,
    /// The unit being checked is the library's.
    in_library: bool,

    ambient: Ambient,
    enclosing_loop: Loop,
    objects: objects::Surroundings,
    enclosure: Enclosure,
    /// After `[@@@mlc.rows]`.
    prefer_rows: bool,
    order: order::Order,
    type_of: TypeOf,
    /// The other choice of `type_of` would have given some signature another meaning.
    depends_on_type_of: bool,
    has_recursive_modules: bool,
    /// Functor parameters and recursive modules, of which no alias can be made.
    unaliasable: FxHashSet<PathId>,
    /// Those of them, and the units, that running code has mentioned.
    mentioned: Vec<PathId>,
    /// What applying each functor of a `let module` performs, if anything.
    latent_effects: FxHashMap<PathId, TypeId>,
    /// The group of types whose declarations are being read.
    declaring: Vec<PathId>,
    /// The recursive module whose structure is about to be checked.
    anchor: Option<PathId>,
    /// The names whose non-recursive definitions are being checked.
    defining: Vec<errors::hint::Defining>,
    /// The values that the enclosing structures define, earlier or later.
    upcoming: Vec<ast::Name>,
    /// The uses of recursive bindings whose constraints are not yet known.
    recursive_uses: Vec<(PathId, Dictionaries, Span)>,
    /// The items of the structure last checked, under the identifiers that its instances mention.
    last_structure: Vec<(Namespace, PathId)>,
    /// The dictionaries given to values that each use evaluates, and whether the value is a formula.
    computed_uses: FxHashMap<u32, bool>,
    /// The variables and modules that running code has mentioned, while that is wanted.
    reached: Option<Vec<PathId>>,
    /// The names of `Prelude` that give way to a program's own.
    yielding_names: Vec<(Namespace, Symbol)>,
    /// Where each variable whose type was unknown was first used at a particular one.
    deciding_uses: FxHashMap<VarId, Span>,
    /// Where each field was last asked of an open record.
    open_accesses: FxHashMap<Symbol, Span>,
    /// The operations of each effect.
    operations: Vec<Vec<Symbol>>,
    notes: Option<editor::Notes>,
}

/// Checks the units of one program, in dependency order.
pub struct Checker {
    /// Even a question about a type may expand abbreviations, which adds to the pool.
    typer: RefCell<Typer>,
    tables: Tables,
}

impl Checker {
    pub fn new(type_of: TypeOf) -> Checker {
        let typer = Typer {
            pool: Pool::new(),
            tables: Tables::default(),
            diagnostics: Vec::new(),
            damage: errors::faulty::Damage::default(),
            spoilt_units: FxHashSet::default(),
            roster: unit::Roster::default(),
            upcoming: Vec::new(),
            scope: names::scope::Scope::default(),
            variables: declarations::annotation::Variables::default(),
            solver: type_classes::solve::Solver::default(),
            library: FxHashMap::default(),
            in_library: false,

            ambient: Ambient { row: PURE, owner: "", span: Span::default() },
            enclosing_loop: Loop::Outside,
            objects: objects::Surroundings::default(),
            enclosure: Enclosure::Static,
            prefer_rows: false,
            order: order::Order::default(),
            type_of,
            depends_on_type_of: false,
            has_recursive_modules: false,
            unaliasable: FxHashSet::default(),
            mentioned: Vec::new(),
            latent_effects: FxHashMap::default(),
            declaring: Vec::new(),
            anchor: None,
            defining: Vec::new(),
            recursive_uses: Vec::new(),
            last_structure: Vec::new(),
            computed_uses: FxHashMap::default(),
            reached: None,
            yielding_names: Vec::new(),
            deciding_uses: FxHashMap::default(),
            open_accesses: FxHashMap::default(),
            operations: Vec::new(),
            notes: None,
        };
        Checker { typer: RefCell::new(typer), tables: Tables { dictionaries: vec![Vec::new()], ..Tables::default() } }
    }

    /// An identifier for a unit that others may import, and make aliases of, before it is checked.
    pub fn reserve_unit(&mut self, name: Symbol) -> VarId {
        self.typer.get_mut().reserve_unit(name)
    }

    pub fn reserved_units(&self) -> Vec<VarId> {
        self.typer.borrow().roster.reserved.iter().map(|unit| VarId(unit.0)).collect()
    }

    /// Checks the interface alone of a reserved unit, so that others can be checked before its implementation is.
    pub fn declare_unit(&mut self, source: &UnitSource) -> Verdict {
        self.with_tables(|typer| typer.declare_unit(source))
    }

    pub fn check_unit(&mut self, source: &UnitSource) -> Verdict {
        self.with_tables(|typer| typer.unit(source))
    }

    fn with_tables(&mut self, check: impl FnOnce(&mut Typer) -> Verdict) -> Verdict {
        let typer = self.typer.get_mut();
        std::mem::swap(&mut typer.tables, &mut self.tables);
        let verdict = check(typer);
        std::mem::swap(&mut typer.tables, &mut self.tables);
        verdict
    }

    /// Makes the checks that take the whole program.
    pub fn finish(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let typer = self.typer.get_mut();
        typer.check_replaced_instances();
        diagnostics.append(&mut typer.diagnostics);
    }

    pub fn depends_on_type_of(&self) -> bool {
        self.typer.borrow().depends_on_type_of
    }

    /// The signature of a unit, as source text.
    pub fn print_signature(&mut self, unit: VarId) -> String {
        self.typer.get_mut().print_unit(PathId(unit.0))
    }

    pub fn shape(&self, ty: TypeId) -> Shape {
        self.typer.borrow_mut().pool.shape(ty)
    }

    pub fn may_be_float(&self, ty: TypeId) -> bool {
        self.typer.borrow_mut().pool.may_be_float(ty)
    }

    /// The predefined collection that the type is, if any.
    pub fn collection(&self, ty: TypeId) -> Option<Collection> {
        let Typer { pool, solver, .. } = &mut *self.typer.borrow_mut();
        match pool.head_node(ty) {
            Node::Constr(path, _) if Some(path) == solver.range => Some(Collection::Range),
            Node::Constr(path, _) if path == pool.predefined.list => Some(Collection::List),
            Node::Constr(path, _) if path == pool.predefined.array => Some(Collection::Array),
            _ => pool.is(ty, pool.predefined.string).then_some(Collection::String),
        }
    }

    /// The tags that a polymorphic variant type allows, each with whether it has an argument; `None` if it is open.
    pub fn tags(&self, ty: TypeId) -> Option<Vec<(Symbol, bool)>> {
        let row = self.typer.borrow_mut().pool.variant_row(ty).filter(|row| row.closed)?;
        let inhabited =
            row.tags.iter().filter(|tag| tag.presence == Presence::Present || !tag.constant || tag.types.is_empty());
        Some(inhabited.map(|tag| (tag.name, !tag.constant)).collect())
    }

    /// For the cases that start with this pattern, if types may rule values out: a value that they miss, if any.
    pub fn missed_value(&self, first: &Pattern) -> Option<Option<&str>> {
        self.tables.coverage.get(&first.span).map(Option::as_deref)
    }

    /// Whether a call of this function is asked to be a tail call, or asked not to be.
    pub fn tail_call(&self, callee: &Expr) -> Option<bool> {
        self.tables.tail_calls.get(&callee.span).copied()
    }

    /// How many of a function's first parameters are optional.
    pub fn leading_optionals(&self, function: TypeId) -> usize {
        let (labels, _) = self.typer.borrow_mut().labels(function);
        labels.iter().take_while(|label| matches!(label, ast::Label::Optional(_))).count()
    }

    pub fn evidence(&self, id: EvidenceId) -> &Evidence {
        &self.tables.evidence[id.0 as usize]
    }

    pub fn dictionaries(&self, id: Dictionaries) -> &[EvidenceId] {
        &self.tables.dictionaries[id.0 as usize]
    }

    pub fn derived(&self, id: DerivedId) -> &Derived {
        &self.tables.derived[id.0 as usize]
    }

    pub fn class(&self, id: ClassId) -> &ClassLayout {
        &self.tables.classes[id.0 as usize]
    }
}

//! The typed tree to the IR.
//!
//! Lowering is naive: it keeps `ocamlopt`'s order of evaluation, and leaves boxes, closures and dictionaries for the
//! optimiser to remove. A top-level function is lowered only once something mentions it.

mod additions;
mod definition;
mod emit;
mod expression;
mod matching;
mod module;
mod objects;
mod place;
mod primitive;

use crate::diagnostic::Diagnostic;
use crate::ir::{self, Atom, Builder, FuncId, Op, ShapeId};
use crate::source::{SourceMap, Span, Symbol};
use crate::typing::tree::{EffectId, Instance, TypeId, Unit, VarId};
use crate::typing::{Checker, is_in_stdlib};
use additions::{class, direct, loops};
use expression::tail_mod_cons;
pub use objects::CLASS_UNIT;
use place::{Pending, Place};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The library unit that reports an uncaught exception. Every program has it.
pub const EXIT_UNIT: &str = "CamlinternalExit";

/// The library unit that converts what OCaml's constructor `Format` holds. A program that names it has the unit.
pub const FORMAT_UNIT: &str = "CamlinternalFormat";

/// The primitive of a value that OCaml's library has and mlc's lacks. Its second name is that of the value.
pub const UNSUPPORTED_PRIMITIVE: &str = "%unsupported";

/// What stands in the way of a program, if it still calls these C functions once it is optimised.
#[derive(Default)]
pub struct Obstacles {
    /// Each use of something unsupported is a call of a function of its own, which nothing defines.
    pub refusals: Vec<(Symbol, Diagnostic)>,
}

/// The library unit that may have a value for this function of OCaml's runtime, under its name in C.
pub fn unit_of_stand_in(function: Symbol) -> Option<&'static str> {
    let name = function.as_str().strip_prefix("caml_")?;
    Some(if name.starts_with("unix_") { "CamlinternalUnixPrimitives" } else { "CamlinternalPrimitives" })
}

/// What a program is lowered for. The library asks with `%threads`.
#[derive(Clone, Copy, PartialEq)]
pub enum Threads {
    One,
    Several,
}

/// How the library lays out its types. It asks with `%exact_layouts`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layouts {
    Own,
    /// As OCaml does.
    Exact,
}

/// A checked unit, and whether it is the library's.
pub struct Input {
    pub unit: Unit,
    pub library: bool,
    /// What the names of its exceptions start with, if that is not its own name.
    pub public_path: Option<Symbol>,
}

/// Where in the program the code being lowered stands.
#[derive(Clone)]
struct Scope<'t> {
    unit: &'t Input,
    /// The path of the enclosing structure, such as `Main.Parser`, which names its functions.
    prefix: Symbol,
    /// The path that the names of its exceptions start with. An anonymous structure has none.
    public_path: Option<Symbol>,
    /// The name of the enclosing named function.
    function: Option<Symbol>,
    definition: Rc<definition::Definition>,
    /// What the recursive modules around it mean while they are being defined.
    stand_ins: Rc<[(VarId, Place<'t>)]>,
}

struct Lowerer<'t> {
    ir: Builder,
    checker: &'t Checker,
    sources: &'t SourceMap,
    scope: Scope<'t>,
    places: FxHashMap<VarId, Place<'t>>,
    /// The library's top-level values, by their structure's path and their name.
    library: FxHashMap<(Symbol, Symbol), VarId>,
    /// The functions that run the top-level items, in order.
    items: Vec<FuncId>,
    /// Functions that have been mentioned, and have no body yet.
    pending: Vec<Pending<'t>>,
    shapes: FxHashMap<TypeId, ShapeId>,
    wrapped: FxHashMap<primitive::Wrapped, Atom>,
    instances: FxHashMap<VarId, (&'t Instance, Scope<'t>)>,
    dictionaries: class::Dictionaries,
    /// The constructor with which the operations of each effect leave a fiber.
    effects: FxHashMap<EffectId, Atom>,
    direct: direct::Direct,
    objects: objects::Objects,
    /// The loops of the current function that the code is in.
    loops: Vec<loops::Exits>,
    /// The current function is called once.
    runs_once: bool,
    writers: tail_mod_cons::Writers,
    units: &'t [Input],
    layouts: Layouts,
    threads: Threads,
    /// The variables that exception handlers bind to the whole of what they catch.
    caught: FxHashSet<Atom>,
    /// The program has an `external` of its own that could be a stub, and apply a closure.
    may_call_back: bool,
    obstacles: Obstacles,
}

/// `units` are in the order in which they start, and there is at least one.
pub fn program(
    units: &[Input],
    checker: &Checker,
    sources: &SourceMap,
    threads: Threads,
    layouts: Layouts,
) -> (ir::Program, Obstacles) {
    // A first lowering shows which checked effects have a handler that needs no fiber, and a second provides for them.
    let (mut program, mut obstacles, direct_effects) = lower(units, checker, sources, threads, layouts, Vec::new());
    if !direct_effects.is_empty() {
        (program, obstacles, _) = lower(units, checker, sources, threads, layouts, direct_effects);
    }
    (program, obstacles)
}

fn lower(
    units: &[Input],
    checker: &Checker,
    sources: &SourceMap,
    threads: Threads,
    layouts: Layouts,
    direct_effects: Vec<EffectId>,
) -> (ir::Program, Obstacles, Vec<EffectId>) {
    let mut lowerer = Lowerer {
        ir: Builder::default(),
        checker,
        sources,
        scope: Scope::of(&units[0]),
        places: checker.reserved_units().into_iter().map(|unit| (unit, Place::Absent)).collect(),
        library: FxHashMap::default(),
        items: Vec::new(),
        pending: Vec::new(),
        shapes: FxHashMap::default(),
        wrapped: FxHashMap::default(),
        instances: FxHashMap::default(),
        dictionaries: class::Dictionaries::default(),
        effects: FxHashMap::default(),
        direct: direct::Direct::new(direct_effects),
        objects: objects::Objects::default(),
        loops: Vec::new(),
        runs_once: false,
        writers: tail_mod_cons::Writers::default(),
        units,
        layouts,
        threads,
        caught: FxHashSet::default(),
        may_call_back: false,
        obstacles: Obstacles::default(),
    };
    lowerer.ir.program.modes.threads = threads == Threads::Several;
    for input in units {
        lowerer.change_scope(Scope::of(input));
        let structure = lowerer.structure(&input.unit.structure, module::Level::Top);
        let exported = lowerer.coerce(structure, &input.unit.coercion, module::Level::Top);
        lowerer.places.insert(input.unit.id, exported);
    }
    lowerer.finish_pending();
    let entry = lowerer.entry();
    lowerer.finish_pending();
    let direct_effects = lowerer.direct_effects();
    let mut program = lowerer.ir.finish(entry);
    program.constants.owner = None;
    program.modes.direct_handlers = !lowerer.direct.effects.is_empty();
    lowerer.objects.selectors.resolve(&mut program);
    (program, lowerer.obstacles, direct_effects)
}

impl<'t> Scope<'t> {
    fn of(input: &'t Input) -> Scope<'t> {
        let name = input.unit.name;
        let path = if input.library && is_in_stdlib(name) { Symbol::new(&format!("Stdlib.{name}")) } else { name };
        let path = input.public_path.unwrap_or(path);
        Scope {
            unit: input,
            prefix: name,
            public_path: Some(path),
            function: None,
            definition: definition::Definition::of_unit(name),
            stand_ins: Rc::new([]),
        }
    }
}

impl<'t> Lowerer<'t> {
    /// Runs the items and the exit actions, and reports an exception that escapes them.
    fn entry(&mut self) -> FuncId {
        (self.ir.span, self.ir.definition) = (Span::default(), None);
        let entry = self.ir.declare(Symbol::new("main"));
        self.ir.program.functions[entry].once = true;
        self.ir.begin_function(entry, &[]);
        let (handler, exception) = self.join(ShapeId::DATA);
        self.ir.set_handler(Some(handler));
        self.runtime("mlc_raise_pending", &[Atom::UNIT]);
        if self.may_call_back {
            let applier =
                self.closure("<applier>", &[ShapeId::UNKNOWN; 2], |this, both| this.call(both[0], &both[1..]));
            self.runtime("mlc_set_applier", &[applier]);
        }
        for item in std::mem::take(&mut self.items) {
            self.ir.op(Op::Call(item, ShapeId::UNKNOWN), &[]);
        }
        self.call_library("Stdlib", "do_at_exit", &[Atom::UNIT]);
        self.ir.ret(Atom::UNIT);
        self.ir.set_handler(None);
        self.ir.enter(handler);
        let result = self.call_library(EXIT_UNIT, "uncaught", &[exception]);
        self.ir.end_function(result);
        entry
    }

    /// Gives the scope that is left.
    fn change_scope(&mut self, scope: Scope<'t>) -> Scope<'t> {
        self.ir.program.constants.owner = (self.layouts == Layouts::Exact).then_some(scope.unit.unit.name);
        std::mem::replace(&mut self.scope, scope)
    }

    fn within<T>(&mut self, scope: Scope<'t>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.change_scope(scope);
        let result = work(self);
        self.change_scope(outer);
        result
    }

    fn refuse(&mut self, error: Diagnostic) -> Atom {
        let name = Symbol::new(&format!("refusal {}", self.obstacles.refusals.len()));
        self.obstacles.refusals.push((name, error));
        self.runtime(name.as_str(), &[Atom::UNIT])
    }
}

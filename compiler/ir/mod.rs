//! The one intermediate language: first-order functions in A-normal form.
//!
//! A function is a graph of blocks, and a join point is a block with parameters. Only `Jump` merges
//! control: the targets of a `Switch` or an `Invoke` have no other predecessor. A function has no
//! free variables, so a closure is a function applied to its first few arguments. A call whose
//! results the block then returns is a tail call, and no pass may put anything between the two.

mod build;
mod capture;
pub mod check;
mod constant;
mod foreign;
pub mod graph;
pub mod layout;
mod prim;
pub mod print;
mod shape;
mod site;

pub use build::Builder;
pub use constant::{ConstId, Constant, Constants};
pub use foreign::{Conduct, Facility, Passage, Service};
pub use prim::*;
pub use shape::{DataName, Shape, ShapeId, Shapes};
pub use site::{Callers, Site};

use crate::source::{Span, Symbol};
use smallvec::SmallVec;

macro_rules! handle {
    ($name:ident indexes $item:ty) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Index<$name> for Vec<$item> {
            type Output = $item;
            fn index(&self, id: $name) -> &$item {
                &self[id.index()]
            }
        }

        impl std::ops::IndexMut<$name> for Vec<$item> {
            fn index_mut(&mut self, id: $name) -> &mut $item {
                &mut self[id.index()]
            }
        }
    };
}

handle!(FuncId indexes Function);
handle!(BlockId indexes Block);
handle!(VarId indexes Var);
handle!(GlobalId indexes Global);
handle!(ExternalId indexes External);

pub struct Program {
    pub functions: Vec<Function>,
    /// Takes no argument and runs the whole program.
    pub entry: FuncId,
    pub globals: Vec<Global>,
    pub externals: Vec<External>,
    pub constants: Constants,
    pub shapes: Shapes,
    pub callers: Callers,
    pub modes: Modes,
    /// The functions of each `let rec` that captures something. Only `opt/knots.rs` reads them.
    pub recursive_groups: Vec<Vec<FuncId>>,
    /// For the reader of the IR: constrained functions that were inlined, by their names at each type.
    pub inlined_instances: std::collections::BTreeSet<Symbol>,
    /// For `--timings`: the functions of which a clone was wanted, and was beyond a budget.
    pub left_generic: std::collections::BTreeSet<Symbol>,
}

/// What only some programs pay for. See `opt/modes.rs`.
#[derive(Clone, Copy, Default)]
pub struct Modes {
    /// A signal handler, a finaliser or another thread may interrupt it.
    pub polls: bool,
    /// It may have several threads or domains. Lowering is told this, and so is the library, by `%threads`.
    pub threads: bool,
    /// Its C is built with ThreadSanitizer, which must be told how compiled code orders memory.
    pub sanitises_threads: bool,
    pub backtraces: bool,
    /// It records one even if it does not ask to, to report an uncaught exception.
    pub reports_backtrace: bool,
    /// Some handlers of checked effects need no fiber.
    pub direct_handlers: bool,
    /// The target cannot switch stacks, so a fiber that waits keeps its frames in the heap.
    pub saves_frames: bool,
}

/// A slot that is set once, before it is read, by code that runs once.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: Symbol,
    pub shape: ShapeId,
}

/// A C function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct External {
    pub name: Symbol,
    pub params: Vec<CType>,
    pub result: CType,
    /// It neither allocates nor raises.
    pub noalloc: bool,
    pub passage: Passage,
    /// It may run compiled code, and so may collect.
    pub calls_back: bool,
    /// It is written on OCaml's headers, and may leave by `caml_raise`.
    pub is_stub: bool,
}

/// How C takes or gives a word. `Int32` and `Int64` are `Rep::Word` in the IR, the first sign-extended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CType {
    Value,
    /// A value that is a `string` or `bytes`, which a C function of the user's takes as a pointer.
    Bytes,
    Int32,
    Int64,
    Double,
}

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rep {
    /// A tagged integer or a pointer to a block.
    Value,
    /// A raw 64-bit integer.
    Word,
    /// A raw double.
    Float,
}

#[derive(Clone, Copy, Debug)]
pub struct Var {
    pub rep: Rep,
    /// `shape.rs` says when it is true.
    pub shape: ShapeId,
    pub identity: Identity,
}

/// Whether the program could tell a value of a variable from a copy of it, by `==` or through the runtime.
///
/// A pass may make a block anew from its parts only where `may_copy` allows it, so that a value keeps its identity.
/// `opt/identity.rs` finds where; a variable that is newer than that allows nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Identity {
    pub of_float: bool,
    pub of_block: bool,
    /// Of anything that it holds.
    pub of_parts: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(VarId),
    /// An immediate value, before tagging.
    Int(i64),
    Word(i64),
    /// The bits of a raw double.
    Float(u64),
    Const(ConstId),
    /// What the global holds.
    Global(GlobalId),
    /// The address of a closure's code, as a raw word. See `Op::Enter`.
    Code(FuncId),
}

pub type Atoms = SmallVec<[Atom; 2]>;
pub type Vars = SmallVec<[VarId; 2]>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Inline {
    #[default]
    Auto,
    Always,
    Never,
    /// All it does is call a worker that takes or gives things in another form.
    Wrapper,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Symbol,
    pub span: Span,
    pub inline: Inline,
    /// It is called once: the entry, or the code of a top-level item.
    pub once: bool,
    /// It reports an uncaught exception, so its handlers need not be able to catch `Stack_overflow`.
    pub is_exit_code: bool,
    pub results: SmallVec<[Rep; 2]>,
    pub vars: Vec<Var>,
    /// The first block is the entry, which nothing jumps to. Its parameters are the function's.
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub params: Vars,
    pub stmts: Vec<Stmt>,
    pub end: End,
}

/// An exception that a statement raises leaves the function.
#[derive(Clone, Debug)]
pub struct Stmt {
    pub results: Vars,
    pub op: Op,
    pub args: Atoms,
    pub site: Site,
}

#[derive(Clone, Debug, Default)]
pub enum End {
    Return(Atoms),
    Raise(Atom),
    Jump(BlockId, Atoms),
    /// On an immediate value. A condition has the one case 0.
    Switch {
        value: Atom,
        cases: Vec<(i64, BlockId)>,
        default: BlockId,
    },
    /// An operation under a handler. `next` takes its results, and `handler` its exception.
    Invoke {
        op: Op,
        args: Atoms,
        site: Site,
        next: BlockId,
        handler: BlockId,
    },
    #[default]
    Unreachable,
}

impl CType {
    pub fn rep(self) -> Rep {
        match self {
            CType::Value | CType::Bytes => Rep::Value,
            CType::Int32 | CType::Int64 => Rep::Word,
            CType::Double => Rep::Float,
        }
    }
}

impl Identity {
    pub const SEEN: Identity = Identity { of_float: true, of_block: true, of_parts: true };
    const UNSEEN: Identity = Identity { of_float: false, of_block: false, of_parts: false };

    /// Whether a value may be replaced by what this operation makes of its parts.
    pub fn may_copy(self, maker: Op) -> bool {
        !if maker == Op::Box(Boxed::Float) { self.of_float } else { self.of_block }
    }

    pub fn of_part(self) -> Identity {
        if self.of_parts { Identity::SEEN } else { Identity::UNSEEN }
    }
}

impl Var {
    pub const IMMEDIATE: Var = Var::value(ShapeId::IMMEDIATE);

    pub fn may_be_pointer(self) -> bool {
        self.rep == Rep::Value && self.shape != ShapeId::IMMEDIATE
    }

    pub fn of(rep: Rep) -> Var {
        Var { rep, ..Var::value(ShapeId::UNKNOWN) }
    }

    pub const fn value(shape: ShapeId) -> Var {
        Var { rep: Rep::Value, shape, identity: Identity::SEEN }
    }
}

impl Atom {
    pub const UNIT: Atom = Atom::Int(0);

    pub fn bool(truth: bool) -> Atom {
        Atom::Int(truth.into())
    }

    pub fn float(number: f64) -> Atom {
        Atom::Float(number.to_bits())
    }

    pub fn is_constant(self) -> bool {
        !matches!(self, Atom::Var(_) | Atom::Global(_))
    }

    pub fn var(self) -> Option<VarId> {
        match self {
            Atom::Var(var) => Some(var),
            _ => None,
        }
    }
}

impl From<VarId> for Atom {
    fn from(var: VarId) -> Atom {
        Atom::Var(var)
    }
}

pub fn atoms(vars: &[VarId]) -> Atoms {
    vars.iter().map(|&var| Atom::Var(var)).collect()
}

impl BlockId {
    pub const ENTRY: BlockId = BlockId(0);
}

impl Function {
    /// A function that returns one value, with an empty entry block.
    pub fn new(name: Symbol, span: Span) -> Function {
        Function {
            name,
            span,
            inline: Inline::Auto,
            once: false,
            is_exit_code: false,
            results: smallvec::smallvec![Rep::Value],
            vars: Vec::new(),
            blocks: vec![Block::default()],
        }
    }

    /// A function like `other`, with no body yet.
    pub fn wrapper_of(other: &Function) -> Function {
        let vars: Vec<Var> = other.params().iter().map(|&var| other.vars[var]).collect();
        let entry = Block { params: (0..vars.len() as u32).map(VarId).collect(), ..Block::default() };
        Function { inline: Inline::Wrapper, results: other.results.clone(), vars, blocks: vec![entry], ..*other }
    }

    /// Appends a call to `stmts`, and gives its results.
    pub fn forward(
        &mut self,
        stmts: &mut Vec<Stmt>,
        callee: FuncId,
        args: Atoms,
        gives: &[Rep],
        shapes: &mut Shapes,
    ) -> Atoms {
        let shape = |arg: &Atom| arg.var().map_or(ShapeId::UNKNOWN, |var| self.vars[var].shape);
        let op = Op::Call(callee, shapes.add(Shape::Tuple(args.iter().map(shape).collect())));
        let results: Vars = gives.iter().map(|&rep| self.add_var(Var::of(rep))).collect();
        stmts.push(Stmt { results: results.clone(), op, args, site: self.site() });
        atoms(&results)
    }

    /// For an operation that a pass adds.
    pub fn site(&self) -> Site {
        Site::made_up(self.span)
    }

    pub fn params(&self) -> &[VarId] {
        &self.blocks[0].params
    }

    pub fn add_var(&mut self, var: Var) -> VarId {
        self.vars.push(var);
        VarId(self.vars.len() as u32 - 1)
    }

    pub fn add_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        BlockId(self.blocks.len() as u32 - 1)
    }

    /// Appends an operation with one result to `stmts`, and gives that result.
    pub fn compute(&mut self, stmts: &mut Vec<Stmt>, op: Op, args: &[Atom], result: Var) -> Atom {
        let result = self.add_var(result);
        stmts.push(Stmt { results: smallvec::smallvec![result], op, args: args.into(), site: self.site() });
        result.into()
    }

    /// For each variable, the statement that defines it, unless it is a parameter.
    pub fn defining_stmts(&self) -> Vec<Option<&Stmt>> {
        let mut all = vec![None; self.vars.len()];
        for stmt in self.blocks.iter().flat_map(|block| &block.stmts) {
            for var in &stmt.results {
                all[var.index()] = Some(stmt);
            }
        }
        all
    }

    pub fn shape(&self, atom: Atom) -> ShapeId {
        match atom {
            Atom::Var(var) => self.vars[var].shape,
            Atom::Int(_) => ShapeId::IMMEDIATE,
            _ => ShapeId::UNKNOWN,
        }
    }

    pub fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        (0..self.blocks.len() as u32).map(BlockId)
    }

    pub fn rep(&self, atom: Atom) -> Rep {
        match atom {
            Atom::Var(var) => self.vars[var].rep,
            Atom::Int(_) | Atom::Const(_) | Atom::Global(_) => Rep::Value,
            Atom::Word(_) | Atom::Code(_) => Rep::Word,
            Atom::Float(_) => Rep::Float,
        }
    }

    /// Every operation with its arguments, those under a handler too.
    pub fn operations(&self) -> impl Iterator<Item = (&Op, &Atoms)> {
        self.blocks.iter().flat_map(Block::operations)
    }
}

impl Block {
    pub fn ending(end: End) -> Block {
        Block { end, ..Block::default() }
    }

    pub fn operations(&self) -> impl Iterator<Item = (&Op, &Atoms)> {
        let invoked = match &self.end {
            End::Invoke { op, args, .. } => Some((op, args)),
            _ => None,
        };
        self.stmts.iter().map(|stmt| (&stmt.op, &stmt.args)).chain(invoked)
    }

    pub fn operations_mut(&mut self) -> impl Iterator<Item = (&mut Op, &mut Atoms)> {
        let invoked = match &mut self.end {
            End::Invoke { op, args, .. } => Some((op, args)),
            _ => None,
        };
        self.stmts.iter_mut().map(|stmt| (&mut stmt.op, &mut stmt.args)).chain(invoked)
    }

    pub fn operands(&self) -> impl Iterator<Item = Atom> {
        self.stmts.iter().flat_map(|stmt| &stmt.args).chain(self.end.operands()).copied()
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        self.stmts.iter_mut().flat_map(|stmt| &mut stmt.args).chain(self.end.operands_mut())
    }

    pub fn definitions(&self) -> impl Iterator<Item = VarId> {
        self.params.iter().chain(self.stmts.iter().flat_map(|stmt| &stmt.results)).copied()
    }

    /// The block's last statement, if it is a tail call.
    pub fn tail_call(&self) -> Option<&Stmt> {
        let End::Return(returned) = &self.end else { return None };
        self.stmts.last().filter(|stmt| stmt.op.is_call() && atoms(&stmt.results) == *returned)
    }
}

impl End {
    pub fn branch(condition: Atom, yes: BlockId, no: BlockId) -> End {
        End::Switch { value: condition, cases: vec![(0, no)], default: yes }
    }

    pub fn operands(&self) -> &[Atom] {
        match self {
            End::Return(args) | End::Jump(_, args) | End::Invoke { args, .. } => args,
            End::Raise(value) | End::Switch { value, .. } => std::slice::from_ref(value),
            End::Unreachable => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Atom] {
        match self {
            End::Return(args) | End::Jump(_, args) | End::Invoke { args, .. } => args,
            End::Raise(value) | End::Switch { value, .. } => std::slice::from_mut(value),
            End::Unreachable => &mut [],
        }
    }

    /// Each successor once.
    pub fn successors(&self) -> SmallVec<[BlockId; 2]> {
        match self {
            End::Jump(target, _) => smallvec::smallvec![*target],
            End::Invoke { next, handler, .. } => smallvec::smallvec![*next, *handler],
            End::Switch { cases, default, .. } => {
                let mut all: SmallVec<[BlockId; 2]> = cases.iter().map(|case| case.1).chain([*default]).collect();
                all.sort_unstable();
                all.dedup();
                all
            }
            End::Return(_) | End::Raise(_) | End::Unreachable => SmallVec::new(),
        }
    }

    pub fn retarget(&mut self, mut change: impl FnMut(BlockId) -> BlockId) {
        match self {
            End::Jump(target, _) => *target = change(*target),
            End::Invoke { next, handler, .. } => (*next, *handler) = (change(*next), change(*handler)),
            End::Switch { cases, default, .. } => {
                for case in cases.iter_mut() {
                    case.1 = change(case.1);
                }
                *default = change(*default);
            }
            End::Return(_) | End::Raise(_) | End::Unreachable => {}
        }
    }
}

impl Program {
    pub fn add_function(&mut self, function: Function) -> FuncId {
        self.functions.push(function);
        FuncId(self.functions.len() as u32 - 1)
    }

    /// The functions that have not been removed. A removed one has no blocks.
    pub fn function_ids(&self) -> Vec<FuncId> {
        (0..self.functions.len() as u32).map(FuncId).filter(|&id| !self.functions[id].blocks.is_empty()).collect()
    }

    pub fn add_global(&mut self, name: Symbol, shape: ShapeId) -> GlobalId {
        self.globals.push(Global { name, shape });
        GlobalId(self.globals.len() as u32 - 1)
    }

    pub fn add_external(&mut self, external: External) -> ExternalId {
        let known = self.externals.iter().position(|other| *other == external);
        ExternalId(known.unwrap_or_else(|| {
            self.externals.push(external);
            self.externals.len() - 1
        }) as u32)
    }

    /// A function of the runtime that takes and gives values.
    pub fn runtime_function(&mut self, name: &str, arity: usize, noalloc: bool) -> Op {
        let (name, params) = (Symbol::new(name), vec![CType::Value; arity]);
        let passage = Passage::of(name).unwrap_or(Passage::Reads);
        Op::External(self.add_external(External::new(name, params, CType::Value, noalloc, passage)))
    }
}

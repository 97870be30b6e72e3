//! Makes a call direct when the whole program has only one method of its name.
//!
//! That is known only once everything is lowered. So each entry goes into a table through an `Op::Copy`, and comes out
//! through the *selector* of its name, which at first gives it back as it is. For a name with one method, the entry then
//! becomes just what that method captures, and the selector makes the closure again, where the optimiser can see it.

use crate::ir::{self, Atom, Atoms, End, FuncId, Mutability, Op, Program, Rep, ShapeId, Var};
use crate::lower::Lowerer;
use crate::source::Symbol;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Selectors {
    by_name: BTreeMap<Symbol, Selector>,
}

#[derive(Default)]
struct Selector {
    /// `None` while nothing calls it.
    function: Option<FuncId>,
    methods: Vec<FuncId>,
}

/// What stands in a table for a method that is the only one of its name.
#[derive(Clone, Copy)]
enum Entry {
    Nothing,
    /// The one value that it captures, which is no float.
    Bare,
    /// A block of so many.
    Block(u32),
}

impl Lowerer<'_> {
    /// What a table holds for `closure`, which is that of the method `function`.
    pub(super) fn table_entry(&mut self, name: Symbol, function: FuncId, closure: Atom) -> Atom {
        self.objects.selectors.by_name.entry(name).or_default().methods.push(function);
        self.ir.shaped(Op::Copy(Rep::Value), &[closure], ShapeId::DATA)
    }

    /// The method that an entry of a table stands for.
    pub(super) fn select(&mut self, name: Symbol, entry: Atom) -> Atom {
        let known = self.objects.selectors.by_name.get(&name).and_then(|selector| selector.function);
        let function = known.unwrap_or_else(|| {
            let function = self.ir.declare(Symbol::new(&format!("#{name}")));
            self.ir.program.functions[function].inline = ir::Inline::Always;
            self.define(function, &[ShapeId::DATA], |_, entry| entry[0]);
            function
        });
        self.objects.selectors.by_name.entry(name).or_default().function = Some(function);
        self.ir.shaped(Op::Call(function, ShapeId::UNKNOWN), &[entry], ShapeId::DATA)
    }
}

impl Selectors {
    /// Runs once closures list what they capture.
    pub fn resolve(&self, program: &mut Program) {
        let sole = || {
            self.by_name.values().filter_map(|selector| {
                Some((selector.function?, <[FuncId; 1]>::try_from(&selector.methods[..]).ok()?[0]))
            })
        };
        let mut entries: FxHashMap<FuncId, Option<Entry>> = sole().map(|(_, method)| (method, None)).collect();
        if entries.is_empty() {
            return;
        }
        for id in program.function_ids() {
            replace_entries(program, id, &mut entries);
        }
        for (selector, method) in sole() {
            // A method that is in no table was defined by code that is never reached.
            if let Some(entry) = entries[&method] {
                remake_closure(program, selector, method, entry);
            }
        }
    }
}

fn replace_entries(program: &mut Program, id: FuncId, entries: &mut FxHashMap<FuncId, Option<Entry>>) {
    let Program { functions, constants, shapes, .. } = program;
    let ir::Function { blocks, vars, .. } = &mut functions[id];
    let mut closures = FxHashMap::<Atom, (FuncId, Atoms)>::default();
    for stmt in blocks.iter().flat_map(|block| &block.stmts) {
        if let Op::Closure(method, _) = stmt.op
            && entries.contains_key(&method)
        {
            closures.insert(stmt.results[0].into(), (method, stmt.args.clone()));
        }
    }
    for stmt in blocks.iter_mut().flat_map(|block| &mut block.stmts).filter(|stmt| stmt.op == Op::Copy(Rep::Value)) {
        let (method, captured) = match (stmt.args[0], closures.get(&stmt.args[0])) {
            (_, Some(closure)) => closure.clone(),
            (Atom::Const(id), _) if let ir::Constant::Closure(method, _) = constants[id] => (method, Atoms::new()),
            _ => continue,
        };
        let Some(entry) = entries.get_mut(&method) else { continue };
        (*entry, stmt.op, stmt.args) = match captured[..] {
            [] => (Some(Entry::Nothing), stmt.op, Atoms::from_elem(Atom::UNIT, 1)),
            [Atom::Var(only)] if !shapes.may_be_float(vars[only].shape) => (Some(Entry::Bare), stmt.op, captured),
            _ => (Some(Entry::Block(captured.len() as u32)), Op::Alloc(0, Mutability::Immutable), captured),
        };
    }
}

fn remake_closure(program: &mut Program, selector: FuncId, method: FuncId, entry: Entry) {
    let Program { functions, constants, .. } = program;
    let selector = &mut functions[selector];
    let (given, mut stmts) = (Atom::from(selector.params()[0]), Vec::new());
    let captured: Vec<Atom> = match entry {
        Entry::Nothing => Vec::new(),
        Entry::Bare => vec![given],
        Entry::Block(size) => (0..size)
            .map(|index| {
                selector.compute(&mut stmts, Op::Field(index, Mutability::Immutable), &[given], Var::of(Rep::Value))
            })
            .collect(),
    };
    let closure = match entry {
        Entry::Nothing => constants.add(ir::Constant::Closure(method, Vec::new())),
        _ => selector.compute(&mut stmts, Op::Closure(method, ShapeId::UNKNOWN), &captured, Var::value(ShapeId::DATA)),
    };
    selector.blocks[0].stmts = stmts;
    selector.blocks[0].end = End::Return(Atoms::from_elem(closure, 1));
}

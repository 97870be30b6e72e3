//! Where the value of each variable is. A structure becomes a block only when it is passed around.

use super::additions::class::Source;
use super::{Lowerer, Scope};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Atom, FuncId, GlobalId, Op, ShapeId};
use crate::source::{Span, Symbol, deeper};
use crate::typing::tree::{Access, Binder, Expr, Module, Slot, VarId};
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Clone)]
pub enum Place<'t> {
    Atom(Atom),
    Global(GlobalId),
    Structure(Rc<[Place<'t>]>),
    /// A field of a module that exists only as a block.
    Field(Rc<Place<'t>>, u32),
    /// A top-level function or functor.
    Closed(Rc<Closed<'t>>),
    Pure(Rc<Pure<'t>>),
    /// A unit that has not started, or a part of one. Only an alias holds it, or code that OCaml has found dead.
    Absent,
}

/// An expression that has no effect and no local variable, evaluated where it is used.
pub struct Pure<'t> {
    pub expr: &'t Expr,
    /// Once it has given a constant, every use gives that one.
    constant: OnceCell<Atom>,
}

pub struct Closed<'t> {
    name: Symbol,
    span: Span,
    code: Code<'t>,
    scope: Scope<'t>,
    function: OnceCell<FuncId>,
}

#[derive(Clone)]
pub enum Code<'t> {
    Function(&'t Expr, super::expression::tail_mod_cons::Role),
    Functor(&'t Binder, &'t Module),
    /// The stand-in for a function of a recursive module: its cell, and the function once that is known.
    StandIn(Place<'t>, Rc<OnceCell<Place<'t>>>),
}

pub enum Pending<'t> {
    Closed(FuncId, Rc<Closed<'t>>),
    /// What computes this entry of a dictionary.
    Entry(FuncId, Source, usize),
}

impl<'t> Place<'t> {
    pub fn pure(expr: &'t Expr) -> Place<'t> {
        Place::Pure(Rc::new(Pure { expr, constant: OnceCell::new() }))
    }

    /// The cell of the stand-in for a function of a recursive module at the top level.
    pub fn stand_in_cell(&self) -> Option<&Place<'t>> {
        match self {
            Place::Closed(closed) if let Code::StandIn(cell, _) = &closed.code => Some(cell),
            _ => None,
        }
    }

    /// Known for a top-level function.
    pub fn arity(&self) -> Option<usize> {
        match self {
            Place::Closed(closed) if let Code::Function(definition, _) = closed.code => {
                Some(super::expression::function::arity(definition))
            }
            _ => None,
        }
    }

    pub fn field(&self, index: u32) -> Place<'t> {
        match self {
            Place::Structure(fields) => fields[index as usize].clone(),
            Place::Absent => Place::Absent,
            other => Place::Field(Rc::new(other.clone()), index),
        }
    }
}

impl<'t> Lowerer<'t> {
    pub fn bind(&mut self, variable: VarId, value: Atom) {
        self.places.insert(variable, Place::Atom(value));
    }

    pub fn closed(&self, name: Symbol, span: Span, code: Code<'t>, scope: Scope<'t>) -> Place<'t> {
        Place::Closed(Rc::new(Closed { name, span, code, scope, function: OnceCell::new() }))
    }

    pub fn place(&self, variable: VarId) -> Place<'t> {
        let stand_in = self.scope.stand_ins.iter().find(|(id, _)| *id == variable).map(|(_, place)| place);
        stand_in.or_else(|| self.places.get(&variable)).expect("a variable is bound before it is used").clone()
    }

    pub fn access(&self, access: &Access) -> Place<'t> {
        access.steps.iter().fold(self.place(access.root), |place, &(index, _)| place.field(index))
    }

    pub fn variable(&mut self, variable: VarId) -> Atom {
        self.read(&self.place(variable), ShapeId::UNKNOWN)
    }

    pub fn slot(&mut self, slot: &Slot) -> Atom {
        match slot {
            Slot::Predefined(name) => self.constant(ir::Constant::Predefined(*name)),
            Slot::Declared(access) => self.read(&self.access(access), ShapeId::DATA),
        }
    }

    pub fn read(&mut self, place: &Place<'t>, shape: ShapeId) -> Atom {
        match place {
            Place::Atom(atom) => *atom,
            Place::Global(global) => self.ir.shaped(Op::GetGlobal(*global), &[], shape),
            Place::Structure(fields) => {
                let fields: Vec<Atom> =
                    fields.iter().map(|field| deeper(|| self.read(field, ShapeId::UNKNOWN))).collect();
                self.block(0, &fields, ShapeId::DATA)
            }
            Place::Field(module, index) => {
                let module = self.read(module, ShapeId::DATA);
                self.field(module, *index as usize, shape)
            }
            Place::Closed(closed) => {
                let function = *closed.function.get_or_init(|| {
                    let function = self.ir.declare(closed.name);
                    self.ir.program.functions[function].span = closed.span;
                    self.pending.push(Pending::Closed(function, closed.clone()));
                    function
                });
                self.constant(ir::Constant::Closure(function, Vec::new()))
            }
            Place::Pure(pure) => pure.constant.get().copied().unwrap_or_else(|| match self.expr(pure.expr) {
                constant @ Atom::Const(_) => *pure.constant.get_or_init(|| constant),
                other => other,
            }),
            Place::Absent => Atom::UNIT,
        }
    }

    pub fn library_value(&mut self, module: &str, name: &str) -> Atom {
        match self.library.get(&(Symbol::new(module), Symbol::new(name))) {
            Some(&variable) => self.variable(variable),
            None => {
                let error =
                    Diagnostic::error(format!("this is not supported: it needs `{module}.{name}` from the library"));
                self.refuse(error.at(self.ir.span, ""))
            }
        }
    }

    /// Makes a value outlive the top-level item that computes it.
    pub fn publish(&mut self, name: Symbol, value: Atom, shape: ShapeId) -> Place<'t> {
        if value.var().is_none() {
            return Place::Atom(value);
        }
        let global = self.ir.program.add_global(self.function_name(name.as_str()), shape);
        self.ir.op(Op::SetGlobal(global), &[value]);
        Place::Global(global)
    }

    pub fn finish_pending(&mut self) {
        while let Some(pending) = self.pending.pop() {
            match pending {
                Pending::Entry(function, source, index) => self.define_entry(function, source, index),
                Pending::Closed(function, closed) => {
                    self.change_scope(closed.scope.clone());
                    self.ir.span = closed.span;
                    match &closed.code {
                        Code::Function(definition, role) => self.define_function(function, definition, *role),
                        Code::StandIn(cell, real) => self.define_stand_in(function, cell, real.get()),
                        Code::Functor(parameter, body) => self.define_functor(function, parameter, body),
                    }
                }
            }
        }
    }
}

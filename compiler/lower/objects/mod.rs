//! Objects, and the expressions that use them.
//!
//! An object is a block of its table, its number and its variables. A table is a mask and then methods, each a function
//! of the object and its arguments. The program's method names are numbered, and a public method stands at its number
//! under the mask, which is wide enough to keep those of one table apart. The checker has found that it is there, so a
//! call searches nothing.

mod class;
mod immediate;
mod selector;

use super::Lowerer;
use super::definition::Part;
use super::expression::apply::Operand;
use super::expression::tail_mod_cons::Sink;
use crate::ir::{Arith, Atom, FuncId, Mutability, Op, ShapeId, tag};
use crate::source::Symbol;
use crate::typing::tree::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The library unit that builds the tables of classes.
pub const CLASS_UNIT: &str = "CamlinternalObject";

const TABLE: usize = 0;
const NUMBER: u32 = 1;
const FIRST_VARIABLE: usize = 2;

#[derive(Default)]
pub struct Objects {
    labels: FxHashMap<Symbol, i64>,
    pub selectors: selector::Selectors,
    /// By [`ClassBody::object`].
    layouts: FxHashMap<VarId, Rc<Layout>>,
    /// The classes whose expressions are being lowered, the innermost last.
    making: Vec<class::Making>,
}

/// Where the methods of one body find its members.
enum Layout {
    /// It has no parent and can have no child, so all is known here: its variables in order, and its methods.
    Fixed { variables: Vec<FieldLayout>, methods: FxHashMap<Symbol, Atom> },
    /// Each class that it is part of gives it other indices: in the object, and for private methods in the table.
    Built { variables: FxHashMap<Symbol, Atom>, private: FxHashMap<Symbol, Atom> },
}

fn fixed_index(variables: &[FieldLayout], name: Symbol) -> usize {
    variables.partition_point(|variable| variable.name < name)
}

impl<'t> Lowerer<'t> {
    fn label(&mut self, name: Symbol) -> i64 {
        let next = self.objects.labels.len() as i64;
        *self.objects.labels.entry(name).or_insert(next)
    }

    /// The least mask that keeps these methods apart.
    fn mask(&mut self, public: &[Symbol]) -> i64 {
        let labels: Vec<i64> = public.iter().map(|&name| self.label(name)).collect();
        let mut mask = labels.len().next_power_of_two() as i64 - 1;
        while labels.iter().map(|label| label & mask).collect::<FxHashSet<_>>().len() < labels.len() {
            mask = 2 * mask + 1;
        }
        mask
    }

    fn public_index(&mut self, table: Atom, name: Symbol) -> Atom {
        let (mask, label) = (self.field(table, 0, ShapeId::IMMEDIATE), self.label(name));
        let position = self.arithmetic(Arith::And, Atom::Int(label), mask);
        self.arithmetic(Arith::Add, position, Atom::Int(1))
    }

    /// The method at `index` of the object's table, or else the public one of this name.
    fn method_of(&mut self, object: Atom, name: Symbol, index: Option<Atom>) -> Atom {
        let table = self.field(object, TABLE, ShapeId::DATA);
        let index = index.unwrap_or_else(|| self.public_index(table, name));
        let entry = self.ir.shaped(Op::ArrayGet(ShapeId::DATA), &[table, index], ShapeId::DATA);
        self.select(name, entry)
    }

    fn fresh_number(&mut self) -> Atom {
        let fresh = self.ir.program.runtime_function("caml_fresh_oo_id", 1, true);
        self.immediate(fresh, &[Atom::UNIT])
    }

    /// A copy with a number of its own.
    fn duplicate(&mut self, object: Atom) -> Atom {
        let duplicate = self.ir.program.runtime_function("caml_obj_dup", 1, false);
        let (copy, number) = (self.ir.shaped(duplicate, &[object], ShapeId::DATA), self.fresh_number());
        self.ir.op(Op::SetField(NUMBER), &[copy, number]);
        copy
    }

    /// The shape to reach a variable by, as if the object were an array. A float in it is boxed.
    fn slot_shape(&self, value: ShapeId) -> ShapeId {
        match value {
            ShapeId::IMMEDIATE => value,
            _ if self.ir.program.shapes.may_be_float(value) => ShapeId::UNKNOWN,
            _ => ShapeId::DATA,
        }
    }

    fn get_slot(&mut self, object: Atom, index: Atom, shape: ShapeId) -> Atom {
        self.ir.shaped(Op::ArrayGet(self.slot_shape(shape)), &[object, index], shape)
    }

    fn set_slot(&mut self, object: Atom, index: Atom, (value, shape): Operand) -> Atom {
        self.ir.op(Op::ArraySet(self.slot_shape(shape)), &[object, index, value])
    }

    fn operand(&mut self, expr: &'t Expr) -> Operand {
        (self.expr(expr), self.shape(expr.ty))
    }

    fn get_variable(&mut self, owner: VarId, name: Symbol, shape: ShapeId) -> Atom {
        let object = self.variable(owner);
        match &*self.objects.layouts[&owner].clone() {
            Layout::Built { variables, .. } => self.get_slot(object, variables[&name], shape),
            Layout::Fixed { variables, .. } => {
                let index = fixed_index(variables, name);
                let mutability = if variables[index].mutable { Mutability::Mutable } else { Mutability::Immutable };
                self.ir.shaped(Op::Field((FIRST_VARIABLE + index) as u32, mutability), &[object], shape)
            }
        }
    }

    fn copy_of_self(&mut self, owner: VarId, changes: &'t [(Symbol, Expr)]) -> Atom {
        let object = self.variable(owner);
        match &*self.objects.layouts[&owner].clone() {
            Layout::Built { variables, .. } => {
                let copy = self.duplicate(object);
                for (name, value) in changes {
                    let value = self.operand(value);
                    self.set_slot(copy, variables[name], value);
                }
                copy
            }
            Layout::Fixed { variables, .. } => {
                let mut fields = vec![self.field(object, TABLE, ShapeId::DATA), self.fresh_number()];
                fields
                    .extend(variables.iter().map(|variable| self.get_variable(owner, variable.name, ShapeId::UNKNOWN)));
                for (name, value) in changes {
                    fields[FIRST_VARIABLE + fixed_index(variables, *name)] = self.expr(value);
                }
                self.ir.shaped(Op::Alloc(tag::OBJECT, Mutability::Mutable), &fields, ShapeId::DATA)
            }
        }
    }

    /// The object is evaluated before the arguments, unlike a function.
    pub fn send(&mut self, object: &'t Expr, name: Symbol, arguments: &[&'t Expr], result: ShapeId) -> Atom {
        let object = self.expr(object);
        let operands = [vec![(object, ShapeId::DATA)], self.operands(arguments)].concat();
        let method = self.method_of(object, name, None);
        self.apply_value(method, &operands, result)
    }

    /// The expression, applied to the operands if there are any.
    pub fn object_expr(&mut self, expr: &'t ObjectExpr, own: ShapeId, operands: &[Operand], result: ShapeId) -> Atom {
        let (function, first) = match expr {
            ObjectExpr::Send(object, name) => (self.send(object, *name, &[], own), None),
            ObjectExpr::SendToSelf(owner, name) => {
                let object = self.variable(*owner);
                let method = match &*self.objects.layouts[owner].clone() {
                    Layout::Fixed { methods, .. } => methods[name],
                    Layout::Built { private, .. } => self.method_of(object, *name, private.get(name).copied()),
                };
                (method, Some(object))
            }
            ObjectExpr::SendToParent(owner, name, entry) => {
                let entry = self.variable(*entry);
                (self.select(*name, entry), Some(self.variable(*owner)))
            }
            ObjectExpr::New(class) => (self.maker_of(class), Some(class::NO_OBJECT)),
            ObjectExpr::Named(_) => self.named_initialiser(),
            ObjectExpr::Body(body) => (self.initialise(body), None),
            ObjectExpr::Variable(owner, name) => (self.get_variable(*owner, *name, own), None),
            ObjectExpr::SetVariable(owner, name, value) => {
                let (value, object) = (self.operand(value), self.variable(*owner));
                let unit = match &*self.objects.layouts[owner].clone() {
                    Layout::Built { variables, .. } => self.set_slot(object, variables[name], value),
                    Layout::Fixed { variables, .. } => self
                        .ir
                        .op(Op::SetField((FIRST_VARIABLE + fixed_index(variables, *name)) as u32), &[object, value.0]),
                };
                (unit, None)
            }
            ObjectExpr::Copy(owner, changes) => (self.copy_of_self(*owner, changes), None),
            ObjectExpr::Immediate(body, public) => (self.immediate_object(body, public), None),
        };
        let all: Vec<Operand> =
            first.map(|object| (object, ShapeId::DATA)).into_iter().chain(operands.iter().copied()).collect();
        self.apply_value(function, &all, result)
    }

    /// Gives a method or an initializer its body. `kept` has the index in the object of each variable that it keeps.
    fn define_method(
        &mut self,
        id: FuncId,
        name: Option<Symbol>,
        owner: VarId,
        code: &'t MethodCode,
        kept: &[(VarId, Atom)],
    ) {
        let function = if let ExprKind::Function(function) = &code.body.kind { Some(&**function) } else { None };
        let mut shapes = vec![ShapeId::DATA];
        if let Some(function) = function {
            shapes.extend(self.declare_parameters(id, function));
        }
        let outer = self.scope.function.replace(self.ir.program.functions[id].name);
        self.defining(name.map(Part::Method), |this| {
            this.define(id, &shapes, |this, arguments| {
                this.bind(owner, arguments[0]);
                for &(variable, index) in kept.iter().filter(|(variable, _)| code.kept.contains(variable)) {
                    let value = this.get_slot(arguments[0], index, ShapeId::UNKNOWN);
                    this.bind(variable, value);
                }
                match function {
                    Some(function) => this.body(function, &arguments[1..], Sink::Value),
                    None => this.expr(&code.body),
                }
            })
        });
        self.scope.function = outer;
    }

    fn declare_method(&mut self, name: Option<Symbol>, code: &MethodCode) -> FuncId {
        self.ir.span = code.body.span;
        self.ir.declare(self.function_name(name.map_or("<initializer>", Symbol::as_str)))
    }
}

//! Classes.
//!
//! A parent may be a functor's parameter, or hide members, so tables are built as the program runs, by
//! `CamlinternalObject`. A class is a pair of functions:
//!
//! | Function | Takes | Gives |
//! |---|---|---|
//! | `extend` | a table being built, to which it adds its variables and methods | its initialiser for that table |
//! | `maker` | `()` | the initialiser for its own table, which is built at the first call |
//!
//! An initialiser takes an object and then the class's arguments, and sets the object's variables. Given no object, it
//! makes one, and runs the initializers too.

use super::{CLASS_UNIT, Layout};
use crate::ir::{self, Atom, FuncId, Op, ShapeId};
use crate::lower::definition::Part;
use crate::lower::expression::recursive::Extent;
use crate::lower::expression::tail_mod_cons::Sink;
use crate::lower::module::Level;
use crate::lower::place::Place;
use crate::lower::{Lowerer, Scope};
use crate::source::Symbol;
use crate::typing::tree::*;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub const NO_OBJECT: Atom = Atom::UNIT;
const MAKER: u32 = 0;
const EXTEND: u32 = 1;

/// What adding a class to a table leaves for the code that initialises an object.
enum Added {
    /// The initialiser of a class that has a name.
    Named(Atom),
    Body {
        table: Atom,
        /// One for each parent, in order.
        parents: Vec<Rc<Added>>,
        /// The variables of the class that its methods use, each with its index in the object.
        kept: Vec<(VarId, Atom)>,
    },
}

pub struct Making {
    added: Rc<Added>,
    /// Or `NO_OBJECT`.
    object: Atom,
}

/// What the functions, applications and `let`s of a class are around.
fn innermost(mut class: &Expr) -> &ObjectExpr {
    loop {
        class = match &class.kind {
            ExprKind::Object(inner) => return inner,
            ExprKind::Apply(inner, _) | ExprKind::Let(_, inner) => inner,
            ExprKind::Function(function) if let FunctionBody::Expr(inner) = &function.body => inner,
            _ => unreachable!("a class has no other form"),
        }
    }
}

impl<'t> Lowerer<'t> {
    pub fn classes(&mut self, group: &'t [ClassDefinition], level: Level) {
        let mut functions = Vec::new();
        for class in group {
            self.ir.span = class.binder.span;
            let ids = ["<new>", "<extend>"]
                .map(|role| self.ir.declare(self.function_name(&format!("{}.{role}", class.binder.name))));
            // At the top they capture nothing. Elsewhere they are reached through cells until their closures exist.
            let early = ids.map(|function| match level {
                Level::Top => (self.constant(ir::Constant::Closure(function, Vec::new())), Atom::UNIT),
                Level::Local => self.allocate(Extent::Function(1)),
            });
            self.places.insert(class.binder.id, Place::Structure(early.map(|(value, _)| Place::Atom(value)).into()));
            functions.push((ids, early));
        }
        for (class, ([maker, extend], early)) in group.iter().zip(functions) {
            let (name, public) = (class.binder.name, &class.public);
            let definition = self.scope.definition.inner(Part::Class(name));
            self.within(Scope { public_path: None, definition, ..self.inner_scope(name) }, |this| {
                for item in &class.once {
                    this.item(item, level);
                }
                this.define_extend(extend, &class.value);
                if level == Level::Top {
                    let cache = this.ir.program.constants.cell(0, vec![Atom::UNIT]);
                    return this.define_maker(maker, early[EXTEND as usize].0, cache, public);
                }
                let (extend, cache) = (this.close(extend, ShapeId::DATA), this.cell(Atom::UNIT));
                this.define_maker(maker, extend, cache, public);
                let closures = [this.close(maker, ShapeId::DATA), extend];
                for ((_, cell), closure) in early.into_iter().zip(closures) {
                    this.fill(Extent::Function(1), cell, closure);
                }
                this.places.insert(class.binder.id, Place::Structure(closures.map(Place::Atom).into()));
            });
        }
    }

    fn define_extend(&mut self, id: FuncId, class: &'t Expr) {
        self.ir.program.functions[id].inline = ir::Inline::Never;
        self.define(id, &[ShapeId::DATA], |this, table| {
            let added = this.add_class(class, table[0]);
            let initialiser = this.ir.declare(this.function_name("<initialise>"));
            let function = if let ExprKind::Function(function) = &class.kind { Some(&**function) } else { None };
            let mut shapes = vec![ShapeId::DATA];
            if let Some(function) = function {
                shapes.extend(this.declare_parameters(initialiser, function));
            }
            this.define(initialiser, &shapes, |this, arguments| {
                this.making(added, arguments[0], |this| match function {
                    Some(function) => this.body(function, &arguments[1..], Sink::Value),
                    None => this.expr(class),
                })
            });
            this.close(initialiser, ShapeId::DATA)
        });
    }

    fn define_maker(&mut self, id: FuncId, extend: Atom, cache: Atom, public: &[Symbol]) {
        self.define(id, &[ShapeId::IMMEDIATE], |this, _| {
            let known = this.mutable_field(cache, 0, ShapeId::DATA);
            let is_first = this.immediate(Op::IsInt, &[known]);
            let build = |this: &mut Self| {
                let initialiser = this.with_table(public, |this, table| this.call(extend, &[table]));
                this.ir.op(Op::SetField(0), &[cache, initialiser]);
                initialiser
            };
            this.choose(is_first, ShapeId::DATA, build, |_| known)
        });
    }

    pub(super) fn maker_of(&mut self, class: &Access) -> Atom {
        let maker = self.read(&self.access(class).field(MAKER), ShapeId::DATA);
        self.call(maker, &[Atom::UNIT])
    }

    /// An immediate object that inherits.
    pub(super) fn object_of_own_class(&mut self, body: &'t ClassBody, public: &[Symbol]) -> Atom {
        let added = self.with_table(public, |this, table| this.add_body(body, table, true));
        self.making(added, NO_OBJECT, |this| this.initialise(body))
    }

    /// Builds a table that has these public methods.
    fn with_table<T>(&mut self, public: &[Symbol], add: impl FnOnce(&mut Self, Atom) -> T) -> T {
        let arguments = [Atom::Int(self.mask(public)), self.labels(public)];
        let table = self.call_library(CLASS_UNIT, "start", &arguments);
        let added = add(self, table);
        self.call_library(CLASS_UNIT, "finish", &[table]);
        added
    }

    /// A sorted array.
    fn labels(&mut self, names: &[Symbol]) -> Atom {
        let mut labels: Vec<i64> = names.iter().map(|&name| self.label(name)).collect();
        labels.sort_unstable();
        self.block(0, &labels.into_iter().map(Atom::Int).collect::<Vec<_>>(), ShapeId::DATA)
    }

    /// Calls a function of the library on the table and the label of `name`.
    fn look_up(&mut self, function: &str, table: Atom, name: Symbol) -> Atom {
        let label = Atom::Int(self.label(name));
        self.index_from(function, &[table, label])
    }

    fn index_from(&mut self, function: &str, arguments: &[Atom]) -> Atom {
        let function = self.library_value(CLASS_UNIT, function);
        let operands: Vec<_> = arguments.iter().map(|&argument| (argument, ShapeId::UNKNOWN)).collect();
        self.apply_value(function, &operands, ShapeId::IMMEDIATE)
    }

    fn add_class(&mut self, class: &'t Expr, table: Atom) -> Rc<Added> {
        match innermost(class) {
            ObjectExpr::Body(body) => crate::source::deeper(|| self.add_body(body, table, false)),
            ObjectExpr::Named(name) => {
                let extend = self.read(&self.access(name).field(EXTEND), ShapeId::DATA);
                Rc::new(Added::Named(self.call(extend, &[table])))
            }
            _ => unreachable!("a class is a body or a name"),
        }
    }

    /// If `is_whole`, the table is new and is for this body alone.
    fn add_body(&mut self, body: &'t ClassBody, table: Atom, is_whole: bool) -> Rc<Added> {
        // A variable's name shares the numbering of methods, under a name that none has.
        let variable_name = |name: Symbol| Symbol::new(&format!("val {name}"));
        let variables = body
            .variables
            .iter()
            .map(|variable| (variable.name, self.look_up("variable", table, variable_name(variable.name))))
            .collect();
        let private: FxHashMap<_, _> =
            body.private.iter().map(|&name| (name, self.look_up("private_method", table, name))).collect();
        self.objects.layouts.insert(body.object, Rc::new(Layout::Built { variables, private: private.clone() }));
        let mut kept = Vec::<(VarId, Atom)>::new();
        let mut parents = Vec::new();
        let index_of = |this: &mut Self, name| {
            private.get(&name).copied().unwrap_or_else(|| this.look_up("public_method", table, name))
        };
        for (position, member) in body.members.iter().enumerate() {
            let (name, code) = match member {
                ClassMember::Variable(..) => continue,
                ClassMember::Method(name, code) => (Some(*name), code),
                ClassMember::Initializer(code) => (None, code),
                ClassMember::Parent(parent) => {
                    let shown: Vec<_> = parent
                        .variables
                        .iter()
                        .map(|&name| variable_name(name))
                        .chain(parent.methods.iter().copied())
                        .collect();
                    let shown = self.labels(&shown);
                    self.call_library(CLASS_UNIT, "enter_parent", &[table, shown]);
                    parents.push(match innermost(&parent.class) {
                        // Here the table is in the same state each time, so what the same parent does to it can be kept.
                        ObjectExpr::Named(name) if is_whole && position == 0 => {
                            let extend = self.read(&self.access(name).field(EXTEND), ShapeId::DATA);
                            let memory = self.ir.program.constants.cell(0, vec![Atom::UNIT]);
                            Rc::new(Added::Named(self.call_library(
                                CLASS_UNIT,
                                "extend_again",
                                &[memory, table, extend],
                            )))
                        }
                        _ => self.add_class(&parent.class, table),
                    });
                    self.call_library(CLASS_UNIT, "leave_parent", &[table]);
                    for &(name, variable) in &parent.called {
                        let index = index_of(self, name);
                        let entry = self.call_library(CLASS_UNIT, "get_method", &[table, index]);
                        self.bind(variable, entry);
                    }
                    continue;
                }
            };
            for &variable in &code.kept {
                if kept.iter().all(|(known, _)| *known != variable) {
                    kept.push((variable, self.index_from("hidden_variable", &[table])));
                }
            }
            let function = self.declare_method(name, code);
            self.define_method(function, name, body.object, code, &kept);
            let closure = self.close(function, ShapeId::DATA);
            match name {
                Some(name) => {
                    let arguments = [table, index_of(self, name), self.table_entry(name, function, closure)];
                    self.call_library(CLASS_UNIT, "set_method", &arguments)
                }
                None => self.call_library(CLASS_UNIT, "add_initializer", &[table, closure]),
            };
        }
        Rc::new(Added::Body { table, parents, kept })
    }

    fn making(&mut self, added: Rc<Added>, object: Atom, work: impl FnOnce(&mut Self) -> Atom) -> Atom {
        self.objects.making.push(Making { added, object });
        let result = work(self);
        self.objects.making.pop();
        result
    }

    fn current(&self) -> (Rc<Added>, Atom) {
        let making = self.objects.making.last().expect("the parts of a class stand only in a class");
        (making.added.clone(), making.object)
    }

    /// The initialiser of the class whose name is being lowered, and its first argument.
    pub(super) fn named_initialiser(&mut self) -> (Atom, Option<Atom>) {
        let (added, object) = self.current();
        let Added::Named(initialiser) = *added else { unreachable!("the class was added by its name") };
        (initialiser, Some(object))
    }

    pub(super) fn initialise(&mut self, body: &'t ClassBody) -> Atom {
        let ((added, given), layout) = (self.current(), self.objects.layouts[&body.object].clone());
        let (Added::Body { table, parents, kept }, Layout::Built { variables, .. }) = (&*added, &*layout) else {
            unreachable!("the class was added by its body")
        };
        let is_new = self.immediate(Op::IsInt, &[given]);
        let make = |this: &mut Self| {
            let blank = this.call_library(CLASS_UNIT, "blank", &[*table]);
            this.duplicate(blank)
        };
        let object = self.choose(is_new, ShapeId::DATA, make, |_| given);
        for &(variable, index) in kept {
            let value = self.variable(variable);
            self.set_slot(object, index, (value, ShapeId::UNKNOWN));
        }
        let mut parents = parents.iter();
        for member in &body.members {
            match member {
                ClassMember::Parent(parent) if let Some(added) = parents.next() => {
                    self.making(added.clone(), object, |this| this.expr(&parent.class));
                }
                ClassMember::Variable(name, value) => {
                    let value = self.operand(value);
                    self.set_slot(object, variables[name], value);
                }
                _ => {}
            }
        }
        let finish = |this: &mut Self| this.call_library(CLASS_UNIT, "run_initializers", &[*table, object]);
        self.choose(is_new, ShapeId::UNKNOWN, finish, |_| Atom::UNIT);
        object
    }
}

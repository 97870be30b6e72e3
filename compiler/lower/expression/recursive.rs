//! `let rec` and `module rec`. The checker has found that no definition reads a value before it is there.

use super::function::{arity, is_function};
use super::long::is_literal;
use crate::ir::{self, Atom, FuncId, Mutability, Op, ShapeId, Var, tag};
use crate::lower::definition::{Part, Standing};
use crate::lower::expression::lazy_tag;
use crate::lower::module::Level;
use crate::lower::place::{Code, Place};
use crate::lower::{Lowerer, Scope};
use crate::source::{Span, deeper};
use crate::typing::tree::*;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::rc::Rc;

/// What is known of a value before it is computed, which is enough to allocate it.
#[derive(Clone, Copy)]
pub enum Extent {
    Block { tag: u8, size: usize },
    Floats(usize),
    Array(usize),
    Function(usize),
}

/// A stand-in for a recursive module, with the cell behind each of its functions and lazy values.
enum Stub<'t> {
    Leaf { cell: Place<'t>, stand_in: Place<'t>, real: Rc<OnceCell<Place<'t>>> },
    Structure(Vec<Stub<'t>>),
}

pub fn binder(binding: &Binding) -> Binder {
    match binding.pattern.kind {
        PatternKind::Var(binder) | PatternKind::Alias(_, binder) => binder,
        _ => unreachable!("`let rec` binds only variables"),
    }
}

impl<'t> Lowerer<'t> {
    /// `None` for a value that cannot hold those being defined, and is computed before them.
    fn extent(&mut self, expr: &Expr, locals: &mut FxHashMap<VarId, Extent>) -> Option<Extent> {
        let block = |tag: u32, size| (size > 0).then_some(Extent::Block { tag: tag as u8, size });
        deeper(|| match &expr.kind {
            _ if is_literal(expr) => None,
            _ if is_function(expr) => Some(Extent::Function(arity(expr))),
            ExprKind::Var(access, _) if access.steps.is_empty() => locals.get(&access.root).copied(),
            ExprKind::Let(group, body) => {
                for binding in &group.bindings {
                    if let PatternKind::Var(binder) = binding.pattern.kind {
                        let extent = self.extent(&binding.value, locals);
                        locals.extend(extent.map(|extent| (binder.id, extent)));
                    }
                }
                self.extent(body, locals)
            }
            ExprKind::LetItem(item, body) => {
                if let Item::Module(binder, module) = &**item {
                    let extent = self.module_extent(module, locals);
                    locals.extend(extent.map(|extent| (binder.id, extent)));
                }
                self.extent(body, locals)
            }
            ExprKind::LetMutable(_, _, body) => self.extent(body, locals),
            ExprKind::Sequence(steps) => self.extent(steps.last()?, locals),
            ExprKind::Tuple(parts) => block(0, parts.len()),
            ExprKind::List(_) | ExprKind::Variant(_, Some(_)) => block(0, 2),
            ExprKind::Construct(Constructor::Variant(layout, index), arguments) => {
                match layout.constructors[*index].repr {
                    ConstructorRepr::Block(tag) => block(tag, arguments.len()),
                    _ => self.extent(arguments.first()?, locals),
                }
            }
            ExprKind::Construct(Constructor::Extension { inline: true, .. }, arguments) => {
                self.extent(&arguments[0], locals)
            }
            ExprKind::Construct(_, arguments) if !arguments.is_empty() => block(0, arguments.len() + 1),
            ExprKind::Record { layout, fields, .. } => match layout.repr {
                RecordRepr::Block(tag) => block(tag, fields.len()),
                RecordRepr::Extension => block(0, fields.len() + 1),
                RecordRepr::Unboxed => self.extent(fields[0].as_ref()?, locals),
                RecordRepr::Float => Some(Extent::Floats(fields.len())),
            },
            ExprKind::Array(elements) => {
                let element = elements.first()?.ty;
                if self.shape(element) == ShapeId::FLOAT {
                    return Some(Extent::Floats(elements.len()));
                }
                (!self.checker.may_be_float(element)).then_some(Extent::Array(elements.len()))
            }
            ExprKind::Lazy(body) if is_literal(body) && lazy_tag(body) == tag::FORWARD => None,
            ExprKind::Lazy(body) => block(lazy_tag(body).into(), 1),
            ExprKind::Pack(module) => self.module_extent(module, locals),
            ExprKind::Apply(callee, arguments) => match (&callee.kind, &arguments[..]) {
                (ExprKind::Primitive(primitive), [_]) if primitive.name.as_str() == "%makemutable" => block(0, 1),
                _ => arguments
                    .iter()
                    .any(|argument| matches!(argument, Argument::Omitted(_)))
                    .then_some(Extent::Function(1)),
            },
            _ => None,
        })
    }

    fn module_extent(&mut self, module: &Module, locals: &mut FxHashMap<VarId, Extent>) -> Option<Extent> {
        let block = |size| (size > 0).then_some(Extent::Block { tag: 0, size });
        match &module.kind {
            ModuleKind::Structure(structure) => block(structure.exports.len()),
            ModuleKind::Coerce(_, Coercion::Structure(fields)) => block(fields.len()),
            ModuleKind::Functor(..) | ModuleKind::Coerce(_, Coercion::Functor(..)) => Some(Extent::Function(1)),
            ModuleKind::Access(access) if access.steps.is_empty() => locals.get(&access.root).copied(),
            ModuleKind::Unpack(packed) => self.extent(packed, locals),
            _ => None,
        }
    }

    /// Blocks are allocated first, so that the functions can capture them, and are filled in last.
    pub fn recursive_bindings(&mut self, bindings: &'t [Binding], site: Standing) {
        for binding in bindings.iter() {
            self.bind(binder(binding).id, Atom::UNIT);
        }
        let mut unfilled = Vec::new();
        for binding in bindings.iter().filter(|binding| !is_function(&binding.value)) {
            let Some(extent) = self.extent(&binding.value, &mut FxHashMap::default()) else {
                let value = self.defining(self.name_of(binding, site), |this| this.expr(&binding.value));
                self.bind(binder(binding).id, value);
                continue;
            };
            let (value, target) = self.allocate(extent);
            self.bind(binder(binding).id, value);
            unfilled.push((binding, extent, target));
        }
        self.recursive_functions(bindings);
        for (binding, extent, target) in unfilled {
            let value = self.defining(self.name_of(binding, site), |this| this.expr(&binding.value));
            self.fill(extent, target, value);
        }
    }

    fn recursive_functions(&mut self, bindings: &'t [Binding]) {
        let members = self.plan_functions(bindings.iter().filter(|binding| is_function(&binding.value)));
        let mut group = Vec::new();
        for member in &members {
            let shape = if member.is_writer() { ShapeId::DATA } else { self.closure_shape(member.definition) };
            let closure = self.ir.var(Var::value(shape));
            self.bind(member.variable, closure.into());
            self.ir.span = member.span;
            group.push((closure, self.ir.declare(member.name)));
        }
        for (member, &(_, function)) in members.iter().zip(&group) {
            self.defining(Some(Part::Named(member.written_name)), |this| {
                this.define_function(function, member.definition, member.role)
            });
        }
        if !group.is_empty() {
            self.ir.closures(&group);
        }
    }

    /// The value that the others see, and the block to fill in. A function calls what its cell holds.
    pub fn allocate(&mut self, extent: Extent) -> (Atom, Atom) {
        let block = match extent {
            Extent::Block { tag, size } => self.ir.op(Op::Alloc(tag, Mutability::Mutable), &vec![Atom::UNIT; size]),
            Extent::Floats(size) => {
                self.ir.op(Op::Alloc(tag::DOUBLE_ARRAY, Mutability::Mutable), &vec![Atom::float(0.0); size])
            }
            Extent::Array(size) => self.ir.op(Op::MakeArray(ShapeId::DATA), &vec![Atom::UNIT; size]),
            Extent::Function(arity) => {
                let cell = self.cell(Atom::UNIT);
                return (self.forwarder(cell, arity), cell);
            }
        };
        (block, block)
    }

    fn forwarder(&mut self, cell: Atom, arity: usize) -> Atom {
        self.closure("<forward>", &vec![ShapeId::UNKNOWN; arity], |this, arguments| {
            let function = this.mutable_field(cell, 0, ShapeId::DATA);
            this.call(function, arguments)
        })
    }

    pub fn fill(&mut self, extent: Extent, target: Atom, value: Atom) {
        match extent {
            Extent::Function(_) => _ = self.ir.op(Op::SetField(0), &[target, value]),
            Extent::Floats(size) => {
                for index in 0..size as u32 {
                    let field = self.ir.op(Op::FloatField(index, Mutability::Mutable), &[value]);
                    self.ir.op(Op::SetFloatField(index), &[target, field]);
                }
            }
            Extent::Block { size, .. } => {
                for index in 0..size {
                    let field = self.mutable_field(value, index, ShapeId::UNKNOWN);
                    self.ir.op(Op::SetField(index as u32), &[target, field]);
                }
            }
            Extent::Array(size) => {
                for index in (0..size as i64).map(Atom::Int) {
                    let element = self.ir.op(Op::ArrayGet(ShapeId::DATA), &[value, index]);
                    self.ir.op(Op::ArraySet(ShapeId::DATA), &[target, index, element]);
                }
            }
        }
    }

    /// Inside the definitions a safe module means its stand-in. The unsafe ones are evaluated first, in the order given.
    pub fn recursive_modules(&mut self, modules: &'t [RecursiveModule], level: Level) {
        let (mut stand_ins, mut stubs) = (self.scope.stand_ins.to_vec(), Vec::new());
        for module in modules {
            if let Some(stand_in) = &module.stand_in {
                let (place, stub) = self.stand_in(stand_in, module.module.span, level);
                stand_ins.push((module.binder.id, place));
                stubs.push((module, Some(stub)));
            }
        }
        let unsafe_modules = modules.iter().filter(|module| module.stand_in.is_none()).map(|module| (module, None));
        let stand_ins: Rc<[_]> = stand_ins.into();
        for (module, stub) in unsafe_modules.chain(stubs) {
            let scope = Scope { stand_ins: stand_ins.clone(), ..self.inner_scope(module.binder.name) };
            let place = self.within(scope, |this| this.module(&module.module, level));
            if let Some(stub) = stub {
                self.step(level, |this| this.connect(&stub, &place));
            }
            self.places.insert(module.binder.id, place);
        }
    }

    fn stand_in(&mut self, stand_in: &StandIn, span: Span, level: Level) -> (Place<'t>, Stub<'t>) {
        if let StandIn::Structure(fields) = stand_in {
            let (places, stubs): (Vec<_>, _) = fields.iter().map(|field| self.stand_in(field, span, level)).unzip();
            return (Place::Structure(places.into()), Stub::Structure(stubs));
        }
        let cell = self.computed(level, "<cell>", |this| {
            let undefined = this.closure("<undefined>", &[ShapeId::UNKNOWN], |this, _| {
                this.raise_at("Undefined_recursive_module", span);
                Atom::UNIT
            });
            let content = if matches!(stand_in, StandIn::Lazy) { this.suspend(undefined) } else { undefined };
            // The second field says whether the first is the definition yet.
            this.ir.shaped(Op::Alloc(0, Mutability::Mutable), &[content, Atom::bool(false)], ShapeId::DATA)
        });
        let real = Rc::<OnceCell<_>>::default();
        if matches!(stand_in, StandIn::Function) && level == Level::Top {
            let place = self.closed(
                self.function_name("<stand-in>"),
                span,
                Code::StandIn(cell.clone(), real.clone()),
                self.scope.clone(),
            );
            return (place.clone(), Stub::Leaf { cell, stand_in: place, real });
        }
        let place = self.computed(level, "<stand-in>", |this| {
            let cell = this.read(&cell, ShapeId::DATA);
            if matches!(stand_in, StandIn::Function) {
                return this.forwarder(cell, 1);
            }
            let force = this.closure("<forward>", &[ShapeId::IMMEDIATE], |this, _| {
                let suspension = this.mutable_field(cell, 0, ShapeId::UNKNOWN);
                this.force(suspension, ShapeId::UNKNOWN)
            });
            this.suspend(force)
        });
        (place.clone(), Stub::Leaf { cell, stand_in: place, real })
    }

    /// A function of a recursive module, named inside the group and not called: the stand-in only until it is defined.
    pub fn recursive_function(&mut self, access: &Access) -> Option<Atom> {
        let place =
            self.scope.stand_ins.iter().any(|(module, _)| *module == access.root).then(|| self.access(access))?;
        let cell = self.read(place.stand_in_cell()?, ShapeId::DATA);
        let is_defined = self.mutable_field(cell, 1, ShapeId::IMMEDIATE);
        Some(self.choose(
            is_defined,
            ShapeId::DATA,
            |this| this.mutable_field(cell, 0, ShapeId::DATA),
            |this| this.read(&place, ShapeId::DATA),
        ))
    }

    /// Once the cell holds a function that is known here, the call is direct.
    pub fn define_stand_in(&mut self, function: FuncId, cell: &Place<'t>, real: Option<&Place<'t>>) {
        let known = real.and_then(|real| Some((real, real.arity()?)));
        self.define(function, &vec![ShapeId::UNKNOWN; known.map_or(1, |(_, arity)| arity)], |this, arguments| {
            let cell = this.read(cell, ShapeId::DATA);
            let current = this.mutable_field(cell, 0, ShapeId::DATA);
            let Some((real, _)) = known else { return this.call(current, arguments) };
            let real = this.read(real, ShapeId::DATA);
            let is_defined = this.compare(ir::Test::Eq, current, real);
            this.choose(
                is_defined,
                ShapeId::UNKNOWN,
                |this| this.call(real, arguments),
                |this| this.call(current, arguments),
            )
        });
    }

    fn suspend(&mut self, thunk: Atom) -> Atom {
        self.ir.op(Op::Alloc(tag::LAZY, Mutability::Mutable), &[thunk])
    }

    /// A field that is defined as its own stand-in stays undefined.
    fn connect(&mut self, stub: &Stub<'t>, place: &Place<'t>) {
        match stub {
            Stub::Structure(fields) => {
                for (field, index) in fields.iter().zip(0..) {
                    self.connect(field, &place.field(index));
                }
            }
            Stub::Leaf { cell, stand_in, real } => {
                real.get_or_init(|| place.clone());
                let [cell, stand_in, value] = [cell, stand_in, place].map(|place| self.read(place, ShapeId::UNKNOWN));
                let differs = self.compare(ir::Test::Ne, value, stand_in);
                self.choose(
                    differs,
                    ShapeId::IMMEDIATE,
                    |this| {
                        this.ir.op(Op::SetField(0), &[cell, value]);
                        this.ir.op(Op::SetField(1), &[cell, Atom::bool(true)])
                    },
                    |_| Atom::UNIT,
                );
            }
        }
    }
}

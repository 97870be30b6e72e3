//! Small pieces of IR that every part of lowering uses.

use super::Lowerer;
use crate::ir::{self, Arith, Atom, BlockId, Boxed, FuncId, Mutability, Num, Op, Raise, ShapeId, Test, Var};
use crate::source::{Span, Symbol};
use crate::typing::tree::{Shape, TypeId};

impl Lowerer<'_> {
    pub fn shape(&mut self, ty: TypeId) -> ShapeId {
        if let Some(&known) = self.shapes.get(&ty) {
            return known;
        }
        let shape = self.intern_shape(&self.checker.shape(ty));
        self.shapes.insert(ty, shape);
        shape
    }

    pub fn intern_shape(&mut self, shape: &Shape) -> ShapeId {
        let shape = match shape {
            Shape::Unknown => ir::Shape::Unknown,
            Shape::Var(number) => ir::Shape::Var(*number),
            Shape::Immediate => ir::Shape::Immediate,
            Shape::Constants => return ShapeId::CONSTANTS,
            Shape::Floats(count) => ir::Shape::Floats(*count),
            Shape::Float => ir::Shape::Boxed(Boxed::Float),
            Shape::String => ir::Shape::String,
            Shape::Int32 => ir::Shape::Boxed(Boxed::Int32),
            Shape::Int64 => ir::Shape::Boxed(Boxed::Int64),
            Shape::Nativeint => ir::Shape::Boxed(Boxed::Nativeint),
            Shape::Array(element) => ir::Shape::Array(self.intern_shape(element)),
            Shape::Tuple(parts) => ir::Shape::Tuple(parts.iter().map(|part| self.intern_shape(part)).collect()),
            Shape::Arrow(from, to) => ir::Shape::Arrow(self.intern_shape(from), self.intern_shape(to)),
            Shape::Data(name, parts) => ir::Shape::Data(
                ir::DataName::Declared(*name),
                parts.iter().map(|part| self.intern_shape(part)).collect(),
            ),
        };
        self.ir.program.shapes.add(shape)
    }

    pub fn element_shape(&self, array: ShapeId) -> ShapeId {
        match self.ir.program.shapes[array] {
            ir::Shape::Array(element) => element,
            _ => ShapeId::UNKNOWN,
        }
    }

    /// The shapes of a function's first `count` parameters, and of what it gives after them.
    pub fn split_arrows(&self, mut function: ShapeId, count: usize) -> (Vec<ShapeId>, ShapeId) {
        let parameters = (0..count).map(|_| {
            let parameter;
            (parameter, function) = match self.ir.program.shapes[function] {
                ir::Shape::Arrow(from, to) => (from, to),
                _ => (ShapeId::UNKNOWN, ShapeId::UNKNOWN),
            };
            parameter
        });
        (parameters.collect(), function)
    }

    pub fn variables(&mut self, shapes: &[ShapeId]) -> Vec<ir::VarId> {
        shapes.iter().map(|&shape| self.ir.var(Var::value(shape))).collect()
    }

    /// A block that takes one value, and that value.
    pub fn join(&mut self, shape: ShapeId) -> (BlockId, Atom) {
        let value = self.ir.var(Var::value(shape));
        (self.ir.block(&[value]), value.into())
    }

    /// Goes on where `condition` holds, and gives the block for where it does not.
    pub fn fork(&mut self, condition: Atom) -> BlockId {
        let (yes, no) = (self.ir.block(&[]), self.ir.block(&[]));
        self.ir.branch(condition, yes, no);
        self.ir.enter(yes);
        no
    }

    pub fn choose(
        &mut self,
        condition: Atom,
        shape: ShapeId,
        yes: impl FnOnce(&mut Self) -> Atom,
        no: impl FnOnce(&mut Self) -> Atom,
    ) -> Atom {
        let (done, result) = self.join(shape);
        let otherwise = self.fork(condition);
        let value = yes(self);
        self.ir.jump(done, &[value]);
        self.ir.enter(otherwise);
        let value = no(self);
        self.ir.jump(done, &[value]);
        self.ir.enter(done);
        result
    }

    pub fn constant(&mut self, constant: ir::Constant) -> Atom {
        self.ir.program.constants.add(constant)
    }

    pub fn string(&mut self, text: &str) -> Atom {
        self.ir.program.constants.string(text.as_bytes())
    }

    /// An immutable block, which is static if its fields are.
    pub fn block(&mut self, tag: u8, fields: &[Atom], shape: ShapeId) -> Atom {
        if fields.iter().all(|field| field.var().is_none()) {
            return self.constant(ir::Constant::Block(tag, fields.to_vec()));
        }
        self.ir.shaped(Op::Alloc(tag, Mutability::Immutable), fields, shape)
    }

    pub fn cell(&mut self, value: Atom) -> Atom {
        self.ir.shaped(Op::Alloc(0, Mutability::Mutable), &[value], ShapeId::DATA)
    }

    /// A field that never changes.
    pub fn field(&mut self, block: Atom, index: usize, shape: ShapeId) -> Atom {
        self.ir.shaped(Op::Field(index as u32, Mutability::Immutable), &[block], shape)
    }

    pub fn mutable_field(&mut self, block: Atom, index: usize, shape: ShapeId) -> Atom {
        self.ir.shaped(Op::Field(index as u32, Mutability::Mutable), &[block], shape)
    }

    /// An operation that gives an immediate value.
    pub fn immediate(&mut self, op: Op, arguments: &[Atom]) -> Atom {
        self.ir.shaped(op, arguments, ShapeId::IMMEDIATE)
    }

    pub fn arithmetic(&mut self, operation: Arith, a: Atom, b: Atom) -> Atom {
        self.immediate(Op::Arith(Num::Int, operation), &[a, b])
    }

    pub fn compare(&mut self, test: Test, a: Atom, b: Atom) -> Atom {
        self.immediate(Op::Compare(Num::Int, test), &[a, b])
    }

    pub fn unbox(&mut self, kind: Boxed, value: Atom) -> Atom {
        match value {
            Atom::Const(id)
                if let ir::Constant::Boxed(actual, bits) = self.ir.program.constants[id]
                    && actual == kind =>
            {
                if kind == Boxed::Float {
                    Atom::Float(bits as u64)
                } else {
                    Atom::Word(bits)
                }
            }
            _ => self.ir.op(Op::Unbox(kind), &[value]),
        }
    }

    pub fn rebox(&mut self, kind: Boxed, raw: Atom) -> Atom {
        let shape = self.ir.program.shapes.add(ir::Shape::Boxed(kind));
        self.ir.shaped(Op::Box(kind), &[raw], shape)
    }

    /// Applies a closure, with nothing known of the types.
    pub fn call(&mut self, function: Atom, arguments: &[Atom]) -> Atom {
        self.ir.op(Op::Apply(ShapeId::UNKNOWN), &[&[function], arguments].concat())
    }

    /// Calls a function of the runtime that may allocate or raise.
    pub fn runtime(&mut self, name: &str, arguments: &[Atom]) -> Atom {
        let op = self.ir.program.runtime_function(name, arguments.len(), false);
        self.ir.op(op, arguments)
    }

    pub fn call_library(&mut self, module: &str, name: &str, arguments: &[Atom]) -> Atom {
        let function = self.library_value(module, name);
        self.call(function, arguments)
    }

    /// The name for a function defined here. Nested functions of one name share it, so that names stay short.
    pub fn function_name(&self, name: &str) -> Symbol {
        if let Some(outer) = self.scope.function.filter(|outer| outer.as_str().rsplit('.').next() == Some(name)) {
            return outer;
        }
        Symbol::new(&format!("{}.{name}", self.scope.function.unwrap_or(self.scope.prefix)))
    }

    /// Gives a declared function its body.
    pub fn define(&mut self, function: FuncId, parameters: &[ShapeId], body: impl FnOnce(&mut Self, &[Atom]) -> Atom) {
        let (parameters, span) = (self.variables(parameters), self.ir.span);
        let unit = self.scope.unit;
        self.ir.program.functions[function].is_exit_code = unit.library && unit.unit.name.as_str() == super::EXIT_UNIT;
        self.ir.begin_function(function, &parameters);
        let loops = std::mem::take(&mut self.loops);
        let runs_once = std::mem::replace(&mut self.runs_once, self.ir.program.functions[function].once);
        let result = body(self, &ir::atoms(&parameters));
        (self.loops, self.runs_once) = (loops, runs_once);
        self.ir.end_function(result);
        self.ir.span = span;
    }

    /// The closure of a function that may use the variables around it.
    pub fn close(&mut self, function: FuncId, shape: ShapeId) -> Atom {
        let closure = self.ir.var(Var::value(shape));
        self.ir.closures(&[(closure, function)]);
        closure.into()
    }

    pub fn closure(
        &mut self,
        name: &str,
        parameters: &[ShapeId],
        body: impl FnOnce(&mut Self, &[Atom]) -> Atom,
    ) -> Atom {
        let function = self.ir.declare(self.function_name(name));
        self.define(function, parameters, body);
        self.close(function, ShapeId::DATA)
    }

    /// Raises a predefined exception that holds a place, such as `Match_failure`.
    pub fn raise_at(&mut self, exception: &str, span: Span) {
        let position = self.sources.position(span);
        let file = self.string(position.file.as_str());
        let place =
            self.block(0, &[file, Atom::Int(position.line.into()), Atom::Int(position.column.into())], ShapeId::DATA);
        let constructor = self.constant(ir::Constant::Predefined(Symbol::new(exception)));
        let exception = self.block(0, &[constructor, place], ShapeId::DATA);
        self.ir.span = span;
        self.ir.definition = Some(self.scope.definition.name());
        self.raise(exception, Raise::Fresh);
    }

    /// As in OCaml, raising what a handler has caught continues its backtrace.
    pub fn raise(&mut self, exception: Atom, how: Raise) {
        let how = if how == Raise::Fresh && self.caught.contains(&exception) { Raise::Again } else { how };
        let definition = self.ir.definition;
        self.ir.definition = definition.filter(|_| how != Raise::Unmatched);
        self.ir.op(Op::Raising(how), &[exception]);
        self.ir.definition = definition;
        self.ir.raise(exception);
    }
}

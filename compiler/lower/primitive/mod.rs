//! Uses of `external`s: the compiler's own primitives, and C functions.

mod atomic;
pub mod bigarray;
mod cast;
pub mod format;
pub mod printf;
pub mod table;

use crate::diagnostic::Diagnostic;
use crate::ir::{self, Arith, Atom, Boxed, CType, FloatOp, Mutability, Num, Op, Passage, ShapeId, Test, Width};
use crate::lower::Layouts;
use crate::lower::expression::apply::Operand;
use crate::lower::{Lowerer, Threads};
use crate::source::{Span, Symbol};
use crate::typing::tree::{NativeKind, Primitive};
use table::{Elements, Location, Meaning, Number, meaning};

/// A primitive as a value. Its uses at one type share a closure, and so whatever is specialised to it.
#[derive(PartialEq, Eq, Hash)]
pub struct Wrapped {
    primitive: *const Primitive,
    shape: ShapeId,
    in_library: bool,
}

fn num(kind: Number) -> Num {
    kind.map_or(Num::Int, Boxed::num)
}

/// The kind of number that an item of a string is, and its size in bytes.
fn item(width: Width) -> (Number, i64) {
    match width {
        Width::U16 => (None, 2),
        Width::I32 => (Some(Boxed::Int32), 4),
        Width::I64 => (Some(Boxed::Int64), 8),
        _ => (None, 1),
    }
}

impl<'t> Lowerer<'t> {
    /// A primitive whose type here has the shape `whole`, applied to any number of operands.
    pub fn primitive(
        &mut self,
        primitive: &'t Primitive,
        whole: ShapeId,
        operands: &[Operand],
        result: ShapeId,
    ) -> Atom {
        let arity = primitive.parameters.len();
        let (shapes, own_result) = self.split_arrows(whole, arity);
        if operands.len() >= arity {
            let (own, extra) = operands.split_at(arity);
            let value = self.saturated(primitive, own, own_result);
            return self.apply_value(value, extra, result);
        }
        let key =
            Wrapped { primitive: std::ptr::from_ref(primitive), shape: whole, in_library: self.scope.unit.library };
        let closure = self.wrapped.get(&key).copied().unwrap_or_else(|| {
            let function = self.ir.declare(primitive.name);
            self.define(function, &shapes, |this, parameters| {
                // The closure serves many places, so it stands in none.
                let definition = this.ir.definition.take();
                let operands: Vec<Operand> = parameters.iter().copied().zip(shapes.iter().copied()).collect();
                let result = this.saturated(primitive, &operands, own_result);
                this.ir.definition = definition;
                result
            });
            self.constant(ir::Constant::Closure(function, Vec::new()))
        });
        let tells_its_place = matches!(meaning(primitive.name.as_str()), Some(Meaning::Location(_)));
        self.wrapped.extend((!tells_its_place).then_some((key, closure)));
        self.apply_value(closure, operands, result)
    }

    fn saturated(&mut self, primitive: &Primitive, operands: &[Operand], result: ShapeId) -> Atom {
        let name = primitive.name;
        let fault = match meaning(name.as_str()) {
            Some(meaning) if meaning.arity().is_none_or(|arity| arity == operands.len()) => {
                if self.is_cast(primitive, meaning, operands, result) {
                    return self.casting(operands, result, |this, operands| this.builtin(meaning, operands, result));
                }
                return self.builtin(meaning, operands, result);
            }
            _ if let Some(unit) = super::unit_of_stand_in(name)
                && let Some(&stand_in) = self.library.get(&(Symbol::new(unit), name)) =>
            {
                return self.casting(operands, result, |this, operands| {
                    let (function, values) = (this.variable(stand_in), operands.iter().map(|&(value, _)| value));
                    this.call(function, &values.collect::<Vec<_>>())
                });
            }
            _ if !name.as_str().starts_with('%') => return self.foreign(primitive, operands, result),
            _ if name.as_str() == super::UNSUPPORTED_PRIMITIVE => {
                format!("`{}` is not supported", primitive.native_name)
            }
            Some(_) => format!("the primitive `{name}` is declared with the wrong number of arguments"),
            None => format!("the primitive `{name}` is not supported"),
        };
        self.refuse(Diagnostic::error(fault).at(self.ir.span, "used here"))
    }

    fn raw(&mut self, kind: Number, value: Atom) -> Atom {
        kind.map_or(value, |kind| self.unbox(kind, value))
    }

    /// Performs an operation that gives a number of this kind.
    fn number(&mut self, kind: Number, op: Op, arguments: &[Atom]) -> Atom {
        let Some(kind) = kind else { return self.immediate(op, arguments) };
        let raw = self.ir.op(op, arguments);
        self.rebox(kind, raw)
    }

    fn builtin(&mut self, meaning: Meaning, operands: &[Operand], result: ShapeId) -> Atom {
        let values: Vec<Atom> = operands.iter().map(|operand| operand.0).collect();
        match meaning {
            Meaning::Identity => values[0],
            Meaning::Opaque => self.ir.shaped(Op::Opaque, &values, result),
            Meaning::Constant(number) => Atom::Int(number),
            Meaning::ExactLayouts => Atom::bool(self.layouts == Layouts::Exact),
            Meaning::Threads => Atom::bool(self.threads == Threads::Several),
            Meaning::UnitNames => self.units.iter().rfold(Atom::UNIT, |rest, input| {
                let name = self.string(input.unit.name.as_str());
                self.block(0, &[name, rest], ShapeId::DATA)
            }),
            Meaning::Raise(how) => {
                self.raise(values[0], how);
                Atom::UNIT
            }
            Meaning::RaiseWithBacktrace => {
                self.call_library("CamlinternalTrace", "restore", &values);
                self.raise(values[0], ir::Raise::Again);
                Atom::UNIT
            }
            Meaning::Apply { function } => self.apply_value(values[function], &[operands[1 - function]], result),
            Meaning::Not => self.compare(Test::Eq, values[0], Atom::bool(false)),
            Meaning::Logic(operation) => self.arithmetic(operation, values[0], values[1]),
            Meaning::Offset(amount) => self.arithmetic(Arith::Add, values[0], Atom::Int(amount)),
            Meaning::Structural(test) => self.structural(test, operands[0], operands[1]),
            Meaning::Unchanged => self.immediate(Op::Unchanged, &values),
            Meaning::CompareStrings(test) => self.immediate(Op::Structural(test, ShapeId::STRING), &values),
            Meaning::Hash => self.immediate(Op::Hash(operands[0].1), &values),
            Meaning::MakeBlock => self.block(0, &values, result),
            Meaning::MakeReference => self.ir.shaped(Op::Alloc(0, Mutability::Mutable), &values, result),
            Meaning::Field(index) => match self.ir.program.shapes[operands[0].1] {
                ir::Shape::Tuple(_) => self.field(values[0], index as usize, result),
                _ => self.mutable_field(values[0], index as usize, result),
            },
            Meaning::SetField(index) => self.ir.op(Op::SetField(index), &values),
            Meaning::IsInt => self.immediate(Op::IsInt, &values),
            Meaning::CurrentTag => self.current_tag(values[0]),
            Meaning::SetTag => self.ir.op(Op::SetTag, &values),
            Meaning::Length => self.immediate(Op::Length, &values),
            Meaning::StringLength => self.immediate(Op::StringLength, &values),
            Meaning::ArrayGet { elements, checked } | Meaning::ArraySet { elements, checked } => {
                self.array_access(elements, checked, operands, result)
            }
            Meaning::Load { width, checked } | Meaning::Store { width, checked } => {
                if checked {
                    let length = self.immediate(Op::StringLength, &values[..1]);
                    self.check_item(width, values[1], length);
                }
                self.item_access(width, [Op::Load(width), Op::Store(width)], &values)
            }
            Meaning::Bigstring { width, checked, .. } => {
                if checked {
                    let length = self.custom_word(values[0], ir::layout::BIGARRAY_DIMS as u32);
                    self.check_item(width, values[1], length);
                }
                self.item_access(width, [Op::LoadItem(width), Op::StoreItem(width)], &values)
            }
            Meaning::CustomWord(index) => self.custom_word(values[0], index),
            Meaning::OffsetReference(amount) => {
                self.update(values[0], ShapeId::IMMEDIATE, |this, old| {
                    this.arithmetic(Arith::Add, old, Atom::Int(amount))
                });
                Atom::UNIT
            }
            Meaning::AtomicLoad => self.atomic(ir::Atomic::Load, operands, result),
            Meaning::Exchange => self.atomic(ir::Atomic::Exchange, operands, result),
            Meaning::FetchAndAdd => self.atomic(ir::Atomic::FetchAndAdd, operands, result),
            Meaning::CompareAndSet => self.atomic(ir::Atomic::CompareAndSet, operands, result),
            Meaning::Force => self.force(values[0], result),
            Meaning::Location(what) => {
                let location = self.location(what);
                values.first().map_or(location, |&value| self.block(0, &[location, value], result))
            }
            Meaning::Library(module, name, _) => {
                let function = self.library_value(module, name);
                self.apply_value(function, operands, result)
            }
            numeric => self.numeric(numeric, &values),
        }
    }

    fn numeric(&mut self, meaning: Meaning, values: &[Atom]) -> Atom {
        const FLOAT: Number = Some(Boxed::Float);
        const BITS: Number = Some(Boxed::Int64);
        let (from, op, to) = match meaning {
            Meaning::Arithmetic(kind, operation) => {
                let is_shift = matches!(operation, Arith::ShiftLeft | Arith::ShiftRight | Arith::ShiftRightUnsigned);
                let pair = [self.raw(kind, values[0]), self.raw(kind.filter(|_| !is_shift), values[1])];
                let is_safe =
                    kind == FLOAT || matches!(pair[1], Atom::Int(divisor) | Atom::Word(divisor) if divisor != 0);
                if matches!(operation, Arith::Div | Arith::Mod) && !is_safe {
                    self.ir.op(Op::CheckDivisor(num(kind)), &pair[1..]);
                }
                return self.number(kind, Op::Arith(num(kind), operation), &pair);
            }
            Meaning::Negate(kind) if kind != FLOAT => {
                let pair = [kind.map_or(Atom::Int(0), |_| Atom::Word(0)), self.raw(kind, values[0])];
                return self.number(kind, Op::Arith(num(kind), Arith::Sub), &pair);
            }
            Meaning::Convert(from, Some(to)) if num(from) == to.num() => {
                let raw = self.raw(from, values[0]);
                return self.rebox(to, raw);
            }
            Meaning::Negate(_) => (FLOAT, Op::Float(FloatOp::Neg), FLOAT),
            Meaning::Float(operation) => (FLOAT, Op::Float(operation), FLOAT),
            Meaning::Convert(from, to) => (from, Op::Convert(num(from), num(to)), to),
            Meaning::FloatToBits => (FLOAT, Op::FloatToBits, BITS),
            Meaning::BitsToFloat => (BITS, Op::BitsToFloat, FLOAT),
            Meaning::SwapBytes(kind) => (kind, Op::SwapBytes(num(kind)), kind),
            Meaning::Compare(kind, test) => (kind, Op::Compare(num(kind), test), None),
            _ => unreachable!("the other primitives are not numeric"),
        };
        let raws: Vec<Atom> = values.iter().map(|&value| self.raw(from, value)).collect();
        self.number(to, op, &raws)
    }

    /// Equality with an immediate value is physical, whatever the type.
    fn structural(&mut self, test: Test, (a, shape): Operand, (b, other_shape): Operand) -> Atom {
        let is_known = |shape| !matches!(self.ir.program.shapes[shape], ir::Shape::Unknown | ir::Shape::Var(_));
        let shape = if is_known(shape) || !is_known(other_shape) { shape } else { other_shape };
        let has_immediate = matches!(a, Atom::Int(_)) || matches!(b, Atom::Int(_));
        if has_immediate && matches!(test, Test::Eq | Test::Ne) {
            return self.compare(test, a, b);
        }
        self.immediate(Op::Structural(test, shape), &[a, b])
    }

    /// Replaces what a reference holds, and gives what it held.
    fn update(&mut self, reference: Atom, shape: ShapeId, change: impl FnOnce(&mut Self, Atom) -> Atom) -> Atom {
        let old = self.mutable_field(reference, 0, shape);
        let new = change(self, old);
        self.ir.op(Op::SetField(0), &[reference, new]);
        old
    }

    /// Reads an element, or with a third operand writes one.
    fn array_access(&mut self, elements: Elements, checked: bool, operands: &[Operand], result: ShapeId) -> Atom {
        let (array, index, value) = (operands[0].0, operands[1].0, operands.get(2).map(|operand| operand.0));
        if checked {
            let length = self.immediate(Op::Length, &[array]);
            self.ir.op(Op::CheckBound, &[index, length]);
        }
        let shape = match elements {
            Elements::Typed => self.element_shape(operands[0].1),
            Elements::Float => ShapeId::FLOAT,
            Elements::Unknown => ShapeId::UNKNOWN,
        };
        match value {
            Some(value) => self.ir.op(Op::ArraySet(shape), &[array, index, value]),
            None => self.ir.shaped(Op::ArrayGet(shape), &[array, index], result),
        }
    }

    fn check_item(&mut self, width: Width, index: Atom, length: Atom) {
        self.ir.op(Op::CheckBound, &[index, length]);
        if let (_, size @ 2..) = item(width) {
            let last = self.arithmetic(Arith::Add, index, Atom::Int(size - 1));
            self.ir.op(Op::CheckBound, &[last, length]);
        }
    }

    fn custom_word(&mut self, block: Atom, index: u32) -> Atom {
        let word = self.ir.op(Op::CustomWord(index), &[block]);
        self.immediate(Op::Convert(Num::Int64, Num::Int), &[word])
    }

    /// Reads an item of a string or a bigarray, or with a third operand writes one.
    fn item_access(&mut self, width: Width, [load, store]: [Op; 2], values: &[Atom]) -> Atom {
        let (text, index, value) = (values[0], values[1], values.get(2).copied());
        let (kind, _) = item(width);
        if let Some(value) = value {
            let word = match kind {
                Some(kind) => self.unbox(kind, value),
                None => self.ir.op(Op::Convert(Num::Int, Num::Int64), &[value]),
            };
            return self.ir.op(store, &[text, index, word]);
        }
        let word = self.ir.op(load, &[text, index]);
        match kind {
            Some(kind) => self.rebox(kind, word),
            None => self.immediate(Op::Convert(Num::Int64, Num::Int), &[word]),
        }
    }

    fn location(&mut self, what: Location) -> Atom {
        let span: Span = self.ir.span;
        let position = self.sources.position(span);
        let (file, line, first, last) =
            (position.file, position.line, position.column, position.column + self.sources.width(span));
        match what {
            Location::Text => self.string(&format!("File \"{file}\", line {line}, characters {first}-{last}")),
            Location::File => self.string(file.as_str()),
            Location::Line => Atom::Int(line.into()),
            Location::Module => self.string(self.scope.unit.unit.name.as_str()),
            Location::Function => self.string(&self.scope.definition.text()),
            Location::Position => {
                let [line, first, last] = [line, first, last].map(|number| Atom::Int(number.into()));
                let file = self.string(file.as_str());
                self.block(0, &[file, line, first, last], ShapeId::DATA)
            }
        }
    }

    fn foreign(&mut self, primitive: &Primitive, operands: &[Operand], result: ShapeId) -> Atom {
        match self.passage(primitive) {
            Passage::Anything => {
                self.casting(operands, result, |this, cast| this.call_c(primitive, Passage::Anything, cast, result))
            }
            passage => self.call_c(primitive, passage, operands, result),
        }
    }

    fn call_c(&mut self, primitive: &Primitive, passage: Passage, operands: &[Operand], result: ShapeId) -> Atom {
        let name = primitive.native_name;
        let is_runtime = ["caml_", "mlc_"].iter().any(|prefix| name.as_str().starts_with(prefix));
        let (params, arguments): (Vec<CType>, Vec<Atom>) = (primitive.parameters.iter().zip(operands))
            .map(|(kind, &(value, shape))| match (native(*kind), kind) {
                ((_, Some(boxed)), _) => (native(*kind).0, self.unbox(boxed, value)),
                (_, NativeKind::Untagged) => (CType::Int64, self.ir.op(Op::Convert(Num::Int, Num::Int64), &[value])),
                _ if shape == ShapeId::STRING && !is_runtime && !self.scope.unit.library => (CType::Bytes, value),
                _ => (CType::Value, value),
            })
            .unzip();
        self.may_call_back |= !primitive.declared.in_library && !primitive.noalloc;
        let (c_result, boxed) = native(primitive.result);
        let external = ir::External::new(name, params, c_result, primitive.noalloc, passage);
        let installed = (external.conduct() == ir::Conduct::SwitchesFiber).then(|| self.install_senders());
        let op = Op::External(self.ir.program.add_external(external));
        let value = self.ir.shaped(op, &arguments, if c_result == CType::Value { result } else { ShapeId::UNKNOWN });
        if let Some(installed) = installed {
            self.reinstate(&installed);
        }
        match (boxed, primitive.result) {
            (Some(boxed), _) => self.rebox(boxed, value),
            (None, NativeKind::Untagged) => self.immediate(Op::Convert(Num::Int64, Num::Int), &[value]),
            (None, _) => value,
        }
    }
}

/// How C sees an argument or a result, and the box that it is otherwise in.
fn native(kind: NativeKind) -> (CType, Option<Boxed>) {
    match kind {
        NativeKind::Value => (CType::Value, None),
        NativeKind::Float => (CType::Double, Some(Boxed::Float)),
        NativeKind::Int32 => (CType::Int32, Some(Boxed::Int32)),
        NativeKind::Int64 => (CType::Int64, Some(Boxed::Int64)),
        NativeKind::Nativeint => (CType::Int64, Some(Boxed::Nativeint)),
        NativeKind::Untagged => (CType::Int64, None),
    }
}

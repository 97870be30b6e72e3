//! Applications. Arguments are evaluated from right to left, and the function after them.

use crate::ir::{self, Atom, Op, ShapeId};
use crate::lower::Lowerer;
use crate::lower::place::Place;
use crate::typing::tree::*;

/// A value with its shape.
pub type Operand = (Atom, ShapeId);

/// An argument of a function that waits for its omitted ones.
#[derive(Clone, Copy)]
enum Supplied {
    Given(Operand),
    Omitted(ShapeId),
}

fn given(argument: &Argument) -> Option<&Expr> {
    match argument {
        Argument::Given(value) => Some(value),
        Argument::Omitted(_) => None,
    }
}

/// The function and all its arguments, seen through nested applications, `|>` and `@@`.
pub fn flatten<'t>(mut callee: &'t Expr, mut arguments: Vec<&'t Expr>) -> (&'t Expr, Vec<&'t Expr>) {
    loop {
        match &callee.kind {
            ExprKind::Apply(inner, earlier)
                if let Some(earlier) = earlier.iter().map(given).collect::<Option<Vec<_>>>() =>
            {
                (callee, arguments) = (inner, [earlier, arguments].concat());
            }
            ExprKind::Primitive(primitive) if arguments.len() >= 2 => match primitive.name.as_str() {
                "%apply" => callee = arguments.remove(0),
                "%revapply" => callee = arguments.remove(1),
                _ => return (callee, arguments),
            },
            _ => return (callee, arguments),
        }
    }
}

/// `left && right` or `left || right`.
pub struct Connective<'t> {
    pub is_and: bool,
    pub left: &'t Expr,
    pub right: &'t Expr,
}

/// Given its operands in any other way than both at once, the operator is an ordinary function.
pub fn connective<'t>(callee: &Expr, arguments: &'t [Argument]) -> Option<Connective<'t>> {
    let (ExprKind::Primitive(primitive), [Argument::Given(left), Argument::Given(right)]) = (&callee.kind, arguments)
    else {
        return None;
    };
    let name @ ("%sequand" | "%sequor") = primitive.name.as_str() else { return None };
    Some(Connective { is_and: name == "%sequand", left, right })
}

impl<'t> Lowerer<'t> {
    pub fn operands(&mut self, arguments: &[&'t Expr]) -> Vec<Operand> {
        let values = self.exprs(arguments.iter().copied());
        values.into_iter().zip(arguments).map(|(value, argument)| (value, self.shape(argument.ty))).collect()
    }

    /// With no operands, the function itself.
    pub fn apply_value(&mut self, function: Atom, operands: &[Operand], result: ShapeId) -> Atom {
        if operands.is_empty() {
            return function;
        }
        let shapes = self.ir.program.shapes.add(ir::Shape::Tuple(operands.iter().map(|operand| operand.1).collect()));
        let atoms: Vec<Atom> = std::iter::once(function).chain(operands.iter().map(|operand| operand.0)).collect();
        self.ir.shaped(Op::Apply(shapes), &atoms, result)
    }

    pub fn application(&mut self, callee: &'t Expr, arguments: &'t [Argument], result: ShapeId) -> Atom {
        if let Some(connective) = connective(callee, arguments) {
            return self.short_circuit(connective);
        }
        let mut leading: Vec<&Expr> = arguments.iter().map_while(given).collect();
        // Optional arguments alone wait for the omitted one that follows them.
        if leading.len() < arguments.len() && leading.len() <= self.checker.leading_optionals(callee.ty) {
            leading.clear();
        }
        let rest = &arguments[leading.len()..];
        let mut rest: Vec<Supplied> = (rest.iter().rev())
            .map(|argument| match argument {
                Argument::Given(value) => Supplied::Given((self.expr(value), self.shape(value.ty))),
                Argument::Omitted(ty) => Supplied::Omitted(self.shape(*ty)),
            })
            .collect();
        rest.reverse();
        let function = self.apply(callee, leading, if rest.is_empty() { result } else { ShapeId::DATA });
        self.await_omitted(function, &rest)
    }

    /// Each run of arguments after an omitted one is applied as soon as that comes, with any that `rest` starts with.
    fn await_omitted(&mut self, function: Atom, rest: &[Supplied]) -> Atom {
        let run = |arguments: &[Supplied]| -> Vec<Operand> {
            arguments
                .iter()
                .map_while(|argument| if let Supplied::Given(operand) = argument { Some(*operand) } else { None })
                .collect()
        };
        let waiting = run(rest);
        let [Supplied::Omitted(shape), rest @ ..] = &rest[waiting.len()..] else { return function };
        self.closure("partial", &[*shape], |this, parameters| {
            let following = run(rest);
            let operands = [&waiting[..], &[(parameters[0], *shape)], &following].concat();
            let applied = this.apply_value(function, &operands, ShapeId::UNKNOWN);
            this.await_omitted(applied, &rest[following.len()..])
        })
    }

    /// With no arguments, the value of `callee`.
    pub fn apply(&mut self, callee: &'t Expr, arguments: Vec<&'t Expr>, result: ShapeId) -> Atom {
        let (callee, arguments) = if arguments.is_empty() { (callee, arguments) } else { flatten(callee, arguments) };

        if let ExprKind::Object(sent) = &callee.kind
            && let ObjectExpr::Send(object, name) = &**sent
        {
            return self.send(object, *name, &arguments, result);
        }
        if let Some(printed) = self.literal_printf(callee, &arguments, result) {
            return printed;
        }
        if let Some(accessed) = self.bigarray_access(callee, &arguments, result) {
            return accessed;
        }
        let operands = self.operands(&arguments);
        self.apply_to_operands(callee, &operands, result)
    }

    pub fn apply_to_operands(&mut self, callee: &'t Expr, operands: &[Operand], result: ShapeId) -> Atom {
        let checker = self.checker;
        let (function, evidence) = match &callee.kind {
            ExprKind::Primitive(primitive) => {
                let shape = self.shape(callee.ty);
                return self.primitive(primitive, shape, operands, result);
            }
            ExprKind::Object(object) => {
                let shape = self.shape(callee.ty);
                return self.object_expr(object, shape, operands, result);
            }
            ExprKind::Operation(effect, index) => (self.operation(*effect, *index), &[][..]),
            ExprKind::Var(access, dictionaries) => {
                let (place, evidence) = (self.access(access), checker.dictionaries(*dictionaries));
                if let (Place::Pure(definition), []) = (&place, evidence)
                    && let ExprKind::Primitive(primitive) = &definition.expr.kind
                    && !operands.is_empty()
                {
                    let shape = self.shape(callee.ty);
                    return self.primitive(primitive, shape, operands, result);
                }
                if evidence.is_empty()
                    && operands.is_empty()
                    && let Some(function) = self.recursive_function(access)
                {
                    return function;
                }
                let shape = if evidence.is_empty() { self.shape(callee.ty) } else { ShapeId::DATA };
                (self.read(&place, shape), evidence)
            }
            ExprKind::Method(class, index, dictionaries) => {
                let evidence = checker.dictionaries(*dictionaries);
                (self.method(*class, *index, evidence[0]), &evidence[1..])
            }
            _ => (self.expr(callee), &[][..]),
        };
        let mut all: Vec<Operand> = evidence.iter().map(|&one| (self.dictionary(one), ShapeId::DATA)).collect();
        all.extend(operands);
        self.apply_value(function, &all, result)
    }
}

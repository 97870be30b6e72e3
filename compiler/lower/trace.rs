//! With `-g`, tells `CamlinternalTrace` where each exception starts. It adds code only to the paths that raise.

use super::Lowerer;
use super::expression::apply::Operand;
use super::place::Place;
use crate::ir::{self, Atom, Op, ShapeId};
use crate::source::Symbol;
use crate::typing::tree::*;

const LIBRARY: &str = "CamlinternalTrace";

/// Units that often raise, and in which no function ends with a tail call of its argument.
const PLAIN_UNITS: [&str; 12] =
    ["Stdlib", "List", "Array", "String", "Bytes", "Char", "Buffer", "Hashtbl", "Queue", "Stack", "In_channel", "Str"];

/// What raises `Not_found` in the library's maps, sets and tables, with its number of arguments.
const RAISING_LOOKUPS: [(&str, usize); 8] = [
    ("find", 2),
    ("find_first", 2),
    ("find_last", 2),
    ("choose", 1),
    ("min_binding", 1),
    ("max_binding", 1),
    ("min_elt", 1),
    ("max_elt", 1),
];

impl<'t> Lowerer<'t> {
    /// The library's first units start before the one that keeps the trace.
    pub fn traces(&self) -> bool {
        self.trace_unit.is_some_and(|unit| self.places.contains_key(&unit))
            && self.scope.unit.unit.name.as_str() != LIBRARY
    }

    pub fn trace_unit(units: &[super::Input]) -> Option<VarId> {
        units.iter().find(|input| input.library && input.unit.name.as_str() == LIBRARY).map(|input| input.unit.id)
    }

    /// Tells the trace of an exception and of the current place.
    fn tell(&mut self, event: &str, exception: Atom) {
        let (position, function) =
            (self.sources.position(self.ir.span), self.scope.function.unwrap_or(self.scope.prefix));
        let place = self.string(&format!("{}:{}:{}, in {function}", position.file, position.line, position.column + 1));
        self.call_library(LIBRARY, event, &[exception, place]);
    }

    /// With `again`, an exception that is only being passed on keeps its place.
    pub fn raise(&mut self, exception: Atom, again: bool) {
        if self.traces() {
            self.tell(if again { "raised_again" } else { "raised" }, exception);
        }
        self.ir.raise(exception);
    }

    /// Runs `work`, and tells the trace of any exception that comes out of it.
    fn watched(&mut self, event: &str, work: impl FnOnce(&mut Self) -> Atom) -> Atom {
        let ((handler, exception), done) = (self.join(ShapeId::DATA), self.ir.block(&[]));
        let outer = self.ir.set_handler(Some(handler));
        let result = work(self);
        self.ir.set_handler(outer);
        self.ir.jump(done, &[]);
        self.ir.enter(handler);
        self.tell(event, exception);
        self.ir.raise(exception);
        self.ir.enter(done);
        result
    }

    /// An operation that may raise by itself, such as a bounds check or a function of the runtime.
    pub fn fallible(&mut self, op: Op, arguments: &[Atom], shape: ShapeId) -> Atom {
        let work = |this: &mut Self| this.ir.shaped(op, arguments, shape);
        if self.traces() { self.watched("raised", work) } else { work(self) }
    }

    /// Applies `function`, the value of `callee`. A place in the library says little, so the program's call is noted too.
    pub fn traced_call(&mut self, callee: &Expr, function: Atom, operands: &[Operand], result: ShapeId) -> Atom {
        let work = |this: &mut Self| this.apply_value(function, operands, result);
        let is_watched = self.traces() && !self.scope.unit.library && self.ends_in_library(callee, operands);
        if is_watched { self.watched("passed", work) } else { work(self) }
    }

    /// Whether this calls the library, and surely leads to no tail call of the program's own, which watching would spoil.
    fn ends_in_library(&self, callee: &Expr, operands: &[Operand]) -> bool {
        let ExprKind::Var(access, _) = &callee.kind else { return false };
        let place = self.access(access);
        match &place {
            Place::Field(module, _) => {
                self.is_from_library(module)
                    && access
                        .steps
                        .last()
                        .is_some_and(|(_, name)| RAISING_LOOKUPS.contains(&(name.as_str(), operands.len())))
            }
            _ => {
                let takes_function =
                    operands.iter().any(|operand| matches!(self.ir.program.shapes[operand.1], ir::Shape::Arrow(..)));
                let is_safe =
                    |unit: Symbol| PLAIN_UNITS.contains(&unit.as_str()) || unit.as_str() == "Option" && !takes_function;
                place.arity() == Some(operands.len()) && place.library_unit().is_some_and(is_safe)
            }
        }
    }

    /// `failwith` and `invalid_arg` raise from the place of their call. Tells whether this was such a call.
    pub fn traced_failure(&mut self, callee: &Expr, arguments: &'t [Argument]) -> bool {
        let (true, ExprKind::Var(access, _), [Argument::Given(message)]) = (self.traces(), &callee.kind, arguments)
        else {
            return false;
        };
        let is_callee = |(function, _): &(&str, &str)| {
            let own = self.library.get(&(Symbol::new("Stdlib"), Symbol::new(function)));
            own.is_some_and(|&own| self.place(own).is_same_function(&self.access(access)))
        };
        let Some((_, name)) =
            [("failwith", "Failure"), ("invalid_arg", "Invalid_argument")].into_iter().find(is_callee)
        else {
            return false;
        };
        let fields = [self.constant(ir::Constant::Predefined(Symbol::new(name))), self.expr(message)];
        let exception = self.block(0, &fields, ShapeId::DATA);
        self.raise(exception, false);
        true
    }
}

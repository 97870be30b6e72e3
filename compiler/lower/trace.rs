//! With `-g`, tells `CamlinternalTrace` where each exception starts. It adds code only to the paths that raise.

use super::Lowerer;
use crate::ir::{self, Atom, Op, ShapeId};
use crate::source::Symbol;
use crate::typing::tree::*;

const LIBRARY: &str = "CamlinternalTrace";

impl<'t> Lowerer<'t> {
    /// The library's first units start before the one that keeps the trace.
    fn traces(&self) -> bool {
        self.trace_unit.is_some_and(|unit| self.places.contains_key(&unit))
            && self.scope.unit.unit.name.as_str() != LIBRARY
    }

    pub fn trace_unit(units: &[super::Input]) -> Option<VarId> {
        units.iter().find(|input| input.library && input.unit.name.as_str() == LIBRARY).map(|input| input.unit.id)
    }

    /// With `again`, an exception that is only being passed on keeps its place.
    pub fn raise(&mut self, exception: Atom, again: bool) {
        if self.traces() {
            let (position, function) =
                (self.sources.position(self.ir.span), self.scope.function.unwrap_or(self.scope.prefix));
            let place =
                self.string(&format!("{}:{}:{}, in {function}", position.file, position.line, position.column + 1));
            self.call_library(LIBRARY, if again { "raised_again" } else { "raised" }, &[exception, place]);
        }
        self.ir.raise(exception);
    }

    /// An operation that may raise by itself, such as a bounds check or a function of the runtime.
    pub fn fallible(&mut self, op: Op, arguments: &[Atom], shape: ShapeId) -> Atom {
        if !self.traces() {
            return self.ir.shaped(op, arguments, shape);
        }
        let ((handler, exception), done) = (self.join(ShapeId::DATA), self.ir.block(&[]));
        let outer = self.ir.set_handler(Some(handler));
        let result = self.ir.shaped(op, arguments, shape);
        self.ir.set_handler(outer);
        self.ir.jump(done, &[]);
        self.ir.enter(handler);
        self.raise(exception, false);
        self.ir.enter(done);
        result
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

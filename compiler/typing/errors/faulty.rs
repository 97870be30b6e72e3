//! Keeping one error from causing others.

use crate::typing::prelude::*;

/// What has gone wrong in the unit so far.
#[derive(Default)]
pub struct Damage {
    /// It has a syntax error, or depends on a unit that has any error.
    pub is_spoilt: bool,
    /// A faulty item might have defined anything, so no later one is checked.
    pub is_halted: bool,
    /// How many times two types have failed to agree.
    pub mismatches: usize,
}

impl Typer {
    /// The items that stand for text with a syntax error.
    pub fn faulty_item(&mut self, faulty: &ast::Faulty) -> Vec<SignatureItem> {
        self.damage.is_spoilt = true;
        let ast::Faulty::Values(names) = faulty else {
            // An editor still asks about what follows.
            self.damage.is_halted = self.notes.is_none();
            self.scope.gaps += usize::from(self.notes.is_some());
            return Vec::new();
        };
        let bind = |name: &ast::Name| {
            let binder = self.binder(name.text, name.span);
            self.bind_value(binder, ERROR, ValueKind::Regular)
        };
        names.iter().map(bind).collect()
    }

    /// As [`Typer::scoped`], and says whether all that `step` was meant to bind is known.
    pub fn completely<T>(&mut self, step: impl FnOnce(&mut Typer) -> T) -> (T, bool) {
        self.scoped(|typer| {
            let gaps = typer.scope.gaps;
            (step(typer), typer.scope.gaps == gaps && !typer.damage.is_halted)
        })
    }

    /// Makes a variable agree with everything from now on, whatever it has been unified with.
    pub fn spoil(&mut self, variable: TypeId) {
        self.pool.set_node(variable, Node::Link(ERROR));
    }

    /// The type of a definition that has a mismatch in it, less the parts that were inferred and so may be wrong.
    pub fn stated_part(&mut self, ty: TypeId, written: &ast::Expr) -> TypeId {
        let function = match &written.kind {
            ast::ExprKind::Constraint(..) | ast::ExprKind::Coerce(..) => return ty,
            ast::ExprKind::Function(function) => function,
            _ => return ERROR,
        };
        let (mut rest, mut parameters) = (ty, Vec::new());
        for parameter in &function.parameters {
            let ast::Parameter::Value { pattern, .. } = parameter else { continue };
            let Node::Arrow(label, parameter, _, result) = self.pool.head_node(rest) else { return ERROR };
            let is_stated =
                matches!(pattern.kind, ast::PatternKind::Constraint(..) | ast::PatternKind::Construct { .. });
            parameters.push((label, if is_stated { parameter } else { ERROR }));
            rest = result;
        }
        let result = if function.result.is_some() { rest } else { ERROR };
        parameters
            .into_iter()
            .rfold(result, |result, (label, parameter)| self.pool.arrow(label, parameter, PURE, result))
    }
}

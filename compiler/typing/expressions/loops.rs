//! Loops, `break` and `continue`, and mutable locals.

use super::expr::is_constant;
use crate::types::ObjectName;
use crate::typing::prelude::*;

impl Typer {
    /// Runs `step` inside something that `break` cannot leave.
    pub fn beyond_loops<T>(&mut self, what: &'static str, step: impl FnOnce(&mut Typer) -> T) -> T {
        let outer = self.enclosing_loop;
        if outer != Loop::Outside {
            self.enclosing_loop = Loop::Beyond(what);
        }
        let result = step(self);
        self.enclosing_loop = outer;
        result
    }

    /// Also says whether the body has a `break`.
    fn in_loop(&mut self, body: impl FnOnce(&mut Typer) -> Expr) -> (Expr, bool) {
        let outer = std::mem::replace(&mut self.enclosing_loop, Loop::Inside { broken: false });
        let body = body(self);
        (body, std::mem::replace(&mut self.enclosing_loop, outer) == Loop::Inside { broken: true })
    }

    pub fn jump(&mut self, word: Symbol, span: Span) -> Expr {
        let is_break = word.as_str() == "break";
        match &mut self.enclosing_loop {
            Loop::Inside { broken } => *broken |= is_break,
            Loop::Outside => self.error(span, format!("`{word}` is not inside the body of a loop")),
            Loop::Beyond(what) => {
                let message = format!("`{word}` cannot leave {what} to reach its loop");
                self.error(span, message);
            }
        }
        Expr { kind: if is_break { ExprKind::Break } else { ExprKind::Continue }, ty: self.pool.var(), span }
    }

    pub fn while_loop(&mut self, condition: &ast::Expr, body: &ast::Expr, span: Span, expected: Expected) -> Expr {
        let condition = self
            .expr(condition, Expected::because(self.pool.predefined.bool, "the condition of a loop must be a `bool`"));
        let (body, broken) = self.in_loop(|typer| typer.statement(body));
        let ty = if is_constant(&condition, "true") && !broken { expected.ty } else { self.pool.predefined.unit };
        self.found(ExprKind::While(Box::new(condition), Box::new(body)), ty, span, expected)
    }

    pub fn for_loop(
        &mut self,
        index: &ast::Pattern,
        bounds: [&ast::Expr; 2],
        upward: bool,
        accumulator: Option<&(ast::Pattern, ast::Expr)>,
        body: &ast::Expr,
    ) -> (ExprKind, TypeId) {
        let int = self.pool.predefined.int;
        let [from, to] = bounds
            .map(|bound| Box::new(self.expr(bound, Expected::because(int, "the bounds of a `for` must be integers"))));
        let name = match index.kind {
            ast::PatternKind::Var(name) => name.text,
            ast::PatternKind::Any => Symbol::new("_"),
            _ => {
                self.error(index.span, "the index of a `for` must be a variable or `_`");
                Symbol::new("_")
            }
        };
        let index = self.binder(name, index.span);
        let result = if accumulator.is_some() { self.pool.var() } else { self.pool.predefined.unit };
        let start = accumulator.map(|(pattern, initial)| (pattern, self.expr(initial, Expected::bare(result))));
        let (accumulator, body) = self.scoped(|typer| {
            typer.bind_value(index, int, ValueKind::Regular);
            typer.turn(start, result, body)
        });
        let (accumulator, body) = (accumulator.map(Box::new), Box::new(body));
        (ExprKind::For { index, from, to, upward, accumulator, body }, result)
    }

    /// The body of a `for`. In a fold it sees the accumulator, which has the type `result`, and gives the next.
    fn turn(
        &mut self,
        start: Option<(&ast::Pattern, Expr)>,
        result: TypeId,
        body: &ast::Expr,
    ) -> (Option<(Pattern, Expr)>, Expr) {
        let Some((pattern, initial)) = start else { return (None, self.in_loop(|typer| typer.statement(body)).0) };
        let reason = Reason::At(initial.span, "expected because the accumulator starts as this");
        let next = Expected { ty: result, reason };
        let (pattern, bound) = self.lone_pattern(pattern, next);
        (Some((pattern, initial)), self.under(&bound, |typer| typer.in_loop(|typer| typer.expr(body, next)).0))
    }

    pub fn for_in(&mut self, written: &ast::ForIn, span: Span, expected: Expected) -> Expr {
        let Some(prelude) = self.library.get(&Symbol::new("Prelude")).copied() else {
            self.error(span, "`for ... in` needs the library's `Prelude`");
            return self.faulty(span, expected);
        };
        let collection = self.infer(&written.collection);
        let wanted = self.solver.mark();
        let fold = self.pool.intern(Path::Dot(prelude, Namespace::Value, Symbol::new("fold")));
        let fold = self.value_use(fold, collection.span);
        let element = self.pool.var();
        let result = if written.accumulator.is_some() { self.pool.var() } else { self.pool.predefined.unit };
        let arrows = |typer: &mut Typer, parameters: &[TypeId]| {
            let row = typer.ambient.row;
            parameters.iter().rfold(result, |result, parameter| typer.pool.arrow(Label::None, *parameter, row, result))
        };
        let step = arrows(self, &[result, element]);
        let ty = arrows(self, &[step, result, collection.ty]);
        let fold = self.found(fold.kind, fold.ty, collection.span, Expected::bare(ty));
        self.solve_since(wanted);
        let start = written
            .accumulator
            .as_ref()
            .map(|(pattern, initial)| (pattern, self.expr(initial, Expected::bare(result))));
        let reason = Reason::At(collection.span, "expected because of the elements of this");
        let (element, bound) = self.lone_pattern(&written.element, Expected { ty: element, reason });
        let (accumulator, body) = self.under(&bound, |typer| typer.turn(start, result, &written.body));
        self.found(
            ExprKind::ForIn(Box::new(ForIn { fold, element, collection, accumulator, body })),
            result,
            span,
            expected,
        )
    }

    pub fn let_mutable(
        &mut self,
        name: ast::Name,
        annotation: Option<&ast::Type>,
        value: &ast::Expr,
        body: &ast::Expr,
        expected: Expected,
    ) -> ExprKind {
        let stated = match annotation {
            Some(annotation) => Expected::annotated(self.annotation(annotation), annotation.span),
            None => Expected::bare(self.pool.var()),
        };
        let value = self.expr(value, stated);
        let binder = self.binder(name.text, name.span);
        let body = self.scoped(|typer| {
            typer.bind_value(binder, stated.ty, ValueKind::Mutable);
            typer.expr(body, expected)
        });
        ExprKind::LetMutable(binder, Box::new(value), Box::new(body))
    }

    pub fn assign(&mut self, name: ast::Name, value: &ast::Expr, span: Span, expected: Expected) -> Expr {
        let path =
            self.find(Namespace::Value, &ast::LongName { ident: ast::LongIdent::Ident(name.text), span: name.span });
        let (mut stated, mut owner) = (Expected::bare(ERROR), None);
        match path.and_then(|path| self.pool.value(path)) {
            Some(variable)
                if matches!(
                    variable.kind,
                    ValueKind::Mutable | ValueKind::Object(ObjectName::Variable { mutable: true, .. })
                ) =>
            {
                if let ValueKind::Object(ObjectName::Variable { object, .. }) = variable.kind {
                    owner = Some(object);
                }
                stated = Expected {
                    ty: variable.ty,
                    reason: Reason::At(variable.span, "expected because of this variable"),
                };
            }
            Some(variable) => {
                let is_reference =
                    self.pool.concrete(variable.ty).is_some_and(|(path, _)| self.pool.name(path).as_str() == "ref");
                let hint = if is_reference {
                    "this is a reference: assign it with `:=`"
                } else if matches!(variable.kind, ValueKind::Object(_)) {
                    "to assign it in a method, define it with `val mutable`"
                } else {
                    "to assign it, define it with `let mutable`"
                };
                self.report(
                    Diagnostic::error(format!("`{}` is not mutable", name.text)).at(span, "").at(variable.span, hint),
                );
            }
            None => {}
        }
        let value = self.expr(value, stated);
        let kind = match owner {
            Some(object) => ExprKind::Object(Box::new(ObjectExpr::SetVariable(object, name.text, value))),
            None => ExprKind::Assign(VarId(path.unwrap_or_default().0), Box::new(value)),
        };
        self.found(kind, self.pool.predefined.unit, span, expected)
    }
}

//! Applications: matching arguments to parameters, and binding operators.

use super::function::describe_label;
use crate::typing::matching::pattern::Bound;
use crate::typing::prelude::*;

/// What is to go to one parameter.
enum Source<'a> {
    Written(&'a ast::Expr),
    /// `~x:e` for `?x`.
    Wrapped(&'a ast::Expr),
    Absent,
    Omitted(Label),
}

struct Step<'a> {
    source: Source<'a>,
    parameter: TypeId,
    row: TypeId,
}

fn label_name(label: Label) -> Option<Symbol> {
    match label {
        Label::None => None,
        Label::Labelled(name) | Label::Optional(name) => Some(name),
    }
}

/// Whether the expression's type owes nothing to what is expected of it.
fn is_inferred(written: &ast::Expr) -> bool {
    use ast::ExprKind::*;
    deeper(|| match &written.kind {
        Ident(_) | Apply(..) | Field(..) | Send(..) | New(_) | Constraint(..) | Coerce(..) => true,
        Sequence(steps) => steps.last().is_some_and(is_inferred),
        Open(_, body) => is_inferred(body),
        If(_, yes, Some(no)) => is_inferred(yes) && is_inferred(no),
        _ => false,
    })
}

pub fn variable(binder: Binder, ty: TypeId) -> Expr {
    Expr {
        kind: ExprKind::Var(Access { root: binder.id, steps: Vec::new() }, Dictionaries::default()),
        ty,
        span: binder.span,
    }
}

pub fn let_in(binder: Binder, value: Expr, body: Expr) -> Expr {
    let (ty, span) = (body.ty, body.span);
    let binding = Binding {
        pattern: Pattern { kind: PatternKind::Var(binder), ty: value.ty, span },
        value,
        span,
        has_attributes: false,
    };
    Expr { kind: ExprKind::Let(Bindings { recursive: false, bindings: vec![binding] }, Box::new(body)), ty, span }
}

fn lambda(pattern: Pattern, body: Expr, ty: TypeId) -> Expr {
    let span = pattern.span;
    // OCaml gives the place of the body when the pattern of a `let*` fails.
    let parameter = Parameter { ty: pattern.ty, pattern, default: None, span: body.span };
    let function = Function {
        parameters: vec![parameter],
        body: FunctionBody::Expr(body),
        inline: Inline::Unstated,
        tail_mod_cons: false,
    };
    Expr { kind: ExprKind::Function(Box::new(function)), ty, span }
}

impl Typer {
    fn callee(&mut self, written: &ast::Expr) -> Expr {
        if let Some(attribute) = ast::find_attribute(&written.attributes, "tailcall") {
            let is_false = |payload: &ast::Expr| matches!(&payload.kind, ast::ExprKind::Construct(name, _) if name.ident.last().as_str() == "false");
            self.tables.tail_calls.insert(written.span, !attribute.payload.as_deref().is_some_and(is_false));
        }
        match &written.kind {
            ast::ExprKind::Ident(name) => self.variable_use(name, written.span),
            ast::ExprKind::Send(object, name) => self.send(object, *name, written.span),
            _ => self.infer(written),
        }
    }

    pub fn application(
        &mut self,
        function: &ast::Expr,
        arguments: &[(Label, ast::Expr)],
        span: Span,
        expected: Expected,
    ) -> Expr {
        let mut callee = self.callee(function);
        let mut written_callee = function;
        let mut arguments: Vec<_> = arguments.iter().map(|(label, argument)| (*label, argument)).collect();
        if let (ExprKind::Primitive(primitive), &[(Label::None, left), (Label::None, right)]) =
            (&callee.kind, &arguments[..])
        {
            let direct = match primitive.name.as_str() {
                _ if !self.is_application_type(callee.ty, primitive.name.as_str() == "%revapply") => None,
                "%apply" => Some((left, right)),
                "%revapply" if is_inferred(right) => Some((right, left)),
                _ => None,
            };
            if let Some((function, argument)) = direct {
                (callee, written_callee, arguments) = (self.callee(function), function, vec![(Label::None, argument)]);
            }
        }
        let applied = self.applied(callee, Some(written_callee), arguments, span);
        self.found(applied.kind, applied.ty, span, expected)
    }

    /// An application, with its own type. `written_callee` is `None` for a class.
    pub fn applied(
        &mut self,
        callee: Expr,
        written_callee: Option<&ast::Expr>,
        arguments: Vec<(Label, &ast::Expr)>,
        span: Span,
    ) -> Expr {
        let name = match written_callee.map(|written| &written.kind) {
            Some(ast::ExprKind::Ident(name)) => Some(name.ident.last()),
            _ => None,
        };
        let reason = Reason::Argument(callee.span, name);

        self.sight_arguments(callee.ty, &arguments);
        let (steps, result) = self.match_arguments(&callee, arguments);
        let reported = self.diagnostics.len();
        let mut argument_faulty = false;
        let mut checked = Vec::new();
        for step in &steps {
            let wanted = Expected { ty: step.parameter, reason };
            let before = self.diagnostics.len();
            checked.push(match step.source {
                Source::Written(argument) => Argument::Given(self.argument(argument, wanted)),
                Source::Wrapped(argument) => {
                    let content = self.expect_applied("argument", self.pool.predefined.option, argument.span, wanted);
                    let content = self.argument(argument, content);
                    Argument::Given(self.option(Some(content), step.parameter, argument.span))
                }
                Source::Absent => Argument::Given(self.option(None, step.parameter, span)),
                Source::Omitted(_) => Argument::Omitted(step.parameter),
            });
            if self.forget_repeated_mismatch(reported, before, callee.span) {
                argument_faulty = true;
                if let Some(Argument::Given(given)) = checked.last() {
                    self.advise_on_argument(before, name, &steps, (step, given.ty), result);
                }
            }
        }
        if argument_faulty {
            // The function may be the wrong one, and then so is what it taught about its arguments.
            for argument in &checked {
                if let Argument::Given(Expr { kind: ExprKind::Var(..), ty, .. }) = argument
                    && self.pool.began_as_variable(*ty)
                {
                    self.spoil(*ty);
                }
            }
            let defined = written_callee.and_then(|written| self.own_definition(written));
            self.show_definition(reported, callee.span, defined.unwrap_or_default());
        }
        if let (ExprKind::Primitive(primitive), [Argument::Given(dropped)]) = (&callee.kind, &checked[..])
            && primitive.name.as_str() == "%ignore"
        {
            self.warn_if_partial(dropped);
        }
        let ty = self.partial_result(&steps, result, span);
        Expr { kind: ExprKind::Apply(Box::new(callee), checked), ty: if argument_faulty { ERROR } else { ty }, span }
    }

    /// If the expression is an unqualified variable, its type as it stands.
    fn type_of_variable(&mut self, written: &ast::Expr) -> Option<TypeId> {
        let ast::ExprKind::Ident(ast::LongName { ident: ast::LongIdent::Ident(name), .. }) = written.kind else {
            return None;
        };
        let path = self.scope.lookup(Namespace::Value, name).next()?.path;
        self.pool.value(path).map(|value| self.pool.find(value.ty))
    }

    /// If the expression names a value of the program's own, rather than of the library, where that is defined.
    fn own_definition(&mut self, written: &ast::Expr) -> Option<Span> {
        let ast::ExprKind::Ident(name) = &written.kind else { return None };
        let path = self.candidates(Namespace::Value, &name.ident, name.span)?.first()?.path;
        let root = PathId(self.access(path).root.0);
        self.pool.value(path).filter(|_| self.library.values().all(|unit| *unit != root)).map(|value| value.span)
    }

    /// Whether the type is that of `@@`, or of `|>` if `reversed`, in full generality.
    fn is_application_type(&self, ty: TypeId, reversed: bool) -> bool {
        let Node::Arrow(Label::None, first, _, rest) = self.pool.node(ty) else { return false };
        let Node::Arrow(Label::None, second, _, result) = self.pool.node(rest) else { return false };
        let (function, argument) = if reversed { (second, first) } else { (first, second) };
        let Node::Arrow(Label::None, parameter, _, answer) = self.pool.node(function) else { return false };
        let is_same_var = |a, b| self.pool.is_var(a) && self.pool.find(a) == self.pool.find(b);
        is_same_var(parameter, argument) && is_same_var(answer, result) && !is_same_var(parameter, answer)
    }

    /// Hints for the habits of other languages.
    fn advise_on_argument(
        &mut self,
        reported: usize,
        function: Option<Symbol>,
        steps: &[Step],
        (step, given): (&Step, TypeId),
        result: TypeId,
    ) {
        let is_partial = matches!(self.pool.head_node(result), Node::Arrow(..));
        let is_function = matches!(self.pool.head_node(given), Node::Arrow(..));
        match (&step.source, function.map(Symbol::as_str), steps) {
            (Source::Written(ast::Expr { kind: ast::ExprKind::Tuple(_), .. }), _, [_]) if is_partial => {
                self.advise(reported, "arguments are separated by spaces, as in `f x y`; `(x, y)` is one tuple");
            }
            (Source::Written(left), Some("-"), [_, Step { source: Source::Written(right), .. }])
                if right.span.start == left.span.end + 2 && is_function =>
            {
                self.advise(reported, "this subtracts: a negative argument needs parentheses, as in `f (-1)`");
            }
            _ => {}
        }
    }

    /// One wrong argument is enough for a call: the function may be the wrong one. Says whether there is one.
    fn forget_repeated_mismatch(&mut self, call: usize, argument: usize, callee: Span) -> bool {
        let blames = |diagnostic: &Diagnostic| diagnostic.labels.get(1).is_some_and(|label| label.0 == callee);
        if self.diagnostics.len() == argument {
            return false;
        }
        if self.diagnostics[call..argument].iter().any(blames) {
            let later = self.diagnostics.split_off(argument);
            self.diagnostics.extend(later.into_iter().filter(|diagnostic| !blames(diagnostic)));
        }
        self.diagnostics[argument..].iter().any(blames)
    }

    /// The type of the application. It performs the rows up to the first omitted argument; the rest wait for that.
    fn partial_result(&mut self, steps: &[Step], result: TypeId, span: Span) -> TypeId {
        let mut waiting = Vec::new();
        let mut ambient = self.ambient;
        for step in steps {
            if let Source::Omitted(label) = step.source {
                ambient.row = self.pool.var();
                waiting.push((label, step.parameter, ambient.row));
            }
            self.perform_in(step.row, ambient, span);
        }
        waiting
            .into_iter()
            .rfold(result, |result, (label, parameter, row)| self.pool.arrow(label, parameter, row, result))
    }

    fn option(&mut self, content: Option<Expr>, ty: TypeId, span: Span) -> Expr {
        let constructor = self.predefined_constructor(self.pool.predefined.option, usize::from(content.is_some()));
        Expr { kind: ExprKind::Construct(constructor, content.into_iter().collect()), ty, span }
    }

    /// The labels of a function's parameters, and whether it may have more.
    pub fn labels(&mut self, mut ty: TypeId) -> (Vec<Label>, bool) {
        let mut labels = Vec::new();
        loop {
            match self.pool.head_node(ty) {
                Node::Arrow(label, _, _, result) if labels.len() < 10_000 => {
                    labels.push(label);
                    ty = result;
                }
                node => return (labels, matches!(node, Node::Var(_))),
            }
        }
    }

    fn match_arguments<'a>(
        &mut self,
        callee: &Expr,
        mut arguments: Vec<(Label, &'a ast::Expr)>,
    ) -> (Vec<Step<'a>>, TypeId) {
        // A call that gives all arguments may leave out their labels.
        let by_position = arguments.iter().all(|argument| argument.0 == Label::None) && {
            let (labels, open) = self.labels(callee.ty);
            !open && labels.iter().filter(|label| !matches!(label, Label::Optional(_))).count() == arguments.len()
        };
        let mut steps = Vec::new();
        let mut ty = callee.ty;
        while let Some(&(given, _)) = arguments.first() {
            let head = self.pool.head(ty);
            let Node::Arrow(label, parameter, row, result) = self.pool.node(head) else {
                if !self.pool.is_var(head) {
                    if head != ERROR {
                        self.surplus_argument(callee, &arguments, &steps);
                    }
                    for step in &mut steps {
                        step.parameter = ERROR;
                    }
                    steps.extend(arguments.iter().map(|argument| Step {
                        source: Source::Written(argument.1),
                        parameter: ERROR,
                        row: PURE,
                    }));
                    return (steps, ERROR);
                }
                let [mut parameter, row, result] = [(); 3].map(|()| self.pool.var());
                if matches!(given, Label::Optional(_)) {
                    parameter = self.pool.option_of(parameter);
                }
                let arrow = self.pool.arrow(given, parameter, row, result);
                self.expect(callee.span, arrow, Expected::bare(head));
                continue;
            };
            let is_optional = matches!(label, Label::Optional(_));
            let position = match by_position {
                true => (!is_optional).then_some(0),
                false if self.pool.dialect.ignores_labels && !is_optional && given == Label::None => Some(0),
                false => arguments.iter().position(|argument| label_name(argument.0) == label_name(label)),
            };
            let source = match position.map(|position| arguments.remove(position)) {
                Some((Label::Labelled(_), argument)) if is_optional => Source::Wrapped(argument),
                Some((_, argument)) => Source::Written(argument),
                None if is_optional && arguments.iter().any(|argument| argument.0 == Label::None) => Source::Absent,
                None => Source::Omitted(label),
            };
            steps.push(Step { source, parameter, row });
            ty = result;
        }
        (steps, ty)
    }

    fn surplus_argument(&mut self, callee: &Expr, surplus: &[(Label, &ast::Expr)], steps: &[Step]) {
        let (label, argument) = surplus[0];
        let is_data =
            self.type_of_variable(argument).is_some_and(|ty| !matches!(self.pool.head_node(ty), Node::Arrow(..)));
        let is_call = surplus.len() > 1 && matches!(argument.kind, ast::ExprKind::Ident(_)) && !is_data;
        if is_call {
            // The statement was meant to come after the definition.
            if let Some(own) = self.defining.last_mut() {
                own.is_excused = true;
            }
        }
        self.damage.mismatches += 1;
        let advice = match (steps, &argument.kind) {
            ([only], _)
                if matches!(self.pool.head_node(only.parameter), Node::Tuple(parts) if parts.len() == surplus.len() + 1)
                    && !matches!(only.source, Source::Written(ast::Expr { kind: ast::ExprKind::Tuple(_), .. })) =>
            {
                "it takes one tuple, as in `f (x, y)`"
            }
            _ if is_call => {
                "if a statement starts here, a `;` or an `in` is missing before it, or at the top level `let () =`"
            }
            ([], ast::ExprKind::List(_)) if argument.span.start == callee.span.end => {
                "an array is indexed as `a.(i)`, and a string as `s.[i]`"
            }
            ([], _) => "is an operator or a `;` missing?",
            _ => "is a `;` missing, or parentheses around an argument?",
        };
        let shown = format!("this has type `{}`", self.show(callee.ty));
        let error = if steps.is_empty() {
            let error =
                Diagnostic::error("this expression is not a function, so it cannot be applied").at(callee.span, shown);
            error.at(argument.span, "but it is given this argument").note(advice)
        } else if label == Label::None && steps.iter().all(|step| !matches!(step.source, Source::Omitted(_))) {
            let error =
                Diagnostic::error("this function is given too many arguments").at(argument.span, "this one is extra");
            error.at(callee.span, shown).note(advice)
        } else {
            let message = format!("the function has no parameter left with {}", describe_label(label));
            let mut error = Diagnostic::error(message).at(argument.span, "").at(callee.span, shown);
            let names = self.labels(callee.ty).0.into_iter().filter_map(label_name);
            if let Some(name) = label_name(label) {
                crate::typing::errors::hint::suggest(&mut error, name, names.filter(|other| *other != name));
            }
            error
        };
        self.report(error);
    }

    /// As [`Typer::expr`], but a function may drop its leading optional parameters to become the one expected.
    pub fn argument(&mut self, written: &ast::Expr, expected: Expected) -> Expr {
        let Node::Arrow(Label::None, parameter, row, result) = self.pool.head_node(expected.ty) else {
            return self.expr(written, expected);
        };
        if !is_inferred(written) {
            return self.expr(written, expected);
        }
        let function = self.callee(written);
        let (mut rest, mut skipped) = (function.ty, Vec::new());
        while let Node::Arrow(Label::Optional(_), parameter, row, result) = self.pool.head_node(rest) {
            skipped.push((parameter, row));
            rest = result;
        }
        let mut is_unlabelled =
            |ty| matches!(self.labels(ty), (labels, false) if labels.iter().all(|label| *label == Label::None));
        let drops = !skipped.is_empty() && (is_unlabelled(rest) || is_unlabelled(result));
        if !drops || !matches!(self.pool.head_node(rest), Node::Arrow(Label::None, ..) | Node::Var(_)) {
            return self.found(function.kind, function.ty, written.span, expected);
        }
        let span = written.span;
        let opened = self.pool.open_towards(rest, expected.ty);
        self.expect(span, opened, expected);
        let (held, given) = (self.binder(Symbol::new("_function"), span), self.binder(Symbol::new("_argument"), span));
        let mut arguments = Vec::new();
        for (ty, own_row) in skipped {
            self.perform_in(own_row, Ambient { row, owner: "the expected function", span }, span);
            arguments.push(Argument::Given(self.option(None, ty, span)));
        }
        arguments.push(Argument::Given(variable(given, parameter)));
        let call = Expr { kind: ExprKind::Apply(Box::new(variable(held, function.ty)), arguments), ty: result, span };
        let_in(
            held,
            function,
            lambda(Pattern { kind: PatternKind::Var(given), ty: parameter, span }, call, expected.ty),
        )
    }

    /// An operator of two arguments, and a function that notes the effects of calling it.
    fn binding_operator(&mut self, name: ast::Name, parameters: [TypeId; 2], result: TypeId) -> (Expr, [TypeId; 2]) {
        let operator =
            self.variable_use(&ast::LongName { ident: ast::LongIdent::Ident(name.text), span: name.span }, name.span);
        let rows = [self.pool.var(), self.pool.var()];
        let ty = [1, 0]
            .into_iter()
            .fold(result, |result, index| self.pool.arrow(Label::None, parameters[index], rows[index], result));
        (self.found(operator.kind, operator.ty, name.span, Expected::bare(ty)), rows)
    }

    /// `let* p = a and* q = b in e` is `( let* ) (( and* ) a b) (fun (p, q) -> e)`, with `a` evaluated before `b`.
    pub fn let_operator(
        &mut self,
        bindings: &[ast::OperatorBinding],
        body: &ast::Expr,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let [source, parameter, row, answer, result] = [(); 5].map(|()| self.pool.var());
        let continuation = self.pool.arrow(Label::None, parameter, row, answer);
        let (operator, rows) = self.binding_operator(bindings[0].operator, [source, continuation], result);
        let source = self.operands(bindings, Expected { ty: source, reason: Reason::Argument(operator.span, None) });
        let (pattern, bound) = self.at_pattern_level(|typer, scope| {
            let mut bound = Bound::new(Some(scope));
            let pattern =
                typer.collecting(&mut bound, |typer, bound| typer.operand_patterns(bindings, parameter, bound));
            if bound.has_tags {
                typer.settle_tags(&[&pattern]);
            }
            (pattern, bound)
        });
        let answer = Expected { ty: answer, reason: Reason::Argument(operator.span, None) };
        let body = self.under(&bound, |typer| typer.in_function(row, operator.span, |typer| typer.expr(body, answer)));
        for row in rows {
            self.perform(row, operator.span);
        }
        let arguments = vec![Argument::Given(source), Argument::Given(lambda(pattern, body, continuation))];
        self.found(ExprKind::Apply(Box::new(operator), arguments), result, span, expected)
    }

    fn operands(&mut self, bindings: &[ast::OperatorBinding], expected: Expected) -> Expr {
        let [before @ .., last] = bindings else { unreachable!("a binding operator binds something") };
        if before.is_empty() {
            return self.expr(&last.value, expected);
        }
        let span = last.operator.span;
        let [left, right, result] = [(); 3].map(|()| self.pool.var());
        let (operator, rows) = self.binding_operator(last.operator, [left, right], result);
        let reason = Reason::Argument(span, None);
        let first = deeper(|| self.operands(before, Expected { ty: left, reason }));
        let second = self.expr(&last.value, Expected { ty: right, reason });
        for row in rows {
            self.perform(row, span);
        }
        let held = self.binder(Symbol::new("_left"), span);
        let call =
            ExprKind::Apply(Box::new(operator), vec![Argument::Given(variable(held, left)), Argument::Given(second)]);
        let_in(held, first, self.found(call, result, span, expected))
    }

    fn operand_patterns(&mut self, bindings: &[ast::OperatorBinding], ty: TypeId, bound: &mut Bound) -> Pattern {
        let [before @ .., last] = bindings else { unreachable!("a binding operator binds something") };
        if before.is_empty() {
            return self.pattern(&last.pattern, Expected::bare(ty), bound);
        }
        let span = last.pattern.span;
        let types = self.expect_tuple("pattern", 2, span, Expected::bare(ty));
        let left = deeper(|| self.operand_patterns(before, types[0], bound));
        Pattern {
            kind: PatternKind::Tuple(vec![left, self.pattern(&last.pattern, Expected::bare(types[1]), bound)]),
            ty,
            span,
        }
    }
}

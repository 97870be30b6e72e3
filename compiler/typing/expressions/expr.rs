//! Expressions. Each is checked against an expected type, which may be just a variable.

use crate::types::{Fault, Presence, Tag, keep};
use crate::typing::Enclosure;
use crate::typing::names::lookup::FoundConstructor;
use crate::typing::prelude::*;

impl Typer {
    pub fn infer(&mut self, written: &ast::Expr) -> Expr {
        let unknown = self.pool.var();
        self.expr(written, Expected::bare(unknown))
    }

    /// Stands for a faulty expression. What was to have its type becomes faulty too.
    pub fn faulty(&mut self, span: Span, expected: Expected) -> Expr {
        if self.pool.is_var(expected.ty) {
            self.expect(span, ERROR, expected);
        }
        Expr { kind: ExprKind::Unreachable, ty: ERROR, span }
    }

    /// Completes an expression whose type was found without looking at the expected one.
    pub fn found(&mut self, kind: ExprKind, ty: TypeId, span: Span, expected: Expected) -> Expr {
        let ty = self.pool.open_towards(ty, expected.ty);
        self.expect(span, ty, expected);
        Expr { kind, ty, span }
    }

    /// As [`Typer::found`]. If the variable's type was inferred from an earlier use, a mismatch shows that too.
    fn found_variable(&mut self, used: Expr, expected: Expected) -> Expr {
        let Expr { kind, ty, span } = used;
        let root = match &kind {
            ExprKind::Var(access, _) if access.steps.is_empty() => access.root,
            _ => return self.found(kind, ty, span, expected),
        };
        let (is_decided_here, reported) =
            (self.pool.is_var(ty) && !self.pool.is_var(expected.ty), self.diagnostics.len());
        let used = self.found(kind, ty, span, expected);
        if let Some(error) = self.diagnostics.get_mut(reported) {
            error
                .labels
                .extend(self.deciding_uses.get(&root).map(|&first| (first, "it got its type from this use".into())));
        } else if is_decided_here {
            self.deciding_uses.insert(root, span);
        }
        used
    }

    pub fn expr(&mut self, written: &ast::Expr, expected: Expected) -> Expr {
        let checked = deeper(|| self.expr_here(written, expected));
        self.note_type(written.span, checked.ty);
        checked
    }

    fn expr_here(&mut self, written: &ast::Expr, expected: Expected) -> Expr {
        use ast::ExprKind as Written;
        let span = written.span;
        let kind = match &written.kind {
            Written::Ident(name) => {
                self.sight_expected(name.ident.last(), expected.ty, false);
                let used = self.variable_use(name, span);
                return self.found_variable(used, expected);
            }
            Written::Constant(Constant::String(text)) if let Some(format) = self.expected_format(expected.ty) => {
                return self.format_literal(text, format, span, expected);
            }
            Written::Constant(constant) => {
                return self.found(ExprKind::Constant(constant.clone()), self.constant_type(constant), span, expected);
            }
            Written::Let { recursive, bindings, body } => self.local_let(*recursive, bindings, body, expected),
            Written::LetMutable { name, annotation, value, body } => {
                self.let_mutable(*name, annotation.as_deref(), value, body, expected)
            }
            Written::Assign(name, value) => return self.assign(*name, value, span, expected),
            Written::Function(function) => {
                let named = self.variables.count();
                let function = self.function(function, &written.attributes, span, expected);
                self.variables.leave_function(named);
                return function;
            }
            Written::Apply(function, arguments) => return self.application(function, arguments, span, expected),
            Written::Match(scrutinee, cases) => {
                ExprKind::Match(Box::new(self.match_expr(scrutinee, cases, false, span, expected)))
            }
            Written::Try(body, cases) => ExprKind::Match(Box::new(self.match_expr(body, cases, true, span, expected))),
            Written::Tuple(parts) => self.tuple(parts, span, expected),
            Written::Construct(name, argument) => return self.construct(name, argument.as_deref(), span, expected),
            Written::List(elements) => return self.list(elements, span, expected),
            Written::Variant(name, argument) => return self.tagged(*name, argument.as_deref(), span, expected),
            Written::Record { fields, mutable, .. } if !mutable.is_empty() => {
                return self.mutable_literal(fields, mutable, span, expected);
            }
            Written::Record { fields, base, .. } => return self.record(fields, base.as_deref(), false, span, expected),
            Written::Field(record, name) => return self.field(record, name, span, expected),
            Written::SetField(record, name, value) => return self.set_field(record, name, value, span, expected),
            Written::Array(elements) => {
                let element = self.expect_applied("expression", self.pool.predefined.array, span, expected);
                ExprKind::Array(self.elements(elements, element, Typer::expr))
            }
            Written::If(condition, yes, no) => return self.conditional(condition, yes, no.as_deref(), span, expected),
            Written::Sequence(steps) => {
                let step = |(index, step)| {
                    if index + 1 < steps.len() { self.statement(step) } else { self.expr(step, expected) }
                };
                ExprKind::Sequence(steps.iter().enumerate().map(step).collect())
            }
            Written::While(condition, body) => return self.while_loop(condition, body, span, expected),
            Written::For { index, from, to, upward, accumulator, body } => {
                let (kind, ty) = self.for_loop(index, [from, to], *upward, accumulator.as_deref(), body);
                return self.found(kind, ty, span, expected);
            }
            Written::ForIn(for_in) => return self.for_in(for_in, span, expected),
            Written::Constraint(inner, annotation) => {
                let ty = self.annotation(annotation);
                let inner = self.argument(inner, Expected::annotated(ty, annotation.span));
                return self.found(inner.kind, ty, span, expected);
            }
            Written::Coerce(inner, from, to) => {
                let (inner, ty) =
                    self.coerced(from.as_deref(), to, span, |typer, expected| typer.argument(inner, expected));
                return self.found(inner.kind, ty, span, expected);
            }
            Written::LetModule(name, module, body) => {
                self.local_item(body, expected, |typer| Some(typer.module_binding(*name, module, span).0))
            }
            Written::LetException(constructor, body) => self.local_item(body, expected, |typer| {
                let (_, binder, slot) = typer.exception(constructor);
                typer.variables.forget();
                Some(Item::Extension(binder, slot))
            }),
            Written::Open(open, body) => {
                self.local_item(body, expected, |typer| typer.open(open).map(|(item, _)| item))
            }
            Written::Assert(condition) => {
                let condition =
                    self.expr(condition, Expected::because(self.pool.predefined.bool, "an assertion must be a `bool`"));
                if !is_constant(&condition, "false") {
                    self.expect(span, self.pool.predefined.unit, expected);
                    if self.pool.dialect.skips_assertions {
                        let nothing = ExprKind::Constant(Constant::Int(0));
                        return self.found(nothing, self.pool.predefined.unit, span, expected);
                    }
                }
                ExprKind::Assert(Box::new(condition))
            }
            Written::Lazy(body) => {
                let content = self.expect_applied("expression", self.pool.predefined.lazy, span, expected);
                let body = self.beyond_loops("`lazy`", |typer| {
                    typer.purely("the body of a `lazy`", span, |typer| typer.expr(body, content))
                });
                ExprKind::Lazy(Box::new(body))
            }
            Written::Pack(module) => return self.dynamically(|typer| typer.pack(module, span, expected)),
            Written::LetOperator(bindings, body) => return self.let_operator(bindings, body, span, expected),
            Written::ExtensionConstructor(name) => return self.extension_slot(name, span, expected),
            Written::Send(object, name) => {
                let sent = self.send(object, *name, span);
                return self.found(sent.kind, sent.ty, span, expected);
            }
            Written::New(name) => {
                let made = self.new_object(name, span);
                return self.found(made.kind, made.ty, span, expected);
            }
            Written::Object(body) => return self.immediate_object(body, span, expected),
            Written::Override(fields) => return self.overridden(fields, span, expected),
            Written::Unreachable => {
                self.error(span, "`.` can only be the body of a case");
                return self.faulty(span, expected);
            }
            Written::Unsupported(what) => {
                self.unsupported(span, *what);
                return self.faulty(span, expected);
            }
        };
        Expr { kind, ty: expected.ty, span }
    }

    /// Runs `step` on a module inside an expression.
    fn dynamically<T>(&mut self, step: impl FnOnce(&mut Typer) -> T) -> T {
        let outer = std::mem::replace(&mut self.enclosure, Enclosure::Dynamic);
        let result = self.beyond_loops("a module", step);
        self.enclosure = outer;
        result
    }

    fn local_item(
        &mut self,
        body: &ast::Expr,
        expected: Expected,
        item: impl FnOnce(&mut Typer) -> Option<Item>,
    ) -> ExprKind {
        let level = self.pool.level;
        let (item, body) = self.scoped(|typer| (typer.dynamically(item), typer.expr(body, expected)));
        self.pool.level = level;
        match item {
            Some(item) => ExprKind::LetItem(Box::new(item), Box::new(body)),
            None => body.kind,
        }
    }

    /// A variable, with its own type.
    pub fn variable_use(&mut self, name: &ast::LongName, span: Span) -> Expr {
        let used = self.record_variable(name, span);
        if let Node::Constr(path, _) = self.pool.node(used.ty)
            && matches!(self.pool.path(path), Path::Inline(..))
        {
            self.error(span, "an inline record can only be read, updated, or given back to its constructor");
            return Expr { ty: ERROR, ..used };
        }
        used
    }

    /// A variable where it may be an inline record.
    pub fn record_variable(&mut self, name: &ast::LongName, span: Span) -> Expr {
        if let ast::LongIdent::Ident(word) = name.ident
            && matches!(word.as_str(), "break" | "continue")
            && self.scope.lookup(Namespace::Value, word).next().is_none()
        {
            return self.jump(word, span);
        }
        match self.find(Namespace::Value, name) {
            Some(path) => {
                let used = self.value_use(path, span);
                self.note_type(name.span, used.ty);
                used
            }
            None => Expr { kind: ExprKind::Unreachable, ty: ERROR, span },
        }
    }

    pub fn value_use(&mut self, path: PathId, span: Span) -> Expr {
        let Some(value) = self.pool.value(path) else { return Expr { kind: ExprKind::Unreachable, ty: ERROR, span } };
        let mut copies = Copies::default();
        let mut ty = self.pool.copy(value.ty, &mut copies);
        if self.check_size(span) {
            return Expr { kind: ExprKind::Unreachable, ty: ERROR, span };
        }
        let predicates = self.pool.copy_predicates(&value.predicates, &mut copies);
        self.solver.aliases.note_use(path, &predicates);
        let mut dictionaries = self.want_all(predicates, span);
        let kind = match &value.kind {
            ValueKind::Regular => ExprKind::Var(self.access(path), dictionaries),
            ValueKind::Computed { is_formula } => {
                self.computed_uses.insert(dictionaries.0, *is_formula);
                ExprKind::Var(self.access(path), dictionaries)
            }
            ValueKind::Recursive(arity) => {
                ty = self.before_last_argument(ty, *arity);
                if value.predicates.is_empty() {
                    dictionaries = self.recursive_use(path, span);
                }
                ExprKind::Var(self.access(path), dictionaries)
            }
            ValueKind::Primitive(primitive) => ExprKind::Primitive(primitive.clone()),
            ValueKind::Mutable => ExprKind::ReadMutable(VarId(path.0)),
            ValueKind::Object(meaning) => self.object_name_use(self.pool.name(path), *meaning, span),
            ValueKind::Method(class, index) => ExprKind::Method(*class, *index, dictionaries),
            ValueKind::Operation(effect, index) => {
                ty = self.locate_operation(ty, span);
                ExprKind::Operation(*effect, *index)
            }
        };
        Expr { kind, ty, span }
    }

    /// A function performs nothing until it has all the arguments that its definition takes.
    fn before_last_argument(&mut self, ty: TypeId, arity: usize) -> TypeId {
        match self.pool.node(ty) {
            Node::Arrow(label, parameter, _, result) if arity > 1 => {
                let result = deeper(|| self.before_last_argument(result, arity - 1));
                self.pool.arrow(label, parameter, PURE, result)
            }
            _ => ty,
        }
    }

    fn tuple(&mut self, parts: &[ast::Expr], span: Span, expected: Expected) -> ExprKind {
        let fits = match self.pool.head_node(expected.ty) {
            Node::Tuple(types) => types.len() == parts.len(),
            node => matches!(node, Node::Var(_) | Node::Error),
        };
        if !fits {
            // The message is clearer with the types of the parts in it.
            let parts: Vec<_> = parts.iter().map(|part| self.infer(part)).collect();
            let ty = self.pool.tuple(parts.iter().map(|part| part.ty).collect());
            self.expect(span, ty, expected);
            return ExprKind::Tuple(parts);
        }
        let types = self.expect_tuple("expression", parts.len(), span, expected);
        ExprKind::Tuple(parts.iter().zip(types).map(|(part, ty)| self.expr(part, expected.part(ty))).collect())
    }

    fn elements(
        &mut self,
        written: &[ast::Expr],
        mut expected: Expected,
        check: fn(&mut Typer, &ast::Expr, Expected) -> Expr,
    ) -> Vec<Expr> {
        let element = |written: &ast::Expr| {
            let was_unknown = self.pool.is_var(expected.ty);
            let element = check(self, written, expected);
            if was_unknown {
                expected.reason = Reason::At(written.span, "expected because this element has that type");
            }
            element
        };
        written.iter().map(element).collect()
    }

    fn conditional(
        &mut self,
        condition: &ast::Expr,
        yes: &ast::Expr,
        no: Option<&ast::Expr>,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let condition = Box::new(self.expr(
            condition,
            Expected::because(self.pool.predefined.bool, "the condition of an `if` must be a `bool`"),
        ));
        let Some(no) = no else {
            let unit = Expected::because(
                self.pool.predefined.unit,
                "an `if` without `else` must give `unit`: is the `else` missing?",
            );
            let mismatches = self.damage.mismatches;
            let kind = ExprKind::If(condition, Box::new(self.expr(yes, unit)), None);
            let ty = if self.damage.mismatches > mismatches { ERROR } else { unit.ty };
            return self.found(kind, ty, span, expected);
        };
        let was_unknown = self.pool.is_var(expected.ty);
        let yes = self.expr(yes, expected);
        let no = self.expr(no, self.after_branch(expected, was_unknown, yes.span));
        Expr { kind: ExprKind::If(condition, Box::new(yes), Some(Box::new(no))), ty: expected.ty, span }
    }

    /// An expression whose value is dropped.
    pub fn statement(&mut self, written: &ast::Expr) -> Expr {
        let statement = self.infer(written);
        match self.pool.head_node(statement.ty) {
            Node::Var(_) | Node::Error => {}
            _ if self.pool.is(statement.ty, self.pool.predefined.unit) || self.warn_if_partial(&statement) => {}
            node => {
                let message = format!("this statement has type `{}`, not `unit`", self.show(statement.ty));
                let note = match node {
                    Node::Arrow(..) => self.hint(statement.ty, Expected::bare(self.pool.predefined.unit)),
                    _ => None,
                };
                let note = note.unwrap_or_else(|| "`ignore` drops a value on purpose".into());
                self.report(Diagnostic::warning(10, message).at(statement.span, "its value is dropped").note(note));
            }
        }
        statement
    }

    /// For an expression whose value is dropped. Says whether it warned.
    pub fn warn_if_partial(&mut self, dropped: &Expr) -> bool {
        let is_partial =
            matches!(dropped.kind, ExprKind::Apply(..)) && matches!(self.pool.head_node(dropped.ty), Node::Arrow(..));
        if is_partial {
            let label = format!("this is still a function, of type `{}`", self.show(dropped.ty));
            self.report(
                Diagnostic::warning(5, "this call lacks arguments, so it does nothing").at(dropped.span, label),
            );
        }
        is_partial
    }

    /// Unifies a constructor's result with the expected type, and gives the types of its arguments.
    fn constructed(&mut self, found: &FoundConstructor, span: Span, expected: Expected) -> Vec<TypeId> {
        let instance = self.instantiate_constructor(found);
        if found.is_private() {
            let message = format!("values of the private type `{}` cannot be built here", self.show(instance.result));
            self.error(span, message);
        }
        if self.expect(span, instance.result, expected) {
            instance.arguments
        } else {
            vec![ERROR; instance.arguments.len()]
        }
    }

    fn construct(
        &mut self,
        name: &ast::LongName,
        argument: Option<&ast::Expr>,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let Some(found) = self.find_constructor(name, expected.ty) else {
            argument.map(|argument| self.expr(argument, Expected::bare(ERROR)));
            return self.faulty(span, expected);
        };
        let arity = found.declaration().arity();
        let parts: Vec<&ast::Expr> = match argument {
            Some(ast::Expr { kind: ast::ExprKind::Tuple(parts), .. }) if arity > 1 => parts.iter().collect(),
            _ => argument.into_iter().collect(),
        };
        if parts.len() != arity {
            self.arity_error(&found, parts.len(), span);
            argument.map(|argument| self.expr(argument, Expected::bare(ERROR)));
            return self.faulty(span, expected);
        }
        let (was_unknown, reported) = (self.pool.is_var(expected.ty), self.diagnostics.len());
        let types = self.constructed(&found, span, expected);
        let is_own =
            was_unknown || !matches!(&found, FoundConstructor::Variant(_, owner, _) if !owner.parameters.is_empty());
        let reason = if is_own { Reason::At(name.span, "expected by this constructor") } else { expected.reason };
        let part = |(part, ty): (&ast::Expr, TypeId)| match found.declaration().inline {
            Some(_) => self.inline_record(part, Expected { ty, reason }),
            None => self.argument(part, Expected { ty, reason }),
        };
        let parts: Vec<_> = parts.into_iter().zip(types).map(part).collect();
        self.show_definition(reported, name.span, found.declaration().span);
        if found.declaration().name.as_str() == "::"
            && self.diagnostics.len() > reported
            && matches!(parts[0].kind, ExprKind::List(_))
        {
            self.advise(reported, "`::` puts one element before a list; `@` joins two lists");
        }
        Expr { kind: ExprKind::Construct(self.constructor_tree(&found), parts), ty: expected.ty, span }
    }

    fn list(&mut self, elements: &[ast::Expr], span: Span, expected: Expected) -> Expr {
        let name = |text| ast::LongName { ident: ast::LongIdent::Ident(Symbol::new(text)), span };
        let (cons, list) = (name("::"), self.pool.predefined.list);
        let mut rest = expected;
        let mut cells = Vec::new();
        let mut last = None;
        for (index, element) in elements.iter().enumerate() {
            let Some(found) = self.find_constructor(&cons, rest.ty) else { return self.faulty(span, expected) };
            if found.declaration().arity() != 2 {
                // Its one argument is the pair of this element and the rest.
                let at = |kind| ast::Expr { kind, span, attributes: Vec::new() };
                let tail = match &elements[index + 1..] {
                    [] => ast::ExprKind::Construct(name("[]"), None),
                    later => ast::ExprKind::List(later.to_vec()),
                };
                last = Some(self.construct(
                    &cons,
                    Some(&at(ast::ExprKind::Tuple(vec![element.clone(), at(tail)]))),
                    span,
                    rest,
                ));
                break;
            }
            if cells.is_empty()
                && matches!(found, FoundConstructor::Variant(path, ..) if self.pool.same_type(path, list))
            {
                let element = self.expect_applied("expression", list, span, expected);
                let reported = self.diagnostics.len();
                let kind = ExprKind::List(self.elements(elements, element, Typer::argument));
                if matches!(elements, [ast::Expr { kind: ast::ExprKind::Tuple(_), .. }])
                    && !matches!(self.pool.head_node(element.ty), Node::Tuple(_))
                {
                    self.advise(reported, "commas make a tuple: the elements of a list are separated by `;`");
                }
                return Expr { kind, ty: expected.ty, span };
            }
            let types = self.constructed(&found, span, rest);
            cells.push((self.constructor_tree(&found), self.argument(element, rest.part(types[0])), rest.ty));
            rest = rest.part(types[1]);
        }
        let last = last.unwrap_or_else(|| self.construct(&name("[]"), None, span, rest));
        cells.into_iter().rfold(last, |tail, (cons, head, ty)| Expr {
            kind: ExprKind::Construct(cons, vec![head, tail]),
            ty,
            span,
        })
    }

    fn tagged(&mut self, name: Symbol, argument: Option<&ast::Expr>, span: Span, expected: Expected) -> Expr {
        self.sight_expected(name, expected.ty, true);
        let known = match self.pool.head_node(expected.ty) {
            Node::Variant(row) => row.find(name).filter(|tag| tag.presence == Presence::Present),
            _ => None,
        };
        let argument = match (argument, known.map(|tag| tag.types)) {
            (Some(argument), Some([ty])) => {
                let argument = self.argument(argument, expected.part(*ty));
                return Expr { kind: ExprKind::Variant(name, Some(Box::new(argument))), ty: expected.ty, span };
            }
            (None, Some([])) => return Expr { kind: ExprKind::Variant(name, None), ty: expected.ty, span },
            _ => argument.map(|argument| Box::new(self.infer(argument))),
        };
        let types = keep(argument.iter().map(|argument| argument.ty).collect());
        let ty = self
            .pool
            .variant(vec![Tag { name, presence: Presence::Present, constant: argument.is_none(), types }], false);
        self.found(ExprKind::Variant(name, argument), ty, span, expected)
    }

    /// `(e : from :> to)`, where `check` checks `e`. Also gives the type `to`.
    pub fn coerced<T>(
        &mut self,
        from: Option<&ast::Type>,
        to: &ast::Type,
        span: Span,
        check: impl FnOnce(&mut Typer, Expected) -> T,
    ) -> (T, TypeId) {
        let source = match from {
            Some(from) => Expected::annotated(self.annotation(from), from.span),
            None => Expected::bare(self.pool.var()),
        };
        let target = self.annotation(to);
        let checked = check(self, source);
        if self.defers_coercion(source.ty, target, span) {
            return (checked, target);
        }
        let is_ground = |typer: &Typer, ty| {
            typer.pool.variables(&[ty]).iter().all(|variable| typer.pool.row_variables(&[ty]).contains(variable))
        };
        let outcome = if from.is_some() || is_ground(self, source.ty) && is_ground(self, target) {
            self.pool.subtype(source.ty, target)
        } else {
            let enlarged = self.pool.enlarge(target);
            self.pool.try_unify(source.ty, enlarged).or_else(|clash| {
                if self.pool.is_var(source.ty) { Err(clash) } else { self.pool.subtype(source.ty, target) }
            })
        };
        if let Err(clash) = outcome {
            let mut printer = Printer::new(&mut self.pool, &[source.ty, target]);
            printer.all_rows = matches!(clash.fault, Fault::Effect(_));
            let shown = [printer.ty(source.ty), printer.ty(target)];
            let mut error =
                Diagnostic::error(format!("`{}` is not a subtype of `{}`", shown[0], shown[1])).at(span, "");
            error.notes.extend(crate::typing::errors::report::explain(&mut printer, clash, &shown));
            self.report(error);
        }
        (checked, target)
    }

    fn extension_slot(&mut self, name: &ast::LongName, span: Span, expected: Expected) -> Expr {
        let unknown = self.pool.var();
        match self.find_constructor(name, unknown) {
            Some(FoundConstructor::Extension(path, _)) => {
                let kind = ExprKind::Slot(self.slot(path));
                return self.found(kind, self.pool.predefined.extension_constructor, span, expected);
            }
            Some(_) => {
                self.error(name.span, format!("`{}` is not an exception or an extension constructor", name.ident))
            }
            None => {}
        }
        self.faulty(span, expected)
    }
}

/// Whether the expression is the constant constructor of this name.
pub fn is_constant(expr: &Expr, name: &str) -> bool {
    let ExprKind::Construct(Constructor::Variant(layout, index), _) = &expr.kind else { return false };
    layout.constructors[*index].name.as_str() == name
}

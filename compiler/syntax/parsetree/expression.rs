//! Expressions, functions and bindings.

use super::*;

const TUPLE: Option<u8> = Some(7);
const CONSTRUCT: Option<u8> = Some(8);
const SEQUENCE: Option<u8> = Some(15);

/// The items of `a :: b :: []`. If the chain ends otherwise, they are followed by its end.
fn list_items(mut rest: Value) -> (Vec<Value>, Option<Value>) {
    let is_named = |kind: Value, name: &str| {
        kind.tag() == CONSTRUCT && {
            let path = kind.field(0).field(0);
            path.tag() == Some(0) && path.field(0).bytes() == name.as_bytes()
        }
    };
    let mut items = Vec::new();
    loop {
        let kind = rest.field(0);
        let argument = is_named(kind, "::").then(|| kind.field(1).option()).flatten().map(|pair| pair.field(0));
        let parts: Vec<_> =
            argument.iter().filter(|pair| pair.tag() == TUPLE).flat_map(|pair| pair.field(0).list()).collect();
        let [item, tail] = parts[..] else {
            return (items, (!is_named(kind, "[]") || kind.field(1).option().is_some()).then_some(rest));
        };
        items.push(item);
        rest = tail;
    }
}

impl Reader {
    pub fn boxed_expr(&mut self, written: Value) -> Box<Expr> {
        Box::new(self.expr(written))
    }

    pub fn expr(&mut self, written: Value) -> Expr {
        let [_, location, _, attributes] = written.fields();
        let span = self.span(location);
        Expr { kind: deeper(|| self.expr_kind(written)), span, attributes: self.attributes(attributes) }
    }

    fn expr_kind(&mut self, written: Value) -> ExprKind {
        let kind = written.field(0);
        let part = |index| kind.field(index);
        match kind.tag() {
            None => ExprKind::Unreachable,
            Some(0) => ExprKind::Ident(self.long_name(part(0))),
            Some(1) => ExprKind::Constant(constant(part(0))),
            Some(2) => ExprKind::Let {
                recursive: part(0).int() == 1,
                bindings: self.all(part(1), Reader::binding),
                body: self.boxed_expr(part(2)),
            },
            Some(3) => ExprKind::Function(Box::new(self.function(kind))),
            Some(4) => ExprKind::Apply(self.boxed_expr(part(0)), self.all(part(1), Reader::argument)),
            Some(5) => ExprKind::Match(self.boxed_expr(part(0)), self.all(part(1), Reader::case)),
            Some(6) => ExprKind::Try(self.boxed_expr(part(0)), self.all(part(1), Reader::case)),
            TUPLE => ExprKind::Tuple(self.all(part(0), Reader::expr)),
            CONSTRUCT => self.construction(written),
            Some(9) => ExprKind::Variant(symbol(part(0)), self.maybe(part(1), Reader::boxed_expr)),
            Some(10) => ExprKind::Record {
                mutable: Vec::new(),
                fields: self.all(part(0), |this, pair| (this.long_name(pair.field(0)), this.expr(pair.field(1)))),
                base: self.maybe(part(1), Reader::boxed_expr),
            },
            Some(11) => ExprKind::Field(self.boxed_expr(part(0)), self.long_name(part(1))),
            Some(12) => ExprKind::SetField(self.boxed_expr(part(0)), self.long_name(part(1)), self.boxed_expr(part(2))),
            Some(13) => ExprKind::Array(self.all(part(0), Reader::expr)),
            Some(14) => ExprKind::If(
                self.boxed_expr(part(0)),
                self.boxed_expr(part(1)),
                self.maybe(part(2), Reader::boxed_expr),
            ),
            SEQUENCE => self.sequence(written),
            Some(16) => ExprKind::While(self.boxed_expr(part(0)), self.boxed_expr(part(1))),
            Some(17) => ExprKind::For {
                index: self.boxed_pattern(part(0)),
                from: self.boxed_expr(part(1)),
                to: self.boxed_expr(part(2)),
                upward: part(3).int() == 0,
                accumulator: None,
                body: self.boxed_expr(part(4)),
            },
            Some(18) => ExprKind::Constraint(self.boxed_expr(part(0)), self.boxed_type(part(1))),
            Some(19) => ExprKind::Coerce(
                self.boxed_expr(part(0)),
                self.maybe(part(1), Reader::boxed_type),
                self.boxed_type(part(2)),
            ),
            Some(20) => ExprKind::Send(self.boxed_expr(part(0)), self.name(part(1))),
            Some(21) => ExprKind::New(self.long_name(part(0))),
            Some(22) => ExprKind::Assign(self.name(part(0)), self.boxed_expr(part(1))),
            Some(23) => {
                ExprKind::Override(self.all(part(0), |this, pair| (this.name(pair.field(0)), this.expr(pair.field(1)))))
            }
            Some(28) => ExprKind::Unsupported(unsupported("polymorphic annotations outside a method")),
            Some(29) => ExprKind::Object(Box::new(self.class_body(part(0)))),
            Some(24) => {
                ExprKind::LetModule(self.module_name(part(0)), self.boxed_module(part(1)), self.boxed_expr(part(2)))
            }
            Some(25) => ExprKind::LetException(Box::new(self.extension_constructor(part(0))), self.boxed_expr(part(1))),
            Some(26) => ExprKind::Assert(self.boxed_expr(part(0))),
            Some(27) => ExprKind::Lazy(self.boxed_expr(part(0))),
            Some(30) => self.with_new_type(part(0), part(1)),
            Some(31) => ExprKind::Pack(self.boxed_module(part(0))),
            Some(32) => {
                ExprKind::Open(Box::new(Open { module: self.module_expr(part(0).field(0)) }), self.boxed_expr(part(1)))
            }
            Some(33) => {
                let [first, others, body] = part(0).fields();
                let bindings = [first].into_iter().chain(others.list()).map(|binding| self.operator_binding(binding));
                ExprKind::LetOperator(bindings.collect(), self.boxed_expr(body))
            }
            Some(_) => self.extension_node(part(0)),
        }
    }

    pub fn argument(&mut self, pair: Value) -> (Label, Expr) {
        (label(pair.field(0)), self.expr(pair.field(1)))
    }

    /// A chain of `::` is read at once, so that its length costs no more than once.
    fn construction(&mut self, written: Value) -> ExprKind {
        let [name, argument] = written.field(0).fields();
        let (items, end) = list_items(written);
        if items.is_empty() {
            return ExprKind::Construct(self.long_name(name), self.maybe(argument, Reader::boxed_expr));
        }
        let items: Vec<Expr> = items.into_iter().map(|item| self.expr(item)).collect();
        let Some(end) = end else { return ExprKind::List(items) };
        let mut rest = self.expr(end);
        for item in items.into_iter().rev() {
            let span = item.span.to(rest.span);
            let node = |kind| Expr { kind, span, attributes: Vec::new() };
            rest = node(ExprKind::Construct(
                self.long_name(name),
                Some(Box::new(node(ExprKind::Tuple(vec![item, rest])))),
            ));
        }
        rest.kind
    }

    fn sequence(&mut self, mut rest: Value) -> ExprKind {
        let mut steps = Vec::new();
        while rest.field(0).tag() == SEQUENCE {
            steps.push(self.expr(rest.field(0).field(0)));
            rest = rest.field(0).field(1);
        }
        steps.push(self.expr(rest));
        ExprKind::Sequence(steps)
    }

    fn extension_node(&mut self, node: Value) -> ExprKind {
        let is_builtin =
            matches!(node.field(0).field(0).bytes(), b"extension_constructor" | b"ocaml.extension_constructor");
        match lone_expression(node.field(1)).map(|payload| payload.field(0)) {
            Some(kind) if is_builtin && kind.tag() == CONSTRUCT => {
                ExprKind::ExtensionConstructor(self.long_name(kind.field(0)))
            }
            _ => ExprKind::Unsupported(extension(node)),
        }
    }

    /// `fun (type a) -> body`, which is one function with `body` if that is one.
    fn with_new_type(&mut self, name: Value, body: Value) -> ExprKind {
        let parameter = Parameter::NewType(self.name(name));
        match self.expr(body) {
            Expr { kind: ExprKind::Function(mut function), attributes, .. } if attributes.is_empty() => {
                function.parameters.insert(0, parameter);
                ExprKind::Function(function)
            }
            body => {
                let body = FunctionBody::Expr(body);
                ExprKind::Function(Box::new(Function { parameters: vec![parameter], result: None, body }))
            }
        }
    }

    fn function(&mut self, kind: Value) -> Function {
        let [parameters, result, body] = kind.fields();
        let parameters = self.all(parameters, |this, parameter| {
            let [location, kind] = parameter.fields();
            if kind.tag() == Some(1) {
                return Parameter::NewType(this.name(kind.field(0)));
            }
            let (default, pattern) = (this.maybe(kind.field(1), Reader::boxed_expr), this.pattern(kind.field(2)));
            Parameter::Value { label: label(kind.field(0)), default, pattern, span: this.span(location) }
        });
        let result = self.maybe(result, |this, stated| match stated.tag() {
            Some(0) => TypeConstraint::Type(this.core_type(stated.field(0))),
            _ => {
                TypeConstraint::Coerce(this.maybe(stated.field(0), Reader::core_type), this.core_type(stated.field(1)))
            }
        });
        let body = match body.tag() {
            Some(0) => FunctionBody::Expr(self.expr(body.field(0))),
            _ => FunctionBody::Cases(self.all(body.field(0), Reader::case), self.span(body.field(1))),
        };
        Function { parameters, result, body }
    }

    fn case(&mut self, case: Value) -> Case {
        let [pattern, guard, body] = case.fields();
        Case { pattern: self.pattern(pattern), guard: self.maybe(guard, Reader::expr), body: self.expr(body) }
    }

    fn operator_binding(&mut self, binding: Value) -> OperatorBinding {
        let [operator, pattern, value] = binding.fields();
        OperatorBinding { operator: self.name(operator), pattern: self.pattern(pattern), value: self.expr(value) }
    }

    pub fn binding(&mut self, binding: Value) -> Binding {
        let [pattern, value, stated, attributes, location] = binding.fields();
        let (span, mut pattern) = (self.span(location), self.pattern(pattern));
        let mut constraint = self.maybe(stated, |this, stated| match stated.tag() {
            Some(0) => BindingConstraint::Type {
                abstract_types: this.all(stated.field(0), Reader::name),
                annotation: this.core_type(stated.field(1)),
            },
            _ => BindingConstraint::Coerce(
                this.maybe(stated.field(0), Reader::core_type),
                this.core_type(stated.field(1)),
            ),
        });
        // Older trees, and those made from typed ones, have `let x : 'a. t` as a pattern.
        match pattern.kind {
            PatternKind::Constraint(inner, annotation)
                if constraint.is_none() && matches!(annotation.kind, TypeKind::Poly(..)) =>
            {
                pattern = *inner;
                constraint = Some(BindingConstraint::Type { abstract_types: Vec::new(), annotation: *annotation });
            }
            _ => {}
        }
        let (value, attributes) = (self.expr(value), self.attributes(attributes));
        Binding { pattern, constraint, predicates: Vec::new(), value, span, attributes }
    }
}

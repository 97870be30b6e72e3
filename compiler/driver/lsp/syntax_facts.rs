//! What the server reads off a unit's syntax tree, besides its outline.

use crate::driver::load::Unit;
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::visit::{self, Visit};
use crate::typing::editor::{Mention, Shared};

#[derive(Default)]
pub struct SyntaxFacts {
    /// The items with a syntax error, and whether each is in a signature.
    pub faulty: Vec<(Span, bool)>,
    /// Those of them after which the compiler would check nothing.
    pub halts: Vec<Span>,
    /// The methods, instance variables and row fields that are named where the checker looks nothing up.
    pub shared: Vec<Mention>,
    /// The variables that a `let`, a `fun` or a loop binds with no annotation.
    pub unannotated: Vec<Span>,
    /// The variables of the patterns inside expressions.
    locals: Vec<Span>,
    /// The walk is inside an expression, and in no module there.
    in_expression: bool,
}

impl SyntaxFacts {
    pub fn of(unit: &Unit) -> SyntaxFacts {
        let mut facts = SyntaxFacts::default();
        facts.signature(unit.interface.as_deref().unwrap_or_default());
        facts.structure(unit.implementation.as_deref().unwrap_or_default());
        facts
    }

    /// Whether the name that is declared here is one that no other unit can see.
    pub fn is_local(&self, name: Span) -> bool {
        self.locals.contains(&name)
    }

    fn fault(&mut self, faulty: &Faulty, span: Span, in_signature: bool) {
        self.faulty.push((span, in_signature));
        self.halts.extend(matches!(faulty, Faulty::Anything).then_some(span));
    }

    fn declare(&mut self, kind: Shared, name: Name) {
        self.shared.push(Mention::shared(kind, name, true));
    }

    fn members(&mut self, body: &ClassBody) {
        for field in &body.fields {
            match field.kind {
                ClassFieldKind::Method { name, .. } => self.declare(Shared::Method, name),
                ClassFieldKind::Variable { name, .. } => self.declare(Shared::InstanceVariable, name),
                _ => {}
            }
        }
    }

    fn variables(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Var(name) => self.unannotated.push(name.span),
            PatternKind::Tuple(parts) => {
                for part in parts {
                    crate::source::deeper(|| self.variables(part));
                }
            }
            _ => {}
        }
    }

    fn bindings(&mut self, bindings: &[Binding]) {
        for binding in bindings.iter().filter(|binding| binding.constraint.is_none()) {
            let is_stated = matches!(&binding.value.kind, ExprKind::Function(function) if function.result.is_some());
            if !is_stated {
                self.variables(&binding.pattern);
            }
        }
    }
}

impl Visit for SyntaxFacts {
    fn core_type(&mut self, annotation: &Type) {
        match &annotation.kind {
            TypeKind::Record { fields, .. } => {
                self.shared.extend(fields.iter().map(|field| Mention::shared(Shared::RowField, field.name, true)));
            }
            TypeKind::Object { fields, .. } => {
                for field in fields {
                    if let ObjectField::Method(name, _) = field {
                        self.declare(Shared::Method, *name);
                    }
                }
            }
            _ => {}
        }
        visit::walk_type(self, annotation);
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Object(body) => self.members(body),
            ExprKind::Override(fields) => {
                self.shared
                    .extend(fields.iter().map(|(name, _)| Mention::shared(Shared::InstanceVariable, *name, false)));
            }
            ExprKind::Let { bindings, .. } => self.bindings(bindings),
            ExprKind::LetMutable { name, annotation: None, .. } => self.unannotated.push(name.span),
            ExprKind::LetOperator(bindings, _) => {
                for binding in bindings {
                    self.variables(&binding.pattern);
                }
            }
            ExprKind::ForIn(repeat) => self.variables(&repeat.element),
            // The function of `let f x = ...` starts at its first parameter, and the type of `f` covers those.
            ExprKind::Function(function) => {
                let starts_here =
                    |first: &Parameter| matches!(first, Parameter::Value { span, .. } if span.start == expr.span.start);
                for parameter in
                    function.parameters.iter().filter(|_| !function.parameters.first().is_some_and(starts_here))
                {
                    if let Parameter::Value { pattern, .. } = parameter {
                        self.variables(pattern);
                    }
                }
            }
            _ => {}
        }
        let outer = std::mem::replace(&mut self.in_expression, true);
        visit::walk_expr(self, expr);
        self.in_expression = outer;
    }

    fn pattern(&mut self, pattern: &Pattern) {
        if let (PatternKind::Var(name), true) = (&pattern.kind, self.in_expression) {
            self.locals.push(name.span);
        }
        visit::walk_pattern(self, pattern);
    }

    fn class_expr(&mut self, class: &ClassExpr) {
        if let ClassExprKind::Body(body) = &class.kind {
            self.members(body);
        }
        visit::walk_class_expr(self, class);
    }

    fn class_type(&mut self, class: &ClassType) {
        if let ClassTypeKind::Signature(_, specifications) = &class.kind {
            for specification in specifications {
                match specification {
                    ClassSpecification::Method { name, .. } => self.declare(Shared::Method, *name),
                    ClassSpecification::Variable { name, .. } => self.declare(Shared::InstanceVariable, *name),
                    _ => {}
                }
            }
        }
        visit::walk_class_type(self, class);
    }

    fn structure(&mut self, items: &[StructureItem]) {
        let outer = std::mem::take(&mut self.in_expression);
        for item in items {
            match &item.kind {
                StructureItemKind::Faulty(faulty) => self.fault(faulty, item.span, false),
                StructureItemKind::Let { bindings, .. } => self.bindings(bindings),
                _ => {}
            }
            visit::walk_structure_item(self, item);
        }
        self.in_expression = outer;
    }

    fn signature(&mut self, items: &[SignatureItem]) {
        for item in items {
            if let SignatureItemKind::Faulty(faulty) = &item.kind {
                self.fault(faulty, item.span, true);
            }
            visit::walk_signature_item(self, item);
        }
    }
}

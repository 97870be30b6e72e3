//! The names of values that some code takes from outside itself.

use super::ast::*;
use super::visit::{self, Visit};
use crate::source::{Symbol, deeper};

pub struct Mention {
    pub name: Name,
    /// It is inside a function or a `lazy`.
    pub is_put_off: bool,
    /// The modules that the code has opened around it, the outermost first. One of them may have the name.
    pub opened: Vec<LongName>,
}

#[derive(Default)]
pub struct Free {
    pub mentions: Vec<Mention>,
    /// The variables in scope, and so after a pattern its own.
    pub bound: Vec<Name>,
    opened: Vec<LongName>,
    is_put_off: bool,
}

impl Free {
    fn scoped(&mut self, walk: impl FnOnce(&mut Free)) {
        let outer = (self.bound.len(), self.opened.len(), self.is_put_off);
        walk(self);
        self.bound.truncate(outer.0);
        self.opened.truncate(outer.1);
        self.is_put_off = outer.2;
    }

    fn mention(&mut self, name: Name) {
        if !self.binds(name.text) {
            self.mentions.push(Mention { name, is_put_off: self.is_put_off, opened: self.opened.clone() });
        }
    }

    fn binds(&self, name: Symbol) -> bool {
        self.bound.iter().rev().any(|bound| bound.text == name)
    }

    fn open(&mut self, module: &ModuleExpr) {
        match &module.kind {
            ModuleExprKind::Ident(path) => self.opened.push(path.clone()),
            ModuleExprKind::Structure(items) => self.items(items),
            _ => self.module_expr(module),
        }
    }

    fn bind_recursively(&mut self, bindings: &[Binding]) {
        for binding in bindings {
            self.pattern(&binding.pattern);
        }
    }

    fn bind_variables(&mut self, body: &ClassBody) {
        for field in &body.fields {
            match &field.kind {
                ClassFieldKind::Variable { name, .. } | ClassFieldKind::Inherit(_, Some(name)) => {
                    self.bound.push(*name)
                }
                _ => {}
            }
        }
    }

    fn items(&mut self, items: &[StructureItem]) {
        for item in items {
            match &item.kind {
                StructureItemKind::Open(Open { module }) | StructureItemKind::Include(module) => self.open(module),
                StructureItemKind::External(value) => self.bound.push(value.name),
                // The name of a method is not bound by its definition.
                StructureItemKind::Instances(all) => {
                    for method in all.iter().flat_map(|instance| &instance.methods) {
                        self.expr(&method.value);
                    }
                }
                kind => {
                    if let StructureItemKind::Let { recursive: true, bindings } = kind {
                        self.bind_recursively(bindings);
                    }
                    visit::walk_structure_item(self, item);
                }
            }
        }
    }
}

impl Visit for Free {
    fn pattern(&mut self, pattern: &Pattern) {
        if let PatternKind::Var(name) | PatternKind::Alias(_, name) = pattern.kind {
            self.bound.push(name);
        }
        visit::walk_pattern(self, pattern);
    }

    fn case(&mut self, case: &Case) {
        self.scoped(|this| visit::walk_case(this, case));
    }

    fn structure(&mut self, items: &[StructureItem]) {
        self.scoped(|this| this.items(items));
    }

    fn class_expr(&mut self, class: &ClassExpr) {
        self.scoped(|this| {
            match &class.kind {
                ClassExprKind::Body(body) => this.bind_variables(body),
                ClassExprKind::Let { recursive: true, bindings, .. } => this.bind_recursively(bindings),
                ClassExprKind::Open(module, _) => this.opened.push(module.clone()),
                _ => {}
            }
            visit::walk_class_expr(this, class);
        });
    }

    fn expr(&mut self, expr: &Expr) {
        self.scoped(|this| {
            match &expr.kind {
                ExprKind::Ident(LongName { ident: LongIdent::Ident(text), span }) => {
                    this.mention(Name { text: *text, span: *span })
                }
                ExprKind::LetOperator(all, _) => {
                    for binding in all {
                        this.mention(binding.operator);
                    }
                }
                ExprKind::Function(_) | ExprKind::Lazy(_) => this.is_put_off = true,
                ExprKind::Let { recursive: true, bindings, .. } => this.bind_recursively(bindings),
                ExprKind::Object(body) => this.bind_variables(body),
                ExprKind::LetMutable { name, value, body, .. } => {
                    return deeper(|| {
                        this.expr(value);
                        this.bound.push(*name);
                        this.expr(body);
                    });
                }
                ExprKind::For { index, from, to, accumulator, body, .. } => {
                    for part in [&**from, to].into_iter().chain(accumulator.as_deref().map(|(_, initial)| initial)) {
                        this.expr(part);
                    }
                    for pattern in [&**index].into_iter().chain(accumulator.as_deref().map(|(pattern, _)| pattern)) {
                        this.pattern(pattern);
                    }
                    return deeper(|| this.expr(body));
                }
                ExprKind::Open(open, body) => {
                    this.open(&open.module);
                    return deeper(|| this.expr(body));
                }
                _ => {}
            }
            visit::walk_expr(this, expr);
        });
    }
}

//! Which expressions are values, for the value restriction.

use super::expr::is_constant;
use crate::types::Variance;
use crate::typing::prelude::*;

impl Typer {
    /// Whether evaluating the expression surely makes no mutable state that its result could hold.
    pub fn is_value(&self, expr: &Expr) -> bool {
        let all = |parts: &[Expr]| parts.iter().all(|part| self.is_value(part));
        let optional = |part: &Option<Box<Expr>>| part.as_ref().is_none_or(|part| self.is_value(part));
        deeper(|| match &expr.kind {
            ExprKind::Var(_, dictionaries) => !self.computed_uses.contains_key(&dictionaries.0),
            ExprKind::Abstract(_, body) => self.is_value(body),
            ExprKind::Primitive(_)
            | ExprKind::Method(..)
            | ExprKind::Operation(..)
            | ExprKind::Constant(_)
            | ExprKind::Format(_)
            | ExprKind::Function(_)
            | ExprKind::ReadMutable(_)
            | ExprKind::Slot(_)
            | ExprKind::Unreachable => true,
            ExprKind::Let(bindings, body) => self.binds_values(bindings) && self.is_value(body),
            ExprKind::Apply(function, arguments) => {
                let raises = match &function.kind {
                    ExprKind::Primitive(primitive) => {
                        matches!(primitive.name.as_str(), "%raise" | "%reraise" | "%raise_notrace")
                    }
                    _ => false,
                };
                let is_value = |argument: &Argument| {
                    if let Argument::Given(given) = argument { self.is_value(given) } else { true }
                };
                (raises && arguments.len() == 1 || matches!(arguments[..], [Argument::Omitted(_), ..]))
                    && self.is_value(function)
                    && arguments.iter().all(is_value)
            }
            ExprKind::Match(handler) => {
                let is_value = |case: &MatchCase| {
                    case.exception.is_none() && all(case.guard.as_slice()) && self.is_value(&case.body)
                };
                let has_no_handler = !handler.is_try && handler.effects.is_empty() && handler.operations.is_empty();
                has_no_handler && self.is_value(&handler.scrutinee) && handler.cases.iter().all(is_value)
            }
            ExprKind::Tuple(parts) | ExprKind::Construct(_, parts) | ExprKind::List(parts) => all(parts),
            ExprKind::Variant(_, argument) => optional(argument),
            ExprKind::Record { layout, fields, base } => {
                let is_value = |(value, field): (&Option<Expr>, &FieldLayout)| {
                    value.as_ref().is_none_or(|value| !field.mutable && self.is_value(value))
                };
                fields.iter().zip(&layout.fields).all(is_value) && optional(base)
            }
            ExprKind::Field(record, _) | ExprKind::RowField(record, _) | ExprKind::Lazy(record) => {
                self.is_value(record)
            }
            ExprKind::Array(elements) => elements.is_empty(),
            ExprKind::If(_, yes, no) => self.is_value(yes) && optional(no),
            ExprKind::Sequence(steps) => all(steps.last().map(std::slice::from_ref).unwrap_or_default()),
            ExprKind::LetItem(item, body) => self.is_value_item(item) && self.is_value(body),
            ExprKind::Assert(condition) => is_constant(condition, "false") || self.is_value(condition),
            ExprKind::Pack(module) => self.is_value_module(module),
            ExprKind::Object(object) => self.is_value_object(object, expr.ty),
            _ => false,
        })
    }

    /// Whether it only applies methods to values, as `of_int 0` does, so that another name may evaluate it again.
    pub fn is_formula(&self, expr: &Expr) -> bool {
        let is_formula = |argument: &Argument| matches!(argument, Argument::Given(given) if self.is_formula(given));
        deeper(|| match &expr.kind {
            ExprKind::Var(_, dictionaries) => self.computed_uses.get(&dictionaries.0) != Some(&false),
            ExprKind::Abstract(_, body) => self.is_formula(body),
            ExprKind::Apply(function, arguments) if matches!(function.kind, ExprKind::Method(..)) => {
                arguments.iter().all(is_formula)
            }
            ExprKind::Tuple(parts) | ExprKind::Construct(_, parts) | ExprKind::List(parts) => {
                parts.iter().all(|part| self.is_formula(part))
            }
            ExprKind::Method(..) | ExprKind::Primitive(_) | ExprKind::Constant(_) | ExprKind::Function(_) => true,
            _ => false,
        })
    }

    /// Whether what is not a value, and is evaluated once for each choice of dictionaries for the predicates, may have
    /// this type with its rigid variables.
    pub fn may_share(&mut self, ty: TypeId, predicates: &[Predicate]) -> bool {
        let classes = predicates.iter().filter(|predicate| matches!(predicate.requirement, Requirement::Class(_)));
        let chosen: Vec<_> =
            classes.flat_map(|predicate| &predicate.arguments).map(|ty| (*ty, Variance::COVARIANT)).collect();
        let chosen = self.pool.occurrences(&chosen);
        let occurrences = self.pool.occurrences(&[(ty, Variance::COVARIANT)]);
        let is_quantified = |ty| {
            let is_universal = matches!(self.pool.node(ty), Node::Rigid(rigid) if rigid.kind == RigidKind::Universal);
            is_universal && self.pool.level_of(ty) > self.pool.level
        };
        occurrences.iter().all(|(ty, variance)| !variance.negative || chosen.contains_key(ty) || !is_quantified(*ty))
    }

    fn is_value_object(&self, object: &ObjectExpr, ty: TypeId) -> bool {
        let is_value = |member: &ClassMember| match member {
            ClassMember::Parent(_) => false,
            ClassMember::Variable(_, value) => self.is_value(value),
            ClassMember::Method(..) | ClassMember::Initializer(_) => true,
        };
        match object {
            ObjectExpr::Immediate(body, _) => {
                body.variables.iter().all(|variable| !variable.mutable) && body.members.iter().all(is_value)
            }
            ObjectExpr::New(_) => matches!(self.pool.node(ty), Node::Arrow(..)),
            ObjectExpr::Variable(..) => true,
            _ => false,
        }
    }

    fn binds_values(&self, bindings: &Bindings) -> bool {
        bindings.bindings.iter().all(|binding| self.is_value(&binding.value))
    }

    fn is_value_item(&self, item: &Item) -> bool {
        match item {
            Item::Eval(_) | Item::Instances(_) => true,
            Item::Let(bindings) => self.binds_values(bindings),
            Item::Extension(_, slot) => slot.is_some(),
            Item::Classes(_) => false,
            Item::Module(_, module) | Item::Include(module, _) => self.is_value_module(module),
            Item::RecursiveModules(modules) => modules.iter().all(|binding| self.is_value_module(&binding.module)),
        }
    }

    fn is_value_module(&self, module: &Module) -> bool {
        match &module.kind {
            ModuleKind::Access(_) | ModuleKind::Functor(..) => true,
            ModuleKind::Structure(structure) => structure.items.iter().all(|item| self.is_value_item(item)),
            ModuleKind::Coerce(inner, _) => self.is_value_module(inner),
            ModuleKind::Unpack(packed) => self.is_value(packed),
            ModuleKind::Apply(..) => false,
        }
    }
}

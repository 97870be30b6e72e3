//! `let` and `let rec`.
//!
//! Below the level `L` of the `let`, patterns and definitions are at `L + 1`, and a definition whose annotation
//! quantifies variables at `L + 2`, where those variables are rigid.

use super::function::{apply_attributes, syntactic_arity};
use crate::typing::errors::hint::Defining;
use crate::typing::matching::pattern::{Bound, PatternVariable};
use crate::typing::prelude::*;
use crate::typing::type_classes::quantify::Member as GroupMember;

/// An annotation `'a. t` or `type a. t`, with its variables rigid.
struct Scheme {
    universals: Vec<TypeId>,
    type_names: Vec<ast::Name>,
    /// Those of `'a.`.
    variable_names: Vec<ast::Name>,
    predicates: Vec<Predicate>,
}

/// A binding whose pattern is checked.
struct Head {
    pattern: Pattern,
    expected: Expected,
    scheme: Option<Scheme>,
}

fn contains(pattern: &ast::Pattern, is_wanted: fn(&ast::PatternKind) -> bool) -> bool {
    use ast::PatternKind::*;
    let within = |inner: &ast::Pattern| deeper(|| contains(inner, is_wanted));
    is_wanted(&pattern.kind)
        || match &pattern.kind {
            Alias(inner, _) | Constraint(inner, _) | Lazy(inner) | Open(_, inner) | Variant(_, Some(inner)) => {
                within(inner)
            }
            Tuple(parts) | Array(parts) | Or(parts) => parts.iter().any(within),
            Record { fields, .. } => fields.iter().any(|(_, inner)| within(inner)),
            _ => false,
        }
}

fn names_constructor(pattern: &ast::Pattern) -> bool {
    contains(pattern, |kind| match kind {
        ast::PatternKind::Construct { name, .. } => name.ident.last().as_str() != "()",
        other => matches!(other, ast::PatternKind::List(_)),
    })
}

/// Whether the pattern may have existential types, equations or modules, which need the scope of a case.
fn needs_scope(pattern: &ast::Pattern) -> bool {
    names_constructor(pattern) || contains(pattern, |kind| matches!(kind, ast::PatternKind::Unpack(_)))
}

pub fn bound_name(pattern: &ast::Pattern) -> Option<ast::Name> {
    match &pattern.kind {
        ast::PatternKind::Var(name) => Some(*name),
        ast::PatternKind::Constraint(inner, _) => bound_name(inner),
        _ => None,
    }
}

fn quantifies(binding: &ast::Binding) -> bool {
    matches!(&binding.constraint, Some(ast::BindingConstraint::Type { abstract_types, annotation })
        if !abstract_types.is_empty() || matches!(annotation.kind, ast::TypeKind::Poly(..)))
}

pub fn abstracted(parameters: Vec<VarId>, body: Expr) -> Expr {
    let (ty, span) = (body.ty, body.span);
    if parameters.is_empty() { body } else { Expr { kind: ExprKind::Abstract(parameters, Box::new(body)), ty, span } }
}

impl Typer {
    pub fn local_let(
        &mut self,
        recursive: bool,
        bindings: &[ast::Binding],
        body: &ast::Expr,
        expected: Expected,
    ) -> ExprKind {
        if let (false, [only]) = (recursive, bindings)
            && needs_scope(&only.pattern)
            && only.predicates.is_empty()
            && !quantifies(only)
            && (names_constructor(&only.pattern) || !matches!(only.value.kind, ast::ExprKind::Record { .. }))
            && !matches!(only.constraint, Some(ast::BindingConstraint::Coerce(..)))
        {
            let stated = match &only.constraint {
                Some(ast::BindingConstraint::Type { annotation, .. }) => Some(Expected::annotated(
                    self.at_pattern_level(|typer, _| typer.annotation(annotation)),
                    annotation.span,
                )),
                _ if names_constructor(&only.pattern) => None,
                _ => Some(Expected::annotated(
                    self.at_pattern_level(|typer, _| typer.stated_by(&only.pattern)),
                    only.pattern.span,
                )),
            };
            let value = self.scrutinee(&only.value, stated);
            let reason = Reason::At(value.span, "expected because this is what is matched");
            let (pattern, bound) = self.lone_pattern(&only.pattern, Expected { ty: value.ty, reason });
            let body = self.under(&bound, |typer| typer.expr(body, expected));
            return ExprKind::Let(
                Bindings {
                    recursive,
                    bindings: vec![Binding {
                        pattern,
                        value,
                        span: only.span,
                        has_attributes: !only.attributes.is_empty(),
                    }],
                },
                Box::new(body),
            );
        }
        let level = self.pool.level;
        let module_scope = bindings.iter().any(|binding| needs_scope(&binding.pattern)).then_some(level + 1);
        self.pool.level = module_scope.unwrap_or(level);
        let kind = self.scoped(|typer| {
            let (bindings, _) = typer.bindings(recursive, bindings, module_scope);
            ExprKind::Let(bindings, Box::new(typer.expr(body, expected)))
        });
        self.pool.level = level;
        kind
    }

    /// As much of a pattern's type as its annotations state. Their errors are left for when the pattern is checked.
    fn stated_by(&mut self, pattern: &ast::Pattern) -> TypeId {
        deeper(|| match &pattern.kind {
            ast::PatternKind::Constraint(_, annotation) => {
                let reported = self.diagnostics.len();
                let ty = self.annotation(annotation);
                self.diagnostics.truncate(reported);
                ty
            }
            ast::PatternKind::Alias(inner, _) => self.stated_by(inner),
            ast::PatternKind::Lazy(inner) => {
                let content = self.stated_by(inner);
                self.pool.constr(self.pool.predefined.lazy, vec![content])
            }
            ast::PatternKind::Array(parts) if let [first, ..] = &parts[..] => {
                let element = self.stated_by(first);
                self.pool.constr(self.pool.predefined.array, vec![element])
            }
            ast::PatternKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.stated_by(part)).collect();
                self.pool.tuple(parts)
            }
            ast::PatternKind::Open(module, inner) => self.scoped(|typer| {
                typer.open_name(module);
                typer.stated_by(inner)
            }),
            _ => self.pool.var(),
        })
    }

    /// Checks the definitions, and binds their variables.
    pub fn bindings<'w>(
        &mut self,
        recursive: bool,
        written: &'w [ast::Binding],
        module_scope: Option<u32>,
    ) -> (Bindings, Vec<SignatureItem>) {
        let mut bound = Bound::new(None);
        bound.module_scope = module_scope;
        let uses = self.recursive_uses.len();
        self.pool.level += 1;
        let heads: Vec<_> = written
            .iter()
            .map(|binding| self.in_its_place(binding, |typer| typer.head(binding, recursive, &mut bound)))
            .collect();
        if bound.has_tags {
            for head in &heads {
                self.settle_tags(&[&head.pattern]);
            }
        }
        let (mut group, mut unreliable) = (Vec::new(), Vec::new());
        let mut values: Vec<_> = self.scoped(|typer| {
            let defining = typer.defining.len();
            if recursive {
                for (binding, head) in written.iter().zip(&heads) {
                    typer.bind_recursively(binding, head);
                }
            } else {
                typer.defining.extend(written.iter().filter_map(Defining::of));
            }
            let check = |(binding, head): (&'w ast::Binding, &Head)| {
                let (wanted, mismatches) = (typer.solver.mark(), typer.damage.mismatches);
                let value = typer.in_its_place(binding, |typer| typer.definition(binding, head));
                if typer.damage.mismatches > mismatches
                    && binding.constraint.is_none()
                    && let ast::PatternKind::Var(name) = binding.pattern.kind
                {
                    unreliable.push((name.span, &binding.value));
                }
                let is_function = syntactic_arity(&binding.value) > 0;
                let is_alias = matches!(binding.value.kind, ast::ExprKind::Ident(_))
                    && (typer.is_value(&value) || typer.is_formula(&value));
                let binder = if let PatternKind::Var(binder) = head.pattern.kind { Some(binder) } else { None };
                group.push(GroupMember {
                    id: binder.map(|binder| PathId(binder.id.0)),
                    ty: head.pattern.ty,
                    span: binding.value.span,
                    quantifies: binder.is_some()
                        && head.scheme.is_none()
                        && (is_function || is_alias || !binding.predicates.is_empty()),
                    wanted: typer.solver.take_since(wanted),
                    ..GroupMember::default()
                });
                value
            };
            let values = written.iter().zip(&heads).map(check).collect();
            typer.defining.truncate(defining);
            values
        });
        self.pool.level -= 1;
        for ((head, value), binding) in heads.iter().zip(&values).zip(written) {
            match &head.scheme {
                Some(scheme) if !binding.predicates.is_empty() => {
                    for universal in &scheme.universals {
                        self.pool.release(*universal);
                    }
                }
                Some(scheme) => self.release_universals(&scheme.universals, head.pattern.ty, value),
                // With constraints, it is evaluated at each use.
                None if self.is_value(value) || self.stays_constrained(binding, &group) => {}
                None => self.pool.restrict(head.pattern.ty),
            }
            if matches!(binding.pattern.kind, ast::PatternKind::Any) {
                self.warn_if_partial(value);
            }
        }
        self.quantify(&mut group, recursive, uses);
        let mut predicates = FxHashMap::default();
        for (((head, member), value), binding) in heads.iter().zip(&mut group).zip(&values).zip(written) {
            let own = head
                .scheme
                .as_ref()
                .map_or_else(|| std::mem::take(&mut member.predicates), |scheme| scheme.predicates.clone());
            if let (Some(id), [_, ..]) = (member.id, &own[..]) {
                if head.scheme.is_none() && binding.predicates.is_empty() {
                    let is_alias = matches!(binding.value.kind, ast::ExprKind::Ident(_));
                    self.solver.aliases.define(&self.pool, id, &own, is_alias);
                }
                let computed = ValueKind::Computed { is_formula: self.is_formula(value) };
                predicates.insert(id, (own, if self.is_value(value) { ValueKind::Regular } else { computed }));
            }
        }
        values = values.into_iter().zip(group).map(|(value, member)| abstracted(member.parameters, value)).collect();
        let bind = |PatternVariable { binder, ty, is_module }| {
            let id = PathId(binder.id.0);
            if is_module {
                let module = self.unpacked_type(ty, binder.span);
                return self.bind(id, Entry::Module(module));
            }
            let (predicates, kind) = predicates.remove(&id).unwrap_or((Vec::new(), ValueKind::Regular));
            let (ty, predicates) = match unreliable.iter().find(|(name, _)| *name == binder.span) {
                Some((_, definition)) => (self.stated_part(ty, definition), Vec::new()),
                None => (ty, predicates),
            };
            let value = Value { ty, predicates, kind, span: binder.span };
            self.generalize_value(&value);
            self.bind(id, Entry::Value(Rc::new(value)))
        };
        let items = bound.variables.into_iter().map(bind).collect();
        let binding = |((head, value), written): ((Head, Expr), &ast::Binding)| Binding {
            pattern: head.pattern,
            value,
            span: written.span,
            has_attributes: !written.attributes.is_empty(),
        };
        let bindings =
            Bindings { recursive, bindings: heads.into_iter().zip(values).zip(written).map(binding).collect() };
        if recursive {
            self.check_recursion(&bindings);
        }
        (bindings, items)
    }

    /// Whether a binding that lists constraints, and does not quantify, is sure to take a dictionary.
    fn stays_constrained(&mut self, binding: &ast::Binding, group: &[GroupMember]) -> bool {
        let member = group.iter().find(|member| !binding.predicates.is_empty() && member.span == binding.value.span);
        member.is_some_and(|member| member.quantifies && self.constrains_own_variable(member))
    }

    fn head(&mut self, binding: &ast::Binding, recursive: bool, bound: &mut Bound) -> Head {
        let mut scheme = None;
        let expected = match &binding.constraint {
            Some(ast::BindingConstraint::Type { abstract_types, annotation }) if quantifies(binding) => {
                let (ty, stated) = self
                    .deepened(|typer| typer.stated_scheme(abstract_types, annotation, &binding.predicates, recursive));
                scheme = Some(stated);
                Expected::annotated(ty, annotation.span)
            }
            Some(ast::BindingConstraint::Type { annotation, .. }) => {
                Expected::annotated(self.annotation(annotation), annotation.span)
            }
            _ if recursive => Expected::bare(self.approximate(&binding.value)),
            _ => Expected {
                ty: self.pool.var(),
                reason: Reason::At(binding.pattern.span, "expected because of this pattern"),
            },
        };
        let pattern = self.whole_pattern(&binding.pattern, expected, bound);
        if recursive && !matches!(pattern.kind, PatternKind::Var(_)) {
            self.error(pattern.span, "only a variable can be defined by `let rec`");
        }
        Head { pattern, expected, scheme }
    }

    fn stated_scheme(
        &mut self,
        type_names: &[ast::Name],
        annotation: &ast::Type,
        predicates: &[ast::Predicate],
        recursive: bool,
    ) -> (TypeId, Scheme) {
        let (names, body, kind) = match &annotation.kind {
            ast::TypeKind::Poly(names, body) => (&names[..], &**body, RigidKind::Universal),
            _ => (type_names, annotation, RigidKind::Abstract),
        };
        let (universals, (ty, aliases), mut predicates) = self.scoped(|typer| {
            typer.with_quantified(names, |typer, universals| {
                for (name, ty) in type_names.iter().zip(&universals) {
                    typer.bind_type_name(*name, *ty);
                }
                (universals, typer.annotation_with_aliases(body), typer.predicates(predicates))
            })
        });
        let level = self.pool.level;
        for (name, universal) in names.iter().zip(&universals) {
            if self.pool.level_of(*universal) < level || !self.pool.rigidify(*universal, kind, Some(name.text)) {
                self.error(
                    name.span,
                    format!("the variable `{}` cannot be quantified: the type constrains it", name.text),
                );
            }
        }
        self.share_aliases(aliases);
        // What the annotation leaves to inference is not quantified. Only the effects may still mention its variables.
        let mut universals = universals;
        let rows = self.pool.row_variables(&[ty]);
        for variable in self.pool.variables_above(level - 1, &[ty]) {
            let mentions_quantified =
                (recursive || !rows.contains(&variable)) && self.pool.lower(variable, level - 1).is_err();
            if mentions_quantified && recursive {
                self.pool.rigidify(variable, RigidKind::Universal, None);
                universals.push(variable);
            }
        }
        // An open record that only the constraints mention is decided by the types that they depend on.
        for variable in self.pool.variables_above(level - 1, &constrained_types(&predicates)) {
            if matches!(self.pool.node(variable), Node::Record(_)) && !self.pool.variables(&[ty]).contains(&variable) {
                self.pool.rigidify(variable, RigidKind::Universal, None);
                universals.push(variable);
            }
        }
        predicates.extend(self.field_predicates(&universals));
        (
            ty,
            Scheme {
                universals,
                type_names: type_names.to_vec(),
                variable_names: names[type_names.len()..].to_vec(),
                predicates,
            },
        )
    }

    fn bind_recursively(&mut self, binding: &ast::Binding, head: &Head) {
        let PatternKind::Var(binder) = head.pattern.kind else { return };
        if bound_name(&binding.pattern).is_none() && needs_scope(&binding.pattern) {
            let module = self.unpacked_type(head.pattern.ty, binder.span);
            self.bind(PathId(binder.id.0), Entry::Module(module));
            return;
        }
        let kind = ValueKind::Recursive(syntactic_arity(&binding.value));
        let mut value = Value { ty: head.pattern.ty, predicates: Vec::new(), kind, span: binder.span };
        if let Some(scheme) = &head.scheme {
            let level = std::mem::replace(&mut self.pool.level, GENERIC);
            let mut copies = Copies::default();
            value.predicates = scheme.predicates.clone();
            for ty in [&mut value.ty]
                .into_iter()
                .chain(value.predicates.iter_mut().flat_map(|predicate| &mut predicate.arguments))
            {
                *ty = self.pool.copy_from(level + 1, *ty, &mut copies);
            }
            self.pool.level = level;
        }
        self.bind(PathId(binder.id.0), Entry::Value(Rc::new(value)));
    }

    fn definition(&mut self, binding: &ast::Binding, head: &Head) -> Expr {
        let check = |typer: &mut Typer| {
            let mut value = match &binding.constraint {
                Some(ast::BindingConstraint::Coerce(from, to)) => {
                    let (value, ty) = typer.coerced(from.as_ref(), to, binding.value.span, |typer, source| {
                        typer.argument(&binding.value, source)
                    });
                    typer.found(value.kind, ty, value.span, head.expected)
                }
                Some(_) => typer.argument(&binding.value, head.expected),
                None => typer.expr(&binding.value, head.expected),
            };
            if let ExprKind::Function(function) = &mut value.kind {
                apply_attributes(function, &binding.attributes);
            }
            value
        };
        let is_constrained =
            !binding.predicates.is_empty() || head.scheme.as_ref().is_some_and(|scheme| !scheme.predicates.is_empty());
        let check_at_use = |typer: &mut Typer| match syntactic_arity(&binding.value) {
            0 if is_constrained => typer.beyond_loops("a constrained `let`", |typer| {
                typer.purely("a constrained `let` that is not a function", binding.pattern.span, check)
            }),
            _ => check(typer),
        };
        let Some(scheme) = &head.scheme else {
            for written in &binding.predicates {
                if let Some((_, predicate)) = self.predicate(written) {
                    self.want(predicate, written.span);
                }
            }
            return check_at_use(self);
        };
        let stated = Value {
            ty: head.pattern.ty,
            predicates: scheme.predicates.clone(),
            kind: ValueKind::Regular,
            span: binding.pattern.span,
        };
        self.check_unambiguous(&stated);
        let (parameters, value) = self.given(&scheme.predicates, |typer| {
            typer.scoped(|typer| {
                for (name, ty) in scheme.type_names.iter().zip(&scheme.universals) {
                    typer.bind_type_name(*name, *ty);
                }
                if scheme.type_names.is_empty() && typer.is_in_item_scheme() {
                    typer.with_quantified(&scheme.variable_names, |typer, _| typer.with_own_variables(check_at_use))
                } else {
                    check_at_use(typer)
                }
            })
        });
        abstracted(parameters, value)
    }

    /// Makes the rigid variables of an annotation flexible again, and checks that the value restriction allows them.
    pub fn release_universals(&mut self, universals: &[TypeId], ty: TypeId, value: &Expr) {
        for universal in universals {
            self.pool.release(*universal);
        }
        if self.is_value(value) {
            return;
        }
        self.pool.restrict(ty);
        if universals.iter().any(|universal| {
            self.pool.node(*universal).is_flexible() && self.pool.level_of(*universal) <= self.pool.level
        }) {
            let error = Diagnostic::error("this expression is less general than its type says").at(value.span, "");
            self.report(error.note("only a function or a constant can be polymorphic"));
        }
    }
}

//! Patterns.

use crate::types::{Equation, Presence, Tag, keep};
use crate::typing::names::lookup::FoundConstructor;
use crate::typing::prelude::*;

#[derive(Clone, Copy)]
pub struct PatternVariable {
    pub binder: Binder,
    pub ty: TypeId,
    /// From `(module M)`.
    pub is_module: bool,
}

/// What a pattern brings into scope.
#[derive(Default)]
pub struct Bound {
    pub variables: Vec<PatternVariable>,
    pub types: Vec<(ast::Name, TypeId)>,
    pub equations: Vec<Equation>,
    /// The scope of its existential types; `None` where it may have none.
    scope: Option<u32>,
    /// One binder for each name, which all alternatives share.
    binders: FxHashMap<Symbol, Binder>,
    /// The patterns whose type is stated.
    annotated: Vec<Span>,
    pub has_tags: bool,
    /// The scope of the modules that it unpacks; `None` where it may have none.
    pub module_scope: Option<u32>,
}

impl Bound {
    pub fn new(scope: Option<u32>) -> Bound {
        Bound { scope, module_scope: scope, ..Bound::default() }
    }
}

impl Typer {
    pub fn constant_type(&self, constant: &Constant) -> TypeId {
        let known = &self.pool.predefined;
        match constant {
            Constant::Int(_) => known.int,
            Constant::Int32(_) => known.int32,
            Constant::Int64(_) => known.int64,
            Constant::Nativeint(_) => known.nativeint,
            Constant::Float(_) => known.float,
            Constant::Char(_) => known.char,
            Constant::String(_) => known.string,
        }
    }

    /// Checks a whole pattern. Its equations and type names are left in `bound`, and are not in scope.
    pub fn whole_pattern(&mut self, written: &ast::Pattern, expected: Expected, bound: &mut Bound) -> Pattern {
        self.collecting(bound, |typer, bound| typer.pattern(written, expected, bound))
    }

    pub fn collecting<T>(&mut self, bound: &mut Bound, check: impl FnOnce(&mut Typer, &mut Bound) -> T) -> T {
        let equations = self.pool.equation_count();
        let result = self.scoped(|typer| check(typer, bound));
        bound.equations.extend(self.pool.take_equations(equations));
        result
    }

    pub fn pattern_variable(&mut self, name: ast::Name, ty: TypeId, is_module: bool, bound: &mut Bound) -> Binder {
        if let Some(promised) = self.order.take_promised(name.text, name.span) {
            bound.binders.insert(name.text, promised);
        } else if bound.binders.contains_key(&name.text)
            && let Some(first) = bound.variables.iter().find(|variable| variable.binder.name == name.text)
        {
            let error = Diagnostic::error(format!("`{}` is bound twice in this pattern", name.text));
            self.report(error.at(name.span, "").at(first.binder.span, "first here"));
        }
        let scope = if is_module { bound.module_scope.unwrap_or(0) } else { 0 };
        let fresh = || Binder { id: VarId(self.pool.ident(name.text, scope).0), name: name.text, span: name.span };
        let binder = Binder { span: name.span, ..*bound.binders.entry(name.text).or_insert_with(fresh) };
        let (namespace, written) =
            (if is_module { Namespace::Module } else { Namespace::Value }, ast::LongIdent::Ident(name.text));
        if is_module {
            self.pool.set_place(PathId(binder.id.0), bound.binders[&name.text].span);
        }
        self.note_use(namespace, &written, name.span, PathId(binder.id.0), 0);
        self.sight_expected(name.text, ty, false);
        self.sight_name(Namespace::Constructor, &written, name.span);
        bound.variables.push(PatternVariable { binder, ty, is_module });
        binder
    }

    pub fn expect_pattern(&mut self, span: Span, actual: TypeId, expected: Expected) -> bool {
        self.expect_as("pattern", span, actual, expected)
    }

    pub fn pattern(&mut self, written: &ast::Pattern, expected: Expected, bound: &mut Bound) -> Pattern {
        deeper(|| {
            let span = written.span;
            let kind = match &written.kind {
                ast::PatternKind::Constraint(inner, annotation) => {
                    let ty = self.annotation(annotation);
                    self.expect_pattern(span, ty, expected);
                    let pattern = self.pattern(inner, Expected::annotated(ty, annotation.span), bound);
                    bound.annotated.push(pattern.span);
                    return pattern;
                }
                ast::PatternKind::Open(module, inner) => {
                    return self.scoped(|typer| {
                        typer.open_name(module);
                        typer.pattern(inner, expected, bound)
                    });
                }
                ast::PatternKind::List(elements) => return self.list_pattern(elements, span, expected, bound),
                kind => self.pattern_kind(kind, span, expected, bound),
            };
            self.note_type(span, expected.ty);
            Pattern { kind, ty: expected.ty, span }
        })
    }

    fn pattern_kind(
        &mut self,
        kind: &ast::PatternKind,
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> PatternKind {
        match kind {
            ast::PatternKind::Any => PatternKind::Any,
            ast::PatternKind::Var(name) => PatternKind::Var(self.pattern_variable(*name, expected.ty, false, bound)),
            ast::PatternKind::Alias(inner, name) => {
                let inner = self.pattern(inner, expected, bound);
                let ty = self.alias_type(&inner, bound);
                PatternKind::Alias(Box::new(inner), self.pattern_variable(*name, ty, false, bound))
            }
            ast::PatternKind::Constant(constant) => {
                self.expect_pattern(span, self.constant_type(constant), expected);
                PatternKind::Constant(constant.clone())
            }
            ast::PatternKind::Interval(Constant::Char(from), Constant::Char(to)) => {
                self.expect_pattern(span, self.pool.predefined.char, expected);
                PatternKind::Interval(*from.min(to), *from.max(to))
            }
            ast::PatternKind::Interval(..) => self.faulty_pattern(span, "only characters can form an interval"),
            ast::PatternKind::Tuple(parts) => {
                let types = self.expect_tuple("pattern", parts.len(), span, expected);
                PatternKind::Tuple(
                    parts.iter().zip(types).map(|(part, ty)| self.pattern(part, expected.part(ty), bound)).collect(),
                )
            }
            ast::PatternKind::Construct { name, existentials, argument } => {
                self.constructor_pattern(name, existentials, argument.as_deref(), span, expected, bound)
            }
            ast::PatternKind::Variant(name, argument) => {
                self.sight_expected(*name, expected.ty, true);
                let types = keep(self.pool.vars(usize::from(argument.is_some())));
                let tag = Tag { name: *name, presence: Presence::Matched, constant: argument.is_none(), types };
                let ty = self.pool.variant(vec![tag], false);
                self.expect_pattern(span, ty, expected);
                bound.has_tags = true;
                let argument = argument.as_ref().map(|argument| self.pattern(argument, expected.part(types[0]), bound));
                PatternKind::Variant(*name, argument.map(Box::new))
            }
            ast::PatternKind::Record { fields, .. } => self.record_pattern(fields, span, expected, bound),
            ast::PatternKind::Array(elements) => {
                let element = self.expect_applied("pattern", self.pool.predefined.array, span, expected);
                PatternKind::Array(elements.iter().map(|part| self.pattern(part, element, bound)).collect())
            }
            ast::PatternKind::Or(alternatives) => {
                let check = |typer: &mut Typer, index: usize, bound: &mut Bound| {
                    typer.pattern(&alternatives[index], expected, bound)
                };
                PatternKind::Or(self.alternatives(
                    &alternatives.iter().map(|pattern| pattern.span).collect::<Vec<_>>(),
                    bound,
                    check,
                ))
            }
            ast::PatternKind::Type(name) => self.type_pattern(name, span, expected, bound),
            ast::PatternKind::Lazy(inner) => {
                let content = self.expect_applied("pattern", self.pool.predefined.lazy, span, expected);
                PatternKind::Lazy(Box::new(self.pattern(inner, content, bound)))
            }
            ast::PatternKind::Unpack(None) => PatternKind::Any,
            ast::PatternKind::Unpack(Some(name)) => {
                if bound.module_scope.is_none() {
                    self.error(span, "a module cannot be bound by this pattern: use `module M = (val ...)`");
                }
                PatternKind::Var(self.pattern_variable(*name, expected.ty, true, bound))
            }
            ast::PatternKind::Exception(inner) | ast::PatternKind::Effect(inner, _) => {
                self.pattern(inner, Expected::bare(ERROR), bound);
                self.faulty_pattern(
                    span,
                    "an exception or effect pattern can only stand at the top of a case of `match`",
                )
            }
            ast::PatternKind::Operation { .. } => {
                self.scope.gaps += 1;
                self.faulty_pattern(span, "an effect pattern can only stand at the top of a case of `match` or `try`")
            }
            ast::PatternKind::Unsupported(what) => {
                self.unsupported(span, *what);
                PatternKind::Any
            }
            ast::PatternKind::Constraint(..) | ast::PatternKind::Open(..) | ast::PatternKind::List(_) => {
                unreachable!("these give a whole pattern")
            }
        }
    }

    fn faulty_pattern(&mut self, span: Span, message: &str) -> PatternKind {
        self.error(span, message);
        PatternKind::Any
    }

    /// The expected types of the parts of a tuple.
    pub fn expect_tuple(&mut self, what: &str, length: usize, span: Span, expected: Expected) -> Vec<TypeId> {
        if let Node::Tuple(parts) = self.pool.head_node(expected.ty)
            && parts.len() == length
        {
            return parts.to_vec();
        }
        let parts = self.pool.vars(length);
        let tuple = self.pool.tuple(parts.clone());
        if self.expect_as(what, span, tuple, expected) { parts } else { vec![ERROR; length] }
    }

    /// What is expected of the argument of a predefined type of one parameter.
    pub fn expect_applied(&mut self, what: &str, path: PathId, span: Span, expected: Expected) -> Expected {
        let argument = self.pool.var();
        let ty = self.pool.constr(path, vec![argument]);
        expected.part(if self.expect_as(what, span, ty, expected) { argument } else { ERROR })
    }

    /// Checks each alternative, and that they bind the same variables at the same types. Their equations are dropped.
    pub fn alternatives(
        &mut self,
        spans: &[Span],
        bound: &mut Bound,
        mut check: impl FnMut(&mut Typer, usize, &mut Bound) -> Pattern,
    ) -> Vec<Pattern> {
        let (start, scope, level) = (bound.variables.len(), bound.scope, self.pool.level);
        let mut common = Vec::<PatternVariable>::new();
        let mut patterns = Vec::new();
        for (index, span) in spans.iter().enumerate() {
            let (equations, types) = (self.pool.equation_count(), bound.types.len());
            bound.scope = scope.map(|_| level + 1);
            patterns.push(self.deepened(|typer| typer.scoped(|typer| check(typer, index, bound))));
            bound.types.truncate(types);
            let variables = bound.variables.split_off(start);
            for variable in &variables {
                let known = common.iter().find(|known| known.binder.name == variable.binder.name).copied();
                if known.is_none() {
                    if index > 0 {
                        self.missing_alternative(variable.binder, spans[0]);
                    }
                    common.push(PatternVariable { ty: self.pool.var(), ..*variable });
                }
                let known = known.or(common.last().copied()).unwrap_or(*variable);
                let reason = if index == 0 {
                    Reason::None
                } else {
                    Reason::At(known.binder.span, "expected because of this alternative")
                };
                self.expect_as("variable", variable.binder.span, variable.ty, Expected { ty: known.ty, reason });
            }
            if let Some(absent) =
                common.iter().find(|known| variables.iter().all(|own| own.binder.name != known.binder.name))
            {
                self.missing_alternative(absent.binder, *span);
            }
            self.pool.take_equations(equations);
        }
        bound.scope = scope;
        bound.variables.append(&mut common);
        patterns
    }

    fn missing_alternative(&mut self, variable: Binder, alternative: Span) {
        let error =
            Diagnostic::error(format!("`{}` must be bound by every alternative of this or-pattern", variable.name));
        self.report(error.at(alternative, "not bound here").at(variable.span, "bound here"));
    }

    /// Unifies a constructor's result with the expected type, and gives its arguments and its existential types.
    pub fn match_constructor(
        &mut self,
        found: &FoundConstructor,
        expected: TypeId,
        scope: Option<u32>,
    ) -> Result<(Vec<TypeId>, Vec<TypeId>), (TypeId, crate::types::Clash)> {
        let instance = self.instantiate_constructor(found);
        for (existential, name) in &instance.existentials {
            let name = name.map_or(format!("${}", found.declaration().name), |name| format!("${name}"));
            self.pool.rigidify(*existential, RigidKind::Existential, Some(Symbol::new(&name)));
            self.pool.set_level(*existential, scope.unwrap_or(self.pool.level));
        }
        match scope.filter(|_| found.declaration().result.is_some()) {
            // Equations are learnt of the type's arguments; that it is this type must be known already.
            Some(scope) => {
                // The effects of the scrutinee's functions are still to be inferred, and so are not existential.
                for row in self.pool.row_variables(&[expected]) {
                    self.pool.lower_variables(row, scope.saturating_sub(1));
                }
                let general = self.pool.most_general(instance.result);
                self.pool
                    .unify(general, expected)
                    .and_then(|()| self.pool.unify_refining(instance.result, expected, scope))
            }
            None => self.pool.unify(instance.result, expected),
        }
        .map_err(|clash| (instance.result, clash))?;
        if let (Some(scope), [_, ..]) = (scope, &instance.existentials[..]) {
            // An existential type may depend on the type's arguments, so those cannot be generalised past it.
            self.pool.lower_variables(instance.result, scope);
        }
        Ok((instance.arguments, instance.existentials.into_iter().map(|existential| existential.0).collect()))
    }

    /// The types of the arguments; error types if the constructor does not fit.
    fn constructor_arguments_for(
        &mut self,
        found: &FoundConstructor,
        span: Span,
        expected: Expected,
        bound: &Bound,
    ) -> Vec<TypeId> {
        match self.match_constructor(found, expected.ty, bound.scope) {
            Ok((arguments, existentials)) => {
                if bound.scope.is_none() && !existentials.is_empty() {
                    let error = Diagnostic::error("this constructor has existential types, which cannot be bound here");
                    self.report(error.at(span, "").note("match it with `match`, `fun` or a single local `let`"));
                }
                arguments
            }
            Err((result, clash)) => {
                self.mismatch("pattern", span, result, expected, clash);
                vec![ERROR; found.declaration().arity()]
            }
        }
    }

    fn constructor_pattern(
        &mut self,
        name: &ast::LongName,
        existentials: &[ast::Name],
        argument: Option<&ast::Pattern>,
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> PatternKind {
        let Some(found) = self.find_constructor(name, expected.ty) else {
            argument.map(|argument| self.pattern(argument, Expected::bare(ERROR), bound));
            return PatternKind::Any;
        };
        let arity = found.declaration().arity();
        let (argument, annotation) = match argument.map(|argument| &argument.kind) {
            Some(ast::PatternKind::Constraint(inner, ty)) if arity > 1 || !existentials.is_empty() => {
                (Some(&**inner), Some(ty))
            }
            _ => (argument, None),
        };
        let parts: Vec<&ast::Pattern> = match argument {
            Some(ast::Pattern { kind: ast::PatternKind::Tuple(parts), .. }) if arity > 1 => parts.iter().collect(),
            Some(any @ ast::Pattern { kind: ast::PatternKind::Any, .. }) => vec![any; arity],
            _ => argument.into_iter().collect(),
        };
        let mut types = self.constructor_arguments_for(&found, span, expected, bound);
        if parts.len() != arity {
            self.arity_error(&found, parts.len(), span);
            types = vec![ERROR; parts.len()];
        }
        match annotation {
            Some(annotation) => self.name_existentials(existentials, annotation, &mut types, bound),
            None if !existentials.is_empty() => {
                self.error(span, "existential types can only be named beside a type annotation")
            }
            None => {}
        }
        let reason = Reason::At(name.span, "expected by this constructor");
        let parts =
            parts.into_iter().zip(types).map(|(part, ty)| self.pattern(part, Expected { ty, reason }, bound)).collect();
        PatternKind::Construct(self.constructor_tree(&found), parts)
    }

    /// `C (type a) (p : a list)`
    fn name_existentials(
        &mut self,
        names: &[ast::Name],
        annotation: &ast::Type,
        types: &mut [TypeId],
        bound: &mut Bound,
    ) {
        let named = self.pool.vars(names.len());
        for (name, ty) in names.iter().zip(&named) {
            self.bind_type_name(*name, *ty);
        }
        let stated = self.annotation(annotation);
        let actual = if let [only] = types { *only } else { self.pool.tuple(types.to_vec()) };
        self.expect_pattern(annotation.span, stated, Expected::bare(actual));
        for (index, (name, ty)) in names.iter().zip(&named).enumerate() {
            let is_new = named[..index].iter().all(|other| self.pool.find(*other) != self.pool.find(*ty));
            let head = self.pool.find(*ty);
            match self.pool.node(head) {
                Node::Rigid(rigid)
                    if rigid.kind == RigidKind::Existential
                        && is_new
                        && Some(self.pool.level_of(head)) == bound.scope =>
                {
                    self.pool.release(head);
                    self.pool.rigidify(head, RigidKind::Existential, Some(name.text));
                }
                Node::Error => {}
                _ => self
                    .error(name.span, format!("`{}` does not name an existential type of this constructor", name.text)),
            }
            bound.types.push((*name, *ty));
        }
    }

    fn list_pattern(
        &mut self,
        elements: &[ast::Pattern],
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> Pattern {
        let name = |text| ast::LongName { ident: ast::LongIdent::Ident(Symbol::new(text)), span };
        let (cons, nil) = (name("::"), name("[]"));
        let mut expected = expected;
        let mut cells = Vec::new();
        let mut last = None;
        for (index, element) in elements.iter().enumerate() {
            let Some(found) = self.find_constructor(&cons, expected.ty) else {
                return Pattern { kind: PatternKind::Any, ty: ERROR, span };
            };
            if found.declaration().arity() != 2 {
                // Its one argument is the pair of this element and the rest.
                let at = |kind| ast::Pattern { kind, span, attributes: Vec::new() };
                let tail = match &elements[index + 1..] {
                    [] => ast::PatternKind::Construct { name: nil.clone(), existentials: Vec::new(), argument: None },
                    later => ast::PatternKind::List(later.to_vec()),
                };
                let pair = at(ast::PatternKind::Tuple(vec![element.clone(), at(tail)]));
                last = Some(self.constructor_pattern(&cons, &[], Some(&pair), span, expected, bound));
                break;
            }
            let types = self.constructor_arguments_for(&found, span, expected, bound);
            cells.push((
                self.constructor_tree(&found),
                self.pattern(element, expected.part(types[0]), bound),
                expected.ty,
            ));
            expected = expected.part(types[1]);
        }
        let kind = last.unwrap_or_else(|| self.constructor_pattern(&nil, &[], None, span, expected, bound));
        let last = Pattern { kind, ty: expected.ty, span };
        cells.into_iter().rfold(last, |tail, (cons, head, ty)| Pattern {
            kind: PatternKind::Construct(cons, vec![head, tail]),
            ty,
            span,
        })
    }

    /// `#t`
    fn type_pattern(&mut self, name: &ast::LongName, span: Span, expected: Expected, bound: &mut Bound) -> PatternKind {
        let Some(path) = self.find(Namespace::Type, name) else { return PatternKind::Any };
        let parameters = self.pool.type_decl(path).parameters.clone();
        let arguments = self.pool.copy_all(&parameters, &mut Copies::default());
        let named = self.pool.constr(path, arguments);
        let row = self.pool.variant_row(named).into_iter().flat_map(|row| row.tags);
        let tags: Vec<_> = row
            .filter(|tag| tag.presence == Presence::Present)
            .map(|tag| Tag { presence: Presence::Matched, ..*tag })
            .collect();
        if tags.is_empty() {
            return self.faulty_pattern(span, &format!("`{}` is not a polymorphic variant type", name.ident));
        }
        let ty = self.pool.variant(tags.clone(), false);
        self.expect_pattern(span, ty, expected);
        bound.has_tags = true;
        let alternative = |tag: &Tag| {
            let argument = tag.types.first().map(|ty| Box::new(Pattern { kind: PatternKind::Any, ty: *ty, span }));
            Pattern { kind: PatternKind::Variant(tag.name, argument), ty, span }
        };
        match &tags[..] {
            [only] => alternative(only).kind,
            _ => PatternKind::Or(tags.iter().map(alternative).collect()),
        }
    }

    /// The type of `x` in `p as x`: the most general that the values matching `p` have.
    fn alias_type(&mut self, pattern: &Pattern, bound: &Bound) -> TypeId {
        if bound.annotated.contains(&pattern.span) {
            return pattern.ty;
        }
        let mut equal = Vec::new();
        let ty = deeper(|| match &pattern.kind {
            PatternKind::Alias(inner, _) => self.alias_type(inner, bound),
            PatternKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.alias_type(part, bound)).collect();
                self.pool.tuple(parts)
            }
            PatternKind::Variant(name, argument) => {
                let types = keep(argument.iter().map(|argument| self.alias_type(argument, bound)).collect());
                self.pool.variant(
                    vec![Tag { name: *name, presence: Presence::Present, constant: argument.is_none(), types }],
                    false,
                )
            }
            PatternKind::Or(alternatives) => {
                let ty = self.pool.var();
                equal.extend(alternatives.iter().map(|alternative| (self.alias_type(alternative, bound), ty)));
                ty
            }
            PatternKind::Construct(Constructor::Variant(layout, index), parts) => {
                match self.pool.concrete(pattern.ty) {
                    Some((path, declaration))
                        if !declaration.private
                            && let Definition::Variant(_, all) = &declaration.definition
                            && all.len() == layout.constructors.len() =>
                    {
                        let found = FoundConstructor::Variant(path, declaration, *index);
                        let instance = self.instantiate_constructor(&found);
                        if !instance.existentials.is_empty() {
                            return pattern.ty;
                        }
                        equal.extend(
                            parts.iter().zip(instance.arguments).map(|(part, ty)| (self.alias_type(part, bound), ty)),
                        );
                        instance.result
                    }
                    _ => pattern.ty,
                }
            }
            PatternKind::Record(_, parts) => {
                let Node::Constr(path, arguments) = self.pool.head_node(pattern.ty) else { return pattern.ty };
                let declaration = self.pool.type_decl(path);
                let (Definition::Record(_, fields), false) = (&declaration.definition, declaration.private) else {
                    return pattern.ty;
                };
                let mut copies = Copies::default();
                let mut actual = self.pool.bind_parameters(&declaration.parameters, arguments);
                let parameters = self.pool.copy_all(&declaration.parameters, &mut copies);
                for (index, field) in fields.iter().enumerate() {
                    let part = parts
                        .iter()
                        .find(|part| part.0 == index)
                        .filter(|_| !field.mutable && field.universals.is_empty());
                    let known = match part {
                        Some((_, part)) => self.alias_type(part, bound),
                        None => self.pool.copy(field.ty, &mut actual),
                    };
                    equal.push((known, self.pool.copy(field.ty, &mut copies)));
                }
                self.pool.constr(path, parameters)
            }
            _ => pattern.ty,
        });
        if equal.into_iter().all(|(left, right)| self.pool.unify(left, right).is_ok()) { ty } else { pattern.ty }
    }
}

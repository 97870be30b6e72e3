//! Checks that `let rec` never looks at a value that is not yet there.

use crate::typing::prelude::*;

/// How a variable is used, from the safest way to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    None,
    /// Under a function or a `lazy`.
    Delayed,
    /// Stored in a block.
    Guarded,
    Returned,
    Inspected,
}

impl Use {
    /// A use `inner` by something that is used as `self`.
    fn then(self, inner: Use) -> Use {
        match (self, inner) {
            (Use::None, _) | (_, Use::None) => Use::None,
            (Use::Inspected | Use::Delayed, _) => self,
            (Use::Guarded, Use::Returned) => Use::Guarded,
            _ => inner,
        }
    }
}

struct Uses<'a> {
    typer: &'a mut Typer,
    of: FxHashMap<VarId, Use>,
}

pub fn for_binders(pattern: &Pattern, visit: &mut impl FnMut(Binder)) {
    if let PatternKind::Var(binder) | PatternKind::Alias(_, binder) = pattern.kind {
        visit(binder);
    }
    for part in pattern.subpatterns() {
        deeper(|| for_binders(part, visit));
    }
}

fn destructures(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Any | PatternKind::Var(_) => false,
        PatternKind::Alias(inner, _) => destructures(inner),
        PatternKind::Or(alternatives) => alternatives.iter().any(destructures),
        _ => true,
    }
}

fn is_unboxed(constructor: &Constructor) -> bool {
    let Constructor::Variant(layout, index) = constructor else { return false };
    layout.constructors[*index].repr == ConstructorRepr::Unboxed
}

fn makes_reference(function: &Expr) -> bool {
    matches!(&function.kind, ExprKind::Primitive(primitive) if primitive.name.as_str() == "%makemutable")
}

/// `lazy e` is `e` itself, with nothing put off.
fn is_forced_already(body: &Expr) -> bool {
    matches!(body.kind, ExprKind::Var(..) | ExprKind::Constant(_) | ExprKind::Function(_))
}

/// Whether the size of the value is known before it is computed. `locals` says so of variables.
fn has_static_size(expr: &Expr, locals: &mut FxHashMap<VarId, bool>) -> bool {
    deeper(|| match &expr.kind {
        ExprKind::Let(bindings, body) => {
            for binding in &bindings.bindings {
                if let PatternKind::Var(binder) = binding.pattern.kind {
                    let is_static = has_static_size(&binding.value, locals);
                    locals.insert(binder.id, is_static);
                }
            }
            has_static_size(body, locals)
        }
        ExprKind::Var(access, _) => access.steps.is_empty() && locals.get(&access.root) == Some(&true),
        ExprKind::LetItem(item, body) => {
            if let Item::Module(binder, module) = &**item {
                let is_static = module_has_static_size(module, locals);
                locals.insert(binder.id, is_static);
            }
            has_static_size(body, locals)
        }
        ExprKind::Sequence(steps) => steps.last().is_some_and(|last| has_static_size(last, locals)),
        ExprKind::Construct(constructor, parts) if is_unboxed(constructor) => has_static_size(&parts[0], locals),
        ExprKind::Record { layout, fields, .. } if layout.repr == RecordRepr::Unboxed => {
            fields.iter().flatten().any(|field| has_static_size(field, locals))
        }
        ExprKind::Lazy(body) if is_forced_already(body) => has_static_size(body, locals),
        ExprKind::Apply(function, arguments) => {
            makes_reference(function) || arguments.iter().any(|argument| matches!(argument, Argument::Omitted(_)))
        }
        ExprKind::Pack(module) => module_has_static_size(module, locals),
        ExprKind::Abstract(..)
        | ExprKind::Constant(_)
        | ExprKind::Format(_)
        | ExprKind::Function(_)
        | ExprKind::Tuple(_)
        | ExprKind::Construct(..)
        | ExprKind::List(_)
        | ExprKind::Variant(..)
        | ExprKind::Record { .. }
        | ExprKind::Array(_)
        | ExprKind::Lazy(_)
        | ExprKind::SetField(..)
        | ExprKind::While(..)
        | ExprKind::For { accumulator: None, .. }
        | ExprKind::Slot(_)
        | ExprKind::Unreachable => true,
        _ => false,
    })
}

fn module_has_static_size(module: &Module, locals: &mut FxHashMap<VarId, bool>) -> bool {
    match &module.kind {
        ModuleKind::Structure(_)
        | ModuleKind::Functor(..)
        | ModuleKind::Coerce(_, Coercion::Structure(_) | Coercion::Functor(..)) => true,
        ModuleKind::Access(access) => access.steps.is_empty() && locals.get(&access.root) == Some(&true),
        ModuleKind::Unpack(packed) => has_static_size(packed, locals),
        ModuleKind::Apply(..) | ModuleKind::Coerce(..) => false,
    }
}

impl Typer {
    /// What a class evaluates once comes before any class of its group.
    pub fn check_class_recursion(&mut self, group: &[ClassDefinition]) {
        for (index, class) in group.iter().enumerate() {
            let mut uses = Uses { typer: self, of: FxHashMap::default() };
            for item in class.once.iter().rev() {
                uses.item(item, Use::Returned);
            }
            if let Some(early) =
                group[index..].iter().find(|other| uses.of.get(&other.binder.id).is_some_and(|how| *how > Use::Delayed))
            {
                self.error(
                    class.binder.span,
                    format!("the `let` that this class starts with needs `{}` before it is defined", early.binder.name),
                );
            }
        }
    }

    pub fn check_recursion(&mut self, bindings: &Bindings) {
        let mut own = Vec::new();
        for binding in &bindings.bindings {
            for_binders(&binding.pattern, &mut |binder| own.push(binder));
        }
        for binding in bindings.bindings.iter().filter(|binding| !matches!(binding.value.kind, ExprKind::Function(_))) {
            let mut uses = Uses { typer: self, of: FxHashMap::default() };
            uses.expr(&binding.value, Use::Returned);
            let limit =
                if has_static_size(&binding.value, &mut FxHashMap::default()) { Use::Guarded } else { Use::None };
            if let Some(early) = own.iter().find(|binder| uses.of.get(&binder.id).is_some_and(|how| *how > limit)) {
                let error = Diagnostic::error(format!("this definition needs `{}` before it has a value", early.name))
                    .at(binding.value.span, "");
                self.report(
                    error.note("`let rec` can use its own names only inside a function, a `lazy` or a constructor"),
                );
            }
        }
    }
}

impl Uses<'_> {
    fn note(&mut self, variable: VarId, how: Use) {
        let known = self.of.entry(variable).or_insert(how);
        *known = how.max(*known);
    }

    fn access(&mut self, access: &Access, how: Use) {
        self.note(access.root, if access.steps.is_empty() { how } else { how.then(Use::Inspected) });
    }

    fn slot(&mut self, slot: &Slot, how: Use) {
        if let Slot::Declared(access) = slot {
            self.access(access, how);
        }
    }

    fn all<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expr>, how: Use) {
        for part in parts {
            self.expr(part, how);
        }
    }

    /// How a value is used by being matched, once the scope of the pattern has been seen.
    fn through(&self, pattern: &Pattern, how: Use) -> Use {
        let mut most = how.then(if destructures(pattern) { Use::Inspected } else { Use::Guarded });
        for_binders(pattern, &mut |binder| most = most.max(self.of.get(&binder.id).copied().unwrap_or(Use::None)));
        most
    }

    fn bindings(&mut self, bindings: &Bindings, how: Use) {
        let mut done = vec![Use::None; bindings.bindings.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (binding, done) in bindings.bindings.iter().zip(&mut done) {
                let now = self.through(&binding.pattern, how);
                if std::mem::replace(done, now) != now {
                    self.expr(&binding.value, now);
                    changed = bindings.recursive;
                }
            }
        }
    }

    fn case(&mut self, guard: &Option<Expr>, body: &Expr, how: Use) {
        self.all(guard, how.then(Use::Inspected));
        self.expr(body, how);
    }

    fn expr(&mut self, expr: &Expr, how: Use) {
        let [delayed, guarded, inspected] = [Use::Delayed, Use::Guarded, Use::Inspected].map(|inner| how.then(inner));
        deeper(|| match &expr.kind {
            ExprKind::Var(access, dictionaries) => {
                let is_applied = !self.typer.tables.dictionaries[dictionaries.0 as usize].is_empty();
                self.access(access, if is_applied { inspected } else { how });
            }
            ExprKind::Slot(slot) => self.slot(slot, inspected),
            ExprKind::Abstract(_, body) => self.expr(body, delayed),
            ExprKind::Let(bindings, body) => {
                self.expr(body, how);
                self.bindings(bindings, how);
            }
            ExprKind::Function(function) => {
                self.all(function.parameters.iter().flat_map(|parameter| &parameter.default), delayed);
                match &function.body {
                    FunctionBody::Expr(body) => self.expr(body, delayed),
                    FunctionBody::Cases(_, cases, _) => {
                        for case in cases {
                            self.case(&case.guard, &case.body, delayed);
                        }
                    }
                }
            }
            ExprKind::Apply(function, arguments) => {
                let waits = makes_reference(function) || matches!(arguments[..], [Argument::Omitted(_), ..]);
                let mut how = if waits { guarded } else { inspected };
                self.expr(function, how);
                for argument in arguments {
                    match argument {
                        Argument::Given(given) => self.expr(given, how),
                        Argument::Omitted(_) => how = guarded,
                    }
                }
            }
            ExprKind::Match(handler) => {
                for case in &handler.cases {
                    self.case(&case.guard, &case.body, how);
                }
                let effects = handler.effects.iter().map(|effect| &effect.case);
                let effects: Vec<_> =
                    effects.chain(handler.operations.iter().map(|operation| &operation.case)).collect();
                for case in &effects {
                    self.case(&case.guard, &case.body, how);
                }
                let matched =
                    handler.cases.iter().flat_map(|case| &case.value).map(|pattern| self.through(pattern, how)).max();
                self.expr(&handler.scrutinee, if effects.is_empty() { matched.unwrap_or(how) } else { inspected });
            }
            ExprKind::Construct(constructor, parts) => {
                if let Constructor::Extension { slot, .. } = constructor {
                    self.slot(slot, inspected);
                }
                self.all(parts, if is_unboxed(constructor) { how } else { guarded });
            }
            ExprKind::Tuple(parts) | ExprKind::List(parts) => self.all(parts, guarded),
            ExprKind::Variant(_, argument) => self.all(argument.as_deref(), guarded),
            ExprKind::Array(elements) => {
                // Whether they are floats may have to be found out by looking at them.
                let how = if elements.first().is_some_and(|element| self.typer.pool.may_be_float(element.ty)) {
                    inspected
                } else {
                    guarded
                };
                self.all(elements, how);
            }
            ExprKind::Record { layout, fields, base } => {
                self.all(base.as_deref(), inspected);
                let how = match layout.repr {
                    RecordRepr::Float => inspected,
                    RecordRepr::Unboxed => how,
                    RecordRepr::Block(_) | RecordRepr::Extension => guarded,
                };
                self.all(fields.iter().flatten(), how);
            }
            ExprKind::If(condition, yes, no) => {
                self.expr(condition, inspected);
                self.all([&**yes].into_iter().chain(no.as_deref()), how);
            }
            ExprKind::Sequence(steps) => {
                self.all(steps, guarded);
                self.all(steps.last(), how);
            }
            ExprKind::While(condition, body) => {
                self.expr(condition, inspected);
                self.expr(body, guarded);
            }
            ExprKind::For { from, to, accumulator: Some(start), body, .. } => {
                self.all([&**from, to, &start.1, body], inspected)
            }
            ExprKind::For { from, to, body, .. } => {
                self.all([&**from, to], inspected);
                self.expr(body, guarded);
            }
            ExprKind::ForIn(fold) => {
                self.all(
                    [&fold.collection, &fold.body].into_iter().chain(fold.accumulator.iter().map(|start| &start.1)),
                    inspected,
                );
            }
            ExprKind::Assign(_, inner)
            | ExprKind::Field(inner, _)
            | ExprKind::RowField(inner, _)
            | ExprKind::Assert(inner) => {
                self.expr(inner, inspected);
            }
            ExprKind::LetMutable(_, first, second)
            | ExprKind::SetField(first, _, second)
            | ExprKind::RowSetField(first, _, second) => {
                self.all([&**first, second], inspected);
            }
            ExprKind::RowUpdate(base, fields) => {
                self.all(fields.iter().map(|field| &field.1).chain([&**base]), inspected)
            }
            ExprKind::LetItem(item, body) => {
                self.expr(body, how);
                self.item(item, how);
            }
            ExprKind::Lazy(body) => self.expr(body, if is_forced_already(body) { how } else { delayed }),
            ExprKind::Pack(module) => self.module(module, how),
            ExprKind::Object(object) => {
                if let ObjectExpr::New(class) | ObjectExpr::Named(class) = &**object {
                    self.access(class, inspected);
                }
                self.all(object.parts(), inspected);
            }
            ExprKind::Primitive(_)
            | ExprKind::Method(..)
            | ExprKind::Operation(..)
            | ExprKind::Constant(_)
            | ExprKind::Format(_)
            | ExprKind::ReadMutable(_)
            | ExprKind::Break
            | ExprKind::Continue
            | ExprKind::Unreachable => {}
        });
    }

    /// After what follows the item has been seen.
    fn item(&mut self, item: &Item, how: Use) {
        let guarded = how.then(Use::Guarded);
        match item {
            Item::Eval(expr) => self.expr(expr, guarded),
            Item::Let(bindings) => self.bindings(bindings, how),
            Item::Extension(_, slot) => {
                if let Some(slot) = slot {
                    self.slot(slot, how);
                }
            }
            Item::Module(binder, module) => {
                self.module(module, self.of.get(&binder.id).map_or(guarded, |used| guarded.max(*used)))
            }
            Item::RecursiveModules(modules) => {
                for binding in modules {
                    self.module(&binding.module, how.then(Use::Inspected));
                }
            }
            Item::Include(module, _) => self.module(module, how.then(Use::Inspected)),
            Item::Instances(_) => {}
            Item::Classes(classes) => {
                for class in classes.iter().rev() {
                    self.expr(&class.value, how.then(Use::Inspected));
                    for item in class.once.iter().rev() {
                        self.item(item, how);
                    }
                }
            }
        }
    }

    fn module(&mut self, module: &Module, how: Use) {
        match &module.kind {
            ModuleKind::Access(access) => self.access(access, how),
            ModuleKind::Structure(structure) => {
                for item in structure.items.iter().rev() {
                    self.item(item, how);
                }
            }
            ModuleKind::Functor(_, body) => self.module(body, how.then(Use::Delayed)),
            ModuleKind::Apply(functor, argument) => {
                for part in &[functor, argument] {
                    self.module(part, how.then(Use::Inspected));
                }
            }
            ModuleKind::Coerce(inner, _) => self.module(inner, how.then(Use::Inspected)),
            ModuleKind::Unpack(packed) => self.expr(packed, how),
        }
    }
}

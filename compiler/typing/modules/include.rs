//! Whether a module has a module type, and how to turn it into one of exactly that type.
//!
//! The module is always given a path, and the items of the specification are read as its components. So no
//! strengthening is needed: `type t = u` holds if the component `t` is `u`.

use crate::types::{Components, Functor, Signature};
use crate::typing::Enclosure;
use crate::typing::errors::hint::nearest;
use crate::typing::errors::report::explain;
use crate::typing::expressions::binding::abstracted;
use crate::typing::names::lookup::noun;
use crate::typing::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// The module takes the type. Plain arrows get its rows; classes, effects and instances stay its own.
    Seal,
    /// The module goes to code that knows only the type: plain arrows allow no effects.
    Exact,
    /// Only the types are compared.
    Compare,
    /// Likewise, and they are compared the other way round too, so the module types in them need only one way each.
    Mirrored,
}

pub struct Mismatch {
    /// What is wrong, as a clause.
    message: String,
    labels: Vec<(Span, String)>,
    notes: Vec<String>,
}

impl Mismatch {
    fn new(message: impl Into<String>) -> Mismatch {
        Mismatch { message: message.into(), labels: Vec::new(), notes: Vec::new() }
    }

    /// `span` is the module, or an empty place if it is a whole file.
    pub fn diagnostic(self, summary: &str, span: Span) -> Diagnostic {
        let is_inside = |label: &(Span, String)| {
            label.0.file == span.file && span.start <= label.0.start && label.0.end <= span.end
        };
        let mut error = Diagnostic {
            labels: self.labels,
            notes: self.notes,
            ..Diagnostic::error(format!("{summary}: {}", self.message))
        };
        error.labels.retain(|label| label.0 != Span::default());
        if error.labels.is_empty() || !is_inside(&error.labels[0]) && span.start < span.end {
            error.labels.insert(0, (span, String::new()));
        }
        error
    }
}

/// The state of one comparison.
struct Inclusion {
    span: Span,
    /// From the specification's identifiers to the module's components, and back.
    to_actual: Substitution,
    to_spec: Substitution,
    /// The type that the specification gives each submodule. An alias of it has that layout too.
    views: FxHashMap<PathId, ModuleType>,
    /// The specification's classes and effects that have been replaced.
    identities: Substitution,
    in_functor: bool,
}

/// An error lists one or more independent mismatches.
type Outcome<T> = Result<T, Vec<Mismatch>>;

fn prefixed(prefix: &str, mut mismatches: Vec<Mismatch>) -> Vec<Mismatch> {
    for mismatch in &mut mismatches {
        mismatch.message = format!("{prefix} {}", mismatch.message);
    }
    mismatches
}

fn span_of(entry: &Entry) -> Span {
    match entry {
        Entry::Value(value) => value.span,
        Entry::Type(declaration) => declaration.span,
        Entry::Extension(extension) => extension.constructor.span,
        Entry::Class(class) => class.span,
        Entry::Effect(effect) => effect.span,
        Entry::ObjectClass(class) | Entry::ClassType(class) => class.span,
        Entry::Module(_) | Entry::ModuleType(_) => Span::default(),
    }
}

impl Typer {
    /// The type that the module then has, and its coercion. Reports a mismatch.
    pub fn include(
        &mut self,
        actual: &ModuleType,
        spec: &ModuleType,
        mode: Mode,
        span: Span,
    ) -> (ModuleType, Coercion) {
        self.include_as("this module does not match its signature", actual, spec, mode, span)
    }

    pub fn include_as(
        &mut self,
        summary: &str,
        actual: &ModuleType,
        spec: &ModuleType,
        mode: Mode,
        span: Span,
    ) -> (ModuleType, Coercion) {
        self.try_include(actual, spec, mode, span).unwrap_or_else(|mismatches| {
            for mismatch in mismatches {
                self.report(mismatch.diagnostic(summary, span));
            }
            (spec.clone(), Coercion::Identity)
        })
    }

    fn try_include(
        &mut self,
        actual: &ModuleType,
        spec: &ModuleType,
        mode: Mode,
        span: Span,
    ) -> Outcome<(ModuleType, Coercion)> {
        let mut inclusion = Inclusion {
            span,
            to_actual: Substitution::default(),
            to_spec: Substitution::default(),
            views: FxHashMap::default(),
            identities: Substitution::default(),
            in_functor: self.enclosure != Enclosure::Static,
        };
        let path = self.path_of(actual);
        let (sealed, coercion) = self.include_module_at(path, spec, mode, &mut inclusion)?;
        let Inclusion { identities, .. } = inclusion;
        let keeps_identities = identities.classes.is_empty() && identities.effects.is_empty();
        Ok((if keeps_identities { sealed } else { self.pool.substitute_module(&identities, &sealed) }, coercion))
    }

    pub fn equivalent(&mut self, left: &ModuleType, right: &ModuleType) -> Outcome<()> {
        self.fits_unchanged(left, right)?;
        self.fits_unchanged(right, left)
    }

    /// One half of [`Typer::equivalent`].
    fn fits_unchanged(&mut self, actual: &ModuleType, spec: &ModuleType) -> Outcome<()> {
        match self.try_include(actual, spec, Mode::Mirrored, Span::default())? {
            (_, Coercion::Identity) => Ok(()),
            _ => Err(vec![Mismatch::new("their items are in different orders")]),
        }
    }

    /// `spec` is in the specification's own terms, and so is the type that is given back.
    fn include_module_at(
        &mut self,
        path: PathId,
        spec: &ModuleType,
        mode: Mode,
        state: &mut Inclusion,
    ) -> Outcome<(ModuleType, Coercion)> {
        let unchanged = || Ok((spec.clone(), Coercion::Identity));
        let actual = self.pool.scrape(&ModuleType::Alias(path));
        if let ModuleType::Error = actual {
            let is_needed = !matches!(spec, ModuleType::Alias(_) | ModuleType::Error);
            let unfound = is_needed.then(|| self.unfound_interface(&ModuleType::Alias(path))).flatten();
            return unfound.map_or_else(unchanged, |message| Err(vec![Mismatch::new(message)]));
        }
        match spec {
            ModuleType::Error => unchanged(),
            ModuleType::Alias(target) => {
                let target = self.pool.substitute_path(&state.to_actual, *target);
                if self.pool.canonical(path) != self.pool.canonical(target) {
                    return Err(vec![Mismatch::new(format!(
                        "it is not an alias of `{}`",
                        Printer::new(&mut self.pool, &[]).path(target)
                    ))]);
                }
                let Some(view) = state.views.get(&target).cloned() else { return unchanged() };
                state.views.insert(path, view.clone());
                Ok((spec.clone(), self.include_module_at(target, &view, mode, state)?.1))
            }
            ModuleType::Named(name) => {
                let own = self.pool.substitute_path(&state.to_actual, *name);
                let own = self.pool.canonical_module_type(own);
                let target = self.pool.canonical(path);
                if let ModuleType::Named(other) = self.pool.module(target)
                    && self.pool.canonical_module_type(other) == own
                {
                    return unchanged();
                }
                match self.pool.scrape(&ModuleType::Named(own)) {
                    ModuleType::Named(own) if matches!(actual, ModuleType::Named(other) if other == own) => unchanged(),
                    ModuleType::Named(_) => {
                        Err(vec![Mismatch::new("it does not have the abstract module type asked for")])
                    }
                    definition => {
                        let is_hidden = matches!(self.pool.scrape(spec), ModuleType::Named(_));
                        if is_hidden || mode != Mode::Seal {
                            let mode = if mode == Mode::Seal { Mode::Exact } else { mode };
                            return Ok((spec.clone(), self.include_module_at(path, &definition, mode, state)?.1));
                        }
                        let definition = self.pool.scrape(spec);
                        let definition = self.pool.substitute_module(&Substitution::default(), &definition);
                        let (mut sealed, coercion) = self.include_module_at(path, &definition, mode, state)?;
                        if let ModuleType::Signature(signature) = &mut sealed {
                            Rc::make_mut(signature).shown_as = Some(*name);
                        }
                        Ok((sealed, coercion))
                    }
                }
            }
            ModuleType::Signature(signature) if matches!(actual, ModuleType::Signature(_)) => {
                deeper(|| self.include_signature(path, signature, mode, state))
            }
            ModuleType::Functor(functor) if let ModuleType::Functor(actual) = &actual => {
                deeper(|| self.deepened(|typer| typer.include_functor(path, actual, functor, mode, state)))
            }
            ModuleType::Signature(_) => Err(vec![Mismatch::new("it is not a structure")]),
            ModuleType::Functor(_) => Err(vec![Mismatch::new("it is not a functor")]),
        }
    }

    fn include_functor(
        &mut self,
        path: PathId,
        actual: &Functor,
        spec: &Functor,
        mode: Mode,
        state: &mut Inclusion,
    ) -> Outcome<(ModuleType, Coercion)> {
        let (applied, argument) = match (&actual.parameter, &spec.parameter) {
            (None, None) => {
                // Newer than any weak variable, which all applications share.
                let result = self.pool.ident(Symbol::new(""), self.pool.level);
                let applied = self.pool.functor_result(actual, None);
                self.pool.define(result, Entry::Module(applied));
                (result, Coercion::Identity)
            }
            (Some((own, needed)), Some((parameter, promised))) => {
                let promised = self.pool.substitute_module(&state.to_actual, promised);
                // A weak variable of the functor's body may come to mention its parameter.
                let scope = Some(self.pool.scope(*own)).filter(|scope| *scope > 0).unwrap_or(self.pool.level);
                let argument = self.pool.ident(self.pool.name(*parameter), scope);
                self.pool.define(argument, Entry::Module(promised));
                state.to_actual.paths.insert(*parameter, argument);
                state.to_spec.paths.insert(argument, *parameter);
                let inner_mode = if mode == Mode::Seal { Mode::Exact } else { mode };
                let outcome = self.try_include(&ModuleType::Alias(argument), needed, inner_mode, state.span);
                let in_parameter = |all| prefixed("the functor needs more of its argument than it is promised:", all);
                (self.pool.intern(Path::Apply(path, argument)), outcome.map_err(in_parameter)?.1)
            }
            _ => return Err(vec![Mismatch::new("only one of the two functors is generative")]),
        };
        let in_functor = std::mem::replace(&mut state.in_functor, true);
        let (result, coercion) = self.include_module_at(applied, &spec.result, mode, state)?;
        state.in_functor = in_functor;
        let coercion = match (argument, coercion) {
            (Coercion::Identity, Coercion::Identity) => Coercion::Identity,
            (argument, result) => Coercion::Functor(Box::new(argument), Box::new(result)),
        };
        Ok((Functor::stated(spec.parameter.clone(), result), coercion))
    }

    fn include_signature(
        &mut self,
        path: PathId,
        spec: &Signature,
        mode: Mode,
        state: &mut Inclusion,
    ) -> Outcome<(ModuleType, Coercion)> {
        let Some(components) = self.pool.components(path) else { return Ok((ModuleType::Error, Coercion::Identity)) };
        let mut missing = Vec::new();
        for item in spec.items.iter().filter(|item| !item.entry.is_member()) {
            if let Some(unit) = self.unit_through_stdlib(path, &components, item) {
                state.to_actual.paths.insert(item.id, unit);
                continue;
            }
            let component = self.pool.project(path, item);
            state.to_actual.paths.insert(item.id, component);
            let canonical = self.pool.canonical(path);
            state.to_spec.paths.insert(self.pool.project(canonical, item), item.id);
            if components.position(item.entry.namespace(), self.pool.name(item.id)).is_none() {
                missing.push(item);
            } else if mode != Mode::Exact {
                self.identify(component, &item.entry, state);
            }
        }
        let mut mismatches = Vec::from_iter(self.lacking(&missing, &components));
        // Nothing depends on a value, but what follows a type may differ only because that does.
        if missing.iter().any(|item| !matches!(item.entry, Entry::Value(_))) {
            return Err(mismatches);
        }
        let (mut items, mut fields) = (Vec::new(), Vec::new());
        for item in &spec.items {
            if let (Some(unit), Entry::Module(wanted)) =
                (self.unit_through_stdlib(path, &components, item), &item.entry)
            {
                let (sealed, coercion) = self.include_module_at(unit, wanted, mode, state)?;
                fields.push(CoercedField::Aliased(self.access(unit), coercion));
                items.push(SignatureItem { entry: Entry::Module(sealed), ..*item });
                continue;
            }
            let (name, component) = (self.pool.name(item.id), self.pool.project(path, item));
            self.note_match(item.id, component, mode == Mode::Seal);
            let position = match components.position(item.entry.namespace(), name) {
                Some(position) => position,
                None if item.entry.is_member() => 0,
                None => continue,
            };
            let (entry, field) = match item.entry.is_member() {
                true => (self.renumbered(name, &item.entry, state), None),
                false => match self.include_item(component, position, &item.entry, mode, state) {
                    Ok(included) => included,
                    Err(found) => {
                        mismatches.extend(found);
                        if matches!(item.entry, Entry::Value(_)) { continue } else { break }
                    }
                },
            };
            fields.extend(field);
            items.push(SignatureItem { entry, ..*item });
        }
        if !mismatches.is_empty() {
            return Err(mismatches);
        }
        let is_kept = |(index, field): (usize, &CoercedField)| match field {
            CoercedField::Field(position, Coercion::Identity) => *position as usize == index,
            _ => false,
        };
        let is_identity = fields.len() == components.size && fields.iter().enumerate().all(is_kept);
        let sealed = ModuleType::Signature(Rc::new(Signature { items, shown_as: spec.shown_as }));
        Ok((sealed, if is_identity { Coercion::Identity } else { Coercion::Structure(fields) }))
    }

    /// The library unit that a module has as this item only because it includes `Stdlib`.
    fn unit_through_stdlib(&mut self, module: PathId, components: &Components, item: &SignatureItem) -> Option<PathId> {
        let name = self.pool.name(item.id);
        let is_absent =
            matches!(item.entry, Entry::Module(_)) && components.position(Namespace::Module, name).is_none();
        self.library.get(&name).copied().filter(|_| is_absent && self.includes_stdlib(module))
    }

    /// The mismatch for the items of a specification that a module lacks, if there are any.
    fn lacking(&self, missing: &[&SignatureItem], components: &Components) -> Option<Mismatch> {
        const MOST_NAMED: usize = 5;
        let named = missing.get(..missing.len().clamp(1, MOST_NAMED))?;
        let describe =
            |item: &&SignatureItem| format!("the {} `{}`", noun(item.entry.namespace()), self.pool.name(item.id));
        let more = if missing.len() > MOST_NAMED { " and more" } else { "" };
        let mut mismatch =
            Mismatch::new(format!("it lacks {}{more}", named.iter().map(describe).collect::<Vec<_>>().join(", ")));
        for item in named {
            mismatch.labels.push((span_of(&item.entry), "it is asked for here".into()));
            let alike = components.members.iter().filter(|member| member.namespace == item.entry.namespace());
            let near = nearest(self.pool.name(item.id), alike.map(|member| member.name));
            mismatch.notes.extend(near.map(|name| format!("it has `{name}`: is that misspelt?")));
        }
        Some(mismatch)
    }

    /// A class or an effect of the specification is the module's own.
    fn identify(&mut self, component: PathId, spec: &Entry, state: &mut Inclusion) {
        let substitutions = [&mut state.to_actual, &mut state.identities];
        match (self.pool.entry(component), spec) {
            (Some(Entry::Class(actual)), Entry::Class(spec)) => {
                for all in substitutions {
                    all.classes.extend([(spec.id, actual.id)]);
                }
            }
            (Some(Entry::Effect(actual)), Entry::Effect(spec)) => {
                for all in substitutions {
                    all.effects.extend([(spec.id, actual.id)]);
                }
            }
            _ => {}
        }
    }

    /// A method or an operation, with the index that it has in the module's own declaration.
    fn renumbered(&self, name: Symbol, entry: &Entry, state: &Inclusion) -> Entry {
        let Entry::Value(value) = entry else { return entry.clone() };
        let index = |names: &[Symbol]| names.iter().position(|other| *other == name).unwrap_or(0);
        let kind = match value.kind {
            ValueKind::Method(class, _) => {
                let own = state.identities.classes.get(&class).unwrap_or(&class);
                ValueKind::Method(class, index(&self.tables.classes[own.0 as usize].methods))
            }
            ValueKind::Operation(effect, _) => ValueKind::Operation(
                effect,
                index(&self.operations[state.identities.effects.get(&effect).unwrap_or(&effect).0 as usize]),
            ),
            _ => return entry.clone(),
        };
        Entry::Value(Rc::new(Value { kind, ..(**value).clone() }))
    }

    fn include_item(
        &mut self,
        component: PathId,
        position: u32,
        spec: &Entry,
        mode: Mode,
        state: &mut Inclusion,
    ) -> Outcome<(Entry, Option<CoercedField>)> {
        let name = self.pool.name(component);
        let Some(actual) = self.pool.entry(component) else { return Ok((spec.clone(), None)) };
        let field = |coercion| Some(CoercedField::Field(position, coercion));
        if let Entry::Module(module) = spec {
            let (sealed, coercion) = self
                .include_module_at(component, module, mode, state)
                .map_err(|all| prefixed(&format!("in its module `{name}`,"), all))?;
            if !matches!(module, ModuleType::Alias(_)) {
                state.views.insert(component, module.clone());
                if matches!(actual, Entry::Module(ModuleType::Alias(_))) && self.past_aliases(component).is_some() {
                    return Ok((Entry::Module(sealed), Some(CoercedField::Aliased(self.access(component), coercion))));
                }
            }
            return Ok((Entry::Module(sealed), field(coercion)));
        }
        let unchanged = |()| (spec.clone(), None);
        let translated = if matches!(spec, Entry::Value(_)) {
            spec.clone()
        } else {
            self.pool.substitute_entry(&state.to_actual, spec)
        };
        let outcome = match (&actual, &translated) {
            (Entry::Value(actual), Entry::Value(spec)) => {
                self.include_value((name, position), actual, spec, mode, state)
            }
            (Entry::Type(ours), Entry::Type(theirs)) => {
                self.compare_types(component, ours, theirs).map(|()| match spec {
                    Entry::Type(spec) if mode == Mode::Seal => {
                        (Entry::Type(Rc::new(self.sealed_type(component, ours, spec, state))), None)
                    }
                    _ => (spec.clone(), None),
                })
            }
            (Entry::Extension(ours), Entry::Extension(theirs)) => {
                self.compare_extensions(ours, theirs).map(|()| (spec.clone(), field(Coercion::Identity)))
            }
            (Entry::ModuleType(_), Entry::ModuleType(Some(theirs))) => {
                let ours = ModuleType::Named(component);
                let outcome = if mode == Mode::Mirrored {
                    self.fits_unchanged(&ours, theirs)
                } else {
                    self.equivalent(&ours, theirs)
                };
                outcome.map(unchanged).map_err(|mut all| all.swap_remove(0).message)
            }
            (Entry::ObjectClass(ours), Entry::ObjectClass(theirs)) => {
                self.compare_object_classes(ours, theirs).map(|()| (spec.clone(), field(Coercion::Identity)))
            }

            (Entry::ClassType(ours), Entry::ClassType(theirs)) => {
                self.compare_object_classes(ours, theirs).map(unchanged)
            }
            (Entry::Class(ours), Entry::Class(theirs)) => self.compare_classes(ours, theirs).map(unchanged),
            (Entry::Effect(ours), Entry::Effect(theirs)) => self.compare_effects(ours, theirs).map(unchanged),
            _ => Ok(unchanged(())),
        };
        outcome.map_err(|why| {
            let mut printer = Printer::new(&mut self.pool, &[]);
            let shown = [&actual, spec].map(|entry| printer.item(name, entry).replace('\n', "\n          "));
            vec![Mismatch {
                message: format!("the {} `{name}` differs", noun(spec.namespace())),
                labels: vec![
                    (span_of(&actual), "it is defined here".into()),
                    (span_of(spec), "and asked for here".into()),
                ],
                notes: [format!("   found: {}\nexpected: {}", shown[0], shown[1]), why]
                    .into_iter()
                    .filter(|note| !note.is_empty())
                    .collect(),
            }]
        })
    }

    /// A record or a variant keeps its instances, even when it is made abstract.
    fn sealed_type(&mut self, component: PathId, actual: &TypeDecl, spec: &TypeDecl, state: &Inclusion) -> TypeDecl {
        let own = self.pool.constr(component, actual.parameters.clone());
        let origin = match self.pool.head_node(own) {
            Node::Constr(path, arguments) if !state.in_functor && self.pool.equal(arguments, &actual.parameters) => {
                self.pool.type_decl(path).origin
            }
            _ => None,
        };
        let kinds = spec
            .kinds
            .iter()
            .zip(&actual.kinds)
            .map(|(stated, found)| if *stated == Kind::Unknown { *found } else { *stated });
        TypeDecl { origin, kinds: kinds.collect(), ..spec.clone() }
    }

    fn include_value(
        &mut self,
        (name, position): (Symbol, u32),
        actual: &Value,
        spec: &Value,
        mode: Mode,
        state: &Inclusion,
    ) -> Result<(Entry, Option<CoercedField>), String> {
        if let ValueKind::Primitive(wanted) = &spec.kind
            && !matches!(&actual.kind, ValueKind::Primitive(own) if own == wanted)
            && !self.pool.dialect.is_accepted
        {
            return Err("they are not the same external".into());
        }
        let span = if actual.span == Span::default() { state.span } else { actual.span };
        let mut sealed = spec.clone();
        if let (ValueKind::Primitive(_), ValueKind::Primitive(_)) = (&spec.kind, &actual.kind) {
            sealed.kind = actual.kind.clone();
        }
        if mode == Mode::Seal {
            let level = self.pool.level + 1;
            sealed = self.pool.rewrite_value(&sealed, &mut Copies::default(), &mut |pool, ty, _| {
                (ty == PLAIN).then(|| pool.add_at(Node::Var(None), level))
            });
        }

        let mut copies = Copies::default();
        let translated = self.pool.substitute_value(&state.to_actual, &sealed);
        let (ty, predicates) = self.rigid_instance(&translated, &mut copies);
        let wanted = Value { ty, predicates, ..translated };
        let reported = self.diagnostics.len();
        let (parameters, outcome) = self.given(&wanted.predicates, |typer| {
            let mut copies = Copies::default();
            let ty = typer.pool.copy(actual.ty, &mut copies);
            let predicates = typer.pool.copy_predicates(&actual.predicates, &mut copies);
            for predicate in &predicates {
                typer.let_choose_holes(predicate);
            }
            let ty = typer.pool.open_towards(ty, wanted.ty);
            let opened = typer.pool.open_parameters(wanted.ty, ty);
            if let Err(clash) = typer.pool.unify(ty, opened) {
                let mut printer = Printer::new(&mut typer.pool, &[ty, wanted.ty]);
                let shown = [printer.ty(ty), printer.ty(wanted.ty)];
                return Err(explain(&mut printer, clash, &shown).unwrap_or_default());
            }
            Ok(typer.want_all(predicates, span))
        });
        let dictionaries = outcome?;
        if matches!(actual.kind, ValueKind::Computed { .. }) {
            if mode == Mode::Seal
                && wanted.predicates.iter().any(|predicate| matches!(predicate.requirement, Requirement::Class(_)))
            {
                sealed.kind = actual.kind.clone();
            } else if !self.may_share(wanted.ty, &wanted.predicates) {
                return Err("it is no function, so without its constraints it cannot stay polymorphic".into());
            }
        }
        if let Some(error) = self.diagnostics.drain(reported..).next() {
            return Err(error.message);
        }
        let evidence =
            self.tables.dictionaries[dictionaries.0 as usize].iter().map(|id| &self.tables.evidence[id.0 as usize]);
        let passes_through = evidence.len() == parameters.len()
            && evidence.zip(&parameters).all(|(found, own)| matches!(found, Evidence::Parameter(id) if id == own));
        let adapted = |kind| abstracted(parameters, Expr { kind, ty: wanted.ty, span });
        let field = match &actual.kind {
            _ if matches!(spec.kind, ValueKind::Primitive(_)) => None,
            ValueKind::Primitive(primitive) => {
                Some(CoercedField::Computed(adapted(ExprKind::Primitive(primitive.clone()))))
            }
            ValueKind::Method(class, index) => {
                Some(CoercedField::Computed(adapted(ExprKind::Method(*class, *index, dictionaries))))
            }
            ValueKind::Operation(effect, index) => {
                Some(CoercedField::Computed(adapted(ExprKind::Operation(*effect, *index))))
            }
            _ if passes_through => Some(CoercedField::Field(position, Coercion::Identity)),
            _ => {
                let root = self.binder(name, span).id;
                let value = adapted(ExprKind::Var(Access { root, steps: Vec::new() }, dictionaries));
                Some(CoercedField::Field(position, Coercion::Value(root, Box::new(value))))
            }
        };
        if mode != Mode::Seal {
            return Ok((Entry::Value(Rc::new(spec.clone())), field));
        }
        // The rows that were found may mention the rigid variables, which stand for the specification's own.
        for (generic, copy) in copies {
            let copy = self.pool.find(copy);
            if self.pool.node(generic).is_flexible() && matches!(self.pool.node(copy), Node::Rigid(_)) {
                self.pool.set_node(copy, Node::Link(generic));
            }
        }
        // New rows may lie under nodes that are generic already.
        let (mut parts, mut names_effect) = (Vec::new(), false);
        self.pool.walk(&[sealed.ty], |part, node| {
            parts.push(part);
            names_effect |= matches!(node, Node::Effect(..));
            true
        });
        for part in parts {
            self.pool.generalize(part);
        }
        let sealed = if names_effect { self.pool.substitute_value(&state.to_spec, &sealed) } else { sealed };
        Ok((Entry::Value(Rc::new(sealed)), field))
    }
}

//! Written types.

use crate::syntax::visit::{Visit, walk_type};
use crate::types::{HOLE, Performed, Presence, RowField, Tag, keep};
use crate::typing::prelude::*;
use ast::TypeKind;

/// What a plain `->` allows.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Arrows {
    #[default]
    Inferred,
    Pure,
    /// As in a `val`.
    Plain,
}

struct Named {
    name: Symbol,
    ty: TypeId,
    kind: Kind,
}

/// The named type variables of one definition or declaration.
#[derive(Default)]
pub struct Variables {
    named: Vec<Named>,
    /// Those of `'a.`, innermost last.
    quantified: Vec<Named>,
    level: u32,
    arrows: Arrows,
    /// The definition has had a `let exception`.
    is_local: bool,
}

impl Variables {
    /// At a `let exception`, OCaml forgets the names, and no longer ties later ones to the whole definition. Here each
    /// then lasts to the end of the function that first has it.
    pub fn forget(&mut self) {
        (self.named, self.is_local) = (Vec::new(), true);
    }

    pub fn count(&self) -> usize {
        self.named.len()
    }

    /// `count` is that from the function's start.
    pub fn leave_function(&mut self, count: usize) {
        self.named.truncate(if self.is_local { count } else { usize::MAX });
    }

    fn entry(&mut self, name: Symbol) -> Option<&mut Named> {
        self.quantified.iter_mut().rev().chain(&mut self.named).find(|entry| entry.name == name)
    }

    /// With no variable named yet.
    pub fn anew(&self) -> Variables {
        Variables { level: self.level, arrows: self.arrows, ..Variables::default() }
    }

    pub fn kind(&mut self, name: Symbol) -> Kind {
        self.entry(name).map_or(Kind::Unknown, |entry| entry.kind)
    }
}

/// The names that follow `as` in a type, outside those of its methods that bind variables.
#[derive(Default)]
struct Aliases {
    names: Vec<ast::Name>,
}

impl Visit for Aliases {
    fn core_type(&mut self, annotation: &ast::Type) {
        if let TypeKind::Alias(_, name) = annotation.kind
            && self.names.iter().all(|known| known.text != name.text)
        {
            self.names.push(name);
        }
        if !matches!(annotation.kind, TypeKind::Poly(..)) {
            walk_type(self, annotation);
        }
    }
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Higher => "a type constructor",
        Kind::Row => "a row of effects",
        Kind::Type | Kind::Unknown => "a type",
    }
}

impl Typer {
    /// Runs `step` with no type variable named yet. Those that it names get the current level.
    pub fn with_variables<T>(&mut self, arrows: Arrows, step: impl FnOnce(&mut Typer) -> T) -> T {
        let fresh = Variables { level: self.pool.level, arrows, ..Variables::default() };
        let outer = std::mem::replace(&mut self.variables, fresh);
        let result = step(self);
        self.variables = outer;
        result
    }

    /// Runs `step` with new variables for these names, which it is given.
    pub fn with_quantified<T>(&mut self, names: &[ast::Name], step: impl FnOnce(&mut Typer, Vec<TypeId>) -> T) -> T {
        let outer = self.variables.quantified.len();
        let variables: Vec<_> =
            names.iter().map(|name| self.pool.add_at(Node::Var(Some(name.text)), self.pool.level)).collect();
        self.variables.quantified.extend(names.iter().zip(&variables).map(|(name, ty)| Named {
            name: name.text,
            ty: *ty,
            kind: Kind::Unknown,
        }));
        let result = step(self, variables);
        self.variables.quantified.truncate(outer);
        result
    }

    pub fn variable(&mut self, name: Symbol, kind: Kind, span: Span) -> TypeId {
        if name.as_str().starts_with('_') && name.as_str() != "_" {
            self.error(span, format!("the type variable name `'{name}` is not allowed in programs"));
        }
        let Some(entry) = self.variables.entry(name) else {
            let ty = self.pool.add_at(Node::Var(Some(name)), self.variables.level);
            self.variables.named.push(Named { name, ty, kind });
            return ty;
        };
        let (ty, known) = (entry.ty, entry.kind);
        if known == Kind::Unknown {
            entry.kind = kind;
        } else if kind != Kind::Unknown && kind != known {
            let (here, before) = (kind_name(kind), kind_name(known));
            self.error(span, format!("wrong kind: `'{name}` is used here as {here}, and elsewhere as {before}"));
            return ERROR;
        }
        ty
    }

    /// The parameters of a declaration, which must be distinct.
    pub fn parameters(&mut self, names: impl Iterator<Item = (Option<Symbol>, Span)>) -> Vec<TypeId> {
        let parameter = |(name, span): (Option<Symbol>, Span)| {
            let Some(name) = name else { return self.pool.var() };
            if self.variables.entry(name).is_some() {
                self.error(span, format!("the type parameter `'{name}` occurs twice"));
            }
            self.variable(name, Kind::Unknown, span)
        };
        names.map(parameter).collect()
    }

    /// A type for a parameter of this kind.
    pub fn annotation_of_kind(&mut self, written: &ast::Type, kind: Kind) -> TypeId {
        match (&written.kind, kind) {
            (TypeKind::Var(name), _) => self.variable(*name, kind, written.span),
            (TypeKind::Effects(row), Kind::Row | Kind::Unknown) => self.effect_row(row),
            (TypeKind::Any, _) | (_, Kind::Type | Kind::Unknown) => self.written_type(written),
            (TypeKind::Constructor(name, arguments), Kind::Higher) => {
                self.partial_constructor(name, arguments, written.span)
            }
            _ => {
                self.error(written.span, format!("wrong kind: {} is expected here", kind_name(kind)));
                ERROR
            }
        }
    }

    /// `list`, `(_, 'e) result` or `('s, _) state`: a constructor that lacks the argument where the first `_` stands.
    fn partial_constructor(&mut self, name: &ast::LongName, written: &[ast::Type], span: Span) -> TypeId {
        let Some(path) = self.find(Namespace::Type, name) else { return ERROR };
        let declaration = self.pool.type_decl(path);
        let is_hole =
            |(ty, kind): (&ast::Type, &Kind)| matches!((&ty.kind, kind), (TypeKind::Any, Kind::Type | Kind::Unknown));
        let hole = match written {
            [] if declaration.parameters.len() == 1 => Some(0),
            _ if declaration.parameters.len() == written.len() => {
                written.iter().zip(&declaration.kinds).position(is_hole)
            }
            _ => None,
        };
        if let Some(hole) = hole {
            let others = written.iter().zip(&declaration.kinds).enumerate().filter(|(index, _)| *index != hole);
            let mut arguments: Vec<_> = others.map(|(_, (ty, kind))| self.annotation_of_kind(ty, *kind)).collect();
            let mut parameters = self.pool.copy_all(&declaration.parameters, &mut Copies::default());
            let missing = parameters.remove(hole);
            if !self.pool.is_var(missing) || self.pool.variables(&parameters).contains(&self.pool.find(missing)) {
                self.error(
                    span,
                    format!("wrong kind: `{}` constrains this parameter, so it cannot lack it", name.ident),
                );
                return ERROR;
            }
            if !self.meet_constraints(&declaration, &arguments, &parameters, span) {
                return ERROR;
            }
            arguments.insert(hole, HOLE);
            let ty = self.pool.constr(path, arguments);
            let head = self.pool.head(ty);
            if matches!(self.pool.node(head), Node::Constr(_, arguments) if arguments.contains(&HOLE)) {
                return head;
            }
        }
        let error = Diagnostic::error("wrong kind: a type constructor that lacks one argument is expected here");
        let examples = "examples are `list`, `(_, 'e) result` and `('k, _) Map.t`; abbreviations are expanded first";
        self.report(error.at(span, "").note(examples));
        ERROR
    }

    pub fn annotation(&mut self, written: &ast::Type) -> TypeId {
        let (ty, aliases) = self.annotation_with_aliases(written);
        self.share_aliases(aliases);
        ty
    }

    /// In an expression, the names that `as` gives are at first the annotation's own.
    pub fn annotation_with_aliases(&mut self, written: &ast::Type) -> (TypeId, Vec<(ast::Name, TypeId)>) {
        if self.variables.arrows == Arrows::Inferred {
            self.annotation_with_own_aliases(written)
        } else {
            (self.written_type(written), Vec::new())
        }
    }

    pub fn annotation_with_own_aliases(&mut self, written: &ast::Type) -> (TypeId, Vec<(ast::Name, TypeId)>) {
        let mut aliases = Aliases::default();
        aliases.core_type(written);
        aliases.names.retain(|name| self.variables.quantified.iter().all(|known| known.name != name.text));
        self.with_quantified(&aliases.names, |typer, types| {
            (typer.written_type(written), aliases.names.iter().copied().zip(types).collect())
        })
    }

    /// Makes the aliases known to the whole definition, except those of types that cannot leave their scope.
    pub fn share_aliases(&mut self, aliases: Vec<(ast::Name, TypeId)>) {
        for (name, ty) in aliases {
            if self.pool.try_lower(ty, self.variables.level) {
                let variable = self.variable(name.text, Kind::Type, name.span);
                self.expect_as("alias", name.span, ty, Expected::bare(variable));
            }
        }
    }

    /// Whether the current level is that of the universal variables in the annotation of an item's own binding.
    pub fn is_in_item_scheme(&self) -> bool {
        self.pool.level == self.variables.level + 1
    }

    /// Runs `step` on a definition, at the level of its universal variables. The variables that it names may stand for
    /// those, and are then its own.
    pub fn with_own_variables<T>(&mut self, step: impl FnOnce(&mut Typer) -> T) -> T {
        self.naming_deeper(step, |typer, ty, outer| typer.pool.try_lower(ty, outer))
    }

    /// Runs `step`. The variables that it is the first to name are forgotten after it, unless older ones have led to them.
    pub fn with_local_variables<T>(&mut self, step: impl FnOnce(&mut Typer) -> T) -> T {
        self.naming_deeper(step, |typer, ty, outer| typer.pool.level_of(ty) <= outer)
    }

    fn naming_deeper<T>(
        &mut self,
        step: impl FnOnce(&mut Typer) -> T,
        stays: fn(&mut Typer, TypeId, u32) -> bool,
    ) -> T {
        let (outer, known) =
            (std::mem::replace(&mut self.variables.level, self.pool.level), self.variables.named.len());
        let result = step(self);
        self.variables.level = outer;
        let mut own = self.variables.named.split_off(known);
        own.retain(|variable| stays(self, variable.ty, outer));
        self.variables.named.extend(own);
        result
    }

    pub fn with_arrows<T>(&mut self, arrows: Arrows, step: impl FnOnce(&mut Typer) -> T) -> T {
        let outer = std::mem::replace(&mut self.variables.arrows, arrows);
        let result = step(self);
        self.variables.arrows = outer;
        result
    }

    /// A part of an annotation.
    pub fn written_type(&mut self, written: &ast::Type) -> TypeId {
        let span = written.span;
        deeper(|| match &written.kind {
            TypeKind::Any => self.pool.var(),
            TypeKind::Var(name) => self.variable(*name, Kind::Type, span),
            TypeKind::Arrow { label, parameter, row, result } => {
                let mut parameter = self.written_type(parameter);
                if matches!(label, Label::Optional(_)) {
                    parameter = self.pool.option_of(parameter);
                }
                let row = match (row, self.variables.arrows) {
                    (Some(row), _) => self.effect_row(row),
                    (None, Arrows::Inferred) => self.pool.var(),
                    (None, Arrows::Pure) => PURE,
                    (None, Arrows::Plain) => PLAIN,
                };
                let result = self.written_type(result);
                self.pool.arrow(*label, parameter, row, result)
            }
            TypeKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.written_type(part)).collect();
                self.pool.tuple(parts)
            }
            TypeKind::Constructor(name, arguments) => self.applied_constructor(name, arguments, span),
            TypeKind::VarApply(name, arguments) => {
                let [argument] = &arguments[..] else {
                    self.error(span, "wrong kind: a type variable takes only one argument");
                    return ERROR;
                };
                let (argument, function) =
                    (self.written_type(argument), self.variable(name.text, Kind::Higher, name.span));
                self.pool.add(Node::Apply(function, argument))
            }
            TypeKind::Alias(inner, name) => {
                let (variable, ty) = (self.variable(name.text, Kind::Type, name.span), self.written_type(inner));
                self.expect_as("alias", span, ty, Expected::bare(variable));
                ty
            }
            TypeKind::Variant { fields, closed, present } => {
                self.variant_type(fields, *closed, present.as_deref(), span)
            }
            TypeKind::Effects(_) => {
                self.error(span, "wrong kind: a type is expected here, and this is a row of effects");
                ERROR
            }
            TypeKind::Poly(..) => {
                self.error(span, "a polymorphic type is not allowed here");
                ERROR
            }
            TypeKind::Package(package) => self.package_type(package, span),
            TypeKind::Open(module, inner) => self.scoped(|typer| {
                typer.open_name(module);
                typer.written_type(inner)
            }),
            TypeKind::Object { fields, open } => self.object_type(fields, *open),
            TypeKind::Class(name, arguments) => self.subclass_type(name, arguments, span),
            TypeKind::Record { fields, open } => self.record_type(fields, *open),
            TypeKind::Unsupported(what) => {
                self.unsupported(span, *what);
                ERROR
            }
        })
    }

    fn applied_constructor(&mut self, name: &ast::LongName, written: &[ast::Type], span: Span) -> TypeId {
        let Some(path) = self.find(Namespace::Type, name) else { return ERROR };
        let declaration = self.pool.type_decl(path);
        let arity = declaration.parameters.len();
        let arguments: Vec<_> = match written {
            [only] if matches!(only.kind, TypeKind::Any) && arity > 1 => self.pool.vars(arity),
            _ if written.len() != arity => {
                let (name, given) = (&name.ident, written.len());
                let plural = if arity == 1 { "" } else { "s" };
                self.error(span, format!("the type `{name}` takes {arity} argument{plural}, but is given {given}"));
                return ERROR;
            }
            [only] if matches!(only.kind, TypeKind::Effects(_)) && path < self.pool.predefined.end => {
                vec![self.written_type(only)]
            }
            _ => written.iter().zip(&declaration.kinds).map(|(ty, kind)| self.annotation_of_kind(ty, *kind)).collect(),
        };
        if let (0, Some(named)) = (arity, declaration.abbreviation())
            && matches!(self.pool.node(named), Node::Rigid(_) | Node::Var(_))
        {
            return named;
        }
        let parameters = &declaration.parameters;
        let free = |(index, parameter): (usize, &TypeId)| {
            // Those of a class that is being defined are not yet generic, and its uses must share them.
            self.pool.is_var(*parameter)
                && self.pool.level_of(*parameter) == GENERIC
                && parameters[..index].iter().all(|other| self.pool.find(*other) != self.pool.find(*parameter))
        };
        if !parameters.iter().enumerate().all(free) {
            let parameters = self.pool.copy_all(parameters, &mut Copies::default());
            if !self.meet_constraints(&declaration, &arguments, &parameters, span) {
                return ERROR;
            }
        }
        self.pool.constr(path, arguments)
    }

    /// `parameters` are a copy of the declaration's.
    fn meet_constraints(
        &mut self,
        declaration: &TypeDecl,
        arguments: &[TypeId],
        parameters: &[TypeId],
        span: Span,
    ) -> bool {
        let reason = Reason::At(declaration.span, "expected by this type's constraint");
        arguments.iter().zip(parameters).all(|(argument, ty)| {
            // What the types of a group stand for is not known until its end, where their uses are checked again.
            if self.mentions(&[*argument], |path| self.declaring.contains(&path)) {
                let _ = self.pool.try_unify(*argument, *ty);
                return true;
            }
            self.expect_as("type argument", span, *argument, Expected { ty: *ty, reason })
        })
    }

    fn variant_type(
        &mut self,
        fields: &[ast::RowField],
        closed: bool,
        present: Option<&[ast::Name]>,
        span: Span,
    ) -> TypeId {
        let mut tags = FxHashMap::<Symbol, Tag>::default();
        let presence = |name| match present {
            Some(present) if present.iter().all(|tag| tag.text != name) => Presence::Possible,
            _ => Presence::Present,
        };
        for field in fields {
            let added = match field {
                ast::RowField::Tag { name, constant, types } => {
                    let types = keep(types.iter().map(|ty| self.written_type(ty)).collect());
                    if presence(name.text) == Presence::Present && types.len() + usize::from(*constant) > 1 {
                        self.error(name.span, format!("the present tag `{} has a conjunctive type", name.text));
                        return ERROR;
                    }
                    vec![Tag { name: name.text, presence: Presence::Present, constant: *constant, types }]
                }
                ast::RowField::Inherit(written) => {
                    let ty = self.written_type(written);
                    match self.pool.head_node(ty) {
                        Node::Variant(row) if row.is_static() && !matches!(written.kind, TypeKind::Var(_)) => {
                            row.tags.to_vec()
                        }
                        Node::Error => return ERROR,
                        _ => {
                            let message =
                                format!("the type `{}` is not an exact polymorphic variant type", self.show(ty));
                            self.error(written.span, message);
                            return ERROR;
                        }
                    }
                }
            };
            for tag in added {
                if let Some(old) = tags.insert(tag.name, Tag { presence: presence(tag.name), ..tag }) {
                    let same_form = old.constant == tag.constant && old.types.len() == tag.types.len();
                    if !same_form || old.types.iter().zip(tag.types).any(|(a, b)| self.pool.unify(*a, *b).is_err()) {
                        self.error(span, format!("the tag `{} is given two different types", tag.name));
                    }
                }
            }
        }
        if let Some(stray) = present.unwrap_or_default().iter().find(|tag| !tags.contains_key(&tag.text)) {
            self.error(stray.span, format!("the tag `{} is required but not among those allowed", stray.text));
        }
        let ty = self.pool.variant(tags.into_values().collect(), closed);
        if let Some((a, b)) = self.pool.variant_row(ty).and_then(|row| self.pool.collision(row)) {
            self.error(span, format!("the tags `{a} and `{b} have the same hash: rename one"));
        }
        ty
    }

    fn record_type(&mut self, written: &[ast::FieldDeclaration], open: bool) -> TypeId {
        let mut fields = Vec::<RowField>::new();
        for field in written {
            let name = field.name.text;
            if fields.iter().any(|known| known.name == name) {
                self.error(field.name.span, format!("the field `{name}` occurs twice"));
                continue;
            }
            fields.push(RowField { name, mutable: field.mutable, ty: self.written_type(&field.annotation) });
        }
        self.pool.record(fields, open)
    }

    fn effect_row(&mut self, written: &ast::EffectRow) -> TypeId {
        let mut effects = Vec::<Performed>::new();
        for effect in &written.effects {
            let found = self.find(Namespace::Effect, &effect.name).and_then(|path| self.pool.effect_decl(path));
            let Some(declaration) = found else { return ERROR };
            let Some(arguments) = self.predicate_arguments(effect, &declaration.kinds) else { return ERROR };
            if effects.iter().any(|known| known.effect == declaration.id) {
                self.error(
                    effect.span,
                    format!("a row holds an effect once, but `{}` is here twice", effect.name.ident),
                );
            }
            effects.push(Performed { effect: declaration.id, arguments: keep(arguments), origin: None });
        }
        let tail = match written.tail {
            None => PURE,
            Some(tail) if tail.text.as_str() == "_" => self.pool.var(),
            Some(tail) => self.variable(tail.text, Kind::Row, tail.span),
        };
        self.pool.effect_row(&effects, tail)
    }

    fn predicate_arguments(&mut self, written: &ast::Predicate, kinds: &[Kind]) -> Option<Vec<TypeId>> {
        if written.arguments.len() != kinds.len() {
            let (name, given) = (&written.name.ident, written.arguments.len());
            let plural = if kinds.len() == 1 { "" } else { "s" };
            self.error(written.span, format!("`{name}` takes {} type{plural}, but is given {given}", kinds.len()));
            return None;
        }
        Some(written.arguments.iter().zip(kinds).map(|(ty, kind)| self.annotation_of_kind(ty, *kind)).collect())
    }

    pub fn predicate(&mut self, written: &ast::Predicate) -> Option<(Rc<ClassDecl>, Predicate)> {
        let class = self.find(Namespace::Class, &written.name).and_then(|path| self.pool.class_decl(path))?;
        let arguments = self.predicate_arguments(written, &class.kinds)?;
        let requirement = Requirement::Class(class.id);
        Some((class, Predicate { requirement, arguments }))
    }

    pub fn predicates(&mut self, written: &[ast::Predicate]) -> Vec<Predicate> {
        written.iter().filter_map(|predicate| Some(self.predicate(predicate)?.1)).collect()
    }

    /// What code needs in order to use the fields of those of these variables that are open records.
    pub fn field_predicates(&mut self, variables: &[TypeId]) -> Vec<Predicate> {
        let mut predicates = Vec::new();
        for variable in variables {
            if let Node::Record(row) = self.pool.bound(*variable).unwrap_or(self.pool.node(*variable)) {
                let predicate = |field: &RowField| Predicate {
                    requirement: Requirement::Field(field.name),
                    arguments: vec![*variable],
                };
                predicates.extend(row.fields.iter().map(predicate));
            }
        }
        predicates
    }

    fn package_type(&mut self, written: &ast::PackageType, span: Span) -> TypeId {
        let Some(path) = self.find(Namespace::ModuleType, &written.name) else { return ERROR };
        for (name, _) in &written.constraints {
            self.note_constraint(path, name);
        }
        let arrows = std::mem::replace(&mut self.variables.arrows, Arrows::Pure);
        let field = |(name, ty): &(ast::LongName, ast::Type)| (keep(segments(&name.ident)), self.written_type(ty));
        let mut fields: Vec<_> = written.constraints.iter().map(field).collect();
        self.variables.arrows = arrows;
        fields.sort_by_key(|field| field.0);
        if fields.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            self.error(span, "this package type constrains one type twice");
        }
        let fields = keep(fields);
        if matches!(self.package_module_type(path, fields, span), ModuleType::Error) {
            return ERROR;
        }
        self.pool.add(Node::Package(path, fields))
    }
}

pub fn segments(name: &ast::LongIdent) -> Vec<Symbol> {
    let mut prefix = if let ast::LongIdent::Dot(prefix, _) = name { segments(prefix) } else { Vec::new() };
    prefix.push(name.last());
    prefix
}

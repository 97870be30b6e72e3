//! What is checked and inferred of a group of type declarations as a whole: cycles, variance, re-exports.

use crate::types::{ExtensionDecl, Variance};
use crate::typing::prelude::*;

/// An abbreviation that takes more expansions than this to show its parts is cyclic.
const MAX_UNFOLDINGS: u32 = 5_000;

/// Invariant unless stated.
fn stated(parameter: &ast::TypeParameter) -> Variance {
    Variance {
        positive: parameter.variance != ast::Variance::Contravariant,
        negative: parameter.variance != ast::Variance::Covariant,
        injective: parameter.injective,
    }
}

fn field_roots(fields: &[FieldDecl]) -> impl Iterator<Item = (TypeId, Variance)> {
    fields.iter().map(|field| (field.ty, if field.mutable { Variance::STRICT } else { Variance::COVARIANT }))
}

fn constructor_roots(constructor: &ConstructorDecl) -> impl Iterator<Item = (TypeId, Variance)> {
    constructor.arguments.iter().map(|ty| (*ty, Variance::COVARIANT)).chain(field_roots(constructor.inline_fields()))
}

impl Typer {
    fn define_all(&mut self, ids: &[PathId], declarations: &[TypeDecl]) {
        for (id, declaration) in ids.iter().zip(declarations) {
            self.pool.define(*id, Entry::Type(Rc::new(declaration.clone())));
        }
    }

    pub fn complete_declarations(
        &mut self,
        ids: &[PathId],
        declarations: &mut [TypeDecl],
        written: &[ast::TypeDeclaration],
    ) {
        for declaration in declarations.iter_mut() {
            declaration.variances.fill(Variance::default());
        }
        self.define_all(ids, declarations);
        for (id, declaration) in ids.iter().zip(declarations.iter_mut()) {
            if !self.check_acyclic(*id, self.pool.scope(*id)) {
                declaration.manifest = Some(ERROR);
                declaration.parameters.fill_with(|| self.pool.generic_var());
                self.define_all(&[*id], std::slice::from_ref(declaration));
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for ((id, declaration), written) in ids.iter().zip(declarations.iter_mut()).zip(written) {
                let inferred = self.variances(declaration, written, false);
                let variances: Vec<_> =
                    inferred.iter().zip(&declaration.variances).map(|(new, old)| new.union(*old)).collect();
                let immediate = self.is_immediate_declaration(declaration, written);
                if variances != declaration.variances || immediate && !declaration.immediate {
                    (declaration.variances, declaration.immediate, changed) = (variances, immediate, true);
                    self.define_all(&[*id], std::slice::from_ref(declaration));
                }
            }
        }
        for ((id, declaration), written) in ids.iter().zip(declarations.iter()).zip(written) {
            self.variances(declaration, written, true);
            self.check_reexport(declaration);
            self.check_constraints(ids, declaration);
            self.check_separable(declaration);
            if let Definition::Variant(_, constructors) = &declaration.definition {
                for constructor in constructors {
                    self.check_result(constructor, *id);
                }
            }
            if ast::find_attribute(&written.attributes, "immediate").is_some() && !declaration.immediate {
                self.error(written.span, "this type is marked immediate, but some of its values are blocks");
            }
        }
    }

    fn is_immediate_declaration(&mut self, declaration: &TypeDecl, written: &ast::TypeDeclaration) -> bool {
        match (&declaration.definition, declaration.manifest) {
            (Definition::Variant(_, constructors), _) if declaration.is_unboxed() => {
                constructors[0].parts().all(|part| self.pool.is_immediate(part))
            }
            (Definition::Record(_, fields), _) if declaration.is_unboxed() => self.pool.is_immediate(fields[0].ty),
            (Definition::Variant(layout, _), _) => layout.blocks == 0,
            (Definition::Abstract, Some(manifest)) => self.pool.is_immediate(manifest),
            (Definition::Abstract, None) => ast::find_attribute(&written.attributes, "immediate").is_some(),
            _ => false,
        }
    }

    pub fn check_result(&mut self, constructor: &ConstructorDecl, owner: PathId) {
        let Some(result) = constructor.result else { return };
        let is_own = match self.pool.node(result) {
            Node::Constr(path, _) => self.pool.same_type(path, owner),
            node => matches!(node, Node::Error),
        };
        if !is_own {
            let (name, owner) = (constructor.name, self.pool.name(owner));
            self.error(
                constructor.span,
                format!("the result of the constructor `{name}` must be of the type `{owner}`"),
            );
        }
    }

    /// An abbreviation may contain itself only under a row, and only with its own parameters. Types below `scope` are
    /// older than it.
    pub fn check_acyclic(&mut self, path: PathId, scope: u32) -> bool {
        let declaration = self.pool.type_decl(path);
        let Some(manifest) = declaration.manifest else { return true };
        let name = self.pool.name(path);
        let roots = declaration.parameters.iter().chain([&manifest]);
        let mut pending: Vec<_> = roots.map(|ty| (*ty, false, Rc::new(Vec::new()))).collect();
        let mut seen = FxHashSet::default();
        let mut unfoldings = 0;
        while let Some((ty, guarded, inside)) = pending.pop() {
            let ty = self.pool.find(ty);
            if self.pool.level_of(ty) < scope || !seen.insert((ty, guarded)) {
                continue;
            }
            let node = self.pool.node(ty);
            if let Node::Constr(other, arguments) = node {
                let other = self.pool.canonical(other);
                let is_new = |other| self.pool.scope(other) >= scope;
                if !is_new(other) && !self.mentions(arguments, is_new) {
                    continue;
                }
                if other == path && !guarded || unfoldings > MAX_UNFOLDINGS {
                    let error =
                        Diagnostic::error(format!("the type abbreviation `{name}` is cyclic")).at(declaration.span, "");
                    self.report(error.note("only a variant or a record can contain itself"));
                    return false;
                }
                let is_own = |(a, b): (&TypeId, &TypeId)| {
                    self.pool.find(*a) == self.pool.find(*b)
                        || !self.mentions(&[*a, *b], |other| other == path) && self.pool.equal(&[*a], &[*b])
                };
                if other == path && !arguments.iter().zip(&declaration.parameters).all(is_own) {
                    self.error(
                        declaration.span,
                        format!("the type abbreviation `{name}` uses itself with other parameters"),
                    );
                    return false;
                }
                if other != path
                    && !(guarded && inside.contains(&other))
                    && let Some(expansion) = self.pool.expand_private(ty)
                {
                    unfoldings += u32::from(!guarded);
                    let inside = if guarded { Rc::new([&inside[..], &[other]].concat()) } else { inside };
                    pending.push((expansion, guarded, inside));
                    continue;
                }
            }
            let guarded = guarded || self.pool.dialect.has_recursive_types || node.is_row();
            node.for_children(|child| pending.push((child, guarded, inside.clone())));
        }
        true
    }

    pub fn mentions(&self, types: &[TypeId], is_wanted: impl Fn(PathId) -> bool) -> bool {
        let mut found = false;
        self.pool.walk(types, |_, node| {
            found |= matches!(node, Node::Constr(path, _) if is_wanted(path));
            !found
        });
        found
    }

    /// The uses of the group's own constrained types, and of others on the group's types, which could not be checked as they were read.
    fn check_constraints(&mut self, group: &[PathId], declaration: &TypeDecl) {
        let mut types: Vec<_> = declaration.manifest.into_iter().collect();
        match &declaration.definition {
            Definition::Record(_, fields) => types.extend(fields.iter().map(|field| field.ty)),
            Definition::Variant(_, constructors) => types.extend(constructors.iter().flat_map(ConstructorDecl::parts)),
            Definition::Abstract | Definition::Open => {}
        }
        let mut uses = Vec::new();
        self.pool.walk(&types, |ty, node| {
            if let Node::Constr(path, [_, ..]) = node {
                uses.push((ty, path));
            }
            true
        });
        for (ty, path) in uses {
            let parameters = self.pool.type_decl(path).parameters.clone();
            let is_free = parameters.iter().all(|parameter| self.pool.is_var(*parameter))
                && self.pool.variables(&parameters).len() == parameters.len();
            if is_free || !self.mentions(&[ty], |path| group.binary_search(&path).is_ok()) {
                continue;
            }
            let (used, general) = (self.pool.instance(ty), self.pool.copy_all(&parameters, &mut Copies::default()));
            let Node::Constr(_, arguments) = self.pool.node(used) else { continue };
            let free = self.pool.variables(arguments).len();
            let clashes = arguments
                .iter()
                .zip(general)
                .any(|(argument, parameter)| self.pool.unify(*argument, parameter).is_err());
            if clashes || self.pool.variables(arguments).len() < free {
                let message = format!("`{}` does not meet the constraints of its type", self.show(ty));
                self.error(declaration.span, message);
            }
        }
    }

    /// An array could not tell whether to flatten the values of an unboxed type that hides whether they are floats.
    fn check_separable(&mut self, declaration: &TypeDecl) {
        let (part, visible) = match &declaration.definition {
            Definition::Variant(_, constructors) if declaration.is_unboxed() => {
                (constructors[0].parts().next(), constructors[0].result)
            }
            _ => return,
        };
        let (Some(part), Some(result)) = (part, visible) else { return };
        let hidden = match self.pool.representation(part) {
            inner if self.pool.is_var(inner) => vec![inner],
            inner => match self.pool.node(inner) {
                Node::Constr(path, arguments)
                    if path >= self.pool.predefined.end && self.pool.type_decl(path).is_abstract() =>
                {
                    if self.pool.type_decl(path).immediate { Vec::new() } else { self.pool.variables(arguments) }
                }
                _ => Vec::new(),
            },
        };
        let universals = declaration_universals(declaration);
        let known = self.pool.variables(&[&[result], &universals[..]].concat());
        let has_existential = self.pool.variables(&[part]).iter().any(|variable| !known.contains(variable));
        if has_existential && hidden.iter().any(|variable| !known.contains(variable)) {
            self.error(declaration.span, "this type cannot be unboxed: it might hold both floats and other values");
        }
    }

    /// `type t = u = A | B` must repeat the definition of `u`.
    pub fn check_reexport(&mut self, declaration: &TypeDecl) {
        let Some(manifest) = declaration.manifest.filter(|manifest| !declaration.is_abstract() && *manifest != ERROR)
        else {
            return;
        };
        let outcome = match self.pool.node(manifest) {
            Node::Constr(path, arguments) if self.pool.equal(arguments, &declaration.parameters) => {
                let original = self.pool.type_decl(path);
                self.compare_definitions(&original, declaration)
            }
            Node::Constr(..) => Err("their parameters differ".into()),
            _ => Err("that is not a record or a variant".into()),
        };
        if let Err(why) = outcome {
            let message = format!("this definition does not match that of `{}`", self.show(manifest));
            self.report(Diagnostic::error(message).at(declaration.span, "").note(why));
        }
    }

    /// With `check`, reports the stated variances that do not hold.
    pub fn variances(&mut self, declaration: &TypeDecl, written: &ast::TypeDeclaration, check: bool) -> Vec<Variance> {
        if declaration.parameters.is_empty() {
            return Vec::new();
        }
        let is_data = !declaration.is_abstract();
        let mut roots: Vec<_> = declaration.manifest.iter().map(|manifest| (*manifest, Variance::COVARIANT)).collect();
        let mut trusts_statement = declaration.private || declaration.is_abstract() && declaration.manifest.is_none();
        match &declaration.definition {
            Definition::Record(_, fields) => roots.extend(field_roots(fields)),
            Definition::Variant(layout, constructors) => {
                trusts_statement |= layout.generalized;
                roots.extend(constructors.iter().filter(|c| c.result.is_none()).flat_map(constructor_roots));
                for constructor in constructors.iter().filter(|_| check) {
                    self.check_constructor_variance(constructor, None, &written.parameters);
                }
            }
            Definition::Open => trusts_statement = true,
            Definition::Abstract => {}
        }
        let occurrences = self.pool.occurrences(&roots);
        if check {
            self.check_occurrences(&declaration.parameters, &written.parameters, &occurrences, written.span);
            self.check_deducible(&declaration.parameters, &roots, &occurrences, written.span);
        }
        let variance = |(parameter, written): (&TypeId, &ast::TypeParameter)| {
            let found = occurrences.get(&self.pool.find(*parameter)).copied().unwrap_or_default();
            let inside = self.pool.variables(&[*parameter]);
            let determined =
                inside.iter().all(|variable| occurrences.get(variable).is_some_and(|found| found.injective));
            let injective = is_data
                || if declaration.private_row {
                    found.injective || written.injective
                } else if declaration.manifest.is_some() {
                    found.injective || determined
                } else {
                    written.injective
                };
            if check && written.injective && !injective {
                self.error(written.span, "this parameter is stated to be injective, but is not");
            }
            let is_free = self.pool.is_var(*parameter);
            Variance { injective, ..if trusts_statement || !is_free { stated(written).union(found) } else { found } }
        };
        declaration.parameters.iter().zip(&written.parameters).map(variance).collect()
    }

    /// Each variable of the parameters may occur only as the parameters allow.
    fn check_occurrences(
        &mut self,
        parameters: &[TypeId],
        written: &[ast::TypeParameter],
        occurrences: &FxHashMap<TypeId, Variance>,
        span: Span,
    ) {
        let roots: Vec<_> = parameters.iter().zip(written).map(|(ty, written)| (*ty, stated(written))).collect();
        let allowed = self.pool.occurrences(&roots);
        for (parameter, written) in
            parameters.iter().zip(written).filter(|(_, written)| written.variance != ast::Variance::Unstated)
        {
            let breaks = |variable: &TypeId| match (occurrences.get(variable), allowed.get(variable)) {
                (Some(found), Some(allowed)) => !found.within(*allowed),
                _ => false,
            };
            if self.pool.variables(&[*parameter]).iter().any(breaks) {
                let word = if written.variance == ast::Variance::Covariant { "covariant" } else { "contravariant" };
                let error = Diagnostic::error(format!("this parameter is stated to be {word}, but is not"));
                self.report(error.at(written.span, "").at(span, "see how this definition uses it"));
            }
        }
    }

    /// For a constructor that states its result, or that extends the type `extended`.
    fn check_constructor_variance(
        &mut self,
        constructor: &ConstructorDecl,
        extended: Option<TypeId>,
        written: &[ast::TypeParameter],
    ) {
        let Some(Node::Constr(_, arguments)) = constructor.result.or(extended).map(|result| self.pool.node(result))
        else {
            return;
        };
        for (index, (argument, parameter)) in arguments.iter().zip(written).enumerate() {
            let others = [&arguments[..index], &arguments[index + 1..]].concat();
            let is_free =
                self.pool.is_var(*argument) && !self.pool.variables(&others).contains(&self.pool.find(*argument));
            if parameter.variance != ast::Variance::Unstated && constructor.result.is_some() && !is_free {
                return self.error(
                    constructor.span,
                    "a parameter that this constructor decides cannot have a stated variance",
                );
            }
        }
        let roots: Vec<_> = constructor_roots(constructor).collect();
        let occurrences = self.pool.occurrences(&roots);
        self.check_occurrences(arguments, written, &occurrences, constructor.span);
        self.check_deducible(arguments, &roots, &occurrences, constructor.span);
    }

    /// A variable that a definition uses must be decided by the type's arguments.
    fn check_deducible(
        &mut self,
        arguments: &[TypeId],
        roots: &[(TypeId, Variance)],
        occurrences: &FxHashMap<TypeId, Variance>,
        span: Span,
    ) {
        let deducible =
            self.pool.occurrences(&arguments.iter().map(|ty| (*ty, Variance::COVARIANT)).collect::<Vec<_>>());
        let is_lost = |variable: &TypeId| {
            occurrences.get(variable).is_some_and(|found| found.positive || found.negative)
                && deducible.get(variable).is_some_and(|found| !found.injective)
        };
        let mut lost: Vec<_> = self.pool.variables(arguments).into_iter().filter(is_lost).collect();
        if lost.is_empty() {
            return;
        }
        let outside = self.outside_of_told(roots, &deducible);
        lost.retain(|variable| outside.contains(variable));
        // The tail of a row is known but for what the row hides, which is enough where the definition hides that too.
        let told = self.pool.hiding_effects(arguments, true);
        let used = self.pool.hiding_effects(&roots.iter().map(|(ty, _)| *ty).collect::<Vec<_>>(), false);
        let is_told = |variable: &TypeId| {
            let covers = |hidden: &Vec<EffectId>| {
                told.iter()
                    .any(|(tail, unknown)| tail == variable && unknown.iter().all(|effect| hidden.contains(effect)))
            };
            told.iter().any(|(tail, unknown)| tail == variable && !unknown.is_empty())
                && used.iter().all(|(tail, hidden)| tail != variable || covers(hidden))
        };
        if !lost.iter().all(is_told) {
            self.error(span, "a type variable of this definition cannot be deduced from the type's parameters");
        }
    }

    /// The nodes of a definition that are not inside a type that its arguments tell as a whole.
    fn outside_of_told(
        &mut self,
        roots: &[(TypeId, Variance)],
        in_arguments: &FxHashMap<TypeId, Variance>,
    ) -> FxHashSet<TypeId> {
        let told: Vec<_> = in_arguments.iter().filter(|(_, found)| found.injective).map(|(ty, _)| *ty).collect();
        let (mut outside, mut pending) = (FxHashSet::default(), Vec::from_iter(roots.iter().map(|(ty, _)| *ty)));
        while let Some(ty) = pending.pop() {
            let ty = self.pool.find(ty);
            if !outside.contains(&ty) && !told.iter().any(|whole| self.pool.equal(&[ty], &[*whole])) {
                outside.insert(ty);
                self.pool.node(ty).for_children(|child| pending.push(child));
            }
        }
        outside
    }

    pub fn check_extension_variance(
        &mut self,
        extended: &TypeDecl,
        written: &ast::TypeExtension,
        extension: &ExtensionDecl,
    ) {
        let mut parameters = written.parameters.clone();
        for (parameter, variance) in parameters.iter_mut().zip(&extended.variances) {
            if !variance.within(stated(parameter)) {
                return self.error(parameter.span, "the extended type does not have this variance");
            }
            parameter.variance = match (variance.positive, variance.negative) {
                (true, false) => ast::Variance::Covariant,
                (false, true) => ast::Variance::Contravariant,
                _ => ast::Variance::Unstated,
            };
        }
        self.check_constructor_variance(&extension.constructor, Some(extension.extended), &parameters);
    }
}

fn declaration_universals(declaration: &TypeDecl) -> Vec<TypeId> {
    let Definition::Variant(_, constructors) = &declaration.definition else { return Vec::new() };
    constructors.iter().flat_map(ConstructorDecl::inline_fields).flat_map(|field| field.universals.clone()).collect()
}

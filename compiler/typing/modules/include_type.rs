//! Whether one declaration of a type, an extension constructor, a class or an effect meets another.

use crate::types::{EffectDecl, ExtensionDecl, Presence};
use crate::typing::prelude::*;

/// An error says why not.
pub type Verdict = Result<(), String>;

pub fn require(holds: bool, why: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(why()) }
}

fn same_names(what: &str, ours: impl Iterator<Item = Symbol>, theirs: impl Iterator<Item = Symbol>) -> Verdict {
    let (ours, theirs): (Vec<_>, Vec<_>) = (ours.collect(), theirs.collect());
    if ours == theirs {
        return Ok(());
    }
    let lone = |these: &[Symbol], those: &[Symbol]| these.iter().find(|name| !those.contains(name)).copied();
    Err(match lone(&ours, &theirs).or_else(|| lone(&theirs, &ours)) {
        Some(name) => format!("the {what} `{name}` is in only one of them"),
        None => format!("their {what}s are in different orders"),
    })
}

impl Typer {
    /// `actual` is the declaration of the type at `path`.
    pub fn compare_types(&mut self, path: PathId, actual: &TypeDecl, spec: &TypeDecl) -> Verdict {
        require(actual.parameters.len() == spec.parameters.len(), || {
            "they have different numbers of parameters".into()
        })?;
        let clashes = |(a, b): (&Kind, &Kind)| a != b && *a != Kind::Unknown && *b != Kind::Unknown;
        require(!actual.kinds.iter().zip(&spec.kinds).any(clashes), || {
            "their parameters are of different kinds".into()
        })?;
        let own = self.pool.constr(path, actual.parameters.clone());
        let with = |parameters: &[TypeId], ty| [parameters, &[ty]].concat();
        match spec.manifest {
            None => require(self.pool.equal_schemes(&actual.parameters, &spec.parameters), || {
                "their constraints differ".into()
            })?,
            Some(row) if spec.private_row => self.compare_private_row(own, actual, row, spec)?,
            Some(body) => {
                let mut ty = own;
                while !self.pool.equal_schemes(&with(&actual.parameters, ty), &with(&spec.parameters, body)) {
                    let head = self.pool.head(ty);
                    let revealed = self.pool.expand_private(head);
                    match revealed.filter(|_| spec.abbreviation().is_none()) {
                        Some(public) => ty = public,
                        None if revealed.is_some() => return Err("a private type would be revealed".into()),
                        None => {
                            let mut printer = Printer::new(&mut self.pool, &[head, body]);
                            return Err(format!("`{}` is not `{}`", printer.ty(head), printer.ty(body)));
                        }
                    }
                }
            }
        }
        if !spec.is_abstract() {
            self.compare_definitions(actual, spec)?;
        }
        let states_variance = spec.private
            || matches!(spec.definition, Definition::Open)
            || spec.is_abstract() && spec.manifest.is_none();
        for (ours, theirs) in actual.variances.iter().zip(&spec.variances).filter(|_| states_variance) {
            // Constructors may yet be added on either side, so an extensible type cannot lose a variance either.
            let is_open = matches!(spec.definition, Definition::Open);
            require(ours.within(*theirs) && (!is_open || theirs.within(*ours)), || "their variances differ".into())?;
            require(
                ours.injective
                    || !theirs.injective
                    || spec.manifest.is_some() && !spec.private_row
                    || !spec.is_abstract(),
                || "only one is injective".into(),
            )?;
        }
        let must_be_immediate = spec.immediate && spec.is_abstract() && spec.manifest.is_none();
        require(!must_be_immediate || self.pool.is_immediate(own), || "only one is immediate".into())
    }

    fn compare_private_row(&mut self, own: TypeId, actual: &TypeDecl, row: TypeId, spec: &TypeDecl) -> Verdict {
        if let Node::Object(theirs) = self.pool.node(row) {
            let ours = self.pool.object_row(own).ok_or("only one is an object type")?;
            let (mut left, mut right) = (actual.parameters.clone(), spec.parameters.clone());
            for method in theirs.fields {
                left.push(ours.find(method.name).ok_or_else(|| format!("the method `{}` is missing", method.name))?.ty);
                right.push(method.ty);
            }
            return require(self.pool.equal_schemes(&left, &right), || "the types of their methods differ".into());
        }
        let (Some(ours), Node::Variant(theirs)) = (self.pool.variant_row(own), self.pool.node(row)) else {
            return Err("only one is a polymorphic variant".into());
        };
        require(ours.closed || !theirs.closed, || "only one is closed".into())?;
        let (mut left, mut right) = (actual.parameters.clone(), spec.parameters.clone());
        for tag in theirs.tags {
            let found = ours.find(tag.name);
            let is_present = found.is_some_and(|found| found.presence == Presence::Present);
            require(is_present || tag.presence != Presence::Present, || format!("the tag `{} is missing", tag.name))?;
            if let Some(found) = found {
                require((found.constant, found.types.len()) == (tag.constant, tag.types.len()), || {
                    format!("the tag `{} differs", tag.name)
                })?;
                left.extend(found.types);
                right.extend(tag.types);
            }
        }
        let extra = ours.tags.iter().find(|tag| theirs.closed && theirs.find(tag.name).is_none());
        extra.map_or(Ok(()), |tag| Err(format!("the tag `{} is not allowed", tag.name)))?;
        require(self.pool.equal_schemes(&left, &right), || "the arguments of their tags differ".into())
    }

    pub fn compare_definitions(&mut self, actual: &TypeDecl, spec: &TypeDecl) -> Verdict {
        let parameters = (&actual.parameters[..], &spec.parameters[..]);
        require(parameters.0.len() == parameters.1.len(), || "they have different numbers of parameters".into())?;
        match (&actual.definition, &spec.definition) {
            (Definition::Open, Definition::Open) => {}
            (Definition::Record(our_layout, ours), Definition::Record(their_layout, theirs)) => {
                self.compare_fields(parameters, ours, theirs)?;
                require(our_layout.repr == their_layout.repr, || "only one is unboxed, or stores floats flat".into())?;
            }
            (Definition::Variant(_, ours), Definition::Variant(_, theirs)) => {
                same_names("constructor", ours.iter().map(|c| c.name), theirs.iter().map(|c| c.name))?;
                ours.iter()
                    .zip(theirs)
                    .try_for_each(|(ours, theirs)| self.compare_constructors(parameters, ours, theirs))?;
                require(actual.is_unboxed() == spec.is_unboxed(), || "only one is unboxed".into())?;
            }
            _ => return Err("they are different kinds of type".into()),
        }
        require(spec.private || !actual.private, || "a private type would be revealed".into())
    }

    fn compare_fields(
        &mut self,
        parameters: (&[TypeId], &[TypeId]),
        ours: &[FieldDecl],
        theirs: &[FieldDecl],
    ) -> Verdict {
        same_names("field", ours.iter().map(|field| field.name), theirs.iter().map(|field| field.name))?;
        for (ours, theirs) in ours.iter().zip(theirs) {
            require(ours.mutable == theirs.mutable, || {
                format!("the field `{}` is mutable in only one of them", ours.name)
            })?;
            let used = |field: &FieldDecl| {
                self.pool
                    .variables(&[field.ty])
                    .into_iter()
                    .filter(|ty| field.universals.iter().any(|own| self.pool.find(*own) == *ty))
                    .collect::<Vec<_>>()
            };
            let (left, right) = (
                [parameters.0, &[ours.ty], &used(ours)].concat(),
                [parameters.1, &[theirs.ty], &used(theirs)].concat(),
            );
            require(self.pool.equal_schemes(&left, &right), || {
                format!("the field `{}` has different types in them", ours.name)
            })?;
        }
        Ok(())
    }

    fn compare_constructors(
        &mut self,
        parameters: (&[TypeId], &[TypeId]),
        ours: &ConstructorDecl,
        theirs: &ConstructorDecl,
    ) -> Verdict {
        let differs = || format!("the constructor `{}` has different types in them", ours.name);
        let same_form =
            (ours.result.is_some(), ours.inline.is_some()) == (theirs.result.is_some(), theirs.inline.is_some());
        let parameters =
            if ours.result.is_some() { (ours.result.as_slice(), theirs.result.as_slice()) } else { parameters };
        let all = |parameters: &[TypeId], constructor: &ConstructorDecl| {
            parameters.iter().copied().chain(constructor.parts()).collect::<Vec<_>>()
        };
        require(same_form, differs)?;
        self.compare_fields(parameters, ours.inline_fields(), theirs.inline_fields())?;
        require(self.pool.equal_schemes(&all(parameters.0, ours), &all(parameters.1, theirs)), differs)
    }

    pub fn compare_extensions(&mut self, actual: &ExtensionDecl, spec: &ExtensionDecl) -> Verdict {
        require(self.pool.equal_schemes(&[actual.extended], &[spec.extended]), || {
            "they extend different types".into()
        })?;
        self.compare_constructors((&[actual.extended], &[spec.extended]), &actual.constructor, &spec.constructor)?;
        require(spec.private || !actual.private, || "a private constructor would be revealed".into())
    }

    /// `types` and `predicates` are equal to the others, but for the names of variables and the order of predicates.
    fn same_constraints(
        &mut self,
        ours: (&[TypeId], &[Predicate]),
        theirs: (&[TypeId], &[Predicate]),
        ordered: bool,
    ) -> bool {
        let mut same = |a: &Predicate, b: &Predicate| {
            a.requirement == b.requirement
                && self.pool.equal_schemes(&[ours.0, &a.arguments].concat(), &[theirs.0, &b.arguments].concat())
        };
        let agree = match ordered {
            true => ours.1.iter().zip(theirs.1).all(|(a, b)| same(a, b)),
            false => ours.1.iter().all(|a| theirs.1.iter().any(|b| same(a, b))),
        };
        agree && ours.1.len() == theirs.1.len() && self.pool.equal_schemes(ours.0, theirs.0)
    }

    fn compare_members(&mut self, what: &str, ours: &[(Symbol, Value)], theirs: &[(Symbol, Value)]) -> Verdict {
        let sorted = |members: &[(Symbol, Value)]| {
            members.iter().map(|member| member.0).collect::<std::collections::BTreeSet<_>>().into_iter()
        };
        same_names(what, sorted(ours), sorted(theirs))?;
        for (name, ours) in ours {
            for (_, theirs) in theirs.iter().filter(|member| member.0 == *name) {
                let same =
                    self.same_constraints((&[ours.ty], &ours.predicates), (&[theirs.ty], &theirs.predicates), true);
                require(same, || format!("the {what} `{name}` has different types in them"))?;
            }
        }
        Ok(())
    }

    pub fn compare_classes(&mut self, actual: &ClassDecl, spec: &ClassDecl) -> Verdict {
        require(actual.id == spec.id, || {
            "a class belongs to one module, so it cannot be asked of a functor's argument or a packed module".into()
        })?;
        require(actual.kinds == spec.kinds, || "their parameters differ".into())?;
        require(actual.dependencies == spec.dependencies, || "their dependencies differ".into())?;
        let same = self.same_constraints(
            (&actual.parameters, &actual.superclasses),
            (&spec.parameters, &spec.superclasses),
            false,
        );
        require(same, || "their superclasses differ".into())?;
        self.compare_members("method", &actual.methods, &spec.methods)
    }

    pub fn compare_effects(&mut self, actual: &EffectDecl, spec: &EffectDecl) -> Verdict {
        require(actual.id == spec.id, || {
            "an effect belongs to one module, so it cannot be asked of a functor's argument or a packed module".into()
        })?;
        require(actual.parameters.len() == spec.parameters.len(), || "their parameters differ".into())?;
        self.compare_members("operation", &actual.operations, &spec.operations)
    }
}

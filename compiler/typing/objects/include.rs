//! Whether a class has a class type. The type may hide instance variables and private methods, if they are concrete.

use crate::types::{ClassType, ObjectClassDecl};
use crate::typing::modules::include_type::{Verdict, require};
use crate::typing::prelude::*;

impl Typer {
    /// Unifies the types of the two.
    pub fn match_class(&mut self, actual: &ClassType, wanted: &ClassType) -> Verdict {
        if actual.self_type == ERROR || wanted.self_type == ERROR {
            return Ok(());
        }
        let mut pairs = vec![("the type of self".to_string(), actual.self_type, wanted.self_type)];
        for (name, own) in &actual.methods {
            let stated = wanted.methods.get(name);
            require(own.private || stated.is_some_and(|stated| !stated.private), || {
                format!("the public method `{name}` cannot be hidden")
            })?;
            require(!own.is_virtual || stated.is_some_and(|stated| stated.is_virtual), || {
                format!("the method `{name}` is virtual")
            })?;
        }
        for (name, own) in &actual.variables {
            let stated = wanted.variables.get(name);
            require(!own.is_virtual || stated.is_some_and(|stated| stated.is_virtual), || {
                format!("the instance variable `{name}` is virtual")
            })?;
        }
        for (name, stated) in &wanted.methods {
            let own = actual.methods.get(name).ok_or_else(|| format!("the class has no method `{name}`"))?;
            pairs.push((format!("the method `{name}`"), own.ty, stated.ty));
        }
        for (name, stated) in &wanted.variables {
            let own =
                actual.variables.get(name).ok_or_else(|| format!("the class has no instance variable `{name}`"))?;
            require(own.mutable || !stated.mutable, || format!("the instance variable `{name}` is not mutable"))?;
            pairs.push((format!("the instance variable `{name}`"), own.ty, stated.ty));
        }
        pairs.push(("the class".into(), actual.ty, wanted.ty));
        // Where the types of self differ, a method tells best how.
        let mut faults = Vec::new();
        for (what, own, stated) in pairs {
            if self.pool.unify_methods(own, stated).is_err() {
                let mut printer = Printer::new(&mut self.pool, &[own, stated]);
                faults.push(format!("{what} has type `{}`, but `{}` is expected", printer.ty(own), printer.ty(stated)));
            }
            if faults.len() > 1 {
                break;
            }
        }
        faults.pop().map_or(Ok(()), Err)
    }

    /// Whether every instance of `spec` is one of `actual`.
    pub fn compare_object_classes(&mut self, actual: &ObjectClassDecl, spec: &ObjectClassDecl) -> Verdict {
        require(actual.parameters.len() == spec.parameters.len(), || {
            "they have different numbers of parameters".into()
        })?;
        require(actual.constructor.is_some() || spec.constructor.is_none(), || "the class is virtual".into())?;
        self.deepened(|typer| {
            let (actual, spec) = (typer.pool.class_instance(actual), typer.pool.class_instance(spec));
            for variable in typer.pool.variables_above(typer.pool.level - 1, &spec.types()) {
                typer.pool.rigidify(variable, RigidKind::Universal, None);
            }
            typer.match_class(&actual.class, &spec.class)?;
            let mut parameters = actual.parameters.iter().zip(&spec.parameters);
            require(parameters.all(|(own, stated)| typer.pool.unify(*own, *stated).is_ok()), || {
                "their parameters differ".into()
            })
        })
    }
}

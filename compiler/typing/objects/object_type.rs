//! The written types of objects and of their methods.

use super::members::Reading;
use crate::typing::prelude::*;
use std::collections::BTreeMap;

impl Typer {
    pub fn object_type(&mut self, written: &[ast::ObjectField], open: bool) -> TypeId {
        let mut methods = BTreeMap::new();
        for field in written {
            let (added, span) = match field {
                ast::ObjectField::Method(name, ty) => {
                    (vec![(name.text, self.method_type(ty, Typer::written_type))], name.span)
                }
                ast::ObjectField::Inherit(written) => {
                    let ty = self.written_type(written);
                    match self.pool.head_node(ty) {
                        Node::Object(row) if !row.open => {
                            (row.fields.iter().map(|method| (method.name, method.ty)).collect(), written.span)
                        }
                        Node::Error => return ERROR,
                        _ => {
                            let message = format!("the type `{}` is not a closed object type", self.show(ty));
                            self.error(written.span, message);
                            return ERROR;
                        }
                    }
                }
            };
            for (name, ty) in added {
                if methods.insert(name, ty).is_some_and(|old| self.pool.unify_methods(old, ty).is_err()) {
                    self.error(span, format!("the method `{name}` is given two different types"));
                }
            }
        }
        self.pool.object(methods, open)
    }

    /// `#name`: any object that has the public methods of the class.
    pub fn subclass_type(&mut self, name: &ast::LongName, arguments: &[ast::Type], span: Span) -> TypeId {
        let class = self.class_at(Namespace::ClassType, name, arguments, span, Reading::Subclass);
        class.map_or(ERROR, |(_, declaration)| declaration.class.self_type)
    }

    /// `read` checks it if it binds no variables.
    pub fn method_type(&mut self, written: &ast::Type, read: fn(&mut Typer, &ast::Type) -> TypeId) -> TypeId {
        match &written.kind {
            ast::TypeKind::Poly(names, body) => self.polymorphic_type(names, &[], body),
            _ => read(self, written),
        }
    }

    /// `'a. body`, or `type a. body` if the names are also `type_names`.
    pub fn polymorphic_type(&mut self, names: &[ast::Name], type_names: &[ast::Name], body: &ast::Type) -> TypeId {
        let (variables, (ty, mut aliases)) = self.deepened(|typer| {
            typer.scoped(|typer| {
                typer.with_quantified(names, |typer, variables| {
                    for (name, variable) in type_names.iter().zip(&variables) {
                        typer.bind_type_name(*name, *variable);
                    }
                    (variables, typer.annotation_with_own_aliases(body))
                })
            })
        });
        for (index, (name, variable)) in names.iter().zip(&variables).enumerate() {
            let is_repeated =
                variables[..index].iter().any(|other| self.pool.find(*other) == self.pool.find(*variable));
            if is_repeated
                || !self.pool.node(*variable).is_flexible()
                || self.pool.level_of(*variable) <= self.pool.level
            {
                self.error(
                    name.span,
                    format!("the variable `{}` cannot be quantified: the type constrains it", name.text),
                );
                return ERROR;
            }
        }
        aliases.retain(|(_, alias)| !variables.iter().any(|variable| self.pool.occurs_in(*variable, &[*alias])));
        let poly = self.pool.quantify(&variables, ty);
        self.share_aliases(aliases);
        poly
    }

    /// In a class type, a public method binds the variables that only it mentions.
    pub fn specified_method_type(&mut self, written: &ast::Type) -> TypeId {
        let ty = self.deepened(|typer| typer.with_local_variables(|typer| typer.annotation(written)));
        let own = self.pool.variables_above(self.pool.level, &[ty]);
        self.pool.quantify(&own, ty)
    }
}

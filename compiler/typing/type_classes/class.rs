//! Class declarations, with their defaults.

use crate::typing::declarations::annotation::Arrows;
use crate::typing::errors::hint::suggest;
use crate::typing::expressions::binding::{abstracted, bound_name};
use crate::typing::expressions::function::apply_attributes;
use crate::typing::prelude::*;

impl Typer {
    /// Binds the class and its methods, and gives the definitions of its defaults.
    pub fn class_declaration(&mut self, written: &ast::ClassDeclaration) -> (Vec<SignatureItem>, Vec<Item>) {
        let id = ClassId(self.solver.classes.len() as u32);
        self.pool.class_names.push(written.name.text);
        self.check_distinct("method", written.methods.iter().map(|method| method.name));
        let mut class = self.class_head(id, written);
        self.solver.classes.push(Rc::new(class.clone()));
        let superclasses = class.superclasses.iter().filter_map(|predicate| match predicate.requirement {
            Requirement::Class(class) => Some(class),
            Requirement::Field(_) => None,
        });
        self.tables.classes.push(ClassLayout {
            name: written.name.text,
            superclasses: superclasses.collect(),
            methods: written.methods.iter().map(|method| method.name.text).collect(),
            defaults: vec![None; written.methods.len()],
        });
        let path = self.pool.ident(written.name.text, 0);
        self.bind(path, Entry::Class(Rc::new(class.clone())));
        for (index, method) in written.methods.iter().enumerate() {
            let (mut value, arguments) = self.member_type(method, &written.parameters, &mut class.kinds);
            value.predicates.insert(0, Predicate { requirement: Requirement::Class(id), arguments });
            value.kind = ValueKind::Method(id, index);
            self.generalize_value(&value);
            self.check_unambiguous(&value);
            class.methods.push((method.name.text, value));
        }
        for kind in class.kinds.iter_mut().filter(|kind| **kind == Kind::Unknown) {
            *kind = Kind::Type;
        }
        let class = Rc::new(class);
        self.solver.classes[id.0 as usize] = class.clone();
        let mut items = vec![self.bind(path, Entry::Class(class.clone()))];
        items.extend(self.bind_members(class.methods.clone()));
        let defaults = self.method_bindings(&class, &written.defaults);
        let definitions = defaults.into_iter().map(|(method, binding)| self.default(&class, method, binding)).collect();
        (items, definitions)
    }

    fn class_head(&mut self, id: ClassId, written: &ast::ClassDeclaration) -> ClassDecl {
        let (parameters, kinds, superclasses) = self.deepened(|typer| {
            typer.with_variables(Arrows::Pure, |typer| {
                let parameters = typer.parameters(written.parameters.iter().map(|name| (Some(name.text), name.span)));
                let superclasses = typer.predicates(&written.superclasses);
                for superclass in &superclasses {
                    typer.check_closed(&superclass.arguments, &parameters, written.name.span);
                }
                (
                    parameters,
                    written.parameters.iter().map(|name| typer.variables.kind(name.text)).collect(),
                    superclasses,
                )
            })
        });
        for ty in parameters.iter().chain(superclasses.iter().flat_map(|superclass| &superclass.arguments)) {
            self.pool.generalize(*ty);
        }
        let mut indices = |names: &[ast::Name]| -> Vec<usize> {
            let index = |name: &ast::Name| {
                let index = written.parameters.iter().position(|parameter| parameter.text == name.text);
                if index.is_none() {
                    self.error(name.span, format!("`'{}` is not a parameter of this class", name.text));
                }
                index
            };
            names.iter().filter_map(index).collect()
        };
        let dependencies = written.dependencies.iter().map(|(from, to)| (indices(from), indices(to))).collect();
        ClassDecl { id, parameters, kinds, superclasses, dependencies, methods: Vec::new(), span: written.name.span }
    }

    /// Pairs each binding with the method that it defines, by its index in the declaration.
    pub fn method_bindings<'a>(
        &mut self,
        class: &ClassDecl,
        bindings: &'a [ast::Binding],
    ) -> Vec<(usize, &'a ast::Binding)> {
        self.check_distinct("method", bindings.iter().filter_map(|binding| bound_name(&binding.pattern)));
        let pair = |binding: &'a ast::Binding| {
            let name = bound_name(&binding.pattern).map(|name| name.text);
            let index = class.methods.iter().position(|method| Some(method.0) == name);
            if let Some(written) = bound_name(&binding.pattern) {
                self.sight_methods(written.text, |_| class.methods.iter().map(|(name, one)| (*name, one.ty)).collect());
                if let Some(index) = index {
                    self.note_value(written, &class.methods[index].1);
                }
            }
            if index.is_none() {
                let class_name = self.pool.class_names[class.id.0 as usize];
                let mut error = Diagnostic::error(format!("this is not a method of `{class_name}`"))
                    .at(binding.pattern.span, "only methods can be defined here");
                if let Some(name) = name {
                    suggest(&mut error, name, class.methods.iter().map(|method| method.0));
                }
                self.report(error);
            }
            Some((index?, binding))
        };
        bindings.iter().filter_map(pair).collect()
    }

    /// New rigid variables, one level deeper, for those of the scheme that `copies` does not already decide.
    pub fn rigid_instance(&mut self, scheme: &Value, copies: &mut Copies) -> (TypeId, Vec<Predicate>) {
        let mut own = self.pool.variables(&[vec![scheme.ty], constrained_types(&scheme.predicates)].concat());
        own.retain(|variable| !copies.contains_key(variable) && self.pool.level_of(*variable) == GENERIC);
        let instance = self.deepened(|typer| {
            (typer.pool.copy(scheme.ty, copies), typer.pool.copy_predicates(&scheme.predicates, copies))
        });
        for variable in own {
            let name = if let Node::Var(name) = self.pool.node(variable) { name } else { None };
            copies.get(&variable).map(|copy| self.pool.rigidify(*copy, RigidKind::Universal, name));
        }
        instance
    }

    /// Checks a definition of a method for these arguments of its class, one level inside the `context` that is given.
    pub fn method_definition(
        &mut self,
        method: &Value,
        arguments: &[TypeId],
        context: &[Predicate],
        binding: &ast::Binding,
    ) -> Expr {
        let mut copies = self.pool.bind_parameters(&method.predicates[0].arguments, arguments);
        let (ty, predicates) = self.rigid_instance(method, &mut copies);
        let expected = Expected { ty, reason: Reason::At(method.span, "expected by this method") };
        let (parameters, mut value) = self.given(&predicates[1..], |typer| {
            typer.with_variables(Arrows::Inferred, |typer| {
                if let Some(ast::BindingConstraint::Type { annotation, .. }) = &binding.constraint {
                    let stated = typer.annotation(annotation);
                    typer.expect_as("annotation", annotation.span, stated, expected);
                }
                typer.purely("the definition of a method", binding.pattern.span, |typer| {
                    typer.argument(&binding.value, expected)
                })
            })
        });
        if let ExprKind::Function(function) = &mut value.kind {
            apply_attributes(function, &binding.attributes);
        }
        if !self.is_value(&value) {
            self.pool.level -= 1;
            let may_share = self.may_share(ty, &[context, &predicates[1..]].concat());
            self.pool.level += 1;
            if !may_share {
                let error = Diagnostic::error("this definition is less general than the method").at(value.span, "");
                self.report(error.note("only a function or a constant can be polymorphic: give it a parameter"));
            }
        }
        abstracted(parameters, value)
    }

    fn default(&mut self, class: &ClassDecl, index: usize, binding: &ast::Binding) -> Item {
        let (name, method) = &class.methods[index];
        let head = Value { ty: PURE, predicates: method.predicates[..1].to_vec(), ..method.clone() };
        let (_, head) = self.rigid_instance(&head, &mut Copies::default());
        let (parameters, value) =
            self.given(&head, |typer| typer.method_definition(method, &head[0].arguments, &head, binding));
        let binder = self.binder(*name, binding.pattern.span);
        self.tables.classes[class.id.0 as usize].defaults[index] = Some(binder.id);
        let pattern = Pattern { kind: PatternKind::Var(binder), ty: value.ty, span: binder.span };
        let binding =
            Binding { pattern, value: abstracted(parameters, value), span: binding.span, has_attributes: false };
        Item::Let(Bindings { recursive: false, bindings: vec![binding] })
    }
}

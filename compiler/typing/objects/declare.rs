//! Groups of classes and of class types.
//!
//! While a group is checked, each of its names stands for types that are not generic, and that its uses refine. They
//! are unified with what its definition is found to be, and the whole group is then generalised.

use super::Unfinished;
use super::body::Purpose;
use crate::types::{ClassType, ObjectClassDecl};
use crate::typing::declarations::annotation::Arrows;
use crate::typing::prelude::*;

/// The names that one member of a group binds.
struct Provisional {
    /// Not for a class type.
    class: Option<PathId>,
    class_type: PathId,
    object_type: PathId,
    /// What `#name` means, and in time the class itself.
    declaration: ObjectClassDecl,
    /// What the name means as a type.
    abbreviation: TypeDecl,
    written: ast::TypeDeclaration,
    /// Its definition has an error, which may have left its types too general.
    is_faulty: bool,
}

impl Typer {
    pub fn class_definitions(
        &mut self,
        group: &[ast::ObjectClass<ast::ClassExpr>],
    ) -> (Vec<SignatureItem>, Vec<ClassDefinition>) {
        let (locals, mut definitions) = (std::mem::take(&mut self.objects.locals), Vec::new());
        let items = self.class_group(group, Arrows::Inferred, Some(class_labels), |typer, written, id| {
            let purpose = if written.is_virtual { Purpose::Virtual } else { Purpose::Concrete };
            let mut once = Vec::new();
            let (value, mut class) = typer.whole_class(&written.definition, purpose, &mut once)?;
            typer.align_self_type(&mut class, written.name.span);
            let public = class.public_methods().map(|(name, _)| name).collect();
            definitions.push(ClassDefinition { binder: typer.binder_of(id, written.name.span), once, value, public });
            Some(class)
        });
        self.objects.locals = locals;
        self.check_class_recursion(&definitions);
        (items, definitions)
    }

    pub fn class_descriptions(&mut self, group: &[ast::ObjectClass<ast::ClassType>]) -> Vec<SignatureItem> {
        self.class_group(group, Arrows::Pure, Some(|_| Vec::new()), |typer, written, _| {
            typer.class_type(&written.definition)
        })
    }

    pub fn class_type_definitions(&mut self, group: &[ast::ObjectClass<ast::ClassType>]) -> Vec<SignatureItem> {
        self.class_group(group, Arrows::Pure, None, |typer, written, _| typer.class_type(&written.definition))
    }

    /// What a recursive module's signature is first taken to say of these classes or class types.
    pub fn class_outlines(&mut self, group: &[ast::ObjectClass<ast::ClassType>]) -> Vec<(ast::Name, Entry)> {
        let mut entries = Vec::new();
        for written in group {
            let parameters: Vec<_> = written.parameters.iter().map(|_| self.pool.generic_var()).collect();
            let class = self.deepened(Typer::empty_class);
            self.pool.generalize(class.self_type);
            let (is_virtual, span) = (written.is_virtual, written.span);
            let declaration = ObjectClassDecl {
                parameters: parameters.clone(),
                class,
                constructor: None,
                is_virtual,
                is_complete: true,
                span,
            };
            entries.push((written.name, Entry::ClassType(Rc::new(declaration))));
            entries.push((written.name, Entry::Type(Rc::new(TypeDecl::abstract_type(parameters, span)))));
        }
        entries
    }

    /// Binds the group. `labels` tells those of a class's parameters that show, and is `None` for class types. `check` is
    /// given the identifier of each.
    fn class_group<T>(
        &mut self,
        group: &[ast::ObjectClass<T>],
        arrows: Arrows,
        labels: Option<fn(&T) -> Vec<Label>>,
        mut check: impl FnMut(&mut Typer, &ast::ObjectClass<T>, PathId) -> Option<ClassType>,
    ) -> Vec<SignatureItem> {
        self.pool.level += 1;
        let (scope, wanted) = (self.pool.level, self.solver.mark());
        let (unfinished, coercions) = (self.objects.unfinished.len(), self.objects.coercions.len());
        let mut members: Vec<_> = self.deepened(|typer| {
            let mut members: Vec<_> = group
                .iter()
                .map(|written| typer.provisional(written, labels.map(|labels| labels(&written.definition)), scope))
                .collect();
            for (member, written) in members.iter_mut().zip(group) {
                let (id, reported) = (member.class.unwrap_or(member.class_type), typer.diagnostics.len());
                let (parameters, class) = typer.with_variables(arrows, |typer| {
                    let parameters =
                        typer.parameters(written.parameters.iter().map(|parameter| (parameter.name, parameter.span)));
                    (parameters, check(typer, written, id))
                });
                member.is_faulty =
                    typer.damage.is_spoilt || typer.diagnostics[reported..].iter().any(Diagnostic::is_error);
                typer.complete_class(member, parameters, class);
            }
            typer.objects.unfinished.truncate(unfinished);
            typer.check_self_coercions(coercions);
            members
        });
        self.keep_wanted_weak(wanted);
        for member in &members {
            self.check_class(member);
        }
        for member in &members {
            let own = member
                .abbreviation
                .parameters
                .iter()
                .chain(&member.abbreviation.manifest)
                .chain(&member.declaration.constructor);
            for ty in member.declaration.types().iter().chain(own) {
                self.pool.generalize(*ty);
            }
        }
        let ids: Vec<_> = members.iter().map(|member| member.object_type).collect();
        let (mut abbreviations, written): (Vec<_>, Vec<_>) =
            members.iter().map(|member| (member.abbreviation.clone(), member.written.clone())).unzip();
        self.complete_declarations(&ids, &mut abbreviations, &written);
        let mut items = Vec::new();
        for (index, (member, abbreviation)) in members.iter_mut().zip(abbreviations).enumerate() {
            member.abbreviation = abbreviation;
            let first = items.len();
            items.extend(self.bind_class(member));
            items[first].recursive = index > 0;
        }
        items
    }

    fn provisional<T>(&mut self, written: &ast::ObjectClass<T>, labels: Option<Vec<Label>>, scope: u32) -> Provisional {
        let (name, span, arity) = (written.name, written.span, written.parameters.len());
        let (class, object) = (self.empty_class(), self.pool.object([], true));
        let constructor = labels.as_ref().filter(|_| !written.is_virtual).map(|labels| {
            let result = self.pool.var();
            self.approximate_arrows(labels, result)
        });
        let parameters = self.pool.vars(arity);
        let member = Provisional {
            class: labels.map(|_| self.pool.ident(name.text, 0)),
            class_type: self.pool.ident(name.text, 0),
            object_type: self.pool.ident(name.text, scope),
            declaration: ObjectClassDecl {
                parameters,
                class,
                constructor,
                is_virtual: written.is_virtual,
                is_complete: false,
                span,
            },
            abbreviation: TypeDecl { manifest: Some(object), ..TypeDecl::abstract_type(self.pool.vars(arity), span) },
            written: ast::TypeDeclaration {
                name,
                parameters: written.parameters.clone(),
                constraints: Vec::new(),
                representation: ast::Representation::Abstract,
                private: false,
                manifest: None,
                span,
                attributes: Vec::new(),
            },
            is_faulty: false,
        };
        self.objects.unfinished.push(Unfinished {
            class_type: member.class_type,
            guessed: member.declaration.clone(),
            object,
        });
        self.bind_class(&member);
        member
    }

    fn bind_class(&mut self, member: &Provisional) -> Vec<SignatureItem> {
        let declaration = &member.declaration;
        let class = ClassType { ty: declaration.class.self_type, ..declaration.class.clone() };
        let class_type = ObjectClassDecl { class, constructor: None, ..declaration.clone() };
        let mut items =
            Vec::from_iter(member.class.map(|id| self.bind(id, Entry::ObjectClass(Rc::new(declaration.clone())))));
        items.push(self.bind(member.class_type, Entry::ClassType(Rc::new(class_type))));
        items.push(self.bind(member.object_type, Entry::Type(Rc::new(member.abbreviation.clone()))));
        items
    }

    /// Unifies what the member's uses have taken it to be with what it is. `class` is `None` after an error.
    fn complete_class(&mut self, member: &mut Provisional, parameters: Vec<TypeId>, class: Option<ClassType>) {
        let (name, guessed) = (member.written.name, member.declaration.clone());
        let is_open = |class: &ClassType| self.pool.node(class.self_type).is_flexible();
        if class.as_ref().is_some_and(|class| !is_open(class)) && !member.is_faulty {
            self.self_is_closed(name.span);
        }
        let Some(class) = class.filter(|class| self.pool.node(class.self_type).is_flexible()) else {
            member.abbreviation.manifest = Some(ERROR);
            member.declaration =
                ObjectClassDecl { class: ClassType::of(ERROR), constructor: Some(ERROR), is_complete: true, ..guessed };
            self.bind_class(member);
            return;
        };
        if !guessed.is_virtual {
            let what = format!("the class `{}`", name.text);
            self.check_concrete(&class, &what, "a class that leaves members undefined must be `virtual`", name.span);
        }
        let declaration = ObjectClassDecl { parameters, class, is_complete: true, ..guessed.clone() };
        let [open, closed] = [(); 2].map(|()| self.pool.class_instance(&declaration));
        self.pool.close_row(closed.class.self_type);
        let object = self.pool.constr(member.object_type, member.abbreviation.parameters.clone());
        let mut uses = vec![(open.class.self_type, guessed.class.self_type), (closed.class.self_type, object)];
        uses.extend(open.parameters.into_iter().zip(guessed.parameters));
        uses.extend(closed.parameters.into_iter().zip(member.abbreviation.parameters.iter().copied()));
        uses.extend(guessed.constructor.map(|used| (self.pool.with_result(closed.class.ty, object), used)));
        for (actual, used) in uses {
            self.expect_as(
                "class",
                name.span,
                actual,
                Expected::because(used, "that is how it is used in its own definition"),
            );
        }
        // Unrolled once, so that `enlarge` can tell the type of self from a mention of the class by its name.
        let unrolled = self.pool.class_instance(&declaration);
        self.pool.close_row(unrolled.class.self_type);
        let mut parameters = unrolled.parameters.iter().zip(&member.abbreviation.parameters);
        if parameters.all(|(own, declared)| self.pool.unify(*own, *declared).is_ok()) {
            member.abbreviation.manifest = Some(unrolled.class.self_type);
        }
        member.declaration = declaration;
        self.bind_class(member);
    }

    fn check_self_coercions(&mut self, first: usize) {
        for coercion in self.objects.coercions.split_off(first) {
            let size =
                |typer: &mut Typer| typer.pool.object_row(coercion.self_type).map(|row| (row.fields.len(), row.open));
            let (before, snapshot) = (size(self), self.pool.snapshot());
            if self.pool.subtype(coercion.self_type, coercion.target).is_ok() && size(self) == before {
                self.pool.commit(snapshot);
                continue;
            }
            self.pool.rollback(snapshot);
            let message = format!("the type of self is not a subtype of `{}`", self.show(coercion.target));
            self.error(coercion.span, message);
        }
    }

    /// Runs at the level around the group. Every variable of a public method must follow from the class's parameters.
    fn check_class(&mut self, member: &Provisional) {
        let (declaration, name) = (&member.declaration, member.written.name);
        let (self_type, bound) =
            (self.pool.find(declaration.class.self_type), self.pool.variables(&declaration.parameters));
        if self_type == ERROR {
            return;
        }
        for row in self.pool.row_variables(&[declaration.types(), Vec::from_iter(declaration.constructor)].concat()) {
            if self.pool.is_var(row) && declaration.parameters.iter().all(|parameter| self.pool.find(*parameter) != row)
            {
                self.pool.set_node(row, Node::Link(PURE));
            }
        }
        let is_weak = |ty: &TypeId| self.pool.node(*ty).is_flexible() && self.pool.level_of(*ty) <= self.pool.level;
        if !self.pool.node(self_type).is_flexible() {
            self.self_is_closed(name.span);
        } else if is_weak(&self_type) {
            self.error(name.span, format!("the type of self escapes from the class `{}`", name.text));
        } else if bound.iter().any(is_weak) {
            self.error(
                name.span,
                format!("the type of the class `{}` has variables that cannot be generalised", name.text),
            );
        }
        let mut seen = FxHashSet::from_iter(bound.into_iter().chain([self_type]));
        for (method, ty) in declaration.class.public_methods() {
            let mut free = Vec::new();
            self.pool.walk(&[ty], |part, node| {
                let is_new = self.pool.level_of(part) > self.pool.level && seen.insert(part);
                free.extend((is_new && node.is_flexible()).then_some(part));
                is_new
            });
            if !free.is_empty() && !member.is_faulty {
                let label = format!("its method `{method}` has type `{}`", self.show(ty));
                let error = Diagnostic::error(format!("a type variable is not bound in the class `{}`", name.text))
                    .at(name.span, label);
                self.report(error.note(
                    "annotate the method, give it a type `'a. ...`, or make the variable a parameter of the class",
                ));
            }
            for variable in free {
                self.spoil(variable);
            }
        }
    }
}

fn class_labels(mut class: &ast::ClassExpr) -> Vec<Label> {
    let mut labels = Vec::new();
    loop {
        class = match &class.kind {
            ast::ClassExprKind::Function(parameters, body) => {
                labels.extend(parameters.iter().filter_map(|parameter| match parameter {
                    ast::Parameter::Value { label, .. } => Some(*label),
                    ast::Parameter::NewType(_) => None,
                }));
                body
            }
            ast::ClassExprKind::Let { body, .. }
            | ast::ClassExprKind::Open(_, body)
            | ast::ClassExprKind::Constraint(body, _) => body,
            _ => return labels,
        }
    }
}

//! Instance declarations.

use super::solve::{Head, KnownInstance};
use crate::typing::declarations::annotation::Arrows;
use crate::typing::prelude::*;

/// An instance that holds, and whose methods are still to be checked.
pub struct Announced<'w> {
    written: &'w ast::InstanceDeclaration,
    binder: Binder,
    class: Rc<ClassDecl>,
    scheme: Value,
}

impl Typer {
    pub fn instance_heads<'w>(&mut self, group: &'w [ast::InstanceDeclaration]) -> Vec<Announced<'w>> {
        group.iter().filter_map(|written| self.instance_head(written)).collect()
    }

    pub fn instance_bodies(&mut self, group: Vec<Announced>) -> Item {
        Item::Instances(group.into_iter().filter_map(|instance| self.instance_body(instance)).collect())
    }

    fn instance_head<'w>(&mut self, written: &'w ast::InstanceDeclaration) -> Option<Announced<'w>> {
        let span = written.head.span;
        self.check_static("an instance", span);
        let (class, head, predicates) = self.deepened(|typer| {
            typer.with_variables(Arrows::Pure, |typer| {
                let (class, head) = typer.predicate(&written.head)?;
                let mut context = typer.predicates(&written.context);
                let types = [head.arguments.clone(), constrained_types(&context)].concat();
                context.extend(typer.field_predicates(&typer.pool.variables(&types)));
                Some((class, head, context))
            })
        })?;
        if self.pool.has_error(&head.arguments) {
            return None;
        }
        let Some(heads) = self.heads_of(class.id, &head.arguments) else {
            self.error(
                span,
                "an instance is chosen by the outermost constructors of its types, so none can be a variable",
            );
            return None;
        };
        // An abbreviation that a signature later hides must not take the instance with it.
        let arguments: Vec<_> = head.arguments.iter().map(|argument| self.pool.head(*argument)).collect();
        let deciding = self.pool.tuple(class.deciding().map(|index| arguments[index]).collect());
        let scheme = Value { ty: self.pool.tuple(arguments), predicates, kind: ValueKind::Regular, span };
        self.generalize_value(&scheme);
        self.check_decided(&scheme, deciding);
        let name = heads.iter().fold(self.pool.class_names[class.id.0 as usize].to_string(), |name, head| match head {
            Head::Declared(path) | Head::Package(path) => format!("{name}_{}", self.pool.name(*path)),
            Head::Tuple(length) => format!("{name}_tuple{length}"),
            Head::Arrow => format!("{name}_function"),
            Head::Object(_) => format!("{name}_object"),
            Head::Record(_) => format!("{name}_record"),
            Head::Tags(_) => format!("{name}_variant"),
        });
        let binder = self.binder(Symbol::new(&name), span);
        let (unit, gives_way) = (self.solver.unit, self.solver.gives_way);
        self.add_instance(
            KnownInstance { id: binder.id, unit, scheme: scheme.clone(), class: class.id, gives_way },
            heads,
        );
        if let Node::Tuple(arguments) = self.pool.node(scheme.ty) {
            for argument in arguments {
                self.pool.note_hole(*argument, class.id, &scheme.predicates, self.in_library);
            }
        }
        Some(Announced { written, binder, class, scheme })
    }

    fn instance_body(&mut self, Announced { written, binder, class, scheme }: Announced) -> Option<Instance> {
        let span = written.head.span;
        let (arguments, context) = self.rigid_instance(&scheme, &mut Copies::default());
        let Node::Tuple(arguments) = self.pool.node(arguments) else { return None };
        let (parameters, (superclasses, methods)) = self.given(&context, |typer| {
            (
                typer.instance_superclasses(class.id, arguments, span),
                typer.instance_methods(&class, arguments, &context, written),
            )
        });
        Some(Instance { binder, class: class.id, parameters, superclasses, methods })
    }

    /// Every variable of an instance must follow from the types that choose it.
    fn check_decided(&mut self, scheme: &Value, deciding: TypeId) {
        let decided = self.decided_by(deciding, &scheme.predicates);
        let all = self.pool.variables(&[vec![scheme.ty], constrained_types(&scheme.predicates)].concat());
        if let Some(free) = all.into_iter().find(|variable| !decided.contains(variable)) {
            let message =
                format!("ambiguous type: the types that choose this instance do not decide `{}`", self.show(free));
            self.error(scheme.span, message);
        }
    }

    fn add_instance(&mut self, instance: KnownInstance, heads: Vec<Head>) {
        let index = self.solver.instances.len();
        let first = self.solver.claim((instance.class, heads), index);
        if first != index {
            let name = self.pool.class_names[instance.class.0 as usize];
            let error =
                Diagnostic::error(format!("there are two instances of `{name}` for the same outermost constructor"));
            self.report(
                error.at(instance.scheme.span, "").at(self.solver.instances[first].scheme.span, "the first is here"),
            );
        }
        self.solver.instances.push(instance);
    }

    fn instance_superclasses(&mut self, class: ClassId, arguments: &[TypeId], span: Span) -> Vec<EvidenceId> {
        let (wanted, reported) = (self.solver.mark(), self.diagnostics.len());
        let evidence =
            self.superclasses(class, arguments).into_iter().map(|predicate| self.want(predicate, span)).collect();
        self.solve_since(wanted);
        let note =
            format!("an instance of `{}` needs one of each superclass first", self.pool.class_names[class.0 as usize]);
        for error in &mut self.diagnostics[reported..] {
            error.notes.push(note.clone());
        }
        evidence
    }

    fn instance_methods(
        &mut self,
        class: &ClassDecl,
        arguments: &[TypeId],
        context: &[Predicate],
        written: &ast::InstanceDeclaration,
    ) -> Vec<Expr> {
        let span = written.head.span;
        let layout = self.tables.classes[class.id.0 as usize].clone();
        let mut defined = FxHashMap::default();
        for (index, binding) in self.method_bindings(class, &written.methods) {
            let (name, method) = &class.methods[index];
            defined.insert(*name, self.method_definition(method, arguments, context, binding));
        }
        let is_complete = defined.len() == written.methods.len();
        let method = |(name, default): (&Symbol, &Option<VarId>)| {
            defined.remove(name).unwrap_or_else(|| {
                let declared = class.methods.iter().find(|method| method.0 == *name).map(|method| &method.1);
                let (Some(default), Some(declared)) = (default, declared) else {
                    let error = Diagnostic::error(format!("this instance lacks the method `{name}`")).at(span, "");
                    if is_complete {
                        self.report(error.at(declared.map_or(class.span, |method| method.span), "it has no default"));
                    }
                    return Expr { kind: ExprKind::Unreachable, ty: ERROR, span };
                };
                let own = self.want_all(
                    vec![Predicate { requirement: Requirement::Class(class.id), arguments: arguments.to_vec() }],
                    span,
                );
                let ty = self.pool.apply(&declared.predicates[0].arguments, arguments, declared.ty);
                Expr { kind: ExprKind::Var(self.access(PathId(default.0)), own), ty, span }
            })
        };
        layout.methods.iter().zip(&layout.defaults).map(method).collect()
    }

    /// Has the instances from `first` on name the types of the structure last checked as parts of `module`.
    pub fn export_instances(&mut self, first: usize, module: PathId) {
        if first == self.solver.instances.len() {
            return;
        }
        let mut prefix = Substitution::default();
        for (namespace, id) in std::mem::take(&mut self.last_structure) {
            let outside = self.pool.intern(Path::Dot(module, namespace, self.pool.name(id)));
            if self.pool.entry(outside).is_some() {
                prefix.paths.insert(id, outside);
            }
        }
        for index in first..self.solver.instances.len() {
            let (class, old) = (self.solver.instances[index].class, self.solver.instances[index].scheme.clone());
            let scheme = self.pool.substitute_value(&prefix, &old);
            if let Node::Tuple(arguments) = self.pool.node(scheme.ty)
                && let Some(heads) = self.heads_of(class, arguments)
            {
                self.solver.claim((class, heads), index);
            }
            self.solver.instances[index].scheme = scheme;
        }
    }
}

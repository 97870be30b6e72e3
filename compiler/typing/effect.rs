//! Checked effects: their declarations, their handlers, and what a call performs.

use super::declarations::annotation::Arrows;
use super::errors::report::explain;
use super::prelude::*;
use crate::types::{EffectDecl, Fault, Performed, keep};

impl Typer {
    /// Runs `step` where no checked effect is allowed. `owner` is a noun phrase.
    pub(super) fn purely<T>(&mut self, owner: &'static str, span: Span, step: impl FnOnce(&mut Typer) -> T) -> T {
        let outer = std::mem::replace(&mut self.ambient, Ambient { row: PURE, owner, span });
        let result = step(self);
        self.ambient = outer;
        result
    }

    /// Notes that the code at `span` has the effects of `row`.
    pub(super) fn perform(&mut self, row: TypeId, span: Span) {
        self.perform_in(row, self.ambient, span);
    }

    pub(super) fn perform_in(&mut self, row: TypeId, ambient: Ambient, span: Span) {
        if matches!(self.pool.node(row), Node::Pure | Node::Plain) {
            return;
        }
        let row = self.pool.open_row(row);
        let Err(clash) = self.pool.unify(row, ambient.row) else { return };
        let (own, _) = self.pool.effects(row);
        let Ambient { owner, span: place, .. } = ambient;
        let mut printer = Printer::new(&mut self.pool, &[row, ambient.row]);
        printer.all_rows = true;
        let error = match clash.fault {
            Fault::Effect(effect) if own.iter().any(|known| known.effect == effect.effect) => {
                let error = Diagnostic::error(format!("the effect `{}` is not handled", printer.effect(&effect)));
                let error = match effect.origin {
                    Some(origin) if (origin.file, origin.start) == (span.file, span.start) => {
                        error.at(span, "it is performed here")
                    }
                    Some(origin) => error.at(span, "this call may perform it").at(origin, "through this operation"),
                    None => error.at(span, "this call may perform it"),
                };
                error
                    .at(place, format!("{owner} does not allow it"))
                    .note("handle it with `try ... with effect operation x, k -> ...`")
            }
            _ => {
                let shown = [printer.ty(row), printer.ty(ambient.row)];
                let message = format!("this call has the effects `{}`, but `{}` are expected", shown[0], shown[1]);
                let mut error = Diagnostic::error(message).at(span, "").at(place, format!("in {owner}"));
                error
                    .notes
                    .extend(explain(&mut printer, clash, &shown).filter(|_| !matches!(clash.fault, Fault::Rows)));
                error
            }
        };
        self.report(error);
    }

    /// Binds the effect and its operations.
    pub(super) fn effect_declaration(&mut self, written: &ast::EffectDeclaration) -> Vec<SignatureItem> {
        let id = EffectId(self.operations.len() as u32);
        self.operations.push(written.operations.iter().map(|operation| operation.name.text).collect());
        self.pool.effect_names.push(written.name.text);
        self.check_distinct("operation", written.operations.iter().map(|operation| operation.name));
        self.check_distinct("parameter", written.parameters.iter().copied());
        let path = self.pool.ident(written.name.text, 0);
        let parameters: Vec<_> =
            written.parameters.iter().map(|name| self.pool.add_at(Node::Var(Some(name.text)), GENERIC)).collect();
        let kinds = vec![Kind::Unknown; parameters.len()];
        let mut effect = EffectDecl { id, parameters, kinds, operations: Vec::new(), span: written.name.span };
        self.bind(path, Entry::Effect(Rc::new(effect.clone())));
        for (index, operation) in written.operations.iter().enumerate() {
            let (mut value, parameters) = self.member_type(operation, &written.parameters, &mut effect.kinds);
            let row =
                self.pool.effect_row(&[Performed { effect: id, arguments: keep(parameters), origin: None }], PURE);
            value.ty = match self.pool.node(value.ty) {
                Node::Arrow(Label::None, parameter, PURE, result) if value.predicates.is_empty() => {
                    self.pool.arrow(Label::None, parameter, row, result)
                }
                _ => {
                    self.error(
                        operation.span,
                        "an operation is a function of one argument, with a plain arrow and no constraint",
                    );
                    ERROR
                }
            };
            value.kind = ValueKind::Operation(id, index);
            self.generalize_value(&value);
            effect.operations.push((operation.name.text, value));
        }
        let operations = effect.operations.clone();
        let mut items = vec![self.bind(path, Entry::Effect(Rc::new(effect)))];
        items.extend(self.bind_members(operations));
        items
    }

    /// The type of a method or an operation, not yet generalised, and its own copy of the declaration's parameters.
    pub(super) fn member_type(
        &mut self,
        written: &ast::ValueDescription,
        names: &[ast::Name],
        kinds: &mut [Kind],
    ) -> (Value, Vec<TypeId>) {
        self.deepened(|typer| {
            typer.with_variables(Arrows::Pure, |typer| {
                let parameters: Vec<_> =
                    names.iter().zip(&*kinds).map(|(name, kind)| typer.variable(name.text, *kind, name.span)).collect();
                let value = typer.described_value(written, &parameters);
                for (name, kind) in names.iter().zip(kinds) {
                    *kind = typer.variables.kind(name.text);
                }
                if !parameters.iter().all(|parameter| typer.pool.is_var(*parameter)) {
                    typer.error(written.span, "this type constrains a parameter of the declaration");
                }
                (value, parameters)
            })
        })
    }

    pub(super) fn bind_members(&mut self, members: Vec<(Symbol, Value)>) -> Vec<SignatureItem> {
        let bind = |(name, value)| {
            let id = self.pool.ident(name, 0);
            self.bind(id, Entry::Value(Rc::new(value)))
        };
        members.into_iter().map(bind).collect()
    }

    /// Marks the row of an operation with the place where it is used.
    pub(super) fn locate_operation(&mut self, ty: TypeId, span: Span) -> TypeId {
        let Node::Arrow(label, parameter, row, result) = self.pool.node(ty) else { return ty };
        let Node::Effect(performed, rest) = self.pool.node(row) else { return ty };
        let row = self.pool.effect_row(&[Performed { origin: Some(span), ..*performed }], rest);
        self.pool.arrow(label, parameter, row, result)
    }

    fn operation(&mut self, name: &ast::LongName) -> Option<(Performed, usize, TypeId, TypeId)> {
        let value = self.find(Namespace::Value, name).and_then(|path| self.pool.value(path))?;
        let ValueKind::Operation(_, index) = value.kind else {
            self.error(name.span, format!("`{}` is not an operation of an effect", name.ident));
            return None;
        };
        let Node::Arrow(_, parameter, row, result) = self.pool.node(value.ty) else { return None };
        Some((*self.pool.effects(row).0.first()?, index, parameter, result))
    }

    /// The effects that the cases name, each with new variables for its parameters.
    pub(super) fn handled_effects(&mut self, cases: &[ast::Case], span: Span) -> Vec<Performed> {
        let mut handled = Vec::<Performed>::new();
        let mut covered = FxHashSet::default();
        let mut complete = true;
        for case in cases {
            let ast::PatternKind::Operation { operation, .. } = &case.pattern.kind else { continue };
            let Some((performed, index, ..)) = self.operation(operation) else {
                complete = false;
                continue;
            };
            covered.insert((performed.effect, index));
            if handled.iter().all(|known| known.effect != performed.effect) {
                handled.push(Performed { arguments: keep(self.pool.vars(performed.arguments.len())), ..performed });
            }
        }
        for Performed { effect, .. } in handled.iter().filter(|_| complete) {
            let operations = self.operations[effect.0 as usize].iter().enumerate();
            let missing: Vec<_> = operations
                .filter(|(index, _)| !covered.contains(&(*effect, *index)))
                .map(|(_, name)| format!("`{name}`"))
                .collect();
            if !missing.is_empty() {
                let name = self.pool.effect_names[effect.0 as usize];
                self.error(span, format!("this handler of `{name}` has no case for {}", missing.join(", ")));
            }
        }
        handled
    }

    /// The operation, and the types of its argument and its result in a handler, where its own variables are abstract.
    pub(super) fn handled_operation(
        &mut self,
        name: &ast::LongName,
        handled: &[Performed],
        scope: u32,
    ) -> (EffectId, usize, TypeId, TypeId) {
        let reported = self.diagnostics.len();
        let Some((performed, index, parameter, result)) = self.operation(name) else {
            self.diagnostics.truncate(reported);
            return (EffectId(0), 0, ERROR, ERROR);
        };
        let arguments =
            handled.iter().find(|known| known.effect == performed.effect).map_or(&[][..], |known| known.arguments);
        let mut copies = self.pool.bind_parameters(performed.arguments, arguments);
        let mut own = self.pool.variables(&[parameter, result]);
        own.retain(|variable| !copies.contains_key(variable));
        let types = self.pool.copy_all(&[parameter, result], &mut copies);
        for variable in own.iter().filter_map(|variable| copies.get(variable)) {
            self.pool.rigidify(*variable, RigidKind::Existential, None);
            self.pool.set_level(*variable, scope);
        }
        (performed.effect, index, types[0], types[1])
    }
}

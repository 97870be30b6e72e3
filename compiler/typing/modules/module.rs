//! Module expressions. The type of a name, or of an application of names, is an alias of it until more is needed.

use super::include::Mode;
use crate::types::Functor;
use crate::typing::Enclosure;
use crate::typing::prelude::*;

pub fn coerced(module: Module, coercion: Coercion) -> Module {
    let span = module.span;
    if matches!(coercion, Coercion::Identity) {
        module
    } else {
        Module { kind: ModuleKind::Coerce(Box::new(module), coercion), span }
    }
}

impl Typer {
    fn is_aliasable(&self, path: PathId) -> bool {
        !self.pool.path_mentions(path, &|part| {
            self.unaliasable.contains(&part) || matches!(self.pool.path(part), Path::Apply(..))
        })
    }

    /// The type of a module that is not itself to be an alias.
    pub fn without_alias(&mut self, module: ModuleType) -> ModuleType {
        let ModuleType::Alias(path) = module else { return module };
        self.pool.strengthen(path, self.is_aliasable(path))
    }

    pub fn alias_if_possible(&mut self, path: PathId) -> ModuleType {
        if self.is_aliasable(path) { ModuleType::Alias(path) } else { self.pool.strengthen(path, false) }
    }

    pub fn module_binding(
        &mut self,
        name: Option<ast::Name>,
        written: &ast::ModuleExpr,
        span: Span,
    ) -> (Item, Option<SignatureItem>) {
        let id = self.module_ident(name);
        let instances = self.solver.instances.len();
        let (module, ty, latent) = self.module_with_effects(written);
        if self.pool.find(self.ambient.row) == PURE {
            self.forbid_latent_effects(latent, written.span);
        } else {
            self.latent_effects.extend(latent.map(|row| (id, row)));
        }
        let ty = if let ModuleType::Alias(path) = ty { self.alias_if_possible(path) } else { ty };
        let item = name.map(|_| self.bind(id, Entry::Module(ty)));
        self.export_instances(instances, id);
        (Item::Module(self.binder_of(id, name.map_or(span, |name| name.span)), module), item)
    }

    pub fn module_expr(&mut self, written: &ast::ModuleExpr) -> (Module, ModuleType) {
        let (module, ty, latent) = self.module_with_effects(written);
        self.forbid_latent_effects(latent, written.span);
        (module, ty)
    }

    fn forbid_latent_effects(&mut self, latent: Option<TypeId>, span: Span) {
        let owner = "a functor that is passed on";
        self.perform_in(latent.unwrap_or(PURE), Ambient { row: PURE, owner, span }, span);
    }

    /// Checks a functor's body. It can perform an effect only by unpacking a value, and only inside an expression.
    fn functor_body(&mut self, body: &ast::ModuleExpr, span: Span) -> (Module, ModuleType, Option<TypeId>) {
        if self.pool.find(self.ambient.row) == PURE {
            let (module, ty) = self.module_expr(body);
            return (module, ty, None);
        }
        self.pool.level += 1;
        let (level, row) = (self.pool.level, self.pool.var());
        let (module, ty) = self.in_function(row, span, |typer| {
            let (module, ty, latent) = typer.module_with_effects(body);
            typer.perform(latent.unwrap_or(PURE), span);
            (module, ty)
        });
        let (_, tail) = self.pool.effects(row);
        if self.pool.is_var(tail) && self.pool.level_of(tail) >= level {
            self.pool.set_node(tail, Node::Link(PURE));
        }
        (module, ty, (self.pool.find(row) != PURE).then_some(row))
    }

    /// Also gives the effects of applying the module, if it is a functor that has any. No module type can state them.
    fn module_with_effects(&mut self, written: &ast::ModuleExpr) -> (Module, ModuleType, Option<TypeId>) {
        let span = written.span;
        let mut latent = None;
        let faulty = || (ModuleKind::Structure(Structure::default()), ModuleType::Error);
        if !matches!(written.kind, ast::ModuleExprKind::Structure(_) | ast::ModuleExprKind::Constraint(..)) {
            self.anchor = None;
        }
        let (kind, ty) = deeper(|| match &written.kind {
            ast::ModuleExprKind::Ident(name) => match self.find_module(&name.ident, name.span) {
                Some(path) => {
                    latent = self.latent_effects.get(&path).copied();
                    (ModuleKind::Access(self.access(path)), ModuleType::Alias(path))
                }
                None => faulty(),
            },
            ast::ModuleExprKind::Structure(items) => {
                let ((structure, items), complete) = self.completely(|typer| typer.structure(items));
                (
                    ModuleKind::Structure(structure),
                    if complete { ModuleType::signature(items) } else { ModuleType::Error },
                )
            }
            ast::ModuleExprKind::Functor(parameter, body) => self.scoped(|typer| {
                typer.pool.level += 1;
                let (level, parameter) = (typer.pool.level, typer.functor_parameter(parameter));
                let enclosure = std::mem::replace(
                    &mut typer.enclosure,
                    if parameter.is_some() { Enclosure::Applicative } else { Enclosure::Dynamic },
                );
                let (body, result, effects) = typer.functor_body(body, span);
                latent = effects;
                typer.enclosure = enclosure;
                let binder = match &parameter {
                    Some((id, _)) => typer.binder_of(*id, span),
                    None => typer.binder(Symbol::new("_"), span),
                };
                let result = typer.without_alias(result);
                let own_rows = typer.own_rows(level, &result, span);
                (
                    ModuleKind::Functor(binder, Box::new(body)),
                    ModuleType::Functor(Rc::new(Functor { parameter, result, own_rows })),
                )
            }),
            ast::ModuleExprKind::Apply(functor, argument) => {
                let (callee, callee_type, effects) = self.module_with_effects(functor);
                self.perform(effects.unwrap_or(PURE), span);
                let (kind, ty) = self.functor_application((callee, callee_type), argument.as_deref(), span);
                latent =
                    effects.filter(|_| matches!(self.pool.scrape(&ty), ModuleType::Functor(_) | ModuleType::Named(_)));
                (kind, ty)
            }
            ast::ModuleExprKind::Constraint(inner, stated) => {
                let (module, actual) = self.module_expr(inner);
                let stated = self.module_type(stated);
                let (ty, coercion) = self.include(&actual, &stated, Mode::Seal, inner.span);
                (coerced(module, coercion).kind, ty)
            }
            ast::ModuleExprKind::Unpack(packed) => {
                let packed = self.with_item_variables(|typer| typer.infer(packed));
                let ty = self.unpacked_type(packed.ty, packed.span);
                self.check_generative(&ty, span);
                (ModuleKind::Unpack(Box::new(packed)), ty)
            }
            ast::ModuleExprKind::Unsupported(what) => {
                self.unsupported(span, *what);
                faulty()
            }
        });
        (Module { kind, span }, ty, latent)
    }

    /// The [`Functor::own_rows`] of a functor that starts at `level`. An open record is none: the body is compiled for the
    /// one record that it turns out to be, which therefore cannot depend on the application.
    fn own_rows(&mut self, level: u32, result: &ModuleType, span: Span) -> Vec<TypeId> {
        let rows = self.pool.weak_rows_from(level, result);
        let (records, own): (Vec<_>, _) =
            rows.into_iter().partition(|row| matches!(self.pool.node(*row), Node::Record(_)));
        for record in records {
            let mut is_local = false;
            self.pool.walk(&[record], |_, node| {
                is_local |=
                    matches!(node, Node::Constr(path, _) | Node::Package(path, _) if self.pool.scope(path) >= level);
                !is_local
            });
            if is_local {
                let message = format!("the open record `{}` in this functor cannot be generalised", self.show(record));
                let error = Diagnostic::error(message).at(span, "it would be another type in each application");
                self.report(error.note("give the value that has it a parameter, or annotate it with a closed record"));
            }
        }
        own
    }

    /// Binds it. `None` is `()`.
    pub fn functor_parameter(&mut self, written: &ast::FunctorParameter) -> Option<(PathId, ModuleType)> {
        let ast::FunctorParameter::Named(name, stated) = written else { return None };
        let ty = self.module_type(stated);
        let id = self.module_ident(*name);
        self.unaliasable.insert(id);
        self.bind(id, Entry::Module(ty.clone()));
        Some((id, ty))
    }

    fn has_new_types(&mut self, module: &ModuleType) -> bool {
        match module {
            ModuleType::Alias(_) | ModuleType::Error => false,
            ModuleType::Functor(functor) => self.has_new_types(&functor.result),
            ModuleType::Named(_) => match self.pool.scrape(module) {
                ModuleType::Named(_) => true,
                definition => self.has_new_types(&definition),
            },
            ModuleType::Signature(signature) => signature.items.iter().any(|item| match &item.entry {
                Entry::Type(declaration) => declaration.abbreviation().is_none(),
                Entry::Module(inner) => self.has_new_types(inner),
                Entry::ModuleType(_) => true,
                _ => false,
            }),
        }
    }

    fn check_generative(&mut self, module: &ModuleType, span: Span) {
        if self.enclosure == Enclosure::Applicative && self.has_new_types(module) {
            let error =
                Diagnostic::error("this makes new types each time, which an applicative functor must not").at(span, "");
            self.report(error.note("give the functor a last parameter `()`"));
        }
    }

    fn functor_application(
        &mut self,
        (callee, callee_type): (Module, ModuleType),
        argument: Option<&ast::ModuleExpr>,
        span: Span,
    ) -> (ModuleKind, ModuleType) {
        let (mut given, given_type) = match argument {
            Some(argument) => self.module_expr(argument),
            None => {
                (Module { kind: ModuleKind::Structure(Structure::default()), span }, ModuleType::signature(Vec::new()))
            }
        };
        let is_empty = argument
            .is_none_or(|argument| matches!(&argument.kind, ast::ModuleExprKind::Structure(items) if items.is_empty()));
        let ty = match self.pool.scrape(&callee_type) {
            ModuleType::Functor(signature) => match (&signature.parameter, argument) {
                (None, _) if is_empty => {
                    self.check_generative(&signature.result, span);
                    self.pool.functor_result(&signature, None)
                }
                (Some((_, wanted)), Some(argument)) => {
                    let (path, reported) = (self.path_of(&given_type), self.diagnostics.len());
                    given =
                        coerced(given, self.include(&ModuleType::Alias(path), wanted, Mode::Exact, argument.span).1);
                    match (&callee_type, &given_type) {
                        (_, ModuleType::Error) => ModuleType::Error,
                        _ if self.diagnostics.len() > reported => ModuleType::Error,
                        (ModuleType::Alias(functor), ModuleType::Alias(_)) => {
                            ModuleType::Alias(self.pool.intern(Path::Apply(*functor, path)))
                        }
                        (_, ModuleType::Alias(_)) => self.pool.functor_result(&signature, Some(path)),
                        _ => self.without_argument(&signature, path, span),
                    }
                }
                (None, _) => self.faulty_module(span, "this functor is generative: it can only be applied to `()`"),
                (Some(_), None) => self.faulty_module(span, "this functor takes a module, not `()`"),
            },
            ModuleType::Error => ModuleType::Error,
            _ => self.faulty_module(callee.span, "this module is not a functor, so it cannot be applied"),
        };
        (ModuleKind::Apply(Box::new(callee), Box::new(given)), self.without_cycles(ty, span))
    }

    pub fn faulty_module(&mut self, span: Span, message: impl Into<String>) -> ModuleType {
        self.error(span, message);
        ModuleType::Error
    }

    /// The result of a functor whose argument has no name to be referred to by.
    fn without_argument(&mut self, functor: &Functor, argument: PathId, span: Span) -> ModuleType {
        let result = self.pool.functor_result(functor, Some(argument));
        let removal = Substitution { hidden: [argument].into_iter().collect(), ..Substitution::default() };
        let result = self.pool.substitute_module(&removal, &result);
        match removal.stuck.take() {
            Some(_) => self.faulty_module(
                span,
                "the result of this functor mentions its argument: bind the argument to a name first",
            ),
            None => result,
        }
    }

    /// A path for a module of this type. One that has no name is given an empty one.
    pub fn path_of(&mut self, module: &ModuleType) -> PathId {
        if let ModuleType::Alias(path) = module {
            return *path;
        }
        // A weak variable of a structure may come to mention the types declared before it.
        let scope = match module {
            ModuleType::Signature(signature) => {
                signature.items.iter().map(|item| self.pool.scope(item.id)).filter(|scope| *scope > 0).min()
            }
            ModuleType::Functor(functor) => {
                functor.parameter.as_ref().map(|(id, _)| self.pool.scope(*id)).filter(|scope| *scope > 0)
            }
            _ => None,
        };
        let id = self.pool.ident(Symbol::new(""), scope.unwrap_or(self.pool.level));
        self.pool.define(id, Entry::Module(module.clone()));
        id
    }
}

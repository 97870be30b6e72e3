//! `module rec`.

use super::include::Mode;
use super::module::coerced;
use crate::types::Functor;
use crate::typing::Enclosure;
use crate::typing::prelude::*;

impl Typer {
    /// Binds the modules to their stated types, which are read three times: in outline, then with the outlines
    /// known, then with that reading known.
    pub fn recursive_signatures(&mut self, declared: &[(Option<ast::Name>, &ast::ModuleType)]) -> Vec<SignatureItem> {
        self.pool.level += 1;
        let scope = self.pool.level;
        let ids: Vec<_> = declared
            .iter()
            .map(|(name, _)| self.pool.ident(name.map_or(Symbol::new("_"), |name| name.text), scope))
            .collect();
        self.unaliasable.extend(&ids);
        self.has_recursive_modules = true;
        for id in &ids {
            self.bind(*id, Entry::Module(ModuleType::Error));
        }
        let reported = self.diagnostics.len();
        let mut types = Vec::new();
        for reading in [Typer::outline, Typer::module_type, Typer::module_type] {
            self.diagnostics.truncate(reported);
            types = declared.iter().map(|(_, written)| reading(self, written)).collect();
            for (id, ty) in ids.iter().zip(&types) {
                self.pool.redefine(*id, Entry::Module(ty.clone()));
            }
            if !ids.iter().all(|id| self.check_module_acyclic(*id, scope, 0)) {
                for id in &ids {
                    self.pool.redefine(*id, Entry::Module(ModuleType::Error));
                }
                types.fill(ModuleType::Error);
                break;
            }
        }
        for id in &ids {
            let members = self.pool.components(*id).map(|components| components.members.clone()).unwrap_or_default();
            for member in members.iter().filter(|member| member.namespace == Namespace::Type) {
                let declaration = self.pool.type_decl(member.path);
                self.check_reexport(&declaration);
            }
        }
        let item =
            |(index, (id, ty))| SignatureItem { id, entry: Entry::Module(ty), continues: index > 0, recursive: true };
        ids.into_iter().zip(types).enumerate().map(item).collect()
    }

    /// Applying a functor or constraining a signature can close a cycle through recursive modules.
    pub fn without_cycles(&mut self, module: ModuleType, span: Span) -> ModuleType {
        if !self.has_recursive_modules {
            return module;
        }
        let (path, reported) = (self.path_of(&module), self.diagnostics.len());
        if self.check_module_acyclic(path, 0, 0) {
            return module;
        }
        for error in &mut self.diagnostics[reported..] {
            error.labels.insert(0, (span, "in this module type".into()));
        }
        ModuleType::Error
    }

    fn check_module_acyclic(&mut self, module: PathId, scope: u32, depth: u32) -> bool {
        let Some(components) = self.pool.components(module).filter(|_| depth < 20) else { return true };
        components.members.iter().all(|member| match member.namespace {
            Namespace::Type => self.check_acyclic(member.path, scope),
            Namespace::Module => {
                self.pool.canonical(member.path) != member.path
                    || self.check_module_acyclic(member.path, scope, depth + 1)
            }
            _ => true,
        })
    }

    /// The modules, module types and types of a module type, the last all abstract.
    fn outline(&mut self, written: &ast::ModuleType) -> ModuleType {
        match &written.kind {
            ast::ModuleTypeKind::Signature(items) => self.scoped(|typer| {
                let items: Vec<_> = items.iter().flat_map(|item| typer.outline_item(item)).collect();
                ModuleType::signature(items)
            }),
            ast::ModuleTypeKind::Functor(parameter, result) => self.scoped(|typer| {
                let parameter = match parameter {
                    ast::FunctorParameter::Named(name, stated) => {
                        let (id, ty) = (typer.module_ident(*name), typer.outline(stated));
                        typer.bind(id, Entry::Module(ty.clone()));
                        Some((id, ty))
                    }
                    ast::FunctorParameter::Generative => None,
                };
                Functor::stated(parameter, typer.outline(result))
            }),
            ast::ModuleTypeKind::With(base, _) => self.outline(base),
            _ => self.module_type(written),
        }
    }

    fn outline_item(&mut self, written: &ast::SignatureItem) -> Vec<SignatureItem> {
        use ast::SignatureItemKind as Written;
        let mut entries = Vec::new();
        match &written.kind {
            Written::Type { declarations, .. } => {
                for declaration in declarations {
                    let parameters = declaration.parameters.iter().map(|_| self.pool.generic_var()).collect();
                    entries.push((
                        declaration.name,
                        Entry::Type(Rc::new(TypeDecl::abstract_type(parameters, declaration.span))),
                    ));
                }
            }
            Written::Module(module) => {
                entries.extend(module.name.map(|name| (name, Entry::Module(self.outline(&module.module_type)))))
            }
            Written::RecursiveModules(modules) => {
                entries.extend(
                    modules
                        .iter()
                        .filter_map(|module| Some((module.name?, Entry::Module(self.outline(&module.module_type))))),
                );
            }
            Written::ModuleType(name, definition) => {
                entries.push((*name, Entry::ModuleType(definition.as_ref().map(|ty| self.outline(ty)))))
            }
            Written::Open(open) => drop(self.open(open)),
            Written::ObjectClasses(group) | Written::ClassTypes(group) => entries = self.class_outlines(group),
            Written::Include(module) => {
                let ty = self.outline(module);
                return self.enter(&ty, self.pool.level, module.span);
            }
            _ => {}
        }
        let bind = |(name, entry): (ast::Name, Entry)| {
            let id = self.module_ident(Some(name));
            self.bind(id, entry)
        };
        entries.into_iter().map(bind).collect()
    }

    /// Inside a recursive module, a type that it defines is the one that the group knows by that name.
    pub fn anchor_type(&mut self, anchor: PathId, item: &mut SignatureItem) {
        let outside = self.pool.project(anchor, item);
        if let (Entry::Type(own), Some(Entry::Type(stated))) = (&mut item.entry, self.pool.entry(outside))
            && own.manifest.is_none()
            && stated.manifest.is_none()
            && own.parameters.len() == stated.parameters.len()
        {
            Rc::make_mut(own).manifest = Some(self.pool.constr(outside, own.parameters.clone()));
        }
    }

    pub fn recursive_modules(&mut self, written: &[ast::ModuleBinding]) -> (Vec<RecursiveModule>, Vec<SignatureItem>) {
        let mut parts = Vec::new();
        for binding in written {
            let ast::ModuleExprKind::Constraint(body, stated) = &binding.module.kind else {
                self.error(binding.span, "a recursive module needs a signature");
                self.scope.gaps += 1;
                return (Vec::new(), Vec::new());
            };
            parts.push((&**body, (binding.name, &**stated)));
        }
        let items = self.recursive_signatures(&parts.iter().map(|part| part.1).collect::<Vec<_>>());
        let ids: Vec<_> = items.iter().map(|item| item.id).collect();
        let enclosure = self.enclosure;
        if enclosure == Enclosure::Static {
            self.enclosure = Enclosure::Dynamic;
        }
        let mut mentions = Vec::new();
        let check = |((body, _), id): (&(&ast::ModuleExpr, _), &PathId)| {
            let first = self.mentioned.len();
            self.anchor = Some(*id);
            let (module, ty) = self.module_expr(body);
            mentions.push(
                (0..ids.len()).filter(|index| self.mentioned[first..].contains(&ids[*index])).collect::<Vec<_>>(),
            );
            (module, self.without_alias(ty))
        };
        let (modules, types): (Vec<_>, Vec<_>) = parts.iter().zip(&ids).map(check).unzip();
        self.enclosure = enclosure;
        let unrolled = self.unroll(&ids, &types);
        let mut bindings = Vec::new();
        for (((module, ty), id), binding) in modules.into_iter().zip(&types).zip(&ids).zip(written) {
            let stated = self.pool.module(*id);
            let (actual, spec) =
                (self.unrolled_type(&unrolled, *id, ty), self.pool.substitute_module(&unrolled, &stated));
            let (_, coercion) = self.include(&actual, &spec, Mode::Exact, module.span);
            let binder = self.binder_of(*id, binding.span);
            bindings.push(Some(RecursiveModule {
                binder,
                stand_in: self.stand_in(*id, 0),
                module: coerced(module, coercion),
            }));
            self.unaliasable.remove(id);
        }
        let mut ordered = Vec::new();
        if let Err(index) = (0..bindings.len())
            .try_for_each(|index| schedule(index, &mentions, &mut bindings, &mut Vec::new(), &mut ordered))
        {
            let error = Diagnostic::error("these recursive modules cannot be evaluated: each needs another first")
                .at(written[index].span, "");
            self.report(error.note("in each cycle, one module must have only functions and lazy values"));
        }
        (
            ordered,
            items
                .into_iter()
                .zip(written)
                .filter(|(_, binding)| binding.name.is_some())
                .map(|(item, _)| item)
                .collect(),
        )
    }

    /// From each module to a stand-in that has the type found for it, unrolled once for each module of the group.
    fn unroll(&mut self, ids: &[PathId], types: &[ModuleType]) -> Substitution {
        let mut unrolled = Substitution::default();
        for round in 0..ids.len() {
            let mut next = Substitution::default();
            for (id, ty) in ids.iter().zip(types) {
                let ty = if round == 0 { ty.clone() } else { self.unrolled_type(&unrolled, *id, ty) };
                let copy = self.pool.ident(self.pool.name(*id), self.pool.scope(*id));
                self.pool.define(copy, Entry::Module(ty));
                next.paths.insert(*id, copy);
            }
            unrolled = next;
        }
        unrolled
    }

    fn unrolled_type(&mut self, unrolled: &Substitution, id: PathId, ty: &ModuleType) -> ModuleType {
        let ty = self.pool.substitute_module(unrolled, ty);
        self.pool.strengthen_as(&ty, unrolled.paths[&id], false)
    }

    fn stand_in(&mut self, module: PathId, depth: u32) -> Option<StandIn> {
        let ModuleType::Signature(signature) = self.pool.scrape(&ModuleType::Alias(module)) else { return None };
        let field = |item: &SignatureItem| {
            let path = self.pool.project(module, item);
            match self.pool.entry(path)? {
                Entry::Value(value) => match self.pool.head_node(value.ty) {
                    Node::Arrow(..) => Some(StandIn::Function),
                    Node::Constr(path, _) if path == self.pool.predefined.lazy && value.predicates.is_empty() => {
                        Some(StandIn::Lazy)
                    }
                    _ => None,
                },
                Entry::ObjectClass(_) => Some(StandIn::Structure(vec![StandIn::Function; 2])),
                Entry::Module(_) if depth < 50 => self.stand_in(path, depth + 1),
                _ => None,
            }
        };
        signature
            .items
            .iter()
            .filter(|item| item.entry.has_field())
            .map(field)
            .collect::<Option<_>>()
            .map(StandIn::Structure)
    }
}

/// Moves a module to `ordered`, after those that it mentions unless it has a stand-in. Fails on a cycle.
fn schedule(
    index: usize,
    mentions: &[Vec<usize>],
    waiting: &mut [Option<RecursiveModule>],
    started: &mut Vec<usize>,
    ordered: &mut Vec<RecursiveModule>,
) -> Result<(), usize> {
    if waiting[index].as_ref().is_some_and(|module| module.stand_in.is_none()) {
        if started.contains(&index) {
            return Err(index);
        }
        started.push(index);
        mentions[index].iter().try_for_each(|other| schedule(*other, mentions, waiting, started, ordered))?;
    }
    ordered.extend(waiting[index].take());
    Ok(())
}

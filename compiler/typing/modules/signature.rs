//! Module types and signatures.

use super::structure::Items;
use crate::types::Functor;
use crate::typing::Enclosure;
use crate::typing::prelude::*;

/// How to read `module type of M`, where OCaml has `M` as an alias. It has every module of `Stdlib` so.
#[derive(Clone, Copy, PartialEq)]
pub enum TypeOf {
    /// The signature has the very types of `M`.
    AsOcaml,
    /// That of a library module keeps its types abstract, and that of an alias has aliases for its submodules.
    /// mlc has accepted programs that need this, so one that fails as OCaml is tried this way too.
    Loose,
}

impl Typer {
    pub fn module_type(&mut self, written: &ast::ModuleType) -> ModuleType {
        deeper(|| match &written.kind {
            ast::ModuleTypeKind::Ident(name) => {
                self.find(Namespace::ModuleType, name).map_or(ModuleType::Error, ModuleType::Named)
            }
            ast::ModuleTypeKind::Signature(items) => match self.completely(|typer| typer.signature(items)) {
                (items, true) => ModuleType::signature(items),
                (_, false) => ModuleType::Error,
            },
            ast::ModuleTypeKind::Functor(parameter, result) => self.scoped(|typer| {
                let parameter = typer.functor_parameter(parameter);
                Functor::stated(parameter, typer.module_type(result))
            }),
            ast::ModuleTypeKind::With(base, constraints) => {
                let base = self.module_type(base);
                let constrained =
                    constraints.iter().fold(base, |module, constraint| self.with_constraint(&module, constraint));
                self.without_cycles(constrained, written.span)
            }
            ast::ModuleTypeKind::TypeOf(module) => self.module_type_of(module),
            ast::ModuleTypeKind::TypeOfWithoutAliases(module) => {
                let ty = self.module_type_of(module);
                self.expand_aliases(&ty)
            }
            ast::ModuleTypeKind::Alias(name) => match self.find_module(&name.ident, name.span) {
                Some(path) => match self.alias_if_possible(path) {
                    alias @ ModuleType::Alias(_) => alias,
                    _ => self.faulty_module(
                        name.span,
                        format!("`{}` is a functor's parameter or result, so it can have no alias", name.ident),
                    ),
                },
                None => ModuleType::Error,
            },
            ast::ModuleTypeKind::Unsupported(what) => {
                self.unsupported(written.span, *what);
                ModuleType::Error
            }
        })
    }

    pub fn module_type_of(&mut self, written: &ast::ModuleExpr) -> ModuleType {
        let (enclosure, mentioned) = (std::mem::replace(&mut self.enclosure, Enclosure::Dynamic), self.mentioned.len());
        let mut ty = self.module_expr(written).1;
        self.enclosure = enclosure;
        self.mentioned.truncate(mentioned);
        if let ModuleType::Alias(path) = ty {
            // Another name for a module has that module's types.
            let target = self.pool.canonical(path);
            let name = self.pool.name(target);
            let is_in_stdlib = self.library.get(&name) == Some(&target) && crate::typing::is_in_stdlib(name);
            let is_own_name = target == path && matches!(written.kind, ast::ModuleExprKind::Ident(_));
            self.depends_on_type_of |= is_in_stdlib || !is_own_name;
            ty = match self.type_of {
                TypeOf::AsOcaml if is_in_stdlib || !is_own_name => self.pool.strengthen(target, false),
                _ if is_own_name => self.pool.module(path),
                _ => self.without_alias(ModuleType::Alias(target)),
            };
        }
        let ty = self.specification(&ty);
        let mut is_weak = false;
        self.pool.for_values(&ty, &mut |pool, _, value| {
            is_weak |= pool.variables(&[value.ty]).iter().any(|variable| pool.level_of(*variable) != GENERIC);
        });
        if is_weak {
            self.error(written.span, "the type of this module has variables that cannot be generalised");
        }
        ty
    }

    /// The module type with each alias among its modules replaced by the type of its target.
    fn expand_aliases(&mut self, module: &ModuleType) -> ModuleType {
        match module {
            ModuleType::Alias(path) => {
                let target = self.pool.canonical(*path);
                let target = self.pool.strengthen(target, false);
                let target = self.specification(&target);
                deeper(|| self.expand_aliases(&target))
            }
            ModuleType::Signature(signature) => {
                let expand = |item: &SignatureItem| match &item.entry {
                    Entry::Module(inner) => SignatureItem { entry: Entry::Module(self.expand_aliases(inner)), ..*item },
                    _ => item.clone(),
                };
                ModuleType::signature(signature.items.iter().map(expand).collect())
            }
            _ => module.clone(),
        }
    }

    /// An inferred type, as it would be written.
    pub fn specification(&mut self, module: &ModuleType) -> ModuleType {
        self.pool.substitute_module(&Substitution { specify: true, ..Substitution::default() }, module)
    }

    pub fn module_type_declaration(&mut self, name: ast::Name, definition: Option<&ast::ModuleType>) -> SignatureItem {
        let definition = definition.map(|definition| self.module_type(definition));
        let id = self.module_ident(Some(name));
        self.bind(id, Entry::ModuleType(definition))
    }

    /// Its names stay in scope.
    pub fn signature(&mut self, written: &[ast::SignatureItem]) -> Vec<SignatureItem> {
        let mut items = Items::default();
        let mut firm = None;
        for item in written {
            if self.in_library && item.is_attribute(ast::GIVES_WAY) {
                firm = Some(items.count());
            }
            if !self.damage.is_halted {
                self.signature_item(item, &mut items);
            }
        }
        if let Some(count) = firm {
            self.yielding_names = items.names_after(count).collect();
        }
        self.visible_items(items).0
    }

    fn signature_item(&mut self, written: &ast::SignatureItem, items: &mut Items) {
        use ast::SignatureItemKind as Written;
        let span = written.span;
        let added = match &written.kind {
            Written::Value(description) => vec![self.value_description(description)],
            Written::Type { recursive, declarations } => {
                let added = self.type_group(*recursive, declarations, false);
                self.bind_type_group(&added);
                added
            }
            Written::TypeSubstitution(declarations) => {
                if declarations
                    .iter()
                    .any(|written| written.private || !matches!(written.representation, ast::Representation::Abstract))
                {
                    self.error(span, "only a plain abbreviation can stand on the right of `:=`");
                }
                let added = self.type_group(false, declarations, false);
                self.bind_items(&added);
                return items.hidden.extend(added.iter().map(|item| item.id));
            }
            Written::TypeExtension(extension) => {
                self.type_extension(extension, false).into_iter().map(|constructor| constructor.0).collect()
            }
            Written::Exception(constructor) => vec![self.exception(constructor).0],
            Written::Module(declaration) => {
                let ty = self.module_type(&declaration.module_type);
                let id = declaration.name.map(|name| self.module_ident(Some(name)));
                id.map(|id| self.bind(id, Entry::Module(ty))).into_iter().collect()
            }
            Written::ModuleSubstitution(name, target) => {
                match self.find_module(&target.ident, target.span) {
                    Some(path) => {
                        self.scope.push(Member { namespace: Namespace::Module, name: name.text, path, index: 0 })
                    }
                    None => self.scope.gaps += 1,
                }
                return;
            }
            Written::RecursiveModules(declarations) => {
                let declared: Vec<_> =
                    declarations.iter().map(|declaration| (declaration.name, &declaration.module_type)).collect();
                let items = self.recursive_signatures(&declared);
                for item in &items {
                    self.unaliasable.remove(&item.id);
                }
                items
                    .into_iter()
                    .zip(declarations)
                    .filter(|(_, written)| written.name.is_some())
                    .map(|(item, _)| item)
                    .collect()
            }
            Written::ModuleType(name, definition) => vec![self.module_type_declaration(*name, definition.as_ref())],
            Written::ModuleTypeSubstitution(name, definition) => {
                items.hidden.insert(self.module_type_declaration(*name, Some(definition)).id);
                return;
            }
            Written::Open(open) => return drop(self.open(open)),
            Written::Include(module) => {
                let ty = self.module_type(module);
                self.pool.level += 1;
                let added = self.enter(&ty, self.pool.level, module.span);
                return self.add_items(items, added, true, span);
            }
            Written::Attribute(_) => return,
            Written::Class(class) => {
                if let Some(default) = class.defaults.first() {
                    self.error(default.span, "a signature repeats a class without its defaults");
                }
                self.class_declaration(class).0
            }
            Written::ObjectClasses(group) => self.class_descriptions(group),
            Written::ClassTypes(group) => self.class_type_definitions(group),
            Written::Effect(effect) => self.effect_declaration(effect),
            Written::Faulty(faulty) => self.faulty_item(faulty),
            Written::Unsupported(what) => {
                self.unsupported(span, *what);
                self.scope.gaps += 1;
                return;
            }
        };
        self.add_items(items, added, false, span);
    }
}

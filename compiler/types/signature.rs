//! Operations on whole signatures.

use super::*;
use crate::source::Symbol;
use rustc_hash::FxHashSet;
use std::rc::Rc;

impl Pool {
    /// The type of the module at `path`, saying that its abstract types are that module's own.
    pub fn strengthen(&mut self, path: PathId, aliasable: bool) -> ModuleType {
        let module = self.module(path);
        self.strengthen_as(&module, path, aliasable)
    }

    pub fn strengthen_as(&mut self, module: &ModuleType, path: PathId, aliasable: bool) -> ModuleType {
        match self.scrape(module) {
            ModuleType::Signature(signature) => {
                let strengthen = |item: &SignatureItem| {
                    let path = self.project(path, item);
                    SignatureItem { entry: self.strengthen_entry(&item.entry, path, aliasable), ..*item }
                };
                ModuleType::signature(signature.items.iter().map(strengthen).collect())
            }
            ModuleType::Functor(functor) => {
                let Some((parameter, _)) = functor.parameter else { return ModuleType::Functor(functor) };
                let applied = self.intern(Path::Apply(path, parameter));
                let result = self.strengthen_as(&functor.result, applied, false);
                ModuleType::Functor(Rc::new(Functor { result, ..(*functor).clone() }))
            }
            other => other,
        }
    }

    fn strengthen_entry(&mut self, entry: &Entry, path: PathId, aliasable: bool) -> Entry {
        match entry {
            Entry::Type(old) if old.abbreviation().is_none() => Entry::Type(Rc::new(TypeDecl {
                manifest: Some(self.constr(path, old.parameters.clone())),
                private: old.private && !old.is_abstract(),
                private_row: false,
                ..(**old).clone()
            })),
            Entry::Module(ModuleType::Alias(_)) => entry.clone(),
            Entry::Module(_) if aliasable => Entry::Module(ModuleType::Alias(path)),
            // The name of its module type may be an item of the signature, which only the path resolves.
            Entry::Module(ModuleType::Named(_)) => Entry::Module(self.strengthen(path, false)),
            Entry::Module(module) => Entry::Module(self.strengthen_as(module, path, false)),
            Entry::ModuleType(None) => Entry::ModuleType(Some(ModuleType::Named(path))),
            Entry::ModuleType(Some(ModuleType::Signature(_) | ModuleType::Functor(_))) if aliasable => {
                Entry::ModuleType(Some(ModuleType::Named(path)))
            }
            _ => entry.clone(),
        }
    }

    /// What a package type says that a type of its module is: by a constraint, or in its signature.
    pub(super) fn package_field(&mut self, package: TypeId, name: &[Symbol]) -> Option<TypeId> {
        let Node::Package(path, fields) = self.node(package) else { return None };
        if let Some(field) = fields.iter().find(|field| field.0 == name) {
            return Some(field.1);
        }
        let module = self.ident(Symbol::new(""), GENERIC - 1);
        self.define(module, Entry::Module(ModuleType::Named(path)));
        let path = self.type_in(module, name);
        let ty = self.constr(path, Vec::new());
        self.type_decl(path).parameters.is_empty().then_some(ty).filter(|ty| self.lower(*ty, GENERIC - 2).is_ok())
    }

    /// The path of the type `M.N.t` of a module.
    pub fn type_in(&mut self, module: PathId, name: &[Symbol]) -> PathId {
        let namespace = |index| if index + 1 == name.len() { Namespace::Type } else { Namespace::Module };
        name.iter()
            .enumerate()
            .fold(module, |path, (index, part)| self.intern(Path::Dot(path, namespace(index), *part)))
    }

    /// The value with a plain arrow wherever its row names no effect.
    pub(super) fn with_plain_rows(&mut self, value: &Value) -> Value {
        let mut copies: Copies = self.row_variables(&[value.ty]).into_iter().map(|row| (row, PLAIN)).collect();
        self.walk(&[value.ty], |_, node| {
            if let Node::Effect(_, rest) = node {
                copies.remove(&self.find(rest));
            }
            true
        });
        copies.insert(PURE, PLAIN);
        self.rewrite_value(value, &mut copies, &mut |pool, ty, _| {
            matches!(pool.node(ty), Node::Effect(..)).then_some(ty)
        })
    }

    pub fn rewrite_value(
        &mut self,
        value: &Value,
        copies: &mut Copies,
        replace: &mut dyn FnMut(&mut Pool, TypeId, &mut Copies) -> Option<TypeId>,
    ) -> Value {
        let mut value = value.clone();
        for ty in [&mut value.ty].into_iter().chain(value.predicates.iter_mut().flat_map(|p| &mut p.arguments)) {
            *ty = self.rewrite(*ty, copies, replace);
        }
        value
    }

    /// A variant, an object or a record that is neither complete nor generic.
    pub(super) fn is_weak_row(&self, ty: TypeId) -> bool {
        let node = self.node(ty);
        node.is_row() && node.is_flexible() && self.level_of(ty) != GENERIC
    }

    /// The weak rows of a module's values and classes that are no older than `level`.
    pub fn weak_rows_from(&mut self, level: u32, module: &ModuleType) -> Vec<TypeId> {
        let mut types = Vec::new();
        for part in module.parts() {
            let ModuleType::Signature(signature) = part else { continue };
            for item in &signature.items {
                match &item.entry {
                    Entry::Value(value) => types.push(value.ty),
                    Entry::ObjectClass(class) => types.extend(class.types()),
                    _ => {}
                }
            }
        }
        let mut rows = self.variables(&types);
        rows.retain(|row| self.is_weak_row(*row) && self.level_of(*row) >= level);
        rows
    }

    /// At the end of a unit. OCaml has one row for all the applications of a functor, which any of them may complete, so
    /// a copy that is still weak is no error: it becomes rigid. Gives the functors' own rows, which stay weak.
    pub fn settle_copied_rows(&mut self, unit: &ModuleType) -> FxHashSet<TypeId> {
        let mut own = FxHashSet::default();
        for part in unit.parts() {
            if let ModuleType::Functor(functor) = part {
                own.extend(functor.own_rows.iter().map(|row| self.find(*row)));
            }
        }
        let copied = std::mem::take(&mut self.copied_rows);
        let copied: FxHashSet<_> = copied.into_iter().map(|row| self.find(row)).collect();
        for row in self.weak_rows_from(0, unit) {
            if copied.contains(&row) && !own.contains(&row) {
                self.rigidify(row, RigidKind::Universal, None);
            }
        }
        own
    }

    /// Calls `visit` for each value of a module, however deep, with its identifier.
    pub fn for_values(&mut self, module: &ModuleType, visit: &mut dyn FnMut(&mut Pool, PathId, &Value)) {
        match module {
            ModuleType::Signature(signature) => {
                for item in &signature.items {
                    match &item.entry {
                        Entry::Value(value) => visit(self, item.id, value),
                        Entry::Module(inner) => self.for_values(inner, visit),
                        _ => {}
                    }
                }
            }
            ModuleType::Functor(functor) => self.for_values(&functor.result, visit),
            ModuleType::Named(_) | ModuleType::Alias(_) | ModuleType::Error => {}
        }
    }
}

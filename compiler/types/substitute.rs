//! Replacing paths in types and signatures.
//!
//! Every signature and functor that is passed gets new identifiers, defined as the substituted items.

use super::*;
use crate::source::deeper;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;
use std::rc::Rc;

#[derive(Default)]
pub struct Substitution {
    pub paths: FxHashMap<PathId, PathId>,
    /// A type's parameters and body, for `:=`.
    pub types: FxHashMap<PathId, (Vec<TypeId>, TypeId)>,
    pub module_types: FxHashMap<PathId, ModuleType>,
    pub classes: FxHashMap<ClassId, ClassId>,
    pub effects: FxHashMap<EffectId, EffectId>,
    /// Identifiers that go out of scope: what mentions them is expanded, or made abstract.
    pub hidden: FxHashSet<PathId>,
    /// Makes a specification of inferred types: rows that name no effect become plain, and origins go.
    pub specify: bool,
    /// The scope of the new identifiers.
    pub scope: u32,
    /// A path that could not be removed.
    pub stuck: Cell<Option<PathId>>,
}

/// The [`Functor::own_rows`] of the functors that a walk has entered.
#[derive(Default)]
struct OwnRows {
    /// Each has one copy for the whole walk, made when it is first met.
    copies: FxHashMap<TypeId, Option<TypeId>>,
    /// The least level of a copy.
    level: u32,
}

struct Walk<'a> {
    pool: &'a mut Pool,
    substitution: &'a Substitution,
    renamed: FxHashMap<PathId, PathId>,
    copies: Copies,
    own_rows: OwnRows,
    /// Inside a functor's parameter, where no equation may be forgotten.
    exact: bool,
    expansions: u32,
}

impl Pool {
    fn walker<'a>(&'a mut self, substitution: &'a Substitution) -> Walk<'a> {
        Walk {
            pool: self,
            substitution,
            renamed: FxHashMap::default(),
            copies: Copies::default(),
            own_rows: OwnRows::default(),
            exact: false,
            expansions: 0,
        }
    }

    pub fn substitute_path(&mut self, substitution: &Substitution, path: PathId) -> PathId {
        self.walker(substitution).path(path)
    }

    pub fn substitute_value(&mut self, substitution: &Substitution, value: &Value) -> Value {
        self.walker(substitution).value(value)
    }

    pub fn substitute_entry(&mut self, substitution: &Substitution, entry: &Entry) -> Entry {
        self.walker(substitution).entry(entry)
    }

    pub fn substitute_module(&mut self, substitution: &Substitution, module: &ModuleType) -> ModuleType {
        self.walker(substitution).module(module)
    }

    /// The type of an application. `argument` is `None` for a generative functor.
    pub fn functor_result(&mut self, functor: &Functor, argument: Option<PathId>) -> ModuleType {
        if argument.is_none() && functor.own_rows.is_empty() {
            return functor.result.clone();
        }
        let paths = functor.parameter.iter().map(|(parameter, _)| *parameter).zip(argument).collect();
        let substitution = Substitution { paths, ..Substitution::default() };
        let level = argument.map_or(self.level, |argument| self.scope(argument));
        let mut walk = self.walker(&substitution);
        walk.own_rows.level = level;
        walk.enter(functor);
        walk.module(&functor.result)
    }

    pub fn substitute_items(&mut self, substitution: &Substitution, items: &[SignatureItem]) -> Vec<SignatureItem> {
        self.walker(substitution).items(items)
    }
}

impl Walk<'_> {
    fn path(&mut self, id: PathId) -> PathId {
        if let Some(path) = self.renamed.get(&id).or_else(|| self.substitution.paths.get(&id)) {
            return *path;
        }
        let old = self.pool.path(id);
        let new = match old {
            Path::Ident(_) => old,
            Path::Dot(parent, namespace, name) => Path::Dot(self.path(parent), namespace, name),
            Path::Apply(functor, argument) => Path::Apply(self.path(functor), self.path(argument)),
            Path::Inline(owner, index) => Path::Inline(self.path(owner), index),
        };
        if new == old { id } else { self.pool.intern(new) }
    }

    fn is_hidden(&self, path: PathId) -> bool {
        let hidden = &self.substitution.hidden;
        !hidden.is_empty() && self.pool.path_mentions(path, &|part| hidden.contains(&part))
    }

    /// Runs `step`, and says whether it removed all that it had to. If not, that is no failure of the whole.
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let before = self.substitution.stuck.take();
        let result = step(self);
        let failed = self.substitution.stuck.replace(before).is_some();
        if failed {
            self.copies.clear();
        }
        (!failed).then_some(result)
    }

    fn types(&mut self, types: &[TypeId]) -> Vec<TypeId> {
        types.iter().map(|ty| self.ty(*ty)).collect()
    }

    fn ty(&mut self, ty: TypeId) -> TypeId {
        let ty = self.pool.find(ty);
        if let Some(copy) = self.copies.get(&ty) {
            return *copy;
        }
        let old = self.pool.node(ty);
        if self.pool.is_weak_row(ty) {
            return deeper(|| self.weak_row(ty));
        }
        let (node, changed) = match old {
            Node::Constr(path, arguments) => {
                if let Some(replacement) = self.replace_constructor(ty, path, arguments) {
                    self.copies.insert(ty, replacement);
                    return replacement;
                }
                let new = self.path(path);
                (Node::Constr(new, arguments), new != path)
            }
            Node::Package(path, fields) => {
                let new = self.package_path(path);
                (Node::Package(new, fields), new != path)
            }
            Node::Effect(performed, rest) => match self.substitution.effects.get(&performed.effect) {
                Some(effect) => (Node::Effect(keep_one(Performed { effect: *effect, ..*performed }), rest), true),
                None => (old, false),
            },
            _ => (old, false),
        };
        let mut copies = std::mem::take(&mut self.copies);
        let Walk { pool, substitution, renamed, own_rows, exact, expansions, .. } = self;
        let copy = pool.rebuild(ty, node, changed, &mut copies, &mut |pool, child, copies| {
            let (renamed_here, copies_here) = (std::mem::take(renamed), std::mem::take(copies));
            let mut walk = Walk {
                pool,
                substitution,
                renamed: renamed_here,
                copies: copies_here,
                own_rows: std::mem::take(own_rows),
                exact: *exact,
                expansions: *expansions,
            };
            let copy = walk.ty(child);
            (*renamed, *copies, *own_rows) = (walk.renamed, walk.copies, walk.own_rows);
            copy
        });
        self.copies = copies;
        copy
    }

    fn enter(&mut self, functor: &Functor) {
        for row in &functor.own_rows {
            self.own_rows.copies.entry(self.pool.find(*row)).or_default();
        }
    }

    /// Unless it is a functor's own, it stays one node, and comes to call the types in it by their new paths.
    fn weak_row(&mut self, row: TypeId) -> TypeId {
        let node = self.pool.node(row);
        match self.own_rows.copies.get(&row) {
            Some(Some(copy)) => *copy,
            Some(None) => {
                let copy = self.pool.add_at(Node::Var(None), self.pool.level_of(row).max(self.own_rows.level));
                self.own_rows.copies.insert(row, Some(copy));
                let node = node.map_children(|child| self.ty(child));
                self.pool.fill(copy, node);
                self.pool.copied_rows.push(copy);
                copy
            }
            None => {
                self.copies.insert(row, row);
                if self.changes_a_path_in(row) {
                    let node = node.map_children(|child| self.ty(child));
                    self.pool.set_node(row, node);
                }
                row
            }
        }
    }

    fn changes_a_path_in(&mut self, ty: TypeId) -> bool {
        let mut paths = Vec::new();
        self.pool.walk(&[ty], |_, node| {
            if let Node::Constr(path, _) | Node::Package(path, _) = node {
                paths.push(path);
            }
            true
        });
        paths.into_iter().any(|path| self.path(path) != path || self.is_hidden(path))
    }

    fn replace_constructor(&mut self, ty: TypeId, path: PathId, arguments: Types) -> Option<TypeId> {
        let substitution = self.substitution;
        if let Some((parameters, body)) = substitution.types.get(&path) {
            let expansion = self.pool.apply(parameters, arguments, *body);
            return Some(self.ty(expansion));
        }
        if substitution.hidden.is_empty() {
            return None;
        }
        let arguments_stay = !self.is_hidden(path) && self.attempt(|walk| walk.types(arguments)).is_some();
        if arguments_stay {
            return None;
        }
        let Some(expansion) = self.pool.expand_globally(ty).filter(|_| self.expansions < 200) else {
            if self.is_hidden(path) {
                substitution.stuck.set(Some(path));
            }
            return None;
        };
        self.expansions += 1;
        let copy = self.ty(expansion);
        self.expansions -= 1;
        Some(copy)
    }

    fn package_path(&mut self, path: PathId) -> PathId {
        let path = match self.substitution.module_types.get(&path) {
            Some(ModuleType::Named(target)) => *target,
            Some(_) => {
                self.substitution.stuck.set(Some(path));
                path
            }
            None if self.is_hidden(path) => self.pool.canonical_module_type(path),
            None => path,
        };
        if self.is_hidden(path) {
            self.substitution.stuck.set(Some(path));
        }
        self.path(path)
    }

    fn class(&self, class: ClassId) -> ClassId {
        self.substitution.classes.get(&class).copied().unwrap_or(class)
    }

    fn effect(&self, effect: EffectId) -> EffectId {
        self.substitution.effects.get(&effect).copied().unwrap_or(effect)
    }

    fn predicates(&mut self, predicates: &[Predicate]) -> Vec<Predicate> {
        let substitute = |predicate: &Predicate| Predicate {
            requirement: match predicate.requirement {
                Requirement::Class(class) => Requirement::Class(self.class(class)),
                field => field,
            },
            arguments: self.types(&predicate.arguments),
        };
        predicates.iter().map(substitute).collect()
    }

    fn value(&mut self, value: &Value) -> Value {
        let kind = match &value.kind {
            ValueKind::Method(class, index) => ValueKind::Method(self.class(*class), *index),
            ValueKind::Operation(effect, index) => ValueKind::Operation(self.effect(*effect), *index),
            kind => kind.clone(),
        };
        let value =
            Value { ty: self.ty(value.ty), predicates: self.predicates(&value.predicates), kind, span: value.span };
        if self.substitution.specify && matches!(value.kind, ValueKind::Regular | ValueKind::Computed { .. }) {
            return Value { kind: ValueKind::Regular, ..self.pool.with_plain_rows(&value) };
        }
        value
    }

    fn values(&mut self, values: &[(crate::source::Symbol, Value)]) -> Vec<(crate::source::Symbol, Value)> {
        values.iter().map(|(name, value)| (*name, self.value(value))).collect()
    }

    fn constructor(&mut self, constructor: &ConstructorDecl) -> ConstructorDecl {
        ConstructorDecl {
            arguments: self.types(&constructor.arguments),
            inline: constructor.inline.as_ref().map(|inline| Rc::new(self.declaration(inline))),
            result: constructor.result.map(|result| self.ty(result)),
            ..*constructor
        }
    }

    fn definition(&mut self, definition: &Definition) -> Definition {
        match definition {
            Definition::Abstract | Definition::Open => definition.clone(),
            Definition::Record(layout, fields) => {
                let field =
                    |f: &FieldDecl| FieldDecl { universals: self.types(&f.universals), ty: self.ty(f.ty), ..*f };
                Definition::Record(layout.clone(), fields.iter().map(field).collect())
            }
            Definition::Variant(layout, constructors) => {
                Definition::Variant(layout.clone(), constructors.iter().map(|c| self.constructor(c)).collect())
            }
        }
    }

    fn declaration(&mut self, old: &TypeDecl) -> TypeDecl {
        let (definition, manifest) = if self.substitution.hidden.is_empty() || self.exact {
            (self.definition(&old.definition), old.manifest.map(|manifest| self.ty(manifest)))
        } else {
            let definition = self.attempt(|walk| walk.definition(&old.definition));
            let manifest = old.manifest.and_then(|manifest| self.attempt(|walk| walk.ty(manifest)));
            let definition = definition.map(|_| self.definition(&old.definition));
            (definition.unwrap_or(Definition::Abstract), manifest.and(old.manifest).map(|manifest| self.ty(manifest)))
        };
        let is_hidden = manifest.is_none() && matches!(definition, Definition::Abstract);
        TypeDecl {
            parameters: self.types(&old.parameters),
            kinds: old.kinds.clone(),
            variances: old.variances.clone(),
            private: old.private && !is_hidden,
            private_row: old.private_row && !is_hidden,
            origin: old.origin.filter(|_| !self.substitution.specify),
            definition,
            manifest,
            ..*old
        }
    }

    fn object_class(&mut self, old: &ObjectClassDecl) -> Rc<ObjectClassDecl> {
        Rc::new(ObjectClassDecl { constructor: old.constructor.map(|ty| self.ty(ty)), ..old.map(|ty| self.ty(ty)) })
    }

    fn entry(&mut self, entry: &Entry) -> Entry {
        match entry {
            Entry::Value(value) => Entry::Value(Rc::new(self.value(value))),
            Entry::Type(declaration) => Entry::Type(Rc::new(self.declaration(declaration))),
            Entry::Extension(old) => Entry::Extension(Rc::new(ExtensionDecl {
                extended: self.ty(old.extended),
                constructor: self.constructor(&old.constructor),
                private: old.private,
            })),
            Entry::Module(module) => Entry::Module(self.module(module)),
            Entry::ModuleType(None) => Entry::ModuleType(None),
            Entry::ObjectClass(class) => Entry::ObjectClass(self.object_class(class)),
            Entry::ClassType(class) => Entry::ClassType(self.object_class(class)),
            Entry::ModuleType(Some(module)) => {
                let exact = std::mem::replace(&mut self.exact, true);
                let module = if exact || self.substitution.hidden.is_empty() {
                    Some(self.module(module))
                } else {
                    self.attempt(|walk| walk.module(module))
                };
                self.exact = exact;
                Entry::ModuleType(module)
            }
            Entry::Class(old) => Entry::Class(Rc::new(ClassDecl {
                id: self.class(old.id),
                superclasses: self.predicates(&old.superclasses),
                methods: self.values(&old.methods),
                ..(**old).clone()
            })),
            Entry::Effect(old) => Entry::Effect(Rc::new(EffectDecl {
                id: self.effect(old.id),
                operations: self.values(&old.operations),
                ..(**old).clone()
            })),
        }
    }

    fn rename(&mut self, id: PathId) -> PathId {
        let (new, place) = (self.pool.ident(self.pool.name(id), self.substitution.scope), self.pool.place(id));
        self.pool.set_place(new, place);
        self.renamed.insert(id, new);
        new
    }

    fn items(&mut self, items: &[SignatureItem]) -> Vec<SignatureItem> {
        // One signature may stand twice in another, and its identifiers then get other names the second time.
        let outer = std::mem::take(&mut self.copies);
        let ids: Vec<_> = items.iter().map(|item| self.rename(item.id)).collect();
        let substitute = |(item, id): (&SignatureItem, PathId)| {
            let entry = self.entry(&item.entry);
            self.pool.define(id, entry.clone());
            SignatureItem { id, entry, ..*item }
        };
        let items = items.iter().zip(ids).map(substitute).collect();
        self.copies = outer;
        items
    }

    fn module(&mut self, module: &ModuleType) -> ModuleType {
        deeper(|| match module {
            ModuleType::Error => ModuleType::Error,
            ModuleType::Named(path) => match self.substitution.module_types.get(path) {
                Some(replacement) => self.module(replacement),
                None if self.is_hidden(*path) => match self.pool.entry(*path) {
                    Some(Entry::ModuleType(Some(definition))) => self.module(&definition),
                    _ => {
                        self.substitution.stuck.set(Some(*path));
                        module.clone()
                    }
                },
                None => ModuleType::Named(self.path(*path)),
            },
            ModuleType::Alias(path) if self.is_hidden(*path) => {
                let target = match self.pool.module(*path) {
                    alias @ ModuleType::Alias(_) => alias,
                    _ => self.pool.strengthen(*path, false),
                };
                self.module(&target)
            }
            ModuleType::Alias(path) => ModuleType::Alias(self.path(*path)),
            ModuleType::Signature(signature) => {
                let shown_as = signature.shown_as.filter(|path| !self.is_hidden(*path)).map(|path| self.path(path));
                ModuleType::Signature(Rc::new(Signature { items: self.items(&signature.items), shown_as }))
            }
            ModuleType::Functor(functor) => {
                let outer = std::mem::take(&mut self.copies);
                let parameter = functor.parameter.as_ref().map(|(id, module)| {
                    let exact = std::mem::replace(&mut self.exact, true);
                    let module = self.module(module);
                    self.exact = exact;
                    let id = self.rename(*id);
                    self.pool.define(id, Entry::Module(module.clone()));
                    (id, module)
                });
                self.enter(functor);
                let result = self.module(&functor.result);
                let own_rows = self.types(&functor.own_rows);
                self.copies = outer;
                ModuleType::Functor(Rc::new(Functor { parameter, result, own_rows }))
            }
        })
    }
}

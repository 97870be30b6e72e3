//! Interned paths, and the declaration that each one names.
//!
//! An identifier is defined by whoever binds it. What a longer path names is worked out on first use, by
//! substitution in the signature or the functor before it, and kept.

use super::{ClassDecl, Definition, EffectDecl, Entry, ModuleType, Pool, SignatureItem, Substitution, TypeDecl, Value};
use crate::source::{Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PathId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Type,
    Constructor,
    Field,
    Module,
    ModuleType,
    Class,
    Effect,
    ObjectClass,
    ClassType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Path {
    /// Distinct from every other, whatever its name.
    Ident(Symbol),
    Dot(PathId, Namespace, Symbol),
    Apply(PathId, PathId),
    /// The inline record of a type's constructor at this index, or of an extension constructor.
    Inline(PathId, u32),
}

/// What a name in scope or in a module refers to. Constructors and fields are their type and an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member {
    pub namespace: Namespace,
    pub name: Symbol,
    pub path: PathId,
    pub index: u32,
}

struct Component {
    id: PathId,
    entry: Entry,
    /// Among the structure's fields at run time.
    position: u32,
}

/// The inside of a structure, seen through one path to it.
pub struct Components {
    pub members: Vec<Member>,
    /// The number of fields at run time.
    pub size: usize,
    by_name: FxHashMap<(Namespace, Symbol), Vec<u32>>,
    items: FxHashMap<(Namespace, Symbol), Component>,
    prefix: Substitution,
}

impl Components {
    /// The last defined comes first.
    pub fn lookup(&self, namespace: Namespace, name: Symbol) -> impl Iterator<Item = Member> {
        self.by_name.get(&(namespace, name)).into_iter().flatten().rev().map(|index| self.members[*index as usize])
    }

    pub fn position(&self, namespace: Namespace, name: Symbol) -> Option<u32> {
        self.items.get(&(namespace, name)).map(|item| item.position)
    }
}

#[derive(Clone)]
pub(super) struct Slot {
    path: Path,
    /// The name of a module or a module type, where it is declared.
    place: Span,
    scope: u32,
    entry: Option<Entry>,
    canonical: Option<PathId>,
    components: Option<Rc<Components>>,
}

#[derive(Default)]
pub(super) struct Paths {
    slots: Vec<Slot>,
    interned: FxHashMap<Path, PathId>,
}

impl Paths {
    pub fn cut_back(&mut self, changed: impl Iterator<Item = (PathId, Slot)>, count: u32) {
        for (id, slot) in changed {
            self.slots[id.0 as usize] = slot;
        }
        for slot in self.slots.drain(count as usize..) {
            self.interned.remove(&slot.path);
        }
    }
}

impl Pool {
    fn slot(&self, path: PathId) -> &Slot {
        &self.paths.slots[path.0 as usize]
    }

    fn change_slot(&mut self, path: PathId) -> &mut Slot {
        let slot = &mut self.paths.slots[path.0 as usize];
        if path.0 < self.history.path_floor {
            self.history.slots.push((path, slot.clone()));
        }
        slot
    }

    pub fn path_count(&self) -> u32 {
        self.paths.slots.len() as u32
    }

    pub fn set_place(&mut self, id: PathId, place: Span) {
        self.change_slot(id).place = place;
    }

    /// Where a module or a module type is declared.
    pub fn place(&mut self, id: PathId) -> Span {
        let Path::Dot(parent, namespace, name) = self.path(id) else { return self.slot(id).place };
        let item = self.components(parent).and_then(|all| Some(all.items.get(&(namespace, name))?.id));
        item.map(|item| self.slot(item).place).unwrap_or_default()
    }

    fn add_path(&mut self, path: Path, scope: u32) -> PathId {
        self.paths.slots.push(Slot {
            path,
            place: Span::default(),
            scope,
            entry: None,
            canonical: None,
            components: None,
        });
        PathId(self.paths.slots.len() as u32 - 1)
    }

    pub fn ident(&mut self, name: Symbol, scope: u32) -> PathId {
        self.add_path(Path::Ident(name), scope)
    }

    /// Not for identifiers.
    pub fn intern(&mut self, path: Path) -> PathId {
        if let Some(id) = self.paths.interned.get(&path) {
            return *id;
        }
        let scope = match path {
            Path::Ident(_) => 0,
            Path::Dot(parent, ..) | Path::Inline(parent, _) => self.scope(parent),
            Path::Apply(functor, argument) => self.scope(functor).max(self.scope(argument)),
        };
        let id = self.add_path(path, scope);
        self.paths.interned.insert(path, id);
        id
    }

    /// The path to `item` as a component of `module`.
    pub fn project(&mut self, module: PathId, item: &SignatureItem) -> PathId {
        self.intern(Path::Dot(module, item.entry.namespace(), self.name(item.id)))
    }

    pub fn path(&self, id: PathId) -> Path {
        self.paths.slots[id.0 as usize].path
    }

    /// No variable of a lower level may come to mention the path.
    pub fn scope(&self, id: PathId) -> u32 {
        self.paths.slots[id.0 as usize].scope
    }

    pub fn name(&self, id: PathId) -> Symbol {
        match self.path(id) {
            Path::Ident(name) | Path::Dot(_, _, name) => name,
            Path::Apply(inner, _) | Path::Inline(inner, _) => self.name(inner),
        }
    }

    /// Whether the path, or any that it is built from, passes the test.
    pub fn path_mentions(&self, id: PathId, test: &impl Fn(PathId) -> bool) -> bool {
        test(id)
            || match self.path(id) {
                Path::Ident(_) => false,
                Path::Dot(parent, ..) | Path::Inline(parent, _) => self.path_mentions(parent, test),
                Path::Apply(functor, argument) => {
                    self.path_mentions(functor, test) || self.path_mentions(argument, test)
                }
            }
    }

    pub fn define(&mut self, id: PathId, entry: Entry) {
        self.change_slot(id).entry = Some(entry);
    }

    /// Changes what a module is, and forgets all that was worked out from it.
    pub fn redefine(&mut self, id: PathId, entry: Entry) {
        for slot in &mut self.paths.slots[id.0 as usize..] {
            slot.canonical = None;
            slot.components = None;
            if !matches!(slot.path, Path::Ident(_)) {
                slot.entry = None;
            }
        }
        self.define(id, entry);
    }

    pub fn entry(&mut self, id: PathId) -> Option<Entry> {
        if let Some(entry) = &self.slot(id).entry {
            return Some(entry.clone());
        }
        let entry = self.lastingly(|pool| pool.derive_entry(id))?;
        self.define(id, entry.clone());
        Some(entry)
    }

    fn derive_entry(&mut self, id: PathId) -> Option<Entry> {
        Some(match self.path(id) {
            Path::Ident(_) => return None,
            Path::Dot(parent, namespace, name) => {
                let components = self.components(parent)?;
                let Component { entry, .. } = components.items.get(&(namespace, name))?;
                self.substitute_entry(&components.prefix, entry)
            }
            Path::Apply(functor, argument) => {
                let ModuleType::Functor(functor) = self.scrape(&ModuleType::Alias(functor)) else { return None };
                functor.parameter.as_ref()?;
                Entry::Module(self.functor_result(&functor, Some(argument)))
            }
            Path::Inline(owner, index) => {
                let (record, private) = match self.entry(owner)? {
                    Entry::Extension(extension) => (extension.constructor.inline.clone()?, extension.private),
                    Entry::Type(declaration) => match &declaration.definition {
                        Definition::Variant(_, constructors) => {
                            (constructors.get(index as usize)?.inline.clone()?, declaration.private)
                        }
                        _ => return None,
                    },
                    _ => return None,
                };
                Entry::Type(Rc::new(TypeDecl { private, ..(*record).clone() }))
            }
        })
    }

    /// After an error a path may name nothing; it is then taken for an abstract type.
    pub fn type_decl(&mut self, id: PathId) -> Rc<TypeDecl> {
        match self.entry(id) {
            Some(Entry::Type(declaration)) => declaration,
            _ => Rc::new(TypeDecl::abstract_type(Vec::new(), Span::default())),
        }
    }

    pub fn value(&mut self, id: PathId) -> Option<Rc<Value>> {
        if let Some(Entry::Value(value)) = self.entry(id) { Some(value) } else { None }
    }

    pub fn class_decl(&mut self, id: PathId) -> Option<Rc<ClassDecl>> {
        if let Some(Entry::Class(class)) = self.entry(id) { Some(class) } else { None }
    }

    pub fn effect_decl(&mut self, id: PathId) -> Option<Rc<EffectDecl>> {
        if let Some(Entry::Effect(effect)) = self.entry(id) { Some(effect) } else { None }
    }

    pub fn module(&mut self, id: PathId) -> ModuleType {
        if let Some(Entry::Module(module)) = self.entry(id) { module } else { ModuleType::Error }
    }

    /// The same path with module aliases followed.
    pub fn canonical(&mut self, id: PathId) -> PathId {
        if let Some(known) = self.slot(id).canonical {
            return known;
        }
        // Ends the search if recursive signatures make the alias its own target.
        self.change_slot(id).canonical = Some(id);
        let (rebuilt, may_be_alias) = match self.path(id) {
            Path::Ident(_) => (id, true),
            Path::Dot(parent, namespace, name) => {
                let parent = self.canonical(parent);
                (self.intern(Path::Dot(parent, namespace, name)), namespace == Namespace::Module)
            }
            Path::Apply(functor, argument) => {
                let path = Path::Apply(self.canonical(functor), self.canonical(argument));
                (self.intern(path), false)
            }
            Path::Inline(owner, index) => {
                let path = Path::Inline(self.canonical(owner), index);
                (self.intern(path), false)
            }
        };
        let result = match may_be_alias.then(|| self.module(rebuilt)) {
            Some(ModuleType::Alias(target)) => self.canonical(target),
            _ => rebuilt,
        };
        self.change_slot(id).canonical = Some(result);
        result
    }

    /// Follows aliases and names to a signature, a functor or an abstract module type.
    pub fn scrape(&mut self, module: &ModuleType) -> ModuleType {
        let mut module = module.clone();
        let mut seen = Vec::new();
        loop {
            module = match module {
                ModuleType::Alias(path) | ModuleType::Named(path) if seen.contains(&path) => return ModuleType::Error,
                ModuleType::Alias(path) => {
                    seen.push(path);
                    self.module(path)
                }
                ModuleType::Named(path) => {
                    seen.push(path);
                    match self.entry(path) {
                        Some(Entry::ModuleType(Some(definition))) => definition,
                        Some(_) => return ModuleType::Named(self.canonical(path)),
                        None => return ModuleType::Error,
                    }
                }
                other => return other,
            }
        }
    }

    /// The last name in a chain of `module type S = T`.
    pub fn canonical_module_type(&mut self, path: PathId) -> PathId {
        match self.entry(path) {
            Some(Entry::ModuleType(Some(ModuleType::Named(next)))) if next != path => self.canonical_module_type(next),
            _ => self.canonical(path),
        }
    }

    /// The names that an item brings into scope, if it is at `path`.
    pub fn members_of(&self, entry: &Entry, path: PathId, members: &mut Vec<Member>) {
        members.push(Member { namespace: entry.namespace(), name: self.name(path), path, index: 0 });
        let Entry::Type(declaration) = entry else { return };
        let mut add = |namespace, (index, name)| members.push(Member { namespace, name, path, index: index as u32 });
        match &declaration.definition {
            Definition::Record(_, fields) => {
                for field in fields.iter().map(|field| field.name).enumerate() {
                    add(Namespace::Field, field);
                }
            }
            Definition::Variant(_, constructors) => {
                for c in constructors.iter().map(|c| c.name).enumerate() {
                    add(Namespace::Constructor, c);
                }
            }
            Definition::Abstract | Definition::Open => {}
        }
    }

    /// The names that the items bring into scope, in order.
    pub fn members_of_items(&mut self, items: &[SignatureItem], module: Option<PathId>) -> Vec<Member> {
        let mut members = Vec::new();
        for item in items {
            let path = module.map_or(item.id, |module| self.project(module, item));
            self.members_of(&item.entry, path, &mut members);
        }
        members
    }

    /// `None` unless the module is a structure.
    pub fn components(&mut self, module: PathId) -> Option<Rc<Components>> {
        if let Some(components) = &self.slot(module).components {
            return Some(components.clone());
        }
        let scraped = self.lastingly(|pool| pool.scrape(&ModuleType::Alias(module)));
        let ModuleType::Signature(signature) = scraped else { return None };
        let canonical = self.canonical(module);
        let mut prefix = Substitution::default();
        let mut items = FxHashMap::default();
        let mut position = 0;
        for item in &signature.items {
            prefix.paths.insert(item.id, self.project(canonical, item));
            items.insert(
                (item.entry.namespace(), self.name(item.id)),
                Component { id: item.id, entry: item.entry.clone(), position },
            );
            position += u32::from(item.entry.has_field());
        }
        let members = self.members_of_items(&signature.items, Some(module));
        let mut by_name = FxHashMap::<_, Vec<u32>>::default();
        for (index, member) in members.iter().enumerate() {
            by_name.entry((member.namespace, member.name)).or_default().push(index as u32);
        }
        let components = Rc::new(Components { members, size: position as usize, by_name, items, prefix });
        self.change_slot(module).components = Some(components.clone());
        Some(components)
    }
}

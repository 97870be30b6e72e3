//! Finds the units that a file names, before it is typed.
//!
//! It follows what every module holds, through `open` and `include` and across files, so that a submodule is never
//! mistaken for a file of the same name.

use crate::source::{Span, Symbol, deeper};
use crate::syntax::ast::*;
use crate::syntax::visit::{self, Visit};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Module(Symbol),
    ModuleType(Symbol),
}

impl Key {
    /// Its name, if `Stdlib` may have a module of that name.
    fn in_stdlib(&self) -> Option<Symbol> {
        match *self {
            Key::Module(name) => Some(name).filter(|&name| crate::typing::is_module_of_stdlib(name)),
            Key::ModuleType(_) => None,
        }
    }
}

/// The modules and module types inside a module; for a functor, inside its result.
#[derive(Clone, Default)]
pub struct Outline {
    members: FxHashMap<Key, Rc<Outline>>,
    /// It is or includes `Stdlib`, so every library unit is a member.
    pub holds_library: bool,
    /// It stands for an alias that has not been followed, and holds nothing itself.
    alias: Option<Alias>,
}

/// `module Name = Target` in the namespace file with this index.
#[derive(Clone, Copy)]
pub struct Alias {
    pub namespace: usize,
    pub target: Symbol,
    pub span: Span,
}

/// Loads the units that the file being scanned names.
pub trait Units {
    /// The user's unit of this name, or else the library's.
    fn any(&mut self, name: Symbol, span: Span) -> Option<Rc<Outline>>;

    fn library(&mut self, name: Symbol, span: Span) -> Option<Rc<Outline>>;

    /// A library unit that compiled code will call, though the text does not name it.
    fn implied(&mut self, name: &str);

    fn external(&mut self, declaration: &ValueDescription);

    fn follow(&mut self, alias: Alias) -> Option<Rc<Outline>>;
}

enum Entry {
    Defined(Key, Rc<Outline>),
    Included(Rc<Outline>),
    Opened(Rc<Outline>),
}

struct Scanner<'a> {
    units: &'a mut dyn Units,
    scope: Vec<Entry>,
}

pub fn implementation(items: &Structure, units: &mut dyn Units) -> Rc<Outline> {
    Scanner { units, scope: Vec::new() }.structure_outline(items)
}

pub fn interface(items: &Signature, units: &mut dyn Units) -> Rc<Outline> {
    Scanner { units, scope: Vec::new() }.signature_outline(items)
}

/// The name, target and place of `module Name = Target`.
pub fn as_alias(item: &StructureItem) -> Option<(Symbol, Symbol, Span)> {
    let StructureItemKind::Module(binding) = &item.kind else { return None };
    let ModuleExprKind::Ident(LongName { ident: LongIdent::Ident(target), span }) = &binding.module.kind else {
        return None;
    };
    Some((binding.name?.text, *target, *span))
}

/// The outline of a file that only gives names to other units. As under dune, a unit is not part of the program
/// until something goes through its alias.
pub fn namespace(items: &Structure, index: usize) -> Option<Rc<Outline>> {
    let mut outline = Outline::default();
    for item in items.iter().filter(|item| !matches!(item.kind, StructureItemKind::Attribute(_))) {
        let (name, target, span) =
            as_alias(item).filter(|alias| !outline.members.contains_key(&Key::Module(alias.1)))?;
        let alias = Some(Alias { namespace: index, target, span });
        outline.members.insert(Key::Module(name), Rc::new(Outline { alias, ..Outline::default() }));
    }
    Some(Rc::new(outline))
}

impl Scanner<'_> {
    /// The outline of a module that is used as a whole, so that every alias in it counts.
    fn whole_outline(&mut self, module: &ModuleExpr) -> Rc<Outline> {
        let outline = self.module_outline(module);
        let mut aliases: Vec<Alias> = outline.members.values().filter_map(|member| member.alias).collect();
        aliases.sort_by_key(|alias| alias.target);
        for alias in aliases {
            self.units.follow(alias);
        }
        outline
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.scope.len();
        let result = deeper(|| work(self));
        self.scope.truncate(depth);
        result
    }

    /// What `work` defines.
    fn collect(&mut self, work: impl FnOnce(&mut Self)) -> Rc<Outline> {
        let (depth, mut outline) = (self.scope.len(), Outline::default());
        work(self);
        for entry in self.scope.drain(depth..) {
            match entry {
                Entry::Defined(key, member) => drop(outline.members.insert(key, member)),
                Entry::Included(other) => {
                    if other.holds_library {
                        // The checker needs the units that hide earlier members.
                        let mut names: Vec<Symbol> = outline.members.keys().filter_map(Key::in_stdlib).collect();
                        names.sort();
                        for name in
                            names.into_iter().filter(|&name| self.units.library(name, Span::default()).is_some())
                        {
                            outline.members.remove(&Key::Module(name));
                        }
                    }
                    outline.members.extend(other.members.iter().map(|(key, member)| (*key, member.clone())));
                    outline.holds_library |= other.holds_library;
                }
                Entry::Opened(_) => {}
            }
        }
        Rc::new(outline)
    }

    fn define_module(&mut self, name: Option<Name>, outline: Rc<Outline>) {
        self.scope.extend(name.map(|name| Entry::Defined(Key::Module(name.text), outline)));
    }

    fn define_module_type(&mut self, name: Name, definition: Option<&ModuleType>) {
        let outline = definition.map(|definition| self.type_outline(definition)).unwrap_or_default();
        self.scope.push(Entry::Defined(Key::ModuleType(name.text), outline));
    }

    fn open(&mut self, module: &ModuleExpr) {
        let outline = self.module_outline(module);
        self.scope.push(Entry::Opened(outline));
    }

    fn open_path(&mut self, path: &LongName) {
        let outline = self.resolve(&path.ident, Key::Module, path.span);
        self.scope.push(Entry::Opened(outline));
    }

    fn member(units: &mut dyn Units, outline: &Outline, key: Key, span: Span) -> Option<Rc<Outline>> {
        match (outline.members.get(&key), key) {
            (None, Key::Module(name)) if outline.holds_library => units.library(name, span),
            (Some(found), _) if let Some(alias) = found.alias => units.follow(alias).or(Some(Rc::default())),
            (found, _) => found.cloned(),
        }
    }

    fn resolve(&mut self, path: &LongIdent, key: fn(Symbol) -> Key, span: Span) -> Rc<Outline> {
        match path {
            LongIdent::Ident(name) => {
                let key = key(*name);
                let local = self.scope.iter().rev().find_map(|entry| match entry {
                    Entry::Defined(defined, outline) => (*defined == key).then(|| outline.clone()),
                    Entry::Included(outline) | Entry::Opened(outline) => {
                        let is_brought =
                            outline.members.contains_key(&key) || outline.holds_library && key.in_stdlib().is_some();
                        is_brought.then(|| Self::member(self.units, outline, key, span))?
                    }
                });
                local
                    .or_else(|| matches!(key, Key::Module(_)).then(|| self.units.any(*name, span))?)
                    .unwrap_or_default()
            }
            LongIdent::Dot(prefix, name) => {
                let outline = self.resolve(prefix, Key::Module, span);
                // An outline may be unknown, as that of an unpacked module is, and the module may have all of `Stdlib`.
                let found = Self::member(self.units, &outline, key(*name), span);
                found.or_else(|| self.units.library(key(*name).in_stdlib()?, span)).unwrap_or_default()
            }
            LongIdent::Apply(functor, argument) => {
                self.resolve(argument, Key::Module, span);
                self.resolve(functor, Key::Module, span)
            }
        }
    }

    fn parameter(&mut self, parameter: &FunctorParameter) {
        if let FunctorParameter::Named(name, module_type) = parameter {
            let outline = self.type_outline(module_type);
            self.define_module(*name, outline);
        }
    }

    fn package_outline(&mut self, annotation: &Type) -> Rc<Outline> {
        match &annotation.kind {
            TypeKind::Package(package) => self.resolve(&package.name.ident, Key::ModuleType, package.name.span),
            _ => Rc::default(),
        }
    }

    fn module_outline(&mut self, module: &ModuleExpr) -> Rc<Outline> {
        self.scoped(|this| match &module.kind {
            ModuleExprKind::Ident(path) => this.resolve(&path.ident, Key::Module, path.span),
            ModuleExprKind::Structure(items) => this.structure_outline(items),
            ModuleExprKind::Functor(parameter, body) => {
                this.parameter(parameter);
                this.module_outline(body)
            }
            ModuleExprKind::Apply(functor, argument) => {
                if let Some(argument) = argument {
                    this.module_expr(argument);
                }
                this.module_outline(functor)
            }
            ModuleExprKind::Constraint(inner, module_type) => {
                this.module_expr(inner);
                this.type_outline(module_type)
            }
            ModuleExprKind::Unpack(value) => {
                this.expr(value);
                match &value.kind {
                    ExprKind::Constraint(_, package) | ExprKind::Coerce(_, _, package) => this.package_outline(package),
                    _ => Rc::default(),
                }
            }
            ModuleExprKind::Unsupported(_) => Rc::default(),
        })
    }

    fn type_outline(&mut self, module_type: &ModuleType) -> Rc<Outline> {
        self.scoped(|this| match &module_type.kind {
            ModuleTypeKind::Ident(path) => this.resolve(&path.ident, Key::ModuleType, path.span),
            ModuleTypeKind::Alias(path) => this.resolve(&path.ident, Key::Module, path.span),
            ModuleTypeKind::Signature(items) => this.signature_outline(items),
            ModuleTypeKind::Functor(parameter, result) => {
                this.parameter(parameter);
                this.type_outline(result)
            }
            ModuleTypeKind::With(inner, constraints) => {
                let mut outline = this.type_outline(inner);
                for constraint in constraints {
                    visit::walk_with_constraint(this, constraint);
                    this.spell_out_units(&mut outline, constraint);
                    if let WithConstraint::Module { name, destructive: true, .. } = constraint
                        && let LongIdent::Ident(removed) = name.ident
                    {
                        Rc::make_mut(&mut outline).members.remove(&Key::Module(removed));
                    }
                }
                outline
            }
            ModuleTypeKind::TypeOf(module) | ModuleTypeKind::TypeOfWithoutAliases(module) => this.whole_outline(module),
            ModuleTypeKind::Unsupported(_) => Rc::default(),
        })
    }

    /// A constraint on one of `Stdlib`'s modules makes members of them all, as it does in the checker.
    fn spell_out_units(&mut self, outline: &mut Rc<Outline>, constraint: &WithConstraint) {
        let (WithConstraint::Type { name, .. }
        | WithConstraint::Module { name, .. }
        | WithConstraint::ModuleType { name, .. }) = constraint;
        let mut root = &name.ident;
        while let LongIdent::Dot(prefix, _) = root {
            root = prefix;
        }
        let key = Key::Module(root.last());
        if outline.holds_library && key.in_stdlib().is_some() && !outline.members.contains_key(&key) {
            let outline = Rc::make_mut(outline);
            outline.holds_library = false;
            for unit in crate::typing::modules_of_stdlib().map(Symbol::new) {
                let found = self.units.library(unit, name.span).unwrap_or_default();
                outline.members.entry(Key::Module(unit)).or_insert(found);
            }
        }
    }

    fn recursive_declarations<'m>(&mut self, all: impl Iterator<Item = (Option<Name>, &'m ModuleType)> + Clone) {
        for (name, _) in all.clone() {
            self.define_module(name, Rc::default());
        }
        for (name, module_type) in all {
            let outline = self.type_outline(module_type);
            self.define_module(name, outline);
        }
    }

    fn structure_outline(&mut self, items: &[StructureItem]) -> Rc<Outline> {
        self.collect(|this| {
            for item in items {
                this.structure_item(item);
            }
        })
    }

    fn structure_item(&mut self, item: &StructureItem) {
        match &item.kind {
            StructureItemKind::Module(binding) => {
                let outline = self.module_outline(&binding.module);
                self.define_module(binding.name, outline);
            }
            StructureItemKind::RecursiveModules(all) => {
                self.units.implied("CamlinternalLazy");
                for binding in all {
                    self.define_module(binding.name, Rc::default());
                }
                self.recursive_declarations(all.iter().filter_map(|binding| match &binding.module.kind {
                    ModuleExprKind::Constraint(_, module_type) => Some((binding.name, &**module_type)),
                    _ => None,
                }));
                visit::walk_structure_item(self, item);
            }
            StructureItemKind::ModuleType(name, definition) => self.define_module_type(*name, definition.as_ref()),
            StructureItemKind::Open(open) => self.open(&open.module),
            StructureItemKind::Include(module) => {
                let outline = self.whole_outline(module);
                self.scope.push(Entry::Included(outline));
            }
            StructureItemKind::External(value) => self.external(value),
            StructureItemKind::Instances(_) => {
                self.units.implied("CamlinternalLazy");
                visit::walk_structure_item(self, item);
            }
            StructureItemKind::Effect(_) => {
                self.units.implied("CamlinternalEffect");
                visit::walk_structure_item(self, item);
            }
            _ => visit::walk_structure_item(self, item),
        }
    }

    fn external(&mut self, value: &ValueDescription) {
        self.core_type(&value.annotation);
        self.units.external(value);
        match value.primitive.first().map(|name| name.as_str()) {
            Some("%lazy_force") => self.units.implied("CamlinternalLazy"),
            Some("%sys_argv") => self.units.implied("Sys"),
            Some("%perform") => self.units.implied("CamlinternalEffect"),
            Some("%raise_with_backtrace") => self.units.implied("CamlinternalTrace"),
            Some(name) if name.starts_with("%caml_ba_") => self.units.implied("Bigarray"),
            _ => {}
        }
    }

    fn signature_outline(&mut self, items: &[SignatureItem]) -> Rc<Outline> {
        let firm = items.iter().position(|item| item.is_attribute(GIVES_WAY)).unwrap_or(items.len());
        self.collect(|this| {
            for item in &items[..firm] {
                this.signature_item(item);
            }
            // These must not hide a file of the same name.
            this.scoped(|this| {
                for item in &items[firm..] {
                    this.signature_item(item);
                }
            });
        })
    }

    fn signature_item(&mut self, item: &SignatureItem) {
        match &item.kind {
            SignatureItemKind::Module(declaration) => {
                let outline = self.type_outline(&declaration.module_type);
                self.define_module(declaration.name, outline);
            }
            SignatureItemKind::ModuleSubstitution(name, target) => {
                let outline = self.resolve(&target.ident, Key::Module, target.span);
                let local = self.collect(|this| this.define_module(Some(*name), outline));
                self.scope.push(Entry::Opened(local));
            }
            SignatureItemKind::RecursiveModules(all) => {
                self.recursive_declarations(all.iter().map(|declaration| (declaration.name, &declaration.module_type)));
            }
            SignatureItemKind::ModuleType(name, definition) => self.define_module_type(*name, definition.as_ref()),
            SignatureItemKind::ModuleTypeSubstitution(name, target) => self.define_module_type(*name, Some(target)),
            SignatureItemKind::Open(open) => self.open(&open.module),
            SignatureItemKind::Include(module_type) => {
                let outline = self.type_outline(module_type);
                self.scope.push(Entry::Included(outline));
            }
            _ => visit::walk_signature_item(self, item),
        }
    }
}

impl Visit for Scanner<'_> {
    fn path(&mut self, path: &LongName) {
        if path.ident.last().as_str() == "Format" {
            self.units.implied(crate::lower::FORMAT_UNIT);
        }
        if let LongIdent::Dot(prefix, _) = &path.ident {
            self.resolve(prefix, Key::Module, path.span);
        }
    }

    fn module_path(&mut self, path: &LongName) {
        self.resolve(&path.ident, Key::Module, path.span);
    }

    fn core_type(&mut self, annotation: &Type) {
        let TypeKind::Open(module, inner) = &annotation.kind else { return visit::walk_type(self, annotation) };
        self.scoped(|this| {
            this.open_path(module);
            this.core_type(inner);
        });
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Unpack(name) => return self.define_module(*name, Rc::default()),
            PatternKind::Constraint(inner, package) if let PatternKind::Unpack(name) = inner.kind => {
                self.core_type(package);
                let outline = self.package_outline(package);
                return self.define_module(name, outline);
            }
            PatternKind::Open(module, inner) => {
                let depth = self.scope.len();
                self.open_path(module);
                deeper(|| self.pattern(inner));
                self.scope.remove(depth);
                return;
            }
            PatternKind::Lazy(_) => self.units.implied("CamlinternalLazy"),
            PatternKind::Effect(..) | PatternKind::Operation { .. } => self.units.implied("CamlinternalEffect"),
            _ => {}
        }
        visit::walk_pattern(self, pattern);
    }

    fn expr(&mut self, expr: &Expr) {
        self.scoped(|this| match &expr.kind {
            ExprKind::LetModule(name, module, body) => {
                let outline = this.module_outline(module);
                this.define_module(*name, outline);
                this.expr(body);
            }
            ExprKind::Open(open, body) => {
                this.open(&open.module);
                this.expr(body);
            }
            ExprKind::ForIn(_) => {
                this.units.implied("Prelude");
                visit::walk_expr(this, expr);
            }
            _ => visit::walk_expr(this, expr),
        });
    }

    fn class_expr(&mut self, class: &ClassExpr) {
        self.units.implied(crate::lower::CLASS_UNIT);
        self.scoped(|this| match &class.kind {
            ClassExprKind::Open(module, inner) => {
                this.open_path(module);
                this.class_expr(inner);
            }
            _ => visit::walk_class_expr(this, class),
        });
    }

    fn class_type(&mut self, class: &ClassType) {
        self.scoped(|this| match &class.kind {
            ClassTypeKind::Open(module, inner) => {
                this.open_path(module);
                this.class_type(inner);
            }
            _ => visit::walk_class_type(this, class),
        });
    }

    fn case(&mut self, case: &Case) {
        self.scoped(|this| visit::walk_case(this, case));
    }

    fn module_expr(&mut self, module: &ModuleExpr) {
        self.whole_outline(module);
    }

    fn module_type(&mut self, module_type: &ModuleType) {
        self.type_outline(module_type);
    }
}

//! One file, or an interface with its implementation.

use super::errors::faulty::Damage;
use super::modules::include::Mode;
use super::prelude::*;
use super::{UnitSource, Verdict};

/// The units so far.
#[derive(Default)]
pub struct Roster {
    pub all: FxHashSet<PathId>,
    /// An alias of one of these may be made before the unit starts, and then holds nothing.
    pub reserved: FxHashSet<PathId>,
}

impl Typer {
    pub(super) fn reserve_unit(&mut self, name: Symbol) -> VarId {
        let id = self.pool.ident(name, 0);
        self.roster.all.insert(id);
        self.roster.reserved.insert(id);
        VarId(id.0)
    }

    /// The path with its aliases followed, if it then starts at a reserved unit or at one of the library. Running code
    /// must go that way, since a reserved unit that only holds the alias may never start.
    pub(super) fn past_aliases(&mut self, path: PathId) -> Option<PathId> {
        if self.roster.reserved.is_empty() {
            return None;
        }
        let target = self.pool.canonical(path);
        let mut root = target;
        while let Path::Dot(parent, ..) = self.pool.path(root) {
            root = parent;
        }
        let is_library = self.library.get(&self.pool.name(root)) == Some(&root);
        (is_library || self.roster.reserved.contains(&root)).then_some(target)
    }

    /// Why a module has no type, if that is not for an error that has been reported.
    pub(super) fn unfound_interface(&mut self, module: &ModuleType) -> Option<String> {
        let (ModuleType::Alias(path), false) = (module, self.has_errors()) else { return None };
        let unit = self.past_aliases(*path).unwrap_or(*path);
        let name = Printer::new(&mut self.pool, &[]).path(unit);
        (!self.roster.reserved.is_empty()).then(|| format!("the interface of `{name}` is needed, and cannot be found"))
    }

    pub(super) fn declare_unit(&mut self, source: &UnitSource) -> Verdict {
        let id = self.begin_unit(source);
        let (items, is_complete) =
            self.completely(|typer| typer.signature(source.interface.map_or(&[], |items| items)));
        self.pool.define(id, Entry::Module(ModuleType::signature(items)));
        let is_faulty = self.has_errors();
        self.spoilt_units.extend(is_faulty.then_some(VarId(id.0)));
        let diagnostics = std::mem::take(&mut self.diagnostics);
        Verdict { id: is_complete.then_some(VarId(id.0)), unit: None, uses: Vec::new(), diagnostics }
    }

    fn begin_unit(&mut self, source: &UnitSource) -> PathId {
        let id = source.reserved.map_or_else(|| self.pool.ident(source.name, 0), |id| PathId(id.0));
        self.roster.all.insert(id);
        self.mentioned.clear();
        self.pool.dialect = source.dialect;
        let mut related = source.imports.iter().map(|(_, unit)| unit).chain(&source.reserved);
        let is_spoilt = related.any(|unit| self.spoilt_units.contains(unit));
        self.damage = Damage { is_spoilt, ..Damage::default() };
        self.solver.begin_unit(id, source);
        self.prefer_rows = false;
        self.pool.holes.constrained.clear();
        self.in_library = source.library;
        self.scope = Default::default();
        let predefined = self.pool.predefined.items.clone();
        self.bind_items(&predefined);
        if let Some(stdlib) = self.library.get(&Symbol::new("Stdlib")) {
            self.open_path(*stdlib, Span::default());
        }
        for (name, unit) in source.imports {
            self.scope.push(Member { namespace: Namespace::Module, name: *name, path: PathId(unit.0), index: 0 });
        }
        id
    }

    pub(super) fn unit(&mut self, source: &UnitSource) -> Verdict {
        let id = self.begin_unit(source);
        // Units that were checked against the bare interface know nothing that sealing would add to it.
        let ((interface, is_declared), mode) = match self.pool.module(id) {
            ModuleType::Signature(declared) => ((Some(declared.items.clone()), true), Mode::Exact),
            _ => (self.completely(|typer| source.interface.map(|items| typer.signature(items))), Mode::Seal),
        };
        // The implementation does not see its interface.
        self.damage.is_halted = false;
        let ((structure, items), is_defined) = self.completely(|typer| match source.implementation {
            Some(implementation) => typer.structure(implementation),
            None if typer.damage.is_spoilt || typer.notes.as_ref().is_some_and(|notes| notes.is_virtual) => {
                Default::default()
            }
            None => (typer.structure_of_types(interface.as_deref().unwrap_or_default()), Vec::new()),
        });
        let is_complete = is_declared && is_defined;
        let declared = source.interface.and_then(|items| items.first()).map(|item| item.span);
        let span =
            source.implementation.and_then(|items| items.last()).map(|item| item.span).or(declared).unwrap_or_default();
        let inferred = ModuleType::signature(items);
        let (module, coercion) = match (interface, source.implementation) {
            (None, _) => (inferred.clone(), Coercion::Identity),
            (Some(items), None) => (ModuleType::signature(items), Coercion::Identity),
            (Some(items), Some(_)) if !is_complete => (ModuleType::signature(items), Coercion::Identity),
            (Some(items), Some(_)) => {
                let summary = format!("the module `{}` does not match its interface", source.name);
                self.include_as(
                    &summary,
                    &inferred,
                    &ModuleType::signature(items),
                    mode,
                    Span { start: span.end, ..span },
                )
            }
        };
        self.settle_constraints();
        self.check_packages(span);
        self.check_size(span);
        self.close_weak_variables(&inferred, false);
        // OCaml has accepted such a unit, perhaps against an interface that is not installed.
        self.close_weak_variables(&module, !self.has_errors() && !source.dialect.is_accepted);
        self.pool.define(id, Entry::Module(module));
        self.export_instances(self.solver.first_instance_of_unit, id);
        if source.library {
            self.library.insert(source.name, id);
        }
        if source.library && source.name.as_str() == "Prelude" {
            self.find_standard_classes(id);
        }
        let unit = (!self.has_errors()).then_some(Unit { id: VarId(id.0), name: source.name, structure, coercion });
        self.spoilt_units.extend(unit.is_none().then_some(VarId(id.0)));
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.place().map(|place| (place.file, place.end)));
        let mut uses: Vec<_> =
            self.mentioned.iter().filter(|path| self.roster.all.contains(path)).map(|path| VarId(path.0)).collect();
        uses.sort_by_key(|unit| unit.0);
        uses.dedup();
        Verdict {
            id: is_complete.then_some(VarId(id.0)),
            unit,
            uses,
            diagnostics: std::mem::take(&mut self.diagnostics),
        }
    }

    /// Weak effect rows become empty. Other weak variables are errors if `report` is set.
    fn close_weak_variables(&mut self, module: &ModuleType, report: bool) {
        let mut faults = Vec::new();
        let own_rows = if report { self.pool.settle_copied_rows(module) } else { FxHashSet::default() };
        self.pool.for_values(module, &mut |pool, id, value| {
            pool.close_weak_rows(&[value.ty]);
            let is_weak = |variable: &TypeId| pool.level_of(*variable) != GENERIC && !own_rows.contains(variable);
            if report && pool.variables(&[value.ty]).iter().any(is_weak) {
                let name = pool.name(id);
                let shown = Printer::new(pool, &[]).item(name, &Entry::Value(Rc::new(value.clone())));
                faults.push(
                    Diagnostic::error(format!("the type of `{name}` has variables that cannot be generalised"))
                        .at(value.span, shown)
                        .note(
                            "only a function or a constant can be polymorphic: add a parameter, or annotate its type",
                        ),
                );
            }
        });
        self.diagnostics.append(&mut faults);
    }

    /// The structure of a module that has only an interface.
    fn structure_of_types(&mut self, items: &[SignatureItem]) -> Structure {
        let mut structure = Structure::default();
        for item in items {
            let name = self.pool.name(item.id);
            let span = match &item.entry {
                Entry::Type(_) | Entry::ModuleType(_) | Entry::ClassType(_) => continue,
                Entry::ObjectClass(class) => class.span,
                Entry::Value(value) if matches!(value.kind, ValueKind::Primitive(_)) => continue,
                Entry::Value(value) => value.span,
                Entry::Extension(extension) => extension.constructor.span,
                Entry::Class(class) => class.span,
                Entry::Effect(effect) => effect.span,
                Entry::Module(module) => {
                    let kind = match (module, self.pool.scrape(module)) {
                        (ModuleType::Alias(path), _) => ModuleKind::Access(self.access(*path)),
                        (_, ModuleType::Signature(signature)) => {
                            let items = self.pool.substitute_items(&Substitution::default(), &signature.items);
                            ModuleKind::Structure(self.structure_of_types(&items))
                        }
                        _ => ModuleKind::Structure(Structure::default()),
                    };
                    let binder = self.binder_of(item.id, Span::default());
                    structure.items.push(Item::Module(binder, Module { kind, span: binder.span }));
                    structure.exports.push(binder.id);
                    continue;
                }
            };
            self.error(span, format!("`{name}` needs an implementation, and this interface has no `.ml` file"));
        }
        structure
    }

    pub(super) fn print_unit(&mut self, unit: PathId) -> String {
        let ModuleType::Signature(signature) = self.pool.module(unit) else { return String::new() };
        let mut others: Vec<_> = self.roster.all.iter().copied().filter(|other| *other != unit).collect();
        others.sort();
        let in_stdlib =
            self.library.iter().filter(|(name, _)| super::is_in_stdlib(**name)).map(|(_, id)| *id).collect();
        Printer::new(&mut self.pool, &[]).interface(&signature.items, &others, in_stdlib)
    }
}

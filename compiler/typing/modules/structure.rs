//! Structures, and the signatures that they are found to have.

use crate::typing::Enclosure;
use crate::typing::declarations::annotation::Arrows;
use crate::typing::expressions::binding::bound_name;
use crate::typing::prelude::*;

struct Added {
    item: SignatureItem,
    /// A later item of its name may hide it.
    may_hide: bool,
    span: Span,
}

/// The items of a structure or a signature so far.
#[derive(Default)]
pub struct Items {
    all: Vec<Added>,
    latest: FxHashMap<(Namespace, Symbol), usize>,
    /// What is in scope but is not to be exported.
    pub hidden: FxHashSet<PathId>,
}

fn frees_order(item: &ast::StructureItem) -> bool {
    let ast::StructureItemKind::Attribute(attribute) = &item.kind else { return false };
    attribute.name.text.as_str() == "mlc.any_order"
}

impl Items {
    /// Whether a value of this name has been added from further on in the text.
    pub fn has_later_value(&self, name: Symbol, span: Span) -> bool {
        self.latest.get(&(Namespace::Value, name)).is_some_and(|index| self.all[*index].span.start > span.start)
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// The names of those after the first `count`.
    pub fn names_after(&self, count: usize) -> impl Iterator<Item = (Namespace, Symbol)> {
        self.latest.iter().filter(move |(_, index)| **index >= count).map(|(name, _)| *name)
    }
}

impl Typer {
    /// An `included` item may be hidden by a later one; any other type or module must have a name of its own.
    pub fn add_items(
        &mut self,
        items: &mut Items,
        added: impl IntoIterator<Item = SignatureItem>,
        included: bool,
        span: Span,
    ) {
        let added: Vec<SignatureItem> = added.into_iter().collect();
        for unit in if included { self.units_among(&added) } else { Vec::new() } {
            let earlier = items.latest.get(&(unit.namespace, unit.name)).map(|&index| &items.all[index]);
            items.hidden.extend(earlier.filter(|earlier| earlier.may_hide).map(|earlier| earlier.item.id));
        }
        for item in added {
            let (namespace, name) = (item.entry.namespace(), self.pool.name(item.id));
            if let Some(index) = items.latest.insert((namespace, name), items.all.len()) {
                let Added { item: old, may_hide, span: old_span } = &items.all[index];
                items.hidden.insert(old.id);
                if !may_hide {
                    let error = Diagnostic::error(format!(
                        "the {} `{name}` is defined twice",
                        crate::typing::names::lookup::noun(namespace)
                    ));
                    self.report(
                        error
                            .at(span, "")
                            .at(*old_span, "first here")
                            .note("names must be unique in a structure or a signature"),
                    );
                }
            }
            // A class that is defined twice is reported through the type of its name.
            let may_hide =
                included || matches!(namespace, Namespace::Value | Namespace::ObjectClass | Namespace::ClassType);
            items.all.push(Added { item, may_hide, span });
        }
    }

    /// The items to export, in terms of each other only, and their identifiers before that.
    pub fn visible_items(&mut self, items: Items) -> (Vec<SignatureItem>, Vec<PathId>) {
        let Items { all, mut hidden, .. } = items;
        let (visible, spans): (Vec<_>, Vec<_>) = all
            .into_iter()
            .filter(|added| !hidden.contains(&added.item.id))
            .map(|added| (added.item, added.span))
            .unzip();
        let ids = visible.iter().map(|item| item.id).collect();
        hidden.retain(|id| {
            matches!(self.pool.entry(*id), Some(Entry::Type(_) | Entry::Module(_) | Entry::ModuleType(_)))
        });
        if hidden.is_empty() {
            return (visible, ids);
        }
        let scope = visible.iter().map(|item| self.pool.scope(item.id)).filter(|scope| *scope > 0).min().unwrap_or(0);
        let removal = Substitution { hidden, scope, ..Substitution::default() };
        let cleaned = self.pool.substitute_items(&removal, &visible);
        if removal.stuck.take().is_some() && !self.has_errors() {
            for (item, span) in visible.iter().zip(spans) {
                self.pool.substitute_entry(&removal, &item.entry);
                let Some(path) = removal.stuck.take() else { continue };
                let (name, lost) = (self.pool.name(item.id), Printer::new(&mut self.pool, &[]).path(path));
                self.error(span, format!("`{name}` cannot be exported: it mentions `{lost}`, which is hidden"));
                break;
            }
        }
        (cleaned, ids)
    }

    /// Its names stay in scope.
    pub fn structure(&mut self, written: &[ast::StructureItem]) -> (Structure, Vec<SignatureItem>) {
        let anchor = self.anchor.take();
        let mut items = Items::default();
        let mut structure = Structure::default();
        let outer = self.upcoming.len();
        for item in written {
            if let ast::StructureItemKind::Let { bindings, .. } = &item.kind {
                self.upcoming.extend(bindings.iter().filter_map(|binding| bound_name(&binding.pattern)));
            }
        }
        let was_free = self.order.is_free;
        let in_order = if was_free { 0 } else { written.iter().take_while(|item| !frees_order(item)).count() };
        for item in &written[..in_order] {
            if !self.damage.is_halted {
                self.whole_item(item, anchor, &mut items, &mut structure.items);
            }
        }
        if in_order < written.len() {
            self.order.is_free = true;
            structure.items.extend(self.items_in_any_order(&written[in_order..], anchor, &mut items));
            self.order.is_free = was_free;
        }
        self.upcoming.truncate(outer);
        let (signature, ids) = self.visible_items(items);
        structure.exports =
            signature.iter().zip(&ids).filter(|(item, _)| item.entry.has_field()).map(|(_, id)| VarId(id.0)).collect();
        let namespaces = signature.iter().map(|item| item.entry.namespace());
        self.last_structure = namespaces
            .zip(ids)
            .filter(|(namespace, _)| matches!(namespace, Namespace::Type | Namespace::Module))
            .collect();
        (structure, signature)
    }

    pub fn whole_item(
        &mut self,
        item: &ast::StructureItem,
        anchor: Option<PathId>,
        items: &mut Items,
        out: &mut Vec<Item>,
    ) {
        let place = if let ast::StructureItemKind::Let { bindings, .. } = &item.kind {
            bindings[0].pattern.span
        } else {
            item.span
        };
        self.as_item(place, item.span, |typer| typer.structure_item(item, anchor, items, out));
    }

    /// The items of a module in an expression are pure too, so that a functor never needs a row.
    pub fn as_item<T>(&mut self, place: Span, whole: Span, step: impl FnOnce(&mut Typer) -> T) -> T {
        let result = self.purely("a definition at the top of a module", place, step);
        self.check_packages(whole);
        self.check_size(whole);
        result
    }

    /// Named type variables belong to the item, and are generalised with it.
    pub fn with_item_variables<T>(&mut self, step: impl FnOnce(&mut Typer) -> T) -> T {
        self.pool.level += 1;
        self.with_variables(Arrows::Inferred, |typer| {
            typer.pool.level -= 1;
            step(typer)
        })
    }

    fn structure_item(
        &mut self,
        written: &ast::StructureItem,
        anchor: Option<PathId>,
        items: &mut Items,
        out: &mut Vec<Item>,
    ) {
        use ast::StructureItemKind as Written;
        let span = written.span;
        let added = match &written.kind {
            Written::Eval(expr) => {
                let wanted = self.solver.mark();
                out.push(Item::Eval(self.with_item_variables(|typer| typer.deepened(|typer| typer.infer(expr)))));
                self.keep_wanted_weak(wanted);
                Vec::new()
            }
            Written::Let { recursive, bindings } => {
                let (bindings, added) = self.with_item_variables(|typer| typer.bindings(*recursive, bindings, None));
                out.push(Item::Let(bindings));
                added
            }
            Written::External(description) => vec![self.value_description(description)],
            Written::Type { recursive, declarations } => {
                let mut added = self.type_group(*recursive, declarations, true);
                if let Some(anchor) = anchor {
                    for item in &mut added {
                        self.anchor_type(anchor, item);
                    }
                }
                self.bind_type_group(&added);
                added
            }
            Written::TypeExtension(extension) => {
                let constructors = self.type_extension(extension, true);
                out.extend(constructors.iter().map(|(_, binder, slot)| Item::Extension(*binder, slot.clone())));
                constructors.into_iter().map(|constructor| constructor.0).collect()
            }
            Written::Exception(constructor) => {
                let (item, binder, slot) = self.exception(constructor);
                out.push(Item::Extension(binder, slot));
                vec![item]
            }
            Written::Module(binding) => {
                self.anchor = anchor
                    .zip(binding.name)
                    .map(|(anchor, name)| self.pool.intern(Path::Dot(anchor, Namespace::Module, name.text)));
                let (item, added) =
                    self.with_item_variables(|typer| typer.module_binding(binding.name, &binding.module, span));
                out.push(item);
                added.into_iter().collect()
            }
            Written::RecursiveModules(bindings) => {
                let (modules, added) = self.recursive_modules(bindings);
                out.push(Item::RecursiveModules(modules));
                added
            }
            Written::ModuleType(name, definition) => vec![self.module_type_declaration(*name, definition.as_ref())],
            Written::Open(open) => {
                if let Some((item, opened)) = self.open(open) {
                    out.push(item);
                    items.hidden.extend(opened.iter().map(|item| item.id));
                }
                Vec::new()
            }
            Written::Include(module) => {
                let own = self.names_kept_from(module);
                let (item, mut added) = self.include_module(module);
                out.push(item);
                for member in own {
                    added.retain(|item| {
                        (item.entry.namespace(), self.pool.name(item.id)) != (member.namespace, member.name)
                    });
                    self.scope.push(member);
                }
                return self.add_items(items, added, true, span);
            }
            Written::Attribute(attribute) => {
                self.prefer_rows |= attribute.name.text.as_str() == "mlc.rows";
                self.solver.gives_way |= self.in_library && attribute.name.text.as_str() == ast::GIVES_WAY;
                Vec::new()
            }
            Written::Class(class) => {
                self.check_static("a class", class.name.span);
                let (added, defaults) = self.class_declaration(class);
                out.extend(defaults);
                added
            }
            Written::ObjectClasses(group) => {
                let (added, definitions) = self.class_definitions(group);
                out.push(Item::Classes(definitions));
                added
            }
            Written::ClassTypes(group) => self.class_type_definitions(group),
            Written::Instances(group) => {
                let heads = self.instance_heads(group);
                out.push(self.instance_bodies(heads));
                Vec::new()
            }
            Written::Effect(effect) => {
                self.check_static("an effect", effect.name.span);
                self.effect_declaration(effect)
            }
            Written::Faulty(faulty) => self.faulty_item(faulty),
            Written::Unsupported(what) => {
                self.unsupported(span, *what);
                self.scope.gaps += 1;
                Vec::new()
            }
        };
        self.add_items(items, added, false, span);
    }

    pub fn check_static(&mut self, what: &str, span: Span) {
        if self.enclosure != Enclosure::Static {
            self.error(
                span,
                format!("{what} cannot be declared inside a functor, a recursive module or an expression"),
            );
        }
    }

    /// Opening a name takes no code. Any other module is evaluated, and its items bound.
    pub fn open(&mut self, open: &ast::Open) -> Option<(Item, Vec<SignatureItem>)> {
        let ast::ModuleExprKind::Ident(name) = &open.module.kind else {
            return Some(self.include_module(&open.module));
        };
        self.open_name(name);
        None
    }

    fn names_kept_from(&mut self, written: &ast::ModuleExpr) -> Vec<Member> {
        let ast::ModuleExprKind::Ident(name) = &written.kind else { return Vec::new() };
        self.find_module_quietly(name).map_or(Vec::new(), |module| self.names_kept(module))
    }

    fn include_module(&mut self, written: &ast::ModuleExpr) -> (Item, Vec<SignatureItem>) {
        self.pool.level += 1;
        let scope = self.pool.level;
        let (module, ty) = self.module_expr(written);
        let ty = self.without_alias(ty);
        let items = self.enter(&ty, scope, written.span);
        let binders = items
            .iter()
            .filter(|item| item.entry.has_field())
            .map(|item| self.binder_of(item.id, written.span))
            .collect();
        (Item::Include(module, binders), items)
    }

    /// Brings the items of a signature into scope, under new identifiers.
    pub fn enter(&mut self, module: &ModuleType, scope: u32, span: Span) -> Vec<SignatureItem> {
        let ModuleType::Signature(signature) = self.pool.scrape(module) else {
            self.not_a_structure(module, span);
            self.scope.gaps += 1;
            return Vec::new();
        };
        let items = self.pool.substitute_items(&Substitution { scope, ..Substitution::default() }, &signature.items);
        let units = self.units_among(&items);
        self.bind_units(units);
        self.bind_items(&items);
        items
    }
}

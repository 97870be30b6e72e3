//! `with type`, `with module` and `with module type`, with `=` or `:=`.

use super::include::Mode;
use crate::typing::declarations::annotation::segments;
use crate::typing::prelude::*;

pub enum Change<'a> {
    Type(&'a ast::TypeDeclaration, bool),
    PackageType(TypeId),
    Module(PathId, bool),
    ModuleType(ModuleType, bool),
}

impl Change<'_> {
    fn namespace(&self) -> Namespace {
        match self {
            Change::Type(..) | Change::PackageType(_) => Namespace::Type,
            Change::Module(..) => Namespace::Module,
            Change::ModuleType(..) => Namespace::ModuleType,
        }
    }

    fn is_destructive(&self) -> bool {
        matches!(self, Change::Type(_, true) | Change::Module(_, true) | Change::ModuleType(_, true))
    }
}

impl Typer {
    pub fn with_constraint(&mut self, module: &ModuleType, written: &ast::WithConstraint) -> ModuleType {
        let (name, change) = match written {
            ast::WithConstraint::Type { name, declaration, destructive } => {
                (name, Change::Type(declaration, *destructive))
            }
            ast::WithConstraint::Module { name, target, destructive } => {
                match self.find_module(&target.ident, target.span) {
                    Some(path) => (name, Change::Module(path, *destructive)),
                    None => return ModuleType::Error,
                }
            }
            ast::WithConstraint::ModuleType { name, target, destructive } => {
                (name, Change::ModuleType(self.module_type(target), *destructive))
            }
        };
        self.constrain(module, &segments(&name.ident), &change, name.span)
    }

    pub fn constrain(&mut self, module: &ModuleType, name: &[Symbol], change: &Change, span: Span) -> ModuleType {
        self.constrain_item(module, name, 0, change, span).map_or(ModuleType::Error, |(module, _)| module)
    }

    /// Also gives what the item has become. `depth` names of the path have been followed.
    fn constrain_item(
        &mut self,
        module: &ModuleType,
        name: &[Symbol],
        depth: usize,
        change: &Change,
        span: Span,
    ) -> Option<(ModuleType, Entry)> {
        let ModuleType::Signature(signature) = self.pool.scrape(module) else {
            self.not_a_structure(module, span);
            return None;
        };
        let mut items = self.pool.substitute_items(&Substitution::default(), &signature.items);
        let namespace = if name.len() == 1 { change.namespace() } else { Namespace::Module };
        if namespace == Namespace::Module {
            self.spell_out_units(&mut items, name[0], span);
        }
        let Some(index) =
            items.iter().position(|item| item.entry.namespace() == namespace && self.pool.name(item.id) == name[0])
        else {
            self.error(
                span,
                format!(
                    "the signature has no {} `{}` to constrain",
                    crate::typing::names::lookup::noun(namespace),
                    name[0]
                ),
            );
            return None;
        };
        let id = items[index].id;
        let path = signature.items.get(index).map_or(id, |item| item.id);
        self.note_segment(span, depth, Member { namespace, name: name[0], path, index: 0 });
        let changed = match (items[index].entry.clone(), &name[1..]) {
            (old, []) => {
                items[index].entry = self.changed_entry(id, &old, change, span)?;
                items[index].entry.clone()
            }
            (Entry::Module(inner), rest) => {
                let expanded = self.without_alias(inner.clone());
                let (constrained, changed) = self.constrain_item(&expanded, rest, depth + 1, change, span)?;
                if !matches!(inner, ModuleType::Alias(_)) || change.is_destructive() {
                    items[index].entry = Entry::Module(constrained);
                }
                changed
            }
            _ => return None,
        };
        if change.is_destructive() {
            let namespace = |index| if index + 1 == name.len() { change.namespace() } else { Namespace::Module };
            let path = name
                .iter()
                .enumerate()
                .skip(1)
                .fold(id, |path, (index, part)| self.pool.intern(Path::Dot(path, namespace(index), *part)));
            let mut removal = Substitution::default();
            match (change, &changed) {
                (Change::Module(target, _), _) => _ = removal.paths.insert(path, *target),
                (Change::ModuleType(target, _), _) => _ = removal.module_types.insert(path, target.clone()),
                (_, Entry::Type(declaration)) => {
                    let body = declaration.manifest?;
                    // Another name for a type can stand wherever the type did, even as the one that is extended.
                    match self.pool.node(body) {
                        Node::Constr(target, arguments) if self.pool.equal(arguments, &declaration.parameters) => {
                            _ = removal.paths.insert(path, target)
                        }
                        _ => _ = removal.types.insert(path, (declaration.parameters.clone(), body)),
                    }
                }
                _ => {}
            }
            if name.len() == 1 {
                let removed = items.remove(index);
                for next in items.iter_mut().skip(index).take(1) {
                    next.continues &= removed.continues;
                }
            }
            items = self.pool.substitute_items(&removal, &items);
            if removal.stuck.take().is_some() {
                self.error(span, "a package type names this module type, so it can only be replaced by another name");
            }
        }
        Some((ModuleType::signature(items), changed))
    }

    fn changed_entry(&mut self, id: PathId, old: &Entry, change: &Change, span: Span) -> Option<Entry> {
        match (old, change) {
            (Entry::Type(old), Change::Type(written, destructive)) => {
                let mut new = self.type_declaration(id, written);
                if new.parameters.len() != old.parameters.len() {
                    self.error(span, format!("the type in the signature has {} parameters", old.parameters.len()));
                    return None;
                }
                let is_free = |declaration: &TypeDecl| {
                    declaration.parameters.iter().all(|parameter| self.pool.is_var(*parameter))
                };
                let (old_is_free, new_is_free) = (is_free(old), is_free(&new));
                if *destructive
                    && !new_is_free
                    && !matches!(new.manifest.map(|body| self.pool.node(body)), Some(Node::Constr(..)))
                {
                    self.error(span, "a type with constraints can only be replaced by another name");
                }
                if !old_is_free && new_is_free {
                    new.manifest = new.manifest.map(|body| self.pool.apply(&new.parameters, &old.parameters, body));
                    new.parameters = old.parameters.clone();
                }
                new.variances = self.variances(&new, written, true);
                new.immediate = new.manifest.is_some_and(|body| self.pool.is_immediate(body));
                self.replace_type(id, old, new, span)
            }
            (Entry::Type(old), Change::PackageType(ty)) => {
                if !old.parameters.is_empty() || old.manifest.is_some() {
                    self.error(
                        span,
                        format!(
                            "a package type cannot constrain `{}`: it has parameters or is not abstract",
                            self.pool.name(id)
                        ),
                    );
                    return None;
                }
                let new = TypeDecl { manifest: Some(*ty), ..(**old).clone() };
                self.check_reexport(&new);
                if old.immediate
                    && old.is_abstract()
                    && !self.pool.is_immediate(*ty)
                    && matches!(self.pool.head_node(*ty), Node::Constr(..))
                {
                    self.error(span, format!("the type `{}` must be immediate", self.pool.name(id)));
                }
                Some(Entry::Type(Rc::new(new)))
            }
            (Entry::Module(old), Change::Module(target, _)) => {
                let new = self.pool.strengthen(*target, false);
                let new = self.specification(&new);
                self.pool.redefine(id, Entry::Module(ModuleType::Alias(*target)));
                self.include(&ModuleType::Alias(*target), old, Mode::Compare, span);
                Some(Entry::Module(new))
            }
            (Entry::ModuleType(old), Change::ModuleType(target, _)) => {
                if let Some(Err(why)) = old.as_ref().map(|old| self.equivalent(target, old)) {
                    for why in why {
                        self.report(why.diagnostic("this module type is not the one in the signature", span))
                    }
                }
                Some(Entry::ModuleType(Some(target.clone())))
            }
            _ => None,
        }
    }

    /// A record or a variant keeps its definition, which the new type must have too.
    fn replace_type(&mut self, id: PathId, old: &TypeDecl, mut new: TypeDecl, span: Span) -> Option<Entry> {
        if !old.is_abstract() {
            new.manifest = new.manifest.map(|body| self.pool.apply(&new.parameters, &old.parameters, body));
            new = TypeDecl { manifest: new.manifest, span: new.span, ..old.clone() };
        }
        let entry = Entry::Type(Rc::new(new.clone()));
        self.pool.define(id, entry.clone());
        self.check_reexport(&new);
        if let Err(why) = self.compare_types(id, &new, old) {
            let error = Diagnostic::error(format!(
                "this definition of `{}` does not match the signature's",
                self.pool.name(id)
            ));
            self.report(error.at(span, "").at(old.span, "it is declared here").note(why));
        }
        Some(entry)
    }
}

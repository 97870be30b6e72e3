//! Loads the units that OCaml has compiled: those of a link, or of installed packages.
//!
//! What such a unit means by a name is settled by the imports that the compiler noted, so no folder is searched for it.

use super::scan::{self, Outline, Units};
use super::{Loader, Start, Unit};
use crate::diagnostic::Diagnostic;
use crate::driver::project::catalogue::{Catalogue, Found};
use crate::driver::project::record::{self, Body, Source};
use crate::source::{self, FileId, SourceMap, Span, Symbol, deeper};
use crate::syntax::{self, ast, parsetree};
use crate::typing::Dialect;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What is known of a unit from its compiling.
#[derive(Default)]
pub struct Compiled {
    pub imports: Vec<Import>,
    /// How many of those, from the first, are its interface's.
    pub interface_imports: usize,
    /// The units that start if it does.
    pub requires: Vec<usize>,
    pub dialect: Dialect,
    /// What the names of its exceptions start with, if that is not its own name.
    pub public_path: Option<Symbol>,
    pub library: Option<String>,
    /// Why its signature, or its code, cannot be had.
    pub lack: Option<Diagnostic>,
    pub files: Vec<FileId>,
    /// Its place in the link. A member has that of its pack.
    pub position: Option<usize>,
    /// Its source has been looked for. Until then it is only the target of an alias.
    is_sought: bool,
    is_scanned: bool,
}

#[derive(Clone, Copy)]
pub struct Import {
    pub unit: usize,
    /// Its signature is needed. Otherwise there is only an alias of it.
    pub is_consulted: bool,
    pub is_visible: bool,
}

/// The compiled units that a program can draw on.
pub struct Supply {
    pub catalogue: Catalogue,
    /// The units that are linked. If that is left to what the program uses, `None`.
    linked: Option<Vec<String>>,
    indices: FxHashMap<String, usize>,
    /// No code will be made, so only signatures are read.
    pub is_for_types: bool,
}

/// The members of the packs around a unit, the innermost last.
type Siblings = [(String, usize)];

/// The two ways to read a source.
type Readers<T> =
    (fn(&mut SourceMap, FileId) -> (T, Vec<Diagnostic>), fn(&mut SourceMap, &str, &[u8]) -> Option<(FileId, T)>);

impl Supply {
    pub fn of_link(mut catalogue: Catalogue, links_all: bool) -> Supply {
        Supply {
            linked: Some(catalogue.select(links_all)),
            catalogue,
            indices: FxHashMap::default(),
            is_for_types: false,
        }
    }

    pub fn of_packages(catalogue: Catalogue) -> Supply {
        Supply { catalogue, linked: None, indices: FxHashMap::default(), is_for_types: false }
    }

    /// The units that start whatever the program uses.
    pub(super) fn roots(&self) -> Vec<String> {
        let always = self.catalogue.entries.iter().filter(|entry| entry.header.is_always_linked);
        self.linked.clone().unwrap_or_else(|| always.map(|entry| entry.header.name.clone()).collect())
    }

    fn start(&self, name: &str) -> Start {
        let header = self.catalogue.position(name).map(|position| &self.catalogue.entries[position].header);
        match (&self.linked, header) {
            _ if self.is_for_types => Start::Never,
            (Some(linked), _) if linked.iter().any(|other| other == name) => Start::Always,
            (None, Some(header)) if header.is_always_linked => Start::Always,
            (None, Some(_)) => Start::IfUsed,
            _ => Start::Never,
        }
    }
}

/// `A.B.C`, as `-open` takes it.
pub(super) fn opened(path: &str, span: Span) -> ast::Open {
    let mut names = path.split('.').map(Symbol::new);
    let first = ast::LongIdent::Ident(names.next().unwrap_or(Symbol::new("")));
    let ident = names.fold(first, |prefix, name| ast::LongIdent::Dot(Box::new(prefix), name));
    ast::Open { module: ast::ModuleExpr { kind: ast::ModuleExprKind::Ident(ast::LongName { ident, span }), span } }
}

impl Loader<'_> {
    fn compiled(&mut self, index: usize) -> &mut Compiled {
        self.units[index].compiled.get_or_insert_default()
    }

    fn add_compiled(&mut self, name: &str) -> usize {
        let compiled = Some(Compiled::default());
        self.units.push(Unit { compiled, start: Start::Never, ..Unit::new(Symbol::new(name), false) });
        self.units.len() - 1
    }

    /// The unit of this name, of which nothing has been read if it is new.
    fn compiled_index(&mut self, name: &str) -> Option<usize> {
        let supply = self.supply.as_ref().filter(|supply| !supply.catalogue.is_ocaml_unit(name))?;
        let index = supply.indices.get(name).copied().unwrap_or_else(|| self.add_compiled(name));
        self.supply.as_mut()?.indices.insert(name.into(), index);
        Some(index)
    }

    /// The unit of this name, with all that it imports, unless nothing is found of it.
    pub(super) fn find_compiled(&mut self, name: &str, digest: Option<&[u8]>) -> Option<usize> {
        let index = self.compiled_index(name)?;
        let is_sought = std::mem::replace(&mut self.compiled(index).is_sought, true);
        if let Some(supply) = self.supply.as_mut().filter(|_| !is_sought) {
            let (start, position) = (supply.start(name), supply.catalogue.position(name));
            let header = position.filter(|_| start != Start::Never).map(|at| &supply.catalogue.entries[at].header);
            let requires = header.map(|header| header.requires.clone()).unwrap_or_default();
            match supply.catalogue.find(name, digest, start != Start::Never) {
                Ok(Some(Found { unit, library, lack })) => {
                    self.units[index].start = start;
                    let compiled = self.compiled(index);
                    (compiled.library, compiled.lack, compiled.position) = (library, lack, position);
                    deeper(|| self.read_compiled(index, unit, &[]));
                    let required: Vec<_> = requires.iter().filter_map(|name| self.find_compiled(name, None)).collect();
                    self.compiled(index).requires.extend(required);
                }
                Ok(None) => {}
                Err(error) => {
                    self.units[index].faulty = true;
                    self.diagnostics.push(error);
                }
            }
        }
        let unit = &self.units[index];
        (unit.has_source() || unit.faulty || unit.lack().is_some()).then_some(index)
    }

    fn read_compiled(&mut self, index: usize, unit: record::Unit, siblings: &Siblings) {
        let (mut siblings, mut interface_imports, mut members) = (siblings.to_vec(), Vec::new(), Vec::new());
        let mut body_imports = Vec::new();
        if let Some(source) = unit.interface {
            let open = |open, span| ast::SignatureItem { kind: ast::SignatureItemKind::Open(open), span };
            self.units[index].interface =
                self.read_source(index, &source, (syntax::interface, parsetree::interface), open);
            interface_imports = source.imports;
        }
        let source = match unit.body {
            Some(Body::Source(source)) => Some(source),
            Some(Body::Pack(units)) => {
                let aliases: String = units.iter().map(|member| format!("module {0} = {0}\n", member.name)).collect();
                members = units;
                Some(Source { file: format!("{}.cmx", unit.name), contents: aliases.into(), ..Source::default() })
            }
            None => None,
        };
        if let Some(source) = source {
            let open = |open, span| ast::StructureItem { kind: ast::StructureItemKind::Open(open), span };
            let readers: Readers<_> = (syntax::implementation, parsetree::implementation);
            self.units[index].implementation = self.read_source(index, &source, readers, open);
            body_imports = source.imports;
        }
        self.import(index, &interface_imports, &siblings);
        self.compiled(index).interface_imports = self.compiled(index).imports.len();
        self.import(index, &body_imports, &siblings);

        let first_member = siblings.len();
        siblings.extend(members.iter().map(|member| (member.name.clone(), self.add_compiled(&member.name))));
        for (member, &(_, member_index)) in members.into_iter().zip(&siblings[first_member..]) {
            self.add_member(index, member_index, &member);
            self.read_compiled(member_index, member, &siblings);
        }
    }

    fn add_member(&mut self, pack: usize, member: usize, unit: &record::Unit) {
        let (name, start) = (self.units[pack].name, self.units[pack].start);
        let outer = self.compiled(pack);
        outer.imports.push(Import { unit: member, is_consulted: true, is_visible: true });
        outer.requires.push(member);
        let public_path = Some(Symbol::new(&format!("{}.{}", outer.public_path.unwrap_or(name), unit.name)));
        let (library, position) = (outer.library.clone(), outer.position);
        *self.compiled(member) = Compiled { public_path, library, position, is_sought: true, ..Compiled::default() };
        self.units[member].start = if unit.body.is_some() { start } else { Start::Never };
    }

    fn read_source<T>(
        &mut self,
        index: usize,
        source: &Source,
        (from_text, from_tree): Readers<Vec<T>>,
        open: fn(ast::Open, Span) -> T,
    ) -> Option<Vec<T>> {
        let read = if parsetree::is_tree(&source.contents) {
            from_tree(self.sources, &source.file, &source.contents).ok_or("its preprocessor wrote no tree of OCaml 5.3")
        } else {
            source::decode(source.contents.clone()).map(|text| {
                let file = self.sources.add(&source.file, text);
                let (items, errors) = from_text(self.sources, file);
                self.diagnostics.extend(errors);
                (file, items)
            })
        };
        let (file, mut items) = read
            .map_err(|why| {
                self.units[index].faulty = true;
                self.diagnostics.push(Diagnostic::error(format!("cannot compile {}: {why}", source.file)));
            })
            .ok()?;
        let (compiled, flags, span) = (self.compiled(index), &source.flags, Span { file, start: 0, end: 0 });
        compiled.files.push(file);
        compiled.dialect.is_accepted = true;
        compiled.dialect.ignores_labels |= flags.ignores_labels;
        compiled.dialect.has_recursive_types |= flags.has_recursive_types;
        compiled.dialect.skips_assertions = flags.skips_assertions;
        items.splice(..0, flags.opened.iter().map(|path| open(opened(path, span), span)));
        Some(items)
    }

    fn import(&mut self, index: usize, imports: &[record::Import], siblings: &Siblings) {
        // A program that OCaml has not compiled may go through any alias.
        let seeks_all = self.supply.as_ref().is_some_and(|supply| supply.linked.is_none());
        for record::Import { name, digest, is_visible } in imports {
            let sibling = siblings.iter().rfind(|(sibling, _)| sibling == name).map(|(_, sibling)| *sibling);
            if sibling.is_none() && (digest.is_some() || seeks_all) {
                self.find_compiled(name, digest.as_deref());
            }
            if let Some(unit) = sibling.or_else(|| self.compiled_index(name)).filter(|&unit| unit != index) {
                let import = Import { unit, is_consulted: digest.is_some(), is_visible: *is_visible };
                self.compiled(index).imports.push(import);
            }
        }
    }

    /// The unit that the compiled unit being scanned means by a name, unless it is the library's.
    pub(super) fn imported(&mut self, name: Symbol) -> Option<usize> {
        let imports = &self.units[self.active.last()?.0].compiled.as_ref()?.imports;
        let import = imports.iter().find(|import| import.is_visible && self.units[import.unit].name == name);
        import.map(|import| import.unit)
    }

    /// Finds the library units that a compiled unit needs. Its outline is empty while that goes on.
    pub(super) fn scan_compiled(&mut self, index: usize) -> Rc<Outline> {
        if !std::mem::replace(&mut self.compiled(index).is_scanned, true) {
            self.active.push((index, None));
            self.implied("Stdlib");
            let (interface, implementation) =
                (self.units[index].interface.take(), self.units[index].implementation.take());
            let declared = interface.as_ref().map(|items| deeper(|| scan::interface(items, self)));
            self.units[index].interface_dependencies = self.units[index].dependencies.len();
            self.unscanned.extend(declared.is_some().then_some(index));
            let outline = declared.or_else(|| {
                let items = implementation.as_ref()?;
                self.units[index].outline = scan::namespace(items, index);
                Some(deeper(|| scan::implementation(items, self)))
            });
            self.active.pop();
            let unit = &mut self.units[index];
            (unit.interface, unit.implementation) = (interface, implementation);
            unit.outline = unit.outline.take().or(outline);
        }
        self.units[index].outline.clone().unwrap_or_default()
    }

    /// OCaml names an exception of `Lib__Part` after `Lib.Part`, if that is an alias of it which the unit can see.
    pub(super) fn name_by_alias(&mut self, index: usize) {
        let (name, Some(compiled)) = (self.units[index].name, &self.units[index].compiled) else { return };
        let Some((library, part)) = name.as_str().split_once("__") else { return };
        let imports =
            compiled.imports.iter().filter(|import| import.is_consulted).map(|import| &self.units[import.unit]);
        let mut items =
            imports.filter(|unit| unit.name.as_str() == library).flat_map(|unit| &unit.implementation).flatten();
        let is_alias =
            |item| scan::as_alias(item).is_some_and(|(alias, target, _)| alias.as_str() == part && target == name);
        if items.any(is_alias) {
            self.compiled(index).public_path = Some(Symbol::new(&format!("{library}.{part}")));
        }
    }
}

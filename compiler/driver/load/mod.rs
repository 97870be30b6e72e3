//! Finds, reads and parses the units of a program, and puts them in the order in which they start.

mod scan;

use super::embedded::library_file;
use super::{io_error, reason};
use crate::diagnostic::Diagnostic;
use crate::source::{self, FileId, SourceMap, Span, Symbol, deeper};
use crate::syntax::{self, ast};
use rustc_hash::FxHashMap;
use scan::{Outline, Units};
use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Modules of OCaml's distribution that the library leaves out, and what they are for.
const UNSUPPORTED_MODULES: [(&str, &str); 12] = [
    ("Domain", "parallel domains"),
    ("Thread", "threads"),
    ("Event", "threads"),
    ("Mutex", "locks"),
    ("Condition", "locks"),
    ("Semaphore", "locks"),
    ("Marshal", "marshalling"),
    ("Ephemeron", "ephemerons"),
    ("Oo", "objects"),
    ("CamlinternalOO", "objects"),
    ("Callback", "calls from C into OCaml"),
    ("Dynlink", "loading code at run time"),
];

/// A module that is a file, or a `.ml` and its `.mli`.
pub struct Unit {
    pub name: Symbol,
    pub library: bool,
    pub interface: Option<ast::Signature>,
    pub implementation: Option<ast::Structure>,
    /// The units whose signatures it needs, as indices into [`Loaded::units`].
    pub dependencies: Vec<usize>,
    /// How many of those, from the first, its interface needs.
    pub interface_dependencies: usize,
    /// Where it names each dependency, by preference in its implementation.
    pub mentions: FxHashMap<usize, Span>,
    /// It could not be read, or it names a module that cannot be had.
    pub faulty: bool,
    /// The C name or the primitive of each `external`, and its place.
    pub externals: Vec<(Symbol, Span)>,
    /// `None` while the file that gives its signature is being scanned.
    outline: Option<Rc<Outline>>,
}

impl Unit {
    fn new(name: Symbol, library: bool) -> Unit {
        Unit {
            name,
            library,
            interface: None,
            implementation: None,
            dependencies: Vec::new(),
            interface_dependencies: 0,
            mentions: FxHashMap::default(),
            faulty: false,
            externals: Vec::new(),
            outline: None,
        }
    }
}

pub struct Loaded {
    pub units: Vec<Unit>,
    /// Each unit after those that it depends on, but for the cycles that an interface breaks.
    pub order: Vec<usize>,
    /// The unit of the last file listed.
    pub main: usize,
    /// Every file of the user's that was read.
    pub paths: Vec<PathBuf>,
}

struct Loader<'a> {
    sources: &'a mut SourceMap,
    diagnostics: &'a mut Vec<Diagnostic>,
    folders: Vec<PathBuf>,
    listed: FxHashMap<Symbol, PathBuf>,
    /// By name and by whether it is the library's. `None` if there is no such unit.
    known: FxHashMap<(Symbol, bool), Option<usize>>,
    units: Vec<Unit>,
    paths: Vec<PathBuf>,
    /// The units being scanned, each with the place that named it.
    active: Vec<(usize, Option<Span>)>,
    /// For each namespace file, the targets of the aliases that something has gone through.
    followed: FxHashMap<usize, Vec<Symbol>>,
    /// Units whose implementation is yet to be scanned. Behind an interface it may name the units that name it.
    unscanned: VecDeque<usize>,
}

fn with_initial<I: Iterator<Item = char>>(text: &str, change: fn(char) -> I) -> String {
    text.chars().take(1).flat_map(change).chain(text.chars().skip(1)).collect()
}

fn module_name(path: &Path) -> Symbol {
    Symbol::new(&with_initial(&path.file_stem().unwrap_or_default().to_string_lossy(), char::to_uppercase))
}

fn is_interface(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "mli")
}

/// `files` is not empty. Modules are looked for beside them, and then in `include`. With `traces`,
/// the program also gets the unit that keeps the place of an exception.
pub fn load(
    files: &[PathBuf],
    include: &[PathBuf],
    traces: bool,
    sources: &mut SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) -> Loaded {
    let beside = files.iter().rev().filter_map(|file| file.parent()).map(Path::to_path_buf);
    let mut folders: Vec<PathBuf> = beside.chain(include.iter().cloned()).collect();
    folders.dedup();
    let (listed, known) = Default::default();
    let mut loader = Loader {
        sources,
        diagnostics,
        folders,
        listed,
        known,
        units: Vec::new(),
        paths: Vec::new(),
        active: Vec::new(),
        followed: FxHashMap::default(),
        unscanned: VecDeque::new(),
    };
    for file in files {
        loader.list(file);
    }
    let always = ["Stdlib", crate::lower::EXIT_UNIT].into_iter().chain(traces.then_some("CamlinternalTrace"));
    let library = always.map(|name| (Symbol::new(name), true));
    let roots: Vec<usize> = (library.chain(files.iter().map(|file| (module_name(file), false))))
        .filter_map(|(name, library)| loader.find(name, library, None))
        .collect();
    loader.scan_implementations();
    let (mut units, paths) = (loader.units, loader.paths);
    for (index, targets) in loader.followed {
        let is_needed = |item: &_| scan::as_alias(item).is_none_or(|(_, target, _)| targets.contains(&target));
        if let Some(items) = &mut units[index].implementation {
            items.retain(is_needed);
        }
    }
    let (mut order, mut seen) = (Vec::new(), vec![false; units.len()]);
    for &root in &roots {
        sort(root, &units, &mut seen, &mut order);
    }
    Loaded { units, order, main: roots.last().copied().unwrap_or(0), paths }
}

/// Dependencies come in the order of their names, as under dune.
fn sort(unit: usize, units: &[Unit], seen: &mut [bool], order: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[unit], true) {
        let mut dependencies = units[unit].dependencies.clone();
        dependencies.sort_by_key(|&other| (!units[other].library, units[other].name));
        for other in dependencies {
            deeper(|| sort(other, units, seen, order));
        }
        order.push(unit);
    }
}

impl Loader<'_> {
    fn list(&mut self, file: &Path) {
        let name = module_name(file);
        let identity = |path: &Path| path.canonicalize().map(|path| path.with_extension("")).map_err(reason);
        match self.listed.get(&name) {
            Some(other) if identity(other) != identity(file) => {
                let (first, second) = (other.display(), file.display());
                self.diagnostics
                    .push(Diagnostic::error(format!("{first} and {second} both define the module `{name}`")));
            }
            Some(_) if is_interface(file) => {}
            _ => drop(self.listed.insert(name, file.to_path_buf())),
        }
    }

    /// One of the files of the user's unit of this name.
    fn search(&self, name: Symbol) -> Option<PathBuf> {
        let stems = [with_initial(name.as_str(), char::to_lowercase), name.to_string()];
        let names: Vec<String> = stems.iter().flat_map(|stem| [format!("{stem}.ml"), format!("{stem}.mli")]).collect();
        let mut candidates = self.folders.iter().flat_map(|folder| names.iter().map(|name| folder.join(name)));
        self.listed.get(&name).cloned().or_else(|| candidates.find(|path| path.is_file()))
    }

    fn read(&mut self, path: &Path) -> Result<FileId, Diagnostic> {
        let bytes = std::fs::read(path).map_err(|error| io_error("read", path, error))?;
        self.paths.push(path.to_path_buf());
        let text = source::decode(bytes)
            .map_err(|why| Diagnostic::error(format!("cannot compile {}: {why}", path.display())))?;
        Ok(self.sources.add(&path.to_string_lossy(), text))
    }

    /// The `.mli` and the `.ml` of a unit, or nothing if there is no such unit.
    fn files(&mut self, name: Symbol, library: bool) -> Option<[Option<Result<FileId, Diagnostic>>; 2]> {
        let files = if library {
            ["mli", "ml"].map(|extension| {
                let file = format!("{}.{extension}", with_initial(name.as_str(), char::to_lowercase));
                library_file(&file).map(|text| Ok(self.sources.add(&format!("stdlib/{file}"), text)))
            })
        } else {
            let found = self.search(name)?;
            let pair = if is_interface(&found) {
                [found.clone(), found.with_extension("ml")]
            } else {
                [found.with_extension("mli"), found.clone()]
            };
            pair.map(|path| (path == found || path.is_file()).then(|| self.read(&path)))
        };
        files.iter().any(Option::is_some).then_some(files)
    }

    fn find(&mut self, name: Symbol, library: bool, named_at: Option<Span>) -> Option<usize> {
        if let Some(&known) = self.known.get(&(name, library)) {
            return known;
        }
        let Some([interface, implementation]) = self.files(name, library) else {
            self.known.insert((name, library), None);
            return None;
        };
        let index = self.units.len();
        self.known.insert((name, library), Some(index));
        self.units.push(Unit::new(name, library));
        self.active.push((index, named_at));
        let interface = interface.and_then(|file| self.parse(file, syntax::interface));
        let implementation = implementation.and_then(|file| self.parse(file, syntax::implementation));
        self.implied("Stdlib");
        if library && name.as_str() == "Prelude" {
            self.implied("CamlinternalDerive");
        }
        let declared = interface.as_ref().map(|items| deeper(|| scan::interface(items, self)));
        self.units[index].interface_dependencies = self.units[index].dependencies.len();
        let may_defer = !library && interface.is_none() && named_at.is_some() && !self.listed.contains_key(&name);
        let namespace = implementation.as_ref().filter(|_| may_defer).and_then(|items| scan::namespace(items, index));
        if namespace.is_some() {
            self.followed.insert(index, Vec::new());
        }
        let waits = !library && declared.is_some();
        self.unscanned.extend(waits.then_some(index));
        let to_scan = implementation.as_ref().filter(|_| !waits);
        let defined = namespace.or_else(|| to_scan.map(|items| deeper(|| scan::implementation(items, self))));
        let mut outline = declared.or(defined).unwrap_or_default();
        if library && name.as_str() == "Stdlib" {
            Rc::make_mut(&mut outline).holds_library = true;
        }
        self.active.pop();
        let unit = &mut self.units[index];
        (unit.interface, unit.implementation, unit.outline) = (interface, implementation, Some(outline));
        Some(index)
    }

    fn scan_implementations(&mut self) {
        while let Some(index) = self.unscanned.pop_front() {
            let Some(items) = self.units[index].implementation.take() else { continue };
            self.units[index].mentions.clear();
            self.active.push((index, None));
            scan::implementation(&items, self);
            self.active.pop();
            self.units[index].implementation = Some(items);
        }
    }

    fn parse<T>(
        &mut self,
        file: Result<FileId, Diagnostic>,
        parser: fn(&mut SourceMap, FileId) -> (T, Vec<Diagnostic>),
    ) -> Option<T> {
        let file = file.map_err(|error| self.refuse(error)).ok()?;
        let (items, errors) = parser(self.sources, file);
        self.diagnostics.extend(errors);
        Some(items)
    }

    fn current(&mut self) -> &mut Unit {
        let index = self.active.last().map_or(0, |(index, _)| *index);
        &mut self.units[index]
    }

    fn refuse(&mut self, error: Diagnostic) {
        self.current().faulty = true;
        if self.diagnostics.iter().all(|earlier| {
            earlier.message != error.message
                || earlier.labels.first().map(|label| label.0.file) != error.labels.first().map(|label| label.0.file)
        }) {
            self.diagnostics.push(error);
        }
    }

    fn depend(&mut self, index: usize) {
        let dependencies = &mut self.current().dependencies;
        if !dependencies.contains(&index) {
            dependencies.push(index);
        }
    }

    /// A unit cannot name itself, so its own name means the library's module.
    fn named(&mut self, name: Symbol, library: bool, span: Span) -> Option<Rc<Outline>> {
        let index = self.find(name, library, Some(span))?;
        if self.active.last().is_some_and(|(current, _)| *current == index) {
            return None;
        }
        let Some(outline) = self.units[index].outline.clone() else {
            self.refuse(self.cycle(index, span));
            return Some(Rc::default());
        };
        self.depend(index);
        self.current().mentions.entry(index).or_insert(span);
        Some(outline)
    }

    fn cycle(&self, first: usize, closing: Span) -> Diagnostic {
        let members: Vec<_> = self.active.iter().skip_while(|(index, _)| *index != first).collect();
        let places = members[1..].iter().map(|(_, span)| *span).chain([Some(closing)]);
        cycle_error(&members.iter().map(|(index, _)| self.units[*index].name).zip(places).collect::<Vec<_>>())
    }
}

/// Each member comes with the place where it uses the next.
pub fn cycle_error(members: &[(Symbol, Option<Span>)]) -> Diagnostic {
    let names: Vec<&str> = members.iter().chain(members.first()).map(|(name, _)| name.as_str()).collect();
    let mut error = Diagnostic::error(format!("these modules depend on each other in a cycle: {}", names.join(" -> ")));
    for ((_, place), pair) in members.iter().zip(names.windows(2)) {
        error.labels.extend(place.map(|span| (span, format!("`{}` uses `{}`", pair[0], pair[1]))));
    }
    error
}

impl Units for Loader<'_> {
    fn any(&mut self, name: Symbol, span: Span) -> Option<Rc<Outline>> {
        let own = if self.current().library { None } else { self.named(name, false, span) };
        own.or_else(|| self.library(name, span))
    }

    fn library(&mut self, name: Symbol, span: Span) -> Option<Rc<Outline>> {
        let name = crate::typing::library_name(name);
        self.named(name, true, span).or_else(|| {
            let (_, purpose) = UNSUPPORTED_MODULES.iter().find(|(known, _)| *known == name.as_str())?;
            let error = Diagnostic::error(format!("the module `{name}` is not supported"));
            self.refuse(error.at(span, format!("mlc does not support {purpose}")));
            Some(Rc::default())
        })
    }

    fn external(&mut self, declaration: &ast::ValueDescription) {
        let name = declaration.primitive.iter().take(2).rfind(|name| !matches!(name.as_str(), "noalloc" | "float"));
        self.current().externals.extend(name.map(|name| (*name, declaration.span)));
    }

    fn follow(&mut self, alias: scan::Alias) -> Option<Rc<Outline>> {
        self.active.push((alias.namespace, Some(alias.span)));
        let outline = self.any(alias.target, alias.span);
        let targets = self.followed.entry(alias.namespace).or_default();
        if !targets.contains(&alias.target) {
            targets.push(alias.target);
            let mut reached = vec![false; self.units.len()];
            for &target in &self.units[alias.namespace].dependencies {
                sort(target, &self.units, &mut reached, &mut Vec::new());
            }
            if reached[alias.namespace] {
                let (namespace, target) = (self.current().name, alias.target);
                let cycle =
                    format!("these modules depend on each other in a cycle: {namespace} -> {target} -> {namespace}");
                self.refuse(Diagnostic::error(cycle).at(alias.span, format!("`{namespace}` uses `{target}`")));
            }
        }
        self.active.pop();
        outline
    }

    fn implied(&mut self, name: &str) {
        if let Some(index) = self.find(Symbol::new(name), true, None)
            && self.units[index].outline.is_some()
        {
            self.depend(index);
        }
    }
}

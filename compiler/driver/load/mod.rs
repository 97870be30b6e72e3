//! Finds, reads and parses the units of a program, and puts them in the order in which they start.

mod compiled;
mod generated;
mod live;
mod missing;
mod scan;

pub use compiled::{Compiled, Supply};
pub use live::{Live, Own, Owned};

use super::embedded::library_file;
use super::options::Input;
use super::workspace::Workspace;
use super::{io_error, reason};
use crate::diagnostic::Diagnostic;
use crate::source::{self, FileId, SourceMap, Span, Symbol, deeper};
use crate::syntax::{self, ast};
use rustc_hash::FxHashMap;
use scan::{Outline, Units};
use std::collections::VecDeque;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Modules of OCaml's distribution that the library leaves out, and what they are for.
const UNSUPPORTED_MODULES: [(&str, &str); 1] = [("CamlinternalMod", "OCaml's own representation of recursive modules")];

/// Whether a unit's code runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Always,
    /// It is in an archive, and something that starts must read it.
    IfUsed,
    /// Only its signature is part of the program.
    Never,
}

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
    pub start: Start,
    /// If OCaml has compiled it. Its dependencies are then only those on the library.
    pub compiled: Option<Compiled>,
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
            start: Start::Always,
            compiled: None,
            faulty: false,
            externals: Vec::new(),
            outline: None,
        }
    }

    pub fn has_source(&self) -> bool {
        self.interface.is_some() || self.implementation.is_some()
    }

    pub fn lack(&self) -> Option<&Diagnostic> {
        self.compiled.as_ref()?.lack.as_ref()
    }

    /// It is one of the files that mlc was given, or found beside them.
    pub fn is_own(&self) -> bool {
        !self.library && self.compiled.is_none()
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
    pub supply: Option<Supply>,
}

impl Loaded {
    /// Says which compiled unit an error is in, and which library.
    pub fn attribute(&self, error: Diagnostic) -> Diagnostic {
        let is_in = |compiled: &Compiled| error.place().is_some_and(|place| compiled.files.contains(&place.file));
        let mut units = self.units.iter().filter_map(|unit| Some((unit.name, unit.compiled.as_ref()?)));
        match units.find(|(_, compiled)| is_in(compiled)).map(|(name, compiled)| (name, &compiled.library)) {
            Some((name, Some(library))) => {
                error.note(format!("this is in the unit `{name}` of the library `{library}`"))
            }
            Some((name, None)) => error.note(format!("this is in the unit `{name}`")),
            None => error,
        }
    }
}

struct Loader<'a> {
    sources: &'a mut SourceMap,
    diagnostics: &'a mut Vec<Diagnostic>,
    input: &'a Input,
    supply: Option<Supply>,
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
    /// For an editor, the user's units are found here instead of in `folders`.
    editor: Option<(&'a mut Owned, &'a mut Workspace)>,
}

fn with_initial<I: Iterator<Item = char>>(text: &str, change: fn(char) -> I) -> String {
    text.chars().take(1).flat_map(change).chain(text.chars().skip(1)).collect()
}

pub fn module_name(path: &Path) -> Symbol {
    Symbol::new(&with_initial(&path.file_stem().unwrap_or_default().to_string_lossy(), char::to_uppercase))
}

/// The `.mll` or `.mly` that stands for the unit of this file: itself, or one beside an interface that has no `.ml`.
fn description(file: &Path) -> Option<PathBuf> {
    let is_alone = is_interface(file) && !file.with_extension("ml").is_file();
    let mut candidates = generated::EXTENSIONS.iter().map(|extension| file.with_extension(extension));
    candidates.find(|candidate| candidate == file || is_alone && candidate.is_file())
}

fn is_interface(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "mli")
}

/// Modules are looked for beside `files`, then in the folders of `input`, and then in `supply`. With `traces`, the
/// program also gets the unit that reports a backtrace.
pub fn load(
    files: &[PathBuf],
    input: &Input,
    supply: Option<Supply>,
    traces: bool,
    sources: &mut SourceMap,
    diagnostics: &mut Vec<Diagnostic>,
) -> Loaded {
    let beside = files.iter().rev().filter_map(|file| file.parent()).map(Path::to_path_buf);
    let mut folders: Vec<PathBuf> = beside.chain(input.include.iter().cloned()).collect();
    folders.dedup();
    let mut loader = Loader { folders, ..Loader::new(input, supply, sources, diagnostics) };
    for file in files {
        loader.list(file);
    }
    let always = ["Stdlib", crate::lower::EXIT_UNIT].into_iter().chain(traces.then_some("CamlinternalTrace"));
    let library = always.map(|name| (Symbol::new(name), true));
    let mut roots: Vec<usize> = (library.chain(files.iter().map(|file| (module_name(file), false))))
        .filter_map(|(name, library)| loader.find(name, library, None))
        .collect();
    let main = roots.last().copied().unwrap_or(0);
    loader.scan_implementations();
    for name in loader.supply.iter().flat_map(Supply::roots).collect::<Vec<_>>() {
        loader.find_compiled(&name, None);
    }
    roots.extend(loader.scan_all_compiled(0));
    let (mut units, paths, supply) = (loader.units, loader.paths, loader.supply);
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
    if supply.is_some() {
        order.sort_by_key(|&index| match &units[index].compiled {
            None if units[index].library => (0, None),
            Some(compiled) => (1, compiled.position),
            None => (2, None),
        });
    }
    Loaded { units, order, main, paths, supply }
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

impl<'a> Loader<'a> {
    fn new(
        input: &'a Input,
        supply: Option<Supply>,
        sources: &'a mut SourceMap,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Loader<'a> {
        Loader {
            sources,
            diagnostics,
            input,
            supply,
            folders: Vec::new(),
            listed: FxHashMap::default(),
            known: FxHashMap::default(),
            units: Vec::new(),
            paths: Vec::new(),
            active: Vec::new(),
            followed: FxHashMap::default(),
            unscanned: VecDeque::new(),
            editor: None,
        }
    }

    /// Scans the compiled units from this index on, and gives them.
    fn scan_all_compiled(&mut self, first: usize) -> Vec<usize> {
        let compiled: Vec<usize> =
            (first..self.units.len()).filter(|&index| self.units[index].compiled.is_some()).collect();
        for &index in &compiled {
            self.scan_compiled(index);
            self.name_by_alias(index);
        }
        self.scan_implementations();
        compiled
    }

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
        let files = |stem| ["ml", "mli"].iter().chain(&generated::EXTENSIONS).map(move |kind| format!("{stem}.{kind}"));
        let names: Vec<String> = stems.iter().flat_map(files).collect();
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
            if let Some(description) = description(&found) {
                return Some(self.generate(&description));
            }
            let pair = if is_interface(&found) {
                [found.clone(), found.with_extension("ml")]
            } else {
                [found.with_extension("mli"), found.clone()]
            };
            pair.map(|path| (path == found || path.is_file()).then(|| self.read(&path)))
        };
        files.iter().any(Option::is_some).then_some(files)
    }

    fn run_generator(&self, description: &Path) -> Result<generated::Generated, Diagnostic> {
        let folders = self.folders.iter().map(|folder| ["-I".into(), super::toolchain::as_argument(folder).into()]);
        let packages = self.input.packages.iter().map(|package| ["-p".into(), package.into()]);
        let options: Vec<OsString> = folders.chain(packages).flatten().collect();
        generated::generate(description, Some(&options))
    }

    /// The two files of a lexer or a parser. A `.mli` beside a lexer is its interface.
    fn generate(&mut self, description: &Path) -> [Option<Result<FileId, Diagnostic>>; 2] {
        self.paths.push(description.into());
        let generated = match self.run_generator(description) {
            Ok(generated) => generated,
            Err(error) => return [None, Some(Err(error))],
        };
        let [interface, implementation] = ["mli", "ml"].map(|extension| description.with_extension(extension));
        let declared = match generated.interface {
            Some(text) => Some(Ok(self.sources.add(&interface.to_string_lossy(), text))),
            None => interface.is_file().then(|| self.read(&interface)),
        };
        [declared, Some(Ok(self.sources.add(&implementation.to_string_lossy(), generated.implementation)))]
    }

    /// The interface that a library unit has in the user's OCaml, if the program has compiled units.
    fn ocaml_interface(&self, name: Symbol) -> Option<PathBuf> {
        self.supply.as_ref()?.catalogue.ocaml.own_interface(name.as_str())
    }

    fn find(&mut self, name: Symbol, library: bool, named_at: Option<Span>) -> Option<usize> {
        if !library && self.editor.is_some() {
            return self.find_own(name, named_at);
        }
        if let Some(&known) = self.known.get(&(name, library)) {
            return known;
        }
        let wanted = library.then(|| self.ocaml_interface(name)).flatten();
        let Some([interface, implementation]) = self.files(name, library).or(wanted.as_ref().map(|_| [None, None]))
        else {
            self.known.insert((name, library), None);
            return None;
        };
        let index = self.units.len();
        self.known.insert((name, library), Some(index));
        self.units.push(Unit::new(name, library));
        self.active.push((index, named_at));
        let mut interface = interface.and_then(|file| self.parse(file, syntax::interface));
        let mut implementation = implementation.and_then(|file| self.parse(file, syntax::implementation));
        if let Some(file) = wanted.map(|path| self.read(&path))
            && let Some(wanted) = self.parse(file, syntax::interface)
        {
            missing::complete(name, wanted, interface.get_or_insert_default(), implementation.get_or_insert_default());
        }
        let may_defer = !library && interface.is_none() && named_at.is_some() && !self.listed.contains_key(&name);
        self.scan(index, interface, implementation, may_defer);
        Some(index)
    }

    /// Finds what the active unit names, and ends its turn. With `may_defer`, aliases count only once they are followed.
    fn scan(
        &mut self,
        index: usize,
        interface: Option<ast::Signature>,
        implementation: Option<ast::Structure>,
        may_defer: bool,
    ) {
        let Unit { name, library, .. } = self.units[index];
        self.implied("Stdlib");
        if library && name.as_str() == "Prelude" {
            self.implied("CamlinternalDerive");
        }
        let declared = interface.as_ref().map(|items| deeper(|| scan::interface(items, self)));
        self.units[index].interface_dependencies = self.units[index].dependencies.len();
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

    fn installed(&mut self, name: Symbol) -> Option<Rc<Outline>> {
        if self.current_own().is_some_and(|own| !own.scope.has_packages) {
            return None;
        }
        let index = self.find_compiled(name.as_str(), None)?;
        self.depend(index);
        Some(self.scan_compiled(index))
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
        if let Some(index) = self.imported(name) {
            return Some(self.scan_compiled(index));
        }
        let own = self.current().is_own().then(|| self.named(name, false, span).or_else(|| self.installed(name)));
        own.flatten().or_else(|| self.library(name, span))
    }

    fn library(&mut self, name: Symbol, span: Span) -> Option<Rc<Outline>> {
        let name = crate::typing::library_name(name);
        // OCaml has found each module of a compiled unit, so a name that its library lacks is a local one.
        let is_compiled = self.current().compiled.is_some();
        if is_compiled && self.supply.as_ref()?.catalogue.ocaml.own_interface(name.as_str()).is_none() {
            return None;
        }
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
        if let Some(unit) = declaration.primitive.first().copied().and_then(crate::lower::unit_of_stand_in)
            && !self.current().library
        {
            self.implied(unit);
        }
    }

    fn follow(&mut self, alias: scan::Alias) -> Option<Rc<Outline>> {
        self.active.push((alias.namespace, Some(alias.span)));
        let outline = self.any(alias.target, alias.span);
        if let Some(targets) = self.followed.get_mut(&alias.namespace)
            && !targets.contains(&alias.target)
        {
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

//! The units that an editor has asked about, kept from one edit to the next.
//!
//! A unit keeps its index, and a file its number. Only a file that has changed is parsed again. A unit that is scanned
//! depends only on units that are.

use super::compiled::opened;
use super::{Loaded, Loader, Supply, Unit, module_name, sort};
use crate::diagnostic::Diagnostic;
use crate::driver::options::Input;
use crate::driver::workspace::{Origin, Scope, Workspace};
use crate::source::{FileId, SourceMap, Span, Symbol};
use crate::syntax::{self, ast};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The name and the contents of a file.
type Text = Result<(PathBuf, Vec<u8>), Diagnostic>;

/// A unit of the workspace.
#[derive(Default)]
pub struct Own {
    /// That of its files, less their extension.
    pub path: PathBuf,
    pub scope: Rc<Scope>,
    /// Its interface and its implementation.
    pub files: [Option<FileId>; 2],
    /// No one edits its text: a generator or mlc wrote it.
    pub is_generated: bool,
    /// It only gives access to the modules of a library.
    pub is_wrapper: bool,
    /// From reading and parsing it.
    pub faults: Vec<Diagnostic>,
    /// From finding what it names.
    pub refusals: Vec<Diagnostic>,
    is_parsed: bool,
    is_scanned: bool,
}

#[derive(Default)]
pub struct Owned {
    /// By index into [`Loaded::units`].
    pub units: FxHashMap<usize, Own>,
    pub indices: FxHashMap<PathBuf, usize>,
    /// Those that are to be taken for unreadable, each with the reason.
    pub barred: FxHashMap<PathBuf, Diagnostic>,
    files: FxHashMap<PathBuf, FileId>,
}

pub struct Live {
    pub loaded: Loaded,
    pub owned: Owned,
    known: FxHashMap<(Symbol, bool), Option<usize>>,
}

impl Live {
    pub fn new(supply: Option<Supply>) -> Live {
        let loaded = Loaded { units: Vec::new(), order: Vec::new(), main: 0, paths: Vec::new(), supply };
        Live { loaded, owned: Owned::default(), known: FxHashMap::default() }
    }

    /// The index of the unit at this path, once it and all that it depends on are scanned.
    pub fn load(&mut self, path: &Path, workspace: &mut Workspace, sources: &mut SourceMap) -> usize {
        if let Some(&index) = self.owned.indices.get(path).filter(|index| self.owned.units[index].is_scanned) {
            return index;
        }
        let (mut diagnostics, first) = (Vec::new(), self.loaded.units.len());
        let input = Input { packages: workspace.settings.packages.clone(), ..Input::default() };
        let mut loader = Loader {
            known: std::mem::take(&mut self.known),
            units: std::mem::take(&mut self.loaded.units),
            editor: Some((&mut self.owned, workspace)),
            ..Loader::new(&input, self.loaded.supply.take(), sources, &mut diagnostics)
        };
        let index = loader.load_own(path, None);
        loader.scan_implementations();
        loader.scan_all_compiled(first);
        (self.known, self.loaded.units, self.loaded.supply) = (loader.known, loader.units, loader.supply);
        for error in diagnostics {
            let is_concerned = |own: &Own| error.labels.iter().any(|(span, _)| own.files.contains(&Some(span.file)));
            let concerned = self.owned.units.iter().filter(|(_, own)| is_concerned(own)).map(|(index, _)| *index);
            let concerned: Vec<_> = concerned.collect();
            for index in if concerned.is_empty() { vec![index] } else { concerned } {
                self.owned.units.entry(index).or_default().refusals.push(error.clone());
            }
        }
        index
    }

    /// If the unit is to be scanned again, the first of those that it depended on which is too.
    pub fn stale_dependency(&self, index: usize) -> Option<&Path> {
        let is_stale = |index: &usize| self.owned.units.get(index).is_some_and(|own| !own.is_scanned);
        let first = is_stale(&index).then(|| self.closure([index]).into_iter().find(is_stale))??;
        (first != index).then(|| self.owned.units[&first].path.as_path())
    }

    /// These units, each after all that it depends on.
    pub fn closure(&self, roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.loaded.units.len()]);
        for root in roots {
            sort(root, &self.loaded.units, &mut seen, &mut order);
        }
        order
    }

    /// These units, and those of the workspace that depended on them, however indirectly, when they were last scanned.
    pub fn dependents(&self, roots: impl IntoIterator<Item = usize>) -> FxHashSet<usize> {
        let mut users = vec![Vec::new(); self.loaded.units.len()];
        for &index in self.owned.units.keys() {
            for &used in &self.loaded.units[index].dependencies {
                users[used].push(index);
            }
        }
        let (mut found, mut pending) = (FxHashSet::default(), Vec::from_iter(roots));
        while let Some(index) = pending.pop() {
            if found.insert(index) {
                pending.extend(&users[index]);
            }
        }
        found
    }

    /// Takes note that the text of these units has changed. Gives all those that will be scanned again.
    pub fn invalidate(&mut self, changed: &[usize]) -> FxHashSet<usize> {
        // A unit that closes a cycle is not listed as depending on the rest of it.
        let refused =
            self.owned.units.iter().filter(|(_, own)| own.refusals.iter().any(|error| error.labels.len() > 1));
        let stale = self.dependents(refused.map(|(index, _)| *index).chain(changed.iter().copied()));
        for (index, own) in &mut self.owned.units {
            own.is_parsed &= !changed.contains(index);
            own.is_scanned &= !stale.contains(index);
        }
        stale
    }
}

impl Loader<'_> {
    pub(super) fn current_own(&self) -> Option<&Own> {
        self.editor.as_ref()?.0.units.get(&self.active.last()?.0)
    }

    pub(super) fn find_own(&mut self, name: Symbol, named_at: Option<Span>) -> Option<usize> {
        let current = self.current_own()?;
        let path = current.scope.locate(name, &current.path)?.to_path_buf();
        Some(self.load_own(&path, named_at))
    }

    fn editor(&mut self) -> (&mut Owned, &mut Workspace) {
        let (owned, workspace) = self.editor.as_mut().expect("only an editor's loader has units by path");
        (owned, workspace)
    }

    fn load_own(&mut self, path: &Path, named_at: Option<Span>) -> usize {
        let (name, next) = (module_name(&path.with_added_extension("ml")), self.units.len());
        let name = Symbol::new(name.as_str().split('.').next().unwrap_or_default());
        let (owned, _) = self.editor();
        let index = *owned.indices.entry(path.into()).or_insert(next);
        let own = owned.units.entry(index).or_default();
        if std::mem::replace(&mut own.is_scanned, true) {
            return index;
        }
        own.refusals.clear();
        let is_parsed = own.is_parsed;
        self.units.extend((index == next).then(|| Unit::new(name, false)));
        let old = std::mem::replace(&mut self.units[index], Unit::new(name, false));
        let (interface, implementation) =
            if is_parsed { (old.interface, old.implementation) } else { self.parse_own(index, path) };
        self.units[index].faulty = interface.is_none() && implementation.is_none();
        self.active.push((index, named_at));
        self.scan(index, interface, implementation, false);
        index
    }

    fn parse_own(&mut self, index: usize, path: &Path) -> (Option<ast::Signature>, Option<ast::Structure>) {
        let (owned, workspace) = self.editor();
        let (scope, origin, barred) = (workspace.scope(path), workspace.origin(path), owned.barred.get(path).cloned());
        let mut own = Own { path: path.into(), scope, is_parsed: true, is_scanned: true, ..Own::default() };
        own.is_generated = !matches!(&origin, Origin::Files(files) if files.iter().flatten().all(|file| file.parent() == path.parent()));
        own.is_wrapper = matches!(origin, Origin::Aliases(_));
        let texts = barred.map_or_else(|| self.texts(path, origin), |error| [None, Some(Err(error))]);
        own.files = texts.map(|text| {
            let (file, text) = text?.map_err(|error| own.faults.push(error)).ok()?;
            let id = self.editor().0.files.get(&file).copied();
            let id = id.unwrap_or_else(|| self.sources.add(&file.to_string_lossy(), Vec::new()));
            self.sources.replace(id, text);
            self.editor().0.files.insert(file, id);
            Some(id)
        });
        let interface = own.files[0].map(|file| {
            let open = |open, span| ast::SignatureItem { kind: ast::SignatureItemKind::Open(open), span };
            with_opens(&mut own, file, syntax::interface(self.sources, file), open)
        });
        let implementation = own.files[1].map(|file| {
            let open = |open, span| ast::StructureItem { kind: ast::StructureItemKind::Open(open), span };
            with_opens(&mut own, file, syntax::implementation(self.sources, file), open)
        });
        self.editor().0.units.insert(index, own);
        (interface, implementation)
    }

    /// The interface and the implementation.
    fn texts(&mut self, path: &Path, origin: Origin) -> [Option<Text>; 2] {
        let [interface, implementation] = ["mli", "ml"].map(|extension| path.with_added_extension(extension));
        let read = |loader: &mut Self, file: PathBuf| match loader.editor().1.disk.read(&file) {
            Ok(text) => Ok((file, text)),
            Err(why) => Err(Diagnostic::error(format!("cannot read {}: {why}", file.display()))),
        };
        match origin {
            Origin::Files(files) => files.map(|file| Some(read(self, file?))),
            Origin::Aliases(names) => {
                let text: String = names.iter().map(|name| format!("module {name} = {name}\n")).collect();
                [None, Some(Ok((implementation, text.into())))]
            }
            Origin::Unbuilt(file) => {
                let error = Diagnostic::error(format!("a rule makes {}, and has not run", file.display()));
                [None, Some(Err(error.note("build the project, with `dune build` or `mlc build`")))]
            }
            Origin::Description(description) => {
                let (_, workspace) = self.editor();
                workspace.disk.watch(&description);
                let has_interface = workspace.disk.has(&interface);
                let beside = description.parent().map(Path::to_path_buf);
                self.folders = beside.into_iter().chain(self.editor().1.settings.include.iter().cloned()).collect();
                if let Some(shown) = self.sources.find_text(Symbol::new(&description.to_string_lossy())) {
                    let text = self.editor().1.disk.read(&description).unwrap_or_default();
                    self.sources.replace(shown, text);
                }
                // The mlc that infers a grammar's types knows nothing of dune's libraries, or of unsaved files.
                match self.run_generator(&description).or_else(|_| super::generated::generate(&description, None)) {
                    Ok(generated) => {
                        let declared = generated.interface.map(|text| Ok((interface.clone(), text)));
                        let declared = declared.or_else(|| has_interface.then(|| read(self, interface)));
                        [declared, Some(Ok((implementation, generated.implementation)))]
                    }
                    Err(error) => [None, Some(Err(error))],
                }
            }
        }
    }
}

/// The items of a file, after those that stand for the unit's `-open` options.
fn with_opens<T>(
    own: &mut Own,
    file: FileId,
    parsed: (Vec<T>, Vec<Diagnostic>),
    open: fn(ast::Open, Span) -> T,
) -> Vec<T> {
    let ((mut items, errors), span) = (parsed, Span { file, start: 0, end: 0 });
    own.faults.extend(errors);
    items.splice(..0, own.scope.flags.opened.iter().map(|path| open(opened(path, span), span)));
    items
}

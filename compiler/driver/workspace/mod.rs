//! The files that an editor works on, saved or not, and which of them a module's name means.
//!
//! A unit goes by the path of its files, less their extension.

mod disk;
mod dune;

use super::project::record::Flags;
use crate::source::Symbol;
pub use disk::Changes;
use disk::Disk;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Units, by the names of their modules.
type Names = BTreeMap<Symbol, PathBuf>;

/// How a unit is compiled.
#[derive(Clone, Default)]
pub struct Scope {
    /// Where a module is looked for, in order.
    layers: Vec<Rc<Names>>,
    pub flags: Flags,
    /// Lists as `-w` takes them.
    pub warnings: Vec<String>,
    pub is_preprocessed: bool,
    /// The preprocessor works on text, which need not parse until it has.
    pub is_rewritten: bool,
    /// Another library implements the interfaces that stand alone.
    pub is_virtual: bool,
    /// It may name the modules of installed packages.
    pub has_packages: bool,
}

impl Scope {
    /// A unit cannot name itself.
    pub fn locate(&self, name: Symbol, from: &Path) -> Option<&Path> {
        self.layers.iter().filter_map(|names| names.get(&name)).map(PathBuf::as_path).find(|unit| *unit != from)
    }

    pub fn module_names(&self) -> impl Iterator<Item = Symbol> {
        self.layers.iter().flat_map(|names| names.keys().copied())
    }
}

/// Where the text of a unit comes from.
#[derive(Clone)]
pub enum Origin {
    /// The `.mli` and the `.ml`.
    Files([Option<PathBuf>; 2]),
    /// A `.mll` or a `.mly`.
    Description(PathBuf),
    /// It only gives access to these modules, as the one that dune writes for a library does.
    Aliases(Vec<Symbol>),
    /// A rule of the build makes this file, and has not run.
    Unbuilt(PathBuf),
}

/// What the command line would say.
#[derive(Default)]
pub struct Settings {
    pub include: Vec<PathBuf>,
    pub packages: Vec<String>,
    pub warnings: Vec<String>,
    /// The folders that the editor has open.
    pub roots: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Workspace {
    pub settings: Settings,
    pub disk: Disk,
    /// By their roots.
    projects: FxHashMap<PathBuf, Rc<dune::Project>>,
    /// By folder: the dune project around it, and the scope of the units that no stanza has.
    folders: FxHashMap<PathBuf, (Option<Rc<dune::Project>>, Rc<Scope>)>,
}

pub fn unit_of(file: &Path) -> PathBuf {
    file.with_extension("")
}

fn folder_of(unit: &Path) -> &Path {
    unit.parent().unwrap_or(Path::new("/"))
}

fn units_in(folder: &Path, disk: &mut Disk) -> Names {
    let sources = disk.list(folder).files.iter().map(|file| folder.join(file)).filter(|file| disk::is_source(file));
    sources.map(|file| (super::load::module_name(&file), unit_of(&file))).collect()
}

impl Workspace {
    fn folder(&mut self, folder: &Path) -> (Option<Rc<dune::Project>>, Rc<Scope>) {
        if let Some(known) = self.folders.get(folder) {
            return known.clone();
        }
        let (disk, Settings { include, packages, .. }) = (&mut self.disk, &self.settings);
        let project = super::project::dune::root(folder).map(|root| {
            self.projects.entry(root.into()).or_insert_with(|| Rc::new(dune::Project::read(root, disk))).clone()
        });
        let searched = [folder].into_iter().chain(include.iter().map(PathBuf::as_path));
        let layers = searched.map(|folder| Rc::new(units_in(folder, disk))).collect();
        let scope = Scope { layers, has_packages: !packages.is_empty(), ..Scope::default() };
        self.folders.entry(folder.into()).or_insert((project, Rc::new(scope))).clone()
    }

    pub fn scope(&mut self, unit: &Path) -> Rc<Scope> {
        let (project, plain) = self.folder(folder_of(unit));
        project.and_then(|project| project.scopes.get(unit).cloned()).unwrap_or(plain)
    }

    pub fn origin(&mut self, unit: &Path) -> Origin {
        if let Some(origin) = self.folder(folder_of(unit)).0.and_then(|project| project.origins.get(unit).cloned()) {
            return origin;
        }
        let mut file = |extension| Some(unit.with_added_extension(extension)).filter(|file| self.disk.has(file));
        match (file("mli"), file("ml"), file("mll").or_else(|| file("mly"))) {
            (_, None, Some(description)) => Origin::Description(description),
            (interface, implementation, _) => Origin::Files([interface, implementation]),
        }
    }

    /// The installed packages that the unit's project may use.
    pub fn packages(&mut self, unit: &Path) -> BTreeSet<String> {
        let (project, _) = self.folder(folder_of(unit));
        project.iter().flat_map(|project| &project.packages).chain(&self.settings.packages).cloned().collect()
    }

    /// The units that may be in one program with this one.
    pub fn neighbours(&mut self, unit: &Path) -> BTreeSet<PathBuf> {
        let (project, plain) = self.folder(folder_of(unit));
        let mut units: BTreeSet<PathBuf> = match project.filter(|project| project.scopes.contains_key(unit)) {
            Some(project) => project.scopes.keys().cloned().collect(),
            None => plain.layers.iter().flat_map(|names| names.values().cloned()).collect(),
        };
        // Any file can name those of an included folder.
        if self.settings.include.iter().any(|folder| folder == folder_of(unit)) {
            for folder in self.settings.roots.iter().flat_map(|root| self.disk.folders_under(root)).collect::<Vec<_>>()
            {
                units.extend(units_in(&folder, &mut self.disk).into_values());
            }
        }
        units
    }

    /// What has changed since it was read.
    pub fn poll(&mut self) -> Changes {
        let changes = self.disk.poll();
        if changes.moves_modules {
            self.projects.clear();
            self.folders.clear();
        }
        changes
    }
}

//! What each unit of a dune project can name, read from its `dune` files.
//!
//! dune itself is not run: it knows nothing of unsaved files, and would take the lock of the user's build.

use super::disk::Disk;
use super::{Names, Origin, Scope, unit_of, units_in};
use crate::driver::load::module_name;
use crate::driver::project::arguments::Arguments;
use crate::driver::project::dune::{build_folders, normal};
use crate::driver::project::sexp::{self, Sexp};
use crate::source::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// How deep `(include ...)` is followed.
const MOST_INCLUDES: usize = 8;

#[derive(Default)]
pub struct Project {
    pub scopes: FxHashMap<PathBuf, Rc<Scope>>,
    /// Of the units that are not simply the files at their paths.
    pub origins: FxHashMap<PathBuf, Origin>,
    /// The libraries that it uses and does not define.
    pub packages: BTreeSet<String>,
}

/// Modules that see each other: a folder's, with those of the folders that it includes.
#[derive(Clone, Default)]
struct Group {
    names: Names,
    /// Under `(include_subdirs qualified)`, each folder with the unit that stands for it.
    inner: Vec<(PathBuf, Group)>,
}

/// A library, or some executables.
struct Stanza {
    /// Those by which other stanzas ask for it.
    names: Vec<String>,
    libraries: Vec<String>,
    /// The virtual library whose modules it shares.
    implements: Option<String>,
    group: Group,
    /// The unit that is written for a library which has no main module of its own.
    wrapper: Option<PathBuf>,
    exports: Rc<Names>,
    scope: Scope,
}

struct Reader<'a> {
    root: &'a Path,
    disk: &'a mut Disk,
    project: Project,
    /// What `subdir` stanzas add to each `dune` file.
    additions: FxHashMap<PathBuf, Vec<Sexp>>,
}

fn field<'a>(stanza: &'a Sexp, name: &str) -> Option<&'a [Sexp]> {
    stanza.items().iter().find(|item| item.head() == Some(name)).map(|item| &item.items()[1..])
}

fn module_of(word: &str) -> Symbol {
    module_name(Path::new(word))
}

/// dune's language of sets. What it cannot work out, such as `(:include file)`, is taken for `:standard`.
fn select(items: &[Sexp], standard: &Names) -> BTreeSet<Symbol> {
    let mut chosen = BTreeSet::new();
    for (index, item) in items.iter().enumerate() {
        match item {
            Sexp::Atom(word) if word == "\\" => return &chosen - &select(&items[index + 1..], standard),
            Sexp::Atom(word) if word.starts_with([':', '%']) => chosen.extend(standard.keys()),
            Sexp::Atom(word) => _ = chosen.insert(module_of(word)),
            Sexp::List(inner) => chosen.extend(crate::source::deeper(|| select(inner, standard))),
        }
    }
    chosen
}

fn libraries(stanza: &Sexp) -> Vec<String> {
    let mut names = Vec::new();
    for item in field(stanza, "libraries").unwrap_or_default() {
        if item.head() != Some("select") {
            names.extend(item.atoms().filter(|word| *word != "re_export").map(String::from));
        }
    }
    names.extend(stanza.field("implements").map(String::from));
    names
}

/// The files of source that a stanza may write.
fn products(stanza: &Sexp) -> impl Iterator<Item = &str> {
    let rule = (stanza.head() == Some("rule")).then(|| stanza.atoms()).into_iter().flatten();
    let selected = stanza.parts().filter(|part| part.head() == Some("select")).filter_map(|part| part.atoms().nth(1));
    rule.chain(selected).filter(|word| (word.ends_with(".ml") || word.ends_with(".mli")) && is_module_file(word))
}

/// `foo.ml`, and not `foo.unix.ml` or `%{dep:foo.ml}`.
fn is_module_file(name: &str) -> bool {
    let is_plain = |stem: &str| stem.chars().all(|letter| letter.is_alphanumeric() || "_'".contains(letter));
    name.rsplit_once('.').is_some_and(|(stem, _)| stem.starts_with(char::is_alphabetic) && is_plain(stem))
}

impl Reader<'_> {
    fn stanzas(&mut self, file: &Path, depth: usize) -> Vec<Sexp> {
        let mut stanzas = self.additions.get(file).cloned().unwrap_or_default();
        let is_there = depth > 0 || self.disk.has(file);
        let text = (is_there && depth < MOST_INCLUDES).then(|| self.disk.read(file).ok()).flatten();
        for stanza in sexp::parse(&text.unwrap_or_default()) {
            if let (Some("subdir"), [_, Sexp::Atom(folder), inner @ ..]) = (stanza.head(), stanza.items()) {
                self.additions.insert(normal(&file.with_file_name(folder)).join("dune"), inner.to_vec());
            }
            let included = stanza.atoms().nth(1).filter(|_| stanza.head() == Some("include"));
            match included.map(|name| normal(&file.with_file_name(name))) {
                Some(included) => stanzas.extend(self.stanzas(&included, depth + 1)),
                None => stanzas.push(stanza),
            }
        }
        stanzas
    }

    /// The folder's counterparts in the builds of dune and of mlc.
    fn built(&self, folder: &Path) -> Vec<PathBuf> {
        let inside = folder.strip_prefix(self.root).unwrap_or(folder);
        build_folders(self.root).iter().map(|build| build.join(inside)).collect()
    }

    /// The units of one folder, with those that its rules make.
    fn units(&mut self, folder: &Path, stanzas: &[Sexp]) -> Names {
        let mut names = units_in(folder, self.disk);
        names.retain(|name, _| is_module_file(&format!("{name}.ml")));
        let built = self.built(folder);
        let mut made: BTreeSet<PathBuf> = stanzas.iter().flat_map(products).map(|name| folder.join(name)).collect();
        if stanzas.iter().any(|stanza| matches!(stanza.head(), Some("copy_files" | "copy_files#"))) {
            for build in &built {
                let files = self.disk.list(build).files.iter().filter_map(|name| name.to_str());
                made.extend(
                    files.filter(|name| is_module_file(name) && name.ends_with(".ml")).map(|name| folder.join(name)),
                );
            }
        }
        made.retain(|file| !self.disk.has(file));
        // The build's own lexer or parser has been made with the project's options.
        let generated = names.values().filter(|unit| self.is_built_since(unit, &built)).cloned().collect::<Vec<_>>();
        for unit in made.iter().map(|file| unit_of(file)).chain(generated) {
            let files = ["mli", "ml"].map(|extension| {
                let own = unit.with_added_extension(extension);
                let copies = built.iter().map(|build| build.join(own.file_name().unwrap_or_default()));
                [own.clone()].into_iter().chain(copies).find(|file| self.disk.has(file))
            });
            let implementation = unit.with_added_extension("ml");
            let is_described = ["mll", "mly"].iter().any(|kind| self.disk.has(&unit.with_added_extension(kind)));
            let origin = match files {
                [_, None] if is_described => continue,
                [_, None] if made.contains(&implementation) => Origin::Unbuilt(implementation.clone()),
                files => Origin::Files(files),
            };
            names.insert(module_name(&implementation), unit.clone());
            self.project.origins.insert(unit, origin);
        }
        names
    }

    fn is_built_since(&mut self, unit: &Path, built: &[PathBuf]) -> bool {
        let changed = |file: PathBuf| file.metadata().and_then(|about| about.modified()).ok();
        let description =
            ["mll", "mly"].iter().map(|kind| unit.with_added_extension(kind)).find(|file| self.disk.has(file));
        if let Some(description) = &description {
            self.disk.watch(description);
        }
        let name = unit.with_added_extension("ml").file_name().map(OsString::from).unwrap_or_default();
        description
            .and_then(changed)
            .is_some_and(|written| built.iter().any(|build| changed(build.join(&name)) >= Some(written)))
    }

    fn group(&mut self, folder: &Path, stanzas: &[Sexp], mode: Option<&str>) -> Group {
        let mut group = Group { names: self.units(folder, stanzas), inner: Vec::new() };
        let Some(mode @ ("unqualified" | "qualified")) = mode else { return group };
        for name in self.disk.list(folder).folders.clone() {
            let folder = folder.join(name);
            let stanzas = self.stanzas(&folder.join("dune"), 0);
            if stanzas.iter().any(|stanza| stanza.head() == Some("include_subdirs")) {
                continue;
            }
            let inner = self.group(&folder, &stanzas, Some(mode));
            if mode == "unqualified" {
                group.names.extend(inner.names);
            } else if !inner.names.is_empty() {
                let (name, wrapper) = (module_name(&folder), wrapper(&folder, module_name(&folder)));
                group.names.insert(name, inner.names.get(&name).unwrap_or(&wrapper).clone());
                group.inner.push((wrapper, inner));
            }
        }
        group
    }

    /// Gives each unit of the group its scope, which is `outer` with the group before it.
    fn assign(&mut self, group: &Group, wrapper: Option<&Path>, outer: &Scope) {
        let mut scope = outer.clone();
        scope.layers.insert(0, Rc::new(group.names.clone()));
        if let Some(wrapper) = wrapper.filter(|wrapper| !group.names.contains_key(&module_name(wrapper))) {
            let aliases = Scope { layers: scope.layers[..1].to_vec(), ..Scope::default() };
            self.project.origins.insert(wrapper.into(), Origin::Aliases(group.names.keys().copied().collect()));
            self.project.scopes.insert(wrapper.into(), Rc::new(aliases));
        }
        let scope = Rc::new(scope);
        for unit in group.names.values() {
            self.project.scopes.entry(unit.clone()).or_insert_with(|| scope.clone());
        }
        for (wrapper, inner) in
            group.inner.iter().filter(|(wrapper, _)| group.names.contains_key(&module_name(wrapper)))
        {
            self.assign(inner, Some(wrapper), &scope);
        }
    }
}

/// The path of a unit that has no file.
fn wrapper(folder: &Path, name: Symbol) -> PathBuf {
    folder.join(format!("{name}.aliases"))
}

impl Stanza {
    /// `inherited` are the flags that `env` stanzas give its folder.
    fn new(written: &Sexp, folder: &Path, mut group: Group, inherited: &[String]) -> Stanza {
        if let Some(items) = field(written, "modules") {
            let chosen = select(items, &group.names);
            group.names.retain(|name, _| chosen.contains(name));
        }
        let is_library = written.head() == Some("library");
        let name = written.field("name").next().filter(|_| is_library);
        let name = name.or_else(|| written.field("public_name").next().filter(|_| is_library)).map(module_of);
        let (mut exports, mut wrapper) = (group.names.clone(), None);
        if let Some(name) = name.filter(|_| written.field("wrapped").next() != Some("false")) {
            exports.retain(|_, _| written.field("wrapped").next() == Some("transition"));
            exports.insert(name, group.names.get(&name).unwrap_or(wrapper.insert(self::wrapper(folder, name))).clone());
        }
        let words = flags(written, inherited);
        let scope = Scope {
            flags: Arguments::parse(&words.iter().map(OsString::from).collect::<Vec<_>>()).flags,
            warnings: words.windows(2).filter(|pair| pair[0] == "-w").map(|pair| pair[1].clone()).collect(),
            is_preprocessed: written.field("preprocess").any(|word| matches!(word, "pps" | "staged_pps" | "action")),
            is_rewritten: written.field("preprocess").any(|word| word == "action"),
            is_virtual: field(written, "virtual_modules").is_some(),
            ..Scope::default()
        };
        let names = written.field("name").chain(written.field("public_name")).filter(|_| is_library);
        let (names, libraries) = (names.map(String::from).collect(), libraries(written));
        let implements = written.field("implements").next().map(String::from);
        Stanza { names, libraries, implements, group, wrapper, exports: Rc::new(exports), scope }
    }
}

/// The `flags` field of a stanza or of a profile, with `standard` in place of `:standard`.
fn flags(holder: &Sexp, standard: &[String]) -> Vec<String> {
    if field(holder, "flags").is_none() {
        return standard.to_vec();
    }
    let words = holder.field("flags").take_while(|word| *word != "\\");
    words.flat_map(|word| if word == ":standard" { standard.to_vec() } else { vec![word.into()] }).collect()
}

impl Project {
    pub fn read(root: &Path, disk: &mut Disk) -> Project {
        let mut reader = Reader { root, disk, project: Project::default(), additions: FxHashMap::default() };
        let (mut stanzas, mut pending) = (Vec::new(), vec![(root.to_path_buf(), Vec::new())]);
        while let Some((folder, mut inherited)) = pending.pop() {
            let written = reader.stanzas(&folder.join("dune"), 0);
            let headed = |head: &'static str| written.iter().filter(move |stanza| stanza.head() == Some(head));
            // `mlc build` builds in the release profile.
            let mut profiles = headed("env").flat_map(Sexp::items);
            if let Some(profile) = profiles.find(|profile| matches!(profile.head(), Some("release" | "_"))) {
                inherited = flags(profile, &inherited);
            }
            let compiled: Vec<_> =
                ["library", "executable", "executables", "test", "tests"].into_iter().flat_map(headed).collect();
            if !compiled.is_empty() {
                let group =
                    reader.group(&folder, &written, headed("include_subdirs").find_map(|stanza| stanza.atoms().nth(1)));
                stanzas.extend(compiled.iter().map(|stanza| Stanza::new(stanza, &folder, group.clone(), &inherited)));
            }
            let data: Vec<_> = headed("data_only_dirs").flat_map(Sexp::atoms).collect();
            let inner = reader.disk.list(&folder).folders.iter().filter(|name| data.iter().all(|word| name != word));
            pending.extend(inner.map(|name| (folder.join(name), inherited.clone())));
        }
        let by_name: FxHashMap<&str, &Stanza> =
            stanzas.iter().flat_map(|stanza| stanza.names.iter().map(move |name| (name.as_str(), stanza))).collect();
        for stanza in &stanzas {
            // A stanza also sees the libraries that its own use.
            let (mut scope, mut seen) = (stanza.scope.clone(), FxHashSet::default());
            let shared = stanza.implements.as_deref().and_then(|name| by_name.get(name));
            scope.layers.extend(shared.map(|library| Rc::new(library.group.names.clone())));
            let mut pending: Vec<_> = stanza.libraries.iter().rev().collect();
            while let Some(name) = pending.pop() {
                match by_name.get(name.as_str()) {
                    _ if !seen.insert(name) => {}
                    Some(library) => {
                        scope.layers.push(library.exports.clone());
                        pending.extend(&library.libraries);
                    }
                    None if matches!(name.as_str(), "stdlib" | "unix" | "str") => {}
                    None => {
                        scope.has_packages = true;
                        reader.project.packages.insert(name.clone());
                    }
                }
            }
            reader.assign(&stanza.group, stanza.wrapper.as_deref(), &scope);
        }
        reader.project
    }
}

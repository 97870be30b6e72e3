//! The units of one link, by name. OCaml's linker has made sure that a name stands for one unit.

use super::artefact::{Artefact, Header};
use super::installed::{self, Recovery};
use super::record::{self, Body};
use crate::diagnostic::Diagnostic;
use crate::driver::project::ocaml::{Ocaml, file_stem};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};

/// A unit of a `.cmx` or `.cmxa`.
pub struct Entry {
    pub header: Header,
    artefact: PathBuf,
    is_in_archive: bool,
    record: Option<record::Unit>,
}

pub struct Catalogue {
    pub ocaml: Ocaml,
    /// In the order of the link.
    pub entries: Vec<Entry>,
    positions: FxHashMap<String, usize>,
    /// Where to look for compiled interfaces and annotations. It grows as records name more.
    pub folders: Vec<PathBuf>,
    /// What the archives ask of the C linker.
    pub c_arguments: Vec<String>,
    recovery: Recovery,
}

/// The source of a unit.
pub struct Found {
    pub unit: record::Unit,
    /// The library that it belongs to.
    pub library: Option<String>,
    /// Why a part of it that is wanted is missing.
    pub lack: Option<Diagnostic>,
}

impl Catalogue {
    /// `files` are `.cmx` and `.cmxa` files, in the order of the link.
    pub fn new(ocaml: &Ocaml, files: &[PathBuf], folders: &[PathBuf]) -> Result<Catalogue, Diagnostic> {
        let mut catalogue = Catalogue {
            ocaml: ocaml.clone(),
            entries: Vec::new(),
            positions: FxHashMap::default(),
            folders: Vec::new(),
            c_arguments: Vec::new(),
            recovery: Recovery::default(),
        };
        for file in files.iter().filter(|file| !ocaml.is_own_archive(file)) {
            let Artefact { path, is_archive, headers, mut records, c_arguments } = Artefact::read(file)?;
            for header in headers {
                let record = records.iter().position(|unit| unit.name == header.name).map(|at| records.swap_remove(at));
                catalogue.positions.insert(header.name.clone(), catalogue.entries.len());
                catalogue.entries.push(Entry { header, artefact: path.clone(), is_in_archive: is_archive, record });
            }
            // A C library may need those of the archives before it, so it goes before them.
            catalogue.c_arguments.splice(..0, c_arguments);
            catalogue.add_folders(installed::folders_near(file));
        }
        catalogue.add_folders(folders.iter().cloned());
        Ok(catalogue)
    }

    fn add_folders(&mut self, folders: impl IntoIterator<Item = PathBuf>) {
        for folder in folders {
            if !self.folders.contains(&folder) && folder.is_dir() {
                self.folders.push(folder);
            }
        }
    }

    /// Keeps the units that OCaml's linker takes, and gives their names in order. From an archive it takes only those
    /// that something after them needs.
    pub fn select(&mut self, links_all: bool) -> Vec<String> {
        let (mut needed, mut taken) = (FxHashSet::default(), Vec::new());
        for (position, Entry { header, is_in_archive, .. }) in self.entries.iter().enumerate().rev() {
            if needed.remove(&header.name) || !is_in_archive || links_all || header.is_always_linked {
                needed.extend(header.requires.iter().filter(|other| **other != header.name));
                self.positions.insert(header.name.clone(), position);
                taken.push(header.name.clone());
            }
        }
        taken.reverse();
        taken
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// Whether the name is that of a unit of OCaml's own libraries, of which mlc has its own.
    pub fn is_ocaml_unit(&self, name: &str) -> bool {
        self.position(name).is_none() && self.ocaml.has_unit(name)
    }

    fn files(&self, name: &str, extension: &str) -> Vec<PathBuf> {
        let names = [format!("{}.{extension}", file_stem(name)), format!("{name}.{extension}")];
        let candidates = self.folders.iter().flat_map(|folder| names.iter().map(|name| folder.join(name)));
        candidates.filter(|path| path.is_file()).collect()
    }

    /// The unit's file of this kind, which has the digest if one is given.
    fn artefact(&self, name: &str, extension: &str, digest: Option<&[u8]>) -> Result<Option<Artefact>, Diagnostic> {
        for file in self.files(name, extension) {
            let artefact = Artefact::read(&file)?;
            if artefact.headers.iter().any(|own| own.name == name && digest.is_none_or(|digest| own.digest == digest)) {
                return Ok(Some(artefact));
            }
        }
        Ok(None)
    }

    /// `digest` is that of the unit's interface. Unless `wants_code`, only as much is found as gives its signature.
    pub fn find(&mut self, name: &str, digest: Option<&[u8]>, wants_code: bool) -> Result<Option<Found>, Diagnostic> {
        let entry = self.position(name).map(|position| &self.entries[position]);
        let library = entry.filter(|entry| entry.is_in_archive).map(|entry| installed::library_name(&entry.artefact));
        let mut recorded = entry.and_then(|entry| entry.record.clone());
        // `ocamlmklib` makes its archive without the stand-in, from units that have records.
        if let (None, Some(entry)) = (&recorded, entry) {
            recorded = self.artefact(name, "cmx", Some(&entry.header.digest))?.and_then(|mut unit| unit.records.pop());
        }
        let mut found = match recorded {
            Some(unit) => Found { unit, library, lack: None },
            None => {
                let mut interface = self.artefact(name, "cmi", digest)?;
                let wants_code = wants_code && entry.is_some();
                let Some(home) = entry.map(|entry| &entry.artefact).or(interface.as_ref().map(|found| &found.path))
                else {
                    return Ok(None);
                };
                let home = home.clone();
                match interface.as_mut().and_then(|interface| interface.records.pop()).filter(|_| !wants_code) {
                    Some(unit) => Found { unit, library, lack: None },
                    None => {
                        let clues = installed::Clues {
                            name,
                            home: &home,
                            interface: interface.as_ref(),
                            code: entry.map(|entry| &entry.header),
                            wants_code,
                        };
                        self.recovery.recover(&self.ocaml, &clues)?
                    }
                }
            }
        };
        if !wants_code && found.unit.interface.is_some() {
            found.unit.body = None;
        }
        self.learn_folders(&found.unit);
        Ok(Some(found))
    }

    fn learn_folders(&mut self, unit: &record::Unit) {
        self.add_folders(unit.interface.iter().flat_map(|source| source.folders.clone()));
        match &unit.body {
            Some(Body::Source(source)) => self.add_folders(source.folders.clone()),
            Some(Body::Pack(members)) => {
                for member in members {
                    self.learn_folders(member);
                }
            }
            None => {}
        }
    }

    /// The C archive that `-lNAME` means, if it is one that came with the units.
    pub fn c_archive(&self, name: &str) -> Option<PathBuf> {
        let folders = self.folders.iter().map(PathBuf::as_path).chain([Path::new("."), &self.ocaml.library]);
        folders.map(|folder| folder.join(format!("lib{name}.a"))).find(|path| path.is_file())
    }
}

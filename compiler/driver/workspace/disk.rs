//! Files and folders, with an editor's unsaved text laid over them. It remembers what it has read, to notice a change.

use crate::source;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// Differs after a file or a folder has changed. `None` if it is not there.
type Stamp = Option<(u64, u64, i64, i64)>;

/// What matters of a folder: its sources, dune's files, and the folders that dune would enter.
#[derive(Default, PartialEq)]
pub struct Listing {
    pub files: BTreeSet<OsString>,
    pub folders: BTreeSet<OsString>,
}

#[derive(Default)]
pub struct Changes {
    /// Sources with a new text.
    pub files: Vec<PathBuf>,
    /// A name may now mean another unit.
    pub moves_modules: bool,
}

#[derive(Default)]
pub struct Disk {
    unsaved: FxHashMap<PathBuf, String>,
    stamps: FxHashMap<PathBuf, Stamp>,
    /// The stamp is `None` if the folder is to be listed again in any case.
    listings: FxHashMap<PathBuf, (Option<Stamp>, Listing)>,
}

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|about| (about.ino(), about.size(), about.ctime(), about.ctime_nsec()))
}

pub fn is_source(file: &Path) -> bool {
    file.extension().is_some_and(|extension| ["ml", "mli", "mll", "mly"].iter().any(|known| extension == *known))
}

fn listing(folder: &Path, unsaved: &FxHashMap<PathBuf, String>) -> Listing {
    let mut listing = Listing::default();
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let (name, path) = (entry.file_name(), entry.path());
        match name.as_encoded_bytes() {
            [b'.', ..] => {}
            _ if entry.file_type().is_ok_and(|kind| kind.is_dir()) => {
                listing.folders.extend((!name.as_encoded_bytes().starts_with(b"_")).then_some(name));
            }
            b"dune" | b"dune-project" | b"dune-workspace" => _ = listing.files.insert(name),
            _ => listing.files.extend((is_source(&path) && path.is_file()).then_some(name)),
        }
    }
    let open = unsaved.keys().filter(|file| file.parent() == Some(folder));
    listing.files.extend(open.filter_map(|file| file.file_name()).map(OsString::from));
    listing
}

impl Disk {
    pub fn unsaved(&self, file: &Path) -> Option<&str> {
        self.unsaved.get(file).map(String::as_str)
    }

    /// With `None`, the file is again what the disk has. Gives the text that was there.
    pub fn set_unsaved(&mut self, file: &Path, text: Option<String>) -> Option<String> {
        let is_open = text.is_some();
        let old = match text {
            Some(text) => self.unsaved.insert(file.into(), text),
            None => self.unsaved.remove(file),
        };
        if is_open != old.is_some() {
            self.stamps.remove(file);
            self.suspect(file);
        }
        old
    }

    /// Has the next poll look at the file and its folder, whatever their stamps.
    pub fn suspect(&mut self, file: &Path) {
        if let Some((stamp, _)) = file.parent().and_then(|folder| self.listings.get_mut(folder)) {
            *stamp = None;
        }
        if let Some(stamp) = self.stamps.get_mut(file) {
            *stamp = Some(Default::default());
        }
    }

    /// An offset in unsaved text is the same in what this gives.
    pub fn read(&mut self, file: &Path) -> Result<Vec<u8>, String> {
        if let Some(text) = self.unsaved.get(file) {
            return Ok(text.strip_prefix('\u{feff}').map_or_else(|| text.clone(), |rest| format!("   {rest}")).into());
        }
        self.watch(file);
        Ok(source::decode(std::fs::read(file).map_err(crate::driver::reason)?)?)
    }

    pub fn watch(&mut self, file: &Path) {
        self.stamps.insert(file.into(), stamp(file));
    }

    pub fn list(&mut self, folder: &Path) -> &Listing {
        let read = || (Some(stamp(folder)), listing(folder, &self.unsaved));
        &self.listings.entry(folder.into()).or_insert_with(read).1
    }

    pub fn has(&mut self, file: &Path) -> bool {
        file.parent().zip(file.file_name()).is_some_and(|(folder, name)| self.list(folder).files.contains(name))
    }

    /// The folder itself, and then those under it.
    pub fn folders_under(&mut self, root: &Path) -> Vec<PathBuf> {
        let (mut folders, mut pending) = (Vec::new(), vec![root.to_path_buf()]);
        while let Some(folder) = pending.pop() {
            pending.extend(self.list(&folder).folders.iter().rev().map(|name| folder.join(name)));
            folders.push(folder);
        }
        folders
    }

    pub fn poll(&mut self) -> Changes {
        let mut changes = Changes::default();
        for (folder, (known, old)) in &mut self.listings {
            let now = Some(stamp(folder));
            if std::mem::replace(known, now) != now {
                let new = listing(folder, &self.unsaved);
                changes.moves_modules |= new != *old;
                *old = new;
            }
        }
        for (file, _) in self.stamps.extract_if(|file, known| stamp(file) != *known) {
            changes.moves_modules |= file.extension().is_none_or(|extension| extension != "ml" && extension != "mli");
            changes.files.push(file);
        }
        changes
    }
}

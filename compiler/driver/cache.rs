//! mlc's cache folder, and the objects that are kept there from one build to the next.
//!
//! An object's file is named for the hash of all that went into it, and holds a checksum and then the object. It is
//! written under another name and renamed, so it is never seen half made. The cache only saves time, so every failure
//! to read or write it counts as a miss.

use super::io_error;
use crate::codegen;
use crate::diagnostic::Diagnostic;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;
use std::{env, fs};

/// The name changes when the form of an entry does.
const OBJECTS: &str = "objects-1";
const SIZE_VARIABLE: &str = "MLC_CACHE_SIZE";
const USUAL_SIZE: u64 = 512 << 20;

pub fn folder() -> Option<PathBuf> {
    let setting = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(setting("XDG_CACHE_HOME").or_else(|| Some(setting("HOME")?.join(".cache")))?.join("mlc"))
}

/// Removes the objects and the runtimes. The scripts of `mlc build` stay, since a build may be running them.
pub fn clear() -> Result<(), Diagnostic> {
    let entries = folder().and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten().flatten();
    for entry in entries {
        let name = entry.file_name();
        if ["objects-", "runtime-", "partial-"].iter().any(|kind| name.to_string_lossy().starts_with(kind)) {
            match fs::remove_dir_all(entry.path()).or_else(|error| fs::remove_file(entry.path()).or(Err(error))) {
                // A build that is running may remove an entry, or add one.
                Err(error) if ![ErrorKind::NotFound, ErrorKind::DirectoryNotEmpty].contains(&error.kind()) => {
                    return Err(io_error("remove", &entry.path(), error));
                }
                _ => {}
            }
        }
    }
    Ok(())
}

fn size_limit() -> Result<u64, Diagnostic> {
    let Some(text) = env::var_os(SIZE_VARIABLE).filter(|text| !text.is_empty()) else { return Ok(USUAL_SIZE) };
    let text = text.to_string_lossy().to_ascii_uppercase();
    let units = [("K", 10), ("M", 20), ("G", 30), ("", 0)];
    let size = |&(unit, bits): &(&str, u32)| text.strip_suffix(unit)?.parse::<u64>().ok()?.checked_mul(1 << bits);
    let error = || Diagnostic::error(format!("{SIZE_VARIABLE} must be a size such as 200M or 4G, or 0"));
    units.iter().find_map(size).ok_or_else(error)
}

pub struct Objects {
    folder: PathBuf,
    limit: u64,
    has_grown: AtomicBool,
}

fn checksum(key: &blake3::Hash, object: &[u8]) -> blake3::Hash {
    blake3::keyed_hash(key.as_bytes(), object)
}

impl Objects {
    /// None if there is to be no cache.
    pub fn open() -> Result<Option<Objects>, Diagnostic> {
        let limit = size_limit()?;
        let objects = |folder: PathBuf| Objects { folder: folder.join(OBJECTS), limit, has_grown: false.into() };
        Ok(folder().filter(|_| limit > 0).map(objects))
    }

    fn path(&self, key: &blake3::Hash) -> PathBuf {
        self.folder.join(key.to_hex().as_str())
    }

    fn write(&self, key: &blake3::Hash, object: &[u8]) -> std::io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        file.write_all(&[checksum(key, object).as_bytes(), object].concat())?;
        file.persist(self.path(key))?;
        Ok(())
    }

    /// Past the limit, removes what has gone unused for longest.
    pub fn trim(&self) {
        if !self.has_grown.load(Ordering::Relaxed) {
            return;
        }
        let describe = |entry: fs::DirEntry| {
            let facts = entry.metadata().ok()?;
            Some((facts.modified().ok()?, facts.len(), entry.path()))
        };
        let mut files: Vec<_> =
            fs::read_dir(&self.folder).into_iter().flatten().flatten().filter_map(describe).collect();
        files.sort_unstable();
        let mut kept = 0;
        for (_, bytes, path) in files.iter().rev() {
            if kept + bytes > self.limit {
                let _ = fs::remove_file(path);
            } else {
                kept += bytes;
            }
        }
    }
}

fn mark_as_used(path: &Path) -> std::io::Result<()> {
    fs::File::open(path)?.set_modified(SystemTime::now())
}

impl codegen::Cache for Objects {
    fn find(&self, key: &blake3::Hash) -> Option<Vec<u8>> {
        let contents = fs::read(self.path(key)).ok()?;
        let (sum, object) = contents.split_at_checked(blake3::OUT_LEN)?;
        let _ = mark_as_used(&self.path(key));
        (checksum(key, object) == *sum).then(|| object.to_vec())
    }

    fn keep(&self, key: &blake3::Hash, object: &[u8]) {
        self.has_grown.fetch_or(self.write(key, object).is_ok(), Ordering::Relaxed);
    }
}

//! The runtime for a toolchain. The host's is built in; any other is compiled on first use and cached.
//!
//! A cache entry is a folder named for the hash of everything that went into it. It is filled under another name and
//! then renamed, so it is never seen half made. It holds a checksum of its objects, and is replaced when they do not match.

use super::embedded::{RUNTIME_ARCHIVE, RUNTIME_FLAGS, RUNTIME_SOURCES, THREADED_RUNTIME_ARCHIVE};
use super::toolchain::{LLD, Toolchain};
use super::{cache, io_error};
use crate::diagnostic::Diagnostic;
use crate::source::stable_hash;
use std::fs;
use std::path::{Path, PathBuf};

/// Changes when the form of an entry does.
const CACHE_VERSION: u32 = 2;
const CHECKSUM: &str = "checksum";

pub fn write(path: PathBuf, bytes: &[u8]) -> Result<PathBuf, Diagnostic> {
    fs::write(&path, bytes).map_err(|error| io_error("write", &path, error))?;
    Ok(path)
}

fn c_files() -> impl Iterator<Item = &'static str> {
    RUNTIME_SOURCES.iter().map(|(name, _)| *name).filter(|name| name.ends_with(".c"))
}

fn object_in(folder: &Path, source: &str) -> PathBuf {
    folder.join(source.replace('/', "-")).with_extension("o")
}

fn objects_in(folder: &Path) -> Vec<PathBuf> {
    c_files().map(|name| object_in(folder, name)).collect()
}

/// What to link with. The files are put in `scratch`.
pub fn link_arguments(toolchain: &Toolchain, threads: bool, scratch: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let objects = objects(toolchain, threads, scratch)?;
    if !toolchain.link_flags.contains(&LLD) {
        return Ok(objects);
    }
    // As from an archive, an object that is not needed then brings in nothing of a static C library.
    Ok([vec!["-Wl,--start-lib".into()], objects, vec!["-Wl,--end-lib".into()]].concat())
}

fn objects(toolchain: &Toolchain, threads: bool, scratch: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    if toolchain.is_default {
        let archive = if threads { THREADED_RUNTIME_ARCHIVE } else { RUNTIME_ARCHIVE };
        return Ok(vec![write(scratch.join("libruntime.a"), archive)?]);
    }
    let key = stable_hash((CACHE_VERSION, toolchain.identity()?, threads, RUNTIME_FLAGS, RUNTIME_SOURCES));
    let entry = cache::folder().map(|cache| cache.join(format!("runtime-{key:016x}")));
    if let Some(cached) = entry.as_deref().and_then(load) {
        // Copies, since another build may be about to replace the entry.
        return objects_in(scratch).into_iter().zip(cached).map(|(path, object)| write(path, &object)).collect();
    }
    let built = compile(toolchain, threads, &scratch.join("runtime"))?;
    // The cache only saves time, so it may be missing, read-only or already filled by another build.
    let _ = entry.map(|entry| store(&built, &entry));
    Ok(built)
}

/// Writes the runtime's sources, and OCaml's headers under `include`, into a folder.
pub fn unpack(folder: &Path) -> Result<&Path, Diagnostic> {
    for (name, text) in RUNTIME_SOURCES {
        let path = folder.join(name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|error| io_error("make", parent, error))?;
        write(path, text)?;
    }
    Ok(folder)
}

fn compile(toolchain: &Toolchain, threads: bool, folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    unpack(folder)?;
    let sources: Vec<&str> = c_files().collect();
    let compile_one = |source: &&str| {
        let mut command = toolchain.command();
        command
            .args(RUNTIME_FLAGS.lines())
            .args(&toolchain.runtime_flags)
            .args(threads.then_some("-DMLC_THREADS"))
            .arg(format!("-ffile-prefix-map={}=runtime-c", folder.display()));
        match toolchain.run(command.arg("-c").arg(folder.join(source)).arg("-o").arg(object_in(folder, source)))? {
            (true, _) => Ok(()),
            (false, said) => {
                Err(Diagnostic::error("the C compiler cannot compile mlc's runtime").note(said.trim_end()))
            }
        }
    };
    let share = sources.len().div_ceil(std::thread::available_parallelism().map_or(1, usize::from));
    std::thread::scope(|scope| {
        let workers: Vec<_> =
            sources.chunks(share).map(|own| scope.spawn(|| own.iter().try_for_each(compile_one))).collect();
        workers
            .into_iter()
            .try_for_each(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })?;
    Ok(objects_in(folder))
}

fn read_all(paths: &[PathBuf]) -> std::io::Result<Vec<Vec<u8>>> {
    paths.iter().map(fs::read).collect()
}

fn checksum(objects: &[Vec<u8>]) -> String {
    format!("{:016x}\n", stable_hash(objects))
}

/// The objects of an entry that is there and undamaged.
fn load(entry: &Path) -> Option<Vec<Vec<u8>>> {
    let objects = read_all(&objects_in(entry)).ok()?;
    (fs::read_to_string(entry.join(CHECKSUM)).ok()? == checksum(&objects)).then_some(objects)
}

fn store(paths: &[PathBuf], entry: &Path) -> std::io::Result<()> {
    let (cache, objects) = (entry.parent().unwrap_or(entry), read_all(paths)?);
    fs::create_dir_all(cache)?;
    let staging = tempfile::Builder::new().prefix("partial-").tempdir_in(cache)?;
    for (path, object) in objects_in(staging.path()).iter().zip(&objects) {
        fs::write(path, object)?;
    }
    fs::write(staging.path().join(CHECKSUM), checksum(&objects))?;
    if load(entry).is_none() {
        let _ = fs::remove_dir_all(entry).or_else(|_| fs::remove_file(entry));
    }
    fs::rename(staging.path(), entry)
}

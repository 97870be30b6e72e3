//! The runtime for a toolchain. The host's is built in; any other is compiled on first use and cached.
//!
//! A cache entry is a folder named for the hash of everything that went into it. It is filled under another name and
//! then renamed, so it is never seen half made.

use super::embedded::{RUNTIME_ARCHIVE, RUNTIME_FLAGS, RUNTIME_SOURCES};
use super::io_error;
use super::toolchain::Toolchain;
use crate::diagnostic::Diagnostic;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

pub fn write(path: PathBuf, bytes: &[u8]) -> Result<PathBuf, Diagnostic> {
    fs::write(&path, bytes).map_err(|error| io_error("write", &path, error))?;
    Ok(path)
}

fn cache_folder() -> Option<PathBuf> {
    let setting = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(setting("XDG_CACHE_HOME").or_else(|| Some(setting("HOME")?.join(".cache")))?.join("mlc"))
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

/// The files to link with. Those that are not cached are put in `scratch`.
pub fn objects(toolchain: &Toolchain, scratch: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    if toolchain.is_default {
        return Ok(vec![write(scratch.join("libruntime.a"), RUNTIME_ARCHIVE)?]);
    }
    let mut hasher = DefaultHasher::new();
    (toolchain.identity()?, RUNTIME_FLAGS, RUNTIME_SOURCES).hash(&mut hasher);
    let entry = cache_folder().map(|cache| cache.join(format!("runtime-{:016x}", hasher.finish())));
    let is_whole =
        |objects: &Vec<PathBuf>| objects.iter().all(|object| fs::metadata(object).is_ok_and(|about| about.len() > 0));
    if let Some(cached) = entry.as_deref().map(objects_in).filter(is_whole) {
        return Ok(cached);
    }
    let built = compile(toolchain, &scratch.join("runtime"))?;
    // The cache only saves time, so it may be missing, read-only or already filled by another build.
    let _ = entry.map(|entry| store(&built, &entry));
    Ok(built)
}

fn compile(toolchain: &Toolchain, folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    for (name, text) in RUNTIME_SOURCES {
        let path = folder.join(name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|error| io_error("make", parent, error))?;
        write(path, text)?;
    }
    let sources: Vec<&str> = c_files().collect();
    let compile_one = |source: &&str| {
        let mut command = toolchain.command();
        command.args(RUNTIME_FLAGS.lines()).arg(format!("-ffile-prefix-map={}=runtime-c", folder.display()));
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

fn store(objects: &[PathBuf], entry: &Path) -> std::io::Result<()> {
    let cache = entry.parent().unwrap_or(entry);
    fs::create_dir_all(cache)?;
    let staging = tempfile::Builder::new().prefix("partial-").tempdir_in(cache)?;
    for (object, copy) in objects.iter().zip(objects_in(staging.path())) {
        fs::copy(object, &copy)?;
        fs::File::open(copy)?.sync_all()?;
    }
    fs::rename(staging.path(), entry)
}

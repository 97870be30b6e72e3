//! What the binary carries: the library's sources and the runtime.

/// Each file of `runtime-c/`, by its path there.
pub const RUNTIME_SOURCES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/runtime.rs"));

pub const RUNTIME_FLAGS: &str = include_str!("../../runtime-c/compile_flags.txt");

/// The runtime, built for the host.
pub const RUNTIME_ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/libruntime.a"));

/// The same, with `MLC_THREADS` defined.
pub const THREADED_RUNTIME_ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/threads/libruntime.a"));

#[cfg(not(debug_assertions))]
const LIBRARY: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// A file of `stdlib/`.
#[cfg(not(debug_assertions))]
pub fn library_file(name: &str) -> Option<Vec<u8>> {
    LIBRARY.iter().find(|(known, _)| *known == name).map(|(_, text)| text.to_vec())
}

#[cfg(not(debug_assertions))]
pub fn library_file_names() -> Vec<String> {
    LIBRARY.iter().map(|(name, _)| name.to_string()).collect()
}

#[cfg(debug_assertions)]
pub fn library_file_names() -> Vec<String> {
    let entries = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/stdlib")).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect()
}

/// A file of `stdlib/`.
#[cfg(debug_assertions)]
pub fn library_file(name: &str) -> Option<Vec<u8>> {
    std::fs::read(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("stdlib").join(name)).ok()
}

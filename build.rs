//! Builds the C runtime for the host, with threads and without, embeds its sources and the library in the binary, and
//! derives the compiler's copy of its layout.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The sources in a folder and below it.
fn files(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut all = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            all.extend(files(&path)?);
        } else if path.extension().is_some_and(|kind| ["c", "h", "ml", "mli"].iter().any(|known| kind == *known)) {
            all.push(path);
        }
    }
    all.sort();
    Ok(all)
}

/// Rust source for a slice of each source's path within `folder`, and its contents.
fn table(folder: &Path) -> Result<String, Box<dyn Error>> {
    let mut rows = String::new();
    for path in files(folder)? {
        rows += &format!("({:?}, include_bytes!({path:?})),\n", path.strip_prefix(folder)?);
    }
    Ok(format!("&[\n{rows}]"))
}

/// Rust source for a constant from each `#define MLC_NAME expression`.
fn constants(header: &str) -> String {
    let definitions = header.lines().filter_map(|line| line.strip_prefix("#define MLC_")?.split_once(' '));
    definitions.map(|(name, value)| format!("pub const {name}: i64 = {};\n", value.replace("MLC_", ""))).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);

    println!("cargo::rerun-if-changed=runtime-c");
    let runtime = root.join("runtime-c");
    fs::write(out.join("runtime.rs"), table(&runtime)?)?;
    fs::write(out.join("layout.rs"), constants(&fs::read_to_string(runtime.join("layout.h"))?))?;
    let mut build = cc::Build::new();
    build
        .files(files(&runtime)?.iter().filter(|path| path.extension().is_some_and(|kind| kind == "c")))
        .flags(fs::read_to_string(runtime.join("compile_flags.txt"))?.lines())
        .debug(false)
        .warnings_into_errors(true)
        .cargo_metadata(false);
    build.try_compile("runtime")?;
    build.define("MLC_THREADS", None).out_dir(out.join("threads")).try_compile("runtime")?;

    // A debug build reads the library from the checkout, so that an edit to it needs no rebuild.
    if env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none() {
        println!("cargo::rerun-if-changed=stdlib");
        fs::write(out.join("library.rs"), table(&root.join("stdlib"))?)?;
    }
    Ok(())
}

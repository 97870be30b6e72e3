//! Builds the C runtime for the host, and embeds its sources and the library in the binary.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn files(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut all = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    all.retain(|path| path.extension().is_some_and(|kind| ["c", "h", "ml", "mli"].iter().any(|known| kind == *known)));
    all.sort();
    Ok(all)
}

/// Rust source for a slice of each file's name and contents.
fn table(paths: &[PathBuf]) -> String {
    let row = |path: &PathBuf| format!("({:?}, include_bytes!({path:?})),\n", path.file_name().unwrap_or_default());
    format!("&[\n{}]", paths.iter().map(row).collect::<String>())
}

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);

    println!("cargo::rerun-if-changed=runtime-c");
    let runtime = files(&root.join("runtime-c"))?;
    fs::write(out.join("runtime.rs"), table(&runtime))?;
    cc::Build::new()
        .files(runtime.iter().filter(|path| path.extension().is_some_and(|kind| kind == "c")))
        .flags(fs::read_to_string(root.join("runtime-c/compile_flags.txt"))?.lines())
        .debug(false)
        .warnings_into_errors(true)
        .cargo_metadata(false)
        .try_compile("runtime")?;

    // A debug build reads the library from the checkout, so that an edit to it needs no rebuild.
    if env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none() {
        println!("cargo::rerun-if-changed=stdlib");
        fs::write(out.join("library.rs"), table(&files(&root.join("stdlib"))?))?;
    }
    Ok(())
}

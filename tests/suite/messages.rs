//! Snapshots of diagnostics: `NAME.stderr` is what `mlc check NAME.ml` writes. `MLC_BLESS=1` records them afresh.
//!
//! `NAME.ocamlopt`, where there is one, is what OCaml 5.3 says of the same mistake, kept for comparison.

use crate::support::*;
use std::fs;

#[test]
fn match_their_snapshots() {
    let folder = root().join("tests/messages");
    check_all(entries(&folder).into_iter().filter(|path| has_extension(path, "ml")).collect(), |source| {
        let name = source.file_name().expect("a file");
        let output =
            command(MLC).current_dir(&folder).arg("check").arg(name).output().map_err(|error| error.to_string())?;
        let (snapshot, said) = (source.with_extension("stderr"), String::from_utf8_lossy(&output.stderr));
        if std::env::var_os("MLC_BLESS").is_some() {
            fs::write(&snapshot, &output.stderr).map_err(|error| error.to_string())?;
        }
        let status = i32::from(said.lines().any(|line| line.starts_with("error")));
        let is_right =
            fs::read(snapshot).is_ok_and(|wanted| wanted == output.stderr) && output.status.code() == Some(status);
        if is_right {
            Ok(())
        } else {
            Err(format!("{} ended with {} and said:\n{said}", source.display(), output.status))
        }
    });
}

//! The scripts that have the compilers' names, and the environment that leads a build to them.
//!
//! dune builds again when a compiler's path or bytes change, and not when a variable does. So a script holds all that
//! decides its results, and its folder is named for that.

use super::{Role, Settings};
use crate::diagnostic::Diagnostic;
use crate::driver::target::Target;
use crate::driver::{cache, io_error, tools};
use crate::source::stable_hash;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const COMPILERS: [(&str, Role); 6] = [
    ("ocamlopt", Role::Ocamlopt),
    ("ocamlopt.opt", Role::Ocamlopt),
    ("ocamlopt.byte", Role::Ocamlopt),
    ("ocamlc", Role::Ocamlc),
    ("ocamlc.opt", Role::Ocamlc),
    ("ocamlc.byte", Role::Ocamlc),
];

/// OCaml's other tools. dune, and some scripts of builds, look for them only in the folder of `ocamlc`.
const COMPANIONS: &str = "ocaml ocamlcmt ocamlcp ocamldep ocamldoc ocamllex ocamlmklib ocamlmktop ocamlobjinfo \
    ocamloptp ocamlprof ocamlrun ocamlyacc";

pub const TRIPWIRE: &str = "mlc-tripwire";

/// Holds the user's own `OCAMLPARAM`, which each script puts back.
const USERS_PARAMETERS: &str = "MLC_OCAMLPARAM";

fn quoted(word: &OsStr) -> Vec<u8> {
    let pieces: Vec<&[u8]> = word.as_bytes().split(|&byte| byte == b'\'').collect();
    [b"'", &pieces.join(&b"'\\''"[..])[..], b"'"].concat()
}

/// A command as shell text.
pub fn shell_text<'a>(words: impl IntoIterator<Item = &'a OsStr>) -> OsString {
    OsStr::from_bytes(&words.into_iter().map(quoted).collect::<Vec<_>>().join(&b' ')).into()
}

fn script(command: &Command) -> Vec<u8> {
    let mlc = fs::metadata(command.get_program()).ok().map(|about| (about.len(), about.modified().ok()));
    let head = format!(
        "#!/bin/sh\n# {:016x}\n\
         if [ -n \"${USERS_PARAMETERS}\" ]; then OCAMLPARAM=${USERS_PARAMETERS}; else unset OCAMLPARAM; fi\nexec ",
        stable_hash((mlc, std::env::var_os("MLC_CC")))
    );
    [
        head.as_bytes(),
        shell_text([command.get_program()].into_iter().chain(command.get_args())).as_bytes(),
        b" \"$@\"\n",
    ]
    .concat()
}

fn scripts(settings: &Settings, target: &Target) -> Result<Vec<(String, Vec<u8>)>, Diagnostic> {
    let c_compilers = [settings.ocaml.c_compiler.as_str(), "cc", "gcc"].map(|name| (name, Role::CCompiler));
    let prefixed_archiver = format!("{}ar", settings.ocaml.c_compiler.trim_end_matches("gcc"));
    let archivers = ["ar", &prefixed_archiver].map(|name| (name, Role::Archiver));
    let mut scripts = vec![(tools::STAND_IN_MARK.to_string(), Vec::new())];
    for (name, role) in
        COMPILERS.into_iter().chain(archivers).chain(c_compilers.into_iter().filter(|_| !target.is_host))
    {
        if let Some(real) = tools::find(name).filter(|_| !name.contains('/')) {
            scripts.push((name.into(), script(&super::command(settings, role, &real)?)));
        }
    }
    for name in COMPANIONS.split(' ') {
        scripts.extend(tools::find(name).map(|real| (name.into(), script(&Command::new(real)))));
    }
    scripts.push((TRIPWIRE.into(), script(&super::command(settings, Role::Tripwire, &settings.ocaml.ocamlopt)?)));
    Ok(scripts)
}

/// Each script is put in place whole, and only if it is not there, so that builds can share the folder.
fn fill(folder: &Path, scripts: &[(String, Vec<u8>)]) -> std::io::Result<()> {
    std::env::join_paths([folder]).map_err(std::io::Error::other)?;
    for (name, text) in scripts.iter().filter(|(name, text)| fs::read(folder.join(name)).ok().as_ref() != Some(text)) {
        fs::create_dir_all(folder)?;
        let partial = tempfile::Builder::new().prefix("partial-").tempfile_in(folder)?.into_temp_path();
        fs::write(&partial, text)?;
        fs::set_permissions(&partial, fs::Permissions::from_mode(0o755))?;
        partial.persist(folder.join(name))?;
    }
    Ok(())
}

/// Gives the folder of the scripts: one in `home` or in the cache, or else one in `scratch`.
pub fn install(
    settings: &Settings,
    target: &Target,
    home: Option<&Path>,
    scratch: &Path,
) -> Result<PathBuf, Diagnostic> {
    let scripts = scripts(settings, target)?;
    let name = format!("stand-ins-{:016x}", stable_hash(&scripts));
    let lasting = home.map(|home| home.join("stand-ins")).or_else(|| Some(cache::folder()?.join(&name)));
    if let Some(folder) = lasting.filter(|folder| fill(folder, &scripts).is_ok()) {
        return Ok(folder);
    }
    let folder = scratch.join(name);
    fill(&folder, &scripts).map_err(|error| io_error("write in", &folder, error))?;
    Ok(folder)
}

/// Makes the command and all that it starts find the scripts of `folder`.
///
/// opam puts its own compiler first on `PATH`, and a makefile may name one by its full path. Such a compiler is told by
/// `OCAMLPARAM` to write `.cmt` files and to link with the tripwire, which is found on `PATH`.
pub fn direct<'a>(command: &'a mut Command, folder: &Path) -> &'a mut Command {
    let path = std::env::join_paths([folder.into()].into_iter().chain(tools::real_folders())).unwrap_or_default();
    let own = std::env::var(USERS_PARAMETERS).or_else(|_| std::env::var("OCAMLPARAM")).unwrap_or_default();
    let separator = own.chars().next().filter(|first| ":|; ".contains(*first)).unwrap_or(',');
    let rest = Some(own.trim_start_matches(separator)).filter(|rest| !rest.is_empty()).unwrap_or("_");
    let parameters = format!("{separator}cc={TRIPWIRE}{separator}bin-annot=1{separator}{rest}");
    command.env("PATH", path).env(USERS_PARAMETERS, &own).env("OCAMLPARAM", parameters.trim_start_matches(','))
}

//! The C that compiled units bring with them.
//!
//! For another target, the stand-in for the C compiler compiles each file twice, and the target's object is the record
//! of this machine's.

use super::catalogue::Catalogue;
use super::record::{self, TargetObject};
use crate::diagnostic::Diagnostic;
use crate::driver::io_error;
use crate::driver::link::Native;
use crate::driver::options::Build;
use crate::driver::output::Scratch;
use crate::driver::target::Target;
use crate::driver::toolchain::Toolchain;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// The stubs of those libraries of OCaml's that mlc has its own of. Other libraries install theirs in the same folder.
const REPLACED: [&str; 7] =
    ["-lunixnat", "-lunixbyt", "-lcamlstrnat", "-lcamlstrbyt", "-lthreadsnat", "-lthreads", "-lcamlruntime_eventsnat"];

/// Adds its record to the object that the C compiler has made, if `words` asked it for one.
pub fn record_object(words: &[OsString], build: &Build) -> Result<(), Diagnostic> {
    let is_c = |word: &&OsString| {
        Path::new(word).extension().is_some_and(|kind| ["c", "cc", "cpp", "cxx"].iter().any(|known| kind == *known))
    };
    let named = words.windows(2).rfind(|pair| pair[0] == "-o").map(|pair| PathBuf::from(&pair[1]));
    let sources: Vec<_> = words.iter().filter(is_c).filter(|_| words.iter().any(|word| word == "-c")).collect();
    for source in &sources {
        let implied = || Path::new(Path::new(source).file_name().unwrap_or_default()).with_extension("o");
        let object = named.clone().unwrap_or_else(implied);
        let (scratch, toolchain) = (Scratch::new()?, Toolchain::find(&Target::new(build)?, build)?);
        let (result, mut command, mut rest) = (scratch.path().join("target.o"), toolchain.command(), words.iter());
        while let Some(word) = rest.next() {
            // Left out are the outputs, and the options for this machine's processor.
            match word.as_encoded_bytes() {
                b"-o" | b"-MF" | b"-MT" | b"-MQ" => _ = rest.next(),
                [b'-', b'm' | b'M', ..] | b"-fcf-protection" => {}
                _ if sources.contains(&word) && word != *source => {}
                _ => _ = command.arg(word),
            }
        }
        let compiled: TargetObject =
            match toolchain.run(command.args(["-w", "-ffunction-sections", "-o"]).arg(&result))? {
                (true, _) => Ok(std::fs::read(&result).map_err(|error| io_error("read", &result, error))?),
                (false, said) => Err(said),
            };
        if object.is_file() {
            record::append(&object, &compiled)?;
        }
    }
    Ok(())
}

/// The members of an archive of `ar`, or a file that is none.
fn members(bytes: &[u8]) -> Vec<&[u8]> {
    let Some(mut rest) = bytes.strip_prefix(b"!<arch>\n") else { return vec![bytes] };
    let next = || {
        let (header, after) = rest.split_at_checked(60)?;
        let size: usize = std::str::from_utf8(&header[48..58]).ok()?.trim_end().parse().ok()?;
        rest = after.get(size.next_multiple_of(2)..).unwrap_or_default();
        after.get(..size)
    };
    std::iter::from_fn(next).collect()
}

fn for_target(file: &Path, natives: &mut Vec<Native>) -> Result<(), Diagnostic> {
    let bytes = std::fs::read(file).map_err(|error| io_error("read", file, error))?;
    for member in members(&bytes) {
        match record::find::<TargetObject>(file, member)? {
            Some(Ok(object)) => natives.push(Native::Object(object)),
            Some(Err(said)) => {
                let error = Diagnostic::error(format!("the C of {} cannot be compiled for the target", file.display()));
                return Err(error.note(said.trim_end()));
            }
            None => {}
        }
    }
    Ok(())
}

/// What to give the linker for the C of a catalogue's units. What exists only for this machine is left out for another.
pub fn natives(catalogue: &Catalogue, target: &Target) -> Result<Vec<Native>, Diagnostic> {
    let mut natives = Vec::new();
    for word in &catalogue.c_arguments {
        let is_file = !word.starts_with('-') && Path::new(word).is_file();
        match word.strip_prefix("-l").map_or(is_file.then(|| word.clone().into()), |name| catalogue.c_archive(name)) {
            Some(file) if file.parent() == Some(&catalogue.ocaml.library) && REPLACED.contains(&word.as_str()) => {}
            None if word == "-lzstd" && !target.is_host && catalogue.c_arguments.contains(&"-lcomprmarsh".into()) => {}
            Some(file) if target.is_host => natives.push(Native::Argument(Path::new(".").join(file).into())),
            Some(file) => for_target(&file, &mut natives)?,
            None if target.is_host || word.starts_with("-l") => natives.push(Native::Argument(word.into())),
            None => {}
        }
    }
    Ok(natives)
}

//! Gets back a unit that has no record, from its `.cmt` or from the source that is installed with it.

use super::artefact::{self, Artefact, Header};
use super::catalogue::Found;
use super::record::{Body, Flags, Import, Source, Unit};
use crate::diagnostic::Diagnostic;
use crate::driver::output::Scratch;
use crate::driver::project::arguments::Arguments;
use crate::driver::project::ocaml::{Ocaml, file_stem};
use crate::driver::{io_error, runtime, tools};
use crate::syntax::marshal;
use std::ffi::OsStr;
use std::io::{Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

/// What is known of a unit.
pub struct Clues<'a> {
    pub name: &'a str,
    /// The `.cmx` or `.cmxa` that has it, or else its `.cmi`.
    pub home: &'a Path,
    pub interface: Option<&'a Artefact>,
    pub code: Option<&'a Header>,
    pub wants_code: bool,
}

/// A `.cmt` is a typed tree in the compiler's private form, so a small program reads it with the compiler's library.
#[derive(Default)]
pub struct Recovery {
    reader: Option<Child>,
}

/// What a `.cmt` or `.cmti` gives.
struct Annotated {
    source: Source,
    /// It is an implementation that was checked against an interface.
    has_interface: bool,
    /// Its source has changed, so the unit may have been compiled again with no `.cmt`.
    is_outdated: bool,
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where the other files of an artefact's units may be, once installed or in dune's build folder.
pub fn folders_near(artefact: &Path) -> Vec<PathBuf> {
    let (folder, stem) = (folder_of(artefact), artefact.file_stem().unwrap_or_default().to_string_lossy());
    let mut folders = vec![folder.into(), folder.join(".private"), folder.join(format!(".{stem}.objs/byte"))];
    folders.extend(folder.ends_with("native").then(|| folder.with_file_name("byte")));
    folders
}

/// The folder of the findlib package that a file is installed in.
fn package_folder(file: &Path) -> Option<&Path> {
    file.ancestors().skip(1).take(4).find(|folder| file.is_absolute() && folder.join("META").is_file())
}

pub fn library_name(artefact: &Path) -> String {
    let below = package_folder(artefact).and_then(|package| folder_of(artefact).strip_prefix(package.parent()?).ok());
    below.map_or(artefact.file_stem().unwrap_or_default(), Path::as_os_str).to_string_lossy().replace('/', ".")
}

fn lacking(ocaml: &Ocaml, clues: &Clues) -> Diagnostic {
    let (name, home) = (clues.name, clues.home);
    if !is_installed(ocaml, home) {
        let message = format!("{} was compiled outside `mlc build`, so it has no record of `{name}`", home.display());
        return Diagnostic::error(message)
            .note("remove what the build has made, as `make clean` does, and build again");
    }
    let library = library_name(home);
    let package = library.split('.').next().unwrap_or_default();
    let owner = tools::answer(Command::new("dpkg-query").arg("--search").arg(home)).unwrap_or_default();
    let advice = match owner.split_once(':') {
        _ if home.ancestors().any(|folder| folder.join(".opam-switch").is_dir()) => {
            format!("build it again with `mlc build --fallback -- opam reinstall {package}`")
        }
        Some((owner, _)) => format!(
            "build it again with `sudo apt-get build-dep {owner} && mlc build --fallback -- apt-get source --compile \
             {owner} && sudo dpkg --install {owner}_*.deb`"
        ),
        None => "build it again under mlc, as with `mlc build -- make`, and install that".into(),
    };
    let message = format!("the library `{library}` is installed with neither the source nor the .cmt of `{name}`");
    Diagnostic::error(message).note(format!("it is in {}", folder_of(home).display())).note(advice)
}

fn is_installed(ocaml: &Ocaml, artefact: &Path) -> bool {
    package_folder(artefact).is_some() || artefact.starts_with(&ocaml.library)
}

impl Clues<'_> {
    fn file(&self, stems: &[&str], extension: &str) -> Option<PathBuf> {
        let beside_interface = self.interface.map(|interface| folder_of(&interface.path).into());
        let folders: Vec<PathBuf> = beside_interface.into_iter().chain(folders_near(self.home)).collect();
        let names =
            stems.iter().flat_map(|stem| [format!("{}.{extension}", file_stem(stem)), format!("{stem}.{extension}")]);
        names.flat_map(|name| folders.iter().map(move |folder| folder.join(&name))).find(|path| path.is_file())
    }

    /// With no `.cmt` to tell its flags, a source is taken to have had none, but for the `-open` that dune adds.
    fn bare_source(&self, extension: &str, header: Option<&Header>) -> Result<Option<Source>, Diagnostic> {
        let (library, own) =
            self.name.split_once("__").filter(|(_, own)| !own.is_empty()).unwrap_or((self.name, self.name));
        let Some(path) = self.file(&[self.name, own], extension) else { return Ok(None) };
        let imports = header.or(self.code).map(|header| header.imports.clone()).unwrap_or_default();
        let is_imported = |name: &String| imports.iter().any(|import| import.name == *name && import.digest.is_some());
        let opened = [format!("{library}__"), library.into()].into_iter().find(is_imported).into_iter().collect();
        Ok(Some(Source {
            file: path.file_name().unwrap_or_default().to_string_lossy().into(),
            contents: std::fs::read(&path).map_err(|error| io_error("read", &path, error))?,
            flags: Flags { opened, ..Flags::default() },
            imports,
            folders: Vec::new(),
        }))
    }
}

impl Recovery {
    pub fn recover(&mut self, ocaml: &Ocaml, clues: &Clues) -> Result<Found, Diagnostic> {
        let is_installed = is_installed(ocaml, clues.home);
        let mut annotated = |extension| {
            let found =
                clues.file(&[clues.name], extension).map(|path| self.read(ocaml, &path, clues.name)).transpose()?;
            Ok::<_, Diagnostic>(
                found.filter(|found| !found.source.contents.is_empty() && (is_installed || !found.is_outdated)),
            )
        };
        // A project's own source may have been preprocessed, or edited since.
        let bare = |extension, header| if is_installed { clues.bare_source(extension, header) } else { Ok(None) };
        let mut interface = annotated("cmti")?.map(|found| found.source);
        let implementation = if clues.wants_code || interface.is_none() { annotated("cmt")? } else { None };
        let has_interface = implementation.as_ref().map(|found| found.has_interface);
        let mut body = implementation.map(|found| found.source);
        if interface.is_none() && has_interface != Some(false) {
            interface = bare("mli", clues.interface.and_then(|interface| interface.headers.first()))?;
            if let (Some(interface), Some(body)) = (&mut interface, &body) {
                interface.flags = body.flags.clone();
            }
        }
        if body.is_none() && (clues.wants_code || interface.is_none()) {
            body = bare("ml", clues.code.or(clues.interface.and_then(|interface| interface.headers.first())))?;
        }
        let lacks_signature = interface.is_none() && (body.is_none() || has_interface == Some(true));
        let lack = (lacks_signature || clues.wants_code && body.is_none()).then(|| lacking(ocaml, clues));
        let body = body.filter(|_| !lacks_signature).map(Body::Source);
        Ok(Found {
            unit: Unit { name: clues.name.into(), interface, body },
            library: Some(library_name(clues.home)),
            lack,
        })
    }

    fn read(&mut self, ocaml: &Ocaml, annotations: &Path, name: &str) -> Result<Annotated, Diagnostic> {
        let reader = match &mut self.reader {
            Some(reader) => reader,
            absent => absent.insert(start_reader(ocaml)?),
        };
        let annotated = ask(reader, annotations).and_then(|reply| decode(ocaml, &reply, name));
        annotated.ok_or_else(|| {
            Diagnostic::error(format!(
                "cannot read {}: OCaml 5.3 did not finish it, or it is damaged",
                annotations.display()
            ))
        })
    }
}

impl Drop for Recovery {
    /// Waiting closes its input, which ends it.
    fn drop(&mut self) {
        let _ = self.reader.as_mut().map(Child::wait);
    }
}

fn start_reader(ocaml: &Ocaml) -> Result<Child, Diagnostic> {
    if !ocaml.library.join("compiler-libs/ocamlcommon.cmxa").is_file() {
        let error =
            Diagnostic::error("reading an installed library takes OCaml's compiler-libs, which are not installed");
        return Err(error.note("on Debian: sudo apt-get install libcompiler-libs-ocaml-dev"));
    }
    let scratch = Scratch::new()?;
    runtime::write(scratch.path().join("read_cmt.ml"), include_bytes!("read_cmt.ml"))?;
    let mut compile = Command::new(&ocaml.ocamlopt);
    compile.args("-I +compiler-libs ocamlcommon.cmxa read_cmt.ml -o read_cmt".split(' '));
    tools::answer(compile.current_dir(scratch.path()).env_remove("OCAMLPARAM"))?;
    let mut reader = Command::new(scratch.path().join("read_cmt"));
    reader.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    reader.spawn().map_err(|error| tools::cannot_run(&reader, error))
}

fn ask(reader: &mut Child, annotations: &Path) -> Option<Vec<u8>> {
    reader.stdin.as_mut()?.write_all(&[annotations.as_os_str().as_bytes(), b"\n"].concat()).ok()?;
    let (output, mut length) = (reader.stdout.as_mut()?, [0; 4]);
    output.read_exact(&mut length).ok()?;
    let mut reply = vec![0; u32::from_be_bytes(length) as usize];
    output.read_exact(&mut reply).ok().map(|()| reply)
}

/// `read_cmt.ml` has the type of a reply.
fn decode(ocaml: &Ocaml, reply: &[u8], name: &str) -> Option<Annotated> {
    let (graph, _) = marshal::read(reply)?;
    let [file, contents, command, hiding, imports, has_interface, is_outdated] = graph.root().fields();
    let command: Vec<_> = command.array().skip(1).map(|word| OsStr::from_bytes(word.bytes()).into()).collect();
    let mut imports: Vec<Import> =
        artefact::imports(imports).into_iter().filter(|import| import.name != name).collect();
    for import in &mut imports {
        import.is_visible =
            !ocaml.is_module_of_stdlib(&import.name) || hiding.list().any(|other| other.text() == import.name);
    }
    let (file, contents, arguments) = (file.text().into(), contents.bytes().into(), Arguments::parse(&command));
    let source = Source { file, contents, flags: arguments.flags, imports, folders: Vec::new() };
    graph.vouch(Annotated { source, has_interface: has_interface.int() != 0, is_outdated: is_outdated.int() != 0 })
}

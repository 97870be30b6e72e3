//! Runs the real compiler, and adds their records to the units, packs and archives that it makes.

use super::Call;
use super::scripts::shell_text;
use crate::diagnostic::Diagnostic;
use crate::driver::io_error;
use crate::driver::output::Scratch;
use crate::driver::project::arguments::{Goal, InputKind};
use crate::driver::project::catalogue::Catalogue;
use crate::driver::project::compiled::artefact::{Artefact, Header};
use crate::driver::project::ocaml::{file_stem, unit_name};
use crate::driver::project::record::{self, Body, Source, Unit};
use crate::syntax::parsetree;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;

/// A last preprocessor, which changes nothing, and keeps each tree that it is given in the file `$0`.
const KEEPER: &str = r#"cat "$1" >>"$0" && cat "$1" >"$2""#;

/// `more` are further arguments for the compiler. A signal waits until what has been made has its record.
pub fn compile(call: &Call, more: &[OsString]) -> Result<ExitStatus, Diagnostic> {
    let (arguments, scratch, mut more) = (&call.arguments, Scratch::new()?, more.to_vec());
    let kept = scratch.path().join("trees");
    if arguments.is_rewritten {
        more.extend([
            "-ppx".into(),
            shell_text(["sh", "-c", KEEPER].map(OsStr::new).into_iter().chain([kept.as_os_str()])),
        ]);
    }
    let status = call.pass_on(&more)?;
    if !status.success() {
        return Ok(status);
    }
    let trees = fs::read(&kept).unwrap_or_default();
    let mut trees = trees.as_slice();
    for (kind, file) in arguments.sources() {
        let contents = match parsetree::split_first(trees) {
            Some((tree, later)) => {
                trees = later;
                tree.to_vec()
            }
            None if arguments.is_rewritten => {
                return Err(Diagnostic::error(format!("cannot keep what the preprocessor made of {}", file.display())));
            }
            None => fs::read(file).map_err(|error| io_error("read", file, error))?,
        };
        call.record_source(*kind, file, contents)?;
    }
    match (arguments.goal, &arguments.output) {
        (Goal::Archive, Some(archive)) if call.is_native => {
            record::append(archive, &Vec::from_iter(call.member_records()?.into_iter().flatten()))?
        }
        (Goal::Pack, Some(pack)) if call.is_native => call.record_pack(pack)?,
        _ => {}
    }
    Ok(status)
}

impl Call<'_> {
    /// Those whose units a source can name, in the order of the search.
    fn visible_folders(&self) -> Vec<PathBuf> {
        [".".into()]
            .into_iter()
            .chain(self.arguments.folders.iter().map(|folder| self.settings.ocaml.folder(folder)))
            .collect()
    }

    pub(super) fn folders(&self) -> Vec<PathBuf> {
        let hidden = self.arguments.hidden_folders.iter().map(|folder| self.settings.ocaml.folder(folder));
        self.visible_folders().into_iter().chain(hidden).collect()
    }

    fn compiled_interface(&self, unit: &str) -> Option<PathBuf> {
        let names = [file_stem(unit), unit.into()].map(|stem| stem + ".cmi");
        self.visible_folders()
            .iter()
            .flat_map(|folder| names.each_ref().map(|name| folder.join(name)))
            .find(|path| path.is_file())
    }

    /// The compiled files that are named or that the sources give, in order.
    pub(super) fn compiled_files(&self) -> Vec<PathBuf> {
        let folders = [self.folders(), self.settings.ocaml.own_folders()].concat();
        let locate = |(kind, file): &(InputKind, PathBuf)| match kind {
            InputKind::Implementation => Some(self.arguments.product(file, "cmx")),
            InputKind::Compiled if file.is_file() => Some(file.clone()),
            InputKind::Compiled => folders.iter().map(|folder| folder.join(file)).find(|path| path.is_file()),
            _ => None,
        };
        self.arguments.files.iter().filter_map(locate).collect()
    }

    fn source(&self, file: &Path, contents: Vec<u8>, header: &Header) -> Source {
        let mut imports = header.imports.clone();
        for import in imports.iter_mut().filter(|import| self.settings.ocaml.is_module_of_stdlib(&import.name)) {
            import.is_visible = self.compiled_interface(&import.name).is_some();
        }
        // dune links where it compiles, but perhaps in another sandbox. A makefile may link anywhere.
        let mut folders = self.folders();
        folders.extend(self.folders().iter().filter(|folder| folder.is_relative()).flat_map(std::path::absolute));
        Source { file: file.to_string_lossy().into(), contents, flags: self.arguments.flags.clone(), imports, folders }
    }

    /// The `.cmi` that the compiler has checked a unit against, unless it wrote one.
    fn stated_interface(&self, file: &Path, unit: &str) -> Option<PathBuf> {
        let mut interface = file.with_extension("").into_os_string();
        interface.push(self.arguments.suffix_of_interfaces());
        self.arguments
            .interface_file
            .clone()
            .or_else(|| Path::new(&interface).is_file().then(|| self.compiled_interface(unit))?)
    }

    fn record_source(&self, kind: InputKind, file: &Path, contents: Vec<u8>) -> Result<(), Diagnostic> {
        let [compiled_interface, code] = ["cmi", "cmx"].map(|extension| self.arguments.product(file, extension));
        let name = unit_name(&code);
        let stated = (kind == InputKind::Implementation).then(|| self.stated_interface(file, &name)).flatten();
        if stated.is_none() && compiled_interface.is_file() {
            let source = self.source(file, contents.clone(), &Artefact::read(&compiled_interface)?.headers[0]);
            let (interface, body) =
                if kind == InputKind::Interface { (Some(source), None) } else { (None, Some(Body::Source(source))) };
            record::append(&compiled_interface, &vec![Unit { name: name.clone(), interface, body }])?;
        }
        if kind == InputKind::Interface || !self.is_native || !code.is_file() {
            return Ok(());
        }
        let body = Body::Source(self.source(file, contents, &Artefact::read(&code)?.headers[0]));
        self.record_code(&code, stated.as_deref(), body)
    }

    fn record_code(&self, code: &Path, stated: Option<&Path>, body: Body) -> Result<(), Diagnostic> {
        let name = unit_name(code);
        let interface = match stated {
            // A unit whose interface is unknown is better left with no record, which the link then explains.
            Some(stated) => match crate::driver::project::compiled::interface(&self.settings.ocaml, stated)? {
                Some(unit) => unit.interface,
                None => return Ok(()),
            },
            None => None,
        };
        record::append(code, &vec![Unit { name, interface, body: Some(body) }])
    }

    /// Those of the units that go into an archive or a pack. One that was compiled past the stand-in has a `.cmt`.
    fn member_records(&self) -> Result<Vec<Option<Unit>>, Diagnostic> {
        let files = self.compiled_files();
        let mut catalogue = Catalogue::new(&self.settings.ocaml, &files, &self.folders())?;
        let record = |file: &PathBuf| {
            let found = catalogue.find(&unit_name(file), None, file.extension().is_some_and(|kind| kind == "cmx"))?;
            Ok(found.filter(|found| found.lack.is_none()).map(|found| found.unit))
        };
        files.iter().map(record).collect()
    }

    fn record_pack(&self, pack: &Path) -> Result<(), Diagnostic> {
        let Some(members) = self.member_records()?.into_iter().collect() else { return Ok(()) };
        let (body, compiled_interface) = (Body::Pack(members), pack.with_extension("cmi"));
        let is_stated = pack.with_extension("mli").is_file();
        self.record_code(pack, is_stated.then_some(&compiled_interface), body.clone())?;
        if is_stated {
            return Ok(());
        }
        record::append(&compiled_interface, &vec![Unit { name: unit_name(pack), interface: None, body: Some(body) }])
    }
}

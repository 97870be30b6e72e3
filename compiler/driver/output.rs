//! Writing results. An output appears whole or not at all, and no temporary file outlives mlc.

use super::io_error;
use super::options::{Emit, Input};
use crate::diagnostic::Diagnostic;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use std::fs::{self, Permissions};
use std::io::{ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

struct Signals {
    /// There is nothing to clean up, so a signal takes its default action.
    act_at_once: Arc<AtomicBool>,
    /// The signal that came while there was, or 0.
    received: Arc<AtomicUsize>,
}

/// A signal that cannot be registered keeps its default action, which at worst leaves a temporary file.
static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals { act_at_once: Arc::new(AtomicBool::new(true)), received: Arc::default() };
    for signal in [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&signal| !super::ignored_signals::contains(signal)) {
        let _ = signal_hook::flag::register_conditional_default(signal, signals.act_at_once.clone());
        let _ = signal_hook::flag::register_usize(signal, signals.received.clone(), signal as usize);
    }
    signals
});

/// While one of these lives, a signal that would end mlc waits.
struct Deferral {
    is_outermost: bool,
}

impl Deferral {
    fn new() -> Deferral {
        Deferral { is_outermost: SIGNALS.act_at_once.swap(false, SeqCst) }
    }

    fn is_interrupted(&self) -> bool {
        SIGNALS.received.load(SeqCst) != 0
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        SIGNALS.act_at_once.store(self.is_outermost, SeqCst);
        if self.is_outermost && self.is_interrupted() {
            let _ = signal_hook::low_level::emulate_default_handler(SIGNALS.received.load(SeqCst) as i32);
        }
    }
}

/// A temporary folder. The fields are dropped in order, so it is gone before a signal takes effect.
pub struct Scratch {
    folder: tempfile::TempDir,
    _deferral: Deferral,
}

impl Scratch {
    pub fn new() -> Result<Scratch, Diagnostic> {
        let (deferral, place) = (Deferral::new(), std::env::temp_dir());
        let folder = tempfile::Builder::new().prefix("mlc-").tempdir_in(&place).map_err(|error| {
            io_error("make a temporary folder in", &place, error).note("set TMPDIR to a folder that can be written")
        })?;
        Ok(Scratch { folder, _deferral: deferral })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// The signal that is to end mlc when this is dropped.
    pub fn pending_signal(&self) -> Option<i32> {
        Some(SIGNALS.received.load(SeqCst) as i32).filter(|&signal| signal != 0)
    }
}

/// Writes to standard output. A reader that has had enough is no error.
pub fn print(bytes: &[u8]) -> Result<(), Diagnostic> {
    let mut out = std::io::stdout();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(io_error("write to", Path::new("standard output"), error))
        }
        _ => Ok(()),
    }
}

pub struct Output {
    /// `None` is standard output.
    path: Option<PathBuf>,
    is_executable: bool,
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Output {
    /// One that a build has chosen.
    pub fn executable(path: &Path) -> Output {
        Output { path: Some(path.into()), is_executable: true }
    }

    /// Refuses a path that cannot be written or that holds source code, before any time is spent.
    pub fn new(
        given: Option<&Path>,
        emit: Option<Emit>,
        input: &Input,
        read: &[PathBuf],
    ) -> Result<Output, Diagnostic> {
        let main = input.sources()?.pop().unwrap_or_default();
        let path = match (given, emit) {
            (Some(path), _) => path.to_path_buf(),
            (None, None) => main.with_extension(""),
            (None, Some(Emit::Obj)) => main.with_extension("o"),
            (None, Some(_)) => "-".into(),
        };
        if path == Path::new("-") {
            return Ok(Output { path: None, is_executable: false });
        }
        let identity = |path: &Path| fs::metadata(path).ok().map(|about| (about.dev(), about.ino()));
        let is_input =
            identity(&path).is_some_and(|own| read.iter().chain(&input.files).any(|file| identity(file) == Some(own)));
        let is_source = |path: &Path| {
            path.extension()
                .is_some_and(|kind| ["ml", "mli", "mll", "mly", "c", "h"].iter().any(|source| kind == *source))
        };
        let objection = if is_input {
            "it is one of the inputs"
        } else if is_source(&path) || path.canonicalize().is_ok_and(|real| is_source(&real)) {
            "that is the name of a source file"
        } else if path.is_dir() {
            "it is a folder"
        } else if !folder_of(&path).is_dir() {
            "its folder does not exist"
        } else {
            return Ok(Output { path: Some(path), is_executable: emit.is_none() });
        };
        Err(Diagnostic::error(format!("cannot write {}: {objection}", path.display()))
            .note("name another output with `-o`"))
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Diagnostic> {
        let Some(path) = &self.path else { return print(bytes) };
        let is_device = fs::metadata(path).is_ok_and(|about| !about.is_file());
        let written = if is_device {
            fs::write(path, bytes)
        } else {
            self.replace(&path.canonicalize().unwrap_or(path.clone()), bytes)
        };
        written.map_err(|error| io_error("write", path, error))
    }

    fn replace(&self, path: &Path, bytes: &[u8]) -> std::io::Result<()> {
        let deferral = Deferral::new();
        let permissions = Permissions::from_mode(if self.is_executable { 0o777 } else { 0o666 });
        let mut file =
            tempfile::Builder::new().prefix(".mlc-").permissions(permissions).tempfile_in(folder_of(path))?;
        file.write_all(bytes)?;
        if deferral.is_interrupted() {
            return Err(ErrorKind::Interrupted.into());
        }
        file.persist(path).map(drop).map_err(|error| error.error)
    }
}

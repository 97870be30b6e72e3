//! What the tests share.

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;
use std::{fs, thread};

pub const MLC: &str = env!("CARGO_BIN_EXE_mlc");

/// Only so that a hang fails instead of stalling the run.
const PATIENCE: Duration = Duration::from_secs(600);

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn command(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    command.timeout(PATIENCE).env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR")).env("MLC_VERIFY_IR", "1");
    command
}

/// The paths in a folder, sorted.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).expect("a folder").flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension == wanted)
}

/// Checks every case, on every core, and then fails with all the faults.
pub fn check_all<T: Send>(cases: Vec<T>, check: impl Fn(T) -> Result<(), String> + Sync) {
    assert!(!cases.is_empty(), "there is nothing to check");
    let (cases, faults) = (Mutex::new(cases), Mutex::new(Vec::new()));
    let next = || cases.lock().expect("no worker has panicked").pop();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                let own: Vec<String> = std::iter::from_fn(next).filter_map(|case| check(case).err()).collect();
                faults.lock().expect("no worker has panicked").extend(own);
            });
        }
    });
    let faults = faults.into_inner().expect("no worker has panicked");
    assert!(faults.is_empty(), "{} failed:\n{}", faults.len(), faults.join("\n"));
}

/// An empty folder to work in.
pub struct Project(tempfile::TempDir);

impl Project {
    pub fn new() -> Project {
        Project(tempfile::tempdir().expect("a temporary folder"))
    }

    /// With one file, `main.ml`.
    pub fn of(source: impl AsRef<[u8]>) -> Project {
        Project::new().with("main.ml", source)
    }

    pub fn with(self, name: &str, text: impl AsRef<[u8]>) -> Project {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a parent"))
            .and_then(|()| fs::write(&path, text))
            .expect("a written file");
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).expect("a readable file")
    }

    pub fn names(&self) -> Vec<String> {
        entries(self.0.path()).iter().filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect()
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = command(program);
        command.current_dir(self.0.path());
        command
    }

    /// Runs mlc with arguments that are separated by spaces.
    pub fn mlc(&self, arguments: &str) -> Assert {
        self.command(MLC).args(arguments.split_whitespace()).assert()
    }

    pub fn run(&self, executable: &str) -> Assert {
        self.command(self.path(executable)).assert()
    }
}

/// SplitMix64, so that a seed gives the same cases everywhere.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

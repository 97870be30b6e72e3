//! How the stand-ins tell `mlc build` what they do. A build tool may hide what they write, or hold it back until they
//! end.
//!
//! The journal is a file with a line of JSON for each event. It lives as long as one build.

use serde::{Deserialize, Serialize};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// Names the folder of the journal.
pub const VARIABLE: &str = "MLC_JOURNAL";

/// How long a link is silent at first, and between two lines.
const FIRST_NEWS: Duration = Duration::from_secs(3);
const LATER_NEWS: Duration = Duration::from_secs(10);

#[derive(Serialize, Deserialize)]
pub enum Event {
    Stage(String),
    Ended(Outcome),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Outcome {
    Linked,
    Failed,
    /// `ocamlopt` linked it, since it only serves the build.
    Tool,
    /// `ocamlopt` linked it, since mlc could not, for this reason.
    Fallback(String),
    /// `ocamlopt` made it, since it is a plug-in or an object for C.
    NoExecutable,
    /// `ocamlopt` linked it for now. The folder goes when it first runs.
    Postponed {
        unused: PathBuf,
        folder: PathBuf,
    },
}

/// The folder, if this is part of a build and can reach it from its sandbox.
pub fn folder() -> Option<PathBuf> {
    std::env::var_os(VARIABLE).map(PathBuf::from).filter(|folder| file(folder).is_file())
}

pub fn file(folder: &Path) -> PathBuf {
    folder.join("journal")
}

/// Says whether the event was written.
pub fn write(output: &Path, event: Event) -> bool {
    let write = || {
        let line = serde_json::to_string(&(std::path::absolute(output).ok()?, event)).ok()? + "\n";
        std::fs::OpenOptions::new().append(true).open(file(&folder()?)).ok()?.write_all(line.as_bytes()).ok()
    };
    write().is_some()
}

/// A link that has not ended.
struct Running {
    output: PathBuf,
    stage: String,
    since: Instant,
    next_news: Duration,
}

pub struct Reader {
    file: std::fs::File,
    unread: Vec<u8>,
    running: Vec<Running>,
    /// The latest for each output.
    pub outcomes: Vec<(PathBuf, Outcome)>,
}

/// A path as the user would write it.
pub fn shown(path: &Path) -> std::path::Display<'_> {
    std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path).display()
}

impl Reader {
    pub fn create(folder: &Path) -> std::io::Result<Reader> {
        let file = std::fs::File::create_new(file(folder))?;
        Ok(Reader { file, unread: Vec::new(), running: Vec::new(), outcomes: Vec::new() })
    }

    /// Takes in the new events, and says how the slow links are getting on.
    pub fn follow(&mut self) {
        let _ = self.file.read_to_end(&mut self.unread);
        let whole = self.unread.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let lines: Vec<u8> = self.unread.drain(..whole).collect();
        for (output, event) in lines.split(|&byte| byte == b'\n').filter_map(|line| serde_json::from_slice(line).ok()) {
            self.take(output, event);
        }
        for link in self.running.iter_mut().filter(|link| link.since.elapsed() >= link.next_news) {
            let spent = link.since.elapsed();
            say(&format!("{}: {}... ({} s)", shown(&link.output), link.stage, spent.as_secs()));
            link.next_news = spent + LATER_NEWS;
        }
    }

    fn take(&mut self, output: PathBuf, event: Event) {
        let known = self.running.iter().position(|link| link.output == output).map(|at| self.running.remove(at));
        match event {
            Event::Stage(stage) => {
                let (since, next_news) =
                    known.map_or((Instant::now(), FIRST_NEWS), |link| (link.since, link.next_news));
                self.running.push(Running { output, stage, since, next_news });
            }
            Event::Ended(outcome) => {
                self.outcomes.retain(|(earlier, _)| *earlier != output);
                self.outcomes.push((output, outcome));
            }
        }
    }
}

/// Writes a line among those of the build. On a terminal it first erases the build's own status line.
pub fn say(text: &str) {
    use std::io::IsTerminal;
    let erase = if std::io::stderr().is_terminal() { "\r\x1b[K" } else { "" };
    let _ = std::io::stderr().write_all(format!("{erase}mlc: {text}\n").as_bytes());
}

//! The line on a terminal that tells which stage a slow build is in. All of standard error goes through here, so that
//! the line is erased before anything else is written.

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

type Listener = Box<dyn Fn(&str) + Send>;

#[derive(Default)]
struct Line {
    stage: Option<&'static str>,
    is_shown: bool,
    /// What is told of each stage, instead of the terminal.
    listener: Option<Listener>,
}

#[derive(Clone, Default)]
pub struct Progress(Arc<Mutex<Line>>);

impl Line {
    /// If standard error is closed there is nowhere to say so.
    fn replace(&mut self, text: &[u8]) {
        let erase: &[u8] = if std::mem::take(&mut self.is_shown) { b"\r\x1b[K" } else { b"" };
        let _ = std::io::stderr().write_all(&[erase, text].concat());
    }
}

impl Progress {
    /// A visible line first appears after a second.
    pub fn new(is_visible: bool) -> Progress {
        let progress = Progress::default();
        if is_visible {
            let shared = progress.clone();
            std::thread::spawn(move || {
                for seconds in 1..=u64::MAX {
                    shared.tick(seconds);
                }
            });
        }
        progress
    }

    fn line(&self) -> MutexGuard<'_, Line> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn tick(&self, seconds: u64) {
        std::thread::sleep(Duration::from_secs(1));
        let mut line = self.line();
        if let (Some(stage), None) = (line.stage, &line.listener) {
            line.replace(format!("{stage}... ({seconds} s)").as_bytes());
            line.is_shown = true;
        }
    }

    pub fn set_stage(&self, stage: Option<&'static str>) {
        let mut line = self.line();
        line.stage = stage;
        if let (Some(stage), Some(listener)) = (stage, &line.listener) {
            listener(stage);
        }
    }

    pub fn divert(&self, listener: impl Fn(&str) + Send + 'static) {
        self.line().listener = Some(Box::new(listener));
    }

    pub fn interrupt(&self, text: &[u8]) {
        self.line().replace(text);
    }
}

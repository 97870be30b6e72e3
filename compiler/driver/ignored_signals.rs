//! The signals that mlc was started ignoring, as under `nohup`. It goes on ignoring them, and so does a program that
//! it runs.

use std::os::unix::process::CommandExt;
use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// The classic signals, which are all that mlc or Rust's runtime changes.
const SIGNALS: std::ops::Range<i32> = 1..32;

/// A bit for each signal.
static IGNORED: AtomicU32 = AtomicU32::new(0);

/// Runs before `main`, by when Rust's runtime has changed `SIGPIPE`.
#[used]
#[unsafe(link_section = ".init_array")]
static AT_START: extern "C" fn() = record;

extern "C" fn record() {
    for signal in SIGNALS {
        // SAFETY: zeros are a valid `sigaction`, and with no new action the call only reads.
        let is_ignored = unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
        };
        IGNORED.fetch_or(u32::from(is_ignored) << signal, Relaxed);
    }
}

pub fn contains(signal: i32) -> bool {
    IGNORED.load(Relaxed) >> signal & 1 == 1
}

pub fn pass_on(command: &mut Command) -> &mut Command {
    let ignore = || {
        for signal in SIGNALS.filter(|&signal| contains(signal)) {
            // SAFETY: it installs no handler.
            unsafe { libc::signal(signal, libc::SIG_IGN) };
        }
        Ok(())
    };
    // SAFETY: `signal` may be called between `fork` and `exec`.
    unsafe { command.pre_exec(ignore) }
}

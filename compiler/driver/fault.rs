//! What mlc says when the fault is its own.

use signal_hook::low_level;
use std::io::Write;
use std::os::fd::AsFd;

/// `EX_SOFTWARE`
pub const INTERNAL_ERROR: u8 = 70;

const REQUEST: &str = concat!(
    "This is a fault in mlc ",
    env!("CARGO_PKG_VERSION"),
    ". Please report it, with the program that caused it.\n"
);

/// A panic then unwinds, which removes temporary files. An abort ends mlc at once.
pub fn report_faults() {
    std::panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(|place| format!(" ({place})")).unwrap_or_default();
        eprint!("error: internal error: {}{place}\n{REQUEST}", panic.payload_as_str().unwrap_or("no message"));
        if std::env::var_os("RUST_BACKTRACE").is_some() {
            eprintln!("{}", std::backtrace::Backtrace::force_capture());
        }
    }));
    let Ok(errors) = std::io::stderr().as_fd().try_clone_to_owned().map(std::fs::File::from) else { return };
    let aborted = move || {
        for text in ["error: internal error: mlc was aborted, by LLVM or for lack of memory\n", REQUEST] {
            let _ = (&errors).write_all(text.as_bytes());
        }
        low_level::exit(INTERNAL_ERROR.into());
    };
    // SAFETY: the handler only writes to a descriptor and exits; it takes no lock and allocates nothing.
    let _ = unsafe { low_level::register(signal_hook::consts::SIGABRT, aborted) };
}

//! Leaves no partial file behind when a signal ends the command.

use std::collections::BTreeSet;
use std::ffi::c_int;
use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError, mpsc};
use std::thread;

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;
use tempfile::TempPath;

static UNFINISHED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// While it lives, a signal removes its file.
pub(super) struct Watch(PathBuf);

impl Drop for Watch {
    fn drop(&mut self) {
        unfinished().remove(&self.0);
    }
}

/// Creates a file and watches it, with no moment between the two at which a signal could miss it.
/// This is tidiness: if signals cannot be caught, the command works all the same.
pub(super) fn watch(
    create: impl FnOnce() -> io::Result<(File, TempPath)>,
) -> io::Result<((File, TempPath), Watch)> {
    static LISTENING: Once = Once::new();
    LISTENING.call_once(|| {
        let (ready, readiness) = mpsc::channel();
        drop(thread::Builder::new().spawn(move || listen(ready)));
        // This returns when the sender is dropped.
        let _ = readiness.recv();
    });
    let mut unfinished = unfinished();
    let (file, path) = create()?;
    unfinished.insert(path.to_path_buf());
    let watch = Watch(path.to_path_buf());
    Ok(((file, path), watch))
}

fn listen(ready: mpsc::Sender<()>) {
    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU].into_iter();
    let signals = Signals::new(fatal.filter(|&signal| !is_ignored(signal)).chain([SIGXFSZ]));
    drop(ready);
    // Once SIGXFSZ is caught, a write past the limit on a file's size fails like any other.
    if let Ok(mut signals) = signals
        && let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ)
    {
        let unfinished = unfinished();
        unfinished.iter().for_each(|path| drop(fs::remove_file(path)));
        let _ = emulate_default_handler(signal);
    }
}

/// Whether the command was started so that it outlives this signal, as `nohup` does for SIGHUP.
/// Catching the signal would undo that.
fn is_ignored(signal: c_int) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (signal - 1) & 1 != 0,
        // Only Linux tells. Elsewhere, `nohup` shows in that it takes the terminal away.
        None => signal == SIGHUP && !io::stderr().is_terminal(),
    }
}

fn unfinished() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

//! Leaves no partial file behind when the command is interrupted.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, PoisonError};
use std::{fs, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// The command writes one file at a time. Once that is renamed, there is nothing here to remove.
static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

/// This is tidiness: if any step fails, the command works as before.
pub(super) fn remove_when_interrupted(temporary: &Path) {
    static WATCHING: Once = Once::new();
    *UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner) = Some(temporary.to_owned());
    WATCHING.call_once(|| drop(thread::Builder::new().spawn(watch)));
}

fn watch() {
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
    if let Some(signal) = signals.forever().next() {
        let unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = unfinished.as_ref().map(fs::remove_file);
        let _ = emulate_default_handler(signal);
    }
}

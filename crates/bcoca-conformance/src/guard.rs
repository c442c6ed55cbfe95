//! Keeps a stranger's file from crashing or hanging the command inside another crate's decoder.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Once, mpsc};
use std::time::Duration;
use std::{process, thread};

use anyhow::{Result, anyhow};

/// The longest that one page of a PDF may take to rasterize.
const TIME_LIMIT: Duration = Duration::from_secs(60);

thread_local! {
    static IN_DECODER: Cell<bool> = const { Cell::new(false) };
}

/// Turns a panic into an error, without the panic's own report.
pub(crate) fn decoder<T>(decode: impl FnOnce() -> T) -> Result<T> {
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IN_DECODER.get() {
                report(panic);
            }
        }));
    });
    let was_in_decoder = IN_DECODER.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(decode));
    IN_DECODER.set(was_in_decoder);
    result.map_err(|_| anyhow!("it is damaged in a way that its decoder cannot handle"))
}

/// The same within the time limit. A thread cannot be stopped, so the process ends there.
pub(crate) fn timed<T>(
    context: impl Fn() -> String + Send,
    decode: impl FnOnce() -> T,
) -> Result<T> {
    let (working, finished) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            if finished.recv_timeout(TIME_LIMIT) == Err(mpsc::RecvTimeoutError::Timeout) {
                eprintln!("error: {}: it is over the limit of {TIME_LIMIT:?}", context());
                process::exit(crate::CANNOT_RUN.into());
            }
        });
        let result = decoder(decode);
        drop(working);
        result
    })
}

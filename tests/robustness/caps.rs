//! Caps on the memory and the time that a piece of work may take.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

/// The most heap that may be in use at once.
const MEMORY: u64 = 64 << 20;
/// Far over what any test needs, so that a busy machine does not fail it.
const TIME: Duration = Duration::from_secs(60);

/// Does `work` on a thread of its own, and fails if it passes either cap.
#[track_caller]
pub(crate) fn capped(work: impl FnOnce() + Send + 'static) {
    let (done, wait) = mpsc::channel();
    let worker = thread::spawn(move || done.send(allocation_counter::measure(work).bytes_max));
    match wait.recv_timeout(TIME) {
        Ok(peak) => assert!(peak <= MEMORY, "{peak} bytes were in use at once"),
        Err(RecvTimeoutError::Timeout) => panic!("not finished after {TIME:?}"),
        Err(RecvTimeoutError::Disconnected) => panic::resume_unwind(worker.join().unwrap_err()),
    }
}

#[test]
#[should_panic = "bytes were in use at once"]
fn the_cap_on_memory_fails_a_test() {
    capped(|| drop(std::hint::black_box(Vec::<u8>::with_capacity(MEMORY as usize + 1))));
}

//! Shares out batches of work among threads, while all input and output stay on the caller's.
//!
//! The caller's reader, writer and closure need not be `Send`. So its thread fills batches until
//! enough are in hand, writes those that are done in their order, and works on one itself only
//! when it can do neither. The other threads just work.

use std::collections::{BTreeMap, VecDeque};
use std::num::NonZeroUsize;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// More threads would only wait for the one that reads and writes.
const MOST_THREADS: usize = 8;

/// The batches in hand for each other thread, so that it has work while the caller's is busy.
const LEAD: usize = 6;

/// Takes batches through `fill`, `work` and `write`, until `fill` returns `false` for the last.
/// Each thread works with its own tool from `new_tool`. A panic in any of them reaches the caller.
pub(super) fn run<B: Default + Send, T, E>(
    threads: NonZeroUsize,
    mut fill: impl FnMut(&mut B) -> Result<bool, E>,
    new_tool: impl Fn() -> Result<T, E> + Sync,
    work: impl Fn(&mut T, &mut B) + Sync,
    mut write: impl FnMut(&mut B) -> Result<(), E>,
) -> Result<(), E> {
    let (others, mut tool) = (threads.get().min(MOST_THREADS) - 1, new_tool()?);
    let desk = Desk { trays: Mutex::new(Trays::new()), changed: Condvar::new() };
    thread::scope(|scope| {
        let _closer = Closer(&desk);
        for _ in 0..others {
            let help =
                || new_tool().map(|mut tool| desk.help(|batch| work(&mut tool, batch))).is_ok();
            // If the system has no more threads, those that started do the work.
            let _ = thread::Builder::new().spawn_scoped(scope, help);
        }
        let (mut spare, mut filled, mut written, mut has_more) = (Vec::new(), 0, 0, true);
        while has_more || written < filled {
            if has_more && filled - written <= (LEAD * others) as u64 {
                let mut batch = spare.pop().unwrap_or_default();
                has_more = fill(&mut batch)?;
                desk.change(|trays| trays.waiting.push_back((filled, batch)));
                filled += 1;
            } else {
                let mut batch = desk.await_or_work(written, |batch| work(&mut tool, batch));
                write(&mut batch)?;
                spare.push(batch);
                written += 1;
            }
        }
        Ok(())
    })
}

struct Desk<B> {
    trays: Mutex<Trays<B>>,
    changed: Condvar,
}

/// Batches with their numbers.
struct Trays<B> {
    waiting: VecDeque<(u64, B)>,
    done: BTreeMap<u64, thread::Result<B>>,
    is_closed: bool,
}

impl<B> Trays<B> {
    fn new() -> Self {
        Self { waiting: VecDeque::new(), done: BTreeMap::new(), is_closed: false }
    }
}

impl<B> Desk<B> {
    fn change(&self, change: impl FnOnce(&mut Trays<B>)) {
        change(&mut self.trays.lock().unwrap_or_else(PoisonError::into_inner));
        self.changed.notify_all();
    }

    fn wait_until(&self, is_ready: impl Fn(&Trays<B>) -> bool) -> MutexGuard<'_, Trays<B>> {
        let trays = self.trays.lock().unwrap_or_else(PoisonError::into_inner);
        let ready = self.changed.wait_while(trays, |trays| !is_ready(trays));
        ready.unwrap_or_else(PoisonError::into_inner)
    }

    /// Works on waiting batches until the desk is closed.
    fn help(&self, mut work: impl FnMut(&mut B)) {
        loop {
            let mut trays = self.wait_until(|trays| trays.is_closed || !trays.waiting.is_empty());
            let Some((number, batch)) = trays.waiting.pop_front() else { return };
            drop(trays);
            self.work_on(number, batch, &mut work);
        }
    }

    /// Gives a batch once it is done, and until then works on any that wait.
    fn await_or_work(&self, number: u64, mut work: impl FnMut(&mut B)) -> B {
        loop {
            let mut trays = self
                .wait_until(|trays| trays.done.contains_key(&number) || !trays.waiting.is_empty());
            if let Some(done) = trays.done.remove(&number) {
                drop(trays);
                return done.unwrap_or_else(|payload| panic::resume_unwind(payload));
            } else if let Some((number, batch)) = trays.waiting.pop_front() {
                drop(trays);
                self.work_on(number, batch, &mut work);
            }
        }
    }

    /// A batch whose work panics must still be handed in, or the caller would wait for ever.
    fn work_on(&self, number: u64, mut batch: B, work: impl FnOnce(&mut B)) {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&mut batch))).map(|()| batch);
        self.change(|trays| drop(trays.done.insert(number, outcome)));
    }
}

/// Sends the other threads home, however the caller's leaves.
struct Closer<'a, B>(&'a Desk<B>);

impl<B> Drop for Closer<'_, B> {
    fn drop(&mut self) {
        self.0.change(|trays| *trays = Trays { is_closed: true, ..Trays::new() });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Squares the numbers under 200 on four threads.
    fn squares(work: impl Fn(u64) -> u64 + Sync, last: u64) -> Result<Vec<u64>, u64> {
        let (mut next, mut written) = (0, Vec::new());
        let fill = |batch: &mut u64| {
            (*batch, next) = (next, next + 1);
            Ok(next < 200)
        };
        let write = |batch: &mut u64| {
            written.push(*batch);
            if *batch > last { Err(*batch) } else { Ok(()) }
        };
        let work = |(): &mut (), batch: &mut u64| *batch = work(*batch);
        run(NonZeroUsize::new(4).unwrap(), fill, || Ok(()), work, write).map(|()| written)
    }

    #[test]
    fn batches_are_written_in_order_up_to_the_first_error() {
        assert_eq!(squares(|n| n * n, u64::MAX), Ok((0..200).map(|n| n * n).collect()));
        assert_eq!(squares(|n| n * n, 100), Err(121));
    }

    #[test]
    #[should_panic = "at 50"]
    fn a_panic_on_any_thread_reaches_the_caller() {
        let _ = squares(|n| if n == 50 { panic!("at 50") } else { n }, u64::MAX);
    }
}

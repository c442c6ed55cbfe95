//! Writes the batches in their order, whichever thread finishes them first.

use std::collections::BTreeMap;
use std::io::{self, Write};

use anyhow::Result;
use indicatif::ProgressBar;

use crate::Status;

/// What came of one batch of pages.
pub(super) struct Finished<B> {
    pub(super) batch: B,
    /// For standard error.
    pub(super) messages: String,
    /// After an error, the batch holds the pages before it.
    pub(super) outcome: Result<Status>,
}

pub(super) struct Sink<B, E> {
    emit: E,
    progress: ProgressBar,
    /// The number of the batch that is due.
    pub(super) next: u64,
    early: BTreeMap<u64, Finished<B>>,
    emptied: Vec<B>,
    /// After an error, nothing more is written.
    pub(super) outcome: Result<Status>,
}

impl<B: Default, E: FnMut(&mut B) -> Result<()>> Sink<B, E> {
    pub(super) fn new(emit: E, progress: ProgressBar) -> Self {
        Self {
            emit,
            progress,
            next: 0,
            early: BTreeMap::new(),
            emptied: Vec::new(),
            outcome: Ok(Status::Clean),
        }
    }

    /// Takes a batch, writes all that are then due, and returns an empty one.
    pub(super) fn accept(&mut self, number: u64, finished: Finished<B>) -> B {
        self.early.insert(number, finished);
        while let Some(Finished { mut batch, messages, outcome }) = self.early.remove(&self.next) {
            self.next += 1;
            if let Ok(worst) = self.outcome {
                self.outcome =
                    self.write(&mut batch, &messages).and(outcome).map(|it| it.max(worst));
                self.emptied.push(batch);
            }
        }
        self.emptied.pop().unwrap_or_default()
    }

    fn write(&mut self, batch: &mut B, messages: &str) -> Result<()> {
        let mut write = || {
            // A diagnostic that cannot be written must not stop the work.
            let _ = io::stderr().write_all(messages.as_bytes());
            (self.emit)(batch)
        };
        // The bar appears only once it has a position, and then has to make way.
        if self.progress.position() > 0 { self.progress.suspend(write) } else { write() }
    }
}

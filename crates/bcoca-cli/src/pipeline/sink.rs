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

#[cfg(test)]
mod tests {
    use anyhow::anyhow;

    use super::*;

    /// What is written when batches, each holding its own number, are finished in this order.
    fn written(batches: [(u64, Result<Status>); 3]) -> (Vec<u64>, Result<Status>) {
        let mut output = Vec::new();
        let emit = |batch: &mut Vec<u64>| {
            output.append(batch);
            Ok(())
        };
        let mut sink = Sink::new(emit, ProgressBar::hidden());
        for (number, outcome) in batches {
            let finished = Finished { batch: vec![number], messages: String::new(), outcome };
            assert!(sink.accept(number, finished).is_empty());
        }
        let outcome = sink.outcome;
        (output, outcome)
    }

    #[test]
    fn early_batches_wait_their_turn() {
        let (output, outcome) = written([2, 1, 0].map(|number| (number, Ok(Status::Clean))));
        assert_eq!(output, [0, 1, 2]);
        assert!(matches!(outcome, Ok(Status::Clean)));
    }

    #[test]
    fn the_output_ends_with_the_first_error_in_page_order() {
        let (output, outcome) = written([
            (2, Err(anyhow!("later"))),
            (1, Err(anyhow!("first"))),
            (0, Ok(Status::Clean)),
        ]);
        assert_eq!(output, [0, 1]);
        assert_eq!(outcome.err().map(|error| error.to_string()).as_deref(), Some("first"));
    }
}

//! Takes an input's pages through several threads and hands on the results in page order.
//!
//! Each thread reads a batch of pages under a lock, works on them alone, and leaves the results
//! with the sink. So memory is a few batches for each thread, whatever the size of the job.

mod sink;

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use anyhow::{Context, Result};
use bcoca::stream::{Page, Reader};
use bcoca::{Device, Processor};
use sink::{Finished, Sink};

use crate::Status;
use crate::input::Input;
use crate::options::InputOptions;
use crate::report::Messages;

/// A batch ends at this many objects and symbols together, or at the number of pages that its job
/// asks for.
const BATCH_PARTS: usize = 512;
/// How many batches each thread may be ahead of the output, so that a slow one holds up no other.
const LEAD: u64 = 4;

/// What a command does with each developed page.
pub(crate) trait Job: Sync {
    /// The results of a batch.
    type Batch: Default + Send;
    const BATCH_PAGES: usize;
    /// Whether it needs a trailer without bar codes too, for the sheets that follow the last page.
    const TAKES_ANY_TRAILER: bool = false;

    /// Called on any thread. After the last page it gets the trailer, if that has bar codes.
    fn prepare(
        &self,
        page: &Page,
        batch: &mut Self::Batch,
        messages: &mut Messages<'_>,
    ) -> Result<()>;

    /// Called after [`prepare`](Self::prepare), for a job that swaps the page for a spare buffer.
    fn keep(&self, _: &mut Page, _: &mut Self::Batch) {}

    /// Sets what the flags do not say of how the input is read.
    fn configure<R: io::Read>(&self, reader: Reader<R>) -> Reader<R> {
        reader
    }
}

/// Runs `job` on the selected pages of `path`. `emit` gets each batch in order, and empties it.
pub(crate) fn run<J: Job>(
    path: &Path,
    options: &InputOptions,
    job: &J,
    emit: impl FnMut(&mut J::Batch) -> Result<()> + Send,
) -> Result<Status> {
    let (device, input) = (options.device.device()?, Input::open(path)?);
    let pipeline = Pipeline {
        name: input.name.clone(),
        sink: Mutex::new(Sink::new(emit, input.progress.clone())),
        source: Mutex::new(Source {
            reader: Some(job.configure(input.into_reader(&device, options)?)),
            has_selected: false,
            batches: 0,
        }),
        written: Condvar::new(),
        lead: LEAD * options.threads() as u64,
        options,
        device,
    };
    thread::scope(|scope| {
        for _ in 1..options.threads() {
            // If the system has no more threads, those that started do the work.
            let _ = thread::Builder::new().spawn_scoped(scope, || pipeline.work_or_stop(job));
        }
        pipeline.work_or_stop(job);
    });
    pipeline.sink.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

/// What a panic comes to for the user.
pub(crate) fn defect() -> anyhow::Error {
    anyhow::anyhow!("the command has stopped at a defect of its own; please report the lines above")
}

struct Pipeline<'a, B, E> {
    name: String,
    options: &'a InputOptions,
    device: Device,
    source: Mutex<Source>,
    sink: Mutex<Sink<B, E>>,
    written: Condvar,
    lead: u64,
}

struct Source {
    /// `None` once there is nothing more to read.
    reader: Option<Reader<Input>>,
    has_selected: bool,
    batches: u64,
}

/// What one thread has read.
struct Portion {
    number: u64,
    pages: usize,
    /// If the input ended, the buffer after the pages is its trailer.
    ended: bool,
    error: Option<io::Error>,
}

impl<B: Default, E: FnMut(&mut B) -> Result<()>> Pipeline<'_, B, E> {
    /// A thread that panics never hands in its batch, so the others must not wait for that.
    fn work_or_stop<J: Job<Batch = B>>(&self, job: &J) {
        if panic::catch_unwind(AssertUnwindSafe(|| self.work(job))).is_err() {
            lock(&self.source).reader = None;
            lock(&self.sink).outcome = Err(defect());
            self.written.notify_all();
        }
    }

    fn work<J: Job<Batch = B>>(&self, job: &J) {
        let (mut pages, mut batch) = (vec![Page::new(); J::BATCH_PAGES], J::Batch::default());
        let (mut processor, mut messages) =
            (Processor::new(self.device.clone()), Messages::new(&self.name));
        while let Some(portion) = self.read(&mut pages) {
            let (filled, unused) = pages.split_at_mut(portion.pages + usize::from(portion.ended));
            let prepared = filled.iter_mut().try_for_each(|page| {
                page.develop(&mut processor);
                messages.faults(page, Some(page.number()).filter(|_| !page.is_trailer()));
                if page.is_trailer() && page.sheet_objects().is_empty() && !J::TAKES_ANY_TRAILER {
                    return Ok(());
                }
                job.prepare(page, &mut batch, &mut messages)
                    .with_context(|| format!("page {}", page.number()))?;
                job.keep(page, &mut batch);
                anyhow::Ok(())
            });
            // Large pages make short batches. One that an earlier batch left here would stay.
            unused.iter_mut().filter(|page| page.number() > 0).for_each(|page| *page = Page::new());
            let prepared = prepared.and(portion.error.map_or(Ok(()), |error| Err(error.into())));

            let outcome = prepared.map(|()| messages.status()).with_context(|| self.name.clone());
            batch = self
                .hand_in(portion.number, Finished { batch, messages: messages.take(), outcome });
        }
    }

    /// Returns an empty batch for the next results.
    fn hand_in(&self, number: u64, finished: Finished<B>) -> B {
        let mut sink = lock(&self.sink);
        let empty = sink.accept(number, finished);
        self.written.notify_all();
        if sink.outcome.is_err() {
            lock(&self.source).reader = None;
        }
        drop(
            self.written
                .wait_while(sink, |sink| sink.outcome.is_ok() && sink.next + self.lead <= number),
        );
        empty
    }

    fn read(&self, pages: &mut [Page]) -> Option<Portion> {
        let source = &mut *lock(&self.source);
        let (reader, selected) = (source.reader.as_mut()?, &self.options.pages);
        let mut portion = Portion { number: source.batches, pages: 0, ended: false, error: None };
        source.batches += 1;
        let mut parts = 0;
        while let Some(page) = pages.get_mut(portion.pages).filter(|_| parts < BATCH_PARTS) {
            match reader.read_page(page) {
                Ok(true) if page.number() < *selected.start() => continue,
                Ok(true) => {
                    source.has_selected = true;
                    portion.pages += 1;
                    parts += page.all_objects().map(|it| 1 + it.bsas().count()).sum::<usize>();
                    if page.number() < *selected.end() {
                        continue;
                    }
                }
                Ok(false) => {
                    portion.ended = true;
                    if *selected.start() > 1 && !source.has_selected {
                        let message = format!("there is no page {}", selected.start());
                        portion.error = Some(io::Error::other(message));
                    }
                }
                Err(error) => portion.error = Some(error),
            }
            source.reader = None;
            break;
        }
        Some(portion)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use bcoca::stream::modca::Writer;
    use clap::{Args, Command, FromArgMatches};

    use super::*;

    struct PanicsOnPage(u64);

    impl Job for PanicsOnPage {
        type Batch = ();
        const BATCH_PAGES: usize = 1;

        fn prepare(&self, page: &Page, (): &mut (), _: &mut Messages<'_>) -> Result<()> {
            assert_ne!(page.number(), self.0, "on purpose");
            Ok(())
        }
    }

    #[test]
    fn a_panic_in_the_work_or_the_output_ends_all_threads_with_an_error() {
        let mut writer = Writer::new(tempfile::NamedTempFile::new().unwrap());
        for _ in 0..200 {
            writer.begin_page(1.0, 1.0).and_then(|()| writer.end_page()).unwrap();
        }
        let file = writer.finish().unwrap();
        let flags = InputOptions::augment_args(Command::new("")).get_matches_from(["", "--jobs=4"]);
        let options = InputOptions::from_arg_matches(&flags).unwrap();
        for outcome in [
            run(file.path(), &options, &PanicsOnPage(3), |()| Ok(())),
            run(file.path(), &options, &PanicsOnPage(0), |()| panic!("on purpose")),
        ] {
            assert!(outcome.unwrap_err().to_string().contains("defect"));
        }
    }
}

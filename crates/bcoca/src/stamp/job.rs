//! Takes a job through the caller's decisions and the rewriter, a page at a time.

use std::collections::HashSet;
use std::io::{ErrorKind, Read, Seek, Write};

use super::position::Counting;
use super::press::{Addition, Press};
use super::{Cause, Error, Notice, OpenPage, Options};
use crate::Device;
use crate::flatten::Artist;
use crate::stream::modca::rewrite::{self, Rewriter, Source};
use crate::stream::{FaultKind, Page, PlacedObject};

/// What a run did.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// How many pages the job has.
    pub pages: u64,
    /// How many pieces it has.
    pub pieces: u64,
    /// How many symbols were added, replacements and images among them.
    pub added: u64,
    /// How many of those are images.
    pub images: u64,
    /// How many bar code objects were removed or replaced.
    pub removed: u64,
}

/// The work that can be saved if no decision depends on it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reading {
    /// Whether the job's own bar codes are developed.
    pub(super) develops: bool,
    /// Whether the pages and sheets of each piece are counted beforehand.
    pub(super) looks_ahead: bool,
}

pub(super) fn run<R: Read + Seek, W: Write>(
    (input, output): (R, W),
    options: &Options,
    reading: Reading,
    decide: &mut dyn FnMut(&mut OpenPage<'_>) -> Result<(), Cause>,
    notify: &mut dyn FnMut(Notice<'_>),
) -> Result<Summary, Error> {
    let source = Source::new(input).map_err(Error::of_rewriter)?;
    let mut reader = options.reader(&source)?;
    let mut counting =
        Counting::new(reading.looks_ahead.then(|| options.reader(&source)).transpose()?);
    let mut editor = Editor {
        rewriter: Rewriter::new(&source, output).map_err(Error::of_rewriter)?,
        printer: &options.printer,
        artist: None,
        shared: HashSet::new(),
        summary: Summary::default(),
    };
    let (mut page, mut press) = (Page::new(), Press::new(&options.printer));
    while reader.read_page(&mut page)? {
        let position = counting.next(&page)?;
        let on_page = |cause| Error::Page { page: position.job_page, piece: position.piece, cause };
        report_faults(&page, reading, notify).map_err(on_page)?;
        if reading.develops {
            page.develop(&mut press.of_job);
        }
        let (removals, additions) = (Vec::new(), Vec::new());
        let mut open = OpenPage { page: &page, position, press: &mut press, removals, additions };
        decide(&mut open).map_err(on_page)?;
        editor.apply(open, notify).map_err(|cause| match cause.downcast::<rewrite::Error>() {
            Ok(error) if is_of_a_file(&error) => Error::of_rewriter(*error),
            Ok(error) => on_page(error),
            Err(cause) => on_page(cause),
        })?;
    }
    report_faults(&page, reading, notify).map_err(Error::Job)?;
    editor.rewriter.finish().map_err(Error::of_rewriter)?;
    Ok(editor.summary)
}

/// The rewriter also reports a value out of range as an I/O error, and that is the page's.
fn is_of_a_file(error: &rewrite::Error) -> bool {
    matches!(error, rewrite::Error::Io(error) if error.kind() != ErrorKind::InvalidInput)
}

/// A fault that may hide pages is an error, since the counters after it would be guesses.
fn report_faults(
    page: &Page,
    reading: Reading,
    notify: &mut dyn FnMut(Notice<'_>),
) -> Result<(), Cause> {
    let number = (!page.is_trailer()).then_some(page.number());
    for fault in page.faults() {
        // If the last document has no end, the last piece may have been longer.
        let is_unended =
            fault.kind() == FaultKind::Syntax && page.is_trailer() && reading.looks_ahead;
        if is_unended || matches!(fault.kind(), FaultKind::Damage | FaultKind::Limit) {
            let offset = fault.offset();
            return Err(format!(
                "pages may be missing, so nothing is stamped: at offset {offset}, {fault}"
            )
            .into());
        }
        notify(Notice::Fault { page: number, fault });
    }
    page.notes().iter().for_each(|note| notify(Notice::Note { page: number, note }));
    Ok(())
}

/// Writes each page's changes.
struct Editor<'a, R, W> {
    rewriter: Rewriter<'a, R, W>,
    printer: &'a Device,
    /// Made for the first image, since it needs a device with a resolution.
    artist: Option<Artist>,
    /// The shared objects that have been reported, by their files and offsets.
    shared: HashSet<(Option<String>, u64)>,
    summary: Summary,
}

impl<R: Read + Seek, W: Write> Editor<'_, R, W> {
    fn apply(
        &mut self,
        open: OpenPage<'_>,
        notify: &mut dyn FnMut(Notice<'_>),
    ) -> Result<(), Cause> {
        let OpenPage { page, position, mut removals, additions, .. } = open;
        (self.summary.pages, self.summary.pieces) = (position.job_page, position.piece);
        // The rewriter cannot go back. A page's objects lie in one slice in the input's order, so
        // their addresses give that order.
        removals.sort_by_key(|&object| std::ptr::from_ref(object));
        removals.dedup_by_key(|object| std::ptr::from_ref::<PlacedObject>(object));
        for object in removals {
            if !object.is_shared() {
                self.rewriter.remove(object)?;
                self.summary.removed += 1;
            } else if self.shared.insert((object.source().map(String::from), object.offset())) {
                notify(Notice::Shared { page: page.number(), object });
            }
        }
        if additions.iter().any(|addition| addition.is_reduction_limited) {
            notify(Notice::LimitedReduction { page: page.number() });
        }
        additions.iter().try_for_each(|addition| self.add(page, addition))
    }

    fn add(&mut self, page: &Page, addition: &Addition) -> Result<(), Cause> {
        let Addition { area, draft, bsa, is_image, inset, .. } = addition;
        if *is_image {
            let artist = match &mut self.artist {
                Some(artist) => artist,
                none => none.insert(Artist::new(&self.printer.clone().unrestricted())?),
            };
            artist.add_image(
                &mut self.rewriter,
                page,
                area,
                draft.bsd(),
                &[bsa],
                inset.as_slice(),
            )?;
            self.summary.images += 1;
        } else {
            self.rewriter.add_bar_code(page, area, draft.bsd(), &[bsa])?;
        }
        self.summary.added += 1;
        Ok(())
    }
}

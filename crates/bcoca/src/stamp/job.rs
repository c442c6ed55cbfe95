//! Takes a job through the caller's decisions and the rewriter, a page at a time.

use std::collections::HashSet;
use std::io::{ErrorKind, Read, Seek, Write};

use super::counting::Counting;
use super::press::{Addition, Press};
use super::{Cause, Error, Notice, OpenPage, Options};
use crate::Device;
use crate::flatten::Artist;
use crate::stream::modca::rewrite::{self, Rewriter, Source};
use crate::stream::{Doubt, Fault, FaultKind, Page, PlacedObject};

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

/// What the decisions depend on. Other work is saved, and other doubts do no harm.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reading {
    /// Whether the job's own bar codes are developed.
    pub(super) develops: bool,
    /// Whether the pages and sheets of each piece are counted beforehand.
    pub(super) looks_ahead: bool,
    pub(super) needs_pieces: bool,
    pub(super) needs_sheets: bool,
    pub(super) needs_tles: bool,
}

impl Reading {
    pub(super) const ALL: Self = Self {
        develops: true,
        looks_ahead: true,
        needs_pieces: true,
        needs_sheets: true,
        needs_tles: true,
    };

    /// What would be a guess after a fault of this page.
    fn danger(self, page: &Page, fault: &Fault) -> Option<&'static str> {
        // If the last document has no end, the last piece may have been longer.
        let is_unended =
            fault.kind() == FaultKind::Syntax && page.is_trailer() && self.needs_pieces;
        match fault.doubt() {
            _ if matches!(fault.kind(), FaultKind::Damage | FaultKind::Limit) => {
                Some("pages may be missing")
            }
            Some(Doubt::Pieces) => self.needs_pieces.then_some("the pieces are in doubt"),
            Some(Doubt::Sheets) => self.needs_sheets.then_some("the sheets are in doubt"),
            Some(Doubt::Tles) => self.needs_tles.then_some("the TLEs are in doubt"),
            None => is_unended.then_some("pages may be missing"),
        }
    }
}

pub(super) fn run<R: Read + Seek, W: Write>(
    (input, output): (R, W),
    options: &Options,
    reading: Reading,
    decide: &mut dyn FnMut(&mut OpenPage<'_>) -> Result<(), Cause>,
    notify: &mut dyn FnMut(Notice<'_>),
) -> Result<Summary, Error> {
    let source = Source::new(input).map_err(Error::of_rewriter)?;
    let scout = reading.looks_ahead.then(|| options.reader(&source)).transpose()?;
    let mut counting = Counting::new(options.reader(&source)?, scout);
    let mut editor = Editor {
        rewriter: Rewriter::new(&source, output).map_err(Error::of_rewriter)?,
        printer: &options.printer,
        artist: None,
        shared: HashSet::new(),
        summary: Summary::default(),
    };
    let (mut page, mut press) = (Page::new(), Press::new(&options.printer));
    while let Some(position) = counting.next(&mut page)? {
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
    report_faults(&page, reading, notify).map_err(|cause| match editor.summary {
        Summary { pages: 0, .. } => Error::Job(cause),
        Summary { pages, pieces, .. } => Error::Page { page: pages, piece: pieces, cause },
    })?;
    editor.rewriter.finish().map_err(Error::of_rewriter)?;
    Ok(editor.summary)
}

/// The rewriter also reports a value out of range as an I/O error, and that is the page's.
fn is_of_a_file(error: &rewrite::Error) -> bool {
    matches!(error, rewrite::Error::Io(error) if error.kind() != ErrorKind::InvalidInput)
}

/// A fault after which a decision would be a guess is an error.
fn report_faults(
    page: &Page,
    reading: Reading,
    notify: &mut dyn FnMut(Notice<'_>),
) -> Result<(), Cause> {
    let number = (!page.is_trailer()).then_some(page.number());
    for fault in page.faults().iter().chain(page.notes()) {
        if let Some(danger) = reading.danger(page, fault) {
            let offset = fault.offset();
            return Err(
                format!("{danger}, so nothing is stamped: at offset {offset}, {fault}").into()
            );
        }
    }
    page.faults().iter().for_each(|fault| notify(Notice::Fault { page: number, fault }));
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

//! Writes the batches of pages in their order, and reports what is wrong on them.

use std::collections::HashSet;
use std::io::{Read, Seek, Write};
use std::sync::Arc;

use super::batch::{Batch, Verdict};
use super::notice::{self, Notify};
use super::resources::{Edits, Resources};
use super::{Artist, Cause, Error, Notice, Reason};
use crate::modca::rewrite::{Rewriter, Source};
use crate::{Page, PlacedObject};

pub(super) struct Pages<'a, R, W> {
    rewriter: Rewriter<'a, R, W>,
    resources: &'a Resources,
    edits: Edits<'a, R>,
    artist: Artist,
    notify: &'a mut Notify<'a>,
    /// The objects of resource files that have been reported.
    external: HashSet<(Arc<str>, u64)>,
    replaced: u64,
}

impl<'a, R: Read + Seek, W: Write> Pages<'a, R, W> {
    pub(super) fn new(
        source: &'a Source<R>,
        output: W,
        resources: &'a Resources,
        artist: Artist,
        notify: &'a mut Notify<'a>,
    ) -> Result<Self, Error> {
        let (rewriter, edits) = (Rewriter::new(source, output)?, Edits::new(source, resources));
        Ok(Self {
            rewriter,
            resources,
            edits,
            artist,
            notify,
            external: HashSet::new(),
            replaced: 0,
        })
    }

    pub(super) fn write(&mut self, batch: &mut Batch) -> Result<(), Error> {
        let (resources, count) =
            (self.resources, batch.pages.len() - usize::from(batch.has_trailer));
        for (index, page) in batch.pages.iter().enumerate() {
            let number = (index < count).then_some(page.number());
            self.report(page, number);
            for placed in page.objects().iter().filter(|placed| resources.is_of_page(placed)) {
                let verdict = batch.verdicts.pop_front();
                let verdict = verdict.unwrap_or_else(|| self.artist.replace(placed));
                self.object(placed, number, verdict)?;
            }
        }
        Ok(())
    }

    /// Returns how many objects were replaced.
    pub(super) fn finish(mut self) -> Result<u64, Error> {
        self.edit_resources_before(u64::MAX)?;
        self.rewriter.finish()?;
        Ok(self.replaced)
    }

    fn object(
        &mut self,
        placed: &PlacedObject,
        page: Option<u64>,
        verdict: Verdict,
    ) -> Result<(), Error> {
        notice::exceptions(page, placed, self.notify);
        match verdict {
            Ok(Some(replacement)) => {
                self.edit_resources_before(placed.offset())?;
                replacement.splice(placed.offset(), &mut self.rewriter.splicer)?;
                self.replaced += 1;
            }
            Ok(None) => {}
            Err(reason) => (self.notify)(Notice::left(page, placed.offset(), reason)),
        }
        Ok(())
    }

    fn edit_resources_before(&mut self, offset: u64) -> Result<(), Error> {
        let splicer = &mut self.rewriter.splicer;
        self.replaced += self.edits.make_before(offset, &mut self.artist, splicer)?;
        Ok(())
    }

    /// Tells of a page's faults, and of the objects that it takes from resource files.
    fn report(&mut self, page: &Page, number: Option<u64>) {
        for fault in page.faults() {
            let (offset, cause) = (fault.offset(), Cause::Fault(fault));
            (self.notify)(Notice { page: number, offset, source: None, cause });
        }
        for placed in page.objects() {
            let (Some(file), offset) = (&placed.source, placed.offset()) else { continue };
            if self.external.insert((file.clone(), offset)) && self.artist.is_wanted(placed) {
                notice::exceptions(number, placed, self.notify);
                let left = Notice::left(number, offset, Reason::External);
                (self.notify)(Notice { source: Some(file), ..left });
            }
        }
    }
}

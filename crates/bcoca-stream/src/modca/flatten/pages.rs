//! Has batches of pages drawn, writes them in their order, and reports what is wrong on them.

use std::collections::HashSet;
use std::io::{Read, Seek, Write};
use std::sync::Arc;

use super::batch::Batch;
use super::notice::{self, Notify};
use super::resources::{Edits, Resources};
use super::supply::Supply;
use super::{Artist, Cause, Error, Notice, Options, Reason, crew};
use crate::Page;
use crate::modca::rewrite::{Rewriter, Source};

pub(super) struct Pages<'a, R, W> {
    source: &'a Source<R>,
    rewriter: Rewriter<'a, R, W>,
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
        artist: Artist,
        notify: &'a mut Notify<'a>,
    ) -> Result<Self, Error> {
        let rewriter = Rewriter::new(source, output)?;
        Ok(Self { source, rewriter, artist, notify, external: HashSet::new(), replaced: 0 })
    }

    /// Decides on the bar codes of the inline resources, and reports those that are left.
    pub(super) fn study_resources(&mut self, options: &Options) -> Result<Resources, Error> {
        let Self { source, artist, notify, .. } = self;
        let mut resources = Resources::survey(source.fields(), options.form)?;
        if !resources.is_empty() {
            resources.follow_uses(&mut options.reader(source)?, options, artist, notify)?;
            resources.settle(options, artist, notify);
        }
        Ok(resources)
    }

    /// Replaces the objects of all pages that `supply` gives, and those of `resources`.
    pub(super) fn write_all(
        &mut self,
        supply: &mut Supply<impl Read>,
        resources: &Resources,
        options: &Options,
    ) -> Result<(), Error> {
        let mut edits = Edits::new(self.source, resources);
        crew::run(
            options.threads,
            |batch: &mut Batch| Ok(supply.fill(&mut batch.pages)?),
            || Artist::with_options(options),
            |artist, batch| batch.draw(artist, resources),
            |batch| self.write(batch, resources, &mut edits, options),
        )?;
        self.edit_before(u64::MAX, &mut edits)
    }

    /// Returns how many objects were replaced.
    pub(super) fn finish(self) -> Result<u64, Error> {
        self.rewriter.finish()?;
        Ok(self.replaced)
    }

    fn write(
        &mut self,
        batch: &mut Batch,
        resources: &Resources,
        edits: &mut Edits<'_, R>,
        options: &Options,
    ) -> Result<(), Error> {
        for page in &batch.pages {
            let number = (!page.is_trailer()).then_some(page.number());
            self.report(page, number, options);
            for placed in page.objects().iter().filter(|placed| resources.is_of_page(placed)) {
                notice::exceptions(number, placed, self.notify);
                match batch.verdicts.pop_front().unwrap_or_else(|| self.artist.replace(placed)) {
                    Ok(Some(replacement)) => {
                        self.edit_before(placed.offset(), edits)?;
                        replacement.splice(placed.offset(), &mut self.rewriter.splicer)?;
                        self.replaced += 1;
                    }
                    Ok(None) => {}
                    Err(reason) => (self.notify)(Notice::left(number, placed.offset(), reason)),
                }
            }
        }
        Ok(())
    }

    fn edit_before(&mut self, offset: u64, edits: &mut Edits<'_, R>) -> Result<(), Error> {
        self.replaced += edits.make_before(offset, &mut self.artist, &mut self.rewriter.splicer)?;
        Ok(())
    }

    /// Tells of a page's faults, and of the objects that it takes from resource files.
    fn report(&mut self, page: &Page, number: Option<u64>, options: &Options) {
        for note in page.notes().iter().filter(|_| options.gives_notes) {
            let (offset, cause) = (note.offset(), Cause::Note(note));
            (self.notify)(Notice { page: number, offset, source: None, cause });
        }
        for fault in page.faults() {
            let (offset, cause) = (fault.offset(), Cause::Fault(fault));
            (self.notify)(Notice { page: number, offset, source: None, cause });
        }
        for placed in page.all_objects() {
            let (Some(file), offset) = (&placed.source, placed.offset()) else { continue };
            if self.external.insert((file.clone(), offset)) && self.artist.is_wanted(placed) {
                notice::exceptions(number, placed, self.notify);
                let left = Notice::left(number, offset, Reason::External);
                (self.notify)(Notice { source: Some(file), ..left });
            }
        }
    }
}

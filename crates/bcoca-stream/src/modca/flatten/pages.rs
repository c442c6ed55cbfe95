//! Follows the copy through the pages, and reports what is wrong on them.

use std::collections::HashSet;
use std::io::{self, Read};
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::artist::Artist;
use super::notice::{self, Notify};
use super::resources::Resources;
use super::{Cause, Notice, Options, Reason};
use crate::{Page, PlacedObject, Reader};

pub(super) struct Pages<R> {
    reader: Reader<R>,
    selected: RangeInclusive<u64>,
    page: Page,
    /// The page's first object that has not been passed.
    next: usize,
    has_ended: bool,
    /// The objects of resource files that have been reported.
    external: HashSet<(Arc<str>, u64)>,
}

impl<R: Read> Pages<R> {
    pub(super) fn new(reader: Reader<R>, options: &Options) -> Self {
        let (selected, external) = (options.pages.clone(), HashSet::new());
        Self { reader, selected, page: Page::new(), next: 0, has_ended: false, external }
    }

    /// Reads on to `offset`. Gives the developed object that begins there, with its page's number,
    /// if that page is selected and draws it.
    pub(super) fn reach(
        &mut self,
        offset: u64,
        resources: &Resources,
        artist: &mut Artist,
        notify: &mut Notify<'_>,
    ) -> io::Result<Option<(u64, &PlacedObject)>> {
        let is_own = |it: &PlacedObject| it.source.is_none() && !resources.holds(it.offset());
        loop {
            match self.page.objects().get(self.next) {
                Some(placed) if is_own(placed) && placed.offset() >= offset => break,
                Some(_) => self.next += 1,
                None if self.has_ended => return Ok(None),
                None => self.turn(artist, notify)?,
            }
        }
        let placed = &self.page.objects()[self.next];
        Ok((placed.offset() == offset && placed.developed).then_some((self.page.number(), placed)))
    }

    fn turn(&mut self, artist: &mut Artist, notify: &mut Notify<'_>) -> io::Result<()> {
        (self.has_ended, self.next) = (!self.reader.read_page(&mut self.page)?, 0);
        let page = (!self.has_ended).then_some(self.page.number());
        if page.is_some_and(|number| !self.selected.contains(&number)) {
            return Ok(());
        }
        artist.develop(&mut self.page);
        for fault in self.page.faults() {
            notify(Notice {
                page,
                offset: fault.offset(),
                source: None,
                cause: Cause::Fault(fault),
            });
        }
        for placed in self.page.objects() {
            let (Some(file), offset) = (&placed.source, placed.offset()) else { continue };
            if self.external.insert((file.clone(), offset)) && artist.is_wanted(placed) {
                notice::exceptions(page, placed, notify);
                notify(Notice {
                    source: Some(file),
                    ..Notice::left(page, offset, Reason::External)
                });
            }
        }
        Ok(())
    }
}

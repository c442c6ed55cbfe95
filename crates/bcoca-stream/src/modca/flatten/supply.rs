//! Reads the selected pages, batch by batch.

use std::io::{self, Read};
use std::ops::RangeInclusive;

use crate::{Page, Reader};

// A batch ends at either of these. It is then long enough that handing it from thread to thread
// costs little, and short enough to stay in a processor's cache.
const PAGES: usize = 32;
const BSDS_AND_BSAS: usize = 96;

pub(super) struct Supply<R> {
    reader: Reader<R>,
    selected: RangeInclusive<u64>,
    stops_at_resources: bool,
    /// The first page that was not given, if it has stopped.
    stopped_before: Option<u64>,
}

impl<R: Read> Supply<R> {
    pub(super) fn new(reader: Reader<R>, selected: RangeInclusive<u64>) -> Self {
        Self { reader, selected, stops_at_resources: false, stopped_before: None }
    }

    /// One that stops before the first page that could use a bar code of an inline resource.
    pub(super) fn up_to_resources(reader: Reader<R>, selected: RangeInclusive<u64>) -> Self {
        Self { stops_at_resources: true, ..Self::new(reader, selected) }
    }

    /// If it has stopped so, the selected pages from there on.
    pub(super) fn rest(self) -> Option<RangeInclusive<u64>> {
        let (first, last) = self.selected.into_inner();
        Some(first.max(self.stopped_before?)..=last)
    }

    /// Reads the next pages into these buffers, and at the input's end its trailer. Returns whether
    /// any more may follow.
    pub(super) fn fill(&mut self, pages: &mut Vec<Page>) -> io::Result<bool> {
        let (mut count, mut parts, mut has_more) = (0, 0, true);
        while count < PAGES && parts < BSDS_AND_BSAS && has_more {
            if count == pages.len() {
                pages.push(Page::new());
            }
            let page = &mut pages[count];
            has_more = self.reader.read_page(page)?;
            if self.stops_at_resources && self.reader.has_met_shared_bar_codes() {
                self.stopped_before = Some(page.number() + u64::from(page.is_trailer()));
                has_more = false;
            } else if page.is_trailer() || self.selected.contains(&page.number()) {
                parts += page.all_objects().map(|placed| placed.parts.count()).sum::<usize>();
                count += 1;
            }
        }
        pages.truncate(count);
        Ok(has_more)
    }
}

//! Feeds sheets, and decides which place on them each page takes [Invocation of Medium Maps].
//!
//! A side begins when its first page is placed, or with its sheet if it is constant. That is when
//! its medium overlays print, so nothing depends on the pages that follow.

mod paper;
mod sheet;

use std::mem;
use std::sync::Arc;

use bcoca_core::Point;
use sheet::Sheet;

use super::form_map::{Eject, MediumMap};
use super::measure::Surface;
use super::placer::Placer;
use crate::{Face, Side};

#[derive(Debug, Default)]
pub(super) struct Sheets {
    /// Whether pages go on both sides where no medium map says.
    pub(super) is_duplex: bool,
    /// How many have been begun.
    count: u64,
    /// The medium map in force.
    map: Option<Arc<MediumMap>>,
    /// Whether it has been invoked since the last page.
    is_new: bool,
    /// The sheet that the last page went on, if a medium map made it and it may take more.
    open: Option<Sheet>,
    /// Without a medium map: whether the last page went on a front, and left the back free.
    has_free_back: bool,
    /// The size of the last page, which stands in for a sheet without one.
    page_size: Option<Point>,
}

impl Sheets {
    /// A document starts on a new sheet, whatever its first medium map asks for.
    pub(super) fn begin_document(&mut self, map: Option<Arc<MediumMap>>) {
        (self.map, self.is_new, self.open, self.has_free_back) = (map, true, None, false);
    }

    /// Of several in a row, only the last applies to pages. But each that takes no pages makes its
    /// sheet at once, whether a page follows or not.
    pub(super) fn invoke(&mut self, map: Option<Arc<MediumMap>>, placer: &mut Placer<'_>) {
        (self.map, self.is_new, self.has_free_back) = (map, true, false);
        if let Some(map) = self.map.clone().filter(|map| !map.takes_pages()) {
            self.feed_constant(map, placer);
        }
    }

    /// Lays the page that `placer` fills on its sheet, with the overlays that print first.
    #[inline]
    pub(super) fn place_page(&mut self, begins_piece: bool, placer: &mut Placer<'_>) {
        self.page_size = Some(placer.page.size());
        match self.map.clone() {
            Some(map) => self.place_by(map, placer),
            None => self.place_plainly(begins_piece, placer),
        }
    }

    #[inline]
    fn place_plainly(&mut self, begins_piece: bool, placer: &mut Placer<'_>) {
        let face = if self.has_free_back && !begins_piece { Face::Back } else { Face::Front };
        self.count += u64::from(face == Face::Front);
        (self.has_free_back, self.open) = (self.is_duplex && face == Face::Front, None);
        placer.page.fill_side(Side::new(self.count, face, placer.page.size()));
    }

    fn place_by(&mut self, map: Arc<MediumMap>, placer: &mut Placer<'_>) {
        if !map.takes_pages() {
            if self.is_new {
                self.feed_constant(map.clone(), placer);
            }
            let consequence = "the pages that follow get no overlays from the form map";
            placer.map_fault(
                &map,
                format_args!("lets no page print, but one follows; {consequence}"),
            );
            self.map = None;
            return self.place_plainly(true, placer);
        }
        if mem::take(&mut self.is_new) {
            self.eject(&map, placer);
        }
        // A new sheet has a slot that takes the page, so this ends at the second turn.
        while !self.open.as_mut().is_some_and(|sheet| sheet.place_page(placer)) {
            self.open = Some(self.feed(map.clone(), placer));
        }
    }

    /// Moves to where the first page under a newly invoked map goes.
    fn eject(&mut self, map: &Arc<MediumMap>, placer: &mut Placer<'_>) {
        placer.report_flaws(map);
        self.open.take_if(|sheet| map.eject == Eject::NewSheet || !sheet.continue_with(map));
        let (Some(sheet), Eject::NextPartitionOn(face)) = (&mut self.open, map.eject) else {
            return;
        };
        if map.slots.iter().any(|slot| slot.face == face) && !sheet.skip_to(face) {
            let mut next = self.feed(map.clone(), placer);
            next.skip_to(face);
            self.open = Some(next);
        }
    }

    fn feed_constant(&mut self, map: Arc<MediumMap>, placer: &mut Placer<'_>) {
        placer.report_flaws(&map);
        // No slot takes a page, so this prints the overlays of each.
        self.feed(map, placer).place_page(placer);
        (self.open, self.is_new) = (None, false);
    }

    fn feed(&mut self, map: Arc<MediumMap>, placer: &mut Placer<'_>) -> Sheet {
        self.count += 1;
        Sheet::begin(self.count, map, self.page_size.unwrap_or(Surface::LETTER.size), placer)
    }
}

//! Puts pages together to the sides that they print on.

use std::mem;

use super::Side;
use crate::{Page, PlacedObject};

/// One side of a sheet with every bar code object that prints on it.
#[derive(Debug, Clone)]
pub struct WholeSide {
    side: Side,
    pages: Vec<u64>,
    objects: Vec<PlacedObject>,
}

impl WholeSide {
    /// Which side it is, and its size.
    pub fn side(&self) -> Side {
        self.side
    }

    /// The numbers of the pages on it.
    pub fn pages(&self) -> &[u64] {
        &self.pages
    }

    /// The objects, in the order in which they are painted. [`PlacedObject::to_side`] places each.
    pub fn objects(&self) -> &[PlacedObject] {
        &self.objects
    }
}

/// Takes pages in order, and gives the sides of each sheet once it is complete.
///
/// It holds copies of one sheet's objects, so develop each page first. A sheet's sides come copy by
/// copy, the front before the back. A side on which nothing prints, not even a blank page, is left
/// out.
#[derive(Debug, Default)]
pub struct SideGatherer {
    open: Vec<WholeSide>,
}

impl SideGatherer {
    /// One that has no pages yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a page or a [trailer](Page::is_trailer), and returns the sides of the sheets before its
    /// own.
    pub fn add(&mut self, page: &Page) -> Vec<WholeSide> {
        let own = (!page.is_trailer()).then(|| page.side());
        // The page's side is missing if the caller has passed over the page that began it.
        let is_missing = |own: &Side| {
            !self.open.iter().any(|whole| whole.side == *own) && !page.new_sides.contains(own)
        };
        for side in page.new_sides.iter().copied().chain(own.filter(is_missing)) {
            self.open.push(WholeSide { side, pages: Vec::new(), objects: Vec::new() });
        }
        self.open
            .sort_by_key(|WholeSide { side, .. }| (side.sheet, side.earlier_copies, side.face));
        // Those of the sheet lie under the page's own.
        for placed in page.sheet_objects().iter().chain(page.objects()) {
            let sheet = self.sheet(placed.side().sheet).iter_mut();
            for whole in sheet.filter(|whole| placed.prints_on(&whole.side)) {
                whole.objects.push(placed.clone());
            }
        }
        let Some(own) = own else { return self.finish() };
        for whole in self.sheet(own.sheet).iter_mut().filter(|it| own.shares_pages_with(&it.side)) {
            whole.pages.push(page.number());
        }
        let complete = self.open.partition_point(|whole| whole.side.sheet < own.sheet);
        self.open.drain(..complete).collect()
    }

    /// Returns the sides of the last sheet.
    pub fn finish(&mut self) -> Vec<WholeSide> {
        mem::take(&mut self.open)
    }

    fn sheet(&mut self, number: u64) -> &mut [WholeSide] {
        let start = self.open.partition_point(|whole| whole.side.sheet < number);
        let end = self.open.partition_point(|whole| whole.side.sheet <= number);
        &mut self.open[start..end]
    }
}

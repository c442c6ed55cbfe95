//! Puts pages on sheets, and counts them ("Load Copy Control", "Logical Page Position").

use bcoca_core::{Point, Rect};

use super::catalog::action;
use super::copy_control::CopyControl;
use super::counters::{Counters, Station};
use super::interpreter::{Ending, Role};
use super::medium::Medium;
use crate::sheet::partition;
use crate::{Face, Side};

/// A partition of one side of a sheet.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slot {
    pub(super) face: Face,
    /// From 0.
    pub(super) partition: u8,
}

/// Where the next page goes. Lengths are in inches, along Xm and Ym.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Place {
    /// On the copies of the first subgroup.
    pub(super) side: Side,
    /// Whether it is the first page there, and so brings the medium overlays.
    pub(super) opens_side: bool,
    /// That of its partition.
    pub(super) origin: Point,
    /// The partition, if the page must stay within it.
    pub(super) confines: Option<Rect>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Paper {
    pub(super) medium: Medium,
    control: CopyControl,
    /// How many are finished.
    sheets: u64,
    open: Sheet,
    pub(super) counters: Counters,
    /// Whether a page can still be discarded until its sheet is finished. If not, it is committed
    /// at once, because the emulator has been told to print it.
    pub(super) holds_sheets: bool,
    /// Whether the emulator moves all counters but the first.
    pub(super) has_own_stations: bool,
    /// What has just become of the pages on the open sheet.
    ending: Option<Ending>,
}

/// The sheet that is being filled.
#[derive(Debug, Clone, Copy, Default)]
struct Sheet {
    pages: u8,
    /// A change of size waits for the next sheet.
    size: Option<[f64; 2]>,
    /// The front and the back, once they have a page. A change of origin waits for the next side.
    sides: [Option<Side>; 2],
}

impl Paper {
    pub(super) fn new(medium: Medium) -> Self {
        Self { medium, ..Self::default() }
    }

    pub(super) fn control(&self) -> &CopyControl {
        &self.control
    }

    pub(super) fn load(&mut self, control: CopyControl) {
        self.eject();
        self.control = control;
    }

    pub(super) fn has(&self, slot: Slot) -> bool {
        slot.partition < self.control.partitions
            && (self.control.duplex || slot.face == Face::Front)
    }

    /// The place of a page whose logical page covers `page` of its partition. Only
    /// [`accept`](Self::accept) uses it up, so a page that is discarded leaves it free (Table 67).
    pub(super) fn place(&self, explicit: Option<Slot>, page: Rect, role: Role) -> Place {
        let (count, pages) = (self.control.partitions, self.open.pages);
        let explicit = explicit.filter(|&slot| self.has(slot));
        let face = if pages < count { Face::Front } else { Face::Back };
        let slot = explicit.unwrap_or(Slot { face, partition: pages % count });
        let opened = self.open.sides[slot.face as usize];
        let side = opened.unwrap_or_else(|| self.new_side(slot.face, page, role));
        let partition = partition(side.size, count, slot.partition);
        Place {
            side,
            opens_side: opened.is_none(),
            origin: Point::new(partition.x, partition.y),
            confines: (explicit.is_none() && count > 1 && side.is_size_known).then_some(partition),
        }
    }

    fn new_side(&self, face: Face, page: Rect, role: Role) -> Side {
        let count = self.control.partitions;
        let size = if self.open.pages == 0 { self.medium.size() } else { self.open.size };
        // A host lays out its partitions on the medium that it was told of.
        let told = (role == Role::Printer && count > 1).then(|| self.medium.reported());
        let known = size.or(told).map(|size| self.medium.turned(size));
        let size = known.map_or_else(|| assume(page, count), |[x, y]| Point::new(x, y));
        let side =
            Side { is_size_known: known.is_some(), ..Side::new(self.sheets + 1, face, size) };
        self.control.copies(side).next().map_or(side, |(side, _)| side)
    }

    /// Puts a page on this side of the open sheet.
    pub(super) fn accept(&mut self, side: Side) {
        if self.open.pages == 0 {
            self.open.size = self.medium.size();
        }
        self.open.pages += 1;
        self.open.sides[side.face as usize] = Some(side);
        self.counters.received = self.counters.received.wrapping_add(1);
        if self.open.pages == self.control.pages_per_sheet() {
            self.eject();
        } else if !self.holds_sheets {
            self.commit();
        }
    }

    /// Finishes the open sheet with the pages that it has, if any.
    pub(super) fn eject(&mut self) {
        if std::mem::take(&mut self.open).pages > 0 {
            (self.sheets, self.ending) = (self.sheets + 1, Some(Ending::Printed));
            self.commit();
        }
    }

    fn commit(&mut self) {
        if !self.has_own_stations {
            self.counters = Counters::all(Station { pages: self.counters.received, copies: 0 });
        }
    }

    /// Drops the pages that are held back, as if they had not been received.
    pub(super) fn drop_held_pages(&mut self) {
        if self.holds_sheets && self.open.pages > 0 {
            self.counters.received = self.counters.received.wrapping_sub(self.open.pages.into());
            (self.open, self.ending) = (Sheet::default(), Some(Ending::Discarded));
        }
    }

    /// Drops the pages that are not committed, and starts a new sheet.
    pub(super) fn discard_buffered(&mut self) {
        self.drop_held_pages();
        self.eject();
        self.counters.received = self.counters.committed.pages;
    }

    /// Drops the pages that are not stacked.
    pub(super) fn discard_unstacked(&mut self) {
        self.discard_buffered();
        self.counters = Counters::all(self.counters.stacked);
    }

    /// Drops the pages and sets back the counters as an exception with this action code does
    /// (Table 66).
    pub(super) fn recover(&mut self, action: u8) {
        if action == action::END_DIALOG {
            return;
        }
        self.discard_buffered();
        let Counters { jam_recovery, stacked, .. } = self.counters;
        match action {
            action::JAM => self.counters = Counters::all(jam_recovery),
            action::POST_PROCESSOR | action::RECOVERY_UNIT | action::SUSPENDED_RECOVERY_UNIT => {
                self.counters = Counters { stacked, ..Counters::all(jam_recovery) };
            }
            action::RESTART => {
                (self.counters, self.control) = Default::default();
                self.medium = Medium::new(self.medium.loaded);
            }
            _ => {}
        }
    }

    /// Whether the open sheet has just been finished or dropped.
    pub(super) fn take_ending(&mut self) -> Option<Ending> {
        self.ending.take()
    }
}

/// The size of a medium that ends where the logical page does.
pub(super) fn reach(page: Rect) -> Point {
    let extent = |far_edge, extent| if far_edge > 0.0 { far_edge } else { extent };
    Point::new(extent(page.right(), page.width), extent(page.bottom(), page.height))
}

/// The size of a side that nothing gives. A partition is taken to have the same margin on both
/// sides of its page. Upright ones stand side by side, and those that lie flat are stacked.
fn assume(page: Rect, partitions: u8) -> Point {
    let reach = reach(page);
    let (width, height) = (reach.x + page.x.max(0.0), reach.y + page.y.max(0.0));
    match partitions {
        1 => reach,
        4 => Point::new(2.0 * width, 2.0 * height),
        _ if width < height => Point::new(f64::from(partitions) * width, height),
        _ => Point::new(width, f64::from(partitions) * height),
    }
}

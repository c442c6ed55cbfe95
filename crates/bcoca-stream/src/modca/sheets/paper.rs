//! The size of a sheet and of its partitions, which many medium maps leave to the printer.

use bcoca_core::{Point, Rect, Transform};

use crate::modca::form_map::{MediumMap, Slot};
use crate::sheet::partition;
use crate::surroundings::Plane;

#[derive(Debug, Clone, Copy)]
pub(super) struct Paper {
    /// As given, or else as the pages suggest.
    pub(super) size: Point,
    /// Whether each extent is given.
    is_known: [bool; 2],
    partitions: u8,
    /// Whether a page must stay within its partition, as under default placement.
    confines: bool,
}

impl Paper {
    pub(super) fn new(map: &MediumMap, page: Point) -> Self {
        let partitions = map.partitions.unwrap_or(1);
        let size = match map.size {
            [Some(width), Some(height)] => Point::new(width, height),
            [width, height] => {
                let assumed = assume(map, page);
                Point::new(width.unwrap_or(assumed.x), height.unwrap_or(assumed.y))
            }
        };
        Self {
            size,
            is_known: map.size.map(|it| it.is_some()),
            partitions,
            confines: !map.is_explicit,
        }
    }

    pub(super) fn is_known(&self) -> bool {
        self.is_known == [true; 2]
    }

    /// From a page in this slot to the side.
    pub(super) fn to_side(self, slot: &Slot) -> Transform {
        let Rect { x, y, .. } = partition(self.size, self.partitions, slot.partition);
        slot.to_partition.then(&Transform::translation(x, y))
    }

    /// What bounds a medium overlay, with the transform from what it is placed on.
    pub(super) fn side_bounds(&self, transform: Transform) -> Plane {
        self.bounds(transform, self.size)
    }

    /// What bounds a page in this slot, with the transform from the page.
    pub(super) fn page_bounds(&self, slot: &Slot) -> Plane {
        if self.confines {
            let Rect { width, height, .. } = partition(self.size, self.partitions, slot.partition);
            self.bounds(slot.to_partition, Point::new(width, height))
        } else {
            self.side_bounds(self.to_side(slot))
        }
    }

    /// An edge that is only assumed raises no exception.
    fn bounds(&self, transform: Transform, size: Point) -> Plane {
        let extent = |is_known, extent| if is_known { extent } else { f64::INFINITY };
        let size = Point::new(extent(self.is_known[0], size.x), extent(self.is_known[1], size.y));
        Plane { transform, size }
    }
}

/// The paper on which each page has as much margin at its far edges as the nearest has at the
/// origin's. Upright partitions stand side by side, and those that lie flat are stacked.
fn assume(map: &MediumMap, page: Point) -> Point {
    let page = Rect::new(0.0, 0.0, page.x, page.y);
    let placed = map.slots.iter().map(|slot| slot.to_partition.bounds(&page));
    let all = placed.reduce(|all, one| all.union(&one)).unwrap_or(page);
    let width = (all.right() + all.x).max(all.width);
    let height = (all.bottom() + all.y).max(all.height);
    let is_divided = map.slots.iter().any(|slot| slot.partition > 0);
    match map.partitions.filter(|_| is_divided).map(f64::from) {
        None => Point::new(width, height),
        Some(4.0) => Point::new(2.0 * width, 2.0 * height),
        Some(count) if width < height && count * width > height => {
            Point::new(count * width, height)
        }
        Some(count) if count * height >= width => Point::new(width, count * height),
        Some(count) => Point::new(count * width, height),
    }
}

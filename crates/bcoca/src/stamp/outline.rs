//! A rectangle that lies on the page at any angle.

use super::area::{L_UNIT, intersection, opposite};
use crate::{Angle, Point, Rect, Transform};

#[derive(Debug, Clone, Copy)]
pub(super) struct Outline {
    /// Along its own axes, from `origin`.
    pub(super) rect: Rect,
    pub(super) origin: Point,
    pub(super) angle: Angle,
}

impl Outline {
    /// Two rectangles are apart exactly if a gap shows along the axes of one of them.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        self.has_no_gap_to(other) && other.has_no_gap_to(self)
    }

    fn has_no_gap_to(&self, other: &Self) -> bool {
        let shift =
            Transform::translation(other.origin.x - self.origin.x, other.origin.y - self.origin.y);
        let to_own = Transform::rotation(other.angle)
            .then(&shift)
            .then(&Transform::rotation(opposite(self.angle)));
        let common = intersection(self.rect, to_own.bounds(&other.rect));
        common.width.min(common.height) > L_UNIT
    }
}

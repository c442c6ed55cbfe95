//! Rectangles of whole pels, and which pels a shape covers.

use std::ops::Range;

use bcoca_core::{Point, Rect};

/// Where in a pel its color is decided. It is a little off the centre, by different amounts, so
/// that no edge passes through it: two shapes that meet then never both miss a pel.
const SAMPLE: Point = Point::new(0.500_031, 0.500_017);

/// Keeps sums of coordinates within an `i32`.
const FAR: f64 = (1 << 29) as f64;

/// A rectangle of pels. `right` and `bottom` are just outside it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Block {
    pub(super) left: i32,
    pub(super) top: i32,
    pub(super) right: i32,
    pub(super) bottom: i32,
}

impl Block {
    pub(super) fn of_size(width: u32, height: u32) -> Self {
        Self { left: 0, top: 0, right: width as i32, bottom: height as i32 }
    }

    pub(super) fn in_row(y: i32, columns: Range<i32>) -> Self {
        Self { left: columns.start, top: y, right: columns.end, bottom: y + 1 }
    }

    #[inline]
    pub(super) fn covered_by(rect: &Rect) -> Self {
        let (left, top) = pel_at(Point::new(rect.x, rect.y));
        let (right, bottom) = pel_at(Point::new(rect.right(), rect.bottom()));
        Self { left, top, right, bottom }
    }

    /// The part that is also in `other`.
    #[inline]
    pub(super) fn within(self, other: Self) -> Option<Self> {
        let (left, top) = (self.left.max(other.left), self.top.max(other.top));
        let (right, bottom) = (self.right.min(other.right), self.bottom.min(other.bottom));
        (left < right && top < bottom).then_some(Self { left, top, right, bottom })
    }

    #[inline]
    pub(super) fn contains(self, other: Self) -> bool {
        other.within(self) == Some(other)
    }

    pub(super) fn union(self, other: Self) -> Self {
        let (left, top) = (self.left.min(other.left), self.top.min(other.top));
        Self {
            left,
            top,
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    #[inline]
    pub(super) fn shifted(self, x: i32, y: i32) -> Self {
        let Self { left, top, right, bottom } = self;
        Self { left: left + x, top: top + y, right: right + x, bottom: bottom + y }
    }

    pub(super) fn widened(self, margin: i32) -> Self {
        self.shifted(-margin, -margin).union(self.shifted(margin, margin))
    }

    /// For a block on a surface.
    pub(super) fn columns(self) -> Range<usize> {
        self.left as usize..self.right as usize
    }

    /// For a block on a surface.
    pub(super) fn rows(self) -> Range<usize> {
        self.top as usize..self.bottom as usize
    }

    /// Hands over, row by row, the pels of this block that a convex polygon covers.
    pub(super) fn scan<const N: usize>(self, corners: [Point; N], mut fill: impl FnMut(Self)) {
        let rows = corners.map(|corner| first_pel(corner.y - SAMPLE.y));
        let (top, bottom) =
            rows.iter().fold((i32::MAX, i32::MIN), |(a, b), &y| (a.min(y), b.max(y)));
        for y in top.max(self.top)..bottom.min(self.bottom) {
            let (mut left, mut right) = (f64::INFINITY, f64::NEG_INFINITY);
            for (i, j) in (0..N).map(|i| (i, (i + 1) % N)) {
                if (rows[i] <= y) != (rows[j] <= y) {
                    let (from, to) = (corners[i], corners[j]);
                    let along = (f64::from(y) + SAMPLE.y - from.y) / (to.y - from.y);
                    let x = from.x + along * (to.x - from.x) - SAMPLE.x;
                    (left, right) = (left.min(x), right.max(x));
                }
            }
            if let Some(run) = Self::in_row(y, first_pel(left)..first_pel(right)).within(self) {
                fill(run);
            }
        }
    }
}

/// The pel whose top left corner is nearest.
#[inline]
pub(super) fn pel_at(point: Point) -> (i32, i32) {
    (first_pel(point.x - SAMPLE.x), first_pel(point.y - SAMPLE.y))
}

/// Rounds up. Without SSE4, a cast is much faster than a call to `ceil`.
#[inline]
fn first_pel(edge: f64) -> i32 {
    let truncated = edge.clamp(-FAR, FAR) as i32;
    truncated + i32::from(f64::from(truncated) < edge)
}

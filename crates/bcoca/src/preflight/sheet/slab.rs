//! Rectangles at any angle, and the distances between them.
//!
//! Two rectangles are apart exactly if a side of one has the whole of the other beyond it. So only
//! the eight directions in which their sides face need to be tried.

use bcoca_core::{Point, Transform};

use crate::quiet_zone::Margins;

/// Floating-point error: rectangles that meet by less only touch.
pub(super) const SLACK: f64 = 1e-6;

/// A rectangle that may be turned.
#[derive(Debug, Clone, Copy)]
pub(in crate::preflight) struct Slab {
    corner: Point,
    /// The unit vector along its top side.
    across: Point,
    width: f64,
    height: f64,
}

fn dot(a: Point, b: Point) -> f64 {
    a.x * b.x + a.y * b.y
}

fn opposite(direction: Point) -> Point {
    Point::new(-direction.x, -direction.y)
}

impl Slab {
    /// Where `transform` takes a rectangle of this size at the origin.
    pub(in crate::preflight) fn new(transform: &Transform, width: f64, height: f64) -> Self {
        let [a, b, _, _, x, y] = transform.matrix();
        let scale = (a * a + b * b).sqrt();
        let across = Point::new(a / scale, b / scale);
        Self { corner: Point::new(x, y), across, width: width * scale, height: height * scale }
    }

    /// Clockwise from its own top left.
    pub(in crate::preflight) fn corners(&self) -> [Point; 4] {
        let Self { corner, across, width, height } = *self;
        [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)].map(|(x, y)| {
            Point::new(
                corner.x + x * across.x - y * across.y,
                corner.y + x * across.y + y * across.x,
            )
        })
    }

    /// The directions in which its left, right, top and bottom sides face.
    pub(super) fn faces(&self) -> [Point; 4] {
        let down = Point::new(-self.across.y, self.across.x);
        [opposite(self.across), self.across, opposite(down), down]
    }

    /// The directions from this rectangle towards another, of which one separates them if any does.
    pub(super) fn directions(&self, other: &Self) -> impl Iterator<Item = Point> + Clone + use<> {
        self.faces().into_iter().chain(other.faces())
    }

    /// How far it extends in a direction, from the origin of the sheet.
    pub(super) fn front(&self, direction: Point) -> f64 {
        let [_, across, _, down] = self.faces().map(|face| dot(face, direction).max(0.0));
        dot(self.corner, direction) + across * self.width + down * self.height
    }

    /// How much further it would extend in a direction with these margins.
    pub(super) fn growth(&self, margins: &Margins, direction: Point) -> f64 {
        let [left, right, top, bottom] = self.faces().map(|face| dot(face, direction).max(0.0));
        left * margins.left + right * margins.right + top * margins.top + bottom * margins.bottom
    }

    /// The room from this rectangle to another in a direction. It is negative if there is none.
    pub(super) fn gap(&self, other: &Self, direction: Point) -> f64 {
        -other.front(opposite(direction)) - self.front(direction)
    }

    pub(in crate::preflight) fn overlaps(&self, other: &Self) -> bool {
        self.directions(other).all(|direction| self.gap(other, direction) < -SLACK)
    }

    /// Whether it holds all of another rectangle, give or take `slack`.
    pub(super) fn contains(&self, other: &Self, slack: f64) -> bool {
        self.faces().into_iter().all(|face| other.front(face) <= self.front(face) + slack)
    }

    /// The name of the side that faces most nearly in a direction.
    pub(super) fn side_towards(&self, direction: Point) -> &'static str {
        let sides = self.faces().into_iter().zip(["left", "right", "top", "bottom"]);
        let nearest = sides.max_by(|a, b| dot(a.0, direction).total_cmp(&dot(b.0, direction)));
        nearest.map_or("", |(_, name)| name)
    }
}

//! The object area of a new symbol.
//!
//! Three rectangles matter. The *bars* go where the user says. The *marks*, which add the
//! human-readable text, must lie on the page. The *object area* lies around the marks, and its
//! corner is what MO:DCA positions; the BSA then gives the bars' offset from that corner.
//!
//! ```text
//! area's corner, on the page's grid of units
//!   +----------------------------+
//!   |  offset                    |
//!   |     `-> +-----------+      |
//!   |         | bars      |      |
//!   |         +-----------+      |
//!   |           text             |
//!   +----------------------------+
//! ```

use super::Cause;
use crate::generator::settings::Draft;
use crate::stream::Page;
use crate::{Angle, Device, Environment, Point, Rect, Transform};

/// The L-unit of a new object, in inches, and so the least offset that a BSA can give.
pub(super) const L_UNIT: f64 = 1.0 / 1440.0;
/// A printer of another resolution rounds the module to other pels, and draws a larger symbol. An
/// unpainted area costs nothing, so it has room for one that is larger by this factor.
const GROWTH: f64 = 1.5;
/// It also has this many inches to spare, for the rounding of positions and for overhanging glyphs.
const MARGIN: f64 = 0.05;

/// An object area, in inches.
pub(super) struct Area {
    /// On the page.
    pub(super) corner: Point,
    angle: Angle,
    pub(super) size: Point,
    /// Where the bars begin in it.
    pub(super) offset: Point,
}

impl Area {
    /// `wanted` is measured from the bars' own top left corner, which is at `origin` on the page.
    pub(super) fn around(wanted: Rect, origin: Point, angle: Angle, page: &Page) -> Self {
        let back = Transform::rotation(opposite(angle));
        let from_page = Transform::translation(-origin.x, -origin.y).then(&back);
        // Some interchange sets allow no area to begin off the page.
        let wanted = match angle.is_right() {
            true => intersection(wanted, from_page.bounds(&surface(page))),
            false => wanted,
        };
        // The page's units may be coarse, so the offset makes up for the rounding of the corner.
        let [across, down] = page.units_per_inch();
        let exact = Transform::rotation(angle).apply(Point::new(wanted.x, wanted.y));
        let round = |inches: f64, units: f64| (inches * units).round() / units;
        let corner = Point::new(round(origin.x + exact.x, across), round(origin.y + exact.y, down));
        let rounded = from_page.apply(corner);
        let whole = |inches: f64| round(inches, L_UNIT.recip()).max(L_UNIT);
        let offset = Point::new(whole(-rounded.x), whole(-rounded.y));
        let size = Point::new(whole(offset.x + wanted.right()), whole(offset.y + wanted.bottom()));
        Self { corner, angle, size, offset }
    }

    /// What a reader of the stamped job will give the processor.
    pub(super) fn environment(&self, page: &Page) -> Environment {
        let shift = Transform::translation(self.corner.x, self.corner.y);
        let to_page = Transform::rotation(self.angle).then(&shift);
        let environment = Environment::default()
            .with_object_area(Rect::new(0.0, 0.0, self.size.x, self.size.y))
            .with_page(to_page, page.width(), page.height());
        let (side, to_side) = (page.side(), to_page.then(&page.to_side()));
        match side.is_size_known() {
            true => environment.with_medium(to_side, side.width(), side.height()),
            false => environment,
        }
    }
}

pub(super) fn spacious_area(draft: &Draft) -> Rect {
    let Rect { x, y, width, height } = Transform::scaling(GROWTH).bounds(&draft.extent());
    Rect::new(x - MARGIN, y - MARGIN, width + 2.0 * MARGIN, height + 2.0 * MARGIN)
}

/// A painted area hides what is under it, so it just holds the quiet zones, as that of `make` does.
/// Finding it means drawing at each common resolution, so it is kept for the symbols that follow
/// with the same descriptor and extent.
#[derive(Debug, Default)]
pub(super) struct PaintedAreas(Vec<(Draft, Rect)>);

impl PaintedAreas {
    const KEPT: usize = 64;

    pub(super) fn area(&mut self, draft: &Draft, device: &Device) -> Result<Rect, Cause> {
        let is_alike =
            |other: &Draft| (other.bsd(), other.extent()) == (draft.bsd(), draft.extent());
        if let Some((_, area)) = self.0.iter().find(|(other, _)| is_alike(other)) {
            return Ok(*area);
        }
        let fitted = draft.clone().fit(device)?;
        let &[_flags, x0, x1, y0, y1, ..] = fitted.bsa() else {
            return Err("the BSA is short".into());
        };
        let [x, y] =
            [[x0, x1], [y0, y1]].map(|offset| f64::from(u16::from_be_bytes(offset)) * L_UNIT);
        let area = Rect::new(-x, -y, fitted.width(), fitted.height());
        self.0.truncate(Self::KEPT - 1);
        self.0.push((draft.clone(), area));
        Ok(area)
    }
}

fn surface(page: &Page) -> Rect {
    Rect::new(0.0, 0.0, page.width(), page.height())
}

/// Its width or height is negative if they have nothing in common.
pub(super) fn intersection(a: Rect, b: Rect) -> Rect {
    let (x, y) = (a.x.max(b.x), a.y.max(b.y));
    Rect::new(x, y, a.right().min(b.right()) - x, a.bottom().min(b.bottom()) - y)
}

pub(super) fn opposite(angle: Angle) -> Angle {
    nearest_angle(-angle.degrees())
}

/// AFP gives angles in degrees and minutes.
pub(super) fn nearest_angle(degrees: f64) -> Angle {
    let minutes = (degrees * 60.0).round().rem_euclid(360.0 * 60.0) as u16;
    Angle::from_code((minutes / 60) << 7 | (minutes % 60) << 1).unwrap_or_default()
}

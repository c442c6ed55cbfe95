//! EC-1100: a symbol is presented whole or not at all.

use super::Layout;
use crate::exception::Step;
use crate::{Condition, Environment, Exception, Rect, Symbol};

/// Floating-point error, in inches.
const SLACK: f64 = 1e-7;

/// A surface that the marks leave: its name, its rectangle, and theirs on it.
type Crossing = (&'static str, Rect, Rect);

impl Layout<'_> {
    /// Only ink counts, and an HRI in the device's own font gives way before the symbol is refused.
    #[inline]
    pub(crate) fn check_bounds(&self, symbol: &mut Symbol, environment: &Environment) -> Step {
        let crossing = |extent| self.crossing(extent, environment);
        if symbol.extent.and_then(crossing).is_none() {
            return Ok(());
        }
        if !symbol.lines.is_empty() {
            self.make_room(symbol, |extent| crossing(extent).is_none());
        }
        symbol.extent.and_then(crossing).map_or(Ok(()), |crossing| Err(outside(crossing)))
    }

    #[inline]
    fn crossing(&self, extent: Rect, environment: &Environment) -> Option<Crossing> {
        let scale = &self.descriptor.scale;
        let [x, y, width, height] =
            [extent.x, extent.y, extent.width, extent.height].map(|it| it * scale.inches_per_unit);
        let extent = Rect::new(x, y, width, height);
        // An edge snaps to the nearest pel as the symbol does, so it may move by half of one.
        let margin = scale.pel * scale.inches_per_unit / 2.0 + SLACK;
        let check = |name, surface: Rect, marks: Rect| {
            (!surface.widened(margin).contains(&marks)).then_some((name, surface, marks))
        };
        let Rect { width, height, .. } = self.descriptor.presentation_space;
        let space =
            Rect::new(0.0, 0.0, width * scale.inches_per_unit, height * scale.inches_per_unit);
        check("presentation space", space, extent)
            .or_else(|| check("object area", environment.object_area?, extent))
            .or_else(|| {
                environment.boundaries().into_iter().find_map(|(name, boundary)| {
                    let boundary = boundary.as_ref()?;
                    check(name, boundary.surface, boundary.transform.bounds(&extent))
                })
            })
    }
}

/// Reports the axis along which the marks do not fit.
#[cold]
fn outside((name, surface, marks): Crossing) -> Exception {
    let across = (surface.x - marks.x).max(marks.right() - surface.right());
    let down = (surface.y - marks.y).max(marks.bottom() - surface.bottom());
    let (place, measure, (start, length), (edge, room)) = if across >= down {
        ((1, "X offset"), "wide", (marks.x, marks.width), (surface.x, surface.width))
    } else {
        ((3, "Y offset"), "high", (marks.y, marks.height), (surface.y, surface.height))
    };
    let (start, end) = (start - edge, start + length - edge);
    let found = format_args!("a bar code {length:.3} in {measure}, from {start:.3} to {end:.3} in");
    if room.is_finite() {
        let allowed = format_args!("within the {name}, which is {room:.3} in {measure}");
        Exception::new(Condition::OutOfBounds, place, found, allowed)
    } else {
        Exception::new(
            Condition::OutOfBounds,
            place,
            found,
            format_args!("within the {name}, from 0"),
        )
    }
}

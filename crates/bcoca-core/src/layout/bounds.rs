//! EC-1100: a symbol is presented whole or not at all.

use super::Layout;
use crate::exception::Step;
use crate::{Condition, Environment, Exception, Rect, Symbol};

/// Floating-point error, in inches.
const SLACK: f64 = 1e-7;

impl Layout<'_> {
    #[inline]
    pub(crate) fn check_bounds(&self, symbol: &Symbol, environment: &Environment) -> Step {
        let Some(extent) = symbol.extent else { return Ok(()) };
        let scale = &self.descriptor.scale;
        let [x, y, width, height] =
            [extent.x, extent.y, extent.width, extent.height].map(|it| it * scale.inches_per_unit);
        let extent = Rect::new(x, y, width, height);
        // An edge snaps to the nearest pel as the symbol does, so it may move by half of one.
        let margin = scale.pel * scale.inches_per_unit / 2.0 + SLACK;
        let check = |name, surface: Rect, marks: Rect| {
            if surface.widened(margin).contains(&marks) {
                Ok(())
            } else {
                Err(outside(name, surface, marks))
            }
        };
        let Rect { width, height, .. } = self.descriptor.presentation_space;
        let space =
            Rect::new(0.0, 0.0, width * scale.inches_per_unit, height * scale.inches_per_unit);
        check("presentation space", space, extent)?;
        if let Some(area) = environment.object_area {
            check("object area", area, extent)?;
        }
        for (name, boundary) in environment.boundaries() {
            if let Some(boundary) = boundary {
                check(name, boundary.surface, boundary.transform.bounds(&extent))?;
            }
        }
        Ok(())
    }
}

/// Reports the axis along which the marks do not fit.
#[cold]
fn outside(name: &str, surface: Rect, marks: Rect) -> Exception {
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

//! What the controlling environment tells the processor about one object.

use bcoca::Environment;

use crate::color::Color;
use crate::geometry::{placement, size};
use crate::number::{finite, positive};
use crate::status::{Status, amend};

/// An environment with no limits: only the BSD's own extents bound the symbols. Its lengths are
/// inches. A setter that fails leaves it as it was.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_environment_new() -> Box<Environment> {
    Box::default()
}

/// Frees an environment.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_environment_free(environment: Option<Box<Environment>>) {
    drop(environment);
}

/// Undoes all setters, for the next object.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_environment_reset(environment: Option<&mut Environment>) -> Status {
    amend(environment, |_| Ok(Environment::default()))
}

/// Sets the object area, as seen from the origin of the presentation space. Symbols must lie within
/// it, and its size stands for the BSD's default extents.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_environment_set_object_area(
    environment: Option<&mut Environment>,
    x: f64,
    y: f64,
    width: f64,
    height: f64,
) -> Status {
    amend(environment, |environment| {
        let (width, height) = size(width, height)?;
        let area = bcoca::Rect::new(finite(x, "x")?, finite(y, "y")?, width, height);
        Ok(environment.with_object_area(area))
    })
}

/// Puts the origin of the presentation space at (`x`, `y`) on a page of `width` by `height`, turned
/// clockwise about it to the nearest minute. Symbols must lie on the page, and snap to its pels.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_environment_set_page(
    environment: Option<&mut Environment>,
    x: f64,
    y: f64,
    degrees: f64,
    width: f64,
    height: f64,
) -> Status {
    amend(environment, |environment| {
        let (width, height) = size(width, height)?;
        Ok(environment.with_page(placement(x, y, degrees)?, width, height))
    })
}

/// Says in the same way how the presentation space lies on the overlay or logical page that holds
/// it, where that is not the page itself. Symbols must lie on it as well.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_environment_set_overlay(
    environment: Option<&mut Environment>,
    x: f64,
    y: f64,
    degrees: f64,
    width: f64,
    height: f64,
) -> Status {
    amend(environment, |environment| {
        let (width, height) = size(width, height)?;
        Ok(environment.with_overlay(placement(x, y, degrees)?, width, height))
    })
}

/// Overrides the color of the BSD and of its triplets, as an Include Object can.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_environment_set_color(
    environment: Option<&mut Environment>,
    color: Color,
) -> Status {
    amend(environment, |environment| Ok(environment.with_color(color.checked()?)))
}

/// Says that a font of this size, or 0 if that is unknown, is mapped to the BSD's font local ID.
/// EC-0400 is then not raised, and the HRI has that size. Unless bcoca_object_set_font() supplies
/// the font, the resident style stands in for it, with a pitch of 0.6 em.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_environment_set_mapped_font(
    environment: Option<&mut Environment>,
    points: f64,
) -> Status {
    amend(environment, |environment| {
        let points = (points != 0.0).then(|| positive(points, "points")).transpose()?;
        Ok(environment.with_mapped_font(points))
    })
}

//! Points, rectangles and transforms, as C holds them.

use bcoca::Angle;

use crate::number::{finite, positive};
use crate::status::Result;

/// A position. X runs right and Y runs down.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(C)]
#[expect(missing_docs, reason = "the fields' names say it all")]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// An upright rectangle, from its top left corner.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(C)]
#[expect(missing_docs, reason = "the fields' names say it all")]
pub struct Rect {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

/// A matrix as PDF and SVG write it: x' = ax + cy + e, y' = bx + dy + f.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(C)]
#[expect(missing_docs, reason = "the formula says it all")]
pub struct Transform {
    pub a: f64,
    pub b: f64,
    pub c: f64,
    pub d: f64,
    pub e: f64,
    pub f: f64,
}

impl From<bcoca::Point> for Point {
    fn from(bcoca::Point { x, y }: bcoca::Point) -> Self {
        Self { x, y }
    }
}

impl From<bcoca::Rect> for Rect {
    fn from(bcoca::Rect { x, y, width, height }: bcoca::Rect) -> Self {
        Self { x, y, width, height }
    }
}

impl From<bcoca::Transform> for Transform {
    fn from(transform: bcoca::Transform) -> Self {
        let [a, b, c, d, e, f] = transform.matrix();
        Self { a, b, c, d, e, f }
    }
}

pub(crate) fn size(width: f64, height: f64) -> Result<(f64, f64)> {
    Ok((positive(width, "width")?, positive(height, "height")?))
}

/// A clockwise turn, to the nearest minute, and then a shift.
pub(crate) fn placement(x: f64, y: f64, degrees: f64) -> Result<bcoca::Transform> {
    let minutes = (finite(degrees, "degrees")?.rem_euclid(360.0) * 60.0).round() as u16;
    // Only a value that rounds up to a full turn has no code.
    let angle = Angle::from_code((minutes / 60) << 7 | (minutes % 60) << 1).unwrap_or_default();
    let shift = bcoca::Transform::translation(finite(x, "x")?, finite(y, "y")?);
    Ok(bcoca::Transform::rotation(angle).then(&shift))
}

//! Where a writer puts an object.

use bcoca_core::{Angle, Color, Device};

/// The object area that a writer gives a bar code object. Lengths are in inches.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Placement {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) angle: Angle,
    pub(crate) color: Option<Color>,
}

impl Placement {
    /// An upright, transparent area with its origin (`x`, `y`) from the page's top left corner.
    pub fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { x, y, width, height, angle: Angle::default(), color: None }
    }

    /// Turns the area clockwise about its origin.
    #[must_use]
    pub fn with_angle(self, angle: Angle) -> Self {
        Self { angle, ..self }
    }

    /// Paints the whole area before the bar codes. The color of the bars is in the BSD.
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        Self { color: Some(color), ..self }
    }
}

/// The angles that a device has, for a message about one that it lacks.
#[cold]
pub(crate) fn angles_of(device: &Device) -> String {
    let has = |degrees: &u16| device.supports_angle(Angle::from_degrees(*degrees));
    let angles: Vec<_> =
        [0, 90, 180, 270].into_iter().filter(has).map(|it| it.to_string()).collect();
    match angles.split_last() {
        None => "no angle".to_owned(),
        Some((last, [])) => format!("{last} degrees"),
        Some((last, others)) => format!("{} or {last} degrees", others.join(", ")),
    }
}

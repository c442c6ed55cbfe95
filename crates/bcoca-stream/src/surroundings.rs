//! The one way in which an envelope tells the processor where an object stands.
//!
//! ```text
//! presentation space -> object area -> overlay, if any -> page -> medium, if it is described
//! ```

use bcoca_core::{Color, Environment, Point, Rect, Transform};

use crate::ObjectArea;

/// A rectangle from its own origin, and a transform that relates it to the page.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Plane {
    pub(crate) transform: Transform,
    pub(crate) size: Point,
}

/// All that lies around a bar code object. Lengths are in inches.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Surroundings<'a> {
    /// Where the presentation space begins in the object area.
    pub(crate) content: Point,
    /// The object area, with the transform to the overlay or page that holds it.
    pub(crate) area: Plane,
    /// The overlay, or in IPDS the logical page, with the transform to the page.
    pub(crate) overlay: Option<Plane>,
    pub(crate) page: Point,
    /// The medium, with the transform from the page. It bounds an overlay in place of the page.
    pub(crate) medium: Option<&'a Plane>,
}

impl Surroundings<'_> {
    /// The envelope may add a font and a color to it.
    #[inline]
    pub(crate) fn environment(&self) -> Environment {
        let Self { content, area, page, .. } = *self;
        let to_holder = Transform::translation(content.x, content.y).then(&area.transform);
        let to_page = self.to_page(to_holder);
        let mut environment = Environment::default()
            .with_object_area(Rect::new(-content.x, -content.y, area.size.x, area.size.y))
            .with_page(to_page, page.x, page.y);
        if let Some(Plane { size, .. }) = self.overlay {
            environment = environment.with_overlay(to_holder, size.x, size.y);
        }
        if let Some(Plane { transform, size }) = self.medium {
            environment = environment.with_medium(to_page.then(transform), size.x, size.y);
        }
        environment
    }

    #[inline]
    pub(crate) fn painted_area(&self, color: Color) -> ObjectArea {
        let Plane { transform, size } = self.area;
        ObjectArea { transform: self.to_page(transform), width: size.x, height: size.y, color }
    }

    #[inline]
    fn to_page(self, inner: Transform) -> Transform {
        self.overlay.map_or(inner, |overlay| inner.then(&overlay.transform))
    }
}

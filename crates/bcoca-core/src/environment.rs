//! What the controlling environment tells the processor about one object.

use crate::{Color, Point, Rect, Transform};

/// Where an object stands, and what its environment sets for it. Lengths are in inches.
///
/// The default has no limits: only the BSD's own extents bound the symbols.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Environment {
    pub(crate) object_area: Option<Rect>,
    pub(crate) overlay: Option<Boundary>,
    pub(crate) page: Option<Boundary>,
    medium: Option<Boundary>,
    pub(crate) color: Option<Color>,
    pub(crate) font: Option<MappedFont>,
}

/// A surface that symbols must stay on, and how the presentation space lies on it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Boundary {
    pub(crate) transform: Transform,
    pub(crate) surface: Rect,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct MappedFont {
    pub(crate) points: Option<f64>,
}

impl Environment {
    /// Sets the object area, as seen from the origin of the presentation space. Symbols must lie
    /// within it, and its size stands for the BSD's default extents.
    #[inline]
    #[must_use]
    pub fn with_object_area(self, area: Rect) -> Self {
        Self { object_area: Some(area), ..self }
    }

    /// Sets the page or medium, and the turn and shift that take the presentation space onto it.
    /// Symbols must lie on it, and their origins snap to its pels.
    #[inline]
    #[must_use]
    pub fn with_page(self, transform: Transform, width: f64, height: f64) -> Self {
        Self { page: Some(Boundary::new(transform, width, height)), ..self }
    }

    /// Sets the overlay or logical page that holds the object, where that is not the page itself.
    /// Symbols must lie on it as well.
    #[inline]
    #[must_use]
    pub fn with_overlay(self, transform: Transform, width: f64, height: f64) -> Self {
        Self { overlay: Some(Boundary::new(transform, width, height)), ..self }
    }

    /// Sets the medium that the page lies on, or the partition that confines it. Symbols must lie
    /// on it, and those of an overlay then need not lie on the page. An extent may be infinite.
    #[inline]
    #[must_use]
    pub fn with_medium(self, transform: Transform, width: f64, height: f64) -> Self {
        Self { medium: Some(Boundary::new(transform, width, height)), ..self }
    }

    /// Overrides the color of the BSD and of its triplets, as an Include Object can.
    #[must_use]
    pub fn with_color(self, color: Color) -> Self {
        Self { color: Some(color), ..self }
    }

    /// Says that a font is mapped to the BSD's font local ID, with its size in points if that is
    /// known. EC-0400 is then not raised, and the HRI has that size. Unless
    /// [`Object::set_font`](crate::Object::set_font) supplies the font, the resident style stands in
    /// for it, with a pitch of 0.6 em: ten characters to the inch at 12 points.
    #[must_use]
    pub fn with_mapped_font(self, points: Option<f64>) -> Self {
        let points = points.filter(|points| points.is_normal() && *points > 0.0);
        Self { font: Some(MappedFont { points }), ..self }
    }

    /// From the presentation space to the page, both in inches.
    #[inline]
    pub fn page_transform(&self) -> Transform {
        self.page.map_or(Transform::IDENTITY, |page| page.transform)
    }

    /// The surfaces that symbols must stay on, each with its name.
    #[inline]
    pub(crate) fn boundaries(&self) -> [(&'static str, &Option<Boundary>); 3] {
        let page = if self.overlay.is_some() && self.medium.is_some() { &None } else { &self.page };
        [("overlay", &self.overlay), ("page", page), ("medium or partition", &self.medium)]
    }

    /// A corner of a pel, in the presentation space.
    pub(crate) fn pel_corner(&self) -> Point {
        let page = self.page.filter(|page| page.transform.is_right_angled());
        page.map_or(Point::default(), |page| page.transform.source_of_origin())
    }
}

impl Boundary {
    fn new(transform: Transform, width: f64, height: f64) -> Self {
        Self { transform, surface: Rect::new(0.0, 0.0, width, height) }
    }
}

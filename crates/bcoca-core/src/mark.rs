//! What a symbol is drawn with. All lengths are L-units of the presentation space.

use crate::font::{Source, Typeface};
use crate::{Angle, Color, Font, PathSegment, Point, Rect, Transform};

/// One thing to draw, in the symbol's color unless it has its own.
///
/// A back end needs only to fill paths, from [`outline`](Self::outline). It is faster if it also
/// fills rectangles directly.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Mark<'a> {
    /// A bar, or a run of dark modules.
    Rectangle(Rect),
    /// A run of modules of one color, in a private color symbology.
    Tile(Rect, Color),
    /// A dark module of a MaxiCode symbol.
    Hexagon(Hexagon),
    /// A dark ring of MaxiCode's finder pattern.
    Ring(Ring),
    /// A piece of the HRI, a banner or an indicator.
    Text(Text<'a>),
    /// An image that goes with a QR Code symbol.
    Image(&'a ImagePlacement),
}

/// A regular hexagon with a corner at the top.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Hexagon {
    /// Its centre.
    pub center: Point,
    /// The distance between its upright sides.
    pub width: f64,
}

/// The area between two circles.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Ring {
    /// The centre of both.
    pub center: Point,
    /// The radius of the hole.
    pub inner_radius: f64,
    /// The radius of the outer edge.
    pub outer_radius: f64,
}

/// One line of text.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Text<'a> {
    /// The characters; never a control character.
    pub text: &'a str,
    /// The type style.
    pub font: Font,
    /// The left end of the base line.
    pub origin: Point,
    /// The size of the em.
    pub size: f64,
    /// The length of the base line.
    pub width: f64,
    pub(crate) source: Source<'a>,
}

/// The image object area of one Image Information Block (Table 33).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ImagePlacement {
    /// The ID by which the controlling environment knows the image.
    pub local_id: u16,
    /// The area's top left corner, about which it turns.
    pub origin: Point,
    /// How far it is turned.
    pub angle: Angle,
    /// Its extent along its own X axis.
    pub width: f64,
    /// Its extent along its own Y axis.
    pub height: f64,
    /// How the image goes into it.
    pub mapping: ImageMapping,
}

/// How an image is fitted to its object area.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageMapping {
    /// Centred, and as large as fits with its aspect ratio kept.
    ScaleToFit = 0x10,
    /// Centred at its own size, and cut off at the area's edges.
    CenterAndTrim = 0x20,
    /// At the area's origin at its own size, and cut off at the area's edges.
    PositionAndTrim = 0x30,
    /// Stretched to the area.
    ScaleToFill = 0x60,
}

impl Mark<'_> {
    /// Traces the mark's outline. An image has none.
    pub fn outline(&self, mut sink: impl FnMut(PathSegment)) {
        let sink: &mut dyn FnMut(PathSegment) = &mut sink;
        match *self {
            Self::Rectangle(rect) | Self::Tile(rect, _) => {
                PathSegment::polygon(rect.corners(), sink)
            }
            Self::Hexagon(hexagon) => PathSegment::polygon(hexagon.corners(), sink),
            Self::Ring(Ring { center, inner_radius, outer_radius }) => {
                circle(center, outer_radius, 1.0, sink);
                circle(center, inner_radius, -1.0, sink);
            }
            Self::Text(text) => text.typeface().outline(text.text, text.origin, text.size, sink),
            Self::Image(_) => {}
        }
    }
}

impl Hexagon {
    /// Corner to corner, for a width of 1.
    pub(crate) const HEIGHT: f64 = 1.154_700_538_379_251_5;

    /// The corners, clockwise from the top.
    pub fn corners(&self) -> [Point; 6] {
        let (across, down) = (self.width / 2.0, self.width * Self::HEIGHT / 4.0);
        [(0.0, -2.0), (1.0, -1.0), (1.0, 1.0), (0.0, 2.0), (-1.0, 1.0), (-1.0, -1.0)]
            .map(|(x, y)| Point::new(self.center.x + x * across, self.center.y + y * down))
    }
}

impl<'a> Text<'a> {
    /// A line of `text`, up to its first control character, with `size` units to the em.
    pub fn new(text: &'a str, font: Font, origin: Point, size: f64) -> Self {
        let text = text.split(char::is_control).next().unwrap_or(text);
        Self { text, font, origin, size, width: font.width(text) * size, source: Source::Resident }
    }

    /// Whether it is set in the font that the job maps. Its size and width are then those of that
    /// font, and [`font`](Self::font) only names the style that Table 7 recommends.
    pub fn is_mapped(&self) -> bool {
        !matches!(self.source, Source::Resident)
    }

    /// Its glyphs, for an output that draws each one once.
    #[doc(hidden)]
    pub fn typeface(&self) -> Typeface<'a> {
        Typeface { style: self.font, source: self.source }
    }
}

impl ImagePlacement {
    /// From the image object area to the presentation space.
    pub fn transform(&self) -> Transform {
        Transform::rotation(self.angle).then(&Transform::translation(self.origin.x, self.origin.y))
    }
}

impl PathSegment {
    /// The same segment with each of its points moved.
    #[doc(hidden)]
    #[must_use]
    pub fn map_points(self, mut map: impl FnMut(Point) -> Point) -> Self {
        match self {
            Self::MoveTo(end) => Self::MoveTo(map(end)),
            Self::LineTo(end) => Self::LineTo(map(end)),
            Self::QuadTo(control, end) => Self::QuadTo(map(control), map(end)),
            Self::CubicTo(first, second, end) => Self::CubicTo(map(first), map(second), map(end)),
            Self::Close => Self::Close,
        }
    }

    pub(crate) fn points(self) -> impl Iterator<Item = Point> {
        let (mut points, mut count) = ([Point::default(); 3], 0);
        let _ = self.map_points(|point| {
            (points[count], count) = (point, count + 1);
            point
        });
        points.into_iter().take(count)
    }

    pub(crate) fn polygon(corners: impl IntoIterator<Item = Point>, sink: &mut dyn FnMut(Self)) {
        for (index, corner) in corners.into_iter().enumerate() {
            sink(if index == 0 { Self::MoveTo(corner) } else { Self::LineTo(corner) });
        }
        sink(Self::Close);
    }
}

/// Four cubic arcs: clockwise for a `direction` of 1, anticlockwise for -1.
fn circle(center: Point, radius: f64, direction: f64, sink: &mut dyn FnMut(PathSegment)) {
    const HANDLE: f64 = 0.552_284_75;
    let at = |x: f64, y: f64| Point::new(center.x + x * radius, center.y + y * radius * direction);
    sink(PathSegment::MoveTo(at(1.0, 0.0)));
    for (x, y) in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)] {
        let (first, second) =
            (at(x - y * HANDLE, y + x * HANDLE), at(x * HANDLE - y, y * HANDLE + x));
        sink(PathSegment::CubicTo(first, second, at(-y, x)));
    }
    sink(PathSegment::Close);
}

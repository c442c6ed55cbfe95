//! Points, rectangles, angles and the transforms between coordinate systems.

/// A position. X runs right and Y runs down.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Point {
    /// To the right of the origin.
    pub x: f64,
    /// Below the origin.
    pub y: f64,
}

impl Point {
    /// The point (`x`, `y`).
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }
}

/// An upright rectangle.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Rect {
    /// The left edge.
    pub x: f64,
    /// The top edge.
    pub y: f64,
    /// The extent along X.
    pub width: f64,
    /// The extent along Y.
    pub height: f64,
}

impl Rect {
    /// The rectangle with its top left corner at (`x`, `y`).
    pub const fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self { x, y, width, height }
    }

    /// The right edge.
    #[inline]
    pub fn right(&self) -> f64 {
        self.x + self.width
    }

    /// The bottom edge.
    #[inline]
    pub fn bottom(&self) -> f64 {
        self.y + self.height
    }

    /// The corners, clockwise from the top left.
    #[inline]
    pub fn corners(&self) -> [Point; 4] {
        let (right, bottom) = (self.right(), self.bottom());
        [(self.x, self.y), (right, self.y), (right, bottom), (self.x, bottom)]
            .map(|(x, y)| Point::new(x, y))
    }

    /// The smallest rectangle that holds both.
    #[inline]
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Self::new(x, y, self.right().max(other.right()) - x, self.bottom().max(other.bottom()) - y)
    }

    pub(crate) fn widened(&self, margin: f64) -> Self {
        let growth = 2.0 * margin;
        Self::new(self.x - margin, self.y - margin, self.width + growth, self.height + growth)
    }

    pub(crate) fn contains(&self, other: &Self) -> bool {
        self.x <= other.x
            && self.y <= other.y
            && other.right() <= self.right()
            && other.bottom() <= self.bottom()
    }
}

/// A clockwise angle in degrees and minutes, as AFP gives orientations.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Angle {
    minutes: u16,
}

impl Angle {
    const FULL_TURN: u16 = 360 * 60;
    const RIGHT: u16 = 90 * 60;

    /// Whole degrees, taken modulo 360.
    pub const fn from_degrees(degrees: u16) -> Self {
        Self { minutes: degrees % 360 * 60 }
    }

    /// Reads nine bits of degrees, six of minutes and a reserved bit. `None` if either is too large.
    pub const fn from_code(code: u16) -> Option<Self> {
        let (degrees, minutes) = (code >> 7, code >> 1 & 0x3F);
        if degrees < 360 && minutes < 60 {
            Some(Self { minutes: degrees * 60 + minutes })
        } else {
            None
        }
    }

    /// The two-byte form that [`from_code`](Self::from_code) reads.
    pub const fn code(self) -> u16 {
        (self.minutes / 60) << 7 | (self.minutes % 60) << 1
    }

    /// The angle in degrees.
    pub fn degrees(self) -> f64 {
        f64::from(self.minutes) / 60.0
    }

    /// Whether it is 0, 90, 180 or 270 degrees.
    pub const fn is_right(self) -> bool {
        self.minutes.is_multiple_of(Self::RIGHT)
    }

    /// Exact at the right angles, so that bars stay on their pels.
    fn sine_and_cosine(self) -> (f64, f64) {
        if self.is_right() {
            [(0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0)]
                [usize::from(self.minutes / Self::RIGHT)]
        } else {
            libm::sincos(self.degrees().to_radians())
        }
    }
}

impl core::ops::Add for Angle {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { minutes: (self.minutes + other.minutes) % Self::FULL_TURN }
    }
}

/// A turn, a uniform scaling and a shift: how one coordinate system lies in another.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transform {
    /// Where the unit X vector goes. The Y vector is a quarter turn clockwise from it.
    axis: Point,
    origin: Point,
}

impl Transform {
    /// Changes nothing.
    pub const IDENTITY: Self = Self::translation(0.0, 0.0);

    /// Puts the origin at (`x`, `y`).
    pub const fn translation(x: f64, y: f64) -> Self {
        Self { axis: Point::new(1.0, 0.0), origin: Point::new(x, y) }
    }

    /// Turns clockwise about the origin.
    #[inline]
    pub fn rotation(angle: Angle) -> Self {
        let (sine, cosine) = angle.sine_and_cosine();
        Self { axis: Point::new(cosine, sine), ..Self::IDENTITY }
    }

    /// Multiplies every distance from the origin.
    pub const fn scaling(factor: f64) -> Self {
        Self { axis: Point::new(factor, 0.0), ..Self::IDENTITY }
    }

    /// This transform followed by `outer`.
    #[inline]
    #[must_use]
    pub fn then(&self, outer: &Self) -> Self {
        Self { axis: outer.turn(self.axis), origin: outer.apply(self.origin) }
    }

    /// Where a point goes.
    #[inline]
    pub fn apply(&self, point: Point) -> Point {
        let turned = self.turn(point);
        Point::new(turned.x + self.origin.x, turned.y + self.origin.y)
    }

    /// The upright rectangle around where `rect` goes.
    #[inline]
    pub fn bounds(&self, rect: &Rect) -> Rect {
        let corner = self.apply(Point::new(rect.x, rect.y));
        let top = self.turn(Point::new(rect.width, 0.0));
        let side = self.turn(Point::new(0.0, rect.height));
        Rect::new(
            corner.x + top.x.min(0.0) + side.x.min(0.0),
            corner.y + top.y.min(0.0) + side.y.min(0.0),
            top.x.abs() + side.x.abs(),
            top.y.abs() + side.y.abs(),
        )
    }

    /// Whether upright rectangles stay upright.
    #[inline]
    pub fn is_right_angled(&self) -> bool {
        self.axis.x.abs().min(self.axis.y.abs()) <= 1e-12 * (self.axis.x + self.axis.y).abs()
    }

    /// `[a, b, c, d, e, f]` as PDF and SVG write it: x' = ax + cy + e, y' = bx + dy + f.
    pub fn matrix(&self) -> [f64; 6] {
        let Self { axis, origin } = self;
        [axis.x, axis.y, -axis.y, axis.x, origin.x, origin.y]
    }

    /// The point that goes to (0, 0), for a transform that does not scale.
    pub(crate) fn source_of_origin(&self) -> Point {
        let Self { axis, origin } = self;
        Point::new(-axis.x * origin.x - axis.y * origin.y, axis.y * origin.x - axis.x * origin.y)
    }

    #[inline]
    fn turn(&self, Point { x, y }: Point) -> Point {
        Point::new(self.axis.x * x - self.axis.y * y, self.axis.y * x + self.axis.x * y)
    }
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// A step of an outline. Outlines are filled by the nonzero winding rule.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PathSegment {
    /// Begins a contour.
    MoveTo(Point),
    /// A straight line.
    LineTo(Point),
    /// A quadratic Bézier curve: its control point and its end.
    QuadTo(Point, Point),
    /// A cubic Bézier curve: its two control points and its end.
    CubicTo(Point, Point, Point),
    /// Ends the contour where it began.
    Close,
}

//! The glyphs that a line of text is set in: the device's own, or those of a mapped font.

use super::{Font, JobFont, Reach};
use crate::{PathSegment, Point, Rect};

/// The advance, in ems, of each character of a mapped font that is not at hand. AFP's fonts of
/// fixed pitch have it: 12 points give ten characters to the inch. Other fonts' digits are near it.
pub(super) const STAND_IN_ADVANCE: f64 = 0.6;

/// Whose font a line is set in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Source<'a> {
    Resident,
    /// A mapped font that is not at hand, for which the resident one stands in.
    StandIn,
    Job(&'a JobFont),
}

/// Measures and traces characters. Lengths are ems, and Y runs down.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Typeface<'a> {
    pub(crate) style: Font,
    pub(crate) source: Source<'a>,
}

/// Scales a glyph along each axis, and then shifts it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Fit {
    pub(super) scale: Point,
    pub(super) shift: Point,
}

impl Fit {
    pub(super) const NONE: Self = Self { scale: Point::new(1.0, 1.0), shift: Point::new(0.0, 0.0) };

    /// Puts a resident glyph, at the height of a stand-in, in the middle of a cell `advance` wide.
    pub(super) fn into_cell(style: Font, character: char, advance: f64) -> Self {
        let (own, height) =
            (style.width(character.encode_utf8(&mut [0; 4])), stand_in_scale(style));
        let width = height.min(advance / own);
        Self {
            scale: Point::new(width, height),
            shift: Point::new((advance - width * own) / 2.0, 0.0),
        }
    }

    pub(super) fn stretched(mut self, factor: f64) -> Self {
        self.scale.x *= factor;
        self.shift.x *= factor;
        self
    }

    fn point(&self, Point { x, y }: Point) -> Point {
        Point::new(x * self.scale.x + self.shift.x, y * self.scale.y + self.shift.y)
    }

    pub(super) fn rect(&self, rect: Rect) -> Rect {
        let Point { x, y } = self.point(Point::new(rect.x, rect.y));
        Rect::new(x, y, rect.width * self.scale.x, rect.height * self.scale.y)
    }
}

/// The resident OCR fonts are large for their em. Shrunk to a stand-in's pitch, they also have the
/// height of a printer's OCR font of that pitch.
#[inline]
fn stand_in_scale(style: Font) -> f64 {
    style.pitch().map_or(1.0, |pitch| STAND_IN_ADVANCE / pitch)
}

impl From<Font> for Typeface<'_> {
    #[inline]
    fn from(style: Font) -> Self {
        Self { style, source: Source::Resident }
    }
}

impl Typeface<'_> {
    /// The resident style, and a number that is the same only for the same glyphs in that style.
    /// It is 0 for the resident font itself.
    pub fn id(&self) -> (Font, u64) {
        match self.source {
            Source::Resident => (self.style, 0),
            Source::StandIn => (self.style, 1),
            Source::Job(font) => (self.style, font.id()),
        }
    }

    /// The length of a text's base line.
    #[inline]
    pub fn width(&self, text: &str) -> f64 {
        match self.source {
            Source::Resident => self.style.width(text),
            Source::StandIn => STAND_IN_ADVANCE * text.chars().count() as f64,
            Source::Job(font) => text.chars().map(|it| font.glyph(self.style, it).advance).sum(),
        }
    }

    /// Traces `text` from `origin` on its base line, `size` units to the em.
    pub fn outline(&self, text: &str, origin: Point, size: f64, sink: &mut dyn FnMut(PathSegment)) {
        if self.source == Source::Resident {
            return self.style.outline(text, origin, size, sink);
        }
        for (character, start) in self.starts(text) {
            let (fit, own) = self.shape(character);
            let place = |point| {
                let Point { x, y } = fit.point(point);
                Point::new(origin.x + (start + x) * size, origin.y + y * size)
            };
            let mut placed = |segment: PathSegment| sink(segment.map_points(place));
            match own {
                Some(outline) => outline.iter().copied().for_each(placed),
                None => self.style.trace(character, &mut placed),
            }
        }
    }

    /// A rectangle that holds a text's ink, and is quick to find. It lies from the start of the
    /// base line, whose length is `width`.
    #[inline]
    pub(crate) fn rough_ink(&self, text: &str, width: f64) -> Rect {
        let scale = match self.source {
            Source::Resident => 1.0,
            Source::StandIn => stand_in_scale(self.style),
            Source::Job(_) => return self.ink(text).unwrap_or_default(),
        };
        let Reach { ascent, descent } = self.style.reach(text);
        Rect::new(0.0, -ascent * scale, width, (ascent + descent) * scale)
    }

    /// The smallest such rectangle; `None` if the text is blank.
    pub(crate) fn ink(&self, text: &str) -> Option<Rect> {
        let inks = self.starts(text).filter_map(|(character, start)| {
            let ink = match self.source {
                Source::Job(font) => font.glyph(self.style, character).ink?,
                _ => self.shape(character).0.rect(self.style.ink(character)?),
            };
            Some(Rect { x: ink.x + start, ..ink })
        });
        inks.reduce(|all, ink| all.union(&ink))
    }

    /// Each character, and where on the base line it starts.
    fn starts(&self, text: &str) -> impl Iterator<Item = (char, f64)> {
        text.chars().scan(0.0, |next, character| {
            let start = *next;
            *next += self.width(character.encode_utf8(&mut [0; 4]));
            Some((character, start))
        })
    }

    /// How a character is drawn: its fit, and its outline unless that is the resident one.
    fn shape(&self, character: char) -> (Fit, Option<&[PathSegment]>) {
        match self.source {
            Source::Resident => (Fit::NONE, None),
            Source::StandIn => (Fit::into_cell(self.style, character, STAND_IN_ADVANCE), None),
            Source::Job(font) => {
                let glyph = font.glyph(self.style, character);
                (glyph.fit, glyph.outline.as_deref())
            }
        }
    }
}

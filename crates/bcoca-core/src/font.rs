//! The resident fonts: their metrics and outlines. Licences are in the `fonts` folder.

mod job;
mod typeface;

pub use job::{CharacterMetrics, JobFont, UnusableFont};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, GlyphId, MetadataProvider};
pub(crate) use typeface::Source;
pub use typeface::Typeface;

use crate::{PathSegment, Point, Rect};

/// Code 93's start and stop character in the HRI.
pub(crate) const OPEN_BOX: char = '□';
/// Code 93's shift characters in the HRI.
pub(crate) const FILLED_BOX: char = '■';

/// A resident type style (Table 7).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Font {
    /// OCR-A.
    OcrA,
    /// OCR-B, with Code 93's open and filled box.
    OcrB,
    /// Liberation Sans Bold, for the texts of USPS and Royal Mail.
    BoldSans,
}

/// How far ink reaches from the base line, in ems.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Reach {
    pub(crate) ascent: f64,
    pub(crate) descent: f64,
}

/// Whether each byte of UTF-8 belongs to a character that stays within the height of the digits.
const PLAIN: [bool; 256] = {
    let (mut plain, mut byte) = ([false; 256], 0);
    while byte < plain.len() {
        plain[byte] = matches!(
            byte as u8,
            b'0'..=b':' | b'A'..=b'Z' | b' ' | b'#'..=b'%' | b'('..=b'+' | b'-'..=b'/'
        );
        byte += 1;
    }
    plain
};

impl Font {
    const ALL: [Self; 3] = [Self::OcrA, Self::OcrB, Self::BoldSans];

    /// The height of a capital in the bold sans, in ems.
    pub(crate) const BOLD_CAP_HEIGHT: f64 = 0.688;

    /// The advance of every character in ems, for a font of fixed pitch.
    const fn pitch(self) -> Option<f64> {
        match self {
            Self::OcrA => Some(0.715),
            Self::OcrB => Some(0.723),
            Self::BoldSans => None,
        }
    }

    /// The width of a text in ems.
    #[inline]
    pub(crate) fn width(self, text: &str) -> f64 {
        match self.pitch() {
            Some(pitch) if text.is_ascii() => pitch * text.len() as f64,
            Some(pitch) => pitch * text.chars().count() as f64,
            None => self.glyphs(text).map(|(_, advance)| advance).sum(),
        }
    }

    /// Digits and capitals get tight limits, so that they fit where their ink does.
    #[inline]
    pub(crate) fn reach(self, text: &str) -> Reach {
        let plain = text.bytes().fold(true, |plain, byte| plain & PLAIN[usize::from(byte)]);
        let (ascent, descent) = match (self, plain) {
            (Self::OcrA, true) => (0.741, 0.001),
            (Self::OcrA, false) => (0.781, 0.202),
            (Self::OcrB, true) => (0.774, 0.017),
            (Self::OcrB, false) => (0.774, 0.237),
            (Self::BoldSans, true) => (0.743, 0.208),
            (Self::BoldSans, false) => (1.04, 0.38),
        };
        Reach { ascent, descent }
    }

    /// The first character of `text` that the font cannot show.
    pub(crate) fn first_missing(self, text: &str) -> Option<char> {
        let mut characters = text.chars().zip(self.glyphs(text));
        characters.find(|(c, (glyph, _))| c.is_control() || glyph.is_none()).map(|(c, _)| c)
    }

    /// Traces `text` from `origin` on its base line, `size` units to the em.
    pub(crate) fn outline(
        self,
        text: &str,
        mut origin: Point,
        size: f64,
        sink: &mut dyn FnMut(PathSegment),
    ) {
        let face = self.face();
        let (outlines, scale) = (face.outline_glyphs(), size / units_per_em(&face));
        for (character, (glyph, advance)) in text.chars().zip(self.glyphs(text)) {
            if let Some(outline) = glyph.and_then(|glyph| outlines.get(glyph)) {
                let mut pen = Pen { origin, scale, sink };
                outline.draw(Size::unscaled(), &mut pen).expect("the embedded fonts are sound");
            } else if matches!(character, OPEN_BOX | FILLED_BOX) {
                let frame = Rect::new(
                    origin.x + 0.11 * size,
                    origin.y - 0.7 * size,
                    0.5 * size,
                    0.7 * size,
                );
                PathSegment::polygon(frame.corners(), sink);
                if character == OPEN_BOX {
                    PathSegment::polygon(
                        frame.widened(-0.09 * size).corners().into_iter().rev(),
                        sink,
                    );
                }
            }
            origin.x += advance * size;
        }
    }

    /// Traces one character in ems.
    fn trace(self, character: char, sink: &mut dyn FnMut(PathSegment)) {
        self.outline(character.encode_utf8(&mut [0; 4]), Point::default(), 1.0, sink);
    }

    /// The rectangle around a character's ink, in ems; `None` for a blank.
    fn ink(self, character: char) -> Option<Rect> {
        ink_of(|sink| self.trace(character, sink))
    }

    /// Each character's glyph, and its advance in ems.
    fn glyphs(self, text: &str) -> impl Iterator<Item = (Option<GlyphId>, f64)> {
        let face = self.face();
        let (charmap, em) = (face.charmap(), units_per_em(&face));
        let metrics = face.glyph_metrics(Size::unscaled(), LocationRef::default());
        text.chars().map(move |character| {
            let glyph = charmap.map(character);
            let own =
                || glyph.and_then(|glyph| metrics.advance_width(glyph)).map(|w| f64::from(w) / em);
            (glyph, self.pitch().or_else(own).unwrap_or(0.0))
        })
    }

    fn face(self) -> FontRef<'static> {
        static OCR_A: &[u8] = include_bytes!("../fonts/OCRA.ttf");
        static OCR_B: &[u8] = include_bytes!("../fonts/OCRB.otf");
        static BOLD_SANS: &[u8] = include_bytes!("../fonts/LiberationSans-Bold.ttf");
        let bytes = match self {
            Self::OcrA => OCR_A,
            Self::OcrB => OCR_B,
            Self::BoldSans => BOLD_SANS,
        };
        FontRef::new(bytes).expect("the embedded fonts are sound")
    }
}

/// The rectangle around an outline's points. Fonts have a point at each extreme of a curve, so the
/// control points add next to nothing.
fn ink_of(trace: impl FnOnce(&mut dyn FnMut(PathSegment))) -> Option<Rect> {
    let mut ink: Option<Rect> = None;
    trace(&mut |segment| {
        for dot in segment.points().map(|Point { x, y }| Rect::new(x, y, 0.0, 0.0)) {
            ink = Some(ink.map_or(dot, |ink| ink.union(&dot)));
        }
    });
    ink
}

fn units_per_em(face: &FontRef<'_>) -> f64 {
    face.metrics(Size::unscaled(), LocationRef::default()).units_per_em.into()
}

/// Moves a glyph from font units, where Y runs up, to its place.
struct Pen<'a> {
    origin: Point,
    scale: f64,
    sink: &'a mut dyn FnMut(PathSegment),
}

impl Pen<'_> {
    fn place(&self, x: f32, y: f32) -> Point {
        Point::new(
            self.origin.x + f64::from(x) * self.scale,
            self.origin.y - f64::from(y) * self.scale,
        )
    }

    fn emit(&mut self, segment: PathSegment) {
        (self.sink)(segment);
    }
}

impl OutlinePen for Pen<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.emit(PathSegment::MoveTo(self.place(x, y)));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.emit(PathSegment::LineTo(self.place(x, y)));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.emit(PathSegment::QuadTo(self.place(cx, cy), self.place(x, y)));
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.emit(PathSegment::CubicTo(
            self.place(cx0, cy0),
            self.place(cx1, cy1),
            self.place(x, y),
        ));
    }

    fn close(&mut self) {
        self.emit(PathSegment::Close);
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn the_stated_reach_holds_every_ascii_glyph() {
        for font in Font::ALL {
            for text in ('!'..='~').chain([OPEN_BOX, FILLED_BOX]).map(|c| c.to_string()) {
                let (Reach { ascent, descent }, mut points) = (font.reach(&text), 0);
                font.outline(&text, Point::default(), 1.0, &mut |segment| {
                    use PathSegment::{CubicTo, LineTo, MoveTo, QuadTo};
                    if let MoveTo(end) | LineTo(end) | QuadTo(_, end) | CubicTo(_, _, end) = segment
                    {
                        assert!((-ascent..=descent).contains(&end.y), "{font:?} {text}");
                        points += 1;
                    }
                });
                assert!(points > 0, "{font:?} lacks {text}");
            }
        }
    }
}

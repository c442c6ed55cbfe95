//! A font that the print job maps to the HRI, as far as its caller has it.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

use super::typeface::{Fit, STAND_IN_ADVANCE};
use super::{FILLED_BOX, Font, OPEN_BOX, Pen, ink_of, units_per_em};
use crate::{PathSegment, Point, Rect};

/// No character of a real font reaches this many ems from its reference point.
const MAX_REACH: f64 = 8.0;
/// Nor has one this many segments.
const MAX_SEGMENTS: usize = 2000;

/// How much room a character takes, in ems.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CharacterMetrics {
    advance: f64,
    heights: Option<(f64, f64)>,
    sides: Option<(f64, f64)>,
}

impl CharacterMetrics {
    /// A character that moves the next one on by `advance`, its character increment.
    pub fn new(advance: f64) -> Self {
        Self { advance, heights: None, sides: None }
    }

    /// Sets how far its ink reaches above the base line, and how far below.
    #[must_use]
    pub fn with_heights(self, ascent: f64, descent: f64) -> Self {
        Self { heights: Some((ascent, descent)), ..self }
    }

    /// Sets where its ink starts (its A-space) and how wide that is (its B-space).
    #[must_use]
    pub fn with_ink_width(self, start: f64, width: f64) -> Self {
        Self { sides: Some((start, width)), ..self }
    }

    fn is_plausible(&self) -> bool {
        let pairs = [self.heights, self.sides].into_iter().flatten();
        let mut lengths = pairs.flat_map(<[f64; 2]>::from).chain([self.advance]);
        self.advance >= 0.0 && lengths.all(|length| length.abs() <= MAX_REACH)
    }
}

/// The bytes are not a TrueType or OpenType font with outlines for the digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("not a TrueType or OpenType font with outlines for the digits")]
#[non_exhaustive]
pub struct UnusableFont;

/// The font that a print job maps to a BSD's font local ID, for
/// [`Object::set_font`](crate::Object::set_font). It has no size of its own, and is cheap to clone.
///
/// Only the characters that an HRI can have are kept. For one that the font lacks, the resident
/// font stands in.
///
/// ```
/// use bcoca_core::{Bsd, CharacterMetrics, Environment, JobFont, Mark, Object, Processor};
///
/// let digit = CharacterMetrics::new(0.5).with_heights(0.68, 0.01);
/// let font = JobFont::from_metrics(('0'..='9').map(|character| (character, digit)));
///
/// let mut bsd = Bsd::new(0x01, 0x01); // Code 39
/// bsd.font_id = 1;
/// let (mut processor, mut object) = (Processor::default(), Object::new());
/// let environment = Environment::default().with_mapped_font(Some(12.0));
/// processor.begin(&bsd.to_bytes(), &environment, &mut object)?;
/// object.set_font(&font);
/// let symbol = processor.develop(&[0, 1, 0, 1, 0, 0xF4, 0xF2], &mut object).ok_or("refused")?;
///
/// let Some(Mark::Text(hri)) = symbol.marks().last() else { return Err("no HRI".into()) };
/// assert_eq!(hri.width.round(), 240.0); // One em of 12 points, in 1440ths of an inch.
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct JobFont(Arc<Glyphs>);

#[derive(PartialEq)]
struct Glyphs {
    /// A hash of the rest, so that the same font has the same name in every run.
    id: u64,
    /// For each of `repertoire()`, a glyph to go with each resident style.
    by_character: Vec<[Glyph; Font::ALL.len()]>,
}

/// Lengths are ems from the reference point, and Y runs down.
#[derive(Clone, PartialEq)]
pub(super) struct Glyph {
    pub(super) advance: f64,
    /// `None` for a blank.
    pub(super) ink: Option<Rect>,
    /// The font's own outline. Without one, the resident glyph is drawn.
    pub(super) outline: Option<Arc<[PathSegment]>>,
    /// From that outline to where it is drawn.
    pub(super) fit: Fit,
}

fn repertoire() -> impl Iterator<Item = char> {
    (' '..='~').chain([OPEN_BOX, FILLED_BOX])
}

fn index_of(character: char) -> usize {
    const ASCII: usize = 0x7F - 0x20;
    match character {
        ' '..='~' => character as usize - 0x20,
        OPEN_BOX => ASCII,
        FILLED_BOX => ASCII + 1,
        _ => 0,
    }
}

impl JobFont {
    /// A font of which only the measures are known. The HRI is centered and checked by those, and
    /// drawn with resident characters that are fitted to them.
    pub fn from_metrics(characters: impl IntoIterator<Item = (char, CharacterMetrics)>) -> Self {
        let mut table: Vec<_> =
            repertoire().map(|_| CharacterMetrics::new(STAND_IN_ADVANCE)).collect();
        for (character, metrics) in characters {
            if metrics.is_plausible() && (character == ' ' || index_of(character) > 0) {
                table[index_of(character)] = metrics;
            }
        }
        let fitted =
            |(character, metrics)| Font::ALL.map(|it| Glyph::resident(it, character, metrics));
        Self::new(repertoire().zip(table).map(fitted).collect())
    }

    /// The font in a TrueType or OpenType file. `index` chooses among the fonts of a collection,
    /// and is otherwise 0. The HRI is drawn with its outlines, without kerning.
    ///
    /// # Errors
    /// If the file is not such a font, is damaged, or has no outline for any digit.
    pub fn from_file(bytes: &[u8], index: u32) -> Result<Self, UnusableFont> {
        let face = FontRef::from_index(bytes, index).map_err(|_| UnusableFont)?;
        let (charmap, outlines, em) = (face.charmap(), face.outline_glyphs(), units_per_em(&face));
        let advances = face.glyph_metrics(Size::unscaled(), LocationRef::default());
        let own = |character: char| {
            let id = charmap.map(character)?;
            let mut outline = Vec::new();
            let sink =
                &mut |segment| outline.extend((outline.len() < MAX_SEGMENTS).then_some(segment));
            let mut pen = Pen { origin: Point::default(), scale: em.recip(), sink };
            outlines.get(id)?.draw(Size::unscaled(), &mut pen).ok()?;
            Glyph::own(f64::from(advances.advance_width(id)?) / em, outline)
        };
        if !('0'..='9').any(|digit| own(digit).is_some_and(|glyph| glyph.ink.is_some())) {
            return Err(UnusableFont);
        }
        let glyphs = repertoire().map(|character| match own(character) {
            Some(glyph) => Font::ALL.map(|_| glyph.clone()),
            None => {
                let metrics = CharacterMetrics::new(STAND_IN_ADVANCE);
                Font::ALL.map(|style| Glyph::resident(style, character, metrics))
            }
        });
        Ok(Self::new(glyphs.collect()))
    }

    /// The same font with its widths multiplied by `factor`, which is kept within 1/8 to 8. This is
    /// a mapping's horizontal scale factor, divided by its vertical font size.
    #[must_use]
    pub fn stretched(&self, factor: f64) -> Self {
        let factor = if factor.is_nan() { 1.0 } else { factor.clamp(MAX_REACH.recip(), MAX_REACH) };
        let stretch = |glyph: &Glyph| Glyph {
            advance: glyph.advance * factor,
            ink: glyph.ink.map(|ink| Rect { x: ink.x * factor, width: ink.width * factor, ..ink }),
            outline: glyph.outline.clone(),
            fit: glyph.fit.stretched(factor),
        };
        Self::new(self.0.by_character.iter().map(|glyphs| glyphs.each_ref().map(stretch)).collect())
    }

    /// About how much memory it takes.
    #[doc(hidden)]
    pub fn heap_bytes(&self) -> usize {
        let outlines =
            self.0.by_character.iter().filter_map(|[glyph, ..]| glyph.outline.as_deref());
        size_of_val(&*self.0.by_character) + outlines.map(size_of_val).sum::<usize>()
    }

    fn new(by_character: Vec<[Glyph; Font::ALL.len()]>) -> Self {
        // FNV-1a, a word at a time. The turn lets a number's high bits reach the low ones.
        let mut id: u64 = 0xCBF2_9CE4_8422_2325;
        let mut mix = |number: f64| {
            id = (id ^ number.to_bits()).wrapping_mul(0x100_0000_01B3).rotate_left(29)
        };
        for [glyph, ..] in &by_character {
            let Fit { scale, shift } = glyph.fit;
            [glyph.advance, scale.x, scale.y, shift.x, shift.y].into_iter().for_each(&mut mix);
            for segment in glyph.outline.iter().flat_map(|outline| outline.iter()) {
                segment.points().flat_map(|point| [point.x, point.y]).for_each(&mut mix);
            }
        }
        Self(Arc::new(Glyphs { id, by_character }))
    }

    pub(super) fn id(&self) -> u64 {
        self.0.id
    }

    pub(super) fn glyph(&self, style: Font, character: char) -> &Glyph {
        &self.0.by_character[index_of(character)][style as usize]
    }
}

impl Glyph {
    fn own(advance: f64, outline: Vec<PathSegment>) -> Option<Self> {
        let ink = ink_of(|sink| outline.iter().copied().for_each(sink));
        let reach = Rect::default().widened(MAX_REACH);
        let is_plausible = (0.0..=MAX_REACH).contains(&advance)
            && outline.len() < MAX_SEGMENTS
            && ink.is_none_or(|ink| reach.contains(&ink));
        is_plausible.then(|| Self { advance, ink, outline: Some(outline.into()), fit: Fit::NONE })
    }

    /// The resident glyph, made to fill just the ink that the metrics give.
    fn resident(style: Font, character: char, metrics: CharacterMetrics) -> Self {
        let CharacterMetrics { advance, heights, sides } = metrics;
        let mut fit = Fit::into_cell(style, character, advance);
        let ink = style.ink(character).map(|ink| {
            if let Some((start, width)) = sides.filter(|&(_, width)| width > 0.0) {
                fit.scale.x = width / ink.width;
                fit.shift.x = start - ink.x * fit.scale.x;
            }
            if let Some((ascent, descent)) = heights.filter(|(up, down)| up + down > 0.0) {
                fit.scale.y = (ascent + descent) / ink.height;
                fit.shift.y = -ascent - ink.y * fit.scale.y;
            }
            fit.rect(ink)
        });
        Self { advance, ink, outline: None, fit }
    }
}

impl PartialEq for JobFont {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl fmt::Debug for JobFont {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "JobFont({:016X})", self.0.id)
    }
}

//! The outlines of single characters, which every output draws once and then repeats.

use std::cell::RefCell;
use std::sync::Arc;

use bcoca_core::{Font, PathSegment, Point, Text, Transform, Typeface};
use rustc_hash::FxHashMap;

/// The units of a glyph in an em.
pub(crate) const EM: f64 = 1000.0;

/// How many glyphs a thread keeps, as outlines and again as pels.
pub(crate) const KEPT_GLYPHS: usize = 1024;

/// A character of a font, from the left end of its base line. Y runs down.
#[derive(Debug)]
pub(crate) struct Glyph {
    /// In whole units.
    pub(crate) outline: Vec<PathSegment>,
    pub(crate) advance: f64,
}

/// Tells typefaces apart: the resident style, and 0 or the number of a mapped font.
pub(crate) type TypefaceId = (Font, u64);

thread_local! {
    static GLYPHS: RefCell<FxHashMap<(TypefaceId, char), Arc<Glyph>>> = RefCell::default();
}

impl Glyph {
    pub(crate) fn of(typeface: Typeface<'_>, character: char) -> Arc<Self> {
        GLYPHS.with_borrow_mut(|glyphs| {
            if glyphs.len() > KEPT_GLYPHS {
                glyphs.clear();
            }
            let glyph = glyphs.entry((typeface.id(), character));
            Arc::clone(glyph.or_insert_with(|| Arc::new(Self::trace(typeface, character))))
        })
    }

    fn trace(typeface: Typeface<'_>, character: char) -> Self {
        let mut buffer = [0; 4];
        let text = character.encode_utf8(&mut buffer);
        let round = |point: Point| Point::new(point.x.round(), point.y.round());
        let mut outline = Vec::new();
        typeface.outline(text, Point::default(), EM, &mut |it| outline.push(it.map_points(round)));
        Self { outline, advance: typeface.width(text) * EM }
    }
}

/// From the units of a line's glyphs to those of its mark.
pub(crate) fn line_transform(text: &Text<'_>) -> Transform {
    Transform::scaling(text.size / EM).then(&Transform::translation(text.origin.x, text.origin.y))
}

/// The characters of a line that have ink, with their glyphs and their distances from its start.
pub(crate) fn set(text: &Text<'_>) -> impl Iterator<Item = (char, Arc<Glyph>, f64)> {
    let mut next = 0.0;
    text.text.chars().filter_map(move |character| {
        let (glyph, x) = (Glyph::of(text.typeface(), character), next);
        next += glyph.advance;
        (!glyph.outline.is_empty()).then_some((character, glyph, x))
    })
}

/// A name for a font among those of one file.
pub(crate) fn font_name((style, number): TypefaceId) -> String {
    if number == 0 { format!("{style:?}") } else { format!("{style:?}-{number:x}-") }
}

//! The outlines of single characters, which every output draws once and then repeats.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use bcoca_core::{Font, Mark, PathSegment, Point, Text, Transform};

use crate::vector::map_points;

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

thread_local! {
    static GLYPHS: RefCell<HashMap<(Font, char), Rc<Glyph>>> = RefCell::default();
}

impl Glyph {
    pub(crate) fn of(font: Font, character: char) -> Rc<Self> {
        GLYPHS.with_borrow_mut(|glyphs| {
            if glyphs.len() > KEPT_GLYPHS {
                glyphs.clear();
            }
            let glyph = glyphs.entry((font, character));
            Rc::clone(glyph.or_insert_with(|| Rc::new(Self::trace(font, character))))
        })
    }

    fn trace(font: Font, character: char) -> Self {
        let mut buffer = [0; 4];
        let text = Text::new(character.encode_utf8(&mut buffer), font, Point::default(), EM);
        let round = |point: Point| Point::new(point.x.round(), point.y.round());
        let mut outline = Vec::new();
        Mark::Text(text).outline(|segment| outline.push(map_points(segment, round)));
        Self { outline, advance: text.width }
    }
}

/// From the units of a line's glyphs to those of its mark.
pub(crate) fn line_transform(text: &Text<'_>) -> Transform {
    Transform::scaling(text.size / EM).then(&Transform::translation(text.origin.x, text.origin.y))
}

/// The characters of a line that have ink, with their glyphs and their distances from its start.
pub(crate) fn set(text: &Text<'_>) -> impl Iterator<Item = (char, Rc<Glyph>, f64)> {
    let mut next = 0.0;
    text.text.chars().filter_map(move |character| {
        let (glyph, x) = (Glyph::of(text.font, character), next);
        next += glyph.advance;
        (!glyph.outline.is_empty()).then_some((character, glyph, x))
    })
}

/// A name for a font among those of one file.
pub(crate) fn font_name(font: Font) -> String {
    format!("{font:?}")
}

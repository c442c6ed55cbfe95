//! Text as Type 3 fonts (ISO 32000-1, 9.6.5): each glyph's outline is in the file once, and a
//! ToUnicode map lets it be searched and copied.
//!
//! A character's code is the low byte of its Unicode value, and the rest chooses the font. So a
//! page can be made without knowing what other pages use.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Arc;

use bcoca_core::{PathSegment, Point, Rect, Typeface};
use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Name, Ref, Str};
use rustc_hash::FxHashMap;

use super::file::{COMPACT, File};
use super::page::trace;
use crate::Error;
use crate::glyph::{EM, Glyph, TypefaceId, font_name};

type Glyphs = BTreeMap<char, Arc<Glyph>>;

/// The glyphs in use.
#[derive(Debug, Clone, Default)]
pub(super) struct Fonts(FxHashMap<(TypefaceId, char), Arc<Glyph>>);

impl Fonts {
    /// Splits text into strings of codes, and hands each over with the name of its font.
    pub(super) fn encode(
        &mut self,
        typeface: Typeface<'_>,
        text: &str,
        mut show: impl FnMut(Name<'_>, Str<'_>),
    ) {
        /// The digits and a few more.
        const USUAL_GLYPHS: usize = 14;
        self.0.reserve(USUAL_GLYPHS);
        let (id, characters) = (typeface.id(), text.chars().collect::<Vec<_>>());
        for &character in &characters {
            self.0.entry((id, character)).or_insert_with(|| Glyph::of(typeface, character));
        }
        for run in characters.chunk_by(|&a, &b| block(a) == block(b)) {
            let codes: Vec<_> = run.iter().copied().map(code).collect();
            show(Name(type3_name(id, run[0]).as_bytes()), Str(&codes));
        }
    }

    pub(super) fn extend(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// Writes the fonts, and under `id` the dictionary that names them.
    pub(super) fn write(self, file: &mut File<impl Write>, id: Ref) -> Result<(), Error> {
        let (mut fonts, mut named) = (BTreeMap::<_, Glyphs>::new(), Vec::new());
        for ((typeface, character), glyph) in self.0 {
            fonts.entry(type3_name(typeface, character)).or_default().insert(character, glyph);
        }
        for (name, characters) in &fonts {
            let name = Name(name.as_bytes());
            named.push((name, write_font(file, name, characters)?));
        }
        file.write(id, |chunk, id| {
            chunk.indirect(id).dict().pairs(named);
        })
    }
}

/// The name of the font that has a character.
fn type3_name(typeface: TypefaceId, character: char) -> String {
    format!("{}{:X}", font_name(typeface), block(character))
}

fn block(character: char) -> u32 {
    u32::from(character) >> 8
}

fn code(character: char) -> u8 {
    character as u8
}

fn write_font(
    file: &mut File<impl Write>,
    name: Name<'_>,
    characters: &Glyphs,
) -> Result<Ref, Error> {
    let info = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"UCS"), supplement: 0 };
    let mut to_unicode = UnicodeCmap::<u8>::new(name, info);
    let (mut glyphs, mut widths, mut all) = (Vec::new(), [0.0; 256], Rect::default());
    for (&character, glyph) in characters {
        let (procedure, bounds) = procedure(glyph);
        let id = file.add(|chunk, id| drop(chunk.stream(id, &procedure)))?;
        glyphs.push((code(character), format!("u{:04X}", u32::from(character)), id));
        to_unicode.pair(code(character), character);
        widths[usize::from(code(character))] = glyph.advance as f32;
        all = all.union(&bounds);
    }
    let to_unicode = file.add(|chunk, id| drop(chunk.stream(id, &to_unicode.finish())))?;
    let [first, last] = [characters.keys().next(), characters.keys().next_back()]
        .map(|it| it.map_or(0, |&it| code(it)));
    file.add(|chunk, id| {
        let (mut font, unit) = (chunk.type3_font(id), EM.recip() as f32);
        font.name(name).bbox(corners(&all)).matrix([unit, 0.0, 0.0, unit, 0.0, 0.0]);
        font.first_char(first).last_char(last).to_unicode(to_unicode);
        font.widths(widths[first.into()..=last.into()].iter().copied());
        font.char_procs().pairs(glyphs.iter().map(|(_, name, id)| (Name(name.as_bytes()), *id)));
        let mut encoding = font.encoding_custom();
        let mut differences = encoding.differences();
        for (code, name, _) in &glyphs {
            differences.consecutive(*code, [Name(name.as_bytes())]);
        }
    })
}

/// The operators that draw a glyph with Y running up, and the rectangle around it.
fn procedure(glyph: &Glyph) -> (Vec<u8>, Rect) {
    let mut bounds = Rect::default();
    let mut flip = |Point { x, y }| {
        bounds = bounds.union(&Rect::new(x, -y, 0.0, 0.0));
        Point::new(x, -y)
    };
    let outline: Vec<PathSegment> =
        glyph.outline.iter().map(|&it| it.map_points(&mut flip)).collect();
    let pdf_writer::Rect { x1, y1, x2, y2 } = corners(&bounds);
    let mut content = Content::with_settings(COMPACT);
    content.start_shape_glyph(glyph.advance as f32, x1, y1, x2, y2);
    if !outline.is_empty() {
        trace(&mut content, &outline);
        content.fill_nonzero();
    }
    (content.finish().into_vec(), bounds)
}

fn corners(rect: &Rect) -> pdf_writer::Rect {
    pdf_writer::Rect::new(rect.x as f32, rect.y as f32, rect.right() as f32, rect.bottom() as f32)
}

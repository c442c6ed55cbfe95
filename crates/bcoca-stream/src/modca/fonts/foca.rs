//! The three resources of a FOCA font, as far as they give its metrics (FOCA Reference, chapter 6).
//!
//! A code page gives each code point the ID of a character (its GCGID). A character set gives each
//! such ID its metrics. A coded font names one of each.

use std::collections::HashMap;

use bcoca_core::{CharacterMetrics, JobFont};
use nom::Parser;
use nom::bytes::complete::take;
use nom::combinator::opt;
use nom::number::complete::{be_i16, be_u16, u8};

use super::Size;
use crate::modca::fields::Field;
use crate::modca::id::Id;
use crate::modca::layout::{self, token};
use crate::modca::name::{Name, TOKEN, ascii_of};

const CFI: Id = Id(0x8C8A);
const CPC: Id = Id(0xA787);
const CPI: Id = Id(0x8C87);
const FND: Id = Id(0xA689);
const FNC: Id = Id(0xA789);
const FNI: Id = Id(0x8C89);
const FNP: Id = Id(0xAC89);

type CharacterId = [u8; TOKEN];

/// The first pair of a Coded Font Index. Only a double-byte font has more.
#[derive(Debug, Default)]
pub(super) struct CodedFont {
    pub(super) character_set: [u8; TOKEN],
    pub(super) code_page: [u8; TOKEN],
    pub(super) size: Size,
}

impl CodedFont {
    pub(super) fn read(&mut self, field: &Field<'_>) {
        let group = layout::read(field.data, (token, token, be_u16, be_u16));
        if let (CFI, Some((&character_set, &code_page, vertical, horizontal))) = (field.id, group)
            && !self.is_complete()
        {
            *self = Self { character_set, code_page, size: Size { vertical, horizontal } };
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.character_set != [0; TOKEN]
    }
}

/// The characters of the code points up to X'FF'.
#[derive(Debug, Default)]
pub(super) struct CodePage {
    /// CPC byte 9: X'0A' or X'0B' for code points of one or two bytes, X'FE' or X'FF' for the same
    /// with Unicode values after them.
    group_format: u8,
    characters: HashMap<u8, CharacterId>,
}

impl CodePage {
    pub(super) fn read(&mut self, field: &Field<'_>) {
        match field.id {
            CPC => {
                let control = layout::read(field.data, (token, u8, u8));
                self.group_format = control.map_or(0, |(_default, _flags, format)| format);
            }
            CPI => self.read_index(field.data),
            _ => {}
        }
    }

    fn read_index(&mut self, mut groups: &[u8]) {
        const SCALAR: usize = 4;
        let length = if matches!(self.group_format, 0x0B | 0xFF) { 2_usize } else { 1 };
        while let Ok((rest, (id, _flags, point))) = (token, u8, take(length)).parse(groups) {
            if let [point] | [0, point] = *point {
                self.characters.insert(point, *id);
            }
            groups = match (self.group_format, rest) {
                (0xFE | 0xFF, [count, values @ ..]) => {
                    values.get(usize::from(*count) * SCALAR..).unwrap_or_default()
                }
                _ => rest,
            };
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        !self.characters.is_empty()
    }

    /// The IDs of ASCII's characters. The HRI is EBCDIC, unless the code page has its zero where
    /// ASCII does.
    fn ascii(&self) -> Vec<(char, CharacterId)> {
        let is_ascii = self.characters.get(&b'0').is_some_and(|id| usual_meaning(id) == Some('0'));
        let meaning = |point: u8| if is_ascii { Some(point) } else { ascii_of(point) };
        self.characters
            .iter()
            .filter_map(|(&point, &id)| Some((meaning(point)?.into(), id)))
            .collect()
    }
}

/// The ASCII character that an ID stands for: a letter, a digit or a mark by IBM's registry, or
/// `U` and seven hex digits of Unicode.
fn usual_meaning(id: &CharacterId) -> Option<char> {
    /// The marks of the SP series, from SP010000; NUL for those beyond ASCII.
    const MARKS: &[u8] = b" !\0\"'(),_-./:;?";
    let name = Name(id).decode();
    let byte = match *name.as_bytes() {
        [b'U', ..] => u8::from_str_radix(&name[1..], 16).ok()?,
        [b'L', letter, b'0', b'1', b'0', b'0', b'0', b'0'] => letter.to_ascii_lowercase(),
        [b'L', letter, b'0', b'2', b'0', b'0', b'0', b'0'] => letter,
        [b'N', b'D', b'0' | b'1', digit, b'0', b'0', b'0', b'0'] => digit,
        [b'S', b'P', _, _, b'0', b'0', b'0', b'0'] => {
            *MARKS.get(name[2..4].parse::<usize>().ok()?.checked_sub(1)?)?
        }
        _ => return None,
    };
    (b' '..=b'~').contains(&byte).then_some(byte.into())
}

/// A repeating group of a Font Index, in the font's units. A short one has only the increment.
#[derive(Debug, Clone, Copy)]
struct Character {
    increment: u16,
    /// Ascender height and descender depth.
    heights: Option<(i16, i16)>,
    /// A-space and B-space.
    spaces: Option<(i16, u16)>,
}

/// What a Font Control says of the metrics.
#[derive(Debug, Clone, Copy)]
struct Control {
    is_raster: bool,
    /// Whether the unit base is the em, and not ten inches.
    is_relative: bool,
    /// Units per unit base, along X and Y.
    units: [u16; 2],
    index_group_length: u8,
}

#[derive(Debug, Default)]
pub(super) struct CharacterSet {
    /// In tenths of a point.
    nominal_size: u16,
    control: Option<Control>,
    capital_height: Option<i16>,
    characters: HashMap<CharacterId, Character>,
}

impl CharacterSet {
    pub(super) fn read(&mut self, field: &Field<'_>) {
        let word_at = |offset: usize| layout::read(field.data.get(offset..)?, be_u16);
        match field.id {
            FND => self.nominal_size = word_at(36).unwrap_or(0),
            FNC => self.control = Control::read(field.data),
            FNP => self.capital_height = self.capital_height.or(word_at(4).map(u16::cast_signed)),
            FNI => self.read_index(field.data),
            _ => {}
        }
    }

    /// There is an index for each character rotation, and the upright one comes first.
    fn read_index(&mut self, groups: &[u8]) {
        /// As many as two-byte code points can name.
        const MOST: usize = 1 << 16;
        let Some(length) = self.control.map(|it| usize::from(it.index_group_length)) else {
            return;
        };
        for group in groups.chunks_exact(length.max(1)).take(MOST - self.characters.len()) {
            let spaces = (take(4_usize), be_i16, be_u16).map(|(_, start, width)| (start, width));
            if let Some((&id, increment, heights, spaces)) =
                layout::read(group, (token, be_u16, opt((be_i16, be_i16)), opt(spaces)))
            {
                self.characters.entry(id).or_insert(Character { increment, heights, spaces });
            }
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        !self.characters.is_empty()
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.characters.capacity() * size_of::<(CharacterId, Character)>()
    }

    /// The font, and its size in points. A raster font has only its own size, whatever is asked.
    /// Without a code page, the characters are known by their usual IDs.
    pub(super) fn font(
        &self,
        code_page: Option<&CodePage>,
        asked: Size,
    ) -> Option<(JobFont, Option<f64>)> {
        /// Fixed metrics give the same lengths at any size, so this serves if the font tells none.
        const ANY_POINTS: f64 = 10.0;
        let Control { is_raster, is_relative, units, .. } = self.control?;
        let nominal = (self.nominal_size > 0).then(|| f64::from(self.nominal_size) / 10.0);
        let (points, ems_per_base) = match (is_relative, is_raster) {
            (false, _) => (nominal.or(Some(ANY_POINTS)), 720.0 / nominal.unwrap_or(ANY_POINTS)),
            (true, true) => (nominal.or(asked.points()), 1.0),
            (true, false) => (asked.points().or(nominal), 1.0),
        };
        let unit = units.map(|units| ems_per_base / f64::from(units));
        let by_usual_id =
            || self.characters.keys().filter_map(|&id| Some((usual_meaning(&id)?, id)));
        let mut ids = code_page.map_or_else(|| by_usual_id().collect(), CodePage::ascii);
        ids.retain(|(_, id)| self.characters.contains_key(id));
        // Two IDs may mean one character, and which of them counts must not rest on a hash.
        ids.sort_unstable();
        let metrics =
            ids.iter().map(|(it, id)| (*it, self.metrics(*it, self.characters[id], unit)));
        let font = JobFont::from_metrics(metrics);
        let stretch = asked.stretch().filter(|_| !is_raster);
        (!ids.is_empty()).then(|| (stretch.map_or(font.clone(), |it| font.stretched(it)), points))
    }

    /// `unit` is the font's unit along X and Y, in ems.
    fn metrics(&self, meaning: char, character: Character, [x, y]: [f64; 2]) -> CharacterMetrics {
        let mut metrics = CharacterMetrics::new(f64::from(character.increment) * x);
        let is_capital = meaning.is_ascii_digit() || meaning.is_ascii_uppercase();
        let as_capital = self.capital_height.filter(|_| is_capital).zip(Some(0));
        if let Some((ascent, descent)) = character.heights.or(as_capital) {
            metrics = metrics.with_heights(f64::from(ascent) * y, f64::from(descent) * y);
        }
        if let Some((start, width)) = character.spaces {
            metrics = metrics.with_ink_width(f64::from(start) * x, f64::from(width) * x);
        }
        metrics
    }
}

impl Control {
    fn read(data: &[u8]) -> Option<Self> {
        const RASTER: u8 = 0x05;
        const RELATIVE: u8 = 0x02;
        let fields = (u8, u8, take(2_usize), (u8, u8), (be_u16, be_u16), take(5_usize), u8);
        let (_, technology, _, (base, _), units, _, index_group_length) =
            layout::read(data, fields)?;
        let (is_raster, is_relative) = (technology == RASTER, base == RELATIVE);
        let control = Self { is_raster, is_relative, units: units.into(), index_group_length };
        (!control.units.contains(&0)).then_some(control)
    }
}

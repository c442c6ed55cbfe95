//! Aztec Code (ISO/IEC 24778). The layers are read here, since rxing does not tell how many
//! codewords it corrected; rxing turns their bits into text.

use rxing::aztec::decoder::highLevelDecode;
use rxing::common::reedsolomon::PredefinedGenericGF as Field;

use super::{Content, Reading, correct};
use crate::pattern::{Pattern, number};

/// The lines of a full-range symbol's reference grid are this far apart.
const GRID: usize = 16;

/// What the mode message around the finder pattern says.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Core {
    Rune(u32),
    Symbol { compact: bool, layers: usize, data_words: usize, reader_initialization: bool },
}

impl Core {
    /// Reads the mode message around a center.
    pub(crate) fn read(grid: &Pattern, center: [usize; 2]) -> Option<Self> {
        let compact = ring(grid, center, 5)?;
        // Two modules at each end of a side are for orientation.
        let nibbles = |ring: &[bool], side: usize, inverted: u32| {
            let is_message = |at: usize| (2..side - 1).contains(&at) && (side == 10 || at != 7);
            let message = ring.iter().enumerate().filter(|(at, _)| is_message(at % side));
            let bits: Vec<_> = message.map(|(_, &bit)| bit).collect();
            bits.chunks(4).map(|it| number(it.iter().copied()) ^ inverted).collect::<Vec<_>>()
        };
        let fields = |mut nibbles: Vec<u32>, data: usize| {
            let check = nibbles.len() - data;
            let errors = correct(Field::AztecParam, &mut nibbles, check)?;
            (errors <= 1).then(|| nibbles[..data].iter().fold(0, |all, it| all << 4 | it))
        };
        let symbol = |compact, fields: u32, count_bits: u32| {
            let (layers, count) = ((fields >> count_bits) as usize + 1, fields % (1 << count_bits));
            // The count's top bit stands for reader initialization where the count cannot need it.
            let top = 1 << (count_bits - 1);
            let reader_initialization = count >= top && layers <= if compact { 1 } else { 22 };
            let data_words = if reader_initialization { count - top } else { count } as usize + 1;
            Self::Symbol { compact, layers, data_words, reader_initialization }
        };
        if compact.iter().filter(|&&dark| dark).count() <= 2 {
            // This ring is still part of the finder pattern.
            return Some(symbol(false, fields(nibbles(&ring(grid, center, 7)?, 14, 0), 4)?, 11));
        }
        let rune = || fields(nibbles(&compact, 10, 0b1010), 2).map(Self::Rune);
        fields(nibbles(&compact, 10, 0), 2).map(|it| symbol(true, it, 6)).or_else(rune)
    }

    /// Modules on a side of the symbol.
    pub(crate) fn side(self) -> usize {
        match self {
            Self::Rune(_) => 11,
            Self::Symbol { compact, layers, .. } => side(compact, layers),
        }
    }
}

pub(crate) fn side(compact: bool, layers: usize) -> usize {
    if compact { 11 + 4 * layers } else { 15 + 4 * layers + 2 * ((2 * layers + 6) / 15) }
}

/// The modules at a distance from the center, clockwise from the top left.
fn ring(grid: &Pattern, [x, y]: [usize; 2], radius: usize) -> Option<Vec<bool>> {
    let (left, top, last) = (x.checked_sub(radius)?, y.checked_sub(radius)?, 2 * radius);
    let place = |side, at| [[at, 0], [last, at], [last - at, last], [0, last - at]][side];
    let places = (0..4_usize).flat_map(|side| (0..last).map(move |at| place(side, at)));
    Some(places.map(|[x, y]| grid.is_dark(left + x, top + y)).collect())
}

pub(super) fn read(pattern: &Pattern) -> Option<Reading> {
    let (compact, layers, data_words, initializes) =
        match Core::read(pattern, pattern.size().map(|side| side / 2))? {
            Core::Rune(value) => {
                return Some(Reading {
                    codewords: vec![value],
                    ..Reading::plain(value.to_string())
                });
            }
            Core::Symbol { compact, layers, data_words, reader_initialization } => {
                (compact, layers, data_words, reader_initialization)
            }
        };
    let (width, field) = match layers {
        ..=2 => (6, Field::AztecData6),
        3..=8 => (8, Field::AztecData8),
        9..=22 => (10, Field::AztecData10),
        _ => (12, Field::AztecData12),
    };
    let bits = layer_bits(pattern, compact, layers);
    let whole_words = bits[bits.len() % width..].chunks(width);
    let mut codewords: Vec<_> = whole_words.map(|word| number(word.iter().copied())).collect();
    let check = codewords.len().checked_sub(data_words)?;
    let errors = correct(field, &mut codewords, check)?;
    codewords.truncate(data_words);

    // A word that would be all of one color has the other stuffed in as its last bit.
    let unstuffed = codewords.iter().flat_map(|&word| {
        let is_stuffed = word == 1 || word == (1 << width) - 2;
        (usize::from(is_stuffed)..width).rev().map(move |bit| word >> bit & 1 == 1)
    });
    let text = highLevelDecode(&unstuffed.collect::<Vec<_>>()).ok();
    let content = text.and_then(|text| Content::unless_lossy(&text));
    let content = content.map(|it| it.with(initializes.then_some("reader initialization")));
    codewords.push(initializes.into());
    Some(Reading { codewords, content, errors, level: None })
}

/// The layers from the outermost, each counterclockwise from its top left, two modules abreast.
fn layer_bits(pattern: &Pattern, compact: bool, layers: usize) -> Vec<bool> {
    let side = side(compact, layers);
    let off_the_grid = |at: &usize| compact || !at.abs_diff(side / 2).is_multiple_of(GRID);
    let lines: Vec<_> = (0..side).filter(off_the_grid).collect();
    let mut bits = Vec::new();
    for layer in 0..layers {
        let (low, high) = (2 * layer, lines.len() - 1 - 2 * layer);
        for edge in 0..4 {
            for (along, depth) in (0..high - low - 1).flat_map(|along| [(along, 0), (along, 1)]) {
                let (x, y) = match edge {
                    0 => (low + depth, low + along),
                    1 => (low + along, high - depth),
                    2 => (high - depth, high - along),
                    _ => (high - along, low + depth),
                };
                bits.push(pattern.is_dark(lines[x], lines[y]));
            }
        }
    }
    bits
}

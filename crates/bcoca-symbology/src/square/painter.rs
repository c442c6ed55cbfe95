//! From data codewords to modules: error correction, placement and masking.

use alloc::vec::Vec;

use super::candidates::{Candidates, Scratch};
use super::frame::{Cell, DARK, Frame, LIGHT};
use super::template::Template;
use crate::Modules;
use crate::reed_solomon::ReedSolomon;

/// A bound on memory: the largest template takes 140 kB.
const MAX_TEMPLATES: usize = 32;

/// A symbology's version and level.
pub(crate) trait Format: Copy + Eq {
    /// The code that protects the data.
    fn reed_solomon() -> ReedSolomon;

    fn template(self) -> Template;

    /// The penalty of each mask.
    fn penalties(candidates: Candidates) -> impl Iterator<Item = u32>;
}

/// Draws the symbols of one symbology.
#[derive(Debug, Clone)]
pub(crate) struct Painter<F> {
    /// The oldest first.
    templates: Vec<(F, Template)>,
    reed_solomon: ReedSolomon,
    cells: Vec<Cell>,
    scratch: Scratch,
}

impl<F: Format> Default for Painter<F> {
    fn default() -> Self {
        Self {
            templates: Vec::new(),
            reed_solomon: F::reed_solomon(),
            cells: Vec::new(),
            scratch: Scratch::default(),
        }
    }
}

impl<F: Format> Painter<F> {
    /// Draws the symbol for a full set of data codewords, to which it appends the check codewords.
    pub(crate) fn paint(&mut self, format: F, codewords: &mut Vec<u8>, out: &mut Modules) {
        let index = self.find_template(format);
        let (_, template) = &self.templates[index];
        codewords.resize(template.places.len(), 0);
        for block in &template.blocks {
            let (data, check) = codewords.split_at_mut(block.check.start);
            self.reed_solomon.bytes(&data[block.data.clone()], &mut check[..block.check.len()]);
        }
        self.cells.clone_from(&template.blank);
        place(codewords, &template.places, &mut self.cells);

        let penalties = F::penalties(Candidates::new(template, &self.cells, &mut self.scratch));
        let best = penalties.enumerate().min_by_key(|&(_, penalty)| penalty);
        extract(template.frame, &self.cells, best.map_or(0, |(mask, _)| mask), out);
    }

    fn find_template(&mut self, format: F) -> usize {
        self.templates.iter().position(|(known, _)| *known == format).unwrap_or_else(|| {
            if self.templates.len() == MAX_TEMPLATES {
                self.templates.remove(0);
            }
            self.templates.push((format, format.template()));
            self.templates.len() - 1
        })
    }
}

/// The cells of each codeword, from its most significant bit.
static SPREAD: [[Cell; 8]; 256] = {
    let mut table = [[LIGHT; 8]; 256];
    let mut i = 0;
    while i < 256 * 8 {
        if (i / 8) & (0x80 >> (i % 8)) != 0 {
            table[i / 8][i % 8] = DARK;
        }
        i += 1;
    }
    table
};

fn place(codewords: &[u8], places: &[[u16; 8]], cells: &mut [Cell]) {
    for (&codeword, places) in codewords.iter().zip(places) {
        for (&place, bit) in places.iter().zip(&SPREAD[usize::from(codeword)]) {
            cells[usize::from(place)] ^= bit;
        }
    }
}

/// Copies out the symbol under one mask.
fn extract(frame: Frame, cells: &[Cell], mask: usize, out: &mut Modules) {
    /// Multiplying by this moves bit 0 of each byte into the top byte.
    ///
    /// It has bits 7, 14, ... 56, so the product is eight shifted copies. Byte `k` has its bit at
    /// `8k`, and the shift by `7(8 - k)` takes that to `56 + k`. No two bits of the copies land in
    /// one place, so nothing carries.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let pack = |eight: &[Cell; 8]| {
        (u64::from_le_bytes(*eight) >> mask & 0x0101_0101_0101_0101).wrapping_mul(GATHER) >> 56
    };
    out.reset(frame.size, frame.size);
    for y in 0..frame.size {
        let (eights, _) = cells[frame.index(0, y)..][..frame.size + 7].as_chunks();
        let row = out.row_mut(y);
        for (word, eights) in row.iter_mut().zip(eights.chunks(8)) {
            *word = eights.iter().rfold(0, |word, eight| word << 8 | pack(eight));
        }
        // The last eight may reach across the gutter into the next row.
        row[frame.size / 64] &= (1 << (frame.size % 64)) - 1;
    }
}

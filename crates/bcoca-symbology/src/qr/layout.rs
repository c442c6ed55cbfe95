//! Where everything lies in a symbol (ISO/IEC 18004, 6.3 and 7.6 to 7.10).

use alloc::vec::Vec;

use super::version::Format;
use super::{Level, mask};
use crate::reed_solomon::{Field, ReedSolomon};
use crate::square::{self, Block, Candidates, Cell, DARK, LIGHT, Sketch, Template, cell};

/// From the center outward, with the separator.
const FINDER: [Cell; 5] = [DARK, DARK, LIGHT, DARK, LIGHT];
const ALIGNMENT: [Cell; 3] = [DARK, LIGHT, DARK];
/// The row and the column of the timing patterns.
pub(super) const TIMING: usize = 6;

// Annexes C and D.
const FORMAT_GENERATOR: u32 = 0b101_0011_0111;
const FORMAT_MASK: u32 = 0b101_0100_0001_0010;
const VERSION_GENERATOR: u32 = 0b1_1111_0010_0101;

impl square::Format for Format {
    fn reed_solomon() -> ReedSolomon {
        ReedSolomon::new(Field::Binary(0b1_0001_1101), 0)
    }

    fn template(self) -> Template {
        let blocks = self.blocks();
        let order = interleave(&blocks);
        function_patterns(self).finish(blocks, &order, path(self.size()), mask::inverting)
    }

    fn penalties(candidates: Candidates) -> impl Iterator<Item = u32> {
        mask::penalties(candidates)
    }
}

/// All that is not a codeword.
pub(super) fn function_patterns(format: Format) -> Sketch {
    let mut sketch = Sketch::new(format.size());
    draw_function_patterns(&mut sketch, format.alignment_centers());
    draw_format_information(&mut sketch, format.level);
    if format.version >= 7 {
        draw_version_information(&mut sketch, format.version);
    }
    sketch
}

fn draw_function_patterns(sketch: &mut Sketch, alignment_centers: &[u8]) {
    let size = sketch.size();
    for (x, y) in [(3, 3), (size - 4, 3), (3, size - 4)] {
        sketch.draw_rings(x, y, &FINDER);
    }
    let centers = || alignment_centers.iter().copied().map(usize::from);
    for (x, y) in centers().flat_map(|y| centers().map(move |x| (x, y))) {
        if sketch.is_free(x, y) {
            sketch.draw_rings(x, y, &ALIGNMENT);
        }
    }
    for (i, color) in (0..size).zip([DARK, LIGHT].into_iter().cycle()) {
        sketch.draw(i, TIMING, color);
        sketch.draw(TIMING, i, color);
    }
}

/// Figure 25. Each mask has format information of its own.
fn draw_format_information(sketch: &mut Sketch, level: Level) {
    let indicator = match level {
        Level::L => 0b01,
        Level::M => 0b00,
        Level::Q => 0b11,
        Level::H => 0b10,
    };
    let information = |mask| with_bch(indicator << 3 | mask as u32, FORMAT_GENERATOR) ^ FORMAT_MASK;
    let size = sketch.size();
    let column = [0, 1, 2, 3, 4, 5, 7, 8].into_iter().chain(size - 7..size);
    let row = (size - 8..size).rev().chain([7, 5, 4, 3, 2, 1, 0]);
    for (bit, (x, y)) in row.zip(column).enumerate() {
        let color = cell(|mask| information(mask) >> bit & 1 == 1);
        sketch.draw(x, 8, color);
        sketch.draw(8, y, color);
    }
    sketch.draw(8, size - 8, DARK);
}

/// Figures 27 and 28.
fn draw_version_information(sketch: &mut Sketch, version: u8) {
    let information = with_bch(version.into(), VERSION_GENERATOR);
    for bit in 0..18 {
        let (near, far) = (bit / 3, sketch.size() - 11 + bit % 3);
        let color = cell(|_| information >> bit & 1 == 1);
        sketch.draw(near, far, color);
        sketch.draw(far, near, color);
    }
}

/// Appends the remainder of dividing by a generator polynomial.
fn with_bch(value: u32, generator: u32) -> u32 {
    let degree = generator.ilog2();
    let mut remainder = value << degree;
    while remainder >> degree != 0 {
        remainder ^= generator << (remainder.ilog2() - degree);
    }
    value << degree | remainder
}

/// A data codeword from each block in turn, and then the check codewords likewise (7.6).
pub(super) fn interleave(blocks: &[Block]) -> Vec<usize> {
    let Some(longest) = blocks.last() else { return Vec::new() };
    let data = (0..longest.data.len())
        .flat_map(|i| blocks.iter().filter_map(move |block| block.data.clone().nth(i)));
    let check = (0..longest.check.len())
        .flat_map(|i| blocks.iter().map(move |block| block.check.start + i));
    data.chain(check).collect()
}

/// Up and down in columns two modules wide, from the lower right corner (7.7.3).
pub(super) fn path(size: usize) -> impl Iterator<Item = (usize, usize)> {
    let right_columns = (TIMING + 2..size).rev().step_by(2).chain([5, 3, 1]);
    right_columns.enumerate().flat_map(move |(turn, x)| {
        let rows = (0..size).map(move |i| if turn % 2 == 0 { size - 1 - i } else { i });
        rows.flat_map(move |y| [(x, y), (x - 1, y)])
    })
}

//! Where everything lies in a symbol (ISO/IEC 20830, 4.2 and 5.8).

use alloc::vec::Vec;
use core::array;

use super::mask;
use super::version::Format;
use crate::reed_solomon::{Field, ReedSolomon};
use crate::square::{self, Block, Candidates, Cell, DARK, LIGHT, Sketch, Template, cell};

/// The nested angles of a finder pattern, from the outermost.
const FINDER: [Cell; 7] = [DARK, LIGHT, DARK, LIGHT, DARK, DARK, DARK];
const ASSISTANT: [Cell; 2] = [DARK, LIGHT];
/// Codewords are placed in this many passes.
const INTERLEAVE: usize = 13;

impl square::Format for Format {
    fn reed_solomon() -> ReedSolomon {
        ReedSolomon::new(Field::Binary(0b1_0110_0011), 1)
    }

    fn template(self) -> Template {
        let size = self.size();
        let mut sketch = Sketch::new(size);
        draw_finders(&mut sketch);
        draw_function_information(&mut sketch, self);
        let lines = self.alignment_lines();
        draw_assistants(&mut sketch, &lines);
        draw_alignment(&mut sketch, &lines);
        let blocks = self.blocks();
        let order = interleave(&blocks);
        let path = (0..size).flat_map(|y| (0..size).map(move |x| (x, y)));
        sketch.finish(blocks, &order, path, mask::inverting)
    }

    fn penalties(candidates: Candidates) -> impl Iterator<Item = u32> {
        mask::penalties(candidates)
    }
}

/// Three finders point to their corners. The lower left one points the same way as the upper right.
fn draw_finders(sketch: &mut Sketch) {
    let last = sketch.size() - 1;
    let color = |x: usize, y: usize| FINDER[x.min(y)];
    for (x, y) in (0..8).flat_map(|y| (0..8).map(move |x| (x, y))) {
        let is_separator = x == 7 || y == 7;
        let (outward, inward) =
            if is_separator { (LIGHT, LIGHT) } else { (color(x, y), color(6 - x, 6 - y)) };
        sketch.draw(x, y, outward);
        sketch.draw(last - x, y, outward);
        sketch.draw(last - x, last - y, outward);
        sketch.draw(x, last - y, inward);
    }
}

/// 34 bits go around the two upper finders, and again, turned by 180 degrees, around the lower.
fn draw_function_information(sketch: &mut Sketch, format: Format) {
    let information: [_; mask::COUNT] = array::from_fn(|mask| function_information(format, mask));
    let last = sketch.size() - 1;
    let left = (0..8).map(|x| (x, 8)).chain((0..=8).rev().map(|y| (8, y)));
    let right = left.clone().rev().map(|(x, y)| (last - x, y));
    for (bit, (x, y)) in (0..34).rev().zip(left.chain(right)) {
        let color = cell(|mask| information[mask % mask::COUNT] >> bit & 1 == 1);
        sketch.draw(x, y, color);
        sketch.draw(last - x, last - y, color);
    }
}

/// The version, level and mask in three nibbles, four check nibbles, and six zeros.
fn function_information(Format { version, level }: Format, mask: usize) -> u64 {
    let data = [(version + 20) >> 4, (version + 20) & 0xF, (level as u8) << 2 | mask as u8];
    let mut check = [0; 4];
    ReedSolomon::new(Field::Binary(0b1_0011), 1).bytes(&data, &mut check);
    data.into_iter().chain(check).fold(0, |bits, nibble| bits << 4 | u64::from(nibble)) << 6
}

/// The assistant alignment patterns, where every second line meets an edge.
fn draw_assistants(sketch: &mut Sketch, lines: &[usize]) {
    let last = sketch.size() - 1;
    for (i, &line) in lines.iter().enumerate() {
        if i % 2 == 1 {
            sketch.draw_rings(last, line, &ASSISTANT);
            sketch.draw_rings(last - line, 0, &ASSISTANT);
        }
        if i % 2 != lines.len() % 2 {
            sketch.draw_rings(0, line, &ASSISTANT);
            sketch.draw_rings(last - line, last, &ASSISTANT);
        }
    }
}

/// Staircases: the lines cut the symbol into a checkerboard, and every second region has a dark top
/// and right side with a light shadow to the lower left.
fn draw_alignment(sketch: &mut Sketch, lines: &[usize]) {
    let last = sketch.size() - 1;
    let next = |i: usize| lines.get(i + 1).copied().unwrap_or(last + 1);
    let regions =
        (0..lines.len()).flat_map(|row| (0..lines.len()).map(move |column| (column, row)));
    // The first region holds the upper right finder, and has no lines.
    for (column, row) in regions.filter(|(column, row)| (column + row) % 2 == 0).skip(1) {
        let top = (lines[column]..=next(column)).map(|from_right| (from_right, lines[row]));
        let side = (lines[row]..next(row)).map(|y| (lines[column], y));
        for (from_right, y) in top.chain(side) {
            sketch.draw(last.wrapping_sub(from_right), y, DARK);
            sketch.draw(last.wrapping_sub(from_right + 1), y + 1, LIGHT);
        }
    }
}

/// Each block's data and check codewords in a row, of which each pass takes every thirteenth.
fn interleave(blocks: &[Block]) -> Vec<usize> {
    let stream = blocks.iter().flat_map(|block| block.data.clone().chain(block.check.clone()));
    (0..INTERLEAVE).flat_map(|pass| stream.clone().skip(pass).step_by(INTERLEAVE)).collect()
}

//! Winds the codewords around the core (7.3.3).
//!
//! A layer is four sides of dominoes, each two modules across. They are drawn as if there were no
//! reference grid, many at a step, and then the grid's lines are pushed in between.

use alloc::vec::Vec;

use super::bit_stream::{PEEK_BITS, peek};
use super::size::{GRID_SPACING, Size};
use crate::Modules;

const DOMINOES_AT_ONCE: usize = PEEK_BITS / 2;
const EVEN_BITS: u64 = 0x5555_5555_5555_5555;

/// A symbol in strips 64 modules wide, so that a column's modules are in consecutive words.
#[derive(Debug, Clone, Default)]
pub(super) struct Canvas {
    words: Vec<u64>,
    side: usize,
}

impl Canvas {
    /// Makes `out` a symbol with `stream` in its layers and no core yet.
    pub(super) fn draw(&mut self, size: Size, stream: &[u8], out: &mut Modules) {
        self.side = size.side_without_grid() + size.grid_lines();
        self.words.clear();
        self.words.resize(self.side * self.side.div_ceil(64), 0);
        let mut position = 0;
        for layer in 0..size.layers {
            let (near, far) = (2 * layer, size.side_without_grid() - 2 * layer - 2);
            self.layer(near, far, stream, position);
            position += 8 * (far - near);
        }
        self.insert_reference_grid(size.grid_lines());

        out.reset(self.side, self.side);
        let stride = out.stride();
        for (i, strip) in self.words.chunks_exact(self.side).enumerate() {
            for (row, &word) in out.words_mut().chunks_exact_mut(stride).zip(strip) {
                row[i] = word;
            }
        }
    }

    /// The layer whose sides start at coordinates `near` and `far`. It runs down the left side and
    /// on counterclockwise, each domino from the outside in.
    fn layer(&mut self, near: usize, far: usize, stream: &[u8], start: usize) {
        let len = far - near;
        for done in (0..len).step_by(DOMINOES_AT_ONCE) {
            let count = (len - done).min(DOMINOES_AT_ONCE);
            let backward = |side| peek(stream, start + 2 * (side * len + done), 2 * count);
            let forward = |side| backward(side).reverse_bits() >> (64 - 2 * count);
            let (ahead, behind) = (near + done, far + 2 - done - count);
            self.down(near, ahead, forward(0), count);
            self.across(ahead, [far + 1, far], forward(1));
            self.down(far, behind, backward(2), count);
            self.across(behind, [near + 1, near], backward(3));
        }
    }

    /// Draws `count` pairs of bits, from the lowest, in column `x` and the next, from row `y` down.
    /// A pair never straddles two strips, because in a symbol that wide `x` is even.
    #[inline]
    fn down(&mut self, x: usize, y: usize, dominoes: u64, count: usize) {
        let (mut dominoes, mask) = (dominoes.rotate_left(x as u32), 3 << (x % 64));
        for word in &mut self.words[x / 64 * self.side + y..][..count] {
            *word |= dominoes & mask;
            dominoes = dominoes.rotate_right(2);
        }
    }

    /// Draws the even bits in the first of `rows` and the odd bits in the second, from column `x`.
    #[inline]
    fn across(&mut self, x: usize, rows: [usize; 2], dominoes: u64) {
        for (y, bits) in rows.into_iter().zip([dominoes, dominoes >> 1]) {
            let modules = u128::from(even_bits(bits)) << (x % 64);
            let index = x / 64 * self.side + y;
            self.words[index] |= modules as u64;
            if let Some(word) = self.words.get_mut(index + self.side) {
                *word |= (modules >> 64) as u64;
            }
        }
    }

    /// The lines alternate dark and light, and are dark at the center of the symbol.
    fn insert_reference_grid(&mut self, lines: usize) {
        let (side, parity) = (self.side, self.side / 2 % 2);
        let first = side / 2 - lines / 2 * GRID_SPACING;
        let lines = (0..lines).map(|line| first + line * GRID_SPACING);
        lines.clone().for_each(|x| self.insert_column(x));
        for (i, strip) in self.words.chunks_exact_mut(side).enumerate() {
            let inside = u64::MAX >> (64 * (i + 1)).saturating_sub(side);
            let mut columns = 0;
            for line in lines.clone() {
                strip.copy_within(line..side - 1, line + 1);
                strip[line] = EVEN_BITS << parity & inside;
                columns |= u64::from(line / 64 == i) << (line % 64);
            }
            strip[parity..].iter_mut().step_by(2).for_each(|word| *word |= columns);
        }
    }

    /// Moves the modules from column `x` onward one to the right.
    fn insert_column(&mut self, x: usize) {
        let mut strips = self.words[x / 64 * self.side..].rchunks_exact_mut(self.side);
        let Some(mut strip) = strips.next() else { return };
        for left in strips {
            strip.iter_mut().zip(&*left).for_each(|(word, left)| *word = *word << 1 | left >> 63);
            strip = left;
        }
        // Adding a part of a word to the word doubles that part, which shifts it by one column.
        let moved = u64::MAX << (x % 64);
        strip.iter_mut().for_each(|word| *word = word.wrapping_add(*word & moved));
    }
}

/// Bits 0, 2, 4 and so on, moved together. Each step closes the gap within each two groups:
/// `.d.c.b.a` becomes `..dc..ba`, and then `....dcba`.
#[inline]
fn even_bits(bits: u64) -> u32 {
    let bits = bits & EVEN_BITS;
    let bits = (bits | bits >> 1) & 0x3333_3333_3333_3333;
    let bits = (bits | bits >> 2) & 0x0F0F_0F0F_0F0F_0F0F;
    let bits = (bits | bits >> 4) & 0x00FF_00FF_00FF_00FF;
    let bits = (bits | bits >> 8) & 0x0000_FFFF_0000_FFFF;
    (bits | bits >> 16) as u32
}

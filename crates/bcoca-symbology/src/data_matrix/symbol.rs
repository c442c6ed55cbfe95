//! Builds a symbol of one size from its data codewords (5.7 and 5.8).

use alloc::vec::Vec;

use super::placement::{self, Bit};
use super::size::Size;
use crate::Modules;
use crate::reed_solomon::{Field, ReedSolomon};

/// x^8 + x^5 + x^3 + x^2 + 1.
const FIELD: Field = Field::Binary(0x12D);
const MAX_BLOCK_DATA: usize = 175;
const MAX_BLOCK_CHECK: usize = 68;

#[derive(Clone, Copy)]
enum Module {
    Fixed { dark: bool },
    Data(Bit),
}

/// Modules of one codeword that lie side by side, and so move into their row together.
#[derive(Debug, Clone, Copy)]
struct Strip {
    codeword: u16,
    /// Picks the modules from the codeword with its bits reversed, as a row starts in bit 0.
    mask: u8,
    /// The column in the word less the bit in the codeword, modulo 64. It is a rotation because
    /// that may be negative: bit 5 gets to column 2 by 61 places to the left.
    rotation: u8,
}

/// One word of the module grid.
#[derive(Debug, Clone, Copy, Default)]
struct Word {
    /// Its part of the finder and alignment patterns.
    fixed: u64,
    strips: usize,
}

/// What all symbols of one size share.
#[derive(Debug, Clone)]
pub(super) struct Symbol {
    size: &'static Size,
    reed_solomon: ReedSolomon,
    words: Vec<Word>,
    /// Those of each word in turn.
    strips: Vec<Strip>,
}

impl Symbol {
    pub(super) fn new(size: &'static Size) -> Self {
        let reed_solomon = ReedSolomon::new(FIELD, 1);
        let mut symbol = Self { size, reed_solomon, words: Vec::new(), strips: Vec::new() };
        let modules = lay_out(size);
        let rows = modules.chunks(size.columns.into());
        rows.flat_map(|row| row.chunks(64)).for_each(|modules| symbol.add_word(modules));
        symbol
    }

    fn add_word(&mut self, modules: &[Module]) {
        let (mut fixed, first) = (0, self.strips.len());
        for (x, &module) in (0u8..).zip(modules) {
            match module {
                Module::Fixed { dark } => fixed |= u64::from(dark) << x,
                Module::Data(Bit { codeword, bit }) => {
                    let (mask, rotation) = (1 << bit, x.wrapping_sub(bit) % 64);
                    match self.strips[first..].last_mut() {
                        Some(strip) if (strip.codeword, strip.rotation) == (codeword, rotation) => {
                            strip.mask |= mask;
                        }
                        _ => self.strips.push(Strip { codeword, mask, rotation }),
                    }
                }
            }
        }
        self.words.push(Word { fixed, strips: self.strips.len() - first });
    }

    /// Draws the symbol for its data `codewords`, which it uses up.
    pub(super) fn draw(&mut self, codewords: &mut Vec<u8>, out: &mut Modules) {
        self.append_check_codewords(codewords);
        codewords.iter_mut().for_each(|codeword| *codeword = codeword.reverse_bits());
        out.reset(self.size.columns.into(), self.size.rows.into());
        let mut rest = self.strips.as_slice();
        for (out, word) in out.words_mut().iter_mut().zip(&self.words) {
            let strips;
            (strips, rest) = rest.split_at(word.strips);
            *out = strips.iter().fold(word.fixed, |modules, strip| {
                let bits = codewords[usize::from(strip.codeword)] & strip.mask;
                modules | u64::from(bits).rotate_left(strip.rotation.into())
            });
        }
    }

    /// Codewords are dealt to the blocks in turn, from the first of the data to the last check
    /// codeword. So in 144 x 144, whose blocks are unequal, the ninth has the first check codeword.
    fn append_check_codewords(&mut self, codewords: &mut Vec<u8>) {
        let (capacity, blocks) = (self.size.capacity(), usize::from(self.size.blocks));
        codewords.resize(capacity + usize::from(self.size.check_codewords), 0);
        let (data, check) = codewords.split_at_mut(capacity);
        if blocks == 1 {
            return self.reed_solomon.bytes(data, check);
        }
        for block in 0..blocks {
            let block_data = &mut [0; MAX_BLOCK_DATA][..(capacity - block).div_ceil(blocks)];
            let block_check = &mut [0; MAX_BLOCK_CHECK][..check.len() / blocks];
            for (to, from) in block_data.iter_mut().zip(data[block..].iter().step_by(blocks)) {
                *to = *from;
            }
            self.reed_solomon.bytes(block_data, block_check);
            let first = block + block_data.len() * blocks - capacity;
            for (to, from) in check[first..].iter_mut().step_by(blocks).zip(block_check) {
                *to = *from;
            }
        }
    }
}

/// All modules, row by row: the mapping matrix cut into regions, each with its border.
fn lay_out(size: &Size) -> Vec<Module> {
    let (rows, columns) = (usize::from(size.rows), usize::from(size.columns));
    let (height, width) = (usize::from(size.region.0) + 2, usize::from(size.region.1) + 2);
    let matrix = placement::place(rows / height * (height - 2), columns / width * (width - 2));
    let mut bits = matrix.into_iter();
    let modules = (0..rows * columns).map(|index| {
        let (y, x) = (index / columns % height, index % width);
        if x == 0 || y == height - 1 {
            Module::Fixed { dark: true }
        } else if y == 0 || x == width - 1 {
            Module::Fixed { dark: (x + y) % 2 == 0 }
        } else {
            // Four modules that no codeword needs are a checkerboard.
            bits.next().flatten().map_or(Module::Fixed { dark: (x + y) % 2 == 0 }, Module::Data)
        }
    });
    modules.collect()
}

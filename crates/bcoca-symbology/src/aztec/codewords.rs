//! Cuts the bit stream into codewords and adds the check words (7.3.1.2 and 7.3.2).

use alloc::vec::Vec;

use super::bit_stream::{finish, peek};
use super::size::Size;
use crate::bit_writer::BitWriter;
use crate::reed_solomon::{Field, ReedSolomon};

/// Table 3: the fields for codewords of 6, 8, 10 and 12 bits.
const POLYNOMIALS: [u16; 4] = [0x43, 0x12D, 0x409, 0x1069];

#[derive(Debug, Clone)]
pub(super) struct Codewords {
    words: Vec<u16>,
    codes: [ReedSolomon; POLYNOMIALS.len()],
}

impl Default for Codewords {
    fn default() -> Self {
        let codes = POLYNOMIALS.map(|polynomial| ReedSolomon::new(Field::Binary(polynomial), 1));
        Self { words: Vec::new(), codes }
    }
}

impl Codewords {
    pub(super) fn len(&self) -> usize {
        self.words.len()
    }

    /// Makes these the data codewords of a stream of `len` bits. None may be all zeros or all ones,
    /// so one that starts that way ends in the opposite bit.
    pub(super) fn stuff(&mut self, stream: &[u8], len: usize, word_bits: usize) {
        self.words.clear();
        let all_but_last = (1 << word_bits) - 2;
        let mut position = 0;
        // The mode message cannot count to zero, so an empty stream is one word of padding.
        while position < len.max(1) {
            let mut word = peek(stream, position, word_bits) as u16;
            position += word_bits;
            if word <= 1 || word >= all_but_last {
                core::hint::cold_path();
                word = word.clamp(1, all_but_last);
                position -= 1;
            }
            self.words.push(word);
        }
    }

    /// Adds the check words of `size`, and makes `stream` the bits of its layers.
    pub(super) fn complete(&mut self, size: Size, stream: &mut Vec<u8>) {
        let (data_words, word_bits) = (self.words.len(), size.word_bits());
        self.words.resize(size.codewords(), 0);
        let (data, check) = self.words.split_at_mut(data_words);
        self.codes[word_bits / 2 - 3].words(data, check);

        let mut writer = BitWriter::new(stream);
        // The modules that make up no whole codeword come first, and are light.
        writer.push(0, (size.bits() - self.words.len() * word_bits) as u32);
        let (pairs, odd) = self.words.as_chunks();
        for &[first, second] in pairs {
            writer.push(u32::from(first) << word_bits | u32::from(second), 2 * word_bits as u32);
        }
        odd.iter().for_each(|&word| writer.push(word.into(), word_bits as u32));
        finish(writer);
    }
}

//! Counts, for each mask, the cells that have its bit set.
//!
//! Eight cells make a word, and counters lie side by side in words. They begin two bits wide and
//! are widened only when they could overflow, so that most additions serve four masks at once.
//!
//! A cell is itself eight counters of one bit. Each widening sends every other counter to a second
//! word, which leaves room beside each. These are the masks that one byte of each word counts:
//!
//! ```text
//! counters of   words                                        can take
//! 1 bit         76543210
//! 2 bits        6 4 2 0    7 5 3 1                           3 words of cells
//! 4 bits        4 0    5 1    6 2    7 3                     15, of which a step has 12
//! 8 bits        0    1    2    3    4    5    6    7         255, of which 20 steps have 240
//! ```

use core::array;

use super::frame::Cell;

/// A number for each mask.
pub(crate) type Counts = [u32; 8];

type Word = [Cell; 8];

/// Words that are counted in one step: four times the three that counters of two bits can take.
const STEP: usize = 12;
/// An even number of steps that counters of eight bits can take.
const MAX_STEPS: usize = 20;
/// Cells are counted in multiples of this: two steps, as a vector register holds two words.
pub(super) const GRAIN: usize = 2 * STEP * size_of::<Word>();

pub(super) fn tally(cells: &[Cell]) -> Counts {
    debug_assert!(cells.len().is_multiple_of(GRAIN));
    let mut counts = [0; 8];
    for words in cells.as_chunks().0.chunks(MAX_STEPS * STEP) {
        for (count, bytes) in counts.iter_mut().zip(tally_in_bytes(words)) {
            *count += sum_of_bytes(bytes);
        }
    }
    counts
}

/// Entry `m` counts mask `m`.
fn tally_in_bytes(words: &[Word]) -> [u64; 8] {
    // A step takes a word from each part, so that successive steps can run side by side.
    let steps = words.len() / STEP;
    let parts: [_; STEP] = array::from_fn(|part| &words[part * steps..][..steps]);
    let mut bytes = [0; 8];
    for step in 0..steps {
        let mut nibbles = [0; 4];
        for three in parts.as_chunks::<3>().0 {
            let mut pairs = [0; 2];
            for part in three {
                widen([u64::from_le_bytes(part[step])], &mut pairs);
            }
            widen(pairs, &mut nibbles);
        }
        widen(nibbles, &mut bytes);
    }
    bytes
}

/// Adds counters of `BITS` bits to twice as many words of counters twice as wide: the even ones to
/// the first half, the odd ones to the second.
#[inline]
fn widen<const BITS: usize>(narrow: [u64; BITS], wide: &mut [u64]) {
    // `BITS` ones and `BITS` zeros in turn: 0x55.., 0x33.. or 0x0F0F... That and a copy of it
    // shifted by `BITS` add up to all ones, so it is all ones divided by 2^BITS + 1.
    let even = u64::MAX / ((1 << BITS) + 1);
    for (i, word) in narrow.into_iter().enumerate() {
        wide[i] += word & even;
        wide[i + BITS] += word >> BITS & even;
    }
}

/// Neighboring bytes are first added into four fields of 16 bits, where no sum can overflow. The
/// product is four copies of that word, shifted by 0 to 3 fields, so its top field holds all four.
fn sum_of_bytes(word: u64) -> u32 {
    const EVEN: u64 = 0x00FF_00FF_00FF_00FF;
    let sums_of_two = (word & EVEN) + (word >> 8 & EVEN);
    (sums_of_two.wrapping_mul(0x0001_0001_0001_0001) >> 48) as u32
}

//! Division over GF(2^m), 64 bits of data at a step.
//!
//! Words are packed into 64-bit lanes, the first in the lowest bits. A step shifts the remainder by
//! a lane and adds a row of the table for each of the 16 nibbles that came out. Tables by nibble
//! are an eighth the size of tables by byte, so they stay in the processor's cache and are quick to
//! build, which matters where the generator changes from symbol to symbol.
//!
//! This works because the remainder is linear in the data, and adding in GF(2^m) is XOR. The
//! remainder of a lane is therefore the XOR of the remainders of its nibbles, each taken alone in
//! its place: that of `0x3A5` is the XOR of the rows for `0x300`, `0x0A0` and `0x005`. In the same
//! way only the rows of single bits need the field's arithmetic; the row for `0xA` is those for
//! `0x8` and `0x2`.

use alloc::vec::Vec;
use core::array;

use super::Word;
use super::cache::Cache;
use super::field::Generators;

const NIBBLES: usize = 16;

/// Rows in a table: one for each value of each nibble of a lane.
const ROWS: usize = NIBBLES * 16;

/// The most pairs that are worked on at once. A longer remainder, and its table, is cut into
/// panels of this width.
const PANEL: usize = 5;

/// Two lanes: the width of a vector register on every common target.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(16))]
struct Pair([u64; 2]);

impl Pair {
    #[inline]
    fn add(self, other: Self) -> Self {
        Self([self.0[0] ^ other.0[0], self.0[1] ^ other.0[1]])
    }
}

#[derive(Debug, Clone)]
pub(super) struct Divider {
    generators: Generators,
    cache: Cache<Pair>,
    long_remainder: Vec<[Pair; PANEL]>,
}

impl Divider {
    pub(super) const fn new(generators: Generators) -> Self {
        Self { generators, cache: Cache::new(), long_remainder: Vec::new() }
    }

    pub(super) fn divide<W: Word>(&mut self, data: &[W], check: &mut [W]) {
        if size_of::<W>() == 1 || self.generators.field.size() <= 256 {
            self.divide_in_lanes::<W, 8>(data, check);
        } else {
            self.divide_in_lanes::<W, 4>(data, check);
        }
    }

    /// Divides with `WORDS` words to a lane.
    fn divide_in_lanes<W: Word, const WORDS: usize>(&mut self, data: &[W], check: &mut [W]) {
        let degree = check.len();
        let pairs = degree.div_ceil(2 * WORDS);
        let (width, panels) = (pairs.min(PANEL), pairs.div_ceil(PANEL));
        let table = self.cache.table(degree, panels * ROWS * width, |table| {
            tabulate::<WORDS>(&mut self.generators, degree, width, table);
        });
        // A remainder of constant size stays in registers.
        match pairs {
            1 => divide::<W, WORDS, 1>(table, data, &mut [Default::default()], check),
            2 => divide::<W, WORDS, 2>(table, data, &mut [Default::default()], check),
            3 => divide::<W, WORDS, 3>(table, data, &mut [Default::default()], check),
            4 => divide::<W, WORDS, 4>(table, data, &mut [Default::default()], check),
            _ => {
                self.long_remainder.clear();
                self.long_remainder.resize(panels, Default::default());
                divide::<W, WORDS, PANEL>(table, data, &mut self.long_remainder, check);
            }
        }
    }
}

#[inline(always)]
fn divide<W: Word, const WORDS: usize, const WIDTH: usize>(
    table: &[Pair],
    data: &[W],
    remainder: &mut [[Pair; WIDTH]],
    check: &mut [W],
) {
    let panels = table.as_chunks::<WIDTH>().0.as_chunks::<ROWS>().0;
    // Leading zeros change nothing, so the short lane comes first.
    let (head, lanes) = data.as_rchunks::<WORDS>();
    if !head.is_empty() {
        step(panels, pack::<W, WORDS>(head), remainder);
    }
    for lane in lanes {
        step(panels, pack::<W, WORDS>(lane), remainder);
    }
    let mut lanes = remainder.as_flattened().iter().flat_map(|pair| pair.0);
    let (whole, tail) = check.as_chunks_mut::<WORDS>();
    for (words, lane) in whole.iter_mut().zip(&mut lanes) {
        unpack::<W, WORDS>(lane, words);
    }
    unpack::<W, WORDS>(lanes.next().unwrap_or(0), tail);
}

#[inline(always)]
fn step<const WIDTH: usize>(
    panels: &[[[Pair; WIDTH]; ROWS]],
    data: u64,
    remainder: &mut [[Pair; WIDTH]],
) {
    let mut carry = 0;
    let feedback = remainder[0][0].0[0] ^ data;
    for (part, panel) in remainder.iter_mut().zip(panels).rev() {
        carry = shift_and_add(panel, feedback, carry, part);
    }
}

/// Shifts the lane `carry` in and returns the lane shifted out.
///
/// Out of line, the sums are stored side by side, which is what leads the compiler to vectorize.
#[inline(never)]
fn shift_and_add<const WIDTH: usize>(
    panel: &[[Pair; WIDTH]; ROWS],
    feedback: u64,
    carry: u64,
    part: &mut [Pair; WIDTH],
) -> u64 {
    let mut sum = [Pair::default(); WIDTH];
    for nibble in 0..NIBBLES {
        let row = &panel[16 * nibble + (feedback >> (4 * nibble) & 15) as usize];
        sum = array::from_fn(|i| sum[i].add(row[i]));
    }
    let shifted = |i: usize| Pair([part[i].0[1], part.get(i + 1).map_or(carry, |next| next.0[0])]);
    let sum = array::from_fn(|i| sum[i].add(shifted(i)));
    core::mem::replace(part, sum)[0].0[0]
}

/// Up to `WORDS` words as a lane, after leading zeros.
#[inline(always)]
fn pack<W: Word, const WORDS: usize>(words: &[W]) -> u64 {
    let bits = 64 / WORDS;
    let placed = words.iter().zip(WORDS - words.len()..);
    placed.fold(0, |lane, (&word, place)| lane | u64::from(word.into()) << (bits * place))
}

#[inline(always)]
fn unpack<W: Word, const WORDS: usize>(lane: u64, words: &mut [W]) {
    let bits = 64 / WORDS;
    for (i, word) in words.iter_mut().enumerate() {
        *word = W::from_element((lane >> (bits * i) & ((1 << bits) - 1)) as u16);
    }
}

/// Fills `table`: panel after panel, each of [`ROWS`] rows of `width` pairs.
fn tabulate<const WORDS: usize>(
    generators: &mut Generators,
    degree: usize,
    width: usize,
    table: &mut [Pair],
) {
    let (field, bits) = (generators.field, 64 / WORDS);
    generators.residues(degree, WORDS, |following, residue| {
        let first_bit = (WORDS - 1 - following) * bits;
        for (i, &coefficient) in residue.iter().enumerate() {
            let (pair, lane) = (i / (2 * WORDS), i / WORDS % 2);
            let column = &mut table[pair / PANEL * ROWS * width + pair % PANEL..];
            let mut multiple = coefficient;
            for bit in first_bit..first_bit + field.size().ilog2() as usize {
                let row = 16 * (bit / 4) + (1 << (bit % 4));
                column[row * width].0[lane] |= u64::from(multiple) << (i % WORDS * bits);
                multiple = field.times_a(multiple);
            }
        }
    });
    // The row of any other value is the sum of the rows of its lowest bit and of the rest.
    for rows in table.chunks_exact_mut(16 * width) {
        for value in (3..16usize).filter(|value| !value.is_power_of_two()) {
            let rest = value & (value - 1);
            for i in 0..width {
                rows[value * width + i] =
                    rows[rest * width + i].add(rows[(value - rest) * width + i]);
            }
        }
    }
}

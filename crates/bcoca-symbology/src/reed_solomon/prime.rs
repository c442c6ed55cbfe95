//! Division over GF(p), a block of data words at a step.
//!
//! Each check word gains the dot product of the block and a row of the table. The products are
//! summed as plain integers and reduced once.

use super::Word;
use super::cache::Cache;
use super::field::Generators;

/// Data words in a step. With p below 2^10, a dot product stays below 2^27: it has 2^6 terms, each
/// a coefficient below p times a feedback below 2p.
const BLOCK: usize = 64;

/// Enough that multiplying by the reciprocal of p divides any dot product exactly.
///
/// The reciprocal is 2^37 / p rounded up, so it is too large by less than 1. Times a sum under 2^27
/// and divided by 2^37, that is less than 2^-10, and so less than 1 / p. The true quotient lies at
/// least 1 / p below the next whole number, so rounding down gives the same for both.
const RECIPROCAL_BITS: u32 = 37;

/// Signed, because vector units multiply and add pairs of signed 16-bit numbers in one step.
#[derive(Debug, Clone, Copy)]
#[repr(align(16))]
struct Block([i16; BLOCK]);

impl Default for Block {
    fn default() -> Self {
        Self([0; BLOCK])
    }
}

impl Block {
    #[inline]
    fn dot(&self, other: &Self) -> u32 {
        let products = self.0.iter().zip(&other.0).map(|(&x, &y)| i32::from(x) * i32::from(y));
        products.sum::<i32>() as u32
    }
}

#[derive(Debug, Clone)]
pub(super) struct Divider {
    generators: Generators,
    reciprocal: u64,
    cache: Cache<Block>,
}

impl Divider {
    pub(super) const fn new(generators: Generators) -> Self {
        let reciprocal = (1u64 << RECIPROCAL_BITS).div_ceil(generators.field.size() as u64);
        Self { generators, reciprocal, cache: Cache::new() }
    }

    pub(super) fn divide<W: Word>(&mut self, data: &[W], check: &mut [W]) {
        let p = self.generators.field.size() as u32;
        let degree = check.len();
        let rows = self.cache.table(degree, degree, |rows| tabulate(&mut self.generators, rows));
        check.fill(W::from_element(0));
        // Leading zeros change nothing, so the short block comes first.
        for block in data.rchunks(BLOCK).rev() {
            let feedback = feedback(p as i16, block, check);
            for (i, row) in rows.iter().enumerate() {
                let carried = check.get(i + BLOCK).map_or(0, |&word| word.into());
                let sum = u32::from(carried) + feedback.dot(row);
                let quotient = (u64::from(sum) * self.reciprocal) >> RECIPROCAL_BITS;
                check[i] = W::from_element((sum - quotient as u32 * p) as u16);
            }
        }
    }
}

/// The leading check words less the data, plus p to stay positive. Check words are the remainder
/// negated, which is why the data is subtracted.
#[inline]
fn feedback<W: Word>(p: i16, block: &[W], check: &[W]) -> Block {
    let mut feedback = Block([p; BLOCK]);
    for (sum, &word) in feedback.0[BLOCK - block.len()..].iter_mut().zip(block) {
        *sum -= word.into() as i16;
    }
    for (sum, &word) in feedback.0.iter_mut().zip(check) {
        *sum += word.into() as i16;
    }
    feedback
}

fn tabulate(generators: &mut Generators, rows: &mut [Block]) {
    generators.residues(rows.len(), BLOCK, |following, residue| {
        for (row, &coefficient) in rows.iter_mut().zip(residue) {
            row.0[BLOCK - 1 - following] = coefficient as i16;
        }
    });
}

//! A grid of dark and light modules, packed 64 to a word.

use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::ops::Range;

/// Rows of dark and light modules. A linear symbol has one row.
///
/// `Display` writes a line of `0` and `1` for each row.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Modules {
    /// Row after row, each a whole number of words. Bits beyond `width` are 0.
    words: Vec<u64>,
    width: usize,
    height: usize,
}

impl Modules {
    /// An empty grid.
    pub const fn new() -> Self {
        Self { words: Vec::new(), width: 0, height: 0 }
    }

    /// Modules in a row.
    #[inline]
    pub const fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    #[inline]
    pub const fn height(&self) -> usize {
        self.height
    }

    /// Whether the module in column `x` of row `y` is dark. All outside the grid is light.
    #[inline]
    pub fn get(&self, x: usize, y: usize) -> bool {
        self.row(y).get(x / 64).is_some_and(|word| word >> (x % 64) & 1 == 1)
    }

    /// Row `y`, with column `x` in bit `x % 64` of word `x / 64`. Empty outside the grid.
    #[inline]
    pub fn row(&self, y: usize) -> &[u64] {
        if y < self.height { &self.words[y * self.stride()..][..self.stride()] } else { &[] }
    }

    /// The columns of each unbroken run of dark modules in row `y`, from the left.
    #[inline]
    pub fn runs(&self, y: usize) -> Runs<'_> {
        Runs::new(self.row(y))
    }

    /// Makes this an all-light grid of the given size, keeping its allocation.
    #[inline]
    pub fn reset(&mut self, width: usize, height: usize) {
        (self.width, self.height) = (width, height);
        self.words.clear();
        self.words.resize(self.stride() * height, 0);
    }

    /// Darkens one module. A position outside the grid is ignored.
    #[inline]
    pub fn set(&mut self, x: usize, y: usize) {
        if x < self.width && y < self.height {
            self.row_mut(y)[x / 64] |= 1 << (x % 64);
        }
    }

    /// Words in a row.
    #[inline]
    pub(crate) const fn stride(&self) -> usize {
        self.width.div_ceil(64)
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, y: usize) -> &mut [u64] {
        let stride = self.stride();
        &mut self.words[y * stride..][..stride]
    }

    /// How much memory it keeps for reuse.
    #[doc(hidden)]
    #[inline]
    pub fn heap_bytes(&self) -> usize {
        self.words.capacity() * size_of::<u64>()
    }

    /// All rows, one after another. The caller leaves the bits beyond the width 0.
    #[inline]
    pub(crate) fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// Fills row `y` from the left.
    #[inline]
    pub(crate) fn row_writer(&mut self, y: usize) -> RowWriter<'_> {
        RowWriter { row: self.row_mut(y), pending: 0, position: 0 }
    }
}

impl fmt::Display for Modules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in 0..self.height {
            if y > 0 {
                f.write_char('\n')?;
            }
            (0..self.width)
                .try_for_each(|x| f.write_char(if self.get(x, y) { '1' } else { '0' }))?;
        }
        Ok(())
    }
}

/// Writes a row from the left. The last word is stored when the writer is dropped.
pub(crate) struct RowWriter<'a> {
    row: &'a mut [u64],
    pending: u64,
    position: usize,
}

impl RowWriter<'_> {
    /// Appends `count` modules, fewer than 64; the leftmost is bit 0 of `bits`.
    #[inline]
    pub(crate) fn push(&mut self, bits: u64, count: usize) {
        debug_assert!(count < 64 && bits >> count == 0);
        let used = self.position % 64;
        self.pending |= bits << used;
        if used + count >= 64 {
            self.row[self.position / 64] = self.pending;
            self.pending = bits >> (64 - used);
        }
        self.position += count;
    }
}

impl Drop for RowWriter<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(word) = self.row.get_mut(self.position / 64) {
            *word = self.pending;
        }
    }
}

/// The dark runs of one row: see [`Modules::runs`].
#[derive(Debug, Clone)]
pub struct Runs<'a> {
    rest: &'a [u64],
    /// A bit for each column of the current word that differs from its left neighbour.
    edges: u64,
    /// The last module of the current word.
    carry: u64,
    /// The column after the current word.
    end: usize,
}

impl<'a> Runs<'a> {
    #[inline]
    const fn new(row: &'a [u64]) -> Self {
        Self { rest: row, edges: 0, carry: 0, end: 0 }
    }

    /// The next column in which the color changes. A word XOR itself shifted by one column marks
    /// them all: the row `.##..#..` has the edges `.#.#.##.`, and so the runs 1..3 and 5..6.
    #[inline]
    fn next_edge(&mut self) -> Option<usize> {
        while self.edges == 0 {
            let word = *self.rest.split_off_first()?;
            self.edges = word ^ (word << 1 | self.carry);
            self.carry = word >> 63;
            self.end += 64;
        }
        let column = self.end - 64 + self.edges.trailing_zeros() as usize;
        // Subtracting 1 flips the lowest set bit and the zeros below it, so this clears that bit.
        self.edges &= self.edges - 1;
        Some(column)
    }
}

impl Iterator for Runs<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        let start = self.next_edge()?;
        Some(start..self.next_edge().unwrap_or(self.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_cross_words_and_reach_the_last_column() {
        let mut modules = Modules::new();
        modules.reset(128, 1);
        [0..1, 60..70, 120..128].into_iter().flatten().for_each(|x| modules.set(x, 0));
        assert!(modules.runs(0).eq([0..1, 60..70, 120..128]));
    }

    #[test]
    fn a_written_pattern_straddles_words() {
        let mut modules = Modules::new();
        modules.reset(66, 1);
        let mut row = modules.row_writer(0);
        row.push(1, 62);
        row.push(0b1101, 4);
        drop(row);
        assert!(modules.runs(0).eq([0..1, 62..63, 64..66]));
    }
}

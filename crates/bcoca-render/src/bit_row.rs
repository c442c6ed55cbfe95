//! A row of modules as one word, with a bit for each column and the lowest leftmost.
//!
//! Shifting such a word left by one lays each column over its right neighbor. The highest bit must
//! be light, so that the last run has an end.
//!
//! ```text
//! row       .###..#..
//! shifted   ..###..#.
//! starts    .#....#..
//! ends      ....#..#.
//! ```

/// The first column of each dark run.
#[inline]
pub(crate) fn starts(row: u64) -> u64 {
    row & !(row << 1)
}

/// The column just after each dark run.
#[inline]
pub(crate) fn ends(row: u64) -> u64 {
    !row & row << 1
}

/// The starts and the ends together.
#[inline]
pub(crate) fn changes(row: u64) -> u64 {
    row ^ row << 1
}

/// The columns of the set bits, from the left.
#[inline]
pub(crate) fn columns_of(mut bits: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let column = (bits != 0).then(|| bits.trailing_zeros())?;
        // Subtracting 1 flips the lowest set bit and the zeros below it, so this clears that bit.
        bits &= bits - 1;
        Some(column)
    })
}

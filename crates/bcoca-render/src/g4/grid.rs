//! Group 4 coding of a small 2D symbol, straight from its modules.
//!
//! The modules of a 2D symbol look random, so the general coder mispredicts about every second
//! choice of mode, and that is most of its time. This one has no branch but the end of the row.
//!
//! A row is one word, with a bit for each column and the lowest leftmost. A set of changing elements
//! is such a word too, so "the first one right of a0" is a mask and the lowest bit, and elements
//! compare as their bits do. Columns are at least four pels wide, and the vertical modes reach only
//! three. So the vertical mode applies just when a1 is b1, and each choice is the one that the
//! general coder would make.

use std::hint::select_unpredictable as select;

use super::writer::{BitWriter, Code, LONGEST_MAKE_UP};
use crate::raster::Grid;

/// The imaginary changing element at the right edge of the picture. Every set has it.
const END: u64 = 1 << 63;

/// The coded picture, unless the grid is too wide or too fine.
pub(super) fn code(grid: &Grid<'_>, width: u32, height: u32) -> Option<Vec<u8>> {
    let Grid { modules, columns, rows } = grid;
    // The pel at which each bit's column begins.
    let mut pels = [width; 64];
    pels[..63].get_mut(..columns.len())?.copy_from_slice(columns);
    if width >= LONGEST_MAKE_UP || pels[..=columns.len()].windows(2).any(|it| it[1] < it[0] + 4) {
        return None;
    }
    let (mut writer, mut above) = (BitWriter::default(), 0);
    writer.put_repeats(0, *rows.first()? as usize);
    let bands = rows.windows(2).enumerate().map(|(y, it)| (modules.row(y)[0], it[1] - it[0]));
    let margin = Some((0, height - rows.last()?)).filter(|&(_, count)| count > 0);
    for (row, count) in bands.chain(margin) {
        code_row(row, above, &pels, &mut writer);
        writer.put_repeats((row ^ row << 1).count_ones() as usize, count as usize - 1);
        above = row;
    }
    Some(writer.finish())
}

/// The flow diagram of T.6's Figure 7, with all three modes worked out and one of them taken.
#[inline]
fn code_row(row: u64, above: u64, pels: &[u32; 64], writer: &mut BitWriter) {
    let first = |set: u64| set & set.wrapping_neg();
    let right_of = |element: u64| element ^ element.wrapping_neg();
    let pel = |element: u64| pels[element.trailing_zeros() as usize % 64];
    let changes = row ^ row << 1 | END;
    // The changes of the row above that are away from a0's color, and those that are back to it.
    let (mut away, mut back) = (above & !(above << 1) | END, !above & above << 1 | END);
    // a0 begins on a white pel just before the row, and its run begins at pel 0.
    let (mut ahead, mut start, mut color) = (u64::MAX, 0, 0);
    while ahead != 0 {
        let (a1, b1) = (first(changes & ahead), first(away & ahead));
        let (a2, b2) = (first(changes & right_of(a1) | END), first(back & right_of(b1) | END));
        let (is_pass, is_vertical) = (b2 < a1, a1 == b1);

        let runs = [Code::run(color, pel(a1) - start), Code::run(color ^ 1, pel(a2) - pel(a1))];
        let horizontal = Code::HORIZONTAL.then(runs[0]).then(runs[1]);
        let choose =
            |pass, vertical, other| select(is_pass, pass, select(is_vertical, vertical, other));
        let [pass, vertical] = [Code::PASS, Code::VERTICAL[3]];
        let length = choose(pass.length.into(), vertical.length.into(), horizontal.length.into());
        writer.put(Code {
            bits: choose(pass.bits, vertical.bits, horizontal.bits),
            length: length as u32,
        });

        let a0 = choose(b2, a1, a2);
        (ahead, start) = (right_of(a0), pel(a0));
        // Only the vertical mode leaves a0 on the other color.
        (away, back) = (select(is_vertical, back, away), select(is_vertical, away, back));
        color ^= usize::from(is_vertical);
    }
}

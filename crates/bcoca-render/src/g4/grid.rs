//! Group 4 coding of a small 2D symbol, straight from its modules.
//!
//! The modules of a 2D symbol look random, so the general coder mispredicts about every second
//! choice of mode, and that is most of its time. This one selects the mode without a branch.
//!
//! A row is one word, with a bit for each column and the lowest leftmost. A set of changing elements
//! is such a word too, so "the first one right of a0" is a mask and the lowest bit, and elements
//! compare as their bits do. Columns are at least four pels wide, and the vertical modes reach only
//! three. So the vertical mode applies just when a1 is b1, and each choice is the one that the
//! general coder would make.
//!
//! ```text
//! column   0123456789   a0     a1   b1   b2   mode
//! above    ##.#...#..   start  0    0    2    vertical, since a1 is b1
//! row      ##...##...   0      2    2    3    vertical
//!                       2      5    3    4    pass, since b2 is left of a1
//!                       4      5    7    8    horizontal: 1 white column and 2 black, to a2 = 7
//!                       7      END  END  END  vertical
//! ```

use std::hint::select_unpredictable as select;

use bcoca_core::Modules;

use super::G4;
use super::modes::{ENDS, Mode, VERTICAL_REACH};
use super::writer::{BitWriter, Code, Color, LONGEST_MAKE_UP};
use crate::bit_row::{changes, columns_of, ends, starts};

/// The imaginary changing element at the right edge of the picture. Every set has it.
const END: u64 = 1 << 63;

impl G4 {
    /// Adds the rows of a symbol that is alone in them, and returns whether it could. It cannot if
    /// the symbol is too wide or too fine, or the row above has ink. `columns` and `rows` are the
    /// edges of the modules, in pels.
    #[inline(never)]
    pub(crate) fn add_grid(&mut self, modules: &Modules, columns: &[u32], rows: &[u32]) -> bool {
        // The pel at which each bit's column begins.
        let mut pels = [self.width; 64];
        let Some(used) = pels[..63].get_mut(..columns.len()) else { return false };
        used.copy_from_slice(columns);
        self.skip_to(rows[0]);
        let is_fine = |edges: &[u32]| edges[1] <= edges[0] + VERTICAL_REACH;
        if self.reference.len() > ENDS || pels[..=columns.len()].windows(2).any(is_fine) {
            return false;
        }
        let mut above = 0;
        self.writer.in_registers(|writer| {
            for (y, edges) in rows.windows(2).enumerate() {
                let (row, repeats) = (modules.row(y)[0], edges[1] - edges[0] - 1);
                code_row(row, above, &pels, writer);
                writer.put_repeats(changes(row).count_ones() as usize, repeats as usize);
                above = row;
            }
        });
        self.next_row = rows[modules.height()];
        self.reference.clear();
        self.reference.extend(columns_of(changes(above)).map(|x| pels[x as usize]));
        self.reference.extend([self.width; ENDS]);
        true
    }
}

/// The flow diagram of T.6's Figure 7, with all three modes worked out and one of them taken.
#[inline(always)]
fn code_row(row: u64, above: u64, pels: &[u32; 64], writer: &mut BitWriter) {
    // Negating a word keeps its lowest set bit and inverts all above. So AND leaves just that bit,
    // and XOR leaves all the bits above it.
    let first = |set: u64| set & set.wrapping_neg();
    let right_of = |element: u64| element ^ element.wrapping_neg();
    let pel = |element: u64| pels[(element | END).trailing_zeros() as usize];
    let changes = changes(row) | END;
    // The changes of the row above that are away from a0's color, and those that are back to it.
    let (mut away, mut back) = (starts(above) | END, ends(above) | END);
    // a0 begins on a white pel just before the row, and its run begins at pel 0.
    let (mut ahead, mut start, mut color) = (u64::MAX, 0, Color::White);
    while ahead != 0 {
        let (a1, b1) = (first(changes & ahead), first(away & ahead));
        let (a2, b2) = (first(changes & right_of(a1) | END), first(back & right_of(b1) | END));
        let (is_pass, is_vertical) = (b2 < a1, a1 == b1);

        let choose =
            |pass, vertical, other| select(is_pass, pass, select(is_vertical, vertical, other));
        // Only the margins of a wide page are too long for one code, so this is well predicted.
        if pel(a2) - start < LONGEST_MAKE_UP {
            let first_run = Code::run(color, pel(a1) - start);
            let second_run = Code::run(color.opposite(), pel(a2) - pel(a1));
            let horizontal = Code::HORIZONTAL.then(first_run).then(second_run);
            let [pass, vertical] = [Code::PASS, Code::STRAIGHT_BELOW];
            let length =
                choose(pass.length.into(), vertical.length.into(), horizontal.length.into());
            let bits = choose(pass.bits, vertical.bits, horizontal.bits);
            writer.put(Code { bits, length: length as u32 });
        } else if is_pass || is_vertical {
            writer.put(if is_pass { Code::PASS } else { Code::STRAIGHT_BELOW });
        } else {
            Mode::Horizontal { color, a0: start, a1: pel(a1), a2: pel(a2) }.write(writer);
        }

        let a0 = choose(b2, a1, a2);
        (ahead, start) = (right_of(a0), pel(a0));
        // Only the vertical mode leaves a0 on the other color.
        (away, back) = (select(is_vertical, back, away), select(is_vertical, away, back));
        color = select(is_vertical, color.opposite(), color);
    }
}

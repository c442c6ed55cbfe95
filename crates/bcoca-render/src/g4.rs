//! Group 4 coding (ITU-T T.6, 2.2), the compression of our TIFF pages and IOCA images.
//!
//! Group 4 sees a row as its *changing elements*, the pels whose color differs from that of the pel
//! to their left. It codes each by how it lies to those of the row above, the *reference* row.
//! [`modes`] makes those choices for any row. [`grid`] and [`line`] write the very same bits in
//! less time, for a 2D symbol and for a line of text.
//!
//! The code words of runs are the `fax` crate's. Its encoder visits every pel, and so is not used.

mod grid;
mod line;
mod modes;
mod writer;

use std::ops::Range;

pub(crate) use self::line::{CodedGlyph, Line};
use self::modes::ENDS;
use self::writer::BitWriter;

/// A picture that is coded from the top. Rows that it is not given are white.
pub(crate) struct G4 {
    writer: BitWriter,
    width: u32,
    /// The number of rows that have been coded.
    next_row: u32,
    /// The changing elements of the last of them, and then the [`ENDS`].
    reference: Vec<u32>,
    /// The same for the row that is being coded.
    coding: Vec<u32>,
}

impl G4 {
    pub(crate) fn new(width: u32) -> Self {
        /// Enough for most symbols, so that the rows seldom grow.
        const USUAL_CHANGES: usize = 160;
        let [mut reference, coding] = [(); 2].map(|()| Vec::with_capacity(USUAL_CHANGES));
        reference.extend([width; ENDS]);
        Self { writer: BitWriter::default(), width, next_row: 0, reference, coding }
    }

    /// Adds rows that all have these changing elements, of which the first changes to black.
    pub(crate) fn add_changes(&mut self, rows: Range<u32>, changes: &[u32]) {
        self.skip_to(rows.start);
        changes.clone_into(&mut self.coding);
        self.code_rows(rows.end - rows.start);
    }

    /// Adds so many rows that all have these pels from the byte `start` on, the high bit leftmost.
    pub(crate) fn add_pels(&mut self, start: usize, bytes: &[u8], count: usize) {
        let (words, rest) = bytes.as_chunks::<8>();
        // This ends in white, and so closes a run that reaches the last byte.
        let mut last = [0; 8];
        last[..rest.len()].copy_from_slice(rest);
        let (mut x, mut carry) = (start as u32 * 8, 0);
        self.coding.clear();
        for word in words.iter().chain([&last]).map(|word| u64::from_be_bytes(*word)) {
            // The shift lays each pel over its right neighbor, so this marks where the two differ.
            let mut changes = word ^ (word >> 1 | carry);
            while changes != 0 {
                self.coding.push(x + changes.leading_zeros());
                changes ^= 1 << changes.ilog2();
            }
            (x, carry) = (x + u64::BITS, word << (u64::BITS - 1));
        }
        self.code_rows(count as u32);
    }

    pub(crate) fn finish(mut self, height: u32) -> Vec<u8> {
        self.skip_to(height);
        self.writer.finish()
    }

    /// Codes white rows up to this one.
    fn skip_to(&mut self, row: u32) {
        if row > self.next_row {
            self.coding.clear();
            self.code_rows(row - self.next_row);
        }
    }

    /// Codes so many rows that all have the changing elements in `coding`.
    fn code_rows(&mut self, count: u32) {
        self.coding.pop_if(|last| *last == self.width);
        let changes = self.coding.len();
        self.coding.extend([self.width; ENDS]);
        self.writer.in_registers(|writer| {
            modes::choose(
                &self.coding,
                &self.reference,
                0,
                #[inline(always)]
                |mode| mode.write(writer),
            );
            writer.put_repeats(changes, count as usize - 1);
        });
        std::mem::swap(&mut self.reference, &mut self.coding);
        self.next_row += count;
    }
}

//! Group 4 coding (ITU-T T.6, 2.2) from the places where a row changes color.
//!
//! The code words are the `fax` crate's. Its encoder visits every pel, and so is not used.

use fax::maps::{EOL, Mode, black, mode, white};
use fax::{BitWriter, Bits, VecWriter};

use crate::raster::Rows;

/// The longest run that one make-up code stands for.
const LONGEST_MAKE_UP: u32 = 2560;
/// Make-up codes count in this many pels; a terminating code gives the rest.
const MAKE_UP_STEP: u32 = 64;

/// A row's changing elements are followed by its width this many times, so that a2 and b2 exist.
const ENDS: usize = 3;

pub(super) struct G4 {
    writer: VecWriter,
    width: u32,
    /// The changing elements of the row above. Those at even indices change to black.
    reference: Vec<u32>,
    /// The same for the row that is being coded.
    coding: Vec<u32>,
}

impl G4 {
    pub(super) fn new(width: u32) -> Self {
        Self { writer: VecWriter::new(), width, reference: vec![width; ENDS], coding: Vec::new() }
    }

    pub(super) fn add(&mut self, rows: Rows<'_>) {
        self.find_changes(&rows);
        self.code_row();
        // In a row like the one above, each changing element and the end take the one bit of V(0).
        let ones = (self.coding.len() - ENDS + 1) as u64 * (rows.count as u64 - 1);
        (0..ones / 16).for_each(|_| self.put(Bits { data: u16::MAX, len: 16 }));
        (0..ones % 16).for_each(|_| self.put(Bits { data: 1, len: 1 }));
        std::mem::swap(&mut self.reference, &mut self.coding);
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.put(EOL);
        self.put(EOL);
        self.writer.finish()
    }

    fn find_changes(&mut self, rows: &Rows<'_>) {
        let (words, rest) = rows.bytes.as_chunks::<8>();
        // This ends in white, and so closes a run that reaches the last byte.
        let mut last = [0; 8];
        last[..rest.len()].copy_from_slice(rest);
        let (mut x, mut carry) = (rows.start as u32 * 8, 0);
        self.coding.clear();
        for word in words.iter().chain([&last]).map(|word| u64::from_be_bytes(*word)) {
            let mut changes = word ^ (word >> 1 | carry);
            while changes != 0 {
                self.coding.push(x + changes.leading_zeros());
                changes ^= 1 << changes.ilog2();
            }
            (x, carry) = (x + u64::BITS, word << (u64::BITS - 1));
        }
        self.coding.pop_if(|last| *last == self.width);
        self.coding.extend([self.width; ENDS]);
    }

    /// The flow diagram of T.6's Figure 7. `a` and `b` are the indices of a1 and b1.
    fn code_row(&mut self) {
        let (mut a0, mut a, mut b) = (0, 0, 0);
        loop {
            let (a1, a2) = (self.coding[a], self.coding[a + 1]);
            let (b1, b2) = (self.reference[b], self.reference[b + 1]);
            if b2 < a1 {
                self.put_mode(Mode::Pass);
                a0 = b2;
            } else if a1.abs_diff(b1) <= 3 {
                self.put_mode(Mode::Vertical(a1.wrapping_sub(b1) as i8));
                (a0, a) = (a1, a + 1);
                b = b.checked_sub(1).unwrap_or(1);
            } else {
                let colors = [&white::ENTRIES, &black::ENTRIES];
                self.put_mode(Mode::Horizontal);
                self.put_run(colors[a % 2], a1 - a0);
                self.put_run(colors[1 - a % 2], a2 - a1);
                (a0, a) = (a2, a + 2);
            }
            if a0 == self.width {
                return;
            }
            while self.reference[b] <= a0 {
                b += 2;
            }
        }
    }

    /// `codes` has the 64 terminating codes, and then the make-up codes in order.
    fn put_run(&mut self, codes: &[(u16, Bits)], mut length: u32) {
        while length >= MAKE_UP_STEP {
            let steps = length.min(LONGEST_MAKE_UP) / MAKE_UP_STEP;
            self.put(codes[(MAKE_UP_STEP - 1 + steps) as usize].1);
            length -= steps * MAKE_UP_STEP;
        }
        self.put(codes[length as usize].1);
    }

    fn put_mode(&mut self, mode: Mode) {
        self.put(mode::encode(mode).expect("T.6 has a code for each mode used"));
    }

    fn put(&mut self, bits: Bits) {
        let Ok(()) = self.writer.write(bits);
    }
}

//! Group 4 coding (ITU-T T.6, 2.2) from the places where a row changes color.
//!
//! The code words of runs are the `fax` crate's. Its encoder visits every pel, and so is not used.

use fax::Bits;
use fax::maps::{EOL, black, white};

use crate::raster::{Depth, Raster, Rows, Stencil};
use crate::{Error, Scene};

/// The longest run that one make-up code stands for.
const LONGEST_MAKE_UP: u32 = 2560;
/// Make-up codes count in this many pels; a terminating code gives the rest.
const MAKE_UP_STEP: u32 = 64;

/// A row's changing elements are followed by its width this many times, so that a2 and b2 exist.
const ENDS: usize = 3;

// The code words of the modes (T.6, Table 1).
const PASS: Bits = Bits { data: 0b0001, len: 4 };
const HORIZONTAL: Bits = Bits { data: 0b001, len: 3 };
/// For a1 from three pels left of b1 to three pels right of it.
const VERTICAL: [Bits; 7] = [
    Bits { data: 0b000_0010, len: 7 },
    Bits { data: 0b00_0010, len: 6 },
    Bits { data: 0b010, len: 3 },
    Bits { data: 0b1, len: 1 },
    Bits { data: 0b011, len: 3 },
    Bits { data: 0b00_0011, len: 6 },
    Bits { data: 0b000_0011, len: 7 },
];

impl Stencil {
    /// The ink of a scene in Group 4 coding.
    ///
    /// # Errors
    /// As for [`trace`](Self::trace).
    pub fn to_g4(&mut self, scene: &Scene<'_>, dpi: u16) -> Result<Vec<u8>, Error> {
        let raster = Raster::new(scene, dpi, Depth::Bilevel)?;
        let mut g4 = G4::new(raster.width);
        self.trace_raster(&raster, |changes, count| {
            changes.clone_into(&mut g4.coding);
            g4.code_rows(count);
        });
        Ok(g4.finish())
    }
}

pub(crate) struct G4 {
    writer: BitWriter,
    width: u32,
    /// The changing elements of the row above. Those at even indices change to black.
    reference: Vec<u32>,
    /// The same for the row that is being coded.
    coding: Vec<u32>,
}

impl G4 {
    pub(crate) fn new(width: u32) -> Self {
        // Enough for most symbols, so that these seldom grow.
        const USUAL_CHANGES: usize = 160;
        const USUAL_BYTES: usize = 1024;
        let [mut reference, coding] = [(); 2].map(|()| Vec::with_capacity(USUAL_CHANGES));
        reference.extend([width; ENDS]);
        let writer = BitWriter { bytes: Vec::with_capacity(USUAL_BYTES), pending: 0, count: 0 };
        Self { writer, width, reference, coding }
    }

    pub(crate) fn add(&mut self, rows: Rows<'_>) {
        self.find_changes(&rows);
        self.code_rows(rows.count);
    }

    pub(crate) fn finish(mut self) -> Vec<u8> {
        self.writer.put(EOL);
        self.writer.put(EOL);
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
    }

    /// Codes so many rows that all have the changing elements in `coding`.
    fn code_rows(&mut self, count: usize) {
        self.coding.pop_if(|last| *last == self.width);
        let changes = self.coding.len();
        self.coding.extend([self.width; ENDS]);
        code_row(&self.coding, &self.reference, self.width, &mut self.writer);
        // In a row like the one above, each changing element and the end take the one bit of V(0).
        self.writer.put_ones((changes + 1) * (count - 1));
        std::mem::swap(&mut self.reference, &mut self.coding);
    }
}

/// The flow diagram of T.6's Figure 7. `a` and `b` are the indices of a1 and b1.
fn code_row(coding: &[u32], reference: &[u32], width: u32, writer: &mut BitWriter) {
    let (mut a0, mut a, mut b) = (0, 0, 0);
    loop {
        let (a1, b1, b2) = (coding[a], reference[b], reference[b + 1]);
        if b2 < a1 {
            writer.put(PASS);
            a0 = b2;
        } else if let Some(&code) = VERTICAL.get((a1 + 3).wrapping_sub(b1) as usize) {
            writer.put(code);
            (a0, a) = (a1, a + 1);
            b = b.checked_sub(1).unwrap_or(1);
        } else {
            let (colors, a2) = ([&white::ENTRIES, &black::ENTRIES], coding[a + 1]);
            writer.put(HORIZONTAL);
            writer.put_run(colors[a % 2], a1 - a0);
            writer.put_run(colors[1 - a % 2], a2 - a1);
            (a0, a) = (a2, a + 2);
        }
        if a0 == width {
            return;
        }
        while reference[b] <= a0 {
            b += 2;
        }
    }
}

/// Gathers bits, the first one highest, and stores them four bytes at a time.
struct BitWriter {
    bytes: Vec<u8>,
    /// Its low `count` bits are yet to be stored.
    pending: u64,
    /// Under 32.
    count: u32,
}

impl BitWriter {
    #[inline(always)]
    fn put(&mut self, Bits { data, len }: Bits) {
        self.put_bits(data.into(), len.into());
    }

    /// `length` is at most 32.
    #[inline(always)]
    fn put_bits(&mut self, bits: u64, length: u32) {
        (self.pending, self.count) = (self.pending << length | bits, self.count + length);
        if let Some(rest) = self.count.checked_sub(u32::BITS) {
            self.bytes.extend_from_slice(&((self.pending >> rest) as u32).to_be_bytes());
            self.count = rest;
        }
    }

    /// `codes` has the 64 terminating codes, and then the make-up codes in order.
    #[inline(always)]
    fn put_run(&mut self, codes: &[(u16, Bits)], mut length: u32) {
        while length >= MAKE_UP_STEP {
            let steps = length.min(LONGEST_MAKE_UP) / MAKE_UP_STEP;
            self.put(codes[(MAKE_UP_STEP - 1 + steps) as usize].1);
            length -= steps * MAKE_UP_STEP;
        }
        self.put(codes[length as usize].1);
    }

    fn put_ones(&mut self, count: usize) {
        (0..count / 32).for_each(|_| self.put_bits(u32::MAX.into(), 32));
        self.put_bits((1 << (count % 32)) - 1, (count % 32) as u32);
    }

    /// Fills the last byte with zeros.
    fn finish(mut self) -> Vec<u8> {
        let last = ((self.pending << (u32::BITS - self.count)) as u32).to_be_bytes();
        self.bytes.extend(&last[..self.count.div_ceil(8) as usize]);
        self.bytes
    }
}

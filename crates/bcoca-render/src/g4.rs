//! Group 4 coding (ITU-T T.6, 2.2) from the places where a row changes color.
//!
//! The code words of runs are the `fax` crate's. Its encoder visits every pel, and so is not used.

mod grid;
mod writer;

use self::writer::{BitWriter, Code};
use crate::raster::{Depth, Raster, Rows, Stencil};
use crate::{Error, Scene};

/// A row's changing elements are followed by its width this many times, so that a2 and b2 exist.
const ENDS: usize = 3;

impl Stencil {
    /// The ink of a scene in Group 4 coding.
    ///
    /// # Errors
    /// As for [`trace`](Self::trace).
    pub fn to_g4(&mut self, scene: &Scene<'_>, dpi: u16) -> Result<Vec<u8>, Error> {
        let raster = Raster::new(scene, dpi, Depth::Bilevel)?;
        let grid = self.grid(&raster);
        if let Some(bytes) = grid.and_then(|it| grid::code(&it, raster.width, raster.height)) {
            return Ok(bytes);
        }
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
        /// Enough for most symbols, so that the rows seldom grow.
        const USUAL_CHANGES: usize = 160;
        let [mut reference, coding] = [(); 2].map(|()| Vec::with_capacity(USUAL_CHANGES));
        reference.extend([width; ENDS]);
        Self { writer: BitWriter::default(), width, reference, coding }
    }

    pub(crate) fn add(&mut self, rows: Rows<'_>) {
        self.find_changes(&rows);
        self.code_rows(rows.count);
    }

    pub(crate) fn finish(self) -> Vec<u8> {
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
        self.writer.put_repeats(changes, count - 1);
        std::mem::swap(&mut self.reference, &mut self.coding);
    }
}

/// The flow diagram of T.6's Figure 7. `a` and `b` are the indices of a1 and b1.
fn code_row(coding: &[u32], reference: &[u32], width: u32, writer: &mut BitWriter) {
    let (mut a0, mut a, mut b) = (0, 0, 0);
    loop {
        let (a1, b1, b2) = (coding[a], reference[b], reference[b + 1]);
        if b2 < a1 {
            writer.put(Code::PASS);
            a0 = b2;
        } else if let Some(&code) = Code::VERTICAL.get((a1 + 3).wrapping_sub(b1) as usize) {
            writer.put(code);
            (a0, a) = (a1, a + 1);
            b = b.checked_sub(1).unwrap_or(1);
        } else {
            let a2 = coding[a + 1];
            writer.put(Code::HORIZONTAL);
            writer.put_run(a % 2, a1 - a0);
            writer.put_run(1 - a % 2, a2 - a1);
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

//! The best length for a Binary Shift from each position, given that a long one has a longer count.
//!
//! A shift from byte `start` to byte `last` takes `8 * (last - start)` bits after its first byte,
//! and then `after(last)` for the rest of the message. That sum is `total(last) - 8 * start`, where
//! `total(last) = after(last) + 8 * last` does not depend on the start. So the best shift ends at
//! the least total within reach. That is a minimum over a window which slides back by one byte at a
//! step, and it needs a new look only when its place drops out of the window.
//!
//! Say that a shift starts at byte 0, and may end with any of the first three:
//!
//! ```text
//! last           0    1    2
//! after(last)    30   17   12
//! total(last)    30   25   28
//! ```
//!
//! The least total is at byte 1, so the shift takes two bytes, and 25 bits follow its first. From
//! byte 1 the best end is the same, and 25 - 8 = 17 bits follow.

use alloc::vec::Vec;

use super::modes::{BINARY_MODES, LONG_SHIFT, SHORT_SHIFT};

/// The longest shift of each kind, and the bits by which its count exceeds five. Two short shifts
/// in a row are a bit cheaper than a long one; the search finds that by itself.
const KINDS: [(usize, i32); 2] = [(SHORT_SHIFT, 0), (LONG_SHIFT, 11)];

#[derive(Debug, Clone, Copy, Default)]
struct Position {
    /// The bits to the end of the message if a shift ends with this byte, plus eight for each
    /// position before it. With that added, the best last byte is the same wherever a shift starts.
    total: i32,
    /// The best length for a shift that starts here.
    len: u16,
}

#[derive(Debug, Clone, Default)]
pub(super) struct LongShifts {
    positions: Vec<[Position; BINARY_MODES]>,
    /// For each mode and kind, the best last byte within reach. `None` just before a flag.
    best_last: [[Option<usize>; KINDS.len()]; BINARY_MODES],
}

impl LongShifts {
    pub(super) fn reset(&mut self, len: usize) {
        self.positions.clear();
        self.positions.resize(len, Default::default());
        self.best_last = Default::default();
    }

    /// Moves back to `start`, after which the message takes `after` bits in `mode`. Returns the
    /// least that it takes after the first byte of a shift from `start`.
    pub(super) fn retreat(&mut self, start: usize, mode: usize, after: i32, is_flag: bool) -> i32 {
        if is_flag {
            self.best_last[mode] = Default::default();
            return after;
        }
        self.positions[start][mode].total = after + 8 * start as i32;
        let total = |last: &usize| self.positions[*last][mode].total;
        let mut best = (i32::MAX, start);
        for (last, (reach, extra_bits)) in self.best_last[mode].iter_mut().zip(KINDS) {
            let found = match *last {
                Some(last) if total(&start) <= total(&last) => None,
                // Totals within reach differ by a few bits at most, so this is seldom needed.
                Some(last) if last - start >= reach => (start..last).min_by_key(total),
                last => last,
            };
            let last = *last.insert(found.unwrap_or(start));
            best = best.min((total(&last) + extra_bits, last));
        }
        self.positions[start][mode].len = (best.1 - start + 1) as u16;
        best.0 - 8 * start as i32
    }

    /// The length of the best shift from `start`, if lengths were searched.
    pub(super) fn len(&self, start: usize, mode: usize) -> Option<usize> {
        Some(self.positions.get(start)?[mode].len.into())
    }
}

//! Finds the fewest codewords for a message: a shortest path through the code sets, searched from
//! the end of the data.
//!
//! Take `abCDe`. Code Set A has the capitals and Code Set B the small letters. A character, a Shift
//! and a Latch between the two each take one codeword, and Double Shift A serves two characters.
//! The table is filled from the right, with the fewest codewords for the rest of the data:
//!
//! ```text
//! rest          abCDe   bCDe   CDe   De   e
//! from set A        7      6     4    3   2
//! from set B        6      5     4    3   1
//! ```
//!
//! A symbol starts in set A, so it latches to set B, and takes `CD` with Double Shift A. Only the
//! costs are stored; [`Plan::step`] finds again the step that gave each.

use alloc::vec::Vec;

use super::code_set::{CodeSet, NUMERIC_DIGITS};
use crate::Message;

/// What to encode next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    /// One character, after a Shift if the code set lacks it.
    Character,
    DoubleShiftA,
    TripleShiftA,
    NumericShift,
}

/// More codewords than any message that is searched can need.
const IMPOSSIBLE: u16 = 1000;

/// The codewords that each byte takes in each code set without a Latch.
static CHARACTER_COSTS: [[u16; 5]; 256] = {
    let mut costs = [[IMPOSSIBLE; 5]; 256];
    let mut i = 0;
    while i < 256 * 5 {
        let (byte, set) = ((i / 5) as u8, CodeSet::ALL[i % 5]);
        if set.value(byte).is_some() {
            costs[i / 5][i % 5] = 1;
        } else if set.shifted(byte).is_some() {
            costs[i / 5][i % 5] = 2;
        }
        i += 1;
    }
    costs
};

#[derive(Debug, Clone, Copy, Default)]
struct Position {
    /// The codewords from here to the end, for each code set that may be in force.
    costs: [u16; 5],
    byte: u8,
    /// How many digits, and how many characters of Code Set A, run from here before any ECI.
    digits: u8,
    in_set_a: u8,
}

#[derive(Debug, Clone)]
pub(super) struct Plan {
    positions: Vec<Position>,
}

impl Plan {
    pub(super) const fn new() -> Self {
        Self { positions: Vec::new() }
    }

    /// Plans `message` from byte `start` onward. It must be shorter than 256 bytes.
    pub(super) fn search(&mut self, message: Message<'_>, start: usize) {
        let bytes = message.bytes();
        self.positions.clear();
        self.positions.resize(bytes.len() + 1, Position::default());
        let mut switches = message.ecis().iter().rev().peekable();
        let (mut digits, mut in_set_a) = (0, 0);
        for (i, &byte) in bytes.iter().enumerate().skip(start).rev() {
            while switches.next_if(|eci| eci.position > i).is_some() {
                (digits, in_set_a) = (0, 0);
            }
            digits = (digits + 1) * u8::from(byte.is_ascii_digit());
            in_set_a = (in_set_a + 1) * u8::from(CodeSet::A.value(byte).is_some());
            let ahead = &mut self.positions[i..];
            ahead[0] = Position { costs: [0; 5], byte, digits, in_set_a };
            let [a, b, c, d, e] = core::array::from_fn(|set| best_step(ahead, CodeSet::ALL[set]).0);
            // A Latch to set A or B is one codeword. For the others it is a Shift and a Lock-in.
            let after_latch = (a.min(b) + 1).min(c.min(d).min(e) + 2);
            ahead[0].costs = [a, b, c, d, e].map(|cost| cost.min(after_latch));
        }
    }

    /// The code set to latch to at `position`, which is `set` where that does as well, and the step
    /// to take in it.
    #[inline]
    pub(super) fn step(&self, position: usize, set: CodeSet) -> (CodeSet, Step) {
        let ahead = &self.positions[position..];
        let (cost, step) = best_step(ahead, set);
        if cost == ahead[0].costs[set as usize] {
            return (set, step);
        }
        let mut best = (cost, set, step);
        for target in CodeSet::ALL {
            let (cost, step) = best_step(ahead, target);
            let cost = cost + set.latch(target).len() as u16;
            if cost < best.0 {
                best = (cost, target, step);
            }
        }
        (best.1, best.2)
    }
}

/// The best step that stays in `set`, and the codewords from it to the end.
#[inline(always)]
fn best_step(ahead: &[Position], set: CodeSet) -> (u16, Step) {
    let Position { byte, digits, in_set_a, .. } = ahead[0];
    let rest = |len: usize| ahead[len].costs[set as usize];
    let mut best = (CHARACTER_COSTS[usize::from(byte)][set as usize] + rest(1), Step::Character);
    let mut consider = |cost, step| best = if cost <= best.0 { (cost, step) } else { best };
    if set == CodeSet::B && in_set_a >= 2 {
        consider(3 + rest(2), Step::DoubleShiftA);
        if in_set_a >= 3 {
            consider(4 + rest(3), Step::TripleShiftA);
        }
    }
    if usize::from(digits) >= NUMERIC_DIGITS {
        consider(6 + rest(NUMERIC_DIGITS), Step::NumericShift);
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example() {
        let mut plan = Plan::new();
        plan.search(Message::new(b"abCDe"), 0);
        let row = |set: CodeSet| [0, 1, 2, 3, 4].map(|at| plan.positions[at].costs[set as usize]);
        assert_eq!([CodeSet::A, CodeSet::B].map(row), [[7, 6, 4, 3, 2], [6, 5, 4, 3, 1]]);
        assert_eq!(plan.step(0, CodeSet::A), (CodeSet::B, Step::Character));
        assert_eq!(plan.step(2, CodeSet::B), (CodeSet::B, Step::DoubleShiftA));
    }
}

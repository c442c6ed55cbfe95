//! Finds the latches that give the shortest general-purpose field.
//!
//! The search runs from the end of the text to its start. It knows four states: the three modes,
//! and numeric encodation between the two characters of a pair. Costs are in bits.
//!
//! Take `A1234`. Numeric encodation takes 7 bits for a pair of digits. Alphanumeric takes 5 for a
//! digit and 6 for a letter. The latch to it takes 4, and the latch back 3. From the right:
//!
//! ```text
//! rest                 A1234              1234               34
//! from numeric         4 + 23 = 27        14                 7
//! from alphanumeric    6 + 17 = 23        3 + 14 = 17        10
//! ```
//!
//! The field starts in numeric encodation, so it takes 27 bits, with a latch on each side of `A`.

use alloc::vec::Vec;

use super::general_purpose::{CODES, LAST_DIGIT_BITS, Mode, PAIR_BITS};
use crate::code128::FNC1;

const MODES: [Mode; 3] = [Mode::Numeric, Mode::Alphanumeric, Mode::Iso646];

/// The cost of what cannot be done: more than any symbol holds.
const NEVER: u32 = 1000;

/// The least cost of the text from one character to the end.
#[derive(Debug, Clone, Copy)]
struct Step {
    /// By the mode of that character.
    staying: [u32; 3],
    /// By the mode before it, with a latch where one pays.
    best: [u32; 3],
}

/// For every character and mode, the best way on.
#[derive(Debug, Clone, Default)]
pub(super) struct Plan {
    /// The last character's comes first. The pairs of digits that lead have none.
    steps: Vec<Step>,
}

impl Plan {
    pub(super) const fn new() -> Self {
        Self { steps: Vec::new() }
    }

    /// Plans `text`, which neither ends in FNC1 nor has two in a row, and returns its cost.
    #[inline]
    pub(super) fn search(&mut self, text: &[u8]) -> usize {
        // The field starts in numeric encodation, and no latch pays before a pair of digits.
        let is_pair = |pair: &&[u8; 2]| pair.iter().all(u8::is_ascii_digit);
        let pairs = text.as_chunks().0.iter().take_while(is_pair).count();
        // The second half of a pair pays for both, so a pair that the end cuts short costs less.
        let (mut best, mut from_half_pair) = ([0; 3], LAST_DIGIT_BITS);
        self.steps.clear();
        self.steps.extend(text[2 * pairs..].iter().rev().map(|&byte| {
            let [numeric, alphanumeric, iso_646] = if byte == FNC1 { [best[0]; 3] } else { best };
            let in_pair = if byte.is_ascii_digit() || byte == FNC1 { 0 } else { NEVER };
            let [in_alphanumeric, in_iso_646] =
                CODES[usize::from(byte)].map(|code| u32::from(code.bits));
            let staying =
                [from_half_pair + in_pair, alphanumeric + in_alphanumeric, iso_646 + in_iso_646];
            from_half_pair = numeric + in_pair + PAIR_BITS;
            best = MODES.map(|mode| {
                let [a, b, c] = MODES.map(|next| cost(&staying, mode, next));
                a.min(b).min(c)
            });
            Step { staying, best }
        }));
        pairs * PAIR_BITS as usize + best[Mode::Numeric as usize] as usize
    }

    /// The mode to latch to from `mode` when `remaining` characters are left, if a latch pays.
    #[inline]
    pub(super) fn latch(&self, remaining: usize, mode: Mode) -> Option<Mode> {
        let Step { staying, best } = self.steps.get(remaining - 1)?;
        if staying[mode as usize] == best[mode as usize] {
            return None;
        }
        MODES.into_iter().find(|&next| cost(staying, mode, next) == best[mode as usize])
    }
}

/// The cost of going on from `mode` with a character in `next`.
#[inline]
fn cost(staying: &[u32; 3], mode: Mode, next: Mode) -> u32 {
    u32::from(mode.latch(next).bits) + staying[next as usize]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example() {
        let mut plan = Plan::new();
        assert_eq!(plan.search(b"A1234"), 27);
        let row = |mode: Mode| [5, 4, 2].map(|rest| plan.steps[rest - 1].best[mode as usize]);
        assert_eq!([Mode::Numeric, Mode::Alphanumeric].map(row), [[27, 14, 7], [23, 17, 10]]);
    }
}

//! Finds the fewest bits for a series of tokens: a shortest path, searched from the end.
//!
//! There are eight states: the five modes, and being inside a Binary Shift from each of the three
//! that have one. Their costs fill one vector register. A token's class gives a matrix of the costs
//! from each state to each, whose low bits name the target, so that taking the least cost also
//! makes the choice, without a branch.
//!
//! The states do not know how long a Binary Shift has run. Where one may be too long for its
//! five-bit count, the search is repeated with the exact costs of [`LongShifts`].
//!
//! Take `aBc`. The latch L/L changes the mode to Lower. The shift U/S borrows Upper for one letter
//! and leaves the mode as it is. Each takes 5 bits, as a letter does. The table is filled from the
//! right, and has the fewest bits for the rest of the data from two of the states:
//!
//! ```text
//! rest          aBc                   Bc                   c
//! from Upper    L/L a, then 15: 25    B, then 10: 15       L/L c: 10
//! from Lower    a, then 15: 20        U/S B, then 5: 15    c: 5
//! ```
//!
//! A symbol starts in Upper, so this takes 25 bits. Each entry also names the next state, and the
//! steps are read from the left: `a` leads to Lower, U/S serves `B`, and `c` is still in Lower.

use alloc::vec::Vec;
use core::array;

use super::long_shifts::LongShifts;
use super::modes::{BINARY_MODES, Class, MODES, Mode, SHORT_SHIFT, binary_shift, pair_code};
use super::tokens::Token;

/// What to encode next, and the mode in force afterwards.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Single(Mode),
    Pair(Mode),
    /// A Binary Shift of this many bytes.
    Binary(Mode, u16),
}

impl Step {
    pub(super) const fn mode(self) -> Mode {
        let (Self::Single(mode) | Self::Pair(mode) | Self::Binary(mode, _)) = self;
        mode
    }

    pub(super) const fn tokens(self) -> usize {
        match self {
            Self::Single(_) => 1,
            Self::Pair(_) => 2,
            Self::Binary(_, len) => len as usize,
        }
    }
}

const STATES: usize = MODES.len() + BINARY_MODES;

/// The bits from one position and state to the end, and the choice that achieves them.
///
/// ```text
/// 15            4   3    2          0
/// |     bits     | pair | next state |
/// ```
///
/// `pair` is set if the step takes two tokens. States 0 to 4 are the [`MODES`], and 5 to 7 are
/// Binary Shifts from the first three. The bits are counted from a base, and may be negative.
#[derive(Debug, Clone, Copy, Default)]
struct Cost(i16);

impl Cost {
    const BIT: i16 = 16;
    const PAIR: Self = Self(STATES as i16);
    const CHOICE: i16 = Self::BIT - 1;
    /// A step that does not exist. The rest of a block can be added to it without overflow.
    const IMPOSSIBLE: Self = Self::new(1000, 0);

    const fn new(bits: i16, next_state: usize) -> Self {
        Self(bits * Self::BIT + next_state as i16)
    }

    #[inline(always)]
    const fn bits(self) -> i32 {
        (self.0 >> Self::BIT.ilog2()) as i32
    }

    /// The next state, plus [`STATES`] for a pair.
    #[inline(always)]
    const fn choice(self) -> usize {
        (self.0 & Self::CHOICE) as usize
    }

    #[inline(always)]
    const fn without_choice(self) -> Self {
        Self(self.0 & !Self::CHOICE)
    }

    /// The two must not both have a next state.
    #[inline(always)]
    const fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// A cost for each state.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(16))]
struct Costs([Cost; STATES]);

impl Costs {
    #[inline(always)]
    fn map(self, f: impl Fn(Cost) -> Cost) -> Self {
        Self(array::from_fn(|state| f(self.0[state])))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(array::from_fn(|state| Cost(self.0[state].0.min(other.0[state].0))))
    }

    /// The costs before a token, if these are the costs after it: for each state, the least over
    /// all next states of the step there plus the rest. The minimums form a tree, not a chain, so
    /// that the processor can take several at once.
    #[inline(always)]
    fn before(self, class: Class) -> Self {
        let via = |to: usize| MATRICES[class as usize][to].map(|cost| cost.plus(self.0[to]));
        let modes = via(0).min(via(1)).min(via(2).min(via(3)));
        modes.min(via(4).min(via(5)).min(via(6).min(via(7))))
    }
}

/// For each class and each state after the token, the cost from each state before it.
static MATRICES: [[Costs; STATES]; Class::ALL.len()] = {
    let mut matrices = [[Costs([Cost::IMPOSSIBLE; STATES]); STATES]; Class::ALL.len()];
    let mut i = 0;
    while i < Class::ALL.len() * STATES * STATES {
        let (class, to, from) = (i / STATES / STATES, i / STATES % STATES, i % STATES);
        if let Some(bits) = bits_between(Class::ALL[class], from, to) {
            matrices[class][to].0[from] = Cost::new(bits as i16, to);
        }
        i += 1;
    }
    matrices
};

/// The mode of a state, or the one to which its Binary Shift returns.
const fn mode_of(state: usize) -> Mode {
    MODES[state % MODES.len()]
}

/// A step that leaves a Binary Shift pays nothing for that, since the shift's count ends it. One
/// that enters pays for the latches, B/S, a count of five bits, and its byte.
const fn bits_between(class: Class, from: usize, to: usize) -> Option<u32> {
    match class {
        _ if to < MODES.len() => match class.route(mode_of(from), mode_of(to)) {
            Some(route) => Some(route.bits.len),
            None => None,
        },
        Class::Flag => None,
        _ if from == to => Some(8),
        _ => Some(mode_of(from).latch(mode_of(to)).len + binary_shift(1).len + 8),
    }
}

/// Tokens after which the costs are brought back near zero, well before they could overflow.
const BLOCK: usize = 64;

/// The costs from the two positions after the current one, less `base` bits.
#[derive(Default)]
struct Frontier {
    next: Costs,
    after_next: Costs,
    base: i32,
}

impl Frontier {
    /// Moves back over the first of `tokens`, and returns the costs and choices there.
    #[inline(always)]
    fn retreat(&mut self, tokens: &[Token]) -> Costs {
        let mut best = self.next.before(tokens[0].entry().class);
        if let [first, second, ..] = *tokens
            && pair_code(first, second).is_some()
        {
            // A pair is a code that only Punct has, and so costs what a flag does.
            best = best.min(self.after_next.before(Class::Flag).map(|cost| cost.plus(Cost::PAIR)));
        }
        self.after_next = self.next;
        self.next = best.map(Cost::without_choice);
        best
    }

    /// Only the differences between the costs decide, so that of Upper moves into the base.
    fn rebase(&mut self) {
        let drop = self.next.0[0];
        self.next = self.next.map(|cost| Cost(cost.0 - drop.0));
        self.after_next = self.after_next.map(|cost| Cost(cost.0 - drop.0));
        self.base += drop.bits();
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Plan {
    /// For each position, the choice in each state.
    choices: Vec<Costs>,
    /// For each block of positions, the bits that its costs leave out.
    bases: Vec<i32>,
    /// Empty unless the search was repeated.
    long_shifts: LongShifts,
}

impl Plan {
    pub(super) fn search(&mut self, tokens: &[Token]) {
        self.long_shifts.reset(0);
        sweep(tokens, &mut self.choices, &mut self.bases, |_, _| {});
        if self.may_have_long_shift() {
            self.search_with_long_shifts(tokens);
        }
    }

    /// A shift that is too long runs through the whole of some chunk of half its length.
    ///
    /// Inside a shift, each choice names its own state. So the choice XOR the state is 0 where
    /// the shift goes on, and the OR of those over a chunk is 0 only if it goes on throughout.
    fn may_have_long_shift(&self) -> bool {
        self.choices.as_chunks::<{ SHORT_SHIFT / 2 }>().0.iter().any(|chunk| {
            let strays = chunk.iter().fold(Costs::default(), |strays, choices| {
                Costs(array::from_fn(|state| {
                    Cost(strays.0[state].0 | choices.0[state].0 ^ state as i16)
                }))
            });
            strays.0[MODES.len()..].iter().any(|strays| strays.choice() == 0)
        })
    }

    #[cold]
    fn search_with_long_shifts(&mut self, tokens: &[Token]) {
        self.long_shifts.reset(tokens.len());
        sweep(tokens, &mut self.choices, &mut self.bases, |i, Frontier { next, base, .. }| {
            for mode in 0..BINARY_MODES {
                let after = *base + next.0[mode].bits();
                let inside = self.long_shifts.retreat(i, mode, after, tokens[i].is_flag());
                next.0[MODES.len() + mode] = Cost::new((inside - *base) as i16, 0);
            }
        });
    }

    #[inline]
    pub(super) fn step(&self, position: usize, mode: Mode) -> Step {
        let choice = self.choices[position].0[mode as usize].choice();
        match MODES.get(choice) {
            Some(&mode) => Step::Single(mode),
            None if choice >= STATES => Step::Pair(mode_of(choice - STATES)),
            None => Step::Binary(mode_of(choice), self.shift_len(position, choice) as u16),
        }
    }

    /// The fewest bits from `position` to the end, not counting what follows each FLG(n).
    pub(super) fn remaining(&self, position: usize, mode: Mode) -> usize {
        self.choices.get(position).map_or(0, |costs| {
            (self.bases[position / BLOCK] + costs.0[mode as usize].bits()) as usize
        })
    }

    fn shift_len(&self, start: usize, state: usize) -> usize {
        self.long_shifts.len(start, mode_of(state) as usize).unwrap_or_else(|| {
            1 + self.choices[start + 1..].iter().take_while(|choices| stays(choices, state)).count()
        })
    }
}

/// Fills `choices` from the end. `adjust` may first change the costs after each token.
#[inline(never)]
fn sweep(
    tokens: &[Token],
    choices: &mut Vec<Costs>,
    bases: &mut Vec<i32>,
    mut adjust: impl FnMut(usize, &mut Frontier),
) {
    choices.resize(tokens.len(), Costs::default());
    bases.resize(tokens.len().div_ceil(BLOCK), 0);
    let mut frontier = Frontier::default();
    for (block, choices) in choices.chunks_mut(BLOCK).enumerate().rev() {
        frontier.rebase();
        bases[block] = frontier.base;
        for (i, choices) in (block * BLOCK..tokens.len()).zip(choices).rev() {
            adjust(i, &mut frontier);
            *choices = frontier.retreat(&tokens[i..]);
        }
    }
}

fn stays(choices: &Costs, state: usize) -> bool {
    choices.0[state].choice() == state
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example() {
        let mut plan = Plan::default();
        plan.search(&b"aBc".map(Token::byte));
        let row = |mode| [0, 1, 2].map(|position| plan.remaining(position, mode));
        assert_eq!([Mode::Upper, Mode::Lower].map(row), [[25, 15, 10], [20, 15, 5]]);
        assert_eq!(
            [plan.step(0, Mode::Upper), plan.step(1, Mode::Lower)],
            [Step::Single(Mode::Lower); 2]
        );
    }
}

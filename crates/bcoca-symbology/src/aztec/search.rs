//! Finds the fewest bits for a series of tokens: a shortest path, searched from the end.
//!
//! There are eight states: the five modes, and being inside a Binary Shift from each of the three
//! that have one. Their costs fill one vector register. A token's class gives a matrix of the costs
//! from each state to each, whose low bits name the target, so that taking the least cost also
//! makes the choice, without a branch.
//!
//! The states do not know how long a Binary Shift has run. Where one may be too long for its
//! five-bit count, the search is repeated with the exact costs of [`LongShifts`].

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

/// A cost is a number of bits times `BIT`, plus the next state, plus `PAIR` for two tokens.
const BIT: i16 = 16;
const PAIR: i16 = 8;
const CHOICE: i16 = BIT - 1;
const IMPOSSIBLE: i16 = 1000 * BIT;

/// A cost for each state.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(16))]
struct Costs([i16; STATES]);

impl Costs {
    #[inline(always)]
    fn map(self, f: impl Fn(i16) -> i16) -> Self {
        Self(array::from_fn(|state| f(self.0[state])))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self(array::from_fn(|state| self.0[state].min(other.0[state])))
    }

    /// The costs before a token, if these are the costs after it.
    #[inline(always)]
    fn before(self, class: Class) -> Self {
        let via = |to: usize| MATRICES[class as usize][to].map(|cost| cost + self.0[to]);
        let modes = via(0).min(via(1)).min(via(2).min(via(3)));
        modes.min(via(4).min(via(5)).min(via(6).min(via(7))))
    }
}

/// For each class and each state after the token, the cost from each state before it.
static MATRICES: [[Costs; STATES]; Class::ALL.len()] = {
    let mut matrices = [[Costs([IMPOSSIBLE; STATES]); STATES]; Class::ALL.len()];
    let mut i = 0;
    while i < Class::ALL.len() * STATES * STATES {
        let (class, to, from) = (i / STATES / STATES, i / STATES % STATES, i % STATES);
        if let Some(bits) = bits_between(Class::ALL[class], from, to) {
            matrices[class][to].0[from] = bits as i16 * BIT + to as i16;
        }
        i += 1;
    }
    matrices
};

/// The mode of a state, or the one to which its Binary Shift returns.
const fn mode_of(state: usize) -> Mode {
    MODES[state % MODES.len()]
}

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
            best = best.min(self.after_next.before(Class::Flag).map(|cost| cost + PAIR));
        }
        self.after_next = self.next;
        self.next = best.map(|cost| cost & !CHOICE);
        best
    }

    fn rebase(&mut self) {
        let drop = self.next.0[0];
        self.next = self.next.map(|cost| cost - drop);
        self.after_next = self.after_next.map(|cost| cost - drop);
        self.base += i32::from(drop / BIT);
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
    fn may_have_long_shift(&self) -> bool {
        self.choices.as_chunks::<{ SHORT_SHIFT / 2 }>().0.iter().any(|chunk| {
            let strays = chunk.iter().fold(Costs::default(), |strays, choices| {
                Costs(array::from_fn(|state| strays.0[state] | choices.0[state] ^ state as i16))
            });
            strays.0[MODES.len()..].iter().any(|strays| strays & CHOICE == 0)
        })
    }

    #[cold]
    fn search_with_long_shifts(&mut self, tokens: &[Token]) {
        self.long_shifts.reset(tokens.len());
        sweep(tokens, &mut self.choices, &mut self.bases, |i, Frontier { next, base, .. }| {
            for mode in 0..BINARY_MODES {
                let after = *base + i32::from(next.0[mode] / BIT);
                let inside = self.long_shifts.retreat(i, mode, after, tokens[i].is_flag());
                next.0[MODES.len() + mode] = (inside - *base) as i16 * BIT;
            }
        });
    }

    #[inline]
    pub(super) fn step(&self, position: usize, mode: Mode) -> Step {
        let choice = (self.choices[position].0[mode as usize] & CHOICE) as usize;
        match MODES.get(choice) {
            Some(&mode) => Step::Single(mode),
            None if choice >= STATES => Step::Pair(mode_of(choice - STATES)),
            None => Step::Binary(mode_of(choice), self.shift_len(position, choice) as u16),
        }
    }

    /// The fewest bits from `position` to the end, not counting what follows each FLG(n).
    pub(super) fn remaining(&self, position: usize, mode: Mode) -> usize {
        self.choices.get(position).map_or(0, |costs| {
            (self.bases[position / BLOCK] + i32::from(costs.0[mode as usize].div_euclid(BIT)))
                as usize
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
    choices.0[state] & CHOICE == state as i16
}

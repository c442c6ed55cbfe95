//! Finds the compaction modes and sub-modes that take the fewest codewords.
//!
//! One pass keeps the cheapest path to each state. Text has eight states, which advance side by
//! side. Byte and Numeric Compaction need one each: a run of `n` takes exactly `5n / 6` or
//! `15n / 44` codewords, rounded up, so the run that is cheapest before rounding is the best.
//!
//! The eight are the four sub-modes, each with and without half a codeword open. Take `AB12345678`.
//! Text has two values in a codeword, and needs one to latch to its digits. Numeric Compaction
//! needs a whole codeword to latch.
//!
//! ```text
//! codewords after                AB1               AB12345678
//! all in the text                4 values: 2       11 values: 6
//! AB, a latch, and a number      2 + 15/44: 3      2 + 120/44: 5
//! ```
//!
//! So the path that ends in Numeric Compaction is taken, and each item's [`Origins`] lead back from
//! there to the start.

use alloc::vec::Vec;
use core::array;
use core::hint::select_unpredictable;

use wide::i16x8;

use super::MAX_CODEWORDS;
use super::text::{self, Class, ROUTES};
use crate::Error;

/// Where an item leaves the reader: a state of the text, or one of the constants.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct State(u8);

impl State {
    pub(super) const TEXT_START: Self = Self(0);
    pub(super) const BYTE: Self = Self(8);
    pub(super) const NUMERIC: Self = Self(9);
    /// After an escape outside the text. Whatever follows starts with a latch.
    pub(super) const UNLATCHED: Self = Self(10);

    #[inline]
    pub(super) fn in_text(self) -> Option<usize> {
        Some(self.0.into()).filter(|&state| state < text::STATES)
    }
}

/// The cost of a path, above the state that it came from. The least of several is the cheapest and
/// tells where it came from. Sums saturate beyond the largest symbol.
///
/// ```text
/// 15           5     4     3      0
/// |  codewords  | a value | state  |
/// ```
///
/// It is a plain number because eight of them are the lanes of [`Paths`].
type Path = i16;
const STATE_BITS: Path = 0xF;
const VALUE: Path = STATE_BITS + 1;
const CODEWORD: Path = 2 * VALUE;
const NO_PATH: Path = Path::MAX;

/// A path for each state of the text.
type Paths = i16x8;
const OWN_STATES: Paths = Paths::from_array([0, 1, 2, 3, 4, 5, 6, 7]);
/// What it costs each state to complete its codeword.
const PADS: Paths = Paths::from_array([0, VALUE, 0, VALUE, 0, VALUE, 0, VALUE]);

/// For each class, state before and state after, the cost of the text's route.
type Costs = [[[Path; text::STATES]; text::STATES]; ROUTES.len()];

/// The modes that a search may use.
#[derive(Clone, Copy)]
pub(super) enum Modes {
    All,
    /// Text Compaction without byte shifts.
    TextOnly,
}

static ALL_COSTS: Costs = costs(Modes::All);
static TEXT_ONLY_COSTS: Costs = costs(Modes::TextOnly);

const fn costs(modes: Modes) -> Costs {
    const STATES: usize = text::STATES;
    let mut costs = [[[NO_PATH; STATES]; STATES]; ROUTES.len()];
    let mut index = 0;
    while index < costs.len() * STATES * STATES {
        let (class, from, to) = (index / STATES / STATES, index / STATES % STATES, index % STATES);
        if let Some(route) = &ROUTES[class][from][to]
            && (matches!(modes, Modes::All) || !route.shifts_to_byte())
        {
            costs[class][from][to] = route.length as Path * VALUE;
        }
        index += 1;
    }
    costs
}

/// The cheapest open run of Byte or Numeric Compaction, costed to a fraction of a codeword: the
/// upper 32 bits are whole codewords.
///
/// Six bytes take five codewords, and up to five more take one each. 44 digits take 15 codewords,
/// and `r` more take `r / 3 + 1`. In both, that is the run's share of whole groups, rounded up.
#[derive(Clone, Copy)]
struct Run(i64);

impl Run {
    const CODEWORD: i64 = 1 << 32;
    /// Rounded down, by too little to change any run's codewords.
    const BYTE: i64 = Self::CODEWORD * 5 / 6;
    const DIGIT: i64 = Self::CODEWORD * 15 / 44;
    const NONE: Self = Self((NO_PATH / CODEWORD) as i64 * Self::CODEWORD);

    /// Adds an item to this run or, if that is cheaper, to a new one after `latched`. Returns the
    /// state before the item in its low bits.
    #[inline]
    fn advance(&mut self, own: State, latched: Path, cost: i64) -> Path {
        let fresh = i64::from(latched >> CODEWORD.ilog2()) * Self::CODEWORD;
        let from = select_unpredictable(fresh < self.0, latched, own.0.into());
        self.0 = (self.0.min(fresh) + cost).min(Self::NONE.0);
        from
    }

    /// The path that ends the run here, rounded up to whole codewords.
    #[inline]
    fn close(self, own: State) -> Path {
        ((self.0 + Self::CODEWORD - 1) >> Self::CODEWORD.ilog2()) as Path * CODEWORD
            + Path::from(own.0)
    }
}

/// For each state after an item, the state before it in the low bits.
type Origins = [Path; State::UNLATCHED.0 as usize + 1];

/// The cheapest paths up to one position.
struct Frontier {
    text: Paths,
    bytes: Run,
    digits: Run,
    unlatched: Path,
}

impl Frontier {
    fn new() -> Self {
        let text = Paths::from_array(array::from_fn(|state| if state == 0 { 0 } else { NO_PATH }));
        Self { text, bytes: Run::NONE, digits: Run::NONE, unlatched: NO_PATH }
    }

    /// The cheapest path in the text, padded to a whole codeword.
    #[inline]
    fn close_text(&self) -> Path {
        self.text.saturating_add(PADS).reduce_min()
    }

    /// The cheapest path outside the text.
    #[inline]
    fn close_runs(&self) -> Path {
        self.bytes.close(State::BYTE).min(self.digits.close(State::NUMERIC)).min(self.unlatched)
    }

    #[inline(always)]
    fn advance(&mut self, class: Class, costs: &Costs) -> Origins {
        let (outside_text, in_text) = (self.close_runs(), self.close_text());
        let closed = outside_text.min(in_text);
        let latched = closed.saturating_add(CODEWORD);

        let costs = &costs[class as usize];
        let via = |path, state: usize| Paths::splat(path).saturating_add(costs[state].into());
        let staying =
            self.text.to_array().into_iter().zip(0..).map(|(path, state)| via(path, state));
        let entering = via(outside_text.saturating_add(CODEWORD), 0);
        let text = staying.fold(Paths::splat(NO_PATH), Paths::min).min(entering);
        // `text` says where each path came from. For the next item, each comes from its own state.
        self.text = text & Paths::splat(!STATE_BITS) | OWN_STATES;

        let byte_cost = if class.is_escape() { Run::NONE.0 } else { Run::BYTE };
        let digit_cost = select_unpredictable(class == Class::Digit, Run::DIGIT, Run::NONE.0);
        let unlatched = if class.is_escape() { closed } else { NO_PATH };
        self.unlatched = unlatched & !STATE_BITS | Path::from(State::UNLATCHED.0);

        let mut origins = [closed; _];
        origins[..text::STATES].copy_from_slice(&text.to_array());
        origins[State::BYTE.0 as usize] = self.bytes.advance(State::BYTE, latched, byte_cost);
        origins[State::NUMERIC.0 as usize] =
            self.digits.advance(State::NUMERIC, latched, digit_cost);
        origins
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Search {
    origins: Vec<Origins>,
    states: Vec<State>,
}

impl Search {
    /// The state after each item on the cheapest path.
    pub(super) fn run(&mut self, classes: &[Class], modes: Modes) -> Result<&[State], Error> {
        self.origins.resize(classes.len(), Origins::default());
        let mut frontier = Frontier::new();
        for (origins, &class) in self.origins.iter_mut().zip(classes) {
            *origins = frontier.advance(
                class,
                match modes {
                    Modes::All => &ALL_COSTS,
                    Modes::TextOnly => &TEXT_ONLY_COSTS,
                },
            );
            if let Modes::TextOnly = modes {
                (frontier.bytes, frontier.digits) = (Run::NONE, Run::NONE);
            }
        }
        let mut path = frontier.close_text().min(frontier.close_runs());
        if (path / CODEWORD) as usize > MAX_CODEWORDS {
            return Err(Error::TooMuchData);
        }
        self.states.resize(classes.len(), State::TEXT_START);
        for (state, origins) in self.states.iter_mut().zip(&self.origins).rev() {
            *state = State((path & STATE_BITS) as u8);
            path = origins[usize::from(state.0)];
        }
        Ok(&self.states)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example() {
        let mut frontier = Frontier::new();
        let codewords = b"AB12345678".map(|byte| {
            frontier.advance(Class::of(byte), &ALL_COSTS);
            [frontier.close_text(), frontier.digits.close(State::NUMERIC)]
                .map(|path| path / CODEWORD)
        });
        assert_eq!([codewords[2], codewords[9]], [[2, 3], [6, 5]]);
    }
}

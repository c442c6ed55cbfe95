//! Looks for an encodation that fits where the shortest one overflows only by its stuffed bits.
//!
//! A codeword may not be all zeros or all ones. Where all its bits but the last are equal, the
//! opposite bit is *stuffed* in as the last. Another path of the same length, or a few bits longer,
//! may need less of that. Take codewords of six bits, and two paths of twelve:
//!
//! ```text
//! bits           codewords, with stuffed bits in brackets
//! 000001000110   00000[1] 100011 0.....    13 bits, so three codewords
//! 000100000110   000100 000110             12 bits, so two
//! ```
//!
//! This search runs forward and counts bits as they stand in the codewords. Of two paths to the same
//! position and mode, it takes the one with fewer such bits to be the better. It keeps two of them,
//! because an unfinished codeword of zeros and one with ones are stuffed by different data. It
//! follows only the steps that the plan shows to be nearly the best.

use alloc::vec::Vec;

use super::bit_stream::write_step;
use super::modes::{BINARY_MODES, Bits, Class, MODES, Mode, SHORT_SHIFT, binary_shift, pair_code};
use super::search::{Plan, Step};
use super::tokens::Token;

/// The most bits by which a path may exceed the shortest. One more would let a Binary Shift be cut
/// at every byte.
const LONGEST_DETOUR: usize = 9;

/// Counts the bits of a stream as it is stuffed.
#[derive(Debug, Clone, Copy, Default)]
struct Stuffed {
    len: u32,
    /// The bits in the unfinished codeword, and how many of them are ones.
    pending: u8,
    ones: u8,
}

impl Stuffed {
    fn push(&mut self, bits: Bits, word_bits: u8) {
        self.len += bits.len;
        for i in (0..bits.len).rev() {
            self.pending += 1;
            self.ones += (bits.value >> i & 1) as u8;
            let stuffed = self.pending == word_bits - 1 && self.is_uniform();
            if stuffed || self.pending == word_bits {
                *self = Self { len: self.len + u32::from(stuffed), ..Self::default() };
            }
        }
    }

    const fn is_uniform(self) -> bool {
        self.ones == 0 || self.ones == self.pending
    }
}

#[derive(Debug, Clone, Copy)]
struct Arrival {
    stuffed: Stuffed,
    /// The bits by which the path, before stuffing, has fallen behind the shortest.
    detour: u8,
    /// The step that led here, and the slot that it left.
    step: Step,
    previous: u8,
}

/// Two for each mode: an unfinished codeword of zeros and one of ones cannot be ranked.
const SLOTS: usize = 2 * MODES.len();

#[derive(Debug, Clone, Default)]
pub(super) struct Detours {
    arrivals: Vec<[Option<Arrival>; SLOTS]>,
    /// The path that was found, each step at the position where it starts.
    steps: Vec<Step>,
}

/// What a search must fit.
pub(super) struct Room {
    pub(super) words: usize,
    pub(super) word_bits: usize,
}

impl Detours {
    /// The steps of a path that fits `room`, by position, if one is found.
    #[cold]
    pub(super) fn search(
        &mut self,
        opening: Bits,
        tokens: &[Token],
        plan: &Plan,
        room: &Room,
    ) -> Option<&[Step]> {
        self.arrivals.clear();
        self.arrivals.resize(tokens.len() + 1, [None; SLOTS]);
        let mut stuffed = Stuffed::default();
        stuffed.push(opening, room.word_bits as u8);
        let step = Step::Single(Mode::Upper);
        self.arrivals[0][0] = Some(Arrival { stuffed, detour: 0, step, previous: 0 });
        for position in 0..tokens.len() {
            for slot in 0..SLOTS {
                self.leave(tokens, plan, room, position, slot);
            }
        }
        self.trace_back(tokens.len())
    }

    /// Takes every promising step from one slot.
    fn leave(&mut self, tokens: &[Token], plan: &Plan, room: &Room, position: usize, slot: usize) {
        let Some(from) = self.arrivals[position][slot] else { return };
        let (mode, rest) = (MODES[slot / 2], &tokens[position..]);
        let least = plan.remaining(position, mode);
        let spare = (room.words * room.word_bits).saturating_sub(from.stuffed.len as usize + least);
        let allowed = spare.min(LONGEST_DETOUR - usize::from(from.detour));
        offer_steps(rest, mode, plan.step(position, mode), |step, bits| {
            let end = position + step.tokens();
            let remaining = plan.remaining(end, step.mode());
            let lost = (bits + remaining).saturating_sub(least);
            if lost > allowed {
                return lost - allowed;
            }
            let mut stuffed = from.stuffed;
            write_step(step, mode, rest, |bits| stuffed.push(bits, room.word_bits as u8));
            if stuffed.len as usize + remaining <= room.words * room.word_bits {
                let detour = from.detour + lost as u8;
                self.arrive(end, Arrival { stuffed, detour, step, previous: slot as u8 });
            }
            0
        });
    }

    fn arrive(&mut self, position: usize, arrival: Arrival) {
        let slot = 2 * arrival.step.mode() as usize + usize::from(arrival.stuffed.ones > 0);
        let known = &mut self.arrivals[position][slot];
        let rank = |Arrival { stuffed, detour, .. }| (stuffed.len, stuffed.is_uniform(), detour);
        if known.is_none_or(|known| rank(arrival) < rank(known)) {
            *known = Some(arrival);
        }
    }

    fn trace_back(&mut self, mut position: usize) -> Option<&[Step]> {
        let mut slot = self.arrivals[position].iter().position(Option::is_some)?;
        self.steps.resize(position, Step::Single(Mode::Upper));
        while position > 0 {
            let Arrival { step, previous, .. } = self.arrivals[position][slot]?;
            (position, slot) = (position - step.tokens(), previous.into());
            self.steps[position] = step;
        }
        Some(&self.steps)
    }
}

/// Offers `take` the steps that can start `tokens` in `mode`, each with its bits. It answers by how
/// many bits the step is too costly. Of the long Binary Shifts only a `planned` one is offered.
fn offer_steps(
    tokens: &[Token],
    mode: Mode,
    planned: Step,
    mut take: impl FnMut(Step, usize) -> usize,
) {
    let is_pair = matches!(*tokens, [first, second, ..] if pair_code(first, second).is_some());
    for next in MODES {
        if let Some(route) = tokens[0].entry().class.route(mode, next) {
            take(Step::Single(next), route.bits.len as usize);
        }
        if let Some(route) = Class::Flag.route(mode, next).filter(|_| is_pair) {
            take(Step::Pair(next), route.bits.len as usize);
        }
    }
    let mut shift = |next, len| {
        let bits = (mode.latch(next).len + binary_shift(len).len) as usize + 8 * len;
        take(Step::Binary(next, len as u16), bits)
    };
    for &next in &MODES[..BINARY_MODES] {
        for (len, _) in (1..=SHORT_SHIFT).zip(tokens.iter().take_while(|token| !token.is_flag())) {
            // Going on can win back no more than a second shift would cost.
            if shift(next, len) > binary_shift(1).len as usize {
                break;
            }
        }
    }
    if planned.tokens() > SHORT_SHIFT {
        shift(planned.mode(), planned.tokens());
    }
}

//! Looks for an encodation that fits where the shortest one overflows only by its stuffed bits.
//!
//! Another path of the same length, or a few bits longer, may need less stuffing. This search runs
//! forward and counts bits as they stand in the codewords. Being further along is never a gain, so
//! it keeps only the shortest arrival for each position, mode and last bit; and it follows only the
//! steps that the plan shows to be nearly the best.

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

/// Two for each mode: a codeword that so far is all zeros and one that is all ones cannot be ranked.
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
        let capacity = room.words * room.word_bits;
        let spare = capacity.saturating_sub(from.stuffed.len as usize + least);
        let allowed = spare.min(LONGEST_DETOUR - usize::from(from.detour));

        // Returns the bits that the step loses against the best.
        let mut take = |step: Step, bits: usize| {
            let (end, next) = (position + step.tokens(), step.mode() as usize);
            let lost = (bits + plan.remaining(end, step.mode())).saturating_sub(least);
            if lost <= allowed {
                let mut stuffed = from.stuffed;
                write_step(step, mode, rest, |bits| stuffed.push(bits, room.word_bits as u8));
                let detour = from.detour + lost as u8;
                let arrival = Arrival { stuffed, detour, step, previous: slot as u8 };
                if stuffed.len as usize + plan.remaining(end, step.mode()) <= capacity {
                    keep_better(
                        &mut self.arrivals[end][2 * next + usize::from(stuffed.ones > 0)],
                        arrival,
                    );
                }
            }
            lost
        };
        let is_pair = matches!(*rest, [first, second, ..] if pair_code(first, second).is_some());
        for next in MODES {
            if let Some(route) = rest[0].entry().class.route(mode, next) {
                take(Step::Single(next), route.bits.len as usize);
            }
            if let Some(route) = Class::Flag.route(mode, next).filter(|_| is_pair) {
                take(Step::Pair(next), route.bits.len as usize);
            }
        }
        let shift_bits =
            |next, len| (mode.latch(next).len + binary_shift(len).len) as usize + 8 * len;
        for &next in &MODES[..BINARY_MODES] {
            for (len, _) in (1..=SHORT_SHIFT).zip(rest.iter().take_while(|token| !token.is_flag()))
            {
                // Going on can win back no more than a second shift would cost.
                let lost = take(Step::Binary(next, len as u16), shift_bits(next, len));
                if lost > allowed + binary_shift(1).len as usize {
                    break;
                }
            }
        }
        if let step @ Step::Binary(next, _) = plan.step(position, mode)
            && step.tokens() > SHORT_SHIFT
        {
            take(step, shift_bits(next, step.tokens()));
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

fn keep_better(slot: &mut Option<Arrival>, arrival: Arrival) {
    let rank = |Arrival { stuffed, detour, .. }| (stuffed.len, stuffed.is_uniform(), detour);
    if slot.is_none_or(|known| rank(arrival) < rank(known)) {
        *slot = Some(arrival);
    }
}

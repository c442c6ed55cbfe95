//! The bookkeeping of the search for the cheapest segments.
//!
//! A search walks the characters once. It keeps the cheapest [`Route`] that is still open in each
//! mode, and after each character records the cheapest one that closes there.
//!
//! `qr/search.rs` and `han_xin/search.rs` each begin with a worked example.

use alloc::vec::Vec;
use core::ops::{Add, Range};

use crate::Message;
use crate::bit_writer::BitWriter;

/// The low bits of a route, which hold the start and the mode of its last segment.
const TAG: u64 = 0xFFFF;
const MODE_BITS: u32 = 3;
/// The next bits, which hold a fraction of a bit.
const FRACTION: u64 = 0xFFFF << 16;
const ONE_BIT: u64 = 1 << 32;

/// A length in the bit stream, laid out as the two upper fields of a [`Route`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cost(u64);

impl Cost {
    /// More than any symbol holds: the cost of a character in a mode that lacks it.
    pub(crate) const NEVER: Self = Self::bits(1 << 24);

    pub(crate) const fn bits(bits: u32) -> Self {
        Self(bits as u64 * ONE_BIT)
    }

    /// One character's share of a group, such as 10 / 3 bits for a digit.
    ///
    /// It errs low by less than 2^-16 bit, so a whole message errs by less than 1/8 bit. True
    /// totals are thirds or halves of a bit, so rounding up still gives the right number.
    pub(crate) const fn share(bits: u32, characters: u64) -> Self {
        Self((Self::bits(bits).0 / characters) & !TAG)
    }
}

/// A way to encode the data so far, packed so that `min` picks the cheaper of two.
///
/// ```text
/// 63           32 31               16 15      3 2     0
/// |  whole bits  | fraction of a bit |  start  | mode  |
/// ```
///
/// The start and the mode are those of its last segment. The route that closed just before that
/// start names the segment before, and so on back to the first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Route(u64);

impl Route {
    /// Before the first character.
    pub(crate) const START: Self = Self(0);
    pub(crate) const IMPOSSIBLE: Self = Self(Cost::NEVER.0);

    /// Goes on with a new segment, whose mode is an index into the list given to [`Plan::search`].
    #[inline]
    pub(crate) const fn open(self, position: usize, mode: u8) -> Self {
        Self((self.0 & !TAG) + ((position as u64) << MODE_BITS) + mode as u64)
    }

    /// Rounds up to a whole bit, as the last, short group of a segment does. Adding a fraction of
    /// all ones carries into the whole bits unless the fraction was 0.
    #[inline]
    pub(crate) const fn rounded(self) -> Self {
        Self((self.0 + FRACTION) & !FRACTION)
    }

    pub(crate) const fn bits(self) -> usize {
        (self.0 / ONE_BIT) as usize
    }

    const fn last_segment(self) -> (usize, usize) {
        let tag = (self.0 & TAG) as usize;
        (tag >> MODE_BITS, tag % (1 << MODE_BITS))
    }
}

impl Add<Cost> for Route {
    type Output = Self;

    #[inline]
    fn add(self, cost: Cost) -> Self {
        Self(self.0 + cost.0)
    }
}

/// The bytes from one ECI switch to the next.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stretch<'a> {
    pub(crate) bytes: &'a [u8],
    /// `None` for the default interpretation.
    pub(crate) eci: Option<u32>,
}

/// One item of the bit stream.
#[derive(Debug, Clone)]
pub(crate) enum Step<Mode> {
    Eci(u32),
    /// A mode, and the bytes of the message that it carries.
    Segment(Mode, Range<usize>),
}

/// A message as ECI switches and segments.
#[derive(Debug, Clone)]
pub(crate) struct Plan<Mode> {
    steps: Vec<Step<Mode>>,
    /// For each byte of a stretch, the cheapest route that closes after it.
    routes: Vec<Route>,
}

impl<Mode> Default for Plan<Mode> {
    fn default() -> Self {
        Self { steps: Vec::new(), routes: Vec::new() }
    }
}

impl<Mode: Copy> Plan<Mode> {
    /// The longest message whose positions fit a route; more than either symbology holds.
    pub(crate) const MAX_BYTES: usize = (TAG >> MODE_BITS) as usize;

    pub(crate) fn steps(&self) -> &[Step<Mode>] {
        &self.steps
    }

    /// Plans a message of up to [`MAX_BYTES`](Self::MAX_BYTES) and returns its length in bits.
    ///
    /// `walk` stores, at the last byte of each character of a stretch, the cheapest route that
    /// closes there.
    pub(crate) fn search(
        &mut self,
        message: Message,
        modes: &[Mode],
        walk: impl Fn(Stretch, &mut [Route]),
    ) -> usize {
        self.steps.clear();
        let (mut start, mut eci, mut bits) = (0, None, 0);
        for switch in message.ecis().iter().map(Some).chain([None]) {
            let end = switch.map_or(message.bytes().len(), |switch| switch.position);
            self.routes.resize(end - start, Route::START);
            walk(Stretch { bytes: &message.bytes()[start..end], eci }, &mut self.routes);
            bits += self.routes.last().map_or(0, |route| route.bits());
            self.trace_back(start, modes);
            (start, eci) = (end, switch.map(|switch| switch.number));
            if let Some(number) = eci {
                self.steps.push(Step::Eci(number));
                bits += (ECI_INDICATOR_BITS + designator(number).1) as usize;
            }
        }
        bits
    }

    fn trace_back(&mut self, offset: usize, modes: &[Mode]) {
        let first = self.steps.len();
        let mut end = self.routes.len();
        while end > 0 {
            let (start, mode) = self.routes[end - 1].last_segment();
            self.steps.push(Step::Segment(modes[mode], offset + start..offset + end));
            end = start;
        }
        self.steps[first..].reverse();
    }
}

const ECI_INDICATOR_BITS: u32 = 4;

/// An ECI's value and width: ISO/IEC 18004 Table 4, ISO/IEC 20830 Table 5.
const fn designator(number: u32) -> (u32, u32) {
    match number {
        0..=127 => (number, 8),
        128..=16_383 => (0b10 << 14 | number, 16),
        _ => (0b110 << 21 | number, 24),
    }
}

/// Writes an ECI switch after the symbology's mode indicator for it.
pub(crate) fn write_eci(bits: &mut BitWriter, indicator: u32, number: u32) {
    let (value, width) = designator(number);
    bits.push(indicator << width | value, ECI_INDICATOR_BITS + width);
}

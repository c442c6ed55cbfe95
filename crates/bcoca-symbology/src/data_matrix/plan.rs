//! Divides a message into runs of one encodation scheme each, and chooses the size.

use alloc::vec::Vec;
use core::ops::Range;

use super::Scheme;
use super::characters::{LACKING, LONG_FIELD, ascii_length, eci_codewords};
use super::header::Body;
use super::search::Search;
use super::size::{Size, Sizing};
use crate::Error;

/// Each step starts and ends in the ASCII scheme.
#[derive(Debug, Clone)]
pub(super) enum Step {
    Run(Scheme, Range<usize>),
    Eci(u32),
}

/// What is left of the symbol for the last stretch of data, where the end-of-data rules apply.
#[derive(Clone, Copy)]
pub(super) struct Space<'a> {
    sizing: Sizing<'a>,
    used: usize,
}

impl Space<'_> {
    /// The codewords left in the symbol that would be chosen for `length` more.
    fn room_for(self, length: usize) -> Option<usize> {
        self.sizing.choose(self.used + length).ok().map(|size| size.capacity() - self.used)
    }

    /// Whether `length` more codewords fill a symbol to the last one.
    pub(super) fn is_filled_by(self, length: usize) -> bool {
        self.room_for(length) == Some(length)
    }

    /// The length of `bytes` in ASCII, if no other scheme can give a smaller symbol.
    fn ascii_suffices(self, bytes: &[u8]) -> Option<usize> {
        // No scheme takes less than 1/2 codeword for a digit, or 2/3 for anything else.
        let digits: u16 = bytes.iter().map(|byte| u16::from(byte.is_ascii_digit())).sum();
        let digits = usize::from(digits);
        let room = self.room_for((4 * bytes.len() - digits).div_ceil(6))?;
        let may_fit = bytes.len() - digits / 2 <= room;
        may_fit.then(|| ascii_length(bytes)).filter(|&length| length <= room)
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Plan {
    steps: Vec<Step>,
    search: Search,
}

impl Plan {
    pub(super) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Plans `body` to follow `used` codewords.
    pub(super) fn make(
        &mut self,
        body: &Body<'_>,
        scheme: Scheme,
        sizing: Sizing<'_>,
        mut used: usize,
    ) -> Result<&'static Size, Error> {
        // Refuse at once what would not fit even as digits.
        sizing.choose((body.bytes.len() - body.start) / 2 + body.ecis.len())?;
        self.steps.clear();
        let mut start = body.start;
        for eci in body.ecis {
            let end = eci.position.max(start);
            used += self.stretch(body, start..end, scheme, None)? + eci_codewords(eci.number).1;
            self.steps.push(Step::Eci(eci.number));
            start = end;
        }
        let space = Some(Space { sizing, used });
        sizing.choose(used + self.stretch(body, start..body.bytes.len(), scheme, space)?)
    }

    /// Plans the data up to an ECI or, given the `space`, to its end. Returns the fewest codewords
    /// that it needs; a larger symbol always has room for the unlatch that it then takes.
    fn stretch(
        &mut self,
        body: &Body<'_>,
        range: Range<usize>,
        scheme: Scheme,
        space: Option<Space<'_>>,
    ) -> Result<usize, Error> {
        let bytes = &body.bytes[range.clone()];
        if bytes.is_empty() {
            return Ok(0);
        }
        let lacks = |&byte: &u8| body.alphabet.get(byte).count(scheme) == LACKING;
        if matches!(scheme, Scheme::X12 | Scheme::Edifact)
            && let Some(index) = bytes.iter().position(lacks)
        {
            return Err(Error::Scheme { position: range.start + index });
        }
        Ok(match scheme {
            Scheme::Auto => match space.and_then(|space| space.ascii_suffices(bytes)) {
                Some(length) => self.run(Scheme::Ascii, range, length),
                None => self.search.run(body, range, space, &mut self.steps),
            },
            Scheme::Ascii => self.run(scheme, range, ascii_length(bytes)),
            Scheme::C40 | Scheme::Text | Scheme::X12 => self.triples(body, range, scheme, space),
            Scheme::Edifact => self.run(scheme, range, edifact_length(bytes, space)),
            Scheme::Base256 => self.base_256(body, range, space),
        })
    }

    /// Adds a run, and hands its `length` on.
    fn run(&mut self, scheme: Scheme, range: Range<usize>, length: usize) -> usize {
        self.steps.push(Step::Run(scheme, range));
        length
    }

    /// C40, Text or X12 as far as a character ends a triple, then ASCII (5.2.5.3).
    fn triples(
        &mut self,
        body: &Body<'_>,
        range: Range<usize>,
        scheme: Scheme,
        space: Option<Space<'_>>,
    ) -> usize {
        let (mut values, mut triples, mut end) = (0, 0, range.start);
        for position in range.clone() {
            values += usize::from(body.alphabet.get(body.bytes[position]).count(scheme));
            if values % 3 == 0 {
                (triples, end) = (values / 3, position + 1);
            }
        }
        let tail = ascii_length(&body.bytes[end..range.end]);
        let unlatch = usize::from(space.is_none() || tail > 1);
        let length = 1 + 2 * triples + unlatch + tail;

        // Rule b: a pad value completes the triple that ends the symbol.
        let padded = 1 + 2 * values.div_ceil(3);
        if scheme != Scheme::X12
            && values % 3 == 2
            && space.is_some_and(|space| space.room_for(padded.min(length)) == Some(padded))
        {
            return self.run(scheme, range, padded.min(length));
        }
        self.steps.push(Step::Run(scheme, range.start..end));
        if tail > 0 {
            self.steps.push(Step::Run(Scheme::Ascii, end..range.end));
        }
        length
    }

    /// Base 256 fields, and between them any FNC1 separators, which only ASCII has.
    fn base_256(
        &mut self,
        body: &Body<'_>,
        range: Range<usize>,
        space: Option<Space<'_>>,
    ) -> usize {
        let is_separator = |byte: u8| body.alphabet.get(byte).count(Scheme::Base256) == LACKING;
        let (mut start, mut length, mut ends_long) = (range.start, 0, false);
        for run in body.bytes[range].chunk_by(|&a, &b| is_separator(a) == is_separator(b)) {
            let (scheme, overhead) = match run.len() {
                _ if is_separator(run[0]) => (Scheme::Ascii, 0),
                ..LONG_FIELD => (Scheme::Base256, 2),
                LONG_FIELD.. => (Scheme::Base256, 3),
            };
            length += self.run(scheme, start..start + run.len(), overhead + run.len());
            (start, ends_long) = (start + run.len(), overhead == 3);
        }
        // A field that ends the symbol needs only one codeword for its length.
        length - usize::from(ends_long && space.is_some_and(|space| space.is_filled_by(length - 1)))
    }
}

/// The latch, the whole groups, and the rest with an unlatch or, to end the symbol, in ASCII.
fn edifact_length(bytes: &[u8], space: Option<Space<'_>>) -> usize {
    let (groups, rest) = bytes.as_chunks::<4>();
    let ending = match ascii_length(rest) {
        tail @ ..=2 if space.is_some() => tail,
        _ => (rest.len() + 1).min(3),
    };
    1 + 3 * groups.len() + ending
}

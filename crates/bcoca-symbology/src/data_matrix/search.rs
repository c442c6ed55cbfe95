//! Finds the mixture of encodation schemes that takes the fewest codewords.
//!
//! Every scheme is entered from ASCII and returns to it, and in between each value costs the same.
//! So one pass needs only the cheapest way to be in ASCII and, for each other scheme, the cheapest
//! open run for each position in its group of values.
//!
//! Take `ABCDEFGHI12`, with costs in twelfths of a codeword. A letter costs 12 in ASCII and 8 in
//! C40, and the latch and the unlatch cost 12 each. C40 can return only after a whole group of
//! three:
//!
//! ```text
//! after                        ABC   ABCDEF   ABCDEFGHI   ...1   ...12
//! letters in ASCII              36       72         108
//! latch, C40, unlatch           48       72          96
//! the cheapest way in ASCII     36       72          96    108     108
//! ```
//!
//! The `2` is free, since it shares a codeword with the `1`. That makes 9 codewords. The last
//! [`Path`] says that its ASCII run began at byte 9, and the path that returned there names a C40
//! run from byte 0. So the runs are found from the last to the first.

use alloc::vec::Vec;
use core::array;
use core::hint::select_unpredictable;
use core::ops::{Add, Mul, Range};

use super::Scheme;
use super::characters::{Character, LONG_FIELD, ascii_length};
use super::header::Body;
use super::plan::{Space, Step};

/// A cost, in twelfths of a codeword. C40, Text and X12 pack three values into two codewords, and
/// EDIFACT four into three, so in twelfths each value costs a whole number: 8 and 9.
#[derive(Debug, Clone, Copy)]
struct Twelfths(i64);

const CODEWORD: Twelfths = Twelfths(12);

impl Mul<i64> for Twelfths {
    type Output = Self;

    fn mul(self, count: i64) -> Self {
        Self(self.0 * count)
    }
}

/// The most characters that the end-of-data rules leave to ASCII: two pairs of digits.
const LONGEST_TAIL: usize = 4;

/// A way through the data so far. It is one word with the cost on top, so that one comparison finds
/// the cheaper of two paths and brings along how it was reached.
///
/// ```text
/// 63       32 31      24 23                12 11            0
/// |   cost   |  scheme  | 4095 - run start   | ASCII start   |
/// ```
///
/// The path ends with a run of ASCII from the ASCII start, and then perhaps with a run of another
/// scheme from the run start. Until it latches, the two middle fields are 0.
///
/// Between equal costs the lower fields decide. The run start is stored from the top so that the
/// later one wins: a shorter Base 256 field is further from needing a second codeword of length.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Path(i64);

impl Path {
    /// Dearer than any path, with room to add costs without overflow.
    const NONE: Self = Self(i64::MAX / 2);
    // The lowest bit of each field.
    const COST: u32 = 32;
    const SCHEME: u32 = 24;
    const RUN_START: u32 = 12;
    /// Holds any position in data that may fit a symbol.
    const POSITION: usize = 0xFFF;
    const SCHEMES: [Scheme; 6] =
        [Scheme::Ascii, Scheme::C40, Scheme::Text, Scheme::X12, Scheme::Edifact, Scheme::Base256];

    /// [`Ord::min`] without a branch, which mixed data would mispredict.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        select_unpredictable(other.0 < self.0, other, self)
    }

    /// This path, having returned to ASCII at `position`.
    fn in_ascii(self, position: usize) -> Self {
        Self(self.0 >> Self::COST << Self::COST | position as i64)
    }

    /// This path in ASCII, with a latch at `position`.
    fn latched(self, position: usize) -> Self {
        Self(self.0 + ((Self::POSITION - position) << Self::RUN_START) as i64) + CODEWORD
    }

    /// This latched path, with its run given to `scheme`.
    fn in_scheme(self, scheme: Scheme) -> Self {
        Self(self.0 + ((scheme as i64 - Scheme::Ascii as i64) << Self::SCHEME))
    }

    fn codewords(self) -> usize {
        ((self.0 >> Self::COST) / CODEWORD.0) as usize
    }

    fn scheme(self) -> Scheme {
        Self::SCHEMES[usize::from((self.0 >> Self::SCHEME) as u8)]
    }

    fn run_start(self) -> usize {
        !(self.0 >> Self::RUN_START) as usize & Self::POSITION
    }

    fn ascii_start(self) -> usize {
        self.0 as usize & Self::POSITION
    }
}

impl Add<Twelfths> for Path {
    type Output = Self;

    fn add(self, cost: Twelfths) -> Self {
        Self(self.0 + (cost.0 << Self::COST))
    }
}

/// The open runs of a scheme that packs `GROUP` values into `CODEWORDS` codewords.
///
/// Two runs with equally many values in their unfinished groups have the same future, so only the
/// cheaper is kept.
struct Lane<const GROUP: usize, const CODEWORDS: i64> {
    scheme: Scheme,
    /// The best run for each number of values in its unfinished group.
    runs: [Path; GROUP],
}

impl<const GROUP: usize, const CODEWORDS: i64> Lane<GROUP, CODEWORDS> {
    const VALUE: Twelfths = Twelfths(CODEWORD.0 * CODEWORDS / GROUP as i64);

    fn new(scheme: Scheme) -> Self {
        Self { scheme, runs: [Path::NONE; GROUP] }
    }

    /// Adds a character to the open runs, and to a new one after `latched`. A character that the
    /// scheme lacks counts so many values that no such run is ever chosen.
    #[inline(always)]
    fn advance(&mut self, latched: Path, character: &Character) {
        let count = character.count(self.scheme);
        self.runs[0] = self.runs[0].min(latched);
        let cost = Self::VALUE * i64::from(count);
        let runs = self.runs.map(|run| run + cost);
        // Each run moves up by `count` places, around the group. So three values of C40 leave it
        // where it is, and four move it as one does.
        let turned = |by, index| runs[(index + 2 * GROUP - by) % GROUP];
        // Whether a character needs a shift is hard to predict; three values are rare.
        self.runs = match self.scheme {
            Scheme::C40 | Scheme::Text if count == 3 => runs,
            Scheme::C40 | Scheme::Text => {
                array::from_fn(|i| select_unpredictable(count == 2, turned(2, i), turned(1, i)))
            }
            _ => array::from_fn(|i| turned(1, i)),
        };
    }

    /// The best run that ends on a whole group after `extra` more values.
    #[inline(always)]
    fn close(&self, extra: usize) -> Path {
        (self.runs[(GROUP - extra) % GROUP] + Self::VALUE * extra as i64).in_scheme(self.scheme)
    }
}

/// The best paths up to one position.
struct Frontier {
    position: usize,
    ascii: Path,
    /// The best path in ASCII before the last character, if that was a digit.
    before_digit: Path,
    c40: Lane<3, 2>,
    text: Lane<3, 2>,
    x12: Lane<3, 2>,
    edifact: Lane<4, 3>,
    base_256: Lane<1, 1>,
}

impl Frontier {
    fn new(position: usize) -> Self {
        Self {
            position,
            ascii: Path(0).in_ascii(position),
            before_digit: Path::NONE,
            c40: Lane::new(Scheme::C40),
            text: Lane::new(Scheme::Text),
            x12: Lane::new(Scheme::X12),
            edifact: Lane::new(Scheme::Edifact),
            base_256: Lane::new(Scheme::Base256),
        }
    }

    /// Takes one character. Returns the best path that comes back to ASCII right after it.
    #[inline(always)]
    fn advance(&mut self, byte: u8, character: &Character) -> Path {
        let latched = self.ascii.latched(self.position);
        self.c40.advance(latched, character);
        self.text.advance(latched, character);
        self.x12.advance(latched, character);
        self.edifact.advance(latched, character);
        self.base_256.advance(latched, character);
        self.position += 1;

        let field = self.base_256.close(0);
        let is_long = self.position.wrapping_sub(field.run_start()) >= LONG_FIELD;
        let field = field + CODEWORD * i64::from(is_long);
        // Each takes an unlatch codeword, or a field length.
        let closed = self.c40.close(0).min(self.text.close(0)).min(self.x12.close(0).min(field));
        // EDIFACT's unlatch is a value. Anywhere but last in its group it gains nothing over ASCII.
        let returned = (closed + CODEWORD).min(self.edifact.close(1));

        let if_digit = |path| select_unpredictable(character.is_digit, path, Path::NONE);
        let pair = if_digit(self.before_digit) + CODEWORD;
        // A byte from 128 up takes an Upper Shift besides.
        let single = self.ascii + CODEWORD * (1 + i64::from(byte >> 7));
        self.before_digit = if_digit(self.ascii);
        self.ascii = single.min(pair.min(returned.in_ascii(self.position)));
        returned
    }

    /// The best path that has no unlatch here, and ends with `tail` codewords of ASCII. A reader
    /// returns to ASCII by itself where too few codewords remain for a group.
    #[inline(always)]
    fn without_unlatch(&self, tail: usize) -> Path {
        let triples = self.c40.close(0).min(self.text.close(0)).min(self.x12.close(0));
        let path = match tail {
            0 | 1 => triples.min(self.edifact.close(0)),
            2 => self.edifact.close(0),
            _ => Path::NONE,
        };
        path + CODEWORD * tail as i64
    }

    /// The best path that is valid only if it fills the symbol: with a pad value in its last
    /// triple, or with a Base 256 field "to the end". Neither saves more than one codeword.
    #[inline(always)]
    fn filling(&self) -> Path {
        self.c40.close(1).min(self.text.close(1)).min(self.base_256.close(0) + CODEWORD)
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Search {
    /// For each byte, the best path that comes back to ASCII right after it.
    returns: Vec<Path>,
}

impl Search {
    /// Appends the best steps for `range`, and returns their length in codewords.
    pub(super) fn run(
        &mut self,
        body: &Body<'_>,
        range: Range<usize>,
        space: Option<Space<'_>>,
        steps: &mut Vec<Step>,
    ) -> usize {
        self.returns.resize(range.end, Path::NONE);
        let mut frontier = Frontier::new(range.start);
        let mut unclosed = (Path::NONE, range.end);
        for (&byte, returned) in
            body.bytes[range.clone()].iter().zip(&mut self.returns[range.start..])
        {
            *returned = frontier.advance(byte, body.alphabet.get(byte));
            if range.end - frontier.position <= LONGEST_TAIL {
                let tail = ascii_length(&body.bytes[frontier.position..range.end]);
                unclosed = unclosed.min((frontier.without_unlatch(tail), frontier.position));
            }
        }

        // A path in ASCII ends with an empty run.
        let mut best = (frontier.ascii, range.end);
        if let Some(space) = space {
            best = best.min(unclosed);
            let filling = frontier.filling();
            if filling.codewords() < best.0.codewords() && space.is_filled_by(filling.codewords()) {
                best = (filling, range.end);
            }
        }
        self.retrace(best, range, steps);
        best.0.codewords()
    }

    /// Appends the runs of `path`, whose last one stops at `end`; the rest of `range` is ASCII.
    fn retrace(
        &self,
        (mut path, mut end): (Path, usize),
        range: Range<usize>,
        steps: &mut Vec<Step>,
    ) {
        let first = steps.len();
        let mut push = |scheme, run: Range<usize>| {
            if !run.is_empty() {
                steps.push(Step::Run(scheme, run));
            }
        };
        push(Scheme::Ascii, end..range.end);
        loop {
            if path.scheme() != Scheme::Ascii {
                push(path.scheme(), path.run_start()..end);
                end = path.run_start();
            }
            push(Scheme::Ascii, path.ascii_start()..end);
            end = path.ascii_start();
            if end == range.start {
                break;
            }
            path = self.returns[end - 1];
        }
        steps[first..].reverse();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data_matrix::characters::PLAIN;

    #[test]
    fn the_worked_example() {
        let bytes = b"ABCDEFGHI12";
        let mut frontier = Frontier::new(0);
        let costs = bytes.map(|byte| {
            let returned = frontier.advance(byte, PLAIN.get(byte));
            [returned, frontier.ascii].map(|path| path.0 >> Path::COST)
        });
        assert_eq!([costs[2], costs[5], costs[8]], [[48, 36], [72, 72], [96, 96]]);
        assert_eq!([costs[9][1], costs[10][1]], [108, 108]);

        let (body, mut steps) = (Body { bytes, start: 0, ecis: &[], alphabet: &PLAIN }, Vec::new());
        assert_eq!(Search::default().run(&body, 0..11, None, &mut steps), 9);
        let [Step::Run(Scheme::C40, c40), Step::Run(Scheme::Ascii, _)] = &steps[..] else {
            panic!("{steps:?}");
        };
        assert_eq!(*c40, 0..9);
    }
}

//! Finds the mixture of encodation schemes that takes the fewest codewords.
//!
//! Every scheme is entered from ASCII and returns to it, and in between each value costs the same.
//! So one pass needs only the cheapest way to be in ASCII and, for each other scheme, the cheapest
//! open run for each position in its group of values.

use alloc::vec::Vec;
use core::array;
use core::hint::select_unpredictable;
use core::ops::{Add, Range};

use super::Scheme;
use super::characters::{Character, LONG_FIELD, ascii_length};
use super::header::Body;
use super::plan::{Space, Step};

/// Costs are in twelfths of a codeword, so that each scheme's values cost a whole number.
const CODEWORD: i64 = 12;

/// The most characters that the end-of-data rules leave to ASCII: two pairs of digits.
const LONGEST_TAIL: usize = 4;

/// A way through the data so far, packed so that the least is the cheapest.
///
/// From the top: the cost, the scheme of the last run, the complement of that run's start (of two
/// equal Base 256 fields the shorter is better), and the start of the ASCII run before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Path(i64);

impl Path {
    const NONE: Self = Self(i64::MAX / 2);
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
        Self(self.0 >> 32 << 32 | position as i64)
    }

    /// This path in ASCII, with a latch at `position`.
    fn latched(self, position: usize) -> Self {
        Self(self.0 + ((Self::POSITION - position) << 12) as i64) + CODEWORD
    }

    fn in_scheme(self, scheme: Scheme) -> Self {
        Self(self.0 + ((scheme as i64 - Scheme::Ascii as i64) << 24))
    }

    fn codewords(self) -> usize {
        ((self.0 >> 32) / CODEWORD) as usize
    }

    fn scheme(self) -> Scheme {
        Self::SCHEMES[usize::from((self.0 >> 24) as u8)]
    }

    fn run_start(self) -> usize {
        !(self.0 >> 12) as usize & Self::POSITION
    }

    fn ascii_start(self) -> usize {
        self.0 as usize & Self::POSITION
    }
}

impl Add<i64> for Path {
    type Output = Self;

    fn add(self, cost: i64) -> Self {
        Self(self.0 + (cost << 32))
    }
}

/// The open runs of a scheme that packs `GROUP` values, each costing `COST`, into whole codewords.
struct Lane<const GROUP: usize, const COST: i64> {
    scheme: Scheme,
    /// The best run for each number of values in its unfinished group.
    runs: [Path; GROUP],
}

impl<const GROUP: usize, const COST: i64> Lane<GROUP, COST> {
    fn new(scheme: Scheme) -> Self {
        Self { scheme, runs: [Path::NONE; GROUP] }
    }

    /// Adds a character to the open runs, and to a new one after `latched`.
    #[inline(always)]
    fn advance(&mut self, latched: Path, character: &Character) {
        let count = character.count(self.scheme);
        self.runs[0] = self.runs[0].min(latched);
        let runs = self.runs.map(|run| run + COST * i64::from(count));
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
        (self.runs[(GROUP - extra) % GROUP] + COST * extra as i64).in_scheme(self.scheme)
    }
}

/// The best paths up to one position.
struct Frontier {
    position: usize,
    ascii: Path,
    /// The best path in ASCII before the last character, if that was a digit.
    before_digit: Path,
    c40: Lane<3, 8>,
    text: Lane<3, 8>,
    x12: Lane<3, 8>,
    edifact: Lane<4, 9>,
    base_256: Lane<1, CODEWORD>,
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

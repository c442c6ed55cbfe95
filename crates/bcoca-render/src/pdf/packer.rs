//! Compresses a content stream without ever spelling it out.
//!
//! Nearly all of a page is rectangles, `x y width height re`, whose numbers recur because a symbol's
//! modules lie on a grid. So each piece of text is remembered under the numbers that made it. When
//! they come again, the piece is neither formatted nor searched for: it is written as a match.
//!
//! ```text
//! 1 421 2938 418 re     new: all literals
//! 3361 421 838 418 re   literals for the x, a match for the y, literals for the size
//! 5041 421 838 418 re   literals for the x, then one match for the rest
//! 3361 841 838 418 re   a match for the x, literals for the y, a match for the size
//! ```
//!
//! A *literal* is a byte that is written as itself, and a *match* repeats earlier bytes (RFC 1951).

use std::sync::LazyLock;

use crate::deflate::{Block, Checksum, Code, Codes, MATCH_LENGTHS, Sums, WINDOW};
use crate::vector::WholeRect;

/// The bits of each symbol: few for digits and for the usual lengths of pieces, more for other text.
///
/// Symbols 257 to 264 are the match lengths 3 to 10, so 258 to 260 are numbers of three to five
/// digits with their blank. Symbols 265 to 268 are two lengths each from 11 on, and 269 and 270 four
/// each from 19 on: those are sizes, without a y or with one.
///
/// To give one symbol a bit less, give others more, so that the shares still add up to 1. Any new
/// number of bits needs a code in the last table too. [`Codes::new`] checks the sums.
static CODES: Codes = {
    let (mut symbols, mut symbol) = ([0; 286], 0);
    while symbol < symbols.len() {
        symbols[symbol] = match symbol {
            259 => 3,
            0x20 | 258 | 260 | 265 => 4,
            0x30..=0x39 | 264 | 266..=269 => 5,
            257 | 261..=263 | 270 => 8,
            0x0A | 0x21..=0x7E => match symbol as u8 {
                b'\n' | b'.' | b'-' | b'q' | b'Q' | b'c' | b'm' | b'k' | b'f' | b'r' | b'e' => 8,
                _ => 10,
            },
            _ => 13,
        };
        symbol += 1;
    }
    // Most matches are from 17 to 2,048 bytes back, which are the distance symbols 8 to 21.
    let (mut distances, mut symbol) = ([7; 30], 8);
    while symbol <= 21 {
        (distances[symbol], symbol) = (4, symbol + 1);
    }
    // The header lists the bits of all those symbols, in a code of its own. This gives that code's
    // bits for each number from 0 to 18: one for the commonest, 13, and two for 10.
    Codes::new(symbols, distances, [0, 0, 0, 5, 4, 4, 0, 5, 4, 0, 2, 0, 0, 1, 0, 0, 0, 0, 0])
};

/// Every page's stream begins with the same header, which takes long to write.
static HEADER: LazyLock<Block> = LazyLock::new(|| Block::new(&CODES));

/// A rectangle whose numbers fit in a [`Key`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rectangle([u32; 4]);

impl Rectangle {
    pub(super) fn can_hold(all: &[WholeRect]) -> bool {
        // A number that is negative or too large leaves a high bit here.
        let numbers = all.iter().flat_map(WholeRect::numbers);
        numbers.fold(0, |bits, number| bits | number | (number + 1)) >> Key::BITS == 0
    }

    /// For one that it [can hold](Self::can_hold).
    #[inline]
    pub(super) fn new(rect: &WholeRect) -> Self {
        Self(rect.numbers().map(|number| number as u32))
    }

    pub(super) fn numbers(self) -> [u32; 4] {
        self.0
    }
}

/// The one, two or three numbers that a piece of text spells, in one word. Each has 21 bits and is
/// stored as one more than itself, so that an empty field differs from a 0:
///
/// ```text
/// bits 62-42  41-21      20-0
///      0      0          x + 1        " x" or " y"
///      0      width + 1  height + 1   " width height re"
///      y + 1  width + 1  height + 1   " y width height re"
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Key(u64);

impl Key {
    const BITS: u32 = 21;

    #[inline]
    fn of<const N: usize>(numbers: [u32; N]) -> Self {
        Self(numbers.into_iter().fold(0, |key, number| key << Self::BITS | u64::from(number + 1)))
    }

    /// Fibonacci hashing: the top bits of a product with 2^64 over the golden ratio.
    #[inline]
    fn slot(self) -> usize {
        (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - HASH_BITS)) as usize
    }
}

/// A piece of text, and where it was last written.
#[derive(Clone, Copy, Default)]
struct Piece {
    key: Key,
    start: u32,
    sums: Sums,
}

/// A piece takes the place of any other whose key has the same hash, of this many bits.
const HASH_BITS: u32 = 10;

pub(super) struct Packer {
    block: Block,
    /// That of the text so far. The limits on a scene keep it far under 4 GiB.
    length: u32,
    checksum: Checksum,
    pieces: Box<[Piece; 1 << HASH_BITS]>,
}

impl Packer {
    /// One for about so many rectangles.
    pub(super) fn new(rectangles: usize) -> Self {
        /// A little more than the usual share of a rectangle in the output.
        const BYTES_EACH: usize = 7;
        let mut block = HEADER.clone();
        block.output().reserve(BYTES_EACH * rectangles);
        Self {
            block,
            length: 0,
            checksum: Checksum::EMPTY,
            pieces: Box::new([Piece::default(); _]),
        }
    }

    pub(super) fn text(&mut self, text: &[u8]) {
        /// So many literals have at most 52 bits.
        const AT_ONCE: usize = 4;
        for bytes in text.chunks(AT_ONCE) {
            let sums = self.put(Literals::of(bytes));
            self.checksum.add(sums);
        }
    }

    pub(super) fn rectangles(&mut self, rectangles: &[Rectangle]) {
        for &Rectangle([x, y, width, height]) in rectangles {
            let first = self.piece(Key::of([x]), |it| it.put(Literals::number(x)));
            let rest = self.piece(Key::of([y, width, height]), |it| {
                let top = it.piece(Key::of([y]), |it| it.put(Literals::number(y)));
                top.then(it.piece(Key::of([width, height]), |it| {
                    let size =
                        it.put(Literals::number(width)).then(it.put(Literals::number(height)));
                    size.then(it.put(Literals::of(b" re")))
                }))
            });
            self.checksum.add(first.then(rest));
        }
    }

    /// The zlib stream.
    pub(super) fn finish(self) -> Vec<u8> {
        self.block.finish(self.checksum)
    }

    /// Repeats the text of a key if that is within reach, and otherwise has it written.
    #[inline(always)]
    fn piece(&mut self, key: Key, write: impl FnOnce(&mut Self) -> Sums) -> Sums {
        let (slot, start) = (key.slot(), self.length);
        let last = self.pieces[slot];
        let (length, distance) = (last.sums.length as usize, (start - last.start) as usize);
        if last.key == key && distance <= WINDOW && length >= *MATCH_LENGTHS.start() {
            self.block.put(CODES.repeat(length, distance));
            self.length += last.sums.length;
            self.pieces[slot].start = start;
            last.sums
        } else {
            let sums = write(self);
            self.pieces[slot] = Piece { key, start, sums };
            sums
        }
    }

    #[inline(always)]
    fn put(&mut self, literals: Literals) -> Sums {
        self.block.put(literals.code);
        self.length += literals.sums.length;
        literals.sums
    }
}

/// So few bytes that their code can be written at once.
#[derive(Clone, Copy)]
struct Literals {
    code: Code,
    sums: Sums,
}

impl Literals {
    #[inline(always)]
    fn of(bytes: &[u8]) -> Self {
        let none = Self { code: Code::EMPTY, sums: Sums::default() };
        bytes.iter().rfold(none, |later, &byte| later.after(byte))
    }

    /// A blank, and at most seven digits of five bits each.
    #[inline(always)]
    fn number(mut number: u32) -> Self {
        let mut literals = Self::of(b"");
        loop {
            (literals, number) = (literals.after(b'0' + (number % 10) as u8), number / 10);
            if number == 0 {
                return literals.after(b' ');
            }
        }
    }

    #[inline(always)]
    fn after(self, byte: u8) -> Self {
        Self {
            code: CODES.literal(byte).then(self.code),
            sums: Sums::of_byte(byte).then(self.sums),
        }
    }
}

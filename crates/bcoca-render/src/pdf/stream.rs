//! A page's content stream, compressed as it is written.
//!
//! Nearly all of it is rectangles, `x y width height re`, whose numbers recur because a symbol's
//! modules lie on a grid. So each piece of text is remembered under the numbers that made it. When
//! they come again, the piece is neither formatted nor searched for: it is written as a match.
//!
//! ```text
//! 1 1 2938 418 re      new: all literals
//! 3361 1 838 418 re    only the y is known
//! 5041 1 838 418 re    literals for the x, then one match for the rest
//! 3361 421 838 418 re  a match for the x, literals for the y, a match for the size
//! ```

use std::ops::Range;

use bcoca_core::Rect;

use crate::deflate::{Block, Codes, MATCH_LENGTHS, WINDOW};

/// The fastest of zlib's levels.
const GENERAL_COMPRESSION: u8 = 1;

/// A page with more text and curves than this is not worth compressing as it is written.
const MOST_OTHER_BYTES: usize = 1 << 16;

/// Short codes for digits and for the lengths of numbers and sizes, longer ones for other text.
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
    Codes::new(symbols, distances, [0, 0, 0, 5, 4, 4, 0, 5, 4, 0, 2, 0, 0, 1, 0, 0, 0, 0, 0])
};

/// The one, two or three numbers that a piece of text spells, in one word. Each has 21 bits and is
/// stored as one more than itself, so that an empty field differs from a 0:
///
/// ```text
/// bits 62-42  41-21      20-0
///      0      0          x + 1        "x " or "y "
///      0      width + 1  height + 1   "width height re"
///      y + 1  width + 1  height + 1   "y width height re"
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key(u64);

impl Key {
    const BITS: u32 = 21;
    const NUMBERS: Range<i64> = 0..(1 << Self::BITS) - 1;

    #[inline]
    fn of<const N: usize>(numbers: [i64; N]) -> Self {
        Self(numbers.into_iter().fold(0, |key, number| key << Self::BITS | (number + 1) as u64))
    }

    /// Fibonacci hashing: the top bits of a product with 2^64 over the golden ratio.
    #[inline]
    fn slot(self) -> usize {
        (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - HASH_BITS)) as usize
    }
}

/// Where a piece was last written.
#[derive(Clone, Copy)]
struct Piece {
    key: Key,
    start: u32,
    length: u32,
}

/// A piece takes the place of any other whose key has the same hash, of this many bits.
const HASH_BITS: u32 = 10;

pub(super) struct Stream {
    text: Vec<u8>,
    /// How much of the text is not rectangles.
    other_bytes: usize,
    /// `None` once it is plain that a general compressor will take the text.
    block: Option<Block>,
    pieces: Vec<Piece>,
}

impl Stream {
    pub(super) fn new() -> Self {
        Self {
            text: Vec::with_capacity(1 << 14),
            other_bytes: 0,
            block: Some(Block::new(&CODES)),
            pieces: vec![Piece { key: Key(0), start: 0, length: 0 }; 1 << HASH_BITS],
        }
    }

    /// Adds operators of any kind.
    pub(super) fn operators(&mut self, text: &[u8]) {
        self.other_bytes += text.len();
        self.block.take_if(|_| self.other_bytes > MOST_OTHER_BYTES);
        self.literals(text);
        self.literals(b"\n");
    }

    /// Adds a rectangle in whole numbers to the current path.
    #[inline]
    pub(super) fn rectangle(&mut self, rect: &Rect) {
        let [x, y, width, height] = [rect.x, rect.y, rect.width, rect.height].map(|it| it as i64);
        if ![x, y, width, height].iter().all(|number| Key::NUMBERS.contains(number)) {
            [x, y, width, height].into_iter().for_each(|number| self.number(number));
            return self.literals(b"re\n");
        }
        self.piece(Key::of([x]), |stream| stream.number(x));
        self.piece(Key::of([y, width, height]), |stream| {
            stream.piece(Key::of([y]), |stream| stream.number(y));
            stream.piece(Key::of([width, height]), |stream| {
                stream.number(width);
                stream.number(height);
                stream.literals(b"re\n");
            });
        });
    }

    /// The zlib stream. Where much of it is text or curves, a general compressor does better.
    pub(super) fn finish(self) -> Vec<u8> {
        match self.block.filter(|_| self.other_bytes <= self.text.len() / 4) {
            Some(block) => block.finish(simd_adler32::adler32(&&self.text[..])),
            None => miniz_oxide::deflate::compress_to_vec_zlib(&self.text, GENERAL_COMPRESSION),
        }
    }

    /// Repeats the text of a key if that is within reach, and otherwise has it written.
    #[inline]
    fn piece(&mut self, key: Key, write: impl FnOnce(&mut Self)) {
        let (slot, start) = (key.slot(), self.text.len());
        let last = self.pieces[slot];
        let (from, length) = (last.start as usize, last.length as usize);
        if last.key == key && start - from <= WINDOW && length >= *MATCH_LENGTHS.start() {
            self.text.extend_from_within(from..from + length);
            if let Some(block) = &mut self.block {
                block.repeat(length, start - from);
            }
        } else {
            write(self);
        }
        // The limits on a scene keep its text far under 4 GiB.
        let length = (self.text.len() - start) as u32;
        self.pieces[slot] = Piece { key, start: start as u32, length };
    }

    fn number(&mut self, number: i64) {
        self.literals(itoa::Buffer::new().format(number).as_bytes());
        self.literals(b" ");
    }

    #[inline]
    fn literals(&mut self, text: &[u8]) {
        self.text.extend_from_slice(text);
        if let Some(block) = &mut self.block {
            text.iter().for_each(|&byte| block.literal(byte));
        }
    }
}

#[cfg(test)]
mod tests {
    use bcoca_core::Rect;

    use super::Stream;

    #[test]
    fn an_outside_decompressor_reads_the_rectangles_back() {
        let mut rng = fastrand::Rng::with_seed(19);
        // From numbers that always recur to those that come back only from beyond the window.
        for (count, values) in
            [(1, 1), (50, 3), (400, 40), (9000, 400), (9000, 300_000), (9, 1 << 40)]
        {
            let (mut stream, mut expected) = (Stream::new(), String::from("q\n"));
            stream.operators(b"q");
            for _ in 0..count {
                let [x, y, width, height] = [(); 4].map(|()| (7 * rng.i64(-1..values)) as f64);
                stream.rectangle(&Rect::new(x, y, width, height));
                expected += &format!("{x} {y} {width} {height} re\n");
            }
            let text = miniz_oxide::inflate::decompress_to_vec_zlib(&stream.finish()).unwrap();
            assert_eq!(String::from_utf8(text).unwrap(), expected);
        }
    }
}

//! The bits of a zlib stream (RFC 1950, RFC 1951) that is one block, whose Huffman code is chosen
//! beforehand and listed in its header.
//!
//! A general compressor spends its time on finding what repeats and on counting symbols. Our PNG
//! rows and PDF paths know both beforehand, so they choose their own matches and write them here.

mod checksum;

use std::ops::RangeInclusive;

pub(crate) use self::checksum::{Checksum, Sums};

const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];

/// Symbols below this are literal bytes, and those above it the lengths of matches.
pub(crate) const END_OF_BLOCK: usize = 256;
pub(crate) const LONGEST_MATCH: usize = 285;
pub(crate) const MATCH_LENGTHS: RangeInclusive<usize> = 3..=258;
/// How far back a match may reach.
pub(crate) const WINDOW: usize = 32_768;

/// The order in which a block's header writes the lengths of its own code (RFC 1951, 3.2.7).
const HEADER_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// Bits to write, the lowest first.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Code {
    value: u64,
    bits: u8,
}

impl Code {
    pub(crate) const EMPTY: Self = Self::number(0, 0);

    const fn number(value: usize, bits: u8) -> Self {
        Self { value: value as u64, bits }
    }

    /// Together they must fit in a `u64`.
    #[inline(always)]
    pub(crate) const fn then(self, next: Self) -> Self {
        Self { value: self.value | next.value << self.bits, bits: self.bits + next.bits }
    }
}

/// The Huffman codes of a block.
#[derive(Debug)]
pub(crate) struct Codes {
    symbols: [Code; 286],
    /// The symbol and the extra bits of each length of a match.
    lengths: [Code; *MATCH_LENGTHS.end() + 1],
    distances: [Code; 30],
    /// For the bits of the symbols and the distances.
    header: [Code; 19],
}

impl Codes {
    /// From the bits of each symbol, 0 for one that is not used. The shares of a code's symbols,
    /// 2 to the minus its bits, must add up to 1, or this does not compile.
    pub(crate) const fn new(symbols: [u8; 286], distances: [u8; 30], header: [u8; 19]) -> Self {
        let symbols = canonical(symbols);
        let (mut lengths, mut length) = ([symbols[LONGEST_MATCH]; _], *MATCH_LENGTHS.start());
        while length < *MATCH_LENGTHS.end() {
            let codes = symbols.split_at(END_OF_BLOCK + 1).1;
            lengths[length] = split(length - *MATCH_LENGTHS.start(), 3, codes);
            length += 1;
        }
        Self { symbols, lengths, distances: canonical(distances), header: canonical(header) }
    }

    #[inline(always)]
    pub(crate) const fn literal(&self, byte: u8) -> Code {
        self.symbols[byte as usize]
    }

    /// Repeats `length` bytes from `distance` before.
    #[inline(always)]
    pub(crate) fn repeat(&self, length: usize, distance: usize) -> Code {
        self.lengths[length].then(split(distance - 1, 2, &self.distances))
    }
}

/// The code of a match's length or distance (RFC 1951, 3.2.5): a symbol for the leading bits of
/// `offset`, and then its other bits as they are.
///
/// Lengths count from 3 and keep three leading bits, so four symbols have each number of extra
/// bits. Distances count from 1 and keep two, so two symbols do. Length 14 is 11, or binary 101 1:
/// one extra bit, and symbol 257 + 4 * 1 + 0b101 = 266.
#[inline(always)]
const fn split(offset: usize, kept: u32, codes: &[Code]) -> Code {
    let symbols = 1 << (kept - 1);
    let extra = (offset | symbols).ilog2() + 1 - kept;
    let symbol = codes[symbols * extra as usize + (offset >> extra)];
    symbol.then(Code::number(offset % (1 << extra), extra as u8))
}

/// The Huffman code that has these lengths (RFC 1951, 3.2.2).
const fn canonical<const N: usize>(lengths: [u8; N]) -> [Code; N] {
    let (mut codes, mut next, mut bits) = ([Code::EMPTY; N], 0_u32, 1);
    while bits <= 15 {
        let mut symbol = 0;
        while symbol < N {
            if lengths[symbol] == bits {
                codes[symbol] = Code::number((next.reverse_bits() >> (32 - bits)) as usize, bits);
                next += 1;
            }
            symbol += 1;
        }
        (next, bits) = (next << 1, bits + 1);
    }
    assert!(next == 1 << 16, "the code is not complete");
    codes
}

/// A stream that is being written.
#[derive(Clone)]
pub(crate) struct Block {
    codes: &'static Codes,
    output: Vec<u8>,
    /// The bits of the unfinished byte.
    pending: Code,
}

impl Block {
    pub(crate) fn new(codes: &'static Codes) -> Self {
        let mut block = Self { codes, output: ZLIB_HEADER.to_vec(), pending: Code::EMPTY };
        let used = codes.distances.iter().rposition(|code| code.bits > 0).unwrap_or(0);
        block.put(Code::number(0b101, 3)); // The last block, with a code of its own.
        block.put(Code::number(codes.symbols.len() - 257, 5));
        block.put(Code::number(used, 5));
        block.put(Code::number(codes.header.len() - 4, 4));
        for index in HEADER_ORDER {
            block.put(Code::number(codes.header[index].bits.into(), 3));
        }
        for code in codes.symbols.iter().chain(&codes.distances[..=used]) {
            block.put(codes.header[usize::from(code.bits)]);
        }
        block
    }

    #[inline]
    pub(crate) fn literal(&mut self, byte: u8) {
        self.put(self.codes.literal(byte));
    }

    #[inline]
    pub(crate) fn repeat(&mut self, length: usize, distance: usize) {
        self.put(self.codes.repeat(length, distance));
    }

    /// `code` has at most 56 bits, which leaves room for those that are pending.
    ///
    /// This stores eight bytes, and keeps as many as are complete. That takes no branch, and a
    /// branch on the length of a code would often be mispredicted.
    #[inline(always)]
    pub(crate) fn put(&mut self, code: Code) {
        let Code { value, bits } = self.pending.then(code);
        let length = self.output.len() + usize::from(bits / 8);
        self.output.extend_from_slice(&value.to_le_bytes());
        self.output.truncate(length);
        self.pending = Code { value: value >> (bits / 8 * 8), bits: bits % 8 };
    }

    /// The bytes that are complete, for the caller to take or to copy.
    pub(crate) fn output(&mut self) -> &mut Vec<u8> {
        &mut self.output
    }

    /// `checksum` is that of the bytes before compression.
    pub(crate) fn finish(mut self, checksum: Checksum) -> Vec<u8> {
        self.put(self.codes.symbols[END_OF_BLOCK]);
        self.put(Code::number(0, 7));
        self.output.extend(checksum.finish().to_be_bytes());
        self.output
    }
}

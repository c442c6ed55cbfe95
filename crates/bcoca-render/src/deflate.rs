//! The bits of a zlib stream (RFC 1950, RFC 1951) that is one block with a fixed Huffman code.
//!
//! A general compressor spends its time on finding what repeats and on counting symbols. Our PNG
//! rows and PDF paths know both beforehand, so they choose their own matches and write them here.

use std::ops::RangeInclusive;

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
struct Code {
    value: u32,
    bits: u8,
}

impl Code {
    const fn number(value: usize, bits: u8) -> Self {
        Self { value: value as u32, bits }
    }

    fn then(self, next: Self) -> Self {
        Self { value: self.value | next.value << self.bits, bits: self.bits + next.bits }
    }
}

/// The Huffman codes of a block.
#[derive(Debug)]
pub(crate) struct Codes {
    symbols: [Code; 286],
    distances: [Code; 30],
    /// For the lengths of the other two.
    header: [Code; 19],
}

impl Codes {
    /// From the bits of each symbol, 0 for one that is not used. The shares of a code's symbols,
    /// 2 to the minus its bits, must add up to 1, or this does not compile.
    pub(crate) const fn new(symbols: [u8; 286], distances: [u8; 30], header: [u8; 19]) -> Self {
        Self {
            symbols: canonical(symbols),
            distances: canonical(distances),
            header: canonical(header),
        }
    }
}

/// The Huffman code that has these lengths (RFC 1951, 3.2.2).
const fn canonical<const N: usize>(lengths: [u8; N]) -> [Code; N] {
    let (mut codes, mut next, mut bits) = ([Code::number(0, 0); N], 0_u32, 1);
    while bits <= 15 {
        let mut symbol = 0;
        while symbol < N {
            if lengths[symbol] == bits {
                codes[symbol] = Code { value: next.reverse_bits() >> (32 - bits), bits };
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
pub(crate) struct Block {
    codes: &'static Codes,
    output: Vec<u8>,
    /// Fewer than 32 bits that are not yet in `output`, and their number.
    pending: (u64, u8),
}

impl Block {
    pub(crate) fn new(codes: &'static Codes) -> Self {
        let mut block = Self { codes, output: ZLIB_HEADER.to_vec(), pending: (0, 0) };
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
        self.put(self.codes.symbols[usize::from(byte)]);
    }

    /// Repeats `length` bytes from `distance` before (RFC 1951, 3.2.5).
    ///
    /// Each is written as a symbol for its leading bits, then its other bits as they are. Lengths
    /// count from 3 and keep three leading bits, so four symbols have each number of extra bits.
    /// Distances count from 1 and keep two, so two symbols do. Length 14 is 11, or binary 101 1:
    /// one extra bit, and symbol 257 + 4 * 1 + 0b101 = 266.
    #[inline(always)]
    pub(crate) fn repeat(&mut self, length: usize, distance: usize) {
        let split = |offset: usize, kept: u32, codes: &[Code]| {
            let symbols = 1 << (kept - 1);
            let extra = (offset | symbols).ilog2() + 1 - kept;
            let symbol = codes[symbols * extra as usize + (offset >> extra)];
            symbol.then(Code::number(offset % (1 << extra), extra as u8))
        };
        let Codes { symbols, distances, .. } = self.codes;
        self.put(match length {
            258 => symbols[LONGEST_MATCH],
            _ => split(length - MATCH_LENGTHS.start(), 3, &symbols[END_OF_BLOCK + 1..]),
        });
        self.put(split(distance - 1, 2, distances));
    }

    /// The bytes that are complete, for the caller to take or to copy.
    pub(crate) fn output(&mut self) -> &mut Vec<u8> {
        while let (value, bits @ 8..) = self.pending {
            self.output.push(value as u8);
            self.pending = (value >> 8, bits - 8);
        }
        &mut self.output
    }

    /// `checksum` is the Adler-32 of the bytes before compression.
    pub(crate) fn finish(mut self, checksum: u32) -> Vec<u8> {
        self.put(self.codes.symbols[END_OF_BLOCK]);
        self.put(Code::number(0, 7));
        self.output().extend(checksum.to_be_bytes());
        self.output
    }

    #[inline]
    fn put(&mut self, code: Code) {
        let (value, bits) = self.pending;
        let (value, bits) = (value | u64::from(code.value) << bits, bits + code.bits);
        self.pending = if bits < 32 {
            (value, bits)
        } else {
            self.output.extend_from_slice(&(value as u32).to_le_bytes());
            (value >> 32, bits - 32)
        };
    }
}

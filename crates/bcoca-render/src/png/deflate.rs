//! A zlib stream (RFC 1950, RFC 1951) for rows that are nearly all zeros.
//!
//! It is one block, with a Huffman code chosen for such rows. The only match is with the pel before.

use std::ops::RangeInclusive;

const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
const ADLER_MODULUS: u64 = 65_521;

const END_OF_BLOCK: usize = 256;
const LONGEST_MATCH: usize = 285;
const MATCH_LENGTHS: RangeInclusive<usize> = 3..=258;

/// The bits of each literal and length symbol. They add up to a complete code.
const SYMBOL_BITS: [u8; 286] = {
    let (mut bits, mut symbol) = ([0; 286], 0);
    while symbol < bits.len() {
        bits[symbol] = match symbol {
            LONGEST_MATCH => 1,
            0 | 2 => 4,
            1 | 255 => 7,
            END_OF_BLOCK.. => 8,
            _ => 10,
        };
        symbol += 1;
    }
    bits
};
/// The bits of the distances 1, 2 and 3.
const DISTANCE_BITS: [u8; 3] = [1, 0, 1];
/// The bits with which the block's header writes each of the numbers above.
const HEADER_BITS: [u8; 19] = [3, 3, 0, 0, 3, 0, 0, 4, 4, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0];
/// The order in which it writes those (RFC 1951, 3.2.7).
const HEADER_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

const SYMBOLS: [Code; 286] = canonical(SYMBOL_BITS);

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

    /// A match's length symbol and its extra bits (RFC 1951, 3.2.5).
    fn length(length: usize) -> Self {
        if length == *MATCH_LENGTHS.end() {
            return SYMBOLS[LONGEST_MATCH];
        }
        let offset = length - MATCH_LENGTHS.start();
        let extra = (offset | 4).ilog2() as usize - 2;
        let symbol = SYMBOLS[END_OF_BLOCK + 1 + 4 * extra + (offset >> extra)];
        symbol.then(Self::number(offset % (1 << extra), extra as u8))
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
    codes
}

pub(super) struct Deflate {
    output: Vec<u8>,
    /// Less than a byte.
    pending: Code,
    /// The bytes of a pel: 1 or 3.
    distance: usize,
    /// The two sums of Adler-32.
    sums: (u64, u64),
}

impl Deflate {
    pub(super) fn new(distance: usize) -> Self {
        let (output, pending) = (ZLIB_HEADER.to_vec(), Code::number(0, 0));
        let mut deflate = Self { output, pending, distance, sums: (1, 0) };
        deflate.put(Code::number(0b101, 3)); // The last block, with a code of its own.
        deflate.put(Code::number(SYMBOL_BITS.len() - 257, 5));
        deflate.put(Code::number(DISTANCE_BITS.len() - 1, 5));
        deflate.put(Code::number(HEADER_BITS.len() - 4, 4));
        for index in HEADER_ORDER {
            deflate.put(Code::number(HEADER_BITS[index].into(), 3));
        }
        for &bits in SYMBOL_BITS.iter().chain(&DISTANCE_BITS) {
            deflate.put(const { canonical(HEADER_BITS) }[usize::from(bits)]);
        }
        deflate
    }

    /// The bytes that are complete, for the caller to take.
    pub(super) fn output(&mut self) -> &mut Vec<u8> {
        &mut self.output
    }

    pub(super) fn bytes(&mut self, bytes: &[u8]) {
        let mut index = 0;
        while let Some(&byte) = bytes.get(index) {
            let earlier = index.checked_sub(self.distance).map_or(&[][..], |from| &bytes[from..]);
            let alike = common_length(earlier, &bytes[index..]);
            if alike < *MATCH_LENGTHS.start() {
                self.put(SYMBOLS[usize::from(byte)]);
                index += 1;
            } else {
                index += self.put_matches(alike);
            }
        }
        let mut adler = simd_adler32::Adler32::from_checksum(self.checksum());
        adler.write(bytes);
        self.sums = ((adler.finish() & 0xFFFF).into(), (adler.finish() >> 16).into());
    }

    pub(super) fn zeros(&mut self, count: usize) {
        self.put_zeros(count);
        self.sums.1 += self.sums.0 * count as u64;
    }

    /// Adds `count` rows, each of the byte `first` and then `zeros` zeros.
    pub(super) fn repeat(&mut self, count: usize, first: u8, zeros: usize) {
        let put_rows = |deflate: &mut Self, rows| {
            for _ in 0..rows {
                deflate.put(SYMBOLS[usize::from(first)]);
                deflate.put_zeros(zeros);
            }
        };
        // Eight rows fill whole bytes, so after the first eight the bytes recur.
        let octets = count / 8;
        put_rows(self, count % 8 + 8 * octets.min(1));
        if octets > 1 {
            let start = self.output.len();
            put_rows(self, 8);
            let octet = start..self.output.len();
            (2..octets).for_each(|_| self.output.extend_from_within(octet.clone()));
        }
        let (count, first, (low, high)) = (count as u64, u64::from(first), self.sums);
        let lows = count * low + first * count * (count + 1) / 2;
        let high = high + lows % ADLER_MODULUS * (zeros as u64 + 1);
        self.sums = ((low + count * first) % ADLER_MODULUS, high % ADLER_MODULUS);
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.put(SYMBOLS[END_OF_BLOCK]);
        self.put(Code::number(0, 7));
        self.output.extend(self.checksum().to_be_bytes());
        self.output
    }

    fn checksum(&self) -> u32 {
        ((self.sums.1 % ADLER_MODULUS) << 16 | self.sums.0) as u32
    }

    fn put_zeros(&mut self, count: usize) {
        let lead = count.min(self.distance);
        (0..lead).for_each(|_| self.put(SYMBOLS[0]));
        (lead + self.put_matches(count - lead)..count).for_each(|_| self.put(SYMBOLS[0]));
    }

    /// Repeats the pel before, and returns for how many bytes: up to two fewer than `length`.
    fn put_matches(&mut self, length: usize) -> usize {
        let (distance, mut rest) = (const { canonical(DISTANCE_BITS) }[self.distance - 1], length);
        while rest >= *MATCH_LENGTHS.start() {
            let step = rest.min(*MATCH_LENGTHS.end());
            self.put(Code::length(step).then(distance));
            rest -= step;
        }
        length - rest
    }

    #[inline]
    fn put(&mut self, code: Code) {
        let Code { mut value, mut bits } = self.pending.then(code);
        while bits >= 8 {
            self.output.push(value as u8);
            (value, bits) = (value >> 8, bits - 8);
        }
        self.pending = Code { value, bits };
    }
}

/// How many bytes at the start of two slices are the same.
#[inline]
fn common_length(a: &[u8], b: &[u8]) -> usize {
    let words = a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0);
    let whole = 8 * words.take_while(|(a, b)| a == b).count();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

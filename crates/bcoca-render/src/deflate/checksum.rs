//! The Adler-32 checksum (RFC 1950) of a text, from sums over its pieces.
//!
//! Adler-32 is two sums: the low one of the bytes, and the high one of the low one after each byte.
//! When a piece of `n` bytes follows a text, each of those `n` steps adds the text's low sum once
//! more. So a piece that recurs is added with one product, and its bytes are not needed again.

const MODULUS: u64 = 65_521;

/// The sums of a piece of a few dozen bytes, as if it were the whole text.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sums {
    pub(crate) length: u32,
    low: u32,
    high: u32,
}

impl Sums {
    #[inline(always)]
    pub(crate) fn of_byte(byte: u8) -> Self {
        Self { length: 1, low: byte.into(), high: byte.into() }
    }

    #[inline(always)]
    pub(crate) fn then(self, next: Self) -> Self {
        Self {
            length: self.length + next.length,
            low: self.low + next.low,
            high: self.high + next.high + next.length * self.low,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Checksum {
    low: u64,
    high: u64,
}

impl Checksum {
    pub(crate) const EMPTY: Self = Self { low: 1, high: 0 };

    #[inline(always)]
    pub(crate) fn add(&mut self, piece: Sums) {
        self.high += u64::from(piece.high) + u64::from(piece.length) * self.low;
        self.low += u64::from(piece.low);
        // The remainders may be taken at any time before a sum overflows.
        if self.high >= 1 << 48 {
            (self.low, self.high) = (self.low % MODULUS, self.high % MODULUS);
        }
    }

    pub(crate) fn add_bytes(&mut self, bytes: &[u8]) {
        let mut adler = simd_adler32::Adler32::from_checksum(self.finish());
        adler.write(bytes);
        (self.low, self.high) = ((adler.finish() & 0xFFFF).into(), (adler.finish() >> 16).into());
    }

    pub(crate) fn add_zeros(&mut self, count: usize) {
        self.high += self.low * count as u64;
    }

    /// Adds `count` rows, each of the byte `first` and then `zeros` zeros.
    pub(crate) fn add_rows(&mut self, count: usize, first: u8, zeros: usize) {
        // Through row i, from 1, the low sum is low + i * first. Each byte adds it to the high one.
        let (count, first, Self { low, high }) = (count as u64, u64::from(first), *self);
        let lows = count * low + first * count * (count + 1) / 2;
        let high = high + lows % MODULUS * (zeros as u64 + 1);
        (self.low, self.high) = ((low + count * first) % MODULUS, high % MODULUS);
    }

    pub(super) fn finish(self) -> u32 {
        ((self.high % MODULUS) << 16 | (self.low % MODULUS)) as u32
    }
}

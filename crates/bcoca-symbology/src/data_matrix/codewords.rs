//! Turns a plan into data codewords (5.2.3 to 5.2.9).

use alloc::vec::Vec;

use super::Scheme;
use super::characters::{
    Alphabet, LONG_FIELD, SHIFT_1, codeword, digit_pair, eci_codewords, leading_pairs,
};
use super::header::Body;
use super::plan::Step;

const EDIFACT_UNLATCH: u8 = 0b01_1111;

/// Appends the codewords of `steps`, and pads `out` to the symbol's `capacity`.
pub(super) fn write(body: &Body<'_>, steps: &[Step], capacity: usize, out: &mut Vec<u8>) {
    let length = out.len();
    out.resize(capacity, 0);
    let mut writer = Writer { codewords: out, length, alphabet: body.alphabet };
    for (index, step) in steps.iter().enumerate() {
        match step {
            Step::Run(scheme, range) => {
                writer.run(*scheme, &body.bytes[range.clone()], index + 1 == steps.len());
            }
            Step::Eci(number) => {
                let (codewords, count) = eci_codewords(*number);
                writer.extend(&codewords[..count]);
            }
        }
    }
    writer.pad();
}

struct Writer<'a> {
    /// All the symbol's data codewords, of which `length` are written.
    codewords: &'a mut [u8],
    length: usize,
    alphabet: &'static Alphabet,
}

impl Writer<'_> {
    fn room(&self) -> usize {
        self.codewords.len() - self.length
    }

    fn push(&mut self, codeword: u8) {
        self.extend(&[codeword]);
    }

    #[inline]
    fn extend(&mut self, codewords: &[u8]) {
        self.codewords[self.length..][..codewords.len()].copy_from_slice(codewords);
        self.length += codewords.len();
    }

    fn run(&mut self, scheme: Scheme, bytes: &[u8], is_last: bool) {
        let latch = match scheme {
            Scheme::Auto | Scheme::Ascii => return self.ascii(bytes),
            Scheme::Edifact => return self.edifact(bytes),
            Scheme::Base256 => return self.base_256(bytes),
            Scheme::C40 => codeword::LATCH_C40,
            Scheme::Text => codeword::LATCH_TEXT,
            Scheme::X12 => codeword::LATCH_X12,
        };
        self.push(latch);
        self.triples(scheme, bytes);
        // Before data in the symbol's last codeword, the unlatch is implied (5.2.5.3 d).
        if self.room() > usize::from(!is_last) {
            self.push(codeword::UNLATCH);
        }
    }

    fn ascii(&mut self, bytes: &[u8]) {
        let (pairs, rest) = leading_pairs(bytes);
        for (codeword, &[tens, units]) in self.codewords[self.length..].iter_mut().zip(pairs) {
            *codeword = digit_pair(tens, units);
        }
        self.length += pairs.len();
        let (mut previous, mut lone_digit) = (0, false);
        for &byte in rest {
            if !byte.is_ascii() {
                self.push(codeword::UPPER_SHIFT);
            }
            // A second digit overwrites the first, which saves a branch that is hard to predict.
            let completes_pair = lone_digit & byte.is_ascii_digit();
            let pair = digit_pair(previous, byte);
            self.length -= usize::from(completes_pair);
            let single = self.alphabet.get(byte).ascii;
            self.push(core::hint::select_unpredictable(completes_pair, pair, single));
            (previous, lone_digit) = (byte, !lone_digit & byte.is_ascii_digit());
        }
    }

    fn triples(&mut self, scheme: Scheme, bytes: &[u8]) {
        // The values not yet written, a byte each, with the first at the bottom.
        let (mut pending, mut count) = (0, 0);
        for &byte in bytes {
            let character = self.alphabet.get(byte).values(scheme);
            pending |= u64::from(u32::from_le_bytes(character.values)) << (8 * count);
            count += character.count;
            while count >= 3 {
                let [first, second, third, ..] = pending.to_le_bytes();
                self.triple([first, second, third]);
                (pending, count) = (pending >> 24, count - 3);
            }
        }
        if count == 2 {
            let [first, second, ..] = pending.to_le_bytes();
            self.triple([first, second, SHIFT_1]);
        }
    }

    fn triple(&mut self, values: [u8; 3]) {
        let [first, second, third] = values.map(u16::from);
        self.extend(&(1600 * first + 40 * second + third + 1).to_be_bytes());
    }

    fn edifact(&mut self, bytes: &[u8]) {
        let pack = |group: &[u8]| {
            let bits = group.iter().fold(0, |bits, &byte| bits << 6 | u32::from(byte & 0x3F));
            (bits << 8).to_be_bytes()
        };
        self.push(codeword::LATCH_EDIFACT);
        let (groups, rest) = bytes.as_chunks::<4>();
        for group in groups {
            self.extend(&pack(group)[..3]);
        }
        // With no room for a group, a reader is back in ASCII without an unlatch.
        if self.room() < 3 {
            return self.ascii(rest);
        }
        let mut last = [0; 4];
        last[..rest.len()].copy_from_slice(rest);
        last[rest.len()] = EDIFACT_UNLATCH;
        self.extend(&pack(&last)[..(rest.len() + 1).min(3)]);
    }

    fn base_256(&mut self, bytes: &[u8]) {
        self.push(codeword::LATCH_BASE_256);
        let start = self.length;
        match bytes.len() {
            short @ ..LONG_FIELD => self.push(short as u8),
            // Length 0 means "to the end of the symbol".
            long if long + 1 == self.room() => self.push(0),
            long => self.extend(&[(long / LONG_FIELD + 249) as u8, (long % LONG_FIELD) as u8]),
        }
        self.extend(bytes);
        for (codeword, index) in self.codewords[start..self.length].iter_mut().zip(start..) {
            *codeword = codeword.wrapping_add(pseudo_random(index, 255));
        }
    }

    fn pad(mut self) {
        if self.room() > 0 {
            self.push(codeword::PAD);
        }
        for (pad, index) in self.codewords[self.length..].iter_mut().zip(self.length..) {
            let sum = u16::from(codeword::PAD) + u16::from(pseudo_random(index, 253));
            *pad = if sum > 254 { sum - 254 } else { sum } as u8;
        }
    }
}

/// The number that the 253-state and 255-state algorithms add to a codeword (Annex A).
fn pseudo_random(index: usize, states: u32) -> u8 {
    (149 * (index as u32 + 1) % states + 1) as u8
}

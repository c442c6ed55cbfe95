//! Seeded data in runs of one kind of character, which makes an encoder change modes.

// Each test crate uses its own part of this module.
#![allow(dead_code)]

use fastrand::Rng;

pub(crate) const DIGITS: &[u8] = b"0123456789";
pub(crate) const CAPITALS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const KINDS: [&[u8]; 8] = [
    DIGITS,
    CAPITALS,
    b"abcdefghijklmnopqrstuvwxyz ",
    b"AZ09 *>\r",
    b"!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~",
    b";<>@[]_`~!\n",
    b"\x00\x01\t\n\x1D\x1E\x1F\x7F",
    b"\xA0\xB0\xC1\xDA\xE1\xE8\xFE\xFF",
];

/// `length` bytes, each run from one of `kinds`.
pub(crate) fn runs_of(rng: &mut Rng, length: usize, kinds: &[&[u8]]) -> Vec<u8> {
    let mut data = Vec::new();
    while data.len() < length {
        let (kind, longest) = (kinds[rng.usize(..kinds.len())], 1 << rng.u8(..6));
        data.extend((0..rng.usize(1..=longest)).map(|_| kind[rng.usize(..kind.len())]));
    }
    data.truncate(length);
    data
}

/// ASCII, control characters included.
pub(crate) fn text(rng: &mut Rng, length: usize) -> Vec<u8> {
    runs_of(rng, length, &KINDS[..KINDS.len() - 1])
}

/// ASCII and bytes beyond it.
pub(crate) fn bytes(rng: &mut Rng, length: usize) -> Vec<u8> {
    runs_of(rng, length, &KINDS)
}

/// The text that rxing makes of `data`.
pub(crate) fn latin_1(data: &[u8]) -> String {
    data.iter().copied().map(char::from).collect()
}

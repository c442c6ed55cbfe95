//! Seeded data.

use std::ops::RangeInclusive;

use fastrand::Rng;

/// 0 to 9.
pub const DIGITS: &str = "0123456789";
/// A to Z.
pub const CAPITALS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// Characters of an alphabet.
pub fn text(rng: &mut Rng, alphabet: &str, lengths: RangeInclusive<usize>) -> String {
    let alphabet: Vec<char> = alphabet.chars().collect();
    (0..rng.usize(lengths)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

/// So many digits.
pub fn digits(rng: &mut Rng, length: usize) -> String {
    text(rng, DIGITS, length..=length)
}

/// Short runs of digits, capitals, small letters and any characters up to `last`.
pub fn runs(rng: &mut Rng, last: char, lengths: RangeInclusive<usize>) -> String {
    let (length, mut text) = (rng.usize(lengths), Vec::new());
    while text.len() < length {
        let kinds = ['0'..='9', 'A'..='Z', 'a'..='z', '\0'..=last];
        let kind = &kinds[rng.usize(..kinds.len())];
        text.extend((0..rng.u8(1..9)).map(|_| rng.char(kind.clone())));
    }
    text[..length].iter().collect()
}

/// The digits with the check digit of UPC and EAN (Table 19).
pub fn with_check_digit(digits: &str) -> String {
    let weights = [3, 1].into_iter().cycle();
    let sum: u32 = digits.bytes().rev().zip(weights).map(|(d, w)| u32::from(d - b'0') * w).sum();
    format!("{digits}{}", (10 - sum % 10) % 10)
}

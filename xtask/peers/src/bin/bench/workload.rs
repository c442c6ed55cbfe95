//! Seeded payloads in the shapes that print jobs carry. All are ASCII.

use fastrand::Rng;

pub const UPPER: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const WORDS: [&str; 12] = [
    "invoice",
    "account",
    "Main",
    "Street",
    "due",
    "total",
    "Springfield",
    "Avenue",
    "policy",
    "ref",
    "North",
    "Suite",
];

pub fn token(rng: &mut Rng, len: usize, alphabet: &str) -> String {
    (0..len).map(|_| char::from(alphabet.as_bytes()[rng.usize(..alphabet.len())])).collect()
}

pub fn digits(rng: &mut Rng, len: usize) -> String {
    token(rng, len, "0123456789")
}

/// Words, numbers and codes in equal shares, with punctuation between them.
pub fn prose(rng: &mut Rng, len: usize) -> String {
    let mut text = String::new();
    while text.len() < len {
        let number_len = rng.usize(2..=9);
        match rng.u8(..3) {
            0 => text += WORDS[rng.usize(..WORDS.len())],
            1 => text += &digits(rng, number_len),
            _ => text += &token(rng, 6, UPPER),
        }
        text += &token(rng, 1, "  ,;/");
    }
    text.truncate(len - 1);
    text + "."
}

/// Fourteen digits: a zero first and the check digit last.
pub fn gtin(rng: &mut Rng) -> String {
    let body = format!("0{}", digits(rng, 12));
    let weighted = body.bytes().zip([3, 1].into_iter().cycle());
    let sum: u32 = weighted.map(|(digit, weight)| u32::from(digit - b'0') * weight).sum();
    format!("{body}{}", (10 - sum % 10) % 10)
}

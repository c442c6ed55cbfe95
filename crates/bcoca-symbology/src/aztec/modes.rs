//! The five modes, their characters, and the ways from one to another (Table 2, checked against
//! zxing-cpp's reader).

use super::tokens::Token;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Upper,
    Lower,
    Mixed,
    Digit,
    Punct,
}

use Mode::{Digit, Lower, Mixed, Punct, Upper};

pub(super) const MODES: [Mode; 5] = [Upper, Lower, Mixed, Digit, Punct];

/// The first three modes have a Binary Shift, and it returns to them.
pub(super) const BINARY_MODES: usize = 3;

/// The longest Binary Shifts whose lengths take 5 bits, and 5 and 11 bits.
pub(super) const SHORT_SHIFT: usize = 31;
pub(super) const LONG_SHIFT: usize = SHORT_SHIFT + 2047;

/// B/S and the count of the bytes that follow.
pub(super) const fn binary_shift(len: usize) -> Bits {
    let shift = Bits::NONE.then(31, 5);
    match len {
        ..=SHORT_SHIFT => shift.then(len as u32, 5),
        _ => shift.then(0, 5).then((len - SHORT_SHIFT) as u32, 11),
    }
}

/// A mode, the code of a character, and the characters from that code upward.
const CHARACTERS: [(Mode, u8, &[u8]); 6] = [
    (Upper, 1, b" ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
    (Lower, 1, b" abcdefghijklmnopqrstuvwxyz"),
    (Mixed, 1, b" \x01\x02\x03\x04\x05\x06\x07\x08\t\n\x0B\x0C\r\x1B\x1C\x1D\x1E\x1F@\\^_`|~\x7F"),
    (Digit, 1, b" 0123456789,."),
    (Punct, 1, b"\r"),
    (Punct, 6, b"!\"#$%&'()*+,-./:;<=>?[]{}"),
];

/// The Punct code that stands for two tokens, if there is one.
#[inline]
pub(super) fn pair_code(first: Token, second: Token) -> Option<u8> {
    let entry = first.entry();
    (entry.pair_end == second).then_some(entry.pair_code)
}

/// The pairs, from Punct code 2 upward.
const PAIRS: [[u8; 2]; 4] = [*b"\r\n", *b". ", *b", ", *b": "];

/// A few codes in a row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bits {
    pub(super) value: u32,
    pub(super) len: u32,
}

impl Bits {
    pub(super) const NONE: Self = Self { value: 0, len: 0 };

    pub(super) const fn then(self, value: u32, len: u32) -> Self {
        Self { value: self.value << len | value, len: self.len + len }
    }
}

impl Mode {
    const fn code_bits(self) -> u32 {
        if matches!(self, Digit) { 4 } else { 5 }
    }

    /// The shortest series of latches to `target`.
    pub(super) const fn latch(self, target: Self) -> Bits {
        let (code, next) = match (self, target) {
            _ if self as u8 == target as u8 => return Bits::NONE,
            (Upper | Mixed, Lower) => (28, Lower),
            (Upper | Lower, Mixed | Punct) => (29, Mixed),
            (Upper | Lower, _) => (30, Digit),
            (Mixed, Punct) => (30, Punct),
            (Mixed, _) => (29, Upper),
            (Digit, _) => (14, Upper),
            (Punct, _) => (31, Upper),
        };
        let rest = next.latch(target);
        Bits::NONE.then(code, self.code_bits()).then(rest.value, rest.len)
    }
}

/// Tokens that the same modes have, so that the search treats them alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Upper,
    Lower,
    Mixed,
    Digit,
    Punct,
    Space,
    Return,
    CommaOrPeriod,
    /// Only a Binary Shift has these.
    Binary,
    /// In Punct, but not a byte for a Binary Shift: a flag, or a pair taken as one.
    Flag,
}

/// How a token is written on the way from one mode to another.
#[derive(Debug, Clone, Copy)]
pub(super) struct Route {
    /// Any latches, any shift, and zeros in place of the token's code.
    pub(super) bits: Bits,
    /// The mode whose code is used.
    pub(super) table: Mode,
}

impl Class {
    pub(super) const ALL: [Self; 10] = [
        Self::Upper,
        Self::Lower,
        Self::Mixed,
        Self::Digit,
        Self::Punct,
        Self::Space,
        Self::Return,
        Self::CommaOrPeriod,
        Self::Binary,
        Self::Flag,
    ];

    const fn is_in(self, mode: Mode) -> bool {
        matches!(
            (self, mode),
            (Self::Upper | Self::Space, Upper)
                | (Self::Lower | Self::Space, Lower)
                | (Self::Mixed | Self::Space | Self::Return, Mixed)
                | (Self::Digit | Self::Space | Self::CommaOrPeriod, Digit)
                | (Self::Punct | Self::Return | Self::CommaOrPeriod | Self::Flag, Punct)
        )
    }

    /// Latches to `to`, and there writes a token of this class directly or after a shift.
    pub(super) const fn route(self, from: Mode, to: Mode) -> Option<Route> {
        let latch = from.latch(to);
        let (bits, table) = match to {
            _ if self.is_in(to) => (latch, to),
            _ if self.is_in(Punct) => (latch.then(0, to.code_bits()), Punct),
            Lower if self.is_in(Upper) => (latch.then(28, 5), Upper),
            Digit if self.is_in(Upper) => (latch.then(15, 4), Upper),
            _ => return None,
        };
        Some(Route { bits: bits.then(0, table.code_bits()), table })
    }
}

/// What is known of one token.
#[derive(Debug, Clone, Copy)]
pub(super) struct Entry {
    pub(super) class: Class,
    /// Its code in each mode that has it. That of FLG(n) is 0.
    pub(super) codes: [u8; MODES.len()],
    /// The token with which it makes a pair.
    pair_end: Token,
    pair_code: u8,
}

impl Token {
    #[inline]
    pub(super) fn entry(self) -> &'static Entry {
        &ENTRIES[self.index()]
    }
}

static ENTRIES: [Entry; Token::INDICES] = {
    let binary = Entry { class: Class::Binary, codes: [0; 5], pair_end: Token::NONE, pair_code: 0 };
    let mut entries = [binary; Token::INDICES];
    let mut rest = CHARACTERS.as_slice();
    while let [(mode, first_code, bytes), later @ ..] = rest {
        let mut i = 0;
        while i < bytes.len() {
            let entry = &mut entries[bytes[i] as usize];
            entry.codes[*mode as usize] = *first_code + i as u8;
            entry.class = match bytes[i] {
                b' ' => Class::Space,
                b'\r' => Class::Return,
                b',' | b'.' => Class::CommaOrPeriod,
                _ => Class::ALL[*mode as usize],
            };
            i += 1;
        }
        rest = later;
    }
    let mut i = 0;
    while i < PAIRS.len() {
        let [first, second] = PAIRS[i];
        entries[first as usize].pair_end = Token::byte(second);
        entries[first as usize].pair_code = 2 + i as u8;
        i += 1;
    }
    entries[Token::FNC1.index()].class = Class::Flag;
    entries[Token::eci(0).index()].class = Class::Flag;
    entries
};

//! The five code sets of Annexe A, checked against zxing-cpp's reader.

use core::ops::RangeInclusive;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum CodeSet {
    A,
    B,
    C,
    D,
    E,
}

/// Symbology control characters (Table 1).
pub(super) const ECI: u8 = 27;
pub(super) const NUMERIC_SHIFT: u8 = 31;
pub(super) const PAD: u8 = 33;
pub(super) const PAD_IN_E: u8 = 28;
pub(super) const DOUBLE_SHIFT_A: u8 = 56;
pub(super) const TRIPLE_SHIFT_A: u8 = 57;

/// Digits that follow a Numeric Shift.
pub(super) const NUMERIC_DIGITS: usize = 9;

/// For each code set, the value of a character and the characters from that value upward.
const CHARACTERS: [&[(usize, &[u8])]; 5] = [
    &[
        (0, b"\rABCDEFGHIJKLMNOPQRSTUVWXYZ"),
        (28, SEPARATORS),
        (32, b" "),
        (34, b"\"#$%&'()*+,-./0123456789:"),
    ],
    &[
        (0, b"`abcdefghijklmnopqrstuvwxyz"),
        (28, SEPARATORS),
        (32, b"{"),
        (34, b"}~\x7F;<=>?[\\]^_ ,./:@!|"),
    ],
    &[
        (0, &series::<27>(0xC0..=0xDA)),
        (28, SEPARATORS),
        (32, b"\xDB\xDC\xDD\xDE\xDF\xAA\xAC\xB1\xB2\xB3\xB5\xB9\xBA\xBC\xBD\xBE"),
        (48, &series::<10>(0x80..=0x89)),
        (59, b" "),
    ],
    &[
        (0, &series::<27>(0xE0..=0xFA)),
        (28, SEPARATORS),
        (32, b"\xFB\xFC\xFD\xFE\xFF\xA1\xA8\xAB\xAF\xB0\xB4\xB7\xB8\xBB\xBF"),
        (47, &series::<11>(0x8A..=0x94)),
        (59, b" "),
    ],
    &[
        (0, &series::<27>(0x00..=0x1A)),
        (30, b"\x1B"),
        (32, b"\x1C\x1D\x1E\x1F\x9F\xA0\xA2\xA3\xA4\xA5\xA6\xA7\xA9\xAD\xAE\xB6"),
        (48, &series::<10>(0x95..=0x9E)),
        (59, b" "),
    ],
];

/// FS, GS and RS.
const SEPARATORS: &[u8] = b"\x1C\x1D\x1E";

const fn series<const N: usize>(range: RangeInclusive<u8>) -> [u8; N] {
    assert!((*range.end() - *range.start()) as usize == N - 1);
    let mut bytes = [*range.start(); N];
    let mut i = 1;
    while i < N {
        bytes[i] += i as u8;
        i += 1;
    }
    bytes
}

const ABSENT: u8 = u8::MAX;

/// The value of each byte in each code set.
static VALUES: [[u8; 256]; 5] = {
    let mut values = [[ABSENT; 256]; 5];
    let mut set = 0;
    while set < values.len() {
        let mut rest = CHARACTERS[set];
        while let [(first, bytes), later @ ..] = rest {
            let mut i = 0;
            while i < bytes.len() {
                values[set][bytes[i] as usize] = (*first + i) as u8;
                i += 1;
            }
            rest = later;
        }
        set += 1;
    }
    values
};

impl CodeSet {
    pub(super) const ALL: [Self; 5] = [Self::A, Self::B, Self::C, Self::D, Self::E];

    #[inline]
    pub(super) const fn value(self, byte: u8) -> Option<u8> {
        match VALUES[self as usize][byte as usize] {
            ABSENT => None,
            value => Some(value),
        }
    }

    /// The Shift to a code set that has `byte`, and its value there. C, D and E have no Shift to A
    /// or B.
    pub(super) const fn shifted(self, byte: u8) -> Option<[u8; 2]> {
        let mut targets: &[Self] = match self {
            Self::A | Self::B => &Self::ALL,
            _ => &[Self::C, Self::D, Self::E],
        };
        while let [target, later @ ..] = targets {
            if let Some(value) = target.value(byte) {
                return Some([target.shift(), value]);
            }
            targets = later;
        }
        None
    }

    /// The Shift to this code set, which in C, D and E is also the Lock-In.
    const fn shift(self) -> u8 {
        match self {
            Self::A | Self::B => 59,
            Self::C => 60,
            Self::D => 61,
            Self::E => 62,
        }
    }

    /// The codewords that lead to another code set for good.
    #[inline]
    pub(super) const fn latch(self, target: Self) -> &'static [u8] {
        match (self, target) {
            (Self::B, Self::A) | (_, Self::B) => &[63],
            (_, Self::A) => &[58],
            (_, Self::C) => &const { [Self::C.shift(); 2] },
            (_, Self::D) => &const { [Self::D.shift(); 2] },
            (_, Self::E) => &const { [Self::E.shift(); 2] },
        }
    }
}

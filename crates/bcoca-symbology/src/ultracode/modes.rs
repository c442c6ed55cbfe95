//! The codewords and character sets of the encoding modes (6.5).

use crate::alphabet::Alphabet;

pub(super) const GROUP_SEPARATOR: u8 = 0x1D;

/// Leaves C43 for the symbol's own mode, and the ASCII submode for 8-bit mode.
pub(super) const UNLATCH: u16 = 282;
/// Leaves 8-bit mode for the ASCII submode.
pub(super) const LATCH_ASCII: u16 = 267;

/// A mode in which a symbol can start, and from which C43 is entered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Base {
    EightBit,
    Ascii,
}

/// The command codewords of a base mode (Tables 7 and 9).
pub(super) struct Commands {
    pub(super) fnc1: u16,
    pub(super) fnc3: u16,
    pub(super) macro_06: u16,
    /// Latches to a C43 set until [`UNLATCH`].
    pub(super) latches: [(Set, u16); 2],
    /// The first of the four codewords that latch to a C43 set for [`TEMPORARY_LENGTHS`].
    pub(super) temporary_latches: &'static [(Set, u16)],
}

/// C43 values after a temporary latch.
pub(super) const TEMPORARY_LENGTHS: [u8; 4] = [6, 9, 12, 15];

impl Base {
    pub(super) const fn commands(self) -> &'static Commands {
        match self {
            Self::EightBit => &Commands {
                fnc1: 268,
                fnc3: 269,
                macro_06: 271,
                latches: [(Set::One, 260), (Set::Two, 266)],
                temporary_latches: &[(Set::One, 256), (Set::Two, 262)],
            },
            Self::Ascii => &Commands {
                fnc1: 272,
                fnc3: 271,
                macro_06: 273,
                latches: [(Set::One, 278), (Set::Two, 280)],
                temporary_latches: &[(Set::One, 274)],
            },
        }
    }
}

/// 8-bit codewords that stand for a URL's scheme and latch to C43 set 2, as Zint assigns them.
pub(super) const URL_MACROS: [(u16, &[u8]); 6] = [
    (276, b"mailto:"),
    (277, b"tel:"),
    (278, b"file:"),
    (279, b"http://"),
    (280, b"https://"),
    (281, b"ftp://"),
];

/// The ASCII codeword for the first two characters of `data`, if they share one (6.5.2.2). The
/// decimal point and the field delimiter are Zint's; the draft has `.` and `%`.
pub(super) fn pair(data: &[u8]) -> Option<u16> {
    let (first_codeword, number) = match *data.first_chunk()? {
        [tens @ b'0'..=b'9', units @ b'0'..=b'9'] => (128, (tens - b'0') * 10 + (units - b'0')),
        [digit @ b'0'..=b'9', b','] => (228, digit - b'0'),
        [b',', digit @ b'0'..=b'9'] => (238, digit - b'0'),
        [digit @ b'0'..=b'9', b'/'] => (248, digit - b'0'),
        [b'/', digit @ b'0'..=b'9'] => (259, digit - b'0'),
        _ => return None,
    };
    Some(first_codeword + u16::from(number))
}

/// Three C43 values make two codewords.
pub(super) const TRIPLE: u8 = 3;
pub(super) const TRIPLE_CODEWORDS: u8 = 2;

pub(super) fn pack(values: [u8; TRIPLE as usize]) -> [u16; TRIPLE_CODEWORDS as usize] {
    let number = values.into_iter().fold(0, |number, value| number * 43 + u32::from(value));
    [(number / 282) as u16, (number % 282) as u16]
}

/// The C43 values that are not characters of set 1 or 2.
pub(super) const SHIFT_OTHER_SET: u8 = 40;
pub(super) const SHIFT_SET_3: u8 = 41;
pub(super) const LATCH_OTHER_SET: u8 = 42;

/// The C43 sets that can be latched (Table 8).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Set {
    One,
    Two,
}

impl Set {
    pub(super) const fn other(self) -> Self {
        match self {
            Self::One => Self::Two,
            Self::Two => Self::One,
        }
    }

    /// The value of the first character of `data`.
    pub(super) fn value(self, data: &[u8]) -> Option<u8> {
        static SETS: [Alphabet; 2] = [
            Alphabet::new(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 .,%", "C43 set 1"),
            Alphabet::new(b"abcdefghijklmnopqrstuvwxyz:/?#[]@=_~!.,-", "C43 set 2"),
        ];
        SETS[self as usize].value_at(data, 0).ok().map(|value| value as u8)
    }
}

/// Set 3, by value. Value 18 is Zint's; the draft has GS there.
#[rustfmt::skip]
const SET_3: [&str; 43] = [
    "http://", "https://", "http://www.", "https://www.", "ftp://", "www.",
    ".com", ".edu", ".gov", ".int", ".mil", ".net", ".org", ".mobi", ".coop", ".biz", ".info",
    "mailto:", "tel:",
    "{", "}", "`", "(", ")", "\"", "+", "'", "<", ">", "|", "$", ";", "&", "\\", "^", "*",
    ".cgi", ".asp", ".aspx", ".php", ".htm", ".html", ".shtml",
];

/// Twelve characters of set 3 in two values, which are 4/3 of a codeword.
pub(super) const MAX_BYTES_IN_CODEWORD: usize = 9;

/// For each byte, a bit for each value of set 3 whose text begins with it.
static SET_3_BY_INITIAL: [u64; 256] = {
    let (mut table, mut value) = ([0; 256], 0);
    while value < SET_3.len() {
        table[SET_3[value].as_bytes()[0] as usize] |= 1 << value;
        value += 1;
    }
    table
};

/// The value and length of each text of set 3 with which `data` begins.
pub(super) fn set_3_matches(data: &[u8]) -> impl Iterator<Item = (u8, usize)> {
    let candidates = data.first().map_or(0, |&initial| SET_3_BY_INITIAL[usize::from(initial)]);
    set_bits(candidates)
        .filter(|&value| data.starts_with(SET_3[value].as_bytes()))
        .map(|value| (value as u8, SET_3[value].len()))
}

/// The indices of the bits that are set, from the lowest.
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let index = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(index)
    })
}

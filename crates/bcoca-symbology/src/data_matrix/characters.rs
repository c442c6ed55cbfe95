//! What each byte is in each encodation scheme (Table 2 and Annex B).

use super::Scheme;

/// Codewords of the ASCII scheme (Table 2).
pub(super) mod codeword {
    pub(crate) const PAD: u8 = 129;
    pub(crate) const DIGITS_00: u8 = 130;
    pub(crate) const LATCH_C40: u8 = 230;
    pub(crate) const LATCH_BASE_256: u8 = 231;
    pub(crate) const FNC1: u8 = 232;
    pub(crate) const STRUCTURED_APPEND: u8 = 233;
    pub(crate) const READER_PROGRAMMING: u8 = 234;
    pub(crate) const UPPER_SHIFT: u8 = 235;
    pub(crate) const MACRO_05: u8 = 236;
    pub(crate) const MACRO_06: u8 = 237;
    pub(crate) const LATCH_X12: u8 = 238;
    pub(crate) const LATCH_TEXT: u8 = 239;
    pub(crate) const LATCH_EDIFACT: u8 = 240;
    pub(crate) const ECI: u8 = 241;
    /// Leaves C40, Text and X12.
    pub(crate) const UNLATCH: u8 = 254;
}

pub(super) const SHIFT_1: u8 = 0;
const SHIFT_2: u8 = 1;
const SHIFT_3: u8 = 2;
/// Values of the Shift 2 set.
const FNC1: u8 = 27;
const UPPER_SHIFT: u8 = 30;

const GROUP_SEPARATOR: usize = 0x1D;

/// The value count of a character that a scheme lacks: more than any symbol holds.
pub(super) const LACKING: u16 = 4096;

/// The shortest Base 256 field whose length takes two codewords.
pub(super) const LONG_FIELD: usize = 250;

/// A character in C40, Text or X12, which pack three values into two codewords.
#[derive(Clone, Copy)]
pub(super) struct Values {
    pub(super) values: [u8; 4],
    pub(super) count: u16,
}

impl Values {
    const NONE: Self = Self { values: [0; 4], count: LACKING };

    const fn basic(value: u8) -> Self {
        Self { values: [value, 0, 0, 0], count: 1 }
    }

    const fn shifted(shift: u8, value: u8) -> Self {
        Self { values: [shift, value, 0, 0], count: 2 }
    }

    const fn c40(byte: u8) -> Self {
        match byte {
            0..=31 => Self::shifted(SHIFT_1, byte),
            b' ' => Self::basic(3),
            b'!'..=b'/' => Self::shifted(SHIFT_2, byte - b'!'),
            b'0'..=b'9' => Self::basic(byte - b'0' + 4),
            b':'..=b'@' => Self::shifted(SHIFT_2, byte - b':' + 15),
            b'A'..=b'Z' => Self::basic(byte - b'A' + 14),
            b'['..=b'_' => Self::shifted(SHIFT_2, byte - b'[' + 22),
            b'`'..=127 => Self::shifted(SHIFT_3, byte - b'`'),
            128.. => {
                let Self { values: [first, second, ..], count } = Self::c40(byte - 128);
                Self { values: [SHIFT_2, UPPER_SHIFT, first, second], count: count + 2 }
            }
        }
    }

    /// Text is C40 with the cases exchanged.
    const fn text(byte: u8) -> Self {
        Self::c40(if (byte & 0x7F).is_ascii_alphabetic() { byte ^ 0x20 } else { byte })
    }

    const fn x12(byte: u8) -> Self {
        match byte {
            b'\r' => Self::basic(0),
            b'*' => Self::basic(1),
            b'>' => Self::basic(2),
            b' ' | b'0'..=b'9' | b'A'..=b'Z' => Self::c40(byte),
            _ => Self::NONE,
        }
    }
}

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Character {
    /// The ASCII codeword, which follows an upper shift for bytes from 128.
    pub(super) ascii: u8,
    pub(super) is_digit: bool,
    /// In C40, Text and X12.
    triples: [Values; 3],
    edifact_count: u16,
    base_256_count: u16,
}

impl Character {
    const FNC1: Self = Self {
        ascii: codeword::FNC1,
        is_digit: false,
        triples: [Values::shifted(SHIFT_2, FNC1), Values::shifted(SHIFT_2, FNC1), Values::NONE],
        edifact_count: LACKING,
        base_256_count: LACKING,
    };

    const fn new(byte: u8) -> Self {
        Self {
            ascii: (byte & 0x7F) + 1,
            is_digit: byte.is_ascii_digit(),
            triples: [Values::c40(byte), Values::text(byte), Values::x12(byte)],
            edifact_count: if matches!(byte, b' '..=b'^') { 1 } else { LACKING },
            base_256_count: 1,
        }
    }

    /// Its values in C40, Text or X12.
    #[inline]
    pub(super) fn values(&self, scheme: Scheme) -> &Values {
        match scheme {
            Scheme::Text => &self.triples[1],
            Scheme::X12 => &self.triples[2],
            _ => &self.triples[0],
        }
    }

    /// How many values it takes in a scheme other than ASCII, or [`LACKING`].
    #[inline]
    pub(super) fn count(&self, scheme: Scheme) -> u16 {
        match scheme {
            Scheme::Edifact => self.edifact_count,
            Scheme::Base256 => self.base_256_count,
            _ => self.values(scheme).count,
        }
    }
}

/// The character for each byte.
pub(super) struct Alphabet([Character; 256]);

pub(super) static PLAIN: Alphabet = Alphabet::new(Character::new(GROUP_SEPARATOR as u8));
pub(super) static WITH_FNC1: Alphabet = Alphabet::new(Character::FNC1);

impl Alphabet {
    const fn new(separator: Character) -> Self {
        let mut characters = [separator; 256];
        let mut byte = 0;
        while byte < characters.len() {
            if byte != GROUP_SEPARATOR {
                characters[byte] = Character::new(byte as u8);
            }
            byte += 1;
        }
        Self(characters)
    }

    #[inline]
    pub(super) fn get(&self, byte: u8) -> &Character {
        &self.0[usize::from(byte)]
    }
}

/// The codewords that `bytes` take in the ASCII scheme.
pub(super) fn ascii_length(bytes: &[u8]) -> usize {
    let (pairs, rest) = leading_pairs(bytes);
    let mut lone_digit = false;
    let lengths = rest.iter().map(|byte| {
        let completes_pair = lone_digit & byte.is_ascii_digit();
        lone_digit = !lone_digit & byte.is_ascii_digit();
        usize::from(!completes_pair) + usize::from(!byte.is_ascii())
    });
    pairs.len() + lengths.sum::<usize>()
}

/// The pairs of digits with which `bytes` begin, which are often all of them, and the rest.
#[inline]
pub(super) fn leading_pairs(bytes: &[u8]) -> (&[[u8; 2]], &[u8]) {
    let (pairs, _) = bytes.as_chunks();
    let count = pairs.iter().take_while(|pair| pair.iter().all(u8::is_ascii_digit)).count();
    (&pairs[..count], &bytes[2 * count..])
}

pub(super) const fn digit_pair(tens: u8, units: u8) -> u8 {
    codeword::DIGITS_00.wrapping_add((tens & 0xF) * 10 + (units & 0xF))
}

/// The ECI character and its assignment number (Table 6), and how many codewords they are.
pub(super) fn eci_codewords(number: u32) -> ([u8; 4], usize) {
    let digit = |value: u32| (value % 254 + 1) as u8;
    match number {
        0..127 => ([codeword::ECI, digit(number), 0, 0], 2),
        127..16_383 => {
            let rest = number - 127;
            ([codeword::ECI, 127 + digit(rest / 254), digit(rest), 0], 3)
        }
        16_383.. => {
            let rest = number - 16_383;
            ([codeword::ECI, 191 + digit(rest / 254 / 254), digit(rest / 254), digit(rest)], 4)
        }
    }
}

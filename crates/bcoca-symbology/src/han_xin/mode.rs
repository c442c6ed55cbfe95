//! The modes and their characters (ISO/IEC 20830, 5.4).

pub(super) const INDICATOR_BITS: u32 = 4;
/// The width of a binary segment's length.
pub(super) const COUNT_BITS: u32 = 13;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Numeric,
    Text,
    Binary,
    /// Common Chinese characters. A segment can switch between Regions One and Two.
    CommonChinese,
    /// The GB 18030 2-byte region.
    TwoByte,
    /// The GB 18030 4-byte region. A segment is one character.
    FourByte,
}

impl Mode {
    pub(super) const ALL: [Self; 6] = [
        Self::Numeric,
        Self::Text,
        Self::Binary,
        Self::CommonChinese,
        Self::TwoByte,
        Self::FourByte,
    ];

    /// For common Chinese, that of Region One. Region Two's is the next.
    pub(super) const fn indicator(self) -> u32 {
        match self {
            Self::Numeric => 0b0001,
            Self::Text => 0b0010,
            Self::Binary => 0b0011,
            Self::CommonChinese => 0b0100,
            Self::TwoByte => 0b0110,
            Self::FourByte => 0b0111,
        }
    }

    /// The width of a character or of three digits, and so of a switch and a terminator.
    pub(super) const fn width(self) -> u32 {
        match self {
            Self::Numeric => 10,
            Self::Text => 6,
            Self::Binary => 8,
            Self::CommonChinese => 12,
            Self::TwoByte => 15,
            Self::FourByte => 21,
        }
    }

    /// All ones. A numeric segment's is less by the digits that its last group lacks.
    pub(super) const fn terminator(self) -> u32 {
        (1 << self.width()) - 1
    }

    /// The value that changes the [`Set`].
    pub(super) const fn switch(self) -> u32 {
        self.terminator() - 1
    }
}

/// Text1 or Text2 in text mode; Region One or Two in common Chinese mode.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Set {
    One,
    Two,
}

/// A character of a mode that has two sets.
#[derive(Debug, Clone, Copy)]
pub(super) struct Character {
    pub(super) set: Set,
    pub(super) value: u16,
}

impl Character {
    /// Tables 3 and 4.
    pub(super) const fn text(byte: u8) -> Option<Self> {
        let (set, value) = match byte {
            b'0'..=b'9' => (Set::One, byte - b'0'),
            b'A'..=b'Z' => (Set::One, byte - b'A' + 10),
            b'a'..=b'z' => (Set::One, byte - b'a' + 36),
            0x00..=0x1B => (Set::Two, byte),
            b' '..=b'/' => (Set::Two, byte - b' ' + 28),
            b':'..=b'@' => (Set::Two, byte - b':' + 44),
            b'['..=b'`' => (Set::Two, byte - b'[' + 51),
            b'{'..=0x7F => (Set::Two, byte - b'{' + 57),
            _ => return None,
        };
        Some(Self { set, value: value as u16 })
    }

    pub(super) fn common_chinese([lead, trail]: [u8; 2]) -> Option<Self> {
        let (set, first_value, row) = match (lead, trail) {
            (0xB0..=0xD7, 0xA1..=0xFE) => (Set::One, 0, lead - 0xB0),
            (0xA1..=0xA3, 0xA1..=0xFE) => (Set::One, 0xEB0, lead - 0xA1),
            (0xA8, 0xA1..=0xC0) => (Set::One, 0xFCA, 0),
            (0xD8..=0xF7, 0xA1..=0xFE) => (Set::Two, 0, lead - 0xD8),
            _ => return None,
        };
        Some(Self { set, value: first_value + 94 * u16::from(row) + u16::from(trail - 0xA1) })
    }
}

/// The value of a character of the 2-byte region.
pub(super) fn two_byte([lead, trail]: [u8; 2]) -> Option<u32> {
    let column = match trail {
        0x40..=0x7E => trail - 0x40,
        0x80..=0xFE => trail - 0x41,
        _ => return None,
    };
    (0x81..=0xFE).contains(&lead).then(|| 190 * u32::from(lead - 0x81) + u32::from(column))
}

/// The value of a character of the 4-byte region.
pub(super) fn four_byte(bytes: [u8; 4]) -> Option<u32> {
    let ranges = [0x81..=0xFE, 0x30..=0x39, 0x81..=0xFE, 0x30..=0x39];
    bytes.into_iter().zip(ranges).try_fold(0, |value, (byte, range)| {
        let radix = u32::from(range.end() - range.start()) + 1;
        range.contains(&byte).then(|| value * radix + u32::from(byte - range.start()))
    })
}

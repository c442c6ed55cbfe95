//! The four modes and their characters (ISO/IEC 18004, 7.3 and 7.4).

use core::ops::RangeInclusive;

/// With FNC1, the byte that separates fields.
pub(super) const SEPARATOR: u8 = 0x1D;
pub(super) const INDICATOR_BITS: u32 = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Numeric,
    Alphanumeric,
    Byte,
    Kanji,
}

impl Mode {
    pub(super) const ALL: [Self; 4] = [Self::Numeric, Self::Alphanumeric, Self::Byte, Self::Kanji];

    /// Table 2.
    pub(super) const fn indicator(self) -> u32 {
        match self {
            Self::Numeric => 0b0001,
            Self::Alphanumeric => 0b0010,
            Self::Byte => 0b0100,
            Self::Kanji => 0b1000,
        }
    }

    /// The width of the character count (Table 3). No segment that fits a symbol overflows it.
    pub(super) const fn count_bits(self, group: VersionGroup) -> u32 {
        let widths = match self {
            Self::Numeric => [10, 12, 14],
            Self::Alphanumeric => [9, 11, 13],
            Self::Byte => [8, 16, 16],
            Self::Kanji => [8, 10, 12],
        };
        widths[group as usize]
    }
}

/// Versions whose character counts have the same widths.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum VersionGroup {
    Small,
    Medium,
    Large,
}

impl VersionGroup {
    pub(super) const ALL: [Self; 3] = [Self::Small, Self::Medium, Self::Large];

    pub(super) const fn of(version: u8) -> Self {
        match version {
            ..=9 => Self::Small,
            10..=26 => Self::Medium,
            27.. => Self::Large,
        }
    }

    pub(super) const fn versions(self) -> RangeInclusive<u8> {
        match self {
            Self::Small => 1..=9,
            Self::Medium => 10..=26,
            Self::Large => 27..=40,
        }
    }
}

/// The characters of alphanumeric mode, by value (Table 5).
pub(super) const ALPHANUMERIC: &[u8; 45] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";

/// Whether two bytes are one character of Shift JIS.
pub(super) const fn is_double_byte(lead: u8, trail: u8) -> bool {
    matches!((lead, trail), (0x81..=0x9F | 0xE0..=0xFC, 0x40..=0x7E | 0x80..=0xFC))
}

/// The 13-bit value of a double-byte character, if Kanji mode has it (7.4.6).
pub(super) fn kanji_value(lead: u8, trail: u8) -> Option<u32> {
    let offset = match u32::from(lead) << 8 | u32::from(trail) {
        code @ 0x8140..=0x9FFC => code - 0x8140,
        code @ 0xE040..=0xEBBF => code - 0xC140,
        _ => return None,
    };
    Some((offset >> 8) * 0xC0 + (offset & 0xFF))
}

//! The code sets and symbol characters of USS-128, Table 2.

use super::{FNC1, FNC2, FNC3, FNC4};

/// Modules in a symbol character.
pub(super) const WIDTH: usize = 11;
/// Modules in the stop character.
pub(super) const STOP_WIDTH: usize = 13;
/// The stop character, leftmost module in bit 0.
pub(super) const STOP: u16 = pattern(2331112);
/// Takes the next character from the other of sets A and B.
pub(super) const SHIFT: u8 = 98;

/// The widths of the bars and spaces of each symbol character, by value.
#[rustfmt::skip]
const ELEMENT_WIDTHS: [u32; 106] = [
    212222, 222122, 222221, 121223, 121322, 131222, 122213, 122312, 132212, 221213,
    221312, 231212, 112232, 122132, 122231, 113222, 123122, 123221, 223211, 221132,
    221231, 213212, 223112, 312131, 311222, 321122, 321221, 312212, 322112, 322211,
    212123, 212321, 232121, 111323, 131123, 131321, 112313, 132113, 132311, 211313,
    231113, 231311, 112133, 112331, 132131, 113123, 113321, 133121, 313121, 211331,
    231131, 213113, 213311, 213131, 311123, 311321, 331121, 312113, 312311, 332111,
    314111, 221411, 431111, 111224, 111422, 121124, 121421, 141122, 141221, 112214,
    112412, 122114, 122411, 142112, 142211, 241211, 221114, 413111, 241112, 134111,
    111242, 121142, 121241, 114212, 124112, 124211, 411212, 421112, 421211, 212141,
    214121, 412121, 111143, 111341, 131141, 114113, 114311, 411113, 411311, 113141,
    114131, 311141, 411131, 211412, 211214, 211232,
];

/// The modules of each symbol character, leftmost in bit 0. Any byte is an index, so that a lookup
/// needs no check.
pub(super) static PATTERNS: [u16; 256] = {
    let mut patterns = [0; 256];
    let mut value = 0;
    while value < ELEMENT_WIDTHS.len() {
        patterns[value] = pattern(ELEMENT_WIDTHS[value]);
        value += 1;
    }
    patterns
};

/// The modules of elements whose widths are the digits of `widths`, a bar first.
const fn pattern(mut widths: u32) -> u16 {
    let mut dark = widths.ilog10().is_multiple_of(2);
    let mut modules = 0;
    while widths > 0 {
        let width = widths % 10;
        modules = modules << width | if dark { (1 << width) - 1 } else { 0 };
        (widths, dark) = (widths / 10, !dark);
    }
    modules
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum CodeSet {
    /// Upper case and control characters.
    A,
    /// Upper and lower case.
    B,
    /// Pairs of digits.
    C,
}

impl CodeSet {
    /// The value of this set's start character.
    pub(super) const fn start(self) -> u8 {
        103 + self as u8
    }

    /// The value of the character that changes to this set.
    pub(super) const fn code(self) -> u8 {
        101 - self as u8
    }

    /// Whether only the other of sets A and B has `byte`.
    pub(super) const fn needs_shift(self, byte: u8) -> bool {
        matches!((self, byte), (Self::A, 0x60..=0x7F) | (Self::B, 0x00..=0x1F))
    }

    /// The value of a single character, in this set or after a SHIFT from it.
    pub(super) const fn value(self, byte: u8) -> u8 {
        match byte {
            0x20..=0x7F => byte - 0x20,
            0x00..=0x1F => byte + 0x40,
            FNC1 => 102,
            FNC2 => 97,
            FNC3 => 96,
            // Each set has FNC4 where the others have the change to it.
            _ => {
                debug_assert!(byte == FNC4);
                self.code()
            }
        }
    }
}

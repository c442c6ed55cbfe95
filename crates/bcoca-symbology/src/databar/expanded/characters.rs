//! The symbol characters of GS1 DataBar Expanded, worked out at compile time.

use crate::databar::character::{CharacterSet, Group, Parity, weighted_sum};
use crate::databar::pattern::Pattern;

/// The checksum is taken modulo this.
pub(super) const MODULUS: u32 = 211;

/// Table 8.
const SET: CharacterSet = CharacterSet {
    modules: 17,
    narrow: Parity::Odd,
    remainder: Parity::Even,
    groups: &[
        Group::new(0, 12, 7, 4),
        Group::new(348, 10, 5, 20),
        Group::new(1388, 8, 4, 52),
        Group::new(2948, 6, 3, 104),
        Group::new(3988, 4, 1, 204),
    ],
};
const VALUES: usize = 4192;
/// The most values of an even subset.
const EVEN_VALUES: usize = 204;

/// Every character, by value.
pub(super) static CHARACTERS: [Character; VALUES] = {
    let mut characters = [Character(0); VALUES];
    let (mut groups, mut end) = (SET.groups, VALUES as u32);
    while let [earlier @ .., group] = groups {
        let (odd, even) = SET.subsets(group);
        let evens: [_; EVEN_VALUES] = even.list(group.divisor);
        let mut value = group.first;
        while value < end {
            let [a, c, e, g] = odd.widths((value - group.first) / group.divisor);
            let mut even_value = 0;
            while even_value < group.divisor {
                let [b, d, f, h] = evens[even_value as usize];
                characters[value as usize] = Character::of([a, b, c, d, e, f, g, h]);
                (value, even_value) = (value + 1, even_value + 1);
            }
        }
        (groups, end) = (earlier, group.first);
    }
    characters
};

/// A character's modules, and in the low byte its part in the checksum.
#[derive(Clone, Copy)]
pub(super) struct Character(u32);

impl Character {
    const fn of(widths: [u8; 8]) -> Self {
        let checksum = weighted_sum(&widths) as u32 % MODULUS;
        Self((Pattern::of(widths).bits() as u32) << 8 | checksum)
    }

    /// Its modules, with a space first.
    #[inline]
    pub(super) const fn pattern(self) -> Pattern {
        Pattern::new(self.0 as u64 >> 8, SET.modules as u32)
    }

    /// Its part in the checksum where its first element has this weight.
    #[inline]
    pub(super) const fn checksum(self, weight: u8) -> u32 {
        (self.0 & 0xFF) * weight as u32
    }
}

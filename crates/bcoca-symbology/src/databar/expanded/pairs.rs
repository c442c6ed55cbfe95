//! From the binary string to pairs of symbol characters around finder patterns.

use super::FEWEST_CHARACTERS;
use crate::databar::character::{CharacterSet, Group, Parity, interleave, weighted_sum};
use crate::databar::pattern::Pattern;

/// Table 8.
const CHARACTERS: CharacterSet = CharacterSet {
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
const VALUES: u32 = 4192;

/// The widths of the odd and of the even subset, by group and subset value.
static SUBSETS: [[[[u8; 4]; 204]; 2]; 5] = {
    let mut subsets = [[[[0; 4]; 204]; 2]; 5];
    let mut end = VALUES;
    let mut groups = CHARACTERS.groups;
    while let [earlier @ .., group] = groups {
        let (odd, even) = CHARACTERS.subsets(group);
        subsets[earlier.len()] =
            [odd.list((end - group.first) / group.divisor), even.list(group.divisor)];
        (groups, end) = (earlier, group.first);
    }
    subsets
};

/// Table 15: A1, A2, B1 and so on to F2. The second of each letter is the mirror of the first.
const FINDERS: [Pattern; 12] = {
    const WIDTHS: [[u8; 5]; 6] = [
        [1, 8, 4, 1, 1],
        [3, 6, 4, 1, 1],
        [3, 4, 6, 1, 1],
        [3, 2, 8, 1, 1],
        [2, 6, 5, 1, 1],
        [2, 2, 9, 1, 1],
    ];
    let mut finders = [Pattern::light(0); 12];
    let mut letter = 0;
    while letter < WIDTHS.len() {
        finders[2 * letter] = Pattern::of(WIDTHS[letter]);
        finders[2 * letter + 1] = Pattern::of(WIDTHS[letter]).mirrored();
        letter += 1;
    }
    finders
};

/// Table 16: the letters of the finder patterns, for 2 to 11 pairs. Forms 1 and 2 take turns.
const SEQUENCES: [&[u8]; 10] = [
    b"AA",
    b"ABB",
    b"ACBD",
    b"AEBDC",
    b"AEBDDF",
    b"AEBDEFF",
    b"AABBCCDD",
    b"AABBCCDEE",
    b"AABBCCDEFF",
    b"AABBCDDEEFF",
];

const MODULUS: u64 = 211;

/// Table 14: the weight of the first element of the characters left and right of each finder
/// pattern. Left of A1 is the check character.
const WEIGHTS: [[u8; 2]; 12] = [
    [0, 1],
    [20, 189],
    [193, 62],
    [185, 113],
    [150, 46],
    [76, 43],
    [16, 109],
    [70, 134],
    [148, 6],
    [120, 79],
    [103, 161],
    [55, 45],
];

/// Two symbol characters and the finder pattern between them, with a space first.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) left: Pattern,
    pub(super) finder: Pattern,
    /// Empty in the last pair of an odd number of characters.
    pub(super) right: Pattern,
}

impl Pair {
    pub(super) const EMPTY: Self =
        Self { left: Pattern::light(0), finder: Pattern::light(0), right: Pattern::light(0) };
}

/// Fills as many of `pairs` as a symbol of `characters` has, and returns those.
#[inline]
pub(super) fn fill<'a>(pairs: &'a mut [Pair], binary: &[u8], characters: usize) -> &'a [Pair] {
    let letters = SEQUENCES[characters.div_ceil(2) - 2];
    let mut checksum = 0;
    for (index, (pair, letter)) in pairs.iter_mut().zip(letters).enumerate() {
        let finder = 2 * usize::from(letter - b'A') + index % 2;
        let [left_weight, right_weight] = WEIGHTS[finder].map(u64::from);
        pair.finder = FINDERS[finder];
        if index > 0 {
            let widths = widths(data_character(binary, 2 * index - 1));
            checksum += left_weight * weighted_sum(&widths);
            pair.left = Pattern::of(widths);
        }
        if 2 * index + 1 < characters {
            let mut widths = widths(data_character(binary, 2 * index));
            checksum += right_weight * weighted_sum(&widths);
            widths.reverse();
            pair.right = Pattern::of(widths).inverted();
        }
    }
    // 7.2.6.
    let check = MODULUS * (characters - FEWEST_CHARACTERS) as u64 + checksum % MODULUS;
    pairs[0].left = Pattern::of(widths(check as u32));
    &pairs[..letters.len()]
}

/// The twelve bits of data character `index`.
#[inline]
fn data_character(binary: &[u8], index: usize) -> u32 {
    let byte = index * 3 / 2;
    let bits = u32::from(u16::from_be_bytes([binary[byte], binary[byte + 1]]));
    if index.is_multiple_of(2) { bits >> 4 } else { bits & 0xFFF }
}

#[inline]
fn widths(value: u32) -> [u8; 8] {
    let (group, odd, even) = CHARACTERS.split(value);
    let [odd_subsets, even_subsets] = &SUBSETS[group];
    interleave(odd_subsets[odd as usize], even_subsets[even as usize])
}

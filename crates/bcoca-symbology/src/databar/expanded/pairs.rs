//! From the binary string to pairs of symbol characters around finder patterns.

use super::FEWEST_CHARACTERS;
use super::characters::{CHARACTERS, Character, MODULUS};
use crate::databar::pattern::Pattern;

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
        let [left_weight, right_weight] = WEIGHTS[finder];
        pair.finder = FINDERS[finder];
        if index > 0 {
            let left = data_character(binary, 2 * index - 1);
            checksum += left.checksum(left_weight);
            pair.left = left.pattern();
        }
        if 2 * index + 1 < characters {
            let right = data_character(binary, 2 * index);
            checksum += right.checksum(right_weight);
            pair.right = right.pattern().mirrored();
        }
    }
    // 7.2.6.
    let check = MODULUS as usize * (characters - FEWEST_CHARACTERS) + (checksum % MODULUS) as usize;
    pairs[0].left = CHARACTERS[check].pattern();
    &pairs[..letters.len()]
}

/// The character for the twelve bits of data character `index`.
#[inline]
fn data_character(binary: &[u8], index: usize) -> Character {
    let byte = index * 3 / 2;
    let bits = usize::from(u16::from_be_bytes([binary[byte], binary[byte + 1]]));
    CHARACTERS[if index.is_multiple_of(2) { bits >> 4 } else { bits & 0xFFF }]
}

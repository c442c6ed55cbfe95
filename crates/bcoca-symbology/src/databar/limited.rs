//! GS1 DataBar Limited (ISO/IEC 24724, clause 6).

use super::character::{CharacterSet, Group, Parity, Subset, interleave, weighted_sum};
use super::pattern::{Pattern, draw};
use crate::Modules;

/// Table 6.
const DATA: CharacterSet = CharacterSet {
    modules: 26,
    narrow: Parity::Even,
    remainder: Parity::Even,
    groups: &[
        Group::new(0, 17, 6, 28),
        Group::new(183_064, 13, 5, 728),
        Group::new(820_064, 9, 3, 6454),
        Group::new(1_000_776, 15, 5, 203),
        Group::new(1_491_021, 11, 4, 2408),
        Group::new(1_979_845, 19, 8, 1),
        Group::new(1_996_939, 7, 1, 16632),
    ],
};
const DATA_VALUES: u64 = 2_013_571;

/// The first six spaces of a check character, and likewise its first six bars.
const CHECK_SUBSET: Subset = Subset { modules: 8, widest: 3, needs_narrow: false };
const CHECK_SUBSET_VALUES: u32 = 21;

/// For each checksum, the subset values of its check character: 21 times the spaces', plus the
/// bars' (Annex C).
const CHECK_CHARACTERS: [u16; 89] = [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25,
    26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 45, 52, 57, 63, 64, 65,
    66, 73, 74, 75, 76, 77, 78, 79, 82, 126, 127, 128, 129, 130, 132, 141, 142, 143, 144, 145, 146,
    210, 211, 212, 213, 214, 215, 216, 217, 220, 316, 317, 318, 319, 320, 322, 323, 326, 337,
];

/// The wide space keeps the symbol from being found within a UPC-A symbol.
const RIGHT_GUARD: Pattern = Pattern::of([1, 1, 5]);

pub(super) fn linear(item: u64, out: &mut Modules) {
    let values = [item / DATA_VALUES, item % DATA_VALUES];
    let widths = values.map(|value| DATA.widths::<7, 14>(value as u32));
    let check = check_character(weighted_sum(widths.as_flattened()) % 89);
    let [left, right] = widths.map(Pattern::of);
    out.reset(79, 1);
    draw([Pattern::GUARD, left, check, right, RIGHT_GUARD], 0, out);
}

fn check_character(checksum: u64) -> Pattern {
    let value = u32::from(CHECK_CHARACTERS[checksum as usize]);
    let spaces = CHECK_SUBSET.widths(value / CHECK_SUBSET_VALUES);
    let bars = CHECK_SUBSET.widths(value % CHECK_SUBSET_VALUES);
    Pattern::of(interleave::<6, 12>(spaces, bars)).then(Pattern::of([1, 1]))
}

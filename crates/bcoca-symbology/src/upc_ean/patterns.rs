//! The number sets and guard patterns of UPC and EAN.

use super::{Main, Supplement};
use crate::decimal;
use crate::modules::RowWriter;
use crate::notation::{table, widths};

const DIGIT_WIDTH: usize = 7;
const DIGIT_MASK: u64 = (1 << DIGIT_WIDTH) - 1;

/// Set C begins with a bar. Set A is its negative, and set B its mirror image.
const SET_C: [u64; 10] = table!(
    ["3211", "2221", "2122", "1411", "1132", "1231", "1114", "1312", "1213", "3112"],
    |pattern| widths(pattern)
);
const SETS_A_AND_B: [[u64; 10]; 2] = [
    table!(SET_C, |bits| bits ^ DIGIT_MASK),
    table!(SET_C, |bits| bits.reverse_bits() >> (64 - DIGIT_WIDTH)),
];

/// The sets of an EAN-13 symbol's left half, by its first digit.
#[rustfmt::skip]
const EAN_13_SETS: [&[u8; 6]; 10] = [
    b"AAAAAA", b"AABABB", b"AABBAB", b"AABBBA", b"ABAABB",
    b"ABBAAB", b"ABBBAA", b"ABABAB", b"ABABBA", b"ABBABA",
];
/// The sets of a UPC-E symbol, by its check digit.
#[rustfmt::skip]
const UPC_E_SETS: [&[u8; 6]; 10] = [
    b"BBBAAA", b"BBABAA", b"BBAABA", b"BBAAAB", b"BABBAA",
    b"BAABBA", b"BAAABB", b"BABABA", b"BABAAB", b"BAABAB",
];
/// The sets of a two-digit supplement, by its value modulo 4.
const TWO_DIGIT_SETS: [&[u8]; 4] = [b"AA", b"AB", b"BA", b"BB"];

/// Modules from the left, and their number.
type Guard = (u64, usize);

const NORMAL_GUARD: Guard = (widths("111"), 3);
const CENTER_GUARD: Guard = (widths("011111"), 5);
const SPECIAL_GUARD: Guard = (widths("0111111"), 6);
const SUPPLEMENT_GUARD: Guard = (widths("112"), 4);
const DELINEATOR: Guard = (widths("011"), 2);

/// Writes a main symbol from its printed digits.
#[inline]
pub(super) fn write_main(main: Main, digits: &[u8; 13], row: &mut RowWriter<'_>) {
    const ALL_A: &[u8; 6] = EAN_13_SETS[0];
    write_guard(NORMAL_GUARD, row);
    match main {
        Main::UpcA => write_halves(&digits[..12], ALL_A, row),
        Main::Ean8 => write_halves(&digits[..8], ALL_A, row),
        Main::Ean13 => write_halves(&digits[1..], EAN_13_SETS[decimal::value(digits[0])], row),
        Main::UpcE => {
            write_left(&digits[1..7], UPC_E_SETS[decimal::value(digits[7])], row);
            write_guard(SPECIAL_GUARD, row);
        }
    }
}

pub(super) fn write_supplement(supplement: Supplement, digits: &[u8], row: &mut RowWriter<'_>) {
    let sets = match supplement {
        Supplement::TwoDigit => TWO_DIGIT_SETS[decimal::number(digits) as usize % 4],
        Supplement::FiveDigit => {
            let weighted = digits.iter().zip([3, 9, 3, 9, 3]);
            let sum: usize = weighted.map(|(&digit, weight)| decimal::value(digit) * weight).sum();
            // The standard's table for five digits is UPC-E's without its first column.
            &UPC_E_SETS[sum % 10][1..]
        }
    };
    for (index, (&digit, &set)) in digits.iter().zip(sets).enumerate() {
        write_guard(if index == 0 { SUPPLEMENT_GUARD } else { DELINEATOR }, row);
        row.push(left_pattern(digit, set), DIGIT_WIDTH);
    }
}

#[inline(always)]
fn write_halves(digits: &[u8], sets: &[u8; 6], row: &mut RowWriter<'_>) {
    let (left, right) = digits.split_at(digits.len() / 2);
    write_left(left, sets, row);
    write_guard(CENTER_GUARD, row);
    write_digits(right.iter().map(|&digit| SET_C[decimal::value(digit)]), row);
    write_guard(NORMAL_GUARD, row);
}

#[inline(always)]
fn write_left(digits: &[u8], sets: &[u8; 6], row: &mut RowWriter<'_>) {
    write_digits(digits.iter().zip(sets).map(|(&digit, &set)| left_pattern(digit, set)), row);
}

/// Writes up to six digits as one word.
#[inline(always)]
fn write_digits(patterns: impl ExactSizeIterator<Item = u64>, row: &mut RowWriter<'_>) {
    let width = patterns.len() * DIGIT_WIDTH;
    let placed = patterns.enumerate().map(|(index, pattern)| pattern << (index * DIGIT_WIDTH));
    row.push(placed.sum(), width);
}

#[inline(always)]
fn left_pattern(digit: u8, set: u8) -> u64 {
    SETS_A_AND_B[usize::from(set == b'B')][decimal::value(digit)]
}

#[inline(always)]
fn write_guard((modules, width): Guard, row: &mut RowWriter<'_>) {
    row.push(modules, width);
}

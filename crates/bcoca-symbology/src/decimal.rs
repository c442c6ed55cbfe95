//! Strings of ASCII digits.

use crate::Error;

/// Finds the first character that is not a digit. The other functions take digits only.
#[inline]
pub(crate) fn validate(data: &[u8]) -> Result<(), Error> {
    match data.iter().position(|character| !character.is_ascii_digit()) {
        Some(position) => Err(Error::Character { position, allowed: "digits 0-9" }),
        None => Ok(()),
    }
}

#[inline]
pub(crate) fn value(digit: u8) -> usize {
    usize::from(digit - b'0')
}

/// The number that up to 19 digits spell.
#[inline]
pub(crate) fn number(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |number, digit| number * 10 + u64::from(digit - b'0'))
}

/// The digit that makes `sum` up to a multiple of 10.
#[inline]
pub(crate) fn complement(sum: usize) -> u8 {
    b"0987654321"[sum % 10]
}

/// The UPC/EAN check digit (Table 19): weights 3 and 1 in turn, from the right.
#[inline]
pub(crate) fn check_digit(digits: &[u8]) -> u8 {
    let (first, pairs) = digits.as_rchunks();
    let sum: usize = pairs.iter().map(|&[left, right]| value(left) + 3 * value(right)).sum();
    complement(sum + first.first().map_or(0, |&digit| 3 * value(digit)))
}

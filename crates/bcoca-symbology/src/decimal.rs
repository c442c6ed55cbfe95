//! Strings of ASCII digits.

use crate::Error;

/// Finds the first character that is not a digit. The other functions take digits only.
#[inline]
pub(crate) fn validate(data: &[u8]) -> Result<(), Error> {
    let (words, _) = data.as_chunks();
    if data.last_chunk().is_some_and(all_digits) && words.iter().all(all_digits) {
        return Ok(());
    }
    match data.iter().position(|character| !character.is_ascii_digit()) {
        Some(position) => Err(Error::Character { position, allowed: "digits 0-9" }),
        None => Ok(()),
    }
}

/// Without its high half, 3, a digit fits four bits even when 6 is added.
#[inline]
fn all_digits(characters: &[u8; 8]) -> bool {
    const EACH: u64 = u64::MAX / 0xFF;
    let values = u64::from_ne_bytes(*characters) ^ (EACH * 0x30);
    (values | values.wrapping_add(EACH * 6)) & (EACH * 0xF0) == 0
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_other_byte_is_found_at_every_position() {
        for len in 1..=25 {
            for (position, byte) in (0..len).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
                let data = &mut [b'9'; 25][..len];
                data[position] = byte;
                let error = Error::Character { position, allowed: "digits 0-9" };
                assert_eq!(validate(data).err(), (!byte.is_ascii_digit()).then_some(error));
            }
        }
    }
}

//! Reads a Mailmark's fields into one number, the consolidated data value.

use core::ops::Range;

use crate::Error;
use crate::alphabet::Alphabet;

static FORMAT: Alphabet = Alphabet::new(b"01234", "a format, 0-4");
static VERSION_ID: Alphabet = Alphabet::new(b"1234", "a version ID, 1-4");
static CLASS: Alphabet = Alphabet::new(b"0123456789ABCDE", "a class, 0-9 or A-E");
static SUPPLY_CHAIN_ID: Alphabet = Alphabet::new(N, "digits 0-9 in the supply chain ID");
static ITEM_ID: Alphabet = Alphabet::new(N, "digits 0-9 in the item ID");

const SUPPLY_CHAIN_ID_START: usize = 3;
const ITEM_ID_LEN: usize = 8;
const DESTINATION_LEN: usize = 9;

/// The character sets of a destination: full and limited alphabetic, numeric, space.
const F: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const L: &[u8] = b"ABDEFGHJLNPQRSTUWXYZ";
const N: &[u8] = b"0123456789";
const S: &[u8] = b" ";

/// Destinations are numbered through these patterns in turn. The first is for international mail.
const DESTINATIONS: [[&[u8]; DESTINATION_LEN]; 7] = [
    [b"X", b"Y", b"1", b"1", S, S, S, S, S],
    [F, N, F, N, L, L, N, L, S],
    [F, F, N, N, L, L, N, L, S],
    [F, F, N, N, N, L, L, N, L],
    [F, F, N, F, N, L, L, N, L],
    [F, N, N, L, L, N, L, S, S],
    [F, N, N, N, L, L, N, L, S],
];

/// A field's value, and how many values it can have.
type Digit = (usize, usize);

/// The consolidated data value of 22 or 26 characters.
pub(super) fn consolidate(data: &[u8]) -> Result<u128, Error> {
    let destination_start = data.len() - DESTINATION_LEN;
    let item_id_start = destination_start - ITEM_ID_LEN;
    let format = (FORMAT.value_at(data, 0)?, 5);
    let version_id = (VERSION_ID.value_at(data, 1)?, 4);
    let class = (CLASS.value_at(data, 2)?, 15);
    let supply_chain_id = number(&SUPPLY_CHAIN_ID, data, SUPPLY_CHAIN_ID_START..item_id_start)?;
    let item_id = number(&ITEM_ID, data, item_id_start..destination_start)?;
    let destination = destination(data, destination_start)?;
    let append = |high, (value, radix): Digit| high * radix as u128 + value as u128;
    Ok([item_id, supply_chain_id, class, format, version_id].into_iter().fold(destination, append))
}

fn number(digits: &Alphabet, data: &[u8], field: Range<usize>) -> Result<Digit, Error> {
    let values = digits.values_at(data, field)?;
    Ok(values.fold((0, 1), |(number, radix), value| (number * 10 + value, radix * 10)))
}

/// The destination's number. The error is at the first character that no pattern gets past.
fn destination(data: &[u8], start: usize) -> Result<u128, Error> {
    let (mut earlier, mut longest_match) = (0, 0);
    for pattern in &DESTINATIONS {
        match number_in_pattern(&data[start..], pattern) {
            Ok(number) => return Ok((earlier + number).into()),
            Err(matched) => longest_match = matched.max(longest_match),
        }
        earlier += pattern.iter().map(|set| set.len() as u64).product::<u64>();
    }
    let allowed = "a postcode with its delivery point suffix, or XY11, filled with spaces";
    Err(Error::Character { position: start + longest_match, allowed })
}

/// The destination's number within `pattern`, or else how many characters match.
fn number_in_pattern(destination: &[u8], pattern: &[&[u8]]) -> Result<u64, usize> {
    destination.iter().zip(pattern).enumerate().try_fold(0, |number, (index, (character, set))| {
        let value = set.iter().position(|member| member == character).ok_or(index)?;
        Ok(number * set.len() as u64 + value as u64)
    })
}

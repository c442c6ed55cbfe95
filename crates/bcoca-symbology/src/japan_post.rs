//! The Japan Postal Bar Code (customer bar code).

use alloc::vec::Vec;

use crate::alphabet::Alphabet;
use crate::four_state::{A, D, F, T};
use crate::{Bar, Error};

/// The symbol characters in the order of their check values, then start and stop.
#[rustfmt::skip]
const PATTERNS: [&[Bar]; 21] = [
    &[F, T, T], &[F, F, T], &[F, D, A], &[D, F, A], &[F, A, D], // 0 1 2 3 4
    &[F, T, F], &[D, A, F], &[A, F, D], &[A, D, F], &[T, F, F], // 5 6 7 8 9
    &[T, F, T],                                                 // hyphen
    &[D, A, T], &[D, T, A], &[A, D, T], &[T, D, A],             // CC1 to CC4
    &[A, T, D], &[T, A, D], &[T, T, F], &[F, F, F],             // CC5 to CC8
    &[F, D], &[D, F],                                           // start, stop
];
const CC1: usize = 11;
const CC4: usize = 14;
const START: usize = 19;
const STOP: usize = 20;
const MODULUS: usize = 19;

static POSTAL_CODE: Alphabet = Alphabet::new(b"0123456789", "digits 0-9 in the postal code");
static ADDRESS: Alphabet =
    Alphabet::new(b"0123456789-ABCDEFGHIJKLMNOPQRSTUVWXYZ", "0-9, A-Z and the hyphen");
/// The value of `A` in [`ADDRESS`].
const FIRST_LETTER: usize = 11;
static DIRECT: Alphabet =
    Alphabet::new(br##"0123456789-]"#\%&'(<>"##, "0-9, the hyphen, CC1 to CC8, start and stop");

/// The postal code's two groups of digits. A hyphen may follow each.
const GROUPS: [usize; 2] = [3, 4];
const POSTAL_CODE_LEN: usize = 7;
const ADDRESS_LEN: usize = 13;

/// Encodes a postal code (`nnnnnnn` or `nnn-nnnn`), an optional hyphen and an address indication
/// number, with start, check and stop characters.
///
/// A letter takes two of the address's 13 places. A short address is filled with CC4, and a long
/// one is cut off.
///
/// # Errors
/// [`Error::Length`] for fewer than 7 characters, and [`Error::Character`] for a malformed postal
/// code or anything but digits, capitals and hyphens in the part of the address that is kept.
pub fn encode(data: &[u8], out: &mut Vec<Bar>) -> Result<(), Error> {
    if data.len() < POSTAL_CODE_LEN {
        return Err(Error::Length { found: data.len(), allowed: "7 or more characters" });
    }
    let mut values = [CC4; POSTAL_CODE_LEN + ADDRESS_LEN];
    let mut places = values.iter_mut();
    let mut position = 0;
    for len in GROUPS {
        fill(&mut places, POSTAL_CODE.values_at(data, position..position + len)?);
        position += len + usize::from(data.get(position + len) == Some(&b'-'));
    }
    // What finds no place is ignored, whatever it holds.
    for position in position..data.len() {
        if places.len() == 0 {
            break;
        }
        let value = ADDRESS.value_at(data, position)?;
        match value.checked_sub(FIRST_LETTER) {
            Some(letter) => fill(&mut places, [CC1 + letter / 10, letter % 10]),
            None => fill(&mut places, [value]),
        }
    }
    let check = (MODULUS - values.iter().sum::<usize>() % MODULUS) % MODULUS;
    write([START].into_iter().chain(values).chain([check, STOP]), out);
    Ok(())
}

/// Gives each character its bars, and adds nothing.
///
/// Besides digits and the hyphen, `<` is start, `>` is stop, and `]`, `"`, `#`, `\`, `%`, `&`, `'`
/// and `(` are CC1 to CC8: what code page 500 makes of the BCOCA Reference's Table 15.
///
/// # Errors
/// [`Error::Character`] for any other character.
pub fn direct(data: &[u8], out: &mut Vec<Bar>) -> Result<(), Error> {
    write(DIRECT.values(data)?, out);
    Ok(())
}

/// Puts `values` in the next places, as far as there are any.
fn fill<'a>(
    places: &mut impl Iterator<Item = &'a mut usize>,
    values: impl IntoIterator<Item = usize>,
) {
    values.into_iter().zip(places).for_each(|(value, place)| *place = value);
}

fn write(values: impl Iterator<Item = usize>, out: &mut Vec<Bar>) {
    out.clear();
    values.for_each(|value| out.extend_from_slice(PATTERNS[value]));
}

//! Codabar (AIM USS Codabar).

use crate::alphabet::Alphabet;
use crate::notation::{elements, table};
use crate::{Elements, Error};

const CHARACTERS: &[u8; 16] = b"0123456789-$:/.+";
static DATA: Alphabet = Alphabet::new(CHARACTERS, "0-9 and - $ : / . + between start and stop");
static START: Alphabet = Alphabet::new(b"ABCD", "a start character, A-D");
static STOP: Alphabet = Alphabet::new(b"ABCD", "a stop character, A-D");

#[rustfmt::skip]
const PATTERNS: [u64; 20] = table!([
    "nnnnnww", "nnnnwwn", "nnnwnnw", "wwnnnnn", "nnwnnwn", // 0 1 2 3 4
    "wnnnnwn", "nwnnnnw", "nwnnwnn", "nwwnnnn", "wnnwnnn", // 5 6 7 8 9
    "nnnwwnn", "nnwwnnn", "wnnnwnw", "wnwnnnw", "wnwnwnn", // - $ : / .
    "nnwnwnw", "nnwwnwn", "nwnwnnw", "nnnwnww", "nnnwwwn", // + A B C D
], |pattern| elements(pattern));
/// The value of `A`.
const FIRST_START_STOP: usize = 16;

/// Seven elements and the intercharacter gap.
const PITCH: usize = 8;

/// Encodes `data`, which begins with its start character and ends with its stop character. If
/// `check` is set, a modulo 16 check character goes before the stop character and is returned.
///
/// Empty data gives no elements.
///
/// # Errors
/// [`Error::Character`] unless the first and last characters are of `ABCD`, and those between them
/// digits or of `-$:/.+`.
pub fn encode(data: &[u8], check: bool, out: &mut Elements) -> Result<Option<u8>, Error> {
    if data.is_empty() {
        out.reset(0);
        return Ok(None);
    }
    let stop_position = (data.len() - 1).max(1);
    let start = FIRST_START_STOP + START.value_at(data, 0)?;
    let values = DATA.values_at(data, 1..stop_position)?;
    let stop = FIRST_START_STOP + STOP.value_at(data, stop_position)?;
    let sum = start + values.clone().sum::<usize>() + stop;
    let check_value = check.then_some(sum.wrapping_neg() % CHARACTERS.len());

    let mut row = out.writer((data.len() + usize::from(check)) * PITCH - 1);
    row.push(PATTERNS[start], PITCH);
    values.chain(check_value).for_each(|value| row.push(PATTERNS[value], PITCH));
    row.push(PATTERNS[stop], PITCH - 1);
    Ok(check_value.map(|value| CHARACTERS[value]))
}

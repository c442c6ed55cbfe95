//! Code 39 (ISO/IEC 16388).

use crate::alphabet::Alphabet;
use crate::notation::{elements, table};
use crate::{Elements, Error};

const CHARACTERS: &[u8; 43] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%";
static ALPHABET: Alphabet = Alphabet::new(CHARACTERS, "0-9, A-Z, space and - . $ / + %");

#[rustfmt::skip]
const PATTERNS: [u64; 43] = table!([
    "nnnwwnwnn", "wnnwnnnnw", "nnwwnnnnw", "wnwwnnnnn", "nnnwwnnnw", // 0 1 2 3 4
    "wnnwwnnnn", "nnwwwnnnn", "nnnwnnwnw", "wnnwnnwnn", "nnwwnnwnn", // 5 6 7 8 9
    "wnnnnwnnw", "nnwnnwnnw", "wnwnnwnnn", "nnnnwwnnw", "wnnnwwnnn", // A B C D E
    "nnwnwwnnn", "nnnnnwwnw", "wnnnnwwnn", "nnwnnwwnn", "nnnnwwwnn", // F G H I J
    "wnnnnnnww", "nnwnnnnww", "wnwnnnnwn", "nnnnwnnww", "wnnnwnnwn", // K L M N O
    "nnwnwnnwn", "nnnnnnwww", "wnnnnnwwn", "nnwnnnwwn", "nnnnwnwwn", // P Q R S T
    "wwnnnnnnw", "nwwnnnnnw", "wwwnnnnnn", "nwnnwnnnw", "wwnnwnnnn", // U V W X Y
    "nwwnwnnnn", "nwnnnnwnw", "wwnnnnwnn", "nwwnnnwnn", "nwnwnwnnn", // Z - . space $
    "nwnwnnnwn", "nwnnnwnwn", "nnnwnwnwn",                           // / + %
], |pattern| elements(pattern));
const START_STOP: u64 = elements("nwnnwnwnn");

/// Nine elements and the intercharacter gap.
const PITCH: usize = 10;

/// Encodes `data` between start and stop characters, with a modulo 43 check character if `check`
/// is set. Returns that character.
///
/// # Errors
/// [`Error::Character`] for anything but digits, capitals, space and `-.$/+%`.
///
/// # Examples
/// ```
/// use bcoca_symbology::{Elements, code39};
///
/// let mut symbol = Elements::new();
/// assert_eq!(code39::encode(b"39OR93", true, &mut symbol), Ok(Some(b'W')));
/// ```
pub fn encode(data: &[u8], check: bool, out: &mut Elements) -> Result<Option<u8>, Error> {
    let mut row = out.writer((data.len() + usize::from(check) + 2) * PITCH - 1);
    row.push(START_STOP, PITCH);
    let mut sum = 0;
    for position in 0..data.len() {
        let value = ALPHABET.value_at(data, position)?;
        row.push(PATTERNS[value], PITCH);
        sum += value;
    }
    let check_value = sum % CHARACTERS.len();
    if check {
        row.push(PATTERNS[check_value], PITCH);
    }
    row.push(START_STOP, PITCH - 1);
    Ok(check.then_some(CHARACTERS[check_value]))
}

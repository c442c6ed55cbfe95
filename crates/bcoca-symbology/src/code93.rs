//! Code 93 (AIM USS Code 93).

use core::iter;

use crate::alphabet::Alphabet;
use crate::notation::{table, widths};
use crate::{Error, Modules};

static ALPHABET: Alphabet = Alphabet::new(
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-. $/+%abcd",
    "0-9, A-Z, space, - . $ / + % and the shift characters a-d",
);

#[rustfmt::skip]
const PATTERNS: [u64; 47] = table!([
    "131112", "111213", "111312", "111411", "121113", "121212", "121311", "111114", // 0-7
    "131211", "141111", "211113", "211212", "211311", "221112", "221211", "231111", // 8 9 A-F
    "112113", "112212", "112311", "122112", "132111", "111123", "111222", "111321", // G-N
    "121122", "131121", "212112", "212211", "211122", "211221", "221121", "222111", // O-V
    "112122", "112221", "122121", "123111", "121131", "311112", "311211", "321111", // W-Z - . space $
    "112131", "113121", "211131", "121221", "312111", "311121", "122211",           // / + % a-d
], |pattern| widths(pattern));
const START: u64 = widths("111141");
/// The stop character and the termination bar.
const STOP: u64 = widths("1111411");

const CHARACTER_WIDTH: usize = 9;

/// The weights at which the two check characters start again from 1.
const C_MAX_WEIGHT: u64 = 20;
const K_MAX_WEIGHT: u64 = 15;

/// Encodes `data` with its two check characters. The letters `a`, `b`, `c` and `d` stand for the
/// shift characters ($), (%), (/) and (+).
///
/// # Errors
/// [`Error::Character`] for anything but digits, capitals, space, `-.$/+%` and `abcd`.
pub fn encode(data: &[u8], out: &mut Modules) -> Result<(), Error> {
    let values = ALPHABET.values(data)?;
    let c = check_value(values.clone(), C_MAX_WEIGHT);
    let k = check_value(values.clone().chain(iter::once(c)), K_MAX_WEIGHT);

    out.reset((data.len() + 4) * CHARACTER_WIDTH + 1, 1);
    let mut row = out.row_writer(0);
    row.push(START, CHARACTER_WIDTH);
    values.chain([c, k]).for_each(|value| row.push(PATTERNS[value], CHARACTER_WIDTH));
    row.push(STOP, CHARACTER_WIDTH + 1);
    Ok(())
}

fn check_value(values: impl DoubleEndedIterator<Item = usize>, max_weight: u64) -> usize {
    let weighted = values.rev().zip((1..max_weight + 1).cycle());
    let sum: u64 = weighted.map(|(value, weight)| value as u64 * weight).sum();
    (sum % PATTERNS.len() as u64) as usize
}

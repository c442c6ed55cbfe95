//! The Royal Mail 4-State Customer Code (RM4SCC) and its Dutch variation, KIX.

use alloc::vec::Vec;

use crate::alphabet::Alphabet;
use crate::four_state::bar;
use crate::{Bar, Error};

const CHARACTERS: &[u8; SIDE * SIDE] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
static RM4SCC: Alphabet = Alphabet::new(CHARACTERS, "0-9 and A-Z");
static KIX: Alphabet = Alphabet::new(CHARACTERS, "0-9, A-Z and a-z").ignoring_case();

/// The characters fill a square. The row says which two of a character's four bars ascend, and the
/// column which two descend.
const SIDE: usize = 6;
const TWO_OF_FOUR: [u8; SIDE] = [0b0011, 0b0101, 0b0110, 0b1001, 0b1010, 0b1100];

const START: Bar = Bar::Ascender;
const STOP: Bar = Bar::Full;

/// Encodes `data` as RM4SCC, with start bar, checksum character and stop bar.
///
/// # Errors
/// [`Error::Character`] for anything but digits and capitals.
pub fn rm4scc(data: &[u8], out: &mut Vec<Bar>) -> Result<(), Error> {
    let values = RM4SCC.values(data)?;
    let row = checksum(values.clone().map(|value| value / SIDE));
    let column = checksum(values.clone().map(|value| value % SIDE));
    out.clear();
    out.push(START);
    values.chain([row * SIDE + column]).for_each(|value| out.extend(character(value)));
    out.push(STOP);
    Ok(())
}

/// Encodes `data` as KIX, which has no start bar, checksum or stop bar. A small letter has the
/// bars of its capital.
///
/// # Errors
/// [`Error::Character`] for anything but digits and letters.
pub fn kix(data: &[u8], out: &mut Vec<Bar>) -> Result<(), Error> {
    out.clear();
    KIX.values(data)?.for_each(|value| out.extend(character(value)));
    Ok(())
}

/// The sum of rows or of columns, which the specification numbers from 1.
fn checksum(indices: impl Iterator<Item = usize>) -> usize {
    (indices.map(|index| index + 1).sum::<usize>() + SIDE - 1) % SIDE
}

fn character(value: usize) -> [Bar; 4] {
    let (ascenders, descenders) = (TWO_OF_FOUR[value / SIDE], TWO_OF_FOUR[value % SIDE]);
    [3, 2, 1, 0].map(|bit| bar(ascenders >> bit, descenders >> bit))
}

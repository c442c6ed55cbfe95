//! Shortens a UPC-A number of number system 0 to UPC-E.

use crate::Error;

/// Five manufacturer and five item digits give the number system and six digits. The fewer zeros
/// the manufacturer's number ends with, the more the item's must begin with.
pub(super) fn suppress(digits: &[u8]) -> Result<[u8; 7], Error> {
    const ITEM: usize = 5;
    let [a, b, c, d, e, _, _, x, y, z] = core::array::from_fn(|index| digits[index]);
    let (item_zeros, short) = match [c, d, e] {
        [b'0'..=b'2', b'0', b'0'] => (2, [b'0', a, b, x, y, z, c]),
        [_, b'0', b'0'] => (3, [b'0', a, b, c, y, z, b'3']),
        [_, _, b'0'] => (4, [b'0', a, b, c, d, z, b'4']),
        _ => (4, [b'0', a, b, c, d, e, z]),
    };
    if let Some(position) = (ITEM..ITEM + item_zeros).find(|&index| digits[index] != b'0') {
        return Err(Error::Character { position, allowed: "0, which UPC-E suppresses here" });
    }
    if e != b'0' && z < b'5' {
        let allowed = "5-9, since the UPC-E manufacturer number does not end with 0";
        return Err(Error::Character { position: digits.len() - 1, allowed });
    }
    Ok(short)
}

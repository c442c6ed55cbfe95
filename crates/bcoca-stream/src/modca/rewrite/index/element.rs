//! The triplets of an Index Element that give an offset or an extent.
//!
//! Each has four bytes of value, and may have four more, which are the *high* ones.

use byteorder::{BigEndian, ByteOrder};

use super::{TOO_LARGE, UNREADABLE};
use crate::modca::triplet::{self, triplets};

const BYTE_OFFSET: u8 = 0x2D;
const BYTE_EXTENT: u8 = 0x57;
const FIELD_OFFSET: u8 = 0x58;
const FIELD_EXTENT: u8 = 0x59;

/// As an offset of four bytes, this says that the object is outside the document.
const OUTSIDE: u32 = u32::MAX;

/// Where an object is, from the start of its Begin Document, and how long it is.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Measures {
    pub(super) byte_offset: u64,
    pub(super) byte_extent: u64,
    pub(super) field_offset: u64,
    pub(super) field_extent: u64,
}

impl Measures {
    fn of_triplet(&self, id: u8) -> Option<u64> {
        match id {
            BYTE_OFFSET => Some(self.byte_offset),
            BYTE_EXTENT => Some(self.byte_extent),
            FIELD_OFFSET => Some(self.field_offset),
            FIELD_EXTENT => Some(self.field_extent),
            _ => None,
        }
    }
}

/// The byte offset in an element's data. `None` if it says nothing about this document's bytes.
pub(super) fn offset(data: &[u8]) -> Result<Option<u64>, &'static str> {
    let is_measure = |id| Measures::default().of_triplet(id).is_some();
    match triplet::find(data, BYTE_OFFSET).map(|value| value.as_chunks::<4>().0) {
        Some(&[low]) => {
            Ok(Some(u32::from_be_bytes(low)).filter(|&it| it != OUTSIDE).map(u64::from))
        }
        Some(&[low, high, ..]) => Ok(Some(BigEndian::read_u64([high, low].as_flattened()))),
        _ if triplets(data).any(|triplet| is_measure(triplet.id())) => Err(UNREADABLE),
        _ => Ok(None),
    }
}

/// The byte extent in an element's data.
pub(super) fn extent(data: &[u8]) -> Option<u64> {
    match triplet::find(data, BYTE_EXTENT)?.as_chunks::<4>().0 {
        &[low] => Some(u32::from_be_bytes(low).into()),
        &[low, high, ..] => Some(BigEndian::read_u64([high, low].as_flattened())),
        [] => None,
    }
}

/// Gives the triplets in an element's data these values.
pub(super) fn write(mut data: &mut [u8], measures: &Measures) -> Result<(), &'static str> {
    while let Some((id, length)) = { triplets(data).next().map(|it| (it.id(), it.0.len())) } {
        let triplet;
        (triplet, data) = data.split_at_mut(length);
        let Some(value) = measures.of_triplet(id) else { continue };
        match triplet[2..].as_chunks_mut::<4>().0 {
            [low] if value < OUTSIDE.into() => *low = (value as u32).to_be_bytes(),
            [low, high, ..] => {
                [*high, *low] = [value >> 32, value].map(|it| (it as u32).to_be_bytes())
            }
            _ => return Err(TOO_LARGE),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_over_four_gibibytes_needs_the_long_form() {
        let measures = Measures { byte_offset: 0x1_0000_0002, ..Measures::default() };
        let mut long = [10, 0x2D, 0, 0, 0, 0, 0, 0, 0, 0];
        write(&mut long, &measures).unwrap();
        assert_eq!(long, [10, 0x2D, 0, 0, 0, 2, 0, 0, 0, 1]);
        assert_eq!(offset(&long), Ok(Some(0x1_0000_0002)));
        assert_eq!(write(&mut [6, 0x2D, 0, 0, 0, 0], &measures), Err(TOO_LARGE));
    }
}

//! Which medium overlays go with which page ("Load Copy Control"). Only the first copy counts.

use super::check::{Check, Problem};

mod keyword {
    pub(super) const DUPLEX: u8 = 0xC1;
    pub(super) const PARTITIONS: u8 = 0xC2;
    pub(super) const FORM_OVERLAY: u8 = 0xD2;
    pub(super) const MEDIUM_OVERLAY: u8 = 0xE1;
    pub(super) const MEDIUM_OVERLAY_HIGH: u8 = 0xE4;
    pub(super) const MEDIUM_OVERLAY_LOW: u8 = 0xE5;
    pub(super) const FORM_OVERLAY_HIGH: u8 = 0xE6;
    pub(super) const FORM_OVERLAY_LOW: u8 = 0xE7;
}

#[derive(Debug, Clone, Default)]
pub(super) struct CopyControl {
    /// The overlay IDs of the front and of the back.
    sides: [Vec<u16>; 2],
    duplex: bool,
    /// Pages on a side, where that is more than one.
    partitions: usize,
    /// Pages on this sheet so far.
    placed: usize,
}

impl CopyControl {
    pub(super) fn parse(mut data: &[u8]) -> Result<Self, Problem> {
        let mut control = Self::default();
        control.read_subgroup(0, &mut data)?;
        if control.duplex {
            control.read_subgroup(1, &mut data)?;
        }
        Ok(control)
    }

    pub(super) fn start_sheet(&mut self) {
        self.placed = 0;
    }

    /// The overlays of the next page, which are its side's if it is the first page there.
    /// `placement` is byte 4 of the Logical Page Position.
    pub(super) fn next_page(&mut self, placement: u8) -> &[u16] {
        let partitions = self.partitions.max(1);
        let (side, partition) = match placement {
            0 => (self.placed / partitions, self.placed % partitions + 1),
            _ => (usize::from(placement & 1), usize::from(placement >> 4)),
        };
        self.placed = (self.placed + 1) % (partitions * if self.duplex { 2 } else { 1 });
        if partition == 1 { &self.sides[side] } else { &[] }
    }

    fn read_subgroup(&mut self, side: usize, data: &mut &[u8]) -> Result<(), Problem> {
        use keyword::*;
        let length = data.first().copied().unwrap_or(0);
        let Some(([_count_and_copies, pairs @ ..], [])) =
            data.split_off(..usize::from(length)).map(<[u8]>::as_chunks)
        else {
            let allowed = "an even number from 2, within the command";
            return Err(Check::CopySubgroup.reject("a copy subgroup's length", length, allowed));
        };
        let mut high = 0;
        for &[keyword, value] in pairs {
            match keyword {
                DUPLEX => self.duplex |= side == 0 && value != 0,
                PARTITIONS => self.partitions = value.into(),
                MEDIUM_OVERLAY | FORM_OVERLAY => self.sides[side].push(value.into()),
                MEDIUM_OVERLAY_HIGH | FORM_OVERLAY_HIGH => high = value,
                MEDIUM_OVERLAY_LOW | FORM_OVERLAY_LOW => {
                    self.sides[side].push(u16::from_be_bytes([high, value]))
                }
                _ => {}
            }
        }
        Ok(())
    }
}

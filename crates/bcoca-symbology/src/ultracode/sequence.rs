//! Adds counts, error correction and pads to the codewords: the symbol tile sequence (4.4.1).

use alloc::vec::Vec;

use super::patterns::{PAD, SEPARATOR};
use super::{Level, Options};
use crate::reed_solomon::{Field, ReedSolomon};
use crate::{Error, StructuredAppend};

const MODULUS: u16 = 283;
pub(super) const MAX_CODEWORDS: usize = MODULUS as usize - 1;

/// Start character, message codeword count (MCC) and available error correction count (ACC).
const HEADER_LEN: usize = 3;
/// Check codewords that are kept for detecting a misread (6.7.1).
const MISDECODE_PROTECTION: usize = 3;
const MAX_CHECK_CODEWORDS: usize = 77;

/// The most data and check codewords that 2, 3 and 4 rows take; more take 5.
const CAPACITIES: [usize; 3] = [37, 84, 161];

/// The weight of a link, which says within a codeword what follows it. This is Zint's; the draft
/// and BWIPP have 78 in the ACC codeword.
const LINK: u16 = 70;
const LINK_CONTROL_REGION: u16 = LINK;
const LINK_GROUP: u16 = 2 * LINK;
const LINK_GROUP_AND_FILE_NUMBER: u16 = 3 * LINK;
const MAX_LINKED_SYMBOLS: u8 = 8;

impl Level {
    /// The number of check codewords for so many message codewords (6.7.2).
    const fn check_len(self, message_len: usize) -> usize {
        let for_each_25 = match self {
            Self::Ec0 => return MISDECODE_PROTECTION,
            Self::Ec1 => 1,
            Self::Ec2 => 2,
            Self::Ec3 => 4,
            Self::Ec4 => 6,
            Self::Ec5 => 8,
        };
        for_each_25 * message_len.div_ceil(25) + MISDECODE_PROTECTION + 2
    }
}

/// The symbol control region (4.5.7), which holds structured append.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct ControlRegion {
    codewords: [u16; 3],
    len: usize,
}

impl ControlRegion {
    pub(super) fn new(options: &Options) -> Result<Self, Error> {
        let Some(StructuredAppend { index, total }) = options.structured_append else {
            return Ok(Self::default());
        };
        if !(2..=MAX_LINKED_SYMBOLS).contains(&total) || !(1..=total).contains(&index) {
            return Err(Error::Options { allowed: "a place among 2 to 8 linked symbols" });
        }
        let place = u16::from((total - 1) * MAX_LINKED_SYMBOLS + index - 1);
        let radix = u32::from(MODULUS);
        match options.file_number {
            None => Ok(Self { codewords: [LINK_GROUP + place, 0, 0], len: 1 }),
            Some(number) if (1..radix * radix).contains(&number) => {
                let (high, low) = ((number / radix) as u16, (number % radix) as u16);
                Ok(Self { codewords: [LINK_GROUP_AND_FILE_NUMBER + place, high, low], len: 3 })
            }
            Some(_) => Err(Error::Options { allowed: "a file number from 1 to 80088" }),
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Sequencer {
    code: ReedSolomon,
    /// What the check codewords protect.
    message: Vec<u16>,
}

impl Default for Sequencer {
    fn default() -> Self {
        Self { code: ReedSolomon::new(Field::Prime(MODULUS), 1), message: Vec::new() }
    }
}

impl Sequencer {
    /// Fills `tiles` with the values of all tiles, given the start character and the data region
    /// in `codewords`. Returns the number of rows.
    pub(super) fn arrange(
        &mut self,
        codewords: &[u16],
        control: ControlRegion,
        level: Level,
        tiles: &mut Vec<u16>,
    ) -> Result<usize, Error> {
        let (start, data) = (codewords[0], &codewords[1..]);
        let message_len = HEADER_LEN + control.len + data.len();
        let check_len = level.check_len(message_len);
        if message_len + check_len > MAX_CODEWORDS {
            return Err(Error::TooMuchData);
        }
        let link = if control.len > 0 { LINK_CONTROL_REGION } else { 0 };
        let available = (check_len - MISDECODE_PROTECTION) as u16;
        self.message.clear();
        self.message.extend([start, message_len as u16, link + available]);
        self.message.extend(control.codewords[..control.len].iter().chain(data));
        let check = &mut [0; MAX_CHECK_CODEWORDS][..check_len];
        self.code.words(&self.message, check);

        let (before_check, after_check) = self.message.split_at(HEADER_LEN - 1);
        let total_and_separator = [(message_len + check_len) as u16, SEPARATOR];
        tiles.clear();
        for part in [before_check, check, &total_and_separator, after_check] {
            tiles.extend_from_slice(part);
        }
        let rows = 2 + CAPACITIES.partition_point(|&capacity| capacity < data.len() + check_len);
        tiles.resize((tiles.len() + 1).next_multiple_of(rows) - 1, PAD);
        tiles.push(check_len as u16);
        Ok(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Examples G.1, G.2, G.3 and G.4.2. Those of G.5 contradict their own data.
    #[test]
    fn check_codewords_are_those_of_the_draft() {
        #[rustfmt::skip]
        let examples: [(&[u16], &[u16]); 4] = [
            (
                &[273, 275, 132, 248, 111, 133, 92, 75, 95, 140, 162, 184, 206, 57, 33],
                &[23, 79, 278, 3, 163, 281, 178],
            ),
            (
                &[
                    257, 256, 46, 151, 78, 210, 205, 208, 257, 5, 148, 28, 72, 2, 167, 72, 193, 83,
                    75, 211, 76, 65, 32, 205, 256, 119, 197, 85, 214,
                ],
                &[249, 195, 87, 130, 155, 236, 85, 190, 29],
            ),
            (
                &[264, 224, 229, 236, 232, 248, 228, 45, 247, 229, 227, 267, 140, 162],
                &[176, 82, 165, 201, 249, 274, 175],
            ),
            (
                &[257, 278, 1, 74, 41, 19, 6, 168, 270, 212, 59, 106, 143, 252, 131, 18],
                &[108, 260, 52, 6, 88, 56, 241],
            ),
        ];
        let (mut sequencer, mut tiles) = (Sequencer::default(), Vec::new());
        for (codewords, check) in examples {
            sequencer.arrange(codewords, ControlRegion::default(), Level::Ec2, &mut tiles).unwrap();
            assert_eq!(&tiles[2..][..check.len()], check);
        }
    }
}

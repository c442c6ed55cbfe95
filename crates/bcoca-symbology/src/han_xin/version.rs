//! The sizes and capacities of the 84 versions.

use alloc::vec::Vec;
use core::iter;

use super::Level;
use super::tables::{ALIGNMENT, BLOCKS, Group};
use crate::square::Block;

pub(super) const LAST: u8 = 84;
/// The first version with alignment patterns.
const FIRST_ALIGNED: u8 = 4;

/// A version, 1 to 84, and a level.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Format {
    pub(super) version: u8,
    pub(super) level: Level,
}

impl Format {
    /// Modules on a side.
    pub(super) const fn size(self) -> usize {
        21 + 2 * self.version as usize
    }

    pub(super) fn data_codewords(self) -> usize {
        self.groups().iter().map(|&(count, data, _)| usize::from(count) * usize::from(data)).sum()
    }

    pub(super) fn blocks(self) -> Vec<Block> {
        let blocks = |&(count, data, check): &Group| {
            iter::repeat_n((data.into(), check.into()), count.into())
        };
        Block::list(self.groups().iter().flat_map(blocks))
    }

    /// How far the alignment lines are from the top edge, or from the right. Both edges count.
    pub(super) fn alignment_lines(self) -> Vec<usize> {
        let Some(index) = self.version.checked_sub(FIRST_ALIGNED) else { return Vec::new() };
        let (k, m) = ALIGNMENT[usize::from(index)];
        (0..=m).map(|i| usize::from(i * k)).chain([self.size() - 1]).collect()
    }

    fn groups(self) -> &'static [Group] {
        BLOCKS[usize::from(self.version - 1)][self.level as usize]
    }
}

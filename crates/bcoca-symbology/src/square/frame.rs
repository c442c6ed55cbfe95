//! A symbol under all of its masks at once, as a flat array with a byte for each module.

use core::ops::Range;

use super::tally::GRAIN;

/// One module under every mask: bit `m` is set if the module is dark under mask `m`.
pub(crate) type Cell = u8;

/// Dark under every mask.
pub(crate) const DARK: Cell = 0xFF;
/// Light under every mask.
pub(crate) const LIGHT: Cell = 0;

/// The cell that is dark under the masks for which `is_dark` holds.
pub(crate) fn cell(is_dark: impl Fn(usize) -> bool) -> Cell {
    (0..8).map(|mask| u8::from(is_dark(mask)) << mask).sum()
}

/// Light cells after each row. The penalty rules see this much of the quiet zone.
const GUTTER: usize = 4;
/// How far along a row or column a penalty rule looks, to either side.
pub(super) const REACH: usize = 7;
/// The cells in a vector register, to which the body is aligned.
const VECTOR: usize = 16;

/// Where the modules lie in the array: row after row, with light cells all around, so that a
/// module's neighbors are at fixed distances and the edges need no care.
#[derive(Debug, Clone, Copy)]
pub(super) struct Frame {
    /// Modules on a side.
    pub(super) size: usize,
}

impl Frame {
    /// The distance from a cell to the one below.
    pub(super) const fn stride(self) -> usize {
        self.size + GUTTER
    }

    const fn margin(self) -> usize {
        (REACH * self.stride()).next_multiple_of(VECTOR)
    }

    pub(super) const fn index(self, x: usize, y: usize) -> usize {
        self.margin() + y * self.stride() + x
    }

    /// The cells from the first module to the last, and enough more to leave vector loops no remainder.
    pub(super) const fn body(self) -> Range<usize> {
        self.margin()..self.margin() + (self.size * self.stride()).next_multiple_of(GRAIN)
    }

    /// The length of the array.
    pub(super) const fn len(self) -> usize {
        self.body().end + self.margin()
    }
}

//! The 36 symbol sizes (Table 1), and which of them the options allow.

use core::ops::Range;

use super::{Format, Options};
use crate::Error;

/// Between two lines of the reference grid.
pub(super) const GRID_SPACING: usize = 16;

const RECOMMENDED_PERCENT: u8 = 23;

/// Check words on top of the percentage.
const EXTRA_CHECK_WORDS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Core {
    Compact,
    FullRange,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Size {
    pub(super) core: Core,
    pub(super) layers: usize,
}

impl Size {
    /// Modules on a side, not counting the reference grid.
    pub(super) const fn side_without_grid(self) -> usize {
        4 * self.layers
            + match self.core {
                Core::Compact => 11,
                Core::FullRange => 14,
            }
    }

    /// Lines of the reference grid in each direction.
    pub(super) const fn grid_lines(self) -> usize {
        match self.core {
            Core::Compact => 0,
            Core::FullRange => 1 + 2 * ((self.side_without_grid() / 2 - 1) / (GRID_SPACING - 1)),
        }
    }

    /// Modules in all the layers.
    pub(super) const fn bits(self) -> usize {
        8 * self.layers * (self.side_without_grid() - 2 * self.layers)
    }

    /// Table 3.
    pub(super) const fn word_bits(self) -> usize {
        match self.layers {
            ..=2 => 6,
            3..=8 => 8,
            9..=22 => 10,
            _ => 12,
        }
    }

    pub(super) const fn codewords(self) -> usize {
        // Each arm divides by a constant, which is much the quicker.
        match self.word_bits() {
            6 => self.bits() / 6,
            8 => self.bits() / 8,
            10 => self.bits() / 10,
            _ => self.bits() / 12,
        }
    }

    /// The data codewords that leave `percent` for error correction.
    fn capacity(self, percent: usize) -> usize {
        let check_words = (self.codewords() * percent).div_ceil(100) + EXTRA_CHECK_WORDS;
        let capacity = self.codewords().saturating_sub(check_words);
        // A compact mode message counts data codewords in six bits.
        if self.core == Core::Compact { capacity.min(64) } else { capacity }
    }
}

/// The sizes that a symbol may have (Table 22 of the BCOCA Reference).
pub(super) struct Sizes {
    compact: Range<usize>,
    full_range: Range<usize>,
    percent: usize,
    fixed: bool,
}

impl Sizes {
    pub(super) fn new(options: &Options<'_>) -> Result<Self, Error> {
        let percent = options.error_correction.unwrap_or(RECOMMENDED_PERCENT).into();
        if !(5..=95).contains(&percent) {
            return Err(Error::Options { allowed: "error correction of 5 to 95 percent" });
        }
        let (compact, full_range) =
            if options.reader_initialization { (1..2, 1..23) } else { (1..5, 1..33) };
        let narrow = |layers: Range<usize>, allowed| match options.layers.map(usize::from) {
            None => Ok(layers),
            Some(least) if !layers.contains(&least) => Err(Error::Options { allowed }),
            Some(least) if options.fixed_size => Ok(least..least + 1),
            Some(least) => Ok(least..layers.end),
        };
        let (compact, full_range) = match options.format {
            Format::Compact => {
                (narrow(compact, "1 to 4 layers; 1 for reader initialization")?, 0..0)
            }
            Format::FullRange => {
                (0..0, narrow(full_range, "1 to 32 layers; up to 22 for reader initialization")?)
            }
            Format::Smallest if options.layers.is_none() => (compact, full_range),
            Format::Smallest => {
                return Err(Error::Options { allowed: "layers only for compact or full-range" });
            }
        };
        let fixed = options.fixed_size && options.layers.is_some();
        Ok(Self { compact, full_range, percent, fixed })
    }

    /// Compact sizes come first: each holds more than the full-range symbol of the same width.
    fn iter(&self) -> impl DoubleEndedIterator<Item = Size> {
        let of =
            |core, layers: &Range<usize>| layers.clone().map(move |layers| Size { core, layers });
        of(Core::Compact, &self.compact).chain(of(Core::FullRange, &self.full_range))
    }

    /// The sizes with room for `bits` before stuffing, smallest first, and their data codewords.
    pub(super) fn holding(&self, bits: usize) -> impl Iterator<Item = (Size, usize)> {
        let capacities = self.iter().map(|size| (size, size.capacity(self.percent)));
        capacities.filter(move |&(size, capacity)| bits <= capacity * size.word_bits())
    }

    /// The modules in the layers of the largest size.
    pub(super) fn most_bits(&self) -> usize {
        self.iter().next_back().map_or(0, Size::bits)
    }

    /// The error for data that none of the sizes holds.
    pub(super) const fn overflow(&self) -> Error {
        if self.fixed { Error::ExceedsSize } else { Error::TooMuchData }
    }
}

//! What a reader loses when part of a symbol is hidden.

use alloc::vec;

use super::version::{Format, LAST};
use super::{Level, layout};

/// The parts of a symbol that have a hidden module.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Damage {
    /// The codewords that are lost in the block that loses most.
    pub lost_codewords: usize,
    /// How many a block can correct when the reader does not know which they are.
    pub correctable: usize,
    /// Whether a finder pattern or its separator is touched.
    pub finder: bool,
    /// How many of the two copies of the format information are.
    pub format_copies: usize,
    /// Whether a timing pattern, the version information or the lower right alignment pattern is.
    /// Readers do without the other alignment patterns.
    pub guide: bool,
}

/// The damage to a symbol of `size` modules on a side. `None` if no version has that size.
pub fn damage(
    size: usize,
    level: Level,
    is_hidden: impl Fn(usize, usize) -> bool,
) -> Option<Damage> {
    let mut formats = (1..=LAST).map(|version| Format { version, level });
    let format = formats.find(|format| format.size() == size)?;
    let (sketch, blocks) = (layout::function_patterns(format), format.blocks());
    let order = layout::interleave(&blocks);

    let mut is_lost = vec![false; order.len()];
    let free = layout::path(size).filter(|&(x, y)| sketch.is_free(x, y));
    for (bit, (x, y)) in free.take(8 * order.len()).enumerate() {
        is_lost[order[bit / 8]] |= is_hidden(x, y);
    }
    let losses = blocks.iter().map(|block| {
        block.data.clone().chain(block.check.clone()).filter(|&index| is_lost[index]).count()
    });

    // A rectangle by its corner and size, and the same with its mirror image in the diagonal.
    let touches = |left: usize, top: usize, width: usize, height: usize| {
        (top..top + height).any(|y| (left..left + width).any(|x| is_hidden(x, y)))
    };
    let touches_either =
        |x, y, width, height| touches(x, y, width, height) || touches(y, x, height, width);
    let format_copies = [touches_either(8, 0, 1, 9), touches_either(size - 8, 8, 8, 1)];
    Some(Damage {
        lost_codewords: losses.max()?,
        correctable: (blocks.first()?.check.len() - misdecode_protection(format)) / 2,
        finder: touches(0, 0, 8, 8) || touches_either(size - 8, 0, 8, 8),
        format_copies: format_copies.into_iter().filter(|&touched| touched).count(),
        guide: touches_either(8, layout::TIMING, size - 16, 1)
            || format.version >= 2 && touches(size - 9, size - 9, 5, 5)
            || format.version >= 7 && touches_either(size - 11, 0, 3, 6),
    })
}

/// The check codewords that the smallest symbols keep for detecting errors: p in Table 9.
fn misdecode_protection(format: Format) -> usize {
    match (format.version, format.level) {
        (1, Level::L) => 3,
        (1, Level::M) | (2, Level::L) => 2,
        (1, _) | (3, Level::L) => 1,
        _ => 0,
    }
}

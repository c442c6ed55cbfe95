//! Short stretches of modules, held in one word, and the separator patterns that go beside them.

use crate::Modules;

const EVEN_COLUMNS: u64 = 0x5555_5555_5555_5555;

/// Separator patterns leave this many modules light at each end.
pub(super) const SEPARATOR_MARGIN: u32 = 4;

/// Fewer than 64 modules.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Pattern {
    /// The leftmost module is bit 0. Bits beyond `len` are 0.
    bits: u64,
    len: u32,
}

impl Pattern {
    /// A space and a bar of one module each.
    pub(super) const GUARD: Self = Self::of([1, 1]);

    /// Spaces and bars of the given widths in turn, a space first.
    #[inline]
    pub(super) const fn of<const N: usize>(widths: [u8; N]) -> Self {
        // From the right: each new element comes in light, and all that follow it change color.
        let (mut bits, mut len) = (0_u64, 0);
        let mut index = N;
        while index > 0 {
            index -= 1;
            bits = !bits << widths[index];
            len += widths[index] as u32;
        }
        Self::new(bits, len)
    }

    /// The low `len` bits, leftmost in bit 0.
    #[inline]
    pub(super) const fn new(bits: u64, len: u32) -> Self {
        Self { bits: bits & ((1 << len) - 1), len }
    }

    pub(super) const fn light(len: u32) -> Self {
        Self { bits: 0, len }
    }

    #[inline]
    pub(super) const fn len(self) -> u32 {
        self.len
    }

    pub(super) const fn bits(self) -> u64 {
        self.bits
    }

    pub(super) const fn is_dark(self, column: u32) -> bool {
        self.bits >> column & 1 == 1
    }

    /// This, with `next` to its right.
    #[inline]
    pub(super) const fn then(self, next: Self) -> Self {
        Self { bits: self.bits | next.bits << self.len, len: self.len + next.len }
    }

    #[inline]
    pub(super) const fn inverted(self) -> Self {
        Self::new(!self.bits, self.len)
    }

    #[inline]
    pub(super) const fn mirrored(self) -> Self {
        Self { bits: self.bits.reverse_bits().unbounded_shr(64 - self.len), len: self.len }
    }

    /// This, with `left` and `right` modules at its ends made light.
    pub(super) const fn with_margins(self, left: u32, right: u32) -> Self {
        Self { bits: Self::new(self.bits >> left << left, self.len - right).bits, len: self.len }
    }

    /// The separator beside this finder pattern: light beside its bars, and dark and light in turn
    /// beside its spaces, so that it cannot be taken for a finder pattern itself (5.3.2.2, 7.2.8).
    ///
    /// Each space's alternation starts dark. So a space that starts in an even column is dark in
    /// the even columns, and any other in the odd ones. Bit 0 is on the left here, so a carry runs
    /// to the right:
    ///
    /// ```text
    /// finder                 #...##..#
    /// spaces                 .###..##.
    /// even_starts            ......#..
    /// spaces + even_starts   .###....#
    /// from_odd_columns       .###.....
    /// separator              .#.#..#..
    /// ```
    pub(super) const fn finder_separator(self) -> Self {
        let spaces = self.inverted().bits;
        let even_starts = spaces & !(spaces << 1) & EVEN_COLUMNS;
        // The carry clears each space that starts in an even column.
        let from_odd_columns = spaces & (spaces + even_starts);
        Self { bits: spaces & (EVEN_COLUMNS ^ from_odd_columns), len: self.len }
    }
}

/// Draws `patterns` one after another in row `y`, from the left.
#[inline]
pub(super) fn draw(patterns: impl IntoIterator<Item = Pattern>, y: usize, out: &mut Modules) {
    let mut row = out.row_writer(y);
    patterns.into_iter().for_each(|pattern| row.push(pattern.bits, pattern.len as usize));
}

/// Draws the middle row of a separator pattern of three rows: light and dark in turn.
pub(super) fn draw_middle_separator(y: usize, out: &mut Modules) {
    let margin = SEPARATOR_MARGIN as usize;
    (margin + 1..out.width() - margin).step_by(2).for_each(|x| out.set(x, y));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example() {
        let pattern = |row: &[u8; 9]| {
            Pattern::new(row.iter().rfold(0, |bits, &it| bits << 1 | u64::from(it == b'#')), 9)
        };
        assert_eq!(pattern(b"#...##..#").finder_separator(), pattern(b".#.#..#.."));
    }
}

//! Lays the pairs out in rows, with separator patterns between them (ISO/IEC 24724, 7.2.8).

use core::iter::once;

use super::pairs::Pair;
use crate::Modules;
use crate::databar::pattern::{Pattern, SEPARATOR_MARGIN, draw, draw_middle_separator};

/// Rows of `out` from one row of bars to the next.
const PITCH: usize = 4;

#[inline]
pub(super) fn lay_out(pairs: &[Pair], pairs_per_row: usize, out: &mut Modules) {
    let count = pairs.len().div_ceil(pairs_per_row);
    let modules = pairs.iter().take(pairs_per_row).map(|pair| bars(pair).len()).sum::<u32>();
    out.reset((modules + 2 * Pattern::GUARD.len()) as usize, PITCH * (count - 1) + 1);
    for (index, pairs) in pairs.chunks(pairs_per_row).enumerate() {
        let row = Row::new(pairs, index, pairs_per_row);
        let y = PITCH * index;
        row.draw_bars(y, out);
        if index > 0 {
            draw_middle_separator(y - 2, out);
            row.draw_separator(y - 1, out);
        }
        if index + 1 < count {
            row.draw_separator(y + 1, out);
        }
    }
}

/// How a row is placed so that it does not start with the color of the row above.
#[derive(Clone, Copy)]
enum Placement {
    Plain,
    Mirrored,
    /// One module to the right.
    Shifted,
}

struct Row<'a> {
    pairs: &'a [Pair],
    /// The number of pairs in the rows above.
    above: usize,
    placement: Placement,
}

impl<'a> Row<'a> {
    fn new(pairs: &'a [Pair], index: usize, pairs_per_row: usize) -> Self {
        let above = index * pairs_per_row;
        let placement = if above % 2 == index % 2 {
            Placement::Plain
        } else if pairs.len().is_multiple_of(2) {
            Placement::Mirrored
        } else {
            // The mirror image of an odd number of pairs would start with a space as well.
            Placement::Shifted
        };
        Self { pairs, above, placement }
    }

    #[inline]
    fn draw_bars(&self, y: usize, out: &mut Modules) {
        let pairs =
            self.pairs.iter().enumerate().map(|(index, pair)| self.colored(index, bars(pair)));
        let guard = |index| once(self.colored(index, Pattern::GUARD));
        self.place(guard(0).chain(pairs).chain(guard(self.pairs.len())), y, out);
    }

    /// The opposite of the bars, but for the finder patterns and the margins.
    fn draw_separator(&self, y: usize, out: &mut Modules) {
        let margin =
            |is_at_end| if is_at_end { SEPARATOR_MARGIN - Pattern::GUARD.len() } else { 0 };
        let pairs = self.pairs.iter().enumerate().map(|(index, pair)| {
            let [left, finder, right] =
                [pair.left, pair.finder, pair.right].map(|part| self.colored(index, part));
            let separator = left.inverted().then(finder.finder_separator()).then(right.inverted());
            separator.with_margins(margin(index == 0), margin(index + 1 == self.pairs.len()))
        });
        let guard = || once(Pattern::light(Pattern::GUARD.len()));
        self.place(guard().chain(pairs).chain(guard()), y, out);
    }

    /// A pair has an odd number of elements, so every other one starts with a bar.
    #[inline]
    fn colored(&self, index: usize, pattern: Pattern) -> Pattern {
        if (self.above + index).is_multiple_of(2) { pattern } else { pattern.inverted() }
    }

    #[inline]
    fn place(
        &self,
        patterns: impl DoubleEndedIterator<Item = Pattern>,
        y: usize,
        out: &mut Modules,
    ) {
        match self.placement {
            Placement::Plain => draw(patterns, y, out),
            Placement::Mirrored => draw(patterns.rev().map(Pattern::mirrored), y, out),
            Placement::Shifted => draw(once(Pattern::light(1)).chain(patterns), y, out),
        }
    }
}

#[inline]
fn bars(pair: &Pair) -> Pattern {
    pair.left.then(pair.finder).then(pair.right)
}

//! GS1 DataBar Omnidirectional and its two stacked forms (ISO/IEC 24724, clause 5).

use super::character::{CharacterSet, Group, Parity, weighted_sum};
use super::pattern::{Pattern, SEPARATOR_MARGIN, draw, draw_middle_separator};
use crate::Modules;

/// Table 1.
const OUTSIDE: CharacterSet = CharacterSet {
    modules: 16,
    narrow: Parity::Even,
    remainder: Parity::Even,
    groups: &[
        Group::new(0, 12, 8, 1),
        Group::new(161, 10, 6, 10),
        Group::new(961, 8, 4, 34),
        Group::new(2015, 6, 3, 70),
        Group::new(2715, 4, 1, 126),
    ],
};
const OUTSIDE_VALUES: u64 = 2841;

/// Table 2.
const INSIDE: CharacterSet = CharacterSet {
    modules: 15,
    narrow: Parity::Odd,
    remainder: Parity::Odd,
    groups: &[
        Group::new(0, 5, 2, 4),
        Group::new(336, 7, 4, 20),
        Group::new(1036, 9, 6, 48),
        Group::new(1516, 11, 8, 81),
    ],
};
const INSIDE_VALUES: u64 = 1597;

/// Table 4.
const FINDERS: [Pattern; 9] = [
    Pattern::of([3, 8, 2, 1, 1]),
    Pattern::of([3, 5, 5, 1, 1]),
    Pattern::of([3, 3, 7, 1, 1]),
    Pattern::of([3, 1, 9, 1, 1]),
    Pattern::of([2, 7, 4, 1, 1]),
    Pattern::of([2, 5, 6, 1, 1]),
    Pattern::of([2, 3, 8, 1, 1]),
    Pattern::of([1, 5, 7, 1, 1]),
    Pattern::of([1, 3, 9, 1, 1]),
];

/// The right finder pattern of value 3 has a separator of its own (5.3.2.2).
const RIGHT_FINDER_3: Pattern = FINDERS[3].mirrored().inverted();
const RIGHT_FINDER_3_SEPARATOR: Pattern = Pattern::of([1, 1, 10, 1, 2]);

const STACKED_WIDTH: u32 = 50;

/// Half of a symbol, as it is drawn: a finder pattern between two data characters.
struct Half {
    left: Pattern,
    finder: Pattern,
    right: Pattern,
}

impl Half {
    /// The left and right halves for an item number of 13 digits (5.2).
    fn both(item: u64) -> [Self; 2] {
        let pair_values = OUTSIDE_VALUES * INSIDE_VALUES;
        let widths = [item / pair_values, item % pair_values].map(|pair| {
            let (outside, inside) = ((pair / INSIDE_VALUES) as u32, (pair % INSIDE_VALUES) as u32);
            [OUTSIDE.widths::<4, 8>(outside), INSIDE.widths::<4, 8>(inside)]
        });

        // Finder patterns 0 and 8 are never paired, in either order.
        let checksum = weighted_sum(widths.as_flattened().as_flattened()) % 79;
        let finders = (checksum + u64::from(checksum >= 8) + u64::from(checksum >= 71)) as usize;

        // Every character reads toward its finder pattern.
        let [[first, second], [third, fourth]] = widths.map(|pair| pair.map(Pattern::of));
        let left = Self { left: first, finder: FINDERS[finders / 9], right: second.mirrored() };
        let finder = FINDERS[finders % 9].mirrored().inverted();
        [left, Self { left: fourth.inverted(), finder, right: third.mirrored().inverted() }]
    }

    fn bars(&self) -> Pattern {
        self.left.then(self.finder).then(self.right)
    }

    /// This half as the top row of a stacked symbol.
    fn top_row(&self) -> Pattern {
        Pattern::GUARD.then(self.bars()).then(Pattern::GUARD.inverted())
    }

    /// This half as the bottom row of a stacked symbol.
    fn bottom_row(&self) -> Pattern {
        Pattern::GUARD.inverted().then(self.bars()).then(Pattern::GUARD)
    }

    /// The row that touches this half in a separator pattern of three rows (5.3.2.2).
    fn separator(&self) -> Pattern {
        let finder = match self.finder {
            RIGHT_FINDER_3 => RIGHT_FINDER_3_SEPARATOR,
            finder => finder.finder_separator(),
        };
        let beside = Self { left: self.left.inverted(), finder, right: self.right.inverted() };
        beside.top_row().with_margins(SEPARATOR_MARGIN, SEPARATOR_MARGIN)
    }
}

pub(super) fn linear(item: u64, out: &mut Modules) {
    let [left, right] = Half::both(item);
    out.reset(96, 1);
    draw([Pattern::GUARD, left.bars(), right.bars(), Pattern::GUARD], 0, out);
}

pub(super) fn stacked(item: u64, out: &mut Modules) {
    let [left, right] = Half::both(item);
    let (top, bottom) = (left.top_row(), right.bottom_row());
    out.reset(STACKED_WIDTH as usize, 3);
    for (y, row) in [top, single_separator(top, bottom), bottom].into_iter().enumerate() {
        draw([row], y, out);
    }
}

pub(super) fn stacked_omnidirectional(item: u64, out: &mut Modules) {
    let [left, right] = Half::both(item);
    out.reset(STACKED_WIDTH as usize, 5);
    draw([left.top_row()], 0, out);
    draw([left.separator()], 1, out);
    draw_middle_separator(2, out);
    draw([right.separator()], 3, out);
    draw([right.bottom_row()], 4, out);
}

/// The opposite of both rows where they agree, and elsewhere of the module to its left (5.3.2.1).
fn single_separator(top: Pattern, bottom: Pattern) -> Pattern {
    let separator = (1..STACKED_WIDTH).fold(Pattern::light(1), |separator, x| {
        let agree = top.is_dark(x) == bottom.is_dark(x);
        let opposed = if agree { top.is_dark(x) } else { separator.is_dark(x - 1) };
        separator.then(Pattern::new((!opposed).into(), 1))
    });
    separator.with_margins(SEPARATOR_MARGIN, SEPARATOR_MARGIN)
}

//! The [inset](super::inset) area of a 2D symbol, found with a few word operations for each row.
//!
//! Each run of dark modules becomes a rectangle, drawn in on all sides. Where two runs touch, the
//! seam between their rows must stay closed. That takes a rectangle of its own only if the runs are
//! staggered:
//!
//! ```text
//! upper   ####     ######     ##      ####
//! lower   ####       ##     ######      ####
//!         one      lower    upper     a bridge over
//!         only     grows    grows     what they share
//! ```
//!
//! Modules look random, so a branch among these cases would often be mispredicted. [`Seam`] sorts
//! all the runs of a row at once, and the loop over them then only selects.

use std::hint::select_unpredictable as select;

use bcoca_core::Modules;

use super::WholeRect;
use super::inset::INSET;
use crate::bit_row::{columns_of, ends, starts};

/// A module must be larger than this, in steps, so that a lap from above and one from below never
/// reach past it.
pub(super) const LEAST_MODULE: i64 = 6 * INSET;

/// How far a bridge, or a rectangle that grows, reaches past a seam.
const LAP: i64 = 2 * INSET;

/// A row is one word, with the lowest bit leftmost and one bit to spare for the end of its last
/// run. A wider symbol is taken in slabs of this many columns. Each shares its last column with the
/// next, so that a run is not left with a gap where it is cut.
const SLAB: usize = 63;

/// `columns` and `rows` are the edges of the modules, in whole steps.
pub(super) fn inset_modules(modules: &Modules, columns: &[i64], rows: &[i64]) -> Vec<WholeRect> {
    let mut all = Vec::with_capacity(modules.width() * modules.height() / 2);
    for first in (0..modules.width().max(2) - 1).step_by(SLAB - 1) {
        let mut edges = [0; SLAB + 1];
        edges.iter_mut().zip(&columns[first..]).for_each(|(edge, &column)| *edge = column);
        inset_slab(|y| slab_of(modules.row(y), first), &edges, rows, &mut all);
    }
    all
}

/// The [`SLAB`] columns from `first` on.
#[inline]
fn slab_of(row: &[u64], first: usize) -> u64 {
    let word = |index: usize| u128::from(row.get(index).copied().unwrap_or(0));
    let pair = word(first / 64 + 1) << 64 | word(first / 64);
    (pair >> (first % 64)) as u64 % (1 << SLAB)
}

/// Works from the bottom up, and adds each rectangle at its top row. Those with the same top then
/// stand together, which compresses best.
fn inset_slab(
    row_at: impl Fn(usize) -> u64,
    columns: &[i64; SLAB + 1],
    rows: &[i64],
    all: &mut Vec<WholeRect>,
) {
    // Columns are under 64 already. Saying so with `% 64` spares the checks of the indices.
    let rectangle = |start: u32, end: u32, top: i64, bottom: i64| {
        let [left, right] = [start, end].map(|column| columns[column as usize % 64]);
        WholeRect { x: left + INSET, y: top, width: right - left - 2 * INSET, height: bottom - top }
    };
    // The bottom of the rectangle of each run in the row below, under the column of the run's end.
    let (mut bottoms, mut below) = ([0; SLAB + 1], Seam::default());
    for (y, edges) in rows.windows(2).enumerate().rev() {
        let (row, top, bottom) = (row_at(y), edges[0], edges[1]);
        let above = Seam::between(y.checked_sub(1).map_or(0, &row_at), row);
        for (start, end) in columns_of(starts(row)).zip(columns_of(ends(row))) {
            let is_in = |runs: u64| runs >> end & 1 == 1;
            let own_bottom = select(is_in(below.upper), bottom + LAP, bottom - INSET);
            let bottom = &mut bottoms[end as usize % 64];
            *bottom = select(is_in(below.same()), *bottom, own_bottom);
            let top = select(is_in(above.lower), top - LAP, top + INSET);
            // A run that the row above repeats is added with that one, and so is taken back.
            all.push(rectangle(start, end, top, *bottom));
            all.truncate(all.len() - usize::from(is_in(above.same())));
        }
        for end in columns_of(above.staggered()) {
            // The remainder keeps the starts that lie left of the end, and the highest is this run's.
            let start = (starts(above.shared) % (1 << end)).ilog2();
            all.push(rectangle(start, end, top - LAP, top + LAP));
        }
        below = above;
    }
}

/// How the runs of two rows touch. A set of runs has the bit of the column just after each run.
#[derive(Default)]
struct Seam {
    /// The columns that are dark in both rows.
    shared: u64,
    /// The runs of the upper row that stand wholly on dark modules.
    upper: u64,
    /// The runs of the lower row that lie wholly under dark modules.
    lower: u64,
}

impl Seam {
    /// Adding 1 at the start of a run of ones carries to the bit after its end. So this takes the
    /// shared runs that start where one of the row's starts, and keeps those that also end with it:
    ///
    /// ```text
    /// row            .###..####.
    /// shared         .###..##...
    /// after adding   ....#...#..
    /// not in row     ....#......
    /// ```
    #[inline]
    fn between(upper: u64, lower: u64) -> Self {
        let shared = upper & lower;
        let wholly_shared = |row: u64| (shared + (shared & starts(row))) & !row;
        Self { shared, upper: wholly_shared(upper), lower: wholly_shared(lower) }
    }

    /// The runs that both rows have.
    fn same(&self) -> u64 {
        self.upper & self.lower
    }

    /// The shared runs that are all of neither row's run.
    fn staggered(&self) -> u64 {
        ends(self.shared) & !(self.upper | self.lower)
    }
}

#[cfg(test)]
mod tests {
    use bcoca_core::Modules;

    use super::super::inset::inset;
    use super::{WholeRect, inset_modules};

    #[test]
    fn a_grid_covers_what_its_runs_and_their_bridges_cover() {
        const HEIGHT: usize = 7;
        let mut rng = fastrand::Rng::with_seed(7);
        let edges = |count: usize, step: i64| -> Vec<_> {
            (0..=count as i64).map(|it| it * step).collect()
        };
        // Around the ends of one slab, of two and of three, and of the words that they come from.
        for width in [1, 2, 9, 62, 63, 64, 65, 125, 126, 128, 187, 188, 192].repeat(12) {
            let (columns, rows) = (edges(width, 13), edges(HEIGHT, 16));
            let covered = |rectangles: Vec<WholeRect>| {
                let mut steps = vec![vec![false; width * 13]; HEIGHT * 16];
                for it in rectangles {
                    for row in &mut steps[it.y as usize..it.bottom() as usize] {
                        row[it.x as usize..it.right() as usize].fill(true);
                    }
                }
                steps
            };
            let (mut modules, share) = (Modules::new(), rng.u8(3..=10));
            modules.reset(width, HEIGHT);
            let dark = (0..width * HEIGHT).filter(|_| rng.u8(0..10) < share);
            dark.for_each(|it| modules.set(it % width, it / width));
            let runs = (0..HEIGHT).flat_map(|row| modules.runs(row).map(move |run| (row, run)));
            let runs = runs.map(|(row, run)| WholeRect {
                x: columns[run.start],
                y: rows[row],
                width: run.len() as i64 * 13,
                height: 16,
            });
            let mut expected: Vec<_> = runs.collect();
            inset(&mut expected);
            assert!(covered(inset_modules(&modules, &columns, &rows)) == covered(expected));
        }
    }
}

//! Finds what is near a symbol, without comparing all pairs on a crowded sheet.

use std::ops::RangeInclusive;

use bcoca_core::Rect;

/// Up to this many items, comparing all pairs is quicker than filling the grid.
const FEW: usize = 24;
const CELLS_ON_A_SIDE: usize = 16;

/// For each cell of the sheet, the items that reach into it.
#[derive(Debug, Default)]
pub(super) struct Grid {
    /// Empty while there are few items.
    cells: Vec<Vec<usize>>,
    is_used: bool,
    cells_per_inch: (f64, f64),
}

impl Grid {
    pub(super) fn fill(&mut self, reaches: &[Rect], (width, height): (f64, f64)) {
        self.is_used = reaches.len() > FEW;
        if !self.is_used {
            return;
        }
        self.cells_per_inch = (CELLS_ON_A_SIDE as f64 / width, CELLS_ON_A_SIDE as f64 / height);
        self.cells.resize(CELLS_ON_A_SIDE.pow(2), Vec::new());
        self.cells.iter_mut().for_each(Vec::clear);
        for (index, reach) in reaches.iter().enumerate() {
            self.cells_of(reach).for_each(|cell| self.cells[cell].push(index));
        }
    }

    /// Makes `near` the indices of the other items whose reach meets that of one, from the last.
    /// A heap of symbols would take time by the square of their number, so the list has a limit.
    pub(super) fn find(&self, reaches: &[Rect], index: usize, near: &mut Vec<usize>) {
        const MOST_IN_A_CELL: usize = 64;
        let own = &reaches[index];
        let is_near = |&other: &usize| {
            let rect = &reaches[other];
            let meets_across = rect.x < own.right() && own.x < rect.right();
            meets_across && rect.y < own.bottom() && own.y < rect.bottom() && other != index
        };
        near.clear();
        if self.is_used {
            for cell in self.cells_of(own) {
                near.extend(self.cells[cell].iter().copied().filter(is_near).take(MOST_IN_A_CELL));
            }
            near.sort_unstable_by(|a, b| b.cmp(a));
            near.dedup();
        } else {
            near.extend((0..reaches.len()).rev().filter(is_near));
        }
    }

    /// What lies off the sheet counts as in the nearest cell.
    fn cells_of(&self, rect: &Rect) -> impl Iterator<Item = usize> + use<> {
        let span = |from: f64, to: f64, scale: f64| -> RangeInclusive<usize> {
            let cell = |inches: f64| ((inches * scale) as usize).min(CELLS_ON_A_SIDE - 1);
            cell(from)..=cell(to)
        };
        let columns = span(rect.x, rect.right(), self.cells_per_inch.0);
        span(rect.y, rect.bottom(), self.cells_per_inch.1)
            .flat_map(move |row| columns.clone().map(move |column| row * CELLS_ON_A_SIDE + column))
    }
}

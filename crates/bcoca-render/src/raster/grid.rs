//! An upright 2D symbol, which can be handled module by module.

use std::ops::Range;

use bcoca_core::{Modules, Point};

use super::block::pel_at;
use super::sketch::find_changes;
use super::{Block, Placed};

pub(super) struct Grid<'a> {
    pub(super) modules: &'a Modules,
    /// The pel at which each column begins, and then the one after the last column.
    pub(super) columns: &'a [u32],
    /// The same for the rows.
    pub(super) rows: &'a [u32],
}

impl<'a> Grid<'a> {
    /// `None` unless the item is an upright grid, which lies on the page, and of which each
    /// module has at least a pel. `edges` is a buffer.
    pub(super) fn of(placed: &Placed<'a>, edges: &'a mut [Vec<u32>; 2]) -> Option<Self> {
        let &Placed { item, transform, reach } = placed;
        let (modules, first) = item.symbol()?.as_grid()?;
        let ([scale, skew, ..], first) = (transform.matrix(), transform.bounds(&first));
        let corner = |column: usize, row: usize| {
            let (x, y) = (column as i32 as f64 * first.width, row as i32 as f64 * first.height);
            pel_at(Point::new(first.x + x, first.y + y))
        };
        let ((left, top), (right, bottom)) =
            (corner(0, 0), corner(modules.width(), modules.height()));
        let whole = Block { left, top, right, bottom };
        let is_upright = scale > 0.0 && skew == 0.0;
        if !is_upright || first.width.min(first.height) < 1.0 || !reach.contains(whole) {
            return None;
        }
        let [columns, rows] = edges;
        columns.clear();
        columns.extend((0..=modules.width()).map(|column| corner(column, 0).0 as u32));
        rows.clear();
        rows.extend((0..=modules.height()).map(|row| corner(0, row).1 as u32));
        Some(Self { modules, columns, rows })
    }

    /// Hands over each row of modules as [`Stencil::trace`](super::Stencil::trace) does. `changes`
    /// is a buffer.
    pub(super) fn trace(&self, changes: &mut Vec<u32>, mut take: impl FnMut(Range<u32>, &[u32])) {
        for (y, edges) in self.rows.windows(2).enumerate() {
            find_changes(self.modules.row(y), changes, |column| self.columns[column as usize]);
            // No light module follows a row that fills its last word.
            changes.extend(self.columns.last().filter(|_| changes.len() % 2 == 1));
            take(edges[0]..edges[1], changes);
        }
    }
}

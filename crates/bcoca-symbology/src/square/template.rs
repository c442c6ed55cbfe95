//! All of a symbol that does not depend on its data, worked out once for a version and level.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::frame::{Cell, DARK, Frame, LIGHT};

/// The codewords of one Reed-Solomon block, as indexes into all data codewords followed by all
/// check codewords.
#[derive(Debug, Clone)]
pub(crate) struct Block {
    pub(crate) data: Range<usize>,
    pub(crate) check: Range<usize>,
}

impl Block {
    /// Numbers the codewords of blocks with the given data and check lengths.
    pub(crate) fn list(lengths: impl Iterator<Item = (usize, usize)> + Clone) -> Vec<Self> {
        let (mut data_end, mut check_end) = (0, lengths.clone().map(|(data, _)| data).sum());
        let block = |(data, check)| {
            data_end += data;
            check_end += check;
            Self { data: data_end - data..data_end, check: check_end - check..check_end }
        };
        lengths.map(block).collect()
    }
}

/// The function patterns of a symbol, while they are being drawn.
#[derive(Debug)]
pub(crate) struct Sketch {
    size: usize,
    cells: Vec<Option<Cell>>,
}

impl Sketch {
    pub(crate) fn new(size: usize) -> Self {
        Self { size, cells: vec![None; size * size] }
    }

    /// Modules on a side.
    pub(crate) const fn size(&self) -> usize {
        self.size
    }

    /// Whether a module is in the symbol and not yet drawn.
    pub(crate) fn is_free(&self, x: usize, y: usize) -> bool {
        x < self.size && y < self.size && self.cells[y * self.size + x].is_none()
    }

    /// Draws a module if it is free: of two patterns that overlap, the first stays.
    pub(crate) fn draw(&mut self, x: usize, y: usize, cell: Cell) {
        if self.is_free(x, y) {
            self.cells[y * self.size + x] = Some(cell);
        }
    }

    /// Draws concentric squares, from the center module outward.
    pub(crate) fn draw_rings(&mut self, center_x: usize, center_y: usize, rings: &[Cell]) {
        let around = |center: usize| (center + 1).saturating_sub(rings.len())..center + rings.len();
        for y in around(center_y) {
            for x in around(center_x) {
                self.draw(x, y, rings[x.abs_diff(center_x).max(y.abs_diff(center_y))]);
            }
        }
    }

    /// Gives the free modules to the codewords.
    ///
    /// `path` visits the modules in the order of placement and `order` lists the codewords in that
    /// order. `masks` tells which masks invert the module at `x`, `y`.
    pub(crate) fn finish(
        self,
        blocks: Vec<Block>,
        order: &[usize],
        path: impl Iterator<Item = (usize, usize)>,
        masks: impl Fn(usize, usize) -> Cell,
    ) -> Template {
        let frame = Frame { size: self.size };
        let (mut blank, mut inside) = (vec![LIGHT; frame.len()], vec![LIGHT; frame.len()]);
        for (y, row) in self.cells.chunks(self.size).enumerate() {
            for (x, cell) in row.iter().enumerate() {
                blank[frame.index(x, y)] = cell.unwrap_or_else(|| masks(x, y));
                inside[frame.index(x, y)] = DARK;
            }
        }
        let mut places = vec![[0; 8]; order.len()];
        let free = path.filter(|&(x, y)| self.is_free(x, y));
        for (bit, (x, y)) in free.take(8 * order.len()).enumerate() {
            places[order[bit / 8]][bit % 8] = frame.index(x, y) as u16;
        }
        Template { frame, blocks, blank, inside, places }
    }
}

/// A symbol that awaits its codewords.
#[derive(Debug, Clone)]
pub(crate) struct Template {
    pub(super) frame: Frame,
    pub(super) blocks: Vec<Block>,
    /// The symbol whose codewords are all 0.
    pub(super) blank: Vec<Cell>,
    /// Dark for the modules, light for the cells around them.
    pub(super) inside: Vec<Cell>,
    /// The cells of each codeword, from its most significant bit. Interleaving is built in.
    pub(super) places: Vec<[u16; 8]>,
}

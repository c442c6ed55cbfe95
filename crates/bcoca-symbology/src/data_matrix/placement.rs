//! Where each bit of each codeword lies in the mapping matrix (Annex E).
//!
//! The mapping matrix is the symbol's data regions without their finder and alignment patterns.

use alloc::vec;
use alloc::vec::Vec;

/// The row and column of a codeword's eight modules, from its most significant bit.
type Shape = [(i32, i32); 8];

/// The usual shape, from its lower right module.
const USUAL: Shape = [(-2, -2), (-2, -1), (-1, -2), (-1, -1), (-1, 0), (0, -2), (0, -1), (0, 0)];

/// The shapes that are split between corners. Negative numbers count from the far edge.
const CORNERS: [Shape; 4] = [
    [(-1, 0), (-1, 1), (-1, 2), (0, -2), (0, -1), (1, -1), (2, -1), (3, -1)],
    [(-3, 0), (-2, 0), (-1, 0), (0, -4), (0, -3), (0, -2), (0, -1), (1, -1)],
    [(-3, 0), (-2, 0), (-1, 0), (0, -2), (0, -1), (1, -1), (2, -1), (3, -1)],
    [(-1, 0), (-1, -1), (0, -3), (0, -2), (0, -1), (1, -3), (1, -2), (1, -1)],
];

/// One bit of a codeword; bit 0 is the most significant.
#[derive(Clone, Copy)]
pub(super) struct Bit {
    pub(super) codeword: u16,
    pub(super) bit: u8,
}

/// The bit in each module, row by row. Some sizes leave the lower right 2 x 2 modules empty.
pub(super) fn place(rows: usize, columns: usize) -> Vec<Option<Bit>> {
    let modules = vec![None; rows * columns];
    let (rows, columns) = (rows as i32, columns as i32);
    let mut matrix = Matrix { rows, columns, modules, codewords: 0 };
    let (mut row, mut column) = (4, 0);
    while row < rows || column < columns {
        matrix.place_corner(row, column);
        (row, column) = matrix.sweep(row, column, -2);
        (row, column) = matrix.sweep(row + 1, column + 3, 2);
        (row, column) = (row + 3, column + 1);
    }
    matrix.modules
}

struct Matrix {
    rows: i32,
    columns: i32,
    modules: Vec<Option<Bit>>,
    codewords: u16,
}

impl Matrix {
    /// Places the corner shape, if any, that precedes the upward sweep from this module.
    fn place_corner(&mut self, row: i32, column: i32) {
        let Self { rows, columns, .. } = *self;
        let shape = match (row - rows, column, columns % 8) {
            (0, 0, _) => CORNERS[0],
            (-2, 0, 2 | 6) => CORNERS[1],
            (-2, 0, 4) => CORNERS[2],
            (4, 2, 0) => CORNERS[3],
            _ => return,
        };
        self.place(shape.map(|(row, column)| (row.rem_euclid(rows), column.rem_euclid(columns))));
    }

    /// Places codewords along a diagonal, `step` rows apart, and returns where it left the matrix.
    fn sweep(&mut self, mut row: i32, mut column: i32, step: i32) -> (i32, i32) {
        loop {
            let is_inside = (0..self.rows).contains(&row) && (0..self.columns).contains(&column);
            if is_inside && self.module(row, column).is_none() {
                self.place(USUAL.map(|(down, right)| self.wrap(row + down, column + right)));
            }
            (row, column) = (row + step, column - step);
            let has_left = match step {
                ..0 => row < 0 || column >= self.columns,
                0.. => row >= self.rows || column < 0,
            };
            if has_left {
                return (row, column);
            }
        }
    }

    /// Carries a module beyond the top or left edge over to the opposite one.
    fn wrap(&self, mut row: i32, mut column: i32) -> (i32, i32) {
        let drift = |length: i32| 4 - (length + 4) % 8;
        if row < 0 {
            (row, column) = (row + self.rows, column + drift(self.rows));
        }
        if column < 0 {
            (row, column) = (row + drift(self.columns), column + self.columns);
        }
        // Only DMRE sizes drift past the bottom.
        (row % self.rows, column)
    }

    fn place(&mut self, shape: Shape) {
        for (bit, (row, column)) in (0..).zip(shape) {
            *self.module(row, column) = Some(Bit { codeword: self.codewords, bit });
        }
        self.codewords += 1;
    }

    fn module(&mut self, row: i32, column: i32) -> &mut Option<Bit> {
        &mut self.modules[(row * self.columns + column) as usize]
    }
}

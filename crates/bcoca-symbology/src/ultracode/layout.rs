//! Draws the border, finder, clock tracks and tiles (4.3, 4.6).

use super::patterns::{self, COLUMN_COUNTS, TILE_HEIGHT, TILES};
use super::{Color, Tiles};

/// A row of tiles and the horizontal clock track above it.
const ROW_PITCH: usize = TILE_HEIGHT + 1;

/// The columns of the finder. A white one follows them.
const CLOCK_COLUMN: usize = 1;
const COUNT_COLUMN: usize = 2;
const LINE_COLUMN: usize = 3;
const FIRST_TILE_COLUMN: usize = 5;
/// The secondary vertical clock tracks are this far from the finder's line and from each other.
const CLOCK_PITCH: usize = 16;

/// The number of columns from which the data column count starts, for 2, 3, 4 and 5 rows.
const LEAST_COLUMNS: [usize; 4] = [5, 13, 22, 29];

/// Draws the tiles of `sequence`, which fills whole columns of `rows`, down each column in turn.
pub(super) fn draw(sequence: &[u16], rows: usize, out: &mut Tiles) {
    let tile_columns = sequence.len() / rows;
    let columns = tile_columns + tile_columns / (CLOCK_PITCH - 1);
    out.reset(FIRST_TILE_COLUMN + columns + 1, rows * ROW_PITCH + 1);
    draw_frame(out);

    let [upper, lower] = COLUMN_COUNTS[columns - LEAST_COLUMNS[rows - 2]];
    let middle = out.height() / 2;
    draw_tile(upper, COUNT_COLUMN, middle - TILE_HEIGHT, out);
    draw_tile(lower, COUNT_COLUMN, middle + 1, out);

    let free_columns = (FIRST_TILE_COLUMN..).filter(|x| x % CLOCK_PITCH != LINE_COLUMN);
    for (values, x) in sequence.chunks(rows).zip(free_columns) {
        for (row, &value) in values.iter().enumerate() {
            draw_tile(TILES[usize::from(value)], x, row * ROW_PITCH + 1, out);
        }
    }
}

/// All that is black.
fn draw_frame(out: &mut Tiles) {
    let (width, height) = (out.width(), out.height());
    let mut blacken = |x, y| out.set(x, y, Color::Black);
    for y in [0, height - 1] {
        (0..width).for_each(|x| blacken(x, y));
    }
    for x in [0, LINE_COLUMN, width - 1] {
        (0..height).for_each(|y| blacken(x, y));
    }
    for y in (0..height).step_by(ROW_PITCH) {
        (FIRST_TILE_COLUMN..width).step_by(2).for_each(|x| blacken(x, y));
    }
    for x in (LINE_COLUMN..width).step_by(CLOCK_PITCH).chain([CLOCK_COLUMN]) {
        (0..height).step_by(2).for_each(|y| blacken(x, y));
    }
}

fn draw_tile(design: u16, x: usize, top: usize, out: &mut Tiles) {
    (0..TILE_HEIGHT).for_each(|row| out.set(x, top + row, patterns::color(design, row)));
}

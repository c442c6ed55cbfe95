//! The eight masks and their penalties (ISO/IEC 18004, 7.8).

use crate::square::{Candidates, Cell, cell};

// The weights of Table 11.
const N2: u32 = 3;
const N3: u32 = 40;
const N4: u32 = 10;

/// The masks that invert the module in column `j` of row `i` (Table 10).
pub(super) fn inverting(j: usize, i: usize) -> Cell {
    let conditions = [
        (i + j) % 2,
        i % 2,
        j % 3,
        (i + j) % 3,
        (i / 2 + j / 3) % 2,
        i * j % 2 + i * j % 3,
        (i * j % 2 + i * j % 3) % 2,
        ((i + j) % 2 + i * j % 3) % 2,
    ];
    cell(|mask| conditions[mask] == 0)
}

/// Table 11.
pub(super) fn penalties(mut candidates: Candidates) -> impl Iterator<Item = u32> {
    let runs = candidates.runs(three_of_a_long_run);
    let squares = candidates.squares();
    let finders = candidates.patterns(looks_like_a_finder);
    let (dark, area) = (candidates.dark(), candidates.area());
    (0..8).map(move |mask| {
        let steps_of_5_percent = (20 * dark[mask]).abs_diff(10 * area) / area;
        runs[mask] + N2 * squares[mask] + N3 * finders[mask] + N4 * steps_of_5_percent
    })
}

/// Whether three modules lie within a run of five or more. A run of 5 + i has 3 + i such places,
/// which is its penalty.
fn three_of_a_long_run([a, b, c, d, e, f]: [Cell; 6]) -> Cell {
    c & d & (a & b | b & e | e & f)
}

/// Dark and light in the ratio 1:1:3:1:1, with four light modules before or after.
fn looks_like_a_finder(modules: [Cell; 15]) -> Cell {
    let [p, q, r, s, a, b, c, d, e, f, g, w, x, y, z] = modules;
    a & !b & c & d & e & !f & g & !((p | q | r | s) & (w | x | y | z))
}

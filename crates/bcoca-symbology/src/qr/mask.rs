//! The eight masks and their penalties (ISO/IEC 18004, 7.8).
//!
//! A [`Cell`] holds a module under all masks, one bit for each. So each rule below is written with
//! `&` and `|` as if for one mask, and judges all eight at once.

use crate::square::{Candidates, Cell, Join, cell};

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
        // |100 * dark / area - 50| / 5, over one denominator.
        let steps_of_5_percent = (20 * dark[mask]).abs_diff(10 * area) / area;
        runs[mask] + N2 * squares[mask] + N3 * finders[mask] + N4 * steps_of_5_percent
    })
}

/// Whether three modules lie within a run of five or more. A run of 5 + i has 3 + i such places,
/// which is its penalty.
///
/// ```text
/// modules   1   2   3   4   5   6   7
/// joins       a   b   c   d   e   f
/// ```
///
/// Modules 3 to 5 are alike if `c` and `d` are set. A run of five is four joins in a row, and those
/// that hold `c` and `d` are `abcd`, `bcde` and `cdef`.
fn three_of_a_long_run([a, b, c, d, e, f]: [Join; 6]) -> Cell {
    c & d & (a & b | b & e | e & f)
}

/// Dark and light in the ratio 1:1:3:1:1, with four light modules before or after.
///
/// ```text
/// p q r s   a b c d e f g   w x y z
///           # . # # # . #
/// ```
fn looks_like_a_finder(modules: [Cell; 15]) -> Cell {
    let [p, q, r, s, a, b, c, d, e, f, g, w, x, y, z] = modules;
    let has_ratio = a & !b & c & d & e & !f & g;
    let is_hemmed_in = (p | q | r | s) & (w | x | y | z);
    has_ratio & !is_hemmed_in
}

#[cfg(test)]
mod tests {
    use crate::qr::version::Format;
    use crate::square::plain;

    #[test]
    fn penalties_are_those_of_table_11() {
        plain::assert_penalties::<Format>(|rows, columns| {
            let lines = || rows.iter().chain(columns);
            let long_runs = lines().flat_map(|line| plain::runs(line)).filter(|&len| len >= 5);
            let n1: usize = long_runs.map(|len| 3 + (len - 5)).sum();
            let squares = rows.windows(2).flat_map(|two| two[0].windows(2).zip(two[1].windows(2)));
            let n2 = squares.filter(|(top, bottom)| top == bottom && top[0] == top[1]).count();
            let n3: usize = lines().map(|line| plain::finders(line, "1011101", 4)).sum();
            let dark = rows.iter().flatten().filter(|&&dark| dark).count();
            let percent = 100.0 * dark as f64 / rows.len().pow(2) as f64;
            n1 + 3 * n2 + 40 * n3 + 10 * ((percent - 50.0).abs() / 5.0) as usize
        });
    }
}

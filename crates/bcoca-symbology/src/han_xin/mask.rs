//! The four masks and their penalties (ISO/IEC 20830, 5.8.4).
//!
//! A mask inverts some of the data modules, and the one with the lowest penalty is kept. A [`Cell`]
//! holds a module under all masks, one bit for each. So each rule below is written with `&`, `|`
//! and `^` as if for one mask, and judges all of them at once.

use crate::square::{Candidates, Cell, Join, cell};

pub(super) const COUNT: usize = 4;

/// For each module of a run of three or more.
const RUN_PENALTY: u32 = 4;
const FINDER_PENALTY: u32 = 50;

/// The masks that invert a module. The standard counts rows `i` and columns `j` from 1. Mask 0
/// inverts nothing, and bits 4 to 7 of the cell stand for no mask.
pub(super) fn inverting(x: usize, y: usize) -> Cell {
    let (i, j) = (y + 1, x + 1);
    cell(|mask| match mask {
        1 => (i + j).is_multiple_of(2),
        2 => ((i + j) % 3 + j % 3).is_multiple_of(2),
        3 => (i % j + j % i + i % 3 + j % 3).is_multiple_of(2),
        _ => false,
    })
}

pub(super) fn penalties(mut candidates: Candidates) -> impl Iterator<Item = u32> {
    let runs = candidates.runs(is_in_a_run);
    let finders = candidates.patterns(looks_like_a_finder);
    (0..COUNT).map(move |mask| RUN_PENALTY * runs[mask] + FINDER_PENALTY * finders[mask])
}

/// Whether a module lies in a run of three or more.
///
/// Of five modules in a line, with this one in the middle, each argument says whether two neighbors
/// have one color. Three modules are alike where two joins in a row are, so the three terms find
/// this module as the last, the middle and the first of three.
///
/// ```text
/// modules   .   #   #   #   .
/// joins       0   1   1   0      the second and third are set: it is the middle of three
/// ```
fn is_in_a_run([far_before, before, after, far_after]: [Join; 4]) -> Cell {
    far_before & before | before & after | after & far_after
}

/// Dark and light in the ratio 1:1:1:1:3 or 3:1:1:1:1, with three light modules before or after.
///
/// ```text
///             p q r   a b c d e f g   x y z
/// 1:1:1:1:3           # . # . # # #
/// 3:1:1:1:1           # # # . # . #
/// ```
///
/// The two patterns agree that `a`, `c`, `e` and `g` are dark and `d` is light. Each has just one
/// of `b` and `f` dark, which is `b ^ f`. A match does not count if both sides have a dark module.
fn looks_like_a_finder(modules: [Cell; 13]) -> Cell {
    let [p, q, r, a, b, c, d, e, f, g, x, y, z] = modules;
    let has_ratio = a & (b ^ f) & c & !d & e & g;
    let is_hemmed_in = (p | q | r) & (x | y | z);
    has_ratio & !is_hemmed_in
}

#[cfg(test)]
mod tests {
    use crate::han_xin::version::Format;
    use crate::square::plain::{self, finders, runs};

    #[test]
    fn the_worked_examples() {
        assert_eq!(super::is_in_a_run([0, 1, 1, 0]), 1);
        // One line for each mask.
        let lines = [b"...#.#.####..", b"#..###.#.#...", b"...###.###...", b"#..#.#.###..#"];
        let cell =
            |x| crate::square::cell(|mask| lines.get(mask).is_some_and(|line| line[x] == b'#'));
        assert_eq!(super::looks_like_a_finder(core::array::from_fn(cell)), 0b0011);
    }

    #[test]
    fn penalties_are_the_standards() {
        plain::assert_penalties::<Format>(|rows, columns| {
            let penalty = |line: &[bool]| {
                50 * (finders(line, "1010111", 3) + finders(line, "1110101", 3))
                    + 4 * runs(line).filter(|&len| len >= 3).sum::<usize>()
            };
            rows.iter().chain(columns).map(|line| penalty(line)).sum()
        });
    }
}

//! The four masks and their penalties (ISO/IEC 20830, 5.8.4).

use crate::square::{Candidates, Cell, cell};

pub(super) const COUNT: usize = 4;

/// For each module of a run of three or more.
const RUN_PENALTY: u32 = 4;
const FINDER_PENALTY: u32 = 50;

/// The masks that invert a module. The standard counts rows `i` and columns `j` from 1.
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

/// Whether a module is the last, the middle or the first of three of one color.
fn is_in_a_run([a, b, c, d]: [Cell; 4]) -> Cell {
    a & b | b & c | c & d
}

/// Dark and light in the ratio 1:1:1:1:3 or 3:1:1:1:1, with three light modules before or after.
fn looks_like_a_finder(modules: [Cell; 13]) -> Cell {
    let [p, q, r, a, b, c, d, e, f, g, x, y, z] = modules;
    a & (b ^ f) & c & !d & e & g & !((p | q | r) & (x | y | z))
}

#[cfg(test)]
mod tests {
    use crate::han_xin::version::Format;
    use crate::square::plain::{self, finders, runs};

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

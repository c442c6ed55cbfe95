//! Finds and counts the features that the penalty rules name, under all masks at once.
//!
//! A feature is a Boolean function of a few neighboring cells. Applied to bytes it judges eight
//! masks together, and the loop over the cells is one that the compiler turns into vector code.

use alloc::vec::Vec;
use core::array;

use super::frame::{Cell, Frame, LIGHT, REACH};
use super::tally::{Counts, tally};
use super::template::Template;

/// Two neighboring modules under every mask: bit `m` is set if they have one color under mask `m`.
pub(crate) type Join = u8;

/// Buffers that outlive the symbol.
#[derive(Debug, Clone, Default)]
pub(super) struct Scratch {
    /// Set where a module has the color of the one to its right, and of the one below it.
    same: [Vec<Join>; 2],
    /// Set where a feature was found.
    found: Vec<Cell>,
}

/// One symbol under each of its masks.
#[derive(Debug)]
pub(crate) struct Candidates<'a> {
    frame: Frame,
    cells: &'a [Cell],
    same: [&'a [Join]; 2],
    /// Room for two bodies: the finds along rows, then those along columns.
    found: &'a mut [Cell],
}

impl<'a> Candidates<'a> {
    pub(super) fn new(template: &Template, cells: &'a [Cell], scratch: &'a mut Scratch) -> Self {
        let (frame, inside) = (template.frame, &template.inside);
        let Scratch { same, found } = scratch;
        for (same, step) in same.iter_mut().zip(steps(frame)) {
            same.clear();
            same.resize(frame.len(), LIGHT);
            let (here, next) = (frame.body().start, frame.body().start + step);
            let inputs = [&cells[here..], &cells[next..], &inside[here..], &inside[next..]];
            apply(inputs, &mut same[frame.body()], |[a, b, has_a, has_b]| !(a ^ b) & has_a & has_b);
        }
        found.resize(2 * frame.body().len(), LIGHT);
        Self { frame, cells, same: [&same[0], &same[1]], found }
    }

    /// The number of modules.
    pub(crate) const fn area(&self) -> u32 {
        (self.frame.size * self.frame.size) as u32
    }

    /// Counts the dark modules.
    pub(crate) fn dark(&self) -> Counts {
        tally(&self.cells[self.frame.body()])
    }

    /// Counts the squares of 2 by 2 modules of one color.
    pub(crate) fn squares(&mut self) -> Counts {
        let (body, [across, down]) = (self.frame.body(), self.same);
        let below = body.start + self.frame.stride();
        let sides = [&across[body.start..], &across[below..], &down[body.start..]];
        let found = &mut self.found[..body.len()];
        apply(sides, found, |[top, bottom, left]| top & bottom & left);
        tally(found)
    }

    /// Counts the places in rows and columns where `N` modules pass a test. The quiet zone is
    /// light.
    pub(crate) fn patterns<const N: usize>(&mut self, test: impl Fn([Cell; N]) -> Cell) -> Counts {
        self.count([self.cells; 2], test)
    }

    /// Like [`patterns`](Self::patterns), but the test is told, for each of `N` modules, whether
    /// the next has the same color. A run ends at the edge of the symbol.
    pub(crate) fn runs<const N: usize>(&mut self, test: impl Fn([Join; N]) -> Cell) -> Counts {
        self.count(self.same, test)
    }

    /// Centers a window on each cell, in the first plane along the row and in the second along the
    /// column.
    fn count<const N: usize>(
        &mut self,
        planes: [&[Cell]; 2],
        test: impl Fn([Cell; N]) -> Cell,
    ) -> Counts {
        const { assert!(N / 2 <= REACH) };
        let body = self.frame.body();
        let halves = self.found.chunks_exact_mut(body.len());
        for ((found, plane), step) in halves.zip(planes).zip(steps(self.frame)) {
            let first = body.start - N / 2 * step;
            apply(array::from_fn(|i| &plane[first + i * step..]), found, &test);
        }
        tally(self.found)
    }
}

/// The distance to the next module in a row, and in a column.
const fn steps(frame: Frame) -> [usize; 2] {
    [1, frame.stride()]
}

/// Makes each output a function of the inputs at the same index.
// Kept apart so that the compiler knows `outputs` to overlap no input.
#[inline(never)]
fn apply<const N: usize>(
    inputs: [&[Cell]; N],
    outputs: &mut [Cell],
    function: impl Fn([Cell; N]) -> Cell,
) {
    let len = outputs.len();
    let inputs: [_; N] = array::from_fn(|n| &inputs[n][..len]);
    (0..len).for_each(|i| outputs[i] = function(array::from_fn(|n| inputs[n][i])));
}

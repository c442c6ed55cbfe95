//! Slow and obvious versions of the fast code, for the tests to compare it with.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use fastrand::Rng;

use super::candidates::{Candidates, Scratch};
use super::{Format, Sketch, cell};

/// Rows or columns of modules, `true` for dark.
pub(crate) type Lines = [Vec<bool>];

/// Asserts that a symbology's penalties for random squares are those that `penalty` gives for the
/// rows and the columns.
pub(crate) fn assert_penalties<F: Format>(penalty: impl Fn(&Lines, &Lines) -> usize) {
    let (mut rng, mut scratch) = (Rng::with_seed(1), Scratch::default());
    for size in (21..70).step_by(2).chain([189, 177, 23]) {
        // From all light to all dark, but mostly even.
        let eighths = [4, 4, 4, 5, rng.u8(..=8), rng.u8(..=8), 0, 8];
        let draw =
            |mask: usize| Vec::from_iter((0..size * size).map(|_| rng.u8(..8) < eighths[mask]));
        let mut squares = Vec::from_iter((0..8).map(draw));
        squares.rotate_left(size % 8);
        let masks = |x, y| cell(|mask| squares[mask][y * size + x]);
        let template = Sketch::new(size).finish(Vec::new(), &[], [].into_iter(), masks);

        let candidates = Candidates::new(&template, &template.blank, &mut scratch);
        for (found, square) in F::penalties(candidates).zip(&squares) {
            let column = |x| square[x..].iter().step_by(size).copied().collect();
            let rows = Vec::from_iter(square.chunks(size).map(<[_]>::to_vec));
            assert_eq!(found as usize, penalty(&rows, &Vec::from_iter((0..size).map(column))));
        }
    }
}

/// The length of each run of one color.
pub(crate) fn runs(line: &[bool]) -> impl Iterator<Item = usize> {
    line.chunk_by(PartialEq::eq).map(<[_]>::len)
}

/// How often a pattern of `0` and `1` has `light` light modules before or after it.
pub(crate) fn finders(line: &[bool], pattern: &str, light: usize) -> usize {
    let quiet = vec![false; light];
    let pattern = Vec::from_iter(pattern.chars().map(|module| module == '1'));
    let is_finder = |window: &&[bool]| {
        window[light..].starts_with(&pattern)
            && (window.starts_with(&quiet) || window.ends_with(&quiet))
    };
    [&quiet, line, &quiet].concat().windows(pattern.len() + 2 * light).filter(is_finder).count()
}

/// The fewest bits for `len` characters, found by trying every segment.
pub(crate) fn shortest(len: usize, segment_bits: impl Fn(Range<usize>) -> usize) -> usize {
    let mut best = vec![0];
    for end in 1..=len {
        best.extend((0..end).map(|start| best[start] + segment_bits(start..end)).min());
    }
    best[len]
}

/// Up to 40 characters, in runs.
pub(crate) fn characters<'a>(rng: &mut Rng, choices: &[&'a [u8]]) -> Vec<&'a [u8]> {
    let mut characters = Vec::new();
    while characters.len() < 40 {
        characters
            .extend([choices[rng.usize(..choices.len())]].repeat(rng.usize(1..16) >> rng.u8(..3)));
    }
    characters.truncate(rng.usize(..=40));
    characters
}

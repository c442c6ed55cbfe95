//! Where the upright symbols are in a grid of modules, by their finder patterns.

use bcoca_symbology::data_matrix;

use crate::decode::aztec::Core;
use crate::kind::Matrix;
use crate::pattern::Pattern;

/// Wrong modules that one finder pattern may have.
const FLAWS: usize = 2;
/// The side of a finder pattern of QR Code and of Han Xin Code.
const FINDER: usize = 7;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Frame {
    pub(super) corner: [usize; 2],
    /// Columns and rows.
    pub(super) size: [usize; 2],
}

pub(super) fn frames(matrix: Matrix, grid: &Pattern) -> Vec<Frame> {
    let [width, height] = grid.size();
    let points = (0..height).flat_map(|y| (0..width).map(move |x| [x, y]));
    let frames: Vec<_> = points
        .filter_map(|point| match matrix {
            Matrix::Aztec => aztec(grid, point),
            Matrix::DataMatrix => data_matrix(grid, point),
            Matrix::HanXin => han_xin(grid, point),
            Matrix::Qr => qr(grid, point),
        })
        .collect();
    // Each data region of a large Data Matrix symbol has the border of a small one.
    let holds = |outer: &Frame, inner: &Frame| {
        let end = |frame: &Frame, axis: usize| frame.corner[axis] + frame.size[axis];
        (0..2).all(|axis| {
            outer.corner[axis] <= inner.corner[axis] && end(inner, axis) <= end(outer, axis)
        })
    };
    let is_outermost = |it: &Frame| !frames.iter().any(|other| other != it && holds(other, it));
    frames.iter().copied().filter(is_outermost).collect()
}

/// Whether all but a few of these modules, each a place and whether it is dark, are in the grid.
fn has(
    grid: &Pattern,
    [left, top]: [usize; 2],
    modules: impl Iterator<Item = (usize, usize, bool)>,
    flaws: usize,
) -> bool {
    modules.filter(|&(x, y, dark)| grid.is_dark(left + x, top + y) != dark).nth(flaws).is_none()
}

fn square(
    side: usize,
    is_dark: impl Fn(usize, usize) -> bool,
) -> impl Iterator<Item = (usize, usize, bool)> {
    (0..side * side).map(move |at| (at % side, at / side, is_dark(at % side, at / side)))
}

/// How far a module is from the center of a square with this `radius`.
fn ring(radius: usize, x: usize, y: usize) -> usize {
    x.abs_diff(radius).max(y.abs_diff(radius))
}

fn qr(grid: &Pattern, [x, y]: [usize; 2]) -> Option<Frame> {
    let finder = |corner| has(grid, corner, square(FINDER, |x, y| ring(3, x, y) != 2), FLAWS);
    let fits = |far| finder([x + far, y]) && finder([x, y + far]);
    finder([x, y]).then_some(())?;
    let side = (21..=177).step_by(4).find(|side| fits(side - FINDER))?;
    Some(Frame { corner: [x, y], size: [side; 2] })
}

fn han_xin(grid: &Pattern, [x, y]: [usize; 2]) -> Option<Frame> {
    // Nested angles, which point to the left or the right, and up or down.
    let finder = |corner, right: bool, down: bool| {
        let inward = |at: usize, mirrored| if mirrored { FINDER - 1 - at } else { at };
        let is_dark = |x, y| !matches!(inward(x, right).min(inward(y, down)), 1 | 3);
        has(grid, corner, square(FINDER, is_dark), FLAWS)
    };
    let fits = |far| finder([x + far, y], true, false) && finder([x + far, y + far], true, true);
    finder([x, y], false, false).then_some(())?;
    let side = (23..=189).step_by(2).find(|side| fits(side - FINDER))?;
    Some(Frame { corner: [x, y], size: [side; 2] })
}

fn aztec(grid: &Pattern, [x, y]: [usize; 2]) -> Option<Frame> {
    let bullseye = square(9, |x, y| ring(4, x, y).is_multiple_of(2));
    has(grid, [x, y], bullseye, FLAWS).then_some(())?;
    let side = Core::read(grid, [x + 4, y + 4])?.side();
    let corner = [(x + 4).checked_sub(side / 2)?, (y + 4).checked_sub(side / 2)?];
    Some(Frame { corner, size: [side; 2] })
}

fn data_matrix(grid: &Pattern, corner: [usize; 2]) -> Option<Frame> {
    // Solid on the left and below, and alternating above and on the right.
    let smallest_start = (0..8_usize).flat_map(|at| [(0, at, true), (at, 0, at.is_multiple_of(2))]);
    has(grid, corner, smallest_start, FLAWS).then_some(())?;
    let fits = |&[width, height]: &[usize; 2]| {
        let across = (0..width).flat_map(|x| [(x, 0, x.is_multiple_of(2)), (x, height - 1, true)]);
        let down = (1..height - 1).flat_map(|y| [(0, y, true), (width - 1, y, y % 2 == 1)]);
        has(grid, corner, across.chain(down), 1 + (width + height) / 32)
    };
    let sizes = data_matrix::sizes(true).map(|(rows, columns)| [columns.into(), rows.into()]);
    let size = sizes.filter(fits).max_by_key(|[width, height]| width * height)?;
    Some(Frame { corner, size })
}

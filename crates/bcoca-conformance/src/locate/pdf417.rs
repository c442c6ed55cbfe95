//! PDF417: rows that all begin with one start pattern, and of which no two neighbors are alike.

use bcoca_core::Rect;

use super::lattice::Lattice;
use super::{Sighting, View, percentile};
use crate::decode::pdf417::{CHARACTER, START, STOP};
use crate::pattern::{self, DARK, LIGHT, Pattern};

/// The start pattern, two row indicators, 30 data characters and the stop pattern.
const WIDEST: usize = 34 * CHARACTER + 1;

pub(super) fn sight<'a>(
    view: &'a View<'_>,
    module: f64,
    seed: Rect,
) -> impl Iterator<Item = Sighting> + 'a {
    Lattice::candidates(view, seed, module).filter_map(move |lattice| {
        let modules = |lattice: Lattice, count: usize, y: f64| -> Vec<u8> {
            (0..count).map(|at| pattern::module(view.is_dark(lattice.center(at), y))).collect()
        };
        let near = lattice.counted_from(seed.x - CHARACTER as f64 * lattice.pitch);
        let mut lines = [0.5, 0.2, 0.8].iter().map(|it| (seed.y + it * seed.height).floor() + 0.5);
        let (start, middle) = lines
            .find_map(|y| Some((pattern::find(&modules(near, 4 * CHARACTER, y), START)?, y)))?;
        let lattice = near.counted_from(near.line(start as f64));

        let in_symbol = |y: &f64| {
            modules(lattice, CHARACTER, *y).iter().zip(START).filter(|(a, b)| a != b).count() <= 2
        };
        let last =
            |step: f64| (0..).map(|it| middle + f64::from(it) * step).take_while(in_symbol).last();
        let (top, bottom) = (last(-1.0)?, last(1.0)?);
        let height = bottom - top + 1.0;

        // The left row indicator changes from each row to the next. A line on the boundary shows
        // a mixture, so what is much thinner than a row is passed over.
        let indicator = lattice.counted_from(lattice.line(CHARACTER as f64));
        let lines: Vec<_> = (0..height as u32)
            .map(|it| modules(indicator, CHARACTER, top + f64::from(it)))
            .collect();
        let bands = || lines.chunk_by(|a, b| a == b);
        let usual = percentile(bands().flat_map(|it| vec![it.len() as f64; it.len()]), 0.5)?;
        let mut rows: Vec<_> =
            bands().filter(|band| band.len() as f64 > usual / 2.0).map(|band| &band[0]).collect();
        rows.dedup();

        let row_height = height / rows.len() as f64;
        let center = |row: usize| top - 0.5 + (row as f64 + 0.5) * row_height;
        let mut rows: Vec<_> =
            (0..rows.len()).map(|it| modules(lattice, WIDEST, center(it))).collect();
        let width = percentile(rows.iter().map(|row| width(row) as f64), 0.5)?;
        rows.iter_mut().for_each(|row| row.truncate(width as usize));
        let bounds = Rect::new(lattice.origin, top - 0.5, width * lattice.pitch, height);
        Some(Sighting::new(Pattern(rows), bounds, lattice.pitch))
    })
}

/// Up to the end of the stop pattern. In Truncated PDF417 that is one bar after the last character.
fn width(row: &[u8]) -> usize {
    let is_character =
        |it: &&[u8]| it[0] == DARK && it[it.len() - 1] == LIGHT && pattern::widths(it).count() == 8;
    let truncated = || row.chunks_exact(CHARACTER).take_while(is_character).count() * CHARACTER + 1;
    let mut ends = (0..row.len()).step_by(CHARACTER).filter(|&at| row[at..].starts_with(STOP));
    ends.next().map_or_else(truncated, |at| at + STOP.len())
}

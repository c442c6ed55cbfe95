//! Keeps bars from growing where a PDF is printed.
//!
//! PDF paints every pel that a shape touches (ISO 32000-1, 10.6.4). An edge that lies exactly
//! between two pels touches both in some interpreters, and each bar then gains a pel from its space.

use std::ops::Range;

use bcoca_core::{Modules, Rect};

/// In steps: a sixtieth of a pel at 600 dpi, which is more than an interpreter's rounding.
const INSET: f64 = 2.0;

/// A module must be larger than this for [`inset_modules`], in steps.
pub(super) const LEAST_MODULE: f64 = 6.0 * INSET;

/// The same area, in whole steps, with its outer edges drawn in.
pub(super) fn inset(rectangles: &[Rect]) -> Vec<Rect> {
    let transposed: Vec<_> = rectangles.iter().map(transpose).collect();
    let mut all = rectangles.to_vec();
    all.extend(bridges(rectangles));
    all.extend(bridges(&transposed).iter().map(transpose));
    for rect in all.iter_mut().filter(|rect| rect.width.min(rect.height) > 2.0 * INSET) {
        let [width, height] = [rect.width, rect.height].map(|side| side - 2.0 * INSET);
        *rect = Rect::new(rect.x + INSET, rect.y + INSET, width, height);
    }
    all
}

/// A strip over each seam where one rectangle stands on another, which keeps that seam closed.
fn bridges(rectangles: &[Rect]) -> Vec<Rect> {
    let mut by_top = rectangles.to_vec();
    by_top.sort_by(|a, b| a.y.total_cmp(&b.y));
    let mut bridges = Vec::new();
    for upper in rectangles {
        let seam = upper.bottom();
        let below = &by_top[by_top.partition_point(|lower| lower.y < seam)..];
        for lower in below.iter().take_while(|lower| lower.y == seam) {
            let (left, right) = (upper.x.max(lower.x), upper.right().min(lower.right()));
            if left < right {
                bridges.push(Rect::new(left, seam - 3.0 * INSET, right - left, 6.0 * INSET));
            }
        }
    }
    bridges
}

fn transpose(rect: &Rect) -> Rect {
    Rect::new(rect.y, rect.x, rect.height, rect.width)
}

/// The area that [`inset`] gives for the dark modules of a grid, in fewer rectangles and without
/// a search. `columns` and `rows` are the edges of the modules, in whole steps.
///
/// Each run of dark modules is a rectangle, and is compared with the runs above it. Only where
/// the two are staggered does their seam need a bridge:
///
/// ```text
/// above   ####     ######     ##      ####
/// below   ####       ##     ######      ####
///         one      lower    upper     a bridge over
///         only     grows    grows     what they share
/// ```
pub(super) fn inset_modules(modules: &Modules, columns: &[f64], rows: &[f64]) -> Vec<Rect> {
    /// How far a bridge, or a rectangle that grows, reaches past a seam.
    const LAP: f64 = 2.0 * INSET;
    let rectangle = |start: usize, end: usize, top: f64, bottom: f64| {
        let width = columns[end] - columns[start] - 2.0 * INSET;
        Rect::new(columns[start] + INSET, top, width, bottom - top)
    };
    let mut all: Vec<Rect> = Vec::with_capacity(modules.width() * modules.height() / 3);
    // The runs of the row before and of this one, each with the index of its rectangle.
    let (mut above, mut current) = (Vec::<(Range<usize>, usize)>::new(), Vec::new());
    for (row, edges) in rows.windows(2).enumerate() {
        let (seam, bottom, mut first) = (edges[0], edges[1] - INSET, 0);
        for run in modules.runs(row) {
            first += above[first..].iter().take_while(|(upper, _)| upper.end <= run.start).count();
            let (mut top, mut same) = (seam + INSET, None);
            for (upper, index) in above[first..].iter().take_while(|it| it.0.start < run.end) {
                let shared = upper.start.max(run.start)..upper.end.min(run.end);
                match (shared == run, shared == *upper) {
                    (true, true) => same = Some(*index),
                    (true, false) => top = seam - LAP,
                    (false, true) => all[*index].height = seam + LAP - all[*index].y,
                    _ => all.push(rectangle(shared.start, shared.end, seam - LAP, seam + LAP)),
                }
            }
            match same {
                Some(index) => all[index].height = bottom - all[index].y,
                None => all.push(rectangle(run.start, run.end, top, bottom)),
            }
            current.push((run, same.unwrap_or(all.len() - 1)));
        }
        std::mem::swap(&mut above, &mut current);
        current.clear();
    }
    all
}

#[cfg(test)]
mod tests {
    use bcoca_core::{Modules, Rect};

    use super::{inset, inset_modules};

    #[test]
    fn a_grid_covers_what_its_runs_and_their_bridges_cover() {
        let mut rng = fastrand::Rng::with_seed(7);
        let edges = |count: u8, step: f64| -> Vec<_> {
            (0..=count).map(|it| f64::from(it) * step).collect()
        };
        let (columns, rows) = (edges(9, 13.0), edges(7, 16.0));
        let covered = |rectangles: Vec<Rect>| {
            let mut steps = vec![[false; 9 * 13]; 7 * 16];
            for it in rectangles {
                let band = &mut steps[it.y as usize..it.bottom() as usize];
                band.iter_mut().for_each(|row| row[it.x as usize..it.right() as usize].fill(true));
            }
            steps
        };
        for _ in 0..200 {
            let mut modules = Modules::new();
            modules.reset(9, 7);
            (0..63).filter(|_| rng.u8(0..5) < 3).for_each(|it| modules.set(it % 9, it / 9));
            let runs = (0..7).flat_map(|row| modules.runs(row).map(move |run| (row, run)));
            let runs: Vec<_> = runs
                .map(|(row, run)| {
                    Rect::new(columns[run.start], rows[row], run.len() as f64 * 13.0, 16.0)
                })
                .collect();
            assert!(covered(inset_modules(&modules, &columns, &rows)) == covered(inset(&runs)));
        }
    }
}

//! The patches of ink in a part of a view, for a symbol that is not where it should be.

use bcoca_core::Rect;

use super::{Target, View};
use crate::kind::Kind;

/// Ink along one row of samples, with the gaps that a symbol may have closed.
struct Run {
    row: usize,
    first: usize,
    last: usize,
}

/// The rectangles around ink that hangs together as a symbol's would, the nearest to the symbol's
/// corner first.
pub(crate) fn blobs(view: &View<'_>, target: Target<'_>, area: Rect) -> Vec<Rect> {
    let is_postal = matches!(target.kind, Kind::Postal(_));
    let step = (target.module / if is_postal { 6.0 } else { 3.0 }).max(1.0);
    let steps = |modules: f64| (modules * target.module / step).ceil() as usize;
    // The symbol may be larger than expected. A linear one must not take in its HRI.
    let across = steps(1.6 * target.kind.widest_space());
    let down = match target.kind {
        Kind::Matrix(_) | Kind::MaxiCode => across,
        Kind::Stacked { .. } => steps(1.0),
        _ => 1,
    };
    let at = |start: f64, index: usize| start + (index as f64 + 0.5) * step;

    let mut runs: Vec<Run> = Vec::new();
    for row in 0..(area.height / step) as usize {
        let columns = 0..(area.width / step) as usize;
        for column in columns.filter(|&it| view.is_inked(at(area.x, it), at(area.y, row))) {
            match runs.last_mut() {
                Some(run) if run.row == row && column - run.last <= across => run.last = column,
                _ => runs.push(Run { row, first: column, last: column }),
            }
        }
    }

    // Each run points to an earlier one of its blob, or to itself.
    let mut parents: Vec<_> = (0..runs.len()).collect();
    for (index, run) in runs.iter().enumerate() {
        let above = runs[..index].iter().enumerate().rev();
        for (other, _) in above
            .take_while(|(_, other)| run.row - other.row <= down)
            .filter(|(_, other)| other.first <= run.last + 1 && run.first <= other.last + 1)
        {
            let (one, other) = (root(&mut parents, index), root(&mut parents, other));
            parents[one.max(other)] = one.min(other);
        }
    }
    let mut bounds: Vec<Option<Rect>> = vec![None; runs.len()];
    for (index, &Run { row, first, last }) in runs.iter().enumerate() {
        let (x, y) = (area.x + first as f64 * step, area.y + row as f64 * step);
        let rect = Rect::new(x, y, (last - first + 1) as f64 * step, step);
        let blob = &mut bounds[root(&mut parents, index)];
        *blob = Some(blob.map_or(rect, |blob| blob.union(&rect)));
    }
    let mut blobs: Vec<_> = bounds.into_iter().flatten().collect();
    blobs.sort_by(|a, b| a.x.hypot(a.y).total_cmp(&b.x.hypot(b.y)));
    blobs
}

fn root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    index
}

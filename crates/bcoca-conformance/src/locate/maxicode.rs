//! MaxiCode: the finder's rings give the center, and the hexagons around it the pitch.

use bcoca_core::{Point, Rect};

use super::view::{Axis, Span};
use super::{Sighting, View, widened};
use crate::pattern::Pattern;

const SIZE: [usize; 2] = [30, 33];
/// The column and row of the finder's center.
const CENTER: [f64; 2] = [14.0, 16.0];
/// The distance between rows, in pitches.
const ROW: f64 = 0.866;
/// In pitches: from the middle of the second ring to the middle of its other side, and the radius
/// within which there is no module (Table 8 of the MaxiCode specification).
const SECOND_RING: f64 = 5.0;
const FINDER_RADIUS: f64 = 4.8;

/// The center's X and Y, and the distances between columns and between rows.
type Honeycomb = [f64; 4];

pub(super) fn sight(view: &View<'_>, seed: Rect) -> Option<Sighting> {
    let (center, pitch) = finder(view, seed)?;
    let mut best: Honeycomb = [center.x, center.y, pitch, ROW * pitch];
    let mut vary = |parameters: &[usize], step: f64, steps: i8| {
        let tries = (-steps..=steps).map(|count| {
            let mut tried = best;
            for &index in parameters {
                tried[index] += f64::from(count) * step * if index == 3 { ROW } else { 1.0 };
            }
            (tried, fit(view, tried))
        });
        best = tries.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(best, |(tried, _)| tried);
    };
    // A step of 1.2% moves the outermost hexagons by a sixth of their width.
    vary(&[2, 3], 0.012 * pitch, 9);
    vary(&[3], 0.012 * pitch, 4);
    vary(&[2], 0.006 * pitch, 4);
    vary(&[0], 0.05 * pitch, 2);
    vary(&[1], 0.05 * pitch, 2);
    vary(&[3], 0.004 * pitch, 2);

    let pattern = Pattern::from_fn(SIZE, |column, row| {
        module(best, column, row).is_some_and(|at| view.is_dark(at.x, at.y))
    });
    let [x, y, across, down] = best;
    // A hexagon's corner is two thirds of a row from its center.
    let (left, above) = ((CENTER[0] + 0.5) * across, (CENTER[1] + 2.0 / 3.0) * down);
    let bounds = Rect::new(x - left, y - above, SIZE[0] as f64 * across, 2.0 * above);
    Some(Sighting::new(pattern, bounds, across))
}

/// The center of a module, if there is one at that place.
fn module([x, y, across, down]: Honeycomb, column: usize, row: usize) -> Option<Point> {
    let right = column as f64 + (row % 2) as f64 / 2.0 - CENTER[0];
    let below = row as f64 - CENTER[1];
    let exists = column + row % 2 < SIZE[0] && right.hypot(below * ROW) > FINDER_RADIUS;
    exists.then(|| Point::new(x + right * across, y + below * down))
}

/// How well a honeycomb lies on the hexagons. It gains by the ink at each center, and loses by
/// each difference between opposite points near the center.
fn fit(view: &View<'_>, honeycomb: Honeycomb) -> f64 {
    let reach = 0.33 * honeycomb[2];
    let places = (0..SIZE[1]).flat_map(|row| (0..SIZE[0]).map(move |column| (column, row)));
    let centers = places.step_by(2).filter_map(|(column, row)| module(honeycomb, column, row));
    let score = |Point { x, y }| {
        let lean = |dx, dy| (view.ink(x - dx, y - dy) - view.ink(x + dx, y + dy)).abs();
        view.ink(x, y) - lean(reach, 0.0) - lean(0.0, reach)
    };
    centers.map(score).sum()
}

/// The center of the rings, and the pitch that goes with their size.
fn finder(view: &View<'_>, seed: Rect) -> Option<(Point, f64)> {
    let area = widened(seed, 0.1 * seed.width, 0.1 * seed.height);
    let step = (seed.height / 120.0).max(1.0);
    let middle = seed.y + seed.height / 2.0;
    // From the middle outwards, where the center is likeliest.
    let offsets = (0..(area.height / step / 2.0) as u32).map(|it| f64::from(it) * step);
    offsets.flat_map(|it| [middle + it, middle - it - step]).find_map(|y| {
        let bars = view.scan(Axis::X, y, area.x..area.right());
        bars.windows(6).filter_map(rings).find_map(|(x, pitch)| {
            let through = |axis, line: f64, around: f64| {
                let bars = view.scan(axis, line, around - 6.0 * pitch..around + 6.0 * pitch);
                let mut found = bars.windows(6).filter_map(rings);
                found
                    .find(|(at, it)| (at - around).abs() < pitch && (it / pitch - 1.0).abs() < 0.15)
            };
            let (y, _) = through(Axis::Y, x, y)?;
            let (x, pitch) = through(Axis::X, y, x)?;
            Some((Point::new(x, y), pitch))
        })
    })
}

/// The center and the pitch, if six bars are spaced as a line through the three rings' center.
fn rings(bars: &[Span]) -> Option<(f64, f64)> {
    /// The middles of the bars, in pitches from the center.
    const MIDDLES: [f64; 6] = [-4.02, -2.5, -0.96, 0.96, 2.5, 4.02];
    let center = bars[1..5].iter().map(|bar| bar.center()).sum::<f64>() / 4.0;
    let pitch = (bars[4].center() - bars[1].center()) / SECOND_RING;
    let is_ring = |(bar, middle): (&Span, f64)| {
        (bar.center() - center - middle * pitch).abs() < 0.25 * pitch && bar.width() < 1.3 * pitch
    };
    bars.iter().zip(MIDDLES).all(is_ring).then_some((center, pitch))
}

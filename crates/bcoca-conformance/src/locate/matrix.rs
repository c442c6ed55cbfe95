//! Symbols of square modules. All around the seed is sampled on the lattice of its modules, and the
//! symbol is then found among those samples by its finder pattern.

use bcoca_core::Rect;

use super::frames::frames;
use super::lattice::{Lattice, scan_lines};
use super::view::Axis;
use super::{Sighting, View, widened};
use crate::kind::Matrix;
use crate::pattern::Pattern;

/// No symbol has 200 modules on a side, so a grid of more than this is of something else.
const LARGEST_GRID: f64 = 600.0;

pub(super) fn sight<'a>(
    view: &'a View<'_>,
    matrix: Matrix,
    module: f64,
    seed: Rect,
) -> impl Iterator<Item = Sighting> + 'a {
    Lattice::candidates(view, seed, module).filter_map(move |across| {
        let down = fit(view, Axis::Y, seed, across.pitch, 0.12)?;
        let margin = 0.25 * seed.width.max(seed.height) + 8.0 * across.pitch;
        let area = widened(seed, margin, margin);
        let lattices = [across.counted_from(area.x), down.counted_from(area.y)];
        let size = [area.width / across.pitch, area.height / down.pitch];
        if size[0].max(size[1]) > LARGEST_GRID {
            return None;
        }
        let grid = sample(view, lattices, size.map(|modules| modules as usize));
        let places = frames(matrix, &grid)
            .into_iter()
            .map(|frame| (place(lattices, frame.corner, frame.size), frame.size));
        let distance = |place: &Rect| (place.x - seed.x).hypot(place.y - seed.y);
        let (rough, size) = places.min_by(|a, b| distance(&a.0).total_cmp(&distance(&b.0)))?;

        // The seed may have held only part of the symbol, and the whole gives a better lattice.
        let across = fit(view, Axis::X, rough, across.pitch, 0.02)?.counted_from(rough.x);
        let down = fit(view, Axis::Y, rough, down.pitch, 0.02)?.counted_from(rough.y);
        let bounds = place([across, down], [0, 0], size);
        Some(Sighting::new(sample(view, [across, down], size), bounds, across.pitch))
    })
}

/// The lattice whose pitch is within a `share` of this one.
fn fit(view: &View<'_>, axis: Axis, place: Rect, pitch: f64, share: f64) -> Option<Lattice> {
    let bars = scan_lines(view, axis, place).concat();
    Lattice::of(&bars, (1.0 - share) * pitch..(1.0 + share) * pitch)
}

fn sample(view: &View<'_>, [across, down]: [Lattice; 2], size: [usize; 2]) -> Pattern {
    Pattern::from_fn(size, |x, y| view.is_dark(across.center(x), down.center(y)))
}

fn place([across, down]: [Lattice; 2], [x, y]: [usize; 2], [columns, rows]: [usize; 2]) -> Rect {
    let (width, height) = (columns as f64 * across.pitch, rows as f64 * down.pitch);
    Rect::new(across.line(x as f64), down.line(y as f64), width, height)
}

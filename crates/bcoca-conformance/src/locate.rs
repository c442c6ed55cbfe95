//! Finds a symbol in a picture, and takes its pattern and its measures from the pels.
//!
//! The search starts from a *seed*, a rectangle that is thought to be mostly symbol: first the
//! expected place, and then each blob of ink around it. The seed gives the module's width, and the
//! symbology's own landmarks then give the edges. So ink that crowds a symbol does not hide it.

mod blobs;
mod frames;
mod lattice;
mod linear;
mod matrix;
mod maxicode;
mod pdf417;
mod postal;
mod rows;
mod view;

use bcoca_core::Rect;

pub(crate) use self::blobs::blobs;
pub(crate) use self::view::{Colors, View, widened};
use crate::kind::Kind;
use crate::pattern::Pattern;

/// What to look for. Lengths are pels of a [`View`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Target<'a> {
    pub(crate) kind: Kind,
    /// The pattern that is likeliest. It is empty if none is known.
    pub(crate) pattern: &'a Pattern,
    /// The module width that is likeliest.
    pub(crate) module: f64,
}

/// Something that has the look of a symbol. Lengths are pels of a [`View`].
#[derive(Debug, Clone)]
pub(crate) struct Sighting {
    pub(crate) pattern: Pattern,
    /// Around the bars. For UPC and EAN it ends at the foot of the short bars.
    pub(crate) bounds: Rect,
    /// The module or narrow element; for a postal code or MaxiCode, the pitch.
    pub(crate) module: f64,
    /// The height of the first row.
    pub(crate) row_height: f64,
    /// The wide element of a two-level code.
    pub(crate) wide: Option<f64>,
    /// The top of the leftmost bar of a postal code.
    pub(crate) first_bar_top: Option<f64>,
    /// The gap before a supplement.
    pub(crate) gap: Option<f64>,
    /// The share of a linear or postal symbol's height at which a scan line does not see the pattern.
    pub(crate) spoiled: f64,
}

impl Sighting {
    fn new(pattern: Pattern, bounds: Rect, module: f64) -> Self {
        let row_height = bounds.height / pattern.0.len() as f64;
        let (wide, first_bar_top, gap) = (None, None, None);
        Self { pattern, bounds, module, row_height, wide, first_bar_top, gap, spoiled: 0.0 }
    }
}

/// Offers each sighting at a seed to `accept`, the likeliest first, until that returns something.
pub(crate) fn search<T>(
    view: &View<'_>,
    target: Target<'_>,
    seed: Rect,
    accept: impl FnMut(Sighting) -> Option<T>,
) -> Option<T> {
    match target.kind {
        Kind::TwoLevel(_) | Kind::Modular(_) => linear::sight(view, target, seed).find_map(accept),
        Kind::WithSupplement => rows::with_supplement(view, target, seed).find_map(accept),
        Kind::Stacked { rows, separator } => {
            rows::stacked(view, target, seed, rows, separator.into()).find_map(accept)
        }
        Kind::Postal(_) => postal::sight(view, target, seed).and_then(accept),
        Kind::Matrix(matrix) => matrix::sight(view, matrix, target.module, seed).find_map(accept),
        Kind::MaxiCode => maxicode::sight(view, seed).and_then(accept),
        Kind::Pdf417 => pdf417::sight(view, target.module, seed).find_map(accept),
    }
}

/// The value that a `share` of the values lie below.
fn percentile(values: impl IntoIterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<_> = values.into_iter().collect();
    let index = ((values.len() as f64 * share) as usize).min(values.len().checked_sub(1)?);
    Some(*values.select_nth_unstable_by(index, f64::total_cmp).1)
}

fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, n), value| (sum + value, n + 1.0));
    (count > 0.0).then(|| sum / count)
}

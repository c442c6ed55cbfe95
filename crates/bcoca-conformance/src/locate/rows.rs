//! Symbols of several rows of bars: stacked GS1 DataBar, and UPC and EAN with a supplement.

use bcoca_core::Rect;

use super::view::Axis;
use super::{Sighting, Target, View, linear};
use crate::kind::{Kind, Modular};
use crate::pattern::{self, LIGHT, Pattern};

/// GS1 DataBar Expanded has up to 22 characters, and two or more in a row.
const MOST_ROWS: usize = 11;

pub(super) fn stacked<'a>(
    view: &'a View<'_>,
    target: Target<'a>,
    seed: Rect,
    rows: Modular,
    separator: f64,
) -> impl Iterator<Item = Sighting> + 'a {
    let top_row = Pattern(vec![pattern::trimmed(target.pattern.row(0)).into()]);
    // The lowest row of any stacked symbol is five modules high.
    [2.5, 10.0, 20.0].into_iter().filter_map(move |depth| {
        let top = Target { kind: Kind::Modular(rows), pattern: &top_row, ..target };
        let y = seed.y + depth * target.module;
        let mut stack = linear::on_line(view, top, Rect { height: 0.0, ..seed }, y)?;
        stack.pattern.0[0].insert(0, LIGHT);
        // A full row has 49 modules for each pair of characters and 4 of guards, or else 50 in all.
        let (width, most) = match rows {
            Modular::DataBarExpanded => (stack.pattern.row(0).len() / 49 * 49 + 4, MOST_ROWS),
            _ => (50, 2),
        };
        while stack.pattern.0.len() < most && add_row(view, &mut stack, width, separator).is_some()
        {
        }
        Some(stack)
    })
}

/// Adds the row beneath the stack, if there is one as high as a row must be.
fn add_row(view: &View<'_>, stack: &mut Sighting, width: usize, separator: f64) -> Option<()> {
    let (Rect { x, .. }, module) = (stack.bounds, stack.module);
    let y = stack.bounds.bottom() + (separator + 3.5) * module;
    let mut bars = view.scan(Axis::X, y, x - module..x + (width + 1) as f64 * module);
    bars.retain(|bar| (x..x + width as f64 * module).contains(&bar.center()));
    if bars.len() < 6 {
        return None;
    }
    let (band, spoiled) = linear::band(view, &bars, y, stack.row_height);
    let row = Pattern::from_fn([width, 1], |at, _| view.is_dark(x + (at as f64 + 0.5) * module, y));
    (band.end - band.start > 0.8 * stack.row_height).then(|| {
        stack.pattern.0.push(pattern::to_last_bar(row.row(0)).into());
        stack.bounds.height = band.end - stack.bounds.y;
        stack.spoiled = stack.spoiled.max(spoiled);
    })
}

pub(super) fn with_supplement<'a>(
    view: &'a View<'_>,
    target: Target<'a>,
    seed: Rect,
) -> impl Iterator<Item = Sighting> + 'a {
    let [main, supplement] = [0, 1].map(|row| Pattern(vec![target.pattern.row(row).into()]));
    let width = match main.row(0).len() {
        0 => seed.width,
        modules => seed.width.min(modules as f64 * target.module),
    };
    [0.5, 0.25, 0.75].into_iter().filter_map(move |share| {
        let first = Target { kind: Kind::Modular(Modular::Retail), pattern: &main, ..target };
        let y = seed.y + share * seed.height;
        let mut whole = linear::on_line(view, first, Rect { width, ..seed }, y)?;

        // The supplement's digits stand above it, so its bars are surest near the foot.
        let Sighting { bounds, module, .. } = whole;
        let second =
            Target { kind: Kind::Modular(Modular::Supplement), pattern: &supplement, module };
        let beside = Rect::new(bounds.right() + 12.0 * module, bounds.y, 15.0 * module, 0.0);
        let y = bounds.bottom() - (0.1 * bounds.height).max(2.0);
        if let Some(mut found) = linear::on_line(view, second, beside, y)
            && found.bounds.x > bounds.right()
        {
            whole.pattern.0.append(&mut found.pattern.0);
            whole.gap = Some(found.bounds.x - bounds.right());
            whole.bounds.width = found.bounds.right() - bounds.x;
            whole.spoiled = whole.spoiled.max(found.spoiled);
        }
        Some(whole)
    })
}

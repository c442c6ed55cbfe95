//! Whether there is HRI on the right side of the bars. Any ink will do, so the page must be bare.

use bcoca_core::{Mark, Rect};

use super::expected::Expected;
use super::{Departure, Verdict};
use crate::kind::{Kind, Modular};
use crate::locate::{Sighting, View};

/// How far from the bars to look, in inches. A large symbol's text is further away.
const REACH: f64 = 0.3;

pub(super) fn check(
    expected: &Expected<'_>,
    view: &View<'_>,
    sighting: &Sighting,
    verdict: &mut Verdict,
) {
    let (symbol, bars) = (expected.symbol, sighting.bounds);
    let has_bearer_bars = expected.symbology == "itf" && expected.object.bsd().modifier > 2;
    let has_other_marks = expected.symbology.starts_with("usps") || has_bearer_bars;
    let strip = match expected.kind {
        // The guard bars of UPC and EAN reach down among the digits.
        Kind::Modular(Modular::Retail) => {
            Rect { x: bars.x + 12.0 * sighting.module, width: 18.0 * sighting.module, ..bars }
        }
        Kind::TwoLevel(_) | Kind::Modular(_) | Kind::Stacked { .. } | Kind::Postal(_)
            if !has_other_marks =>
        {
            bars
        }
        _ => return,
    };
    let text =
        symbol.marks().find_map(|it| if let Mark::Text(text) = it { Some(text) } else { None });
    if text.is_some_and(|it| it.text.trim().is_empty()) {
        return;
    }
    let is_above = text.map(|text| text.origin.y < symbol.bounds().y);
    let height = (REACH * view.resolution).max(8.0 * sighting.module);
    for (side, y, wanted) in
        [("above", bars.y - 2.0 - height, true), ("below", bars.bottom() + 2.0, false)]
    {
        let is_inked = view.coverage(Rect { y, height, ..strip }) > 0.0;
        if is_inked != (is_above == Some(wanted)) {
            let what = if is_inked { "text or other ink" } else { "no HRI" };
            verdict.notes.push((Departure::Hri, format!("there is {what} {side} it")));
        }
    }
}

//! The postal codes: bars at an even pitch, which differ in how far up and down they reach.

use bcoca_core::Rect;

use super::view::{Axis, Span};
use super::{Sighting, Target, View, percentile};
use crate::decode;
use crate::pattern::{self, Pattern};

/// A KIX symbol of one character.
const FEWEST_BARS: usize = 4;

pub(super) fn sight(view: &View<'_>, target: Target<'_>, seed: Rect) -> Option<Sighting> {
    // Only a line through the trackers, or through POSTNET's short bars, meets every bar.
    let lines = [0.25, 0.75, 0.38, 0.62, 0.87, 0.5].map(|share| seed.y + share * seed.height);
    let chains = lines.into_iter().filter_map(|y| Some((chain(view, seed, y)?, y)));
    let (bars, y) = chains.max_by_key(|(bars, _)| bars.len())?;
    let pitch = |bars: &[Span]| {
        (bars[bars.len() - 1].center() - bars[0].center()) / (bars.len() - 1) as f64
    };

    let (y, reach) = (y.floor() + 0.5, 2.0 * seed.height.max(4.0 * pitch(&bars)));
    let upright = |bar: &Span| {
        let spans = view.scan(Axis::Y, bar.center(), y - reach..y + reach);
        let unending = Span { start: y - reach, end: y + reach };
        spans.into_iter().find(|it| (it.start..=it.end).contains(&y)).unwrap_or(unending)
    };
    let spans: Vec<_> = bars.iter().map(upright).collect();
    // The extremes are passed over, as other ink may touch a few of the bars.
    let levels = |edge: fn(&Span) -> f64| {
        percentile(spans.iter().map(edge), 0.04).zip(percentile(spans.iter().map(edge), 0.96))
    };
    let ((top, tracker_top), (tracker_foot, foot)) = (levels(|it| it.start)?, levels(|it| it.end)?);
    let least_step = 0.15 * (foot - top);
    let letter = |span: &Span| {
        let ascends = span.start < top.midpoint(tracker_top).max(top + least_step);
        let descends = span.end > foot.midpoint(tracker_foot).min(foot - least_step);
        b"TADF"[usize::from(ascends) + 2 * usize::from(descends)]
    };
    let mut pattern = Pattern(vec![spans.iter().map(letter).collect()]);

    // A speck in the quiet zone can pass for one more bar.
    let (expected, mut own) = (target.pattern.row(0), 0..bars.len());
    if expected.len() >= FEWEST_BARS
        && decode::read(target.kind, &pattern).is_none()
        && let Some(start) = pattern::find(pattern.row(0), expected)
    {
        (pattern, own) = (target.pattern.clone(), start..start + expected.len());
    }
    let (first_bar_top, bars) = (Some(spans[own.start].start), &bars[own]);
    let bounds =
        Rect::new(bars[0].start, top, bars[bars.len() - 1].end - bars[0].start, foot - top);
    // A rule or text across the bars leaves their ends as they were, but fills the spaces.
    let is_crossed = |line: &u32| {
        let y = top + f64::from(*line) + 0.5;
        bars.windows(2).any(|pair| view.is_dark(pair[0].end.midpoint(pair[1].start), y))
    };
    let spoiled = (0..bounds.height as u32).filter(is_crossed).count() as f64 / bounds.height;
    Some(Sighting { first_bar_top, spoiled, ..Sighting::new(pattern, bounds, pitch(bars)) })
}

/// The longest series of like bars at one pitch that crosses the seed at `y`.
fn chain(view: &View<'_>, seed: Rect, y: f64) -> Option<Vec<Span>> {
    let bars = view.scan(Axis::X, y, seed.x - seed.width..seed.right() + seed.width);
    let is_within = |bar: &Span| (seed.x..seed.right()).contains(&bar.center());
    let within: Vec<_> = bars.iter().copied().filter(is_within).collect();
    let pitch = percentile(within.windows(2).map(|it| it[1].center() - it[0].center()), 0.3)?;
    let width = percentile(within.iter().map(|bar| bar.width()), 0.5)?;
    let is_usual = |bar: &Span| (bar.width() - width).abs() <= (0.4 * width).max(1.5);
    let follows = |a: &Span, b: &Span| {
        is_usual(a) && is_usual(b) && (b.center() - a.center() - pitch).abs() < 0.15 * pitch + 1.0
    };
    let chains = bars.chunk_by(follows).filter(|chain| chain.iter().any(is_within));
    chains.max_by_key(|chain| chain.len()).filter(|it| it.len() >= FEWEST_BARS).map(Vec::from)
}

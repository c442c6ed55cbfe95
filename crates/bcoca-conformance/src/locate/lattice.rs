//! The evenly spaced lines on which the edges of modules lie.
//!
//! Ink spreads and rasterizers fatten, so each bar's leading edge is early and its trailing edge is
//! late. The two kinds of edge are therefore fitted apart, and the lattice lies between them.

use std::f64::consts::TAU;
use std::ops::Range;

use bcoca_core::Rect;

use super::view::{Axis, Span};
use super::{View, mean, percentile};

/// Pels cannot show modules narrower than this.
const FINEST: f64 = 1.5;

#[derive(Debug, Clone, Copy)]
pub(super) struct Lattice {
    /// Where line 0 is.
    pub(super) origin: f64,
    pub(super) pitch: f64,
    /// How much wider than its modules a bar is.
    growth: f64,
}

impl Lattice {
    pub(super) fn line(&self, index: f64) -> f64 {
        self.origin + index * self.pitch
    }

    /// The middle of the module that begins at a line.
    pub(super) fn center(&self, index: usize) -> f64 {
        self.line(index as f64 + 0.5)
    }

    /// Where a bar's edges are, in modules.
    pub(super) fn place(&self, bar: Span) -> [f64; 2] {
        [bar.start + self.growth / 2.0, bar.end - self.growth / 2.0]
            .map(|edge| (edge - self.origin) / self.pitch)
    }

    /// The same lattice, counted from the line nearest to a point.
    pub(super) fn counted_from(self, point: f64) -> Self {
        Self { origin: self.line(((point - self.origin) / self.pitch).round()), ..self }
    }

    /// The lattice that best puts each bar's edges on the given lines, by least squares.
    pub(super) fn through(bars: &[Span], lines: &[[f64; 2]]) -> Option<Self> {
        let points = |side: usize| {
            let pairs = bars.iter().zip(lines);
            pairs.map(move |(bar, lines)| (lines[side], [bar.start, bar.end][side]))
        };
        let center =
            |side| mean(points(side).map(|it| it.0)).zip(mean(points(side).map(|it| it.1)));
        let centers = [center(0)?, center(1)?];
        let (mut covariance, mut variance) = (0.0, 0.0);
        for (side, (mean_line, mean_edge)) in centers.into_iter().enumerate() {
            for (line, edge) in points(side) {
                covariance += (line - mean_line) * (edge - mean_edge);
                variance += (line - mean_line) * (line - mean_line);
            }
        }
        let pitch = covariance / variance;
        let [leading, trailing] = centers.map(|(line, edge)| edge - line * pitch);
        let (origin, growth) = (leading.midpoint(trailing), trailing - leading);
        (pitch >= 1.0).then_some(Self { origin, pitch, growth })
    }

    /// The lattice with a pitch in this range that the bars' edges keep best.
    ///
    /// Each edge is a unit vector that has turned once for each pitch of its distance from 0. At
    /// the right pitch they all point one way, so their sum is longest, and its angle gives the
    /// origin. Half of that pitch does as well, so the range must not reach down to it.
    pub(super) fn of(bars: &[Span], pitches: Range<f64>) -> Option<Self> {
        let edges = [tally(bars.iter().map(|it| it.start)), tally(bars.iter().map(|it| it.end))];
        let length = edges[1].last()?.0 - edges[0].first()?.0;
        let sums = |frequency: f64| {
            edges.each_ref().map(|edges| {
                edges.iter().fold((0.0, 0.0), |(x, y), &(edge, count)| {
                    let (sine, cosine) = (TAU * frequency * edge).sin_cos();
                    (x + count * cosine, y + count * sine)
                })
            })
        };
        // From one step to the next, the last edge turns a quarter more than the first.
        let (lowest, highest, step) =
            (pitches.end.recip(), pitches.start.max(FINEST).recip(), 0.25 / length);
        let frequencies =
            (0..).map(|it| lowest + f64::from(it) * step).take_while(|&it| it <= highest);
        let strength = |frequency| sums(frequency).iter().map(|&(x, y)| f64::hypot(x, y)).sum();
        let (frequency, _) =
            frequencies.map(|it| (it, strength(it))).max_by(|a, b| f64::total_cmp(&a.1, &b.1))?;

        let [leading, trailing] = sums(frequency).map(|(x, y)| f64::atan2(y, x) / TAU);
        // The angles leave whole modules open. Bars grow more often than they shrink.
        let growth = (trailing - leading + 0.4).rem_euclid(1.0) - 0.4;
        let pitch = frequency.recip();
        let rough =
            Self { origin: (leading + growth / 2.0) * pitch, pitch, growth: growth * pitch };
        let lines: Vec<_> = bars.iter().map(|&bar| rough.place(bar).map(f64::round)).collect();
        Self::through(bars, &lines)
    }

    /// The lattices along X that a seed may have: by its own narrow runs, and by the `expected`
    /// module, which is the better guide where an image or text shares the seed.
    pub(super) fn candidates(
        view: &View<'_>,
        seed: Rect,
        expected: f64,
    ) -> impl Iterator<Item = Self> {
        let lines = scan_lines(view, Axis::X, seed);
        let (narrow, bars) = (narrow_run(&lines), lines.concat());
        let ranges =
            narrow.map(plausible_pitches).into_iter().chain([0.7 * expected..1.4 * expected]);
        ranges.filter_map(move |pitches| Self::of(&bars, pitches))
    }
}

/// The edges to a quarter of a pel, in order, each with how often it occurs.
fn tally(edges: impl Iterator<Item = f64>) -> Vec<(f64, f64)> {
    let mut quarters: Vec<_> = edges.map(|edge| (edge * 4.0).round() as i64).collect();
    quarters.sort_unstable();
    quarters.chunk_by(i64::eq).map(|same| (same[0] as f64 / 4.0, same.len() as f64)).collect()
}

/// The bars on some lines through a rectangle, which reach just past its edges.
pub(super) fn scan_lines(view: &View<'_>, axis: Axis, place: Rect) -> Vec<Vec<Span>> {
    const LINES: u8 = 24;
    let (along, first, extent) = match axis {
        Axis::X => (place.x - 2.0..place.right() + 2.0, place.y, place.height),
        Axis::Y => (place.y - 2.0..place.bottom() + 2.0, place.x, place.width),
    };
    let line = |index| first + extent * (f64::from(index) + 0.5) / f64::from(LINES);
    (0..LINES).map(|index| view.scan(axis, line(index), along.clone())).collect()
}

/// Roughly one module: in every symbology, a quarter or more of the elements are that narrow.
pub(super) fn narrow_run(lines: &[impl AsRef<[Span]>]) -> Option<f64> {
    let bars = lines.iter().flat_map(|line| line.as_ref().iter().map(|bar| bar.width()));
    let spaces = lines.iter().flat_map(|line| spaces(line.as_ref()));
    Some(percentile(bars, 0.15)?.midpoint(percentile(spaces, 0.15)?))
}

/// Whole pels can make a narrow run look narrower than a module, but seldom wider.
pub(super) fn plausible_pitches(narrow_run: f64) -> Range<f64> {
    0.75 * narrow_run..1.1 * narrow_run + 1.2
}

pub(super) fn spaces(bars: &[Span]) -> impl Iterator<Item = f64> {
    bars.windows(2).map(|pair| pair[1].start - pair[0].end)
}

//! One row of bars, from a scan line across it.

use std::ops::Range;

use bcoca_core::Rect;

use super::lattice::{Lattice, narrow_run, plausible_pitches, spaces};
use super::view::{Axis, Span};
use super::{Sighting, Target, View, mean};
use crate::decode;
use crate::kind::{Kind, Modular, TwoLevel};
use crate::pattern::{self, DARK, LIGHT, NARROW, Pattern, WIDE};

/// How far an edge may be from its place, in modules. A flipped module moves one by 1.
const EDGE_TOLERANCE: f64 = 0.45;
/// The share of the bars, and of the spaces, that a line must agree in to be part of the symbol.
const AGREEMENT: f64 = 0.8;

/// What one scan line shows.
struct Row {
    letters: Vec<u8>,
    bars: Vec<Span>,
    /// From the first bar to the last, without what the bars have grown by.
    extent: Range<f64>,
    module: f64,
    wide: Option<f64>,
}

pub(super) fn sight<'a>(
    view: &'a View<'_>,
    target: Target<'a>,
    seed: Rect,
) -> impl Iterator<Item = Sighting> + 'a {
    let depths = [0.5, 0.25, 0.75, 0.1, 0.9].map(|share| share * seed.height);
    let lines = depths.into_iter().map(move |depth| seed.y + depth);
    lines.filter_map(move |y| on_line(view, target, seed, y))
}

/// The row of bars that crosses the seed at `y`.
pub(super) fn on_line(view: &View<'_>, target: Target<'_>, seed: Rect, y: f64) -> Option<Sighting> {
    let reach = seed.width + 20.0 * target.module;
    let bars = view.scan(Axis::X, y, seed.x - reach..seed.right() + reach);
    let within = bars.partition_point(|bar| bar.end < seed.x)
        ..bars.partition_point(|bar| bar.start <= seed.right());
    let expected = target.pattern.row(0);
    let like_expected = within_reach(&bars, &within, bar_count(target.kind, expected)).find_map(
        |bars| match target.kind {
            Kind::TwoLevel(code) => match_elements(code, bars, expected),
            _ => match_modules(bars, expected),
        },
    );
    let cluster = cluster(target.kind, &bars, within);
    let row = match (like_expected, cluster) {
        (Some(row), Some(cluster)) if cluster.len() > row.bars.len() => {
            // Bars go on beyond it: either other ink, or a longer symbol that begins alike.
            let content =
                |it: &Row| decode::read(target.kind, &Pattern(vec![it.letters.clone()]))?.content;
            let is_other =
                |longer: &Row| content(longer).is_some_and(|it| Some(it) != content(&row));
            measure(target.kind, cluster).filter(is_other).unwrap_or(row)
        }
        (Some(row), _) => row,
        (None, cluster) => measure(target.kind, cluster?)?,
    };

    let (band, spoiled) = band(view, &row.bars, y, seed.height);
    let lead = if let Kind::Modular(it) = target.kind { pattern::leading_space(it) } else { 0.0 };
    let left = row.extent.start - lead * row.module;
    let bounds = Rect::new(left, band.start, row.extent.end - left, band.end - band.start);
    let sighting = Sighting::new(Pattern(vec![row.letters]), bounds, row.module);
    Some(Sighting { wide: row.wide, spoiled, ..sighting })
}

fn bar_count(kind: Kind, row: &[u8]) -> usize {
    let is_two_level = matches!(kind, Kind::TwoLevel(_));
    if is_two_level { row.len() } else { pattern::widths(row).count() }.div_ceil(2)
}

/// Each series of `count` bars that has some of those `within` the seed, the nearest first.
fn within_reach<'a>(
    bars: &'a [Span],
    within: &Range<usize>,
    count: usize,
) -> impl Iterator<Item = &'a [Span]> + use<'a> {
    let first = if count < 2 { within.end } else { (within.start + 1).saturating_sub(count) };
    let mut starts: Vec<_> = (first..within.end).collect();
    starts.sort_by_key(|start| start.abs_diff(within.start));
    starts.into_iter().filter_map(move |start| bars.get(start..start + count))
}

/// The longest series of bars in the seed that no quiet zone interrupts.
fn cluster(kind: Kind, bars: &[Span], within: Range<usize>) -> Option<&[Span]> {
    let widest = (kind.widest_space() + 1.0) * (narrow_run(&[bars.get(within.clone())?])? + 0.5);
    let mut end = 0;
    let clusters = bars.chunk_by(|a, b| b.start - a.end <= widest).map(|cluster| {
        let start = end;
        end += cluster.len();
        (end.min(within.end).saturating_sub(start.max(within.start)), cluster)
    });
    clusters.max_by_key(|(inside, _)| *inside).map(|(_, it)| it).filter(|it| it.len() >= 4)
}

fn match_modules(bars: &[Span], expected: &[u8]) -> Option<Row> {
    let ends = pattern::widths(expected).scan(0.0, |end, width| {
        *end += width as f64;
        Some(*end)
    });
    let edges: Vec<_> = [0.0].into_iter().chain(ends).collect();
    let lines = edges.as_chunks().0;
    let lattice = Lattice::through(bars, lines)?;
    let in_place = |(&bar, lines): (&Span, &[f64; 2])| {
        lattice.place(bar).iter().zip(lines).all(|(at, line)| (at - line).abs() < EDGE_TOLERANCE)
    };
    bars.iter().zip(lines).all(in_place).then(|| Row {
        letters: expected.into(),
        bars: bars.into(),
        extent: lattice.origin..lattice.line(expected.len() as f64),
        module: lattice.pitch,
        wide: None,
    })
}

fn element_widths(bars: &[Span]) -> Vec<f64> {
    let edges: Vec<_> = bars.iter().flat_map(|bar| [bar.start, bar.end]).collect();
    edges.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

fn match_elements(code: TwoLevel, bars: &[Span], expected: &[u8]) -> Option<Row> {
    let widths = element_widths(bars);
    // Matrix 2-of-5 is often drawn with extra wide bars in its start and stop patterns.
    let is_outsize = |index| code == TwoLevel::Matrix && (index == 0 || index + 5 == widths.len());
    let is_ruled = |index: usize| !code.is_gap(index) && !is_outsize(index);
    let usual = |letter, parity| {
        let indices = (parity..widths.len()).step_by(2);
        mean(indices.filter(|&it| is_ruled(it) && expected[it] == letter).map(|it| widths[it]))
    };
    let (bar, space) = (usual(NARROW, 0)?, usual(NARROW, 1)?);
    let (narrow, growth) = (bar.midpoint(space), (bar - space) / 2.0);
    // Without data, a Matrix 2-of-5 symbol has no wide bar but those two.
    let wide = usual(WIDE, 0).or(is_outsize(0).then_some(widths[0]))? - growth;
    // Whole pels and half a module account for any sound element.
    let slack = (0.5 * (wide - narrow)).min(0.45 * narrow + 0.6);
    let fits = |(index, &width): (usize, &f64)| {
        let width = if index % 2 == 0 { width - growth } else { width + growth };
        let nominal = if expected[index] == WIDE { wide } else { narrow };
        let most = if is_ruled(index) { nominal + slack } else { 6.0 * narrow };
        (nominal - slack..most).contains(&width)
    };
    (wide > 1.4 * narrow && widths.iter().enumerate().all(fits)).then(|| Row {
        letters: expected.into(),
        bars: bars.into(),
        extent: bars[0].start + growth / 2.0..bars[bars.len() - 1].end - growth / 2.0,
        module: narrow,
        wide: Some(wide),
    })
}

/// The pattern of bars that are not the expected ones.
fn measure(kind: Kind, bars: &[Span]) -> Option<Row> {
    match kind {
        Kind::TwoLevel(code) => measure_elements(code, bars),
        Kind::Modular(modular) => measure_modules(modular, bars),
        _ => None,
    }
}

fn measure_elements(code: TwoLevel, bars: &[Span]) -> Option<Row> {
    let widths = element_widths(bars);
    let least = |parity| widths[parity..].iter().step_by(2).copied().fold(f64::MAX, f64::min);
    let least = [least(0), least(1)];
    // The narrowest run may be up to a pel short of a module, and a wide one is a module more.
    let margin = least[0].midpoint(least[1]) / 2.0 + 0.55;
    let is_wide = |index: usize| !code.is_gap(index) && widths[index] > least[index % 2] + margin;
    let letters: Vec<_> =
        (0..widths.len()).map(|index| if is_wide(index) { WIDE } else { NARROW }).collect();
    match_elements(code, bars, &letters)
}

fn measure_modules(modular: Modular, bars: &[Span]) -> Option<Row> {
    let lattice = Lattice::of(bars, plausible_pitches(narrow_run(&[bars])?))?;
    let first = lattice.place(bars[0])[0].round();
    let mut letters = Vec::new();
    for &bar in bars {
        let [start, end] = lattice.place(bar).map(|edge| (edge.round() - first) as usize);
        letters.resize(start, LIGHT);
        letters.resize(end, DARK);
    }
    let frame = decode::frame(modular, &letters);
    let [start, end] = [frame.start, frame.end].map(|index| lattice.line(first + index as f64));
    let inside = bars.iter().copied().filter(|bar| (start..end).contains(&bar.center())).collect();
    let letters = letters[frame].into();
    Some(Row { letters, bars: inside, extent: start..end, module: lattice.pitch, wide: None })
}

/// How far up and down from `y` the same bars go, and the share of that which is spoiled. A line or
/// a void across them is bridged while the whole is no higher than `likely`.
pub(super) fn band(view: &View<'_>, bars: &[Span], y: f64, likely: f64) -> (Range<f64>, f64) {
    let gaps: Vec<_> = bars.iter().zip(spaces(bars)).map(|(bar, it)| bar.end + it / 2.0).collect();
    let agreement = |y: f64| {
        let dark = bars.iter().filter(|bar| view.is_dark(bar.center(), y)).count();
        let light = gaps.iter().filter(|&&x| !view.is_dark(x, y)).count();
        (dark as f64 / bars.len() as f64).min(light as f64 / gaps.len() as f64)
    };
    let (mut ends, mut sound) = ([y.floor() + 0.5; 2], 1.0);
    for bridging in [false, true] {
        for (side, step) in [(0, -1.0), (1, 1.0)] {
            let mut y = ends[side] + step;
            loop {
                let agreement = agreement(y);
                if agreement >= AGREEMENT {
                    ends[side] = y;
                    sound += agreement.floor();
                } else if !bridging || (y - ends[1 - side]).abs() >= likely {
                    break;
                }
                y += step;
            }
        }
    }
    // The line at either end may be only partly inked.
    let height = ends[1] - ends[0] + 1.0;
    (ends[0] - 0.5..ends[1] + 0.5, (height - sound - 2.0).max(0.0) / height)
}

//! `postal-size`: the bars of the postal codes against each post's tolerances.

use bcoca_core::{Bar, Mark, Pattern, Rect};

use self::Measure::{Ascender, BarWidth, Extension, FullBar, HalfBar, Pitch, Space, Tracker};
use super::Rule;
use super::Severity::{self, Error, Warning};
use super::finding::{Check, Note};
use super::size::SLACK;
use super::subject::Subject;
use super::words::{Length, MM};

#[derive(Debug, Clone, Copy)]
enum Measure {
    BarWidth,
    /// From one bar to the next, as a mean over the symbol.
    Pitch,
    Space,
    /// The short bar of POSTNET and PLANET.
    HalfBar,
    /// The short bar of a four-state code.
    Tracker,
    /// The tracker with what stands above or below it.
    Ascender,
    /// That part alone.
    Extension,
    FullBar,
}

/// A measure, its least and greatest value in inches, and whether two sources give those.
type Tolerance = (Measure, f64, f64, Severity);

/// From 24 to 20 bars an inch.
const PITCH: (f64, f64) = (1.0 / 24.0, 1.0 / 20.0);

const INTELLIGENT_MAIL: &[Tolerance] = &[
    (BarWidth, 0.015, 0.025, Error),
    (Pitch, PITCH.0, PITCH.1, Error),
    (Space, 0.012, 0.040, Warning),
    (Tracker, 0.039, 0.057, Error),
    (Ascender, 0.082, 0.111, Error),
    (FullBar, 0.125, 0.165, Error),
];
const POSTNET: &[Tolerance] = &[
    (BarWidth, 0.015, 0.025, Warning),
    (Pitch, PITCH.0, PITCH.1, Warning),
    (Space, 0.012, 0.040, Warning),
    (HalfBar, 0.040, 0.060, Warning),
    (FullBar, 0.115, 0.135, Warning),
];
const RM4SCC: &[Tolerance] = &[
    (BarWidth, 0.38 * MM, 0.63 * MM, Error),
    (Pitch, PITCH.0, PITCH.1, Error),
    (Tracker, 1.02 * MM, 1.52 * MM, Warning),
    (Extension, 1.60 * MM, 2.16 * MM, Warning),
    (FullBar, 4.22 * MM, 5.84 * MM, Error),
];
const MAILMARK: &[Tolerance] = &[
    (BarWidth, 0.38 * MM, 0.63 * MM, Warning),
    (Pitch, PITCH.0, PITCH.1, Warning),
    (FullBar, 4.22 * MM, 5.84 * MM, Warning),
];
const AUSTRALIA_POST: &[Tolerance] = &[
    (BarWidth, 0.4 * MM, 0.6 * MM, Error),
    (Pitch, 1.0 / 25.0, 1.0 / 22.0, Error),
    (Space, 0.4 * MM, 0.7 * MM, Warning),
    (Tracker, 1.0 * MM, 1.6 * MM, Error),
    (Ascender, 2.6 * MM, 3.7 * MM, Error),
    (FullBar, 4.2 * MM, 5.8 * MM, Warning),
];
/// Japan Post gives its tolerances at 10 points, and allows 8 to 11.5.
const JAPAN_POST: &[Tolerance] = &[
    (BarWidth, 0.8 * 0.50 * MM, 1.15 * 0.70 * MM, Error),
    (Pitch, 0.8 * 0.95 * MM, 1.15 * 1.30 * MM, Error),
    (Space, 0.8 * 0.45 * MM, 1.15 * 0.60 * MM, Error),
    (Tracker, 0.8 * 1.05 * MM, 1.15 * 1.35 * MM, Error),
    (FullBar, 0.8 * 3.40 * MM, 1.15 * 3.60 * MM, Error),
];

/// A note for the first measure that is out, or for the first that is an error. They share a cause.
pub(super) fn check(subject: &Subject<'_>, pel: f64) -> Option<Note> {
    let Pattern::Bars(kinds) = subject.symbol.pattern() else { return None };
    let (tolerances, source) = match subject.symbology {
        "intelligent-mail" => (INTELLIGENT_MAIL, "USPS-B-3200, 2.3.1"),
        "postnet" | "planet" => (POSTNET, "USPS, as Printronix's PGL manual gives it"),
        "rm4scc" | "kix" => (RM4SCC, "Royal Mail, as Lexmark's bar code reference gives it"),
        "mailmark" => (MAILMARK, "Mailmark Barcode Definition Document, 3.5.1"),
        "australia-post" => (AUSTRALIA_POST, "Australia Post's specification"),
        "japan-post" => (JAPAN_POST, "Japan Post's bar code manual"),
        _ => return None,
    };
    let rects = subject.symbol.marks().filter_map(|mark| match mark {
        Mark::Rectangle(rect) => Some(super::layout::relative(subject.symbol, rect)),
        _ => None,
    });
    let bars: Vec<_> = kinds.iter().copied().zip(rects).collect();
    let faults = tolerances.iter().filter_map(|&(measure, least, most, severity)| {
        // The last bar starts on its nearest pel, which moves the mean pitch a little.
        let rounding = if let Pitch = measure { pel / bars.len() as f64 } else { 0.0 };
        let allowed = least * (1.0 - SLACK) - rounding..=most * (1.0 + SLACK) + rounding;
        let value = measure.values(&bars).into_iter().find(|value| !allowed.contains(value))?;
        Some((measure, value, least, most, severity))
    });
    let (measure, value, least, most, severity) = faults.rev().max_by_key(|fault| fault.4)?;
    let check = Check {
        rule: Rule::PostalSize,
        subject: "the bars are out of tolerance",
        source,
        advice: "Change the size, the resolution or the bar reduction.",
    };
    let found = format_args!("{} is {}", measure.name(), Length(value));
    Some(check.note(severity, &found, &format_args!("{} to {}", Length(least), Length(most))))
}

impl Measure {
    fn name(self) -> &'static str {
        match self {
            BarWidth => "the width of a bar",
            Pitch => "the pitch of the bars",
            Space => "the space between two bars",
            HalfBar | Tracker => "the height of a short bar",
            Ascender => "the height of an ascender or descender",
            Extension => "the part of a bar beyond the tracker",
            FullBar => "the height of a full bar",
        }
    }

    /// Every value that it has among the bars.
    fn values(self, bars: &[(Bar, Rect)]) -> Vec<f64> {
        let heights = |wanted: fn(Bar) -> bool| {
            bars.iter().filter(move |(kind, _)| wanted(*kind)).map(|(_, rect)| rect.height)
        };
        let mut short = heights(|kind| matches!(kind, Bar::Tracker));
        let long = heights(|kind| matches!(kind, Bar::Ascender | Bar::Descender));
        match (self, bars) {
            (BarWidth, _) => bars.iter().map(|(_, rect)| rect.width).collect(),
            (Pitch, [(_, first), .., (_, last)]) => {
                vec![(last.x - first.x) / (bars.len() - 1) as f64]
            }
            (Pitch, _) => Vec::new(),
            (Space, _) => bars.windows(2).map(|pair| pair[1].1.x - pair[0].1.right()).collect(),
            (Tracker, _) => short.collect(),
            (Ascender | HalfBar, _) => long.collect(),
            (Extension, _) => {
                short.next().map_or(Vec::new(), |short| long.map(|it| it - short).collect())
            }
            (FullBar, _) => heights(|kind| matches!(kind, Bar::Full)).collect(),
        }
    }
}

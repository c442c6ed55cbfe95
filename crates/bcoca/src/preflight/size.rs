//! `module-width`, `height` and `ratio`: the sizes of linear and two-dimensional symbols as drawn.

use bcoca_core::{Mark, Pattern};

use super::finding::{Check, Note};
use super::layout::{Layout, Purpose};
use super::subject::Subject;
use super::words::{Length, MIL, MM};
use super::{Rule, Severity};

const GS1: &str = "GS1 General Specifications";
/// Lets a size that is meant to equal its limit pass, as a share of the limit. The sources round
/// their millimetres to three places.
pub(super) const SLACK: f64 = 1e-3;

const NARROW: Check = Check {
    rule: Rule::ModuleWidth,
    subject: "the module is too narrow",
    source: "AIM USS-128, and the same for other symbologies by analogy",
    advice: "Raise the module width.",
};
const WIDE: Check = Check {
    rule: Rule::ModuleWidth,
    subject: "the module is too wide",
    source: GS1,
    advice: "Lower the module width.",
};
const LONG: Check = Check {
    subject: "the symbol is too long",
    source: "GS1 General Specifications, 5.4.4.3; BCOCA Reference, Table 35",
    advice: "Lower the module width, or share the data between two symbols.",
    ..WIDE
};
const LOW: Check = Check {
    rule: Rule::Height,
    subject: "the bars are too short",
    source: GS1,
    advice: "Raise the element height.",
};
const RATIO: Check = Check {
    rule: Rule::Ratio,
    subject: "the wide-to-narrow ratio is out of range",
    source: "ISO/IEC 16388 and 16390",
    advice: "Choose a ratio near 2.5, and a module of several pels.",
};

pub(super) fn check(
    subject: &Subject<'_>,
    layout: &Layout,
    purpose: Purpose,
    pel: f64,
) -> Vec<Note> {
    if matches!(subject.symbol.pattern(), Pattern::Bars(_)) {
        return Vec::new();
    }
    let notes = [
        module_width(subject.symbology, layout.module, purpose),
        length(subject.symbology, layout),
        height(subject, layout, purpose, pel),
        ratio(subject, layout, purpose),
    ];
    notes.into_iter().flatten().collect()
}

fn is_retail(symbology: &str) -> bool {
    symbology.starts_with("upc") || symbology.starts_with("ean")
}

fn module_width(symbology: &str, module: f64, purpose: Purpose) -> Option<Note> {
    /// The least that any of the sources allows.
    const LEAST: f64 = 7.5 * MIL;
    /// A third under that, which is too much to put down to the sources.
    const HOPELESS: f64 = 5.0 * MIL;

    let (least, most, narrow) = match (symbology, purpose) {
        (_, Purpose::Distribution) => (0.495 * MM, 1.016 * MM, NARROW.citing(GS1)),
        _ if is_retail(symbology) => (0.264 * MM, 0.660 * MM, NARROW.citing(GS1)),
        ("code39", _) => (LEAST, f64::INFINITY, NARROW.citing("BCOCA Frequently Asked Questions")),
        ("code128" | "gs1-128", _) => (LEAST, f64::INFINITY, NARROW.citing("AIM USS-128")),
        _ => (LEAST, f64::INFINITY, NARROW),
    };
    let is_under = |limit: f64| module < limit * (1.0 - SLACK);
    let found = format_args!("the module is {} wide", Length(module));
    if is_under(least) {
        let is_error = symbology == "code39" || is_under(HOPELESS);
        let severity = if is_error { Severity::Error } else { Severity::Warning };
        Some(narrow.note(severity, &found, &format_args!("at least {}", Length(least))))
    } else {
        let is_over = module > most * (1.0 + SLACK);
        is_over.then(|| WIDE.warning(found, format_args!("at most {}", Length(most))))
    }
}

fn length(symbology: &str, layout: &Layout) -> Option<Note> {
    const MOST: f64 = 6.5;
    let margins = layout.quiet_zone.required;
    let length = margins.left + layout.width + margins.right;
    (symbology == "gs1-128" && length > MOST + 1e-6).then(|| {
        let found = format_args!("with its quiet zones the symbol is {} long", Length(length));
        LONG.error(found, format_args!("at most {}", Length(MOST)))
    })
}

fn height(subject: &Subject<'_>, layout: &Layout, purpose: Purpose, pel: f64) -> Option<Note> {
    /// GS1's smallest UPC or EAN is this share of the nominal size.
    const LEAST_MAGNIFICATION: f64 = 0.8;
    let proportional = |least: f64| least.max(0.15 * layout.width);
    let (mut noun, mut height) = ("the bars are", layout.height);
    let (least, source) = match subject.symbology {
        _ if purpose == Purpose::Distribution => (31.75 * MM, GS1),
        "code128" | "gs1-128" => (proportional(0.25), "AIM USS-128"),
        "code93" => (proportional(0.2), "AIM BC5"),
        "code39" => (proportional(5.0 * MM), "ISO/IEC 16388"),
        "itf" => (proportional(5.0 * MM), "ISO/IEC 16390"),
        "codabar" => (proportional(5.0 * MM), "EN 798"),
        "msi" | "industrial-2of5" | "matrix-2of5" => {
            (proportional(5.0 * MM), "ISO/IEC 16390, by analogy")
        }
        "pdf417" => {
            (noun, height) = ("a row is", height / subject.size().1 as f64);
            (3.0 * layout.module, "ISO/IEC 15438")
        }
        name if is_retail(name) && !name.contains("supplement") => {
            // The guard bars are longer. Of the first eight bars, one at least encodes a digit.
            let heights = subject.symbol.marks().take(8).filter_map(|mark| match mark {
                Mark::Rectangle(bar) => Some(bar.height / subject.symbol.units_per_inch()),
                _ => None,
            });
            height = heights.fold(height, f64::min);
            (LEAST_MAGNIFICATION * if name == "ean8" { 18.23 } else { 22.85 } * MM, GS1)
        }
        // Too low a GS1 DataBar or USPS symbol is an exception, and the other codes have no height.
        _ => return None,
    };
    // The processor rounds a height down, so one that was specified at the limit is under a pel short.
    (height + pel.max(SLACK * least) <= least).then(|| {
        let found = format_args!("{noun} {} high", Length(height));
        LOW.citing(source).warning(found, format_args!("at least {}", Length(least)))
    })
}

fn ratio(subject: &Subject<'_>, layout: &Layout, purpose: Purpose) -> Option<Note> {
    let Pattern::Elements(elements) = subject.symbol.pattern() else { return None };
    let wides = (0..elements.len()).filter(|&index| elements.is_wide(index)).count();
    if wides == 0 || layout.module == 0.0 {
        return None;
    }
    let narrows = elements.len() - wides;
    let ratio = (layout.width / layout.module - narrows as f64) / wides as f64;
    let is_standard = matches!(subject.symbology, "code39" | "itf");
    let (least, source, case) = match purpose {
        Purpose::Distribution => (2.25, GS1, " for ITF-14"),
        _ if !is_standard => (2.0, "BCOCA Reference, chapter 2", ""),
        _ if layout.module < 20.0 * MIL * (1.0 - SLACK) => (2.2, RATIO.source, " under 20 mils"),
        _ => (2.0, RATIO.source, ""),
    };
    let is_within = |least: f64| (least - SLACK..=3.0 + SLACK).contains(&ratio);
    (!is_within(least)).then(|| {
        let is_error = is_standard && !is_within(2.0);
        RATIO.citing(source).note(
            if is_error { Severity::Error } else { Severity::Warning },
            &format_args!("a wide element is {ratio:.2} times a narrow one"),
            &format_args!("{least:.2} to 3.00{case}"),
        )
    })
}

//! `contrast`: bars and their ground as a scanner sees them, in red light.

use bcoca_core::Color;

use super::Rule;
use super::finding::{Check, Note};

const CONTRAST: Check = Check {
    rule: Rule::Contrast,
    subject: "the bars are too faint in red light",
    source: "ISO/IEC 15416 and 15415",
    advice: "Print black, blue or green bars on a white, yellow or red ground.",
};
const REVERSED: Check = Check {
    subject: "the bars are lighter than their ground",
    source: "GS1 General Specifications",
    ..CONTRAST
};
const WARM: Check = Check {
    subject: "the bars are red, orange or light brown",
    source: "GS1's advice on colors",
    ..CONTRAST
};
const UNKNOWN_HUE: Check = Check {
    subject: "the color is up to the printer",
    advice: "Make sure of the toner, or print the symbol in black on white.",
    ..CONTRAST
};

/// The least symbol contrast of grade C, which GS1 and the posts ask for, and of grade D.
const GRADE_C: f64 = 0.40;
const GRADE_D: f64 = 0.20;

/// The share of red light that a color reflects, with the paper at 1. It is the red of sRGB
/// without that space's transfer curve, so it is an estimate: real inks differ.
pub(super) fn reflectance(color: Color) -> f64 {
    match color.to_rgb()[0] {
        u8::MAX => 1.0,
        red @ ..=10 => f64::from(red) / 255.0 / 12.92,
        red => ((f64::from(red) / 255.0 + 0.055) / 1.055).powf(2.4),
    }
}

/// Whether a color is red, orange, yellow or light brown. A scanner's light is a deeper red than
/// sRGB's, and such inks reflect more of it than [`reflectance`] says. Dark brown scans.
fn is_warm(color: Color) -> bool {
    let [red, green, blue] = color.to_rgb().map(u16::from);
    let darkest = if 4 * green < red { 128 } else { 150 };
    red >= darkest && red >= green && red > 2 * blue
}

pub(super) fn check(bars: Color, ground: Color, is_two_dimensional: bool) -> Option<Note> {
    let is_unknown = |color| matches!(color, Color::Highlight { number: 1.., coverage: 1.., .. });
    if is_unknown(bars) || is_unknown(ground) {
        let part = if is_unknown(bars) { "the bars have" } else { "the ground has" };
        let found = format_args!("{part} a highlight color");
        return Some(
            UNKNOWN_HUE.warning(found, "bars that are dark in red light, on a light ground"),
        );
    }
    let (dark, light, is_warm) = (reflectance(bars), reflectance(ground), is_warm(bars));
    let (contrast, is_reversed) = ((light - dark).abs(), dark > light);
    let [bars, ground] = [dark, light].map(|share| 100.0 * share);
    let found =
        format_args!("in red light the bars reflect {bars:.0}% and their ground {ground:.0}%");
    let grade_c = "a difference of 40 points or more";
    if contrast < GRADE_D {
        Some(CONTRAST.error(found, grade_c))
    } else if is_reversed && is_two_dimensional {
        Some(REVERSED.warning(found, "dark on light, since not every reader takes the reverse"))
    } else if is_reversed {
        Some(REVERSED.error(found, "dark bars on a light ground"))
    } else if dark > light / 2.0 && !is_two_dimensional {
        Some(CONTRAST.error(found, "the bars to reflect at most half as much as the ground"))
    } else if contrast < GRADE_C {
        Some(CONTRAST.warning(found, grade_c))
    } else {
        let found = format_args!("the bars' hue reflects {bars:.0}% of red light, or more in ink");
        is_warm.then(|| WARM.warning(found, "black, blue, green or dark brown bars"))
    }
}

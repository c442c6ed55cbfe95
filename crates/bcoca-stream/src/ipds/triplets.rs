//! Triplet lists, and the colors that they give bars and object areas (chapter 15).

use bcoca_core::{Color, Device, TripletError};

use super::check::{Check, Problem};
use crate::triplet::{COLOR_SPECIFICATION, RESET_MIXING, triplets};

/// The Encrypted Object triplet of the Reference's 13th edition.
const ENCRYPTED_OBJECT: u8 = 0xE0;

/// Each triplet from its length byte on. A length under 2 ends the list; the last may be cut short.
fn split(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut whole = triplets(list);
    let mut is_over = false;
    std::iter::from_fn(move || {
        whole.next().map(|triplet| triplet.0).or_else(|| {
            let is_cut = matches!(whole.rest(), [2..=u8::MAX, _, ..]);
            (is_cut && !std::mem::replace(&mut is_over, true)).then(|| whole.rest())
        })
    })
}

/// Whether the list says that its object's data is encrypted.
pub(super) fn is_encrypted(list: &[u8]) -> bool {
    split(list).any(|triplet| triplet[1] == ENCRYPTED_OBJECT)
}

/// What a list of triplets colors.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Colored {
    Bars,
    Area,
}

/// The color that the last triplet to name one gives. Faults go to `problems`.
pub(super) fn color(
    list: &[u8],
    colored: Colored,
    device: &Device,
    problems: &mut Vec<Problem>,
) -> Option<Color> {
    let mut last = None;
    for triplet in split(list) {
        let lengths = match triplet[1] {
            COLOR_SPECIFICATION => 14..=16,
            RESET_MIXING if colored == Colored::Area => 3..=3,
            _ => continue,
        };
        let invalid = !lengths.contains(&triplet[0]);
        let overruns = triplet.len() < triplet[0].into();
        if invalid || overruns || lacks_components(triplet) {
            let allowed = "one that holds the triplet's fields and ends within its list";
            let problem = Check::TripletLength.reject("a triplet's length", triplet[0], allowed);
            problems.push(problem.with_cause(if overruns && !invalid { 2 } else { 1 }));
            break;
        }
        if triplet[1] == COLOR_SPECIFICATION || triplet[2] & 0x80 != 0 {
            last = Some(triplet);
        }
    }
    let triplet = last?;
    if triplet[1] == RESET_MIXING {
        return Some(Color::Medium);
    }
    Some(specified(triplet, colored, device).unwrap_or_else(|(problem, substitute)| {
        problems.push(problem);
        substitute
    }))
}

fn lacks_components(triplet: &[u8]) -> bool {
    triplet[1] == COLOR_SPECIFICATION && Color::from_triplet(triplet) == Err(TripletError::Length)
}

/// The triplet's color, or what is wrong with it and the color to use instead.
fn specified(triplet: &[u8], colored: Colored, device: &Device) -> Result<Color, (Problem, Color)> {
    // IPDS substitutes the color of the medium, which would leave bars that nobody can scan.
    let (substitute, action) = match colored {
        Colored::Bars => (Color::Default, "the default color is used"),
        Colored::Area => (Color::Medium, "the color of the medium is used"),
    };
    let error = match Color::from_triplet(triplet) {
        Ok(color) if color == substitute || device.supports_color(color) => return Ok(color),
        Ok(color) => {
            let found = format_args!("the color is {color:?}");
            let problem = Check::ColorValue.raise(found, "the colors of this device");
            return Err((problem.with_action(action), substitute));
        }
        Err(error) => error,
    };
    let raise = |check: Check| {
        let allowed = "an RGB, CMYK, highlight, CIELAB or standard OCA color";
        check.raise(format_args!("the color specification triplet is {error}"), allowed)
    };
    Err(match error {
        TripletError::Percentage => {
            (raise(Check::ColorPercentage), with_full_percentages(triplet).unwrap_or(substitute))
        }
        TripletError::Space => (raise(Check::ColorSpace).with_action(action), substitute),
        TripletError::BitSize => (raise(Check::ColorBitSize).with_action(action), substitute),
        _ => (raise(Check::ColorValue).with_action(action), substitute),
    })
}

fn with_full_percentages(highlight: &[u8]) -> Option<Color> {
    let mut mended = highlight.to_vec();
    mended.iter_mut().skip(14).for_each(|percent| *percent = (*percent).min(100));
    Color::from_triplet(&mended).ok()
}

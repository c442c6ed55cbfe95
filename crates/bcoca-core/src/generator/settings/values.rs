//! Numbers, lengths and colors as a user writes them.

use alloc::vec::Vec;
use core::ops::RangeInclusive;
use core::str::FromStr;

use crate::Color;
use crate::generator::Hri;
use crate::scale::MM_PER_INCH;

/// The forms of a color. The last sixteen names are the standard OCA colors, from X'0001'.
pub(super) const COLORS: &str = "#RRGGBB, cmyk:C,M,Y,K in percent, medium, or one of these: \
    blue, red, magenta, green, cyan, yellow, white, black, dark-blue, orange, purple, dark-green, \
    dark-turquoise, mustard, gray, brown";

pub(super) fn within<T: FromStr + PartialOrd>(text: &str, range: RangeInclusive<T>) -> Option<T> {
    text.parse().ok().filter(|number| range.contains(number))
}

/// Hex digits as the Reference writes them: `1C`, `0x1C` or `X'1C'`.
pub fn hex_byte(text: &str) -> Option<u8> {
    let upper = text.to_ascii_uppercase();
    let digits = upper.trim_start_matches("0X").trim_start_matches('X').trim_matches('\'');
    u8::from_str_radix(digits, 16).ok()
}

/// A finite number of inches, or a length that ends in `in`, `mm` or `cm`, in either case.
pub fn inches(text: &str) -> Option<f64> {
    let text = text.trim().to_ascii_lowercase();
    let units = [("mm", MM_PER_INCH), ("cm", MM_PER_INCH / 10.0), ("in", 1.0)];
    let with_unit =
        units.iter().find_map(|&(unit, per_inch)| Some((text.strip_suffix(unit)?, per_inch)));
    let (number, per_inch) = with_unit.unwrap_or((&text, 1.0));
    let length = number.trim_end().parse().ok().filter(|length: &f64| length.is_finite())?;
    Some(length / per_inch)
}

pub(super) fn hri(text: &str) -> Option<Hri> {
    match text {
        "below" => Some(Hri::Below),
        "above" => Some(Hri::Above),
        "none" => Some(Hri::None),
        "only" => Some(Hri::Only),
        _ => None,
    }
}

pub(super) fn color(text: &str) -> Option<Color> {
    let text = text.to_ascii_lowercase();
    let named = || {
        let index = COLORS.rsplit_once(": ")?.1.split(", ").position(|name| name == text)?;
        Some(Color::Named(index as u8 + 1))
    };
    let rgb = || {
        let digits = text.strip_prefix('#').unwrap_or(&text);
        let [_, rgb @ ..] =
            u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 6)?.to_be_bytes();
        Some(Color::Rgb(rgb))
    };
    let cmyk = || {
        let ink =
            |percent: &str| Some(((within(percent.trim(), 0..=100_u16)? * 255 + 50) / 100) as u8);
        let inks: Vec<_> =
            text.strip_prefix("cmyk:")?.split(',').map(ink).collect::<Option<_>>()?;
        inks.try_into().ok().map(Color::Cmyk)
    };
    named().or_else(rgb).or_else(cmyk).or((text == "medium").then_some(Color::Medium))
}

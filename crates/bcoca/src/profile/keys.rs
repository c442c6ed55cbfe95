//! The values of a profile's keys, as the file spells them.

use std::fmt;
use std::ops::RangeInclusive;

use serde::Deserialize;

use crate::user_file::{did_you_mean, symbology_named};
use crate::{Angle, Color, Device, Feature, Rounding, Subset};

#[derive(Deserialize)]
#[serde(remote = "Subset", rename_all = "lowercase")]
pub(super) enum SubsetName {
    Full,
    Bcd2,
    Bcd1,
}

#[derive(Deserialize)]
#[serde(remote = "Rounding", rename_all = "lowercase")]
pub(super) enum RoundingName {
    Nearest,
    Down,
}

/// An optional function.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Function {
    #[serde(skip)]
    pub(super) name: &'static str,
    pub(super) feature: Feature,
}

impl Function {
    /// The format's own names, which outlast any change to [`Feature`].
    pub(super) const ALL: [Self; 11] = [
        Self { name: "desired-width", feature: Feature::DesiredWidth },
        Self { name: "small-symbols", feature: Feature::SmallSymbols },
        Self { name: "symbol-suppression", feature: Feature::SymbolSuppression },
        Self { name: "color-triplet", feature: Feature::ColorTriplet },
        Self { name: "all-font-ids", feature: Feature::AllFontIds },
        Self { name: "encodation-schemes", feature: Feature::EncodationSchemes },
        Self { name: "too-much-data-flag", feature: Feature::TooMuchDataFlag },
        Self { name: "any-angle", feature: Feature::AnyAngle },
        Self { name: "negative-offsets", feature: Feature::NegativeOffsets },
        Self { name: "all-units", feature: Feature::AllUnits },
        Self { name: "oca-colors", feature: Feature::OcaColors },
    ];
}

impl TryFrom<String> for Function {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Self::ALL.into_iter().find(|known| known.name == name).ok_or_else(|| {
            let advice = did_you_mean(&name, Self::ALL.map(|known| known.name));
            format!("unknown function `{name}`; {advice}")
        })
    }
}

/// A symbology's name for all of its modifiers, or `type:modifier` in hex for one.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Types {
    pub(super) spelling: String,
    type_code: u8,
    modifiers: RangeInclusive<u8>,
}

impl Types {
    pub(super) fn pairs(&self) -> impl Iterator<Item = (u8, u8)> {
        self.modifiers.clone().map(|modifier| (self.type_code, modifier))
    }
}

impl TryFrom<String> for Types {
    type Error = String;

    fn try_from(spelling: String) -> Result<Self, String> {
        let device = Device::default();
        let Some((type_code, modifier)) = spelling.split_once(':') else {
            let row = symbology_named(&device, &spelling)?;
            return Ok(Self { spelling, type_code: row.type_code(), modifiers: row.modifiers() });
        };
        match [type_code, modifier].map(|digits| u8::from_str_radix(digits.trim(), 16)) {
            [Ok(type_code), Ok(modifier)] if device.symbology(type_code, modifier).is_some() => {
                Ok(Self { spelling, type_code, modifiers: modifier..=modifier })
            }
            _ => {
                Err(format!("`{spelling}` is not a BCOCA type and modifier in hex, as `1C:00` is"))
            }
        }
    }
}

/// A right angle, in degrees.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "i64")]
pub(super) struct Orientation(pub(super) Angle);

impl TryFrom<i64> for Orientation {
    type Error = String;

    fn try_from(degrees: i64) -> Result<Self, String> {
        match degrees {
            0 | 90 | 180 | 270 => Ok(Self(Angle::from_degrees(degrees as u16))),
            _ => Err(format!("{degrees} is not 0, 90, 180 or 270; for others, see `any-angle`")),
        }
    }
}

/// The least and the greatest value of a range.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "Vec<T>")]
pub(super) struct Ends<T: Copy> {
    pub(super) pair: [T; 2],
    /// Whether further numbers follow. A profile may have none, but a vector of format 1 may.
    pub(super) has_more: bool,
}

impl<T: Copy> TryFrom<Vec<T>> for Ends<T> {
    type Error = &'static str;

    fn try_from(numbers: Vec<T>) -> Result<Self, Self::Error> {
        let (&pair, more) = numbers.split_first_chunk().ok_or("expected [least, greatest]")?;
        Ok(Self { pair, has_more: !more.is_empty() })
    }
}

/// Pels along the page's X and Y axes.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(from = "OneOrTwo")]
pub(super) struct BarReduction(pub(super) [u8; 2]);

#[derive(Deserialize)]
#[serde(untagged, expecting = "a bar reduction is whole pels from 0 to 255, or [x, y] of those")]
enum OneOrTwo {
    One(u8),
    Two([u8; 2]),
}

impl From<OneOrTwo> for BarReduction {
    fn from(pels: OneOrTwo) -> Self {
        Self(match pels {
            OneOrTwo::One(pels) => [pels; 2],
            OneOrTwo::Two(pels) => pels,
        })
    }
}

/// A value of Table 11, as four hex digits. `Display` gives those.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct OcaColor {
    value: u16,
    /// What the value stands for.
    pub color: Color,
}

impl TryFrom<String> for OcaColor {
    type Error = String;

    /// Vectors spell all bytes alike: in words that blanks separate, where `FF*2` repeats one.
    fn try_from(text: String) -> Result<Self, String> {
        let word = |word: &str| {
            let (digits, count) = word.split_once('*').unwrap_or((word, "1"));
            Some(digits.repeat(count.parse().ok().filter(|&count: &usize| count <= 2)?))
        };
        let digits: Option<String> = text.split_whitespace().map(word).collect();
        let digits = digits.filter(|it| it.len() == 4 && it.bytes().all(|b| b.is_ascii_hexdigit()));
        let value = digits.and_then(|digits| u16::from_str_radix(&digits, 16).ok());
        value.and_then(|value| Some(Self { value, color: Color::from_oca(value)? })).ok_or_else(
            || format!("X'{text}' is not a standard OCA color, as `0002` for red or `FF08` is"),
        )
    }
}

impl fmt::Display for OcaColor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04X}", self.value)
    }
}

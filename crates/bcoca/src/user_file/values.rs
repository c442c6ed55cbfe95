//! The values that several kinds of file share.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};

use crate::generator::settings;
use crate::{Device, Symbology};

/// A number of inches, or a string that ends in `in`, `mm` or `cm`. It is finite, and may be
/// negative.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Length {
    /// The length.
    pub inches: f64,
}

impl Length {
    const EXPECTED: &str = r#"a length: inches, or a string such as "0.5in", "12mm" or "1.2cm""#;
}

impl FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let length = settings::inches(text).map(|inches| Self { inches });
        length.ok_or_else(|| format!("`{text}` is not {}", Self::EXPECTED))
    }
}

impl<'de> Deserialize<'de> for Length {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;

        impl de::Visitor<'_> for Visitor {
            type Value = Length;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(Length::EXPECTED)
            }

            fn visit_i64<E: de::Error>(self, inches: i64) -> Result<Length, E> {
                Ok(Length { inches: inches as f64 })
            }

            fn visit_f64<E: de::Error>(self, inches: f64) -> Result<Length, E> {
                let length = inches.is_finite().then_some(Length { inches });
                length.ok_or_else(|| E::invalid_value(de::Unexpected::Float(inches), &self))
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Length, E> {
                text.parse().map_err(E::custom)
            }
        }

        deserializer.deserialize_any(Visitor)
    }
}

/// The pages to which a rule applies.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum On {
    /// All of them.
    #[default]
    EveryPage,
    /// The first of each piece.
    FirstPage,
    /// The last of each piece.
    LastPage,
    /// Those on the front of a sheet.
    FrontSides,
}

/// The symbology that `make` knows by this name.
///
/// # Errors
/// A message with the nearest name.
pub fn symbology_named<'a>(device: &'a Device, name: &str) -> Result<&'a Symbology, String> {
    settings::symbology_named(device, name.trim()).ok_or_else(|| {
        let advice = did_you_mean(name, device.symbologies().map(Symbology::name));
        format!("unknown symbology `{name}`; {advice}")
    })
}

/// Names the known word that is nearest to an unknown one, and the others if none is near.
pub fn did_you_mean<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    /// Jaro-Winkler similarity runs from 0 to 1. Under this, two words are seldom related.
    const NEAR: f64 = 0.75;
    let known: Vec<_> = known.into_iter().collect();
    let unknown = unknown.to_lowercase();
    let scores =
        known.iter().map(|word| (strsim::jaro_winkler(&unknown, &word.to_lowercase()), word));
    match scores.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((score, word)) if score >= NEAR => format!("did you mean `{word}`?"),
        Some((_, word)) => format!("the nearest is `{word}`, of: {}", known.join(", ")),
        None => "there is none to choose from".to_owned(),
    }
}

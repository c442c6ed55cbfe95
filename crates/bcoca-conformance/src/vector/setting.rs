//! The device and the controlling environment that a vector calls for.

use std::fmt;

use anyhow::{Context, Error, Result};
use bcoca_core::{Angle, Color, Device, Environment, Feature, Rect, Subset, Transform};
use serde::{Deserialize, Deserializer, de};

use super::Bytes;

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DeviceSetting {
    subset: SubsetName,
    lenient: bool,
    /// 0 for a device without pels.
    resolution: Option<u16>,
    with: Vec<Function>,
    without: Vec<Function>,
    colors: Option<Vec<OcaColor>>,
    module_widths: Option<[u8; 2]>,
    element_heights: Option<[u16; 2]>,
    ratios: Option<[u16; 2]>,
    max_linear_length: Option<usize>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SubsetName {
    #[default]
    Full,
    Bcd2,
    Bcd1,
}

/// The format's own names for the optional functions, which outlast any change to [`Feature`].
const FUNCTIONS: [(&str, Feature); 9] = [
    ("desired-width", Feature::DesiredWidth),
    ("small-symbols", Feature::SmallSymbols),
    ("symbol-suppression", Feature::SymbolSuppression),
    ("color-triplet", Feature::ColorTriplet),
    ("all-font-ids", Feature::AllFontIds),
    ("encodation-schemes", Feature::EncodationSchemes),
    ("too-much-data-flag", Feature::TooMuchDataFlag),
    ("any-angle", Feature::AnyAngle),
    ("negative-offsets", Feature::NegativeOffsets),
];

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(try_from = "String")]
struct Function(String, Feature);

impl TryFrom<String> for Function {
    type Error = Error;

    fn try_from(name: String) -> Result<Self> {
        let (_, feature) =
            FUNCTIONS.iter().find(|(known, _)| *known == name).with_context(|| {
                let known = FUNCTIONS.map(|(known, _)| known).join(", ");
                format!("unknown function `{name}`, expected one of {known}")
            })?;
        Ok(Self(name, *feature))
    }
}

/// A value of Table 11.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(try_from = "Bytes")]
pub(crate) struct OcaColor(Bytes, Color);

impl TryFrom<Bytes> for OcaColor {
    type Error = Error;

    fn try_from(bytes: Bytes) -> Result<Self> {
        let value = bytes.0[..].try_into().ok().map(u16::from_be_bytes);
        let color = value.and_then(Color::from_oca);
        let color = color.with_context(|| format!("X'{bytes}' is not a standard OCA color"))?;
        Ok(Self(bytes, color))
    }
}

impl DeviceSetting {
    pub(crate) fn build(&self) -> Device {
        let subset = match self.subset {
            SubsetName::Full => Subset::Full,
            SubsetName::Bcd2 => Subset::Bcd2,
            SubsetName::Bcd1 => Subset::Bcd1,
        };
        let mut device = Device::new(subset).with_lenient(self.lenient);
        for (functions, supported) in [(&self.with, true), (&self.without, false)] {
            for &Function(_, feature) in functions {
                device = device.with_feature(feature, supported);
            }
        }
        if self.resolution.is_some() {
            device = device.with_resolution(self.resolution);
        }
        if let Some(colors) = &self.colors {
            device = device.with_colors(colors.iter().map(|&OcaColor(_, color)| color));
        }
        if let Some([least, most]) = self.module_widths {
            device = device.with_module_widths(least..=most);
        }
        if let Some([least, most]) = self.element_heights {
            device = device.with_element_heights(least..=most);
        }
        if let Some([least, most]) = self.ratios {
            device = device.with_ratios(least..=most);
        }
        if let Some(length) = self.max_linear_length {
            device = device.with_max_linear_length(length);
        }
        device
    }
}

impl fmt::Display for DeviceSetting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.subset {
            SubsetName::Full => "full",
            SubsetName::Bcd2 => "BCD2",
            SubsetName::Bcd1 => "BCD1",
        })?;
        f.write_str(if self.lenient { ", lenient" } else { "" })?;
        match self.resolution {
            Some(0) => f.write_str(", no pels")?,
            Some(dpi) => write!(f, ", {dpi} dpi")?,
            None => {}
        }
        for (word, functions) in [("with", &self.with), ("without", &self.without)] {
            functions.iter().try_for_each(|Function(name, _)| write!(f, ", {word} {name}"))?;
        }
        if let Some(colors) = &self.colors {
            f.write_str(", colors default")?;
            colors.iter().try_for_each(|OcaColor(value, _)| write!(f, " X'{value}'"))?;
        }
        let ranges = [
            ("modules", self.module_widths.map(|range| range.map(u16::from)), "mils"),
            ("heights", self.element_heights, "mils"),
            ("ratios", self.ratios, "hundredths"),
        ];
        for (name, range, unit) in ranges {
            range.map_or(Ok(()), |[least, most]| write!(f, ", {name} {least}-{most} {unit}"))?;
        }
        self.max_linear_length.map_or(Ok(()), |length| write!(f, ", linear data to {length}"))
    }
}

/// Lengths are in inches.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct EnvironmentSetting {
    pub(crate) page: Surface,
    pub(crate) area: Area,
    /// Of the presentation space within the area.
    pub(crate) offset: [f64; 2],
    /// It lies at the page's origin and holds the area.
    pub(crate) overlay: Option<Surface>,
    pub(crate) color: Option<OcaColor>,
    pub(crate) font: Option<MappedFont>,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Surface {
    #[serde(deserialize_with = "size")]
    pub(crate) width: f64,
    #[serde(deserialize_with = "size")]
    pub(crate) height: f64,
}

impl Default for Surface {
    fn default() -> Self {
        Self { width: 8.5, height: 11.0 }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Area {
    pub(crate) x: f64,
    pub(crate) y: f64,
    #[serde(deserialize_with = "size")]
    pub(crate) width: f64,
    #[serde(deserialize_with = "size")]
    pub(crate) height: f64,
    pub(crate) degrees: u16,
}

impl Default for Area {
    fn default() -> Self {
        Self { x: 0.25, y: 0.25, width: 8.0, height: 9.0, degrees: 0 }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MappedFont {
    points: Option<f64>,
}

fn size<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    /// The largest page that PDF viewers must show.
    const MOST: f64 = 200.0;
    match f64::deserialize(deserializer)? {
        inches if inches > 0.0 && inches <= MOST => Ok(inches),
        other => Err(de::Error::custom(format!("{other} is not a size over 0 and to {MOST} in"))),
    }
}

impl EnvironmentSetting {
    pub(crate) fn build(&self) -> Environment {
        let Self { page, area, offset: [x, y], .. } = *self;
        let to_page = Transform::translation(x, y)
            .then(&Transform::rotation(Angle::from_degrees(area.degrees)))
            .then(&Transform::translation(area.x, area.y));
        let mut environment = Environment::default()
            .with_object_area(Rect::new(-x, -y, area.width, area.height))
            .with_page(to_page, page.width, page.height);
        if let Some(overlay) = self.overlay {
            environment = environment.with_overlay(to_page, overlay.width, overlay.height);
        }
        if let Some(OcaColor(_, color)) = self.color {
            environment = environment.with_color(color);
        }
        self.font.map_or(environment, |font| environment.with_mapped_font(font.points))
    }
}

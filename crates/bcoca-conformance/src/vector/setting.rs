//! The device and the controlling environment that a vector calls for.

use bcoca::profile::OcaColor;
pub(crate) use bcoca::profile::Profile as DeviceSetting;
use bcoca_core::{Angle, Environment, Rect, Transform};
use serde::{Deserialize, Deserializer, de};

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
        if let Some(OcaColor { color, .. }) = self.color {
            environment = environment.with_color(color);
        }
        self.font.map_or(environment, |font| environment.with_mapped_font(font.points))
    }
}

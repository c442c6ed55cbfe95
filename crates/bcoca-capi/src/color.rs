//! Colors, as C holds them.

use crate::number::{constant, within};
use crate::status::{Result, value};

/// The space that a color is in, and so what its components are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub enum ColorKind {
    /// The device's default, which is black.
    Default = 0,
    /// The color of the medium: it erases what lies beneath.
    Medium = 1,
    /// A standard OCA color, 1 (blue) to 16 (brown).
    Named = 2,
    /// Red, green and blue, 0 to 255.
    Rgb = 3,
    /// Cyan, magenta, yellow and black, 0 to 255.
    Cmyk = 4,
    /// A spot color's number, 0 to 65535; its coverage and its shading in percent.
    Highlight = 5,
    /// L, 0 to 255; a and b, -128 to 127.
    Cielab = 6,
}

/// A color, in the space that the data stream gave it in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Color {
    /// A bcoca_color_kind.
    pub kind: i32,
    /// Those that the kind does not use are 0, and are not read.
    pub components: [i32; 4],
}

/// An sRGB preview of a color on white paper, as 0xRRGGBB.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_color_rgb(color: Color) -> u32 {
    value(|| {
        let [red, green, blue] = color.checked()?.to_rgb();
        Ok(u32::from_be_bytes([0, red, green, blue]))
    })
}

impl Color {
    pub(crate) fn checked(self) -> Result<bcoca::Color> {
        use ColorKind::{Cielab, Cmyk, Default, Highlight, Medium, Named, Rgb};
        let kinds = [Default, Medium, Named, Rgb, Cmyk, Highlight, Cielab];
        let [first, second, third, fourth] = self.components;
        let byte = |component| within(component, "a color component", 0..=u8::MAX);
        let axis = |component| within(component, "CIELAB a or b", i8::MIN..=i8::MAX);
        Ok(match constant(self.kind, "color_kind", &kinds.map(|kind| (kind as i32, kind)))? {
            Default => bcoca::Color::Default,
            Medium => bcoca::Color::Medium,
            Named => bcoca::Color::Named(within(first, "a named color", 1..=16)?),
            Rgb => bcoca::Color::Rgb([byte(first)?, byte(second)?, byte(third)?]),
            Cmyk => bcoca::Color::Cmyk([byte(first)?, byte(second)?, byte(third)?, byte(fourth)?]),
            Highlight => bcoca::Color::Highlight {
                number: within(first, "a highlight color", 0..=u16::MAX)?,
                coverage: within(second, "the coverage", 0..=100)?,
                shading: within(third, "the shading", 0..=100)?,
            },
            Cielab => bcoca::Color::Cielab { l: byte(first)?, a: axis(second)?, b: axis(third)? },
        })
    }
}

impl From<bcoca::Color> for Color {
    fn from(color: bcoca::Color) -> Self {
        let (kind, components) = match color {
            bcoca::Color::Default => (ColorKind::Default, [0; 4]),
            bcoca::Color::Medium => (ColorKind::Medium, [0; 4]),
            bcoca::Color::Named(number) => (ColorKind::Named, [number.into(), 0, 0, 0]),
            bcoca::Color::Cmyk(inks) => (ColorKind::Cmyk, inks.map(i32::from)),
            bcoca::Color::Highlight { number, coverage, shading } => {
                (ColorKind::Highlight, [number.into(), coverage.into(), shading.into(), 0])
            }
            bcoca::Color::Cielab { l, a, b } => {
                (ColorKind::Cielab, [l.into(), a.into(), b.into(), 0])
            }
            // RGB, and any space that has no constant.
            _ => {
                let [red, green, blue] = color.to_rgb().map(i32::from);
                (ColorKind::Rgb, [red, green, blue, 0])
            }
        };
        Self { kind: kind as i32, components }
    }
}

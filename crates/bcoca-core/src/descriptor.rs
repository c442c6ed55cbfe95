//! Validates a BSD. The standard actions leave a descriptor without a bad value in it.

mod color;
mod size;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

pub(crate) use size::Sizes;

use crate::exception::{Field, Step};
use crate::scale::Scale;
use crate::{Bsd, Color, Condition, Device, Environment, Exception, Feature, Rect, Subset};
use crate::{Symbology, UnitBase};

/// The largest value of a two-byte measure.
pub(crate) const MAX_MEASURE: u16 = 0x7FFF;

/// A valid descriptor. Lengths are L-units.
#[derive(Debug, Clone)]
pub(crate) struct Descriptor {
    pub(crate) symbology: Symbology,
    pub(crate) modifier: u8,
    pub(crate) scale: Scale,
    pub(crate) presentation_space: Rect,
    pub(crate) color: Color,
    pub(crate) font: HriFont,
    pub(crate) sizes: Sizes,
}

/// What is known of the font that BSD byte 14 names.
#[derive(Debug, Clone)]
pub(crate) struct HriFont {
    pub(crate) is_mapped: bool,
    /// Its em. Without one, the device chooses the size.
    pub(crate) size: Option<f64>,
    pub(crate) supplied: Option<crate::JobFont>,
}

impl Descriptor {
    /// Checks the fields in order. Exceptions that carry on go to `exceptions`.
    ///
    /// The descriptor is large, so it is built in its place, `out`, rather than returned.
    pub(crate) fn validate(
        bsd: &Bsd,
        triplets: &[u8],
        device: &Device,
        environment: &Environment,
        exceptions: &mut Vec<Exception>,
        out: &mut Option<Self>,
    ) -> Step {
        let scale = Scale::new(units_per_inch(bsd, device)?, device.resolution());
        let area = environment.object_area;
        let width = extent(Field::new(6, "X extent", bsd.x_extent), area.map(|a| a.width), &scale)?;
        let height =
            extent(Field::new(8, "Y extent", bsd.y_extent), area.map(|a| a.height), &scale)?;
        let desired_width = size::desired_width(bsd, device, exceptions);
        let symbology = *symbology(bsd, device)?;
        if symbology.has_hri() {
            exceptions.extend(check_font(bsd, device, environment).err());
        }
        let mapped = environment.font.filter(|_| bsd.font_id != u8::MAX);
        *out = Some(Self {
            symbology,
            modifier: bsd.modifier,
            scale,
            presentation_space: Rect::new(0.0, 0.0, width, height),
            color: color::validate(bsd, triplets, device, environment).unwrap_or_else(
                |exception| {
                    exceptions.push(exception);
                    Color::Default
                },
            ),
            font: HriFont {
                is_mapped: mapped.is_some(),
                size: mapped.and_then(|font| font.points).map(|points| scale.inches(points / 72.0)),
                supplied: None,
            },
            sizes: Sizes::validate(bsd, &symbology, desired_width, device, &scale, exceptions),
        });
        Ok(())
    }
}

fn units_per_inch(bsd: &Bsd, device: &Device) -> Step<f64> {
    let has_all_units = device.supports(Feature::AllUnits);
    let base = Field::new(0, "unit base", bsd.unit_base);
    let base = match UnitBase::from_code(base.value) {
        Some(known) if known == UnitBase::TenInches || has_all_units => known,
        Some(_) => return Err(base.raise(Condition::UnitBase, "X'00' (ten inches) in this subset")),
        None => {
            let allowed = "X'00' (ten inches) or X'01' (ten centimeters)";
            return Err(base.raise(Condition::UnitBase, allowed));
        }
    };
    let (range, allowed) = match device.subset() {
        Subset::Bcd1 if !has_all_units => (14400..=14400, "14400 in BCD1"),
        _ => (1..=MAX_MEASURE, "1 to 32767"),
    };
    let x = Field::new(2, "X units per unit base", bsd.x_units_per_base);
    let y = Field::new(4, "Y units per unit base", bsd.y_units_per_base);
    let invalid =
        |field: Field<u16>| field.raise(Condition::UnitsPerBase, allowed).with_ipds_detail(1);
    let units = base.units_per_inch(x.value).filter(|_| range.contains(&x.value));
    let units = units.ok_or_else(|| invalid(x))?;
    if y.value == x.value {
        Ok(units)
    } else if range.contains(&y.value) {
        let allowed = format_args!("the same as along X, {}", x.value);
        Err(y.raise(Condition::UnitsPerBase, allowed).with_ipds_detail(2))
    } else {
        Err(invalid(y))
    }
}

/// The default is the object area's extent, which is in inches.
fn extent(field: Field<u16>, default: Option<f64>, scale: &Scale) -> Step<f64> {
    match field.value {
        1..=MAX_MEASURE => Ok(field.value.into()),
        u16::MAX => Ok(default.map_or(f64::INFINITY, |inches| scale.inches(inches))),
        _ => Err(field.raise(Condition::Extent, "1 to 32767, or X'FFFF'").with_ipds_detail(1)),
    }
}

#[inline]
fn symbology<'a>(bsd: &Bsd, device: &'a Device) -> Step<&'a Symbology> {
    let symbology = device.symbology(bsd.type_code, bsd.modifier);
    let supported = symbology.filter(|symbology| device.accepts(symbology, bsd.modifier));
    supported.ok_or_else(|| unsupported(bsd, device))
}

/// EC-0B00 if the device has other modifiers of the type, and EC-0300 if it has none.
#[cold]
fn unsupported(bsd: &Bsd, device: &Device) -> Exception {
    let rows = device.rows_of(bsd.type_code);
    let mut modifiers = String::new();
    for row in rows {
        for modifier in row.modifiers().filter(|&modifier| device.accepts(row, modifier)) {
            let separator = if modifiers.is_empty() { "" } else { ", " };
            // Writing to a string cannot fail.
            let _ = write!(modifiers, "{separator}X'{modifier:02X}'");
        }
    }
    let type_code = Field::new(12, "bar code type", bsd.type_code);
    match rows.first() {
        None => type_code
            .raise(Condition::Type, "X'01'-X'03', X'05'-X'0D', X'11', X'16'-X'18', X'1A'-X'27'"),
        Some(row) if modifiers.is_empty() => {
            let allowed = format_args!("the types of this device, which lacks {}", row.name);
            type_code.raise(Condition::Type, allowed)
        }
        Some(_) => Field::new(13, "modifier", bsd.modifier).raise(Condition::Modifier, modifiers),
    }
}

fn check_font(bsd: &Bsd, device: &Device, environment: &Environment) -> Step {
    let (allowed, cause) = match bsd.font_id {
        u8::MAX => return Ok(()),
        0x00 | 0x80.. if !device.supports(Feature::AllFontIds) => ("X'01' to X'7F', or X'FF'", 1),
        _ if environment.font.is_none() => ("an ID that the environment maps, or X'FF'", 2),
        _ => return Ok(()),
    };
    let field = Field::new(14, "font local ID", bsd.font_id);
    Err(field.raise(Condition::Font, allowed).with_ipds_detail(cause))
}

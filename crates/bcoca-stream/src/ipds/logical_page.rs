//! The logical page and its place ("Logical Page Descriptor", "Logical Page Position").

use bcoca_core::{Angle, Transform};
use nom::bytes::complete::take;
use nom::combinator::opt;
use nom::number::complete::{be_i24, be_u16, be_u24, u8};

use super::check::{Check, Problem};
use super::command::{layout, leading, wrong_length};
use super::medium::units_per_inch;
use super::paper::Slot;
use super::text::{Axes, TextDefaults};
use crate::Face;

/// The largest coordinate or extent.
pub(super) const MAX_MEASURE: u16 = 0x7FFF;
pub(super) const UNIT_BASES: &str = "X'00' (ten inches) or X'01' (ten centimeters)";
pub(super) const RIGHT_ANGLES: &str = "0, 90, 180 or 270 degrees";

/// A valid Logical Page Descriptor. Lengths are in its own L-units.
#[derive(Debug, Clone, Copy)]
pub(super) struct LogicalPage {
    pub(super) units_per_inch: f64,
    pub(super) extents: [f64; 2],
    pub(super) text: TextDefaults,
}

impl LogicalPage {
    /// What a printer assumes before any descriptor: a medium of this size, in 1440ths.
    pub(super) fn covering(medium: [f64; 2]) -> Self {
        let units_per_inch = 1440.0;
        let extents = medium.map(|inches| inches * units_per_inch);
        Self { units_per_inch, extents, text: TextDefaults::default() }
    }

    /// Reads a descriptor. A problem beside the result is one that has a substitute.
    pub(super) fn parse(data: &[u8]) -> Result<(Self, Option<Problem>), Problem> {
        if !matches!(data.len(), 24 | 28 | 32 | 34 | 36 | 38 | 40 | 41 | 43..) {
            return Err(wrong_length(data, "24, 28, 32, 34, 36, 38, 40, 41, or 43 or more"));
        }
        let (rest, (base, _, x_units, y_units, _, width, _, height, _)) =
            leading(data, (u8, u8, be_u16, be_u16, u8, be_u24, u8, be_u24, take(10_u8)))?;
        let field = || opt(be_u16);
        let (_, (i_axis, b_axis, inline, baseline, margin, _adjustment, _, increment)) = leading(
            rest,
            (field(), field(), field(), field(), field(), field(), field(), field()),
        )?;

        let units_per_inch =
            units_per_inch(base, x_units, [Check::PageUnitBase, Check::PageUnitsX])?;
        if y_units != x_units {
            let allowed = "as many as along X";
            return Err(Check::PageUnitsY.reject("the number of Y units", y_units, allowed));
        }
        let extents = [
            extent(width, Check::PageWidth, "the X extent")?,
            extent(height, Check::PageHeight, "the Y extent")?,
        ];
        let setting = |value: Option<u16>| value.filter(|&value| value != u16::MAX);
        let axes = Axes::new(setting(i_axis), setting(b_axis), Axes::default());
        let text = TextDefaults {
            axes: *axes.as_ref().unwrap_or(&Axes::default()),
            inline: coordinate(inline, Check::InitialInline)?.unwrap_or(0.0),
            baseline: coordinate(baseline, Check::InitialBaseline)?,
            margin: setting(margin).map_or(0.0, f64::from),
            increment: setting(increment).map(|increment| increment.cast_signed().into()),
        };
        Ok((Self { units_per_inch, extents, text }, axes.err()))
    }

    pub(super) fn inches(&self, units: impl Into<f64>) -> f64 {
        units.into() / self.units_per_inch
    }

    /// Width and height in inches.
    pub(super) fn size(&self) -> [f64; 2] {
        self.extents.map(|extent| self.inches(extent))
    }

    /// From a space whose origin is at this point of the page, turned so, to the page.
    pub(super) fn place(&self, [x, y]: [f64; 2], angle: Angle) -> Transform {
        Transform::rotation(angle).then(&Transform::translation(self.inches(x), self.inches(y)))
    }

    /// Reads a Logical Page Position: the way from the logical page to its partition, and that
    /// partition if the command names it.
    pub(super) fn position(&self, data: &[u8]) -> Result<(Transform, Option<Slot>), Problem> {
        let (_, x, placement, y, orientation) =
            layout::<10, _>(data, (u8, be_i24, u8, be_i24, be_u16))?;
        let origin = [offset(x, Check::PageOffset)?, offset(y, Check::PageOffset)?];
        let slot = match (placement >> 4, placement & 0x0F) {
            (0, 0) => None,
            (number @ 1..=4, 0) => Some(Slot { face: Face::Front, partition: number - 1 }),
            (number @ 1..=4, 1) => Some(Slot { face: Face::Back, partition: number - 1 }),
            _ => {
                let allowed = "X'00', or a partition from 1 to 4 and a side, 0 or 1";
                return Err(Check::PagePlacement.reject("the placement", placement, allowed));
            }
        };
        let angle = right_angle(orientation, Check::PageOrientation)?;
        Ok((self.place(origin.map(f64::from), angle), slot))
    }
}

/// A three-byte offset, whose range is that of two.
pub(super) fn offset(units: i32, check: Check) -> Result<i16, Problem> {
    units
        .try_into()
        .map_err(|_| check.raise(format_args!("an offset is {units}"), "-32768 to 32767"))
}

pub(super) fn right_angle(code: u16, check: Check) -> Result<Angle, Problem> {
    let angle = Angle::from_code(code).filter(|angle| angle.is_right());
    angle.ok_or_else(|| check.reject("the orientation", code, RIGHT_ANGLES))
}

fn extent(units: u32, check: Check, name: &str) -> Result<f64, Problem> {
    let valid = (1..=MAX_MEASURE.into()).contains(&units);
    if valid { Ok(units.into()) } else { Err(check.reject(name, units, "1 to 32767")) }
}

fn coordinate(value: Option<u16>, check: Check) -> Result<Option<f64>, Problem> {
    match value {
        Some(value) if value > MAX_MEASURE => {
            Err(check.reject("an initial coordinate", value, "0 to 32767"))
        }
        _ => Ok(value.map(f64::from)),
    }
}

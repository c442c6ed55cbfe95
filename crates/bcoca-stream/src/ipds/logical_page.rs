//! The logical page and its place ("Logical Page Descriptor", "Logical Page Position").

use bcoca_core::{Angle, Transform, UnitBase};
use byteorder::{BigEndian, ByteOrder};

use super::check::{Check, Problem};
use super::command::{fixed, word, wrong_length};
use super::text::{Axes, TextDefaults};

/// The largest coordinate or extent.
pub(super) const MAX_MEASURE: u16 = 0x7FFF;
pub(super) const UNIT_BASES: &str = "X'00' (ten inches) or X'01' (ten centimeters)";
pub(super) const RIGHT_ANGLES: &str = "0, 90, 180 or 270 degrees";

/// A valid Logical Page Descriptor. Lengths are in its own L-units.
#[derive(Debug, Clone, Copy)]
pub(super) struct LogicalPage {
    units_per_inch: f64,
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
        let units_per_inch = units_per_inch(data)?;
        let extents = [
            extent(&data[7..], Check::PageWidth, "the X extent")?,
            extent(&data[11..], Check::PageHeight, "the Y extent")?,
        ];
        let setting = |at| word(data, at).filter(|&value| value != u16::MAX);
        let axes = Axes::new(setting(24), setting(26), Axes::default());
        let text = TextDefaults {
            axes: *axes.as_ref().unwrap_or(&Axes::default()),
            inline: coordinate(word(data, 28), Check::InitialInline)?.unwrap_or(0.0),
            baseline: coordinate(word(data, 30), Check::InitialBaseline)?,
            margin: setting(32).map_or(0.0, f64::from),
            increment: setting(38).map(|increment| increment.cast_signed().into()),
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

    /// Reads a Logical Page Position: from the logical page to the medium.
    pub(super) fn position(&self, data: &[u8]) -> Result<Transform, Problem> {
        let data = fixed::<10>(data)?;
        let origin =
            [offset(&data[1..], Check::PageOffset)?, offset(&data[5..], Check::PageOffset)?];
        let angle = right_angle(BigEndian::read_u16(&data[8..]), Check::PageOrientation)?;
        Ok(self.place(origin.map(f64::from), angle))
    }
}

/// A three-byte offset, whose range is that of two.
pub(super) fn offset(bytes: &[u8], check: Check) -> Result<i16, Problem> {
    let units = BigEndian::read_i24(bytes);
    units
        .try_into()
        .map_err(|_| check.raise(format_args!("an offset is {units}"), "-32768 to 32767"))
}

pub(super) fn right_angle(code: u16, check: Check) -> Result<Angle, Problem> {
    let angle = Angle::from_code(code).filter(|angle| angle.is_right());
    angle.ok_or_else(|| check.reject("the orientation", code, RIGHT_ANGLES))
}

fn units_per_inch(data: &[u8]) -> Result<f64, Problem> {
    let (x, y) = (BigEndian::read_u16(&data[2..]), BigEndian::read_u16(&data[4..]));
    let base = UnitBase::from_code(data[0])
        .ok_or_else(|| Check::PageUnitBase.reject("the unit base", data[0], UNIT_BASES))?;
    match base.units_per_inch(x) {
        None => Err(Check::PageUnitsX.reject("the number of X units", x, "1 to 32767")),
        Some(_) if y != x => {
            Err(Check::PageUnitsY.reject("the number of Y units", y, "as many as along X"))
        }
        Some(units) => Ok(units),
    }
}

fn extent(bytes: &[u8], check: Check, name: &str) -> Result<f64, Problem> {
    let units = BigEndian::read_u24(bytes);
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

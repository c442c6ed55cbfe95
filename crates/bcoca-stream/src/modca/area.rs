//! The size, color and position of an object area.

use bcoca_core::{Angle, Color, Point};
use nom::number::complete::u8;

use super::fields::Field;
use super::layout::{self, axes, offsets};
use super::measure::{self, Pair, Units};
use super::triplet::{self, Triplet, triplets};
use crate::fault::{Fault, Faults};

/// What the triplets of an Object Area Descriptor or an Include Object say about an area.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct AreaTriplets {
    pub(super) units: Option<Units>,
    pub(super) size: Option<Pair>,
    pub(super) color: Option<Color>,
    /// Whether the area is reset to the color of the medium, if that is said.
    pub(super) reset: Option<bool>,
    /// The later of the color and the reset.
    pub(super) fill: Option<Color>,
}

impl AreaTriplets {
    #[inline]
    pub(super) fn parse(
        bytes: &[u8],
        field: &Field<'_>,
        faults: &mut Faults,
    ) -> Result<Self, Fault> {
        const RESET: u8 = 0x80;
        let mut area = Self::default();
        for triplet in triplets(bytes) {
            match (triplet.id(), triplet.contents()) {
                (triplet::MEASUREMENT_UNITS, units) => {
                    area.units = Some(Units::parse(units, field)?)
                }
                (triplet::OBJECT_AREA_SIZE, [_, size @ ..]) => {
                    area.size = layout::read(size, layout::extents).or(area.size);
                }
                (triplet::COLOR_SPECIFICATION, _) => {
                    area.color = color(triplet, field, faults).or(area.color);
                    area.fill = area.color.or(area.fill);
                }
                (triplet::RESET_MIXING, [flags, ..]) => {
                    let reset = flags & RESET != 0;
                    area.reset = Some(reset);
                    area.fill = if reset { Some(Color::Medium) } else { area.fill };
                }
                _ => {}
            }
        }
        Ok(area)
    }
}

fn color(triplet: Triplet<'_>, field: &Field<'_>, faults: &mut Faults) -> Option<Color> {
    let report = |error: &_| {
        let predicate = format_args!("has a Color Specification (X'4E') triplet that is {error}");
        faults.push(field.fault(predicate).so("the triplet is ignored"));
    };
    Color::from_triplet(triplet.0).inspect_err(report).ok()
}

/// [Object Area Descriptor (OBD)]
#[derive(Debug, Clone, Copy)]
pub(super) struct Descriptor {
    pub(super) units: Units,
    /// In inches.
    pub(super) size: Point,
    /// What the area is painted with, and what it would be without a reset.
    pub(super) fill: Option<Color>,
    pub(super) color: Option<Color>,
}

impl Descriptor {
    #[inline]
    pub(super) fn parse(field: &Field<'_>, faults: &mut Faults) -> Result<Self, Fault> {
        let AreaTriplets { units, size, color, fill, .. } =
            AreaTriplets::parse(field.data, field, faults)?;
        let units =
            units.ok_or_else(|| field.fault("lacks its Measurement Units (X'4B') triplet"))?;
        let size = size.ok_or_else(|| field.fault("lacks its Object Area Size (X'4C') triplet"))?;
        Ok(Self { units, size: units.inches(size), fill, color })
    }
}

/// What an area's origin is measured from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Reference {
    /// The point that an Include Page Segment gives.
    Segment,
    /// The origin of the page or overlay.
    #[default]
    Surface,
}

/// [Object Area Position (OBP)]
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Position {
    /// In the units of the page or overlay.
    pub(super) origin: Pair,
    pub(super) angle: Angle,
    /// Where the presentation space is in the area, in the descriptor's units.
    pub(super) content: Pair,
    pub(super) reference: Reference,
    /// The field's data, unless it has a retired form.
    pub(super) data: Option<[u8; Self::LENGTH]>,
}

impl Position {
    pub(super) const LENGTH: usize = 24;

    #[inline]
    pub(super) fn parse(field: &Field<'_>, faults: &mut Faults) -> Result<Self, Fault> {
        let ((_id, _length, origin, (x_axis, y_axis), _, content, _content_axes, reference), _) =
            field.parameters::<{ Self::LENGTH }, _>((
                u8, u8, offsets, axes, u8, offsets, axes, u8,
            ))?;
        let angle = measure::angle(x_axis, field)?;
        check_y_axis(angle, y_axis, field, faults);
        let reference = match reference {
            0x00 => Reference::Segment,
            0x01 => Reference::Surface,
            other => {
                faults.push(unknown_reference(other, "X'00' or X'01'", field));
                Reference::Surface
            }
        };
        Ok(Self { origin, angle, content, reference, data: field.data.try_into().ok() })
    }
}

/// An area's Y axis must lie a quarter turn from its X axis.
#[inline]
pub(super) fn check_y_axis(x_axis: Angle, found: u16, field: &Field<'_>, faults: &mut Faults) {
    let expected = x_axis + Angle::from_degrees(90);
    if Angle::from_code(found) != Some(expected) {
        let expected = expected.code();
        let predicate = format_args!(
            "turns the Y axis by X'{found:04X}', but 90 degrees from its X axis is X'{expected:04X}'"
        );
        faults.push(field.fault(predicate).so("the area follows the X axis"));
    }
}

/// The retired values refer to the text position, which only a text formatter knows.
pub(super) fn unknown_reference(code: u8, allowed: &str, field: &Field<'_>) -> Fault {
    let predicate =
        format_args!("has the reference coordinate system X'{code:02X}', not {allowed}");
    field.fault(predicate).so("the area is placed from the origin of the page or overlay")
}

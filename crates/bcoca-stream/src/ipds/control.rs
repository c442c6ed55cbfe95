//! The self-defining fields of a Write Bar Code Control (chapter 9).

use bcoca_core::{Angle, Bsd, Device, Feature, Point, Transform};
use nom::bytes::complete::take;
use nom::number::complete::{be_i16, be_u16, u8};

use super::check::{Check, Problem};
use super::command::{leading, word, wrong_length};
use super::logical_page::{LogicalPage, MAX_MEASURE};
use super::medium::units_per_inch;
use super::text::{Move, Text};
use super::triplets::is_encrypted;
use crate::placement::angles_of;

/// Length and ID.
pub(super) const FIELD_HEADER_LENGTH: usize = 4;
pub(super) const AREA_POSITION: u16 = 0xAC6B;
pub(super) const OUTPUT_CONTROL: u16 = 0xA66B;
pub(super) const DATA_DESCRIPTOR: u16 = 0xA6EB;
/// The bytes of an output control between its header and its triplets.
const OUTPUT_CONTROL_LENGTH: usize = 12;
/// The reference system Xp,Yp.
pub(super) const PAGE_COORDINATES: u8 = 0xA0;
/// The one mapping option of a bar code.
pub(super) const POSITION_MAPPING: u8 = 0x30;

/// The fields of a command, in their order and long enough, each without its header.
#[derive(Debug, Clone, Copy)]
pub(super) struct Control<'a> {
    position: &'a [u8],
    output: Option<&'a [u8]>,
    descriptor: &'a [u8],
}

/// An object area, in inches.
#[derive(Debug, Clone, Copy)]
pub(super) struct Area<'a> {
    pub(super) size: [f64; 2],
    /// Where the presentation space begins in it.
    pub(super) offset: Point,
    pub(super) triplets: &'a [u8],
}

impl<'a> Control<'a> {
    pub(super) fn parse(data: &'a [u8]) -> Result<Self, Problem> {
        const IDS: [u16; 3] = [AREA_POSITION, OUTPUT_CONTROL, DATA_DESCRIPTOR];
        const ORDER: &str = "BCAP (X'AC6B'), an optional BCOC (X'A66B'), then BCDD (X'A6EB')";
        if data.len() < 38 {
            return Err(wrong_length(data, "38 or more"));
        }
        let mut found = [None; 3];
        for field in fields(data) {
            let (id, field) = field?;
            let misplaced =
                |cause| Check::FieldId.reject("a field's ID", id, ORDER).with_cause(cause);
            let index = IDS.iter().position(|&known| known == id).ok_or_else(|| misplaced(1))?;
            if found[index..].iter().any(Option::is_some) {
                return Err(misplaced(if found[index].is_some() { 3 } else { 1 }));
            }
            found[index] = Some(&long_enough(id, field)?[FIELD_HEADER_LENGTH..]);
        }
        match found {
            [Some(position), output, Some(descriptor)] => Ok(Self { position, output, descriptor }),
            _ => Err(Check::FieldId.raise("a field is missing", ORDER).with_cause(2)),
        }
    }

    /// The BSD and its triplets, which end the command.
    pub(super) fn descriptor(&self) -> (&'a [u8], &'a [u8]) {
        self.descriptor.split_at(Bsd::LENGTH)
    }

    /// Refuses an object whose data is encrypted, which would otherwise be read as if it were not.
    pub(super) fn check_plain(&self) -> Result<(), Problem> {
        let of_area = self.output.and_then(|output| output.get(OUTPUT_CONTROL_LENGTH..));
        if of_area.is_some_and(is_encrypted) || is_encrypted(self.descriptor().1) {
            let found = "the bar code object is encrypted (triplet X'E0')";
            return Err(Check::Encrypted.raise(found, "one that is not, since nothing decrypts it"));
        }
        Ok(())
    }

    /// From the object area to the logical page ("Bar Code Area Position").
    pub(super) fn position(
        &self,
        page: &LogicalPage,
        text: &mut Text,
        device: &Device,
    ) -> Result<Transform, Problem> {
        const RELATIVE_INLINE: u8 = 0x40;
        const RELATIVE_BASELINE: u8 = 0x20;
        let (_, (x, y, code, system)) = leading(self.position, (be_i16, be_i16, be_u16, u8))?;
        let ([x, y], angle) = ([x, y].map(f64::from), orientation(code)?);
        let (origin, axis) = match system {
            PAGE_COORDINATES => ([x, y], Angle::default()),
            0x00 | 0x20 | 0x40 | 0x60 => {
                let step = |relative, units| {
                    if system & relative == 0 { Move::To(units) } else { Move::By(units) }
                };
                let located = text.locate(step(RELATIVE_INLINE, x), step(RELATIVE_BASELINE, y));
                located.ok_or_else(|| unknown_position("the bar code object"))?
            }
            _ => {
                let allowed = "X'00', X'20', X'40', X'60' or X'A0'";
                return Err(Check::ReferenceSystem.reject("the reference system", system, allowed));
            }
        };
        // A printer's orientations are those on the page ("Bar Code Command-Set Vector", note 7).
        if !device.supports_angle(axis + angle) {
            let allowed = format_args!("{} on the page", angles_of(device));
            return Err(Check::AreaOrientation.reject("the area's orientation", code, allowed));
        }
        Ok(page.place(origin, axis + angle))
    }

    /// The area of the "Bar Code Output Control", or without one that of the presentation space.
    pub(super) fn area(&self, page: &LogicalPage, device: &Device) -> Result<Area<'a>, Problem> {
        let [page_width, page_height] = page.size();
        let Some(output) = self.output else {
            // An extent that the BSD states bounds the symbols by itself.
            let (_, (_units, width, height)) =
                leading(self.descriptor, (take(6_u8), be_u16, be_u16))?;
            let extent = |units, default| if units == u16::MAX { default } else { f64::INFINITY };
            let size = [extent(width, page_width), extent(height, page_height)];
            return Ok(Area { size, offset: Point::default(), triplets: &[] });
        };
        let (triplets, (base, units, width, height, mapping, x, y)) =
            leading(output, (u8, be_u16, be_u16, be_u16, u8, be_i16, be_i16))?;
        let units_per_inch =
            units_per_inch(base, units, [Check::AreaUnitBase, Check::AreaUnits])
                .map_err(|it| if it.id == Check::AreaUnits.id() { it.with_cause(1) } else { it })?;
        let extent = |units, default| match units {
            units @ 1..=MAX_MEASURE => Ok(f64::from(units) / units_per_inch),
            u16::MAX => Ok(default),
            units => Err(Check::AreaExtent
                .reject("an extent of the area", units, "1 to 32767, or X'FFFF'")
                .with_cause(1)),
        };
        let size = [extent(width, page_width)?, extent(height, page_height)?];
        if mapping != POSITION_MAPPING {
            return Err(Check::Mapping.reject("the mapping option", mapping, "X'30' (position)"));
        }
        let offset = |units: i16| match units {
            units @ ..0 if !device.supports(Feature::NegativeOffsets) => Err(Check::AreaOffset
                .raise(format_args!("an offset in the area is {units}"), "0 to 32767")),
            units => Ok(f64::from(units) / units_per_inch),
        };
        Ok(Area { size, offset: Point::new(offset(x)?, offset(y)?), triplets })
    }
}

/// The ID and the whole of each self-defining field in the data of a control command.
pub(super) fn fields(mut data: &[u8]) -> impl Iterator<Item = Result<(u16, &[u8]), Problem>> {
    std::iter::from_fn(move || {
        let rest = Some(std::mem::take(&mut data)).filter(|rest| !rest.is_empty())?;
        let length = word(rest, 0).map_or(usize::MAX, usize::from);
        Some(match rest.split_at_checked(length) {
            Some((field @ &[_, _, high, low, ..], after)) => {
                data = after;
                Ok((u16::from_be_bytes([high, low]), field))
            }
            Some(_) => {
                Err(Check::FieldLength
                    .raise(format_args!("a field has {length} bytes"), "4 or more"))
            }
            None => {
                let allowed = "fields whose lengths add up to the command's";
                Err(Check::CommandLength.raise("a field runs past the end", allowed).with_cause(4))
            }
        })
    })
}

#[cold]
pub(super) fn unknown_position(what: &str) -> Problem {
    let found = format_args!(
        "{what} is placed from the text position, which rests on font metrics, \
         a printer's default or faulty text"
    );
    Check::Position.raise(found, "a position that is known")
}

fn long_enough(id: u16, field: &[u8]) -> Result<&[u8], Problem> {
    let (name, allowed) = match (id, field.len()) {
        (AREA_POSITION, ..=10) => ("BCAP", "11 or more"),
        (OUTPUT_CONTROL, ..=15 | 17) => ("BCOC", "16, or 18 or more"),
        (DATA_DESCRIPTOR, ..=26 | 28) => ("BCDD", "27, or 29 or more"),
        _ => return Ok(field),
    };
    Err(Check::FieldLength.raise(format_args!("the {name} has {} bytes", field.len()), allowed))
}

fn orientation(code: u16) -> Result<Angle, Problem> {
    let allowed = "up to 359 degrees and 59 minutes";
    let invalid = || Check::AreaOrientation.reject("the area's orientation", code, allowed);
    Angle::from_code(code).ok_or_else(invalid)
}

//! QR Code with Image and its Image Information Blocks (Table 33).

use bcoca_symbology::qr::Encoder;

use super::qr;
use crate::bsa::Bsa;
use crate::descriptor::MAX_MEASURE;
use crate::exception::{Exception, Field, Step};
use crate::layout::Layout;
use crate::{
    Angle, Condition, Feature, ImageMapping, ImagePlacement, Point, Rect, Symbol, UnitBase,
};

/// The bytes of a block that have a definition, after its length.
const BLOCK_LENGTH: u8 = 0x16;
const MAX_GROUPS_LENGTH: u16 = 0x7000;
const PERCENT: u8 = 0x64;
const QR_COORDINATES: u8 = 0xF0;

pub(super) fn develop(
    bsa: &mut Bsa<'_>,
    encoder: &mut Encoder,
    layout: &Layout<'_>,
    symbol: &mut Symbol,
) -> Step {
    let (control, options) = qr::read_parameters(bsa)?;
    let (flags, length) = (bsa.byte("image flags")?, bsa.word("repeating groups length")?);
    let start = bsa.cursor;
    let valid = length.value == 0
        || (u16::from(BLOCK_LENGTH) + 1..=MAX_GROUPS_LENGTH).contains(&length.value);
    if !valid || bsa.take(length.value.into()).is_none() {
        return Err(
            length.raise(Condition::ImageGroupsLength, "0, or 23 to 28672 and within the BSA")
        );
    }
    let end = bsa.cursor;

    // The images are placed by the symbol's size, so that comes first.
    qr::draw(bsa, encoder, layout, symbol, &control, &options)?;
    let bars = symbol.bounds;
    if flags.bit(1) {
        symbol.erase_bars();
    }
    symbol.images_first = flags.bit(0);
    bsa.cursor = start;
    while bsa.cursor < end {
        let image = read_block(bsa, end, &bars)?;
        symbol.cover(image.transform().bounds(&Rect::new(0.0, 0.0, image.width, image.height)));
        symbol.images.push(image);
    }
    Ok(())
}

fn read_block(bsa: &mut Bsa<'_>, groups_end: usize, bars: &Rect) -> Step<ImagePlacement> {
    let length = bsa.byte("image information length")?;
    let end = bsa.cursor + usize::from(length.value);
    if length.value < BLOCK_LENGTH || end > groups_end {
        let exception =
            length.raise(Condition::ImageBlockLength, "22 or more, within the repeating groups");
        return Err(exception.with_ipds_detail(if length.value < BLOCK_LENGTH { 1 } else { 2 }));
    }
    bsa.word("reserved bytes")?;
    let local_id = bsa.word("image local ID")?.within((0, MAX_MEASURE), Condition::ImageId)?;

    let names = ["offset unit base", "offset units per unit base"];
    let unit =
        read_unit(bsa, names, [Condition::ImageOffsetBase, Condition::ImageOffsetUnits], bars)?;
    let (x, y) = (read_offset(bsa, "image X offset", 1)?, read_offset(bsa, "image Y offset", 2)?);
    let origin = Point::new(bars.x + x * unit, bars.y + y * unit);
    let angle = read_angle(bsa)?;
    let system = bsa.byte("reference coordinate system")?;
    if system.value != QR_COORDINATES {
        return Err(system.raise(Condition::ImageCoordinateSystem, "X'F0'"));
    }

    let names = ["extent unit base", "extent units per unit base"];
    let unit =
        read_unit(bsa, names, [Condition::ImageExtentBase, Condition::ImageExtentUnits], bars)?;
    let mut extent = |name, cause| -> Step<f64> {
        let extent = bsa.word(name)?.within((1, MAX_MEASURE), Condition::ImageExtent);
        Ok(f64::from(extent.map_err(|exception| exception.with_ipds_detail(cause))?) * unit)
    };
    let (width, height) = (extent("image X extent", 1)?, extent("image Y extent", 2)?);
    let mapping = mapping(bsa.byte("mapping option")?)?;
    bsa.cursor = end;
    Ok(ImagePlacement { local_id, origin, angle, width, height, mapping })
}

/// A unit base and its units, as the length of one unit in the object's L-units.
fn read_unit(
    bsa: &mut Bsa<'_>,
    names: [&'static str; 2],
    faults: [Condition; 2],
    bars: &Rect,
) -> Step<f64> {
    let base = bsa.byte(names[0])?;
    let length = match UnitBase::from_code(base.value) {
        Some(UnitBase::TenInches) => bsa.descriptor.scale.inches(10.0),
        Some(UnitBase::TenCentimeters) => bsa.descriptor.scale.mm(100.0),
        None if base.value == PERCENT => bars.width / 100.0,
        None => {
            return Err(base.raise(
                faults[0],
                "X'00' (ten inches), X'01' (ten centimeters) or X'64' (one percent)",
            ));
        }
    };
    Ok(length / f64::from(bsa.word(names[1])?.within((1, MAX_MEASURE), faults[1])?))
}

fn read_offset(bsa: &mut Bsa<'_>, name: &'static str, cause: u16) -> Step<f64> {
    let field = bsa.word(name)?;
    let offset = field.value.cast_signed();
    if offset < 0 && !bsa.supports(Feature::NegativeOffsets) {
        let (place, allowed) = ((field.offset, name), "0 to 32767 on this device");
        let exception = Exception::new(Condition::ImageOffset, place, offset, allowed);
        return Err(exception.with_ipds_detail(cause));
    }
    Ok(offset.into())
}

fn read_angle(bsa: &mut Bsa<'_>) -> Step<Angle> {
    let field = bsa.word("image orientation")?;
    match Angle::from_code(field.value) {
        Some(angle) if angle.is_right() || bsa.supports(Feature::AnyAngle) => Ok(angle),
        Some(_) => {
            Err(field
                .raise(Condition::ImageOrientation, "0, 90, 180 or 270 degrees on this device"))
        }
        None => {
            Err(field.raise(Condition::ImageOrientation, "0 to 359 degrees and 0 to 59 minutes"))
        }
    }
}

fn mapping(field: Field<u8>) -> Step<ImageMapping> {
    use ImageMapping::{CenterAndTrim, PositionAndTrim, ScaleToFill, ScaleToFit};
    let mut all = [ScaleToFit, CenterAndTrim, PositionAndTrim, ScaleToFill].into_iter();
    all.find(|&mapping| mapping as u8 == field.value)
        .ok_or_else(|| field.raise(Condition::ImageMapping, "X'10', X'20', X'30' or X'60'"))
}

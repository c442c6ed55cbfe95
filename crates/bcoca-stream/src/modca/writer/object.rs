//! The fields of a bar code object, and of the object area that any object has.

use std::io;

use bcoca_core::{Angle, Bsd, Color};

use super::image::{self, Image};
use super::output::{Output, Scale, invalid};
use crate::Placement;
use crate::modca::id::Id;
use crate::modca::images::QR_CODE_WITH_IMAGE;
use crate::modca::triplet;

/// Ties an Object Area Position to its descriptor.
const POSITION_ID: u8 = 1;

/// Writes a bar code object for a page whose X and Y axes have these scales.
pub(in crate::modca) fn bar_code(
    area: &Placement,
    page: [Scale; 2],
    images: &[Image],
    bsd: &[u8],
    bsas: &[&[u8]],
    out: &mut Output,
) -> io::Result<()> {
    let Bsd { type_code, modifier, .. } = Bsd::parse(bsd).map_err(invalid)?;
    out.field(Id::BBC, &[])?;
    out.field(Id::BOG, &[])?;
    object_area(area, page, out)?;
    out.field(Id::MBC, &[&[0, 5], &[3, triplet::MAPPING_OPTION, 0]])?;
    if (type_code, modifier) == QR_CODE_WITH_IMAGE {
        image::map(images, image::Level::Object, out)?;
    }
    out.field(Id::BDD, &[bsd])?;
    out.field(Id::EOG, &[])?;
    bsas.iter().try_for_each(|bsa| out.field(Id::BDA, &[bsa]))?;
    out.field(Id::EBC, &[])
}

/// Writes the Object Area Descriptor and the Object Area Position.
pub(in crate::modca) fn object_area(
    area: &Placement,
    page: [Scale; 2],
    out: &mut Output,
) -> io::Result<()> {
    const GROUP_LENGTH: u8 = 23;
    const FROM_PAGE_ORIGIN: u8 = 0x01;
    let scale = Scale::fitting(area.width.max(area.height));
    let color = area.color.map(Color::to_triplet);
    let descriptor: [&[u8]; _] = [
        &[3, triplet::DESCRIPTOR_POSITION, POSITION_ID],
        &[8, triplet::MEASUREMENT_UNITS],
        &scale.units(),
        &[9, triplet::OBJECT_AREA_SIZE, 0x02],
        &scale.extent(area.width, "area width")?,
        &scale.extent(area.height, "area height")?,
        color.as_slice().as_flattened(),
    ];
    out.field(Id::OBD, &descriptor)?;
    let axes =
        |angle: Angle| [angle, angle + Angle::from_degrees(90)].map(|it| it.code().to_be_bytes());
    let (area_axes, content_axes) = (axes(area.angle), axes(Angle::default()));
    let position: [&[u8]; _] = [
        &[POSITION_ID, GROUP_LENGTH],
        &page[0].offset(area.x, "area's X position")?,
        &page[1].offset(area.y, "area's Y position")?,
        area_axes.as_flattened(),
        // A reserved byte, and the content at the area's origin.
        &[0; 7],
        content_axes.as_flattened(),
        &[FROM_PAGE_ORIGIN],
    ];
    out.field(Id::OBP, &position)
}

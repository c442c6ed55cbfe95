//! A page's bar code objects, each with its place.

use bcoca::Object;
use bcoca::stream::{Face, Page, PlacedObject};

use crate::buffer::Bytes;
use crate::color::Color;
use crate::exception::Exception;
use crate::geometry::{Rect, Transform};
use crate::status::get;

/// Which page of the input it is, from 1.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_page_number(page: Option<&Page>) -> u64 {
    get(page, Page::number)
}

/// Its extent along X, in inches.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_page_width(page: Option<&Page>) -> f64 {
    get(page, Page::width)
}

/// Its extent along Y, in inches.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_page_height(page: Option<&Page>) -> f64 {
    get(page, Page::height)
}

/// Which sheet of the input it lies on, from 1.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_page_sheet(page: Option<&Page>) -> u64 {
    get(page, |page| page.side().sheet())
}

/// Whether it lies on the back of that sheet.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_page_is_back(page: Option<&Page>) -> bool {
    get(page, |page| page.side().face() == Face::Back)
}

/// A copy of a fault of the IPDS since the page before, from 0; NULL past the last.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_page_fault(page: Option<&Page>, index: usize) -> Option<Box<Exception>> {
    get(page, |page| page.faults().get(index).map(|fault| Box::new(fault.into())))
}

/// How many bar code objects it has.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_page_placed_count(page: Option<&Page>) -> usize {
    get(page, |page| page.objects().len())
}

/// One of them, from 0 in the order in which they are painted; NULL past the last. It is borrowed
/// for as long as the page, as is all that it lends.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_page_placed(page: Option<&Page>, index: usize) -> Option<&PlacedObject> {
    get(page, |page| page.objects().get(index))
}

/// One of the objects that medium overlays put on later copies of its side, from 0; NULL past the
/// last. They have the page's coordinates, and bcoca_bitmap_draw_page() leaves them out.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_page_placed_on_later_copy(
    page: Option<&Page>,
    index: usize,
) -> Option<&PlacedObject> {
    get(page, |page| page.sheet_objects().get(index))
}

/// Whether it prints on this copy of its sheet, from 1. A page's own objects print on all.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_placed_is_on_copy(placed: Option<&PlacedObject>, copy: u32) -> bool {
    get(placed, |placed| placed.is_on_copy(copy))
}

/// Its symbols and their place on the page.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_placed_object(placed: Option<&PlacedObject>) -> Option<&Object> {
    get(placed, PlacedObject::object)
}

/// Where its first command is, in bytes from the start of the input.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_placed_offset(placed: Option<&PlacedObject>) -> u64 {
    get(placed, PlacedObject::offset)
}

/// As bcoca_object_exception(), but with the offset in the input and the action that IPDS took.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_placed_exception(
    placed: Option<&PlacedObject>,
    index: usize,
) -> Option<Box<Exception>> {
    get(placed, |placed| placed.reports().nth(index).map(|report| Box::new(report.into())))
}

/// The object area to paint before its symbols, in inches. It has no size if none is to be painted.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_placed_area(placed: Option<&PlacedObject>) -> Rect {
    get(placed, |placed| {
        let (width, height) = placed.area().map_or((0.0, 0.0), |area| (area.width, area.height));
        Rect { x: 0.0, y: 0.0, width, height }
    })
}

/// From that area to the page.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_placed_area_transform(placed: Option<&PlacedObject>) -> Transform {
    get(placed, |placed| placed.area().map(|area| area.transform).unwrap_or_default().into())
}

/// What that area is painted with.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_placed_area_color(placed: Option<&PlacedObject>) -> Color {
    get(placed, |placed| placed.area().map(|area| area.color).unwrap_or_default().into())
}

/// The file or IOCA image segment that the local ID of an image mark stands for; empty if none.
#[unsafe(no_mangle)]
pub extern "C" fn bcoca_placed_image(placed: Option<&PlacedObject>, local_id: i32) -> Bytes {
    get(placed, |placed| {
        let image = u16::try_from(local_id).ok().and_then(|local_id| placed.image(local_id));
        image.unwrap_or_default().into()
    })
}

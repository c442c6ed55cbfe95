//! Calls the functions as C would. The C examples cover the main paths through the header.

mod failures;
mod ipds;
mod marks;
mod settings;

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::ptr::null;

use bcoca::{Bsd, Device, Environment, Object};

use crate::bitmap::*;
use crate::buffer::*;
use crate::color::*;
use crate::device::*;
use crate::environment::*;
use crate::exception::*;
use crate::geometry::*;
use crate::mark::*;
use crate::object::*;
use crate::outline::*;
use crate::page::*;
use crate::processor::*;
use crate::receiver::controls::*;
use crate::receiver::*;
use crate::status::*;
use crate::symbol::*;

/// "A" at (0.1, 0.2) inches.
const LETTER_A: &[u8] = b"\x00\x00\x90\x01\x20\xC1";

/// Code 39 with elements of 10 and 30 mils, a quarter of an inch high: "A" is 0.47 inches wide.
fn code_39() -> Bsd {
    let mut bsd = Bsd::new(0x01, 0x01);
    (bsd.module_width, bsd.element_height, bsd.wide_to_narrow) = (10, 360, 3);
    bsd
}

fn device() -> Box<Device> {
    bcoca_device_new(Subset::Full as i32).unwrap()
}

fn process(
    device: &Device,
    environment: Option<&Environment>,
    bsd: Bsd,
    bsa: &[u8],
) -> Box<Object> {
    let (mut processor, mut object) = (bcoca_processor_new(Some(device)), bcoca_object_new());
    let (processor, bsd, bsa) = (processor.as_deref_mut(), bsd.to_bytes(), Bytes::from(bsa));
    // SAFETY: the lengths are those of the arrays.
    let status = unsafe {
        bcoca_processor_process(
            processor,
            bsd.as_ptr(),
            bsd.len(),
            &bsa,
            1,
            environment,
            Some(&mut object),
        )
    };
    assert_eq!(status, Status::Ok);
    object
}

fn codes(object: &Object) -> Vec<u32> {
    (0..).map_while(|index| bcoca_object_exception(Some(object), index)).map(|it| it.code).collect()
}

fn color(kind: ColorKind, components: [i32; 4]) -> Color {
    Color { kind: kind as i32, components }
}

/// Draws on a page of two inches square at 600 dpi, and counts the pels of ink.
fn draw(object: &Object, images: &[ImageFile]) -> (Status, u32) {
    let mut page = vec![0_u8; 150 * 1200];
    // SAFETY: the lengths are those of the arrays, and the page outlives the bitmap.
    let status = unsafe {
        let mut bitmap =
            bcoca_bitmap_new(Some(&device()), page.as_mut_ptr(), page.len(), 1200, 1200, 150);
        bcoca_bitmap_draw_object(bitmap.as_deref_mut(), Some(object), images.as_ptr(), images.len())
    };
    (status, page.iter().map(|byte| byte.count_ones()).sum())
}

fn string(pointer: *const c_char) -> String {
    // SAFETY: the tests pass only the library's own strings, while they are valid.
    unsafe { CStr::from_ptr(pointer) }.to_str().unwrap().to_owned()
}

fn last_error() -> String {
    string(bcoca_last_error())
}

//! The kinds of marks, their outlines and their pels.

use std::ffi::c_void;
use std::ptr::{from_mut, null_mut};

use super::*;

/// Visits the marks of an object's first symbol.
fn visit<F: FnMut(&Mark<'_>) -> i32>(object: &Object, mut visitor: F) -> Status {
    unsafe extern "C" fn relay<F: FnMut(&Mark<'_>) -> i32>(
        visitor: *mut c_void,
        mark: &Mark<'_>,
    ) -> i32 {
        // SAFETY: the context is the visitor.
        unsafe { (*visitor.cast::<F>())(mark) }
    }
    let symbol = bcoca_object_symbol(Some(object), 0);
    // SAFETY: the relay is for the visitor's type.
    unsafe { bcoca_symbol_marks(symbol, Some(relay::<F>), from_mut(&mut visitor).cast()) }
}

fn collect<T>(object: &Object, mut pick: impl FnMut(&Mark<'_>) -> Option<T>) -> Vec<T> {
    let mut picked = Vec::new();
    let status = visit(object, |mark| {
        picked.extend(pick(mark));
        0
    });
    assert_eq!(status, Status::Ok);
    picked
}

/// The kinds of an outline's segments, up to the first `Close`.
fn first_contour(mark: &Mark<'_>) -> Vec<SegmentKind> {
    unsafe extern "C" fn keep(kinds: *mut c_void, kind: SegmentKind, _: *const Point) -> i32 {
        // SAFETY: the context is the list.
        unsafe { &mut *kinds.cast::<Vec<SegmentKind>>() }.push(kind);
        (kind == SegmentKind::Close).into()
    }
    let mut kinds = Vec::new();
    // SAFETY: the callback takes a list of kinds.
    let status =
        unsafe { bcoca_outline_trace(Some(mark.outline), Some(keep), from_mut(&mut kinds).cast()) };
    assert_eq!(status, Status::Stopped);
    kinds
}

#[test]
fn maxicode_has_hexagons_and_three_rings() {
    use SegmentKind::{Close, Cubic, Line, Move};
    let object =
        process(&device(), None, Bsd::new(0x1D, 0), b"\x00\x00\x90\x00\x90\x00\x04\x00\x00\x00A");
    let of_kind = |kind| collect(&object, |mark| (mark.kind == kind).then(|| first_contour(mark)));
    assert_eq!(of_kind(MarkKind::Ring), [[Move, Cubic, Cubic, Cubic, Cubic, Close]; 3]);
    assert_eq!(of_kind(MarkKind::Hexagon)[0], [Move, Line, Line, Line, Line, Line, Close]);

    let rings = collect(&object, |mark| mark.ring.copied());
    assert!(
        rings.iter().all(|it| it.center == rings[0].center && it.inner_radius < it.outer_radius)
    );
    // Table 12 gives 25.5 mm for 29 pitches of 0.88 mm, and a hexagon is a little narrower.
    let millimeters = collect(&object, |mark| mark.hexagon.map(|it| it.width / 1440.0 * 25.4));
    assert!((0.7..0.9).contains(&millimeters[0]), "{}", millimeters[0]);
}

#[test]
fn tiles_have_their_own_colors_and_are_not_drawn_in_black_and_white() {
    let mut device = device();
    assert_eq!(bcoca_device_add_ultracode(Some(&mut device), 0xEC), Status::Ok);
    let object = process(&device, None, Bsd::new(0xEC, 2), b"\x00\x00\x90\x00\x90Ultracode");
    let colors = collect(&object, |mark| mark.rectangle.map(|_| bcoca_color_rgb(mark.color)));
    for cyan_magenta_or_yellow in [0x00FFFF, 0xFF00FF, 0xFFFF00] {
        assert!(colors.contains(&cyan_magenta_or_yellow));
    }
    assert_eq!(draw(&object, &[]), (Status::NotDrawn, 0));
}

/// A QR Code at (0.1, 0.1) inches, and an inch to its right the image with local ID 7: half an inch
/// by a quarter, turned by 90 degrees and scaled to fill.
fn qr_code_with_image() -> Box<Object> {
    let bsa = [
        b"\x00\x00\x90\x00\x90\0\0\0\0\0\0\0\0\0\x00\x00\x17".as_slice(),
        b"\x16\0\0\x00\x07\x00\x38\x40\x05\xA0\0\0\x2D\x00\xF0\x00\x38\x40\x02\xD0\x01\x68\x60",
        b"QR",
    ];
    process(&device(), None, Bsd::new(0x20, 0x12), &bsa.concat())
}

#[test]
fn an_image_mark_has_its_area() {
    let [image] = collect(&qr_code_with_image(), |mark| mark.image.copied())[..] else { panic!() };
    let Rect { x, y, width, height } = image.area;
    assert_eq!([x, y, width, height].map(f64::round), [1584.0, 144.0, 720.0, 360.0]);
    assert_eq!((image.local_id, image.mapping, image.degrees), (7, 0x60, 90.0));
}

#[test]
#[cfg(feature = "images")]
fn an_image_is_drawn_or_is_left_out_with_a_status() {
    let object = qr_code_with_image();
    let (status, bars) = draw(&object, &[]);
    assert!(status == Status::ImageLeftOut && bars > 0);
    assert!(last_error().contains("X'0007'"));

    let (mut black, mut png) = (bcoca::render::Scene::new(1.0, 1.0), Vec::new());
    black.add_area(bcoca::Transform::IDENTITY, 1.0, 1.0, bcoca::Color::Default);
    bcoca::render::write_png(&black, 8, &mut png).unwrap();
    let image = ImageFile { local_id: 7, bytes: png.as_slice().into() };
    assert_eq!(draw(&object, &[image]), (Status::Ok, bars + 300 * 150));
}

#[test]
fn a_callback_is_needed_and_can_stop() {
    let (object, mut calls) = (process(&device(), None, code_39(), LETTER_A), 0);
    let status = visit(&object, |_| {
        calls += 1;
        if calls == 3 { -5 } else { 0 }
    });
    assert_eq!((status, calls), (Status::Stopped, 3));
    assert_eq!(last_error(), "the callback returned -5");
    // SAFETY: there is no callback.
    let status =
        unsafe { bcoca_symbol_marks(bcoca_object_symbol(Some(&object), 0), None, null_mut()) };
    assert_eq!((status, last_error().as_str()), (Status::NullPointer, "callback is NULL"));
}

//! Null pointers, bad numbers and panics.

use std::ptr::null_mut;

use super::*;
use crate::string::OwnedString;

#[test]
fn a_null_handle_is_a_status() {
    // SAFETY: every pointer is NULL.
    let statuses = unsafe {
        [
            bcoca_device_set_resolution(None, 600),
            bcoca_device_set_lenient(None, 1),
            bcoca_device_set_feature(None, 1, 1),
            bcoca_device_set_colors(None, null(), 0),
            bcoca_device_set_module_widths(None, 1, 2),
            bcoca_device_set_element_heights(None, 1, 2),
            bcoca_device_set_ratios(None, 200, 300),
            bcoca_device_set_max_linear_length(None, 1),
            bcoca_device_add_ultracode(None, 0xEC),
            bcoca_environment_reset(None),
            bcoca_environment_set_object_area(None, 0.0, 0.0, 1.0, 1.0),
            bcoca_environment_set_page(None, 0.0, 0.0, 0.0, 1.0, 1.0),
            bcoca_environment_set_overlay(None, 0.0, 0.0, 0.0, 1.0, 1.0),
            bcoca_environment_set_color(None, Color::default()),
            bcoca_environment_set_mapped_font(None, 10.0),
            bcoca_processor_process(None, null(), 0, null(), 0, None, None),
            bcoca_processor_begin(None, null(), 0, None, None),
            bcoca_processor_develop(None, null(), 0, None, None),
            bcoca_object_resume(None),
            bcoca_symbol_marks(None, None, null_mut()),
            bcoca_outline_trace(None, None, null_mut()),
            bcoca_receiver_feed(None, null(), 0),
            bcoca_receiver_next_event(None, None),
            bcoca_receiver_set_text_position(None, 0.0, 0.0),
            bcoca_receiver_answer(None, 0, null(), 0),
            bcoca_receiver_reject(None, 1),
            bcoca_receiver_discard_input(None),
            bcoca_bitmap_draw_object(None, None, null(), 0),
            bcoca_bitmap_draw_page(None, None),
        ]
    };
    assert_eq!(statuses, statuses.map(|_| Status::NullPointer));
    assert_eq!(last_error(), "the handle is NULL");
}

#[test]
fn a_null_handle_has_empty_values() {
    assert!(bcoca_processor_new(None).is_none() && bcoca_receiver_new(None).is_none());
    assert!(bcoca_object_symbol(None, 0).is_none() && bcoca_object_exception(None, 0).is_none());
    assert!(bcoca_page_placed(None, 0).is_none() && bcoca_placed_object(None).is_none());
    assert_eq!((bcoca_object_symbol_count(None), bcoca_page_number(None)), (0, 0));
    assert_eq!(bcoca_symbol_bounds(None), Rect::default());
    let hri = bcoca_symbol_hri(None);
    assert_eq!((hri.length, string(hri.data)), (0, String::new()));
    assert_eq!(last_error(), "the handle is NULL");
}

#[test]
fn a_bad_buffer_leaves_the_object_as_it_was() {
    let mut processor = bcoca_processor_new(Some(&device())).unwrap();
    let (mut object, bsd) = (process(&device(), None, code_39(), LETTER_A), code_39().to_bytes());
    let mut attempt = |bsd, length, bsas: *const Bytes, count| {
        // SAFETY: each array is NULL, as long as is said, or of a length that is refused unread.
        let status = unsafe {
            bcoca_processor_process(
                Some(&mut processor),
                bsd,
                length,
                bsas,
                count,
                None,
                Some(&mut object),
            )
        };
        (status, bcoca_object_symbol_count(Some(&object)))
    };
    let bsas = [LETTER_A.into(), LETTER_A.into(), Bytes { data: null(), length: 6 }];
    assert_eq!(attempt(null(), 23, null(), 0), (Status::NullPointer, 1));
    assert_eq!(last_error(), "bsd is NULL");
    assert_eq!(attempt(bsd.as_ptr(), 23, null(), 1), (Status::NullPointer, 1));
    assert_eq!(attempt(bsd.as_ptr(), 23, bsas.as_ptr(), 3), (Status::NullPointer, 1));
    assert_eq!(attempt(bsd.as_ptr(), usize::MAX, null(), 0), (Status::InvalidArgument, 1));
    assert_eq!(attempt(bsd.as_ptr(), 23, bsas.as_ptr(), 2), (Status::Ok, 2));
    assert_eq!(attempt(bsd.as_ptr(), 22, null(), 0), (Status::ShortBsd, 0));
    assert_eq!(attempt(null(), 0, null(), 0), (Status::ShortBsd, 0));
}

#[test]
fn a_failure_clears_the_out_parameter() {
    let object = process(&device(), None, code_39(), LETTER_A);
    let mut symbol = MaybeUninit::new(bcoca_object_symbol(Some(&object), 0));
    // SAFETY: there is no BSA, and `symbol` is initialized.
    unsafe {
        assert_eq!(
            bcoca_processor_develop(None, null(), 0, None, Some(&mut symbol)),
            Status::NullPointer
        );
        assert!(symbol.assume_init().is_none());
    }
}

#[test]
fn unknown_constants_are_refused() {
    for number in [-1, 12, i32::MAX, i32::MIN] {
        assert!(bcoca_device_new(number).is_none());
        assert_eq!(
            last_error(),
            format!("subset is {number}; allowed: a constant of bcoca_subset")
        );
        assert_eq!(
            bcoca_device_set_feature(Some(&mut device()), number, 1),
            Status::InvalidArgument
        );
        let (mut environment, color) =
            (bcoca_environment_new(), Color { kind: number, components: [0; 4] });
        assert_eq!(
            bcoca_environment_set_color(Some(&mut environment), color),
            Status::InvalidArgument
        );
    }
}

#[test]
fn numbers_out_of_range_are_refused_and_change_nothing() {
    let (mut device, mut environment) = (device(), bcoca_environment_new());
    let before = format!("{device:?} {environment:?}");
    let statuses = [
        bcoca_device_set_resolution(Some(&mut device), 65536 + 300),
        bcoca_device_set_resolution(Some(&mut device), -1),
        bcoca_device_set_module_widths(Some(&mut device), 0, 10),
        bcoca_device_set_element_heights(Some(&mut device), 20, 10),
        bcoca_device_set_ratios(Some(&mut device), 2, 3),
        bcoca_device_add_ultracode(Some(&mut device), 0x01),
        bcoca_device_add_ultracode(Some(&mut device), 0x1EC),
        bcoca_environment_set_object_area(Some(&mut environment), 0.0, f64::NAN, 1.0, 1.0),
        bcoca_environment_set_page(Some(&mut environment), 0.0, 0.0, f64::INFINITY, 1.0, 1.0),
        bcoca_environment_set_overlay(Some(&mut environment), 0.0, 0.0, 0.0, 1.0, 0.0),
        bcoca_environment_set_mapped_font(Some(&mut environment), -10.0),
        bcoca_environment_set_color(Some(&mut environment), color(ColorKind::Named, [17, 0, 0, 0])),
        bcoca_environment_set_color(Some(&mut environment), color(ColorKind::Rgb, [0, 0, 256, 0])),
    ];
    assert_eq!(statuses, statuses.map(|_| Status::InvalidArgument));
    assert_eq!(last_error(), "a color component is 256; allowed: 0 to 255");
    assert_eq!(format!("{device:?} {environment:?}"), before);
}

#[test]
fn a_bitmap_must_fit_its_buffer() {
    let (mut device, mut buffer) = (device(), [0_u8; 6]);
    let buffer = buffer.as_mut_ptr();
    let accepts = |device: &Device, buffer, width, height, stride| {
        // SAFETY: the buffer is NULL or has six bytes.
        unsafe { bcoca_bitmap_new(Some(device), buffer, 6, width, height, stride) }.is_some()
    };
    assert!(accepts(&device, buffer, 16, 3, 2));
    assert!(!accepts(&device, null_mut(), 16, 3, 2));
    for (width, height, stride) in
        [(17, 3, 2), (16, 4, 2), (0, 3, 2), (16, -1, 2), (16, 2, usize::MAX / 2 + 1)]
    {
        assert!(!accepts(&device, buffer, width, height, stride), "{width} {height} {stride}");
    }
    bcoca_device_set_resolution(Some(&mut device), 0);
    assert!(!accepts(&device, buffer, 16, 3, 2));
}

#[test]
fn a_panic_stops_at_the_boundary() {
    assert_eq!(act(Some(()), |()| panic!("plain")), Status::Internal);
    assert_eq!(last_error(), "internal error: plain");
    assert_eq!(get(Some(7), |number| -> usize { panic!("number {number}") }), 0);
    assert_eq!(last_error(), "internal error: number 7");
}

#[test]
fn the_message_is_per_thread_and_is_cut_between_characters() {
    act(Some(()), |()| Err(Error::new(Status::Internal, "é".repeat(300))));
    assert_eq!(last_error(), "é".repeat(255));
    assert_eq!(std::thread::spawn(last_error).join().unwrap(), "");
}

#[test]
fn a_nul_does_not_end_a_string() {
    assert_eq!(string(OwnedString::new("a\0b").as_ptr()), "a\\0b");
}

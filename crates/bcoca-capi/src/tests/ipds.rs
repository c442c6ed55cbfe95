//! The receiver. Commands and replies are as the IPDS Reference lays them out.

use bcoca::stream::Placement;
use bcoca::stream::ipds::Writer;

use super::*;

const SENSE_TYPE_AND_MODEL: &[u8] = b"\x00\x05\xD6\xE4\x80";
const NO_OPERATION: &[u8] = b"\x00\x05\xD6\x03\x80";
const TYPE_AT: usize = 5;
const SPECIAL_DATA_AT: usize = 24;

fn fed(bytes: &[u8]) -> Box<Receiver> {
    let mut receiver = bcoca_receiver_new_with_medium(Some(&device()), 4.0, 6.0).unwrap();
    feed(&mut receiver, bytes);
    receiver
}

fn feed(receiver: &mut Receiver, bytes: &[u8]) {
    // SAFETY: the length is that of the bytes.
    unsafe { bcoca_receiver_feed(Some(receiver), bytes.as_ptr(), bytes.len()) };
}

/// Takes events up to the first of this kind.
fn next(receiver: &mut Receiver, kind: EventKind) -> Option<Event> {
    loop {
        let mut event = MaybeUninit::uninit();
        assert_eq!(bcoca_receiver_next_event(Some(receiver), Some(&mut event)), Status::Ok);
        // SAFETY: the call always sets it.
        let event = *unsafe { event.assume_init() }?;
        if event.kind == kind {
            return Some(event);
        }
    }
}

fn reply(receiver: &mut Receiver, kind: EventKind) -> Vec<u8> {
    // SAFETY: the bytes are copied before the next call.
    unsafe { next(receiver, kind).unwrap().bytes.read("reply") }.unwrap().to_vec()
}

#[test]
fn the_emulator_can_answer_with_the_vectors_of_its_device() {
    let (device, mut vectors) = (device(), [0; 256]);
    // SAFETY: no size is over that of the buffer.
    let length = unsafe {
        let length = bcoca_device_stm_vectors(Some(&device), std::ptr::null_mut(), 0);
        bcoca_device_stm_vectors(Some(&device), vectors.as_mut_ptr(), length - 1);
        assert_eq!(vectors, [0; 256]);
        bcoca_device_stm_vectors(Some(&device), vectors.as_mut_ptr(), length)
    };
    assert_eq!(vectors[2..6], *b"\xC2\xC3\xFF\x10");

    let mut receiver = fed(SENSE_TYPE_AND_MODEL);
    let command = next(&mut receiver, EventKind::Command).unwrap();
    assert_eq!((command.code, command.wants_reply, command.bytes.length), (0xD6E4, true, 0));
    // SAFETY: the buffer has that many bytes.
    unsafe { bcoca_receiver_answer(Some(&mut receiver), 0x41, vectors.as_ptr(), length) };
    assert_eq!(reply(&mut receiver, EventKind::Ack)[SPECIAL_DATA_AT..], vectors[..length]);
}

#[test]
fn the_characteristics_name_the_bar_code_types() {
    let mut fields = [0; 1024];
    // SAFETY: the size is that of the buffer.
    let length =
        unsafe { bcoca_device_opc_fields(Some(&device()), fields.as_mut_ptr(), fields.len()) };
    assert!(fields[..length].windows(4).any(|bytes| bytes == b"\x00\x0F\xFF\x20"));
}

#[test]
fn the_emulator_can_reject_a_command() {
    let mut receiver = fed(NO_OPERATION);
    next(&mut receiver, EventKind::Command).unwrap();
    assert_eq!(bcoca_receiver_reject(Some(&mut receiver), 0x0100_0000), Status::InvalidArgument);
    assert_eq!(bcoca_receiver_reject(Some(&mut receiver), 0x02_1402), Status::Ok);
    let nack = reply(&mut receiver, EventKind::Nack);
    let sense = &nack[SPECIAL_DATA_AT..];
    assert_eq!([nack[TYPE_AT], sense[0], sense[1], sense[19]], [0xC0, 0x02, 0x14, 0x02]);
}

#[test]
fn input_is_kept_after_a_failure_and_can_be_discarded() {
    let mut receiver = fed(&NO_OPERATION.repeat(2));
    assert_eq!(bcoca_receiver_next_event(Some(&mut receiver), None), Status::NullPointer);
    assert_eq!(next(&mut receiver, EventKind::Command).unwrap().offset, 0);
    bcoca_receiver_discard_input(Some(&mut receiver));
    assert!(next(&mut receiver, EventKind::Command).is_none());
}

#[test]
fn a_page_has_its_faults_and_its_painted_areas() {
    const UNKNOWN_COMMAND: &[u8] = b"\x00\x05\xD6\x00\x80";
    let area = Placement::new(1.0, 2.0, 1.5, 0.75).with_color(bcoca::Color::Named(6));
    let mut writer = Writer::new(UNKNOWN_COMMAND.to_vec());
    writer.begin_page(3.0, 3.0).unwrap();
    writer.bar_code(&area, &code_39().to_bytes(), &[LETTER_A]).unwrap();
    let job = writer.finish().unwrap();
    let mut receiver = fed(&job);
    // SAFETY: the receiver is not used again.
    let page = unsafe { next(&mut receiver, EventKind::Page).unwrap().page.as_ref() };

    assert_eq!((bcoca_page_width(page), bcoca_page_height(page)), (4.0, 6.0));
    let fault = bcoca_page_fault(page, 0).unwrap();
    assert_eq!((fault.code, fault.ipds_id, fault.symbol), (0, 0x80_0100, -1));
    assert!(string(fault.message.as_ptr()).contains("D600"));

    let placed = bcoca_page_placed(page, 0);
    assert_eq!(job[bcoca_placed_offset(placed) as usize..][2..4], [0xD6, 0x80]);
    assert_eq!(bcoca_placed_area(placed), Rect { x: 0.0, y: 0.0, width: 1.5, height: 0.75 });
    let Transform { e, f, .. } = bcoca_placed_area_transform(placed);
    assert_eq!((e, f, bcoca_color_rgb(bcoca_placed_area_color(placed))), (1.0, 2.0, 0xFFFF00));
    assert_eq!(bcoca_placed_image(placed, -1).length, 0);
}

#[test]
fn records_are_answered_and_a_broken_one_is_explained() {
    let mut receiver = fed(b"");
    bcoca_receiver_over_tcp(Some(&mut receiver));
    assert!(bcoca_receiver_is_waiting(Some(&receiver)));
    feed(&mut receiver, b"\0\0\0\x08\0\0\0\x05\0\0\0\x03");
    assert_eq!(reply(&mut receiver, EventKind::Ack), b"\0\0\0\x08\0\0\0\x06");
    assert!(
        reply(&mut receiver, EventKind::Broken).starts_with(b"a PPD/PPR record has the length 3")
    );
}

#[test]
fn a_jam_sets_back_the_emulators_counters() {
    let mut receiver = fed(b"");
    let [committed, operator_viewing, jam_recovery, stacked] =
        [8, 7, 6, 5].map(|pages| Station { pages, copies: 1 });
    let counters = Counters { received: 9, committed, operator_viewing, jam_recovery, stacked };
    bcoca_receiver_set_counters(Some(&mut receiver), counters);
    assert_eq!(bcoca_receiver_counters(Some(&receiver)), counters);
    assert_eq!(bcoca_receiver_report(Some(&mut receiver), 0x40_E500, 256), Status::InvalidArgument);
    bcoca_receiver_report(Some(&mut receiver), 0x40_E500, 0);
    let nack = reply(&mut receiver, EventKind::Nack);
    assert_eq!(nack[TYPE_AT..][..7], [0xC0, 0, 6, 0, 6, 0, 1]);
    assert_eq!(nack[SPECIAL_DATA_AT..][..3], [0x40, 0xE5, 0x08]);

    assert_eq!(bcoca_receiver_exception_handling(Some(&receiver)), 0xC1_0003);
    bcoca_receiver_set_exception_handling(Some(&mut receiver), 0x01_0100);
    assert_eq!(bcoca_receiver_exception_handling(Some(&receiver)), 0x01_0100);
}

#[test]
fn a_resident_overlay_prints_on_the_second_copy_of_a_new_medium() {
    let mut writer = Writer::new(Vec::new());
    writer.begin_page(3.0, 3.0).unwrap();
    writer
        .bar_code(&Placement::new(1.0, 2.0, 1.5, 0.75), &code_39().to_bytes(), &[LETTER_A])
        .unwrap();
    let page = writer.finish().unwrap();
    // After the page's descriptor and position, its Begin Page gives way to a Begin Overlay.
    let overlay = [&page[..63], b"\x00\x06\xD6\xDF\x00\x01", &page[72..]].concat();
    let mut receiver = fed(b"");
    let mut add = |commands: &[u8]| {
        // SAFETY: the lengths are those of the bytes.
        unsafe {
            let name = c"\xD6".as_ptr().cast();
            bcoca_receiver_add_resident(
                Some(&mut receiver),
                name,
                1,
                commands.as_ptr(),
                commands.len(),
            )
        }
    };
    assert_eq!((add(&page), add(&overlay)), (Status::InvalidArgument, Status::Ok));
    bcoca_receiver_set_medium(Some(&mut receiver), 5.0, 7.0);
    bcoca_receiver_over_tcp(Some(&mut receiver));

    let entry = b"\x00\x63\xD6\x2E\x00\x00\x5E\x05\x00\x09\x00\x04\0\0\0\0\0";
    let activate = [&entry[..], &[0; 74], b"\xD6\x40\x40\x40\x40\x40\x40\x40"].concat();
    let duplex = b"\x00\x17\xD6\x9F\x00\x04\x01\xC1\x01\x04\x01\xC1\x01\x06\x01\xC1\x01\xE1\x09\x04\x01\xC1\x01";
    feed(&mut receiver, &[&activate[..], duplex, &page].concat());
    assert!(next(&mut receiver, EventKind::Page).is_none());
    bcoca_receiver_finish(Some(&mut receiver));
    // SAFETY: the receiver is not used again.
    let page = unsafe { next(&mut receiver, EventKind::Page).unwrap().page.as_ref() };

    assert_eq!(
        (bcoca_page_width(page), bcoca_page_sheet(page), bcoca_page_is_back(page)),
        (5.0, 1, false)
    );
    let copies = |placed| [1, 2].map(|copy| bcoca_placed_is_on_copy(placed, copy));
    assert_eq!(copies(bcoca_page_placed(page, 0)), [true, true]);
    assert_eq!(copies(bcoca_page_placed_on_later_copy(page, 0)), [false, true]);
}

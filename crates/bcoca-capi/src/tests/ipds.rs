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
    // SAFETY: the length is that of the bytes.
    unsafe { bcoca_receiver_feed(Some(&mut receiver), bytes.as_ptr(), bytes.len()) };
    receiver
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

//! Replies, and what the emulator sees and can say.

use bcoca_core::{Color, Device, Feature, IpdsId, Subset};
use bcoca_stream::ipds::{Event, Receiver, opc_fields, stm_vectors};

use crate::host::*;
use crate::printer::{Output, bounds, exact, receive};

/// Length, code, flags, type and counters.
const REPLY_HEADER: usize = 24;

fn faulty_object(type_code: u8) -> Bytes {
    object_of(code_39_but(|it| (it.type_code, it.modifier) = (type_code, 0x77)), &[])
}

#[test]
fn only_an_arq_gets_a_positive_reply() {
    let output =
        receive(&[nop(), page(&[]), begin_page(2), correlated(0x1234, flagged(ARQ, end_page()))]);
    assert_eq!(
        output.replies,
        [hex("001A D6FF 40 1234 40 0002 0002 0000 0002 0000 0002 0000 0002 0000")]
    );
}

#[test]
fn the_emulator_sees_all_but_bar_code_objects() {
    let graphics = [command(0x84, &[]), command(0x85, &[]), end()].concat();
    let output = receive(&[letter(), page(&[text("C1"), sound_object(), graphics])]);
    assert_eq!(output.codes, hex("CF AF 2D 84 85 5D BF"));
}

#[test]
fn vectors_follow_the_device() {
    assert_eq!(
        stm_vectors(&Device::new(Subset::Bcd1)),
        hex("000A C2C3 FF10 1001 A004"),
        "as an MPI LinkCom III"
    );
    let colored =
        Device::new(Subset::Bcd1).with_colors([Color::Named(1), Color::Named(2), Color::Medium]);
    let lexmark = hex("000E C2C3 FF10 1001 4003 4400 A004");
    assert_eq!(
        stm_vectors(&colored.with_feature(Feature::ColorTriplet, true)),
        lexmark,
        "an M5163's pairs"
    );
    let pairs = "1001 1208 1300 1302 1303 1304 1305 1306 1307 4003 4400 A002";
    assert_eq!(
        stm_vectors(&Device::default()),
        hex(&format!("001E C2C3 FF10 {pairs} 001E C2C3 FF20 {pairs}"))
    );
}

#[test]
fn characteristics_list_the_types_beyond_the_subset() {
    assert_eq!(opc_fields(&Device::new(Subset::Bcd1)), hex("0006 000F FF10"));
    assert_eq!(opc_fields(&Device::new(Subset::Bcd2)), hex("0006 000F FF20"));
    // All of Table 35 but RED TAG.
    let common = "001B 000E 86 87 8C 0D 11 91 92 93 96 97 18 98 1A 9A 1B 1C 1D 1E 1F 20 21 22 24";
    let beyond =
        "0690 0790 0A90 0B90 0CA0 1104 1105 1106 1601 1701 1881 1804 1C01 2012 2482 2580 2681 2700";
    assert_eq!(opc_fields(&Device::default()), hex(&format!("{common} 002A 000F FF20 {beyond}")));
}

#[test]
fn stm_and_opc_are_answered() {
    let output = receive(&[hex("0005 D6E4 80"), hex("0007 D68F 80 F300")]);
    let [model, characteristics] = &output.replies[..] else { panic!("{output:?}") };
    assert_eq!((model[5], model[REPLY_HEADER], characteristics[5]), (0x41, 0xFF, 0x46));
    let mut vectors = &model[REPLY_HEADER + 6..];
    let mut sets = Vec::new();
    while let [_, length, high, low, ..] = *vectors {
        sets.extend([high, low]);
        vectors = &vectors[length.into()..];
    }
    assert_eq!(sets, hex("C4C3 C2C3 C2C3 D6D3 D7E2"));
    let letter = hex("0018 0001 0000 0000 3840 2FD0 3DE0 0000 0000 2FD0 3DE0 D000");
    assert!(characteristics[REPLY_HEADER..].starts_with(&letter));
    assert!(characteristics.ends_with(&opc_fields(&exact())));
}

#[test]
fn a_long_answer_goes_in_parts_unless_the_host_takes_it_whole() {
    let answer: Bytes = (0..300).map(|it| it as u8).collect();
    let run = |commands: &[Bytes]| {
        let (mut receiver, mut output) = (Receiver::new(exact()), Output::default());
        receiver.feed(&commands.concat());
        assert!(
            matches!(receiver.next_event(), Some(Event::Command(command)) if command.wants_reply())
        );
        receiver.answer(0x41, &answer);
        output.take_from(&mut receiver);
        output
    };
    assert_eq!(run(&[hex("0005 D6E4 90")]).replies[0][REPLY_HEADER..], answer);
    let more = || flagged(ARQ | 0x20, nop());
    let parts = run(&[hex("0005 D6E4 80"), more(), more()]);
    assert_eq!(
        [&parts.replies[0][..6], &parts.replies[1][..6]],
        [hex("0100 D6FF 20 41"), hex("005C D6FF 00 41")]
    );
    assert_eq!(
        [&parts.replies[0][REPLY_HEADER..], &parts.replies[1][REPLY_HEADER..]].concat(),
        answer
    );
    assert_eq!((parts.ids(), parts.senses[0].detail()), (vec!["020402".into()], Some(1)));
}

#[test]
fn queued_nacks_go_out_one_at_a_time_and_commands_wait() {
    let ask = || flagged(ARQ, nop());
    let faulty = page(&[faulty_object(0x04), faulty_object(0x01), faulty_object(0x04)]);
    let output = receive(&[faulty, page(&[]), ask(), ask(), page(&[])]);
    assert_eq!(output.ids(), ["040300", "040B00"]);
    assert_eq!(output.senses[0].as_bytes()[6..8], [0, 2], "occurrences");
    assert_eq!((output.replies.len(), output.replies[2][5], output.pages.len()), (3, 0x40, 2));
}

#[test]
fn an_arq_ends_page_continuation() {
    let ask = || flagged(ARQ, nop());
    let output =
        receive(&[begin_page(1), sound_object(), ask(), faulty_object(0x04), ask(), page(&[])]);
    assert_eq!(output.replies.iter().map(|reply| reply[5]).collect::<Bytes>(), [0x40, 0xC0]);
    assert_eq!(output.pages.iter().map(|page| bounds(page).len()).collect::<Vec<_>>(), [1, 0]);
}

#[test]
fn set_home_state_prints_a_page_and_a_discard_order_does_not() {
    let part = || [begin_page(1), sound_object()].concat();
    let output = receive(&[
        part(),
        command(0x97, &[]),
        part(),
        command(0x33, &hex("F200")),
        flagged(ARQ, nop()),
    ]);
    assert_eq!((bounds(&output.pages[0]).len(), bounds(&output.discarded[0]).len()), (1, 0));
    assert_eq!(output.replies[0][5..8], hex("40 0001"));
}

#[test]
fn the_emulator_can_reject_a_command() {
    let (mut receiver, mut output) = (Receiver::new(exact()), Output::default());
    receiver.feed(&[ehc("00 00 01"), page(&[text("2BD3 0201"), sound_object()])].concat());
    while !matches!(receiver.next_event().unwrap(), Event::Command(command) if command.code() == 0xD62D)
    {
    }
    receiver.reject(IpdsId([0x02, 0x00, 0x01]));
    output.take_from(&mut receiver);
    assert_eq!(
        (output.ids(), output.senses[0].command_code()),
        (vec!["020001".into()], Some(0xD62D))
    );
    assert!(output.pages[0].objects().is_empty());
}

#[test]
fn a_bad_length_is_reported_once_and_the_next_command_is_found() {
    for (damage, id) in
        [("0003 D603 00 0000", "020302"), ("0006 D603 40 00", "020302"), ("8000 D603 00", "020202")]
    {
        let output = receive(&[hex(damage), page(&[sound_object()])]);
        assert_eq!((output.ids(), bounds(&output.pages[0]).len()), (vec![id.into()], 1));
    }
}

#[test]
fn discarded_input_is_gone() {
    let (mut receiver, mut output) = (Receiver::new(exact()), Output::default());
    receiver.feed(&[end(), page(&[]), hex("0009 D6")].concat());
    assert!(matches!(receiver.next_event(), Some(Event::Nack(_))));
    receiver.discard_input();
    receiver.feed(&page(&[sound_object()]));
    output.take_from(&mut receiver);
    assert_eq!((output.pages.len(), output.pages[0].objects()[0].offset()), (1, 5 + 14 + 3 + 9));
}

//! Each limit gives a quick refusal, and what follows is still read.

use bcoca_stream::ipds::Receiver;

use crate::host::*;
use crate::printer::{Output, bounds, exact, fault_ids, read, receive};

/// Overlays 1 to `depth`. The first has a bar code, and each other includes the one before.
pub(crate) fn nested(depth: u16, includes: usize) -> Bytes {
    let outer = (2..=depth)
        .flat_map(|id| overlay(id, &[include_overlay(id - 1, 0, 0, 0).repeat(includes)]));
    overlay(1, &[sound_object()]).into_iter().chain(outer).collect()
}

#[test]
fn overlays_nest_sixteen_deep() {
    let run = |depth| receive(&[nested(depth, 1), page(&[include_overlay(depth, 0, 0, 0)])]);
    assert_eq!((run(16).ids().len(), bounds(&run(16).pages[0]).len()), (0, 1));
    assert_eq!(run(17).ids(), ["029701"]);
}

#[test]
fn includes_that_multiply_are_cut_off() {
    let (pages, _) = read(
        &[nested(12, 10), page(&[include_overlay(12, 0, 0, 0)]), page(&[sound_object()])].concat(),
    );
    assert_eq!((pages[0].objects().len(), fault_ids(&pages[0])), (50_000, vec!["02AF01".into()]));
    assert_eq!((pages[0].faults()[0].is_limit(), bounds(&pages[1]).len()), (true, 1));
}

#[test]
fn a_printer_neither_prints_nor_counts_a_page_that_passes_a_limit() {
    let output = receive(&[nested(12, 10), page(&[include_overlay(12, 0, 0, 0)])]);
    assert_eq!((output.ids(), output.pages.len()), (vec!["02AF01".into()], 0));
    assert_eq!((&output.replies[0][6..24], bounds(&output.discarded[0])), (&[0; 18][..], vec![]));
}

#[test]
fn a_page_has_a_limited_number_of_symbols() {
    let (pages, _) =
        read(&page(&[object_of(code_39_but(|it| it.type_code = 0), &vec![LETTER_A; 100_001])]));
    assert!(pages[0].faults()[0].to_string().contains("100000"));
}

#[test]
fn replaying_text_is_limited_too() {
    let rule = [hex("2BD3 FFE4"), vec![0; 253]].concat();
    let output = receive(&[
        segment(1, &[command(0x2D, &rule.repeat(127))]),
        page(&[include_segment(1).repeat(1100)]),
    ]);
    assert_eq!((output.ids(), output.senses[0].as_bytes()[2]), (vec!["02AF01".into()], 0x0C));
}

#[test]
fn resources_hold_a_limited_number_of_bytes() {
    let (mut receiver, mut output) = (Receiver::new(exact()), Output::default());
    receiver.feed(&command(0x3E, &field(0xA6FB, &hex("0001"))));
    let data = command(0x4E, &[0; 32_000]);
    let mut sent = 0;
    while output.senses.is_empty() {
        receiver.feed(&data);
        output.take_from(&mut receiver);
        sent += 32_000;
        assert!(sent < 129 << 20);
    }
    receiver.feed(&[data, end(), page(&[sound_object()])].concat());
    output.take_from(&mut receiver);
    assert_eq!((sent >> 20, output.ids(), output.pages.len()), (128, vec!["02AF01".into()], 1));
}

#[test]
fn faults_and_nacks_are_limited() {
    let unknown: Vec<_> = (0..2000).map(|id| correlated(id, command(0x00, &[]))).collect();
    let output = receive(&[page(&unknown), flagged(ARQ, nop()).repeat(100)]);
    assert_eq!((output.pages[0].faults().len(), output.senses.len()), (101, 64));
}

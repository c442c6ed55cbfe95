//! What an emulator controls: its own exceptions, the counters, the settings for exceptions, and
//! resident resources.

use bcoca_core::IpdsId;
use bcoca_stream::ipds::{Counters, Event, Host, Receiver, Station};

use crate::host::*;
use crate::printer::{Output, bounds, exact, read, run};
use crate::sheets::{corners, duplex, marks};
use crate::transport::exchange;

fn id(digits: &str) -> IpdsId {
    IpdsId(hex(digits).try_into().unwrap())
}

/// Runs commands, and rejects the first that has this code.
fn rejecting(code: u8, exception: &str, commands: &[Bytes]) -> Output {
    let mut receiver = Receiver::new(exact());
    receiver.feed(&commands.concat());
    while !matches!(receiver.next_event().unwrap(), Event::Command(it) if it.code() as u8 == code) {
    }
    receiver.reject(id(exception));
    run(&mut receiver, &[])
}

#[test]
fn each_exception_has_the_action_code_and_format_of_the_reference() {
    for (exception, sense) in [
        ("020001", "0200 01 00 DE 00 0001 0000 0000 D62D 0000 0000 00 01 00000001"),
        ("08C100", "08C1 01 00 DE 01 0001 0000 0000 D62D 01 00 00 00 00 00 00000001"),
        ("02AC01", "02AC 09 00 DE 00 0001 0000 0000 0000 0000 0000 00 01 00000001"),
        ("027E00", "027E 01 00 DE 08 D62D 0000 0000 0000 0000 0000 00 00 00000001"),
        ("010000", "0100 0D 00 00 02 0000 0000 0000 0000 0000 0000 00 00 00000000"),
        ("010100", "0101 1D 00 00 02 0000 0000 0000 0000 0000 0000 00 00 00000000"),
        ("400000", "4000 1A 00 00 02 0000 0000 0000 0000 0000 0000 00 00 00000000"),
        ("40E500", "40E5 08 00 00 02 0000 0000 0000 0000 0000 0000 00 00 00000000"),
        ("50F803", "50F8 17 00 00 02 0000 0000 0000 0000 0000 0000 00 03 00000000"),
    ] {
        let output = rejecting(0x2D, exception, &[page(&[text("C1")])]);
        assert_eq!(output.senses[0].as_bytes()[..], hex(sense), "{exception}");
    }
}

#[test]
fn the_host_decides_what_follows_the_emulators_exception() {
    let outcome = |exception, handling| {
        let job = [ehc(handling), page(&[text("C1"), sound_object()])];
        let output = rejecting(0x2D, exception, &job);
        (output.senses.len(), output.pages.first().map(|page| bounds(page).len()))
    };
    assert_eq!(outcome("08C100", "81 00 00"), (0, Some(1)), "the AEA, in silence");
    assert_eq!(outcome("08C100", "40 00 00"), (1, Some(1)), "the AEA, reported");
    assert_eq!(outcome("082100", "41 00 00"), (0, Some(1)));
    assert_eq!(outcome("082100", "80 00 00"), (1, Some(1)));
    assert_eq!(outcome("08C100", "00 01 00"), (1, None), "no AEA");
    assert_eq!(outcome("020001", "00 00 02"), (1, Some(1)), "the PCA");
    assert_eq!(outcome("020001", "00 00 01"), (1, Some(0)));
    assert_eq!(outcome("02AF01", "00 00 03"), (1, None), "out of storage");
    assert_eq!(outcome("400100", "00 00 03"), (1, None), "out of paper");
}

#[test]
fn a_page_can_be_refused_at_its_end_page() {
    let output = rejecting(0xBF, "02AF01", &[page(&[sound_object()]), page(&[])]);
    assert_eq!((output.senses[0].page_id(), &output.replies[0][6..8]), (Some(1), &[0, 0][..]));
    assert_eq!((output.discarded[0].number(), output.pages[0].number()), (1, 2));
}

#[test]
fn a_restart_waits_for_the_host_and_forgets_what_it_has_set() {
    let (mut host, mut receiver) = (Host::new(), Receiver::new(exact()).over_tcp());
    receiver.set_exception_handling([0x01, 0x00, 0x01]);
    for _ in 0..2 {
        receiver.report(id("010000"), None);
        let reply = exchange(&mut host, &mut receiver, &[]);
        assert_eq!(reply.nacks()[0].action_code(), Some(0x0D));
        assert_eq!(reply.counters(), Counters::default());
        assert_eq!(receiver.exception_handling(), [0x01, 0x00, 0x01]);
        // The overlays' IDs are free, and the first page fills a simplex sheet.
        let reply = exchange(&mut host, &mut receiver, &[page(&[]), ehc("C1 01 00"), duplex()]);
        assert_eq!((reply.nacks(), reply.counters().stacked.pages), (&[][..], 1));
        assert_eq!(receiver.exception_handling(), [0xC1, 0x01, 0x00]);
    }
}

#[test]
fn the_emulators_counters_are_set_back_as_table_66_says() {
    let station = |pages| Station { pages, copies: 0 };
    let after = |act: &dyn Fn(&mut Receiver)| {
        let (mut receiver, mut counters) = (Receiver::new(exact()), Counters::default());
        (counters.received, counters.committed, counters.operator_viewing) =
            (8, station(7), station(6));
        (counters.jam_recovery, counters.stacked) = (station(5), station(4));
        receiver.set_counters(counters);
        run(&mut receiver, &[page(&[])]);
        act(&mut receiver);
        let reply = run(&mut receiver, &[flagged(ARQ, nop())]).replies.remove(0);
        [7, 9, 13, 17, 21].map(|at| reply[at])
    };
    assert_eq!(after(&|_| ()), [9, 7, 6, 5, 4]);
    assert_eq!(after(&|it| it.feed(&xoa("F200"))), [7, 7, 6, 5, 4]);
    assert_eq!(after(&|it| it.feed(&xoa("F500"))), [4; 5]);
    for (action_code, expected) in [
        (0x05, [9, 7, 6, 5, 4]),
        (0x08, [5; 5]),
        (0x0A, [5, 5, 5, 5, 4]),
        (0x1A, [7, 7, 6, 5, 4]),
        (0x0D, [0; 5]),
    ] {
        assert_eq!(after(&|it| it.report(id("407C01"), Some(action_code))), expected);
    }
}

#[test]
fn over_tcp_a_sheet_is_printed_and_counted_once_it_is_full_or_ejected() {
    let mut receiver = Receiver::new(exact()).over_tcp();
    let mut step = |commands: &[Bytes]| {
        let output = run(&mut receiver, commands);
        let counters = receiver.counters();
        (output.pages.len(), output.discarded.len(), counters.received, counters.committed.pages)
    };
    assert_eq!(step(&[duplex(), page(&[]), xoh("0100")]), (0, 0, 1, 0));
    assert_eq!(step(&[page(&[])]), (2, 0, 2, 2));
    assert_eq!(step(&[page(&[]), begin_page(4), xoa("F200")]), (0, 2, 2, 2));
    assert_eq!(step(&[page(&[]), xoh("0D00")]), (1, 0, 3, 3));
    assert_eq!(step(&[page(&[])]), (0, 0, 4, 3));
    receiver.finish();
    let output = run(&mut receiver, &[]);
    assert_eq!((output.pages[0].side().sheet(), output.discarded.len()), (3, 0));
}

#[test]
fn a_host_that_breaks_off_gets_no_page_twice_when_it_comes_back() {
    let front = [duplex(), page(&[])].concat();
    for rest in [
        record(&begin_page(2)),
        record(&begin_page(2)[..7]),
        record(&[nop(), nop()].concat())[..21].to_vec(),
        record(&end()),
        hex("00000007"),
    ] {
        for is_told in [false, true] {
            let mut receiver = Receiver::new(exact()).over_tcp();
            let mut output = run(&mut receiver, &[record(&front), rest.clone()]);
            if is_told {
                receiver.finish();
                output.take_from(&mut receiver);
            }
            receiver = receiver.over_tcp();
            receiver.feed(&record(&[page(&[]), page(&[]), flagged(ARQ, nop())].concat()));
            output.take_from(&mut receiver);
            let marks: Vec<_> = output.pages.iter().map(corners).collect();
            assert_eq!(marks, [[[1100, 200]], [[2100, 200]]], "{rest:02X?}");
            assert_eq!((output.discarded[0].number(), receiver.counters().received), (1, 2));
        }
    }
}

#[test]
fn an_ejected_sheet_is_not_lost_to_a_later_exception() {
    let mut receiver = Receiver::new(exact()).over_tcp();
    run(&mut receiver, &[duplex(), page(&[])]);
    receiver.feed(&xoh("1300"));
    assert!(matches!(receiver.next_event(), Some(Event::Command(_))));
    receiver.report(id("400100"), None);
    assert_eq!((run(&mut receiver, &[]).pages.len(), receiver.counters().received), (1, 1));
}

#[test]
fn a_host_can_activate_a_resident_resource_under_any_id() {
    let mut receiver = Receiver::new(exact());
    receiver.add_resident(&hex("D6F1"), &marks(1)).unwrap();
    receiver.add_resident(&hex("E2F1"), &segment(1, &[sound_object()])).unwrap();
    let content = || page(&[include_overlay(7, 0, 0, 0), include_segment(8)]);
    let activations = || [activate(0x05, 7, 0, "D6F1"), activate(0x04, 8, 0, "E2F1")].concat();
    let output =
        run(&mut receiver, &[activations(), content(), xoh("0500"), activations(), content()]);
    assert_eq!(
        (output.ids(), corners(&output.pages[1])),
        (vec![], vec![[1100, 200], [1100, 1200]])
    );

    let mut ids = |commands: &[Bytes]| run(&mut receiver, commands).ids();
    assert_eq!(
        ids(&[activate(0x05, 9, 0, "E2F1"), page(&[include_overlay(9, 0, 0, 0)])]),
        ["029201"]
    );
    assert_eq!(ids(&[activate(0x05, 9, 0x10, "E2F1")]), ["028F02"]);
    assert_eq!(ids(&[command(0x2E, &hex("0002 0004 0500"))]), ["028F01"]);
    for faulty in [marks(2), page(&[]), marks(1)[..20].to_vec(), vec![]] {
        assert!(receiver.add_resident(b"", &faulty).is_err());
    }
}

#[test]
fn a_capture_says_that_it_lacks_a_resident_overlay() {
    let content = || page(&[include_overlay(1, 0, 0, 0)]);
    let (pages, _) =
        read(&[activate(0x05, 1, 0x10, "D6F1"), content(), marks(1), content()].concat());
    assert!(pages.iter().all(|page| page.faults().is_empty()));
    let note = "overlay X'0001' is resident in the printer; any bar codes in it are not checked";
    assert_eq!(pages[0].notes()[0].to_string(), note);
    assert_eq!((corners(&pages[1]), pages[1].notes()), (vec![[1100, 200]], &[][..]));
}

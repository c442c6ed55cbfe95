//! PPD/PPR on both sides. The records are those of the traces that ipdsbox describes.

use bcoca_stream::ipds::{Event, Host, Receiver, Reply, TransportError};

use crate::host::*;
use crate::printer::{Output, exact, run};

const OPEN: &str = "00000010 00000001 00000001 00000002";
const OPENED: &str = "00000010 00000002 00000001 00000002";
const START: &str = "00000008 00000005";
const STARTED: &str = "00000008 00000006";
const RESUME: &str = "00000008 0000000D";

fn tcp_receiver() -> Receiver {
    Receiver::new(exact()).over_tcp()
}

fn serve<'a>(chunks: impl IntoIterator<Item = &'a [u8]>) -> Output {
    let (mut receiver, mut output) = (tcp_receiver(), Output::default());
    for chunk in chunks {
        receiver.feed(chunk);
        output.take_from(&mut receiver);
    }
    output
}

/// A record of IPDS towards the host.
pub(crate) fn reply_record(ipds: &str) -> Bytes {
    let mut record = record(&hex(ipds));
    record[11] = 0;
    record
}

/// Runs a dialogue until the host has its reply.
pub(crate) fn exchange(host: &mut Host, receiver: &mut Receiver, commands: &[Bytes]) -> Reply {
    host.send(&commands.concat()).unwrap();
    for _ in 0..1000 {
        receiver.feed(&host.take_output());
        let mut output = Output::default();
        output.take_from(receiver);
        host.feed(&output.replies.concat());
        if let Some(reply) = host.next_reply().unwrap() {
            return reply;
        }
    }
    panic!("the dialogue does not end");
}

/// A host that has sent a No Operation under the correlation ID 1.
fn asking_host() -> Host {
    let mut host = Host::new();
    host.send(&[]).unwrap();
    for (sent, answer) in [(OPEN, OPENED), (START, STARTED)] {
        assert_eq!(host.take_output(), hex(sent));
        host.feed(&hex(answer));
        assert_eq!(host.next_reply(), Ok(None));
    }
    assert_eq!(host.take_output(), record(&hex("0007 D603 C0 0001")));
    host
}

#[test]
fn the_printer_answers_the_opening_and_passes_over_unknown_records_wherever_they_are_cut() {
    let unknown = [hex("00000400 00001234"), vec![0x0E; 0x400 - 8]].concat();
    let job = [page(&[sound_object()]), flagged(ARQ, nop())].concat();
    let (first, second) = job.split_at(20);
    let input =
        [hex(OPEN), hex(START), record(first), unknown, record(&[]), record(second)].concat();
    let ack = reply_record("0018 D6FF 00 40 0001 0001 0000 0001 0000 0001 0000 0001 0000");
    for size in [1, 3, 17, input.len()] {
        let output = serve(input.chunks(size));
        assert_eq!(output.replies, [hex(OPENED), hex(STARTED), ack.clone()]);
        assert_eq!(output.pages[0].objects().len(), 1);
    }
}

#[test]
fn nothing_that_was_sent_before_the_host_saw_a_nack_is_carried_out() {
    let ask = flagged(ARQ, nop());
    let late = [page(&[faulty_symbol()]), page(&[sound_object()]), ask.clone()].concat();
    let response = [page(&[]), ask].concat();
    let framed = [record(&late), record(&late[..7]), hex(RESUME), record(&response)].concat();
    for (input, header) in [(framed, 16), ([late, response].concat(), 0)] {
        for size in [1, input.len()] {
            let output = serve(input.chunks(size));
            let replies: Vec<_> = output.replies.iter().map(|it| &it[header + 5..][..3]).collect();
            assert_eq!(replies, [hex("C0 0001"), hex("40 0002")]);
            let objects: Vec<_> = output.pages.iter().map(|page| page.objects().len()).collect();
            assert_eq!((objects, output.ids()), (vec![1, 0], vec!["082100".into()]));
        }
    }
}

#[test]
fn broken_framing_is_reported_at_once_and_ends_the_dialogue() {
    for (input, message) in [
        ("16 03 01", "the first bytes are neither"),
        ("00000007", "has the length 7;"),
        ("00000008 00000063 01000001", "has the length 16777217;"),
        ("0000000C 0000000E", "has the length 12;"),
        ("00000015 0000000E 00000001 00000006", "of 21 bytes says that it holds 6"),
    ] {
        let mut receiver = tcp_receiver();
        receiver.feed(&hex(input));
        let Some(Event::Broken(error)) = receiver.next_event() else { panic!("{input}") };
        assert!(error.to_string().contains(message), "{error}");
        receiver.feed(&hex(OPEN));
        assert!(receiver.next_event().is_none());
    }
}

#[test]
fn the_host_asks_with_its_last_command_alone() {
    let mut host = asking_host();
    assert_eq!(host.send(&nop()), Err(TransportError::OutOfTurn));
    host.feed(&reply_record("000C D6FF 40 0001 00 0007 0002"));
    let counters = host.next_reply().unwrap().unwrap().counters();
    assert_eq!((counters.received, counters.stacked.copies), (7, 2));

    assert_eq!(host.send(&hex("0005 D603 00 0009 D6")), Err(TransportError::NotCommands(5)));
    host.send(&[flagged(ARQ, begin_page(9)), correlated(0x77, end_page())].concat()).unwrap();
    let expected = [record(&begin_page(9)), record(&hex("0007 D6BF C0 0002"))];
    assert_eq!(host.take_output(), expected.concat());
}

#[test]
fn the_host_joins_parts_and_passes_over_replies_to_other_requests() {
    let mut host = asking_host();
    host.feed(&reply_record("000E D6FF 40 0999 01 0000 0000 EEEE  0006 D6FF 00 FF"));
    host.feed(&reply_record("000E D6FF 60 0001 01 0000 0000 AABB"));
    assert_eq!(host.next_reply(), Ok(None));
    assert_eq!(host.take_output(), record(&hex("0007 D603 E0 0001")));
    host.feed(&[reply_record("000D D6FF 40"), reply_record("0001 01 0000 0000 CC")].concat());
    let reply = host.next_reply().unwrap().unwrap();
    assert_eq!((reply.acknowledge_type(), reply.data()), (0x41, &hex("AABBCC")[..]));
}

#[test]
fn the_host_collects_every_nack_and_can_go_on() {
    let (mut host, mut receiver) = (Host::new(), tcp_receiver());
    let faulty = page(&[faulty_symbol(), include_overlay(1, 0, 0, 0)]);
    let reply = exchange(&mut host, &mut receiver, &[faulty, page(&[])]);
    let ids: Vec<_> = reply.nacks().iter().map(|sense| sense.id().to_string()).collect();
    assert_eq!((ids, reply.counters().received), (vec!["082100".into(), "029201".into()], 1));
    let reply = exchange(&mut host, &mut receiver, &[page(&[]), command(0x03, &[0; 32_762])]);
    assert_eq!((reply.nacks(), reply.counters().received), (&[][..], 2));
}

#[test]
fn the_host_refuses_what_is_no_reply_and_a_reply_without_end() {
    for ipds in ["0005 D603 00", "0007 D6FF 00 40 00", "000C D6FF 00 80 0000 0000 0100"] {
        let mut host = asking_host();
        host.feed(&reply_record(ipds));
        assert_eq!(host.next_reply(), Err(TransportError::NotAReply), "{ipds}");
    }
    for ipds in ["000A D6FF 20 01 0000 0000", "000D D6FF 00 80 0000 0000 010000"] {
        let mut host = asking_host();
        host.feed(&reply_record(ipds).repeat(5000));
        assert_eq!(host.next_reply(), Err(TransportError::EndlessReply));
    }
}

#[test]
fn the_replies_of_a_capture_are_found_and_joined() {
    let dialogue = [
        "0005 D6E4 80",
        "000C D6FF 20 01 0000 0000 AABB",
        "0005 D603 A0",
        "000B D6FF 00 01 0000 0000 CC",
        "EEEEEE",
        "000B D6FF 00 06 0000 0000 DD",
    ];
    let framed = [hex(OPEN), dialogue.iter().flat_map(|it| reply_record(it)).collect()].concat();
    for capture in [hex(&dialogue.concat()), framed] {
        let replies = Reply::all_in(&capture);
        let found: Vec<_> = replies.iter().map(|it| (it.acknowledge_type(), it.data())).collect();
        assert_eq!(found, [(0x41, &hex("AABBCC")[..]), (0x46, &[0xDD])]);
    }
}

#[test]
fn the_last_nacks_of_a_capture_are_found() {
    let nack = serve([&flagged(ARQ, end())[..]]).replies.remove(0);
    for capture in [nack.clone(), [nack, hex("000C D6FF 20 01 0000 0000 AABB")].concat()] {
        let [reply] = &Reply::all_in(&capture)[..] else { panic!("{capture:02X?}") };
        assert_eq!((reply.acknowledge_type(), reply.data()), (0xC0, &[][..]));
        assert_eq!(reply.nacks()[0].id().to_string(), "800200");
    }
}

#[test]
fn a_host_of_bare_commands_gets_the_nacks_that_it_has_not_asked_for_when_it_ends() {
    let mut receiver = tcp_receiver();
    receiver.feed(&page(&[faulty_symbol(), include_overlay(1, 0, 0, 0)]));
    receiver.finish();
    let mut output = Output::default();
    output.take_from(&mut receiver);
    assert_eq!((output.ids(), output.pages.len()), (vec!["082100".into(), "029201".into()], 1));
}

#[test]
fn a_bare_command_with_a_bad_length_gets_the_reply_that_it_asks_for() {
    let mut receiver = tcp_receiver();
    assert_eq!(run(&mut receiver, &[hex("9003 D603 80")]).ids(), ["020202"]);
    assert!(!receiver.is_waiting());
    assert_eq!(run(&mut receiver, &[page(&[])]).pages.len(), 1);
}

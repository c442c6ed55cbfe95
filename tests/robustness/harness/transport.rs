//! PPD/PPR, as a printer and as a host take it.

use bcoca_stream::ipds::{Event, Host, Receiver, Reply};

use super::{Outcome, Setting, invariants};

const DATA_HEADER_LENGTH: usize = 16;

/// A record that has only a request code.
pub(crate) fn control(code: u32) -> Vec<u8> {
    [8, code].map(u32::to_be_bytes).concat()
}

/// The whole records at the start of `stream`, and the bytes after them.
pub(crate) fn records(mut stream: &[u8]) -> (Vec<&[u8]>, &[u8]) {
    let mut records = Vec::new();
    while let Some(length @ 8..) = stream.first_chunk().map(|&it| u32::from_be_bytes(it) as usize)
        && let Some(record) = stream.split_off(..length)
    {
        records.push(record);
    }
    (records, stream)
}

/// The IPDS of a data record.
pub(crate) fn ipds(record: &[u8]) -> Option<&[u8]> {
    record.get(DATA_HEADER_LENGTH..).filter(|_| record[4..8] == [0, 0, 0, 0x0E])
}

pub(super) fn run(setting: Setting, stream: &[u8], show: &mut impl FnMut(Outcome<'_>)) {
    let (whole, cut) = (stream.len().max(1), usize::from(setting.0) + 1);
    let served = serve(setting, stream, whole, show);
    assert_eq!(
        serve(setting, stream, cut, &mut |_| ()),
        served,
        "the cuts have changed the events"
    );
    assert_eq!(ask(stream, cut), ask(stream, whole), "the cuts have changed the replies");
    Reply::all_in(stream);
}

/// The replies to the host, and the numbers of the pages that are printed.
fn serve(
    setting: Setting,
    stream: &[u8],
    cut: usize,
    show: &mut impl FnMut(Outcome<'_>),
) -> (Vec<u8>, Vec<u64>) {
    let mut receiver = Receiver::with_medium(setting.device(), 8.5, 11.0).over_tcp();
    let (mut replies, mut printed) = (Vec::new(), Vec::new());
    for chunk in stream.chunks(cut).map(Some).chain([None]) {
        match chunk {
            Some(bytes) => receiver.feed(bytes),
            None => receiver.finish(),
        }
        while let Some(event) = receiver.next_event() {
            match event {
                Event::Page(page) => {
                    invariants::check_page(page, setting, stream.len());
                    show(Outcome::Page(page));
                    printed.push(page.number());
                }
                Event::Ack(bytes) | Event::Nack(bytes) => replies.extend_from_slice(bytes),
                _ => {}
            }
        }
    }
    assert!(printed.is_sorted_by(|earlier, later| earlier < later), "{printed:?}");
    assert_eq!(usize::from(receiver.counters().stacked.pages), printed.len());
    (replies, printed)
}

/// What a host that keeps asking makes of the stream, up to its first error.
fn ask(stream: &[u8], cut: usize) -> Vec<Reply> {
    let (mut host, mut replies) = (Host::new(), Vec::new());
    host.send(&[]).expect("nothing is awaited");
    for chunk in stream.chunks(cut) {
        host.feed(chunk);
        while let Ok(Some(reply)) = host.next_reply() {
            replies.push(reply);
            host.send(&[]).expect("the reply was taken");
        }
    }
    replies
}

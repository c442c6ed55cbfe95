//! Any bytes, cut anywhere.

use bcoca_stream::ipds::{Event, Receiver};
use bcoca_stream::{Page, Reader};

use crate::host::*;
use crate::printer::{bounds, exact, read};

fn events<'a>(chunks: impl IntoIterator<Item = &'a [u8]>) -> Vec<String> {
    let (mut receiver, mut events) = (Receiver::new(exact()), Vec::new());
    for chunk in chunks {
        receiver.feed(chunk);
        while let Some(event) = receiver.next_event() {
            events.push(match event {
                Event::Page(page) | Event::Discarded(page) => {
                    format!("{:?} {:?}", bounds(page), page.faults())
                }
                other => format!("{other:?}"),
            });
        }
    }
    events
}

fn mutated(random: &mut fastrand::Rng, input: &[u8]) -> Bytes {
    let mut bytes = input.to_vec();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..bytes.len());
        match random.u8(..5) {
            0 => drop(bytes.drain(at..bytes.len().min(at + random.usize(1..20)))),
            1 => bytes.insert(at, random.u8(..)),
            2 => bytes[at] ^= 1 << random.u8(..8),
            3 => bytes[at] = random.choice([0x00, 0xFF, 0x80, 0xD6]).unwrap(),
            _ => bytes[at] = random.u8(..),
        }
    }
    bytes
}

#[test]
fn cuts_do_not_change_the_events() {
    let job =
        [varied_job(), hex("0001 FFFF"), page(&[end(), sound_object()]), varied_job()].concat();
    let whole = events([&job[..]]);
    assert!(
        whole.iter().any(|event| event.starts_with("Nack"))
            && whole.iter().any(|event| event.starts_with("Included"))
    );
    for cut in 0..job.len() {
        assert_eq!(events([&job[..cut], &job[cut..]]), whole, "{cut}");
    }
    assert_eq!(events(job.chunks(1)), whole);
}

#[test]
fn a_truncated_capture_keeps_what_came_before() {
    for job in [varied_job(), varied_job().chunks(100).flat_map(record).collect()] {
        let symbols = |input: &[u8]| read(input).0.iter().flat_map(bounds).collect::<Vec<_>>();
        let (whole, mut count) = (symbols(&job), 0);
        for length in 16..=job.len() {
            let kept = symbols(&job[..length]);
            assert!(whole.starts_with(&kept) && kept.len() >= count, "{length}");
            count = kept.len();
        }
    }
}

#[test]
fn mutations_neither_panic_nor_depend_on_cuts() {
    let mut random = fastrand::Rng::with_seed(0xD680);
    let (raw, framed): (_, Bytes) =
        (varied_job(), varied_job().chunks(100).flat_map(record).collect());
    let (mut page, mut pages) = (Page::new(), 0);
    for _ in 0..1500 {
        let input = mutated(&mut random, &raw);
        assert_eq!(events(input.chunks(random.usize(1..50))), events([&input[..]]));
        for input in [input, mutated(&mut random, &framed)] {
            let Ok(mut reader) = Reader::new(&input[..], &exact()) else { continue };
            while reader.read_page(&mut page).unwrap() {
                pages += 1;
                assert!(page.faults().iter().all(|fault| fault.offset() <= input.len() as u64));
            }
        }
    }
    assert!(pages > 7000, "only {pages} of 9000 pages were found");
}

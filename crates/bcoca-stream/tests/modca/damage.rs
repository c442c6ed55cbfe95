//! Damaged inputs, and inputs that are not AFP.

use bcoca_stream::Reader;

use crate::framing::framings;
use crate::syntax::*;
use crate::{Job, exact, read};

const DATA: [&str; 4] = ["ONE", "TWO", "THREE", "FOUR"];

fn three_pages() -> Bytes {
    document(
        &[&DATA[..1], &DATA[1..3], &DATA[3..]].map(|data| page(&[at(0, 0).holding(data).bytes()])),
    )
}

fn find(stream: &[u8], text: &str) -> usize {
    stream.windows(text.len()).position(|it| it == ebcdic(text)).unwrap()
}

fn replace(bytes: &[u8], from: &[u8], to: &[u8]) -> Bytes {
    let (mut rest, mut result) = (bytes, Vec::new());
    while !rest.is_empty() {
        let (taken, put) = if rest.starts_with(from) { (from.len(), to) } else { (1, &rest[..1]) };
        result.extend_from_slice(put);
        rest = &rest[taken..];
    }
    result
}

#[test]
fn what_is_not_a_print_stream_is_named() {
    let causes: [(&[u8], &str); 11] = [
        (b"", "empty"),
        (b"\n<!DOCTYPE html><html>", "HTML"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x1F\x8B\x08\0\0\0", "gzip"),
        (b"1STATEMENT OF ACCOUNT\r\n", "text or line data"),
        (b"\x5A\0\x10\xD3", "ends within its first"),
        (b"\x01\x02\x03\x04\x05\x06\x07\x08\x09", "neither"),
        // A BDT, by Python's codecs: from cp037 and cp500 to Latin-1, and from that to UTF-8 and cp500.
        (b"!\0\x10Lyy\0\0\0DOC     ", "text-mode transfer has converted from EBCDIC"),
        (b"]\0\x10Lyy\0\0\0DOC     ", "text-mode transfer has converted from EBCDIC"),
        (b"Z\0\x10\xC3\x93\xC2\xA8\xC2\xA8\0\0\0", "text-mode transfer has converted to Unicode"),
        (b"\xE9\0\x10\xEE\xBD\xBD\0\0\0", "text-mode transfer has converted to EBCDIC"),
    ];
    for (input, cause) in causes {
        let message = Reader::new(input, &exact()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn changed_line_ends_are_named_and_make_no_wrong_symbol() {
    // The second of these ends in bytes that pass for filler once they are pushed out.
    for data in ["C1 0A C2", "C1 0A 40", "C1 0D0A C2"] {
        let object = Object { bsas: vec![[bsa(""), hex(data)].concat()], ..at(0, 0) };
        let bsd = hex(&CODE_39.replace("0A", "0B"));
        let sound = Object { bsd: bsd.clone(), ..at(0, 0) };
        let stream = document(&[page(&[Object { bsd, ..object }.bytes(), sound.bytes()])]);
        let (from, to): (&[u8], &[u8]) =
            if data.contains("0D") { (b"\r\n", b"\n") } else { (b"\n", b"\r\n") };
        let job = read(&replace(&stream, from, to));
        job.assert_faults(&["text-mode transfer"]);
        assert_eq!(job.faults[0].offset(), offset_of(0xEEEB, &stream) as u64);
        assert_eq!((job.data(), job.exceptions()), (vec!["ABC".into()], vec![]));
    }
}

#[test]
fn a_byte_lost_or_gained_in_a_symbol_loses_only_the_rest_of_its_object() {
    for (name, stream) in framings(&three_pages()) {
        // Filler after a record takes the place of a lost byte, and nothing can show that.
        if name.starts_with("fixed") {
            continue;
        }
        println!("{name}");
        let at = find(&stream, "THREE") + 1;
        for middle in [&[][..], &[0xC1, 0xC1]] {
            let job = read(&[&stream[..at], middle, &stream[at + 1..]].concat());
            assert_eq!(job.data(), ["ONE", "TWO", "FOUR"], "{name}");
            job.assert_faults(&["Bar Code Data (BDA) is damaged"]);
        }
    }
}

#[test]
fn garbage_between_pages_is_reported_with_its_offset_and_loses_nothing() {
    let one = page(&[at(0, 0).bytes()]);
    let job =
        read(&[b"@PJL JOB\r\n".to_vec(), one.clone(), vec![0xFF; 300_000], one.clone()].concat());
    assert_eq!(job.data(), ["ABC", "ABC"]);
    let resumes = format!("resumes at byte {}; if a page began", 10 + one.len() + 300_000);
    job.assert_faults(&["reading resumes at byte 10", &resumes]);
    assert_eq!(job.faults[1].offset(), 10 + one.len() as u64);
}

#[test]
fn symbols_never_join_an_earlier_object_or_page_across_damage() {
    let mut stream = three_pages();
    let (start, end) = (find(&stream, "TWO") + 3 + 9, find(&stream, "FOUR") - 14);
    stream[start..end].fill(0xFF);
    let job = read(&stream);
    assert_eq!(job.data(), ["ONE", "TWO"]);
    job.assert_faults(&["is damaged", "stands outside any bar code object"]);

    let mut stream = three_pages();
    let end_of_page = offset_of(0xA9AF, &stream);
    stream[end_of_page..end_of_page + 18].fill(0xFF);
    assert_eq!(read(&stream).origins().iter().map(Vec::len).collect::<Vec<_>>(), [1, 2, 1]);
}

#[test]
fn a_segmented_field_without_its_end_is_not_used() {
    let whole = field(0xEEEB, &bsa("ABC"));
    let stream = replace(&page(&[at(0, 0).bytes()]), &whole, &flagged(0xEEEB, 0x20, &bsa("AB")));
    let job = read(&stream);
    assert!(job.data().is_empty());
    job.assert_faults(&["its last segment is missing"]);
}

#[test]
fn each_short_or_missing_field_is_named() {
    let object = pair(
        0xEB,
        &[],
        &[field(0xAC6B, &[0; 8]), field(0xA6EB, &[0; 18]), field(0xEEEB, &bsa("A"))],
    );
    let job = read(&[pair(0xAF, &[], &[object]), page(&[at(0, 0).bytes()])].concat());
    job.assert_faults(&[
        "has no active environment group with a Page Descriptor (PGD)",
        "(OBP) has 8 bytes of data, but needs 24",
        "(BDD) has 18 bytes of data, but needs 23",
        "has no Object Area Descriptor (OBD)",
    ]);
    assert_eq!(job.faults.iter().map(|fault| fault.offset()).collect::<Vec<_>>(), [0, 18, 35, 9]);
    assert_eq!(job.origins(), [vec![], vec![(288, 360)]]);
}

#[test]
fn a_page_descriptor_of_zeros_is_a_fault() {
    let job = read(&pair(0xAF, &[], &[environment(0, (0, 0), &[]), at(0, 0).bytes()]));
    job.assert_faults(&["(PGD) has 0 units per unit base X'00'"]);
    assert_eq!(job.origins(), [[]]);
}

#[test]
fn truncation_at_any_byte_is_reported_and_keeps_the_whole_symbols_before_it() {
    for (name, stream) in framings(&three_pages()).iter().filter(|it| !it.0.starts_with("fixed")) {
        let ends = DATA.map(|data| find(stream, data) + data.len());
        // The last two bytes may be a line end.
        for length in 40..stream.len() - 2 {
            let job = read(&stream[..length]);
            let whole = ends.iter().filter(|&&end| end <= length).count();
            assert_eq!(job.data(), DATA[..whole], "{name} cut at {length}");
            assert!(job.faults.iter().all(|fault| fault.offset() <= length as u64));
            assert!(!job.faults.is_empty(), "{name} cut at {length}");
        }
    }
}

/// Uses every kind of resource and include.
fn busy_file() -> Bytes {
    let resources = [
        resource("F", crate::form_map::duplex_form_map()),
        resource("O1", overlay(&[at(0, 0).bytes(), ips("S", (9, 9))])),
        resource("S", segment(&[at(0, 0).bytes()])),
        resource(
            "B",
            crate::resources::qr_with_image(&[crate::resources::mapping(0xCE, "LOGO", 1)]),
        ),
        resource("LOGO", pair(0x92, &token("LOGO"), &[field(0xEE92, b"image")])),
        resource("SAVED", document(&[page(&[at(0, 0).bytes()])])),
    ];
    let includes = [ipo("O1", (9, 9), 90), Iob::default().bytes(), crate::resources::ipg(0)];
    let fonts = [crate::placement::coded_font(1, 240)];
    print_file(
        &resources,
        &[field(0xABCC, &token("M")), page_with(&fonts, &includes), page(&[at(0, 0).bytes()])],
    )
}

#[test]
fn mutations_never_panic() {
    let mut rng = fastrand::Rng::with_seed(5);
    let inputs = framings(&busy_file());
    let mut opened = 0;
    for _ in 0..6000 {
        let mut bytes = rng.choice(&inputs).unwrap().1.clone();
        for _ in 0..rng.usize(1..12) {
            let (at, other) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
            match rng.u8(..8) {
                0 => drop(bytes.drain(at..(at + rng.usize(..40)).min(bytes.len() - 1).max(at))),
                1 => drop(
                    bytes
                        .splice(at..at, bytes[other..].iter().take(90).copied().collect::<Bytes>()),
                ),
                2 | 3 => bytes[at] = rng.choice([0x00, 0x01, 0x08, 0x20, 0x80, 0xFF]).unwrap(),
                _ => bytes[at] = rng.u8(..),
            }
        }
        if let Ok(reader) = Reader::new(&bytes[..], &exact()) {
            let job = Job::new(reader, &exact());
            assert!(job.faults.iter().all(|fault| fault.offset() <= bytes.len() as u64));
            opened += 1;
        }
    }
    assert!(opened > 5900);
}

#[test]
fn fields_of_any_length_never_panic() {
    let stream = busy_file();
    let fields = split(&stream);
    for (index, victim) in fields.iter().enumerate() {
        for length in 8..victim.len() {
            let short = field(u16::from_be_bytes([victim[3], victim[4]]), &victim[8..length]);
            let rest =
                |fields: &[&[u8]]| fields.iter().flat_map(|it| [&[0x5A], *it].concat()).collect();
            let job = read(&[rest(&fields[..index]), short, rest(&fields[index + 1..])].concat());
            assert!(job.pages.len() >= 2);
        }
    }
}

//! Every way of wrapping the same fields gives the same result.

use std::io::{self, Read};

use bcoca_stream::{Page, Reader};

use crate::syntax::*;
use crate::{Job, exact, read};

/// Its text fields have lengths and data that look like X'5A', X'D3', line ends and filler.
fn sample() -> Bytes {
    let text = |length: usize| {
        field(0xEE9B, &hex("5A 00 08 D3 A9 AF 0D 0A 00 40").repeat(3300)[..length - 8])
    };
    let texts = [0x00D3, 0x0A0D, 0x0D0A, 0x2540, 0x4040, 0x5A00, 0x7FFF].map(text).concat();
    let first = page(&[at(1440, 2880).holding(&["A1", "B2"]).bytes(), texts.repeat(3)]);
    document(&[first, page(&[]), page(&[at(0, 0).holding(&["C3"]).bytes()])])
}

#[track_caller]
fn assert_is_sample(job: Job) {
    let job = job.clean();
    assert_eq!(job.data(), ["A1", "B2", "C3"]);
    // (1440, 2880) + (288, 360).
    assert_eq!(job.origins(), [vec![(1728, 3240); 2], vec![], vec![(288, 360)]]);
}

fn length(value: usize) -> Bytes {
    u16::try_from(value).unwrap().to_be_bytes().to_vec()
}

fn descriptor_word(contents: &[u8]) -> Bytes {
    [&length(contents.len() + 4), &[0, 0][..], contents].concat()
}

/// The stream in each framing, with and without X'5A'.
pub(crate) fn framings(stream: &[u8]) -> Vec<(String, Bytes)> {
    let mut all = Vec::new();
    for control in [&[0x5A][..], &[]] {
        let records: Vec<_> =
            split(stream).into_iter().map(|field| [control, field].concat()).collect();
        let each = |wrap: &dyn Fn(&[u8]) -> Bytes| records.iter().flat_map(|it| wrap(it)).collect();
        let mut add =
            |name: &str, bytes: Bytes| all.push((format!("{name} after {control:X?}"), bytes));
        for gap in ["", "0A", "0D0A", "25", "15", "0D25"] {
            add(&format!("gap {gap}"), each(&|record| [record, &hex(gap)].concat()));
        }
        add("length", each(&|record| [&length(record.len()), record].concat()));
        add("inclusive length", each(&|record| [&length(record.len() + 2), record].concat()));
        add("RDW", each(&descriptor_word));
        let described: Vec<_> = records.iter().map(|record| descriptor_word(record)).collect();
        add(
            "BDW",
            described.chunks(2).flat_map(|block| descriptor_word(&block.concat())).collect(),
        );
        for filler in [0x00, 0x20, 0x40] {
            let fill =
                |record: &[u8]| vec![filler; record.len().next_multiple_of(80) - record.len()];
            add(&format!("fixed {filler:X}"), each(&|record| [record, &fill(record)].concat()));
        }
    }
    all
}

#[test]
fn each_framing_gives_one_result() {
    for (name, bytes) in framings(&sample()) {
        println!("{name}");
        for trailer in [vec![], vec![0x1A], vec![0; 300]] {
            assert_is_sample(read(&[bytes.clone(), trailer].concat()));
        }
    }
}

#[test]
fn offsets_count_every_byte_of_the_input() {
    let bad_type = CODE_39.replace("01 01 FF", "04 01 FF");
    let stream = document(&[page(&[Object { bsd: hex(&bad_type), ..at(0, 0) }.bytes()])]);
    for (name, bytes) in framings(&stream) {
        let job = read(&bytes);
        let object = &bytes[job.first().offset() as usize..];
        assert!(
            object.strip_prefix(&[0x5A]).unwrap_or(object).starts_with(&hex("0008 D3A8EB")),
            "{name}"
        );
        let parameter = job.first().reports().next().unwrap().offset as usize;
        assert_eq!(bytes[parameter..parameter + 3], [0x04, 0x01, 0xFF], "{name}");
    }
}

/// Rebuilds each small field from its ID and data.
fn rewritten(rewrite: impl Fn(u16, &[u8]) -> Bytes) -> Bytes {
    let rebuild = |it: &[u8]| match u16::from_be_bytes([it[3], it[4]]) {
        id @ 0xEE9B => field(id, &it[8..]),
        id => rewrite(id, &it[8..]),
    };
    split(&sample()).into_iter().flat_map(rebuild).collect()
}

#[test]
fn extensions_and_padding_are_stripped() {
    for padding in
        [hex("01"), hex("00 02"), hex("00 03 00"), [vec![0; 297], hex("012C 00")].concat()]
    {
        assert_is_sample(read(&rewritten(|id, data| {
            flagged(id, 0x08, &[data, &padding].concat())
        })));
        let both =
            |id, data: &[u8]| flagged(id, 0x88, &[&[3, 0x5A, 0xD3], data, &padding].concat());
        assert_is_sample(read(&rewritten(both)));
    }
}

#[test]
fn segments_are_joined_wherever_they_are_cut() {
    for size in [1, 2, 7] {
        assert_is_sample(read(&rewritten(|id, data| {
            let padded = |piece: &[u8]| flagged(id, 0xA8, &[&[1], piece, &[0, 2]].concat());
            [data.chunks(size).flat_map(padded).collect(), field(id, &[])].concat()
        })));
    }
}

#[test]
fn no_operation_and_unknown_fields_may_stand_anywhere() {
    let extras = [field(0xEEEE, b"a note\r\n"), field(0xA0F7, &[1, 2, 3])].concat();
    assert_is_sample(read(&rewritten(|id, data| [extras.clone(), field(id, data)].concat())));
}

#[test]
fn pages_are_numbered_across_documents_and_need_none() {
    let one = page(&[at(0, 0).bytes()]);
    let grouped = pair(0xAD, &token("GROUP"), std::slice::from_ref(&one));
    let job = read(&[one.clone(), document(&[grouped]), hex("0D0A 1A"), document(&[one])].concat());
    assert_eq!(job.clean().origins(), [[(288, 360)]; 3]);
}

/// Gives a few bytes at a time, is interrupted in between, and may fail at the end.
struct Trickle<'a> {
    bytes: &'a [u8],
    calls: usize,
    fails: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.calls += 1;
        match self.calls % 23 {
            0 => Err(io::ErrorKind::Interrupted.into()),
            _ if self.bytes.is_empty() && self.fails => Err(io::Error::other("unplugged")),
            count => (&mut self.bytes).take(count as u64).read(buffer),
        }
    }
}

#[test]
fn the_input_may_come_in_any_pieces() {
    for (_, bytes) in framings(&sample()).iter().step_by(3) {
        let reader = Reader::new(Trickle { bytes, calls: 0, fails: false }, &exact()).unwrap();
        assert_is_sample(Job::new(reader, &exact()));
    }
}

#[test]
fn an_io_error_comes_after_the_pages_before_it() {
    let bytes = sample();
    let mut reader =
        Reader::new(Trickle { bytes: &bytes, calls: 0, fails: true }, &exact()).unwrap();
    let mut page = Page::new();
    assert!((0..3).all(|_| reader.read_page(&mut page).unwrap()));
    assert_eq!(reader.read_page(&mut page).unwrap_err().to_string(), "unplugged");
}

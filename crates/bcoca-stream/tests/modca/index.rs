//! After a rewrite, a document index is true of the output.

use std::io::Cursor;

use bcoca_core::Device;
use bcoca_stream::modca::flatten::{Error, Options, flatten};

use crate::framing::framings;
use crate::rewrite::{stamp, unstamp};
use crate::syntax::*;

fn flat(input: &[u8]) -> Result<Bytes, Error> {
    let (options, mut output) = (Options::new(Device::default()), Vec::new());
    flatten(Cursor::new(input), &mut output, &options, |notice| panic!("{notice:?}"))?;
    Ok(output)
}

fn triplet(id: u8, value: usize) -> Bytes {
    [&[6, id][..], &(value as u32).to_be_bytes()].concat()
}

/// An element for each page group and page of a document, last first. It counts `wrapper` bytes
/// before each field, and `separator` bytes between one and the next.
fn index_of(document: &[u8], wrapper: usize, separator: usize) -> Bytes {
    index_leaving_out(separator, document, wrapper, separator)
}

/// The same, with extents that are `last` bytes short of the next field.
fn index_leaving_out(last: usize, document: &[u8], wrapper: usize, separator: usize) -> Bytes {
    let fields = split(document);
    let bytes = |fields: &[&[u8]]| fields.iter().map(|it| wrapper + it.len() + separator).sum();
    let element = |first: usize| {
        let end = [0xA9, fields[first][4]];
        let count = 1 + fields[first..].iter().position(|it| it[3..5] == end).unwrap();
        let extent: usize = bytes(&fields[first..first + count]);
        let triplets = [
            fqn(0xCA, &token("ELEMENT")),
            triplet(0x2D, bytes(&fields[..first])),
            [&[10, 0x57][..], &((extent - last) as u32).to_be_bytes(), &[0; 4]].concat(),
            triplet(0x58, first),
            triplet(0x59, count),
            hex("08 5E AF 00 00000001"),
        ];
        field(0xB2A7, &triplets.concat())
    };
    let is_indexed = |&at: &usize| matches!(fields[at][3..5], [0xA8, 0xAF | 0xAD]);
    let outside = field(0xB2A7, &[triplet(0x2D, 0xFFFF_FFFF), triplet(0x57, 77)].concat());
    let elements = (0..fields.len()).rev().filter(is_indexed).map(element);
    pair(0xA7, &[], &elements.chain([outside]).collect::<Vec<_>>())
}

fn indexed(document: &[u8]) -> Bytes {
    [&index_of(document, 1, 0), document].concat()
}

fn sample() -> Bytes {
    let with = |data| page(&[at(1440, 720).holding(&[data]).bytes()]);
    document(&[pair(0xAD, &token("G1"), &[with("A"), page(&[]), with("BB")]), with("CCC")])
}

#[test]
fn the_values_of_two_pages_are_those_worked_out_by_hand() {
    let job = |[second, extent, second_field, fields]: [usize; 4], object: &[Bytes]| {
        let element = |offset, field_offset| {
            let values = [(0x2D, offset), (0x57, extent), (0x58, field_offset), (0x59, fields)];
            field(0xB2A7, &values.map(|(id, value)| triplet(id, value)).concat())
        };
        let index = pair(0xA7, &[], &[element(19, 1), element(second, second_field)]);
        [index, document(&[page(object), page(object)])].concat()
    };
    // With their X'5A's, the BDT has 19 bytes, and an empty page 4 * 9 + 24 = 60 in 5 fields. The
    // object has 4 * 9 + 29 + 33 + 32 + 17 = 147 bytes in 8 fields.
    let before = job(
        [19 + 207, 207, 1 + 13, 13],
        &[Object { bsd: hex(&CODE_39.replace("003C", "003D")), ..at(0, 0) }.bytes()],
    );
    assert_eq!(unstamp(&before), job([19 + 60, 60, 1 + 5, 5], &[]));
}

#[test]
fn an_index_keeps_its_way_of_counting_bytes() {
    let (before, after) = (sample(), flat(&sample()).unwrap());
    // The framing, and the bytes that the index counts around each field.
    for (framing, wrapper, separator) in [
        ("gap  after [5A]", 1, 0),
        ("gap  after [5A]", 0, 0),
        ("gap  after []", 0, 0),
        ("gap 0D0A after [5A]", 1, 2),
        ("gap 0D0A after [5A]", 1, 0),
        ("RDW after [5A]", 1, 0),
        ("RDW after [5A]", 0, 0),
        ("length after []", 0, 0),
    ] {
        let [before, after] = [&before, &after].map(|document| {
            let job = [&index_of(document, wrapper, separator)[..], document].concat();
            framings(&job).into_iter().find(|(name, _)| name == framing).unwrap().1
        });
        assert!(flat(&before).unwrap() == after, "{framing}, {wrapper}, {separator}");
    }
}

#[test]
fn extents_of_whole_records_stay_so() {
    let (before, after) = (sample(), flat(&sample()).unwrap());
    for (framing, wrapper, separator) in
        [("gap 0D0A after [5A]", 1, 2), ("RDW after [5A]", 1, 4), ("length after []", 0, 2)]
    {
        let [before, after] = [&before, &after].map(|document| {
            let job = [&index_leaving_out(0, document, wrapper, separator)[..], document].concat();
            framings(&job).into_iter().find(|(name, _)| name == framing).unwrap().1
        });
        assert!(flat(&before).unwrap() == after, "{framing}");
    }
}

#[test]
fn adding_and_then_removing_gives_an_indexed_input_back_in_every_framing() {
    let stamped = stamp(&sample(), |page| page % 3).unwrap();
    assert_eq!(stamp(&indexed(&sample()), |page| page % 3).unwrap(), indexed(&stamped));
    for (name, input) in framings(&[index_of(&sample(), 0, 0), sample()].concat()) {
        assert!(unstamp(&stamp(&input, |page| page % 3).unwrap()) == input, "{name}");
    }
}

#[test]
fn each_index_belongs_to_the_next_document_that_is_no_resource() {
    let saved = pair(0xC6, &[], &[resource("SAVED", document(&[page(&[])]))]);
    let other = document(&[page(&[at(0, 0).bytes()]), page(&[])]);
    let job = |first: &[u8], second: &[u8]| {
        [&index_of(first, 1, 0)[..], &saved, first, second, &indexed(second)].concat()
    };
    let expected = job(&flat(&sample()).unwrap(), &flat(&other).unwrap());
    assert_eq!(flat(&job(&sample(), &other)).unwrap(), expected);
}

/// As the retired IS/2 interchange set has it.
#[test]
fn an_index_within_its_document_counts_itself() {
    let within = |job: &[u8]| {
        let (begin, pages) = job.split_at(offset_of(0xA8AD, job));
        let draft = [begin, &index_of(job, 1, 0), pages].concat();
        [begin, &index_of(&draft, 1, 0), pages].concat()
    };
    assert_eq!(flat(&within(&sample())).unwrap(), within(&flat(&sample()).unwrap()));
}

#[test]
fn an_index_that_cannot_be_kept_true_is_refused_unless_nothing_changes() {
    let index = |element: Bytes| pair(0xA7, &[], &[element]);
    let mut unended = sample();
    let end = offset_of(0xA9AD, &unended);
    unended[end + 4..end + 6].copy_from_slice(&[0xEE, 0xEE]);
    for (job, cause) in [
        ([index(field(0xB2A7, &triplet(0x2D, 20))), sample()], "points to no page"),
        ([index(field(0xB2A7, &triplet(0x58, 1))), sample()], "lacks its Object Byte Offset"),
        ([index(flagged(0xB2A7, 0x08, &hex("062D 00000013 01"))), sample()], "padded"),
        ([index(field(0xB2A7, &triplet(0x2D, 19))), unended], "no End field"),
        ([sample(), index_of(&sample(), 1, 0)], "points to no page"),
    ] {
        let job = job.concat();
        let error = flat(&job).unwrap_err();
        assert!(
            matches!(error, Error::Index { .. }) && error.to_string().contains(cause),
            "{error}"
        );
        assert_eq!(stamp(&job, |_| 0).unwrap(), job);
    }
}

//! What the reader gives besides symbols: raw bytes, kinds of fault, the trailer, and word of
//! inputs that have no pages.

use bcoca_core::{Device, Subset};
use bcoca_stream::{FaultKind, Reader};

use crate::syntax::*;
use crate::{exact, read, read_on};

fn page_definition() -> Bytes {
    let data_map = pair(0xCA, &token("D"), &[environment(240, (2040, 2640), &[])]);
    pair(0xCB, &token("P1"), &[data_map.clone(), data_map])
}

#[test]
fn an_object_gives_its_bytes() {
    let color = hex("0F4E 00 01 00000000 08080800 FF0000");
    let object =
        Object { bsd: [hex(CODE_39), color.clone()].concat(), ..at(0, 0).holding(&["A", "BC"]) };
    let job = read(&document(&[page(&[object.bytes()])])).clean();
    assert_eq!((job.first().bsd(), job.first().triplets()), (&hex(CODE_39)[..], &color[..]));
    assert_eq!(job.first().bsas().collect::<Vec<_>>(), [bsa("A"), bsa("BC")]);
}

#[test]
fn a_fault_has_a_kind() {
    let whole = document(&[page(&[at(0, 0).bytes()])]);
    let cycle =
        print_file(&[resource("S", segment(&[ips("S", (0, 0))]))], &[page(&[ips("S", (0, 0))])]);
    for (input, kind) in [
        (whole[..offset_of(0xEEEB, &whole) + 12].to_vec(), FaultKind::Damage),
        (document(&[pair(0xAF, &[], &[])]), FaultKind::Syntax),
        (document(&[page(&[ipo("O1", (0, 0), 0)])]), FaultKind::Resource),
        (document(&[page(&[Object { degrees: 30, ..at(0, 0) }.bytes()])]), FaultKind::Unsupported),
        (cycle, FaultKind::Limit),
    ] {
        assert_eq!(read_on(&input, &Device::new(Subset::Bcd1)).faults[0].kind(), kind);
    }
}

#[test]
fn the_loop_gives_a_trailer_only_if_that_has_something_to_say() {
    let seen = |input: &[u8]| {
        let (mut reader, mut seen) = (Reader::new(input, &exact()).unwrap(), Vec::new());
        while let Some(page) = reader.next_page().unwrap() {
            seen.push((page.is_trailer(), page.faults().len()));
        }
        seen
    };
    let whole = document(&[page(&[])]);
    assert_eq!(seen(&whole), [(false, 0)]);
    assert_eq!(seen(&whole[..offset_of(0xA9A8, &whole)]), [(false, 0), (true, 1)]);
}

#[test]
fn a_page_definition_is_named_and_makes_no_pages() {
    let alone = [field(0xEEEE, b"comment"), page_definition()].concat();
    let error = Reader::new(&alone[..], &exact()).unwrap_err().to_string();
    assert!(error.contains("it is a page definition"), "{error}");

    let before = read(&[page_definition(), document(&[page(&[])])].concat());
    before.assert_faults(&["a page definition"]);
    let inline = read(&print_file(&[resource("P1", page_definition())], &[page(&[])])).clean();
    assert_eq!((before.pages.len(), inline.pages.len()), (1, 1));
}

#[test]
fn another_resource_that_prints_nothing_by_itself_is_named() {
    for (category, what) in
        [(0xCD, "form definition"), (0x89, "font"), (0x87, "code page"), (0xA7, "index")]
    {
        let job = read(&pair(category, &token("R"), &[])).clean();
        assert!(job.pages.is_empty());
        job.assert_notes(&[what]);
    }
}

#[test]
fn an_encrypted_object_is_named_and_its_data_is_not_drawn() {
    let plain = at(0, 0).bytes();
    let begin = field(0xA8EB, &[token("B"), hex("07E0 0000 000000")].concat());
    let encrypted = [&begin, &plain[field(0xA8EB, &[]).len()..]].concat();
    let job = read(&document(&[page(&[encrypted, at(0, 0).holding(&["NEXT"]).bytes()])]));
    job.assert_faults(&["encrypted"]);
    assert_eq!(job.data(), ["NEXT"]);
}

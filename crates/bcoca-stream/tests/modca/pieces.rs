//! The piece and the TLEs of each page. The encoded texts are what Python's codecs give, and for
//! mixed EBCDIC what ICU's uconv gives.

use bcoca_stream::Reader;

use crate::syntax::*;
use crate::{Job, exact, read};

fn named_group(contents: &[Bytes]) -> Bytes {
    pair(0xAD, &token("G"), contents)
}

fn value(bytes: &[u8]) -> Bytes {
    [&[4 + bytes.len() as u8, 0x36, 0, 0], bytes].concat()
}

fn tle(name: &str, text: &str) -> Bytes {
    field(0xA090, &[fqn(0x0B, &ebcdic(name)), value(&ebcdic(text))].concat())
}

fn ccsid(number: u16) -> Bytes {
    [&[6, 0x01, 0, 0][..], &number.to_be_bytes()].concat()
}

fn tles(job: &Job) -> Vec<String> {
    let of_page = |page: &bcoca_stream::Page| {
        page.tles().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
    };
    job.pages.iter().map(of_page).collect()
}

#[test]
fn a_piece_is_a_page_group_of_the_chosen_level_or_a_run_of_pages_outside_them() {
    let one = || page(&[]);
    let nested = named_group(&[named_group(&[one(), one()]), named_group(&[one()])]);
    let first = document(&[one(), one(), nested, named_group(&[]), named_group(&[one()])]);
    let input = [first, document(&[one(), one()])].concat();
    for (level, expected) in [
        (0, [1, 1, 1, 1, 1, 1, 2, 2]),
        (1, [1, 1, 2, 2, 2, 3, 4, 4]),
        (2, [1, 1, 2, 2, 3, 4, 5, 5]),
    ] {
        let reader = Reader::new(&input[..], &exact()).unwrap().with_piece_level(level);
        let job = Job::new(reader, &exact()).clean();
        assert_eq!(job.pages.iter().map(|page| page.piece()).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_tle_is_in_force_to_the_end_of_its_page_or_group_and_the_inner_one_counts() {
    let inner =
        named_group(&[tle("B", "3"), page(&[at(0, 0).bytes(), tle("C", "4  ")]), page(&[])]);
    let outer = named_group(&[tle("A", "1"), tle("B", "2"), inner, page(&[])]);
    let index = pair(0xA7, &token("I"), &[tle("X", "9")]);
    let job = read(&document(&[index, outer, page(&[])])).clean();
    assert_eq!(tles(&job), ["A=1 B=3 C=4", "A=1 B=3", "A=1 B=2", ""]);
    assert_eq!((job.pages[0].tle("C"), job.pages[1].tle("C")), (Some("4"), None));
}

#[test]
fn the_tles_of_a_group_that_lacks_its_end_stop_with_the_document() {
    let unended = [field(0xA8AD, &token("G")), tle("A", "1"), page(&[])].concat();
    assert_eq!(tles(&read(&[document(&[unended]), document(&[page(&[])])].concat())), ["A=1", ""]);
}

#[test]
fn a_tle_is_read_in_the_code_page_that_it_or_anything_around_it_declares() {
    for (number, name, bytes, expected) in [
        (37, "C1", "BA5ABB", "[!]"),
        (273, "C1", "D4D093938599", "Müller"),
        (875, "C1", "414243", "ΑΒΓ"),
        (1140, "C1", "9FF5", "€5"),
        (850, "41", "4D816C6C6572", "Müller"),
        (819, "41", "4DFC6C6C6572", "Müller"),
        (1252, "41", "8035", "€5"),
        (1208, "41", "C581C3B364C5BA", "Łódź"),
        (1200, "0041", "014100F30064017A", "Łódź"),
        (943, "41", "93FA967B", "日本"),
        (939, "C1", "F1 0E456245660F F2", "1日本2"),
        (935, "C1", "0E5BCF57C30F", "中文"),
        (937, "C1", "0E4C844CC50F", "中文"),
        (933, "C1", "0ED0658A820F", "한국"),
    ] {
        let triplets = [fqn(0x0B, &hex(name)), value(&hex(bytes))].concat();
        let (plain, own) =
            (field(0xA090, &triplets), field(0xA090, &[ccsid(number), triplets].concat()));
        let in_group = named_group(&[plain.clone(), page(&[])]);
        let declaring = |category, reserved: usize, contents: &[Bytes]| {
            pair(category, &[token("D"), vec![0; reserved], ccsid(number)].concat(), contents)
        };
        for input in [
            document(&[page(&[own])]),
            document(&[declaring(0xAF, 0, &[environment(240, (1, 1), &[]), plain.clone()])]),
            document(&[declaring(0xAD, 0, &[plain, page(&[])])]),
            declaring(0xA8, 2, std::slice::from_ref(&in_group)),
            declaring(0xA5, 0, &[document(&[in_group])]),
        ] {
            assert_eq!(read(&input).clean().pages[0].tle("A"), Some(expected), "{number}");
        }
    }
}

#[test]
fn each_string_of_a_tle_may_have_its_own_code_page() {
    let cpgid = hex("0601 02B9 0111");
    let triplets = [ccsid(1200), fqn(0x0B, &hex("0041")), cpgid, value(&hex("D0"))];
    assert_eq!(tles(&read(&document(&[page(&[field(0xA090, &triplets.concat())])]))), ["A=ü"]);
}

#[test]
fn without_a_declaration_the_name_tells_ebcdic_from_ascii() {
    let raw = |name: &[u8], bytes: &[u8]| field(0xA090, &[fqn(0x0B, name), value(bytes)].concat());
    // X'4B' is a period in code page 500.
    let job = read(&document(&[page(&[raw(b"\xC1", b"\x4B"), raw(b"B", "Kü".as_bytes())])]));
    assert_eq!(tles(&job), ["A=. B=Kü"]);
}

#[test]
fn an_unknown_code_page_is_noted_and_its_bytes_are_spelled_out() {
    let unknown =
        field(0xA090, &[fqn(0x0B, &ebcdic("A")), ccsid(9999), value(b"\x01\xC1")].concat());
    let job = read(&document(&[page(&[unknown.clone(), unknown])])).clean();
    assert_eq!(tles(&job), ["A=%01%C1"]);
    job.assert_notes(&["code page 9999"]);
}

#[test]
fn tles_past_the_limit_are_noted() {
    let many: Vec<_> = (0..=1000).map(|index| tle(&format!("N{index}"), "1")).collect();
    let job = read(&document(&[page(&many)])).clean();
    assert_eq!(job.pages[0].tles().count(), 1000);
    job.assert_notes(&["limit of 1000"]);
}

#[test]
fn a_tle_that_is_set_anew_before_each_page_never_reaches_the_limit() {
    let numbered = |index: usize| [tle("N", &index.to_string()), page(&[])].concat();
    let pages: Vec<_> = (1..=1100).map(numbered).collect();
    let job =
        read(&document(&[tle("N", "0"), named_group(&[tle("A", "1"), pages.concat()]), page(&[])]));
    assert_eq!(tles(&job)[1098..], ["N=1099 A=1", "N=1100 A=1", "N=0"]);
    job.assert_notes(&[]);
}

/// An Index Element, and a TLE after it that names a page (X'87') or a page group (X'0D').
fn indexed(kind: u8, target: &str, name: &str, bytes: &[u8]) -> Bytes {
    let triplets = [fqn(0x0B, &ebcdic(name)), value(bytes), fqn(kind, &ebcdic(target))];
    [field(0xB2A7, &[]), field(0xA090, &triplets.concat())].concat()
}

#[test]
fn the_tles_of_an_index_count_for_the_page_or_group_that_they_name() {
    let named_page = |name| pair(0xAF, &token(name), &[environment(240, (1, 1), &[])]);
    let group = |name, contents: &[Bytes]| pair(0xAD, &token(name), contents);
    let elements = [
        // X'D0' is "ü" in code page 273.
        indexed(0x0D, "X", "A", b"\xD0"),
        indexed(0x87, "X", "B", b"\xF2"),
        indexed(0x0D, "Y", "A", b"\xF3"),
        indexed(0x0D, "Z", "A", b"\xF4"),
    ];
    let index = pair(0xA7, &[token("I"), ccsid(273)].concat(), &elements);
    let first = document(&[
        group("X", &[named_page("P"), named_page("X")]),
        group("Y", &[tle("A", "9"), page(&[])]),
        page(&[]),
    ]);
    // The index says nothing of the next document.
    let job = read(&[index, first, document(&[group("Z", &[page(&[])])])].concat()).clean();
    assert_eq!(tles(&job), ["A=ü", "A=ü B=2", "A=9", "", ""]);
    job.assert_notes(&[]);
}

#[test]
fn an_index_that_gives_two_groups_one_name_gives_neither_its_tles() {
    let index = pair(0xA7, &[], &[b"\xF1", b"\xF2"].map(|it| indexed(0x0D, "G", "A", it)));
    let job = read(&[index, document(&vec![named_group(&[page(&[])]); 2])].concat()).clean();
    assert_eq!(tles(&job), ["", ""]);
    job.assert_notes(&["another Index Element"]);
}

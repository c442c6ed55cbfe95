//! The postal codes. No outside decoder reads them, so their bars are held to the figures of the
//! BCOCA Reference and to symbols made by Zint 2.15.

mod support;

use bcoca_symbology::australia_post::{self, Format, Table};
use bcoca_symbology::mailmark::{self, Kind};
use bcoca_symbology::{Bar, Error, intelligent_mail, japan_post, postnet, royal_mail};
use fastrand::Rng;
use support::text::{bad_position, noise};

type Bars = Result<String, Error>;

fn bars(
    encode: impl FnOnce(&[u8], &mut Vec<Bar>) -> Result<(), Error>,
    data: impl AsRef<[u8]>,
) -> Bars {
    // What the buffer held before must not show.
    let mut out = vec![Bar::Full; 3];
    encode(data.as_ref(), &mut out)?;
    Ok(out.into_iter().map(Bar::letter).collect())
}

fn australia(format: Format, data: impl AsRef<[u8]>) -> Bars {
    bars(|data, out| australia_post::Encoder::new().encode(data, format, out), data)
}

fn mailmark(kind: Kind, data: impl AsRef<[u8]>) -> Bars {
    bars(|data, out| mailmark::Encoder::new().encode(data, kind, out), data)
}

fn imb(data: impl AsRef<[u8]>) -> Bars {
    bars(intelligent_mail::encode, data)
}

fn japan(data: impl AsRef<[u8]>) -> Bars {
    bars(japan_post::encode, data)
}

/// Checks lines of `symbology|data|bars`.
fn assert_vectors(vectors: &str) {
    for line in vectors.lines().filter(|line| !line.starts_with('#')) {
        let [symbology, data, expected] = line.split('|').collect::<Vec<_>>().try_into().unwrap();
        let found = match symbology {
            "postnet" => bars(postnet::postnet, data),
            "planet" => bars(postnet::planet, data),
            "rm4scc" => bars(royal_mail::rm4scc, data),
            "kix" => bars(royal_mail::kix, data),
            "japan" => japan(data),
            "japan direct" => bars(japan_post::direct, data),
            "australia 11" => australia(Format::Standard, data),
            "australia 45" => australia(Format::ReplyPaid, data),
            "australia 59 N" => australia(Format::Customer2(Table::N), data),
            "australia 59 C" => australia(Format::Customer2(Table::C), data),
            "australia 62 N" => australia(Format::Customer3(Table::N), data),
            "australia 62 C" => australia(Format::Customer3(Table::C), data),
            "imb" => imb(data),
            "mailmark C" => mailmark(Kind::C, data),
            "mailmark L" => mailmark(Kind::L, data),
            _ => panic!("no such symbology: {line}"),
        };
        assert_eq!(found.as_deref(), Ok(expected), "{line}");
    }
}

#[test]
fn the_figures_of_the_reference() {
    assert_vectors(include_str!("vectors/postal-reference.txt"));
}

#[test]
fn symbols_from_zint() {
    assert_vectors(include_str!("vectors/postal-zint.txt"));
}

#[test]
fn kix_takes_small_letters_and_rm4scc_does_not() {
    assert_eq!(bars(royal_mail::kix, "az09").unwrap(), bars(royal_mail::kix, "AZ09").unwrap());
    assert_eq!(bad_position(bars(royal_mail::rm4scc, "AZaz")), 2);
}

#[test]
fn empty_data_is_valid_where_table_35_starts_at_0() {
    assert_eq!(bars(postnet::postnet, "").unwrap(), "FFFDDDF");
    assert_eq!(bars(royal_mail::rm4scc, "").unwrap(), "AFFTTF");
    assert_eq!(bars(royal_mail::kix, "").unwrap(), "");
    assert_eq!(bars(japan_post::direct, "").unwrap(), "");
}

#[test]
fn japan_drops_only_the_hyphens_in_and_after_the_postal_code() {
    let plain = japan("15400233-16-4").unwrap();
    for data in ["154-00233-16-4", "1540023-3-16-4", "154-0023-3-16-4"] {
        assert_eq!(japan(data).unwrap(), plain, "{data}");
    }
    assert_eq!(japan("1540023--").unwrap()[23..29], *"TFTTDA");
}

#[test]
fn japan_cuts_a_long_address_even_within_a_letter() {
    assert_eq!(japan("12345671234567890123456").unwrap(), japan("12345671234567890123").unwrap());
    // 28 + 48 + 12 for CC2 is 88, which 7 makes up to a multiple of 19.
    let direct = bars(japan_post::direct, "<1234567123456789012\"7>");
    assert_eq!(japan("1234567123456789012L9").unwrap(), direct.unwrap());
}

/// The bars are those of Zint's table.
#[test]
fn japan_direct_has_all_control_codes() {
    assert_eq!(bars(japan_post::direct, r##"]"#\%&'("##).unwrap(), "DATDTAADTTDAATDTADTTFFFF");
}

/// With the same bars in the customer field, the parity must be the same too.
#[test]
fn australia_takes_bars_directly_and_fills_with_trackers() {
    let direct = |data: &str| australia(Format::Customer2(Table::Bars), data).unwrap();
    let figure = australia(Format::Customer2(Table::C), "56439111ABA 9").unwrap();
    assert_eq!(direct("56439111000001000003322"), figure);
    assert_eq!(direct("5643911100000100000332"), direct("564391110000010000033233"));
    assert_eq!(
        direct("564391110130"),
        australia(Format::Customer2(Table::N), "5643911119").unwrap()
    );
    let empty = australia(Format::Customer3(Table::C), "56439111").unwrap();
    assert_eq!(empty[22..53], "T".repeat(31));
}

const AUSTRALIA: [(Format, usize, usize); 8] = [
    (Format::Standard, 8, 37),
    (Format::Customer2(Table::N), 16, 52),
    (Format::Customer2(Table::C), 13, 52),
    (Format::Customer2(Table::Bars), 24, 52),
    (Format::Customer3(Table::N), 23, 67),
    (Format::Customer3(Table::C), 18, 67),
    (Format::Customer3(Table::Bars), 39, 67),
    (Format::ReplyPaid, 8, 37),
];

#[test]
fn lengths_are_those_of_table_35_and_are_checked_first() {
    for len in 0..50 {
        let data = "?".repeat(len);
        let fits = |bars| !matches!(bars, Err(Error::Length { found, .. }) if found == len);
        for (format, max_len, _) in AUSTRALIA {
            assert_eq!(fits(australia(format, &data)), (8..=max_len).contains(&len));
        }
        assert_eq!(fits(bars(postnet::planet, &data)), len == 11);
        assert_eq!(fits(japan(&data)), len >= 7);
        assert_eq!(fits(imb(&data)), [20, 25, 29, 31].contains(&len));
        assert_eq!(fits(mailmark(Kind::C, &data)), len == 22);
        assert_eq!(fits(mailmark(Kind::L, &data)), len == 26);
    }
}

#[test]
fn the_first_bad_character_is_reported() {
    assert_eq!(bad_position(bars(postnet::postnet, "12345+6789")), 5);
    assert_eq!(bad_position(imb("05x34567094987654321")), 1);
    assert_eq!(bad_position(imb("x5234567094987654321")), 0);
    assert_eq!(bad_position(australia(Format::Customer2(Table::C), "5643911AABA")), 7);
    assert_eq!(bad_position(australia(Format::Customer2(Table::N), "564391111A")), 9);
    assert_eq!(bad_position(australia(Format::Customer3(Table::Bars), "5643911134")), 9);
    assert_eq!(bad_position(bars(japan_post::direct, "<12A>")), 3);
    for (data, position) in
        [("12-34567", 2), ("123--4567", 4), ("123-456", 7), ("123456A", 6), ("1234567a", 7)]
    {
        assert_eq!(bad_position(japan(data)), position, "{data}");
    }
}

#[test]
fn mailmark_checks_each_field() {
    for (data, position) in [
        ("51B2254800659JW5O9QA6Y", 0),
        ("20B2254800659JW5O9QA6Y", 1),
        ("21F2254800659JW5O9QA6Y", 2),
        ("21B2A54800659JW5O9QA6Y", 4),
        ("21B225480065 JW5O9QA6Y", 12),
        ("21B2254800659jW5O9QA6Y", 13),
        ("21B2254800659JW5O9CA6Y", 18),
        ("21B2254800659JW5O9QA6 ", 21),
        ("21B2254800659XY12     ", 17),
    ] {
        assert_eq!(bad_position(mailmark(Kind::C, data)), position, "{data}");
    }
}

#[test]
fn any_bytes_give_an_error_or_the_right_number_of_bars() {
    let mut rng = Rng::with_seed(0);
    for _ in 0..3000 {
        let data = &noise(&mut rng);
        let check = |bars: Bars, count| assert!(bars.ok().is_none_or(|bars| bars.len() == count));
        check(bars(postnet::postnet, data), 5 * data.len() + 7);
        check(bars(postnet::planet, data), 62);
        check(bars(royal_mail::rm4scc, data), 4 * data.len() + 6);
        check(bars(royal_mail::kix, data), 4 * data.len());
        let ends = data.iter().filter(|character| b"<>".contains(character)).count();
        check(bars(japan_post::direct, data), 3 * data.len() - ends);
        check(japan(data), 67);
        check(imb(data), 65);
        check(mailmark(Kind::C, data), 66);
        check(mailmark(Kind::L, data), 78);
        let (format, _, count) = AUSTRALIA[rng.usize(..AUSTRALIA.len())];
        check(australia(format, data), count);
    }
}

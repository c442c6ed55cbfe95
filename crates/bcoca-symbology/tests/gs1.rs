//! The GS1 element string parser. In the data here, `|` stands for FNC1.

use bcoca_symbology::code128::FNC1;
use bcoca_symbology::{Error, gs1};
use fastrand::Rng;

/// The elements with their AIs in parentheses, or the position and AI of the fault.
fn parse(text: &str) -> Result<String, (usize, u16)> {
    let data: Vec<_> = text.bytes().map(|byte| if byte == b'|' { FNC1 } else { byte }).collect();
    gs1::elements(&data)
        .map(|element| match element {
            Ok(element) => {
                Ok(format!("({}){}", element.ai().escape_ascii(), element.value().escape_ascii()))
            }
            Err(Error::Gs1 { position, ai, .. }) => Err((position, ai)),
            Err(other) => panic!("{other}"),
        })
        .collect()
}

#[track_caller]
fn accepts(text: &str, expected: &str) {
    assert_eq!(parse(text).as_deref(), Ok(expected));
}

#[test]
fn accepts_the_examples_of_the_reference() {
    accepts("019061414100768715001230", "(01)90614141007687(15)001230");
    accepts("0198898765432106320201234515991231", "(01)98898765432106(3202)012345(15)991231");
    accepts("99M123456-----ABC1234", "(99)M123456-----ABC1234");
    accepts("42021234|9374890100000003985039", "(420)21234(93)74890100000003985039");
}

#[test]
fn tolerates_one_fnc1_after_any_element() {
    accepts("15001230|10AB|", "(15)001230(10)AB");
    assert_eq!(parse("15001230||10AB"), Err((9, 0)));
    assert_eq!(parse("10AB||"), Err((5, 0)));
    assert_eq!(parse("|10AB"), Err((0, 0)));
}

#[test]
fn refuses_unknown_ais() {
    for text in ["", "1", "A0", "31", "310", "14001230", "3170000001", "0410", "8999X"] {
        assert_eq!(parse(text), Err((0, 0)), "{text}");
    }
    assert_eq!(parse("2001051"), Err((4, 0)));
}

#[test]
fn refuses_wrong_lengths() {
    assert_eq!(parse("10"), Err((2, 10)));
    assert_eq!(parse("10|21A"), Err((2, 10)));
    assert_eq!(parse("1500123"), Err((7, 15)));
    assert_eq!(parse("15001|230"), Err((5, 15)));
    accepts("1012345678901234567890", "(10)12345678901234567890");
    assert_eq!(parse("10123456789012345678901"), Err((22, 10)));
}

#[test]
fn only_a_value_of_variable_length_needs_its_fnc1() {
    accepts("42284010A", "(422)840(10)A");
    accepts("422840|10A", "(422)840(10)A");
    accepts("7003261231235921X", "(7003)2612312359(21)X");
    assert_eq!(parse("700726010126013121X"), Err((16, 7007)));
}

#[test]
fn takes_withdrawn_ais() {
    accepts("810012345681011234561226810205", "(8100)123456(8101)1234561226(8102)05");
    accepts("2391|235A|3109000001", "(239)1(235)A(3109)000001");
    assert_eq!(parse("81020"), Err((5, 8102)));
    assert_eq!(parse(&format!("22{}", "A".repeat(30))), Err((31, 22)));
}

#[test]
fn optional_components_are_whole_or_absent() {
    accepts("423840|423840276", "(423)840(423)840276");
    assert_eq!(parse("42384027"), Err((8, 423)));
    assert_eq!(parse("423840A"), Err((6, 423)));
    assert_eq!(parse("3910978"), Err((7, 3910)));
}

#[test]
fn refuses_characters_outside_the_set_of_the_ai() {
    assert_eq!(parse("15001A30"), Err((5, 15)));
    assert_eq!(parse("10A B"), Err((3, 10)));
    assert_eq!(parse("10A#"), Err((3, 10)));
    accepts("80101234#/-A", "(8010)1234#/-A");
    assert_eq!(parse("80101234a"), Err((8, 8010)));
    accepts("8030a-_9==", "(8030)a-_9==");
    assert_eq!(parse("8030a+"), Err((5, 8030)));
}

#[test]
fn verifies_check_characters() {
    assert_eq!(parse("0190614141007688"), Err((15, 1)));
    accepts("4140614141000012", "(414)0614141000012");
    assert_eq!(parse("2530614141000013AB"), Err((15, 253)));
    // The example of the GS1 General Specifications, 7.9.5.
    accepts("80131987654Ad4X4bL5ttr2310c2K", "(8013)1987654Ad4X4bL5ttr2310c2K");
    assert_eq!(parse("80131987654Ad4X4bL5ttr2310c2L"), Err((27, 8013)));
    assert_eq!(parse("80132"), Err((4, 8013)));
}

#[test]
fn leaves_meaning_and_pairing_to_the_application() {
    accepts("17999999422000|21A", "(17)999999(422)000(21)A");
}

#[test]
fn knows_the_predefined_lengths() {
    // GS1 General Specifications, the figure of element strings with predefined length.
    let predefined =
        [0, 1, 2, 3, 4, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 31, 32, 33, 34, 35, 36, 41];
    let found = (0..100).filter(|ai| gs1::has_predefined_length(format!("{ai:02}").as_bytes()));
    assert!(found.eq(predefined));
    assert!(gs1::has_predefined_length(b"3103") && !gs1::has_predefined_length(b"3"));
}

#[test]
fn any_bytes_are_taken_whole_or_end_in_one_error() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..50_000 {
        let data: Vec<_> = (0..rng.u8(..40))
            .map(|_| match rng.u8(..30) {
                0 => rng.u8(..),
                1 | 2 => FNC1,
                _ => rng.u8(b'0'..=b'9'),
            })
            .collect();
        let items: Vec<_> = gs1::elements(&data).collect();
        let elements = items.iter().map_while(|item| item.ok());
        let taken: Vec<_> = elements.clone().flat_map(|e| [e.ai(), e.value()].concat()).collect();
        if let Some(Err(Error::Gs1 { position, .. })) = items.last() {
            assert!((taken.len()..=data.len()).contains(position));
            assert_eq!(elements.count(), items.len() - 1);
        } else {
            assert!(data.iter().filter(|&&byte| byte != FNC1).eq(&taken));
        }
    }
}

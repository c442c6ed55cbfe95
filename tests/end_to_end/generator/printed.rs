//! Numbers as they are printed, and GS1 data as it is written.

use bcoca::generator::{Data, Error};
use bcoca::{Condition, Point};
use bcoca_tests::ebcdic;
use rxing::BarcodeFormat::*;

use super::{bar_code, draw, generate, scan};

/// Asserts the modifier, and the data as a receiver reads it.
#[track_caller]
fn assert_data(name: &str, text: &str, modifier: u8, expected: &str) {
    let made = generate(&bar_code(name), Data::Text(text)).unwrap();
    let drawn = draw(&made, 300);
    let data: String = drawn.symbol().data().iter().map(|&byte| char::from(byte)).collect();
    assert_eq!((made.bsd()[13], &*data), (modifier, expected), "{name} {text}");
}

#[track_caller]
fn refusal(name: &str, text: &str) -> String {
    generate(&bar_code(name), Data::Text(text)).expect_err(text).to_string()
}

#[test]
fn the_number_on_a_product_scans_as_itself() {
    for (name, format, text, read) in [
        ("ean13", EAN_13, "4006381333931", "4006381333931"),
        ("ean13", EAN_13, "4 006381\u{A0}333931", "4006381333931"),
        ("ean13", EAN_13, "ISBN 978-3-16-148410-0", "9783161484100"),
        ("ean13", EAN_13, "ISBN-13: 978-3-16-148410-0", "9783161484100"),
        ("ean13", EAN_13, "978-3-16-148410", "9783161484100"),
        ("ean8", EAN_8, "9638 5074", "96385074"),
        ("upc-a", UPC_A, "0 36000 29145 2", "036000291452"),
        ("upc-e", UPC_E, "06141939", "06141939"),
        ("upc-e", UPC_E, "0 614193 9", "06141939"),
        ("upc-e", UPC_E, "0614193", "06141939"),
        ("upc-e", UPC_E, "614193", "06141939"),
        ("upc-e", UPC_E, "06140000019", "06141939"),
        ("upc-e", UPC_E, "0 61400 00019 9", "06141939"),
        // One for each other rule of zero suppression, from the GS1 General Specifications.
        ("upc-e", UPC_E, "01234558", "01234558"),
        ("upc-e", UPC_E, "04567840", "04567840"),
        ("upc-e", UPC_E, "03456703", "03456703"),
        ("itf", ITF, "1 54 00141 28876 3", "15400141288763"),
        ("databar", RSS_14, "2 0012345 67890 9", "20012345678909"),
        ("databar", RSS_14, "(01) 2 0012345 67890 9", "20012345678909"),
        ("codabar", CODABAR, "A2 1234-5678 9B", "21234-56789"),
        ("code39", CODE_39, "*A-1 B*", "A-1 B"),
        ("gs1-128", CODE_128, "00 1 0614141 234567890 8", "]C100106141412345678908"),
    ] {
        assert_eq!(scan(&bar_code(name), Data::Text(text), format).text(), read, "{text}");
    }
}

#[test]
fn a_supplement_follows_the_number_with_or_without_its_check_digit() {
    for text in ["978316148410051299", "978-3-16-148410-0 51299", "9783161484100+51299"] {
        assert_data("ean13+5", text, 1, "97831614841051299");
    }
    assert_data("ean13+2", "978316148410 05", 1, "97831614841005");
    assert_data("upc-a+2", "0 36000 29145 2 12", 1, "0360002914512");
    assert_data("upc-a+5", "03600029145212345", 1, "0360002914512345");
    assert_data("upc-e+2", "06141939 12", 2, "614000001912");
    assert_data("upc-e+5", "614193+12345", 2, "614000001912345");
    // Seventeen digits, but not twelve and five.
    assert!(refusal("ean13+5", "9783161484100 5129").contains("must have 5 digits"));
    assert!(refusal("ean13+5", "978-3-16-148410-0 5129").contains("must have 5 digits"));
    assert!(refusal("upc-a+2", "0 36000 29145 2 1").contains("must have 2 digits"));
}

#[test]
fn a_wrong_check_digit_is_named() {
    for (name, text, found, right) in [
        ("ean13", "4006381333932", 2, 1),
        ("ean13+2", "4006381333932 12", 2, 1),
        ("ean8", "96385070", 0, 4),
        ("upc-a", "036000291453", 3, 2),
        ("upc-e", "06141930", 0, 9),
        ("upc-e", "061400000190", 0, 9),
        ("postnet", "12345-6789-0", 0, 5),
        ("planet", "401234567890", 0, 1),
        ("usps-package", "9374 8901 0000 0003 9850 38", 8, 9),
        ("usps-package", "(420)21234(93)74890100000003985038", 8, 9),
        ("usps-package", "420212349374890100000003985038", 8, 9),
    ] {
        let expected = format!("is {found}, but its other digits give {right}");
        assert!(refusal(name, text).ends_with(&expected), "{}", refusal(name, text));
    }
    assert!(refusal("databar", "2 0012345 67890 8").contains("check digit"));
}

#[test]
fn upc_e_is_never_printed_with_other_digits_than_were_typed() {
    assert!(refusal("upc-e", "120003").contains("no UPC number is shortened"));
    assert!(refusal("upc-e", "16141936").contains("number system"));
}

#[test]
fn postal_numbers_lose_their_gaps() {
    for (name, text, modifier, data) in [
        ("postnet", "12345-6789", 1, "123456789"),
        ("postnet", "12345-6789-5", 1, "123456789"),
        ("postnet", "12345 6789 01", 2, "12345678901"),
        ("planet", "40 12345 6789 1", 4, "40123456789"),
        ("intelligent-mail", "00270123456789555555-90210", 1, "0027012345678955555590210"),
        ("intelligent-mail", "00 270 123456 789555555", 0, "00270123456789555555"),
        ("rm4scc", "SN3 4RD 1A", 0, "SN34RD1A"),
        ("rm4scc", "sn3 4rd 1a", 0, "SN34RD1A"),
        ("japan-post", "154-0023 3-16-4 b", 0, "154-0023-3-16-4-B"),
        ("mailmark", "11000000000000000xy11", 1, "11000000000000000XY11     "),
        ("codabar", "a12b", 1, "A12B"),
        ("kix", "2500 GG 30250", 1, "2500GG30250"),
        ("kix", "1231 FZ 13 X HS", 1, "1231FZ13XHS"),
        ("japan-post", "〒154-0023 3-16-4", 0, "154-0023-3-16-4"),
        ("australia-post", "11 56439111", 1, "56439111"),
        ("australia-post", "45 56439111", 8, "56439111"),
        ("australia-post", "59 56439111 ABA 9", 3, "56439111ABA 9"),
        ("australia-post", "62 56439111 12", 5, "5643911112"),
        ("australia-post", "5643 9111", 1, "56439111"),
        ("mailmark", "2 1 B 22 54800659 JW5 O9QA6Y", 0, "21B2254800659JW5O9QA6Y"),
        ("mailmark", "11000000000000000XY11", 1, "11000000000000000XY11     "),
        ("usps-container", "99  M  123456  -----ABC1234", 5, "\u{81}99M123456-----ABC1234"),
        ("usps-container", "(99)M123456-----ABC1234", 5, "\u{81}99M123456-----ABC1234"),
        ("msi", "1234-567", 1, "1234567"),
    ] {
        assert_data(name, text, modifier, data);
    }
}

/// Example 4 of USPS-B-3200.
#[test]
fn intelligent_mail_has_the_bars_of_its_specification() {
    const BARS: &str = "AADTFFDFTDADTAADAATFDTDDAAADDTDTTDAFADADDDTFFFDDTTTADFAAADFTDAADA";
    for text in ["01234567094987654321-01234567891", "01 234 567094 987654321 01234-5678-91"] {
        let made = generate(&bar_code("intelligent-mail"), Data::Text(text)).unwrap();
        let drawn = draw(&made, 300);
        let bcoca::Pattern::Bars(bars) = drawn.symbol().pattern() else { panic!("no bars") };
        assert_eq!(bars.iter().map(|bar| bar.letter()).collect::<String>(), BARS);
    }
}

#[test]
fn a_gap_is_not_closed_where_that_would_change_the_meaning() {
    assert!(refusal("kix", "1234 AB 12-3").contains("1234AB12X3"));
    assert!(refusal("intelligent-mail", "0027012345678955555-902101").contains("20 digits"));
    for text in ["5643911 12345", "11 5643 9111"] {
        assert!(refusal("australia-post", text).contains("a sorting code of 8 digits"));
    }
    // With a ZIP Code of five digits, the rest would pass the check digit.
    let package = "420 212349200 9374890100000003985030";
    assert!(refusal("usps-package", package).ends_with("is 0, but its other digits give 9"));
    assert!(refusal("itf", "-12").contains("EC-2100"));
    assert!(refusal("itf", "12.50").contains("EC-2100"));
    assert!(refusal("gs1-128", "10123 21456").contains("EC-2100"));
    assert!(refusal("gs1-128", "(10)AB CD").contains("(10)AB CD"));
}

#[test]
fn what_was_always_data_stays_so() {
    assert_data("code39", "12-34 5", 1, "12-34 5");
    assert_data("code128", "12-34 5", 2, "12-34 5");
    assert_data("upc-e", "0783400009", 0, "0783400009");
    assert_data("australia-post", "56439111 AB", 3, "56439111 AB");
    assert_data("australia-post", "1156439111", 2, "1156439111");
    assert_data("usps-package", "9374890100000003985030", 6, "\u{81}9374890100000003985030");
    assert_data("gs1-128", "(21)AB(10)CD", 4, "\u{81}21AB\u{81}10CD");
    let any_length = bar_code("postnet").with_modifier(3);
    let bsa = any_length.bsa(Data::Text("123455"), Point::new(1.0, 1.0)).unwrap();
    assert_eq!(bsa[5..], ebcdic::cp1303("123455"));
}

#[test]
fn a_package_gets_its_fnc1_after_the_routing_code() {
    for (text, read) in [
        ("420212349374890100000003985039", "42021234\x1D9374890100000003985039"),
        ("4202123456789374890100000003985039", "420212345678\x1D9374890100000003985039"),
        ("420 21234-5678 9374 8901 0000 0003 9850 39", "420212345678\x1D9374890100000003985039"),
        ("4202123492748901000000039850391237", "42021234\x1D92748901000000039850391237"),
        ("(420)21234(93)74890100000003985039", "42021234\x1D9374890100000003985039"),
        ("[420]21234[93]74 8901 0000 0003 9850 39", "42021234\x1D9374890100000003985039"),
        ("9374 8901 0000 0003 9850 39", "9374890100000003985039"),
    ] {
        let found = scan(&bar_code("usps-package"), Data::Text(text), CODE_128);
        assert_eq!(found.text(), format!("]C1{read}"));
    }
    // 9201 adds a multiple of ten to the sum, so the check digit suits both readings.
    assert!(
        refusal("usps-package", "4202123492019374890100000003985039").contains("5 digits or 9")
    );
}

#[test]
fn square_brackets_leave_parentheses_to_the_value() {
    const WRITTEN: &str = "[01]90614141007687[21]AB(10)CD[10]X";
    const READ: &str = "019061414100768721AB(10)CD\x1D10X";
    for data in [Data::Gs1(WRITTEN), Data::Text(WRITTEN)] {
        assert_eq!(scan(&bar_code("gs1-128"), data, CODE_128).text(), format!("]C1{READ}"));
    }
    for (name, format) in [("data-matrix", DATA_MATRIX), ("qr", QR_CODE)] {
        assert_eq!(scan(&bar_code(name), Data::Gs1(WRITTEN), format).text(), READ);
        assert_eq!(scan(&bar_code(name), Data::Text("[01]1"), format).text(), "[01]1");
    }
    assert_data("databar-expanded", "[21]AB(10)CD", 0x11, "21AB(10)CD");
    assert_data("gs1-128", "(01) 9-0614141-00768-7 (10) A-17", 4, "\u{81}019061414100768710A-17");
}

#[test]
fn a_refusal_lists_every_length() {
    for (name, text, words) in [
        ("intelligent-mail", "123", "found 3 digits; allowed: 20, 25, 29 or 31 digits"),
        ("postnet", "1234", "allowed: 5, 9 or 11 digits, or 6, 10 or 12"),
        ("ean13", "400-638", "found 6 digits; allowed: 12 digits, or 13"),
        ("ean13", "40063813339X1", "found 'X' at position 11; allowed: 12 digits, or 13"),
        ("ean13", "ISBN 0-306-40615-2", "found 10 digits; allowed: 12 digits, or 13"),
        ("upc-e", "12345", "6 digits, 7 with"),
        ("upc-a+2", "1", "11 digits, or 12 with the check digit; then the 2 digits"),
        ("mailmark", "1", "22 characters (Barcode C, modifier 00) or 26"),
        ("australia-post", "564391111234567890123456", "up to 15 digits"),
        ("usps-package", "420123", "found 6 digits; allowed: 22, 26, 30 or 34 digits"),
        ("usps-container", "99M1", "found 4 characters; allowed: 21 characters"),
        ("databar", "123", "allowed: 14 digits"),
    ] {
        assert!(refusal(name, text).contains(words), "{}", refusal(name, text));
    }
    let error = generate(&bar_code("ean13"), Data::Text("123")).unwrap_err();
    assert!(matches!(error, Error::Exception(it) if it.condition() == Condition::DataLength));
}

#[test]
fn a_bsa_takes_none_of_these_forms() {
    for (type_code, text) in [(0x09, "4006381333931"), (0x05, "06141939"), (0x18, "123-45")] {
        let bsa = [&[0, 1, 0, 1, 0], &ebcdic::cp1303(text)[..]].concat();
        let object = bcoca::process(&bcoca::Bsd::new(type_code, 0).to_bytes(), [bsa]).unwrap();
        assert_eq!(object.exceptions()[0].condition(), Condition::DataLength);
    }
}

#[test]
fn no_text_makes_the_generator_panic() {
    let (device, mut rng) = (bcoca::Device::default(), fastrand::Rng::with_seed(13));
    for symbology in device.symbologies() {
        let bar_code = bcoca::generator::BarCode::new(symbology);
        for alphabet in ["0123456789", "01249 -", "0X1 -+*é\u{2011}〒", "()[]01 \x1D"] {
            for _ in 0..40 {
                let text = bcoca_tests::random::text(&mut rng, alphabet, 0..=36);
                // Whatever it takes, it has written a header and no less.
                let bsa = bar_code.bsa(Data::Text(&text), Point::new(1.0, 1.0));
                assert!(bsa.is_err() || bsa.is_ok_and(|bsa| bsa.len() >= 5));
            }
        }
    }
}

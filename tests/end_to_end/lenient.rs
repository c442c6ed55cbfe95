//! What a lenient device draws must scan as the intended data, and lie inside its area.

use bcoca::{Condition, Device, Subset};
use bcoca_tests::functions::{AZTEC, DATA_MATRIX, MAXICODE, PDF417, QR, package};
use bcoca_tests::{Case, Drawn, flag, samples};
use rxing::BarcodeFormat::{
    self, AZTEC as AZTEC_CODE, CODE_39, CODE_128, DATA_MATRIX as MATRIX, EAN_13, PDF_417, QR_CODE,
    RSS_EXPANDED,
};

const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// Asserts that a strict device refuses the case with `code`, and that a lenient one raises the
/// same and draws it.
#[track_caller]
fn rescued(case: &Case, device: Device, code: u16) -> Drawn {
    let (strict, lenient) = (case.on(device.clone()), case.on(device.with_lenient(true)));
    assert_eq!((strict.codes(), strict.object.symbols().len()), (vec![code], 0), "{case:02X?}");
    let [strict_words, lenient_words] = [&strict, &lenient]
        .map(|it| Vec::from_iter(it.object.exceptions().iter().map(ToString::to_string)));
    assert_eq!(strict_words, lenient_words);
    assert!(!lenient.object.is_terminated(), "{strict_words:?}");
    lenient
}

#[track_caller]
fn assert_scans(case: Case, code: u16, format: BarcodeFormat, text: &str) {
    let drawn = rescued(&case, Device::default().with_resolution(Some(300)), code);
    assert_eq!(drawn.picture().scan(format).text(), text);
}

#[test]
fn a_payment_slip_of_54_characters_scans() {
    let data = "4157709998001244802000001234567¦39000012500¦9620261231";
    assert_eq!(data.chars().count(), 54);
    let read = format!("]C1{}", data.replace('¦', "\x1D"));
    assert_scans(Case::text(0x11, 4, &format!("¦{data}")), 0x0C00, CODE_128, &read);
}

#[test]
fn linear_data_scans_as_it_was_meant() {
    assert_scans(Case::text(0x09, 0, "4 006381 333931"), 0x0C00, EAN_13, "4006381333931");
    assert_scans(Case::text(0x0F, 0, "400638133393"), 0x0300, EAN_13, "4006381333931");
    assert_scans(Case::text(0x11, 0, "Ab1"), 0x0B00, CODE_128, "Ab1");
    assert_scans(Case::text(0x01, 1, "AB").flags(0x60), 0x1000, CODE_39, "AB");
    assert_scans(Case::text(0x11, 3, "10AB  "), 0x2100, CODE_128, "]C110AB");
    assert_scans(Case::text(0x11, 4, "¦8999A B"), 0x2100, CODE_128, "]C18999A B");
    assert_scans(Case::text(0x11, 4, "AB12"), 0x1200, CODE_128, "AB12");
    let number = "9374890100000003985039";
    let no_banner = Case::raw(0x11, 6, &package(0, ""), bcoca_tests::ebcdic::cp1303(number));
    assert_scans(no_banner, 0x0F14, CODE_128, &format!("]C1{number}"));
}

#[test]
fn a_number_as_it_is_printed_scans_as_the_number() {
    assert_scans(Case::text(0x01, 1, "*AB*"), 0x2100, CODE_39, "AB");
    let gtin = "]C10190614141007687";
    assert_scans(Case::text(0x11, 4, "¦01 9 0614141 00768 7"), 0x2100, CODE_128, gtin);
    assert_scans(Case::text(0x11, 4, " 10AB"), 0x2100, CODE_128, "]C110AB");
    assert_scans(Case::raw(0x11, 4, &[], "10AB12@@"), 0x2100, CODE_128, "]C110AB12");
    assert_scans(Case::raw(0x01, 1, &[], "NO"), 0x2100, CODE_39, "NO");
    for text in ["420212349374890100000003985039", "420 21234 9374 8901 0000 0003 9850 39"] {
        let case = Case::raw(0x11, 6, &package(0x80, ""), bcoca_tests::ebcdic::cp1303(text));
        assert_scans(case, 0x1205, CODE_128, "]C142021234\x1D9374890100000003985039");
    }
    for (case, code, data) in [
        (Case::text(0x18, 0, "123455"), 0x0C00, "12345"),
        (Case::text(0x18, 2, "12345-6789 "), 0x2100, "123456789"),
        (Case::text(0x1A, 1, "1231 FZ 13"), 0x2100, "1231FZ13"),
    ] {
        assert_eq!(rescued(&case, Device::default(), code).symbol().data(), data.as_bytes());
    }
}

#[test]
fn data_that_might_scan_as_something_else_is_not_drawn() {
    for (type_code, modifier, text) in [
        // In ASCII these bytes are letters.
        (0x01, 1, "&&"),
        // The check digit would become the supplement's first digit.
        (0x17, 1, "978-3-16-148410-0 5129"),
        // 4006381333931 with one digit blank.
        (0x09, 0, "4006 81333931"),
        // Blanks in place of zeros, and a tracking code that has lost a digit to the ZIP Code.
        (0x18, 1, "    12345"),
        (0x18, 2, "  123456789"),
        (0x22, 1, "0027012345678955555-902101"),
        (0x18, 0, "123456"),
        (0x1A, 1, "1234 AB 12-3"),
        (0x11, 4, " (01)90614141007687"),
        (0x11, 4, "¦0190614141007687(10)AB"),
        (0x24, 0x11, "0190614141007687(10)AB"),
        (0x11, 4, "¦10123 21456"),
        (0x11, 4, "A¦10B"),
    ] {
        let drawn = Case::text(type_code, modifier, text).on(Device::default().with_lenient(true));
        assert!(drawn.object.is_terminated() && drawn.object.symbols().is_empty(), "{text}");
    }
    let small_letter = Case::raw(0x21, 0, &[], "aB1").on(Device::default().with_lenient(true));
    assert!(small_letter.object.is_terminated());
    assert_scans(Case::text(0x09, 0, "4006381 33393"), 0x0C00, EAN_13, "4006381333931");
    assert_scans(Case::text(0x11, 4, "--/--/--"), 0x1200, CODE_128, "--/--/--");
    assert_scans(Case::text(0x11, 4, "¦8999-12"), 0x1200, CODE_128, "]C18999-12");
}

/// The usual encodation leaves the check digit to the reader, who would give 6 rather than 7.
#[test]
fn a_wrong_check_digit_in_databar_expanded_scans_as_it_was_given() {
    let case = Case::text(0x24, 0x11, "019889876543210710AB");
    assert_scans(case, 0x1200, RSS_EXPANDED, "(01)98898765432107(10)AB");
}

#[test]
fn two_dimensional_symbols_scan_whatever_parameter_gave_way() {
    let qr = |data| Case::raw(0x20, 2, QR, data);
    assert_scans(qr(LETTERS).byte(5, 0x20).byte(7, 1), 0x0F16, QR_CODE, LETTERS);
    assert_scans(qr(r"C:\dir"), 0x2100, QR_CODE, r"C:\dir");
    let matrix = Case::raw(0x1C, 0, DATA_MATRIX, LETTERS);
    assert_scans(matrix.byte(5, 0x20).byte(7, 10).byte(9, 10), 0x0F20, MATRIX, LETTERS);
    let long = LETTERS.repeat(8);
    assert_scans(Case::raw(0x26, 1, AZTEC, &long), 0x0C00, AZTEC_CODE, &long);
    assert_scans(Case::raw(0x26, 3, AZTEC, LETTERS).byte(8, 0), 0x0F19, AZTEC_CODE, LETTERS);
    assert_scans(Case::raw(0x1E, 0, PDF417, &long).byte(6, 1), 0x0F08, PDF_417, &long);
    assert_scans(Case::raw(0x1E, 0, PDF417, r"a\b"), 0x2100, PDF_417, r"a\b");
    let carrier = Case::raw(0x1D, 0, MAXICODE, LETTERS).byte(6, 2);
    assert_scans(carrier, 0x2100, BarcodeFormat::MAXICODE, LETTERS);
}

#[test]
fn a_type_outside_the_subset_scans() {
    let drawn = rescued(&Case::raw(0x20, 2, QR, "A1"), Device::new(Subset::Bcd1), 0x0300);
    assert_eq!(drawn.picture().scan(QR_CODE).text(), "A1");
}

/// Each presentation space is just large enough for the exact size. 21 mils are 12.6 pels, and at
/// 15 mils only the wide element of 22.5 pels is rounded up.
#[test]
fn a_symbol_that_only_rounding_makes_too_large_is_rounded_down() {
    let cases = [
        (Case::raw(0x1C, 0, DATA_MATRIX, "1").module(21), MATRIX, "1", 12.0),
        (Case::raw(0x1E, 0, PDF417, "1").module(21), PDF_417, "1", 12.0),
        (Case::text(0x11, 2, "A1").module(21), CODE_128, "A1", 12.0),
        (Case::text(0x01, 1, "A1").module(15), CODE_39, "A1", 9.0),
    ];
    for (case, format, text, pels) in cases {
        let case = case.flags(flag::NO_HRI);
        let width = 1440 + (case.exact().size().0 * 1.44).ceil() as u16;
        let drawn = rescued(&case.with(|bsd| bsd.x_extent = width), Device::default(), 0x1100);
        let message = drawn.object.exceptions()[0].to_string();
        assert!(message.contains("not after rounding to whole pels at 600 dpi"), "{message}");
        let narrowest = drawn.rectangles().iter().map(|bar| bar.width).fold(f64::MAX, f64::min);
        assert_eq!(narrowest, pels);
        assert!(drawn.symbol().extent().right() <= f64::from(width));
        assert_eq!(drawn.picture().scan(format).text(), text);
    }
}

/// Code 128 of two characters has 57 modules: 1.14 in at 20 mils.
#[test]
fn a_module_loses_at_most_a_fifth() {
    let within = |inches: f64| {
        let case = Case::text(0x11, 2, "A1").module(20).flags(flag::NO_HRI);
        case.with(|bsd| bsd.x_extent = 1440 + (inches * 1440.0) as u16)
    };
    let drawn = rescued(&within(1.0), Device::default(), 0x1100);
    assert_eq!(drawn.element_widths()[0], 10.0);
    assert_eq!(drawn.object.exceptions()[0].action(), "use a module of 16.7 mils");
    assert!(!drawn.object.exceptions()[0].to_string().contains("rounding"));
    assert_eq!(drawn.picture().scan(CODE_128).text(), "A1");
    assert!(within(0.9).on(Device::default().with_lenient(true)).object.is_terminated());
}

#[test]
fn the_manual_gives_the_outcome_of_every_condition_that_terminates() {
    let manual = include_str!("../../docs/lenient.md");
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| ")?.split(" | ").next());
    let listed = String::from_iter(rows);
    for condition in Condition::all().filter(|condition| condition.terminates()) {
        assert!(listed.contains(&condition.to_string()), "{condition}");
    }
}

#[test]
fn whatever_the_fault_it_raises_what_a_strict_device_does() {
    let mut rng = fastrand::Rng::with_seed(1);
    let [strict, lenient] = [false, true].map(|it| Device::default().with_lenient(it));
    let mut rescues = 0;
    for sample in samples() {
        for _ in 0..40 {
            let mut case = sample.case.clone();
            for _ in 0..rng.u8(1..3) {
                let (at, value) = (rng.usize(..case.bsa.len()), rng.u8(..) >> rng.u8(..8));
                match rng.u8(..5) {
                    0 => case.bsa.push(0x40),
                    1 => case.bsa.truncate(at + 1),
                    2 => case.bsd.x_extent = rng.u16(1440..5000),
                    _ => case.bsa[at] = value,
                }
            }
            let (refused, drawn) = (case.on(strict.clone()), case.on(lenient.clone()));
            if drawn.object.is_terminated() || !refused.object.is_terminated() {
                assert_eq!(refused.object.exceptions(), drawn.object.exceptions(), "{case:02X?}");
            } else {
                assert!(drawn.codes().starts_with(&refused.codes()), "{case:02X?}");
                rescues += 1;
            }
        }
    }
    assert!(rescues > 100, "{rescues}");
}

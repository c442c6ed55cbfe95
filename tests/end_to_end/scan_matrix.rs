//! The 2D types that rxing reads: translation, escapes, ECIs and special functions.

use bcoca_tests::ebcdic::cp500;
use bcoca_tests::functions::{self, EBCDIC, IGNORE_ESCAPES};
use bcoca_tests::random::{digits, runs, text};
use bcoca_tests::{Case, RESOLUTIONS, Scan};
use fastrand::Rng;
use rxing::BarcodeFormat::{self, AZTEC, DATA_MATRIX, MAXICODE, PDF_417, QR_CODE};

const CASES: usize = 60;

// Data Matrix's encodation schemes. rxing 0.9 garbles bytes over 7F where schemes are mixed, and
// takes Base 256 as ISO 8859-1 under any ECI; `cargo xtask compare` has zxing-cpp read those.
const ASCII: u8 = 1;
const C40: u8 = 2;
const TEXT: u8 = 3;
const BASE_256: u8 = 6;
const AUTO: u8 = 7;

fn case(format: BarcodeFormat, data: impl AsRef<[u8]>) -> Case {
    match format {
        AZTEC => Case::raw(0x26, 3, functions::AZTEC, data),
        DATA_MATRIX => Case::raw(0x1C, 0, functions::DATA_MATRIX, data),
        MAXICODE => Case::raw(0x1D, 0, functions::MAXICODE, data),
        PDF_417 => Case::raw(0x1E, 0, functions::PDF417, data),
        _ => Case::raw(0x20, 2, functions::QR, data),
    }
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[track_caller]
fn scans(case: &Case, format: BarcodeFormat) -> [Scan; 3] {
    RESOLUTIONS.map(|dpi| {
        let scan = case.draw(dpi).picture().try_scan(format);
        scan.unwrap_or_else(|| panic!("not found at {dpi} dpi: {case:02X?}"))
    })
}

#[track_caller]
fn assert_reads(case: &Case, format: BarcodeFormat, text: &str) {
    scans(case, format).iter().for_each(|scan| assert_eq!(scan.text(), text, "{case:02X?}"));
}

#[track_caller]
fn assert_identified(case: &Case, format: BarcodeFormat, identifier: &str, text: &str) {
    for scan in scans(case, format) {
        assert_eq!((scan.identifier(), scan.text()), (identifier, text));
    }
}

/// Text up to `last` with a backslash in it, under each choice of the two control flags.
fn reads_back(format: BarcodeFormat, last: char, vary: impl Fn(&mut Rng, Case) -> Case) {
    let (mut rng, most) = (Rng::with_seed(4), if format == MAXICODE { 16 } else { 60 });
    let controls = [0, IGNORE_ESCAPES, EBCDIC, EBCDIC | IGNORE_ESCAPES];
    for control in controls.into_iter().cycle().take(CASES) {
        let text = [(); 2].map(|()| runs(&mut rng, last, 1..=most)).join(r"\");
        let escaped =
            if control & IGNORE_ESCAPES == 0 { &text.replace('\\', r"\\") } else { &text };
        let data = if control & EBCDIC == 0 { latin_1(escaped) } else { cp500(escaped) };
        let case = case(format, data).byte(5, control).at(rng.u16(360..400), rng.u16(360..400));
        assert_reads(&vary(&mut rng, case), format, &text);
    }
}

#[test]
fn data_matrix() {
    for (last, schemes) in [('\x7F', [AUTO, C40, TEXT]), ('\u{FF}', [ASCII, BASE_256, ASCII])] {
        reads_back(DATA_MATRIX, last, |rng, case| {
            let case = case.module(rng.u8(10..=21)).byte(14, schemes[rng.usize(..3)]);
            case.with(|bsd| bsd.modifier = rng.u8(0..=1))
        });
    }
}

#[test]
fn aztec() {
    reads_back(AZTEC, '\u{FF}', |rng, case| {
        case.byte(8, rng.u8(5..=60)).with(|bsd| bsd.modifier = [0, 3][rng.usize(..2)])
    });
}

#[test]
fn pdf417_full_and_truncated() {
    reads_back(PDF_417, '\x7F', |rng, case| {
        let case = case.module(rng.u8(10..=14)).byte(6, rng.u8(3..=8)).byte(8, rng.u8(0..=4));
        case.with(|bsd| bsd.modifier = rng.u8(0..=1))
    });
}

#[test]
fn qr_code() {
    // With conversion X'00' the EBCDIC flag has no effect.
    let mut rng = Rng::with_seed(5);
    for control in [0, IGNORE_ESCAPES, EBCDIC].into_iter().cycle().take(CASES) {
        let text = runs(&mut rng, '\x7F', 1..=120) + r"\";
        let data = if control == IGNORE_ESCAPES { text.clone() } else { text.replace('\\', r"\\") };
        assert_reads(&case(QR_CODE, data).byte(5, control).byte(8, rng.u8(0..=3)), QR_CODE, &text);
    }
}

#[test]
fn maxicode_hexagons_in_both_sizes() {
    reads_back(MAXICODE, '\u{FF}', |rng, case| {
        case.byte(6, rng.u8(4..=5)).module([1, 0xFF][rng.usize(..2)])
    });
}

#[test]
fn maxicode_carrier_messages() {
    let mut rng = Rng::with_seed(6);
    for header in ["", "[)>\x1E01\x1D96"].into_iter().cycle().take(8) {
        let mode = rng.u8(2..=3);
        let postal = if mode == 2 {
            format!("1{}", digits(&mut rng, 8))
        } else {
            text(&mut rng, "AZ09", 6..=6)
        };
        let message = format!(
            "{header}{postal}\x1D276\x1D{}\x1D1Z{}",
            digits(&mut rng, 3),
            digits(&mut rng, 8)
        );
        assert_reads(
            &case(MAXICODE, cp500(&message)).byte(5, EBCDIC).byte(6, mode),
            MAXICODE,
            &message,
        );
    }
}

/// ECI 000009 is ISO 8859-7, and ECI 000026 is UTF-8.
#[test]
fn ecis_switch_the_character_set() {
    let data = [br"A\000009", &b"\xE1\xE2"[..], br"\000026", "€\\\\".as_bytes()].concat();
    assert_identified(&case(DATA_MATRIX, &data).byte(14, ASCII), DATA_MATRIX, "]d4", r"Aαβ€\");
    assert_reads(&case(AZTEC, &data), AZTEC, r"Aαβ€\");
    assert_identified(&case(QR_CODE, &data), QR_CODE, "]Q2", r"Aαβ€\");
    let glis = [br"A\927\009", &b"\xE1\xE2"[..], br"\927\026", "€\\\\".as_bytes()].concat();
    assert_reads(&case(PDF_417, glis), PDF_417, r"Aαβ€\");
}

#[test]
fn escapes_are_resolved_after_translation_or_not_at_all() {
    // U+00E1 becomes the byte of alpha.
    let translated = case(DATA_MATRIX, cp500("A\\000009á")).byte(5, EBCDIC);
    assert_identified(&translated, DATA_MATRIX, "]d4", "Aα");
    let ignored = case(DATA_MATRIX, r"A\000009").byte(5, IGNORE_ESCAPES);
    assert_identified(&ignored, DATA_MATRIX, "]d1", r"A\000009");
}

#[test]
fn fnc1_flags_change_the_symbology_identifier() {
    const GS1: &str = "10A17\x1D21B";
    assert_identified(&case(QR_CODE, GS1), QR_CODE, "]Q1", GS1);
    assert_identified(&case(QR_CODE, GS1).byte(12, 0x80), QR_CODE, "]Q3", GS1);
    assert_identified(&case(QR_CODE, "XY").byte(12, 0x40).byte(13, 0xC5), QR_CODE, "]Q5", "aXY");
    assert_identified(&case(DATA_MATRIX, GS1), DATA_MATRIX, "]d1", GS1);
    assert_identified(&case(DATA_MATRIX, GS1).byte(14, 0x80), DATA_MATRIX, "]d2", GS1);
    assert_identified(&case(DATA_MATRIX, "AXY").byte(14, 0x40), DATA_MATRIX, "]d3", "AXY");
}

/// rxing 0.9 gives no identifier for it, but a GS where the FNC1 stands.
#[test]
fn aztec_fnc1_stands_first_or_after_the_application_indicator() {
    assert_reads(&case(AZTEC, "10A").byte(9, 0x80), AZTEC, "\x1D10A");
    assert_reads(&case(AZTEC, "XY").byte(9, 0x40).byte(10, 37), AZTEC, "37\x1DXY");
}

#[test]
fn data_matrix_macros_add_their_header_and_trailer() {
    assert_reads(&case(DATA_MATRIX, "AB").byte(14, 0x08), DATA_MATRIX, "[)>\x1E05\x1DAB\x1E\x04");
    assert_reads(&case(DATA_MATRIX, "AB").byte(14, 0x10), DATA_MATRIX, "[)>\x1E06\x1DAB\x1E\x04");
}

#[test]
fn data_matrix_rectangles_read_back_at_the_size_asked_for() {
    for (modifier, rows, columns) in [(0, 8, 32), (0, 16, 48), (1, 8, 144), (1, 26, 40)] {
        let case = case(DATA_MATRIX, "RECTANGLE").byte(7, columns).byte(9, rows).module(10);
        let case = case.with(|bsd| bsd.modifier = modifier);
        assert_eq!(case.exact().size(), (f64::from(columns) * 10.0, f64::from(rows) * 10.0));
        assert_reads(&case, DATA_MATRIX, "RECTANGLE");
    }
}

/// The Katakana are glibc's iconv's, from the single-byte halves of CCSIDs 1390 and 1399.
#[test]
fn qr_conversions() {
    let conversions: [(u8, &[u8], &str); 3] = [
        (1, b"\xC1\x81\xF1\x4A\x5A\x4F\x7C", "Aa1[]!@"),
        (2, b"\x81\x82\x83\x40\xC1\xC2\xC3\x40\x62\x63\x64\x40\xF1\xF2\xF3", "ｱｲｳ ABC abc 123"),
        (3, b"\x59\x62\x63\x40\xC1\xC2\xC3\x40\x81\x82\x83\x40\xF1\xF2\xF3", "ｱｲｳ ABC abc 123"),
    ];
    for (conversion, data, text) in conversions {
        for dpi in RESOLUTIONS {
            let picture =
                case(QR_CODE, data).byte(5, EBCDIC).byte(6, conversion).draw(dpi).picture();
            assert_eq!(picture.try_scan_as(QR_CODE, "Shift_JIS").unwrap().text(), text);
        }
    }
}

/// In code page 500 the yen sign, X'B2', is QR Code's escape character (Figure 13).
#[test]
fn qr_conversion_makes_an_escape_of_the_yen_sign() {
    let escaped = case(QR_CODE, cp500("¥000003A¥¥")).byte(5, EBCDIC).byte(6, 1);
    assert_identified(&escaped, QR_CODE, "]Q2", r"A\");
}

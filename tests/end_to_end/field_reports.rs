//! Inputs that broke other products. Each test names where it was reported.

use bcoca::{Device, Environment, IpdsId, Object, Processor, Transform};
use bcoca_tests::{Case, RESOLUTIONS, functions};
use rxing::BarcodeFormat::{self, AZTEC, CODE_128, DATA_MATRIX, MAXICODE, PDF_417};

#[track_caller]
fn assert_reads(case: &Case, format: BarcodeFormat, text: &str) {
    for dpi in RESOLUTIONS {
        assert_eq!(case.draw(dpi).picture().scan(format).text(), text);
    }
}

fn data_matrix(data: &[u8], flags: u8) -> Case {
    Case::raw(0x1C, 0, functions::DATA_MATRIX, data).byte(14, flags)
}

fn codewords(case: &Case, format: BarcodeFormat) -> Vec<u8> {
    case.draw(300).picture().scan(format).0.getRawBytes().to_vec()
}

/// IBM support, notes on UCC/EAN 128.
#[test]
fn the_modifier_chooses_the_start_character_of_code_128() {
    const START_B: u8 = 104;
    const START_C: u8 = 105;
    for (modifier, start) in [(2, START_B), (3, START_C), (4, START_C)] {
        assert_eq!(codewords(&Case::text(0x11, modifier, "¦0190614141007687"), CODE_128)[0], start);
    }
}

/// IBM support, PQT3630: X'4A' is a bracket in code page 500, but nothing in 1303.
#[test]
fn code_128_lacks_code_point_4a() {
    let drawn = Case::raw(0x11, 2, &[], [0xC1, 0x4A]).on(Device::default());
    let exception = &drawn.object.exceptions()[0];
    assert_eq!((drawn.codes(), exception.offset()), (vec![0x2100], 6));
    assert_eq!(exception.condition().ipds_id(), IpdsId([0x08, 0x21, 0x00]));
    assert!(drawn.object.symbols().is_empty());
}

/// midrange-l, 1999.
#[test]
fn a_postnet_symbol_wider_than_its_space_is_reported_with_both_widths() {
    let case = Case::text(0x18, 1, "123456789").at(1, 1).with(|bsd| bsd.x_extent = 1440);
    let drawn = case.on(Device::default());
    assert_eq!(drawn.codes(), [0x1100]);
    assert!(drawn.object.symbols().is_empty());
    let message = drawn.object.exceptions()[0].to_string();
    // Table 12 has 2.338 in.
    assert!(message.contains("2.338 in wide") && message.contains("1.000 in wide"), "{message}");
}

/// Pitney Bowes support.
#[test]
fn a_symbol_off_the_page_leaves_the_one_before_it() {
    let first = Case::text(0x01, 1, "ONE");
    let second = first.clone().at(1440, 16000);
    let (page, mut object) =
        (Environment::default().with_page(Transform::IDENTITY, 8.5, 11.0), Object::new());
    Processor::default()
        .process(&first.descriptor(), [&first.bsa, &second.bsa], &page, &mut object)
        .unwrap();
    let raised: Vec<_> =
        object.exceptions().iter().map(|it| (it.condition().code(), it.symbol())).collect();
    assert_eq!(raised, [(0x1100, Some(1))]);
    assert_eq!(object.symbols().iter().map(|it| it.index()).collect::<Vec<_>>(), [0]);
}

/// yan74/afplib 13.
#[test]
fn unequal_units_are_drawn_only_by_a_lenient_device() {
    let case = Case::text(0x01, 1, "ABC").at(300, 300);
    let case = case.with(|bsd| (bsd.x_units_per_base, bsd.y_units_per_base) = (3000, 300));
    let [strict, lenient] =
        [false, true].map(|lenient| case.on(Device::default().with_lenient(lenient)));
    assert_eq!((strict.codes(), strict.object.symbols().len()), (vec![0x0605], 0));
    assert_eq!(lenient.codes(), [0x0605]);
    assert_eq!(lenient.picture().scan(BarcodeFormat::CODE_39).text(), "ABC");
}

/// The Compuprint 4247 manual.
#[test]
fn the_point_of_a_ratio_follows_its_first_digit() {
    for (value, wide) in [(0x0002, 20.0), (0x0014, 20.0), (0x0019, 25.0), (0x00FA, 25.0)] {
        let case = Case::text(0x01, 1, "A").module(10).with(|bsd| bsd.wide_to_narrow = value);
        assert_eq!(case.exact().element_widths(), [10.0, wide]);
    }
}

/// python-barcode 39.
#[test]
fn every_narrow_element_of_8_mils_is_2_pels_at_300_dpi() {
    let drawn = Case::text(0x01, 1, "0123456789ABCDEF").module(8).at(1003, 1001).draw(300);
    let (picture, width) = (drawn.picture(), drawn.size().0 as isize);
    let row: Vec<bool> = (0..width).map(|x| picture.is_dark(x, 10)).collect();
    let runs: Vec<usize> = row.chunk_by(|a, b| a == b).map(<[bool]>::len).collect();
    // Eighteen characters of six narrow and three wide elements, and the gaps between them.
    let count = |pels| runs.iter().filter(|&&run| run == pels).count();
    assert_eq!((count(2), count(5), runs.len()), (18 * 6 + 17, 18 * 3, 18 * 9 + 17));
}

/// zxing 300 and 923. X12 lacks the slash, and then gives way to auto encoding.
#[test]
fn data_matrix_with_an_asterisk_in_every_scheme() {
    const X12: u8 = 4;
    for (text, scheme) in
        ["*DTCP01", "*CH/GN1/022/00"].iter().flat_map(|it| (0..8).map(move |s| (it, s)))
    {
        let drawn = data_matrix(text.as_bytes(), scheme).on(Device::default());
        assert_eq!(
            drawn.codes(),
            Vec::from_iter((scheme == X12 && text.contains('/')).then_some(0x1201))
        );
        assert_eq!(drawn.picture().scan(DATA_MATRIX).text(), *text);
    }
}

/// ZXing.Net.Mobile 115.
#[test]
fn data_matrix_x12_with_a_character_left_over() {
    assert_reads(&data_matrix(b"9008123567", 4), DATA_MATRIX, "9008123567");
}

/// libdmtx 9.
#[test]
fn data_matrix_edifact_with_its_own_unlatch_value() {
    let drawn = data_matrix(b"OH\x1FC", 5).on(Device::default());
    assert_eq!(drawn.codes(), [0x1201]);
    assert_eq!(drawn.picture().scan(DATA_MATRIX).text(), "OH\x1FC");
}

/// pylibdmtx 96.
#[test]
fn data_matrix_tells_fnc1_from_byte_e8() {
    assert_eq!(codewords(&data_matrix(b"10A", 0x80), DATA_MATRIX)[0], 232);
    assert_eq!(codewords(&data_matrix(b"\xE8", 0), DATA_MATRIX)[..2], [235, 105]);
}

/// zxing 593.
#[test]
fn code_128_with_fnc1_after_an_odd_number_of_digits() {
    for modifier in 2..=4 {
        assert_reads(
            &Case::text(0x11, modifier, "¦10958¦17160526"),
            CODE_128,
            "]C110958\x1D17160526",
        );
    }
}

/// pdf417-py 22.
#[test]
fn pdf417_with_six_small_bytes() {
    let case = Case::raw(0x1E, 0, functions::PDF417, [0, 1, 2, 3, 4, 5]).byte(6, 1).byte(8, 0);
    assert_reads(&case, PDF_417, "\0\x01\x02\x03\x04\x05");
    // The length, a latch, five of data and two check codewords, in rows of 4 times 14 mils.
    assert_eq!(case.exact().size().1, 9.0 * 56.0);
}

/// BWIPP 273.
#[test]
fn maxicode_fills_a_five_digit_zip_code() {
    let case = Case::raw(0x1D, 0, functions::MAXICODE, "12345\x1D840\x1D001\x1DA").byte(6, 2);
    assert_reads(&case, MAXICODE, "123450000\x1D840\x1D001\x1DA");
}

/// etiket 158.
#[test]
fn aztec_with_a_byte_that_no_mode_has() {
    assert_reads(&Case::raw(0x26, 3, functions::AZTEC, b"AB\0CD"), AZTEC, "AB\0CD");
    assert_reads(&Case::raw(0x26, 3, functions::AZTEC, b"123\x80"), AZTEC, "123\u{80}");
}

/// Zint ticket 347. One compact layer has 17 codewords of 6 bits; 23 percent and 3 leave 10 for data.
#[test]
fn aztec_meets_its_error_correction_after_bit_stuffing() {
    let fixed = |byte| Case::raw(0x26, 1, functions::AZTEC, [byte; 6]).byte(5, 0x20).byte(7, 1);
    // Either is a binary shift of 10 bits and 48 bits of data, but only the ones need stuffing.
    assert_reads(&fixed(0xAA), AZTEC, "ªªªªªª");
    assert_eq!(fixed(0xFF).on(Device::default()).codes(), [0x0F17]);
    assert_reads(&fixed(0xFF).byte(5, 0), AZTEC, "ÿÿÿÿÿÿ");
}

/// libqrencode 145. rxing 0.9 cannot read a doubled percent sign, so these are the rows of Zint's
/// symbol for `[10]AB%CD`.
#[test]
fn gs1_qr_code_with_a_percent_sign() {
    let case = Case::raw(0x20, 2, functions::QR, "10AB%CD").byte(12, 0x80);
    let rows = [
        0x1FD57F, 0x104D41, 0x175F5D, 0x17455D, 0x17435D, 0x105F41, 0x1FD57F, 0x000900, 0x146825,
        0x1516CD, 0x04D7B7, 0x0B2EC0, 0x02C7F3, 0x001004, 0x1FDC65, 0x104D04, 0x174053, 0x174EE5,
        0x175BB3, 0x104EEA, 0x1FD3F5,
    ];
    let expected = rows.map(|row: u32| format!("{row:021b}")).join("\n");
    assert_eq!(case.draw(300).symbol().pattern().to_string().trim_end(), expected);
}

/// pyimb 1. The bars are Zint's.
#[test]
fn intelligent_mail_of_twenty_zeros() {
    let drawn = Case::text(0x22, 0, &"0".repeat(20)).draw(300);
    let expected = "ATDFAATFTAFTFATTTFDDAADATAAFTDFDADFDTDFAFDTAFFFTFDTDDTATATFTADTDA";
    assert_eq!(crate::postal::read_bars(&drawn), expected);
}

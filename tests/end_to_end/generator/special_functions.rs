//! The special-function parameters that the generator writes (Tables 21 to 33).

use bcoca::generator::{Data, Image, ImageUnit, QrImages, SpecialFunctions};
use bcoca::symbology::{Fnc1, StructuredAppend, aztec, data_matrix, han_xin, maxicode, pdf417, qr};
use bcoca::{Angle, ImageMapping, Rect};
use rxing::BarcodeFormat::{PDF_417, QR_CODE};

use super::{bar_code, draw, generate, options, scan};

const SECOND_OF_THREE: StructuredAppend = StructuredAppend { index: 2, total: 3 };

/// Asserts the modifier and the special-function bytes of a valid object.
#[track_caller]
fn assert_writes(name: &str, functions: SpecialFunctions<'_>, modifier: u8, expected: &[u8]) {
    let data =
        if name == "usps-package" { "9374890100000003985039" } else { "12345\x1D276\x1D001\x1D" };
    let made =
        generate(&bar_code(name).with_special_functions(functions), Data::Text(data)).unwrap();
    assert_eq!((made.bsd()[13], &made.bsa()[5..][..expected.len()]), (modifier, expected));
    assert_eq!(made.bsa().len(), 5 + expected.len() + data.len() + usize::from(modifier == 6));
}

#[test]
fn aztec_special_functions_follow_table_21() {
    let linked = options(|it: &mut aztec::Options<'_>| {
        (it.format, it.layers, it.fixed_size) = (aztec::Format::Compact, Some(4), true);
        (it.error_correction, it.fnc1) = (Some(30), Some(Fnc1::Industry(37)));
        it.structured_append = Some((SECOND_OF_THREE, b"ID"));
    });
    assert_writes(
        "aztec",
        SpecialFunctions::Aztec(linked),
        1,
        b"\x60\0\x04\x1E\x40\x25\x02\x03\x02ID\0",
    );
    let reader = options(|it: &mut aztec::Options<'_>| {
        (it.format, it.reader_initialization) = (aztec::Format::FullRange, true)
    });
    assert_writes("aztec", SpecialFunctions::Aztec(reader), 0, b"\x40\0\xFF\xFF\x20\0\0\0\0\0");
    let rune = generate(&bar_code("aztec").with_modifier(2), Data::Bytes(&[0x7B])).unwrap();
    assert_eq!(draw(&rune, 300).size(), (44.0, 44.0));
}

#[test]
fn data_matrix_special_functions_follow_table_23() {
    use data_matrix::{Function, Options, Scheme};
    let linked = options(|it: &mut Options| {
        (it.dmre, it.rows, it.columns, it.fixed_size) = (true, Some(20), Some(44), true);
        (it.structured_append, it.scheme) = (Some((SECOND_OF_THREE, [7, 8])), Scheme::Text);
    });
    assert_writes(
        "data-matrix",
        SpecialFunctions::DataMatrix(linked),
        1,
        &[0x60, 0, 44, 0, 20, 2, 3, 7, 8, 3],
    );
    let functions = [
        Function::Gs1,
        Function::Industry,
        Function::ReaderProgramming,
        Function::Macro06,
        Function::Macro05,
    ];
    for (function, flags) in functions.into_iter().zip([0x80, 0x40, 0x20, 0x10, 0x08]) {
        let functions =
            SpecialFunctions::DataMatrix(options(|it: &mut Options| it.function = Some(function)));
        assert_writes("data-matrix", functions, 0, &[0x40, 0, 0, 0, 0, 0, 0, 1, 1, flags]);
    }
}

#[test]
fn han_xin_package_and_maxicode_special_functions_follow_tables_26_to_29() {
    let han_xin = options(|it: &mut han_xin::Options| {
        (it.version, it.fixed_size, it.level) = (Some(9), true, han_xin::Level::L4)
    });
    assert_writes("han-xin", SpecialFunctions::HanXin(han_xin), 0, &[0x60, 0, 9, 4, 0, 0, 0]);
    assert_eq!(generate(&bar_code("han-xin"), Data::Gs1("(10)A")).unwrap().bsa()[9], 0x80);

    let package =
        |banner, identification_bars| SpecialFunctions::Package { banner, identification_bars };
    assert_writes("usps-package", package(Some("A™"), false), 6, b"\0\x40\0\x04\0A\x21\x22");
    assert_writes("usps-package", package(None, true), 6, b"\0\x80\0\0");

    let options = options(|it: &mut maxicode::Options| {
        (it.mode, it.structured_append) =
            (maxicode::Mode::NumericPostalCode, Some(SECOND_OF_THREE));
    });
    assert_writes(
        "maxicode",
        SpecialFunctions::MaxiCode { options, zipper: true },
        0,
        &[0x40, 2, 2, 3, 0x80],
    );
}

#[test]
fn pdf417_special_functions_follow_table_30() {
    let options = options(|it: &mut pdf417::Options<'_>| {
        (it.columns, it.rows, it.security_level, it.truncated) = (5, Some(12), 3, true);
        (it.escapes, it.control_block) = (true, br"\9282\017");
    });
    assert_writes(
        "pdf417",
        SpecialFunctions::Pdf417(options),
        1,
        b"\0\x05\x0C\x03\0\x09\\9282\\017",
    );
}

#[test]
fn qr_special_functions_follow_tables_31_and_33() {
    let linked = options(|it: &mut qr::Options| {
        (it.version, it.fixed_size, it.level) = (Some(5), true, qr::Level::Q);
        (it.structured_append, it.fnc1) =
            (Some((SECOND_OF_THREE, 0x5A)), Some(Fnc1::Industry(0xC5)));
    });
    assert_writes("qr", SpecialFunctions::Qr(linked), 2, &[0x60, 0, 5, 2, 2, 3, 0x5A, 0x40, 0xC5]);

    let mut image = [Image::new(7, Rect::new(60.0, -40.0, 20.0, 10.0), ImageUnit::Percent)];
    (image[0].angle, image[0].mapping) = (Angle::from_degrees(90), ImageMapping::ScaleToFill);
    let images = options(|it: &mut QrImages<'_>| (it.images, it.images_first) = (&image, true));
    let expected = b"\x40\0\0\x01\0\0\0\0\0\x80\0\x17\
        \x16\0\0\0\x07\x64\0\x64\x17\x70\xF0\x60\x2D\0\xF0\x64\0\x64\x07\xD0\x03\xE8\x60";
    assert_writes(
        "qr-with-image",
        SpecialFunctions::QrWithImage(qr::Options::default(), images),
        0x12,
        expected,
    );
}

#[test]
fn structured_append_reads_back() {
    use rxing::{RXingResultMetadataType as Key, RXingResultMetadataValue as Value};
    let linked =
        options(|it: &mut qr::Options| it.structured_append = Some((SECOND_OF_THREE, 0x5A)));
    let found = scan(
        &bar_code("qr").with_special_functions(SpecialFunctions::Qr(linked)),
        Data::Text("B"),
        QR_CODE,
    );
    assert_eq!(found.text(), "B");
    assert!(found.metadata(Key::STRUCTURED_APPEND_SEQUENCE).is_some(), "{found:?}");

    let mut last = pdf417::Options::default();
    (last.columns, last.security_level, last.control_block) =
        (4, 2, br"\9283\017\053\923\0013\922");
    let found = scan(
        &bar_code("pdf417").with_special_functions(SpecialFunctions::Pdf417(last)),
        Data::Text("C"),
        PDF_417,
    );
    let Some(Value::Pdf417ExtraMetadata(block)) = found.metadata(Key::PDF417_EXTRA_METADATA) else {
        panic!("{found:?}")
    };
    assert_eq!(
        (found.text(), block.getFileId(), block.getSegmentCount(), block.isLastSegment()),
        ("C", "017053", 3, true)
    );
}

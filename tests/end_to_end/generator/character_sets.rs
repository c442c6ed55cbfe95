//! Text beyond ASCII: ECIs that are asked for, and the types that have another way.

use bcoca::generator::{BarCode, Data, Hri, SpecialFunctions};
use bcoca::symbology::{Eci, Message, data_matrix, maxicode, ultracode};
use bcoca::{Device, Environment, Object, Pattern, Point, PrivateType, Processor};
use bcoca_tests::functions;
use rxing::BarcodeFormat::*;

use super::{bar_code, draw, generate, options, scan};

const ORIGIN: Point = Point::new(1.0, 1.0);

#[test]
fn text_is_converted_to_the_eci_that_is_asked_for() {
    // rxing 0.9 ignores the ECI in Data Matrix's Base 256.
    let ascii = options(|it: &mut data_matrix::Options| it.scheme = data_matrix::Scheme::Ascii);
    let matrix =
        bar_code("data-matrix").with_special_functions(SpecialFunctions::DataMatrix(ascii));
    for (bar_code, format) in [
        (matrix, DATA_MATRIX),
        (bar_code("aztec"), AZTEC),
        (bar_code("qr"), QR_CODE),
        (bar_code("pdf417"), PDF_417),
    ] {
        for (eci, text) in [
            (17, r"5 € \ Œuvre"),
            (3, "Grüße"),
            (4, "Łódź"),
            (7, "Москва"),
            (11, "Iğdır"),
            (20, "ｶﾅ 表示"),
            (23, "“5 €”"),
            (25, "a\\Ω"),
            (26, "é"),
            (29, "中文"),
            (30, "한글"),
        ] {
            let found = scan(&bar_code.clone().with_eci(eci), Data::Text(text), format);
            assert_eq!(found.text(), text, "{format} {eci}");
        }
    }
}

/// The bytes are those of Python's codecs.
#[test]
fn each_character_set_has_its_bytes() {
    let cases: [(_, _, &[u8]); 8] = [
        (2, "Ç░■", b"\x80\xB0\xFE"),
        (13, "ก", b"\xA1"),
        (17, "€", b"\xA4"),
        (28, "中", b"\xA4\xA4"),
        (32, "😀", b"\x94\x39\xFC\x36"),
        (33, "€", b"\xAC\x20"),
        (34, "€", b"\0\0\x20\xAC"),
        (899, "A", b"A"),
    ];
    for (eci, text, bytes) in cases {
        let bsa = bar_code("han-xin").with_eci(eci).bsa(Data::Text(text), ORIGIN).unwrap();
        let expected = [format!(r"\{eci:06}").as_bytes(), bytes].concat();
        assert_eq!(bsa[5 + functions::HAN_XIN.len()..], expected);
    }
}

#[test]
fn a_character_that_the_set_lacks_is_refused() {
    let lacking =
        [(3, "€"), (17, "¤"), (11, "€"), (20, "①"), (20, "¥"), (27, "é"), (29, "國"), (899, "é")];
    for (eci, text) in lacking {
        let error = generate(&bar_code("qr").with_eci(eci), Data::Text(text)).unwrap_err();
        assert_eq!(error.to_string(), format!("'{text}' is not a character of ECI {eci}"));
    }
    assert!(generate(&bar_code("code128").with_eci(3), Data::Text("A")).is_err());
    assert!(generate(&bar_code("qr").with_eci(3), Data::Gs1("(10)A")).is_err());
}

#[test]
fn bytes_are_only_labelled() {
    let found = scan(&bar_code("pdf417").with_eci(17), Data::Bytes(b"\xA4\\927"), PDF_417);
    assert_eq!(found.text(), r"€\927");
    // PDF417's three forms of Global Label Identifier.
    for (eci, escape) in [(899, r"\927\899"), (1801, r"\926\001\001"), (811_799, r"\925\899")] {
        let made = generate(&bar_code("pdf417").with_eci(eci), Data::Bytes(b"A")).unwrap();
        assert!(made.bsa().ends_with(format!("{escape}A").as_bytes()));
    }
}

#[test]
fn an_eci_waits_for_the_end_of_a_carrier_message() {
    let options = options(|it: &mut maxicode::Options| it.mode = maxicode::Mode::NumericPostalCode);
    let functions = SpecialFunctions::MaxiCode { options, zipper: false };
    let carrier = bar_code("maxicode").with_special_functions(functions).with_eci(17);
    for header in ["", "[)>\x1E01\x1D96"] {
        let text = format!("{header}12345\x1D276\x1D001\x1D€");
        let made = generate(&carrier, Data::Text(&text)).unwrap();
        assert!(made.bsa().ends_with(b"\x1D001\x1D\\000017\xA4"));
    }
}

/// 中 is D6D0 in both sets. 國 is not in GB 2312, and is 87F8 in GB 18030.
#[test]
fn han_xin_takes_gb_2312_where_that_is_enough() {
    let bsa = |text| bar_code("han-xin").bsa(Data::Text(text), ORIGIN).unwrap();
    assert!(bsa("中").ends_with(b"\\000029\xD6\xD0"));
    assert!(bsa("中國").ends_with(b"\\000032\xD6\xD0\x87\xF8"));
}

#[test]
fn code_128_has_latin_1_through_fnc4() {
    let upper_half: String = ('\u{A0}'..='\u{FF}').collect();
    let pieces = [0..40, 40..80, 80..120, 120..160, 160..192].map(|range| &upper_half[range]);
    for text in ["ÆØÅ", "±234", "12°3456", "é\té"].into_iter().chain(pieces) {
        assert_eq!(scan(&bar_code("code128"), Data::Text(text), CODE_128).text(), text);
    }
    let hri = |bar_code: BarCode<'_>| {
        let made = generate(&bar_code, Data::Text("Æ")).unwrap();
        draw(&made, 300).symbol().hri().is_some()
    };
    assert_eq!(
        [hri(bar_code("code128")), hri(bar_code("code128").with_hri(Hri::Below))],
        [false, true]
    );
    let bsa = bar_code("code128").bsa(Data::Text("\u{81}\u{82}\u{83}\u{84}A"), ORIGIN).unwrap();
    assert_eq!(bsa, [0, 0x05, 0xA0, 0x05, 0xA0, 0x8F, 0xEA, 0xFA, 0xBE, 0xC1]);
    assert!(generate(&bar_code("code128"), Data::Text("\u{84}é")).is_err());
}

/// The encoder's own tests hold its symbols against Zint's.
#[test]
fn ultracode_has_latin_1_without_an_eci() {
    let device = Device::default().with_private_type(0xEC, PrivateType::ultracode()).unwrap();
    let plain = BarCode::new(device.symbology_named("ultracode").unwrap());
    let eci = |position, number| vec![Eci { position, number }];
    let cases: [(_, _, &[u8], _); 3] = [
        (plain.clone().with_eci(17), "€", b"\xA4", eci(0, 17)),
        (plain.clone(), "\\Ω", "\\Ω".as_bytes(), eci(1, 26)),
        (plain, r"é\000026", b"\xE9\\000026", vec![]),
    ];
    let (mut processor, mut object) = (Processor::new(device.clone()), Object::new());
    for (bar_code, text, bytes, ecis) in cases {
        let made = bar_code.generate(Data::Text(text), &device).unwrap();
        processor.process(made.bsd(), [made.bsa()], &Environment::default(), &mut object).unwrap();
        let Pattern::Tiles(tiles) = object.symbols()[0].pattern() else { panic!("no tiles") };
        let (message, mut expected) = (Message::with_ecis(bytes, &ecis), ultracode::Tiles::new());
        ultracode::Encoder::new()
            .encode(message.unwrap(), &Default::default(), &mut expected)
            .unwrap();
        let row = |y| (0..expected.width()).map(|x| expected.get(x, y).rgb()).collect::<Vec<_>>();
        assert!(tiles.rows().eq((0..expected.height()).map(row)), "{text}");
    }
}

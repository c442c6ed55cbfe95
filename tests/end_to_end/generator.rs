//! The generator: the bytes that it writes, and what rxing reads from them.

mod character_sets;
mod printed;
mod settings;
mod special_functions;

use bcoca::generator::{BarCode, Data, Error, Generated, Hri, SpecialFunctions};
use bcoca::symbology::{data_matrix, qr};
use bcoca::{Color, Device, Environment, Object, Point, Processor, Rect, Subset};
use bcoca_tests::{Drawn, RESOLUTIONS, Scan, ebcdic, functions, random};
use fastrand::Rng;
use rxing::BarcodeFormat::{self, *};

fn bar_code<'a>(name: &str) -> BarCode<'a> {
    BarCode::new(Device::default().symbology_named(name).unwrap())
}

fn generate(bar_code: &BarCode<'_>, data: Data<'_>) -> Result<Generated, Error> {
    bar_code.generate(data, &Device::default())
}

/// Processes it in the object area that it asks for.
fn draw(made: &Generated, dpi: u16) -> Drawn {
    let area =
        Environment::default().with_object_area(Rect::new(0.0, 0.0, made.width(), made.height()));
    let (mut processor, mut object) =
        (Processor::new(Device::default().with_resolution(Some(dpi))), Object::new());
    processor.process(made.bsd(), [made.bsa()], &area, &mut object).unwrap();
    assert_eq!(object.exceptions(), []);
    Drawn::new(object, Some(dpi))
}

#[track_caller]
fn scan(bar_code: &BarCode<'_>, data: Data<'_>, format: BarcodeFormat) -> Scan {
    draw(&generate(bar_code, data).unwrap(), 300).picture().scan(format)
}

fn options<T: Default>(change: impl FnOnce(&mut T)) -> T {
    let mut options = T::default();
    change(&mut options);
    options
}

#[test]
fn each_setting_goes_into_its_field() {
    let code39 = bar_code("code39").with_modifier(2).with_font_id(7).with_color(Color::Named(1));
    let code39 =
        code39.with_module_width(20).with_height(0.5).with_desired_width(2.0).with_ratio(2.25);
    let bsd =
        b"\0\0\x38\x40\x38\x40\xFF\xFF\xFF\xFF\x0B\x40\x01\x02\x07\0\x01\x14\x02\xD0\x01\0\xE1";
    assert_eq!(code39.bsd().unwrap(), bsd);
    let flags = [
        (Hri::Default, 0x10),
        (Hri::Below, 0x30),
        (Hri::Above, 0x50),
        (Hri::None, 0x90),
        (Hri::Only, 0x14),
    ];
    for (hri, flags) in flags {
        let bsa = code39
            .clone()
            .with_hri(hri)
            .with_asterisks(true)
            .bsa(Data::Text("A1"), Point::new(1.0, 0.25));
        assert_eq!(bsa.unwrap(), [flags, 0x05, 0xA0, 0x01, 0x68, 0xC1, 0xF1]);
    }
}

#[test]
fn every_color_comes_back() {
    let (spot, lab) = (
        Color::Highlight { number: 2, coverage: 60, shading: 10 },
        Color::Cielab { l: 80, a: -20, b: 30 },
    );
    for color in [
        Color::Default,
        Color::Medium,
        Color::Named(16),
        Color::Rgb([1, 2, 3]),
        Color::Cmyk([1, 2, 3, 4]),
        spot,
        lab,
    ] {
        let made = generate(&bar_code("code39").with_color(color), Data::Text("A")).unwrap();
        assert_eq!(draw(&made, 240).symbol().color(), color);
    }
}

#[test]
fn the_area_holds_the_symbol_and_its_quiet_zones_at_each_resolution() {
    let symbols = [
        ("ean13+5", "04123456789054321"),
        ("usps-container", "99M123456-----ABC1234"),
        ("usps-package", "42021234\x1D9374890100000003985039"),
        ("databar-stacked", "20012345678909"),
        ("australia-post", "56439111"),
        ("maxicode", "AFP"),
        ("han-xin", "AFP"),
    ];
    for (name, text) in symbols {
        let made = generate(&bar_code(name), Data::Text(text)).unwrap();
        for dpi in RESOLUTIONS {
            let needed = draw(&made, dpi).scene().1;
            assert!(needed.x >= 0.0 && needed.right() <= made.width(), "{name}");
            assert!(needed.y >= 0.0 && needed.bottom() <= made.height(), "{name}");
        }
    }
}

#[test]
fn linear_text_is_translated_to_its_code_page() {
    assert_eq!(scan(&bar_code("code39"), Data::Text("A-1 $"), CODE_39).text(), "A-1 $");
    assert_eq!(scan(&bar_code("code128"), Data::Text("[a|b]!^\t"), CODE_128).text(), "[a|b]!^\t");
    assert_eq!(
        scan(&bar_code("gs1-128"), Data::Text("10A\x1D21B"), CODE_128).text(),
        "]C110A\x1D21B"
    );
    let error = generate(&bar_code("code128"), Data::Text("a€")).unwrap_err();
    assert!(matches!(error, Error::Character { character: '€', position: 1, .. }));
}

#[test]
fn unicode_text_reads_back() {
    let alphabets = [r"aZ09 \~", r"aZ9\éÿ", r"a9\éΩж€😀", r"a9 日本語ソ表あ", r"a\~日本ソ"];
    let mut rng = Rng::with_seed(2);
    // rxing 0.9 ignores the ECI in Data Matrix's Base 256.
    let ascii = options(|it: &mut data_matrix::Options| it.scheme = data_matrix::Scheme::Ascii);
    let data_matrix =
        bar_code("data-matrix").with_special_functions(SpecialFunctions::DataMatrix(ascii));
    for (bar_code, format) in [
        (data_matrix, DATA_MATRIX),
        (bar_code("aztec"), AZTEC),
        (bar_code("qr"), QR_CODE),
        (bar_code("pdf417"), PDF_417),
    ] {
        for alphabet in alphabets.iter().cycle().take(30) {
            let text = random::text(&mut rng, alphabet, 1..=30);
            assert_eq!(scan(&bar_code, Data::Text(&text), format).text(), text, "{format}");
        }
    }
}

/// rxing reads neither Han Xin Code nor MaxiCode's ECIs. 中 is D6D0 in GB 2312.
#[test]
fn unicode_text_gets_an_eci_where_no_decoder_reads_it() {
    let data = |name, text, functions: &[u8]| {
        generate(&bar_code(name), Data::Text(text)).unwrap().bsa()[5 + functions.len()..].to_vec()
    };
    assert_eq!(data("han-xin", r"a\中", functions::HAN_XIN), b"a\\\\\\000029\xD6\xD0");
    assert_eq!(data("maxicode", "aΩ", functions::MAXICODE), r"a\000026Ω".as_bytes());
    assert_eq!(data("maxicode", r"é\", functions::MAXICODE), b"\xE9\\");
}

#[test]
fn bytes_are_neither_translated_nor_escapes() {
    let bytes = Data::Bytes(b"\\000026\xE9\0");
    for (name, format) in [
        ("data-matrix", DATA_MATRIX),
        ("aztec", AZTEC),
        ("pdf417", PDF_417),
        ("maxicode", MAXICODE),
    ] {
        assert_eq!(scan(&bar_code(name), bytes, format).text(), "\\000026é\0");
    }
}

#[test]
fn gs1_data_gets_its_flags_and_only_the_separators_that_it_needs() {
    const WRITTEN: &str = "(01)90614141007687(10)A17(21)9";
    const READ: &str = "019061414100768710A17\x1D219";
    for (name, format, identifier) in [("data-matrix", DATA_MATRIX, "]d2"), ("qr", QR_CODE, "]Q3")]
    {
        let scan = scan(&bar_code(name), Data::Gs1(WRITTEN), format);
        assert_eq!((scan.identifier(), scan.text()), (identifier, READ));
    }
    assert_eq!(scan(&bar_code("aztec"), Data::Gs1(WRITTEN), AZTEC).text(), format!("\x1D{READ}"));
    assert_eq!(
        scan(&bar_code("gs1-128"), Data::Gs1(WRITTEN), CODE_128).text(),
        format!("]C1{READ}")
    );
    assert_eq!(
        scan(&bar_code("databar-expanded"), Data::Gs1(WRITTEN), RSS_EXPANDED).text(),
        WRITTEN
    );
    let made = generate(&bar_code("databar"), Data::Gs1(&WRITTEN[..18])).unwrap();
    assert_eq!(made.bsa()[5..], ebcdic::cp1303("90614141007687"));
}

#[test]
fn malformed_gs1_data_is_refused() {
    for text in [
        "",
        "0190614141007687",
        "(01)90614141007688",
        "(01)906141410076(87)1",
        "(10)",
        "(10)é",
        "(10)A\x1D21B",
    ] {
        assert!(
            matches!(generate(&bar_code("qr"), Data::Gs1(text)), Err(Error::Invalid(_))),
            "{text}"
        );
    }
    for name in ["code39", "code128", "pdf417", "maxicode", "databar"] {
        assert!(
            matches!(generate(&bar_code(name), Data::Gs1("(10)A")), Err(Error::Invalid(_))),
            "{name}"
        );
    }
}

#[test]
fn a_postal_modifier_follows_the_data_but_never_to_one_that_changes_its_meaning() {
    let modifier =
        |name, text: &str| Some(generate(&bar_code(name), Data::Text(text)).ok()?.bsd()[13]);
    assert_eq!(
        [5, 9, 11, 6].map(|n| modifier("postnet", &"1".repeat(n))),
        [Some(0), Some(1), Some(2), None]
    );
    assert_eq!(
        [20, 25, 29, 31].map(|n| modifier("intelligent-mail", &"1".repeat(n))),
        [0, 1, 2, 3].map(Some)
    );
    assert_eq!(modifier("mailmark", "11000000000000000XY11     "), Some(1));
    let customers = [("", 1), ("12", 2), ("Ab", 3), ("0123012301", 5), ("Abcdef", 6)];
    for (customer, expected) in customers {
        assert_eq!(modifier("australia-post", &format!("56439111{customer}")), Some(expected));
    }
    assert_eq!(modifier("australia-post", &format!("56439111{}", "0".repeat(16))), None);
}

#[test]
fn what_a_receiver_would_refuse_is_an_error() {
    let code = |result| match result {
        Err(Error::Exception(exception)) => exception.condition().code(),
        other => panic!("{other:?}"),
    };
    assert_eq!(code(generate(&bar_code("code39"), Data::Text("a"))), 0x2100);
    assert_eq!(code(generate(&bar_code("code39").with_ratio(4.0), Data::Text("A"))), 0x0900);
    assert_eq!(code(bar_code("qr").generate(Data::Text("A"), &Device::new(Subset::Bcd1))), 0x0300);
    let foreign =
        bar_code("aztec").with_special_functions(SpecialFunctions::Qr(qr::Options::default()));
    for unfit in
        [foreign, bar_code("code39").with_modifier(3), bar_code("code39").with_height(f64::NAN)]
    {
        assert!(matches!(generate(&unfit, Data::Text("A")), Err(Error::Invalid(_))));
    }
}

//! Bar codes from line data, against the Line Data Reference and the BSA flags of BCOCA.

use bcoca_core::{Angle, Color, Device, Object, Processor, UnitBase};
use bcoca_stream::line_data::{BarCode, Builder, Error, Field};

const KEEP_BLANKS: u8 = 0x80;
const STRIP_BLANKS: u8 = 0x82;

/// 8.5 by 11 inches, in mils.
fn page() -> Builder {
    Builder::new(UnitBase::TenInches, 10000, 8500, 11000).unwrap()
}

/// Descriptor 1, with modules of 10 mils, a height of 250 and a ratio of 3.
fn descriptor(flags: u8, type_code: u8, modifier: u8) -> Vec<u8> {
    vec![18, 0x69, 0, 1, flags, 0, 0, type_code, modifier, 0xFF, 0xFF, 0x07, 10, 0, 250, 1, 0, 3]
}

fn with_parameters(descriptor: Vec<u8>, parameters: &[u8]) -> Vec<u8> {
    [&descriptor[..], &[3 + parameters.len() as u8, 0x7B, 0], parameters].concat()
}

fn build(triplets: &[u8], data: &[u8]) -> Result<BarCode, Error> {
    page().build(triplets, &Field::new(1000, 2000, data))
}

fn develop(bar_code: &BarCode) -> Object {
    let (mut processor, mut object) =
        (Processor::new(Device::default().with_resolution(None)), Object::new());
    processor
        .process(bar_code.bsd(), [bar_code.bsa()], &bar_code.environment(), &mut object)
        .unwrap();
    assert_eq!(object.exceptions(), []);
    object
}

/// QR Code with these control flags and this conversion.
fn qr(flags: u8, control: u8, conversion: u8) -> Vec<u8> {
    with_parameters(descriptor(flags, 0x20, 0x02), &[control, conversion, 0, 1, 0, 0, 0, 0, 0])
}

#[test]
fn the_triplet_and_the_page_fill_the_structures() {
    let triplet = b"\x12\x69\x00\x01\x52\x01\x02\x01\x02\x07\x00\x02\x0D\x03\x04\x05\x00\x19";
    let bar_code = build(triplet, b"\xC1\x40\xC2\x40\x40").unwrap();
    assert_eq!(
        bar_code.bsd(),
        [b"\x00\x00\x27\x10\x27\x10\x21\x34\x2A\xF8", &triplet[5..]].concat()
    );
    assert_eq!(bar_code.bsa(), b"\x50\x03\xE8\x07\xD0\xC1\x40\xC2");
    assert!(
        build(&descriptor(KEEP_BLANKS, 1, 1), b"\xC1\x40").unwrap().bsa().ends_with(b"\xC1\x40")
    );
}

#[test]
fn each_orientation_measures_from_its_own_corner() {
    // Code 39 "A" is 470 by 250 mils.
    for (degrees, expected) in [
        (0, [1000, 2000, 470, 250]),
        (90, [6250, 1000, 250, 470]),
        (180, [7030, 8750, 470, 250]),
        (270, [2000, 9530, 250, 470]),
    ] {
        let field = Field::new(1000, 2000, b"\xC1").with_orientation(Angle::from_degrees(degrees));
        let object = develop(&page().build(&descriptor(KEEP_BLANKS, 1, 1), &field).unwrap());
        let rect = object.page_transform().bounds(&object.symbols()[0].bounds());
        assert_eq!(
            [rect.x, rect.y, rect.width, rect.height].map(|it| (it * 1000.0).round() as i32),
            expected
        );
        assert_eq!(object.bsd().x_extent, if degrees % 180 == 0 { 8500 } else { 11000 });
    }
    let slanted = Field::new(1, 1, b"").with_orientation(Angle::from_degrees(45));
    assert_eq!(page().build(&descriptor(0, 1, 1), &slanted), Err(Error::Orientation));
}

#[test]
fn the_first_definition_of_an_id_lasts_for_the_page() {
    let (mut page, field) = (page(), Field::new(1, 1, b"\xF1"));
    assert!(matches!(
        page.build(b"\x04\x69\x00\x01", &field),
        Err(Error::UndefinedDescriptor { id: 1, .. })
    ));
    let first =
        page.build(&[descriptor(0, 0x01, 1), descriptor(0, 0x02, 1)].concat(), &field).unwrap();
    assert_eq!(first.bsd()[12], 0x01);
    assert_eq!(page.build(b"\x04\x69\x00\x01", &field).unwrap(), first);
    assert_eq!(page.build(&descriptor(0, 0x0C, 1), &field).unwrap(), first);
}

#[test]
fn the_first_color_triplet_colors_the_bars() {
    let [red, blue] = [[255, 0, 0], [0, 0, 255]].map(|rgb| Color::Rgb(rgb).to_triplet().to_vec());
    let bar_code = build(&[red, descriptor(0, 1, 1), blue].concat(), b"\xC1").unwrap();
    assert_eq!(develop(&bar_code).symbols()[0].color(), Color::Rgb([255, 0, 0]));
}

#[test]
fn the_length_without_blanks_picks_the_type() {
    let ean =
        [(2, 0x16, 0), (5, 0x17, 0), (7, 0x08, 0), (12, 0x09, 0), (14, 0x16, 1), (17, 0x17, 1)];
    let upc = [
        (2, 6, 0),
        (5, 7, 0),
        (10, 5, 0),
        (11, 3, 0),
        (12, 6, 2),
        (13, 6, 1),
        (15, 7, 2),
        (16, 7, 1),
    ];
    let mail = [(20, 0x22, 0), (25, 0x22, 1), (29, 0x22, 2), (31, 0x22, 3)];
    let picked = |type_code, modifier, length| {
        let data = [vec![0xF0; length], vec![0x40; 40 - length]].concat();
        let object = develop(&build(&descriptor(STRIP_BLANKS, type_code, modifier), &data).ok()?);
        Some((length, object.bsd().type_code, object.bsd().modifier))
    };
    for (types, members) in
        [(&[0x08, 0x09, 0x16, 0x17][..], &ean[..]), (&[3, 5, 6, 7], &upc), (&[0x22], &mail)]
    {
        for &type_code in types {
            assert_eq!(
                (0..=40).filter_map(|length| picked(type_code, 0, length)).collect::<Vec<_>>(),
                members
            );
        }
    }
    let postnet = [(4, 5), (0, 9), (0, 11), (4, 11), (0, 7)]
        .map(|(modifier, length)| picked(0x18, modifier, length).unwrap().2);
    assert_eq!(postnet, [0, 1, 2, 4, 3]);
    assert_eq!(picked(0x11, 2, 3), Some((3, 0x11, 2)));
    let error = build(&descriptor(STRIP_BLANKS, 0x09, 0), b"\xF1\x40").unwrap_err();
    assert!(matches!(error, Error::DataLength { length: 1, .. }), "{error}");
}

#[test]
fn untranslated_data_has_the_blank_of_ascii() {
    let data = |triplets: Vec<u8>, field: &[u8]| {
        develop(&build(&triplets, field).unwrap()).symbols()[0].data().to_vec()
    };
    assert_eq!(data(qr(STRIP_BLANKS, 0x00, 0), b"me@  "), b"me@");
    assert_eq!(data(qr(STRIP_BLANKS, 0x80, 0), b"me@"), b"me@");
    assert_eq!(data(qr(STRIP_BLANKS, 0x80, 1), b"\xC1\x40\x40"), b"A");
}

#[test]
fn parameters_are_joined_and_must_be_the_types_own() {
    let package = [0, 0x80, 0, 0];
    let with_image = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    let types: [(u8, u8, &[u8], &[u8]); 7] = [
        (0x11, 0x06, &package, &b"9212391234567812345670".map(|digit| digit + 0xC0)),
        (0x1C, 0x00, &[0; 10], b"12"),
        (0x1D, 0x00, &[0, 4, 0, 0, 0], b"12"),
        (0x1E, 0x00, &[0, 3, 0xFF, 2, 0, 0], b"12"),
        (0x20, 0x12, &with_image, b"12"),
        (0x26, 0x00, &[0, 0, 0xFF, 23, 0, 0, 1, 2, 2, b'I', b'D', 1, 0], b"12"),
        (0x27, 0x00, &[0, 0, 0, 1, 0, 0, 0], b"12"),
    ];
    for (type_code, modifier, parameters, data) in types {
        let default_sizes = [0xFF, 0xFF, 0xFF, 1, 0xFF, 0xFF];
        let start =
            || [&descriptor(KEEP_BLANKS, type_code, modifier)[..12], &default_sizes].concat();
        let joined = with_parameters(with_parameters(start(), &parameters[..2]), &parameters[2..]);
        let object = develop(&build(&joined, data).unwrap());
        assert_eq!(
            object.symbols()[0].data().iter().filter(|byte| byte.is_ascii_digit()).count(),
            data.len()
        );
        for wrong in [
            start(),
            with_parameters(start(), &parameters[..parameters.len() - 1]),
            with_parameters(joined, &[0]),
        ] {
            assert!(
                matches!(build(&wrong, data), Err(Error::ParameterLength { .. })),
                "{type_code:02X}"
            );
        }
    }
    assert_eq!(
        build(&with_parameters(descriptor(0, 1, 1), &[1, 2]), b"\xC1"),
        build(&descriptor(0, 1, 1), b"\xC1")
    );
}

#[test]
fn malformed_input_is_an_error() {
    assert_eq!(Builder::new(UnitBase::TenInches, 0, 1, 1).unwrap_err(), Error::Page);
    assert_eq!(Builder::new(UnitBase::TenInches, 1, 0x8000, 1).unwrap_err(), Error::Page);
    assert_eq!(build(b"\x03\x02\x00", b""), Err(Error::NoDescriptor));
    for tail in [&b"\x00"[..], b"\x01", b"\x03\x7B\x00", b"\x09\x02"] {
        assert!(matches!(
            build(&[&descriptor(0, 1, 1), tail].concat(), b""),
            Err(Error::TripletLength { offset: 18, .. })
        ));
    }
    let mut random = fastrand::Rng::with_seed(0x69);
    let built = (0..20_000).filter(|_| {
        let mut triplets = qr(random.u8(..), 0x80, random.u8(..11));
        let at = random.usize(..triplets.len());
        triplets[at] = random.u8(..);
        let data: Vec<_> = (0..random.u8(..6))
            .map(|_| if random.u8(..4) == 0 { 0x0E } else { random.u8(..) })
            .collect();
        build(&triplets, &data).is_ok()
    });
    assert!((5_000..20_000).contains(&built.count()));
}

#[cfg(not(feature = "japanese"))]
#[test]
fn sosi_data_needs_its_feature() {
    assert_eq!(build(&qr(0, 0x80, 4), b"\xC1"), Err(Error::JapaneseFeature));
    assert!(build(&qr(0, 0x00, 4), b"A").is_ok(), "the conversion counts only with its flag");
}

/// The EBCDIC and the expected bytes are those of ICU 72's converters and, for the single bytes of
/// CCSID 942, OpenJDK's.
#[cfg(feature = "japanese")]
mod japanese {
    use super::*;

    /// What a scanner reads.
    fn scanned(control: u8, conversion: u8, data: &[u8]) -> Option<Vec<u8>> {
        let bar_code = build(&qr(STRIP_BLANKS, control, conversion), data).ok()?;
        assert_eq!(bar_code.bsa()[5..7], [control & 0x7F, 0], "no translation is left to do");
        Some(develop(&bar_code).symbols()[0].data().to_vec())
    }

    fn in_each_conversion(data: &[u8]) -> [String; 6] {
        let hex = |bytes: Vec<u8>| bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        [4, 5, 6, 7, 8, 9]
            .map(|conversion| scanned(0xC0, conversion, data).map_or("none".into(), hex))
    }

    #[test]
    fn mixed_data_becomes_shift_jis() {
        let converted =
            scanned(0x80, 5, b"\xC1\x0E\x45\x62\x45\x66\x40\x40\x0F\xF1\x40\x40").unwrap();
        assert_eq!(encoding_rs::SHIFT_JIS.decode(&converted).0, "A日本\u{3000}1");
    }

    #[test]
    fn the_ccsids_differ_where_they_should() {
        assert_eq!(
            in_each_conversion(b"\x81"),
            ["B1", "61", "B1", "61", "B1", "61"],
            "katakana or Latin"
        );
        assert_eq!(
            in_each_conversion(b"\x0E\x51\xF0\x0F"),
            ["E9CB", "E9CB", "88B1", "88B1", "88B1", "88B1"],
            "鰺"
        );
        assert_eq!(
            in_each_conversion(b"\x0E\xE2\x70\x0F"),
            ["8740", "8740", "none", "none", "none", "none"],
            "①"
        );
        assert_eq!(
            in_each_conversion(b"\x4A"),
            ["none", "none", "none", "none", "A0", "80"],
            "£ or ¢"
        );
        assert_eq!(
            in_each_conversion(b"\xB2"),
            ["none", "5C", "none", "5C", "FE", "5C"],
            "backslash or ¥"
        );
        assert_eq!(
            in_each_conversion(b"\x0E\x69\x41\x0F"),
            ["F040"; 6],
            "the first user-defined character"
        );
    }

    #[test]
    fn half_of_a_character_is_not_an_escape() {
        // ソ is 83 5C. After it come a yen sign and six digits.
        let data = b"\x0E\x43\x90\x0F\xB2\xF0\xF0\xF0\xF0\xF2\xF0";
        assert_eq!(scanned(0x80, 5, data).unwrap(), b"\x83\x5C");
        assert_eq!(scanned(0xC0, 5, data).unwrap(), b"\x83\x5C\x5C000020");
    }

    #[test]
    fn what_cannot_be_converted_is_named() {
        // The euro sign, half of a character, an undefined one, and a look-alike of 剥.
        for (data, at) in [
            (&b"\xC1\xE1"[..], 1),
            (b"\x0E\x45\x62\x45", 3),
            (b"\x0E\x45\x0F", 1),
            (b"\x0E\xB3\x75\x0F", 1),
        ] {
            let error = build(&qr(0, 0x80, 4), data).unwrap_err();
            assert!(
                matches!(error, Error::Character { position, from: 1390, to: 943, .. } if position == at),
                "{error}"
            );
        }
    }

    #[test]
    fn all_kanji_of_jis_x_0208_are_reached_once() {
        let (mut page, triplets) = (page(), qr(0, 0xC0, 4));
        let converted = (0x4040..=0xFEFE_u16).filter_map(|code| {
            let data = [&[0x0E][..], &code.to_be_bytes()].concat();
            page.build(&triplets, &Field::new(1, 1, &data))
                .ok()
                .map(|bar_code| bar_code.bsa()[14..].to_vec())
        });
        let mut kanji: Vec<_> = converted.filter(|code| (0x88..=0xEA).contains(&code[0])).collect();
        assert!(kanji.iter().all(|code| !encoding_rs::SHIFT_JIS.decode(code).2));
        let count = kanji.len();
        kanji.sort();
        kanji.dedup();
        assert_eq!((count, kanji.len()), (6355, 6355));
    }
}

//! Settings by name, as `make` and a stamp rule give them.

use bcoca::generator::settings::{Input, KEYS, Settings};
use bcoca::generator::{Error, Generated};
use bcoca::{Device, Object, Processor};
use rxing::BarcodeFormat::*;
use rxing::{RXingResultMetadataType as Key, RXingResultMetadataValue as Value};

use super::draw;

/// `keys` are `key=value`, with blanks between.
fn make(name: &str, input: Input<'_>, keys: &str) -> Result<Generated, Error> {
    let (device, mut settings) = (Device::default(), Settings::default());
    for pair in keys.split_whitespace() {
        let (key, value) = pair.split_once('=').unwrap_or((pair, "true"));
        settings.set(key, value)?;
    }
    let symbology = device.symbology_named(name).unwrap();
    settings.check(symbology)?;
    let (mut processor, mut object) = (Processor::new(device.clone()), Object::new());
    settings.draft(symbology, input, &mut processor, &mut object)?.fit(&device)
}

/// The parameters of Tables 21 to 31, and the data.
#[test]
fn special_functions_go_into_their_fields() {
    let cases: [(_, _, &[u8]); 14] = [
        ("aztec", "structured_append=2/26 file_id=ID", b"\x40\0\xFF\xFF\0\0\x02\x1A\x02ID\0A"),
        ("aztec", "industry=a", b"\x40\0\xFF\xFF\x40\xC5\0\0\0\0A"),
        ("aztec", "reader_programming", b"\x40\0\xFF\xFF\x20\0\0\0\0\0A"),
        ("data-matrix", "structured_append=2/3 file_id=7,8", b"\x40\0\0\0\0\x02\x03\x07\x08\0A"),
        ("data-matrix", "macro=05", b"\x40\0\0\0\0\0\0\x01\x01\x08A"),
        ("data-matrix", "macro=6 reader_programming=false", b"\x40\0\0\0\0\0\0\x01\x01\x10A"),
        ("data-matrix", "reader_programming", b"\x40\0\0\0\0\0\0\x01\x01\x20A"),
        ("data-matrix", "industry=07", b"\x40\0\0\0\0\0\0\x01\x01\x4007A"),
        ("maxicode", "structured_append=1/8", b"\x40\x04\x01\x08\0A"),
        ("maxicode", "reader_programming", b"\x40\x06\0\0\0A"),
        ("qr", "structured_append=2/3 parity=5A industry=37", b"\x40\0\0\x01\x02\x03\x5A\x40\x25A"),
        ("pdf417", "reader_programming eci=3", b"\0\x02\xFF\x02\0\0\\921\\927\\003A"),
        ("pdf417", r"control_block=\9281\017", b"\x40\x02\xFF\x02\0\x09\\9281\\017A"),
        ("code128", "reader_programming", b"\xFA\xC1"),
    ];
    for (name, keys, expected) in cases {
        assert_eq!(
            make(name, Input::Text("A"), keys).unwrap().bsa()[5..],
            *expected,
            "{name} {keys}"
        );
    }
    let number = Input::Text("9374890100000003985039");
    let bare = make("usps-package", number, "banner= no_identification_bars").unwrap();
    assert_eq!(bare.bsa()[5..9], [0, 0xC0, 0, 0]);
}

#[test]
fn special_functions_read_back() {
    let scan = |name, keys, format| {
        draw(&make(name, Input::Text("A1"), keys).unwrap(), 300).picture().scan(format)
    };
    assert_eq!(scan("data-matrix", "macro=06", DATA_MATRIX).text(), "[)>\x1E06\x1DA1\x1E\x04");
    for (place, index, is_last) in
        [("structured_append=2/3", 1, false), ("structured_append=3/3", 2, true)]
    {
        let keys = format!("{place} file_id=17,53");
        let made = make("pdf417", Input::Text("A1"), &keys).unwrap();
        let found = draw(&made, 300).picture().scan(PDF_417);
        let Some(Value::Pdf417ExtraMetadata(block)) = found.metadata(Key::PDF417_EXTRA_METADATA)
        else {
            panic!("{found:?}")
        };
        assert_eq!((block.getFileId(), block.getSegmentCount()), ("017053", 3));
        assert_eq!((block.getSegmentIndex(), block.isLastSegment()), (index, is_last));
    }
}

#[test]
fn a_file_is_bytes_in_2d_and_text_elsewhere() {
    let read = |name, bytes, keys, format| {
        let made = make(name, Input::File(bytes), keys).unwrap();
        draw(&made, 300).picture().scan(format).text().to_owned()
    };
    assert_eq!(read("data-matrix", b"DEA\0\0\xFF\\\n", "", DATA_MATRIX), "DEA\0\0ÿ\\\n");
    assert_eq!(read("data-matrix", b"(10)A\r\n", "gs1", DATA_MATRIX), "10A");
    assert_eq!(read("ean13", b"4006381333931\n", "", EAN_13), "4006381333931");
    assert_eq!(read("code128", b"\xC3\x86\0\n", "", CODE_128), "Æ\0\n");
    assert_eq!(read("code128", b"\xC6\xD8", "", CODE_128), "ÆØ");
    assert_eq!(read("code128", b"A\x81\xC6\x84", "", CODE_128), "A\u{81}Æ\u{84}");
}

#[test]
fn what_does_not_suit_is_refused_by_its_key() {
    for (name, keys, message) in [
        ("qr", "structured_append=2/3", "parity must be given"),
        ("qr", "parity=5A", "parity needs structured_append"),
        ("maxicode", "structured_append=2/9", "with a total of 2 to 8"),
        ("aztec", "structured_append=3/2", "structured_append is 3/2; expected"),
        ("data-matrix", "macro=05 industry=a", "industry cannot be used with macro"),
        ("data-matrix", "macro=05 structured_append=1/2", "EC-0F0A"),
        ("data-matrix", "macro=05 gs1", "GS1 data starts with"),
        ("code39", "module_width=10 width=2", "width cannot be used with module_width"),
        ("code39", "module_width=255", "module_width is 255; expected 1 to 254"),
        ("code39", "asterisks=yes", "expected true or false"),
        ("code39", "eci=3", "code39 has no ECI"),
        ("code39", "tint=red", "there is no tint"),
    ] {
        let error = make(name, Input::Text("A"), keys).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    for key in KEYS.iter().filter(|key| key.heading == "Special functions") {
        let error = make("code39", Input::Text("A"), key.name).unwrap_err().to_string();
        assert_eq!(error, format!("{} does not apply to code39", key.name));
    }
}

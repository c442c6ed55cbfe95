use serde::Deserialize;

use super::{Length, On, UserFile, symbology_named};
use crate::Device;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Rules {
    name: Option<String>,
    height: Option<Length>,
    on: Option<On>,
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Rules, String> {
    UserFile::new(bytes.as_ref()).and_then(|file| file.parse()).map_err(|error| error.to_string())
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let text = "format = 1 # Größe\nname = \"é\"\nheight = \"25.4 MM\"\n";
    let expected =
        Rules { name: Some("é".into()), height: Some(Length { inches: 1.0 }), on: None };
    let windows = format!("\u{FEFF}{}\x1A", text.replace('\n', "\r\n"));
    for text in [text, &windows, &text.replace('\n', "\r")] {
        let little: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), &little, &big] {
            assert_eq!(read(bytes).as_ref(), Ok(&expected));
        }
    }
}

#[test]
fn a_legacy_code_page_may_stand_only_in_comments() {
    assert_eq!(read(b"format = 1 # Gr\xF6\xDFe\nheight = 2").unwrap().height.unwrap().inches, 2.0);
    let error = read(b"format = 1 # Gr\xF6\xDFe\nname = '\xE9'").unwrap_err();
    assert_eq!(error, "line 2: this is not UTF-8; save the file as UTF-8");
}

#[test]
fn an_error_gives_its_line_and_the_nearest_word() {
    for (text, expected) in [
        ("format = 1\n\nhieght = 1", "line 3: unknown key `hieght`; did you mean `height`?"),
        ("format = 1\non = 'front'", "line 2: unknown value `front`; did you mean `front-sides`?"),
        ("format = 1\nheight = '1,5mm'", "line 2: `1,5mm` is not a length"),
        ("format = 1\nheight = inf", "line 2: invalid value"),
        ("format = 2\nnew = 1", "line 1: format 2 needs a later release"),
        ("format = '1'", "line 1: `format` must be the number 1"),
        ("height = 1", "it must begin with `format = 1`"),
        ("format = 1\nname = ", "line 2: "),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn a_symbology_has_every_spelling_that_make_takes() {
    let device = Device::default();
    for spelling in ["data-matrix", "datamatrix", " Data Matrix ", "DATA_MATRIX"] {
        assert_eq!(symbology_named(&device, spelling).map(|it| it.type_code()), Ok(0x1C));
    }
    // No name is taken for that of another symbology.
    for name in device.symbologies().map(|it| it.name()) {
        assert_eq!(symbology_named(&device, name).map(|it| it.name()), Ok(name));
    }
}

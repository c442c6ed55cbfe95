//! What the writer writes, and what it refuses.

use std::io;

use bcoca_core::{Angle, Color};
use bcoca_stream::Placement;
use bcoca_stream::modca::Writer;

use crate::read;
use crate::syntax::*;

fn on_letter_page() -> Writer<Bytes> {
    let mut writer = Writer::new(Vec::new());
    writer.begin_page(8.5, 11.0).unwrap();
    writer
}

#[test]
fn a_page_has_the_fields_of_the_syntax_tables() {
    let mut writer = on_letter_page();
    writer.bar_code(&Placement::new(1.0, 1.0, 2.0, 0.5), &hex(CODE_39), &[&bsa("ABC")]).unwrap();
    let expected = format!(
        "5A 0018 D3A8A8 000000 C4D6C3F140404040 0000 0601000001F4
         5A 0008 D3A8AF 000000
         5A 0008 D3A8C9 000000
         5A 0017 D3A6AF 000000 00 00 3840 3840 002FD0 003DE0 000000
         5A 0008 D3A9C9 000000
         5A 0008 D3A8EB 000000
         5A 0008 D3A8C7 000000
         5A 001C D3A66B 000000 034301 084B000038403840 094C02000B400002D0
         5A 0020 D3AC6B 000000 01 17 0005A0 0005A0 0000 2D00 00 000000 000000 0000 2D00 01
         5A 000D D3ABEB 000000 0005 030400
         5A 001F D3A6EB 000000 {CODE_39}
         5A 0008 D3A9C7 000000
         5A 0010 D3EEEB 000000 80 001E 003C C1C2C3
         5A 0008 D3A9EB 000000
         5A 0008 D3A9AF 000000
         5A 0008 D3A9A8 000000"
    );
    assert_eq!(writer.finish().unwrap(), hex(&expected));
}

#[test]
fn angle_color_and_large_pages_read_back() {
    let color = Color::Cmyk([0, 0, 50, 0]);
    let area =
        Placement::new(30.0, 2.0, 2.0, 1.0).with_angle(Angle::from_degrees(270)).with_color(color);
    let mut writer = Writer::new(Vec::new());
    writer.begin_page(40.0, 4.0).unwrap();
    writer.bar_code(&area, &hex(CODE_39), &[&bsa("A")]).unwrap();
    let job = read(&writer.finish().unwrap()).clean();
    // The symbol's (144, 288) turns to (288, -144).
    assert_eq!(job.origins(), [[(43200 + 288, 2880 - 144)]]);
    assert_eq!(job.first().area().unwrap().color, color);
}

#[test]
fn images_read_back() {
    let png = [b"\x89PNG".to_vec(), vec![7; 70_000]].concat();
    let ioca =
        hex("7000 9101FF 9409 00 1770 1770 0008 0002 95020301 960101 FE92 0002 CCCC 9300 7100");
    let mut writer = Writer::new(Vec::new());
    writer.add_image(1, &png).unwrap();
    writer.add_image(0x7FFF, &ioca).unwrap();
    assert_refused(writer.add_image(1, &png), "taken");
    assert_refused(writer.add_image(2, b"BM"), "not PNG");
    writer.begin_page(8.5, 11.0).unwrap();
    let bsd = hex(&CODE_39.replace("01 01 FF", "20 12 FF"));
    writer.bar_code(&Placement::new(1.0, 1.0, 2.0, 2.0), &bsd, &[]).unwrap();
    let job = read(&writer.finish().unwrap()).clean();
    assert_eq!([1, 0x7FFF].map(|id| job.first().image(id).unwrap()), [png, ioca]);
}

#[track_caller]
fn assert_refused(result: io::Result<()>, phrase: &str) {
    let error = result.unwrap_err();
    assert!(
        error.kind() == io::ErrorKind::InvalidInput && error.to_string().contains(phrase),
        "{error}"
    );
}

#[test]
fn a_refused_call_writes_nothing() {
    let (area, bsd) = (Placement::new(1.0, 1.0, 2.0, 1.0), hex(CODE_39));
    let mut writer = Writer::new(Vec::new());
    assert_refused(writer.bar_code(&area, &bsd, &[]), "no page has begun");
    assert_refused(writer.end_page(), "no page has begun");
    for width in [0.0, -1.0, 137.0, f64::NAN, f64::INFINITY] {
        assert_refused(writer.begin_page(width, 11.0), "the page width is");
    }
    writer.begin_page(8.5, 11.0).unwrap();
    assert_refused(writer.begin_page(8.5, 11.0), "has not ended");
    assert_refused(writer.add_image(1, b"\x89PNG"), "before the first page");
    assert_refused(
        writer.bar_code(&Placement::new(23.0, 0.0, 1.0, 1.0), &bsd, &[]),
        "X position is 23 in",
    );
    assert_refused(writer.bar_code(&area, &bsd[..22], &[]), "22 bytes");
    assert_refused(writer.bar_code(&area, &bsd, &[&[0; 32_745]]), "at most 32744 bytes");
    assert_eq!(writer.finish().unwrap(), on_letter_page().finish().unwrap());
}

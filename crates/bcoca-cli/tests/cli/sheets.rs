//! `--form-map` and `render --sheets`.

use std::fs;

use bcoca::Bsd;
use rxing::BarcodeFormat;
use serde_json::json;

use crate::support::{ABC, CODE_39, Folder, job};

/// "O1", "M1" and "M2".
const NAMES: [[u8; 8]; 3] = [*b"\xD6\xF1@@@@@@", *b"\xD4\xF1@@@@@@", *b"\xD4\xF2@@@@@@"];

fn field(id: u16, data: &[u8]) -> Vec<u8> {
    let length = (8 + data.len() as u16).to_be_bytes();
    [&[0x5A][..], &length, &[0xD3], &id.to_be_bytes(), &[0; 3], data].concat()
}

/// Paper of 6 by 8 in. `M1` is 2-up with its pages at (1, 2) in of each half, and `M2` makes a
/// constant sheet. Both have the medium overlay `O1`.
fn form_map() -> Vec<u8> {
    let map = |name: &[u8], keywords: [u8; 2]| {
        [
            field(0xA8CC, name),
            field(0xB1DF, &[&[12, 0, 0, 0, 1, 0, 0, 0][..], &NAMES[0]].concat()),
            field(0xB1AF, &[1, 10, 0, 0, 10, 0, 0, 20, 0, 0, 0]),
            field(0xA688, &[0, 0, 0, 100, 0, 100, 0, 0, 60, 0, 0, 80, 0]),
            field(0xA288, &[0, 1, 0, 1, 0, 1]),
            field(0xA788, &[[1, 0xFF], [0xF2, 1], keywords].concat()),
            field(0xA9CC, &[]),
        ]
        .concat()
    };
    let maps = [map(&NAMES[1], [0xFC, 2]), map(&NAMES[2], [0xF9, 1])].concat();
    [field(0xA8CD, &[]), maps, field(0xA9CD, &[])].concat()
}

/// Three pages and then `M2`. The overlay is like a page, with this object.
fn folder(in_overlay: (Bsd, &[u8])) -> Folder {
    let position = |bytes: &[u8], id: [u8; 3]| bytes.windows(3).rposition(|it| it == id).unwrap();
    let mut pages = job([Some((CODE_39, ABC)); 3]);
    let end = position(&pages, [0xD3, 0xA9, 0xA8]) - 3;
    pages.splice(end..end, field(0xABCC, &NAMES[2]));
    let mut overlay = job([Some(in_overlay)]);
    for code in [0xA8, 0xA9] {
        let identifier = position(&overlay, [0xD3, code, 0xAF]);
        overlay[identifier + 2] = 0xDF;
    }
    let folder = Folder::with_job(&pages);
    fs::write(folder.path("O1.ovl"), overlay).unwrap();
    fs::write(folder.path("F1.fde"), form_map()).unwrap();
    folder
}

const FLAGS: [&str; 5] = ["job.afp", "--resources", ".", "--form-map", "F1.fde"];

#[test]
fn whole_sides_scan_where_the_form_map_puts_them() {
    // "D", at the same place as "ABC".
    let folder = folder((CODE_39, &[0x00, 0x01, 0x68, 0x00, 0x90, 0xC4]));
    let output = ["--sheets", "--dpi", "300", "-o", "side-{page}.png"];
    folder.run(0, &[&["render"][..], &FLAGS, &output].concat());
    // A symbol is at (0.75, 0.6) in of its page. The pages are at (1, 2) and (1, 6) in.
    let (overlay, upper, lower) = ((0, 0, "D"), (1, 2, "ABC"), (1, 6, "ABC"));
    let sides: [&[_]; 3] = [&[overlay, upper, lower], &[overlay, upper], &[overlay]];
    for (number, symbols) in (1..).zip(sides) {
        let picture = folder.picture(&format!("side-{number}.png"));
        assert_eq!((picture.width, picture.height), (1800, 2400));
        for place @ (x, y, text) in [overlay, upper, lower] {
            let (x, y) = (300 * x + 225, 300 * y + 180);
            let corner = picture
                .part([x - 1, y - 1, 2, 2])
                .pels
                .iter()
                .map(|pel| pel[0])
                .collect::<Vec<_>>();
            if symbols.contains(&place) {
                assert_eq!(corner, [255, 255, 255, 0]);
                assert_eq!(picture.part([x - 100, y, 700, 60]).scan(BarcodeFormat::CODE_39), text);
            } else {
                assert_eq!(corner, [255; 4]);
            }
        }
    }
    assert!(!folder.path("side-4.png").exists());

    let run =
        folder.run(0, &[&["render"][..], &FLAGS, &["--dpi", "300", "-o", "{page}.png"]].concat());
    assert!(run.stderr.contains("--sheets"), "{}", run.stderr);
    assert_eq!((folder.picture("3.png").width, folder.path("4.png").exists()), (1200, false));
}

#[test]
fn a_faulty_bar_code_on_a_sheet_is_reported_also_after_the_last_page() {
    let folder = folder((Bsd::new(0x09, 0x00), &[0x00, 0x01, 0x68, 0x00, 0x90, 0xF1, 0xF2, 0xE7]));
    let lines = folder.run(1, &[&["check", "--json"][..], &FLAGS].concat()).json();
    let places =
        lines.iter().map(|line| json!([line["page"], line["sheet"], line["side"], line["copies"]]));
    let expected =
        [(1, 1), (3, 2), (3, 3)].map(|(page, sheet)| json!([page, sheet, "front", [1, 1]]));
    assert_eq!(places.collect::<Vec<_>>(), expected);
    let run = folder.run(1, &[&["check"][..], &FLAGS].concat());
    assert!(run.stdout.contains("job.afp: sheet 3 front, offset"), "{}", run.stdout);
}

#[test]
fn a_form_map_that_is_not_given_is_noted_and_one_that_is_not_found_is_an_error() {
    let folder = folder((CODE_39, ABC));
    for command in [&["check", "job.afp"][..], &["flatten", "job.afp", "-o", "flat.afp"]] {
        assert!(folder.run(0, command).stderr.contains("no form map is given"), "{command:?}");
    }
    for (chosen, why) in [("F9", "it is no file"), ("O1.ovl", "it holds no form map")] {
        let run = folder.run(2, &["check", "job.afp", "--form-map", chosen]);
        assert!(run.stderr.contains(why), "{}", run.stderr);
    }
}

/// Changes one keyword of the form map wherever it stands.
fn change_keyword(folder: &Folder, old: [u8; 2], new: [u8; 2]) {
    let mut bytes = form_map();
    while let Some(at) = bytes.windows(2).position(|it| it == old) {
        bytes[at..at + 2].copy_from_slice(&new);
    }
    fs::write(folder.path("F1.fde"), bytes).unwrap();
}

#[test]
fn a_symbol_in_the_margin_is_missing_from_the_pages_picture_and_a_note_says_so() {
    let folder = folder((CODE_39, ABC));
    // Without N-up the overlay joins the page, and its symbol lies above that.
    change_keyword(&folder, [0xFC, 2], [0xF4, 1]);
    let render = [&["render"][..], &FLAGS, &["--pages", "1", "-o", "1.pdf"]].concat();
    assert!(folder.run(0, &render).stderr.contains("--sheets"));
    assert_eq!(folder.run(0, &[&render[..], &["--crop"]].concat()).stderr, "");
}

#[test]
fn a_sheet_after_the_last_page_is_drawn_though_it_has_no_bar_code() {
    let folder = folder((CODE_39, ABC));
    change_keyword(&folder, [0xF2, 1], [0xF4, 1]);
    // The three pages take two sides, and the constant sheet is the third.
    folder.run(0, &[&["render"][..], &FLAGS, &["--sheets", "-o", "sides.pdf"]].concat());
    let pdf = fs::read(folder.path("sides.pdf")).unwrap();
    assert_eq!(pdf.windows(9).filter(|it| it == b"/MediaBox").count(), 3);
}

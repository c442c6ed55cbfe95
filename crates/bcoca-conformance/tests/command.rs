//! The command as a user meets it: with files of their own, and with mistakes in them.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

const SAMPLE: &str = include_str!("format-1.toml");

/// The exit status, and all that was printed.
fn command(arguments: &[&str], folder: &Path) -> (i32, String) {
    let mut command = Command::new(env::var_os("CARGO_BIN_EXE_bcoca-conformance").unwrap());
    let output = command.args(arguments).current_dir(folder).output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), printed)
}

fn run(file: impl AsRef<[u8]>) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.toml"), file).unwrap();
    command(&["run", "."], folder.path())
}

/// Each row is a piece of the sample, what replaces it, and what must then be printed.
fn assert_edits(status: i32, edits: &[[&str; 3]]) {
    for [from, to, message] in edits {
        assert!(SAMPLE.contains(from), "{from}");
        let (code, printed) = run(SAMPLE.replace(from, to));
        assert!(code == status && printed.contains(message), "{to}: {code}, {printed}");
    }
}

#[test]
fn format_1_opens_however_it_is_saved() {
    let (crlf, marked) = (SAMPLE.replace('\n', "\r\n"), format!("\u{FEFF}{SAMPLE}"));
    let mut files = Vec::from([SAMPLE, &crlf, &marked].map(|text| text.as_bytes().to_vec()));
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        files.extend([&crlf, &marked].map(|text| text.encode_utf16().flat_map(order).collect()));
    }
    for file in files {
        assert_eq!(run(file), (0, "4 passed, 0 failed\n".into()));
    }
}

#[test]
fn a_legacy_code_page_is_refused_by_line() {
    let (code, printed) = run(SAMPLE.chars().map(|latin_1| latin_1 as u8).collect::<Vec<_>>());
    assert!(code == 2 && printed.contains("line 14: this is not UTF-8"), "{printed}");
}

#[test]
#[rustfmt::skip]
fn every_kind_of_expectation_can_fail() {
    assert_edits(1, &[
        ["[\"nwnn", "[\"wnnn", "FAILED mine.toml > Code 39 > größe"],
        ["columns = 29", "columns = 28", "columns: expected 28, found 29"],
        ["rows = 1", "rows = 2", "rows: expected 2, found 1"],
        ["hri = \"A\"", "hri = \"\"", "hri: expected \"\", found \"A\""],
        ["\"below\"", "\"above\"", "hri_side: expected Above, found Below"],
        ["OCR-A", "OCR-B", "font: expected \"OCR-B\""],
        ["banner = \"\"", "banner = \"A\"", "banner: expected \"A\""],
        ["FF0000", "FF0001", "rgb: expected \"FF0001\", found \"FF0000\""],
        ["\"bars\", \"text\"", "\"bars\"", "marks: expected [Bars]"],
        ["height = 0.5 }", "height = 0.502 }", "bounds height: expected 0.502, found 0.5000"],
        ["{ width = 0.38 }", "{ width = nan }", "extent width: expected NaN"],
        ["0.01, 0.02", "0.01, 0.03", "bar_widths: expected 0.03"],
        ["[1.0, 1.0]", "[1.0, 2.0]", "hri_origin y: expected 2"],
        ["points = 12 }]", "points = 11 }]", "points: expected 11"],
        ["id = 7", "id = 8", "image id: expected 8, found 7"],
        ["width = 0.21", "width = 0.2", "image area width: expected 0.2,"],
        ["degrees = 0,", "degrees = 1,", "image degrees: expected 1,"],
        ["0x60", "0x10", "image mapping: expected 16, found 96"],
        ["00 05A0 05A0 C1*2", "20 05A0 05A0 C1", "differs_from: the two objects are drawn alike"],
        ["21 = \"FFFF\"", "14 = \"FF\"", "same_as: the other object raises EC-0900"],
        ["21 = \"FFFF\"", "21 = \"FFFF\", bsa.5 = \"C2\"", "same_as: the two objects differ"],
        ["code = \"EC-0900\"", "code = \"EC-0800\"", "expected EC-0800 in the BSD at byte 21"],
        ["\"continue\"", "\"terminate\"", "byte 21, terminate; found"],
        ["offset = 21", "offset = 22", "found EC-0900 in the BSD at byte 21"],
        ["cause = 0x81", "cause = 0x82", "cause X'0081', terminate (data: found X'81'"],
        ["bsa = 0, ", "", "expected EC-2100 in the BSD"],
        ["05A0 81", "05A0 C1", "found none"],
        ["05A0 c1", "05A0 81", "exception 0: expected none; found EC-2100"],
    ]);
}

#[test]
#[rustfmt::skip]
fn a_mistake_in_a_file_is_named() {
    assert_edits(2, &[
        ["format = 1\n", "format = 2\nnovelty = true\n", "format 2 needs a later release"],
        ["format = 1\n", "", "must begin with `format = 1`"],
        ["columns = 29", "colums = 29", "unknown field `colums`"],
        ["05A0 c1", "05A0 c", "`c` is not pairs of hex digits"],
        ["C1*2", "C1*many", "`C1*many` needs a count"],
        ["C1*2", "C1*65535", "over 65535 bytes"],
        ["C1*2", "C1*1", "größe: differs_from: it has the same bytes"],
        ["02D0 01 0002", "02D0", "größe: the bar code symbol descriptor has 20 bytes"],
        ["bsd.14", "bsd.23", "`bsd.23` goes past the 23 bytes"],
        ["bsd.14", "bsd.font", "`bsd.font` needs a decimal offset"],
        ["EC-2100", "EC-2101", "`EC-2101` is not a condition"],
        ["any-angle", "any-angel", "unknown function `any-angel`"],
        ["[\"0001\"]", "[\"0011\"]", "X'0011' is not a standard OCA color"],
        ["width = 5,", "width = 0,", "0 is not a size"],
        ["an image", "größe", "two vectors are named `Code 39 > größe`"],
    ]);
}

#[test]
fn a_folder_without_vectors_does_not_pass() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(command(&["run", "."], folder.path()), (2, "error: . has no vectors\n".into()));
    let (code, printed) = command(&["run", "absent"], folder.path());
    assert!(code == 2 && printed.starts_with("error: cannot read absent"), "{printed}");
}

#[test]
fn an_export_has_its_four_files_and_flags_a_vector_that_fails() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.toml"), SAMPLE.replace("id = 7", "id = 8")).unwrap();
    let (code, printed) = command(&["export", "mine.toml", "-o", "out"], folder.path());
    assert!(code == 1 && printed.contains("3 passed, 1 failed"), "{printed}");
    let read = |name| fs::read(folder.path().join("out").join(name)).unwrap();
    assert!(read("suite.afp").starts_with(&[0x5A]));
    assert_eq!(read("suite.ipds")[2], 0xD6);
    assert!(read("expected.pdf").starts_with(b"%PDF"));
    insta::assert_snapshot!("index", String::from_utf8(read("index.jsonl")).unwrap());
}

//! `judge`, and the suite that is built in.

use std::fs;

use bcoca_core::{Device, Processor, Subset};
use bcoca_stream::{Page, Reader};

use crate::support::Folder;

pub(crate) const VECTORS: &str = include_str!("vectors.toml");
const REPORTS: &str = r#"{"page": 2, "code": "EC-0800", "note": "ours"}
{"page": 3, "exceptions": [{"ipds": "X'0821..00'", "terminates": true}]}
{"page": 4, "ipds": "040900"}
"#;

/// A folder with the pages that a device makes of the vectors, once `from` is changed to `to`.
fn received(device: &Device, stream: &str, edits: &[[&str; 2]]) -> Folder {
    let folder = Folder::new();
    let edit = |text: String, [from, to]: &[&str; 2]| {
        assert!(text.contains(from), "{from}");
        text.replacen(from, to, 1)
    };
    folder.write("theirs.toml", edits.iter().fold(VECTORS.into(), edit));
    folder.write("v.toml", VECTORS);
    folder.write("reports.jsonl", REPORTS);
    folder.run("export theirs.toml -o suite");
    let bytes = fs::read(folder.path(&format!("suite/suite.{stream}"))).unwrap();
    let (mut reader, mut pages) = (Reader::new(&bytes[..], device).unwrap(), vec![Page::new(); 6]);
    for page in &mut pages {
        assert!(reader.read_page(page).unwrap());
        page.develop(&mut Processor::new(device.clone()));
    }
    folder.write_pngs(pages.iter().map(|page| bcoca::scene(page, |_, _| {})), 300);
    folder
}

/// Other data on page 1, a symbol on page 3 that must not be there, and on page 4 a moved one.
fn faulty() -> Folder {
    let edits = [
        ["name = \"plain\"\n", "name = \"plain\"\nset = { bsa.5 = \"C4\" }\n"],
        ["bsa.5 = \"81\"", "bsa.5 = \"C1\""],
        ["bsd.21 = \"0000\"", "bsd.21 = \"0000\", bsa.1 = \"0200\""],
    ];
    received(&Device::default(), "afp", &edits)
}

#[test]
fn a_sound_receiver_passes_in_either_stream() {
    for stream in ["afp", "ipds"] {
        let folder = received(&Device::default(), stream, &[]);
        let run = folder
            .run(&format!("judge v.toml --pages pages --reports reports.jsonl --stream {stream}"));
        run.assert(0, "5 passed, 0 failed, 0 known, 0 differs, 0 unjudged, 1 skipped\n");
        folder.run("judge v.toml --pages pages").assert(0, "the exceptions, which need --reports");
        folder.run("judge v.toml --pages pages pages/1.png").assert(1, "the receiver made 7 pages");
    }
}

#[test]
fn a_device_decides_which_vectors_apply() {
    let folder = received(&Device::new(Subset::Bcd1), "afp", &[]);
    folder.run("judge v.toml --pages pages").assert(1, "FAILED page 5: v.toml > Code 128 > plain");
    folder.write("bcd1.toml", "format = 1\nsubset = 'bcd1'");
    let run = folder.run("judge v.toml --pages pages --device bcd1.toml");
    run.assert(0, "Skipped 1 vector because it assumes another device.");
    run.assert(0, "5 passed, 0 failed");
}

#[test]
fn the_reference_fails_a_receiver_and_a_ruling_does_not() {
    let folder = faulty();
    folder.write("reports.jsonl", REPORTS.replace("0800", "0700").replace("true", "false"));
    let run = folder
        .run("judge v.toml --pages pages --reports reports.jsonl --junit j.xml --html s.html");
    assert_eq!(run.status, 1);
    insta::assert_snapshot!("scorecard", run.stdout);
    insta::assert_snapshot!("junit", folder.read("j.xml"));
    let html = folder.read("s.html");
    assert_eq!(html.matches("src=\"data:image/png;base64,").count(), 2 * 4);
    assert!(html.contains("multiplier") && !html.contains("<b>"));
}

#[test]
fn a_run_that_could_judge_little_or_nothing_does_not_pass() {
    let folder = received(&Device::default(), "afp", &[]);
    let mut blank = Vec::new();
    let mut writer = png::Encoder::new(&mut blank, 30, 20).write_header().unwrap();
    writer.write_image_data(&[u8::MAX; 30 * 20]).unwrap();
    drop(writer);
    folder.write("pages/1.png", blank);
    folder.run("judge v.toml --pages pages").assert(1, "under 200 dpi leave 1 vector unjudged");

    let (_, code128) = VECTORS.split_once("name = \"Code 128\"").unwrap();
    let code128 = code128.replace("[[group.vector]]\nname = \"plain\"\n", "");
    folder.write("v.toml", format!("format = 1\n[[group]]\nname = \"Code 128\"{code128}"));
    folder.write("none.jsonl", "");
    folder.run("judge v.toml --reports none.jsonl").assert(1, "No vector was judged.");
}

#[test]
fn hri_on_the_wrong_side_fails() {
    let above = ["name = \"plain\"\n", "name = \"plain\"\nset = { bsa.0 = \"40\" }\n"];
    let folder = received(&Device::default(), "afp", &[above]);
    folder.run("judge v.toml --pages pages").assert(1, "hri: symbol 0: there is no HRI below it");
}

#[test]
fn known_failures_leave_only_the_changes() {
    let (folder, judge) = (faulty(), "judge v.toml --pages pages --known known.toml");
    folder.run(judge).assert(2, "cannot read known.toml");
    folder.run(&format!("{judge} --update-known")).assert(0, "0 failed, 2 known");
    let written = folder.read("known.toml");
    assert_eq!(
        written,
        include_str!("known-format-1.toml").replace("reason = \"Ticket 12\"\n", "")
    );

    let known = include_str!("known-format-1.toml");
    folder.write("known.toml", known.replace("unexpected", "moved"));
    folder.run(judge).assert(1, "it is known to fail otherwise: moved");
    folder.write("known.toml", known.replace("lower case", "renamed"));
    folder.run(judge).assert(1, "NO SUCH VECTOR: v.toml > Code 39 > renamed");
    folder.write("known.toml", known.replace("Code 39 > lower case", "Code 128 > plain"));
    folder
        .run(&format!("{judge} --update-known"))
        .assert(0, "FIXED page 5: v.toml > Code 128 > plain");
    assert_eq!(folder.read("known.toml"), known);
    folder.write("known.toml", known.replace("reason", "raeson"));
    folder.run(judge).assert(2, "line 10");
}

#[test]
fn reports_open_however_they_are_saved_and_a_mistake_is_named_by_line() {
    let (folder, judge) = (Folder::new(), "judge v.toml --reports r.jsonl");
    folder.write("v.toml", VECTORS);
    let windows = format!("\u{FEFF}{}\r\n", REPORTS.replace('\n', "\r\n"));
    folder.write("r.jsonl", Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes)));
    folder.run(judge).assert(0, "5 passed, 0 failed");
    let loose =
        REPORTS.replace(": 2,", ": \"2\",").replace(": 3,", ": 3.0,").replace("ours", "größe");
    folder.write("r.jsonl", Vec::from_iter(loose.chars().map(|latin_1| latin_1 as u8)));
    folder.run(judge).assert(0, "5 passed, 0 failed");
    for (line, message) in [
        (r#"{"page": 1.5, "code": "EC-0800"}"#, "line 4: 1.5 is not a page number"),
        (r#"{"page": 7, "code": "EC-0800"}"#, "line 4: it names page 7, but the suite has 1 to 6"),
        (r#"{"page": 1, "code": "EC-0801"}"#, "line 4: `EC-0801` is not a condition"),
        (r#"{"page": 1, "ipds": "0408"}"#, "line 4: `0408` is not an exception ID"),
        (r#"{"page": 1, "exception": "EC-0800"}"#, "line 4: it has neither `code` nor `ipds`"),
        (r#"{"code": "EC-0800"}"#, "line 4: it has no `page`"),
        ("1,EC-0800", "line 4: each line must be one JSON object"),
    ] {
        folder.write("r.jsonl", format!("{REPORTS}{line}"));
        folder.run(judge).assert(2, message);
    }
    folder.run(&format!("{judge} --html r.jsonl")).assert(2, "it is one of the inputs");
}

#[test]
fn the_command_exports_the_vectors_without_a_checkout() {
    let folder = Folder::new();
    folder.run("export -o suite").assert(0, " passed, 0 failed");
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../spec-vectors")).unwrap() {
        let file = file.unwrap();
        let copy = folder.read(&format!("suite/vectors/{}", file.file_name().display()));
        assert_eq!(copy, fs::read_to_string(file.path()).unwrap());
    }
}

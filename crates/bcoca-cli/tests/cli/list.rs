use std::fs::File;
use std::process::Stdio;

use bcoca::Bsd;
use serde_json::json;

use crate::stamp::MAILING;
use crate::support::{ABC, CODE_39, Folder, Run, job};

fn offset_of(needle: &[u8], bytes: &[u8]) -> usize {
    bytes.windows(needle.len()).position(|window| window == needle).unwrap()
}

#[test]
fn inspect_prints_the_documented_json() {
    let bytes = job([None, Some((CODE_39, ABC))]);
    let objects =
        Folder::with_job(&bytes).run(0, &["inspect", "job.afp", "--json", "--modules"]).json();
    // Code 39's patterns for * A B C *, with a narrow gap between them.
    let elements = ["nwnnwnwnn", "wnnnnwnnw", "nnwnnwnnw", "wnwnnwnnn", "nwnnwnwnn"].join("n");
    let begin_bar_code = offset_of(&[0xD3, 0xA8, 0xEB], &bytes) - 3;
    // 572 pels of 600: five characters of 108 and four gaps of 8.
    let symbol = json!({"index": 0, "data": "ABC", "hri": "ABC", "bounds": [0.75, 0.6, 0.9533, 0.25], "modules": [elements]});
    let expected = json!({"page": 2, "offset": begin_bar_code, "piece": 1, "tle": {}, "type": 1, "modifier": 1, "symbology": "code39", "exceptions": [], "symbols": [symbol]});
    assert_eq!(objects, [expected]);
}

#[test]
fn check_tells_where_what_and_what_was_done() {
    let ascii = [&ABC[..5], b"A1B2"].concat();
    let bytes = job([Some((CODE_39, ABC)), Some((CODE_39, &ascii[..]))]);
    let (offset, folder) = (offset_of(b"A1B2", &bytes), Folder::with_job(&bytes));
    let text = folder.run(1, &["check", "job.afp"]).stdout;
    for part in [
        "page 2",
        &format!("offset {offset}"),
        "EC-2100",
        "data",
        "X'41'",
        "allowed",
        "ASCII",
        "terminate",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    let objects = folder.run(1, &["check", "job.afp", "--json"]).json();
    let exception = &objects[0]["exceptions"][0];
    assert_eq!(
        (objects.len(), &exception["ipds"], &exception["offset"]),
        (1, &json!("082100"), &json!(offset))
    );
    assert_eq!((&exception["symbol"], &exception["terminates"]), (&json!(0), &json!(true)));

    let lenient = folder.run(1, &["check", "job.afp", "--json", "--lenient"]).json();
    assert_eq!(lenient[0]["symbols"][0]["data"], "A1B2");
}

#[test]
fn an_unreadable_input_does_not_stop_the_others() {
    let folder = Folder::with_job(&job([Some((Bsd::new(0x0D, 0x01), ABC))]));
    let run = folder.run(2, &["check", "missing.afp", "job.afp", "--subset", "bcd1"]);
    assert!(run.stderr.contains("missing.afp") && run.stdout.contains("EC-0300"));
}

#[test]
fn control_bytes_stay_text() {
    let data = b"\x1B[2J\"\\\x00\x7F\x9B\xE9";
    // Data Matrix, with escapes ignored.
    let bsa = [&ABC[..5], &[0x40, 0, 0, 0, 0, 0, 0, 1, 1, 0], data].concat();
    let folder = Folder::with_job(&job([Some((Bsd::new(0x1C, 0), bsa))]));
    let (text, json) =
        (folder.run(0, &["inspect", "job.afp"]), folder.run(0, &["inspect", "job.afp", "--json"]));
    for run in [&text, &json] {
        assert!(
            !run.stdout.contains(|character: char| character.is_control() && character != '\n')
        );
    }
    assert_eq!(
        json.json()[0]["symbols"][0]["data"],
        data.iter().map(|&byte| char::from(byte)).collect::<String>()
    );
}

#[test]
fn inspect_gives_each_symbol_its_piece_and_tles() {
    let folder = Folder::with_job(MAILING);
    let rule = "[[stamp]]\non = 'last-page'\nsymbology = 'qr'\nat = [1, 2.5]\nmodule_width = 20\n";
    folder.stamp(0, &format!("{rule}data = 'a,\"{{piece}}\"'"), &[]);
    let object = &folder.run(0, &["inspect", "out.afp", "--json"]).json()[1];
    assert_eq!(object["piece"], 2);
    assert_eq!(object["tle"], json!({"ACCOUNT": "004218", "ZIP": "005011234"}));

    let csv =
        folder.run(0, &["inspect", "out.afp", "--csv", "--tle", "ZIP", "--tle", "NONE"]).stdout;
    let lines: Vec<_> = csv.lines().collect();
    assert_eq!(lines[0], "page,piece,offset,symbology,data,x,y,width,height,exceptions,ZIP,NONE");
    // Version 1 has 21 modules.
    let row = format!(r#"4,2,{},qr,"a,""2""",1,2.5,0.42,0.42,,005011234,"#, object["offset"]);
    assert_eq!((lines[2], lines.len()), (&*row, 4));
    assert_eq!(folder.run(0, &["inspect", "job.afp", "--csv"]).stdout.lines().count(), 1);
}

#[test]
fn csv_lists_what_was_not_drawn_and_keeps_formulas_as_text() {
    // Data Matrix, with escapes ignored.
    let holding = |data: &str| {
        let bsa = [&ABC[..5], &[0x40, 0, 0, 0, 0, 0, 0, 1, 1, 0], data.as_bytes()].concat();
        Some((Bsd::new(0x1C, 0), bsa))
    };
    let faulty = [Some((CODE_39, [ABC, b"!"].concat())), Some((Bsd::new(0x04, 1), ABC.to_vec()))];
    let pages =
        ["=1+1", " @A1", "-2", "+2", "\tx", "a\x1Bb\nc"].map(holding).into_iter().chain(faulty);
    let csv = Folder::with_job(&job(pages)).run(1, &["inspect", "job.afp", "--csv"]).stdout;
    let rows: Vec<_> =
        csv::Reader::from_reader(csv.as_bytes()).records().map(Result::unwrap).collect();
    let column = |index| rows.iter().map(|row| &row[index]).collect::<Vec<_>>();
    assert_eq!(column(4), ["'=1+1", "' @A1", "'-2", "'+2", "'\tx", "a\\x1Bb\nc", "", ""]);
    assert_eq!(column(9)[5..], ["", "EC-2100", "EC-0300"]);
}

/// `script`, of util-linux, gives the command a terminal.
#[cfg(target_os = "linux")]
#[test]
fn check_ends_with_its_counts_on_a_terminal_only() {
    let folder =
        Folder::with_job(&job([None, Some((CODE_39, ABC)), Some((Bsd::new(0x04, 1), ABC))]));
    let mut script = std::process::Command::new("script");
    script.args(["--quiet", "--command", r#""$BCOCA" check job.afp"#, "/dev/null"]);
    let shown =
        Run::of(script.env("BCOCA", env!("CARGO_BIN_EXE_bcoca")).current_dir(folder.path("")));
    assert!(
        shown.stdout.ends_with("bcoca: 3 pages, 1 symbol, 1 exception\r\n"),
        "{}",
        shown.stdout
    );
    assert_eq!(folder.run(1, &["check", "job.afp"]).stderr, "");
}

fn long_job() -> Vec<u8> {
    job((0..3000_u16).map(|page| {
        let digits = format!("{page}").bytes().map(|digit| digit | 0xF0).collect::<Vec<_>>();
        Some((CODE_39, [&ABC[..5], &digits].concat()))
    }))
}

#[test]
fn the_output_is_the_same_for_any_threads_and_from_standard_input() {
    let folder = Folder::with_job(&long_job());
    let one = folder.run(0, &["inspect", "job.afp", "--json", "--jobs", "1"]);
    assert_eq!(one.json()[2999]["symbols"][0]["data"], "2999");
    let input = File::open(folder.path("job.afp")).unwrap();
    assert!(
        Run::of(folder.command(&["inspect", "-", "--json", "--jobs", "5"]).stdin(input)).stdout
            == one.stdout
    );
    let some = folder.run(0, &["inspect", "job.afp", "--json", "--pages", "200-201"]).json();
    assert_eq!(some, one.json()[199..201]);
    assert!(
        folder.run(2, &["check", "job.afp", "--pages", "3001"]).stderr.contains("no page 3001")
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with_job(&long_job());
    let mut command = folder.command(&["inspect", "job.afp", "--json", "--modules"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn a_truncated_file_keeps_its_earlier_pages() {
    let bytes = job([Some((CODE_39, ABC)); 2]);
    let run =
        Folder::with_job(&bytes[..bytes.len() - 60]).run(1, &["inspect", "job.afp", "--json"]);
    assert_eq!(run.json()[0]["symbols"][0]["data"], "ABC");
    assert!(run.stderr.contains("offset"));
}

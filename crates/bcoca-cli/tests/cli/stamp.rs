//! `bcoca stamp`, mostly on the sample mailing: three pieces of 1, 3 and 2 letter pages.

mod framing;
mod jobs;
mod refusals;
mod replacing;

use std::fs;

use rxing::BarcodeFormat;
use serde_json::Value;

use crate::flatten::printer;
use crate::support::{Folder, Run};

pub(crate) const MAILING: &[u8] = include_bytes!("../../../../samples/mailing.afp");
const TABLE: &str = include_str!("../../../../samples/mailing.csv");

/// A rule that puts a Data Matrix symbol with this data on the pages that `on` names.
fn rule(on: &str, data: &str) -> String {
    format!("[[stamp]]\non = '{on}'\nsymbology = 'data-matrix'\ndata = '{data}'\nat = [1, 2]\n")
}

impl Folder {
    /// Stamps `job.afp` into `out.afp`. Unless that succeeds, there must be no output.
    #[track_caller]
    pub(crate) fn stamp(&self, status: i32, rules: &str, flags: &[&str]) -> Run {
        let format = if rules.contains("format = 1") { "" } else { "format = 1\n" };
        fs::write(self.path("rules.toml"), [format, rules].concat()).unwrap();
        let _ = fs::remove_file(self.path("out.afp"));
        let command = ["stamp", "job.afp", "--rules", "rules.toml", "-o", "out.afp"];
        let run = self.run(status, &[&command, flags].concat());
        assert_eq!(self.path("out.afp").exists(), status < 2);
        run
    }

    fn with_table(self, table: impl AsRef<[u8]>) -> Self {
        fs::write(self.path("table.csv"), table).unwrap();
        self
    }

    /// Makes the output the next input.
    fn restart(&self) {
        fs::rename(self.path("out.afp"), self.path("job.afp")).unwrap();
    }

    /// The objects of `out.afp`, which must have no exception.
    #[track_caller]
    fn objects(&self) -> Vec<Value> {
        self.run(0, &["inspect", "out.afp", "--json"]).json()
    }

    /// Each of their symbols, as "page:data".
    #[track_caller]
    fn symbols(&self) -> Vec<String> {
        let line =
            |it: &Value| format!("{}:{}", it["page"], it["symbols"][0]["data"].as_str().unwrap());
        self.objects().iter().map(line).collect()
    }

    /// What rxing reads in a part of one page of `out.afp`, given in tenths of an inch.
    #[track_caller]
    fn scan(&self, page: &str, part: [u32; 4], format: BarcodeFormat) -> String {
        self.run(0, &["render", "out.afp", "--pages", page, "--dpi", "150", "-o", "page.png"]);
        self.picture("page.png").part(part.map(|tenths| 15 * tenths)).scan(format)
    }
}

/// The x, y, width and height of an object's first symbol.
fn bounds(object: &Value) -> [f64; 4] {
    [0, 1, 2, 3].map(|index| object["symbols"][0]["bounds"][index].as_f64().unwrap())
}

#[track_caller]
fn assert_at(object: &Value, expected: [f64; 2]) {
    let [x, y, ..] = bounds(object);
    // To a pel of 600 dpi.
    assert!(
        (x - expected[0]).abs().max((y - expected[1]).abs()) < 0.0017,
        "({x}, {y}), not {expected:?}"
    );
}

#[test]
fn the_sample_gets_its_inserter_codes_and_postal_codes() {
    let folder = Folder::with_job(MAILING).with_table(TABLE);
    let rules = include_str!("../../../../samples/mailing.toml");
    assert_eq!(folder.stamp(0, rules, &["--table", "table.csv"]).stderr, "");
    let expected = [
        "1:0000010101",
        "1:0027012345600008152012345678901",
        "2:0000020102",
        "2:00270123456000081521005011234",
        "4:0000020202",
        "5:0000030101",
        "5:0027012345600008152299950",
    ];
    assert_eq!(folder.symbols(), expected);
    assert_eq!(folder.scan("4", [0, 38, 8, 8], BarcodeFormat::DATA_MATRIX), "0000020202");
}

#[test]
fn a_rules_file_of_format_1_keeps_its_meaning() {
    let folder = Folder::with_job(MAILING).with_table(TABLE);
    let old = "[[stamp]]\non = 'first-page'\nsymbology = 'postnet'\ndata = '{tle.ZIP}'\nat = [1, 2]
               [[stamp]]\nsymbology = 'planet'\ndata = '40123456789'\nat = [1, 3]";
    folder.stamp(0, old, &[]);
    folder.restart();
    folder.stamp(0, include_str!("stamp/format-1.toml"), &["--table", "table.csv"]);
    let expected = [
        "2:0000020102",
        "2:00270123456000081521005011234",
        "2:004218",
        "2:{1/3} 2 2",
        "3:{2/3} 3 2",
        "4:0000020202",
        "4:90004218",
        "4:{3/3} 4 3",
    ];
    assert_eq!(folder.symbols()[5..13], expected);
    let places = [[0.25, 4.0], [1.0, 2.0], [2.0, 5.5], [4.0, 5.0], [4.0, 9.0]];
    let first_page = &folder.objects()[..5];
    first_page.iter().zip(places).for_each(|(object, place)| assert_at(object, place));
    // 16 modules of 20 mils; and bars of 10 mm, turned.
    assert_eq!(bounds(&first_page[0])[2..], [0.32, 0.32]);
    assert!((bounds(&first_page[2])[2] - 10.0 / 25.4).abs() < 0.002);
}

#[test]
fn sheets_follow_duplex_and_pieces_follow_their_level() {
    let folder = Folder::with_job(MAILING);
    let counters = rule("front-sides", "{piece} {page}/{pages} {sheet}/{sheets} {job_sheet}");
    folder.stamp(0, &counters, &[]);
    assert_eq!(folder.symbols()[2..5], ["3:2 2/3 2/3 3", "4:2 3/3 3/3 4", "5:3 1/2 1/2 5"]);
    folder.stamp(0, &format!("duplex = true\npiece_level = 0\n{counters}"), &[]);
    assert_eq!(folder.symbols(), ["1:1 1/6 1/3 1", "3:1 3/6 2/3 2", "5:1 5/6 3/3 3"]);
}

#[test]
fn sheets_follow_the_form_map() {
    let counters = rule("front-sides", "{piece} {sheet}/{sheets}");
    let folder = Folder::with_job(&jobs::duplex(&[3, 1], true));
    folder.stamp(0, &counters, &[]);
    assert_eq!(folder.symbols(), ["1:1 1/2", "3:1 2/2", "4:2 1/1"]);

    // Without an Invoke Medium Map, the second piece prints on the back of the first.
    let stderr = Folder::with_job(&jobs::duplex(&[3, 1], false)).stamp(2, &counters, &[]).stderr;
    assert!(stderr.contains("page 4, piece 2: the form map begins this piece on the last sheet"));
}

/// Short pieces are held, and long ones are counted by a second reader.
#[test]
fn pieces_of_any_length_are_counted_in_any_order() {
    let lengths = [1, 16, 17, 2, 18, 35, 3, 19];
    let folder = Folder::with_job(&jobs::duplex(&lengths, true));
    folder.stamp(0, &rule("last-page", "{piece} {page}/{pages} {sheet}/{sheets}"), &[]);
    let expected = [
        "1:1 1/1 1/1",
        "17:2 16/16 8/8",
        "34:3 17/17 9/9",
        "36:4 2/2 1/1",
        "54:5 18/18 9/9",
        "89:6 35/35 18/18",
        "92:7 3/3 2/2",
        "111:8 19/19 10/10",
    ];
    assert_eq!(folder.symbols(), expected);
}

#[test]
fn only_a_rule_that_uses_the_table_needs_the_key() {
    let pages = [jobs::page(240, &[jobs::tle(b"7")]), jobs::page(240, &[])];
    let folder = Folder::with_job(&jobs::document(&pages)).with_table("A,B\n7,x");
    let rules = rule("first-page", "{table.B}") + &rule("last-page", "{page}");
    folder.stamp(0, &format!("match = 'A'\n{rules}"), &["--table", "table.csv"]);
    assert_eq!(folder.symbols(), ["1:x", "2:2"]);
}

#[test]
fn an_image_scans_and_lies_where_the_rule_says() {
    let folder = Folder::with_job(&jobs::document(&[jobs::page(1440, &[])]));
    for degrees in [0, 90, 180, 270] {
        let rule = rule("every-page", "{piece:06}").replace("[1, 2]", "[0.5, 0.25]");
        let rules = format!("{rule}module_width = 20\nsize = '12x12'\nrotation = {degrees}");
        folder.stamp(0, &rules, &["--subset", "bcd1"]);
        let page = printer::print(&printer::fields(&folder.read("out.afp")), 600, 450);
        assert_eq!(page.scan(BarcodeFormat::DATA_MATRIX), "000001");
        let ink = (0..).zip(&page.pels).filter(|it| *it.1 == [0; 3]).map(|it| it.0);
        let (columns, rows): (Vec<u32>, Vec<u32>) = ink.map(|at| (at % 600, at / 600)).unzip();
        let span = |pels: Vec<u32>| [pels.iter().min(), pels.iter().max()].map(|it| *it.unwrap());
        // Twelve modules of twelve pels.
        assert_eq!([span(columns), span(rows)], [[300, 443], [150, 293]], "{degrees}");
    }
}

#[test]
fn the_bars_begin_where_the_rule_says_at_any_angle_and_in_any_units() {
    for units in [72, 240, 1440] {
        let folder = Folder::with_job(&jobs::document(&[jobs::page(units, &[])]));
        let mut rules = String::new();
        let places = [
            (0, [0.0, 0.0]),
            (90, [3.013, 0.0]),
            (180, [5.007, 1.001]),
            (270, [0.0, 4.01]),
            (30, [3.0, 6.0]),
        ];
        for (degrees, at) in places {
            rules += "[[stamp]]\nsymbology = 'code128'\ndata = 'A-1042'\n";
            rules += &format!("rotation = {degrees}\nat = {at:?}\n");
        }
        folder.stamp(0, &rules, &[]);
        folder.objects().iter().zip(places).for_each(|(object, (_, at))| assert_at(object, at));
        // The areas leave room for what other printers make of 13 mils.
        for dpi in ["180", "200", "240", "300"] {
            folder.run(0, &["check", "out.afp", "--dpi", dpi]);
        }
    }
}

#[test]
fn a_table_is_joined_or_taken_in_order_in_any_encoding() {
    let text = "Sendungen März;;\r\n\r\nName;ACCOUNT\r\n{piece};004305\r\n\"Groß; Söhne\";004217\r\n007;004218\r\n";
    let utf_16: Vec<_> =
        ["\u{FEFF}", text].concat().encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows_1252: Vec<_> = text.chars().map(|character| character as u8).collect();
    let (names, flags) = (rule("first-page", "{table.Name}"), ["--table", "table.csv"]);
    for table in [text.as_bytes(), &utf_16, &windows_1252] {
        let folder = Folder::with_job(MAILING).with_table(table);
        folder.stamp(0, &format!("match = 'ACCOUNT'\n{names}"), &flags);
        assert_eq!(folder.symbols(), ["1:Groß; Söhne", "2:007", "5:{piece}"]);
        folder.stamp(0, &names, &flags);
        assert_eq!(folder.symbols(), ["1:{piece}", "2:Groß; Söhne", "5:007"]);
    }
    let run = Folder::with_job(MAILING).with_table("Name\na\nb\nc\nd").stamp(1, &names, &flags);
    assert!(run.stderr.contains("the table has 4 rows, but the job ends with piece 3"));
}

#[test]
fn a_type_that_the_printer_lacks_becomes_an_image() {
    let folder = Folder::with_job(MAILING);
    fs::write(folder.path("printer.toml"), "format = 1\nsubset = 'bcd1'\nresolution = 300")
        .unwrap();
    let code_39 =
        "[[stamp]]\non = 'last-page'\nsymbology = 'code39'\ndata = 'P{piece}'\nat = [1, 3]";
    folder.stamp(0, &(rule("first-page", "{piece}") + code_39), &["--device", "printer.toml"]);
    folder.run(0, &["check", "out.afp", "--device", "printer.toml"]);
    assert_eq!(folder.symbols(), ["1:P1", "4:P2", "6:P3"]);
    let begin_image = |bytes: &&[u8]| *bytes == [0xD3, 0xA8, 0xFB];
    assert_eq!(folder.read("out.afp").windows(3).filter(begin_image).count(), 3);
}

#[test]
fn a_qr_code_with_its_image_becomes_one_picture() {
    let folder = Folder::with_job(MAILING);
    folder.run(
        0,
        &["make", "aztec", "A", "--background", "#C80A14", "--dpi", "100", "-o", "logo.png"],
    );
    let rule = rule("first-page", "{piece}").replace("data-matrix", "qr-with-image");
    folder.stamp(0, &format!("piece_level = 0\n{rule}image = 'logo.png'"), &["--dpi", "300"]);
    assert!(folder.read("out.afp").windows(3).any(|pel| pel == [0xC8, 0x0A, 0x14]));
    let stderr = folder.stamp(2, &format!("{rule}image = 'job.afp'"), &[]).stderr;
    assert!(stderr.contains("page 1, piece 1"), "{stderr}");
}

#[test]
fn standard_input_gives_the_same_and_no_file_that_is_read_is_overwritten() {
    let folder = Folder::with_job(MAILING).with_table(TABLE);
    folder.stamp(0, &rule("last-page", "{pages}"), &[]);
    let mut command = folder.command(&["stamp", "-", "--rules", "rules.toml", "-o", "piped.afp"]);
    assert_eq!(Run::of(command.stdin(fs::File::open(folder.path("job.afp")).unwrap())).status, 0);
    assert!(folder.read("piped.afp") == folder.read("out.afp"));
    for name in ["job.afp", "rules.toml", "table.csv"] {
        let before = folder.read(name);
        folder.run(
            2,
            &["stamp", "job.afp", "--rules", "rules.toml", "--table", "table.csv", "-o", name],
        );
        assert!(folder.read(name) == before);
    }
}

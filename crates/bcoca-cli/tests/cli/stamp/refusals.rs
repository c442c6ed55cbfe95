//! What stops a run: the message names the place and the cause, and there is no output.

use super::{MAILING, jobs, rule};
use crate::support::Folder;

#[track_caller]
fn assert_refused(folder: &Folder, rules: &str, flags: &[&str], expected: &str) {
    let stderr = folder.stamp(2, rules, flags).stderr;
    assert!(stderr.contains(expected), "{rules}\n{stderr}");
}

#[test]
fn a_page_that_cannot_get_the_right_symbol_stops_the_run() {
    let folder = Folder::with_job(MAILING).with_table("ACCOUNT,A\n004217,1\n004218,x(17)270101");
    let every = |data| rule("every-page", data);
    let joined = |data| format!("match = 'ACCOUNT'\n{}", every(data));
    for (rules, expected) in [
        (every("{tle.NAME}"), "page 1, piece 1: there is no TLE NAME; this page has ACCOUNT, ZIP"),
        (every("{table.A}"), "page 5, piece 3: the table has no row 3"),
        (joined("{table.A}"), "page 5, piece 3: the table has no row whose ACCOUNT is \"004305\""),
        (every("{table.A:01}"), "page 2, piece 2: {table.A:01} is x(17)270101, which is too wide"),
        (
            every("(10){table.A}") + "gs1 = true",
            "page 2, piece 2: {table.A} is x(17)270101, part of",
        ),
        (
            every("{tle.ZIP}") + "size = '10x10'",
            "page 1, piece 1: cannot stamp data-matrix \"12345678901\"",
        ),
        (
            every("A").replace("[1, 2]", "[8.4, 2]"),
            "page 1, piece 1: cannot stamp data-matrix \"A\": it would lie off the page",
        ),
        (every("A").replace("[1, 2]", "[1, -0.1]"), "off the page"),
        (
            every("A") + &rule("last-page", "B"),
            "page 1, piece 1: cannot stamp data-matrix \"B\": it would lie on another",
        ),
        (every(""), "the data is empty"),
    ] {
        assert_refused(&folder, &rules, &["--table", "table.csv"], expected);
    }
    assert_refused(&folder, &every("{table.A}"), &[], "no table is given");
    assert_refused(
        &folder,
        &every("{table.B}"),
        &["--table", "table.csv"],
        "table.csv: there is no column B",
    );
}

#[test]
fn a_counter_does_not_outgrow_its_padding() {
    let folder = Folder::with_job(&jobs::document(&[jobs::page(240, &[]).repeat(10)]));
    assert_refused(
        &folder,
        &rule("every-page", "{page:01}"),
        &[],
        "page 10, piece 1: {page:01} is 10",
    );
}

#[test]
fn a_job_that_may_have_lost_pages_is_not_counted() {
    let rules = rule("first-page", "{sheets}");
    let fields: Vec<_> = jobs::fields(MAILING).collect();
    let last_page = fields.iter().rposition(|field| field[4..6] == [0xA8, 0xAF]).unwrap();
    let mut damaged = MAILING.to_vec();
    damaged[700..900].fill(0xFF);
    for job in [fields[..last_page].concat(), damaged] {
        assert_refused(&Folder::with_job(&job), &rules, &[], "pages may be missing");
    }
}

#[test]
fn a_fault_in_the_rules_has_its_line() {
    let (folder, good) = (Folder::with_job(MAILING), rule("every-page", "A"));
    for (rules, expected) in [
        (
            format!("{good}modul_width = 20"),
            "rules.toml: line 7: unknown key `modul_width`; did you mean `module_width`?",
        ),
        (format!("dupelx = true\n{good}"), "line 2: unknown key `dupelx`; did you mean `duplex`?"),
        (format!("{good}duplex = true"), "line 7: unknown key `duplex`; it belongs above"),
        (good.replace("data =", "date ="), "line 5: unknown key `date`; did you mean `data`?"),
        (good.replace("at = [1, 2]", ""), "line 2: this [[stamp]] has no `at`"),
        (good.replace("[1, 2]", "[1, 2, 3]"), "line 6: `at` is two lengths"),
        (good.replace("'A'", "'{data}'"), "line 5: {data} is only for"),
        (good.replace("'A'", "'{pice}'"), "line 5: there is no field {pice}"),
        (format!("{good}module_width = 300"), "line 7: module_width is 300"),
        (format!("{good}modifier = 0x11"), "line 7: `modifier` is hex digits in quotes"),
        (format!("{good}ratio = 2.5"), "line 2: data-matrix has no wide-to-narrow ratio"),
        (
            "remove = ['planit']".into(),
            "line 2: unknown symbology `planit`; did you mean `planet`?",
        ),
    ] {
        assert_refused(&folder, &rules, &[], expected);
    }
}

#[test]
fn pieces_that_may_have_run_together_are_not_counted() {
    let (page, rules) = (jobs::page(240, &[]), rule("every-page", "{piece}"));
    let [begin, end] = [0xA8AD, 0xA9AD].map(|id| jobs::field(id, &[0x40; 8]));
    let unended = [begin, page.clone(), jobs::enclosed(0xAD, std::slice::from_ref(&page))];
    for contents in [&unended[..], &[page.clone(), end, page]] {
        let folder = Folder::with_job(&jobs::document(contents));
        assert_refused(&folder, &rules, &[], "page 2, piece 1: the pieces are in doubt");
        folder.stamp(0, &rule("every-page", "{job_page}"), &[]);
    }
    let without_end: Vec<_> = jobs::fields(MAILING).filter(|it| it[4..6] != [0xA9, 0xA8]).collect();
    let folder = Folder::with_job(&without_end.concat());
    assert_refused(&folder, &rules, &[], "page 6, piece 3: pages may be missing");
}

#[test]
fn sheets_that_are_in_doubt_are_not_counted() {
    let (page, duplex) = (jobs::page(240, &[]), &[0xF4, 0x02][..]);
    let unknown_map = jobs::field(0xABCC, &[0xE7; 8]);
    let constant_front = &[0xF4, 0x02, 0xF9, 0x01][..];
    for (front, before, expected) in [
        (duplex, unknown_map, "the sheets are in doubt"),
        (duplex, jobs::constant_sheet(), "the form map prints a sheet without pages before"),
        (constant_front, Vec::new(), "the form map puts no page on the front"),
    ] {
        let folder =
            Folder::with_job(&jobs::under_medium_map(&[front, duplex], &[before, page.clone()]));
        let expected = format!("page 1, piece 1: {expected}");
        assert_refused(&folder, &rule("front-sides", "{sheets}"), &[], &expected);
    }
}

#[test]
fn a_tle_that_cannot_be_read_is_not_stamped() {
    let with = |tles: Vec<u8>| Folder::with_job(&jobs::document(&[jobs::page(240, &[tles])]));
    let rules = rule("every-page", "{tle.A}");
    assert_refused(&with(jobs::tle(b"1\xFF")), &rules, &[], "no known characters: %31%FF");
    let past_limit = [jobs::tle(b"1").repeat(1000), jobs::tle(b"2")].concat();
    assert_refused(&with(past_limit), &rules, &[], "the TLEs are in doubt");
    let folder = with(jobs::tle(b"%31%FF"));
    folder.stamp(0, &rules, &[]);
    assert_eq!(folder.symbols(), ["1:%31%FF"]);
}

#[test]
fn no_new_symbol_hides_another() {
    let folder = Folder::with_job(&jobs::document(&[jobs::page(240, &[])]));
    let bars = |at: &str, more: &str| {
        format!("[[stamp]]\nsymbology = 'code39'\ndata = 'ABC'\nheight = 0.25\nat = {at}\n{more}\n")
    };
    let (turned, bare) = ("rotation = 45\nhri = 'none'", "hri = 'none'");
    for rules in [
        bars("[1, 1]", turned) + &bars("[1.1, 1]", turned),
        // On the text below the bars, and a painted quiet zone on the last bars.
        bars("[1, 1]", "") + &bars("[1, 1.27]", bare),
        bars("[1, 1]", bare) + &bars("[2, 1]", "hri = 'none'\nbackground = 'yellow'"),
    ] {
        assert_refused(&folder, &rules, &[], "it would lie on another");
    }
    // Side by side, though the upright rectangles around them overlap.
    folder.stamp(0, &(bars("[1, 1]", turned) + &bars("[1.5, 1]", turned)), &[]);
}

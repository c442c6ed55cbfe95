//! `duplicate`, `missing` and `sequence`, and the rules file.

use bcoca::Device;
use bcoca::preflight::Rule::{self, Duplicate, Missing, Sequence};
use bcoca::preflight::{Finding, Rules};

use crate::job::{Code, FAILS, PASSES, WARNS, code, device, ipds_job, piece, run, verdict};
use crate::payloads::{MAILMARK, mailmark};

const COUNTERS: &str = r"
    [[expect]]
    symbology = 'data-matrix'
    pattern = '^(?<piece>\d{2})(?<sheet>\d)(?<sheets>\d)$'";

fn pages_of(findings: &[Finding], rule: Rule) -> Vec<u64> {
    findings.iter().filter(|it| it.rule() == rule).map(Finding::page).collect()
}

/// Pages with these Data Matrix symbols; `-` is a page without one.
fn marked(marks: &str) -> Vec<u8> {
    piece(
        marks
            .split(' ')
            .map(|data| Vec::from_iter((data != "-").then(|| code("data-matrix", data)))),
    )
}

#[test]
fn an_identifier_may_not_be_on_two_pieces() {
    let mail = |data| {
        code("intelligent-mail", data).with(|it| it.with_modifier(u8::from(data.len() > 20)))
    };
    let four_state = |data| code("mailmark", data);
    let package = |data| code("usps-package", data).at(1.0, 2.0);
    let other_item = MAILMARK.replace("12345678CW", "12345679CW");
    let short_chain = MAILMARK.replace("1234567123", "0234567123");
    let cases: [(Code<'_>, Code<'_>, _); 13] = [
        (mail("00270123456000000001"), mail("00270123456000000002"), PASSES),
        (mail("00270123456000000001"), mail("00270123457000000001"), PASSES),
        (mail("00270123456000000001"), mail("00270123456000000001"), FAILS),
        (mail("0027012345600000000112345"), mail("1027012345600000000154321"), FAILS),
        (mail("00270123456000000001"), mail("00271123456000000001"), WARNS),
        (mail("00700123456000000000"), mail("00700123456000000000"), WARNS),
        (mail("00708123456000000000"), mail("00708123456000000000"), PASSES),
        (four_state("21B2254800659JW5O9QA6Y"), four_state("21B2254800658JW5O9QA6Y"), PASSES),
        (four_state("21B2254800659JW5O9QA6Y"), four_state("21B2254800659XY11     "), FAILS),
        (mailmark(MAILMARK, (24, 24)), mailmark(&other_item, (24, 24)), PASSES),
        (
            mailmark(&short_chain, (24, 24)),
            four_state("11123456712345678XY11     ").with(|it| it.with_modifier(1)),
            FAILS,
        ),
        (package("9374890100000003985039"), package("9374890100000003985046"), PASSES),
        (package("9374890100000003985039"), package("42021234\x1D9374890100000003985039"), WARNS),
    ];
    for (index, (first, second, expected)) in cases.into_iter().enumerate() {
        let (one, other) = (piece([[first.clone()]]), piece([[second.clone()]]));
        let verdict = |inputs: &[&[u8]]| verdict(&run(inputs, &device(600), "").0, Duplicate);
        assert_eq!(
            verdict(&[&[&one[..], &other].concat()]),
            expected,
            "case {index}, in one input"
        );
        assert_eq!(verdict(&[&one, &other]), expected, "case {index}, in two inputs");
        // These have one identifier for two destinations.
        let in_one_piece = if [3, 8, 10].contains(&index) { WARNS } else { PASSES };
        let pages = [[first], [second]];
        assert_eq!(verdict(&[&piece(&pages)]), in_one_piece, "case {index}, in one piece");
        assert_eq!(verdict(&[&ipds_job(&pages)]), expected.and(WARNS), "case {index}, in IPDS");
    }
}

#[test]
fn a_job_that_marks_no_pieces_still_shows_its_duplicates() {
    let mail =
        |data, modifier| code("intelligent-mail", data).with(|it| it.with_modifier(modifier));
    let zip_code = mail("0027012345600000000112345", 1);
    let judged = |inputs: &[&[u8]]| verdict(&run(inputs, &device(600), "").0, Duplicate);
    for (other, expected) in
        [("0027012345600000000112345678901", PASSES), ("0027012345600000000112346678901", WARNS)]
    {
        assert_eq!(judged(&[&piece([[zip_code.clone()], [mail(other, 3)]])]), expected, "{other}");
    }
    let elsewhere = MAILMARK.replace("CW14NJ", "CW15NJ");
    assert_eq!(judged(&[&piece([MAILMARK, &elsewhere].map(|it| [mailmark(it, (24, 24))]))]), WARNS);

    let sheet = ipds_job([[zip_code.clone(), zip_code.at(1.0, 3.0)]]);
    assert_eq!((judged(&[&sheet]), judged(&[&sheet, &sheet])), (PASSES, FAILS));
}

#[test]
fn a_duplicate_names_the_page_that_had_it_first() {
    let job = |serials: &[u8]| -> Vec<u8> {
        let page =
            |serial| piece([[code("intelligent-mail", &format!("00270987654321{serial:06}"))]]);
        serials.iter().flat_map(page).collect()
    };
    let found = run(&[&job(&[1, 2]), &job(&[3, 2, 3])], &device(600), "").0;
    let messages: Vec<_> =
        found.iter().map(|it| (it.page(), it.message().split(';').next().unwrap())).collect();
    let expected = [
        (2, "serial number 000002 of Mailer ID 987654321 is also on page 2 of job1"),
        (3, "serial number 000003 of Mailer ID 987654321 is also on page 1"),
    ];
    assert_eq!(messages, expected);
}

#[test]
fn a_symbol_is_missed_only_on_the_pages_that_are_named() {
    let job = [marked("- - -"), marked("- -")].concat();
    for (on, duplex, expected) in [
        ("every-page", false, &[1, 2, 3, 4, 5][..]),
        ("first-page", false, &[1, 4]),
        ("last-page", false, &[3, 5]),
        ("front-sides", false, &[1, 2, 3, 4, 5]),
        ("front-sides", true, &[1, 3, 4]),
    ] {
        let found =
            run(&[&job], &device(600), &format!("duplex = {duplex}\n[[expect]]\non = '{on}'")).0;
        assert_eq!(pages_of(&found, Missing), expected, "{on}");
    }
    let job = piece([[code("data-matrix", "A1")], [code("data-matrix", "AB")], [code("qr", "A1")]]);
    let found =
        run(&[&job], &device(600), "[[expect]]\nsymbology = 'data-matrix'\npattern = 'A\\d'").0;
    assert_eq!(pages_of(&found, Missing), [2, 3]);
    assert!(found[0].message().contains("the first has \"AB\""), "{}", found[0].message());
}

#[test]
fn the_symbols_alone_tell_where_a_sequence_breaks() {
    for (marks, expected) in [
        ("0712 0722 0811 0913 0923 0933", &[][..]),
        ("9911 0011 0111", &[]),
        ("0113 0133 0211", &[2]),
        ("0112 0211 0311", &[2]),
        ("0111 0222 0311", &[2]),
        ("0111 0311 0411", &[2]),
        ("0111 0111 0211", &[2]),
        ("0211 0111", &[2]),
        ("0112 0123 0133", &[2]),
        ("0111 0121", &[2]),
        ("0122 0211", &[1]),
        ("0111 0212", &[2]),
        ("0111 0212 -", &[2]),
        ("0110", &[1]),
    ] {
        assert_eq!(
            pages_of(&run(&[&marked(marks)], &device(600), COUNTERS).0, Sequence),
            expected,
            "{marks}"
        );
    }
    let found = run(&[&marked("0113 0133")], &device(600), COUNTERS).0;
    let expected =
        "sheet 3 of 3 in piece 1 follows sheet 1 of 3 in piece 1; expected sheet 2 of 3 in piece 1";
    assert!(found[0].message().starts_with(expected), "{}", found[0].message());
    // Each input is a run of the inserter.
    assert!(run(&[&marked("0511"), &marked("0111")], &device(600), COUNTERS).0.is_empty());
}

#[test]
fn a_sequence_takes_the_counters_and_the_pages_that_there_are() {
    let breaks = |job: &[u8], rules: &str| pages_of(&run(&[job], &device(600), rules).0, Sequence);
    assert_eq!(breaks(&marked("0112 0112 0122 0122"), &format!("duplex = true{COUNTERS}")), []);
    assert_eq!(breaks(&marked("0112 0112 0122 0122"), COUNTERS), [2, 4]);
    assert_eq!(breaks(&marked("1 1 2 4"), "[[expect]]\npattern = '(?<piece>.)'"), [4]);
    assert_eq!(breaks(&marked("1 2 1 1 3"), "[[expect]]\npattern = '(?<sheet>.)'"), [5]);
    assert_eq!(breaks(&marked("1 X"), "[[expect]]\npattern = '(?<sheet>.)'"), [2]);
    let without_sheet = "[[expect]]\npattern = '(?<piece>.)(?<sheets>.)'";
    for (marks, expected) in
        [("12 12 21", &[][..]), ("13 13 21", &[3]), ("11 11 21", &[2]), ("11 22", &[2])]
    {
        assert_eq!(breaks(&marked(marks), without_sheet), expected, "{marks}");
    }
    assert_eq!(breaks(&marked("98 99 100"), "[[expect]]\npattern = '(?<piece>.+)'"), []);
    assert_eq!(breaks(&marked("98 99 1"), "[[expect]]\npattern = '(?<piece>.+)'"), [3]);
    let job = ["0112 0122", "0212 0222", "0412 0422"].map(marked).concat();
    assert_eq!(breaks(&job, &format!("{COUNTERS}\non = 'first-page'")), [5]);
    assert_eq!(breaks(&job, &format!("{COUNTERS}\non = 'last-page'")), [6]);
}

#[test]
fn a_rules_file_of_format_1_keeps_its_meaning() {
    let rules = include_str!("rules-format-1.toml").replace("format = 1", "");
    let mark = |data| code("data-matrix", data).at(5.0, 5.0);
    let low = code("code128", "END").with(|it| it.with_height(0.1));
    let first =
        vec![mark("0000010102"), code("intelligent-mail", "00270123456000000001").at(1.0, 3.0)];
    let sound = piece([first, vec![low.clone()], vec![mark("0000010202"), low]]);
    let faulty = piece([vec![mark("0000030101")], vec![]]);
    let found = run(&[&[sound, faulty].concat()], &device(600), &rules).0;
    let found: Vec<_> = found.iter().map(|it| (it.page(), it.rule())).collect();
    assert_eq!(found, [(4, Missing), (4, Sequence), (5, Missing), (5, Missing)]);
}

#[test]
fn a_fault_in_a_rules_file_gives_its_line_and_the_nearest_name() {
    for (text, expected) in [
        ("of = []", "line 2: unknown key `of`; did you mean `off`?"),
        ("off = [\n'quiet_zone']", "line 3: unknown rule `quiet_zone`; did you mean `quiet-zone`?"),
        ("[[expect]]\npatern = 'A'", "line 3: unknown key `patern`; did you mean `pattern`?"),
        (
            "[[expect]]\npattern = '('",
            "line 3: the pattern is no regular expression: unclosed group",
        ),
        (
            "[[expect]]\npattern = '(?<peice>.)'",
            "line 3: unknown group `peice`; did you mean `piece`?",
        ),
        (
            "[[expect]]\nsymbology = 'code12'",
            "line 3: unknown symbology `code12`; did you mean `code128`?",
        ),
    ] {
        let error =
            Rules::read(format!("format = 1\n{text}").as_bytes(), &Device::default()).unwrap_err();
        assert_eq!(error.to_string(), expected);
    }
}

use std::fs;

use bcoca::Bsd;
use bcoca::preflight::Rule;
use serde_json::json;

use crate::support::{ABC, CODE_39, Folder, SAMPLE, job};

const FINE: Bsd = {
    let mut bsd = CODE_39;
    bsd.module_width = 2;
    bsd
};
const LOW: Bsd = {
    let mut bsd = CODE_39;
    bsd.element_height = 100;
    bsd
};

#[test]
fn only_errors_give_status_1() {
    let folder = Folder::with_job(&job([Some((LOW, ABC))]));
    assert!(folder.run(0, &["preflight", SAMPLE]).stdout.contains("0 errors"));
    assert!(folder.run(0, &["preflight", "job.afp"]).stdout.starts_with("warning height: "));
    fs::write(folder.path("rules.toml"), "format = 1\noff = ['height']").unwrap();
    assert_eq!(
        folder.run(0, &["preflight", "job.afp", "--json", "--rules", "rules.toml"]).stdout,
        ""
    );
    Folder::with_job(&job([Some((FINE, ABC))])).run(1, &["preflight", "job.afp"]);
}

#[test]
fn json_has_a_line_for_each_finding_whatever_the_threads() {
    let unknown = Bsd::new(0x7F, 0);
    let pages = (0..400).map(|page| Some(([FINE, CODE_39, unknown, CODE_39][page % 4], ABC)));
    let folder = Folder::with_job(&job(pages));
    let run = folder.run(1, &["preflight", "job.afp", "--json", "--jobs", "1"]);
    assert_eq!(
        run.stdout,
        folder.run(1, &["preflight", "job.afp", "--json", "--jobs", "4"]).stdout
    );
    let (lines, objects) = (run.json(), folder.run(1, &["inspect", "job.afp", "--json"]).json());
    assert_eq!(lines.len(), 200);
    let keys = |index: usize| {
        json!(["rule", "severity", "page", "symbology", "code"].map(|key| &lines[index][key]))
    };
    assert_eq!(keys(0), json!(["module-width", "error", 1, "code39", null]));
    assert_eq!(keys(1), json!(["exception", "error", 3, null, "EC-0300"]));
    assert_eq!(lines[1]["offset"], objects[2]["offset"]);
    assert!(lines[0]["message"].as_str().unwrap().contains("1.7 mils"));
}

#[test]
fn the_rules_file_says_what_a_sheet_is() {
    let folder = Folder::with_job(&job([Some((CODE_39, ABC)), None, None]));
    fs::write(
        folder.path("rules.toml"),
        "format = 1\nduplex = true\n[[expect]]\non = 'front-sides'",
    )
    .unwrap();
    let lines = folder.run(1, &["preflight", "job.afp", "--json", "--rules", "rules.toml"]).json();
    assert_eq!(
        lines.iter().map(|it| json!([it["rule"], it["page"], it["offset"]])).collect::<Vec<_>>(),
        [json!(["missing", 3, null])]
    );
    fs::write(folder.path("rules.toml"), "format = 1\nduplx = true").unwrap();
    let error = folder.run(2, &["preflight", "job.afp", "--rules", "rules.toml"]).stderr;
    assert!(error.contains("rules.toml: line 2") && error.contains("`duplex`"), "{error}");
}

#[test]
fn a_range_of_pages_knows_only_the_ends_of_a_piece_that_it_sees() {
    let folder = Folder::with_job(&job([Some((CODE_39, ABC)), None, None]));
    for (on, pages, status) in
        [("first-page", "2-", 0), ("last-page", "1-2", 0), ("last-page", "1-9", 1)]
    {
        fs::write(folder.path("rules.toml"), format!("format = 1\n[[expect]]\non = '{on}'"))
            .unwrap();
        folder.run(status, &["preflight", "job.afp", "--rules", "rules.toml", "--pages", pages]);
    }
}

#[test]
fn an_input_that_cannot_be_read_stops_neither_the_others_nor_the_report() {
    let folder = Folder::with_job(&job([Some((FINE, ABC))]));
    let run =
        folder.run(2, &["preflight", "none.afp", "job.afp", "--json", "--html", "report.html"]);
    let lines = run.json();
    assert!(run.stderr.contains("Not all of none.afp could be read"), "{}", run.stderr);
    assert_eq!((lines.len(), &lines[0]["file"]), (1, &json!("job.afp")));
    let html = String::from_utf8(folder.read("report.html")).unwrap();
    assert!(html.contains("Not all of none.afp could be read") && html.contains("<svg"));
}

#[test]
fn the_report_replaces_no_file_that_is_read() {
    let bytes = job([Some((FINE, ABC))]);
    let folder = Folder::with_job(&bytes);
    fs::write(folder.path("rules.toml"), "format = 1").unwrap();
    folder.run(2, &["preflight", SAMPLE, "job.afp", "--html", "job.afp"]);
    folder.run(2, &["preflight", "job.afp", "--rules", "rules.toml", "--html", "rules.toml"]);
    assert_eq!(
        (folder.read("job.afp"), folder.read("rules.toml")),
        (bytes, b"format = 1".to_vec())
    );
}

#[test]
fn every_rule_is_explained() {
    let folder = Folder::new();
    assert_eq!(folder.run(0, &["explain", "preflight"]).stdout.lines().count(), 17);
    for rule in Rule::all() {
        let text = folder.run(0, &["explain", rule.name()]).stdout;
        assert!(
            [rule.meaning(), rule.limits(), rule.remedy()].iter().all(|it| text.contains(it)),
            "{text}"
        );
    }
}

use std::fs::File;

use bcoca::Bsd;
use rxing::BarcodeFormat;

use crate::support::{ABC, CODE_39, Folder, Run, SAMPLE, job};

const GOOD: Option<(Bsd, &[u8])> = Some((CODE_39, ABC));

#[test]
fn the_sample_scans_where_inspect_says_at_each_resolution() {
    use BarcodeFormat::{CODE_39, CODE_128, DATA_MATRIX, EAN_13, PDF_417, QR_CODE};
    let expected = [
        (CODE_128, "01906141410076871527123110A17"),
        (CODE_128, "Invoice 2041-77"),
        (PDF_417, "ACCOUNT 0042 1187; DUE 2027-01-15; TOTAL 128.40"),
        (QR_CODE, "https://example.com/pay/2041-77"),
        (EAN_13, "4006381333931"),
        (DATA_MATRIX, "0042118700010002"),
        (CODE_39, "P1-0042"),
    ];
    let folder = Folder::new();
    for dpi in [240, 300, 600] {
        folder.run(0, &["render", SAMPLE, "-o", "out.png", "--dpi", &dpi.to_string()]);
        let picture = folder.picture("out.png");
        assert_eq!((picture.width, picture.height), (dpi * 8, dpi * 290 / 100));
        let objects =
            folder.run(0, &["inspect", SAMPLE, "--json", "--dpi", &dpi.to_string()]).json();
        // The first is the Intelligent Mail Barcode, which rxing cannot read.
        assert_eq!(objects.len(), 1 + expected.len());
        for (object, (format, text)) in objects[1..].iter().zip(expected) {
            let pels = |index: usize, margin| {
                ((object["symbols"][0]["bounds"][index].as_f64().unwrap() + margin)
                    * f64::from(dpi)) as u32
            };
            let part = picture.part([pels(0, -0.14), pels(1, -0.14), pels(2, 0.28), pels(3, 0.28)]);
            assert_eq!(part.scan(format), text, "at {dpi} dpi");
        }
    }
}

#[test]
fn each_page_with_a_bar_code_gets_a_file_and_a_faulty_one_loses_no_other() {
    let folder = Folder::with_job(&job([GOOD, None, Some((Bsd::new(0x04, 0), ABC)), GOOD]));
    let run = folder.run(1, &["render", "job.afp", "-o", "p{page}.png"]);
    assert!(run.stderr.contains("page 3") && run.stderr.contains("EC-0300"), "{}", run.stderr);
    assert_eq!(folder.files(), ["job.afp", "p1.png", "p3.png", "p4.png"]);
    assert_eq!(folder.picture("p4.png").scan(BarcodeFormat::CODE_39), "ABC");
    assert!(folder.picture("p3.png").pels.iter().all(|&pel| pel == [255; 3]));
}

#[test]
fn one_picture_for_several_pages_names_the_mend_and_writes_nothing() {
    let folder = Folder::with_job(&job([GOOD, None, GOOD]));
    assert!(
        folder.run(2, &["render", "job.afp", "-o", "out.svg"]).stderr.contains("out-{page}.svg")
    );
    assert_eq!(folder.files(), ["job.afp"]);
    folder.run(0, &["render", "job.afp", "-o", "out.png", "--pages", "2-3"]);
    assert_eq!(folder.picture("out.png").scan(BarcodeFormat::CODE_39), "ABC");
}

#[test]
fn pdf_and_tiff_hold_every_page_whatever_the_threads() {
    let folder = Folder::with_job(&job((0..100).map(|page| GOOD.filter(|_| page % 3 == 0))));
    for (one, many) in [("1.pdf", "4.pdf"), ("1.tif", "4.tif")] {
        folder.run(0, &["render", "job.afp", "-o", one, "--jobs", "1"]);
        folder.run(0, &["render", "job.afp", "-o", many, "--jobs", "4"]);
        assert!(folder.read(one) == folder.read(many));
    }
    assert!(String::from_utf8_lossy(&folder.read("1.pdf")).contains("/Count 100"));
}

#[test]
fn cropping_leaves_the_symbol_and_its_quiet_zones() {
    let folder = Folder::with_job(&job([GOOD]));
    folder.run(0, &["render", "job.afp", "-o", "out.png", "--crop"]);
    let picture = folder.picture("out.png");
    // Five characters of 6 narrow and 3 wide elements, 4 gaps, and 11 modules on each side.
    let least = 5 * (6 * 8 + 3 * 20) + 4 * 8 + 22 * 8;
    // Each edge may move outward to a sixtieth of an inch.
    assert!((least..least + 20).contains(&picture.width), "{}", picture.width);
    assert_eq!(picture.scan(BarcodeFormat::CODE_39), "ABC");
}

#[test]
fn the_input_is_never_overwritten() {
    let (folder, bytes) = (Folder::new(), job([GOOD]));
    std::fs::write(folder.path("job.pdf"), &bytes).unwrap();
    assert!(
        folder.run(2, &["render", "job.pdf", "-o", "./job.pdf"]).stderr.contains("is the input")
    );
    let redirected = File::open(folder.path("job.pdf")).unwrap();
    assert_eq!(
        Run::of(folder.command(&["render", "-", "-o", "job.pdf"]).stdin(redirected)).status,
        2
    );
    assert_eq!(folder.read("job.pdf"), bytes);
}

#[test]
fn a_failure_leaves_an_earlier_output_as_it_was() {
    let folder = Folder::with_job(b"<html>Not found</html>");
    std::fs::write(folder.path("out.pdf"), "earlier").unwrap();
    assert!(folder.run(2, &["render", "job.afp", "-o", "out.pdf"]).stderr.contains("HTML"));
    assert_eq!((folder.read("out.pdf"), folder.files().len()), (b"earlier".to_vec(), 2));
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_leaves_no_file() {
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    let mut child =
        folder.command(&["render", "-", "-o", "out.pdf"]).stdin(Stdio::piped()).spawn().unwrap();
    let (_input, pause) = (child.stdin.take(), std::time::Duration::from_millis(500));
    while folder.files().is_empty() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(pause);
    }
    std::thread::sleep(pause);
    Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap();
    assert!(!child.wait().unwrap().success());
    assert!(folder.files().is_empty());
}

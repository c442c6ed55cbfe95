//! The summary and the HTML report, and what a run keeps in memory.

use bcoca::generator::SpecialFunctions;
use bcoca::preflight::{Preflight, Rules, Severity};
use bcoca::stream::{Placement, Reader};
use bcoca::symbology::qr;
use bcoca::{Color, Processor};

use crate::job::{code, device, piece, run};

fn html(preflight: &Preflight) -> String {
    let mut bytes = Vec::new();
    preflight.summary().write_html(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn the_sample_has_no_error() {
    for dpi in [240, 300, 600] {
        let (_, preflight) =
            run(&[include_bytes!("../../samples/statement.afp")], &device(dpi), "");
        assert_eq!(preflight.summary().count(Severity::Error), 0, "{dpi}: {}", preflight.summary());
    }
}

#[test]
fn the_same_finding_on_many_pages_is_one_entry() {
    let job = piece((0..40).map(|_| [code("code39", "A").mils(5)]));
    let (found, preflight) = run(&[&job], &device(600), "");
    let text = preflight.summary().to_string();
    assert_eq!((found.len(), text.matches("module-width").count()), (40, 1));
    for part in [
        "40 times, on pages 1, 2, 3, 4, 5 of job1, and more",
        "40 errors and 0 warnings",
        "bcoca-conformance verify",
    ] {
        assert!(text.contains(part), "{text}");
    }
    assert_eq!(html(&preflight).matches("<svg").count(), 2);
}

#[test]
fn the_summary_says_when_no_duplicate_could_be_found() {
    let page = [code("intelligent-mail", "00270123456000000001")];
    let (_, preflight) = run(&[&piece([&page, &page])], &device(600), "");
    assert!(preflight.summary().to_string().contains("All 2 pages of job1 are one piece"));
    assert_eq!(preflight.summary().remarks().len(), 1);
    let (_, preflight) = run(&[&piece([&page[..], &[]])], &device(600), "");
    assert!(preflight.summary().remarks().is_empty());
}

#[test]
fn data_stays_text() {
    let data = "BCD\n002\n1\nSCT\n\nA\n</pre><script>alert(1)</script>\x1B[2J\u{202E}";
    let (found, preflight) = run(&[&piece([[code("qr", data)]])], &device(600), "");
    let (text, html) = (preflight.summary().to_string(), html(&preflight));
    assert!(found[0].message().contains(r"</script>\x1B[2J\u{202e}"), "{}", found[0].message());
    assert!(!text.contains(['\x1B', '\u{202E}']) && !html.contains(['\x1B', '\u{202E}']));
    assert!(
        !html.contains("<script") && html.matches("&#60;script&#62;alert(1)").count() == 2,
        "{html}"
    );
    assert!(!html.contains("src=") && !html.contains("http:") && !html.contains("https:"));
}

#[test]
fn a_report_stays_under_5_mb() {
    // Each expectation makes an entry, with a picture of the largest QR Code among other symbols.
    let mut options = qr::Options::default();
    options.version = Some(40);
    let data = format!("X{}", "<".repeat(2000));
    let large = code("qr", &data).functions(SpecialFunctions::Qr(options));
    let area = Placement::new(0.0, 4.0, 8.0, 6.0).with_color(Color::Named(6));
    let mut page = vec![large];
    page.extend(
        (0..60).map(|index| code("aztec", "A").at(0.1 * f64::from(index + 1), 1.0).within(area)),
    );
    let rules = "[[expect]]\npattern = '^(?<sheet>X<+)'\n".repeat(200);
    let (_, preflight) = run(&[&piece([page])], &device(600), &rules);
    let html = html(&preflight);
    assert!((2_000_000..5_000_000).contains(&html.len()), "{}", html.len());
    assert!(html.contains("more kinds of finding are left out"));
}

#[test]
fn an_identifier_takes_under_32_bytes_and_nothing_else_grows() {
    const COUNT: u64 = 4000;
    let peak = |serial: &dyn Fn(u64) -> u64, rules: &[u8]| {
        let one = |index| {
            piece([[code("intelligent-mail", &format!("00270123456{:09}", serial(index)))]])
        };
        let (job, device): (Vec<u8>, _) = ((0..COUNT).flat_map(one).collect(), device(600));
        let mut preflight = Preflight::new(Rules::read(rules, &device).unwrap(), &device);
        let mut reader = Reader::new(&job[..], &device).unwrap();
        let mut processor = Processor::new(device);
        let mut check = |count| {
            for _ in 0..count {
                let page = reader.next_page().unwrap().unwrap();
                page.develop(&mut processor);
                assert!(preflight.check_page(page).is_empty());
            }
        };
        check(1000);
        allocation_counter::measure(|| check(COUNT - 1000)).bytes_max / (COUNT - 1000)
    };
    let orders: [&dyn Fn(u64) -> u64; 3] =
        [&|index| index, &|index| COUNT - index, &|index| index * 7919 % 100_003];
    for serial in orders {
        assert!((12..32).contains(&peak(serial, b"format = 1")));
    }
    assert_eq!(peak(orders[0], b"format = 1\noff = ['duplicate']"), 0);
}

//! `drive`, against this project's own printer on the loopback address.

use std::net::TcpListener;
use std::thread;
use std::time::Duration;

use bcoca_core::{Device, Subset};
use bcoca_stream::ipds::{Event, Printer, Receiver};

use crate::judge::VECTORS;
use crate::support::{Folder, Run};

/// The run, and how many pages the printer took. It hangs up once it has `most`.
fn drive(device: Device, flags: &str, most: usize) -> (Run, usize) {
    let (listener, folder) = (TcpListener::bind("127.0.0.1:0").unwrap(), Folder::new());
    let address = listener.local_addr().unwrap();
    let printer = thread::spawn(move || {
        let (receiver, host) = (Receiver::new(device), listener.accept().unwrap().0);
        let (mut printer, mut pages) =
            (Printer::new(receiver, host, Duration::from_secs(60)).unwrap(), 0);
        while pages < most
            && let Some(event) = printer.next_event().unwrap()
        {
            pages += usize::from(matches!(event, Event::Page(_)));
        }
        pages
    });
    folder.write("v.toml", VECTORS);
    folder.write("full.toml", "format = 1");
    (folder.run(&format!("drive v.toml --printer {address} {flags}")), printer.join().unwrap())
}

#[test]
fn it_says_how_many_pages_it_prints_and_takes_the_device_from_the_printer() {
    for subset in [Subset::Full, Subset::Bcd1] {
        let (run, pages) = drive(Device::new(subset), "", usize::MAX);
        assert!(run.stdout.starts_with("This prints 5 pages on 127.0.0.1:"), "{}", run.stdout);
        run.assert(0, "5 passed, 0 failed, 0 known, 0 differs, 0 unjudged, 1 skipped\n");
        assert_eq!(pages, 5);
    }
    let (run, pages) = drive(Device::default(), "--dry-run", usize::MAX);
    assert_eq!((run.status, run.stdout.lines().count(), pages), (0, 1, 0));
}

#[test]
fn each_of_a_pages_nacks_is_expected() {
    let two = "set = { bsd.20 = \"00\", bsd.21 = \"0000\" }\nexceptions = [\
        { code = \"EC-0800\", action = \"continue\" }, { code = \"EC-0900\", action = \"continue\" }]";
    let folder = Folder::new();
    folder.write(
        "v.toml",
        format!("{VECTORS}[[group.vector]]\nname = \"two\"\n{two}").replace(" 11 02 ", " 01 01 "),
    );
    folder.write("r.jsonl", r#"{"page": 7, "code": "EC-0800"}"#);
    let run = folder.run("judge v.toml --stream ipds --reports r.jsonl");
    run.assert(1, "source: Reference\n  exception-missing: EC-0900 was not reported");
}

#[test]
fn a_wrong_nack_fails_its_vector() {
    let (run, _) = drive(Device::new(Subset::Bcd1), "--device full.toml", usize::MAX);
    run.assert(1, "FAILED page 5: v.toml > Code 128 > plain");
    run.assert(1, "exception-unexpected: EC-0300");
    // No reply says that a printer lacks a ratio of 2, so it raises what the vectors do not have.
    drive(Device::default().with_ratios(250..=300), "", usize::MAX).0.assert(1, "EC-0900");
}

#[test]
fn a_printer_that_hangs_up_is_an_error_that_names_the_page() {
    drive(Device::default(), "", 2).0.assert(2, "stopped at page");
}

//! `bcoca profile`, `--device` and `--bar-reduction`.

use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::time::{Duration, Instant};

use bcoca::stream::ipds::{self, Event, Printer, Receiver};
use bcoca::stream::{Placement, modca};
use bcoca::{Angle, Bsd, Device, Subset};
use rxing::BarcodeFormat::DATA_MATRIX;

use crate::flatten::printer::{fields, print};
use crate::flatten::{included, join};
use crate::support::{ABC, CODE_39, Folder, job};

const QR: Bsd = Bsd::new(0x20, 0x02);
const QR_ABC: &[u8] = b"\x00\x01\x68\x00\x90\0\0\0\0\0\0\0\0\0ABC";
const BEGIN_BAR_CODE: u16 = 0xA8EB;

fn folder(job: &[u8], keys: &str) -> Folder {
    let folder = Folder::with_job(job);
    fs::write(folder.path("p.toml"), format!("format = 1\n{keys}")).unwrap();
    folder
}

/// How many bar code objects `flatten --device` leaves.
fn left(job: &[u8], keys: &str) -> usize {
    let folder = folder(job, keys);
    folder.run(0, &["flatten", "job.afp", "--device", "p.toml", "-o", "out.afp"]);
    folder.run(0, &["check", "out.afp", "--device", "p.toml"]);
    fields(&folder.read("out.afp")).iter().filter(|field| field.0 == BEGIN_BAR_CODE).count()
}

fn turned(degrees: u16, bsd: Bsd, bsa: &[u8]) -> Vec<u8> {
    let placement = Placement::new(2.0, 2.0, 1.9, 1.9).with_angle(Angle::from_degrees(degrees));
    let mut writer = modca::Writer::new(Vec::new());
    writer.begin_page(4.0, 4.0).unwrap();
    writer.bar_code(&placement, &bsd.to_bytes(), &[bsa]).unwrap();
    writer.end_page().unwrap();
    writer.finish().unwrap()
}

fn listen() -> (TcpListener, String) {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let address = listener.local_addr().unwrap().to_string();
    (listener, address)
}

#[test]
fn three_commands_make_a_job_ready_for_a_printer_that_is_only_asked() {
    let (listener, address) = listen();
    let printer = std::thread::spawn(move || {
        let receiver = Receiver::new(Device::new(Subset::Bcd1).with_resolution(Some(300)));
        let host = listener.accept().unwrap().0;
        let mut printer = Printer::new(receiver, host, Duration::from_secs(30)).unwrap();
        let mut commands = Vec::new();
        while let Some(event) = printer.next_event().unwrap() {
            if let Event::Command(command) = event {
                commands.push((command.code(), command.data().to_vec()));
            }
        }
        commands
    });
    let folder = Folder::with_job(&job([Some((CODE_39, ABC)), Some((QR, QR_ABC))]));
    folder.run(0, &["profile", "--printer", &address, "-o", "p.toml"]);
    let mut commands = printer.join().unwrap();
    commands.dedup();
    assert_eq!(commands, [(0xD6E4, vec![]), (0xD68F, vec![0xF3, 0x00])]);

    let found = folder.run(1, &["check", "job.afp", "--device", "p.toml", "--json"]).json();
    assert_eq!((found.len(), &found[0]["exceptions"][0]["code"]), (1, &"EC-0300".into()));
    folder.run(0, &["flatten", "job.afp", "--device", "p.toml", "-o", "ready.afp"]);
    folder.run(0, &["check", "ready.afp", "--device", "p.toml"]);
    let ready = fields(&folder.read("ready.afp"));
    assert_eq!(ready.iter().filter(|field| field.0 == BEGIN_BAR_CODE).count(), 1);
    // The Image Data Descriptor has 3,000 pels in ten inches.
    let descriptor = ready.iter().find(|field| field.0 == 0xA6FB).unwrap();
    assert_eq!(descriptor.1[..5], [0x00, 0x0B, 0xB8, 0x0B, 0xB8]);
}

#[test]
fn a_silent_printer_is_given_up_and_nothing_is_written() {
    let ((_listener, address), folder, start) = (listen(), Folder::new(), Instant::now());
    let run = folder.run(2, &["profile", "--printer", &address, "--timeout", "1", "-o", "p.toml"]);
    assert!(run.stderr.contains(&address) && run.stderr.contains("1s"), "{}", run.stderr);
    assert!(start.elapsed() < Duration::from_secs(9) && folder.files().is_empty());
    assert!(folder.run(2, &["profile", "--printer", "127.0.0.1:x"]).stderr.contains("HOST:PORT"));
}

#[test]
fn a_capture_gives_a_profile_and_a_job_does_not() {
    let folder = Folder::with_job(&job([Some((CODE_39, ABC))]));
    let stm = b"\x00\x1A\xD6\xFF\x00\x01\0\0\0\0\xFF\x42\x24\xC2\0\0\x00\x0A\xC2\xC3\xFF\x10\x10\x01\x40\x03";
    fs::write(folder.path("stm.ipds"), stm).unwrap();
    let text = folder.run(0, &["profile", "stm.ipds"]).stdout;
    assert!(text.contains("\nsubset = \"bcd1\"\n") && text.contains("\norientations = [0]\n"));
    assert!(folder.run(2, &["profile", "job.afp"]).stderr.contains("no reply to Sense Type"));
    folder.run(2, &["profile", "stm.ipds", "-o", "stm.ipds"]);
}

#[test]
fn flags_override_keys_and_a_wrong_profile_is_named_with_its_line() {
    let folder = folder(&job([Some((QR, QR_ABC))]), "subset = 'bcd1'\nresolution = 100");
    folder.run(1, &["check", "job.afp", "--device", "p.toml"]);
    let render = ["render", "job.afp", "--device", "p.toml", "--subset", "bcd2", "-o", "p.png"];
    folder.run(0, &render);
    assert_eq!(folder.picture("p.png").width, 400);
    folder.run(0, &[&render[..], &["--dpi", "200"]].concat());
    assert_eq!(folder.picture("p.png").width, 800);
    folder.run(2, &["flatten", "job.afp", "--device", "p.toml", "-o", "p.toml"]);

    fs::write(folder.path("p.toml"), "format = 1\nsubest = 'bcd1'").unwrap();
    let complaint = folder.run(2, &["check", "job.afp", "--device", "p.toml"]).stderr;
    assert!(complaint.contains("line 2: unknown key `subest`; did you mean `subset`?"));
}

#[test]
fn flatten_replaces_just_what_the_printer_would_not_draw_alike() {
    // At 240 dpi, 13 mils are 3 pels either way. 16 mils are 4, or 3 when rounded down.
    let [narrow, wide] = [13, 16].map(|mils| {
        let mut bsd = CODE_39;
        bsd.module_width = mils;
        job([Some((bsd, ABC))])
    });
    let down = "resolution = 240\nrounding = 'down'";
    assert_eq!(
        [left(&narrow, down), left(&wide, down), left(&wide, "resolution = 240")],
        [1, 0, 1]
    );
    let angles = [0, 90, 270].map(|it| left(&turned(it, CODE_39, ABC), "orientations = [0, 270]"));
    assert_eq!(angles, [1, 0, 1]);
    // No field of a bar code object can ask a printer for thinner bars.
    assert_eq!(left(&narrow, "bar_reduction = 1"), 0);
}

#[test]
fn an_angle_that_the_printer_lacks_is_reported_in_both_envelopes() {
    let folder = folder(&turned(90, CODE_39, ABC), "orientations = [0, 270]");
    let complaint = folder.run(1, &["check", "job.afp", "--device", "p.toml"]).stderr;
    assert!(complaint.contains("0 or 270 degrees"), "{complaint}");

    let placement = Placement::new(2.0, 2.0, 1.9, 1.9).with_angle(Angle::from_degrees(90));
    let mut writer = ipds::Writer::new(Vec::new());
    writer.begin_page(4.0, 4.0).unwrap();
    writer.bar_code(&placement, &CODE_39.to_bytes(), &[ABC]).unwrap();
    writer.end_page().unwrap();
    fs::write(folder.path("job.ipds"), writer.finish().unwrap()).unwrap();
    folder.run(0, &["check", "job.ipds"]);
    let complaint = folder.run(1, &["check", "job.ipds", "--device", "p.toml"]).stderr;
    assert!(complaint.contains("0203") && complaint.contains("0 or 270 degrees"), "{complaint}");
}

#[test]
fn a_flattened_symbol_is_reduced_along_the_axes_of_the_page() {
    const DATA: &[u8] = b"\x00\x01\x68\x00\x90\0\0\0\0\0\0\0\0\0\0ABC";
    let ink = |picture: &crate::support::Picture| {
        let dark = picture.pels.iter().enumerate().filter(|(_, pel)| pel[0] == 0);
        let places: Vec<_> = dark.map(|(at, _)| [at % 2400, at / 2400]).collect();
        [0, 1].map(|axis| {
            let along = places.iter().map(|place| place[axis]);
            along.clone().max().unwrap() - along.min().unwrap() + 1
        })
    };
    for (degrees, form) in [(0, "ioca"), (90, "ioca"), (90, "goca")] {
        let folder = Folder::with_job(&turned(degrees, Bsd::new(0x1C, 0), DATA));
        folder.run(
            0,
            &["flatten", "job.afp", "--bar-reduction", "1,3", "--as", form, "-o", "out.afp"],
        );
        folder.run(0, &["render", "job.afp", "--bar-reduction", "1,3", "-o", "out.png"]);
        let printed = print(&fields(&folder.read("out.afp")), 2400, 2400);
        // Ten modules of 13 pels.
        assert_eq!(ink(&printed), [129, 127]);
        assert!(printed.pels == folder.picture("out.png").pels);
        assert_eq!(printed.part([900, 1100, 600, 500]).scan(DATA_MATRIX), "ABC");
    }
}

#[test]
fn a_reduction_past_half_of_a_bar_is_reported() {
    let folder = Folder::with_job(&job([Some((CODE_39, ABC))]));
    folder.run(0, &["check", "job.afp", "--bar-reduction", "4"]);
    for command in [
        &["check", "job.afp"][..],
        &["render", "job.afp", "-o", "out.png"],
        &["flatten", "job.afp", "-o", "out.afp"],
        &["make", "code39", "ABC", "-o", "made.png"],
    ] {
        let complaint = folder.run(1, &[command, &["--bar-reduction", "5"]].concat()).stderr;
        assert!(complaint.contains("more than half of the narrowest bar"), "{complaint}");
    }
    assert_eq!(folder.files().len(), 4);
}

/// At 240 dpi it is 537 pels wide when its 16 mils are rounded down, and otherwise 692. There is
/// room for 660.
fn tight() -> Vec<u8> {
    let mut bsd = CODE_39;
    bsd.module_width = 16;
    job([Some((bsd, [&ABC[..5], &[0xC1; 10]].concat()))])
}

#[test]
fn a_symbol_that_fits_only_when_rounded_down_is_sound_for_such_a_printer() {
    let down = "resolution = 240\nrounding = 'down'";
    let folder = folder(&tight(), down);
    assert!(folder.run(1, &["check", "job.afp", "--dpi", "240"]).stdout.contains("EC-1100"));
    assert_eq!(left(&tight(), down), 1);

    let rules = "format = 1\n[[stamp]]\nreplace = 'code39'\nsymbology = 'qr'\ndata = '{data}'";
    fs::write(folder.path("s.toml"), rules).unwrap();
    folder.run(0, &["stamp", "job.afp", "--rules", "s.toml", "--device", "p.toml", "-o", "s.afp"]);

    fs::write(folder.path("p.toml"), format!("format = 1\n{down}\nwithout_types = ['code39']"))
        .unwrap();
    folder.run(0, &["flatten", "job.afp", "--device", "p.toml", "-o", "out.afp"]);
    let flat = fields(&folder.read("out.afp"));
    assert!(flat.iter().all(|field| field.0 != BEGIN_BAR_CODE));
}

#[test]
fn one_picture_does_not_serve_uses_that_lose_different_pels() {
    const INCLUDE_OBJECT: u16 = 0xAFC3;
    let mut job = fields(&included(&[&[], &[]]));
    let include = job.iter_mut().rfind(|field| field.0 == INCLUDE_OBJECT).unwrap();
    // At (2, 0) in, and turned by 90 degrees.
    include.1[10..20].copy_from_slice(&[0, 0x0B, 0x40, 0, 0, 0, 0x2D, 0, 0x5A, 0]);
    let folder = Folder::with_job(&join(&job));
    folder.run(0, &["flatten", "job.afp", "--bar-reduction", "1", "-o", "out.afp"]);
    let run = folder.run(1, &["flatten", "job.afp", "--bar-reduction", "1,3", "-o", "out.afp"]);
    assert!(run.stderr.contains("bar reductions"), "{}", run.stderr);
}

#[test]
fn a_stamped_image_reports_a_reduction_past_half_of_a_bar() {
    let folder = folder(&job([Some((CODE_39, ABC))]), "subset = 'bcd1'\nbar_reduction = 9");
    let rules = "format = 1\n[[stamp]]\nsymbology = 'qr'\ndata = 'A'\nat = [3, 1]";
    fs::write(folder.path("s.toml"), rules).unwrap();
    let stamp = ["stamp", "job.afp", "--rules", "s.toml", "--device", "p.toml", "-o", "s.afp"];
    assert!(folder.run(1, &stamp).stderr.contains("more than half of the narrowest bar"));
    folder.run(0, &[&stamp[..], &["--bar-reduction", "3"]].concat());
}

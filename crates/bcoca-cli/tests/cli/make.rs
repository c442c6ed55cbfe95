use std::fs::{self, File};

use bcoca::Device;
use rxing::BarcodeFormat;

use crate::support::{Folder, Run};

/// Valid data for each symbology, mostly the Reference's own examples.
fn example(name: &str) -> &'static str {
    match name {
        "upc-a" => "01234567890",
        "upc-e" => "0783400009",
        "upc-supplement-2" | "ean-supplement-2" => "24",
        "upc-supplement-5" | "ean-supplement-5" => "21826",
        "upc-a+2" => "0063389526024",
        "upc-e+2" => "078340000924",
        "upc-a+5" => "0982772112321826",
        "upc-e+5" => "078340000921826",
        "ean8" => "2468123",
        "ean13" => "041234567890",
        "ean13+2" => "04123456789099",
        "ean13+5" => "04123456789054321",
        "codabar" => "A34698735B",
        "usps-container" => "99M123456-----ABC1234",
        "usps-package" => "42021234\u{1D}9374890100000003985039",
        "postnet" | "planet" => "00123456789",
        "japan-post" => "15400233-16-4",
        "australia-post" => "56439111ABA 9",
        "intelligent-mail" => "0123456709498765432101234567891",
        "mailmark" => "21B2254800659JW5O9QA6Y",
        "gs1-128" | "databar-expanded" | "databar-expanded-stacked" => {
            "(01)98898765432106(3202)012345(15)991231"
        }
        _ if name.starts_with("databar") => "15012345678907",
        _ => "54321068",
    }
}

#[test]
fn every_symbology_makes_files_that_pass_check_and_agree() {
    let (folder, device) = (Folder::new(), Device::default());
    let help = folder.run(0, &["--help"]).stdout;
    for name in device.symbologies().map(|it| it.name()).filter(|&name| name != "red-tag") {
        assert!(help.contains(name));
        let [afp, ipds] = ["made.afp", "made.ipds"].map(|file| {
            folder.run(0, &["make", name, example(name), "-o", file]);
            folder.run(0, &["check", file, "--dpi", "240"]);
            folder.run(0, &["inspect", file, "--json", "--modules"]).json().remove(0)
        });
        assert_eq!((&afp["symbology"], &afp["symbols"]), (&name.into(), &ipds["symbols"]));
    }
}

#[test]
fn pictures_scan() {
    use BarcodeFormat::{AZTEC, CODE_39, CODE_93, CODE_128, DATA_MATRIX, PDF_417, QR_CODE};
    let cases: [(_, _, _, &[&str]); 10] = [
        ("code128", CODE_128, "ÆØÅ", &[]),
        ("pdf417", PDF_417, "5 €", &["--eci", "17"]),
        ("code93", CODE_93, "bad \t\x1B!#$%*+,/:;?@[_`z{~", &[]),
        ("Code 39", CODE_39, "A-1", &["--rotation", "90", "--height", "10mm", "--ratio", "3"]),
        (
            "code128",
            CODE_128,
            "-[a|b]!^",
            &["--hri", "above", "--width", "2", "--color", "#203040"],
        ),
        (
            "qr",
            QR_CODE,
            "Grüße \\ 5 €",
            &["--error-correction", "h", "--rotation", "30", "--module-width", "20"],
        ),
        ("qr", QR_CODE, "請求書 42", &["--size", "3"]),
        ("data-matrix", DATA_MATRIX, "Ünï", &["--size", "16x36", "--scheme", "base256"]),
        ("pdf417", PDF_417, "a\\927b", &["--size", "8x3", "--error-correction", "3"]),
        ("aztec", AZTEC, "Ελλάδα", &["--error-correction", "50%"]),
    ];
    let folder = Folder::new();
    for (name, format, text, flags) in cases {
        folder.run(0, &[&["make", name, text, "-o", "out.png"], flags].concat());
        assert_eq!(folder.picture("out.png").scan(format), text);
    }
}

#[test]
fn data_comes_from_a_file_or_from_standard_input() {
    let folder = Folder::new();
    let record: Vec<u8> = b"DEA\x12\0\0\\\xFF".iter().copied().cycle().take(42).collect();
    let text: String = record.iter().map(|&byte| char::from(byte)).collect();
    fs::write(folder.path("record.png"), &record).unwrap();
    folder.run(0, &["make", "data-matrix", "--data-file", "record.png", "-o", "out.png"]);
    assert_eq!(folder.picture("out.png").scan(BarcodeFormat::DATA_MATRIX), text);

    let piped = |arguments: &[&str]| {
        let mut command =
            folder.command(&[&["make", "aztec", "-o", "out.png"], arguments].concat());
        let run = Run::of(command.stdin(File::open(folder.path("record.png")).unwrap()));
        assert_eq!(run.status, 0);
        (folder.picture("out.png").scan(BarcodeFormat::AZTEC), run.stderr)
    };
    assert_eq!(piped(&["--data-file", "-"]), (text, String::new()));
    let (read, note) = piped(&["-"]);
    assert!(read == "-" && note.contains("--data-file -"), "{note}");

    folder.run(2, &["make", "qr", "--data-file", "record.png", "-o", "record.png"]);
    assert_eq!(folder.read("record.png"), record);
    folder.run(2, &["make", "qr", "A", "--data-file", "record.png", "-o", "out.png"]);
    folder.run(2, &["make", "qr", "-o", "out.png"]);
}

#[test]
fn a_qr_code_scans_with_its_image() {
    let folder = Folder::new();
    folder.run(0, &["make", "aztec", "LOGO", "--background", "red", "-o", "logo.png"]);
    folder
        .run(0, &["make", "qr-with-image", "with a logo", "--image", "logo.png", "-o", "out.png"]);
    let picture = folder.picture("out.png");
    assert!(picture.pels.contains(&[255, 0, 0]));
    assert_eq!(picture.scan(BarcodeFormat::QR_CODE), "with a logo");
}

#[test]
fn ultracode_has_its_colors_and_needs_them() {
    let folder = Folder::new();
    folder.run(0, &["make", "ultracode", "ULTRACODE", "-o", "out.png"]);
    let pels = folder.picture("out.png").pels;
    assert!(
        [[0, 255, 255], [255, 0, 255], [255, 255, 0], [0, 255, 0]]
            .iter()
            .all(|color| pels.contains(color))
    );
    assert!(
        folder
            .run(2, &["make", "ultracode", "ULTRACODE", "-o", "out.tif"])
            .stderr
            .contains("black")
    );

    folder.run(0, &["make", "ultracode", "ULTRACODE", "-o", "out.afp", "--ultracode-type", "ED"]);
    folder.run(0, &["check", "out.afp", "--ultracode-type", "ED"]);
    assert!(folder.run(1, &["check", "out.afp"]).stdout.contains("EC-0300"));
}

#[test]
fn what_cannot_be_made_is_explained_and_not_written() {
    let long = "x".repeat(900);
    let cases: [(&[&str], _); 14] = [
        (&["qr", ""], "DATA is empty"),
        (&["qr", "A", "--height", "1"], "qr has no height"),
        (&["qr", "A", "--hri", "only"], "qr has no HRI"),
        (&["databar", "09061414100768"], "check digit"),
        (
            &["qr-with-image", "A", "--image", "logo.png", "--error-correction", "L"],
            "needs level Q or H",
        ),
        (&["code39", "abc"], "EC-2100"),
        (&["code128", "€"], "'€' at position 0"),
        (&["ean13", "123"], "EC-0C00"),
        (&["gs1-128", "(01)123(10)45678901234"], "(01)123"),
        (&["qr", "far too long for version one", "--size", "1"], "EC-0F16"),
        (&["code39", "A", "--size", "3"], "--size does not apply"),
        (&["red-tag", "012345672250513234567"], "not published"),
        (&["ultracode", &long], "EC-0C00"),
        (&["code11", "1"], "no symbology is called"),
    ];
    let folder = Folder::new();
    for (arguments, explanation) in cases {
        let run = folder.run(2, &[&["make", "-o", "out.png"], arguments].concat());
        assert!(run.stderr.contains(explanation), "{}", run.stderr);
    }
    assert!(folder.files().is_empty());
}

//! rxing reads what is drawn.

use crate::support::*;
use rxing::BarcodeFormat as Format;

const SAMPLES: [(Sample, Format, &str); 6] = [
    (CODE_39, Format::CODE_39, "AFP42"),
    (CODE_128, Format::CODE_128, "Afp1234"),
    // The check digit is that of GS1's example.
    (EAN_13, Format::EAN_13, "5901234123457"),
    (DATA_MATRIX, Format::DATA_MATRIX, "Data Matrix 42"),
    (PDF417, Format::PDF_417, "PDF417 test"),
    (QR, Format::QR_CODE, "QR Code 42"),
];

fn cropped(sample: Sample<'_>, dpi: u16, degrees: u16, mils: u8) -> Picture {
    let object = sample.object(Setting { dpi, degrees, mils, origin: (4.003, 4.001), ..UPRIGHT });
    let mut scene = scene(8.5, 11.0, [&object]);
    scene.crop();
    Picture::via_png(&scene, dpi)
}

#[test]
fn symbols_scan_at_each_resolution_and_right_angle() {
    for (sample, format, text) in SAMPLES {
        for (dpi, turns) in
            [240, 300, 600].into_iter().flat_map(|dpi| (0..4).map(move |it| (dpi, it)))
        {
            let turned = cropped(sample, dpi, 90 * turns, 0xFF);
            let upright = (0..turns).fold(turned, |picture, _| picture.turned_back());
            assert_eq!(upright.scan(format).as_deref(), Ok(text), "{dpi} dpi, {turns} turns");
        }
    }
}

#[test]
fn symbols_scan_at_an_odd_angle() {
    for (sample, format, text) in SAMPLES {
        // A line across the page must cross every bar of a linear or stacked symbol.
        let degrees = if matches!(format, Format::QR_CODE | Format::DATA_MATRIX) { 33 } else { 3 };
        for dpi in [240, 300, 600] {
            let read = cropped(sample, dpi, degrees, 20).scan(format);
            assert_eq!(read.as_deref(), Ok(text), "{dpi} dpi");
        }
    }
}

#[test]
fn maxicode_scans_at_each_resolution() {
    for dpi in [240, 300, 600] {
        let read = cropped(MAXICODE, dpi, 0, 0xFF).scan(Format::MAXICODE);
        assert_eq!(read.as_deref(), Ok("MAXICODE 42"), "{dpi} dpi");
    }
}

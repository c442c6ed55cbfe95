//! However an object is damaged, what is drawn reads back as its data, and what raised EC-1100
//! leaves nothing to read.

use bcoca::{Bsd, Condition, Object, Point, Rect};
use bcoca_tests::functions::{self, IGNORE_ESCAPES};
use bcoca_tests::random::{CAPITALS, digits, runs, text, with_check_digit};
use bcoca_tests::{Case, Picture, Scan};
use fastrand::Rng;
use rxing::BarcodeFormat::{self, *};

use crate::harness::{Outcome, Setting, Target, invariants, jobs};
use crate::pictures;

const FORMATS: [BarcodeFormat; 13] = [
    AZTEC,
    CODABAR,
    CODE_39,
    CODE_93,
    CODE_128,
    DATA_MATRIX,
    EAN_8,
    EAN_13,
    ITF,
    MAXICODE,
    PDF_417,
    QR_CODE,
    UPC_A,
];

/// The full, lenient, BCD1 and BCD2 devices, with and without an upright object area.
const SETTINGS: [u8; 8] = [0, 2, 3, 4, 8, 10, 11, 12];

/// An object with random data, and what a reader should give for it.
fn valid(format: BarcodeFormat, rng: &mut Rng) -> (Case, String) {
    let plain = |code, modifier, data: String| (Case::text(code, modifier, &data), data);
    let between_a_and_b = |data| (Case::text(0x0D, 1, &format!("A{data}B")), data);
    let retail = |code, data: String| (Case::text(code, 0, &data), with_check_digit(&data));
    let matrix = |code, modifier, functions, rng: &mut Rng| {
        let data = runs(rng, '\x7F', 4..=24);
        (Case::raw(code, modifier, functions, &data).byte(5, IGNORE_ESCAPES), data)
    };
    let (case, data) = match format {
        CODABAR => between_a_and_b(digits(rng, 6)),
        CODE_39 => plain(0x01, 1, text(rng, CAPITALS, 1..=6)),
        CODE_93 => plain(0x21, 0, text(rng, CAPITALS, 1..=6)),
        CODE_128 => plain(0x11, 2, runs(rng, '\x7F', 1..=8)),
        ITF => plain(0x0C, 1, digits(rng, 10)),
        EAN_8 => retail(0x08, digits(rng, 7)),
        EAN_13 => retail(0x09, format!("4{}", digits(rng, 11))),
        UPC_A => retail(0x03, digits(rng, 11)),
        AZTEC => matrix(0x26, 3, functions::AZTEC, rng),
        DATA_MATRIX => matrix(0x1C, 0, functions::DATA_MATRIX, rng),
        MAXICODE => matrix(0x1D, 0, functions::MAXICODE, rng),
        PDF_417 => matrix(0x1E, 0, functions::PDF417, rng),
        _ => matrix(0x20, 2, functions::QR, rng),
    };
    (case.at(360, 360), data)
}

/// Changes bytes that have no say in the data: any of the BSD but its type and modifier, and the
/// BSA's flags, origin, and choice of size or error correction.
fn damaged(format: BarcodeFormat, mut case: Case, rng: &mut Rng) -> Case {
    let last_in_bsa = match format {
        DATA_MATRIX => 9,
        AZTEC | PDF_417 | QR_CODE => 8,
        _ => 4,
    };
    let mut bsd = case.bsd.to_bytes();
    for _ in 0..rng.u8(1..=3) {
        let value = if rng.bool() { rng.u8(..) } else { rng.u8(..24) };
        match (rng.bool(), rng.usize(..Bsd::LENGTH), rng.usize(..=last_in_bsa)) {
            (true, 12 | 13, _) | (false, _, 5) => {}
            (true, offset, _) => bsd[offset] = value,
            (false, _, offset) => case.bsa[offset] = value,
        }
    }
    Case { bsd: Bsd::parse(&bsd).unwrap(), ..case }
}

/// The picture of a symbol, if it has dark bars of a size that rxing can be asked to read.
fn readable(object: &Object, dpi: u16) -> Option<Picture> {
    const MOST_PELS: f64 = 1e6;
    const LEAST_SIDE_PELS: f64 = 40.0;
    /// `Scene::crop` cuts at whole sixtieths of an inch.
    const STEPS: f64 = 60.0;
    let (symbol, pels) = (object.symbols().first()?, f64::from(dpi));
    let [bars, all] = [symbol.bounds(), symbol.extent_with_quiet_zones()]
        .map(|it| object.page_transform().bounds(&it));
    let is_dark = symbol.color().to_rgb()[1] < 0x80;
    let is_sized = bars.width.min(bars.height) * pels >= LEAST_SIDE_PELS
        && all.width * all.height * pels * pels <= MOST_PELS;
    let corner = |edge: f64| (edge * STEPS + 1e-6).floor() / STEPS;
    let (x, y) = (corner(all.x), corner(all.y));
    let part = Rect::new(0.0, 0.0, all.right() - x, all.bottom() - y);
    let origin = Point::new(bars.x - x, bars.y - y);
    (is_dark && is_sized).then(|| Picture::new(&pictures::cropped(object), dpi, part, origin))
}

#[test]
fn what_is_drawn_reads_back_as_its_data() {
    const ROUNDS: usize = 300;
    let (mut rng, mut after_exceptions) = (Rng::with_seed(11), 0);
    for format in FORMATS {
        let mut read = 0;
        for setting in SETTINGS.map(Setting).into_iter().cycle().take(ROUNDS) {
            let (case, data) = valid(format, &mut rng);
            let case = damaged(format, case, &mut rng);
            let object = case.process_in(setting.device(), &setting.environment());
            invariants::check_object(&object, setting);
            if let Some(picture) = readable(&object, setting.device().resolution().unwrap()) {
                let scan = picture.try_scan(format);
                assert_eq!(scan.as_ref().map(Scan::text), Some(&*data), "{setting:?} {case:02X?}");
                read += 1;
                after_exceptions += usize::from(!object.exceptions().is_empty());
            }
        }
        assert!(read >= ROUNDS / 10, "only {read} of {format} were read");
    }
    assert!(after_exceptions >= ROUNDS / 2, "only {after_exceptions} followed a standard action");
}

#[test]
fn what_raised_ec_1100_leaves_no_ink() {
    let mut rng = Rng::with_seed(12);
    for format in FORMATS {
        // The device's own font would shrink to fit, so the bars stand alone.
        let case = valid(format, &mut rng).0.flags(bcoca_tests::flag::NO_HRI);
        // A hundredth of an inch is lost, which any reader would forgive.
        let extent = case.draw(600).symbol().extent();
        let [right, bottom] = [extent.right(), extent.bottom()].map(|edge| edge as u16 - 14);
        let narrow = case.clone().with(|bsd| bsd.x_extent = right);
        let low = case.clone().with(|bsd| bsd.y_extent = bottom);
        for target in [Target::Modca, Target::Ipds] {
            assert!(ink_of(&case, target).iter().all(|&(refused, ink)| !refused && ink > 0));
            for cut in [&narrow, &low] {
                assert!(ink_of(cut, target).iter().all(|&page| page == (true, 0)), "{cut:02X?}");
            }
        }
    }
}

/// For each page that carries the object: whether it raised EC-1100, and how many pels have ink.
fn ink_of(case: &Case, target: Target) -> Vec<(bool, usize)> {
    let stream = jobs::carrying(target, &case.descriptor(), &[&case.bsa]).unwrap();
    let mut pages = Vec::new();
    target.run(&[vec![Setting::PRINTER.0], stream].concat(), |outcome| {
        let Outcome::Page(page) = outcome else { return };
        let mut reports = page.objects().iter().flat_map(|placed| placed.reports());
        let refused = reports.any(|report| report.exception.condition() == Condition::OutOfBounds);
        let scene = bcoca::scene(page, |_, _| ());
        pages
            .push((refused, Picture::new(&scene, 60, Setting::PAGE, Point::default()).dark_pels()));
    });
    assert!(!pages.is_empty());
    pages
}

//! `image-cover`, with rxing as the judge of what it passes.

use bcoca::generator::{Image, ImageUnit, QrImages, SpecialFunctions};
use bcoca::preflight::Rule::ImageCover;
use bcoca::symbology::qr::{self, Level};
use bcoca::{Angle, Mark, Point, Rect};
use rxing::BarcodeFormat;

use crate::job::{Code, FAILS, PASSES, WARNS, code, findings, verdict};

/// An image whose area is given in the modules of a version.
fn image(version: u8, [x, y, width, height]: [f64; 4]) -> Image {
    let percent = 100.0 / f64::from(17 + 4 * version);
    Image::new(
        1,
        Rect::new(x * percent, y * percent, width * percent, height * percent),
        ImageUnit::Percent,
    )
}

fn symbol<'a>(
    data: &'a str,
    version: u8,
    level: Level,
    images: &'a [Image],
    first: bool,
) -> Code<'a> {
    let (mut options, mut placed) = (qr::Options::default(), QrImages::default());
    (options.version, options.level) = (Some(version), level);
    (placed.images, placed.images_first) = (images, first);
    code("qr-with-image", data).mils(20).functions(SpecialFunctions::QrWithImage(options, placed))
}

#[test]
fn codewords_are_counted_against_the_correction() {
    // In version 1 the codewords of the lower right are upright blocks of 2 by 4 modules, three
    // above each other (ISO/IEC 18004, 7.7.3). Levels L, M, Q and H correct 2, 4, 6 and 8 (Table 9).
    for (level, columns, rows, expected) in [
        (Level::L, 1, 1, PASSES),
        (Level::L, 1, 2, WARNS),
        (Level::L, 1, 3, FAILS),
        (Level::M, 1, 3, PASSES),
        (Level::M, 2, 2, WARNS),
        (Level::M, 5, 1, FAILS),
        (Level::H, 2, 3, PASSES),
        (Level::H, 4, 2, WARNS),
        (Level::H, 3, 3, FAILS),
    ] {
        let (width, height) = (f64::from(2 * columns), f64::from(4 * rows));
        let images = [image(1, [21.0 - width, 21.0 - height, width, height])];
        assert_eq!(
            symbol("A", 1, level, &images, false).verdict(ImageCover),
            expected,
            "{level:?} {columns} {rows}"
        );
    }
}

#[test]
fn the_swiss_cross_passes_at_every_version_of_a_qr_bill() {
    // It is 7 mm wide, in the middle of 46 mm.
    for version in 6..=25 {
        let size = f64::from(17 + 4 * version);
        let (start, side) = (size * 19.5 / 46.0, size * 7.0 / 46.0);
        let cross = [image(version, [start, start, side, side])];
        assert_eq!(
            symbol("A", version, Level::M, &cross, false).verdict(ImageCover),
            PASSES,
            "{version}"
        );
    }
}

#[test]
fn fixed_patterns_must_stay_clear() {
    // Version 3 has 29 modules on a side, and its alignment pattern is centered on (22, 22).
    for (area, over, beneath) in [
        ([9.0, 9.0, 3.0, 3.0], PASSES, PASSES),
        ([8.0, 8.0, 3.0, 3.0], WARNS, WARNS),
        ([7.0, 7.0, 3.0, 3.0], FAILS, WARNS),
        ([26.0, 2.0, 1.0, 1.0], FAILS, WARNS),
        ([2.0, 26.0, 1.0, 1.0], FAILS, WARNS),
        ([12.0, 6.0, 2.0, 2.0], WARNS, WARNS),
        ([18.0, 18.0, 2.0, 2.0], PASSES, PASSES),
        ([19.0, 19.0, 2.0, 2.0], WARNS, WARNS),
        ([33.0, 9.0, 5.0, 5.0], PASSES, PASSES),
        ([32.0, 9.0, 5.0, 5.0], WARNS, WARNS),
    ] {
        let images = [image(3, area)];
        let verdicts =
            [false, true].map(|first| symbol("A", 3, Level::H, &images, first).verdict(ImageCover));
        assert_eq!(verdicts, [over, beneath], "{area:?}");
    }
}

#[test]
fn an_outside_decoder_reads_every_symbol_that_passes() {
    let mut random = fastrand::Rng::with_seed(17);
    let (mut passed, mut unreadable) = (0, 0);
    for case in 0..400 {
        let (version, level) =
            (random.u8(1..=12), [Level::L, Level::M, Level::Q, Level::H][random.usize(..4)]);
        let data: String = (0..7).map(|_| random.alphanumeric()).collect();
        let size = f64::from(17 + 4 * version);
        let images: Vec<_> = (0..random.usize(1..=2))
            .map(|_| {
                let [width, height] = [(); 2].map(|()| size * (0.05 + 0.35 * random.f64()));
                let [x, y] = [width, height]
                    .map(|side| (size - side) / 2.0 + size * 0.4 * (random.f64() - 0.5));
                let mut image = image(version, [x, y, width, height]);
                image.angle =
                    Angle::from_degrees(if case % 4 == 0 { random.u16(..360) } else { 0 });
                image
            })
            .collect();
        let symbol = symbol(&data, version, level, &images, false);
        let is_read = scan(&symbol).as_ref() == Some(&data);
        if verdict(&findings(&[symbol]), ImageCover) == PASSES {
            assert!(is_read, "case {case}: version {version}, {level:?}, {images:?}");
            passed += 1;
        }
        unreadable += usize::from(!is_read);
    }
    assert!(passed > 80 && unreadable > 80, "{passed} passed and {unreadable} were unreadable");
}

/// Reads the symbol under the worst image that there can be: one that inverts all that it covers.
fn scan(code: &Code<'_>) -> Option<String> {
    const PELS: usize = 4;
    const MARGIN: usize = 6;
    let (bsd, bsa) = code.bytes();
    let object = bcoca::process(&bsd, [bsa]).unwrap();
    let symbol = &object.symbols()[0];
    let bcoca::Pattern::Modules(modules) = symbol.pattern() else { unreachable!() };
    let (bars, side) = (symbol.bounds(), (modules.width() + 2 * MARGIN) * PELS);
    let pel = bars.width / (modules.width() * PELS) as f64;
    let images =
        symbol.marks().filter_map(|mark| if let Mark::Image(it) = mark { Some(it) } else { None });
    let images: Vec<_> = images.map(|it| (it, it.angle.degrees().to_radians().sin_cos())).collect();
    let is_covered = |Point { x, y }| {
        images.iter().any(|(image, (sine, cosine))| {
            let (x, y) = (x - image.origin.x, y - image.origin.y);
            (0.0..image.width).contains(&(x * cosine + y * sine))
                && (0.0..image.height).contains(&(y * cosine - x * sine))
        })
    };
    let luma = (0..side * side).map(|index| {
        let [x, y] = [index % side, index / side];
        let [column, row] =
            [x, y].map(|it| (it / PELS).checked_sub(MARGIN).filter(|&it| it < modules.width()));
        let is_dark = column.zip(row).is_some_and(|(column, row)| modules.get(column, row));
        let [x, y] = [x, y].map(|it| (it as f64 + 0.5 - (MARGIN * PELS) as f64) * pel);
        if is_dark == is_covered(Point::new(bars.x + x, bars.y + y)) { 255 } else { 0 }
    });
    let found = rxing::helpers::detect_in_luma(
        luma.collect(),
        side as u32,
        side as u32,
        Some(BarcodeFormat::QR_CODE),
    );
    found.ok().map(|it| it.getText().to_owned())
}

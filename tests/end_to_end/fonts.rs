//! The HRI's font: a mapped one, one that the caller supplies, and the device's choice.

use bcoca::render::{PdfPage, PdfWriter, write_svg};
use bcoca::{CharacterMetrics, Device, Environment, Font, JobFont, Object, Processor, Rect};
use bcoca_tests::{Case, Drawn, assert_near, flag, samples};
use rxing::BarcodeFormat::CODE_39;

/// Its digits advance by 1139 units, in an em of 2048.
const BOLD_SANS: &[u8] = include_bytes!("../../crates/bcoca-core/fonts/LiberationSans-Bold.ttf");

fn with_hri() -> impl Iterator<Item = Case> {
    samples().filter(|it| it.hri.is_some()).map(|it| it.case)
}

fn is_retail(case: &Case) -> bool {
    matches!(case.bsd.type_code, 0x03 | 0x05..=0x09 | 0x16 | 0x17)
}

/// `points` is `None` for the device's own font. Lengths come out in mils without a resolution.
fn develop(
    case: &Case,
    points: Option<f64>,
    font: Option<&JobFont>,
    area: Rect,
    dpi: Option<u16>,
) -> Drawn {
    let case = case.clone().with(|bsd| bsd.font_id = if points.is_some() { 1 } else { 0xFF });
    let environment = Environment::default().with_object_area(area).with_mapped_font(points);
    let (mut processor, mut object) =
        (Processor::new(Device::default().with_resolution(dpi)), Object::new());
    processor.begin(&case.descriptor(), &environment, &mut object).unwrap();
    font.inspect(|font| object.set_font(font));
    processor.develop(&case.bsa, &mut object);
    Drawn::new(object, dpi)
}

const PAGE: Rect = Rect::new(0.0, 0.0, 20.0, 20.0);

fn widened(rect: Rect, by: f64) -> Rect {
    Rect::new(rect.x - by, rect.y - by, rect.width + 2.0 * by, rect.height + 2.0 * by)
}

fn holds(outer: Rect, inner: Rect) -> bool {
    let starts_within = outer.x <= inner.x && outer.y <= inner.y;
    starts_within && inner.right() <= outer.right() && inner.bottom() <= outer.bottom()
}

/// The ink of all marks in inches, from their outlines.
fn ink(drawn: &Drawn) -> Rect {
    let inks = drawn.symbol().marks().filter_map(|mark| drawn.ink(mark));
    let Rect { x, y, width, height } = inks.reduce(|all, ink| all.union(&ink)).unwrap();
    let origin = drawn.object.page_transform().bounds(&drawn.symbol().bounds());
    Rect::new(origin.x + x / 1000.0, origin.y + y / 1000.0, width / 1000.0, height / 1000.0)
}

/// An object area from `top` to `bottom`, in a presentation space that is larger.
fn between(
    case: &Case,
    points: Option<f64>,
    font: Option<&JobFont>,
    top: f64,
    bottom: f64,
) -> Drawn {
    let case = case.clone().with(|bsd| (bsd.x_extent, bsd.y_extent) = (28800, 28800));
    develop(&case, points, font, Rect::new(0.0, top, 20.0, bottom - top), None)
}

#[test]
fn a_mapped_font_of_12_points_has_ten_characters_to_the_inch_in_every_type() {
    for case in with_hri() {
        // A UPC or EAN digit has seven modules, which is room for a tenth of an inch at 20 mils.
        let case = if is_retail(&case) { case.module(20) } else { case };
        let drawn = develop(&case.at(5000, 1440), Some(12.0), None, PAGE, None);
        let texts = drawn.texts();
        assert!(texts[0].0.is_mapped());
        for (text, ink) in texts.iter().filter(|(text, _)| text.is_mapped()) {
            let expected = 100.0 * text.text.chars().count() as f64;
            assert_near(drawn.length(text.width), expected, 1e-3);
            assert!(ink.width <= expected && ink.width > expected - 100.0, "{text:?}");
        }
    }
}

#[test]
fn a_font_too_large_for_a_product_code_keeps_to_the_digits_places() {
    let font = JobFont::from_file(BOLD_SANS, 0).unwrap();
    for case in with_hri().filter(is_retail) {
        let own = develop(&case, None, None, PAGE, None);
        for font in [None, Some(&font)] {
            let mapped = develop(&case, Some(30.0), font, PAGE, None);
            assert_eq!(mapped.rectangles(), own.rectangles());
            assert!(holds(widened(own.extent(), 0.01), mapped.extent()), "{case:02X?}");
        }
    }
}

#[test]
fn only_ink_counts_towards_ec_1100() {
    let file = JobFont::from_file(BOLD_SANS, 0).unwrap();
    let short = Case::text(0x11, 2, "ace ");
    for case in with_hri().chain([short.clone(), short.flags(flag::HRI_ABOVE)]) {
        let case = case.at(5000, 1440);
        for font in [None, Some(&file)] {
            let ink = ink(&develop(&case, Some(9.0), font, PAGE, None));
            let codes = |area: Rect| {
                let case = case.clone().with(|bsd| (bsd.x_extent, bsd.y_extent) = (28800, 28800));
                develop(&case, Some(9.0), font, area, None).codes()
            };
            assert_eq!(codes(widened(ink, 0.001)), [], "{case:02X?}");
            assert_eq!(codes(Rect { width: ink.width - 0.002, ..ink }), [0x1100], "{case:02X?}");
            assert_eq!(codes(Rect { x: ink.x + 0.002, ..ink }), [0x1100], "{case:02X?}");
            // Text may still move up to its gap from the bars, by less than the depth of a g.
            assert_eq!(codes(Rect { height: ink.height - 0.035, ..ink }), [0x1100], "{case:02X?}");
        }
    }
}

#[test]
fn the_device_chooses_a_font_that_fits() {
    for case in with_hri().flat_map(|it| [it.clone(), it.flags(flag::HRI_ABOVE)]) {
        let (type_code, modifier) = (case.bsd.type_code, case.bsd.modifier);
        // These have their digits within the symbol, or between Identification Bars.
        let is_supplement = matches!((type_code, modifier), (0x06 | 0x07 | 0x16 | 0x17, 0));
        if (is_retail(&case) && !is_supplement) || (type_code == 0x11 && modifier >= 5) {
            continue;
        }
        let case = if matches!(type_code, 0x1F | 0x22) { case } else { case.module(30) };
        let free = develop(&case, None, None, PAGE, None);
        let (all, text) = (ink(&free), free.texts()[0].0);
        let (is_above, tenth) = (free.texts()[0].1.y < 0.0, free.length(text.size) / 10_000.0);
        let cut = |by: f64| match is_above {
            true => between(&case, None, None, all.y + by, 20.0),
            false => between(&case, None, None, 0.0, all.bottom() - by),
        };
        let fitted = cut(tenth);
        assert_eq!(
            (fitted.codes(), fitted.rectangles()),
            (vec![], free.rectangles()),
            "{case:02X?}"
        );
        let room = Rect {
            y: all.y + if is_above { tenth } else { 0.0 },
            height: all.height - tenth,
            ..all
        };
        assert!(holds(widened(room, 1e-4), ink(&fitted)), "{case:02X?}");
        assert!((0.8..1.0).contains(&(fitted.texts()[0].0.size / text.size)), "{case:02X?}");

        // Within 0.06 inches of the bars, which start at 1 inch, no text is legible.
        let foot = 1.0 + free.size().1 / 1000.0;
        let by = if is_above { 0.94 - all.y } else { all.bottom() - foot - 0.06 };
        assert_eq!(cut(by).codes(), [0x1100], "{case:02X?}");
    }
}

#[test]
fn a_smaller_hri_stays_centered_and_clear_of_bars_that_scan() {
    let case = Case::text(0x01, 1, "808").module(30).with(|bsd| bsd.element_height = 720);
    for dpi in [240, 300, 600] {
        let drawn = develop(&case, None, None, Rect::new(0.0, 0.0, 8.0, 1.7), Some(dpi));
        let ((width, height), (_, text), dpi) = (drawn.size(), drawn.texts()[0], f64::from(dpi));
        assert_near(text.x + text.width / 2.0, width / 2.0, 3.5);
        assert_near((text.y - height) / dpi, 0.032, 0.006);
        assert_near((text.bottom() - height) / dpi, 0.2, 0.005);
        assert_eq!(drawn.picture().scan(CODE_39).text(), "808");
    }
}

#[test]
fn a_mapped_font_never_shrinks() {
    let case = Case::text(0x01, 1, "808").with(|bsd| bsd.element_height = 720);
    assert_eq!(between(&case, Some(24.0), None, 0.0, 1.7).codes(), [0x1100]);
}

#[test]
fn supplied_metrics_center_the_hri_and_bound_its_ink() {
    let one = CharacterMetrics::new(0.3).with_heights(0.7, 0.0).with_ink_width(0.1, 0.1);
    let eight = CharacterMetrics::new(0.9).with_heights(0.7, 0.2).with_ink_width(0.05, 0.8);
    let font =
        JobFont::from_metrics([('1', one), ('8', eight), ('7', CharacterMetrics::new(f64::NAN))]);
    // At 7.2 points an em is 100 mils. The 7 is a stand-in, and so 0.6 em wide.
    let drawn =
        develop(&Case::text(0x01, 1, "1781").module(10), Some(7.2), Some(&font), PAGE, None);
    let ((width, height), (text, ink)) = (drawn.size(), drawn.texts()[0]);
    assert_near(drawn.length(text.width), 210.0, 1e-3);
    let expected = [(width - 210.0) / 2.0 + 10.0, height + 10.0, 190.0, 90.0];
    for (found, expected) in [ink.x, ink.y, ink.width, ink.height].into_iter().zip(expected) {
        assert_near(found, expected, 0.2);
    }
    assert_near(drawn.extent().bottom(), height + 100.0, 1e-3);

    let wide =
        develop(&Case::text(0x01, 1, "1781"), Some(7.2), Some(&font.stretched(1.5)), PAGE, None);
    assert_near(wide.texts()[0].1.width, 285.0, 0.3);
}

#[test]
fn a_supplied_file_is_drawn_in_every_output() {
    let (font, case) = (JobFont::from_file(BOLD_SANS, 0).unwrap(), Case::text(0x01, 1, "808"));
    let drawn = develop(&case, Some(12.0), Some(&font), PAGE, Some(600));
    let stand_in = develop(&case, Some(12.0), None, PAGE, Some(600));
    let (text, ink) = drawn.texts()[0];
    assert_near(text.width, 3.0 * 1139.0 / 2048.0 * 240.0, 1e-6);
    // The same file is also a resident font, whose glyphs the outputs know.
    let resident = bcoca::Text::new("808", Font::BoldSans, text.origin, text.size);
    assert_eq!(drawn.ink(bcoca::Mark::Text(resident)), Some(ink));

    assert!(drawn.picture().dark_pels() > stand_in.picture().dark_pels() + 1000);
    assert_eq!(drawn.picture().scan(CODE_39).text(), "808");
    // One page with both, whose glyphs must not be taken for each other.
    let (mut scene, mut svg, mut pdf) = (drawn.scene().0, Vec::new(), Vec::new());
    scene.add_object(&stand_in.object, |_| None);
    write_svg(&scene, &mut svg).unwrap();
    assert_eq!(String::from_utf8(svg).unwrap().matches("<defs><path").count(), 4);
    let mut writer = PdfWriter::new(&mut pdf);
    writer.add_page(PdfPage::new(&scene).unwrap()).unwrap();
    writer.finish().unwrap();
    assert_eq!(String::from_utf8_lossy(&pdf).matches("/Type3").count(), 2);
}

#[test]
fn a_supplied_font_needs_a_mapping_and_lasts_for_one_object() {
    let (font, case) = (JobFont::from_file(BOLD_SANS, 0).unwrap(), Case::text(0x01, 1, "808"));
    assert!(!develop(&case, None, Some(&font), PAGE, None).texts()[0].0.is_mapped());

    let mut object = develop(&case, Some(12.0), Some(&font), PAGE, None).object;
    let (bsd, environment) = (*object.bsd(), Environment::default().with_mapped_font(Some(12.0)));
    Processor::default().process(&bsd.to_bytes(), [&case.bsa], &environment, &mut object).unwrap();
    assert_near(Drawn::new(object, Some(600)).texts()[0].0.width, 432.0, 1e-6);
}

#[test]
fn a_damaged_file_is_refused_or_drawn_within_bounds() {
    const OCR_A: &[u8] = include_bytes!("../../crates/bcoca-core/fonts/OCRA.ttf");
    const OCR_B: &[u8] = include_bytes!("../../crates/bcoca-core/fonts/OCRB.otf");
    assert!(JobFont::from_file(b"not a font", 0).is_err() && JobFont::from_file(OCR_A, 1).is_err());
    let mut rng = fastrand::Rng::with_seed(6);
    for mut file in [OCR_A, OCR_B].repeat(15).into_iter().map(<[u8]>::to_vec) {
        for _ in 0..60 {
            let index = rng.usize(..file.len());
            file[index] = rng.u8(..);
        }
        let Ok(font) = JobFont::from_file(&file, 0) else { continue };
        let drawn = develop(&Case::text(0x11, 2, "Ag08"), Some(7.2), Some(&font), PAGE, None);
        for (_, ink) in drawn.texts() {
            assert!(holds(widened(drawn.extent(), 0.01), ink));
        }
    }
}

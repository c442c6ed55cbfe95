//! What stands around the bars: Bearer Bars, the USPS banners and bars, and MaxiCode's zipper.

use bcoca::{Device, Font, Rect};
use bcoca_tests::{Case, Drawn, RESOLUTIONS, assert_near, ebcdic, flag, functions};

/// Four digits at a ratio of 2.5: a start of 4 modules, 32 for the digits and a stop of 4.5.
fn interleaved(modifier: u8) -> Case {
    Case::text(0x0C, modifier, "123").module(10)
}

#[test]
fn bearer_bars_are_two_modules_thick_and_enclose_quiet_zones_of_ten() {
    let (boxed, open) = (interleaved(3).exact(), interleaved(4).exact());
    assert_eq!((boxed.size(), open.size()), ((405.0, 250.0), (405.0, 250.0)));
    let frame = [
        Rect::new(-120.0, -20.0, 645.0, 20.0),
        Rect::new(-120.0, 250.0, 645.0, 20.0),
        Rect::new(-120.0, 0.0, 20.0, 250.0),
        Rect::new(505.0, 0.0, 20.0, 250.0),
    ];
    assert_eq!(boxed.ornaments(), frame);
    assert_eq!(open.ornaments(), [-20.0, 250.0].map(|y| Rect::new(-100.0, y, 605.0, 20.0)));
    assert_eq!(interleaved(2).exact().ornaments(), []);
}

fn package(flags: u8, banner: &str) -> Case {
    let data = ebcdic::cp1303("¦42021234¦9374890100000003985039");
    Case::raw(0x11, 6, &functions::package(flags, banner), data)
}

fn container() -> Case {
    Case::text(0x11, 5, "¦99M123456-----ABC1234")
}

fn zipper() -> Case {
    Case::raw(0x1D, 0, functions::MAXICODE, "AFP").byte(9, 0x80)
}

#[test]
fn an_ornament_outside_the_presentation_space_is_ec_1100() {
    let cases = [
        interleaved(3).at(160, 720),
        interleaved(4).at(720, 20),
        container().at(1, 300),
        package(0, "USPS").at(200, 720),
        zipper().at(1, 200),
    ];
    for case in cases {
        assert_eq!(case.on(Device::default()).codes(), [0x1100], "{:?}", case.bsd);
    }
}

/// The banner and the HRI: bold, centred, and clear of the quiet zones of 0.125 in.
fn usps_texts(drawn: &Drawn, banner_text: &str) -> (Rect, Rect) {
    let [(hri, below), (banner, above)] = drawn.texts()[..] else { panic!("{:?}", drawn.texts()) };
    let (width, height) = drawn.size();
    assert_eq!((banner.text, banner.font, hri.font), (banner_text, Font::BoldSans, Font::BoldSans));
    [above, below].iter().for_each(|ink| assert_near(ink.x + ink.width / 2.0, width / 2.0, 15.0));
    assert!(above.bottom() <= -125.0 && below.y >= height + 125.0, "{above:?} {below:?}");
    (above, below)
}

#[test]
fn the_container_barcode_has_its_banner_in_the_upper_bar() {
    let drawn = container().exact();
    let ((banner, hri), width) = (usps_texts(&drawn, "USPS SCAN REQUIRED"), drawn.size().0);
    let [lower, left, right] = drawn.ornaments()[..] else { panic!("{:?}", drawn.ornaments()) };
    assert_eq!((lower.x, lower.width, left.x), (0.0, width, 0.0));
    assert_near(right.right(), width, 1e-3);
    assert!(lower.y > hri.bottom() && left.right() < banner.x && banner.right() < right.x);
    assert!(banner.y < left.y && left.bottom() < banner.bottom());
}

/// The ranges are those of the PlanetPress Connect manual.
#[test]
fn the_package_barcode_has_thin_bars_beyond_its_texts() {
    let drawn = package(0, "USPS TRACKING").exact();
    let (banner, hri) = usps_texts(&drawn, "USPS TRACKING");
    let [upper, lower] = drawn.ornaments()[..] else { panic!("{:?}", drawn.ornaments()) };
    for (bar, text, gap) in
        [(upper, banner, banner.y - upper.bottom()), (lower, hri, lower.y - hri.bottom())]
    {
        assert_eq!((bar.x, bar.width), (-160.0, drawn.size().0 + 320.0));
        assert!((31.0..=63.0).contains(&bar.height) && (90.0..=125.0).contains(&text.height));
        assert!((31.0..=40.0).contains(&gap), "{gap}");
    }
}

#[test]
fn tall_and_deep_letters_stay_out_of_the_quiet_zones() {
    usps_texts(&package(0, "Quality gjpy").exact(), "Quality gjpy");
    usps_texts(&Case::text(0x11, 5, "¦99M123456bdfhklQgjpqy").exact(), "USPS SCAN REQUIRED");
}

#[test]
fn the_package_flags_suppress_the_banner_and_the_bars() {
    for (flags, texts, bars) in [(0x00, 2, 2), (0x80, 1, 2), (0x40, 2, 0), (0xC0, 1, 0)] {
        let drawn = package(flags, "USPS TRACKING™ ®").exact();
        assert_eq!((drawn.texts().len(), drawn.ornaments().len()), (texts, bars));
    }
    let without_hri = package(0, "USPS").flags(flag::NO_HRI).exact();
    assert_eq!(Vec::from_iter(without_hri.texts().iter().map(|(it, _)| it.text)), ["USPS"]);
}

#[test]
fn a_long_banner_shrinks_alone_until_it_is_ec_0f13() {
    let sizes = |length| {
        let drawn = package(0, &"H".repeat(length)).on(Device::default().with_resolution(None));
        if drawn.codes() == [0x0F13] {
            return None;
        }
        let [(hri, _), (_, banner)] = drawn.texts()[..] else { panic!("{:?}", drawn.texts()) };
        assert!(
            banner.x >= -160.0 && banner.right() <= drawn.size().0 + 160.0 && banner.height >= 89.9
        );
        Some((hri.size, banner.height))
    };
    let fitting: Vec<_> = (1..=127).map_while(sizes).collect();
    let (first, last) = (fitting[0], fitting[fitting.len() - 1]);
    assert!(fitting.len() < 127 && last.0 == first.0 && last.1 < 93.0, "{fitting:?}");
}

/// Figure 11 measures in pels of a 203 dpi printer.
#[test]
fn the_zipper_and_contrast_block_of_figure_11() {
    let drawn = zipper().draw(203);
    let x = drawn.size().0 + 19.0;
    let block = (0..9).map(|bar| Rect::new(x, f64::from(3 * bar - 38), 28.0, 2.0));
    let teeth = (0..40).flat_map(|tooth| {
        [(0.0, 2), (10.0, 0), (20.0, 2)]
            .map(|(dx, dy)| Rect::new(x + dx, f64::from(5 * tooth + dy), 12.0, 2.0))
    });
    let near = |(a, b): (&Rect, Rect)| (a.x - b.x).abs() < 1e-4 && Rect { x: b.x, ..*a } == b;
    assert_eq!(drawn.ornaments().len(), 9 + 3 * 40);
    assert!(drawn.ornaments().iter().zip(block.chain(teeth)).all(near), "{:?}", drawn.ornaments());
}

#[test]
fn the_zipper_is_even_and_about_an_inch_long_at_each_resolution() {
    for dpi in RESOLUTIONS {
        let rectangles = zipper().draw(dpi).ornaments();
        let tops: Vec<f64> = rectangles[9..].chunks(3).map(|tooth| tooth[1].y).collect();
        assert!(tops.windows(2).all(|pair| pair[1] - pair[0] == tops[1]));
        assert_near(rectangles[rectangles.len() - 1].bottom() / f64::from(dpi), 1.0, 0.03);
    }
}

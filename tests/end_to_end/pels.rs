//! With a resolution, every bar is whole pels, and equal elements are equal.

use bcoca::{Angle, Device, Environment, Mark, Transform};
use bcoca_tests::{Case, Drawn, RESOLUTIONS, ebcdic, flag, functions, samples};
use fastrand::Rng;
use rxing::BarcodeFormat::CODE_128;

fn is_whole(pels: f64) -> bool {
    (pels - pels.round()).abs() < 1e-6
}

#[test]
fn every_rectangle_lies_on_the_pels_of_the_page_at_each_right_angle() {
    let mut rng = Rng::with_seed(1);
    for sample in samples() {
        for (dpi, degrees) in [(203, 180), (240, 0), (300, 90), (600, 270)] {
            let shift = Transform::translation(10.0 + rng.f64(), 10.0 + rng.f64());
            let turned = Transform::rotation(Angle::from_degrees(degrees)).then(&shift);
            let page = Environment::default().with_page(turned, 22.0, 22.0);
            let case = sample.case.clone().at(rng.u16(1000..2000), rng.u16(1000..2000));
            let object = case.process_in(Device::default().with_resolution(Some(dpi)), &page);
            let to_pels = object.page_transform().then(&Transform::scaling(dpi.into()));
            for mark in object.symbols()[0].marks() {
                let Mark::Rectangle(rect) = mark else { continue };
                let it = to_pels.bounds(&rect);
                let whole = [it.x, it.y, it.width, it.height].into_iter().all(is_whole);
                assert!(
                    whole && it.width.min(it.height) > 0.5,
                    "{it:?} at {dpi} dpi: {:?}",
                    case.bsd
                );
            }
        }
    }
}

#[test]
fn the_renderer_inks_exactly_the_pels_of_the_bars() {
    for sample in samples().filter(|it| !matches!(it.case.bsd.type_code, 0x11 | 0x1D)) {
        let drawn = sample.case.flags(flag::NO_HRI).at(1001, 1003).draw(300);
        let area: f64 = drawn.rectangles().iter().map(|it| it.width * it.height).sum();
        assert_eq!(drawn.picture().dark_pels(), area as usize, "{:?}", drawn.object.bsd());
    }
}

#[test]
fn the_narrow_and_the_wide_element_are_each_rounded_once() {
    // 13 mils are 3.12, 3.9 and 7.8 pels; the ratio is 2.5.
    for (dpi, widths) in [(240, [3.0, 8.0]), (300, [4.0, 10.0]), (600, [8.0, 20.0])] {
        for (code, data) in
            [(0x01, "CODE 39"), (0x0A, "1234"), (0x0B, "1234"), (0x0C, "1234"), (0x0D, "A123B")]
        {
            assert_eq!(Case::text(code, 1, data).draw(dpi).element_widths(), widths);
        }
        let multiples = [1.0, 2.0, 3.0, 4.0].map(|modules| modules * widths[0]);
        assert_eq!(Case::text(0x11, 2, "Code 128").draw(dpi).element_widths(), multiples);
    }
}

#[test]
fn rounding_keeps_the_ratio_from_2_to_3() {
    for dpi in RESOLUTIONS {
        for (mils, ratio) in
            (5..=30).flat_map(|mils| [200, 225, 250, 275, 300].map(|it| (mils, it)))
        {
            let case = Case::text(0x01, 1, "A").module(mils).with(|bsd| bsd.wide_to_narrow = ratio);
            let [narrow, wide] = case.draw(dpi).element_widths()[..] else { panic!("{case:?}") };
            assert!((2.0..=3.0).contains(&(wide / narrow)), "{wide} to {narrow}");
        }
    }
}

#[test]
fn rounding_keeps_a_usps_symbol_within_its_limits() {
    let package =
        Case::raw(0x11, 6, &functions::package(0x80, ""), ebcdic::cp1303("9374890100000003985039"));
    let container = Case::text(0x11, 5, "¦99M123456-----ABC1234");
    for (case, modules, height) in [(package, 13..=21, 720), (container, 23..=27, 1080)] {
        for (mils, dpi) in
            modules.clone().flat_map(|mils| [203, 240, 300, 600].map(|dpi| (mils, dpi)))
        {
            let drawn = case.clone().module(mils).with(|bsd| bsd.element_height = height).draw(dpi);
            let module = drawn.rectangles()[0].width / 2.0 / f64::from(dpi) * 1000.0;
            let limits = f64::from(*modules.start())..=f64::from(*modules.end());
            assert!(limits.contains(&module), "{mils} mils became {module} at {dpi} dpi");
            assert!(drawn.size().1 / f64::from(dpi) >= f64::from(height) / 1440.0);
        }
    }
}

#[test]
fn every_unit_of_measure_gives_the_same_pels() {
    let rectangles = |base, units: u16, inch: u16| {
        let case = Case::text(0x11, 2, "Units").at(inch, inch).with(|bsd| {
            (bsd.unit_base, bsd.x_units_per_base, bsd.y_units_per_base) = (base, units, units);
            bsd.element_height = inch / 2;
        });
        case.draw(300).rectangles()
    };
    let expected = rectangles(0, 14400, 1440);
    assert_eq!(expected[0].height, 150.0);
    assert_eq!(rectangles(0, 2400, 240), expected);
    assert_eq!(rectangles(1, 1000, 254), expected);
}

#[test]
fn a_ladder_symbol_scans() {
    let turned =
        Transform::rotation(Angle::from_degrees(90)).then(&Transform::translation(2.003, 0.007));
    let page = Environment::default().with_page(turned, 8.5, 11.0);
    for dpi in RESOLUTIONS {
        let device = Device::default().with_resolution(Some(dpi));
        let drawn = Drawn::new(Case::text(0x11, 2, "Ladder").process_in(device, &page), Some(dpi));
        assert_eq!(drawn.picture().scan(CODE_128).text(), "Ladder");
    }
}

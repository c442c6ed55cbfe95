//! Values at the ends of their legal ranges are drawn or refused, within the caps.

use bcoca::render::Scene;
use bcoca::render::limits::MAX_PAGE_MODULES;
use bcoca::{Angle, Color, Condition, Device, Environment, Object, Processor, Transform};
use bcoca_tests::{Case, functions, samples};

use crate::caps::capped;
use crate::harness::{Setting, invariants};
use crate::pictures::{self, Format};

/// The longest BSA that an envelope carries.
const LONGEST_BSA: usize = 32_762;
const LARGEST_MEASURE: u16 = 0x7FFF;

fn every_type() -> impl Iterator<Item = Case> {
    samples().map(|sample| sample.case)
}

/// Bars with text, a postal symbol, rows, hexagons and squares.
fn every_shape() -> [Case; 5] {
    [
        Case::text(0x01, 1, "A"),
        Case::text(0x1A, 0, "SN34RD1A"),
        Case::raw(0x1E, 0, functions::PDF417, "AFP"),
        Case::raw(0x1D, 0, functions::MAXICODE, "AFP"),
        Case::raw(0x20, 2, functions::QR, "AFP"),
    ]
}

fn processed(case: &Case, setting: Setting) -> Object {
    let object = case.process_in(setting.device(), &setting.environment());
    invariants::check_object(&object, setting);
    object
}

/// How many of the formats draw an object rather than refuse it.
fn formats_drawing(object: &Object, dpi: u16) -> usize {
    let scene = pictures::cropped(object);
    Format::ALL.into_iter().filter(|format| format.draw(&scene, dpi)).count()
}

/// Processes every type on four devices, and draws every shape in every format.
fn holds_with(change: fn(Case) -> Case) {
    capped(move || {
        let mut developed = 0;
        for case in every_type().map(change) {
            let objects = [Setting::PRINTER, Setting::EXACT, Setting::COARSEST, Setting::FINEST]
                .map(|it| processed(&case, it));
            developed += objects[0].symbols().len();
        }
        assert!(developed > every_type().count() / 2, "only {developed} were developed");
        let objects = every_shape().map(|case| processed(&change(case), Setting::PRINTER));
        assert!(objects.iter().map(|object| formats_drawing(object, 600)).sum::<usize>() > 0);
    });
}

fn with_units(case: Case, units: u16) -> Case {
    case.with(|bsd| (bsd.x_units_per_base, bsd.y_units_per_base) = (units, units))
}

fn tallest(case: Case) -> Case {
    case.with(|bsd| (bsd.element_height, bsd.height_multiplier) = (LARGEST_MEASURE, u8::MAX))
}

#[test]
fn one_unit_in_ten_inches() {
    holds_with(|case| with_units(case, 1).at(LARGEST_MEASURE, LARGEST_MEASURE));
}

#[test]
fn the_most_units_in_ten_centimeters() {
    holds_with(|case| with_units(case, LARGEST_MEASURE).with(|bsd| bsd.unit_base = 1));
}

#[test]
fn the_greatest_height() {
    holds_with(tallest);
}

#[test]
fn the_greatest_height_in_the_largest_unit() {
    holds_with(|case| tallest(with_units(case, 1)));
}

#[test]
fn the_widest_module() {
    holds_with(|case| case.module(254).at(LARGEST_MEASURE, LARGEST_MEASURE));
}

#[test]
fn the_greatest_desired_width_in_the_largest_unit() {
    holds_with(|case| with_units(case, 1).with(|bsd| bsd.symbol_width = LARGEST_MEASURE));
}

#[test]
fn one_pel_in_an_inch() {
    capped(|| {
        for case in every_shape() {
            assert_eq!(formats_drawing(&processed(&case, Setting::COARSEST), 1), Format::ALL.len());
        }
    });
}

#[test]
fn the_most_pels_in_an_inch() {
    capped(|| {
        let small = every_shape().map(|case| case.module(7).with(|bsd| bsd.element_height = 72));
        for case in small {
            // SVG and PDF have no pels, and so are never refused for them.
            assert!(formats_drawing(&processed(&case, Setting::FINEST), u16::MAX) >= 2);
        }
    });
}

#[test]
fn the_longest_data_is_refused() {
    capped(|| {
        for mut case in every_type() {
            let last = *case.bsa.last().unwrap();
            for filler in [last, 0x00, b'1', b'\\', 0xF1, 0xFF] {
                case.bsa.truncate(case.bsa.len().min(64));
                case.bsa.resize(LONGEST_BSA, filler);
                assert!(processed(&case, Setting::PRINTER).is_terminated(), "{:02X?}", case.bsd);
            }
        }
    });
}

#[test]
fn the_longest_data_on_a_device_without_a_limit() {
    capped(|| {
        for (code, modifier) in [(0x01, 2), (0x02, 3), (0x0C, 2), (0x11, 2), (0x18, 3), (0x21, 0)] {
            let object = processed(
                &Case::text(code, modifier, &"1".repeat(LONGEST_BSA - 5)),
                Setting::FINEST,
            );
            let is_length = |it: &bcoca::Exception| it.condition() == Condition::DataLength;
            assert!(!object.is_terminated() || object.exceptions().iter().all(is_length));
            formats_drawing(&object, 60);
        }
    });
}

#[test]
fn many_symbols_in_one_object() {
    const SYMBOLS: u16 = 1000;
    capped(|| {
        let (mut processor, mut object) = (Processor::new(Device::default()), Object::new());
        for case in every_shape() {
            let bsas = (1..=SYMBOLS).map(|step| case.clone().at(step * 7, step * 13).bsa);
            processor
                .process(&case.descriptor(), bsas, &Environment::default(), &mut object)
                .unwrap();
            assert_eq!(object.symbols().len(), SYMBOLS.into());
            assert_eq!(formats_drawing(&object, 120), Format::ALL.len());
        }
    });
}

#[test]
fn the_tallest_symbol_that_a_raster_holds() {
    capped(|| {
        // 432 of the 436 inches that there may be at 600 dpi.
        let case = tallest(Case::text(0x01, 1, "A")).with(|bsd| bsd.height_multiplier = 19);
        assert_eq!(formats_drawing(&processed(&case, Setting::PRINTER), 600), Format::ALL.len());
    });
}

#[test]
fn the_largest_page_that_a_raster_holds() {
    const INCHES: f64 = 109.0;
    capped(|| {
        let to_page =
            Transform::rotation(Angle::from_degrees(33)).then(&Transform::translation(50.0, 50.0));
        let environment = Environment::default().with_page(to_page, INCHES, INCHES);
        let blue = Case::text(0x01, 1, "A").with(|bsd| bsd.color = 0x0001);
        let object = blue.process_in(Device::default(), &environment);
        assert_eq!(object.symbols().len(), 1);
        let mut scene = Scene::new(INCHES, INCHES);
        scene.add_object(&object, |_| None);
        assert!(Format::ALL.into_iter().all(|format| format.draw(&scene, 600)));
    });
}

/// Each BSA of 15 bytes asks for 177 by 177 modules, and a page may have 100,000 of them.
#[test]
fn a_page_with_too_many_modules_is_refused() {
    capped(|| {
        let largest = Case::raw(0x20, 2, functions::QR, "1").byte(7, 40);
        let count = MAX_PAGE_MODULES as usize / (177 * 177) + 1;
        let object = bcoca::process(&largest.descriptor(), vec![&largest.bsa; count]).unwrap();
        assert_eq!(object.symbols().len(), count);
        assert_eq!(formats_drawing(&object, 600), 0);
    });
}

#[test]
fn a_page_that_is_painted_over_too_often_is_refused_as_pels() {
    capped(|| {
        let mut scene = Scene::new(8.5, 11.0);
        for _ in 0..256 {
            scene.add_area(Transform::IDENTITY, 8.5, 11.0, Color::Named(6));
        }
        let drawn = Format::ALL.into_iter().filter(|format| format.draw(&scene, 600));
        assert!(drawn.eq([Format::Svg, Format::Pdf]));
    });
}

//! Default sizes, element heights and the desired symbol width.

use bcoca::Device;
use bcoca_tests::{Case, RESOLUTIONS, assert_near, ebcdic, flag, functions, samples};

const GTIN: &str = "20012345678909";
const EXPANDED: &str = "0198898765432106320201234515991231";

fn exact() -> Device {
    Device::default().with_resolution(None)
}

/// Type, modifier and data; then, in mils, the narrowest and the next element and the height.
#[rustfmt::skip]
const TABLE_13: [(u8, u8, &str, [f64; 3]); 17] = [
    (0x01, 1, "A", [13.0, 32.5, 250.0]),
    (0x02, 1, "123", [13.0, 26.0, 300.0]),
    (0x06, 0, "24", [13.0, 26.0, 770.0]),
    (0x07, 0, "21826", [13.0, 26.0, 770.0]),
    (0x0A, 1, "12", [13.0, 32.5, 250.0]),
    (0x0B, 1, "12", [13.0, 32.5, 250.0]),
    (0x0C, 1, "12", [13.0, 32.5, 250.0]),
    (0x0D, 1, "A1B", [13.0, 32.5, 250.0]),
    (0x11, 2, "A", [13.0, 26.0, 250.0]),
    (0x11, 4, "¦10A", [13.0, 26.0, 250.0]),
    (0x16, 0, "24", [13.0, 26.0, 840.0]),
    (0x17, 0, "21826", [13.0, 26.0, 840.0]),
    (0x21, 0, "A", [13.0, 26.0, 250.0]),
    (0x24, 0, GTIN, [10.0, 20.0, 330.0]),
    (0x24, 1, GTIN, [10.0, 20.0, 130.0]),
    (0x24, 4, "15012345678907", [10.0, 20.0, 100.0]),
    (0x24, 0x11, EXPANDED, [10.0, 20.0, 340.0]),
];

#[test]
fn linear_defaults_are_those_of_table_13() {
    for (code, modifier, data, expected) in TABLE_13 {
        let drawn = Case::text(code, modifier, data).exact();
        let widths = drawn.element_widths();
        assert_eq!([widths[0], widths[1], drawn.size().1], expected, "{code:02X} {modifier:02X}");
    }
}

#[test]
fn usps_and_2d_defaults_are_those_of_table_13() {
    let package =
        Case::raw(0x11, 6, &functions::package(0x80, ""), ebcdic::cp1303("9374890100000003985039"));
    let sizes = [
        // Start, FNC1, eleven pairs and the check are 11 modules each, and the stop is 13.
        (package, (167.0 * 16.0, 750.0)),
        (Case::raw(0x1C, 0, functions::DATA_MATRIX, "1"), (10.0 * 21.0, 10.0 * 21.0)),
        (Case::raw(0x1E, 0, functions::PDF417, "1").byte(7, 5), (137.0 * 14.0, 5.0 * 4.0 * 14.0)),
        (Case::raw(0x20, 2, functions::QR, "1"), (21.0 * 12.0, 21.0 * 12.0)),
        (Case::raw(0x26, 3, functions::AZTEC, "1"), (15.0 * 14.0, 15.0 * 14.0)),
        (Case::raw(0x27, 0, functions::HAN_XIN, "1"), (23.0 * 12.0, 23.0 * 12.0)),
    ];
    sizes.iter().for_each(|(case, size)| assert_eq!(case.exact().size(), *size));
    // A start character begins with a bar of two modules.
    let first = Case::text(0x11, 5, "¦99M123456-----ABC1234").exact().rectangles()[0];
    assert_eq!((first.width, first.height), (2.0 * 25.0, 925.0));
}

#[test]
fn a_long_symbol_is_15_percent_as_high_as_it_is_wide() {
    for (code, modifier) in
        [(0x01, 1), (0x02, 1), (0x0A, 1), (0x0B, 1), (0x0C, 1), (0x11, 2), (0x21, 0)]
    {
        let (width, height) =
            Case::text(code, modifier, "12345678901234").module(30).exact().size();
        assert_near(height, 0.15 * width, 1e-3);
    }
}

#[test]
fn the_multiplier_counts_only_with_a_specified_height() {
    let height = |case: Case, height| {
        case.with(|bsd| (bsd.element_height, bsd.height_multiplier) = (height, 3)).exact().size().1
    };
    assert_eq!(height(Case::text(0x01, 1, "A"), 144), 300.0);
    assert_eq!(height(Case::text(0x01, 1, "A"), 0xFFFF), 250.0);
    assert_eq!(height(Case::raw(0x1E, 0, functions::PDF417, "1").byte(7, 5), 36), 5.0 * 75.0);
    assert_eq!(height(Case::raw(0x20, 2, functions::QR, "1"), 144), 21.0 * 12.0);
}

/// The heights of the rows that have bars, from the top.
fn row_heights(case: Case) -> Vec<f64> {
    let mut rectangles = case.exact().rectangles();
    rectangles.dedup_by_key(|it| it.y);
    rectangles.iter().map(|it| it.height).collect()
}

#[test]
fn stacked_databar_rows() {
    let high =
        |modifier, data| Case::text(0x24, modifier, data).with(|bsd| bsd.element_height = 720);
    assert_eq!(row_heights(high(0x02, GTIN)), [50.0, 10.0, 70.0]);
    assert_eq!(row_heights(high(0x03, GTIN)), [500.0, 10.0, 10.0, 10.0, 500.0]);
    assert_eq!(row_heights(Case::text(0x24, 0x03, GTIN)), [330.0, 10.0, 10.0, 10.0, 330.0]);
    assert_eq!(row_heights(high(0x13, EXPANDED)), [340.0, 10.0, 10.0, 10.0, 340.0]);
    assert_eq!(row_heights(high(0x1B, EXPANDED)), [340.0]);
}

#[test]
fn expanded_stacked_widths_are_those_of_table_18() {
    let data = format!("91{}", "7".repeat(68));
    let widths = [53.0, 102.0, 151.0, 200.0, 249.0, 298.0, 347.0, 396.0, 445.0, 494.0];
    for (modifier, modules) in (0x12..=0x1B).zip(widths) {
        assert_eq!(Case::text(0x24, modifier, &data).exact().size().0, modules * 10.0);
    }
}

#[test]
fn a_databar_origin_is_the_corner_of_its_first_space() {
    assert_eq!(Case::text(0x24, 0, GTIN).exact().rectangles()[0].x, 10.0);
}

#[test]
fn a_databar_symbol_is_never_drawn_under_its_least_height() {
    for (modifier, data, modules) in
        [(0, GTIN, 33), (1, GTIN, 13), (4, "15012345678907", 10), (0x11, EXPANDED, 34)]
    {
        // 12 mils are 3.6 pels at 300 dpi, drawn as 4.
        let case = |height| {
            Case::text(0x24, modifier, data).module(12).with(|bsd| bsd.element_height = height)
        };
        let least = (f64::from(modules) * 12.0 * 1.44).ceil() as u16;
        assert_eq!(case(least).draw(300).size().1, f64::from(modules) * 4.0);
        let too_low = case(least - 1).on(exact());
        assert_eq!((too_low.codes(), too_low.size().1), (vec![0x0805], f64::from(modules) * 12.0));
    }
}

fn desired(case: Case, width: u16) -> Case {
    case.with(|bsd| bsd.symbol_width = width)
}

#[test]
fn the_desired_width_is_divided_by_the_modules_and_rounded_down_to_pels() {
    // EAN-13 has 95 modules, so 2 in give 5.05, 6.3 and 12.6 pels.
    let ean = desired(Case::text(0x09, 0, "041234567890").module(9), 2880);
    assert_eq!(RESOLUTIONS.map(|dpi| ean.draw(dpi).size().0), [475.0, 570.0, 1140.0]);
    assert_eq!(ean.exact().size().0, 2000.0);
    // With a gap of 7 and a supplement of 47 modules, 4.03 pels.
    assert_eq!(desired(Case::text(0x17, 1, "04123456789054321"), 2880).draw(300).size().0, 596.0);
    // Three characters of Code 39 are 20 narrow and 9 wide elements, 42.5 modules: 14.1 pels.
    assert_eq!(desired(Case::text(0x01, 1, "A"), 1440).draw(600).element_widths(), [14.0, 35.0]);
}

#[test]
fn no_symbol_of_free_size_exceeds_the_desired_width() {
    let is_free = |case: &Case| {
        !matches!(
            (case.bsd.type_code, case.bsd.modifier),
            (0x11, 5..) | (0x18 | 0x1A | 0x1D | 0x1F | 0x22 | 0x25, _)
        )
    };
    for case in samples().map(|it| it.case.flags(flag::NO_HRI).at(2000, 2000)).filter(is_free) {
        for width in (2400..3600).step_by(97) {
            let case = desired(case.clone(), width);
            assert_near(case.exact().extent().width, f64::from(width) / 1.44, 1e-3);
            for dpi in RESOLUTIONS {
                let found = case.draw(dpi).extent().width / f64::from(dpi) * 1440.0;
                assert!(found <= f64::from(width) + 1e-6, "{found} at {dpi} dpi: {:?}", case.bsd);
            }
        }
    }
}

#[test]
fn the_widest_supported_module_caps_the_desired_width() {
    let case = desired(Case::text(0x09, 0, "041234567890"), 14400);
    assert_eq!(case.draw_on(exact().with_module_widths(9..=36)).size().0, 95.0 * 36.0);
}

#[test]
fn a_desired_width_too_small_is_ec_0611_and_the_module_width_stands() {
    let drawn = desired(Case::text(0x09, 0, "041234567890").module(10), 200).on(Device::default());
    assert_eq!((drawn.codes(), drawn.size().0), (vec![0x0611], 95.0 * 6.0));
}

#[test]
fn the_desired_width_chooses_between_two_fixed_sizes() {
    let zip = |width| desired(Case::text(0x18, 0, "12345"), width).on(exact());
    for (width, codes, mils) in
        [(2880, vec![], 1429.0), (2000, vec![], 1307.0), (1800, vec![0x0611], 1429.0)]
    {
        assert_eq!(zip(width).codes(), codes);
        assert_near(zip(width).size().0, mils, 0.5);
    }
}

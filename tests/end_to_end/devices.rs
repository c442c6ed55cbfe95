//! What differs from printer to printer: types, module rounding and bar width reduction.

use bcoca::{Angle, Device, Environment, Feature, Mark, Rect, Rounding, Subset, Transform};
use bcoca_tests::{Case, Drawn, flag, functions, samples};
use rxing::BarcodeFormat::{self, *};

fn reduced(pels: [u8; 2]) -> Device {
    Device::default().with_bar_reduction(pels)
}

fn data_matrix() -> Case {
    Case::raw(0x1C, 0, functions::DATA_MATRIX, "AFP Consortium")
}

#[test]
fn a_device_has_any_set_of_types_and_modifiers() {
    let device = Device::new(Subset::Bcd1).with_type(0x1C, 0, true).with_type(0x01, 2, false);
    let codes = |case: Case| case.on(device.clone()).codes();
    assert_eq!(codes(data_matrix()), []);
    assert_eq!(codes(data_matrix().with(|bsd| bsd.modifier = 1)), [0x0B00]);
    assert_eq!(codes(Case::text(0x01, 1, "A")), []);
    assert_eq!(codes(Case::text(0x01, 2, "A")), [0x0B00]);
    let without = Device::default().with_type(0x01, 1, false).with_type(0x01, 2, false);
    assert_eq!(Case::text(0x01, 1, "A").on(without).codes(), [0x0300]);
}

#[test]
fn a_subset_device_can_have_all_units_and_colors() {
    let case = Case::text(0x01, 1, "A").at(300, 300).with(|bsd| {
        (bsd.x_units_per_base, bsd.y_units_per_base, bsd.color) = (3000, 3000, 0x0002);
    });
    let plain = Device::new(Subset::Bcd1);
    let with_units = plain.clone().with_feature(Feature::AllUnits, true);
    assert_eq!(case.on(plain).codes(), [0x0605]);
    assert_eq!(case.on(with_units.clone()).codes(), [0x0500]);
    assert_eq!(case.on(with_units.with_feature(Feature::OcaColors, true)).codes(), []);
}

#[test]
fn rounding_down_gives_three_pels_from_13_to_16_mils_at_240_dpi() {
    // The widths are 3.12, 3.36, 3.6, 3.84 and 4.08 pels.
    for (rounding, expected) in [
        (Rounding::Nearest, [3.0, 3.0, 4.0, 4.0, 4.0]),
        (Rounding::Down, [3.0, 3.0, 3.0, 3.0, 4.0]),
    ] {
        let device = Device::default().with_resolution(Some(240)).with_rounding(rounding);
        for case in [Case::text(0x11, 2, "Ab"), Case::text(0x01, 1, "A")] {
            let narrow =
                |mils| case.clone().module(mils).draw_on(device.clone()).element_widths()[0];
            assert_eq!([13, 14, 15, 16, 17].map(narrow), expected);
        }
    }
}

#[test]
fn each_bar_loses_what_each_space_gains_and_all_else_stays() {
    let is_matrix = |case: &Case| matches!(case.bsd.type_code, 0x1C | 0x1D | 0x20 | 0x26 | 0x27);
    for case in samples().map(|sample| sample.case).filter(|case| !is_matrix(case)) {
        let (plain, thin) = (case.draw(600), case.draw_on(reduced([3, 2])));
        // The sides of a box of Bearer Bars stand where a bar would, so they are reduced too.
        let mut ornaments = plain.ornaments();
        ornaments.retain(|it| it.height != plain.size().1);
        let reduce = |bar: Rect| match ornaments.contains(&bar) {
            true => bar,
            false => Rect { x: bar.x + 1.0, width: bar.width - 3.0, ..bar },
        };
        let expected: Vec<_> = plain.rectangles().into_iter().map(reduce).collect();
        assert_eq!(thin.rectangles(), expected, "{:?}", case.bsd);
        assert_eq!(thin.texts(), plain.texts());
        assert_eq!(thin.symbol().bounds(), plain.symbol().bounds());
    }
}

#[test]
fn joined_modules_stay_joined() {
    // The solid edges of the finder are 16 modules of 12 pels.
    let picture = data_matrix().module(20).draw_on(reduced([2, 4])).picture();
    let left_edge: Vec<_> = (-5..200).filter(|&y| picture.is_dark(1, y)).collect();
    let bottom_edge: Vec<_> = (-5..200).filter(|&x| picture.is_dark(x, 189)).collect();
    assert_eq!(left_edge, Vec::from_iter(2..190));
    assert_eq!(bottom_edge, Vec::from_iter(1..191));
    assert!(!picture.is_dark(0, 100) && !picture.is_dark(100, 190));
}

#[test]
fn hexagons_and_rings_grow_thinner_where_they_stand() {
    let case = Case::raw(0x1D, 0, functions::MAXICODE, "AFP Consortium");
    let (plain, thin) = (case.draw(600), case.draw_on(reduced([2, 2])));
    for pair in plain.symbol().marks().zip(thin.symbol().marks()) {
        let losses = match pair {
            (Mark::Hexagon(a), Mark::Hexagon(b)) if a.center == b.center => {
                [(a.width - b.width) / 2.0; 2]
            }
            (Mark::Ring(a), Mark::Ring(b)) if a.center == b.center => {
                [b.inner_radius - a.inner_radius, a.outer_radius - b.outer_radius]
            }
            other => panic!("{other:?}"),
        };
        assert_eq!(losses.map(|loss| plain.length(loss)), [1.0; 2]);
    }
}

#[test]
fn the_two_axes_are_those_of_the_page() {
    for (degrees, expected) in
        [(0, [1.0, 3.0]), (90, [3.0, 1.0]), (180, [1.0, 3.0]), (270, [3.0, 1.0])]
    {
        let turn = Transform::rotation(Angle::from_degrees(degrees));
        let page = Environment::default().with_page(
            turn.then(&Transform::translation(5.0, 5.0)),
            10.0,
            10.0,
        );
        let losses = |case: Case| {
            let drawn = Drawn::new(case.process_in(reduced([1, 3]), &page), Some(600));
            drawn.symbol().bar_reduction().map(|units| drawn.length(units))
        };
        assert_eq!(losses(data_matrix()), expected);
        assert_eq!(losses(Case::text(0x11, 2, "Ab")), [expected[0], 0.0]);
    }
}

#[test]
fn a_reduction_takes_at_most_half_of_the_narrowest_bar() {
    // 15 mils are 9 pels.
    for (asked, narrow, is_limited) in [(4, 5.0, false), (5, 5.0, true), (255, 5.0, true)] {
        for case in [Case::text(0x11, 2, "Ab"), Case::text(0x08, 0, "2468123"), data_matrix()] {
            let drawn = case.module(15).draw_on(reduced([asked; 2]));
            let widths = drawn.rectangles().into_iter().map(|bar| bar.width);
            assert_eq!(widths.reduce(f64::min), Some(narrow));
            assert_eq!(drawn.symbol().is_bar_reduction_limited(), is_limited);
        }
    }
}

#[test]
fn a_ring_of_maxicode_keeps_half_of_its_width() {
    let case = Case::raw(0x1D, 0, functions::MAXICODE, "AFP Consortium");
    let [plain, thin] = [0, 255].map(|pels| {
        let drawn = case.draw_on(reduced([pels; 2]));
        let width = |mark| match mark {
            Mark::Ring(ring) => Some(ring.outer_radius - ring.inner_radius),
            _ => None,
        };
        drawn.symbol().marks().find_map(width).unwrap()
    });
    assert!(plain / 2.0 <= thin && thin < plain, "{thin} of {plain}");
}

/// The format in which rxing reads a sample.
fn format_of(case: &Case) -> Option<BarcodeFormat> {
    Some(match (case.bsd.type_code, case.bsd.modifier) {
        (0x01, _) => CODE_39,
        (0x03, _) | (0x06 | 0x07, 1) => UPC_A,
        (0x05, _) | (0x06 | 0x07, 2) => UPC_E,
        (0x08, _) => EAN_8,
        (0x09, _) | (0x16 | 0x17, 1) => EAN_13,
        (0x0C, 3 | 4) => ITF,
        (0x0D, _) => CODABAR,
        (0x11, _) => CODE_128,
        (0x1C, _) => DATA_MATRIX,
        (0x1D, _) if case.bsa[9] == 0 => MAXICODE,
        (0x1E, _) => PDF_417,
        (0x20, _) => QR_CODE,
        (0x21, _) => CODE_93,
        (0x24, 0 | 1) => RSS_14,
        (0x24, 0x11) => RSS_EXPANDED,
        (0x26, _) => AZTEC,
        _ => return None,
    })
}

#[test]
fn a_reduced_symbol_scans_before_and_after_the_ink_spreads() {
    for case in samples().map(|sample| sample.case) {
        let Some(format) = format_of(&case) else { continue };
        let expected = case.draw(600).picture().scan(format);
        let thin = case.draw_on(reduced([1, 1])).picture();
        assert_eq!(thin.spread([1, 1]).scan(format).text(), expected.text(), "{:?}", case.bsd);
        assert_eq!(thin.search(format).text(), expected.text(), "{:?}", case.bsd);
    }
}

#[test]
fn ink_that_spreads_by_the_reduction_restores_every_bar_and_module() {
    for case in samples().map(|sample| sample.case.flags(flag::NO_HRI)) {
        let (plain, thin) = (case.draw(600), case.draw_on(reduced([3, 2])));
        if !plain.ornaments().is_empty() || !plain.texts().is_empty() || case.bsd.type_code == 0x1D
        {
            continue;
        }
        let pels = thin.symbol().bar_reduction().map(|units| thin.length(units) as u8);
        assert!(thin.picture().dark_pels() < plain.picture().dark_pels());
        assert!(thin.picture().spread(pels) == plain.picture(), "{:?}", case.bsd);
    }
}

//! The human-readable interpretation: its text, its place, and symbol suppression.

use std::collections::BTreeSet;

use bcoca::{Device, Environment, Feature, Font, Mark, Point, Rect};
use bcoca_tests::{Case, Drawn, RESOLUTIONS, assert_near, flag, samples};

/// Each sample with HRI, in each position that it allows and with fine and coarse modules.
fn layouts() -> impl Iterator<Item = Case> {
    let varied = samples().filter(|it| it.hri.is_some()).flat_map(|it| {
        let above = it.case.clone().flags(flag::HRI_ABOVE | flag::ASTERISKS);
        [it.case.clone().module(5), it.case.clone().module(21), it.case, above]
    });
    varied.filter(|case| case.on(Device::default()).codes().is_empty())
}

#[test]
fn the_samples_cover_every_symbology_that_is_drawn() {
    let device = Device::default();
    let drawn = device.symbologies().map(|it| it.name()).filter(|&name| name != "red-tag");
    let sampled = samples().filter_map(|it| it.case.exact().object.symbology_name());
    assert_eq!(BTreeSet::from_iter(sampled), BTreeSet::from_iter(drawn));
}

#[test]
fn the_text_is_that_of_the_figures() {
    for sample in samples() {
        let drawn = sample.case.exact();
        assert_eq!(drawn.symbol().hri(), sample.hri);
        // A banner follows the HRI, and UPC and EAN set it in pieces.
        let set = String::from_iter(drawn.texts().iter().map(|(it, _)| it.text)).replace(' ', "");
        assert!(set.starts_with(&sample.hri.unwrap_or_default().replace(' ', "")), "{set}");
        assert_eq!(set.is_empty(), sample.hri.is_none());

        let without = sample.case.flags(flag::NO_HRI).exact();
        assert_eq!((without.symbol().hri(), without.rectangles()), (None, drawn.rectangles()));
    }
}

#[test]
fn the_type_style_is_that_of_table_7() {
    for sample in samples() {
        let expected = match (sample.case.bsd.type_code, sample.case.bsd.modifier) {
            (0x01 | 0x02 | 0x0A..=0x0D | 0x1F | 0x22, _) => Font::OcrA,
            (0x11, 5 | 6) => Font::BoldSans,
            _ => Font::OcrB,
        };
        assert!(
            sample.case.exact().texts().iter().all(|(it, _)| it.font == expected),
            "{sample:?}"
        );
    }
}

#[test]
fn only_code_39_shows_asterisks() {
    for sample in samples() {
        let expected = sample.hri.map(|hri| {
            if sample.case.bsd.type_code == 1 { format!("*{hri}*") } else { hri.into() }
        });
        assert_eq!(sample.case.flags(flag::ASTERISKS).exact().symbol().hri(), expected.as_deref());
    }
}

#[test]
fn the_position_flags_count_where_table_7_allows_both_sides() {
    let is_above =
        |case: &Case, flags| case.clone().flags(flags).exact().texts()[0].1.bottom() < 0.0;
    for case in samples().filter(|it| it.hri.is_some()).map(|it| it.case) {
        let expected = match (case.bsd.type_code, case.bsd.modifier) {
            (0x06 | 0x07 | 0x16 | 0x17, 1..) => continue,
            (0x06 | 0x07 | 0x16 | 0x17 | 0x1F, _) => [true; 3],
            (0x03 | 0x05 | 0x08 | 0x09 | 0x24, _) | (0x11, 5..) => [false; 3],
            _ => [false, false, true],
        };
        let found = [0, flag::HRI_BELOW, flag::HRI_ABOVE].map(|flags| is_above(&case, flags));
        assert_eq!(found, expected, "{:?}", case.bsd);
    }
}

/// The guideline of chapter 3.
#[test]
fn the_text_is_centred_and_one_module_from_the_bars() {
    for (code, modifier) in [(0x01, 1), (0x0C, 1), (0x11, 2)] {
        let case = Case::text(code, modifier, "80808080").module(20);
        let (below, above) = (case.exact(), case.flags(flag::HRI_ABOVE).exact());
        let ((width, height), ink) = (below.size(), below.texts()[0].1);
        assert_near(ink.x + ink.width / 2.0, width / 2.0, 10.0);
        assert_near(ink.y - height, 22.0, 2.0);
        assert_near(-above.texts()[0].1.bottom(), 22.0, 2.0);
    }
}

/// The pels just outside a rectangle.
fn border(rect: &Rect) -> impl Iterator<Item = (isize, isize)> {
    let [left, top, right, bottom] =
        [rect.x - 1.0, rect.y - 1.0, rect.right(), rect.bottom()].map(|it| it as isize);
    let rows = (left..=right).flat_map(move |x| [(x, top), (x, bottom)]);
    rows.chain((top..=bottom).flat_map(move |y| [(left, y), (right, y)]))
}

#[test]
fn no_pel_of_text_touches_a_bar() {
    for (case, dpi) in layouts().flat_map(|case| RESOLUTIONS.map(|dpi| (case.clone(), dpi))) {
        let drawn = case.draw(dpi);
        let (picture, bars) = (drawn.picture(), drawn.rectangles());
        let is_in = |bar: &Rect, x: f64, y: f64| {
            (bar.x..bar.right()).contains(&x) && (bar.y..bar.bottom()).contains(&y)
        };
        for (x, y) in bars.iter().flat_map(border).filter(|&(x, y)| picture.is_dark(x, y)) {
            let is_bar = bars.iter().any(|bar| is_in(bar, x as f64, y as f64));
            assert!(is_bar, "({x}, {y}) at {dpi} dpi: {case:02X?}");
        }
    }
}

#[test]
fn all_ink_lies_within_the_extent_and_no_texts_overlap() {
    for case in layouts().chain(samples().map(|it| it.case)) {
        for drawn in [case.exact(), case.draw(240)] {
            let extent = drawn.extent();
            let ink = drawn.symbol().marks().filter_map(|mark| drawn.ink(mark));
            let all = ink.fold(extent, |all, next| all.union(&next));
            let growth = all.width + all.height - extent.width - extent.height;
            assert!(growth < 1e-3, "{all:?} is beyond {extent:?}: {case:02X?}");
            for pair in drawn.texts().windows(2) {
                let (a, b) = (pair[0].1, pair[1].1);
                assert!(a.right() < b.x || a.bottom() < b.y || b.bottom() < a.y, "{case:02X?}");
            }
        }
    }
}

#[test]
fn a_mapped_font_sets_the_size() {
    let case = Case::text(0x01, 1, "AB").with(|bsd| bsd.font_id = 1);
    let object =
        case.process_in(Device::default(), &Environment::default().with_mapped_font(Some(18.0)));
    assert_eq!(object.exceptions(), []);
    assert_eq!(Drawn::new(object, Some(600)).texts()[0].0.size, 360.0);
}

#[test]
fn suppression_leaves_the_hri_with_the_origin_as_its_reference_point() {
    for sample in samples() {
        // The position flags are ignored, even their invalid value.
        let flags = flag::SUPPRESS_SYMBOL | flag::HRI_ABOVE | flag::HRI_BELOW;
        let drawn = sample.case.clone().flags(flags).draw(300);
        let text = |mark| {
            if let Mark::Text(it) = mark { (it.text, it.origin) } else { panic!("{mark:?}") }
        };
        let expected = sample.hri.map(|hri| (hri, Point::new(1440.0, 1440.0)));
        assert_eq!(Vec::from_iter(drawn.symbol().marks().map(text)), Vec::from_iter(expected));

        let nothing = sample.case.flags(flag::SUPPRESS_SYMBOL | flag::NO_HRI).draw(300);
        assert_eq!(nothing.symbol().marks().count(), 0);
    }
}

#[test]
fn suppressed_bars_need_no_room() {
    let case =
        Case::text(0x01, 1, "ABC").at(1, 300).with(|bsd| (bsd.x_extent, bsd.y_extent) = (600, 400));
    assert_eq!(case.on(Device::default()).codes(), [0x1100]);
    assert_eq!(case.flags(flag::SUPPRESS_SYMBOL).draw(600).symbol().hri(), Some("ABC"));
}

#[test]
fn a_device_without_suppression_ignores_the_flag() {
    let (case, device) = (
        Case::text(0x01, 1, "A"),
        Device::default().with_feature(Feature::SymbolSuppression, false),
    );
    assert_eq!(
        case.clone().flags(flag::SUPPRESS_SYMBOL).draw_on(device).rectangles(),
        case.draw(600).rectangles()
    );
}

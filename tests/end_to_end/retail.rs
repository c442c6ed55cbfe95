//! UPC and EAN as they stand on a product. A module is 10 mils here.

use bcoca::Rect;
use bcoca_tests::{Case, Drawn, assert_near, flag};
use rxing::{BarcodeFormat, RXingResultMetadataType as Key, RXingResultMetadataValue as Value};

const UPC_A: (u8, u8, &str) = (0x03, 0, "01234567890");
const UPC_E: (u8, u8, &str) = (0x05, 0, "0783400009");
const EAN_8: (u8, u8, &str) = (0x08, 0, "2468123");
const EAN_13: (u8, u8, &str) = (0x09, 0, "041234567890");
/// With the width of the main symbol and the start of the supplement.
const WITH_SUPPLEMENT: [((u8, u8, &str), f64, f64); 4] = [
    ((0x06, 1, "0063389526024"), 950.0, 1040.0),
    ((0x07, 2, "078340000921826"), 510.0, 580.0),
    ((0x16, 1, "04123456789099"), 950.0, 1020.0),
    ((0x17, 1, "04123456789054321"), 950.0, 1020.0),
];

fn case((code, modifier, data): (u8, u8, &str)) -> Case {
    Case::text(code, modifier, data).module(10)
}

/// For each bar, `|` if it is long and `.` if it is five modules shorter.
fn lengths(drawn: &Drawn) -> String {
    let sign = |bar: &Rect| match (drawn.size().1 - bar.height).round() as i32 {
        0 => '|',
        50 => '.',
        _ => '?',
    };
    drawn.rectangles().iter().map(sign).collect()
}

#[test]
fn guards_and_the_outer_digits_of_upc_a_have_long_bars() {
    assert_eq!(lengths(&case(UPC_A).exact()), "||||..........||..........||||");
    assert_eq!(lengths(&case(UPC_E).exact()), "||............|||");
    assert_eq!(lengths(&case(EAN_8).exact()), "||........||........||");
    assert_eq!(lengths(&case(EAN_13).exact()), "||............||............||");
}

#[test]
fn digits_stand_in_groups_between_the_long_bars_and_outside_them() {
    /// Digits, and the modules that their ink must lie between.
    type Group = (&'static str, f64, f64);
    let layouts: [(_, &[Group]); 4] = [
        (
            UPC_A,
            &[("0", -9.0, -1.0), ("12345", 10.0, 45.0), ("67890", 50.0, 85.0), ("5", 96.0, 104.0)],
        ),
        (UPC_E, &[("0", -9.0, -1.0), ("078349", 3.0, 45.0), ("1", 52.0, 58.0)]),
        (EAN_8, &[("2468", 3.0, 31.0), ("1230", 36.0, 64.0)]),
        (EAN_13, &[("0", -11.0, -1.0), ("412345", 3.0, 45.0), ("678903", 50.0, 92.0)]),
    ];
    for (symbol, groups) in layouts {
        let drawn = case(symbol).exact();
        let (texts, short_foot) = (drawn.texts(), drawn.size().1 - 50.0);
        assert_eq!(texts.len(), groups.len());
        for ((text, ink), &(digits, left, right)) in texts.iter().zip(groups) {
            assert_eq!((text.text, text.origin.y), (digits, texts[0].0.origin.y));
            assert!(ink.x >= 10.0 * left && ink.right() <= 10.0 * right, "{digits}: {ink:?}");
            assert!(ink.y >= short_foot + 10.0, "{digits}: {ink:?}");
        }
    }
}

#[test]
fn the_default_height_of_table_13_includes_the_digits() {
    for (symbol, height) in [(UPC_A, 1020.0), (UPC_E, 1020.0), (EAN_8, 840.0), (EAN_13, 1020.0)] {
        let drawn = case(symbol).module(0xFF).exact();
        assert_eq!(drawn.element_widths()[0], 13.0);
        assert_near(drawn.extent().bottom(), height, 1e-3);
    }
}

#[test]
fn so_does_any_height_that_leaves_room_for_bars() {
    for height in [432, 720, 2880] {
        let case = case(EAN_13).with(|bsd| bsd.element_height = height);
        assert_near(case.exact().extent().bottom(), f64::from(height) / 1.44, 1e-3);
        assert_eq!(case.exact().rectangles(), case.flags(flag::NO_HRI).exact().rectangles());
    }
}

#[test]
fn a_low_symbol_stays_within_its_height_and_keeps_half_of_it_for_every_bar() {
    let symbols = [UPC_A, UPC_E, EAN_8, EAN_13].into_iter().chain(WITH_SUPPLEMENT.map(|it| it.0));
    for (symbol, flags) in symbols.flat_map(|it| [(it, 0), (it, flag::NO_HRI)]) {
        for (height, dpi) in [(216, 600), (216, 240), (288, 300), (432, 600), (576, 240)] {
            let case = case(symbol).module(13).flags(flags).with(|bsd| bsd.element_height = height);
            let (drawn, pels) = (case.draw(dpi), f64::from(height) / 1440.0 * f64::from(dpi));
            let extent = drawn.extent();
            assert!(extent.y >= 0.0 && extent.bottom() <= pels, "{extent:?} of {case:02X?}");
            assert!(drawn.rectangles().iter().all(|bar| bar.height >= pels / 2.0), "{case:02X?}");
        }
    }
}

#[test]
fn a_low_symbol_scans_with_its_supplement() {
    let case = case((0x17, 1, "40063813339354321")).module(13);
    let scan =
        case.with(|bsd| bsd.element_height = 288).draw(600).picture().scan(BarcodeFormat::EAN_13);
    assert_eq!(scan.text(), "4006381333931");
    assert_eq!(
        scan.metadata(Key::UPC_EAN_EXTENSION),
        Some(&Value::UpcEanExtension("54321".into()))
    );
}

#[test]
fn a_supplement_has_the_bar_height_of_table_13() {
    for (symbol, ..) in WITH_SUPPLEMENT {
        let mils = if symbol.0 < 0x16 { 770.0 } else { 840.0 };
        let last_bar = |drawn: Drawn| drawn.rectangles().last().unwrap().height;
        assert_near(last_bar(case(symbol).module(0xFF).exact()), mils, 1e-3);
        assert_eq!(last_bar(case(symbol).module(0xFF).draw(600)), mils * 600.0 / 1000.0);
    }
}

/// Note 1 to BSD bytes 18-19.
#[test]
fn a_height_lower_than_the_digits_is_that_of_the_bars() {
    let drawn = case(EAN_13).with(|bsd| bsd.element_height = 72).exact();
    assert!(drawn.rectangles().iter().all(|bar| bar.height == 50.0));
    assert!(drawn.texts().iter().all(|(_, ink)| ink.y > 50.0));
}

#[test]
fn a_supplement_has_its_digits_above_bars_that_end_with_those_of_the_main_symbol() {
    for (symbol, main_width, start) in WITH_SUPPLEMENT {
        let drawn = case(symbol).exact();
        let bars: Vec<_> =
            drawn.rectangles().into_iter().filter(|bar| bar.x > main_width).collect();
        assert_eq!(bars[0].x, start);
        // UPC's end with the short bars, and EAN's with the guards.
        let foot = drawn.size().1 - if symbol.0 < 0x16 { 50.0 } else { 0.0 };
        bars.iter().for_each(|bar| assert_near(bar.bottom(), foot, 1e-3));
        let digits: Vec<_> = drawn.texts().into_iter().filter(|(_, ink)| ink.x > start).collect();
        assert!(symbol.2.ends_with(&String::from_iter(digits.iter().map(|(it, _)| it.text))));
        assert_eq!(digits.len(), if matches!(symbol.0, 0x06 | 0x16) { 2 } else { 5 });
        for (index, (_, ink)) in digits.iter().enumerate() {
            // A guard of 4 modules, then characters of 7 with 2 between them.
            let left = start + 40.0 + 90.0 * index as f64;
            assert!(ink.x >= left && ink.right() <= left + 70.0, "{ink:?}");
            assert!(ink.y >= 0.0 && ink.bottom() <= bars[0].y - 10.0, "{ink:?}");
        }
        assert_near(drawn.extent().height, 1020.0, 1e-3);
    }
}

#[test]
fn a_supplement_alone_has_its_digits_above_the_origin() {
    for flags in [0, flag::HRI_ABOVE, flag::HRI_BELOW] {
        let drawn = case((0x17, 0, "54321")).flags(flags).exact();
        assert_eq!((drawn.size(), drawn.texts().len()), ((470.0, 840.0), 5));
        assert!(drawn.texts().iter().all(|(_, ink)| ink.bottom() <= -10.0));
    }
}

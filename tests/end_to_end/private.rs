//! Types that the application registers: its own, Ultracode, and RED TAG.

use bcoca::{Bar, Device, EncodeError, Modules, PrivateType, Rect};
use bcoca_tests::{Case, assert_near, flag};

use crate::color::inks;
use crate::postal::read_bars;

const PRIVATE: u8 = 0xEC;
const RED_TAG: u8 = 0x23;

fn device(type_code: u8, private: PrivateType) -> Device {
    Device::default().with_resolution(None).with_private_type(type_code, private).unwrap()
}

/// A dark module for each `1` and a light one for each `0`, in `rows` equal rows.
fn bits(data: &[u8], rows: usize, modules: &mut Modules) -> Result<(), EncodeError> {
    if data.is_empty() {
        return Err(EncodeError::Length { found: 0, allowed: "1 or more" });
    }
    if let Some(position) = data.iter().position(|byte| !b"01".contains(byte)) {
        return Err(EncodeError::Character { position, allowed: "0 and 1" });
    }
    modules.reset(data.len(), rows);
    for x in (0..data.len()).filter(|&x| data[x] == b'1') {
        (0..rows).for_each(|y| modules.set(x, y));
    }
    Ok(())
}

fn linear() -> Device {
    let private = PrivateType::linear("bits", |_, data, modules| bits(data, 1, modules));
    device(PRIVATE, private.with_modifiers(1..=2).with_module_width(20))
}

#[test]
fn a_type_that_is_not_registered_is_ec_0300() {
    assert_eq!(Case::text(PRIVATE, 1, "101").on(Device::default()).codes(), [0x0300]);
    assert_eq!(Case::text(0xED, 1, "101").on(linear()).codes(), [0x0300]);
}

#[test]
fn an_assigned_type_cannot_be_replaced() {
    for code in [0x01, RED_TAG] {
        let private = PrivateType::linear("bits", |_, data, modules| bits(data, 1, modules));
        assert_eq!(Device::default().with_private_type(code, private).unwrap_err().type_code, code);
    }
}

#[test]
fn a_linear_type_is_translated_sized_and_given_its_hri() {
    let drawn = Case::text(PRIVATE, 1, "1011").draw_on(linear());
    assert_eq!(
        drawn.rectangles(),
        [Rect::new(0.0, 0.0, 20.0, 250.0), Rect::new(40.0, 0.0, 40.0, 250.0)]
    );
    assert_eq!((drawn.symbol().hri(), drawn.object.symbology_name()), (Some("1011"), Some("bits")));
    let fitted = Case::text(PRIVATE, 1, "1011").with(|bsd| bsd.symbol_width = 720);
    assert_eq!(fitted.draw_on(linear()).size().0, 500.0);
}

#[test]
fn a_private_type_raises_the_exceptions_of_a_built_in_one() {
    let faults = [
        (Case::text(PRIVATE, 3, "1"), 0x0B00),
        (Case::text(PRIVATE, 1, ""), 0x0C00),
        (Case::text(PRIVATE, 1, "12"), 0x2100),
        (Case::text(PRIVATE, 1, "1").at(0, 1), 0x0A00),
        (Case::text(PRIVATE, 1, "1").with(|bsd| bsd.y_extent = 1500), 0x1100),
    ];
    for (case, code) in faults {
        let drawn = case.on(linear());
        assert_eq!((drawn.codes(), drawn.object.symbols().len()), (vec![code], 0));
    }
}

#[test]
fn a_two_level_type_follows_the_ratio() {
    let private = PrivateType::two_level("wide-middle", |_, _, elements| {
        elements.reset(5);
        elements.widen(2);
        Ok(())
    });
    let case = Case::text(PRIVATE, 0, "").module(10).with(|bsd| bsd.wide_to_narrow = 3);
    let bars = case.draw_on(device(PRIVATE, private)).rectangles();
    assert_eq!(
        Vec::from_iter(bars.iter().map(|it| (it.x, it.width))),
        [(0.0, 10.0), (20.0, 30.0), (60.0, 10.0)]
    );
}

#[test]
fn a_matrix_type_gets_its_data_and_modifier_unchanged() {
    let private =
        PrivateType::matrix("rows", |rows, data, modules| bits(data, rows.into(), modules));
    let drawn =
        Case::raw(PRIVATE, 3, &[], "11011").draw_on(device(PRIVATE, private.with_modifiers(1..=9)));
    assert_eq!(
        (drawn.size(), drawn.rectangles().len(), drawn.symbol().hri()),
        ((100.0, 60.0), 6, None)
    );
}

#[test]
fn ultracode_is_drawn_in_its_own_colors() {
    let device = device(PRIVATE, PrivateType::ultracode()).with_resolution(Some(240));
    let drawn = Case::raw(PRIVATE, 2, &[], "AFP Consortium").at(360, 360).draw_on(device);
    // Black and white for the frame, and cyan, magenta, yellow and green for the data.
    let expected =
        [[0, 0, 0], [0, 255, 0], [0, 255, 255], [255, 0, 255], [255, 255, 0], [255, 255, 255]];
    assert_eq!(inks(&drawn), expected);
    let tiff = bcoca::render::TiffPage::new(&drawn.scene().0, 240);
    assert!(matches!(tiff, Err(bcoca::render::Error::NeedsColor)));
}

/// The data and the bars of the Reference's figure.
const RED_TAG_DATA: &str = "012345672250513234567";
const RED_TAG_BARS: &str = "FAFTTDFDAAAAAATTTDAFTFTFFFDDDADAAFDTTFAADAFTATATTTD";

/// An encoder that knows one symbol.
fn red_tag() -> Device {
    let figure = PrivateType::postal("figure", |_, data, bars| {
        assert_eq!(data, RED_TAG_DATA.as_bytes());
        let all = [Bar::Full, Bar::Ascender, Bar::Descender, Bar::Tracker];
        bars.extend(
            RED_TAG_BARS
                .chars()
                .flat_map(|letter| all.into_iter().find(|it| it.letter() == letter)),
        );
        Ok(())
    });
    device(RED_TAG, figure)
}

#[test]
fn red_tag_is_validated_but_not_drawn_without_an_encoder() {
    let valid = Case::text(RED_TAG, 0, RED_TAG_DATA).on(Device::default());
    assert_eq!((valid.codes(), valid.object.symbols().len()), (vec![0x0300], 0));
    for device in [Device::default(), red_tag()] {
        assert_eq!(Case::text(RED_TAG, 0, "012345672251313234567").on(device).codes(), [0x1202]);
    }
}

#[test]
fn red_tag_with_an_encoder_has_the_sizes_of_table_12() {
    let case = Case::text(RED_TAG, 0, RED_TAG_DATA);
    for (size, width, height) in [(0xFF, 56.32, 5.03), (1, 54.0, 4.22)] {
        let found = case.clone().module(size).draw_on(red_tag()).size();
        assert_near(found.0 * 0.0254, width, 1e-3);
        assert_near(found.1 * 0.0254, height, 1e-3);
    }
    assert_eq!(read_bars(&case.draw_on(red_tag().with_resolution(Some(300)))), RED_TAG_BARS);
}

#[test]
fn red_tag_indicators_stand_outside_a_quiet_zone_of_5_mm() {
    let case = Case::text(RED_TAG, 0, RED_TAG_DATA).flags(flag::NO_HRI);
    let drawn = case.draw_on(red_tag());
    let [(first, left), (second, right)] = drawn.texts()[..] else { panic!("{:?}", drawn.texts()) };
    // 20 points are 400 L-units.
    assert_eq!((first.text, second.text, first.size.round()), ("O", "O", 400.0));
    assert_near(-left.right() * 0.0254, 5.0, 0.02);
    assert_near((right.x - drawn.size().0) * 0.0254, 5.0, 0.02);
    // The Reference asks for 10 mm, or 567 L-units, from the left edge.
    assert_eq!(case.clone().at(567, 720).on(red_tag()).codes(), []);
    assert_eq!(case.at(500, 720).on(red_tag()).codes(), [0x1100]);
}

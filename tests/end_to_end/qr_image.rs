//! Where QR Code with Image puts its images (Table 33).

use bcoca::{Device, ImageMapping, Mark, Rect};
use bcoca_tests::{Case, Drawn, assert_near, flag};
use rxing::BarcodeFormat::QR_CODE;

/// A unit base and its units.
type Unit = (u8, u16);
const PERCENT: Unit = (0x64, 1);

const IMAGES_FIRST: u8 = 0x80;
const IMAGES_ONLY: u8 = 0x40;

fn block(id: u16, (base, units): Unit, [x, y, width, height]: [i16; 4], degrees: u16) -> Vec<u8> {
    let [id, units, angle] = [id, units, degrees << 7].map(u16::to_be_bytes);
    let [x, y, width, height] = [x, y, width, height].map(i16::to_be_bytes);
    [
        &[0x16, 0, 0][..],
        &id,
        &[base],
        &units,
        &x,
        &y,
        &angle,
        &[0xF0, base],
        &units,
        &width,
        &height,
        &[0x10],
    ]
    .concat()
}

/// Version 2 at level H: 25 modules of 20 mils, so that one percent is 5 mils.
fn case(flags: u8, blocks: &[u8]) -> Case {
    let functions = [&[0, 0, 2, 3, 0, 0, 0, 0, 0, flags, 0, blocks.len() as u8], blocks].concat();
    Case::raw(0x20, 0x12, &functions, "AFP Consortium").module(20)
}

/// The upright rectangle around each image object area.
fn areas(drawn: &Drawn) -> Vec<Rect> {
    let area = |mark| match mark {
        Mark::Image(it) => Some(it.transform().bounds(&Rect::new(0.0, 0.0, it.width, it.height))),
        _ => None,
    };
    drawn.symbol().marks().filter_map(area).map(|area| drawn.rect(area)).collect()
}

#[test]
fn the_four_examples_of_the_reference() {
    let examples = [
        ([40, 40, 20, 20], 0, Rect::new(200.0, 200.0, 100.0, 100.0)),
        ([50, 0, 25, 50], 0, Rect::new(250.0, 0.0, 125.0, 250.0)),
        ([-25, -25, 150, 150], 0, Rect::new(-125.0, -125.0, 750.0, 750.0)),
        ([60, 40, 20, 20], 90, Rect::new(200.0, 200.0, 100.0, 100.0)),
    ];
    for (area, degrees, expected) in examples {
        let drawn = case(0, &block(1, PERCENT, area, degrees)).exact();
        assert_eq!(areas(&drawn), [expected]);
        assert_eq!(drawn.extent(), expected.union(&Rect::new(0.0, 0.0, 500.0, 500.0)));
    }
}

#[test]
fn percentages_follow_the_symbol_as_it_is_presented() {
    // At 240 dpi a module of 4.8 pels becomes 5, and the symbol 125 pels.
    let drawn = case(0, &block(1, PERCENT, [40, 40, 20, 20], 0)).draw(240);
    assert_eq!(areas(&drawn), [Rect::new(50.0, 50.0, 25.0, 25.0)]);
}

#[test]
fn each_unit_base() {
    let blocks = [
        // "Percentage Measurements" in chapter 3: a quarter as wide and a fifth as high.
        block(1, (0x64, 10), [0, 100, 250, 200], 0),
        block(2, (0x00, 2400), [24, -48, 120, 60], 0),
        block(3, (0x01, 1000), [254, 127, 254, 508], 0),
    ];
    let expected = [
        Rect::new(0.0, 50.0, 125.0, 100.0),
        Rect::new(100.0, -200.0, 500.0, 250.0),
        Rect::new(1000.0, 500.0, 1000.0, 2000.0),
    ];
    assert_eq!(areas(&case(0, &blocks.concat()).exact()), expected);
}

#[test]
fn an_area_turns_clockwise_about_its_origin() {
    let area = areas(&case(0, &block(1, PERCENT, [50, 36, 20, 20], 45)).exact())[0];
    let diagonal = 100.0 * 2_f64.sqrt();
    assert_near(area.x, 250.0 - diagonal / 2.0, 1e-3);
    assert_near(area.y, 180.0, 1e-3);
    assert_near(area.height, diagonal, 1e-3);
}

#[test]
fn the_four_mappings_and_bytes_without_a_definition() {
    use ImageMapping::{CenterAndTrim, PositionAndTrim, ScaleToFill, ScaleToFit};
    let blocks = [0x10, 0x20, 0x30, 0x60].map(|mapping| {
        let mut block = block(mapping.into(), PERCENT, [40, 40, 20, 20], 0);
        (block[0], block[22]) = (0x18, mapping);
        [block, vec![0xAA, 0xBB]].concat()
    });
    let drawn = case(0, &blocks.concat()).exact();
    let image =
        |mark| if let Mark::Image(it) = mark { Some((it.local_id, it.mapping)) } else { None };
    let found: Vec<_> = drawn.symbol().marks().filter_map(image).collect();
    let expected =
        [(0x10, ScaleToFit), (0x20, CenterAndTrim), (0x30, PositionAndTrim), (0x60, ScaleToFill)];
    assert_eq!(found, expected);
    assert_eq!(drawn.symbol().data(), b"AFP Consortium");
}

#[test]
fn the_flags_set_what_is_presented_and_in_which_order() {
    let blocks = [1, 2].map(|id| block(id, PERCENT, [40, 40, 20, 20], 0)).concat();
    let order = |case: Case| {
        let id = |mark| if let Mark::Image(it) = mark { Some(it.local_id) } else { None };
        let mut order: Vec<_> = case.exact().symbol().marks().map(id).collect();
        order.dedup();
        order
    };
    assert_eq!(order(case(0, &blocks)), [None, Some(1), Some(2)]);
    assert_eq!(order(case(IMAGES_FIRST, &blocks)), [Some(1), Some(2), None]);
    assert_eq!(order(case(IMAGES_ONLY, &blocks)), [Some(1), Some(2)]);
    assert_eq!(order(case(0, &blocks).flags(flag::SUPPRESS_SYMBOL)), []);
    assert_eq!(
        areas(&case(IMAGES_ONLY, &blocks).exact())[0],
        Rect::new(200.0, 200.0, 100.0, 100.0)
    );
}

#[test]
fn an_image_outside_the_presentation_space_is_ec_1100() {
    // The image reaches 125 mils, or 180 L-units, to the left.
    let around = case(0, &block(1, PERCENT, [-25, -25, 150, 150], 0));
    assert_eq!(around.clone().at(180, 180).on(Device::default()).codes(), []);
    assert_eq!(around.at(170, 180).on(Device::default()).codes(), [0x1100]);
}

#[test]
fn the_symbol_is_that_of_modifier_02() {
    let drawn = case(0, &block(1, PERCENT, [40, 40, 20, 20], 0)).draw(300);
    let plain = Case::raw(0x20, 2, &[0, 0, 2, 3, 0, 0, 0, 0, 0], "AFP Consortium").draw(300);
    assert_eq!(drawn.symbol().pattern(), plain.symbol().pattern());
    assert_eq!(drawn.picture().scan(QR_CODE).text(), "AFP Consortium");
}

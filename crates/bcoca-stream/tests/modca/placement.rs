//! Each way of placing an object. Its symbol is at a = (288, 360) in its area, and a clockwise
//! turn takes (x, y) to (-y, x) at 90 degrees, (-x, -y) at 180 and (y, -x) at 270.

use bcoca_core::{Color, Device, Feature, Point};

use crate::syntax::*;
use crate::{Job, exact, read, read_on, units};

const RED: &str = "0F4E 00 01 00000000 08080800 FF0000";
const CMYK: &str = "104E 00 04 00000000 08080808 0A141E28";
const RESET: &str = "0370 80";

fn direct(object: Object) -> Job {
    read(&page(&[object.bytes()]))
}

fn included(object: Bytes, include: Iob) -> Job {
    read(&print_file(&[resource("B", object)], &[page(&[include.bytes()])]))
}

#[test]
fn an_area_turns_about_its_origin() {
    // At 30 degrees, a becomes (288 cos 30 - 360 sin 30, 288 sin 30 + 360 cos 30) = (69.4, 455.8).
    let expected = [
        (0, (5288, 6360)),
        (90, (4640, 6288)),
        (180, (4712, 5640)),
        (270, (5360, 5712)),
        (30, (5069, 6456)),
    ];
    for (degrees, origin) in expected {
        assert_eq!(direct(Object { degrees, ..at(5000, 6000) }).clean().origins(), [[origin]]);
    }
}

#[test]
fn each_axis_of_a_page_has_its_own_units() {
    // 100 and 200 units a centimeter: A4, and an area at (2.54, 2.54) cm.
    let descriptor = field(0xA6AF, &hex("01 01 03E8 07D0 000834 001734 000000"));
    let job =
        read(&pair(0xAF, &[], &[pair(0xC9, &[], &[descriptor]), at(254, 508).bytes()])).clean();
    assert_eq!(job.origins(), [[(1728, 1800)]]);
    assert_eq!(units(Point::new(job.pages[0].width(), job.pages[0].height())), (11906, 16838));
}

#[test]
fn origins_snap_to_the_pels_of_the_page() {
    // (1001 + 288, 1004 + 360) lies nearest to (1290, 1362) on a grid of 6.
    let job =
        read_on(&page(&[at(1001, 1004).bytes()]), &Device::default().with_resolution(Some(240)));
    assert_eq!(job.clean().origins(), [[(1290, 1362)]]);
}

#[test]
fn a_device_may_lack_odd_angles_and_negative_offsets() {
    let objects = [Object { degrees: 45, ..at(2000, 0) }, Object { content: (-72, 0), ..at(0, 0) }];
    let stream = page(&objects.map(Object::bytes));
    assert_eq!(read(&stream).clean().origins()[0][1], (72, 288));
    for (feature, phrase) in
        [(Feature::AnyAngle, "45.00 degrees"), (Feature::NegativeOffsets, "negative")]
    {
        let job = read_on(&stream, &exact().with_feature(feature, false));
        job.assert_faults(&[phrase]);
        assert_eq!(job.data().len(), 1);
    }
}

#[test]
fn an_overlay_has_its_own_units_and_turns_with_its_include() {
    // (240, 120) at 240 an inch is (1440, 720); with a, (1728, 1080); turned, (-1080, 1728).
    let resources = [resource("O1", overlay(&[at(240, 120).bytes()]))];
    let short_form = field(0xAFD8, &[token("O1"), point((-720, 0))].concat());
    let job = read(&print_file(&resources, &[page(&[ipo("O1", (7200, 1440), 90), short_form])]));
    assert_eq!(job.clean().origins(), [[(6120, 3168), (1008, 1080)]]);
}

#[test]
fn a_segment_starts_at_its_include_only_for_objects_that_say_so() {
    // (1440, 2880) + (100, 0) + (-360, 288); and (100, 0) + a.
    let relative = Object { degrees: 90, reference: 0, ..at(100, 0) };
    let resources = [resource("S", segment(&[relative.bytes(), at(100, 0).bytes()]))];
    let job = read(&print_file(&resources, &[page(&[ips("S", (1440, 2880))])]));
    assert_eq!(job.clean().origins(), [[(1180, 3168), (388, 360)]]);
}

#[test]
fn a_segment_in_an_overlay_has_the_overlays_units() {
    // (240 + 10, 120) * 6 + a = (1788, 1080), turned by 180 degrees about (7200, 7200).
    let resources = [
        resource("O1", overlay(&[ips("S", (240, 120))])),
        resource("S", segment(&[Object { reference: 0, ..at(10, 0) }.bytes()])),
    ];
    let job = read(&print_file(&resources, &[page(&[ipo("O1", (7200, 7200), 180)])]));
    assert_eq!(job.clean().origins(), [[(5412, 6120)]]);
}

#[test]
fn the_retired_offset_is_zero_and_matters_only_for_bar_codes() {
    let object = Object { reference: 0, ..at(0, 0) }.bytes();
    let resources = [resource("S", segment(&[object])), resource("LOGO", segment(&[]))];
    let job =
        read(&print_file(&resources, &[page(&[ips("LOGO", (KEEP, KEEP)), ips("S", (KEEP, 100))])]));
    assert_eq!(job.origins(), [[(288, 460)]]);
    job.assert_faults(&["X'FFFFFF'"]);
}

#[test]
fn an_include_object_replaces_each_value_by_itself() {
    let in_240ths = [hex("084B"), per_inch(240)].concat();
    let cases = [
        (Iob::default(), (528, 480)),
        // (2880, 120) + (-360, 288).
        (Iob { origin: (2880, KEEP), degrees: Some(90), ..Iob::default() }, (2520, 408)),
        // The content moves down to 0.5 in: (240, 120) + (144, 720) + (144, 288).
        (Iob { content: (KEEP, 120), triplets: in_240ths, ..Iob::default() }, (528, 1128)),
    ];
    for (include, origin) in cases {
        assert_eq!(included(at(240, 120).bytes(), include).clean().origins(), [[origin]]);
    }
}

#[test]
fn an_include_object_overrides_every_object_of_a_segment() {
    let objects = segment(&[Object { reference: 0, ..at(5, 0) }.bytes(), at(7, 2000).bytes()]);
    let job = included(objects, Iob { object_type: 0x5F, origin: (1000, KEEP), ..Iob::default() });
    assert_eq!(job.clean().origins(), [[(1288, 360), (1288, 2360)]]);
}

#[test]
fn an_included_object_needs_no_area_of_its_own() {
    let bare = pair(0xEB, &[], &[field(0xA6EB, &hex(CODE_39)), field(0xEEEB, &bsa("A"))]);
    let job = included(bare, Iob { origin: (1000, KEEP), ..Iob::default() });
    assert_eq!(job.clean().origins(), [[(1144, 288)]]);
}

#[test]
fn an_include_object_sets_the_areas_size_in_its_own_units() {
    let (units, half_inch) = ([hex("084B"), per_inch(240)].concat(), hex("094C02 000078 000078"));
    let sized = |triplets| included(at(0, 0).bytes(), Iob { triplets, ..Iob::default() });
    assert_eq!(sized([half_inch.clone(), units].concat()).exceptions(), ["EC-1100"]);
    sized(half_inch).assert_faults(&["without a Measurement Units"]);
}

#[test]
fn symbols_must_lie_on_the_page_and_the_overlay_though_areas_may_overhang() {
    // Reported by Pitney Bowes support: the second of two symbols is off the page.
    let second = [hex("80 001E 00C8"), ebcdic("OFF")].concat();
    let job = direct(Object { bsas: vec![bsa("ON"), second], ..at(0, 15000) });
    assert_eq!((job.data(), job.exceptions()), (vec!["ON".into()], vec!["EC-1100".into()]));

    let resources = [resource("O1", overlay(&[at(0, 900).bytes()]))];
    let job = read(&print_file(&resources, &[page(&[ipo("O1", (0, 0), 0)])]));
    assert!(job.first().reports().next().unwrap().exception.to_string().contains("overlay"));
}

#[test]
fn unequal_units_are_drawn_only_by_a_lenient_device() {
    // Reported in yan74/afplib.
    let bsd = hex(&CODE_39.replace("0BB8 0BB8", "0BB8 012C"));
    let stream = page(&[Object { bsd, ..at(0, 0) }.bytes()]);
    for (lenient, origins) in [(false, vec![]), (true, vec![(288, 360)])] {
        let job = read_on(&stream, &exact().with_lenient(lenient));
        assert_eq!((job.exceptions(), job.origins()), (vec!["EC-0605".into()], vec![origins]));
    }
}

#[test]
fn an_area_is_painted_by_the_later_of_its_color_and_its_reset() {
    let cases = [
        (vec![], None),
        (vec!["0370 00"], None),
        (vec![CMYK], Some(Color::Cmyk([10, 20, 30, 40]))),
        (vec![RED, RESET], Some(Color::Medium)),
        (vec![RESET, RED], Some(Color::Rgb([255, 0, 0]))),
    ];
    for (triplets, color) in cases {
        let job = direct(Object { area_triplets: hex(&triplets.concat()), ..at(0, 0) }).clean();
        assert_eq!(job.first().area().map(|area| area.color), color);
    }
}

#[test]
fn reverse_video_is_bars_of_the_medium_on_a_painted_area() {
    let bsd = hex(&CODE_39.replace("FF07", "FF08"));
    let job = direct(Object { area_triplets: hex(RED), bsd, degrees: 90, ..at(2000, 100) }).clean();
    assert_eq!(job.first().object().unwrap().symbols()[0].color(), Color::Medium);
    let area = job.first().area().unwrap();
    // The far corner, (2880, 1440), turns to (-1440, 2880).
    assert_eq!(units(area.transform.apply(Point::new(area.width, area.height))), (560, 2980));
}

#[test]
fn an_area_in_a_color_that_the_device_lacks_is_not_painted() {
    let stream = page(&[Object { area_triplets: hex(RED), ..at(0, 0) }.bytes()]);
    let job = read_on(&stream, &exact().with_colors([]));
    job.assert_faults(&["the area is not painted"]);
    assert_eq!((job.first().area(), job.data().len()), (None, 1));
}

#[test]
fn an_include_object_colors_the_bars_and_not_the_area() {
    let job = included(at(0, 0).bytes(), Iob { triplets: hex(CMYK), ..Iob::default() }).clean();
    assert_eq!(job.first().object().unwrap().symbols()[0].color(), Color::Cmyk([10, 20, 30, 40]));
    assert_eq!(job.first().area(), None);
    let job = included(at(0, 0).bytes(), Iob { triplets: hex(RESET), ..Iob::default() }).clean();
    assert_eq!(job.first().area().unwrap().color, Color::Medium);
}

/// A Map Coded Font with a size in 1440ths of an inch.
pub(crate) fn coded_font(id: u8, size: u16) -> Bytes {
    let descriptor = [hex("141F 05 05"), size.to_be_bytes().to_vec(), vec![0; 14]].concat();
    field(0xAB8A, &group(&[fqn(0x8E, &token("X0FONT")), vec![4, 0x24, 5, id], descriptor]))
}

fn in_font_1(maps: Bytes) -> Object {
    let with_hri = [hex("00 005A 003C"), ebcdic("ABC")].concat();
    Object {
        maps,
        bsd: hex(&CODE_39.replace("01 FF FF07", "01 01 FF07")),
        bsas: vec![with_hri],
        ..at(0, 0)
    }
}

/// How far the HRI reaches beyond the bars.
fn hri_height(stream: &[u8]) -> f64 {
    let job = read(stream).clean();
    let symbol = &job.first().object().unwrap().symbols()[0];
    symbol.extent().height - symbol.bounds().height
}

#[test]
fn every_kind_of_font_mapping_gives_its_size() {
    let height = |maps| hri_height(&page(&[in_font_1(maps).bytes()]));
    let descriptor = hex("108B 00 20 00F0 0000 0000 0003 0001 0000");
    let true_type = field(0xABC3, &group(&[descriptor, fqn(0xBE, &[1]), fqn(0xDE, b"\0A")]));
    // Courier 10, FGID 11, is 144 wide and 12 points high.
    let grid = field(0xAB8A, &group(&[fqn(0x84, &hex("02B9 01F4 000B 0090")), hex("0424 05 01")]));
    let twelve_points = height(coded_font(1, 240));
    assert_eq!([height(true_type), height(grid)], [twelve_points; 2]);
    assert!(height(coded_font(1, 120)) < twelve_points);
    assert!(height(field(0xB18A, &[hex("1E 000000 01"), vec![0xFF; 29]].concat())) > 0.0);
}

#[test]
fn an_objects_font_comes_before_the_pages_except_in_a_hard_segment() {
    let [small, large] = [120, 240].map(|size| coded_font(1, size));
    let height = |maps: &[Bytes], own: &Bytes| {
        let resources = [resource("S", segment(&[in_font_1(own.clone()).bytes()]))];
        hri_height(&print_file(&resources, &[page_with(maps, &[ips("S", (0, 0))])]))
    };
    let hard = field(0xB15F, &[hex("0C000000 00000000"), token("S")].concat());
    let (own, pages) = (height(&[], &large), height(std::slice::from_ref(&small), &vec![]));
    assert!(own > pages);
    assert_eq!(
        [height(std::slice::from_ref(&small), &large), height(&[small, hard], &large)],
        [own, pages]
    );
}

#[test]
fn the_fonts_of_other_objects_and_pages_do_not_count() {
    let graphics = pair(0xBB, &[], &[pair(0xC7, &[], &[coded_font(1, 240)])]);
    let pages =
        [page_with(&[coded_font(1, 240)], &[]), page(&[graphics, in_font_1(vec![]).bytes()])];
    assert_eq!(read(&document(&pages)).exceptions(), ["EC-0400"]);
}

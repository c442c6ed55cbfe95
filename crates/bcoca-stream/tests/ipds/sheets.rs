//! Each kind of sheet. Coordinates are worked out by hand, in mils: a symbol lies (100, 200) from
//! its object's origin, and measures 470 by 250.

use bcoca_stream::ipds::Receiver;
use bcoca_stream::{Face, Page, SideGatherer};

use crate::host::*;
use crate::printer::{Output, bounds, exact, on_letter, read, receive};

/// Overlay `id` has one symbol, whose corner is `id` inches and 100 mils across, and 200 down.
pub(crate) fn marks(count: u16) -> Bytes {
    (1..=count).flat_map(|id| overlay(id, &[object(1440 * id as i16, 0, 0, PAGE)])).collect()
}

pub(crate) fn corners(page: &Page) -> Vec<[i32; 2]> {
    bounds(page).iter().map(|&[x, y, ..]| [x, y]).collect()
}

fn sides(output: &Output) -> Vec<String> {
    output.pages.iter().map(|page| page.side().to_string()).collect()
}

fn sound_pages(count: usize) -> Bytes {
    page(&[sound_object()]).repeat(count)
}

/// Overlay 1 on the front, and overlay 2 on the back.
pub(crate) fn duplex() -> Bytes {
    [marks(2), lcc("0601 C101 E101  0601 C101 E102")].concat()
}

#[test]
fn simplex_gives_each_page_a_sheet_and_its_medium_overlay() {
    let output = on_letter(&[marks(1), lcc("0401 E101"), lpp(720, 1440, 0), sound_pages(2)]);
    assert_eq!(sides(&output), ["sheet 1 front", "sheet 2 front"]);
    assert_eq!(corners(&output.pages[1]), [[1100, 200], [1600, 2200]]);
    assert!(output.pages[1].side().is_size_known());
}

#[test]
fn duplex_alternates_and_a_side_without_a_page_has_no_overlay() {
    let output = on_letter(&[duplex(), page(&[]).repeat(3), xoh("1300"), page(&[])]);
    assert_eq!(sides(&output), ["sheet 1 front", "sheet 1 back", "sheet 2 front", "sheet 3 front"]);
    let marks: Vec<_> = output.pages.iter().map(corners).collect();
    assert_eq!(marks, [[[1100, 200]], [[2100, 200]], [[1100, 200]], [[1100, 200]]]);
    assert!(output.pages.iter().all(|page| page.sheet_objects().is_empty()));
}

#[test]
fn the_orders_that_eject_start_a_new_sheet_and_no_others_do() {
    let face_after = |between: Bytes| {
        let control = lcc("0401 C101 0401 C101");
        let output = on_letter(&[control, page(&[]), between, page(&[])]);
        assert_eq!(output.ids(), [""; 0]);
        output.pages[1].side().face()
    };
    for order in ["1300", "0700", "0500", "F500 00", "F500 01", "0D00"] {
        assert_eq!(face_after(xoh(order)), Face::Front, "{order}");
    }
    for other in [xoa("F200"), xoa("F500"), lcc("0401 C102 0401 C102")] {
        assert_eq!(face_after(other), Face::Front);
    }
    for order in ["0100", "0900", "1500 00", "1600 02", "0400 00 10", "7777"] {
        assert_eq!(face_after(xoh(order)), Face::Back, "{order}");
    }
}

#[test]
fn a_finished_group_and_a_new_setup_start_a_new_sheet() {
    let face_after = |before: &[Bytes], between: &[Bytes]| {
        let control = lcc("0401 C101 0401 C101");
        let job = [control, before.concat(), page(&[]), between.concat(), page(&[])];
        let (face, output) = (read(&job.concat()).0[1].side().face(), on_letter(&job));
        assert_eq!((output.ids(), output.pages[1].side().face()), (vec![], face));
        face
    };
    let finish = || xoh("0300 04 20");
    let begin = |triplet| xoh(&format!("0400 00 20 {triplet}"));
    let close = |level, triplet| xoh(&format!("0400 01 {level} {triplet}"));
    let staple = "09 85 01 0000 FF 00 0000";
    assert_eq!(face_after(&[finish(), begin(staple)], &[close("20", "")]), Face::Front);
    assert_eq!(face_after(&[finish(), begin("")], &[close("20", staple)]), Face::Front);
    assert_eq!(face_after(&[finish(), begin(staple)], &[begin("")]), Face::Front);
    let outer = xoh("0400 00 40");
    assert_eq!(face_after(&[finish(), outer, begin(staple)], &[close("40", "")]), Face::Front);
    for (before, between, why) in [
        (vec![begin(staple)], vec![close("20", "")], "no operation"),
        (vec![finish(), xoh("0500"), begin(staple)], vec![close("20", "")], "one that is erased"),
        (vec![finish(), begin("")], vec![close("20", "")], "no triplet"),
        (vec![finish()], vec![begin(staple), close("20", "")], "no page"),
    ] {
        assert_eq!(face_after(&before, &between), Face::Back, "{why}");
    }

    let setup = |triplet| command(0x0A, &hex(&format!("0000 {triplet}")));
    let [first, second] = ["069E 0000 0041", "069E 0000 0042"];
    let faces = [second, first, ""].map(|name| face_after(&[setup(first)], &[setup(name)]));
    assert_eq!(faces, [Face::Front, Face::Back, Face::Back]);
}

#[test]
fn a_discarded_page_uses_up_no_side() {
    let output = on_letter(&[ehc("00 00 00"), duplex(), page(&[faulty_symbol()]), page(&[])]);
    assert_eq!(sides(&output), ["sheet 1 front"]);
    assert_eq!(corners(&output.pages[0]), [[1100, 200]]);
    assert!(bounds(&output.discarded[0]).is_empty());
}

#[test]
fn partitions_divide_the_medium_and_its_overlay_comes_once() {
    let run = |setup: Bytes, count: usize| {
        let control = lcc(&format!("0601 C2{count:02X} E101"));
        let output = on_letter(&[marks(1), setup, control, sound_pages(count + 1)]);
        assert_eq!(output.ids(), [""; 0]);
        assert_eq!(output.pages[count].side().sheet(), 2);
        output.pages[..count].iter().flat_map(corners).collect::<Vec<_>>()
    };
    let mark = [1100, 200];
    assert_eq!(run(vec![], 2), [mark, [1100, 1200], [1100, 6700]]);
    assert_eq!(run(vec![], 3), [mark, [1100, 1200], [1100, 4867], [1100, 8533]]);
    assert_eq!(run(vec![], 4), [mark, [1100, 1200], [5350, 1200], [1100, 6700], [5350, 6700]]);
    assert_eq!(run(xoh("1600 01"), 2), [mark, [1100, 1200], [6600, 1200]], "side by side");
}

#[test]
fn only_a_page_that_is_placed_explicitly_may_leave_its_partition() {
    // From 5.4 to 5.65 inches down, across the middle of the sheet.
    let astride = || page(&[object(0, 7488, 0, PAGE)]);
    assert_eq!(on_letter(&[lcc("0401 C202"), astride()]).ids(), ["041100"]);
    let output = on_letter(&[lcc("0401 C202"), placed_lpp(0x10), astride()]);
    assert_eq!(corners(&output.pages[0]), [[100, 5400]]);
}

#[test]
fn explicit_placement_names_the_side_and_the_partition() {
    let control = lcc("0801 C101 C202 E101  0801 C101 C202 E102");
    let pages = [0x21, 0x20, 0x11, 0x10].map(|it| [placed_lpp(it), sound_pages(1)].concat());
    let output = on_letter(&[marks(2), control, pages.concat()]);
    assert_eq!(sides(&output), ["sheet 1 back", "sheet 1 front", "sheet 1 back", "sheet 1 front"]);
    let corners: Vec<_> = output.pages.iter().map(corners).collect();
    assert_eq!(corners[..2], [[[2100, 200], [1100, 6700]], [[1100, 200], [1100, 6700]]]);
    assert_eq!(corners[2..], [[[1100, 1200]], [[1100, 1200]]]);
    for placement in [0x11, 0x20, 0x01, 0x50] {
        assert_eq!(on_letter(&[placed_lpp(placement)]).ids(), ["02AD02"]);
    }
}

#[test]
fn each_copy_has_its_own_overlays_and_all_have_the_page() {
    let control = lcc("0602 C101 E101  0402 C101  0803 C101 E400 E502  0603 C101 D203");
    let (pages, _) = read(&[marks(3), control, sound_pages(2)].concat());
    let mut gatherer = SideGatherer::new();
    let mut whole: Vec<_> = pages.iter().flat_map(|page| gatherer.add(page)).collect();
    whole.extend(gatherer.finish());
    let found = whole.iter().map(|side| {
        let across = side.objects().iter().map(|placed| {
            let object = placed.object().unwrap();
            let to_side = object.page_transform().then(&placed.to_side());
            (to_side.bounds(&object.symbols()[0].bounds()).x * 1000.0).round() as i32
        });
        (side.side().to_string(), across.collect::<Vec<_>>())
    });
    let expected = [
        ("sheet 1 front, copies 1-2", vec![1100, 1100]),
        ("sheet 1 back, copies 1-2", vec![1100]),
        ("sheet 1 front, copies 3-5", vec![2100, 1100]),
        ("sheet 1 back, copies 3-5", vec![3100, 1100]),
    ];
    assert_eq!(found.collect::<Vec<_>>(), expected.map(|(side, across)| (side.into(), across)));
}

#[test]
fn a_faulty_bar_code_on_a_later_copy_is_reported() {
    let output = on_letter(&[overlay(1, &[faulty_symbol()]), lcc("0201 0401 E101"), page(&[])]);
    assert_eq!(output.ids(), ["082100"]);
    let [placed] = output.pages[0].sheet_objects() else { panic!("{output:?}") };
    assert_eq!((placed.reports().count(), placed.side().copies()), (1, 2..=2));
}

#[test]
fn the_medium_bounds_an_overlay_and_the_logical_page_does_not() {
    // An overlay of 2 by 1 inches, under a logical page that is 9 inches long.
    let job = |down| {
        let setup =
            [lpd(1440, 2880, 1440), overlay(1, &[object(0, 0, 0, PAGE)]), lpd(1440, 12240, 12960)];
        [setup.concat(), page(&[include_overlay(1, 1440, down, 0)])]
    };
    for output in [on_letter(&job(13680)), receive(&job(13680))] {
        let page = &output.pages[0];
        assert_eq!(
            (corners(page), page.height(), page.side().height()),
            (vec![[1100, 9700]], 11.0, 11.0)
        );
        assert!(page.notes().is_empty());
    }
    assert_eq!(on_letter(&job(15400)).ids(), ["041100"]);
    assert_eq!(receive(&job(15400)).ids(), ["041100"], "the host was told of letter paper");

    let (pages, _) = read(&job(17280).concat());
    assert_eq!((corners(&pages[0]), pages[0].height()), (vec![[1100, 12200]], 12.7));
    assert!(pages[0].notes()[0].to_string().contains("may be cut off"));
}

#[test]
fn the_origin_turns_the_medium_from_the_next_side_on() {
    // At 8.8 inches across, which is off an upright letter.
    let wide = || [lpd(1440, 15840, 12240), page(&[object(12528, 1440, 0, PAGE)])].concat();
    assert_eq!(on_letter(&[xoh("1600 02"), wide()]).ids(), ["041100"]);
    for origin in ["1600 01", "1600 03"] {
        let page = &on_letter(&[xoh(origin), wide()]).pages[0];
        assert_eq!((corners(page), page.width(), page.height()), (vec![[8800, 1200]], 11.0, 8.5));
    }
    let two_up = lcc("0601 C101 C202  0601 C101 C202");
    let output = on_letter(&[two_up, page(&[]), xoh("1600 01"), page(&[]).repeat(2)]);
    assert_eq!(output.pages.iter().map(Page::width).collect::<Vec<_>>(), [8.5, 8.5, 11.0]);
}

#[test]
fn the_size_is_the_smaller_of_the_paper_and_the_request_from_the_next_sheet_on() {
    let sizes = |output: Output| -> Vec<_> {
        output.pages.iter().map(|page| [page.width(), page.height()]).collect()
    };
    // 5 by 12 inches.
    let request = || xoh("1700 00 3840 1C20 4380");
    let job = [lcc("0401 C101 0401 C101"), page(&[]), request(), page(&[]).repeat(2)];
    assert_eq!(sizes(on_letter(&job)), [[8.5, 11.0], [8.5, 11.0], [5.0, 11.0]]);
    assert_eq!(sizes(receive(&[request(), page(&[])])), [[5.0, 12.0]]);
    let default = xoh("1700 00 3840 FFFF FFFF");
    assert_eq!(sizes(on_letter(&[request(), default, page(&[])])), [[8.5, 11.0]]);
    assert_eq!(sizes(on_letter(&[xoh("1600 03"), request(), page(&[])])), [[5.0, 8.5]]);

    let (mut receiver, mut output) = (Receiver::new(exact()), Output::default());
    receiver.set_medium(4.0, 6.0);
    receiver.feed(&page(&[]));
    output.take_from(&mut receiver);
    assert_eq!(sizes(output), [[4.0, 6.0]]);
}

#[test]
fn only_a_secure_overlay_may_leave_the_user_area() {
    // All but a margin of one inch.
    let area = || command(0xCE, &hex("00 00 3840 0005A0 0005A0 002490 0032A0"));
    let include = |kind| page(&[command(0x7D, &hex(&format!("0001 {kind} 000000 00 000000")))]);
    let ids = |job: Bytes| on_letter(&[marks(1), area(), job]).ids().concat();
    assert_eq!(ids(sound_pages(1)), "");
    assert_eq!(ids(page(&[object(0, 1440, 0, PAGE)])), "041100");
    assert_eq!((ids(include("00")), ids(include("01"))), ("041100".into(), String::new()));
    let reset = command(0xCE, &hex("01 00 0000 000000 000000 000000 000000"));
    assert_eq!(ids([reset, include("00")].concat()), "");
}

#[test]
fn a_faulty_control_is_reported_and_the_one_before_stays() {
    for (faulty, id) in [
        (lcc("0401 7700"), "023201"),
        (lcc("0401 C103"), "023601"),
        (lcc("0401 E400"), "023803"),
        (lcc("0401 E701"), "023804"),
        (lcc("0401 E1FF"), "029001"),
        (lcc("0401 C101 0401 C102"), "02C001"),
        (lcc("0401 C202 0201"), "02C002"),
        (lcc("0601 C202 C202"), "02C003"),
        (lcc("0601 C100 C100"), "02C101"),
        (lcc("0401 C101"), "02C201"),
        (lcc("0401 C101 0201"), "02C301"),
        (lcc("0401 C101 0402 C101"), "02C401"),
        (lcc(""), "020202"),
        (xoh("1300 00"), "020202"),
        (xoh("1600 04"), "026F02"),
        (xoh("1700 00 0000 1000 1000"), "027002"),
        (xoh("1700 00 3840 8000 1000"), "027202"),
        (xoh("1700 00 3840 1000 0000"), "027302"),
        (xoh("1700 02 3840 1000 1000"), "027402"),
        (xoh("F500 03"), "029502"),
        (command(0xCE, &hex("00 00 3840 000000 000000 000000 000001")), "025C02"),
    ] {
        let output = on_letter(&[duplex(), page(&[]), faulty, page(&[])]);
        assert_eq!((output.ids(), corners(&output.pages[1])), (vec![id.into()], vec![[2100, 200]]));
    }
    for (mended, id) in [
        ("0600 E101 D100", "023101"),
        ("0601 E101 C205", "023701"),
        ("0601 D201 D202", "023810"),
        ("0601 E101 D200", "023811"),
    ] {
        let output = on_letter(&[marks(2), lcc(mended), page(&[])]);
        assert_eq!((output.ids(), corners(&output.pages[0])), (vec![id.into()], vec![[1100, 200]]));
    }
}

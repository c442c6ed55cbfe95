//! Each kind of sheet, with where its symbols lie on the paper, in 1440ths of an inch.
//!
//! A page here is 4 by 5 inches with its symbol at (288, 360). The overlay `O1` has its symbol at
//! (1728, 1800), and `O2` at (3168, 1800). Medium maps measure in 240ths, which are 6 of those.

use bcoca_stream::{Page, PlacedObject, Reader, SideGatherer, WholeSide};

use crate::form_map::*;
use crate::syntax::*;
use crate::{Job, exact, units};

const LETTER: (i32, i32) = (2040, 2640);
const LANDSCAPE: (i32, i32) = (2640, 2040);

pub(crate) fn paper(size: (i32, i32)) -> Bytes {
    field(0xA688, &[per_inch(240), point(size), vec![0]].concat())
}

fn pages(count: usize) -> Bytes {
    pair(0xAF, &[], &[environment(1440, (5760, 7200), &[]), at(0, 0).bytes()]).repeat(count)
}

fn print(controls: &[Bytes], contents: &[Bytes]) -> Job {
    run(form_map(&[medium_map("M", controls)]), contents).clean()
}

fn whole_sides(job: &Job) -> Vec<WholeSide> {
    let mut gatherer = SideGatherer::new();
    job.pages_and_trailer().flat_map(|page| gatherer.add(page)).collect()
}

/// For each side: which it is, its pages, and the origins of its symbols.
fn sides(job: &Job) -> Vec<String> {
    let origin = |placed: &PlacedObject| {
        let object = placed.object().unwrap();
        let to_side = object.page_transform().then(&placed.to_side());
        units(to_side.apply(object.symbols()[0].bounds().corners()[0]))
    };
    let describe = |whole: &WholeSide| {
        let origins: Vec<_> = whole.objects().iter().map(origin).collect();
        format!("{}: {:?} {origins:?}", whole.side(), whole.pages())
    };
    whole_sides(job).iter().map(describe).collect()
}

/// The side of each page.
fn places(job: &Job) -> Vec<String> {
    job.pages.iter().map(|page| page.side().to_string()).collect()
}

#[test]
fn simplex() {
    // The page is at (720, 1440).
    let job = print(
        &[paper(LETTER), positions(&[((120, 240), 0, "00")]), copies(&["F201"])],
        &[pages(2)],
    );
    assert_eq!(
        sides(&job),
        [
            "sheet 1 front: [1] [(1728, 1800), (1008, 1800)]",
            "sheet 2 front: [2] [(1728, 1800), (1008, 1800)]"
        ]
    );
    let side = job.pages[0].side();
    assert_eq!((side.width(), side.height(), side.is_size_known()), (8.5, 11.0, true));
}

#[test]
fn duplex_with_a_turned_back() {
    // On the back the page turns by 180 degrees about (11520, 14400). The last back stays empty, so
    // its overlay does not print.
    let faces = positions(&[((1920, 2400), 180, "01"), ((0, 0), 0, "00")]);
    let job = print(&[paper(LETTER), faces, copies(&["F201 F402", "F202 F402"])], &[pages(3)]);
    assert_eq!(
        sides(&job),
        [
            "sheet 1 front: [1] [(1728, 1800), (288, 360)]",
            "sheet 1 back: [2] [(3168, 1800), (11232, 14040)]",
            "sheet 2 front: [3] [(1728, 1800), (288, 360)]",
        ]
    );
    assert_eq!(job.pages[1].orientation().degrees(), 180.0);
}

#[test]
fn n_up_divides_the_longer_edge_or_both() {
    // Halves and thirds of 11 inches are 7920 and 5280; half of 8.5 is 6120.
    for (size, count, expected) in [
        (LANDSCAPE, 2, "[1, 2] [(1728, 1800), (288, 360), (8208, 360)]"),
        (LETTER, 2, "[1, 2] [(1728, 1800), (288, 360), (288, 8280)]"),
        (LETTER, 3, "[1, 2, 3] [(1728, 1800), (288, 360), (288, 5640), (288, 10920)]"),
        (
            LETTER,
            4,
            "[1, 2, 3, 4] [(1728, 1800), (288, 360), (6408, 360), (288, 8280), (6408, 8280)]",
        ),
    ] {
        let job =
            print(&[paper(size), copies(&[&format!("F201 FC0{count}")])], &[pages(count + 1)]);
        let next = format!("sheet 2 front: [{}] [(1728, 1800), (288, 360)]", count + 1);
        assert_eq!(sides(&job), [format!("sheet 1 front: {expected}"), next]);
        // The medium overlay is in the picture of no page.
        assert!(job.origins().iter().all(|page| page == &[(288, 360)]));
    }
}

#[test]
fn a_landscape_medium_has_x_along_its_long_edge() {
    let turned = field(0xA688, &[per_inch(240), point(LETTER), hex("80 036801")].concat());
    let job = print(&[turned, copies(&["FC02"])], &[pages(2)]);
    assert_eq!(sides(&job), ["sheet 1 front: [1, 2] [(288, 360), (8208, 360)]"]);
}

#[test]
fn paper_without_a_size_holds_its_pages_with_equal_margins() {
    // A partition is 4 by 5 inches and half an inch all round: 7200 wide.
    let job = print(&[positions(&[((120, 120), 0, "00")]), copies(&["FC02"])], &[pages(2)]);
    assert_eq!(sides(&job), ["sheet 1 front: [1, 2] [(1008, 1080), (8208, 1080)]"]);
    let side = job.pages[0].side();
    assert_eq!((side.width(), side.height(), side.is_size_known()), (10.0, 6.0, false));
}

#[test]
fn explicit_n_up_makes_a_booklet() {
    // The last page turns by 90 degrees about (7200, 0): (7200 - 360, 288).
    let booklet = [((0, 0), 0, "20"), ((0, 0), 0, "11"), ((24, 0), 0, "21"), ((1200, 0), 90, "10")];
    let faces = copies(&["F402 FC02", "F202 F402 FC02"]);
    let job = print(&[paper(LANDSCAPE), positions(&booklet), faces], &[pages(4)]);
    assert_eq!(
        sides(&job),
        [
            "sheet 1 front: [1, 4] [(8208, 360), (6840, 288)]",
            "sheet 1 back: [2, 3] [(3168, 1800), (288, 360), (8352, 360)]",
        ]
    );
}

#[test]
fn a_partition_without_a_page_prints_its_overlay_once_a_later_page_is_placed() {
    // O1 is at (7920, 1440). Nothing follows page 2, so its sheet's second partition stays empty.
    let slots = positions(&[((0, 0), 0, "10 40"), ((0, 0), 0, "20 80")]);
    let controls = [paper(LANDSCAPE), slots, copies(&["FC02"]), page_overlay(0, "O1", (0, 240), 0)];
    assert_eq!(
        sides(&print(&controls, &[pages(2)])),
        ["sheet 1 front: [1] [(288, 360), (9648, 3240)]", "sheet 2 front: [2] [(288, 360)]"]
    );
}

#[test]
fn each_copy_subgroup_has_its_own_overlays_and_all_have_the_page() {
    // One copy of a front and a back, then three.
    let count =
        field(0xA288, &hex("0001 0001 0001  0002 0002 0002  0003 0005 0003  0006 0008 0001"));
    let modifications =
        ["01FF F402 F201", "02FF F402", "03FF F402 F202"].map(|it| field(0xA788, &hex(it)));
    let job = print(&[paper(LETTER), count, modifications.concat()], &[pages(2)]);
    assert_eq!(
        sides(&job),
        [
            "sheet 1 front: [1] [(1728, 1800), (288, 360)]",
            "sheet 1 back: [2] [(288, 360)]",
            "sheet 1 front, copies 2-4: [1] [(3168, 1800), (288, 360)]",
            "sheet 1 back, copies 2-4: [2] [(1728, 1800), (288, 360)]",
        ]
    );
    assert_eq!(job.origins(), [vec![(1728, 1800), (288, 360)], vec![(288, 360)]]);
}

#[test]
fn a_constant_side_prints_with_each_sheet_and_takes_no_page() {
    let job = print(&[paper(LETTER), copies(&["F402 F901 F201", "F402"])], &[pages(2)]);
    assert_eq!(
        sides(&job),
        [
            "sheet 1 front: [] [(1728, 1800)]",
            "sheet 1 back: [1] [(288, 360)]",
            "sheet 2 front: [] [(1728, 1800)]",
            "sheet 2 back: [2] [(288, 360)]",
        ]
    );
}

#[test]
fn each_invocation_of_a_constant_sheet_prints_it_whether_a_page_follows_or_not() {
    let maps = [
        medium_map("M", &[paper(LETTER), copies(&[""])]),
        medium_map("C", &[paper(LETTER), copies(&["F901 F201"])]),
        // A map that takes pages prints nothing without one.
        medium_map("N", &[paper(LETTER), copies(&["F402 F901 F202", "F402"])]),
    ];
    let [m, c, n] = ["M", "C", "N"].map(invoke);
    let job = run(form_map(&maps), &[c.clone(), c.clone(), n.clone(), m, pages(1), c, n]).clean();
    assert_eq!(
        sides(&job),
        [
            "sheet 1 front: [] [(1728, 1800)]",
            "sheet 2 front: [] [(1728, 1800)]",
            "sheet 3 front: [1] [(288, 360)]",
            "sheet 4 front: [] [(1728, 1800)]",
        ]
    );
}

#[test]
fn a_faulty_bar_code_is_reported_wherever_it_prints() {
    // EAN-13 has 12 digits.
    let bsd = hex("00 00 0BB8 0BB8 FFFF FFFF 0000 09 00 FF FF07 FF FFFF 01 FFFF");
    let faulty = resource("O1", overlay(&[Object { bsd, ..at(0, 0).holding(&["12X"]) }.bytes()]));
    for (keywords, count) in [
        (&["F901 F201"][..], 0),
        (&["", "F201"], 1),
        (&["FC02 F201"], 2),
        (&["F402", "F402 F901 F201"], 1),
    ] {
        let maps = resource("F", form_map(&[medium_map("M", &[copies(keywords)])]));
        let job = crate::read(&print_file(&[maps, faulty.clone()], &[invoke("M"), pages(count)]));
        assert_eq!((job.exceptions().len(), job.pages.len()), (1, count), "{keywords:?}");
        job.assert_faults(&[]);
    }
}

#[test]
fn a_page_after_a_map_that_takes_none_is_a_fault_and_is_still_checked() {
    let job =
        run(form_map(&[medium_map("M", &[copies(&["F901 F201"])])]), &[invoke("M"), pages(1)]);
    job.assert_faults(&["lets no page print"]);
    assert_eq!(
        sides(&job),
        ["sheet 1 front: [] [(1728, 1800)]", "sheet 2 front: [1] [(288, 360)]"]
    );
}

#[test]
fn a_conditional_eject_stays_on_a_sheet_that_both_maps_would_make() {
    let map = |name, eject: &str, keywords| {
        let begin = [token(name), hex("044500"), hex(eject)].concat();
        pair(0xCC, &begin, &[paper(LANDSCAPE), copies(&[keywords, keywords])])
    };
    // Each list is the side, and then how far right, of the page after 1, 2, 3 and 4 others.
    for (eject, keywords, expected) in [
        ("01", "F402 FC02", ["2 front 0", "2 front 0", "2 front 0", "2 front 0"]),
        ("02", "F402 FC02", ["1 front 5.5", "1 back 0", "1 back 5.5", "2 front 0"]),
        ("03", "F402 FC02", ["1 front 5.5", "2 front 0", "2 front 0", "2 front 0"]),
        ("04", "F402 FC02", ["1 back 0", "1 back 0", "1 back 5.5", "2 back 0"]),
        ("02", "F403 FC02", ["2 front 0", "2 front 0", "2 front 0", "2 front 0"]),
    ] {
        // The first map of a document starts on a front, whatever it asks for.
        let maps = form_map(&[map("M", "04", "F402 FC02"), map("N", eject, keywords)]);
        let found = [1, 2, 3, 4].map(|count| {
            let job = run(maps.clone(), &[pages(count), invoke("N"), pages(1)]).clean();
            let (side, [.., x, _]) = (job.pages[count].side(), job.pages[count].to_side().matrix());
            format!("{} {} {x}", side.sheet(), side.face())
        });
        assert_eq!(found, expected, "X'{eject}'");
    }
}

#[test]
fn a_page_group_starts_a_sheet_only_where_no_medium_map_says_otherwise() {
    let groups = [1, 3].map(|count| pair(0xAD, &token("G"), &[pages(count)]));
    let input = document(&groups);
    let plain = |is_duplex| {
        let reader = Reader::new(&input[..], &exact()).unwrap().with_duplex(is_duplex);
        places(&Job::new(reader, &exact()))
    };
    assert_eq!(plain(false), ["sheet 1 front", "sheet 2 front", "sheet 3 front", "sheet 4 front"]);
    assert_eq!(plain(true), ["sheet 1 front", "sheet 2 front", "sheet 2 back", "sheet 3 front"]);
    let mapped = places(&print(&[copies(&["F402", "F402"])], &groups));
    assert_eq!(mapped, ["sheet 1 front", "sheet 1 back", "sheet 2 front", "sheet 2 back"]);
}

#[test]
fn explicit_placement_ignores_constant_forms() {
    let slots = positions(&[((0, 0), 0, "10"), ((0, 0), 0, "11")]);
    let job = print(&[paper(LETTER), slots, copies(&["F402 FC01 F901", "F402 FC01"])], &[pages(2)]);
    assert_eq!(sides(&job), ["sheet 1 front: [1] [(288, 360)]", "sheet 1 back: [2] [(288, 360)]"]);
}

#[test]
fn a_caller_that_has_not_asked_for_sheet_objects_gets_a_fault_for_them() {
    for (keywords, count, side) in [
        (&["FC02 F201"][..], 2, "sheet 1 front"),
        (&["F402", "F402 F901 F201"], 1, "sheet 1 back"),
        (&["", "F201"], 1, "sheet 1 front, copy 2"),
        (&["F901 F201"], 0, "sheet 1 front"),
    ] {
        let maps = form_map(&[medium_map("M", &[paper(LETTER), copies(keywords)])]);
        let input = with_overlays(maps, &[invoke("M"), pages(count)]);
        let reader = || Reader::new(&input[..], &exact()).unwrap();
        let mut page = Page::new();
        reader().read_page(&mut page).unwrap();
        crate::assert_phrases(page.faults(), &[&format!("prints on {side} but on no page")]);
        assert_eq!(reader().next_page().unwrap().unwrap().faults(), []);
    }
}

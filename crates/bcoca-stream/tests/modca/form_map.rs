//! Overlays that a form map adds. `O1` has its symbol at (1728, 1800), and `O2` at (3168, 1800).

use bcoca_stream::Reader;

use crate::syntax::*;
use crate::{Job, exact, read};

const O1: (i32, i32) = (1728, 1800);
const O2: (i32, i32) = (3168, 1800);

pub(crate) fn medium_overlays() -> Bytes {
    field(0xB1DF, &[hex("0C000000 01000000"), token("O1"), hex("02000000"), token("O2")].concat())
}

pub(crate) fn medium() -> Bytes {
    field(0xA688, &[per_inch(240), vec![0; 7]].concat())
}

/// Each group is an offset, an angle, and the bytes from the sheet side on.
pub(crate) fn positions(groups: &[((i32, i32), u16, &str)]) -> Bytes {
    let group = |&(origin, degrees, rest): &(_, _, &str)| {
        [vec![9 + hex(rest).len() as u8], point(origin), angle(degrees), hex(rest)].concat()
    };
    field(0xB1AF, &[vec![1], groups.iter().flat_map(group).collect()].concat())
}

/// A copy subgroup for each list of keywords.
pub(crate) fn copies(sides: &[&str]) -> Bytes {
    let count: Bytes = (1..=sides.len() as u8).flat_map(|id| [0, id, 0, id, 0, id]).collect();
    let controls = sides
        .iter()
        .zip(1..)
        .flat_map(|(it, id)| field(0xA788, &[vec![id, 0xFF], hex(it)].concat()));
    [field(0xA288, &count), controls.collect()].concat()
}

pub(crate) fn page_overlay(id: u8, name: &str, origin: (i32, i32), degrees: u16) -> Bytes {
    field(
        0xA7AF,
        &[vec![id, 0], hex("136C DF"), token(name), point(origin), angle(degrees)].concat(),
    )
}

pub(crate) fn medium_map(name: &str, controls: &[Bytes]) -> Bytes {
    pair(0xCC, &token(name), controls)
}

pub(crate) fn form_map(maps: &[Bytes]) -> Bytes {
    let shared = pair(0xC4, &[], &[medium_overlays(), positions(&[((0, 0), 0, "00")]), medium()]);
    pair(0xCD, &token("F"), &[shared, maps.concat()])
}

pub(crate) fn duplex_form_map() -> Bytes {
    let sides = positions(&[((0, 0), 0, "01"), ((24, 48), 0, "00")]);
    form_map(&[medium_map(
        "M",
        &[sides, copies(&["F201 F402", "F402"]), page_overlay(0, "O1", (0, 240), 0)],
    )])
}

pub(crate) fn with_overlays(form_map: Bytes, contents: &[Bytes]) -> Bytes {
    let overlays =
        [("O1", 240), ("O2", 480)].map(|(name, x)| resource(name, overlay(&[at(x, 240).bytes()])));
    print_file(&[resource("F", form_map), overlays.concat()], contents)
}

pub(crate) fn run(form_map: Bytes, contents: &[Bytes]) -> Job {
    read(&with_overlays(form_map, contents))
}

pub(crate) fn invoke(name: &str) -> Bytes {
    field(0xABCC, &token(name))
}

#[test]
fn overlays_of_the_medium_and_of_the_page_come_before_its_objects() {
    // On the front, the page is at (144, 288) of the medium. The page overlay is 1440 down.
    let own = page(&[at(0, 0).bytes()]);
    let job = run(duplex_form_map(), &[own.clone(), own.clone(), own]).clean();
    let front = vec![(1584, 1512), (1728, 3240), (288, 360)];
    assert_eq!(job.origins(), [front.clone(), front[1..].to_vec(), front]);
}

#[test]
fn a_turned_page_sees_the_medium_turned_back() {
    // The page's origin is at (12240, 0), with its X axis down the medium and its Y axis leftward.
    let map = medium_map("M", &[positions(&[((2040, 0), 90, "00")]), copies(&["F201"])]);
    assert_eq!(run(form_map(&[map]), &[page(&[])]).clean().origins(), [[(1800, 12240 - 1728)]]);
}

#[test]
fn a_page_overlay_turns_on_the_page() {
    let map = medium_map("M", &[copies(&[""]), page_overlay(0, "O1", (1200, 0), 90)]);
    assert_eq!(run(form_map(&[map]), &[page(&[])]).clean().origins(), [[(7200 - 1800, 1728)]]);
}

#[test]
fn a_medium_map_lasts_until_the_next_or_the_end_of_its_document() {
    let maps = [medium_map("M1", &[copies(&["F201"])]), medium_map("M2", &[copies(&["F202"])])];
    let next_document = [field(0xA9A8, &[]), field(0xA8A8, &[])].concat();
    let job = run(
        form_map(&maps),
        &[page(&[]), invoke("M2"), page(&[]), page(&[]), next_document, page(&[])],
    );
    assert_eq!(job.clean().origins(), [[O1], [O2], [O2], [O1]]);
}

#[test]
fn an_invocation_starts_a_new_sheet() {
    let map = medium_map("M", &[copies(&["F201 F402", "F202 F402"])]);
    let job = run(form_map(&[map]), &[page(&[]), invoke("M"), page(&[]), page(&[])]);
    assert_eq!(job.clean().origins(), [[O1], [O1], [O2]]);
}

#[test]
fn an_internal_medium_map_counts_only_when_it_is_invoked_at_once() {
    let internal = medium_map("I", &[medium_overlays(), medium(), copies(&["F202"])]);
    let contents =
        [internal.clone(), page(&[]), internal, invoke("I"), page(&[]), invoke("I"), page(&[])];
    let job = run(form_map(&[medium_map("M", &[copies(&["F201"])])]), &contents);
    assert_eq!(job.origins(), [vec![O1], vec![O2], vec![]]);
    job.assert_faults(&["names \"I\", which the inline form map lacks"]);
}

#[test]
fn an_invocation_without_a_form_map_is_no_fault_but_is_noted_once() {
    let job = read(&document(&[invoke("M"), page(&[]), invoke("N"), page(&[])])).clean();
    assert_eq!(job.pages.len(), 2);
    job.assert_notes(&["names \"M\", but no form map is given"]);
}

#[test]
fn explicit_partitions_choose_their_page_overlays() {
    let groups = [
        ((0, 0), 0, "10 00 02"),
        ((0, 0), 0, "20 80"),
        ((24, 0), 0, "30 20 01"),
        ((0, 0), 0, "40 40"),
    ];
    let overlays = [page_overlay(1, "O1", (0, 0), 0), page_overlay(2, "O2", (0, 0), 0)].concat();
    let map = medium_map("M", &[positions(&groups), copies(&["FC04"]), overlays]);
    let job = run(form_map(&[map]), &vec![page(&[]); 4]).clean();
    assert_eq!(job.origins(), [vec![O2], vec![(1728 - 144, 1800)], vec![], vec![O2]]);
}

#[test]
fn a_chosen_form_map_is_a_file_or_a_name_and_replaces_the_inline_one() {
    let other = |name| {
        pair(0xCD, &token(name), &[medium_map("M", &[medium_overlays(), copies(&["F202"])])])
    };
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("f1far.fde");
    std::fs::write(&file, other("F1FAR")).unwrap();
    let inline = form_map(&[medium_map("M", &[copies(&["F201"])])]);
    let input = [
        pair(0xC6, &[], &[resource("F1NEAR", other("F1NEAR"))]),
        with_overlays(inline, &[page(&[])]),
    ]
    .concat();
    let reader = || Reader::new(&input[..], &exact()).unwrap().with_resource_folder(folder.path());
    assert_eq!(Job::new(reader(), &exact()).clean().origins(), [[O1]]);
    for chosen in [file.to_str().unwrap(), "F1FAR", "F1NEAR"] {
        assert_eq!(Job::new(reader().with_form_map(chosen), &exact()).clean().origins(), [[O2]]);
    }
    let error = reader().with_form_map("F1NONE").next_page().unwrap_err().to_string();
    assert!(error.contains("F1NONE") && error.contains("it is no file"), "{error}");
}

#[test]
fn what_keeps_a_medium_maps_overlays_from_being_checked_is_a_fault() {
    let no_modification = field(0xA288, &hex("0001 0001 00 07"));
    let no_partition = positions(&[((0, 0), 0, "10"), ((0, 0), 0, "30")]);
    for (controls, phrase) in [
        (vec![copies(&["F209"])], "medium overlay 9, which no Map Medium Overlay"),
        (vec![copies(&[&"F201".repeat(9)])], "over 8 overlays on a side"),
        (vec![field(0xA288, &hex("0001 0001 00 00").repeat(129))], "over 128 copy subgroups"),
        (vec![no_modification], "has no Medium Modification Control (MMC) 7"),
        (vec![no_partition, copies(&["FC02"])], "partition 3 of the front"),
    ] {
        run(form_map(&[medium_map("M", &controls)]), &[page(&[])]).assert_faults(&[phrase]);
    }
}

#[test]
fn a_page_takes_one_preprinted_form_and_none_if_its_side_has_one() {
    let form = |name| field(0xA7AF, &[hex("0000 116C DC"), token(name), point((0, 0))].concat());
    for (keywords, expected) in [("", O1), ("D202 D201", O2)] {
        let map = medium_map("M", &[copies(&[keywords]), form("O1"), form("O2")]);
        assert_eq!(run(form_map(&[map]), &[page(&[])]).clean().origins(), [[expected]]);
    }
}

#[cfg(feature = "flatten")]
#[test]
fn flattening_follows_the_chosen_form_map_to_later_copies() {
    use bcoca_stream::modca::flatten::{Options, flatten};

    let with = |sides: &[&str]| form_map(&[medium_map("M", &[copies(sides)])]);
    let resources = [
        resource("PLAIN", with(&["F401"])),
        resource("COPIES", with(&["F401", "F201 F401"])),
        resource("O1", overlay(&[at(240, 240).bytes()])),
    ];
    let job = print_file(&resources, &[page(&[])]);
    // With pages selected, a resource is replaced only if it prints with one of them.
    let options = Options::new(bcoca_core::Device::default()).with_pages(1..=1);
    let replaced = |options| {
        let input = std::io::Cursor::new(&job);
        flatten(input, Vec::new(), &options, |notice| panic!("{notice:?}")).unwrap()
    };
    assert_eq!([options.clone(), options.with_form_map("COPIES")].map(replaced), [0, 1]);
}

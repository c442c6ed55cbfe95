//! What the medium bounds. Lengths are in 240ths of an inch, and a symbol here is 0.8 in wide at
//! most, and begins (0.2, 0.25) in from the origin of its area.

use bcoca_stream::FaultKind;

use crate::form_map::*;
use crate::sheets::paper;
use crate::syntax::*;
use crate::{Job, read};

const LETTER: (i32, i32) = (2040, 2640);

/// A page of 7.5 by 10 in. The overlay `O1` is 10 in wide, and has its area at `x`.
fn print(controls: &[Bytes], x: i32, on_page: &[Bytes]) -> Job {
    let wide = pair(0xDF, &token("O1"), &[environment(240, (2400, 960), &[]), at(x, 0).bytes()]);
    let page = pair(0xAF, &[], &[environment(240, (1800, 2400), &[]), on_page.concat()]);
    let map = form_map(&[medium_map("M", controls)]);
    read(&print_file(&[resource("F", map), resource("O1", wide)], &[page]))
}

fn margins() -> Bytes {
    positions(&[((120, 120), 0, "00")])
}

#[test]
fn any_overlay_may_stand_in_the_margin_but_not_off_the_paper() {
    // Each has its origin at the paper's.
    let as_medium_overlay = (copies(&["F201"]), vec![]);
    let as_pmc_overlay = (page_overlay(0, "O1", (-120, -120), 0), vec![]);
    let as_page_overlay = (vec![], ipo("O1", (-120, -120), 0));
    for (control, include) in [as_medium_overlay, as_pmc_overlay, as_page_overlay] {
        let print = |x| {
            print(&[paper(LETTER), margins(), control.clone()], x, std::slice::from_ref(&include))
        };
        // At (0.25, 0.25) in of the paper, which is (-0.25, -0.25) in of the page.
        assert_eq!(print(12).clean().origins(), [[(-360, -360)]]);
        // From 7.7 in, across the page's edge at 8 in.
        assert_eq!(print(1800).clean().origins(), [[(10368, -360)]]);
        // From 8.2 in, across the paper's.
        assert_eq!(print(1920).exceptions(), ["EC-1100"]);
    }
}

#[test]
fn a_pages_own_object_must_lie_on_the_page_and_on_the_paper() {
    let own = |origin, x| {
        print(&[paper(LETTER), positions(&[(origin, 0, "00")])], 0, &[at(x, 0).bytes()])
            .exceptions()
    };
    assert!(own((120, 120), 1440).is_empty());
    // From 7.2 in of the page, across its edge.
    assert_eq!(own((120, 120), 1680), ["EC-1100"]);
    // From 6.2 in of the page, which is 8.2 in of the paper.
    assert_eq!(own((480, 0), 1440), ["EC-1100"]);
    assert_eq!(own((-120, 0), 0), ["EC-1100"]);
}

#[test]
fn only_explicit_placement_lets_a_page_out_of_its_partition() {
    // From 5.2 in, across the middle of an 11 in sheet.
    let own = |slots: &[_]| {
        let controls = [paper((2640, 2040)), positions(slots), copies(&["FC02"])];
        print(&controls, 0, &[at(1200, 0).bytes()]).exceptions()
    };
    assert_eq!(own(&[((0, 0), 0, "00")]), ["EC-1100"]);
    assert!(own(&[((0, 0), 0, "10"), ((0, 0), 0, "20")]).is_empty());
}

#[test]
fn past_the_likely_edge_of_paper_without_a_size_a_symbol_is_drawn_and_doubted() {
    let print = |x| print(&[margins(), copies(&["F201"])], x, &[]);
    assert_eq!(print(1800).clean().data(), ["ABC"]);
    let job = print(1920);
    assert_eq!((job.data(), job.faults[0].kind()), (vec!["ABC".into()], FaultKind::Unchecked));
    job.assert_faults(&["seems to be 8.500 by 11.000 in"]);
}

#[test]
fn a_symbol_on_its_page_is_not_doubted_though_the_front_had_a_smaller_page() {
    let small = pair(0xAF, &[], &[environment(240, (240, 240), &[])]);
    let map = form_map(&[medium_map("M", &[copies(&["F402", "F402 F201"])])]);
    assert_eq!(run(map, &[small, page(&[])]).clean().data(), ["ABC"]);
}

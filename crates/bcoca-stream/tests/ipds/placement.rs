//! Each way of placing a bar code. The symbol is 470 by 250 mils at (100, 200) in its presentation
//! space, and every expected figure is worked out from that by hand.

use bcoca_core::{Color, Point};
use bcoca_stream::ipds::{Event, Receiver};

use crate::host::*;
use crate::printer::{bounds, exact, fault_ids, placed, read, receive};

#[test]
fn area_turns_about_its_origin() {
    let at = |degrees| placed(&[letter(), page(&[object(2880, 4320, degrees, PAGE)])]);
    assert_eq!(at(0), [[2100, 3200, 470, 250]]);
    assert_eq!(at(90), [[1550, 3100, 250, 470]]);
    assert_eq!(at(180), [[1430, 2550, 470, 250]]);
    assert_eq!(at(270), [[2200, 2430, 250, 470]]);
    // Left: 100 cos 30 - 450 sin 30. Top: 100 sin 30 + 200 cos 30.
    assert_eq!(at(30), [[1862, 3223, 532, 452]]);
}

#[test]
fn origin_is_in_the_units_of_the_logical_page() {
    assert_eq!(
        placed(&[lpd(240, 2040, 2640), page(&[object(480, 120, 0, PAGE)])]),
        [[2100, 700, 470, 250]]
    );
    // 1000 units in ten centimetres: 254 are an inch.
    let metric = command(0xCF, &hex("0100 03E8 03E8 00000834 00000B9A 0000 0000 0000 0000 0000"));
    assert_eq!(placed(&[metric, page(&[object(254, 508, 0, PAGE)])]), [[1100, 2200, 470, 250]]);
}

#[test]
fn output_control_shifts_the_presentation_space_and_colors_the_area() {
    let yellow = bcoc("00 03E8 012C 00C8 30 0032 FFF6 0E4E0040 00000000 10000000 0006");
    let control = wbcc(&[bcap(1440, 1440, 90, PAGE), yellow, bcdd(code_39(), "")]);
    let output = receive(&[page(&[control, wbc(LETTER_A), end()])]);
    // In the area the symbol is at (600, 100).
    assert_eq!(bounds(&output.pages[0]), [[650, 1600, 250, 470]]);
    let area = output.pages[0].objects()[0].area().unwrap();
    assert_eq!((area.width, area.height, area.color), (3.0, 2.0, Color::Named(6)));
    assert_eq!(area.transform.apply(Point::new(3.0, 0.5)), Point::new(0.5, 4.0));
}

#[test]
fn logical_page_position_moves_and_turns_the_page() {
    let size =
        |output: &crate::printer::Output| (output.pages[0].width(), output.pages[0].height());
    let content = page(&[sound_object()]);
    assert_eq!(size(&receive(&[lpd(100, 400, 600), lpp(0, 0, 0), page(&[])])), (4.0, 6.0));
    // The offset is in the units that are current when it arrives.
    let moved = receive(&[lpd(100, 400, 600), lpp(50, 25, 0), letter(), content.clone()]);
    assert_eq!(
        (bounds(&moved.pages[0]), size(&moved)),
        (vec![[1600, 1450, 470, 250]], (9.0, 11.25))
    );
    let turned = receive(&[letter(), lpp(15840, 0, 90), content]);
    assert_eq!(
        (bounds(&turned.pages[0]), size(&turned)),
        (vec![[9550, 1100, 250, 470]], (11.0, 8.5))
    );
}

#[test]
fn symbols_stay_on_the_logical_page_and_on_the_medium() {
    let off_logical_page = receive(&[letter(), lpp(1440, 0, 0), page(&[object(-720, 0, 0, PAGE)])]);
    assert_eq!(off_logical_page.ids(), ["041100"]);
    let (mut receiver, mut output) =
        (Receiver::with_medium(exact(), 1.5, 4.0), crate::printer::Output::default());
    receiver.feed(&[letter(), page(&[sound_object()])].concat());
    output.take_from(&mut receiver);
    assert_eq!((output.ids(), output.pages[0].width()), (vec!["041100".into()], 1.5));
    assert!(bounds(&output.pages[0]).is_empty());
}

#[test]
fn text_coordinates_start_at_the_corner_that_the_axes_imply() {
    // I is 1 inch and B is 2, on a page of 8.5 by 11. The area follows I and is never mirrored.
    for (axes, expected) in [
        ([0, 90], [1100, 2200, 470, 250]),
        ([90, 180], [6050, 1100, 250, 470]),
        ([180, 270], [6930, 8550, 470, 250]),
        ([270, 0], [2200, 9430, 250, 470]),
        ([90, 0], [1550, 1100, 250, 470]),
        ([180, 90], [6930, 1550, 470, 250]),
        ([270, 180], [6700, 9430, 250, 470]),
        ([0, 270], [1100, 9200, 470, 250]),
    ] {
        let job = [turned_lpd(1440, [12240, 15840], axes), page(&[object(1440, 2880, 0, 0x00)])];
        assert_eq!(placed(&job), [expected], "{axes:?}");
    }
}

/// The origin, in mils, of an upright object at (100, 200) after this text, on a page in mils.
fn origin_after(text: &[Bytes], system: u8) -> Option<[i32; 2]> {
    let job = [lpd(1000, 8500, 11000), page(&[text.concat(), object(100, 200, 0, system)])];
    let output = receive(&job);
    let found = bounds(&output.pages[0]).first().map(|[x, y, ..]| [x - 100, y - 200]);
    assert_eq!(output.ids(), if found.is_some() { vec![] } else { vec!["086000"] });
    // The reader of a capture follows text only when it must.
    assert_eq!(bounds(&read(&job.concat()).0[0]), bounds(&output.pages[0]));
    found
}

/// To I = 1000 and B = 2000, by two chained controls.
const MOVE: &str = "2BD3 04C7 03E8 04D2 07D0";

#[test]
fn reference_systems_add_the_text_position_where_they_are_relative() {
    let origins =
        [0x00, 0x20, 0x40, 0x60, PAGE].map(|system| origin_after(&[text(MOVE)], system).unwrap());
    assert_eq!(origins, [[100, 200], [100, 2200], [1100, 200], [1100, 2200], [100, 200]]);
}

#[test]
fn text_controls_move_the_position() {
    let after = |more: &str| origin_after(&[text(MOVE), text(more)], 0x60);
    assert_eq!(after("2BD3 04C9 FFF6 04D4 0014"), Some([1090, 2220]), "relative moves");
    assert_eq!(after("C1C2 2BD3 02D8"), Some([200, 2440]), "a new line, by the descriptor");
    assert_eq!(after("2BD3 04C1 012C 04D1 0032 02D8"), Some([400, 2250]), "a new line, as set");
    assert_eq!(after("2BD3 04D1 0032 04D1 FFFF 02D8"), Some([200, 2440]), "the increment set back");
    assert_eq!(after("2BD3 07E4 0100 001000"), Some([1100, 2200]), "a rule");
    assert_eq!(after("2BD3 0379 02 0378 01"), Some([1100, 2200]), "a temporary move, undone");
}

#[test]
fn a_new_orientation_keeps_the_point() {
    let turned = [
        lpd(1000, 8500, 11000),
        page(&[text(MOVE), text("2BD3 06F6 2D00 5A00"), object(100, 200, 0, 0x60)]),
    ];
    // The origin is 100 below and 200 left of (1000, 2000).
    assert_eq!(placed(&turned), [[350, 2200, 250, 470]]);
}

#[test]
fn a_control_may_be_cut_anywhere_between_two_commands() {
    let bytes = hex(MOVE);
    for cut in 0..bytes.len() {
        let halves = [command(0x2D, &bytes[..cut]), nop(), command(0x2D, &bytes[cut..])];
        assert_eq!(origin_after(&halves, 0x60), Some([1100, 2200]), "{cut}");
    }
}

#[test]
fn an_unknown_position_is_not_guessed() {
    for characters in ["C1", "2BD3 03DA C1", "2BD3 05EE 0004 C1"] {
        let written = [text(MOVE), text(characters)];
        assert_eq!(origin_after(&written, 0x20), Some([100, 2200]));
        assert_eq!(origin_after(&written, 0x40), None);
    }
    assert_eq!(origin_after(&[text(MOVE), text("2BD3 0378 02")], 0x20), None, "a temporary move");
    assert_eq!(origin_after(&[text(MOVE), text("2BD3 04D2 01")], 0x20), None, "half a control");
    assert_eq!(origin_after(&[text("2BD3 06F6 0000 0000")], 0x00), None, "axes that are not valid");
    assert_eq!(
        receive(&[page(&[object(0, 0, 0, 0x20)])]).ids(),
        ["086000"],
        "the printer's first line"
    );
    let in_text_object = [text(MOVE), command(0x88, &[]), text("C1 2BD3 04D2 0001"), end()];
    assert_eq!(origin_after(&in_text_object, 0x60), Some([1100, 2200]));
}

#[test]
fn the_emulator_can_supply_the_position() {
    let content = [text("C1"), object(0, 0, 0, 0x60)];
    let job = [
        lpd(1000, 8500, 11000),
        overlay(9, &content),
        page(&[content.concat(), include_overlay(9, 0, 0, 0)]),
    ];
    let mut receiver = Receiver::new(exact());
    receiver.feed(&job.concat());
    let mut found = Vec::new();
    while let Some(event) = receiver.next_event() {
        match event {
            Event::Command(command) if command.code() == 0xD62D => {
                receiver.set_text_position(500.0, 600.0)
            }
            Event::Included { overlay: Some(9), .. } => receiver.set_text_position(700.0, 800.0),
            Event::Page(page) => found = bounds(page),
            _ => {}
        }
    }
    assert_eq!(found, [[600, 800, 470, 250], [800, 1000, 470, 250]]);
}

#[test]
fn an_overlay_keeps_its_own_logical_page() {
    let form = [lpd(100, 300, 300), overlay(1, &[object(100, 50, 0, PAGE)]), letter()].concat();
    let with = |content: &[Bytes]| placed(&[form.clone(), page(content)]);
    assert_eq!(
        with(&[include_overlay(1, 1440, 2880, 0), sound_object()]),
        [[2100, 2700, 470, 250], [1100, 1200, 470, 250]]
    );
    assert_eq!(with(&[include_overlay(1, 5760, 2880, 90)]), [[3050, 3100, 250, 470]]);
    assert_eq!(
        with(&[text("2BD3 04D2 05A0 C1"), include_overlay(1, 720, -1, 0)]),
        [[1600, 1700, 470, 250]]
    );
    let unknown = receive(&[form, page(&[text("C1"), include_overlay(1, -1, 0, 0)])]);
    assert_eq!(fault_ids(&unknown.pages[0]), ["086000"]);
    let too_small = receive(&[
        lpd(100, 150, 300),
        overlay(1, &[object(100, 50, 0, PAGE)]),
        letter(),
        page(&[include_overlay(1, 0, 0, 0)]),
    ]);
    assert_eq!(too_small.ids(), ["041100"]);
}

#[test]
fn overlays_nest_and_leave_the_text_position_alone() {
    let inner = overlay(1, &[text("2BD3 04D2 05A0"), object(0, 0, 0, 0x60)]);
    let outer = overlay(0x0102, &[include_overlay(1, 1440, 0, 0)]);
    let content = page(&[include_overlay(0x0102, 720, 720, 0), object(0, 0, 0, 0x60)]);
    assert_eq!(
        placed(&[letter(), inner, outer, content]),
        [[1600, 1700, 470, 250], [100, 200, 470, 250]]
    );
}

#[test]
fn a_page_segment_uses_and_moves_the_text_position_of_its_page() {
    let stored = segment(5, &[text("2BD3 04D4 03E8"), object(0, 0, 0, 0x60)]);
    let content = page(&[include_segment(5), include_segment(5), object(2000, 0, 0, 0x20)]);
    let found = placed(&[letter(), stored, lpd(1000, 8500, 11000), content]);
    assert_eq!(found, [[100, 1200, 470, 250], [100, 2200, 470, 250], [2100, 2200, 470, 250]]);
}

#[test]
fn medium_overlays_lie_at_the_origin_of_their_side() {
    let forms = [overlay(1, &[sound_object()]), overlay(0x0200, &[object(0, 0, 0, PAGE)])].concat();
    let duplex = command(0x9F, &hex("0601 C101 E101 0801 C101 E402 E500"));
    let eject = command(0x8F, &hex("1300"));
    let output = receive(&[
        letter(),
        forms,
        duplex,
        lpp(720, 720, 0),
        page(&[]).repeat(3),
        eject,
        page(&[]),
    ]);
    let (front, back) = ([[1100, 1200, 470, 250]], [[100, 200, 470, 250]]);
    assert_eq!(output.pages.iter().map(bounds).collect::<Vec<_>>(), [front, back, front, front]);
}

#[test]
fn a_capture_follows_all_the_text_of_a_page_and_none_of_the_page_before() {
    let step = || text("2BD3 04D4 0001");
    let long_rule = || text(&format!("2BD3 FAE4 {}", "00".repeat(248))).repeat(1100);
    let at_position = || object(0, 0, 0, 0x60);
    let job = [
        lpd(1000, 8500, 11000),
        overlay(1, &[object(0, 0, 0, PAGE)]),
        segment(2, &[step()]),
        page(&[text(MOVE)]),
        page(&[step(), at_position()]),
        page(&[text(MOVE), step(), long_rule(), step(), at_position()]),
        page(&[text(MOVE), include_segment(2), step(), include_overlay(1, 500, -1, 0)]),
        // The object comes between the halves of a control, so the position is lost.
        page(&[text("2BD3 04C7 03E8 04"), object(0, 0, 0, PAGE), text("D2 07D0"), at_position()]),
    ];
    let corners: Vec<_> = read(&job.concat()).0.iter().map(crate::sheets::corners).collect();
    assert_eq!(corners[1..], [[[100, 201]], [[1100, 2202]], [[600, 2202]], [[100, 200]]]);
}

//! Whatever the receiver says of itself is true. A claim without a proof here fails the test.

use bcoca_core::Color;
use bcoca_stream::ipds::Receiver;
use bcoca_stream::{Face, Page};

use crate::host::*;
use crate::printer::{bounds, exact, on_letter, run};
use crate::resources::container;
use crate::sheets::{corners, duplex, marks};

/// The special data of the last reply, if there was no NACK.
fn ask(commands: &[Bytes]) -> Bytes {
    let (last, earlier) = commands.split_last().unwrap();
    let output = on_letter(&[earlier.concat(), flagged(ARQ | 0x10, last.clone())]);
    assert_eq!(output.ids(), [""; 0]);
    output.replies.last().unwrap()[24..].to_vec()
}

/// The ID and the contents of each vector or self-defining field.
fn fields(mut bytes: &[u8]) -> Vec<(u16, &[u8])> {
    std::iter::from_fn(|| {
        let length = u16::from_be_bytes(*bytes.first_chunk()?);
        let field = bytes.split_off(..usize::from(length)).unwrap();
        Some((u16::from_be_bytes([field[2], field[3]]), &field[4..]))
    })
    .collect()
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes)
}

/// The last page of a job that has no exceptions.
fn last_page(commands: &[Bytes]) -> Page {
    let mut output = on_letter(commands);
    assert_eq!(output.ids(), [""; 0]);
    output.pages.pop().unwrap()
}

fn has_symbol_at(corner: [i32; 2], setup: &[Bytes], content: &[Bytes]) -> bool {
    corners(&last_page(&[setup.concat(), page(content)])) == [corner]
}

fn ejects(order: Bytes) -> bool {
    last_page(&[lcc("0401 C101 0401 C101"), page(&[]), order, page(&[])]).side().sheet() == 2
}

fn discards(order: &str) -> bool {
    on_letter(&[begin_page(1), xoa(order)]).discarded.len() == 1
}

fn device_control_has(pair: u16) -> bool {
    let sound = &[sound_object()];
    let in_font = |id| object_of(code_39_but(|it| it.font_id = id), &[LETTER_A]);
    let font = || command(0x3F, &hex("FE 0001 0000 0000 0000 0000 0000 000000"));
    match pair {
        0x6001 => last_page(&[lcc("02FF 0201"), page(&[])]).side().copies() == (1..=255),
        0x6004 => {
            let longest = lcc(&["0201".repeat(16_379), "0401 E101".into()].concat());
            last_page(&[marks(1), longest, page(&[])]).sheet_objects().len() == 1
        }
        0x6005 => has_symbol_at([1100, 1200], &[font()], &[in_font(0xFE)]),
        0x6007 => {
            has_symbol_at([6100, 6200], &[command(0xCF, &lpd(240, 2040, 2640)[5..29])], sound)
        }
        0x6008 => has_symbol_at([100, 200], &[lpp(-1440, -1440, 0)], sound),
        0x6009 => {
            on_letter(&[font(), command(0x3F, &[]), page(&[in_font(0xFE)])]).ids() == ["040400"]
        }
        0x6101 => {
            last_page(&[duplex(), placed_lpp(0x11), page(&[])]).side().face() == Face::Back
                && has_symbol_at([2550, 1100], &[lpp(5760, 0, 90)], sound)
        }
        0x6201 => {
            let area = bcoc("00 3840 1000 1000 30 0000 0000 0E4E0040 00000000 10000000 0006");
            let page = last_page(&[page(&[
                wbcc(&[bcap(0, 0, 0, PAGE), area, bcdd(code_39(), "")]),
                end(),
            ])]);
            page.objects()[0].area().unwrap().color == Color::Named(6)
        }
        0x702E | 0xF201 => activates(0x05, 0x04),
        0x7034 => obeys_color_fidelity(),
        0x70CE => {
            let area = command(0xCE, &hex("00 00 3840 000000 000000 0005A0 0005A0"));
            on_letter(&[area, page(sound)]).ids() == ["041100"]
        }
        0x80F2 => discards("F200"),
        0x80F4 => lists(0x05),
        0x80F5 => discards("F500"),
        0x80F6 => on_letter(&[ehc("00 00 00"), page(&[faulty_symbol()])]).pages.is_empty(),
        0x9001 => on_letter(&[page(&[]), flagged(ARQ, xoh("0100"))]).replies[0][8..10] == [0, 1],
        0x9005 => has_symbol_at(
            [1100, 1200],
            &[marks(1), xoh("0500"), overlay(1, sound)],
            &[include_overlay(1, 0, 0, 0)],
        ),
        0x900D => ejects(xoh("0D00")),
        0x9013 => ejects(xoh("1300")),
        0x9016 => last_page(&[xoh("1600 01"), page(&[])]).width() == 11.0,
        0x9017 => last_page(&[xoh("1700 00 3840 1C20 FFFF"), page(&[])]).width() == 5.0,
        0x90F3 => !ask(&[xoh("F300")]).is_empty(),
        0x90F5 => ejects(xoh("F500 01")),
        0xF003 => {
            ask(&[(1..=60).flat_map(|id| segment(id, &[])).collect(), xoa("F400 FF 0000 03 04 00")])
                .len()
                == 362
        }
        0xF401 => {
            ask(&[marks(1), xoa("F400 05 0000 05 05 00 0001 05 05 00 0002")])
                == hex("FF 06 05 01 01 0001 06 05 00 00 0002")
        }
        0xF604 => {
            bounds(
                &on_letter(&[
                    ehc("00 00 02"),
                    page(&[object_of(code_39(), &["80 0090 0120 81", LETTER_A])]),
                ])
                .pages[0],
            )
            .len()
                == 1
        }
        0xF804 => {
            let eighth = last_page(&[lcc("0601 C101 C204 0601 C101 C204"), page(sound).repeat(8)]);
            (eighth.side().to_string(), corners(&eighth))
                == ("sheet 1 back".into(), vec![[5350, 6700]])
        }
        0xFB00 => {
            // 1,000 units in ten centimeters, so 254 to the inch.
            let mut metric = lpd(100, 2159, 2794);
            metric[5] = 0x01;
            has_symbol_at([1100, 1200], &[metric], &[object(254, 254, 0, PAGE)])
        }
        0xFF01 => on_letter(&[page(&[object(12000, 0, 0, PAGE)])]).senses[0].as_bytes()[5] == 1,
        _ => false,
    }
}

fn obeys_color_fidelity() -> bool {
    let go_on_in_silence = command(0x34, &hex("00000000 0875 0200 0200 0100"));
    has_symbol_at(
        [1100, 1200],
        &[go_on_in_silence],
        &[object_of(code_39_but(|it| it.color = 0x11), &[LETTER_A])],
    )
}

fn download(kind: u8, id: u16) -> Bytes {
    match kind {
        0x04 => segment(id, &[]),
        0x40 => container(0x41, id),
        _ => overlay(id, &[]),
    }
}

fn lists(kind: u8) -> bool {
    let listed = if kind == 0xFF { 0x05 } else { kind };
    ask(&[download(kind, 0x0102), xoa(&format!("F400 FF 0000 03 {kind:02X} 00"))])
        == [0xFF, 0x06, listed, 0x01, 0x01, 0x01, 0x02, 0x01]
}

fn activates(kind: u8, format: u8) -> bool {
    let (name, resource_id) = match format {
        0x04 => (hex("D6F1"), member("D6F1")),
        0x05 => (hex("D6F1"), [member("D6F1"), vec![0; 4]].concat()),
        _ => (hex("0602 2B12"), hex("0602 2B12 0362 00")),
    };
    let request = || activate_by(kind, 9, format, 0x10, &resource_id);
    let mut receiver = Receiver::new(exact());
    let refused = run(&mut receiver, &[request()]).ids() == ["028F02"];
    receiver.add_resident(&name, &download(kind, 1)).unwrap();
    let query = flagged(ARQ, xoa(&format!("F400 05 0000 05 {kind:02X} 00 0009")));
    refused
        && run(&mut receiver, &[request(), query]).replies[0][24..] == [0xFF, 6, kind, 1, 1, 0, 9]
}

#[test]
fn every_property_pair_is_true() {
    let reply = ask(&[command(0xE4, &[])]);
    for (set, contents) in fields(&reply[6..]) {
        for pair in words(&contents[2..]) {
            let is_true = match (set, pair) {
                (0xC4C3, _) => device_control_has(pair),
                // These follow the device, whose features the processor's own tests cover.
                (0xC2C3, _) => continue,
                (0xD6D3, 0x1102) => has_symbol_at(
                    [1100, 1200],
                    &[overlay(0x7EFF, &[sound_object()])],
                    &[include_overlay(0x7EFF, 0, 0, 0)],
                ),
                (0xD6D3, 0x1510) => has_symbol_at(
                    [1100, 1200],
                    &[crate::limits::nested(16, 1)],
                    &[include_overlay(16, 0, 0, 0)],
                ),
                (0xD6D3, 0xA004) => {
                    has_symbol_at([550, 1100], &[marks(1)], &[include_overlay(1, 1440, 0, 90)])
                }
                (0xD7E2, 0x1101) => has_symbol_at(
                    [1100, 1200],
                    &[segment(0x7EFF, &[sound_object()])],
                    &[include_segment(0x7EFF)],
                ),
                _ => false,
            };
            assert!(is_true, "{set:04X} {pair:04X}");
        }
    }
}

#[test]
fn every_characteristic_is_true_and_none_that_a_pair_demands_is_missing() {
    let reply = ask(&[xoh("1600 01"), xoh("F300")]);
    let fields = fields(&reply);
    for &(id, contents) in &fields {
        let is_true = match id {
            // Letter paper, whose printable area is turned with the origin; duplex cut sheets.
            0x0001 => contents == hex("0000 0000 3840 2FD0 3DE0 0000 0000 3DE0 2FD0 D000"),
            0x0006 | 0x0007 => contents == hex("0100 0300") && device_control_has(0xF804),
            0x000A => contents.chunks(2).all(|pair| pair[1] == 0 && lists(pair[0])),
            0x000B => contents.chunks(2).all(|pair| activates(pair[0], pair[1])),
            0x0016 => contents == [0x75] && obeys_color_fidelity(),
            0x000E | 0x000F => continue,
            _ => false,
        };
        assert!(is_true, "{id:04X}");
    }
    for demanded in [0x0001, 0x000A, 0x000B, 0x000F, 0x0016] {
        assert!(fields.iter().any(|&(id, _)| id == demanded), "{demanded:04X}");
    }
}

#[test]
fn a_resource_list_says_what_is_absent_or_not_understood() {
    let output = on_letter(&[hex("000D D633 80 F400 FF 0000 03 FF 00")]);
    assert_eq!(
        (output.replies[0][5], &output.replies[0][24..]),
        (0x44, &hex("FF 04 FF 00 00")[..])
    );
    assert_eq!(ask(&[xoa("F400 FF 0000 05 04 00 0001")]), hex("FF 06 04 00 00 0001"));
    assert_eq!(ask(&[xoa("F400 FF 0000 05 10 00 0001")]), hex("FF 06 00 00 00 0001"));
    assert_eq!(ask(&[xoa("F400 FF 0000 03 05 03")]), hex("FF 04 00 03 00"));
    for faulty in ["77 0000 03 05 00", "05 0000 03 05 00", "FF 0000 04 05 00", "FF 0001 03 05 00"] {
        assert_eq!(on_letter(&[flagged(ARQ, xoa(&format!("F400 {faulty}")))]).ids(), ["029102"]);
    }
}

#[test]
fn a_long_resource_list_can_be_continued_in_both_ways() {
    let segments: Bytes = (1..=60).flat_map(|id| segment(id, &[])).collect();
    let query = |more| flagged(ARQ, xoa(&format!("F400 FF {more} 03 04 00")));
    let whole = ask(&[segments.clone(), query("0000")]);
    for (more, ordering) in [(flagged(ARQ | 0x20, nop()), &[][..]), (query("0001"), &[0xFF])] {
        let replies = on_letter(&[segments.clone(), query("0000"), more]).replies;
        assert_eq!(replies[0][24..], whole[..232]);
        assert_eq!(replies[1][24..], [ordering, &whole[232..]].concat());
    }
}

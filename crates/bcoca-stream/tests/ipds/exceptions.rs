//! The responses of chapter 16, and how Exception-Handling Control chooses among them.

use bcoca_core::{Bsd, Color, Device, IpdsId, Subset};
use bcoca_stream::ipds::{Sense, meaning};

use crate::host::*;
use crate::printer::{Output, bounds, exact, fault_ids, receive, receive_on};

const LOWER_CASE: &str = "80 0090 0120 81";

/// The NACKs, and the symbols on the page if it is printed, when a sound object follows this one.
fn outcome(handling: &str, faulty: Bytes) -> (Vec<String>, Option<usize>) {
    let output = receive(&[ehc(handling), page(&[faulty, sound_object()])]);
    assert_eq!(output.pages.len() + output.discarded.len(), 1);
    assert!(output.discarded.iter().all(|page| bounds(page).is_empty()));
    (output.ids(), output.pages.first().map(|page| bounds(page).len()))
}

fn nack(id: &str, symbols: Option<usize>) -> (Vec<String>, Option<usize>) {
    (vec![id.into()], symbols)
}

fn actions(output: &Output) -> Vec<(&str, bool)> {
    output.pages[0].objects()[0]
        .reports()
        .map(|report| (report.action, report.terminates))
        .collect()
}

#[test]
fn a_substitution_is_taken_and_reported_as_the_host_asks() {
    let faulty = || object_of(code_39_but(|it| it.height_multiplier = 0), &[LETTER_A]);
    assert_eq!(outcome("00 00 00", faulty()), (vec![], Some(2)), "the AEA, in silence");
    assert_eq!(outcome("01 00 00", faulty()), nack("040800", Some(2)), "the AEA, reported");
    assert_eq!(outcome("00 01 02", faulty()), nack("040800", Some(2)), "the PCA");
    assert_eq!(outcome("00 01 01", faulty()), nack("040800", Some(0)), "neither, printed");
    assert_eq!(outcome("00 01 00", faulty()), nack("040800", None), "neither, discarded");
}

#[test]
fn a_symbol_whose_substitution_is_forbidden_is_not_drawn() {
    let (sound, version_41) =
        ("00 0090 0090 000000000000000000 31", "00 0900 0090 000029000000000000 31");
    let job =
        [ehc("00 01 01"), page(&[object_of(Bsd::new(0x20, 0x02), &[sound, version_41, sound])])];
    let output = receive(&job);
    assert_eq!((output.ids(), Some(bounds(&output.pages[0]).len())), nack("040F0F", Some(1)));
    assert_eq!(actions(&output), [("the page ends here", true)]);
}

#[test]
fn a_faulty_descriptor_skips_its_object() {
    let faulty = || object_of(code_39_but(|it| it.type_code = 0x04), &[LETTER_A, LETTER_A]);
    assert_eq!(outcome("00 00 02", faulty()), nack("040300", Some(1)));
    assert_eq!(outcome("00 00 01", faulty()), nack("040300", Some(0)));
}

#[test]
fn a_faulty_symbol_is_dropped_and_the_next_is_drawn() {
    let faulty = || object_of(code_39(), &[LETTER_A, LOWER_CASE, LETTER_A]);
    assert_eq!(outcome("00 00 02", faulty()), nack("082100", Some(3)));
    assert_eq!(outcome("00 00 01", faulty()), nack("082100", Some(1)));
    let job = page(&[faulty()]);
    let output = receive(std::slice::from_ref(&job));
    assert_eq!(actions(&output), [("drop this symbol and go on with the next", false)]);
    let placed = &output.pages[0].objects()[0];
    assert_eq!((placed.offset(), job[placed.reports().next().unwrap().offset as usize]), (9, 0x81));
    assert_eq!(placed.object().unwrap().symbols()[1].index(), 2);
}

#[test]
fn nothing_is_drawn_of_a_symbol_out_of_bounds() {
    let off_page = "80 2A00 0120 C1";
    let output = receive(&[page(&[object_of(code_39(), &[off_page, LETTER_A, off_page])])]);
    assert_eq!(bounds(&output.pages[0]), [[1100, 1200, 470, 250]]);
    // Format 1, with both occurrences counted.
    assert_eq!(
        output.senses[0].as_bytes()[..],
        hex("0411 01 00 DE 01 0002 0000 0000 D681 00 00 02 00 00 00 00000001")
    );
}

#[test]
fn an_unmapped_font_or_a_bad_hri_position_ends_the_page() {
    let font = object_of(code_39_but(|it| it.font_id = 1), &[LETTER_A]);
    assert_eq!(outcome("00 00 03", font.clone()), nack("040400", Some(0)));
    assert_eq!(receive(&[page(&[font])]).senses[0].detail(), Some(2));
    let position = || object_of(code_39(), &[LETTER_A, "60 0090 0120 C1"]);
    assert_eq!(outcome("00 00 03", position()), nack("041000", Some(1)));
    assert_eq!(outcome("00 00 02", position()), nack("041000", None));
}

#[test]
fn a_lenient_device_reports_and_draws() {
    let job = [
        ehc("00 01 00"),
        page(&[object_of(code_39_but(|it| it.y_units_per_base = 300), &[LETTER_A])]),
    ];
    let output = receive_on(exact().with_lenient(true), &job);
    assert_eq!((output.ids(), Some(bounds(&output.pages[0]).len())), nack("020605", Some(1)));
}

/// IBM support, PQT3630: sense data that begins 08210100 DE000001 00000000 D6810000.
#[test]
fn sense_data_is_what_an_ibm_printer_sent() {
    let job = [
        begin_page(0x0102_0304),
        object_of(Bsd::new(0x11, 0x02), &["00 0090 0120 C14A"]),
        end_page(),
    ];
    let reply = &receive(&job).replies[0];
    assert_eq!(reply[..24], hex("0030 D6FF 00 C0 0001 0001 0000 0001 0000 0001 0000 0001 0000"));
    assert_eq!(reply[24..], hex("08210100 DE000001 00000000 D6810000 004A0000 01020304"));
}

#[test]
fn sense_data_names_the_resources_and_the_command_of_the_host() {
    let stored = [
        segment(0x0304, &[object_of(code_39(), &[LOWER_CASE])]),
        overlay(0x0102, &[include_segment(0x0304)]),
    ];
    let secure = correlated(0xBEEF, command(0x7D, &hex("0102 01 000000 00 000000")));
    let output = receive(&[stored.concat(), page(&[secure])]);
    assert_eq!(output.replies[0][..8], hex("0032 D6FF 40 BEEF C0"));
    assert_eq!(
        output.senses[0].as_bytes()[..],
        hex("0821 1F 00 DE 00 0001 0102 0304 D681 0000 0081 00 00 00000001")
    );
}

#[test]
fn faulty_fields_of_a_control_skip_the_object() {
    let (position, descriptor) = (|| bcap(0, 0, 0, PAGE), || bcdd(code_39(), ""));
    let with_output = |digits| vec![position(), bcoc(digits), descriptor()];
    for (fields, id, cause) in [
        (vec![bcap(0, 0, 360, PAGE), descriptor()], "020305", 0),
        (vec![bcap(0, 0, 0, 0x80), descriptor()], "020405", 0),
        (with_output("02 3840 1000 1000 30 0000 0000"), "020505", 0),
        (with_output("00 0000 1000 1000 30 0000 0000"), "020605", 1),
        (with_output("00 3840 1000 8000 30 0000 0000"), "020705", 1),
        (with_output("00 3840 1000 1000 10 0000 0000"), "020805", 0),
        (with_output("00 3840 1000 1000 30 0000 00"), "020205", 0),
        (vec![position(), bcdd(code_39(), "00")], "020205", 0),
        (vec![descriptor(), position()], "020B05", 1),
        (vec![position(), field(0xA6EC, &[0; 23])], "020B05", 1),
        (vec![bcoc("00 3840 1000 1000 30 0000 0000"), descriptor()], "020B05", 2),
        (vec![position(), position(), descriptor()], "020B05", 3),
    ] {
        let output = receive(&[page(&[
            sound_object(),
            wbcc(&fields),
            wbc(LETTER_A),
            end(),
            sound_object(),
        ])]);
        assert_eq!((output.ids(), Some(bounds(&output.pages[0]).len())), nack(id, Some(2)));
        assert_eq!(output.senses[0].detail(), Some(cause), "{id}");
        assert!(meaning(output.senses[0].id()).is_some());
    }
    for (fields, id) in [
        (vec![bcap(0, 0, 45, PAGE), descriptor()], "020305"),
        (with_output("00 3840 1000 1000 30 FFFF 0000"), "020905"),
    ] {
        assert_eq!(
            receive_on(Device::new(Subset::Bcd2), &[page(&[wbcc(&fields), end()])]).ids(),
            [id]
        );
    }
}

#[test]
fn an_encrypted_object_is_named_and_never_developed() {
    let in_area = bcoc("00 3840 1000 1000 30 0000 0000 0370 00 08E0 0000 0000 0101");
    let position = || bcap(0, 0, 0, PAGE);
    for fields in [
        vec![position(), in_area, bcdd(code_39(), "")],
        vec![position(), bcdd(code_39(), "08E0 0000 0000 0101")],
    ] {
        let job = [ehc("00 00 02"), page(&[wbcc(&fields), wbc(LETTER_A), end(), sound_object()])];
        let output = receive_on(Device::new(Subset::Bcd1), &job);
        assert_eq!((output.ids(), output.pages[0].objects().len()), (vec!["029D01".into()], 1));
        assert!(output.pages[0].faults()[0].to_string().contains("object is encrypted"));
    }
}

#[test]
fn color_triplets_have_exceptions_of_their_own() {
    let red = "0F4E0001 00000000 08080800 FF0000";
    let run = |device, triplets: &str| {
        let control = wbcc(&[bcap(0, 0, 0, PAGE), bcdd(code_39(), triplets)]);
        let output = receive_on(device, &[page(&[control, wbc(LETTER_A), end()])]);
        (output.ids().concat(), output.pages[0].objects()[0].object().unwrap().symbols()[0].color())
    };
    let highlight = Color::Highlight { number: 2, coverage: 100, shading: 0 };
    for (triplets, id, color) in [
        (format!("0E4E0040 00000000 10000000 0001 0399FF {red}"), "", Color::Rgb([255, 0, 0])),
        (
            format!("{red} 044E0000 0E4E0040 00000000 10000000 0001"),
            "020E01",
            Color::Rgb([255, 0, 0]),
        ),
        (red[..red.len() - 2].into(), "020E01", Color::Default),
        ("0F4E0002 00000000 08080800 FF0000".into(), "020E02", Color::Default),
        ("0E4E0040 00000000 10000000 0011".into(), "020E03", Color::Default),
        ("0F4E0006 00000000 10080000 000265".into(), "020E04", highlight),
        ("0F4E0001 00000000 09080800 FF0000".into(), "020E05", Color::Default),
    ] {
        assert_eq!(run(exact(), &triplets), (id.into(), color), "{triplets}");
    }
    assert_eq!(run(exact().with_colors([]), red), ("020E03".into(), Color::Default));
    assert_eq!(run(Device::new(Subset::Bcd1), "044E0000"), (String::new(), Color::Default));
}

#[test]
fn color_fidelity_comes_before_the_handling_control() {
    let run = |fidelity: &str| {
        let faulty = object_of(code_39_but(|it| it.color = 0x0011), &[LETTER_A]);
        let output = receive(&[ehc("01 00 03"), command(0x34, &hex(fidelity)), page(&[faulty])]);
        (output.ids().concat(), bounds(&output.pages[0]).len())
    };
    assert_eq!(run("00000000 0875 0100 0200 0100"), ("040500".into(), 0));
    assert_eq!(run("00000000 0875 0200 0200 0100"), (String::new(), 1));
    assert_eq!(run("00000000"), ("040500".into(), 1));
}

#[test]
fn faulty_commands_of_home_state_are_reported_at_once() {
    let lpd_but = |at: usize, digits| {
        let (mut command, bytes) = (letter(), hex(digits));
        command[5 + at..][..bytes.len()].copy_from_slice(&bytes);
        command
    };
    for (faulty, id) in [
        (lpd_but(0, "02"), "026402"),
        (lpd_but(2, "0000"), "026002"),
        (lpd_but(4, "0960"), "026102"),
        (lpd_but(7, "008000"), "026202"),
        (lpd_but(11, "000000"), "026302"),
        (lpd_but(24, "0001 80"), "026902"),
        (lpd_but(24, "1680"), "026802"),
        (lpd_but(28, "8000"), "026A02"),
        (lpd_but(30, "8000"), "026B02"),
        (command(0xCF, &[0; 25]), "020202"),
        (lpp(0x8000, 0, 0), "02AD01"),
        (lpp(0, 0, 45), "02AD03"),
        (command(0x9F, &hex("0301 00")), "023401"),
        (command(0x3F, &[0; 16]), "021802"),
        (command(0x6C, &hex("05 0000 0001")), "020D11"),
        (command(0x6C, &hex("06 0001 0001")), "020D12"),
        (overlay(0, &[sound_object()]), "029001"),
        (segment(0x7F00, &[sound_object()]), "029401"),
        (command(0xEF, &[0xFF]), "028501"),
        (command(0xEF, &[0x01]), "029201"),
        (command(0x6F, &hex("7F00")), "028A01"),
        (command(0x6F, &hex("0001")), "029601"),
        (command(0x00, &[]), "800100"),
        (end(), "800200"),
    ] {
        let output = receive(&[faulty, page(&[sound_object()])]);
        assert_eq!((output.ids(), output.senses[0].page_id()), (vec![id.into()], Some(0)));
        assert_eq!(
            (fault_ids(&output.pages[0]), bounds(&output.pages[0]).len()),
            (vec![id.into()], 1)
        );
    }
}

#[test]
fn a_command_out_of_its_state_ends_the_page() {
    let open = || wbcc(&[bcap(0, 0, 0, PAGE), bcdd(code_39(), "")]);
    let metadata = || [command(0x8A, &[]), command(0x8B, &[]), end()].concat();
    assert_eq!(
        outcome("00 00 03", [open(), metadata(), nop(), wbc(LETTER_A), end()].concat()),
        (vec![], Some(2))
    );
    assert_eq!(
        outcome("00 00 03", [open(), wbc(LETTER_A), metadata(), end()].concat()),
        nack("800200", Some(1))
    );
    assert_eq!(outcome("00 00 03", [open(), text("C1"), end()].concat()), nack("800200", Some(0)));
    assert_eq!(outcome("00 00 03", wbc(LETTER_A)), nack("800200", Some(0)));
    assert_eq!(
        outcome("00 00 03", command(0x00, &[])),
        nack("800100", Some(1)),
        "unknown, so ignored"
    );
}

#[test]
fn sense_bytes_are_explained() {
    let short = Sense::parse(&hex("020805")).unwrap();
    assert_eq!((short.id(), short.command_code()), (IpdsId([0x02, 0x08, 0x05]), None));
    assert!(meaning(short.id()).unwrap().contains("mapping option"));
    assert!(meaning(IpdsId([0x04, 0x0F, 0x07])).unwrap().contains("PDF417"));
    assert_eq!((meaning(IpdsId([0x40, 0x01, 0x00])), Sense::parse(&[0; 23])), (None, None));
}

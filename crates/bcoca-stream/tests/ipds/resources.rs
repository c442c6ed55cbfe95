//! Overlays, page segments, fonts and images: their lifetimes and their faults.

use bcoca_core::Bsd;

use crate::host::*;
use crate::printer::{bounds, receive};

#[test]
fn faulty_includes_are_ignored() {
    let cycle =
        [overlay(1, &[include_overlay(2, 0, 0, 0)]), overlay(2, &[include_overlay(1, 0, 0, 0)])]
            .concat();
    for (include, id) in [
        (include_overlay(0, 0, 0, 0), "029001"),
        (include_overlay(3, 0, 0, 0), "029201"),
        (include_overlay(1, 0, 0, 0), "029301"),
        (include_segment(0), "029401"),
        (include_segment(1), "029601"),
    ] {
        let output = receive(&[cycle.clone(), page(&[include, sound_object()])]);
        assert_eq!((output.ids(), bounds(&output.pages[0]).len()), (vec![id.into()], 1));
    }
}

#[test]
fn an_id_is_free_again_after_deactivation() {
    let (first, second) =
        (|| overlay(1, &[sound_object()]), || overlay(1, &[object(0, 0, 0, PAGE)]));
    let content = || page(&[include_overlay(1, 0, 0, 0)]);
    let taken = receive(&[first(), second(), content()]);
    assert_eq!(
        (taken.ids(), bounds(&taken.pages[0])),
        (vec!["029101".into()], vec![[1100, 1200, 470, 250]])
    );
    for deactivate in [vec![0], vec![1], vec![0, 1]] {
        let freed = receive(&[first(), command(0xEF, &deactivate), second(), content()]);
        assert_eq!((freed.ids(), bounds(&freed.pages[0])), (vec![], vec![[100, 200, 470, 250]]));
    }
    assert_eq!(receive(&[segment(1, &[]), segment(1, &[])]).ids(), ["029501"]);
}

#[test]
fn a_partial_resource_is_dropped() {
    let partial = [command(0xDF, &[1]), sound_object(), command(0x97, &[])].concat();
    assert_eq!(receive(&[partial, page(&[include_overlay(1, 0, 0, 0)])]).ids(), ["029201"]);
}

#[test]
fn erasing_residual_print_data_frees_every_id() {
    let downloads = |x| {
        let content = [object(x, 0, 0, PAGE)];
        [overlay(1, &content), segment(1, &content), container(0x41, 1)].concat()
    };
    let content = page(&[include_overlay(1, 0, 0, 0), include_segment(1)]);
    let output = receive(&[downloads(0), xoh("0500"), downloads(1440), content]);
    assert_eq!((output.ids(), bounds(&output.pages[0])), (vec![], vec![[1100, 200, 470, 250]; 2]));
}

#[test]
fn a_resource_whose_download_raised_a_nack_is_discarded() {
    for download in [overlay, segment] {
        let retried = |faulty| receive(&[download(1, &[faulty]), download(1, &[])]).ids();
        assert_eq!(retried(command(0x11, &[])), ["800100"]);
        assert!(matches!(&retried(nop()).concat()[..], "029101" | "029501"), "a sound one stays");
    }
}

#[test]
fn a_saved_page_is_refused_and_not_passed_over() {
    let output = receive(&[
        xoh("0300 03 10"),
        page(&[command(0x7E, &hex("00000001 0300 08")), sound_object()]),
    ]);
    assert_eq!((output.ids(), bounds(&output.pages[0]).len()), (vec!["025503".into()], 1));
    assert!(output.pages[0].notes()[0].to_string().contains("pages cannot be saved"));
}

fn equivalence(local_id: u8, typeface: u16, width: u16) -> Bytes {
    command(
        0x3F,
        &hex(&format!("{local_id:02X} 0001 0000 0000 0000 {typeface:04X} {width:04X} 000000")),
    )
}

fn in_font(local_id: u8) -> Bytes {
    object_of(code_39_but(|it| it.font_id = local_id), &["00 0090 0120 C1"])
}

#[test]
fn font_equivalences_last_as_long_as_their_scope() {
    let map = |local_id| equivalence(local_id, 0, 0);
    let is_mapped = |job: &[Bytes]| receive(job).ids().is_empty();
    assert!(is_mapped(&[map(1), page(&[map(2), in_font(1), in_font(2)])]), "a page adds");
    assert!(is_mapped(&[page(&[map(1)]), page(&[in_font(1)])]), "for later pages too");
    let in_overlay = [overlay(1, &[map(1), in_font(1)]), page(&[include_overlay(1, 0, 0, 0)])];
    assert!(!is_mapped(&[in_overlay.concat(), page(&[in_font(1)])]), "an overlay does not");
    assert!(!is_mapped(&[map(1), map(2), page(&[in_font(1)])]), "home state replaces");
    assert!(is_mapped(&[
        map(1),
        overlay(1, &[in_font(1)]),
        map(2),
        page(&[include_overlay(1, 0, 0, 0), in_font(2)])
    ]));
    assert!(!is_mapped(&[overlay(1, &[in_font(1)]), map(1), page(&[include_overlay(1, 0, 0, 0)])]));
    assert!(is_mapped(&[segment(1, &[map(1)]), page(&[include_segment(1), in_font(1)])]));
}

#[test]
fn the_font_width_gives_the_size_of_the_hri() {
    let height = |typeface, width| {
        let output = receive(&[equivalence(1, typeface, width), page(&[in_font(1)])]);
        output.pages[0].objects()[0].object().unwrap().symbols()[0].extent().height
    };
    // 12 points: Courier at 10 characters an inch, and Times with a third of its em.
    assert_eq!(height(11, 144), height(2308, 80));
    assert!(height(2308, 120) > height(2308, 80));
}

/// A QR Code with one image, of local ID 5, that covers a fifth of it.
fn qr_with_image() -> Bytes {
    let image = "16 0000 0005 64 0064 0028 0028 0000 F0 64 0064 0014 0014 10";
    object_of(
        Bsd::new(0x20, 0x12),
        &[&format!("00 0090 0090 000000030000000000 00 0017 {image} 31")],
    )
}

pub(crate) fn container(object_type: u8, id: u16) -> Bytes {
    let descriptor =
        field(0xA692, &hex(&format!("06072B1200040101 {object_type:02X} 00000000000000 {id:04X}")));
    [command(0x3C, &descriptor), command(0x4C, b"first "), command(0x4C, b"second"), end()].concat()
}

#[test]
fn an_image_is_found_by_its_local_id() {
    let ioca = [
        command(0x3E, &field(0xA6FB, &hex("0021 00 0960 0960 0008 0008"))),
        command(0x4E, &hex("7000 7100")),
        end(),
    ];
    let downloads = [container(0x41, 0x20), ioca.concat(), container(0x33, 0x20)].concat();
    let image = |entries: Bytes| {
        let output = receive(&[downloads.clone(), page(&[entries, qr_with_image()])]);
        assert_eq!(output.ids(), [""; 0]);
        output.pages[0].objects()[0].image(5).unwrap().to_vec()
    };
    assert_eq!(image(command(0x6C, &hex("03 0021 05 0020 0005 05 0021 0005"))), b"first second");
    assert_eq!(
        image(command(0x6C, &hex("05 0020 0005 04 E47D 00 05 0021 0005"))),
        hex("7000 7100")
    );
    assert_eq!(
        image(command(0x6E, &hex("0009 0020 02 0000 0005 0009 0021 01 0000 0005"))),
        hex("7000 7100")
    );
}

#[test]
fn a_symbol_whose_image_is_missing_is_drawn_without_it() {
    let map = || command(0x6C, &hex("05 0020 0005"));
    let (png, qr) = (|| container(0x41, 0x20), qr_with_image);
    for (job, sense) in [
        (vec![png(), page(&[map()]), page(&[qr()])], "020D 0000 0001 00 10"),
        (
            vec![png(), overlay(1, &[qr()]), page(&[map(), include_overlay(1, 0, 0, 0)])],
            "020D 0000 0001 00 10",
        ),
        (vec![png(), command(0x5C, &hex("0020")), page(&[map(), qr()])], "020D 0020 0002 10 10"),
        (vec![container(0x39, 0x20), page(&[map(), qr()])], "020D 0020 0000 10 17"),
    ] {
        let output = receive(&job);
        let bytes = output.senses[0].as_bytes();
        assert_eq!([&bytes[..2], &bytes[14..20]].concat(), hex(sense));
        assert_eq!(bounds(output.pages.last().unwrap()).len(), 1);
    }
}

//! The writer's bytes, and the same objects through both envelopes.

use std::io::ErrorKind;

use bcoca_core::{Angle, Bsd, Color, Device, Processor};
use bcoca_stream::{Page, Placement, Reader, ipds, modca};

use crate::host::*;

#[test]
fn commands_are_as_the_reference_lays_them_out() {
    let mut writer = ipds::Writer::new(Vec::new());
    let area = Placement::new(1.0, -0.5, 2.0, 1.0)
        .with_angle(Angle::from_degrees(90))
        .with_color(Color::Rgb([1, 2, 3]));
    writer.begin_page(8.5, 11.0).unwrap();
    writer.bar_code(&area, &code_39().to_bytes(), &[&hex(LETTER_A)]).unwrap();
    let descriptor = "0000 3840 3840 00002FD0 00003DE0 0000 0000 0000 0000 0000 0000 2D00 0000 0000 FFFF FFFF 0000 FFFF FF FFFF";
    let output = bcoc("00 3840 0B40 05A0 30 0000 0000 104E0001 00000000 08080800 01020300");
    let control = wbcc(&[bcap(1440, -720, 90, PAGE), output, bcdd(code_39(), "")]);
    let expected =
        [command(0xCF, &hex(descriptor)), lpp(0, 0, 0), page(&[control, wbc(LETTER_A), end()])];
    assert_eq!(writer.finish().unwrap(), expected.concat());
}

#[test]
fn what_ipds_cannot_carry_is_refused_and_leaves_no_trace() {
    let (area, bsd) = (Placement::new(1.0, 1.0, 2.0, 1.0), code_39().to_bytes());
    let mut writer = ipds::Writer::new(Vec::new());
    let mut refusals = vec![
        writer.end_page(),
        writer.bar_code(&area, &bsd, &[]),
        writer.begin_page(23.0, f64::NAN),
    ];
    writer.begin_page(4.0, 4.0).unwrap();
    refusals.extend([
        writer.begin_page(4.0, 4.0),
        writer.bar_code(&Placement::new(1.0, 1.0, 0.0, 1.0), &bsd, &[]),
        writer.bar_code(&area, &bsd[1..], &[]),
        writer.bar_code(&area, &bsd, &[&[0; 4]]),
        writer.bar_code(&area, &bsd, &[&hex(LETTER_A), &[0; 32_763]]),
    ]);
    assert!(
        refusals.into_iter().all(|result| result.unwrap_err().kind() == ErrorKind::InvalidInput)
    );
    assert!(writer.finish().unwrap().ends_with(&page(&[])));
}

/// All that a renderer takes from the first page.
fn drawing(input: &[u8], device: &Device) -> Vec<String> {
    let mut page = Page::new();
    assert!(Reader::new(input, device).unwrap().read_page(&mut page).unwrap());
    page.develop(&mut Processor::new(device.clone()));
    assert_eq!((page.faults(), page.width(), page.height()), (&[][..], 8.5, 11.0));
    let (placed, object) = (&page.objects()[0], page.objects()[0].object().unwrap());
    assert_eq!((object.exceptions(), object.symbols().len()), (&[][..], 1));
    let symbol = &object.symbols()[0];
    let whole = format!(
        "{:?} {:?} {:?}",
        object.page_transform().matrix().map(|it| it + 0.0),
        placed.area(),
        symbol.color()
    );
    symbol.marks().map(|mark| format!("{mark:?}")).chain([whole]).collect()
}

#[test]
fn both_envelopes_give_the_same_marks() {
    let cyan = Color::Cmyk([255, 0, 0, 0]).to_triplet();
    let objects = [
        ([&code_39().to_bytes()[..], &cyan].concat(), "00 0091 0123 C1C2"),
        (Bsd::new(0x09, 0x00).to_bytes().to_vec(), "00 0190 0120 F4F0F0F6F3F8F1F3F3F3F9F3"),
        (Bsd::new(0x20, 0x02).to_bytes().to_vec(), "00 0090 0090 000000010000000000 414650"),
        (Bsd::new(0x1D, 0x00).to_bytes().to_vec(), "00 0090 0090 00 04 00 00 00 414650"),
    ];
    for (bsd, bsa) in &objects {
        for degrees in [0, 90, 180, 270, 33] {
            let area = Placement::new(4.003, 5.007, 3.0, 2.0)
                .with_angle(Angle::from_degrees(degrees))
                .with_color(Color::Named(6));
            let (mut afp, mut commands) =
                (modca::Writer::new(Vec::new()), ipds::Writer::new(Vec::new()));
            afp.begin_page(8.5, 11.0).and(commands.begin_page(8.5, 11.0)).unwrap();
            afp.bar_code(&area, bsd, &[&hex(bsa)])
                .and(commands.bar_code(&area, bsd, &[&hex(bsa)]))
                .unwrap();
            afp.end_page().and(commands.end_page()).unwrap();
            let (afp, commands) = (afp.finish().unwrap(), commands.finish().unwrap());
            for dpi in [None, Some(240), Some(600)] {
                let device = Device::default().with_resolution(dpi);
                assert_eq!(
                    drawing(&commands, &device),
                    drawing(&afp, &device),
                    "{bsa} at {degrees}, {dpi:?}"
                );
            }
        }
    }
}

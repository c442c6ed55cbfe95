//! The stencil's short cuts give the pels that plain painting does.

use bcoca_render::{Scene, Stencil};

use crate::support::*;

/// Has the fax crate decode the stencil's Group 4 data, and compares that with the PNG.
#[track_caller]
fn assert_same_pels(stencil: &mut Stencil, scene: &Scene<'_>, dpi: u16) {
    let expected = Picture::via_png(scene, dpi);
    let (g4, width) = (stencil.to_g4(scene, dpi).unwrap(), expected.width as u32);
    let mut pels = Vec::new();
    let _ = fax::decoder::decode_g4(g4.into_iter(), width, None, |row| {
        let color = |pel| if pel == fax::Color::Black { BLACK } else { WHITE };
        pels.extend(fax::decoder::pels(row, width).map(color));
    });
    assert!(pels.contains(&BLACK) && pels == expected.pels);
}

#[test]
fn each_kind_of_symbol_upright_and_turned_and_whole_and_cut_by_the_page() {
    let (mut stencil, mut random) = (Stencil::default(), fastrand::Rng::with_seed(1));
    // Its 64 columns fill a word.
    let square_64 = Sample(0x1C, 0x00, b"\0\0\x40\0\x40\0\0\0\0\0A");
    for sample in [CODE_39, EAN_13, DATA_MATRIX, square_64, MAXICODE, PDF417, QR] {
        for (degrees, margin) in [(0, 0.2), (90, 1.6), (33, 1.0)] {
            let dpi = [100, 150, 240][random.usize(..3)];
            let origin = (margin + random.f64() / 100.0, margin + random.f64() / 100.0);
            let object = sample.object(Setting { dpi, origin, degrees, ..UPRIGHT });
            for side in [0.2, 1.6] {
                assert_same_pels(
                    &mut stencil,
                    &scene(side + margin, side + margin, [&object]),
                    dpi,
                );
            }
        }
    }
}

/// A TIFF page takes none of the short cuts, and ends with its data, filled to an even length.
#[test]
fn a_small_grid_has_the_very_code_that_a_tiff_page_has() {
    let (mut stencil, mut random) = (Stencil::default(), fastrand::Rng::with_seed(2));
    for length in (1..300).step_by(3) {
        let data: Vec<_> =
            [0; 10].into_iter().chain((0..length).map(|_| random.u8(b'a'..=b'z'))).collect();
        let margin = [0.0, 0.003, 0.4][random.usize(..3)];
        let setting = Setting { origin: (margin, margin), mils: random.u8(4..30), ..UPRIGHT };
        let object = Sample(0x1C, 0x00, &data).object(setting);
        let side = margin + object.symbols()[0].bounds().width / 1440.0 + [0.0, 0.1][length % 2];
        let scene = scene(side, side, [&object]);
        let mut tiff = bcoca_render::TiffWriter::new(Vec::new());
        tiff.add_page(bcoca_render::TiffPage::new(&scene, 600).unwrap()).unwrap();
        let (tiff, g4) = (tiff.finish().unwrap(), stencil.to_g4(&scene, 600).unwrap());
        assert!(tiff[..tiff.len() - g4.len() % 2].ends_with(&g4), "{length}");
    }
}

#[test]
fn a_picture_of_several_strips_and_very_many_blocks() {
    let version_40 = Sample(0x20, 0x02, b"\0\0\x28\0\0\0\0\0\0A");
    // Each has about 8,000 blocks. They overlap, and lie across the end of the first strip of 2,730
    // rows.
    let at = |step| (8.0 + f64::from(step) * 0.11, 8.5 + f64::from(step) * 0.013);
    let setting = |step| Setting { dpi: 300, origin: at(step), mils: 4, ..UPRIGHT };
    let objects: Vec<_> = (0..14).map(|step| version_40.object(setting(step))).collect();
    let mut stencil = Stencil::default();
    assert_same_pels(&mut stencil, &scene(10.2, 9.3, &objects), 300);
}

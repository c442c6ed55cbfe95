//! The stencil's short cuts give the pels that plain painting does, in the code that T.6 asks for.

use bcoca_core::Point;
use bcoca_render::{Scene, Stencil};

use crate::support::*;

/// Compares the stencil's runs with the PNG's pels, and its Group 4 data with the fax crate's code
/// for those pels.
#[track_caller]
fn assert_same_pels(stencil: &mut Stencil, scene: &Scene<'_>, dpi: u16) {
    let expected = Picture::via_png(scene, dpi);
    let (width, mut pels) = (expected.width, vec![WHITE; expected.pels.len()]);
    let paint = |rows: std::ops::Range<u32>, changes: &[u32]| {
        for (row, &[left, right]) in
            rows.flat_map(|y| changes.as_chunks().0.iter().map(move |it| (y, it)))
        {
            pels[row as usize * width..][left as usize..right as usize].fill(BLACK);
        }
    };
    stencil.trace(scene, dpi, paint).unwrap();
    assert!(pels.contains(&BLACK) && pels == expected.pels, "the runs differ");

    let mut encoder = fax::encoder::Encoder::new(fax::VecWriter::new());
    for row in expected.pels.chunks(width) {
        let color = |&pel| if pel == BLACK { fax::Color::Black } else { fax::Color::White };
        encoder.encode_line(row.iter().map(color), width as u32).unwrap();
    }
    let code = encoder.finish().unwrap().finish();
    assert!(stencil.to_g4(scene, dpi).unwrap() == code, "the code differs");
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

#[test]
fn a_small_grid_with_any_module_and_any_margin() {
    let (mut stencil, mut random) = (Stencil::default(), fastrand::Rng::with_seed(2));
    for length in (1..300).step_by(5) {
        let data: Vec<_> =
            [0; 10].into_iter().chain((0..length).map(|_| random.u8(b'a'..=b'z'))).collect();
        // From none to runs that need two make-up codes.
        let [left, right] = [(); 2].map(|()| [0.0, 0.003, 0.1, 4.3][random.usize(..4)]);
        let top = [0.0, 0.003, 0.1][random.usize(..3)];
        let setting = Setting { origin: (left, top), mils: random.u8(4..14), ..UPRIGHT };
        let object = Sample(0x1C, 0x00, &data).object(setting);
        let side = object.symbols()[0].bounds().width / 1440.0;
        let scene = scene(left + side + right, top + side + [0.0, 0.1][length % 2], [&object]);
        assert_same_pels(&mut stencil, &scene, 600);
    }
}

#[test]
fn lines_of_text_that_are_apart_or_near_or_cut() {
    let (mut stencil, mut random) = (Stencil::default(), fastrand::Rng::with_seed(3));
    for _ in 0..120 {
        let mut scene = Scene::new(0.3 + random.f64() * 2.0, 0.2 + random.f64() * 0.3);
        for index in 0..random.u8(1..=2) {
            // Blanks keep the glyphs of a proportional font apart.
            let gap = ["", " "][random.usize(..2)];
            let rest = (0..random.u8(..9)).map(|_| format!("{gap}{}", random.char('!'..='~')));
            let text = format!("8{}", rest.collect::<String>());
            let (x, y) = (random.f64() * 0.03 - 0.02, 0.04 + random.f64() * 0.2);
            let origin = Point::new(x + f64::from(index) * random.f64(), y);
            scene.add_label(&text, origin, 6.0 + random.f64() * 12.0);
        }
        assert_same_pels(&mut stencil, &scene, [240, 300, 600][random.usize(..3)]);
    }
}

#[test]
fn symbols_above_and_beside_each_other() {
    let (mut stencil, mut random) = (Stencil::default(), fastrand::Rng::with_seed(4));
    for _ in 0..30 {
        let dpi = [300, 360][random.usize(..2)];
        let objects = [CODE_39, DATA_MATRIX, CODE_128, QR].map(|sample| {
            let origin = (random.f64() * 2.0, random.f64() * 3.0);
            sample.object(Setting { dpi, origin, ..UPRIGHT })
        });
        assert_same_pels(&mut stencil, &scene(3.5, 3.3, &objects), dpi);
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

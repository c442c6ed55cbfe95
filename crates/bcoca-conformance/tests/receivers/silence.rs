//! Faults that are easy to pass in silence, because the ink in the symbol's place tells little.

use bcoca_core::{Device, Object, Transform};
use bcoca_render::tiny_skia::Pixmap;
use bcoca_render::{Scene, draw_pixmap};

use crate::samples::{Sample, job};
use crate::support::{Folder, faults};

fn drawn(sample: &Sample) -> Object {
    sample.object(&Device::default(), Transform::IDENTITY)
}

fn scene<'a>(sample: &Sample, object: &'a Object) -> Scene<'a> {
    let [width, height] = sample.page_size();
    let mut scene = Scene::new(width, height);
    scene.add_object(object, |_| None);
    scene
}

/// With the flag for symbol suppression, and with the default module width.
fn suppressed(mut sample: Sample) -> Sample {
    sample.bsas[0][0] |= 0x04;
    sample.bsd[17] = 0xFF;
    sample
}

#[test]
fn a_forbidden_symbol_is_found_however_large() {
    let samples = [
        Sample::new("code128", "ABCDEFGHIJKLMNOPQRSTUVWX", 15, |it| it),
        Sample::new("code128", "AB", 55, |it| it.with_height(0.5)),
        Sample::new("qr", "large", 100, |it| it),
    ];
    let (folder, objects) = (Folder::new(), samples.each_ref().map(drawn));
    let scenes = || samples.iter().zip(&objects).map(|(sample, it)| scene(sample, it));
    folder.write_pngs(scenes(), 200);
    folder.write_pdf("pages.pdf", scenes());
    folder.write("job.afp", job(&samples.map(suppressed)));
    for pages in ["pages", "pages.pdf"] {
        let lines = folder.verify(pages);
        assert_eq!(Vec::from_iter(lines.iter().map(faults)), [["unexpected"]; 3], "{pages}");
    }
}

#[test]
fn a_forbidden_symbol_does_not_pass_for_being_too_fine_for_the_picture() {
    let (folder, sample) = (Folder::new(), Sample::new("code128", "AB12", 10, |it| it));
    folder.write_pngs([scene(&sample, &drawn(&sample))], 72);
    folder.write("job.afp", job([&suppressed(sample)]));
    assert_eq!(faults(&folder.verify("pages")[0]), ["unjudged"]);
}

/// The faults at 300 dpi, once a block of pels has this level. Its place and size are from the
/// symbol's first dark pel.
fn faults_with_block(
    sample: &Sample,
    [x, y]: [usize; 2],
    [width, height]: [usize; 2],
    level: u8,
) -> Vec<String> {
    let (folder, mut pixmap) = (Folder::new(), Pixmap::new(2250, 1080).unwrap());
    draw_pixmap(&scene(sample, &drawn(sample)), 300, &mut pixmap.as_mut()).unwrap();
    let mut levels = Vec::from_iter(pixmap.pixels().iter().map(|pel| !pel.alpha()));
    let corner = levels.iter().position(|&level| level == 0).unwrap();
    (y..y + height).for_each(|row| levels[corner + row * 2250 + x..][..width].fill(level));
    let mut png = Vec::new();
    let encoder = png::Encoder::new(&mut png, 2250, 1080);
    encoder.write_header().unwrap().write_image_data(&levels).unwrap();
    folder.write("page.png", png);
    folder.write("job.afp", job([sample]));
    faults(&folder.verify("page.png")[0])
}

#[test]
fn a_rule_through_a_postal_code_damages_it() {
    for (name, data) in [("postnet", "12345"), ("intelligent-mail", "00270123456200800001")] {
        let sample = Sample::new(name, data, 20, |it| it);
        // An inch long and 0.023 in thick, through the upper part of the tall bars.
        assert_eq!(faults_with_block(&sample, [0, 2], [300, 7], 0), ["damaged"], "{name}");
    }
}

#[test]
fn a_data_matrix_symbol_with_only_its_frame_left_is_unreadable() {
    let sample = Sample::new("data-matrix", "hello", 20, |it| it);
    assert_eq!(faults_with_block(&sample, [6, 6], [60, 60], u8::MAX), ["unreadable"]);
}

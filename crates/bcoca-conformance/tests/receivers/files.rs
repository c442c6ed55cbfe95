//! The files that `verify` reads, sound and hostile, and what it prints.

use std::io::Cursor;

use bcoca_core::{Device, Object, Transform};
use bcoca_render::tiny_skia::Pixmap;
use bcoca_render::{Scene, TiffPage, TiffWriter, draw_pixmap};
use tiff::encoder::{TiffEncoder, colortype};

use crate::samples::{Sample, job};
use crate::support::{Folder, faults};

/// A folder with a job of two pages, and their objects.
fn two_pages() -> (Folder, [Object; 2]) {
    let samples = [("code128", "AB12"), ("qr", "Page 2")]
        .map(|(name, data)| Sample::new(name, data, 20, |it| it));
    let folder = Folder::new();
    folder.write("job.afp", job(&samples));
    (folder, samples.map(|sample| sample.object(&Device::default(), Transform::IDENTITY)))
}

fn scene(object: &Object) -> Scene<'_> {
    let mut scene = Scene::new(7.5, 3.6);
    scene.add_object(object, |_| None);
    scene
}

/// The ink of each pel at 200 dpi, from 0 to 255.
fn ink(object: &Object) -> Vec<u8> {
    let mut pixmap = Pixmap::new(1500, 720).unwrap();
    draw_pixmap(&scene(object), 200, &mut pixmap.as_mut()).unwrap();
    pixmap.pixels().iter().map(|pel| pel.alpha()).collect()
}

fn assert_sound(folder: &Folder, pages: &str) {
    let lines = folder.verify(pages);
    assert!(lines.len() == 2 && lines.iter().all(|line| faults(line).is_empty()), "{lines:?}");
}

#[test]
fn pages_come_as_pdf_tiff_and_png_in_any_mixture() {
    let (folder, objects) = two_pages();
    folder.write_pdf("all.pdf", objects.iter().map(scene));
    assert_sound(&folder, "all.pdf");

    let mut g4 = TiffWriter::new(Cursor::new(Vec::new()));
    objects.iter().for_each(|it| g4.add_page(TiffPage::new(&scene(it), 240).unwrap()).unwrap());
    folder.write("g4.tif", g4.finish().unwrap().into_inner());
    assert_sound(&folder, "g4.tif");

    // Gray ink on gray paper, as from a scanner, and black on a transparent page.
    let (mut gray, mut transparent) = (Cursor::new(Vec::new()), Vec::new());
    let levels: Vec<_> =
        ink(&objects[0]).iter().map(|&ink| 52_000 - 120 * u16::from(ink)).collect();
    TiffEncoder::new(&mut gray)
        .unwrap()
        .write_image::<colortype::Gray16>(1500, 720, &levels)
        .unwrap();
    let mut encoder = png::Encoder::new(&mut transparent, 1500, 720);
    encoder.set_color(png::ColorType::GrayscaleAlpha);
    let samples: Vec<_> = ink(&objects[1]).iter().flat_map(|&ink| [0, ink]).collect();
    encoder.write_header().unwrap().write_image_data(&samples).unwrap();
    folder.write("mixed/page-9.tif", gray.into_inner());
    folder.write("mixed/page-10.png", transparent);
    assert_sound(&folder, "mixed/page-9.tif mixed/page-10.png");
    assert_sound(&folder, "mixed");
}

/// An uncompressed, big-endian TIFF of one bit for each pel, with more fields of type SHORT.
fn bilevel_tiff(
    size: [usize; 2],
    fields: &[(u16, &[u16])],
    is_set: impl Fn(usize, usize) -> bool,
) -> Vec<u8> {
    let is_low_first = fields.contains(&(266, &[2]));
    let mut data = vec![0_u8; size[0].div_ceil(8) * size[1]];
    for (x, y) in (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| (x, y))) {
        let bit = if is_low_first { x % 8 } else { 7 - x % 8 };
        data[y * size[0].div_ceil(8) + x / 8] |= u8::from(is_set(x, y)) << bit;
    }
    let longs = [(256, size[0]), (257, size[1]), (273, 8), (278, size[1]), (279, data.len())];
    let mut entries = Vec::from_iter(longs.map(|(tag, value)| [tag << 16 | 4, 1, value as u32]));
    for &(tag, values) in fields {
        let value =
            if let [value] = *values { u32::from(value) << 16 } else { 8 + data.len() as u32 };
        entries.push([u32::from(tag) << 16 | 3, values.len() as u32, value]);
        data.extend(values.iter().flat_map(|value| value.to_be_bytes()));
    }
    entries.sort_unstable();
    let mut file = [&b"MM\0*"[..], &(8 + data.len() as u32).to_be_bytes(), &data].concat();
    file.extend((entries.len() as u16).to_be_bytes());
    file.extend(entries.iter().flatten().chain(&[0]).flat_map(|word| word.to_be_bytes()));
    file
}

/// The fields and their values are those of TIFF 6.0 and of the PNG specification.
#[test]
fn palettes_fill_order_orientation_and_transparent_gray_are_heeded() {
    let (folder, objects) = two_pages();
    let [one, two] = objects.each_ref().map(ink);
    let is_inked = |x: usize, y: usize| one[y * 1500 + x] > 127;
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, 1500, 720);
    encoder.set_trns(&[0, 0][..]);
    let levels: Vec<_> = two.iter().map(|&ink| if ink > 127 { 20 } else { 0 }).collect();
    encoder.write_header().unwrap().write_image_data(&levels).unwrap();
    folder.write("clear-black.png", png);
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, 1500, 720);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(&[0; 6][..]);
    encoder.set_trns(&[0][..]);
    let indices: Vec<_> = two.iter().map(|&ink| ink >> 7).collect();
    encoder.write_header().unwrap().write_image_data(&indices).unwrap();
    folder.write("palette.png", png);

    let white_then_blue = [0xFFFF, 0, 0xFFFF, 0, 0xFFFF, 0x8000];
    let palette = [(262, &[3][..]), (320, &white_then_blue)];
    folder.write("palette.tif", bilevel_tiff([1500, 720], &palette, is_inked));
    assert_sound(&folder, "palette.tif palette.png");
    folder.write("fax.tif", bilevel_tiff([1500, 720], &[(262, &[0]), (266, &[2])], is_inked));
    assert_sound(&folder, "fax.tif clear-black.png");
    // With 6, the first row is the right side of the page and the first column its top.
    let turned =
        bilevel_tiff([720, 1500], &[(262, &[0]), (274, &[6])], |x, y| is_inked(1499 - y, x));
    folder.write("turned.tif", turned);
    assert_sound(&folder, "turned.tif palette.png");
    folder.write("inverted.tif", bilevel_tiff([1500, 720], &[(262, &[0]), (274, &[3])], is_inked));
    assert_eq!(faults(&folder.verify("inverted.tif palette.png")[0]), ["missing"]);
    folder.write("g3.tif", bilevel_tiff([8, 8], &[(259, &[3]), (262, &[0])], is_inked));
    folder.run("verify job.afp g3.tif").assert(2, "save it in Group 4");
}

#[test]
fn a_page_too_few_too_many_or_out_of_order_is_found() {
    let (folder, objects) = two_pages();
    folder.write_pngs(objects.iter().map(scene), 300);
    let run = folder.run("verify --json job.afp pages");
    let first = r#"{"page":1,"offset":76,"index":0,"symbology":"code128","faults":[]}"#;
    assert_eq!((run.status, run.stdout.lines().next()), (0, Some(first)));
    folder
        .run("verify job.afp pages")
        .assert(0, "2 symbols on 2 pages: 2 sound, 0 faulty, 0 unjudged\n");

    let short = folder.run("verify job.afp pages/1.png");
    short.assert(1, "symbol 0 (qr): missing: the pictures end before this page\n");
    short.assert(1, "the job has 2 pages, but the receiver made 1 page");
    folder.run("verify job.afp pages pages/1.png").assert(1, "the receiver made 3 pages");
    folder.run("verify job.afp pages/2.png pages/1.png").assert(1, "0 sound, 2 faulty");
}

#[test]
fn a_file_that_is_too_large_or_not_a_picture_is_refused_by_name() {
    let (folder, objects) = two_pages();
    let mut png = Vec::new();
    drop(png::Encoder::new(&mut png, 60_000, 60_000).write_header());
    // One directory with a width, a height and a strip, which names `next` as the one after it.
    let tiff = |side: u32, next: u32| {
        let entries = [(256, side), (257, side), (262, 1), (273, 8), (278, side), (279, 1)];
        let entries =
            entries.map(|(tag, value): (u32, u32)| [tag | 4 << 16, 1, value].map(u32::to_le_bytes));
        [b"II*\0\x08\0\0\0\x06\0", entries.as_flattened().as_flattened(), &next.to_le_bytes()]
            .concat()
    };
    let pdf = "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n\
        2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n\
        3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]>>endobj\n\
        4 0 obj<</Subtype/Image/Width 90000/Height 90000/Length 1>>stream\nx\nendstream endobj\n\
        trailer<</Root 1 0 R>>";
    folder.write_pngs(objects.iter().map(scene), 300);
    let whole = std::fs::read(folder.path("pages/1.png")).unwrap();
    let files = [
        (
            "huge.png",
            png,
            "cannot read huge.png: a picture of 60000 by 60000 pels is over the limit",
        ),
        ("huge.tif", tiff(70_000, 0), "cannot read huge.tif: a picture of 70000 by 70000 pels"),
        ("endless.tif", tiff(1, 8), "cannot read endless.tif"),
        ("huge.pdf", pdf.into(), "cannot read huge.pdf: a picture of 90000 by 90000 pels"),
        ("broken.pdf", "%PDF-1.7\nnothing".into(), "cannot read broken.pdf: it is not a sound PDF"),
        ("cut.png", whole[..whole.len() / 2].into(), "cannot read page 1 of cut.png"),
        ("page.jpg", b"\xFF\xD8\xFF\xE0".into(), "page.jpg: it is not a PDF, TIFF or PNG file"),
    ];
    for (name, bytes, message) in files {
        folder.write(name, bytes);
        folder.run(&format!("verify job.afp {name}")).assert(2, message);
    }
    folder.run("verify pages/1.png job.afp").assert(2, "cannot read job.afp");
}

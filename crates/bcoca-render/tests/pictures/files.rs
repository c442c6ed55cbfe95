//! What the formats record besides the marks, and what they refuse.

use std::io::{self, Cursor};

use crate::support::vector::{pdf, pdf_objects, svg};
use crate::support::*;
use bcoca_core::{Color, Point, Transform};
use bcoca_render::{Bitmap, Error, PdfPage, PdfWriter, Scene, TiffPage, TiffWriter};
use bcoca_render::{draw_bitmap, write_png, write_svg};
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

#[test]
fn png_is_one_bit_unless_there_is_color_and_records_its_resolution() {
    let colors = [(Color::Default, 1), (Color::Cmyk([0, 0, 0, 255]), 1), (Color::Named(1), 8)];
    for (color, bits) in colors {
        let object = CODE_39.object(Setting { color, ..UPRIGHT });
        let file = png(&scene(8.5, 11.0, [&object]), 600);
        let reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
        let (info, density) = (reader.info(), reader.info().pixel_dims.unwrap());
        assert_eq!((info.size(), info.bit_depth as u8), ((5100, 6600), bits));
        assert_eq!((density.xppu, density.yppu, density.unit), (23622, 23622, png::Unit::Meter));
    }
}

#[test]
fn tiff_holds_its_pages_in_order_with_their_resolutions() {
    let object = QR.object(UPRIGHT);
    let pages = [
        (scene(1.0, 2.0, [&object]), 600),
        (Scene::new(8.5, 11.0), 240),
        (scene(3.0, 1.0, [&object]), 300),
    ];
    let mut writer = TiffWriter::new(Vec::new());
    for (scene, dpi) in &pages {
        writer.add_page(TiffPage::new(scene, *dpi).unwrap()).unwrap();
    }
    let mut decoder = tiff::decoder::Decoder::new(Cursor::new(writer.finish().unwrap())).unwrap();
    for (index, (scene, dpi)) in pages.iter().enumerate() {
        decoder.seek_to_image(index).unwrap();
        assert_eq!(decoder.get_tag_u32(Tag::Compression).unwrap(), 4);
        for tag in [Tag::XResolution, Tag::YResolution] {
            assert_eq!(decoder.get_tag(tag).unwrap(), Value::Rational((*dpi).into(), 1));
        }
        assert!(Picture::from_tiff(&mut decoder) == Picture::via_png(scene, *dpi));
    }
    assert!(!decoder.more_images());
}

#[test]
fn pdf_holds_its_pages_in_order() {
    let scenes: Vec<_> =
        (1..=1024).map(|points| Scene::new(f64::from(points) / 72.0, 1.0)).collect();
    for count in [1, 513, 1024] {
        let objects = pdf_objects(&pdf(&scenes[..count].iter().collect::<Vec<_>>()));
        let kids = |number: usize| -> Vec<usize> {
            let list = objects[number].head.split(['[', ']']).nth(1).unwrap();
            list.split(' ').step_by(3).map(|kid| kid.parse().unwrap()).collect()
        };
        let root = objects[1].reference("/Pages");
        let pages: Vec<_> = kids(root).into_iter().flat_map(kids).collect();
        assert_eq!([pages.len(), objects[root].reference("/Count")], [count; 2]);
        for (points, page) in (1..).zip(pages) {
            assert!(objects[page].head.contains(&format!("[0 0 {points} 72]")));
        }
    }
}

#[test]
fn a_pdf_page_is_about_as_small_as_a_general_compressor_makes_it() {
    let data = [&[0, 0, 0, 1, 0, 0, 0, 0, 0][..], &b"A larger QR Code. ".repeat(5)].concat();
    let large_qr = Sample(0x20, 0x02, &data);
    for sample in [CODE_39, CODE_128, EAN_13, MAXICODE, large_qr] {
        for copies in [1, 12] {
            let at = |row| Setting { origin: (0.5, 0.5 + f64::from(row)), ..UPRIGHT };
            let objects: Vec<_> = (0..copies).map(|row| sample.object(at(row))).collect();
            let content = &pdf_objects(&pdf(&[&scene(8.5, 14.0, &objects)]))[4];
            let general = miniz_oxide::deflate::compress_to_vec_zlib(&content.stream, 1).len();
            let ours = content.reference("/Length");
            assert!(ours <= general + general / 20, "{sample:?} {copies}: {ours} over {general}");
        }
    }
}

#[test]
fn pdf_keeps_cmyk_and_makes_black_pure_k() {
    let tint = Color::Highlight { number: 1, coverage: 60, shading: 0 };
    for (color, operator) in [
        (Color::Default, "0 0 0 1 k"),
        (Color::Named(8), "0 0 0 1 k"),
        (Color::Rgb([0; 3]), "0 0 0 1 k"),
        (Color::Medium, "0 0 0 0 k"),
        (tint, "0 0 0 0.6 k"),
        (Color::Cmyk([255, 51, 0, 255]), "1 0.2 0 1 k"),
        (Color::Named(2), "1 0 0 rg"),
    ] {
        let object = QR.object(Setting { color, ..UPRIGHT });
        let objects = pdf_objects(&pdf(&[&scene(1.0, 1.0, [&object])]));
        assert!(
            objects.iter().any(|it| it.text().contains(&format!("cm {operator}"))),
            "{color:?}"
        );
    }
}

#[test]
fn pdf_text_is_escaped_and_maps_to_unicode() {
    let mut scene = Scene::new(3.0, 1.0);
    scene.add_label(r") Tj \ (Ω", Point::new(0.1, 0.5), 12.0);
    let streams: String = pdf_objects(&pdf(&[&scene])).iter().map(|it| it.text()).collect();
    // ISO 32000-1, 7.3.4.2 and 9.10.3.
    for expected in [r"(\) Tj \\ \()", "<29> <0029>", "<5C> <005C>", "<A9> <03A9>"] {
        assert!(streams.contains(expected), "{expected} in {streams}");
    }
}

#[test]
fn svg_holds_any_data_as_text() {
    let texts = |sample: Sample<'_>| -> Vec<String> {
        let object = sample.object(UPRIGHT);
        let file = svg(&scene(8.5, 11.0, [&object]));
        let document = roxmltree::Document::parse(&file).unwrap();
        let root = document.root_element();
        assert_eq!(["width", "height"].map(|it| root.attribute(it)), [Some("8.5in"), Some("11in")]);
        let named =
            root.descendants().filter(|it| matches!(it.tag_name().name(), "title" | "desc"));
        named.map(|element| element.text().unwrap().to_owned()).collect()
    };
    let qr = |data: &[u8]| texts(Sample(QR.0, QR.1, &[&QR.2[..9], data].concat()));
    assert_eq!(qr("</title><script>&amp;]]>é".as_bytes()), ["</title><script>&amp;]]>é"]);
    assert_eq!(qr(b"\0\x1D\xFF\xC2\x85\xEF\xBF\xBE"), [r"\x00\x1D\xFF\xC2\x85\xEF\xBF\xBE"]);
    assert_eq!(qr(&Vec::from_iter((0..=255).filter(|&byte| byte != b'\\'))).len(), 1);
    // "<&>" in code page 1303.
    assert_eq!(texts(Sample(CODE_128.0, CODE_128.1, b"\x4C\x50\x6E")), ["<&>"; 2]);
}

/// The outcomes of PNG, TIFF, SVG and PDF.
fn outcomes(scene: &Scene<'_>, dpi: u16) -> [Result<(), Error>; 4] {
    let (png, tiff) = (write_png(scene, dpi, io::sink()), TiffPage::new(scene, dpi).map(drop));
    [png, tiff, write_svg(scene, io::sink()), PdfPage::new(scene).map(drop)]
}

#[test]
fn absurd_sizes_are_errors() {
    for side in [0.0, -1.0, 1000.1, 1e300, f64::INFINITY, f64::NAN] {
        for outcome in
            [Scene::new(side, 1.0), Scene::new(1.0, side)].iter().flat_map(|it| outcomes(it, 1))
        {
            assert!(matches!(outcome, Err(Error::PageSize { .. })), "{side}");
        }
    }
    for length in [-1e12, 1e300, f64::INFINITY, f64::NAN] {
        let mut scenes = [(); 4].map(|()| Scene::new(1.0, 1.0));
        scenes[0].add_area(Transform::IDENTITY, length, 1.0, Color::Default);
        scenes[1].add_area(Transform::translation(0.0, length), 1.0, 1.0, Color::Default);
        scenes[2].add_area(Transform::scaling(length), 1.0, 1.0, Color::Default);
        scenes[3].add_label("x", Point::default(), length);
        scenes[3].crop();
        for outcome in scenes.iter().flat_map(|it| outcomes(it, 600)) {
            assert!(matches!(outcome, Err(Error::Geometry)), "{length}");
        }
    }
}

#[test]
fn vast_marks_on_a_small_page_are_drawn() {
    let mut scene = Scene::new(1.0, 1.0);
    for points in [1e-9, 1e3, 1e6, 1e9] {
        scene.add_label("O@", Point::new(-points / 200.0, points / 200.0), points);
    }
    scene.add_area(Transform::translation(-1e8, -1e8), 2e8, 2e8, Color::Default);
    assert!(outcomes(&scene, 600).iter().all(Result::is_ok));
    assert_eq!(Picture::via_png(&scene, 100).pels, [BLACK; 100 * 100]);
}

#[test]
fn raster_limits_spare_the_vector_formats() {
    use Error::{NeedsColor, PagePels, Resolution};
    let of_size = |width, height, dpi| outcomes(&Scene::new(width, height), dpi);
    assert!(matches!(of_size(1.0, 1.0, 0), [Err(Resolution), Err(Resolution), Ok(()), Ok(())]));
    assert!(of_size(256.0, 16.0, 1024).iter().all(Result::is_ok));
    for over in
        [of_size(256.001, 1.0, 1024), of_size(256.0, 16.001, 1024), of_size(1e3, 1e3, 65535)]
    {
        assert!(matches!(over, [Err(PagePels { .. }), Err(PagePels { .. }), Ok(()), Ok(())]));
    }
    let object = TILES.object(UPRIGHT);
    let tiles = scene(1.0, 1.0, [&object]);
    assert!(matches!(outcomes(&tiles, 600), [Ok(()), Err(NeedsColor), Ok(()), Ok(())]));
    let drawn = draw_bitmap(&tiles, 600, &mut Bitmap::new(&mut [0], 8, 1, 1).unwrap());
    assert!(matches!(drawn, Err(NeedsColor)));
}

#[test]
fn a_bitmap_must_hold_its_rows() {
    for (width, height, stride) in [(17, 1, 2), (8, 5, 1), (8, 2, usize::MAX)] {
        assert!(matches!(Bitmap::new(&mut [0; 4], width, height, stride), Err(Error::BitmapSize)));
    }
}

#[test]
fn a_file_needs_a_page_and_room() {
    assert!(matches!(PdfWriter::new(io::sink()).finish(), Err(Error::NoPages)));
    assert!(matches!(TiffWriter::new(io::sink()).finish(), Err(Error::NoPages)));

    let (scene, room) = (Scene::new(1.0, 1.0), || Cursor::new([0; 50]));
    let (mut pdf, mut tiff) = (PdfWriter::new(room()), TiffWriter::new(room()));
    let pdf = pdf.add_page(PdfPage::new(&scene).unwrap()).and_then(|()| pdf.finish());
    let tiff = tiff.add_page(TiffPage::new(&scene, 1).unwrap()).and_then(|()| tiff.finish());
    for outcome in
        [pdf.map(drop), tiff.map(drop), write_png(&scene, 1, room()), write_svg(&scene, room())]
    {
        assert!(matches!(outcome, Err(Error::Io(_))));
    }
}

#[test]
fn scenes_and_pages_pass_between_threads() {
    let object = EAN_13.object(UPRIGHT);
    let scene = scene(3.0, 2.0, [&object]);
    let page = std::thread::scope(|scope| scope.spawn(|| PdfPage::new(&scene)).join()).unwrap();
    let mut writer = PdfWriter::new(Vec::new());
    writer.add_page(page.unwrap()).unwrap();
    assert_eq!(writer.finish().unwrap(), pdf(&[&scene]));
}

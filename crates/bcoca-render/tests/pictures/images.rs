//! QR Code with Image. The files come from outside encoders, and the segments from the IOCA Reference.

use std::io::Cursor;

use crate::support::vector::{pdf, pdf_objects, svg};
use crate::support::*;
use base64::prelude::*;
use bcoca_core::{Angle, ImageMapping, Object};
use bcoca_render::{ImageError, Scene};
use tiff::encoder::{Rational, TiffEncoder, colortype};
use tiff::tags::{ResolutionUnit, Tag};

const RED: Rgb = [255, 0, 0];
const GREEN: Rgb = [0, 255, 0];
const BLUE: Rgb = [0, 0, 255];

/// The test image: 32 by 16 pixels at 100 dpi, in quarters of these colors.
const QUARTERS: [Rgb; 4] = [RED, GREEN, BLUE, BLACK];
const SIZE: (u32, u32) = (32, 16);

/// Image flags (Table 33).
const IMAGE_FIRST: u8 = 0x80;
const IMAGE_ONLY: u8 = 0x40;

/// The samples of the test image, from those of each quarter.
fn quarters<T: Copy, const N: usize>(samples: [[T; N]; 4]) -> Vec<T> {
    (0..32 * 16).flat_map(|index| samples[index / 256 * 2 + index % 32 / 16]).collect()
}

/// A symbol at (0.5, 0.5) inch, with a square area at its corner for the image with local ID 7.
fn object(flags: u8, mapping: ImageMapping, hundredths: u8, degrees: u16) -> Object {
    let [high, low] = Angle::from_degrees(degrees).code().to_be_bytes();
    let place = [22, 0, 0, 0, 7, 0x00, 0x03, 0xE8, 0, 0, 0, 0, high, low, 0xF0];
    let extent = [0x00, 0x03, 0xE8, 0, hundredths, 0, hundredths, mapping as u8];
    let data = [&QR.2[..9], &[flags, 0, 23], &place, &extent, &QR.2[9..]].concat();
    Sample(0x20, 0x12, &data).object(Setting { mils: 20, ..UPRIGHT })
}

fn with_image<'a>(object: &'a Object, image: &'a [u8]) -> Result<Scene<'a>, ImageError> {
    let mut scene = Scene::new(1.2, 1.2);
    let mut warnings = scene.add_object(object, |id| (id == 7).then_some(image));
    warnings.pop().map_or(Ok(scene), |warning| Err(warning.error))
}

/// The image alone, at its own size from (50, 50), in a picture of 100 dpi.
fn shown(image: &[u8]) -> Result<Picture, ImageError> {
    let object = object(IMAGE_ONLY, ImageMapping::PositionAndTrim, 50, 0);
    with_image(&object, image).map(|scene| Picture::via_png(&scene, 100))
}

fn png_file(size: (u32, u32), color: png::ColorType, data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size.0, size.1);
    encoder.set_color(color);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: 3937,
        yppu: 3937,
        unit: png::Unit::Meter,
    }));
    if color == png::ColorType::Indexed {
        encoder.set_palette(QUARTERS.as_flattened());
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    file
}

fn plain_png() -> Vec<u8> {
    png_file(SIZE, png::ColorType::Rgb, &quarters(QUARTERS))
}

fn jpeg_file(color: jpeg_encoder::ColorType, data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, 100);
    encoder.set_density(jpeg_encoder::PixelDensity::dpi(100));
    encoder.encode(data, 32, 16, color).unwrap();
    file
}

fn tiff_file<C: colortype::ColorType>(data: &[C::Inner], palette: Option<&[u16]>) -> Vec<u8>
where
    [C::Inner]: tiff::encoder::TiffValue,
{
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    let mut image = encoder.new_image::<C>(SIZE.0, SIZE.1).unwrap();
    image.resolution(ResolutionUnit::Inch, Rational { n: 100, d: 1 });
    if let Some(palette) = palette {
        image.encoder().write_tag(Tag::PhotometricInterpretation, 3_u16).unwrap();
        image.encoder().write_tag(Tag::ColorMap, palette).unwrap();
    }
    image.write_data(data).unwrap();
    file.into_inner()
}

const IOCA_SIZE: &[u8] = b"\x94\x09\x00\x03\xE8\x03\xE8\x00\x20\x00\x10";
const IOCA_RGB: &[u8] = b"\x96\x01\x18\x9B\x08\x00\x01\0\0\0\x08\x08\x08";

/// An image segment with these fields after its size.
fn ioca(fields: &[&[u8]]) -> Vec<u8> {
    [b"\x70\x00\x91\x01\xFF", IOCA_SIZE, &fields.concat(), b"\x93\x00\x71\x00"].concat()
}

/// Image Data fields of 50 bytes.
fn image_data(data: &[u8]) -> Vec<u8> {
    data.chunks(50).flat_map(|it| [&[0xFE, 0x92, 0, it.len() as u8], it].concat()).collect()
}

/// Toned in the first and last quarters.
fn checker() -> Vec<u8> {
    [[0xFF, 0xFF, 0, 0].repeat(8), [0, 0, 0xFF, 0xFF].repeat(8)].concat()
}

fn g4_checker() -> Vec<u8> {
    let mut encoder = fax::encoder::Encoder::new(fax::VecWriter::new());
    for row in checker().chunks(4) {
        let pels =
            fax::slice_bits(row).map(|it| if it { fax::Color::Black } else { fax::Color::White });
        encoder.encode_line(pels, 32).unwrap();
    }
    encoder.finish().unwrap().finish()
}

/// Each kind of image, and the colors of its quarters.
fn every_kind() -> Vec<(Vec<u8>, [Rgb; 4])> {
    use jpeg_encoder::ColorType as Jpeg;
    let (rgb, indices) = (quarters(QUARTERS), quarters([[0], [1], [2], [3]]));
    let cmyk = quarters([[0, 255, 255, 0], [255, 0, 255, 0], [255, 255, 0, 0], [0, 0, 0, 255]]);
    let (gray, checked) = (quarters([[0], [255], [255], [0]]), [BLACK, WHITE, WHITE, BLACK]);
    let deep = quarters(QUARTERS.map(|color| color.map(|it| u16::from(it) << 8)));
    let palette: Vec<_> = (0..768).map(|i| u16::from(QUARTERS[i % 4][i / 256]) * 257).collect();
    let bands = (0..3).flat_map(|band| {
        let samples = rgb.iter().skip(band.into()).step_by(3).copied();
        [0xFE, 0x9C, 2, 3, band + 1, 0, 0].into_iter().chain(samples)
    });
    let mask = [b"\x8E\x00", IOCA_SIZE, &image_data(&checker()), b"\x8F\x00"].concat();
    let reversed: Vec<_> = g4_checker().into_iter().map(u8::reverse_bits).collect();
    vec![
        (plain_png(), QUARTERS),
        (png_file(SIZE, png::ColorType::Indexed, &indices), QUARTERS),
        (
            png_file(
                SIZE,
                png::ColorType::GrayscaleAlpha,
                &quarters([[0, 255], [0, 0], [255, 9], [0, 255]]),
            ),
            checked,
        ),
        (jpeg_file(Jpeg::Rgb, &rgb), QUARTERS),
        (jpeg_file(Jpeg::Cmyk, &cmyk), QUARTERS),
        (jpeg_file(Jpeg::Luma, &gray), checked),
        (tiff_file::<colortype::RGB8>(&rgb, None), QUARTERS),
        (tiff_file::<colortype::RGB16>(&deep, None), QUARTERS),
        (tiff_file::<colortype::CMYK8>(&cmyk, None), QUARTERS),
        (tiff_file::<colortype::Gray8>(&indices, Some(&palette)), QUARTERS),
        (ioca(&[&image_data(&checker())]), checked),
        (ioca(&[b"\x95\x02\x82\x01", &image_data(&g4_checker())]), checked),
        (ioca(&[b"\x95\x03\x82\x01\x01", &image_data(&reversed)]), checked),
        (ioca(&[b"\x96\x01\x08", &image_data(&gray)]), checked),
        (ioca(&[IOCA_RGB, &image_data(&rgb)]), QUARTERS),
        (ioca(&[IOCA_RGB, &bands.collect::<Vec<_>>()]), QUARTERS),
        (ioca(&[IOCA_RGB, &mask, &image_data(&rgb)]), [RED, WHITE, WHITE, BLACK]),
        (
            ioca(&[b"\x95\x02\x83\x01", IOCA_RGB, &image_data(&jpeg_file(Jpeg::Rgb, &rgb))]),
            QUARTERS,
        ),
    ]
}

/// The colors near the corners of a rectangle, in reading order.
fn corners(picture: &Picture) -> [Rgb; 4] {
    let [left, top, right, bottom] = picture.ink();
    [(left, top), (right - 1, top), (left, bottom - 1), (right - 1, bottom - 1)]
        .map(|(x, y)| picture.at(x, y))
}

#[test]
fn every_kind_of_image_is_drawn_at_its_own_size() {
    for (index, (image, colors)) in every_kind().iter().enumerate() {
        let picture =
            shown(image).unwrap_or_else(|error| panic!("image {index}: {error}")).saturated();
        assert_eq!(
            (picture.ink(), corners(&picture)),
            ([50, 50, 82, 66], *colors),
            "image {index}"
        );
    }
}

#[test]
fn the_mappings_fit_the_image_to_its_area() {
    use ImageMapping::*;
    for (mapping, side, degrees, ink, colors) in [
        (ScaleToFit, 64, 0, [50, 66, 114, 98], QUARTERS),
        (ScaleToFill, 64, 0, [50, 50, 114, 114], QUARTERS),
        (ScaleToFill, 4, 0, [50, 50, 54, 54], QUARTERS),
        (CenterAndTrim, 64, 0, [66, 74, 98, 90], QUARTERS),
        (CenterAndTrim, 10, 0, [50, 50, 60, 60], QUARTERS),
        (PositionAndTrim, 10, 0, [50, 50, 60, 60], [RED, RED, BLUE, BLUE]),
        (PositionAndTrim, 40, 90, [34, 50, 50, 82], [BLUE, RED, BLACK, GREEN]),
        (ScaleToFit, 32, 180, [18, 26, 50, 42], [BLACK, BLUE, GREEN, RED]),
    ] {
        let (object, image) = (object(IMAGE_ONLY, mapping, side, degrees), plain_png());
        let picture = Picture::via_png(&with_image(&object, &image).unwrap(), 100);
        assert_eq!((picture.ink(), corners(&picture)), (ink, colors), "{mapping:?} in {side}");
    }
}

#[test]
fn an_image_turns_by_any_angle() {
    let (object, image) = (object(IMAGE_ONLY, ImageMapping::ScaleToFill, 40, 45), plain_png());
    let picture = Picture::via_png(&with_image(&object, &image).unwrap(), 100);
    // The square stands on a corner, and the centres of its quarters are 14 pels from its own.
    let colors = [(50, 64), (64, 78), (36, 78), (50, 92), (30, 55)].map(|(x, y)| picture.at(x, y));
    assert_eq!(colors, [RED, GREEN, BLUE, BLACK, WHITE]);
}

#[test]
fn the_flags_say_whether_the_image_or_the_symbol_is_on_top() {
    let white = png_file((1, 1), png::ColorType::Grayscale, &[255]);
    for (flags, corner) in [(0, WHITE), (IMAGE_FIRST, BLACK)] {
        let object = object(flags, ImageMapping::ScaleToFill, 10, 0);
        let scene = with_image(&object, &white).unwrap();
        assert_eq!(
            [Picture::via_png, Picture::via_tiff].map(|via| via(&scene, 100).at(50, 50)),
            [corner; 2]
        );
    }
}

#[test]
fn the_vector_formats_embed_an_image_once() {
    let (object, image) = (object(0, ImageMapping::ScaleToFit, 10, 0), plain_png());
    let mut scene = with_image(&object, &image).unwrap();
    scene.add_object(&object, |_| Some(&image));

    let svg = svg(&scene);
    let files: Vec<_> =
        svg.split("base64,").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    let embedded = Picture::from_png(&BASE64_STANDARD.decode(files[0]).unwrap());
    assert_eq!((files.len(), embedded.pels.as_flattened()), (1, &quarters(QUARTERS)[..]));

    let objects = pdf_objects(&pdf(&[&scene, &scene]));
    let images = objects.iter().filter(|object| object.head.contains("/Image"));
    assert_eq!(images.map(|image| &image.stream).collect::<Vec<_>>(), [&quarters(QUARTERS)]);
}

#[test]
fn a_missing_image_leaves_its_symbol() {
    let object = object(0, ImageMapping::ScaleToFit, 10, 0);
    let mut scene = Scene::new(1.2, 1.2);
    let warnings: Vec<_> =
        scene.add_object(&object, |_| None).iter().map(|it| it.to_string()).collect();
    assert_eq!(warnings, ["the image with local ID X'0007' is not drawn: no image has that ID"]);
    assert_eq!(
        Picture::via_png(&scene, 300).scan(rxing::BarcodeFormat::QR_CODE).unwrap(),
        "QR Code 42"
    );
}

#[test]
fn other_images_are_named_in_their_refusal() {
    let refusal = |image: &[u8]| shown(image).err().unwrap().to_string();
    assert_eq!(refusal(b"GIF89a"), "a format other than PNG, JPEG, TIFF and IOCA is not supported");
    assert_eq!(refusal(&ioca(&[b"\x8C\x00"])), "tiled IOCA is not supported");
    let jbig2 = ioca(&[b"\x95\x02\x84\x01", &image_data(&[0])]);
    assert_eq!(refusal(&jbig2), "IOCA compression X'84' is not supported");
    assert_eq!(refusal(&ioca(&[&image_data(&[0; 63])])), "it is damaged (its data ends early)");
}

#[test]
fn an_oversized_image_is_refused_by_its_header() {
    let mut png = Vec::new();
    drop(png::Encoder::new(&mut png, 8192, 4097).write_header());
    let mut jpeg = jpeg_file(jpeg_encoder::ColorType::Luma, &[0; 512]);
    let frame = jpeg.windows(2).position(|marker| marker == b"\xFF\xC0").unwrap();
    jpeg[frame + 5..][..4].copy_from_slice(b"\x10\x01\x20\x00");
    let ioca = ioca(&[b"\x94\x09\0\0\0\0\0\x20\x00\x10\x01\x95\x02\x82\x01", &image_data(&[0xFF])]);
    for image in [png, jpeg, ioca] {
        assert!(matches!(
            shown(&image),
            Err(ImageError::TooLarge { width: 8192, height: 4097, .. })
        ));
    }
}

#[test]
fn a_damaged_image_never_loses_the_page() {
    let (mut random, object) =
        (fastrand::Rng::with_seed(5), object(IMAGE_FIRST, ImageMapping::ScaleToFit, 5, 0));
    for (index, (image, _)) in every_kind().iter().enumerate() {
        assert!(shown(&image[..image.len() / 2]).is_err(), "image {index}");
        for _ in 0..40 {
            let mut damaged = image.clone();
            (0..3).for_each(|_| damaged[random.usize(..image.len())] ^= 1 << random.u8(..8));
            let mut scene = Scene::new(1.0, 1.0);
            scene.add_object(&object, |_| Some(&damaged));
            assert_eq!(Picture::via_png(&scene, 100).ink(), [50, 50, 92, 92]);
        }
    }
}

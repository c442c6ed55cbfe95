//! An image of function set 10, or in color of function set 14.
//!
//! Names in brackets are those of the IOCA Reference, AFPC-0003-09.

use bcoca_render::tiny_skia::{Pixmap, PremultipliedColorU8};
use bcoca_render::{Error, Stencil, draw_pixmap};
use byteorder::{BigEndian, ByteOrder};

use super::Reason;
use super::canvas::{Canvas, Ink, Picture};

const BEGIN_SEGMENT: [u8; 2] = [0x70, 0];
const BEGIN_IMAGE_CONTENT: [u8; 3] = [0x91, 1, 0xFF];
const IMAGE_SIZE: [u8; 2] = [0x94, 9];
/// G4 MMR, with rows from the top and from the left (RIDIC).
const IMAGE_ENCODING: [u8; 4] = [0x95, 2, 0x82, 0x01];
const IDE_SIZE: [u8; 3] = [0x96, 1, 1];
const IMAGE_DATA: [u8; 2] = [0xFE, 0x92];
const END_IMAGE_CONTENT: [u8; 2] = [0x93, 0];
const END_SEGMENT: [u8; 2] = [0x71, 0];

const UNCOMPRESSED: [u8; 4] = [0x95, 2, 0x03, 0x01];
/// The IDE Size and IDE Structure of 24-bit RGB.
const RGB: [u8; 13] = [0x96, 1, 24, 0x9B, 8, 0, 0x01, 0, 0, 0, 8, 8, 8];
const BEGIN_TRANSPARENCY_MASK: [u8; 2] = [0x8E, 0];
const END_TRANSPARENCY_MASK: [u8; 2] = [0x8F, 0];
/// About 48 MB of image data: nearly seven inches square at 600 dpi.
const MAX_COLOR_PELS: u32 = 1 << 24;

const SET_BILEVEL_IMAGE_COLOR: [u8; 4] = [0xF6, 4, 0, 0];
const SET_EXTENDED_BILEVEL_IMAGE_COLOR: u8 = 0xF4;

pub(super) fn draw(canvas: &Canvas<'_>, stencil: &mut Stencil) -> Result<Picture, Reason> {
    let g4 = stencil.to_g4(&canvas.scene()?, canvas.dpi).map_err(|error| match error {
        Error::NeedsColor => Reason::Colors,
        _ => Reason::Size,
    })?;
    let size = size(canvas);
    let data = segment(&size, &[&IMAGE_ENCODING, &IDE_SIZE], &g4);
    Ok(Picture { descriptor: [&size[..], &color(canvas.color.into())].concat(), data })
}

/// QR Code with Image. A transparency mask keeps what lies beneath the light modules.
pub(super) fn draw_in_color(canvas: &Canvas<'_>) -> Result<Picture, Reason> {
    let scene = canvas.scene()?;
    let (width, height) = (u32::from(canvas.width), u32::from(canvas.height));
    let pixmap = (width * height <= MAX_COLOR_PELS).then(|| Pixmap::new(width, height));
    let mut pixmap = pixmap.flatten().ok_or(Reason::Size)?;
    draw_pixmap(&scene, canvas.dpi, &mut pixmap.as_mut()).map_err(|_| Reason::Size)?;

    let mask_byte = |pels: &[PremultipliedColorU8]| {
        pels.iter().zip((0..8).rev()).map(|(pel, bit)| u8::from(pel.alpha() > 0) << bit).sum()
    };
    let rows = pixmap.pixels().chunks(canvas.width.into());
    let mask: Vec<u8> = rows.flat_map(|row| row.chunks(8).map(mask_byte)).collect();
    let on_white = |pel: &PremultipliedColorU8| {
        [pel.red(), pel.green(), pel.blue()].map(|part| part.saturating_add(!pel.alpha()))
    };
    let pels: Vec<u8> = pixmap.pixels().iter().flat_map(on_white).collect();

    let size = size(canvas);
    let mut mask_fields =
        [&BEGIN_TRANSPARENCY_MASK[..], &IMAGE_SIZE, &size, &UNCOMPRESSED].concat();
    push_image_data(&mask, &mut mask_fields);
    let parameters = [&UNCOMPRESSED[..], &RGB, &mask_fields, &END_TRANSPARENCY_MASK];
    Ok(Picture { data: segment(&size, &parameters, &pels), descriptor: size.to_vec() })
}

/// The unit base of ten inches, the pels in that along X and Y, the width and the height.
fn size(canvas: &Canvas<'_>) -> [u8; 9] {
    let values = [10 * canvas.dpi, 10 * canvas.dpi, canvas.width, canvas.height];
    let mut size = [0; 9];
    BigEndian::write_u16_into(&values, &mut size[1..]);
    size
}

fn segment(size: &[u8], parameters: &[&[u8]], data: &[u8]) -> Vec<u8> {
    /// Room for the other fields of a bilevel image.
    const USUAL_REST: usize = 64;
    let mut segment = Vec::with_capacity(data.len() + USUAL_REST);
    let head = [&BEGIN_SEGMENT[..], &BEGIN_IMAGE_CONTENT, &IMAGE_SIZE, size];
    head.iter().chain(parameters).for_each(|field| segment.extend_from_slice(field));
    push_image_data(data, &mut segment);
    segment.extend([END_IMAGE_CONTENT, END_SEGMENT].as_flattened());
    segment
}

fn push_image_data(data: &[u8], fields: &mut Vec<u8>) {
    for piece in data.chunks(i16::MAX as usize) {
        fields.extend([IMAGE_DATA, (piece.len() as u16).to_be_bytes()].as_flattened());
        fields.extend(piece);
    }
}

/// [Set Bilevel Image Color; Set Extended Bilevel Image Color]
fn color(ink: Ink) -> Vec<u8> {
    match ink {
        Ink::Default => Vec::new(),
        Ink::Named(value) => [&SET_BILEVEL_IMAGE_COLOR[..], &value].concat(),
        Ink::Process(it) => [&[SET_EXTENDED_BILEVEL_IMAGE_COLOR, it.len() as u8], &it[..]].concat(),
    }
}

//! An image of function set 10, or in color of function set 14.
//!
//! Names in brackets are those of the IOCA Reference, AFPC-0003-09.

use bcoca_render::tiny_skia::{Pixmap, PremultipliedColorU8};
use bcoca_render::{Error, TiffPage, TiffWriter, draw_pixmap};
use byteorder::{ByteOrder, LittleEndian};

use super::Reason;
use super::artist::{Canvas, Ink, Picture};
use crate::PlacedObject;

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

pub(super) fn draw(canvas: &Canvas<'_>) -> Result<Picture, Reason> {
    let tiff = to_tiff(canvas).map_err(|error| match error {
        Error::NeedsColor => Reason::Colors,
        _ => Reason::Size,
    })?;
    let size = size(canvas);
    let parameters = [&IMAGE_ENCODING[..], &IDE_SIZE].concat();
    let data = segment(&size, &parameters, strip(&tiff).ok_or(Reason::Size)?);
    Ok(Picture { descriptor: [size, color(canvas.color.into())].concat(), data })
}

/// QR Code with Image. A transparency mask keeps what lies beneath the light modules.
pub(super) fn draw_in_color(canvas: &Canvas<'_>, placed: &PlacedObject) -> Result<Picture, Reason> {
    let mut scene = canvas.blank_scene();
    if !scene.add_object(canvas.object, |local_id| placed.image(local_id)).is_empty() {
        return Err(Reason::Image);
    }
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
    let mask =
        [&BEGIN_TRANSPARENCY_MASK[..], &IMAGE_SIZE, &size, &UNCOMPRESSED, &image_data(&mask)]
            .concat();
    let parameters = [&UNCOMPRESSED[..], &RGB, &mask, &END_TRANSPARENCY_MASK].concat();
    Ok(Picture { data: segment(&size, &parameters, &pels), descriptor: size })
}

fn size(canvas: &Canvas<'_>) -> Vec<u8> {
    [&canvas.units()[..], &canvas.width.to_be_bytes(), &canvas.height.to_be_bytes()].concat()
}

fn segment(size: &[u8], parameters: &[u8], data: &[u8]) -> Vec<u8> {
    let head = [&BEGIN_SEGMENT[..], &BEGIN_IMAGE_CONTENT, &IMAGE_SIZE, size, parameters].concat();
    [&head[..], &image_data(data), &END_IMAGE_CONTENT, &END_SEGMENT].concat()
}

fn image_data(data: &[u8]) -> Vec<u8> {
    let mut fields = Vec::new();
    for piece in data.chunks(i16::MAX as usize) {
        fields.extend([IMAGE_DATA, (piece.len() as u16).to_be_bytes()].as_flattened());
        fields.extend(piece);
    }
    fields
}

/// [Set Bilevel Image Color; Set Extended Bilevel Image Color]
fn color(ink: Ink) -> Vec<u8> {
    match ink {
        Ink::Default => Vec::new(),
        Ink::Named(value) => [&SET_BILEVEL_IMAGE_COLOR[..], &value].concat(),
        Ink::Process(it) => [&[SET_EXTENDED_BILEVEL_IMAGE_COLOR, it.len() as u8], &it[..]].concat(),
    }
}

fn to_tiff(canvas: &Canvas<'_>) -> Result<Vec<u8>, Error> {
    let mut writer = TiffWriter::new(Vec::new());
    writer.add_page(TiffPage::new(&canvas.scene(), canvas.dpi)?)?;
    writer.finish()
}

/// The one strip of a TIFF page, which is G4 just as IOCA has it.
fn strip(tiff: &[u8]) -> Option<&[u8]> {
    const STRIP_OFFSETS: u16 = 273;
    const STRIP_BYTE_COUNTS: u16 = 279;
    let directory = LittleEndian::read_u32(tiff.get(4..8)?) as usize;
    let entries = tiff.get(directory + 2..)?.as_chunks::<12>().0;
    let value = |tag| {
        let entry = entries.iter().find(|entry| LittleEndian::read_u16(*entry) == tag)?;
        Some(LittleEndian::read_u32(&entry[8..]) as usize)
    };
    tiff.get(value(STRIP_OFFSETS)?..)?.get(..value(STRIP_BYTE_COUNTS)?)
}

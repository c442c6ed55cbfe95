//! An image of function set 10. Names in brackets are those of the IOCA Reference, AFPC-0003-09.

use bcoca_render::{Error, TiffPage, TiffWriter};
use byteorder::{ByteOrder, LittleEndian};

use super::Reason;
use super::artist::{Canvas, Ink, Picture};

const BEGIN_SEGMENT: [u8; 2] = [0x70, 0];
const BEGIN_IMAGE_CONTENT: [u8; 3] = [0x91, 1, 0xFF];
const IMAGE_SIZE: [u8; 2] = [0x94, 9];
/// G4 MMR, with rows from the top and from the left (RIDIC).
const IMAGE_ENCODING: [u8; 4] = [0x95, 2, 0x82, 0x01];
const IDE_SIZE: [u8; 3] = [0x96, 1, 1];
const IMAGE_DATA: [u8; 2] = [0xFE, 0x92];
const END_IMAGE_CONTENT: [u8; 2] = [0x93, 0];
const END_SEGMENT: [u8; 2] = [0x71, 0];

const SET_BILEVEL_IMAGE_COLOR: [u8; 4] = [0xF6, 4, 0, 0];
const SET_EXTENDED_BILEVEL_IMAGE_COLOR: u8 = 0xF4;

pub(super) fn draw(canvas: &Canvas<'_>) -> Result<Picture, Reason> {
    let tiff = to_tiff(canvas).map_err(|error| match error {
        Error::NeedsColor => Reason::Colors,
        _ => Reason::Size,
    })?;
    let size =
        [&canvas.units()[..], &canvas.width.to_be_bytes(), &canvas.height.to_be_bytes()].concat();
    let mut data =
        [&BEGIN_SEGMENT[..], &BEGIN_IMAGE_CONTENT, &IMAGE_SIZE, &size, &IMAGE_ENCODING, &IDE_SIZE]
            .concat();
    for piece in strip(&tiff).ok_or(Reason::Size)?.chunks(i16::MAX as usize) {
        data.extend([IMAGE_DATA, (piece.len() as u16).to_be_bytes()].as_flattened());
        data.extend(piece);
    }
    data.extend([END_IMAGE_CONTENT, END_SEGMENT].as_flattened());
    Ok(Picture { descriptor: [size, color(canvas.color.into())].concat(), data })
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

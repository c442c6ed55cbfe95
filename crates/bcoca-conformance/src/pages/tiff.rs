//! The pages of a TIFF file.

mod disguise;

use std::fs::File;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, bail, ensure};
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::{CompressionMethod, PhotometricInterpretation, Tag};

use self::disguise::{Disguised, Tiff};
use super::{MAX_BYTES, OverLimit, admit_bytes, admit_pages, admit_pels, excess};
use crate::picture::{Picture, Rgb, Samples};

pub(crate) struct Document {
    /// A page is found by way of all before it, so a decoder that has been that way is kept.
    idle: Option<Mutex<Vec<Tiff>>>,
}

impl Document {
    /// The document, and for each page the limit that it is over, if any.
    pub(super) fn open(path: &Path) -> Result<(Self, Vec<Option<OverLimit>>)> {
        let (_, pages) = walk(path)?;
        // Thousands of files with a page each must not all stay open.
        Ok((Self { idle: (pages.len() > 100).then(Mutex::default) }, pages))
    }

    pub(super) fn decode(&self, path: &Path, index: usize) -> Result<Picture> {
        let idle =
            || self.idle.as_ref().map(|it| it.lock().unwrap_or_else(PoisonError::into_inner));
        let spare = idle().and_then(|mut idle| idle.pop());
        let mut tiff = spare.map_or_else(|| walk(path).map(|(tiff, _)| tiff), Ok)?;
        tiff.seek_to_image(index)?;
        let picture = decode(&mut tiff, index);
        tiff.inner().reveal();
        if let Some(mut idle) = idle() {
            idle.push(tiff);
        }
        picture
    }
}

/// Checks the header of every page.
fn walk(path: &Path) -> Result<(Tiff, Vec<Option<OverLimit>>)> {
    let mut limits = Limits::default();
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) = (MAX_BYTES, MAX_BYTES);
    let mut tiff = Decoder::new(Disguised::new(File::open(path)?))?.with_limits(limits);
    let mut pages = Vec::new();
    loop {
        pages.push(excess(size(&mut tiff))?);
        if !tiff.more_images() {
            return Ok((tiff, pages));
        }
        admit_pages(pages.len() + 1)?;
        tiff.next_image()?;
    }
}

fn size(tiff: &mut Tiff) -> Result<[usize; 2]> {
    let (width, height) = tiff.dimensions()?;
    let size = admit_pels(width, height)?;
    let group_3 = [CompressionMethod::Huffman, CompressionMethod::Fax3].map(|it| it.to_u16());
    ensure!(
        tiff.find_tag_unsigned(Tag::Compression)?.is_none_or(|it| !group_3.contains(&it)),
        "TIFF in CCITT Group 3 is not supported; save it in Group 4 or LZW"
    );
    // With a palette there is at most a byte for each pel.
    if !has_palette(tiff)? {
        admit_bytes(tiff.image_buffer_layout()?.complete_len as u64)?;
    }
    Ok(size)
}

fn has_palette(tiff: &mut Tiff) -> Result<bool> {
    let interpretation = tiff.find_tag_unsigned(Tag::PhotometricInterpretation)?;
    Ok(interpretation == Some(PhotometricInterpretation::RGBPalette.to_u16()))
}

/// The ColorMap has all the reds, then the greens and then the blues, each of 16 bits.
fn palette(tiff: &mut Tiff) -> Result<Vec<Rgb>> {
    let map = tiff.get_tag_u16_vec(Tag::ColorMap)?;
    // Some old programs wrote 8 bits there.
    let shift = if map.iter().any(|&level| level > 255) { 8 } else { 0 };
    let colors = map.len() / 3;
    let color = |index| [0, 1, 2].map(|part| (map[part * colors + index] >> shift) as u8);
    Ok((0..colors.min(256)).map(color).collect())
}

fn decode(tiff: &mut Tiff, index: usize) -> Result<Picture> {
    const LOW_BIT_FIRST: u16 = 2;
    let size = size(tiff)?;
    let orientation = tiff.find_tag_unsigned(Tag::Orientation)?.unwrap_or(1);
    let palette = has_palette(tiff)?.then(|| palette(tiff)).transpose()?;
    if palette.is_some() {
        disguise::palette_as_gray(tiff, index)?;
    }
    if tiff.find_tag_unsigned(Tag::FillOrder)? == Some(LOW_BIT_FIRST) {
        disguise::high_bit_first(tiff)?;
    }
    let samples = match tiff.colortype()? {
        ColorType::Gray(bits @ (1 | 2 | 4 | 8)) if palette.is_some() => Samples::Indexed(bits),
        _ if palette.is_some() => bail!("TIFF with more than a palette of 8 bits is not supported"),
        ColorType::Gray(bits @ (1 | 2 | 4 | 8 | 16)) => Samples::Gray(bits.min(8)),
        ColorType::Multiband { bit_depth: 8 | 16, num_samples: 2 } => Samples::GrayAlpha,
        ColorType::RGB(8 | 16) => Samples::Rgb,
        ColorType::RGBA(8 | 16) => Samples::Rgba,
        ColorType::CMYK(8 | 16) => Samples::Cmyk,
        ColorType::YCbCr(8) => Samples::YCbCr,
        other => bail!("TIFF in {other:?} is not supported; save it in gray or RGB"),
    };
    let mut buffer = DecodingResult::U8(Vec::new());
    let planes = tiff.read_image_to_buffer(&mut buffer)?.planes;
    ensure!(planes <= 1, "TIFF with a plane for each color is not supported");
    let data = match buffer {
        DecodingResult::U8(data) => data,
        DecodingResult::U16(data) => data.iter().map(|sample| (sample >> 8) as u8).collect(),
        _ => bail!("TIFF whose samples are not unsigned integers is not supported"),
    };
    let picture = Picture::new(size, samples, data)?;
    Ok(picture.with_palette(palette.unwrap_or_default()).oriented(orientation))
}

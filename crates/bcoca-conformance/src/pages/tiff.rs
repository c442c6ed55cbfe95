//! The pages of a TIFF file.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, bail, ensure};
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};

use super::{MAX_BYTES, OverLimit, admit_bytes, admit_pages, admit_pels, excess};
use crate::picture::{Picture, Samples};

type Tiff = Decoder<BufReader<File>>;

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
        let picture = decode(&mut tiff);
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
    let mut tiff = Decoder::new(BufReader::new(File::open(path)?))?.with_limits(limits);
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
    admit_bytes(tiff.image_buffer_layout()?.complete_len as u64)?;
    Ok(size)
}

fn decode(tiff: &mut Tiff) -> Result<Picture> {
    let samples = match tiff.colortype()? {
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
    Picture::new(size(tiff)?, samples, data)
}

//! A page as a PNG file.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::Result;
use png::{ColorType, Decoder, Info, Limits, Reader, Transformations};

use super::{MAX_BYTES, admit_bytes, admit_pels};
use crate::picture::{Picture, Rgb, Samples, on_white};

pub(super) fn check(path: &Path) -> Result<()> {
    open(path).map(drop)
}

pub(super) fn decode(path: &Path) -> Result<Picture> {
    let (mut reader, size, bytes) = open(path)?;
    let mut data = vec![0; bytes];
    let frame = reader.next_frame(&mut data)?;
    let bits = frame.bit_depth as u8;
    let samples = match frame.color_type {
        ColorType::Grayscale | ColorType::Indexed => Samples::Indexed(bits),
        ColorType::GrayscaleAlpha => Samples::GrayAlpha,
        ColorType::Rgb => Samples::Rgb,
        ColorType::Rgba => Samples::Rgba,
    };
    Ok(Picture::new(size, samples, data)?.with_palette(palette(reader.info(), bits)))
}

/// What each index or level of gray looks like on white paper, given the tRNS chunk.
fn palette(info: &Info<'_>, bits: u8) -> Vec<Rgb> {
    let transparency = info.trns.as_deref().unwrap_or_default();
    if info.color_type == ColorType::Grayscale {
        let most = u8::MAX >> (8 - bits);
        let shown = |level| if transparency.first() == Some(&level) { most } else { level };
        return (0..=most).map(|level| [shown(level) * (u8::MAX / most); 3]).collect();
    }
    let colors = info.palette.as_deref().unwrap_or_default().as_chunks().0;
    let alphas = transparency.iter().copied().chain(std::iter::repeat(u8::MAX));
    colors.iter().zip(alphas).map(|(color, alpha)| color.map(|it| on_white(it, alpha))).collect()
}

/// The reader, the picture's size and its bytes once decoded.
fn open(path: &Path) -> Result<(Reader<BufReader<File>>, [usize; 2], usize)> {
    let file = BufReader::new(File::open(path)?);
    let mut decoder = Decoder::new_with_limits(file, Limits { bytes: MAX_BYTES / 16 });
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info()?;
    let size = admit_pels(header.width, header.height)?;
    // Black and white stays eight pels to the byte.
    let is_packed = matches!(header.color_type, ColorType::Grayscale | ColorType::Indexed);
    let expand = if is_packed { Transformations::IDENTITY } else { Transformations::EXPAND };
    decoder.set_transformations(expand | Transformations::STRIP_16);
    let reader = decoder.read_info()?;
    let bytes = reader.output_buffer_size().unwrap_or(usize::MAX);
    admit_bytes(bytes as u64)?;
    Ok((reader, size, bytes))
}

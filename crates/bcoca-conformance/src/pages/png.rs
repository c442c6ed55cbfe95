//! A page as a PNG file.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::Result;
use png::{ColorType, Decoder, Limits, Reader, Transformations};

use super::{MAX_BYTES, admit_bytes, admit_pels};
use crate::picture::{Picture, Samples};

pub(super) fn check(path: &Path) -> Result<()> {
    open(path).map(drop)
}

pub(super) fn decode(path: &Path) -> Result<Picture> {
    let (mut reader, size, bytes) = open(path)?;
    let mut data = vec![0; bytes];
    let frame = reader.next_frame(&mut data)?;
    let samples = match frame.color_type {
        ColorType::Grayscale | ColorType::Indexed => Samples::Gray(frame.bit_depth as u8),
        ColorType::GrayscaleAlpha => Samples::GrayAlpha,
        ColorType::Rgb => Samples::Rgb,
        ColorType::Rgba => Samples::Rgba,
    };
    Picture::new(size, samples, data)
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
    let is_gray = header.color_type == ColorType::Grayscale;
    let expand = if is_gray { Transformations::IDENTITY } else { Transformations::EXPAND };
    decoder.set_transformations(expand | Transformations::STRIP_16);
    let reader = decoder.read_info()?;
    let bytes = reader.output_buffer_size().unwrap_or(usize::MAX);
    admit_bytes(bytes as u64)?;
    Ok((reader, size, bytes))
}

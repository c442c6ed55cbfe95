//! JPEG files, and the JPEG data of IOCA.

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::samples::{Layout, Model};
use super::{Allowance, CENTIMETERS_PER_INCH, Density, Image, ImageError, damaged};

pub(super) fn decode(bytes: &[u8], allowance: Allowance) -> Result<Image, ImageError> {
    let options = (DecoderOptions::default().set_strict_mode(true))
        .set_max_width(u16::MAX.into())
        .set_max_height(u16::MAX.into())
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.info().map_or((0, 0), |it| (it.width.into(), it.height.into()));
    allowance.admit(width, height)?;
    let data = decoder.decode().map_err(damaged)?;
    let pixels = Layout { model: Model::Rgb, bits: 8, width, height }.pixels(&data)?;
    Ok(Image::new(width, height, pixels, density(bytes).unwrap_or_default()))
}

/// From the JFIF segment (ITU-T T.871, 10.1), which comes first if there is one.
fn density(bytes: &[u8]) -> Option<Density> {
    let fields = bytes.strip_prefix(b"\xFF\xD8\xFF\xE0")?.get(2..)?.strip_prefix(b"JFIF\0")?;
    let &[_, _, unit, x_high, x_low, y_high, y_low] = fields.first_chunk()?;
    let pixels = [[x_high, x_low], [y_high, y_low]].map(|it| u16::from_be_bytes(it).into());
    let units_per_inch = match unit {
        1 => Some(1.0),
        2 => Some(CENTIMETERS_PER_INCH),
        _ => None,
    };
    Some(Density { pixels, units_per_inch })
}

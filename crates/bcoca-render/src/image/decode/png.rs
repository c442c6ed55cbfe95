//! PNG files.

use std::io::Cursor;

use png::{ColorType, Decoder, Transformations, Unit};

use super::samples::{Layout, Model};
use super::{Allowance, CENTIMETERS_PER_INCH, Density, Image, ImageError, damaged};

pub(super) fn decode(bytes: &[u8], allowance: Allowance) -> Result<Image, ImageError> {
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::normalize_to_color8());
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    allowance.admit(width, height)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let density = reader.info().pixel_dims.map(|it| Density {
        pixels: [it.xppu, it.yppu].map(f64::from),
        units_per_inch: (it.unit == Unit::Meter).then_some(CENTIMETERS_PER_INCH / 100.0),
    });
    let mut data = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let model = match reader.next_frame(&mut data).map_err(damaged)?.color_type {
        ColorType::Grayscale | ColorType::Indexed => Model::Gray,
        ColorType::GrayscaleAlpha => Model::GrayAlpha,
        ColorType::Rgb => Model::Rgb,
        ColorType::Rgba => Model::Rgba,
    };
    let pixels = Layout { model, bits: 8, width, height }.pixels(&data)?;
    Ok(Image::new(width, height, pixels, density.unwrap_or_default()))
}

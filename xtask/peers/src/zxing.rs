//! Shows patterns to zxing-cpp's reader.

use anyhow::{Context, Result};
use bcoca_symbology::Modules;
use zxingcpp::{Barcode, BarcodeFormat, ImageFormat, ImageView};

/// Reads a grid whose modules are drawn `scale.0` pixels wide and `scale.1` high.
pub fn scan(modules: &Modules, scale: (usize, usize), format: BarcodeFormat) -> Result<Barcode> {
    let margin = 12 * scale.0;
    let width = modules.width() * scale.0 + 2 * margin;
    let height = modules.height() * scale.1 + 2 * margin;
    let dark = |i: usize| {
        let (x, y) = ((i % width).wrapping_sub(margin), (i / width).wrapping_sub(margin));
        modules.get(x / scale.0, y / scale.1)
    };
    let pixels: Vec<u8> = (0..width * height).map(|i| if dark(i) { 0 } else { 255 }).collect();
    scan_pixels(&pixels, width, format)
}

/// Reads a grey picture that holds one upright symbol and nothing else.
pub fn scan_pixels(pixels: &[u8], width: usize, format: BarcodeFormat) -> Result<Barcode> {
    let image = ImageView::from_slice(pixels, width, pixels.len() / width, ImageFormat::Lum)?;
    let found = zxingcpp::read().formats([format]).is_pure(true).from(&image)?;
    found.into_iter().find(Barcode::is_valid).context("zxing-cpp finds no symbol")
}

//! Recognises an image by its first bytes, and hands it to its decoder.

mod ioca;
mod jpeg;
mod png;
mod samples;
mod tiff;

use std::fmt::Display;
use std::panic::catch_unwind;
use std::sync::OnceLock;

use super::{Allowance, Image, ImageError, Pixel};

/// Pixels in an inch of an image that does not say: each is a pel of the default device.
const DEFAULT_RESOLUTION: f64 = 600.0;

const CENTIMETERS_PER_INCH: f64 = 2.54;

pub(super) fn decode(bytes: &[u8], allowance: Allowance) -> Result<Image, ImageError> {
    let decoder = match bytes {
        [0x89, b'P', b'N', b'G', ..] => png::decode,
        [0xFF, 0xD8, ..] => jpeg::decode,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => tiff::decode,
        [ioca::BEGIN_SEGMENT, ..] => ioca::decode,
        [] => return Err(damaged("it is empty")),
        _ => return Err(unsupported("a format other than PNG, JPEG, TIFF and IOCA")),
    };
    // The decoders are others' code, and an image must not cost its page.
    catch_unwind(|| decoder(bytes, allowance))
        .unwrap_or_else(|_| Err(damaged("its decoder failed")))
}

/// What a file says of the size of its pixels.
#[derive(Debug, Clone, Copy, Default)]
struct Density {
    /// Pixels in a unit, across and down; 0 if unknown.
    pixels: [f64; 2],
    /// `None` if only their ratio is known.
    units_per_inch: Option<f64>,
}

impl Density {
    fn per_inch(self) -> [f64; 2] {
        let factor = self.units_per_inch.unwrap_or(DEFAULT_RESOLUTION / self.pixels[0]);
        let resolution = self.pixels.map(|pixels| pixels * factor);
        let is_sound = resolution.iter().all(|dpi| (1e-2..1e7).contains(dpi));
        if is_sound { resolution } else { [DEFAULT_RESOLUTION; 2] }
    }
}

impl Image {
    fn new(width: u32, height: u32, pixels: Vec<Pixel>, density: Density) -> Self {
        let is_plain =
            |pixel: &Pixel| matches!(pixel, [0, 0, 0, 255] | [255, 255, 255, 255] | [.., 0]);
        let is_black_and_white = pixels.iter().all(is_plain);
        let (resolution, planes) = (density.per_inch(), OnceLock::new());
        Self { width, height, pixels, resolution, is_black_and_white, planes }
    }
}

/// A decoder's message may quote the file, so it loses its control characters.
fn message(text: impl Display) -> String {
    text.to_string().replace(char::is_control, " ").trim().to_owned()
}

fn damaged(fault: impl Display) -> ImageError {
    ImageError::Damaged(message(fault))
}

fn unsupported(kind: impl Display) -> ImageError {
    ImageError::Unsupported(message(kind))
}

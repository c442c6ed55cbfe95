//! The images of QR Code with Image: their pixels, and why one is left out.

mod album;
#[cfg(feature = "images")]
mod decode;
mod placed;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub(crate) use self::album::Album;
#[cfg(feature = "images")]
use self::decode::decode;
pub(crate) use self::placed::PlacedImage;
use crate::limits::MAX_IMAGE_PIXELS;

/// Red, green, blue and alpha.
pub(crate) type Pixel = [u8; 4];

/// An image that was left out of a scene. Its symbol is still drawn.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("the image with local ID X'{local_id:04X}' is not drawn: {error}")]
#[non_exhaustive]
pub struct ImageWarning {
    /// Which BSA of the object asks for it, from 0.
    pub symbol: usize,
    /// The ID by which it asks.
    pub local_id: u16,
    /// Why it was left out.
    pub error: ImageError,
}

/// Why an image cannot be drawn.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// There are no bytes for its local ID.
    #[error("no image has that ID")]
    Missing,
    /// The crate was built without the `images` feature.
    #[error("this program was built without the `images` feature")]
    NoDecoders,
    /// It is of a kind that is not decoded, which this names.
    #[error("{0} is not supported")]
    Unsupported(String),
    /// Its decoder found this fault.
    #[error("it is damaged ({0})")]
    Damaged(String),
    /// It would take the page's images over [`MAX_IMAGE_PIXELS`].
    #[error(
        "it has {width} by {height} pixels, and a page's images may have {MAX_IMAGE_PIXELS} in all"
    )]
    #[non_exhaustive]
    TooLarge {
        /// In pixels.
        width: u32,
        /// In pixels.
        height: u32,
    },
}

/// A decoded image, of at least one pixel.
pub(crate) struct Image {
    pub(crate) width: u32,
    pub(crate) height: u32,
    /// Rows from the top. Colors are not multiplied by alpha.
    pub(crate) pixels: Vec<Pixel>,
    /// Pixels in an inch, across and down.
    resolution: [f64; 2],
    is_black_and_white: bool,
    planes: OnceLock<Arc<Planes>>,
}

/// An image's color and its alpha, each compressed with zlib, as PDF takes them.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Planes {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) is_gray: bool,
    pub(crate) color: Vec<u8>,
    /// `None` if it is opaque.
    pub(crate) alpha: Option<Vec<u8>>,
}

impl Image {
    pub(crate) fn planes(&self) -> &Arc<Planes> {
        let plane = |channels: std::ops::Range<usize>| {
            let samples = self.pixels.iter().flat_map(|pixel| &pixel[channels.clone()]);
            miniz_oxide::deflate::compress_to_vec_zlib(&samples.copied().collect::<Vec<_>>(), 6)
        };
        self.planes.get_or_init(|| {
            let is_gray = self.pixels.iter().all(|[r, g, b, _]| r == g && g == b);
            let color = plane(if is_gray { 0..1 } else { 0..3 });
            let alpha = self.pixels.iter().any(|pixel| pixel[3] < u8::MAX).then(|| plane(3..4));
            Arc::new(Planes { width: self.width, height: self.height, is_gray, color, alpha })
        })
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({} x {})", self.width, self.height)
    }
}

/// How many more pixels a page's images may have.
#[derive(Debug, Clone, Copy)]
struct Allowance(u64);

impl Allowance {
    /// The pixels of an image of this size, if it may have them.
    fn admit(self, width: u32, height: u32) -> Result<usize, ImageError> {
        match u64::from(width) * u64::from(height) {
            0 => Err(ImageError::Damaged("it has no pixels".into())),
            pixels if pixels > self.0 => Err(ImageError::TooLarge { width, height }),
            pixels => Ok(pixels as usize),
        }
    }
}

/// `value` times `fraction` 255ths.
pub(crate) fn scale(value: u8, fraction: u8) -> u8 {
    ((u16::from(value) * u16::from(fraction) + 127) / 255) as u8
}

#[cfg(not(feature = "images"))]
fn decode(_: &[u8], _: Allowance) -> Result<Image, ImageError> {
    Err(ImageError::NoDecoders)
}

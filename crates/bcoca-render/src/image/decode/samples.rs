//! From the samples that the formats store to pixels.

use bcoca_core::Color;

use super::{ImageError, Pixel, damaged, unsupported};

/// What the samples of a pixel stand for.
#[derive(Debug, Clone, Copy)]
pub(super) enum Model<'a> {
    /// An index into these.
    Palette(&'a [Pixel]),
    Gray,
    GrayAlpha,
    Rgb,
    Rgba,
    /// With full range, as in JFIF.
    YCbCr,
    Cmyk,
}

impl Model<'_> {
    pub(super) fn samples(self) -> usize {
        match self {
            Self::Palette(_) | Self::Gray => 1,
            Self::GrayAlpha => 2,
            Self::Rgb | Self::YCbCr => 3,
            Self::Rgba | Self::Cmyk => 4,
        }
    }

    /// `full` is the largest value of a sample.
    fn pixel(self, samples: [u8; 4], full: u8) -> Pixel {
        let [a, b, c, d] = samples.map(|sample| sample * (u8::MAX / full));
        let opaque = |[r, g, b]: [u8; 3]| [r, g, b, u8::MAX];
        match self {
            Self::Palette(colors) => {
                colors.get(usize::from(samples[0])).copied().unwrap_or_default()
            }
            Self::Gray => opaque([a; 3]),
            Self::GrayAlpha => [a, a, a, b],
            Self::Rgb => opaque([a, b, c]),
            Self::Rgba => [a, b, c, d],
            Self::YCbCr => {
                let (y, cb, cr) = (f32::from(a), f32::from(b) - 128.0, f32::from(c) - 128.0);
                let rgb = [y + 1.402 * cr, y - 0.344_136 * cb - 0.714_136 * cr, y + 1.772 * cb];
                opaque(rgb.map(|value| (value + 0.5) as u8))
            }
            Self::Cmyk => opaque(Color::Cmyk([a, b, c, d]).to_rgb()),
        }
    }
}

/// How samples are packed: the high bits first, and rows from the top.
#[derive(Debug, Clone, Copy)]
pub(super) struct Layout<'a> {
    pub(super) model: Model<'a>,
    /// In a sample.
    pub(super) bits: u8,
    pub(super) width: u32,
    pub(super) height: u32,
}

impl Layout<'_> {
    /// The pixels of rows that each start on a byte.
    pub(super) fn pixels(self, data: &[u8]) -> Result<Vec<Pixel>, ImageError> {
        self.pixels_aligned(data, 8)
    }

    /// The pixels of rows that are padded to a multiple of `alignment` bits.
    pub(super) fn pixels_aligned(
        self,
        data: &[u8],
        alignment: usize,
    ) -> Result<Vec<Pixel>, ImageError> {
        if !matches!(self.bits, 1 | 2 | 4 | 8) {
            return Err(unsupported(format_args!("an image of {} bits a sample", self.bits)));
        }
        let (width, height) = (self.width as usize, self.height as usize);
        let (bits, count) = (usize::from(self.bits), self.model.samples());
        let row_bits = (width * count * bits).next_multiple_of(alignment);
        if data.len() < (row_bits * height).div_ceil(8) {
            return Err(damaged("its data ends early"));
        }
        let full = u8::MAX >> (8 - bits);
        let sample = |bit: usize| data[bit / 8] >> (8 - bits - bit % 8) & full;
        let mut pixels = Vec::with_capacity(width * height);
        for y in 0..height {
            pixels.extend((0..width).map(|x| {
                let start = y * row_bits + x * count * bits;
                let samples = std::array::from_fn(|i| sample(start + i.min(count - 1) * bits));
                self.model.pixel(samples, full)
            }));
        }
        Ok(pixels)
    }
}

/// Puts the bytes of separate planes together pixel by pixel, as far as the shortest goes.
pub(super) fn interleave(planes: &[impl AsRef<[u8]>]) -> Vec<u8> {
    let length = planes.iter().map(|plane| plane.as_ref().len()).min().unwrap_or(0);
    (0..length).flat_map(|index| planes.iter().map(move |plane| plane.as_ref()[index])).collect()
}

//! The pels of a page, or of a part of one, as a decoder gave them.

use anyhow::{Result, ensure};

pub(crate) type Rgb = [u8; 3];

/// What each pel's bytes are. The samples stay so, since only the few around a symbol are read.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Samples {
    /// Of 1, 2, 4 or 8 bits, with 0 for black.
    Gray(u8),
    /// As many bits, which choose a color of the palette.
    Indexed(u8),
    GrayAlpha,
    Rgb,
    Rgba,
    Cmyk,
    YCbCr,
}

impl Samples {
    fn bits(self) -> usize {
        match self {
            Self::Gray(bits) | Self::Indexed(bits) => bits.into(),
            Self::GrayAlpha => 16,
            Self::Rgb | Self::YCbCr => 24,
            Self::Rgba | Self::Cmyk => 32,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Picture {
    /// Columns and rows.
    pub(crate) size: [usize; 2],
    /// Pels in an inch, across and down.
    pub(crate) resolution: [f64; 2],
    /// How many pels of the page lie to its left and above it.
    pub(crate) corner: [f64; 2],
    samples: Samples,
    palette: Vec<Rgb>,
    /// Whether the data begins at the right, and at the foot.
    is_mirrored: [bool; 2],
    /// Whether the data's rows are the page's columns.
    is_transposed: bool,
    /// Bytes in a row.
    stride: usize,
    data: Vec<u8>,
}

impl Picture {
    /// Rows from the top, each a whole number of bytes. It has no resolution yet.
    pub(crate) fn new(size: [usize; 2], samples: Samples, data: Vec<u8>) -> Result<Self> {
        let stride = (size[0] * samples.bits()).div_ceil(8);
        ensure!(data.len() >= stride * size[1], "it has fewer pels than its size says");
        Ok(Self {
            size,
            resolution: [1.0; 2],
            corner: [0.0; 2],
            samples,
            palette: Vec::new(),
            is_mirrored: [false; 2],
            is_transposed: false,
            stride,
            data,
        })
    }

    pub(crate) fn with_palette(self, palette: Vec<Rgb>) -> Self {
        Self { palette, ..self }
    }

    /// Turns it as this value of TIFF's Orientation field says, and so as a viewer shows it.
    pub(crate) fn oriented(self, orientation: u16) -> Self {
        let is_mirrored = [[2, 3, 6, 7], [3, 4, 7, 8]].map(|it| it.contains(&orientation));
        let is_transposed = (5..=8).contains(&orientation);
        let size = if is_transposed { [self.size[1], self.size[0]] } else { self.size };
        Self { size, is_mirrored, is_transposed, ..self }
    }

    /// The lesser of its two resolutions.
    pub(crate) fn dpi(&self) -> f64 {
        self.resolution[0].min(self.resolution[1])
    }

    /// Takes the resolution at which the picture spans a page of so many inches.
    pub(crate) fn spanning(self, page: [f64; 2]) -> Self {
        let page = page.map(|inches| inches.max(0.01));
        let along = |axis: usize, like: Option<f64>| {
            let pels = self.size[axis] as f64;
            let exact = pels / page[axis];
            // A rasterizer rounds the page to whole pels, one way or the other.
            let mut whole = like.into_iter().chain([(exact / 10.0).round() * 10.0, exact.round()]);
            whole.find(|dpi| *dpi > 0.0 && (dpi * page[axis] - pels).abs() < 1.001).unwrap_or(exact)
        };
        let (long, short) = if page[0] >= page[1] { (0, 1) } else { (1, 0) };
        let mut resolution = [along(long, None); 2];
        resolution[short] = along(short, Some(resolution[long]));
        Self { resolution, ..self }
    }

    /// The color of a pel on white paper, or `None` beyond the picture.
    #[inline]
    pub(crate) fn pel(&self, x: i64, y: i64) -> Option<Rgb> {
        let (x, y) = (usize::try_from(x).ok()?, usize::try_from(y).ok()?);
        if x >= self.size[0] || y >= self.size[1] {
            return None;
        }
        let x = if self.is_mirrored[0] { self.size[0] - 1 - x } else { x };
        let y = if self.is_mirrored[1] { self.size[1] - 1 - y } else { y };
        let (x, y) = if self.is_transposed { (y, x) } else { (x, y) };
        let bit = x * self.samples.bits();
        let pel = &self.data[y * self.stride + bit / 8..];
        let sample = |bits: u8| pel[0] << (bit % 8) >> (8 - bits);
        Some(match self.samples {
            Samples::Gray(bits) => [sample(bits) * (u8::MAX / (u8::MAX >> (8 - bits))); 3],
            // An index beyond the palette is black, as viewers show it.
            Samples::Indexed(bits) => {
                *self.palette.get(usize::from(sample(bits))).unwrap_or(&[0; 3])
            }
            Samples::GrayAlpha => [on_white(pel[0], pel[1]); 3],
            Samples::Rgb => [pel[0], pel[1], pel[2]],
            Samples::Rgba => {
                [on_white(pel[0], pel[3]), on_white(pel[1], pel[3]), on_white(pel[2], pel[3])]
            }
            Samples::Cmyk => [0, 1, 2].map(|ink| times(!pel[ink], !pel[3])),
            Samples::YCbCr => [pel[0]; 3],
        })
    }
}

pub(crate) fn on_white(level: u8, alpha: u8) -> u8 {
    !times(!level, alpha)
}

fn times(a: u8, b: u8) -> u8 {
    (u16::from(a) * u16::from(b) / 255) as u8
}

//! Standard OCA colors (Table 11) and the Color Specification (X'4E') triplet.

/// A color, in the space that the data stream gave it in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Color {
    /// The device's default, which is black.
    #[default]
    Default,
    /// The color of the medium: it erases what lies beneath.
    Medium,
    /// A standard OCA color, 1 (blue) to 16 (brown).
    Named(u8),
    /// Red, green and blue.
    Rgb([u8; 3]),
    /// Cyan, magenta, yellow and black.
    Cmyk([u8; 4]),
    /// A spot color whose hue is up to the device.
    Highlight {
        /// Which color; 0 is the device's default.
        number: u16,
        /// Percent of the area in that color.
        coverage: u8,
        /// Percent of the area in black.
        shading: u8,
    },
    /// CIELAB under D50.
    Cielab {
        /// Lightness, with 255 for 100.
        l: u8,
        /// Green to red.
        a: i8,
        /// Blue to yellow.
        b: i8,
    },
}

/// Why a Color Specification triplet gives no color.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TripletError {
    /// The triplet is shorter than its components.
    #[error("too short for its components")]
    Length,
    /// The color space is not RGB, CMYK, highlight, CIELAB or standard OCA.
    #[error("in an unknown color space")]
    Space,
    /// The standard OCA value is not in Table 11.
    #[error("an unknown standard OCA color")]
    Value,
    /// A highlight color's coverage or shading is over 100.
    #[error("a percentage over 100")]
    Percentage,
    /// A component has a number of bits that its space does not allow.
    #[error("made of components of an invalid size")]
    BitSize,
}

const NAMED: [[u8; 3]; 16] = [
    [0, 0, 255],     // blue
    [255, 0, 0],     // red
    [255, 0, 255],   // magenta
    [0, 255, 0],     // green
    [0, 255, 255],   // cyan
    [255, 255, 0],   // yellow
    [255, 255, 255], // white
    [0, 0, 0],       // black
    [0, 0, 170],     // dark blue
    [255, 128, 0],   // orange
    [170, 0, 170],   // purple
    [0, 146, 0],     // dark green
    [0, 146, 170],   // dark turquoise
    [196, 160, 32],  // mustard
    [131, 131, 131], // gray
    [144, 48, 0],    // brown
];

impl Color {
    /// The ID of the Color Specification triplet.
    #[doc(hidden)]
    pub const TRIPLET_ID: u8 = 0x4E;

    /// The color that a standard OCA value stands for.
    pub const fn from_oca(value: u16) -> Option<Self> {
        match value {
            0x0000 | 0xFF00 | 0xFF07 | 0xFFFF => Some(Self::Default),
            0x0001..=0x0010 | 0xFF01..=0xFF06 => Some(Self::Named(value as u8)),
            0xFF08 => Some(Self::Medium),
            _ => None,
        }
    }

    /// Reads a Color Specification triplet, from its length byte to its end.
    ///
    /// # Errors
    /// If the triplet is malformed.
    pub fn from_triplet(triplet: &[u8]) -> Result<Self, TripletError> {
        let (header, values) = triplet.split_first_chunk::<12>().ok_or(TripletError::Length)?;
        let [_, _, _, space, _, _, _, _, sizes @ ..] = *header;
        let number = || match (sizes[0], values) {
            (16, [high, low, ..]) => Ok(u16::from_be_bytes([*high, *low])),
            (16, _) => Err(TripletError::Length),
            _ => Err(TripletError::BitSize),
        };
        match space {
            0x01 => components(sizes, values, unsigned).map(Self::Rgb),
            0x04 => components(sizes, values, unsigned).map(Self::Cmyk),
            0x06 => {
                let number = number()?;
                let mut rest = values[2..].iter();
                let mut percentage = |size, default| match size {
                    0 => Ok(default),
                    8 => match rest.next() {
                        Some(&percent @ ..=100) => Ok(percent),
                        Some(_) => Err(TripletError::Percentage),
                        None => Err(TripletError::Length),
                    },
                    _ => Err(TripletError::BitSize),
                };
                let (coverage, shading) = (percentage(sizes[1], 100)?, percentage(sizes[2], 0)?);
                Ok(Self::Highlight { number, coverage, shading })
            }
            0x08 => {
                let [l] = components(sizes, values, unsigned)?;
                let [_, a, b] =
                    components(sizes, values, |value, size| (value << (8 - size)) as i8)?;
                Ok(Self::Cielab { l, a, b })
            }
            0x40 => Self::from_oca(number()?).ok_or(TripletError::Value),
            _ => Err(TripletError::Space),
        }
    }

    /// The Color Specification triplet of this color.
    pub fn to_triplet(self) -> [u8; 16] {
        let oca = |[high, low]: [u8; 2]| (0x40, [16, 0, 0, 0], [high, low, 0, 0]);
        let (space, sizes, values) = match self {
            Self::Default => oca([0xFF, 0x07]),
            Self::Medium => oca([0xFF, 0x08]),
            Self::Named(value) => oca([0, value]),
            Self::Rgb([r, g, b]) => (0x01, [8, 8, 8, 0], [r, g, b, 0]),
            Self::Cmyk(values) => (0x04, [8; 4], values),
            Self::Highlight { number, coverage, shading } => {
                let [high, low] = number.to_be_bytes();
                (0x06, [16, 8, 8, 0], [high, low, coverage, shading])
            }
            Self::Cielab { l, a, b } => (0x08, [8, 8, 8, 0], [l, a as u8, b as u8, 0]),
        };
        let mut triplet = [0; 16];
        triplet[..4].copy_from_slice(&[16, Self::TRIPLET_ID, 0, space]);
        triplet[8..12].copy_from_slice(&sizes);
        triplet[12..].copy_from_slice(&values);
        triplet
    }

    /// An sRGB preview on white paper. A highlight color shows as black at its coverage.
    pub fn to_rgb(self) -> [u8; 3] {
        match self {
            Self::Default => [0; 3],
            Self::Medium => [255; 3],
            Self::Named(value) => {
                NAMED.get(usize::from(value).wrapping_sub(1)).copied().unwrap_or([0; 3])
            }
            Self::Rgb(rgb) => rgb,
            Self::Cmyk([c, m, y, k]) => {
                [c, m, y].map(|ink| ((u16::from(!ink) * u16::from(!k) + 127) / 255) as u8)
            }
            Self::Highlight { coverage, shading, .. } => {
                let bare = 100_u16.saturating_sub(u16::from(coverage) + u16::from(shading));
                [((bare * 255 + 50) / 100) as u8; 3]
            }
            Self::Cielab { l, a, b } => cielab_to_rgb(f64::from(l) / 2.55, a.into(), b.into()),
        }
    }
}

/// The first `N` components, each of 1 to 8 bits in a byte of its own, widened to 8 bits.
fn components<T, const N: usize>(
    sizes: [u8; 4],
    values: &[u8],
    widen: fn(u8, u8) -> T,
) -> Result<[T; N], TripletError> {
    if !sizes[..N].iter().all(|size| (1..=8).contains(size)) {
        return Err(TripletError::BitSize);
    }
    let values = values.first_chunk::<N>().ok_or(TripletError::Length)?;
    Ok(core::array::from_fn(|i| widen(values[i], sizes[i])))
}

fn unsigned(value: u8, size: u8) -> u8 {
    let full = (1_u16 << size) - 1;
    (((u16::from(value) & full) * 255 + full / 2) / full) as u8
}

/// CIE 15 for XYZ; then the Bradford-adapted matrix and the transfer curve of sRGB.
fn cielab_to_rgb(l: f64, a: f64, b: f64) -> [u8; 3] {
    const D50: [f64; 3] = [0.96422, 1.0, 0.82521];
    const XYZ_TO_RGB: [[f64; 3]; 3] =
        [[3.13386, -1.61687, -0.49061], [-0.97877, 1.91614, 0.03345], [0.07195, -0.22899, 1.40524]];
    let y = (l + 16.0) / 116.0;
    let relative = [y + a / 500.0, y, y - b / 200.0]
        .map(|f| if f > 6.0 / 29.0 { f * f * f } else { (f - 4.0 / 29.0) * 108.0 / 841.0 });
    XYZ_TO_RGB.map(|row| {
        let linear: f64 = (0..3).map(|i| row[i] * relative[i] * D50[i]).sum();
        let curved = if linear <= 0.003_130_8 {
            12.92 * linear
        } else {
            1.055 * libm::pow(linear, 1.0 / 2.4) - 0.055
        };
        (curved * 255.0 + 0.5) as u8
    })
}

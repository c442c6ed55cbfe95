//! Writes the special-function parameters of Tables 21 to 33.

use alloc::vec::Vec;

use bcoca_symbology::data_matrix::{Function, Scheme};
use bcoca_symbology::{Fnc1, StructuredAppend, aztec, data_matrix, han_xin, maxicode, pdf417, qr};

use super::data::Encoded;
use super::{Error, invalid};
use crate::{Angle, ImageMapping, Rect, Symbology};

/// The special functions of one symbol, mostly as the options of its encoder.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum SpecialFunctions<'a> {
    /// Table 21. Unless a modifier is set, the format chooses it.
    Aztec(aztec::Options<'a>),
    /// Table 23. Unless a modifier is set, `dmre` chooses it.
    DataMatrix(data_matrix::Options),
    /// Table 26.
    HanXin(han_xin::Options),
    /// Table 28.
    Package {
        /// The USPS Service Banner; `None` suppresses it.
        banner: Option<&'a str>,
        /// Whether the identification bars are presented.
        identification_bars: bool,
    },
    /// Table 29.
    MaxiCode {
        /// The mode and structured append.
        options: maxicode::Options,
        /// Whether the zipper and contrast block are presented.
        zipper: bool,
    },
    /// Table 30. Unless a modifier is set, `truncated` chooses it. With `escapes`, backslashes in
    /// ASCII data are PDF417's escapes.
    Pdf417(pdf417::Options<'a>),
    /// Table 31.
    Qr(qr::Options),
    /// Table 33.
    QrWithImage(qr::Options, QrImages<'a>),
}

/// The images of QR Code with Image, and how they are presented.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct QrImages<'a> {
    /// One for each Image Information Block.
    pub images: &'a [Image],
    /// Whether they are presented before the symbol.
    pub images_first: bool,
    /// Whether the symbol is left out.
    pub images_only: bool,
}

/// One Image Information Block.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Image {
    /// The ID by which the controlling environment knows the image.
    pub local_id: u16,
    /// The image object area, from the symbol's origin and before it is turned.
    pub area: Rect,
    /// What the area is measured in.
    pub unit: ImageUnit,
    /// How far the area is turned about its top left corner.
    pub angle: Angle,
    /// How the image goes into the area.
    pub mapping: ImageMapping,
}

/// What an image object area is measured in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageUnit {
    /// Percent of the symbol's size, to two decimals.
    Percent,
    /// Inches.
    Inches,
}

impl Image {
    /// An upright image that is scaled to fit its area.
    pub const fn new(local_id: u16, area: Rect, unit: ImageUnit) -> Self {
        Self {
            local_id,
            area,
            unit,
            angle: Angle::from_degrees(0),
            mapping: ImageMapping::ScaleToFit,
        }
    }

    fn write(&self, bsa: &mut Vec<u8>) -> Result<(), Error> {
        let (base, units_per_base, scale) = match self.unit {
            ImageUnit::Percent => (0x64, 100_u16, 100.0),
            ImageUnit::Inches => (0x00, 14400, 1440.0),
        };
        let Rect { x, y, width, height } = self.area;
        let measures = [x, y, width, height].map(|length| libm::round(length * scale));
        if !measures.iter().all(|measure| measure.abs() <= i16::MAX.into()) {
            return Err(invalid("an image area is beyond 327 percent or 22.75 inches"));
        }
        let [x, y, width, height] = measures.map(|measure| (measure as i16).to_be_bytes());
        let [id, units, angle] =
            [self.local_id, units_per_base, self.angle.code()].map(u16::to_be_bytes);
        let block: [&[u8]; 12] = [
            &[0x16, 0, 0],
            &id,
            &[base],
            &units,
            &x,
            &y,
            &angle,
            &[0xF0, base],
            &units,
            &width,
            &height,
            &[self.mapping as u8],
        ];
        bsa.extend(block.concat());
        Ok(())
    }
}

impl SpecialFunctions<'_> {
    /// What a symbol of this symbology gets unless others are set; `None` if it has none.
    ///
    /// PDF417 gets the security level that Table 30 recommends for data of about this length, and
    /// enough columns to be some three times as wide as it is high.
    pub fn usual(symbology: &Symbology, data_length: usize) -> Option<Self> {
        Some(match (symbology.code, symbology.usual_modifier) {
            (0x11, 6) => {
                Self::Package { banner: Some("USPS TRACKING #"), identification_bars: true }
            }
            (0x1C, _) => Self::DataMatrix(data_matrix::Options::default()),
            (0x1D, _) => Self::MaxiCode { options: maxicode::Options::default(), zipper: false },
            (0x1E, _) => {
                let (codewords, mut options) =
                    (data_length.min(2710) * 2 / 3, pdf417::Options::default());
                options.security_level =
                    2 + [40, 160, 320].iter().filter(|&&limit| codewords > limit).count() as u8;
                // 16 columns of 58 rows is one of the two shapes that hold all 928 codewords.
                options.columns =
                    ((codewords + (2 << options.security_level)) / 2).isqrt().clamp(2, 16) as u8;
                options.escapes = false;
                Self::Pdf417(options)
            }
            (0x20, 0x02) => Self::Qr(qr::Options::default()),
            (0x20, _) => Self::QrWithImage(qr::Options::default(), QrImages::default()),
            (0x26, _) => Self::Aztec(aztec::Options::default()),
            (0x27, _) => Self::HanXin(han_xin::Options::default()),
            _ => return None,
        })
    }

    pub(super) fn implied_modifier(&self) -> Option<u8> {
        match self {
            Self::DataMatrix(options) => Some(options.dmre.into()),
            Self::Pdf417(options) => Some(options.truncated.into()),
            Self::Aztec(options) if options.format == aztec::Format::FullRange => Some(0),
            Self::Aztec(options) if options.format == aztec::Format::Compact => Some(1),
            _ => None,
        }
    }

    pub(super) fn write(
        &self,
        modifier: u8,
        data: &Encoded,
        bsa: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let control = |fixed_size| flags([false, !data.has_escapes, fixed_size]);
        // GS1 data sets its flag; a clash with the industry flag is for the processor to report.
        let fnc1 = |fnc1| match fnc1 {
            Some(Fnc1::Industry(indicator)) => [flags([data.is_gs1, true]), indicator],
            _ => [flags([data.is_gs1 || fnc1.is_some()]), 0],
        };
        match *self {
            Self::Aztec(options) => {
                const RUNE: u8 = 2;
                let layers = options.layers.unwrap_or(if modifier == RUNE { 0 } else { 0xFF });
                let [functions, indicator] = fnc1(options.fnc1);
                bsa.extend([
                    control(options.fixed_size),
                    0,
                    layers,
                    options.error_correction.unwrap_or(0xFF),
                ]);
                bsa.extend([
                    functions | flags([false, false, options.reader_initialization]),
                    indicator,
                ]);
                let (append, id) = options.structured_append.unzip();
                bsa.extend(sequence(append));
                counted("structured append ID", id.unwrap_or_default(), bsa)?;
                bsa.push(0);
            }
            Self::DataMatrix(options) => {
                let (append, file_id) = options.structured_append.unzip();
                bsa.push(control(options.fixed_size));
                bsa.extend(
                    [options.columns, options.rows]
                        .iter()
                        .flat_map(|size| size.unwrap_or(0).to_be_bytes()),
                );
                bsa.extend(sequence(append).into_iter().chain(file_id.unwrap_or([1, 1])));
                bsa.push(flags([data.is_gs1]) | data_matrix_flags(&options));
            }
            Self::HanXin(options) => {
                let (version, level) = (options.version.unwrap_or(0), options.level as u8 + 1);
                bsa.extend([
                    control(options.fixed_size),
                    0,
                    version,
                    level,
                    flags([options.gs1 || data.is_gs1]),
                    0,
                    0,
                ]);
            }
            Self::Package { banner, identification_bars } => {
                bsa.extend([0, flags([banner.is_none(), !identification_bars]), 0]);
                let banner: Vec<_> =
                    banner.unwrap_or_default().encode_utf16().flat_map(u16::to_be_bytes).collect();
                counted("banner", &banner, bsa)?;
            }
            Self::MaxiCode { options, zipper } => {
                let [index, total] = sequence(options.structured_append);
                bsa.extend([control(false), options.mode as u8, index, total, flags([zipper])]);
            }
            Self::Pdf417(options) => {
                let ignore_escapes = flags([false, !(data.has_escapes || options.escapes)]);
                bsa.extend([
                    ignore_escapes,
                    options.columns,
                    options.rows.unwrap_or(0xFF),
                    options.security_level,
                ]);
                let length = u16::try_from(options.control_block.len()).unwrap_or(u16::MAX);
                bsa.extend(length.to_be_bytes().iter().chain(options.control_block));
            }
            Self::Qr(options) | Self::QrWithImage(options, _) => {
                let (append, parity) = options.structured_append.unzip();
                bsa.extend([
                    control(options.fixed_size),
                    0,
                    options.version.unwrap_or(0),
                    options.level as u8,
                ]);
                bsa.extend(
                    sequence(append)
                        .into_iter()
                        .chain([parity.unwrap_or(0)])
                        .chain(fnc1(options.fnc1)),
                );
            }
        }
        if let Self::QrWithImage(_, QrImages { images, images_first, images_only }) = *self {
            const BLOCK_LENGTH: usize = 23;
            bsa.push(flags([images_first, images_only]));
            bsa.extend(
                u16::try_from(images.len() * BLOCK_LENGTH).unwrap_or(u16::MAX).to_be_bytes(),
            );
            images.iter().try_for_each(|image| image.write(bsa))?;
        }
        Ok(())
    }
}

/// A byte from its first bits, in the Reference's order.
fn flags<const N: usize>(bits: [bool; N]) -> u8 {
    bits.iter().enumerate().map(|(number, &set)| u8::from(set) << (7 - number)).sum()
}

fn sequence(append: Option<StructuredAppend>) -> [u8; 2] {
    append.map_or([0, 0], |append| [append.index, append.total])
}

/// Appends a length byte and the bytes that it counts.
fn counted(name: &str, bytes: &[u8], bsa: &mut Vec<u8>) -> Result<(), Error> {
    bsa.push(
        u8::try_from(bytes.len())
            .map_err(|_| invalid(format_args!("the {name} is over 255 bytes long")))?,
    );
    bsa.extend(bytes);
    Ok(())
}

fn data_matrix_flags(options: &data_matrix::Options) -> u8 {
    use Function::{Gs1, Industry, Macro05, Macro06, ReaderProgramming};
    use Scheme::{Ascii, Auto, Base256, C40, Edifact, Text, X12};
    let function = flags(
        [Gs1, Industry, ReaderProgramming, Macro06, Macro05].map(|it| options.function == Some(it)),
    );
    let scheme =
        [Auto, Ascii, C40, Text, X12, Edifact, Base256].iter().position(|&it| it == options.scheme);
    function | scheme.unwrap_or(0) as u8
}

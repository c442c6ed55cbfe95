//! The first page of a TIFF file.

use std::io::Cursor;

use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, DecodingResult};
use tiff::tags::{ByteOrder, PhotometricInterpretation, ResolutionUnit, Tag};
use tiff::{ColorType, TiffError, TiffUnsupportedError};

use super::samples::{Layout, Model, interleave};
use super::{
    Allowance, CENTIMETERS_PER_INCH, Density, Image, ImageError, Pixel, damaged, unsupported,
};

type Tiff<'a> = Decoder<Cursor<&'a [u8]>>;

/// The ExtraSamples value of an alpha that the colors are already multiplied by.
const ASSOCIATED_ALPHA: u16 = 1;

pub(super) fn decode(bytes: &[u8], allowance: Allowance) -> Result<Image, ImageError> {
    let mut tiff = open(bytes)?;
    let (width, height) = tiff.dimensions().map_err(fault)?;
    allowance.admit(width, height)?;
    let (palette, relabelled) = (palette(&mut tiff), relabel_as_gray(bytes, &mut tiff));
    let mut tiff = open(relabelled.as_deref().unwrap_or(bytes))?;
    let (model, bits) = match tiff.colortype().map_err(fault)? {
        ColorType::Gray(bits @ ..=8) if relabelled.is_some() => (Model::Palette(&palette), bits),
        ColorType::Gray(bits) if relabelled.is_none() => (Model::Gray, bits),
        ColorType::Multiband { bit_depth, num_samples: 2 } => (Model::GrayAlpha, bit_depth),
        ColorType::RGB(bits) => (Model::Rgb, bits),
        ColorType::RGBA(bits) => (Model::Rgba, bits),
        ColorType::YCbCr(bits) => (Model::YCbCr, bits),
        ColorType::CMYK(bits) => (Model::Cmyk, bits),
        other => return Err(unsupported(format_args!("TIFF in {other:?}"))),
    };
    let (data, bits) = samples(&mut tiff, bits)?;
    let mut pixels = Layout { model, bits, width, height }.pixels(&data)?;
    if number(&mut tiff, Tag::ExtraSamples) == Some(ASSOCIATED_ALPHA) {
        pixels.iter_mut().for_each(divide_by_alpha);
    }
    Ok(Image::new(width, height, pixels, density(&mut tiff)))
}

fn open(bytes: &[u8]) -> Result<Tiff<'_>, ImageError> {
    Decoder::new(Cursor::new(bytes)).map_err(fault)
}

fn fault(error: TiffError) -> ImageError {
    match error {
        TiffError::UnsupportedError(TiffUnsupportedError::UnsupportedCompressionMethod(method)) => {
            unsupported(format_args!("TIFF compression {method:?}"))
        }
        TiffError::UnsupportedError(kind) => {
            unsupported(format_args!("this kind of TIFF ({kind})"))
        }
        error => damaged(error),
    }
}

fn number(tiff: &mut Tiff<'_>, tag: Tag) -> Option<u16> {
    tiff.get_tag_u16_vec(tag).ok()?.first().copied()
}

/// The samples pixel by pixel, and their bits, which are now at most 8.
fn samples(tiff: &mut Tiff<'_>, bits: u8) -> Result<(Vec<u8>, u8), ImageError> {
    let mut buffer = DecodingResult::U8(Vec::new());
    let planes = tiff.read_image_to_buffer(&mut buffer).map_err(fault)?.planes;
    let (data, bits) = match buffer {
        DecodingResult::U8(data) => (data, bits),
        DecodingResult::U16(data) if bits == 16 => {
            (data.iter().map(|it| (it >> 8) as u8).collect(), 8)
        }
        _ => {
            return Err(unsupported(
                "TIFF whose samples are not unsigned, of 1, 2, 4, 8 or 16 bits",
            ));
        }
    };
    match (planes, bits) {
        (..=1, _) => Ok((data, bits)),
        (_, 8) => {
            Ok((interleave(&data.chunks(data.len().div_ceil(planes)).collect::<Vec<_>>()), 8))
        }
        _ => Err(unsupported("TIFF with separate planes of under 8 bits")),
    }
}

/// The ColorMap: all reds, then all greens, then all blues.
fn palette(tiff: &mut Tiff<'_>) -> Vec<Pixel> {
    let map = tiff.get_tag_u16_vec(Tag::ColorMap).unwrap_or_default();
    let count = map.len() / 3;
    let level = |index: usize| (map[index] >> 8) as u8;
    (0..count).map(|i| [level(i), level(count + i), level(2 * count + i), u8::MAX]).collect()
}

/// For a palette image, a copy that says it is gray. The tiff crate reads only that as indices.
fn relabel_as_gray(bytes: &[u8], tiff: &mut Tiff<'_>) -> Option<Vec<u8>> {
    use PhotometricInterpretation::{BlackIsZero, RGBPalette};
    const ENTRY_LENGTH: usize = 12;
    const VALUE: std::ops::Range<usize> = 8..10;
    let tag = Tag::PhotometricInterpretation;
    number(tiff, tag).filter(|&kind| kind == RGBPalette.to_u16())?;
    let is_big_endian = tiff.byte_order() == ByteOrder::BigEndian;
    let stored = |value: u16| if is_big_endian { value.to_be_bytes() } else { value.to_le_bytes() };
    let mut copy = bytes.to_vec();
    let entries = copy.get_mut(tiff.ifd_pointer()?.0 as usize + 2..)?;
    let entry =
        entries.chunks_exact_mut(ENTRY_LENGTH).find(|it| it[..2] == stored(tag.to_u16()))?;
    entry[VALUE].copy_from_slice(&stored(BlackIsZero.to_u16()));
    Some(copy)
}

fn divide_by_alpha([r, g, b, alpha]: &mut Pixel) {
    for color in [r, g, b] {
        *color = (f32::from(*color) * 255.0 / f32::from(*alpha) + 0.5) as u8;
    }
}

fn density(tiff: &mut Tiff<'_>) -> Density {
    let pixels = [Tag::XResolution, Tag::YResolution].map(|tag| match tiff.get_tag(tag) {
        Ok(Value::Rational(pixels, units)) => f64::from(pixels) / f64::from(units),
        _ => 0.0,
    });
    let units_per_inch = match number(tiff, Tag::ResolutionUnit).and_then(ResolutionUnit::from_u16)
    {
        Some(ResolutionUnit::None) => None,
        Some(ResolutionUnit::Centimeter) => Some(CENTIMETERS_PER_INCH),
        _ => Some(1.0),
    };
    Density { pixels, units_per_inch }
}

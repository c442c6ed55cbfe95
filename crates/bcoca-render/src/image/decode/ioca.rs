//! The first image of an IOCA image segment (IOCA Reference, chapter 5 and appendix B).

use std::collections::BTreeMap;

use super::samples::{Layout, Model, interleave};
use super::{Allowance, CENTIMETERS_PER_INCH, Density, Image, ImageError, Pixel};
use super::{damaged, jpeg, unsupported};

pub(super) const BEGIN_SEGMENT: u8 = 0x70;

/// The first byte of a code that has two bytes, and two of length.
const EXTENDED: u8 = 0xFE;
const BEGIN_TILE: u16 = 0x8C;
const BEGIN_MASK: u16 = 0x8E;
const END_MASK: u16 = 0x8F;
const END_IMAGE_CONTENT: u16 = 0x93;
const IMAGE_SIZE: u16 = 0x94;
const IMAGE_ENCODING: u16 = 0x95;
const IDE_SIZE: u16 = 0x96;
const IDE_STRUCTURE: u16 = 0x9B;
const IMAGE_DATA: u16 = 0xFE92;
const BAND_IMAGE_DATA: u16 = 0xFE9C;
const IMAGE_SUBSAMPLING: u16 = 0xFECE;

const NO_COMPRESSION: u8 = 0x03;
const G4_MMR: u8 = 0x82;
const JPEG: u8 = 0x83;

const RIDIC: u8 = 0x01;
const UNPADDED_RIDIC: u8 = 0x04;

const RGB: u8 = 0x01;
const Y_CR_CB: u8 = 0x02;
const CMYK: u8 = 0x04;
const Y_CB_CR: u8 = 0x12;

const SUBTRACTIVE: u8 = 0x80;
const GRAY_CODED: u8 = 0x40;

/// In a bilevel image, 0 leaves what lies beneath and 1 is toned.
const BILEVEL: [Pixel; 2] = [[255, 255, 255, 0], [0, 0, 0, 255]];

pub(super) fn decode(bytes: &[u8], allowance: Allowance) -> Result<Image, ImageError> {
    let (content, mask) = parse(bytes)?;
    let (size, mut pixels) = content.pixels(allowance)?;
    if let Some(mask) = mask {
        let (mask_size, mask) = mask.pixels(allowance)?;
        if mask_size != size {
            return Err(damaged("its transparency mask has another size"));
        }
        pixels.iter_mut().zip(mask).for_each(|(pixel, point)| pixel[3] &= point[3]);
    }
    Ok(Image::new(size.0, size.1, pixels, content.density))
}

/// The image content, and its transparency mask if it has one.
fn parse(mut bytes: &[u8]) -> Result<(Content, Option<Content>), ImageError> {
    let (mut content, mut mask, mut in_mask) = (Content::default(), None, false);
    loop {
        let (code, parameters) = next_field(&mut bytes).ok_or_else(|| damaged("it ends early"))?;
        match code {
            END_IMAGE_CONTENT => return Ok((content, mask)),
            BEGIN_TILE => return Err(unsupported("tiled IOCA")),
            BEGIN_MASK | END_MASK => in_mask = code == BEGIN_MASK,
            _ if in_mask => mask.get_or_insert_with(Content::default).set(code, parameters)?,
            _ => content.set(code, parameters)?,
        }
    }
}

/// Takes a self-defining field: its code and its parameters.
fn next_field<'a>(bytes: &mut &'a [u8]) -> Option<(u16, &'a [u8])> {
    let (code, length, rest) = match **bytes {
        [EXTENDED, code, high, low, ref rest @ ..] => ([EXTENDED, code], [high, low], rest),
        [code @ ..EXTENDED, length, ref rest @ ..] => ([0, code], [0, length], rest),
        _ => return None,
    };
    let (parameters, rest) = rest.split_at_checked(u16::from_be_bytes(length).into())?;
    *bytes = rest;
    Some((u16::from_be_bytes(code), parameters))
}

/// Width and height.
type Size = (u32, u32);

/// The parameters and data of an image or a mask.
struct Content {
    size: Size,
    density: Density,
    compression: u8,
    recording: u8,
    low_bit_first: bool,
    /// Bits in a pixel.
    ide_size: u8,
    flags: u8,
    color_model: u8,
    is_subsampled: bool,
    /// By band number, with 0 for data that is not in bands.
    bands: BTreeMap<u8, Vec<u8>>,
}

impl Default for Content {
    fn default() -> Self {
        Self {
            size: (0, 0),
            density: Density::default(),
            compression: NO_COMPRESSION,
            recording: RIDIC,
            low_bit_first: false,
            ide_size: 1,
            flags: 0,
            color_model: Y_CB_CR,
            is_subsampled: false,
            bands: BTreeMap::new(),
        }
    }
}

impl Content {
    fn set(&mut self, code: u16, parameters: &[u8]) -> Result<(), ImageError> {
        match (code, parameters) {
            (IMAGE_SIZE, &[base, ref words @ ..]) if words.len() >= 8 => {
                let word = |index: usize| u16::from_be_bytes(words.as_chunks().0[index]);
                let bases_per_inch = [0.1, CENTIMETERS_PER_INCH / 10.0].get(usize::from(base));
                let pixels = [word(0), word(1)].map(f64::from);
                self.density = Density { pixels, units_per_inch: bases_per_inch.copied() };
                self.size = (word(2).into(), word(3).into());
            }
            (IMAGE_ENCODING, &[compression, recording, ref bit_order @ ..]) => {
                (self.compression, self.recording) = (compression, recording);
                self.low_bit_first = bit_order.first() == Some(&1);
            }
            (IDE_SIZE, &[bits, ..]) => self.ide_size = bits,
            (IDE_STRUCTURE, &[flags, model, ..]) => (self.flags, self.color_model) = (flags, model),
            (IMAGE_SUBSAMPLING, _) => {
                self.is_subsampled = parameters.iter().skip(2).any(|&samples| samples > 1);
            }
            (IMAGE_DATA, data) => self.add_data(0, data),
            (BAND_IMAGE_DATA, &[band, _, _, ref data @ ..]) => self.add_data(band, data),
            (IMAGE_SIZE | IMAGE_ENCODING | IDE_SIZE | IDE_STRUCTURE | BAND_IMAGE_DATA, _) => {
                return Err(damaged(format_args!("its field X'{code:02X}' is too short")));
            }
            _ => {}
        }
        Ok(())
    }

    fn add_data(&mut self, band: u8, data: &[u8]) {
        let in_order = |byte: &u8| if self.low_bit_first { byte.reverse_bits() } else { *byte };
        self.bands.entry(band).or_default().extend(data.iter().map(in_order));
    }

    fn pixels(&self, allowance: Allowance) -> Result<(Size, Vec<Pixel>), ImageError> {
        let bands: Vec<&[u8]> = self.bands.values().map(Vec::as_slice).collect();
        let (size, mut pixels) = match (self.compression, &bands[..]) {
            (_, []) => Err(damaged("it has no image data")),
            (NO_COMPRESSION, _) => self.uncompressed(&bands, allowance),
            (G4_MMR, [data]) if self.ide_size == 1 => self.g4(data, allowance),
            (JPEG, [data]) if self.color_model != CMYK => {
                jpeg::decode(data, allowance).map(|it| ((it.width, it.height), it.pixels))
            }
            (G4_MMR | JPEG, _) => Err(unsupported("compressed IOCA in bands or in CMYK")),
            (other, _) => Err(unsupported(format_args!("IOCA compression X'{other:02X}'"))),
        }?;
        if self.flags & SUBTRACTIVE != 0 && self.ide_size > 1 {
            pixels.iter_mut().flat_map(|pixel| &mut pixel[..3]).for_each(|color| *color = !*color);
        }
        Ok((size, pixels))
    }

    fn uncompressed(
        &self,
        bands: &[&[u8]],
        allowance: Allowance,
    ) -> Result<(Size, Vec<Pixel>), ImageError> {
        let (width, height) = self.size;
        allowance.admit(width, height)?;
        if self.is_subsampled || self.flags & GRAY_CODED != 0 {
            return Err(unsupported("subsampled or Gray-coded IOCA"));
        }
        let alignment = match self.recording {
            RIDIC => 8,
            UNPADDED_RIDIC => 1,
            other => return Err(unsupported(format_args!("IOCA recording X'{other:02X}'"))),
        };
        let (model, bits) = match (self.ide_size, self.color_model, bands.len()) {
            (1, _, 1) => (Model::Palette(&BILEVEL), 1),
            (bits @ ..=8, Y_CR_CB | Y_CB_CR, 1) => (Model::Gray, bits),
            (24, RGB, 1 | 3) => (Model::Rgb, 8),
            (24, Y_CB_CR, 1 | 3) => (Model::YCbCr, 8),
            (32, CMYK, 1 | 4) if self.flags & SUBTRACTIVE == 0 => (Model::Cmyk, 8),
            (bits, model, _) => {
                return Err(unsupported(format_args!(
                    "IOCA of {bits} bits in model X'{model:02X}'"
                )));
            }
        };
        let layout = Layout { model, bits, width, height };
        Ok((self.size, layout.pixels_aligned(&interleave(bands), alignment)?))
    }

    /// A height of 0 leaves it to the data.
    fn g4(&self, data: &[u8], allowance: Allowance) -> Result<(Size, Vec<Pixel>), ImageError> {
        use fax::decoder::{DecodeStatus, Group4Decoder, pels};
        let (width, height) = self.size;
        let mut pixels = Vec::with_capacity(allowance.admit(width, height.max(1))?);
        // The decoder looks ahead, also at the last code of data that has no end mark.
        let bytes = data.iter().chain(&[0; 2]).copied().map(Ok::<_, std::convert::Infallible>);
        let Ok(mut decoder) = Group4Decoder::new(bytes, width);
        let mut rows = 0;
        while height == 0 || rows < height {
            match decoder.advance() {
                Ok(DecodeStatus::Incomplete) => rows += 1,
                Ok(DecodeStatus::End) if height == 0 && rows > 0 => break,
                _ => return Err(damaged(format_args!("its G4 data fails after {rows} rows"))),
            }
            allowance.admit(width, rows)?;
            let row = pels(decoder.transition(), width);
            pixels.extend(row.map(|color| BILEVEL[usize::from(color == fax::Color::Black)]));
        }
        Ok(((width, rows), pixels))
    }
}
